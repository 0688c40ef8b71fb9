/* This file runs a query with rasqal, and converts between its literals and our terms. */
#include "query/engine.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    INT32_DIGITS = 10
};

static uint64_t source_line(const char *text, int line)
{
    uint64_t found = 0;
    for (; text && line-- > 0; text = strchr(text, '\n')) {
        text += *text == '\n';
        found = *text == '#' ? strtoull(text + 1, NULL, 10) : found;
    }
    return found;
}

static void on_message(void *user, raptor_log_message *message)
{
    const Engine *engine = user;
    const int line = message->locator ? message->locator->line : 0;
    if (message->level >= RAPTOR_LOG_LEVEL_ERROR)
        report_error(engine->query->context, O2R_BAD_INPUT,
                     (Place){engine->query->name, source_line(engine->running, line)}, "%s", message->text);
}

void engine_open(Engine *engine)
{
    engine->world = rasqal_new_world();
    if (!engine->world)
        memory_exhausted();
    rasqal_world_set_raptor(engine->world, engine->graph->raptor);
    if (rasqal_world_open(engine->world) != 0)
        memory_exhausted();
    rasqal_world_set_log_handler(engine->world, engine, on_message);
    rasqal_world_set_warning_level(engine->world, 0);
    engine_attach_source(engine);
}

void engine_close(Engine *engine)
{
    for (size_t i = 0; i < engine->tables.count; i++)
        for (size_t j = 0; j < engine->tables.items[i].answer.columns.count; j++)
            map_free(&engine->tables.items[i].indexes[j]);
    map_free(&engine->originals);
    raptor_world_set_log_handler(engine->graph->raptor, NULL, NULL);
    rasqal_free_world(engine->world);
}

size_t engine_add_table(Engine *engine, const Answer *answer)
{
    Map *indexes = arena_zeroed(engine->arena, answer->columns.count * sizeof *indexes);
    ARRAY_PUSH(engine->arena, engine->tables, (EngineTable){*answer, indexes});
    return engine->tables.count - 1;
}

static unsigned char *copy(const unsigned char *string)
{
    return string ? (unsigned char *)memory_string_for_others((const char *)string) : NULL;
}

/* The term points into the literal, and to `datatype`. */
static Term spelling_of(Term *datatype, rasqal_literal *literal)
{
    const Text text = text_of((const char *)rasqal_literal_as_string(literal));
    if (literal->type == RASQAL_LITERAL_URI || literal->type == RASQAL_LITERAL_BLANK)
        return (Term){.kind = literal->type == RASQAL_LITERAL_URI ? TERM_IRI : TERM_BLANK, .text = text};
    if (literal->datatype)
        *datatype = term_iri(NULL, text_of((const char *)raptor_uri_as_string(literal->datatype)));
    return (Term){TERM_LITERAL, NULL, text.data ? text : TEXT(""), literal->datatype ? datatype : NULL,
                  literal->language};
}

/* The literal of the data that rasqal has respelled as this one, or NULL. */
static const Term *original_of(const Engine *engine, const Term *term)
{
    if (!term->datatype || engine->originals.count == 0)
        return NULL;
    Buffer key = {0};
    term_add_ntriples(&key, term);
    const Term *original = map_get(&engine->originals, buffer_text(&key));
    buffer_free(&key);
    return original;
}

static bool is_long_integer(const Term *term)
{
    return cell_has_type(term, IRI(xsd, "decimal")) && term->text.length >= INT32_DIGITS &&
           !text_contains(term->text, ".");
}

static Term term_of(Term *datatype, const Engine *engine, rasqal_literal *literal)
{
    const Term term = spelling_of(datatype, literal), *original = original_of(engine, &term);
    /* rasqal makes a decimal of an integer that 32 bits do not hold. */
    if (is_long_integer(&term))
        *datatype = *IRI(xsd, "integer");
    return original ? *original : term;
}

static void note_original(Engine *engine, rasqal_literal *literal, const raptor_term_literal_value *value)
{
    const Term type = term_iri(NULL, text_of((const char *)raptor_uri_as_string(value->datatype)));
    const Term original = term_literal(text_of((const char *)value->string), &type);
    Term datatype;
    const Term term = spelling_of(&datatype, literal);
    if (!term.datatype || (text_equal(term.text, original.text) && text_equal(datatype.text, type.text) &&
                           !is_long_integer(&term)))
        return;
    Buffer key = {0};
    term_add_ntriples(&key, &term);
    *map_slot(&engine->originals, buffer_text(&key)) = (void *)answer_term(engine->arena, &original);
    buffer_free(&key);
}

