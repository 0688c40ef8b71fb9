/* This file opens a data set, from files or at an endpoint, collects its prefixes, and passes each query
 * to the engine or to the endpoint. */
#include "query/dataset.h"

#include "base/iri.h"
#include "base/memory.h"
#include "io/path.h"
#include "pipeline/convert.h"
#include "query/repair.h"
#include "xml/namespaces.h"

#include <okstra2rdf/ontology.h>

enum {
    REDLAND_BYTES_PER_TRIPLE = 450, /* measured, without the object's text */
    MAX_UNKNOWN_NAMES = 4           /* that are named to explain an empty answer */
};

typedef struct DatasetLoader {
    Sink sink;
    Dataset *dataset;
    const Prefix *okstra; /* set while the ontology is read, whose terms move to this namespace of the data */
} DatasetLoader;

static void add_prefix(Dataset *dataset, const char *name, Text iri)
{
    for (size_t i = 0; i < dataset->prefixes.count; i++)
        if (text_equal(dataset->prefixes.items[i]->iri, iri) &&
            string_is(dataset->prefixes.items[i]->name, name))
            return;
    Text free_name = text_of(name);
    for (unsigned n = 2; prefixes_find(&dataset->prefixes, free_name); n++) {
        free_name = text_of(arena_printf(&dataset->arena, "%s%u", *name ? name : "data", n));
        const Prefix *known = prefixes_find(&dataset->prefixes, free_name);
        if (known && text_equal(known->iri, iri))
            return;
    }
    prefixes_add(&dataset->prefixes, &dataset->arena, free_name, iri);
}

void dataset_note_version(Dataset *dataset, Text iri)
{
    if (!text_starts_with(iri, OKSTRA_NAMESPACES) || !text_contains(iri, "#"))
        return;
    iri.length = text_find(iri, "#") + 1;
    for (size_t i = 0; i < dataset->versions.count; i++)
        if (text_is(iri, dataset->versions.items[i]))
            return;
    const char *space = arena_text(&dataset->arena, iri).data;
    ARRAY_PUSH(&dataset->arena, dataset->versions, space);
    if (!prefixes_find(&dataset->prefixes, TEXT(OKSTRA_PREFIX)))
        add_prefix(dataset, OKSTRA_PREFIX, iri);
    else if (dataset->versions.count > 1)
        add_prefix(dataset,
                   arena_printf(&dataset->arena, OKSTRA_PREFIX "%s", namespace_version(space).digits), iri);
}

/* OKSTRA's namespaces count only once a class or property has them. */
static void take_prefix(Sink *sink, const Prefix *prefix)
{
    if (!text_starts_with(prefix->iri, OKSTRA_NAMESPACES))
        add_prefix(((DatasetLoader *)sink)->dataset, prefix->name, prefix->iri);
}

static void take_statement(Sink *sink, const Statement *statement)
{
    const DatasetLoader *loader = (DatasetLoader *)sink;
    Term terms[] = {*statement->subject, *statement->predicate, *statement->object};
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        if (loader->okstra && terms[i].prefix && text_starts_with(terms[i].prefix->iri, OKSTRA_NAMESPACES))
            terms[i].prefix = loader->okstra;
        const bool is_predicate = i == 1;
        if (terms[i].kind == TERM_IRI &&
            (terms[i].prefix || is_predicate || term_is(&terms[1], IRI(rdf, "type"))))
            dataset_note_version(loader->dataset, terms[i].prefix ? terms[i].prefix->iri : terms[i].text);
    }
    if (terms[2].kind == TERM_LITERAL && terms[2].text.length &&
        memchr(terms[2].text.data, 0, terms[2].text.length))
        report_warning(loader->dataset->context, NOWHERE,
                       "a value of %.*s has the character U+0000, and queries see only what precedes it",
                       TEXT_SHOWN(terms[1].text));
    memory_count_foreign(REDLAND_BYTES_PER_TRIPLE + terms[2].text.length);
    redland_add(loader->dataset->graph, &(Statement){&terms[0], &terms[1], &terms[2], NULL});
}

static Dataset *dataset_new(Context *context)
{
    Dataset *dataset = memory_zeroed(1, sizeof *dataset);
    dataset->context = context;
    prefixes_add_usual(&dataset->prefixes, &dataset->arena);
    return dataset;
}

static o2r_status hand_over(Dataset **out, Dataset *dataset, o2r_status status)
{
    *out = status == O2R_OK ? dataset : NULL;
    if (status != O2R_OK)
        o2r_dataset_free(dataset);
    return status;
}

