/* The command "schema" adds to the catalogue of schemas, lists it, and removes from it. */
#include "cli/commands.h"

#include <string.h>

static const FlagGroup add_flags = {"Adding",
                                    (const Flag[]){
                                        {"name", 0, "NAME", "of the entry, which replaces one of that name"},
                                        {0},
                                    }};

static void print_entry(const o2r_catalogue_entry *entry)
{
    printf("%s\t", entry->name);
    for (size_t i = 0; i < entry->kind_count; i++)
        printf("%s%s", i ? ", " : "", entry->kinds[i]);
    if (entry->version || entry->namespace_count == 0)
        printf("\tOKSTRA%s%s", entry->version ? " " : "", entry->version ? entry->version : "");
    else
        printf("\t%s", entry->namespaces[0]);
    if (!entry->version && entry->namespace_count > 1)
        printf(" and %zu more", entry->namespace_count - 1);
    printf("\t%s\n", entry->origin);
}

static void add(Session *session, o2r_catalogue *catalogue, Words sources)
{
    const char *name = flag_value(&session->arguments, "name");
    if (name && sources.count > 1)
        session_fail(session, O2R_BAD_ARGUMENT, "--name goes with one source");
    for (size_t i = 0; i < sources.count && session_ok(session); i++) {
        const o2r_catalogue_entry *entry = NULL;
        if (session_check(session, o2r_catalogue_add(&entry, catalogue, sources.items[i], name)) && entry)
            print_entry(entry);
    }
}

static void list(Session *session, o2r_catalogue *catalogue, Words none)
{
    (void)none;
    size_t count = 0;
    for (; o2r_catalogue_at(catalogue, count); count++)
        print_entry(o2r_catalogue_at(catalogue, count));
    if (count == 0 && !session->quiet)
        fputs("okstra2rdf: the catalogue is empty; \"okstra2rdf schema add\" fills it\n", stderr);
}

static void remove_entries(Session *session, o2r_catalogue *catalogue, Words names)
{
    for (size_t i = 0; i < names.count && session_ok(session); i++)
        session_check(session, o2r_catalogue_remove(catalogue, names.items[i]));
}

static void run(Session *session)
{
    static const struct {
        const char *name;
        bool has_operands;
        void (*run)(Session *session, o2r_catalogue *catalogue, Words operands);
    } actions[] = {{"add", true, add}, {"list", false, list}, {"remove", true, remove_entries}};
    const Words words = session->arguments.operands;
    for (size_t i = 0; i < sizeof actions / sizeof actions[0]; i++) {
        if (strcmp(words.items[0], actions[i].name) != 0 || actions[i].has_operands != (words.count > 1))
            continue;
        o2r_catalogue *catalogue = NULL;
        if (session_check(session, o2r_catalogue_open(&catalogue, session->context, NULL)))
            actions[i].run(session, catalogue, (Words){words.items + 1, words.count - 1});
        o2r_catalogue_free(catalogue);
        return;
    }
    session_fail(session, O2R_BAD_ARGUMENT, "schema needs %s", session->arguments.command->operands);
}

const Command command_schema = {
    .name = "schema",
    .operands = "add SOURCE... | list | remove NAME...",
    .summary = "Keep schemas in a catalogue, so that data needs no -s.",
    .details =
        "SOURCE is a schema file, a folder, a zip archive or an http(s) URL. It is copied with its includes\n"
        "to okstra2rdf/schemas under $XDG_DATA_HOME. The list shows name, kind, what it describes, and "
        "origin.",
    .minimum_operands = 1,
    .groups = {&add_flags},
    .run = run,
};