static raptor_uri *datatype_for_rasqal(const Engine *engine, raptor_uri *datatype)
{
    const Term type = term_iri(NULL, text_of((const char *)raptor_uri_as_string(datatype)));
    return cell_is(&type, IRI(xsd, "positiveInteger"))
               ? raptor_new_uri(engine->graph->raptor, (const unsigned char *)ENGINE_POSITIVE)
               : raptor_uri_copy(datatype);
}

rasqal_literal *engine_literal(Engine *engine, const raptor_term *node)
{
    if (node->type == RAPTOR_TERM_TYPE_URI)
        return rasqal_new_uri_literal(engine->world, raptor_uri_copy(node->value.uri));
    if (node->type == RAPTOR_TERM_TYPE_BLANK)
        return rasqal_new_simple_literal(engine->world, RASQAL_LITERAL_BLANK, copy(node->value.blank.string));
    const raptor_term_literal_value *value = &node->value.literal;
    rasqal_literal *literal = rasqal_new_string_literal(
        engine->world, copy(value->string), (char *)copy(value->language),
        value->datatype ? datatype_for_rasqal(engine, value->datatype) : NULL, NULL);
    if (literal && value->datatype)
        note_original(engine, literal, value);
    return literal;
}

librdf_node *engine_node(const Engine *engine, rasqal_literal *literal)
{
    literal = literal ? rasqal_literal_value(literal) : NULL;
    if (!literal || literal->type == RASQAL_LITERAL_VARIABLE)
        return NULL;
    if (literal->type == RASQAL_LITERAL_URI)
        return raptor_new_term_from_uri(engine->graph->raptor, literal->value.uri);
    Term datatype;
    const Term term = term_of(&datatype, engine, literal);
    return redland_node(engine->graph, &term);
}

static void read_rows(Answer *answer, Engine *engine, rasqal_query_results *results, size_t limit)
{
    for (; answer->rows.count < limit && !rasqal_query_results_finished(results);
         rasqal_query_results_next(results)) {
        Row row = answer_add_row(answer, engine->arena);
        for (size_t i = 0; i < answer->columns.count; i++) {
            rasqal_literal *value = rasqal_query_results_get_binding_value_by_name(
                results, (const unsigned char *)answer->columns.items[i]);
            Term datatype;
            const Term term = value ? term_of(&datatype, engine, value) : (Term){0};
            row[i] = value ? answer_term(engine->arena, &term) : NULL;
            if (term.datatype && text_is(term.datatype->text, ENGINE_NEGATIVE))
                row[i] = answer_literal(engine->arena, arena_printf(engine->arena, "-%s", term.text.data),
                                        IRI(xsd, "double"));
        }
        if (answer->rows.count == limit)
            break;
    }
}

static void read_triples(Answer *answer, Engine *engine, rasqal_query_results *results)
{
    for (const raptor_statement *triple; (triple = rasqal_query_results_get_triple(results));) {
        redland_add_row(answer, engine->arena, triple);
        const Term **object = &answer->rows.items[answer->rows.count - 1][2];
        const Term *original = original_of(engine, *object);
        *object = original ? original : *object;
        if (rasqal_query_results_next_triple(results) != 0)
            break;
    }
}

bool engine_run(Answer *answer, Engine *engine, const char *text, size_t limit)
{
    Context *context = engine->query->context;
    /* rasqal's own dialect has the only way to make an integer of a double. */
    rasqal_query *query = rasqal_new_query(engine->world, "laqrs", NULL);
    raptor_uri *base = raptor_new_uri(engine->graph->raptor, (const unsigned char *)"http://example.org/");
    if (!query || !base)
        memory_exhausted();
    engine->running = text;
    rasqal_query_set_feature(query, RASQAL_FEATURE_NO_NET, 1);
    const bool prepared = rasqal_query_prepare(query, (const unsigned char *)text, base) == 0;
    rasqal_query_results *results = prepared && !context_failed(context) ? rasqal_query_execute(query) : NULL;
    if (!results)
        report_error(context, O2R_BAD_INPUT, (Place){engine->query->name, 0},
                     "the built-in engine cannot run this query; use --endpoint");
    else if (answer->kind == ANSWER_GRAPH)
        read_triples(answer, engine, results);
    else
        read_rows(answer, engine, results, limit);
    if (results)
        rasqal_free_query_results(results);
    rasqal_free_query(query);
    raptor_free_uri(base);
    return !context_failed(context);
}
