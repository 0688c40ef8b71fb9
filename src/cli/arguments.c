/* This file parses a command's arguments with getopt_long, and prints its help. */
#include "cli/arguments.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum {
    OPERAND_CODE = 1,      /* what getopt_long returns for a word that is no flag */
    FIRST_LONG_CODE = 256, /* it returns this plus the flag's index for a long name */
    HELP_COLUMN = 28
};

static const FlagGroup general_flags = {
    "General", (const Flag[]){
                   {"strict", 0, NULL, "make warnings errors"},
                   {"memory-limit", 0, "MB", "fail where a step needs more memory than this"},
                   {"quiet", 'q', NULL, "show no progress and no summary"},
                   {"help", 'h', NULL, "show this help"},
                   {0},
               }};

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory) {
        fputs("okstra2rdf: error: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

/* The command's groups, then the general one, then NULL. */
static const FlagGroup *group_at(const Command *command, size_t index)
{
    size_t count = 0;
    while (count < MAX_FLAG_GROUPS && command->groups[count])
        count++;
    if (index < count)
        return command->groups[index];
    return index == count ? &general_flags : NULL;
}

static void collect_flags(Arguments *arguments, size_t most_values)
{
    size_t count = 0;
    arguments->flag_count = 0;
    for (size_t i = 0; group_at(arguments->command, i); i++)
        for (const Flag *flag = group_at(arguments->command, i)->flags; flag->name; flag++)
            count++;
    arguments->flags = allocate(count, sizeof *arguments->flags);
    arguments->values = allocate(count, sizeof *arguments->values);
    for (size_t i = 0; group_at(arguments->command, i); i++) {
        for (const Flag *flag = group_at(arguments->command, i)->flags; flag->name; flag++) {
            arguments->values[arguments->flag_count].items = allocate(most_values, sizeof(char *));
            arguments->flags[arguments->flag_count++] = *flag;
        }
    }
}

/* Stores the value of the flag that getopt_long has returned, or explains the mistake that it has found. */
static bool take(Arguments *arguments, int code, const char *word, size_t most_values)
{
    for (size_t i = 0; i < arguments->flag_count; i++) {
        Words *values = &arguments->values[i];
        if (code != FIRST_LONG_CODE + (int)i && code != arguments->flags[i].letter)
            continue;
        if (values->count < most_values)
            values->items[values->count++] = arguments->flags[i].value ? optarg : "";
        return true;
    }
    const char letter[] = {'-', (char)optopt, '\0'};
    fprintf(stderr,
            code == ':' ? "okstra2rdf: error: %s needs a value\n"
                        : "okstra2rdf: error: unknown or ambiguous option %s\n",
            optopt > 0 && optopt < FIRST_LONG_CODE ? letter : word);
    return false;
}

bool arguments_parse(Arguments *arguments, const Command *command, int argc, char **argv)
{
    *arguments = (Arguments){.command = command, .operands = {allocate((size_t)argc, sizeof(char *)), 0}};
    collect_flags(arguments, (size_t)argc);
    struct option *options = allocate(arguments->flag_count, sizeof *options);
    char *letters = allocate(2 * arguments->flag_count + 2, 1);
    size_t length = 0;
    /* "-" hands on operands in their order; ":" leaves the messages to us. */
    letters[length++] = '-';
    letters[length++] = ':';
    for (size_t i = 0; i < arguments->flag_count; i++) {
        const Flag *flag = &arguments->flags[i];
        options[i] = (struct option){flag->name, flag->value ? required_argument : no_argument, NULL,
                                     FIRST_LONG_CODE + (int)i};
        if (flag->letter)
            letters[length++] = flag->letter;
        if (flag->letter && flag->value)
            letters[length++] = ':';
    }
    bool valid = true;
    while (valid) {
        const int code = getopt_long(argc, argv, letters, options, NULL);
        if (code == -1)
            break;
        if (code == OPERAND_CODE)
            arguments->operands.items[arguments->operands.count++] = optarg;
        else
            valid = take(arguments, code, argv[optind - 1], (size_t)argc);
    }
    while (valid && optind < argc)
        arguments->operands.items[arguments->operands.count++] = argv[optind++];
    free(options);
    free(letters);
    if (valid && arguments->operands.count < command->minimum_operands && !flag_value(arguments, "help")) {
        fprintf(stderr, "okstra2rdf: error: %s needs %s\n", command->name, command->operands);
        valid = false;
    }
    return valid;
}

void arguments_free(Arguments *arguments)
{
    for (size_t i = 0; i < arguments->flag_count; i++)
        free(arguments->values[i].items);
    free(arguments->values);
    free(arguments->flags);
    free(arguments->operands.items);
}

Words flag_values(const Arguments *arguments, const char *name)
{
    for (size_t i = 0; i < arguments->flag_count; i++)
        if (strcmp(arguments->flags[i].name, name) == 0)
            return arguments->values[i];
    return (Words){NULL, 0};
}

const char *flag_value(const Arguments *arguments, const char *name)
{
    const Words values = flag_values(arguments, name);
    return values.count ? values.items[values.count - 1] : NULL;
}

void command_print_help(FILE *stream, const Command *command)
{
    fprintf(stream, "Usage: okstra2rdf %s%s%s [OPTION]...\n%s\n", command->name,
            *command->operands ? " " : "", command->operands, command->summary);
    if (command->details)
        fprintf(stream, "\n%s\n", command->details);
    for (size_t i = 0; group_at(command, i); i++) {
        fprintf(stream, "\n%s:\n", group_at(command, i)->title);
        for (const Flag *flag = group_at(command, i)->flags; flag->name; flag++) {
            int width = flag->letter ? fprintf(stream, "  -%c, ", flag->letter) : fprintf(stream, "      ");
            width += fprintf(stream, "--%s%s%s", flag->name, flag->value ? " " : "",
                             flag->value ? flag->value : "");
            fprintf(stream, "%*s%s\n", width < HELP_COLUMN - 1 ? HELP_COLUMN - width : 2, "", flag->help);
        }
    }
}
