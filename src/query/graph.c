/* This file adds triples to the graph in memory and finds them there, through Redland. */
#include "query/graph.h"

#include "base/memory.h"
#include "rdf/raptor.h"

#include <pthread.h>

/* Redland loads and unloads its modules with libltdl, whose state is global and has no lock. */
static pthread_mutex_t modules_lock = PTHREAD_MUTEX_INITIALIZER;

/* Redland would print them; its results say enough. */
static int ignore_message(void *user, librdf_log_message *message)
{
    (void)user;
    (void)message;
    return 1;
}

RedlandGraph *redland_new(Context *context)
{
    RedlandGraph *graph = memory_zeroed(1, sizeof *graph);
    graph->raptor = raptor_open(NULL, NULL);
    pthread_mutex_lock(&modules_lock);
    graph->world = librdf_new_world();
    if (!graph->world)
        memory_exhausted();
    librdf_world_set_raptor(graph->world, graph->raptor);
    librdf_world_set_logger(graph->world, NULL, ignore_message);
    librdf_world_open(graph->world);
    pthread_mutex_unlock(&modules_lock);
    graph->storage = librdf_new_storage(graph->world, "trees", NULL, NULL);
    graph->model = graph->storage ? librdf_new_model(graph->world, graph->storage, NULL) : NULL;
    if (graph->model)
        return graph;
    report_error(context, O2R_IO_ERROR, NOWHERE, "this Redland library has no \"trees\" storage");
    redland_free(graph);
    return NULL;
}

void redland_free(RedlandGraph *graph)
{
    if (!graph)
        return;
    librdf_free_model(graph->model);
    librdf_free_storage(graph->storage);
    pthread_mutex_lock(&modules_lock);
    librdf_free_world(graph->world);
    pthread_mutex_unlock(&modules_lock);
    raptor_close(graph->raptor);
    memory_free(graph);
}

static bool has_datatype(const Term *literal, const Term *datatype)
{
    return literal->datatype && (literal->datatype->prefix ? term_is(literal->datatype, datatype)
                                                           : cell_is(literal->datatype, datatype));
}

librdf_node *redland_node(const RedlandGraph *graph, const Term *term)
{
    if (!term)
        return NULL;
    Term plain = *term;
    if (has_datatype(term, IRI(xsd, "string")))
        plain.datatype = NULL;
    /* rasqal respells these, and would not find them again. */
    if (has_datatype(term, IRI(xsd, "boolean")) && (text_is(term->text, "0") || text_is(term->text, "1")))
        plain.text = text_of(text_is(term->text, "1") ? "true" : "false");
    raptor_term *node = raptor_term_of(graph->raptor, &plain);
    for (unsigned char *c = term->language ? node->value.literal.language : NULL; c && *c; c++)
        *c |= char_is_letter((char)*c) ? 'a' - 'A' : 0;
    return node;
}

static librdf_statement *statement_of(const RedlandGraph *graph, librdf_node *subject, librdf_node *predicate,
                                      librdf_node *object)
{
    librdf_statement *statement = librdf_new_statement_from_nodes(graph->world, subject, predicate, object);
    if (!statement)
        memory_exhausted();
    return statement;
}

void redland_add(RedlandGraph *graph, const Statement *statement)
{
    librdf_statement *triple =
        statement_of(graph, redland_node(graph, statement->subject),
                     redland_node(graph, statement->predicate), redland_node(graph, statement->object));
    librdf_model_add_statement(graph->model, triple);
    librdf_free_statement(triple);
}

static Term iri_of(raptor_uri *uri)
{
    return term_iri(NULL, text_of((const char *)raptor_uri_as_string(uri)));
}

static const Term *graph_term(Arena *arena, const raptor_term *node)
{
    Term term = {.kind = TERM_BLANK}, datatype;
    if (node->type == RAPTOR_TERM_TYPE_URI) {
        term = iri_of(node->value.uri);
    } else if (node->type == RAPTOR_TERM_TYPE_LITERAL) {
        const raptor_term_literal_value *literal = &node->value.literal;
        if (literal->datatype)
            datatype = iri_of(literal->datatype);
        term = term_literal((Text){(const char *)literal->string, literal->string_len},
                            literal->datatype ? &datatype : NULL);
        term.language = (const char *)literal->language;
    } else {
        term.text = text_of((const char *)node->value.blank.string);
    }
    return answer_term(arena, &term);
}

librdf_stream *redland_find(const RedlandGraph *graph, librdf_node *subject, librdf_node *predicate,
                            librdf_node *object)
{
    librdf_statement *pattern = statement_of(graph, subject, predicate, object);
    librdf_stream *stream = librdf_model_find_statements(graph->model, pattern);
    librdf_free_statement(pattern);
    if (!stream)
        memory_exhausted();
    return stream;
}

bool redland_has(const RedlandGraph *graph, const Term *subject, const Term *predicate, const Term *object)
{
    librdf_stream *stream = redland_find(graph, redland_node(graph, subject), redland_node(graph, predicate),
                                         redland_node(graph, object));
    const bool found = !librdf_stream_end(stream);
    librdf_free_stream(stream);
    return found;
}

void redland_add_row(Answer *answer, Arena *arena, const raptor_statement *triple)
{
    Row row = answer_add_row(answer, arena);
    row[0] = graph_term(arena, triple->subject);
    row[1] = graph_term(arena, triple->predicate);
    row[2] = graph_term(arena, triple->object);
}

static void add_triples(Answer *answer, Arena *arena, const RedlandGraph *graph, const Term *subject)
{
    librdf_stream *stream = redland_find(graph, redland_node(graph, subject), NULL, NULL);
    for (; !librdf_stream_end(stream); librdf_stream_next(stream))
        redland_add_row(answer, arena, librdf_stream_get_object(stream));
    librdf_free_stream(stream);
}

void redland_describe(Answer *answer, Arena *arena, const RedlandGraph *graph, const Term *subject)
{
    Map seen = {0};
    size_t next = answer->rows.count;
    add_triples(answer, arena, graph, subject);
    for (; next < answer->rows.count; next++) {
        const Term *object = answer->rows.items[next][2];
        if (term_is_blank(object) && map_add(&seen, object->text))
            add_triples(answer, arena, graph, object);
    }
    map_free(&seen);
}
