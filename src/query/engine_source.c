/* Serves rasqal the triples of the graph and those of the engine's own predicates.
 *
 * A variable counts as bound while the match that bound it is open, which its `user_data` shows. So the
 * triples of an OPTIONAL are looked up with the values to its left, which rasqal alone does not do. */
#include "base/memory.h"
#include "query/engine.h"

#include <stdlib.h>

/* One triple pattern under the present bindings. */
typedef struct Match {
    Engine *engine;
    rasqal_triple_meta *meta;
    rasqal_variable *variables[3]; /* those that it binds */
    librdf_stream *stream;         /* NULL for one of our own predicates */
    size_t next, count;
    bool enumerates;        /* the subject is a row's number */
    const RowNumbers *rows; /* NULL for all */
    rasqal_literal *value;  /* for the object; may be NULL */
} Match;

static const RowNumbers *look_up(Arena *arena, const EngineTable *table, size_t column, Text text)
{
    static const RowNumbers none = {0};
    Map *index = &table->indexes[column];
    for (size_t i = 0, count = index->count ? 0 : table->answer.rows.count; i < count; i++) {
        const Term *cell = table->answer.rows.items[i][column];
        if (!cell) {
            map_free(index);
            *index = (Map){0};
            return NULL;
        }
        void **slot = map_slot(index, cell->text);
        *slot = *slot ? *slot : ARENA_NEW(arena, RowNumbers);
        ARRAY_PUSH(arena, *(RowNumbers *)*slot, i);
    }
    const RowNumbers *rows = map_get(index, text);
    return rows ? rows : &none;
}

static void match_rows(Match *match, const EngineTable *table, rasqal_query *query)
{
    const Answer *answer = &table->answer;
    raptor_sequence *variables = rasqal_query_get_all_variable_sequence(query);
    match->enumerates = true;
    match->count = answer->rows.count;
    for (int i = 0; i < raptor_sequence_size(variables) && match->count > 1; i++) {
        const rasqal_variable *variable = raptor_sequence_get_at(variables, i);
        const size_t column = answer_column(answer, (const char *)variable->name);
        const RowNumbers *rows =
            variable->user_data && variable->value && column < answer->columns.count
                ? look_up(match->engine->arena, table, column,
                          text_of((const char *)rasqal_literal_as_string(variable->value)))
                : NULL;
        if (rows && rows->count < match->count) {
            match->rows = rows;
            match->count = rows->count;
        }
    }
}

static void match_cell(Match *match, const Answer *table, size_t column, rasqal_triple *pattern)
{
    Engine *engine = match->engine;
    const rasqal_literal *index = rasqal_literal_value(pattern->subject);
    const bool exists = index && index->type == RASQAL_LITERAL_INTEGER &&
                        (size_t)index->value.integer < table->rows.count && column < table->columns.count;
    librdf_node *cell =
        exists ? redland_node(engine->graph, table->rows.items[index->value.integer][column]) : NULL;
    librdf_node *wanted = engine_node(engine, pattern->object);
    match->count = exists && (!cell || !wanted || raptor_term_equals(cell, wanted));
    match->value = cell && !wanted ? engine_literal(engine, cell) : NULL;
    raptor_free_term(cell);
    raptor_free_term(wanted);
}

/* False for a predicate of the graph. */
static bool match_own(Match *match, rasqal_triple *pattern, rasqal_query *query)
{
    const Engine *engine = match->engine;
    const Text iri = text_of(pattern->predicate->type == RASQAL_LITERAL_URI
                                 ? (const char *)rasqal_literal_as_string(pattern->predicate)
                                 : "");
    if (!text_starts_with(iri, ENGINE_PREDICATE) || iri.length < sizeof ENGINE_ROWS)
        return false;
    char *end = NULL;
    const size_t number = strtoul(iri.data + strlen(ENGINE_ROWS), &end, 10);
    if (text_starts_with(iri, ENGINE_ROWS) && number < engine->tables.count)
        match_rows(match, &engine->tables.items[number], query);
    else if (text_starts_with(iri, ENGINE_CELL) && number < engine->tables.count && *end)
        match_cell(match, &engine->tables.items[number].answer, strtoul(end + 1, NULL, 10), pattern);
    else
        match->count = text_is(iri, ENGINE_ONCE);
    return true;
}

static rasqal_literal *own_value(const Match *match)
{
    if (!match->enumerates)
        return match->value ? rasqal_new_literal_from_literal(match->value) : NULL;
    const size_t row = match->rows ? match->rows->items[match->next] : match->next;
    return rasqal_new_integer_literal(match->engine->world, RASQAL_LITERAL_INTEGER, (int)row);
}