o2r_status o2r_dataset_load(o2r_dataset **out, o2r_context *context, const o2r_model *model,
                            const o2r_options *options, bool with_ontology, const char *const *paths,
                            size_t count)
{
    static const SinkMethods methods = {.prefix = take_prefix, .statement = take_statement};
    Dataset *dataset = dataset_new(context);
    DatasetLoader *loader = sink_new(context, &methods, sizeof *loader);
    const uint64_t objects_before = context->object_count;
    Options settled;
    loader->dataset = dataset;
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(&dataset->arena, dataset->sources, arena_string(&dataset->arena, paths[i]));
    if (options_settle(&settled, context, options))
        dataset->graph = redland_new(context);
    if (dataset->graph && count)
        convert_files(&loader->sink, model, &settled, paths, count);
    dataset->is_untyped = !model && context->object_count > objects_before;
    loader->okstra = prefixes_find(&dataset->prefixes, TEXT(OKSTRA_PREFIX));
    o2r_status status = context_end_call(context);
    if (status == O2R_OK && with_ontology && model)
        status = o2r_write_ontology(context, &loader->sink, model, options);
    o2r_sink_free(&loader->sink);
    return hand_over(out, dataset, status);
}

o2r_status o2r_dataset_connect(o2r_dataset **out, o2r_context *context, const char *url,
                               const o2r_options *options)
{
    Dataset *dataset = dataset_new(context);
    Options settled = {0};
    dataset->view = ARENA_NEW(&dataset->arena, EndpointView);
    dataset->endpoint = arena_string(&dataset->arena, url);
    ARRAY_PUSH(&dataset->arena, dataset->sources, iri_without_secrets(&dataset->arena, url));
    if (options_settle(&settled, context, options) && settled.namespace_iri)
        add_prefix(dataset, OKSTRA_PREFIX, text_of(settled.namespace_iri));
    if (settled.base)
        add_prefix(dataset, "", text_of(settled.base));
    return hand_over(out, dataset, context_end_call(context));
}

void o2r_dataset_free(o2r_dataset *dataset)
{
    if (!dataset)
        return;
    redland_free(dataset->graph);
    endpoint_forget_view(dataset);
    arena_free(&dataset->arena);
    memory_free(dataset);
}

bool dataset_answer(Answer *answer, Arena *arena, const Dataset *dataset, const Query *query)
{
    const Prefixes prefixes = query_prefixes(arena, query, &dataset->prefixes);
    if (dataset->versions.count > 1 && query_needs_prefix(query, OKSTRA_PREFIX))
        report_warning(
            dataset->context, (Place){query->name, 0},
            "the data has several OKSTRA versions, and okstra: is only <%s>; --namespace joins them "
            "when converting",
            prefixes_find(&prefixes, TEXT(OKSTRA_PREFIX))->iri.data);
    return dataset->graph ? repair_answer(answer, arena, dataset->graph, query, &prefixes)
                          : endpoint_answer(answer, arena, dataset, query);
}

static bool occurs_in(const RedlandGraph *graph, const Term *iri)
{
    return redland_has(graph, NULL, iri, NULL) || redland_has(graph, iri, NULL, NULL) ||
           redland_has(graph, NULL, NULL, iri);
}

/* Collects the query's names that occur nowhere in the data. */
static void find_unknown_names(Strings *unknown, Arena *arena, const Dataset *dataset,
                               const Prefixes *prefixes, Tokens tokens)
{
    for (size_t i = 0; i < tokens.count && unknown->count < MAX_UNKNOWN_NAMES; i++) {
        const Token *token = &tokens.items[i];
        const Term iri = term_iri(NULL, text_of(query_expand(arena, prefixes, token)));
        const char *name = arena_text(arena, token->text).data;
        if (iri.text.data && !text_starts_with(iri.text, prefix_xsd.iri.data) &&
            !strings_contain(unknown, name) && !occurs_in(dataset->graph, &iri))
            ARRAY_PUSH(arena, *unknown, name);
        find_unknown_names(unknown, arena, dataset, prefixes, token->inner);
    }
}

/* "false" and a count of 0 are what ASK and aggregates make of no solutions. */
static bool says_nothing(const Answer *answer)
{
    if (answer->kind == ANSWER_BOOLEAN)
        return !answer->truth;
    for (size_t i = 0; answer->rows.count == 1 && i < answer->columns.count; i++) {
        const Term *cell = answer->rows.items[0][i];
        if (cell && cell->text.length && !text_is(cell->text, "0"))
            return false;
    }
    return answer->rows.count <= 1;
}

void dataset_explain_emptiness(const Answer *answer, const Dataset *dataset, const Query *query)
{
    if (!dataset->graph || !says_nothing(answer))
        return;
    Arena arena = {0};
    Strings unknown = {0};
    const Prefixes prefixes = query_prefixes(&arena, query, &dataset->prefixes);
    const Place place = {query->name, 0};
    find_unknown_names(&unknown, &arena, dataset, &prefixes, query->body);
    for (size_t i = 0; i < unknown.count; i++)
        report(dataset->context, O2R_NOTE, place, "nothing is found, and the data has no %s",
               unknown.items[i]);
    if (dataset->is_untyped)
        report(dataset->context, O2R_NOTE, place,
               "without a schema (-s), all values are strings, and a property is named after its object's "
               "class");
    arena_free(&arena);
}
