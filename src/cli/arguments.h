/* Commands and their flags are described by tables, from which the command line is parsed and the help is
 * made. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum {
    EXIT_USAGE = 2,
    MAX_FLAG_GROUPS = 8
};

typedef struct Flag {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* its name in the help; NULL for a switch */
    const char *help;
} Flag;

typedef struct FlagGroup {
    const char *title;
    const Flag *flags; /* ends with a NULL name */
} FlagGroup;

typedef struct Session Session;

typedef struct Command {
    const char *name;
    const char *operands;
    const char *summary;
    const char *details; /* for its own help; may be NULL */
    size_t minimum_operands;
    const FlagGroup *groups[MAX_FLAG_GROUPS];
    /* Leaves its outcome in the session's status. */
    void (*run)(Session *session);
} Command;

typedef struct Words {
    const char **items;
    size_t count;
} Words;

typedef struct Arguments {
    const Command *command;
    Words operands;
    Flag *flags;
    Words *values; /* of each flag; "" for each use of a switch */
    size_t flag_count;
} Arguments;

/* `argv[0]` is the command's name. Explains a mistake on standard error. Free the arguments either way. */
bool arguments_parse(Arguments *arguments, const Command *command, int argc, char **argv);
void arguments_free(Arguments *arguments);

/* All values of a flag; none if the command does not have it. */
Words flag_values(const Arguments *arguments, const char *name);
/* The last value, or NULL. */
const char *flag_value(const Arguments *arguments, const char *name);

void command_print_help(FILE *stream, const Command *command);

#endif
