/* Each command is defined in a file command_NAME.c, and listed in main.c. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/session.h"

extern const Command command_convert, command_ontology, command_shapes, command_validate, command_schema,
    command_link, command_load, command_store, command_query, command_serve, command_align,
    command_vocabulary;

#endif