static rasqal_triple_parts bind(rasqal_triples_match *handle, void *user, rasqal_variable *all[4],
                                rasqal_triple_parts parts)
{
    Match *match = handle->user_data;
    rasqal_variable *const *variables = match->variables;
    const librdf_statement *statement = match->stream ? librdf_stream_get_object(match->stream) : NULL;
    raptor_term *nodes[3] = {0};
    (void)user, (void)all;
    if (statement)
        memcpy(nodes, (raptor_term *[]){statement->subject, statement->predicate, statement->object},
               sizeof nodes);
    for (unsigned i = 0; i < 3; i++) {
        const unsigned other = (i + 1) % 3;
        if (variables[i] && variables[i] == variables[other] && !raptor_term_equals(nodes[i], nodes[other]))
            return RASQAL_TRIPLE_NONE;
    }
    for (unsigned i = 0; i < 3; i++) {
        if (!variables[i])
            continue;
        rasqal_variable_set_value(variables[i],
                                  statement ? engine_literal(match->engine, nodes[i]) : own_value(match));
        variables[i]->user_data = variables[i]->value ? match : NULL;
    }
    return parts;
}

static void advance(rasqal_triples_match *handle, void *user)
{
    Match *match = handle->user_data;
    (void)user;
    match->next++;
    if (match->stream)
        librdf_stream_next(match->stream);
}

static int is_at_end(rasqal_triples_match *handle, void *user)
{
    const Match *match = handle->user_data;
    (void)user;
    return match->stream ? librdf_stream_end(match->stream) : match->next >= match->count;
}

static void finish(rasqal_triples_match *handle, void *user)
{
    Match *match = handle->user_data;
    (void)user;
    for (unsigned i = 0; i < 3; i++) {
        if (!match->variables[i])
            continue;
        match->variables[i]->user_data = NULL;
        rasqal_variable_set_value(match->variables[i], NULL);
    }
    /* Or rasqal would unbind them again later, when another match has them. */
    match->meta->parts = RASQAL_TRIPLE_NONE;
    if (match->stream)
        librdf_free_stream(match->stream);
    if (match->value)
        rasqal_free_literal(match->value);
    memory_free(match);
}

static librdf_stream *find(const Engine *engine, const rasqal_triple *pattern)
{
    return redland_find(engine->graph, engine_node(engine, pattern->subject),
                        engine_node(engine, pattern->predicate), engine_node(engine, pattern->object));
}

static int begin(rasqal_triples_match *handle, rasqal_triples_source *source, void *user,
                 rasqal_triple_meta *meta, rasqal_triple *pattern)
{
    rasqal_literal *const terms[] = {pattern->subject, pattern->predicate, pattern->object};
    Match *match = memory_zeroed(1, sizeof *match);
    match->engine = *(Engine **)user;
    match->meta = meta;
    meta->parts = RASQAL_TRIPLE_NONE;
    for (unsigned i = 0; i < 3; i++) {
        rasqal_variable *variable = meta->bindings[i] = rasqal_literal_as_variable(terms[i]);
        if (variable && !variable->user_data) {
            rasqal_variable_set_value(match->variables[i] = variable, NULL);
            meta->parts |= 1U << i;
        }
    }
    if (!match_own(match, pattern, source->query))
        match->stream = find(match->engine, pattern);
    handle->user_data = match;
    handle->bind_match = bind;
    handle->next_match = advance;
    handle->is_end = is_at_end;
    handle->finish = finish;
    return 0;
}

static int is_present(rasqal_triples_source *source, void *user, rasqal_triple *triple)
{
    librdf_stream *stream = find(*(Engine **)user, triple);
    const int present = !librdf_stream_end(stream);
    (void)source;
    librdf_free_stream(stream);
    return present;
}

static void free_source(void *user)
{
    (void)user;
}

static int new_source(rasqal_query *query, void *engine, void *user, rasqal_triples_source *source)
{
    (void)query;
    *(Engine **)user = engine;
    source->version = 1;
    source->init_triples_match = begin;
    source->triple_present = is_present;
    source->free_triples_source = free_source;
    return 0;
}

static int register_factory(rasqal_triples_source_factory *factory)
{
    factory->version = 1;
    factory->user_data_size = sizeof(Engine *);
    factory->new_triples_source = new_source;
    return 0;
}

void engine_attach_source(Engine *engine)
{
    rasqal_set_triples_source_factory(engine->world, register_factory, engine);
}
