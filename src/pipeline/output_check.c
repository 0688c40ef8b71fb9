/* Decides whether an existing file may be replaced, by what it holds. docs/converting.md gives the rules. */
#include "export/ontology.h"
#include "io/file.h"
#include "io/foreign.h"
#include "io/output_guard.h"
#include "io/path.h"
#include "pipeline/readers.h"
#include "sssom/sssom.h"

typedef enum ContentKind {
    CONTENT_OTHER, /* nothing that a command would read from a folder */
    CONTENT_OUR_OUTPUT,
    CONTENT_RDF,   /* that we cannot tell to be ours */
    CONTENT_SOURCE /* data or a schema, which may be the user's only copy */
} ContentKind;

typedef struct Content {
    ContentKind kind;
    const char *name; /* of a source, for the message */
} Content;

/* The XML that we write besides RDF: query results, the catalog of an ontology, and the static site. */
static bool is_our_kind_of_xml(const XmlRoot *root)
{
    static const char *const names[] = {"sparql", "catalog", "html", "svg", NULL};
    return text_is_one_of(text_of(root->name), names);
}

static Content content_of_rdf(Text head)
{
    if (text_contains(head, "urn:okstra2rdf:"))
        return (Content){CONTENT_OUR_OUTPUT, NULL};
    if (text_contains(head, "owl:Class") || text_contains(head, "owl#Class"))
        return (Content){CONTENT_SOURCE, "an ontology that okstra2rdf did not write"};
    return (Content){CONTENT_RDF, NULL};
}

static Content content_of_file(InputCandidate *file)
{
    const Sniff *sniff = &file->sniff;
    if (input_is_archive(file->input))
        return (Content){CONTENT_SOURCE, "a zip archive"};
    const InputReader *reader = reader_of(file);
    if (reader && reader->yield == YIELDS_STATEMENTS)
        return content_of_rdf(sniff->head);
    if (sssom_recognises(sniff) && sssom_file_holds_decisions(file->path))
        return (Content){CONTENT_SOURCE, "decisions that would be lost (align --reviewed keeps them)"};
    if (is_our_kind_of_xml(&sniff->xml))
        return (Content){CONTENT_OTHER, NULL};
    const ForeignFormat *foreign = sniff_foreign_format(sniff);
    if (foreign && !foreign->is_written_too)
        return (Content){CONTENT_SOURCE, foreign->name};
    if (schema_format_of(sniff))
        return (Content){CONTENT_SOURCE, reader ? "data or a schema" : "a schema"};
    return reader ? (Content){CONTENT_SOURCE, "instance data"} : (Content){CONTENT_OTHER, NULL};
}

/* A context of its own keeps quiet about a file that cannot be read, and has no guard against reading it. */
static Content content_of(const char *path)
{
    if (!path_is_file(path))
        return (Content){CONTENT_OTHER, NULL};
    if (guard_is_marked_as_output(path))
        return (Content){CONTENT_OUR_OUTPUT, NULL};
    Context *context = o2r_context_new();
    Arena arena = {0};
    Content content = {CONTENT_OTHER, NULL};
    Input *input = input_open(context, path);
    if (input && input_head(input).length) {
        InputCandidate file = {context, &arena, path, input, .sniff = sniff_input(&arena, input)};
        content = content_of_file(&file);
    }
    input_close(input);
    arena_free(&arena);
    o2r_context_free(context);
    return content;
}

static bool refuse_sources(Context *context, const char *path)
{
    const Content content = content_of(path);
    return content.kind != CONTENT_SOURCE ||
           report_error(context, O2R_BAD_ARGUMENT, (Place){path, 0},
                        "the output would replace this file, which holds %s; name another output, or give "
                        "--force if the file is no input",
                        content.name);
}

static void leave_out_if_ours(Context *context, const char *path)
{
    if (content_of(path).kind == CONTENT_OUR_OUTPUT)
        guard_leave_out(context, path);
}

/* An output that holds something to read stays a member of its folder, so that reading it is refused. */
static void leave_out_earlier_output(Context *context, const char *path)
{
    Arena arena = {0};
    if (path_is_folder(path)) {
        Strings names = {0};
        path_list_names(&names, &arena, context, path);
        for (size_t i = 0; i < names.count; i++)
            leave_out_if_ours(context, arena_printf(&arena, "%s/%s", path, names.items[i]));
    } else {
        const ContentKind kind = content_of(path).kind;
        if (kind == CONTENT_OUR_OUTPUT || kind == CONTENT_OTHER)
            guard_leave_out(context, path);
        leave_out_if_ours(context, ontology_cardinalities_path(&arena, path));
    }
    arena_free(&arena);
}

o2r_status o2r_context_add_output(o2r_context *context, const char *path, bool force)
{
    if (string_is(path, "-"))
        path = NULL;
    if (guard_add_output(context, path, force ? NULL : refuse_sources) && path)
        leave_out_earlier_output(context, path);
    else if (!path && standard_output_is_empty())
        guard_leave_out(context, NULL);
    return context_end_call(context);
}
