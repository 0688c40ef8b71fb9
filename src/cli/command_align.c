/* The command "align" suggests mappings between two vocabularies, or rewrites a reviewed file. */
#include "cli/commands.h"

#include <okstra2rdf/align.h>

#include <string.h>

static const FlagGroup result_flags = {
    "Output", (const Flag[]){
                  {"output", 'o', "PATH", "write here, not to standard output; .gz compresses"},
                  {"format", 'f', "FORMAT",
                   "sssom, alignment, or an RDF syntax; default: sssom for .tsv, else by extension"},
                  {"graph", 0, "IRI", "write into this named graph (nquads, trig, jsonld)"},
                  FORCE_FLAG,
                  {0},
              }};

static const FlagGroup align_flags = {
    "Aligning",
    (const Flag[]){
        {"dictionary", 0, "PATH", "a translation table, a dictd file or a folder; may be repeated"},
        {"no-installed-dictionaries", 0, NULL, "do not use the dict-freedict-* packages"},
        {"threshold", 0, "NUMBER", "the least confidence of a suggestion; default 0.73"},
        {"reviewed", 0, "FILE", "keep the decisions of this SSSOM file"},
        {"accepted-only", 0, NULL, "write only the rows that it marks as accepted"},
        {"reference", 0, "FILE", "print precision, recall and F1 against this alignment"},
        {0},
    }};

static bool ends_with(const char *path, const char *end)
{
    return path && strlen(path) >= strlen(end) && strcmp(path + strlen(path) - strlen(end), end) == 0;
}

/* Returns false if the output is RDF, and not one of the formats of mappings. */
static bool choose_format(o2r_mappings_format *format, Session *session, const char *path)
{
    const char *name = flag_value(&session->arguments, "format");
    o2r_format syntax;
    *format = name && strcmp(name, "alignment") == 0 ? O2R_OAEI_ALIGNMENT : O2R_SSSOM;
    if (!name)
        return ends_with(path, ".tsv") || ends_with(path, ".tsv.gz");
    if (*format == O2R_OAEI_ALIGNMENT || strcmp(name, "sssom") == 0)
        return true;
    if (!o2r_format_from_name(&syntax, name))
        session_fail(session, O2R_BAD_ARGUMENT,
                     "unknown format \"%s\"; choose from: sssom, alignment, turtle, ntriples, nquads, trig, "
                     "rdfxml, jsonld",
                     name);
    return false;
}

static void print_quality(Session *session, const o2r_mappings *mappings, const char *reference)
{
    size_t correct = 0, found = 0, expected = 0;
    if (session_check(session, o2r_mappings_compare(&correct, &found, &expected, session->context, mappings,
                                                    reference)))
        fprintf(stderr, "precision %.3f, recall %.3f, F1 %.3f (%zu correct, %zu found, %zu expected)\n",
                correct ? (double)correct / (double)found : 0,
                correct ? (double)correct / (double)expected : 0,
                correct ? 2 * (double)correct / (double)(found + expected) : 0, correct, found, expected);
}

static o2r_align_options read_options(Session *session)
{
    const Arguments *arguments = &session->arguments;
    o2r_align_options options = O2R_ALIGN_OPTIONS_INIT;
    options.dictionaries = flag_values(arguments, "dictionary").items;
    options.dictionary_count = flag_values(arguments, "dictionary").count;
    options.no_installed_dictionaries = flag_value(arguments, "no-installed-dictionaries");
    options.threshold = session_number(session, "threshold", 0.01, 0);
    options.reviewed = flag_value(arguments, "reviewed");
    options.accepted_only = flag_value(arguments, "accepted-only");
    options.modelling = &session->options;
    if (arguments->operands.count != 2 && (arguments->operands.count || !options.reviewed))
        session_fail(session, O2R_BAD_ARGUMENT, "align needs SOURCE and TARGET, or --reviewed alone");
    if (flag_values(arguments, "reviewed").count > 1 || flag_values(arguments, "reference").count > 1)
        session_fail(session, O2R_BAD_ARGUMENT, "--reviewed and --reference take one file each");
    if (options.accepted_only && !options.reviewed)
        session_fail(session, O2R_BAD_ARGUMENT, "--accepted-only needs --reviewed");
    return options;
}

static void run(Session *session)
{
    const Words sides = session->arguments.operands;
    const o2r_align_options options = read_options(session);
    const char *path = session_output_path(session, "output");
    const char *reference = flag_value(&session->arguments, "reference");
    o2r_mappings_format format;
    const bool is_rdf = !choose_format(&format, session, path);
    o2r_mappings *mappings = NULL;
    /* A reviewed file may be brought up to date in place, where that loses no decision. */
    const bool updates_review = !is_rdf && format == O2R_SSSOM && !options.accepted_only &&
                                same_file_is_among(path, flag_values(&session->arguments, "reviewed")) &&
                                !same_file_is_among(path, flag_values(&session->arguments, "reference"));
    if (!updates_review)
        session_add_output(session, "output");
    if (!is_rdf && flag_value(&session->arguments, "graph"))
        session_fail(session, O2R_BAD_ARGUMENT, "--graph needs nquads, trig or jsonld");
    if (!session_ok(session) ||
        !session_check(session, o2r_align(&mappings, session->context, sides.count ? sides.items[0] : NULL,
                                          sides.count ? sides.items[1] : NULL, &options)))
        return;
    if (reference)
        print_quality(session, mappings, reference);
    if (!is_rdf && session_ok(session))
        session_check(session, o2r_mappings_write(session->context, path, format, mappings));
    else if (session_open_sink(session, path) &&
             session_check(session, o2r_mappings_write_rdf(session->context, session->sink, mappings)))
        session_finish_sink(session);
    session_summarise(session, "%zu mapping%s", o2r_mappings_count(mappings),
                      plural(o2r_mappings_count(mappings)));
    o2r_mappings_free(mappings);
}

const Command command_align = {
    .name = "align",
    .operands = "SOURCE TARGET",
    .summary = "Suggest which terms of two vocabularies mean the same.",
    .details =
        "SOURCE and TARGET are ontologies or schemas: each a file, a folder, a zip or a COINS container.\n"
        "To review, write -f sssom, put \"accepted\" or \"rejected\" into the column \"review\", and give "
        "the\n"
        "file to --reviewed. Without SOURCE and TARGET, that file is written in another format.",
    .groups = {&result_flags, &align_flags, &modelling_flags},
    .run = run,
};
