/* The command "store" lists and drops the graphs of an embedded store. */
#include "cli/commands.h"

#include <inttypes.h>
#include <string.h>

static void print_graph(void *user, const char *name, uint64_t triple_count)
{
    size_t *count = user;
    (*count)++;
    printf("%s\t%" PRIu64 "\n", name, triple_count);
}

static void list(Session *session, const char *path)
{
    size_t count = 0;
    if (session_check(session, o2r_store_list(session->context, path, print_graph, &count)) && count == 0 &&
        !session->quiet)
        fputs("okstra2rdf: the store is empty\n", stderr);
}

static void drop(Session *session, const char *path, Words graphs)
{
    session_check(session, o2r_store_drop(session->context, path, graphs.items, graphs.count));
    session_summarise(session, "dropped %zu graph%s", graphs.count, plural(graphs.count));
}

static void run(Session *session)
{
    const Words words = session->arguments.operands;
    if (strcmp(words.items[0], "list") == 0 && words.count == 2)
        list(session, words.items[1]);
    else if (strcmp(words.items[0], "drop") == 0 && words.count > 2)
        drop(session, words.items[1], (Words){words.items + 2, words.count - 2});
    else
        session_fail(session, O2R_BAD_ARGUMENT, "store needs %s", session->arguments.command->operands);
}

const Command command_store = {
    .name = "store",
    .operands = "list STORE | drop STORE GRAPH...",
    .summary = "List or drop the graphs of an embedded store.",
    .details =
        "STORE is a file that \"load\" has made. The list shows each graph's IRI and its number of triples.",
    .minimum_operands = 1,
    .run = run,
};
