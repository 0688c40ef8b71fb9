/* Reads SSSOM mapping sets, as tables or as RDF, and turns their rows into conclusions of the form "an
 * instance of this is also an instance of that". */
#include "link/mappings.h"

#include "base/embedded.h"
#include "io/source.h"
#include "rdf/read.h"
#include "sssom/sssom.h"

#define PUBLISHED_FOLDER "mappings/"
#define PUBLISHED_END ".sssom.tsv"

enum {
    MAX_RENAMES = 4 /* of one class, one after the other */
};

typedef struct MappingLoader {
    MappingRules *mappings;
    size_t row_count; /* the rows from which something follows */
    Arena arena;
    Buffer text;
} MappingLoader;

void mappings_free(MappingRules *mappings)
{
    map_free(&mappings->conclusions);
    map_free(&mappings->tables);
    renames_free(&mappings->renames);
    map_free(&mappings->later_names);
    map_free(&mappings->earlier_names);
}

const Conclusion *mappings_conclusions(const MappingRules *mappings, const Concept *notion)
{
    return map_get(&mappings->conclusions, KEY_OF(notion));
}

void mappings_learn_renames(MappingRules *mappings)
{
    renames_init(&mappings->renames);
    for (size_t i = 0; i < mappings->renames.rows.count; i++) {
        const Rename *row = mappings->renames.rows.items[i];
        if (row->owners)
            continue;
        *map_slot(&mappings->later_names, text_of(row->name)) = (void *)row->becomes;
        *map_slot(&mappings->earlier_names, text_of(row->becomes)) = (void *)row->name;
    }
}

static void add_conclusion(MappingRules *mappings, const Concept *premise, const char *to)
{
    LinkFacts *facts = mappings->facts;
    void **slot = map_slot(&mappings->conclusions, KEY_OF(premise));
    Conclusion *conclusion = ARENA_NEW(&facts->arena, Conclusion);
    *conclusion =
        (Conclusion){*slot, concept_of(&facts->concepts, text_of(to)), arena_string(&facts->arena, to)};
    *slot = conclusion;
    if (text_contains(premise->name, "."))
        map_add(&mappings->tables, (Text){premise->name.data, text_find(premise->name, ".")});
}

/* Repeats a conclusion for each name that the class, or the key value's table, has along `renames`. */
static void conclude_renamed(MappingRules *mappings, const Map *renames, const Concept *premise,
                             const char *to)
{
    LinkFacts *facts = mappings->facts;
    const size_t dot = text_find(premise->name, ".");
    const char *name = map_get(renames, (Text){premise->name.data, dot});
    for (int step = 0; name && step < MAX_RENAMES; step++) {
        const char *iri = arena_printf(&facts->arena, "http://okstraowl.org/def/unversioned/okstraowl#%s%s",
                                       name, premise->name.data + dot);
        add_conclusion(mappings, concept_of(&facts->concepts, text_of(iri)), to);
        name = map_get(renames, text_of(name));
    }
}

/* A mapping that was made for one OKSTRA version holds for the others too. */
static void conclude(MappingRules *mappings, const char *from, const char *to)
{
    const Concept *premise = concept_of(&mappings->facts->concepts, text_of(from));
    add_conclusion(mappings, premise, to);
    if (premise->okstra) {
        conclude_renamed(mappings, &mappings->later_names, premise, to);
        conclude_renamed(mappings, &mappings->earlier_names, premise, to);
    }
}

/* An instance of the narrower class is one of the broader, and never the other way round. */
static void add_row(MappingLoader *loader, const char *subject, const char *predicate, const char *object)
{
    const Relation relation = relation_of(predicate);
    if (relation == RELATION_SAME || relation == RELATION_NARROWER)
        conclude(loader->mappings, subject, object);
    if (relation == RELATION_SAME || relation == RELATION_BROADER)
        conclude(loader->mappings, object, subject);
    if (relation != RELATION_OTHER)
        loader->row_count++;
}

static const char *iri_of(MappingLoader *loader, const Term *term)
{
    loader->text.length = 0;
    term_add_text(&loader->text, term);
    return arena_text(&loader->arena, buffer_text(&loader->text)).data;
}

static void on_statement(void *user, const Statement *statement)
{
    MappingLoader *loader = user;
    if (statement->subject->kind == TERM_IRI && statement->object->kind == TERM_IRI)
        add_row(loader, iri_of(loader, statement->subject), iri_of(loader, statement->predicate),
                iri_of(loader, statement->object));
}

static void read_mapping(MappingLoader *loader, Context *context, Input *input)
{
    const Sniff sniff = sniff_input(&loader->arena, input);
    if (!sssom_recognises(&sniff) && rdf_recognises(&sniff)) {
        Sink *sink = rdf_handler_sink(context, on_statement, loader);
        rdf_read(sink, input);
        o2r_sink_free(sink);
        return;
    }
    MappingSet set = {0};
    const bool read = sssom_read(&set, context, input);
    for (size_t i = 0; read && i < set.rows.count; i++) {
        const Mapping *row = &set.rows.items[i];
        if (row->review != REVIEW_REJECTED)
            add_row(loader, row->subject, row->predicate, row->object);
    }
    mapping_set_free(&set);
}

/* Opens the file of that name or, if there is none, the published mapping. */
static Input *open_mapping(MappingLoader *loader, Context *context, const char *source)
{
    if (strchr(source, '/') || string_is(source, "-") || source_exists(context, source))
        return input_open(context, source);
    Buffer *names = &loader->text;
    for (const EmbeddedFile *file = embedded_next(PUBLISHED_FOLDER, NULL); file;
         file = embedded_next(PUBLISHED_FOLDER, file)) {
        Text name = text_from(text_of(file->path), strlen(PUBLISHED_FOLDER));
        if (!text_ends_with(name, PUBLISHED_END))
            continue;
        name.length -= strlen(PUBLISHED_END);
        if (text_is(name, source) || string_is(name.data, source))
            return input_open_text(context, file->path, file->content);
        buffer_printf(names, "%s%.*s", names->length ? ", " : "; those are: ", TEXT_SHOWN(name));
    }
    report_error(context, O2R_IO_ERROR, (Place){source, 0},
                 "there is no such file, and no published mapping of that name%s", buffer_text(names).data);
    return NULL;
}

bool mappings_load(MappingRules *mappings, const char *source)
{
    Context *context = mappings->facts->context;
    MappingLoader loader = {.mappings = mappings};
    Input *input = open_mapping(&loader, context, source);
    if (input)
        read_mapping(&loader, context, input);
    if (loader.row_count == 0 && !context_failed(context))
        report_warning(context, (Place){source, 0},
                       "it has no close, exact, broad or narrow match that is not rejected");
    input_close(input);
    arena_free(&loader.arena);
    buffer_free(&loader.text);
    return !context_failed(context);
}
