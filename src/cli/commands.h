/* Each command has a file of its own, and a line in main.c. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/session.h"

extern const Command command_convert;
extern const Command command_ontology;

#endif
