/* This file makes a data set of files. It reads them into a graph in memory, or opens a store in place. */
#include "base/memory.h"
#include "graph/builder.h"
#include "graph/store.h"
#include "http/url.h"
#include "io/path.h"
#include "pipeline/convert.h"
#include "query/dataset.h"

#include <okstra2rdf/ontology.h>
#include <okstra2rdf/service.h>

/* A model also serves the data of neighbouring OKSTRA versions. So this sink, which stands before the
 * builder, notes the version of the data, and moves the terms of the ontology that follows into it. */
typedef struct OntologyJoiner {
    Sink sink;
    Sink *builder;
    Arena arena;
    Prefix okstra; /* of the data; its IRI is absent until that is known */
    bool is_in_ontology;
} OntologyJoiner;

static void note_version(OntologyJoiner *joiner, const Term *term)
{
    if (joiner->okstra.iri.data || term->kind != TERM_IRI)
        return;
    const Text space = okstra_namespace_of(term->prefix ? term->prefix->iri : term->text);
    joiner->okstra.iri = arena_text(&joiner->arena, space);
}

static const Prefix *joined_prefix(const OntologyJoiner *joiner, const Prefix *prefix)
{
    const bool moves =
        joiner->is_in_ontology && joiner->okstra.iri.data && prefix && okstra_namespace_of(prefix->iri).data;
    return moves ? &joiner->okstra : prefix;
}

static void join_statement(Sink *sink, const Statement *statement)
{
    OntologyJoiner *joiner = (OntologyJoiner *)sink;
    if (!joiner->is_in_ontology) {
        note_version(joiner, statement->predicate);
        note_version(joiner, term_is(statement->predicate, IRI(rdf, "type")) ? statement->object
                                                                             : statement->predicate);
        sink_statement(joiner->builder, statement);
        return;
    }
    Term terms[] = {*statement->subject, *statement->predicate, *statement->object};
    for (size_t i = 0; i < COUNT_OF(terms); i++)
        terms[i].prefix = joined_prefix(joiner, terms[i].prefix);
    sink_statement(joiner->builder, &(Statement){&terms[0], &terms[1], &terms[2], statement->graph});
}

static void join_prefix(Sink *sink, const Prefix *prefix)
{
    const OntologyJoiner *joiner = (OntologyJoiner *)sink;
    sink_prefix(joiner->builder, joined_prefix(joiner, prefix));
}

static void join_source(Sink *sink, Text iri, bool is_schema)
{
    sink_source(((OntologyJoiner *)sink)->builder, iri, is_schema);
}

static void destroy_joiner(Sink *sink)
{
    arena_free(&((OntologyJoiner *)sink)->arena);
}

static OntologyJoiner *joiner_new(Sink *builder)
{
    static const SinkMethods methods = {
        .prefix = join_prefix, .statement = join_statement, .source = join_source, .destroy = destroy_joiner};
    OntologyJoiner *joiner = sink_new(builder->context, &methods, sizeof *joiner);
    joiner->sink.takes_graphs = true;
    joiner->builder = builder;
    joiner->okstra.name = OKSTRA_PREFIX;
    return joiner;
}

/* The ontology is written by a public call, so this ends the running one, and returns its status. */
static o2r_status read_with_ontology(Sink *builder, const Model *model, const Options *options,
                                     const Strings *paths)
{
    OntologyJoiner *joiner = joiner_new(builder);
    if (paths->count)
        convert_files(&joiner->sink, model, options, paths->items, paths->count);
    joiner->is_in_ontology = true;
    o2r_status status = context_end_call(builder->context);
    if (status == O2R_OK)
        status = o2r_write_ontology(builder->context, &joiner->sink, model, options);
    o2r_sink_free(&joiner->sink);
    return status;
}

static o2r_status read_into_memory(Dataset *dataset, const Model *model, const Options *options,
                                   bool with_ontology, const Strings *paths)
{
    Context *context = dataset->context;
    const uint64_t objects_before = context->object_count;
    Sink *builder = graph_builder_new(context);
    o2r_status status = O2R_OK;
    if (with_ontology)
        status = read_with_ontology(builder, model, options, paths);
    else if (paths->count)
        convert_files(builder, model, options, paths->items, paths->count);
    Graph *graph = status == O2R_OK ? graph_builder_finish(builder) : NULL;
    o2r_sink_free(builder);
    if (graph)
        dataset_set_graph(dataset, graph);
    dataset->is_untyped = !model && context->object_count > objects_before;
    return status == O2R_OK ? context_end_call(context) : status;
}

/* A store that is locked is left to the first query, whose time limit then ends the wait. */
static o2r_status open_store(Dataset *dataset)
{
    dataset->store = dataset->sources.items[0];
    if (store_file_is_locked(dataset->store)) {
        dataset_set_graph(dataset, NULL);
        return context_end_call(dataset->context);
    }
    Graph *graph = store_file_open(dataset->context, dataset->store);
    if (graph) {
        dataset_set_graph(dataset, graph);
        graph_check(graph, dataset->context);
    }
    return context_end_call(dataset->context);
}

static void note_superclasses(Dataset *dataset, const Model *model)
{
    for (size_t i = 0; model && i < model->classes.count; i++)
        if (model->classes.items[i]->children.count)
            ARRAY_PUSH(&dataset->arena, dataset->superclasses,
                       arena_string(&dataset->arena, model->classes.items[i]->name));
}

o2r_status o2r_dataset_load(o2r_dataset **out, o2r_context *context, const o2r_model *model,
                            const o2r_options *options, bool with_ontology, const char *const *paths,
                            size_t count)
{
    Dataset *dataset = dataset_new(context);
    Options settled;
    Arena *arena = &dataset->arena;
    Strings given = {0};
    for (size_t i = 0; i < count; i++) {
        ARRAY_PUSH(arena, given, paths[i]);
        ARRAY_PUSH(arena, dataset->sources,
                   o2r_is_url(paths[i]) ? url_shown(arena, paths[i]) : arena_string(arena, paths[i]));
    }
    if (!options_settle(&settled, context, options))
        return dataset_hand_over(out, dataset, context_end_call(context));
    note_superclasses(dataset, model);
    const bool adds_ontology = with_ontology && model;
    if (count == 1 && !adds_ontology && store_file_is(context, paths[0]))
        return dataset_hand_over(out, dataset, open_store(dataset));
    return dataset_hand_over(out, dataset, read_into_memory(dataset, model, &settled, adds_ontology, &given));
}
