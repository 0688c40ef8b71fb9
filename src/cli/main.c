/* The program starts here. It finds the command that the first argument names, and runs it in a session. */
#include "cli/commands.h"

#include <stdlib.h>
#include <string.h>

static const Command *const commands[] = {
    &command_convert,
    &command_ontology,
    &command_shapes,
    &command_validate,
    &command_schema,
    &command_link,
    &command_load,
    &command_store,
    &command_query,
    &command_serve,
    &command_align,
    &command_vocabulary,
    NULL,
};

static void print_usage(FILE *stream)
{
    fputs("Usage: okstra2rdf COMMAND [ARGUMENT]...\nTurn road data into Linked Data.\n\nCommands:\n", stream);
    for (size_t i = 0; commands[i]; i++)
        fprintf(stream, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\n\"okstra2rdf COMMAND --help\" shows a command's options, and --version the version.\n"
          "Exit status: 0 done; 1 bad input, or a failed read, write or request; 2 bad usage.\n",
          stream);
}

static const Command *find_command(const char *name)
{
    for (size_t i = 0; commands[i]; i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    return NULL;
}

static int run(const Command *command, int argc, char **argv)
{
    Session session = {0};
    int status = EXIT_SUCCESS;
    if (!arguments_parse(&session.arguments, command, argc, argv)) {
        fprintf(stderr, "Try \"okstra2rdf %s --help\".\n", command->name);
        status = EXIT_USAGE;
    } else if (flag_value(&session.arguments, "help")) {
        command_print_help(stdout, command);
    } else {
        session_begin(&session);
        if (session_ok(&session))
            command->run(&session);
        status = session_end(&session);
    }
    arguments_free(&session.arguments);
    return status;
}

static int dispatch(int argc, char **argv)
{
    const char *word = argc > 1 ? argv[1] : "";
    const Command *command = find_command(word);
    if (command)
        return run(command, argc - 1, argv + 1);
    if (strcmp(word, "--version") == 0) {
        printf("okstra2rdf %s\n", o2r_version());
    } else if (strcmp(word, "help") == 0 && argc > 2 && find_command(argv[2])) {
        command_print_help(stdout, find_command(argv[2]));
    } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_usage(stdout);
    } else {
        if (argc > 1)
            fprintf(stderr, "okstra2rdf: error: unknown command \"%s\"\n", word);
        print_usage(stderr);
        return EXIT_USAGE;
    }
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    o2r_enable_geos_interruption();
    const int status = dispatch(argc, argv);
    if (status == EXIT_SUCCESS && (fflush(stdout) != 0 || ferror(stdout))) {
        perror("okstra2rdf: error: cannot write to standard output");
        return EXIT_FAILURE;
    }
    return status;
}
