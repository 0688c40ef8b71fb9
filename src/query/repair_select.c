/* rasqal sorts and drops repeats in an unbalanced tree, which takes quadratic time on the sorted rows that
 * the graph gives it, and it answers DESCRIBE with nothing. */
#include "base/number.h"
#include "query/repair.h"

#include <locale.h>
#include <stdlib.h>

typedef struct Select {
    const Token *keyword;
    bool distinct;
    Tokens projection; /* none for "*" */
    Token where;
    Tokens keys, having, order;
    size_t offset, limit;
} Select;

typedef struct Ordering {
    size_t first; /* column */
    ARRAY(bool) descending;
} Ordering;

static const char *const clauses[] = {"GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", NULL};

bool repair_run(Answer *answer, Repair *repair, const Columns *columns, const char *pattern, size_t limit)
{
    Buffer text = {0};
    if (repair->query->base.data)
        buffer_printf(&text, "BASE %.*s ", (int)repair->query->base.length, repair->query->base.data);
    buffer_add_string(&text, "SELECT " NOTHING);
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->items[i];
        const char *value = repair_hidden_name(repair);
        if (column->expression) {
            repair_add_helpers(&text, repair, column->expression, false);
            buffer_printf(&text, " (%s AS ?%s)", column->expression, column->name);
            ARRAY_PUSH(repair->arena, repair->computed, column->name);
        }
        const bool is_computed = strings_contain(&repair->computed, column->name);
        if (is_computed)
            buffer_printf(&text, " (%s AS ?%s)", repair_computed(repair, column->name), value);
        else if (!strings_contain(&answer->columns, column->name))
            buffer_printf(&text, " ?%s", column->name);
        ARRAY_PUSH(repair->arena, answer->columns, is_computed ? value : column->name);
    }
    buffer_printf(&text, " WHERE %s", pattern);
    const char *query = repair_keep(repair, &text);
    const bool done =
        !context_failed(repair->query->context) && engine_run(answer, &repair->engine, query, limit);
    for (size_t i = 0; i < columns->count; i++)
        answer->columns.items[i] = columns->items[i].name;
    return done;
}

static Tokens take_clause(Tokens *rest, const char *word, const char *second_word)
{
    if (!token_is(tokens_at(*rest, 0), word) || (second_word && !token_is(tokens_at(*rest, 1), second_word)))
        return (Tokens){0};
    tokens_take(rest, second_word ? 2 : 1);
    return tokens_take(rest, tokens_find(*rest, clauses));
}

static void take_count(size_t *count, Tokens *rest, const char *word)
{
    const Token *number = tokens_at(*rest, 1);
    if (token_is(tokens_at(*rest, 0), word) && number->kind == TOKEN_NUMBER &&
        strspn(number->text.data, "0123456789") == number->text.length) {
        *count = strtoull(number->text.data, NULL, 10);
        tokens_take(rest, 2);
    }
}

/* From WHERE on. */
static bool read_clauses(Select *select, Repair *repair, Tokens rest)
{
    tokens_skip(&rest, "WHERE");
    select->where = *tokens_next(&rest);
    select->where.line = select->where.line ? select->where.line : select->keyword->line;
    select->keys = take_clause(&rest, "GROUP", "BY");
    select->having = take_clause(&rest, "HAVING", NULL);
    select->order = take_clause(&rest, "ORDER", "BY");
    select->limit = SIZE_MAX;
    take_count(&select->limit, &rest, "LIMIT");
    take_count(&select->offset, &rest, "OFFSET");
    take_count(&select->limit, &rest, "LIMIT");
    if (token_is(tokens_at(rest, 0), "VALUES") && rest.count == 3) {
        Token *parts = arena_alloc(repair->arena, 4 * sizeof *parts);
        parts[0] = select->where;
        memcpy(parts + 1, tokens_take(&rest, 3).items, 3 * sizeof *parts);
        select->where.inner = (Tokens){parts, 4};
    }
    return !rest.count ||
           QUERY_ERROR(repair->query, rest.items, "unexpected %.*s", TEXT_SHOWN(rest.items[0].text));
}

static Columns projected_columns(Repair *repair, Tokens projection, const Strings *variables)
{
    Columns columns = {0};
    for (size_t i = 0; projection.count == 0 && i < variables->count; i++)
        ARRAY_PUSH(repair->arena, columns, (Column){variables->items[i], NULL});
    for (size_t i = 0; i < projection.count; i++) {
        const Token *token = &projection.items[i];
        const Column column = token->kind == TOKEN_VARIABLE
                                  ? (Column){arena_text(repair->arena, token->text).data, NULL}
                                  : repair_column(repair, token->inner);
        if (!column.name)
            QUERY_ERROR(repair->query, token, "expected a variable or (expression AS ?variable), not %.*s",
                        TEXT_SHOWN(token->text));
        else if (column.expression && strings_contain(variables, column.name))
            QUERY_ERROR(repair->query, token, "AS needs a new variable, and ?%s is in use", column.name);
        else
            ARRAY_PUSH(repair->arena, columns, column);
    }
    return columns;
}

static Ordering add_order_columns(Columns *columns, Repair *repair, Tokens order)
{
    Ordering ordering = {.first = columns->count};
    while (order.count) {
        const bool descending = tokens_skip(&order, "DESC");
        tokens_skip(&order, "ASC");
        Tokens key = tokens_take(&order, repair_constraint_length(order));
        key = token_is(tokens_at(key, 0), "(") ? key.items[0].inner : key;
        const Column column = key.count == 1 && key.items[0].kind == TOKEN_VARIABLE
                                  ? (Column){arena_text(repair->arena, key.items[0].text).data, NULL}
                                  : (Column){repair_hidden_name(repair), repair_expression(repair, key)};
        ARRAY_PUSH(repair->arena, *columns, column);
        ARRAY_PUSH(repair->arena, ordering.descending, descending);
    }
    return ordering;
}

static int compare_rows(const void *a, const void *b, void *user)
{
    const Ordering *ordering = user;
    int order = 0;
    for (size_t i = 0; i < ordering->descending.count && order == 0; i++) {
        order = cell_compare((*(const Row *)a)[ordering->first + i], (*(const Row *)b)[ordering->first + i]);
        order = ordering->descending.items[i] ? -order : order;
    }
    return order;
}

static void apply_modifiers(Answer *answer, const Select *select, Ordering *ordering)
{
    if (ordering->descending.count && answer->rows.count)
        qsort_r(answer->rows.items, answer->rows.count, sizeof(Row), compare_rows, ordering);
    answer->columns.count = ordering->first;
    if (select->distinct)
        answer_drop_repeats(answer);
    const size_t skipped = select->offset < answer->rows.count ? select->offset : answer->rows.count;
    answer->rows.count =
        answer->rows.count - skipped < select->limit ? answer->rows.count - skipped : select->limit;
    if (skipped)
        memmove(answer->rows.items, answer->rows.items + skipped, answer->rows.count * sizeof(Row));
}

static const char *having_filters(Repair *repair, Tokens having)
{
    Buffer filters = {0};
    while (having.count)
        buffer_printf(&filters, " FILTER(%s)",
                      repair_expression(repair, tokens_take(&having, repair_constraint_length(having))));
    return repair_keep(repair, &filters);
}

static bool check_grouped(Repair *repair, const Select *select, const Answer *groups)
{
    for (size_t i = 0; i < select->projection.count; i++) {
        const Token *token = &select->projection.items[i];
        if (token->kind == TOKEN_VARIABLE &&
            !strings_contain(&groups->columns, arena_text(repair->arena, token->text).data))
            return QUERY_ERROR(repair->query, token, "?%.*s must be in GROUP BY, or in an aggregate",
                               TEXT_SHOWN(token->text));
    }
    return select->projection.count || QUERY_ERROR(repair->query, select->keyword,
                                                   "with groups, the variables must be named in a SELECT");
}

static bool run_select(Answer *answer, Repair *repair, const Select *select)
{
    Pattern pattern = repair_pattern(repair, &select->where);
    Aggregates aggregates = {0};
    repair->aggregates = &aggregates;
    Columns columns = projected_columns(repair, select->projection, &pattern.variables);
    Ordering ordering = add_order_columns(&columns, repair, select->order);
    const char *having = having_filters(repair, select->having);
    repair->aggregates = NULL;
    if (aggregates.count || select->keys.count || *having) {
        Answer groups = {0};
        if (!repair_group(&groups, repair, &pattern, select->keys, &aggregates) ||
            !check_grouped(repair, select, &groups))
            return false;
        Buffer text = {0};
        buffer_printf(&text, "{%s", repair_table(repair, &groups));
        repair_add_helpers(&text, repair, having, true);
        buffer_printf(&text, "%s }", having);
        pattern.text = repair_keep(repair, &text);
    }
    const bool stops_early =
        !select->distinct && !select->order.count && select->limit < SIZE_MAX - select->offset;
    if (!repair_run(answer, repair, &columns, pattern.text,
                    stops_early ? select->offset + select->limit : SIZE_MAX))
        return false;
    apply_modifiers(answer, select, &ordering);
    return true;
}

bool repair_select(Answer *answer, Repair *repair, Tokens tokens)
{
    Select select = {.keyword = tokens_next(&tokens)};
    select.distinct = tokens_skip(&tokens, "DISTINCT") || tokens_skip(&tokens, "REDUCED");
    if (!tokens_skip(&tokens, "*")) {
        select.projection = tokens_take(&tokens, tokens_find(tokens, WORDS("WHERE", "{")));
        if (!select.projection.count)
            return QUERY_ERROR(repair->query, select.keyword, "SELECT needs variables, or \"*\"");
    }
    return read_clauses(&select, repair, tokens) && run_select(answer, repair, &select);
}

static bool ask(Answer *answer, Repair *repair, Select *select, Tokens rest)
{
    Answer solutions = {0};
    if (!read_clauses(select, repair, rest))
        return false;
    select->limit = select->limit != 0;
    const bool answered = run_select(&solutions, repair, select);
    *answer = (Answer){.kind = ANSWER_BOOLEAN, .truth = solutions.rows.count};
    return answered;
}

static bool construct(Answer *answer, Repair *repair, Select *select, Tokens rest)
{
    const Token *template = token_is(tokens_at(rest, 0), "WHERE") ? tokens_at(rest, 1) : tokens_next(&rest);
    Answer solutions = {0};
    if (!read_clauses(select, repair, rest) || !run_select(&solutions, repair, select))
        return false;
    Buffer text = {0};
    if (repair->query->base.data)
        buffer_printf(&text, "BASE %.*s ", (int)repair->query->base.length, repair->query->base.data);
    buffer_add_string(&text, "CONSTRUCT");
    repair_add_token(&text, repair, template);
    buffer_printf(&text, " WHERE {%s }", repair_table(repair, &solutions));
    const char *query = repair_keep(repair, &text);
    return !context_failed(repair->query->context) && engine_run(answer, &repair->engine, query, SIZE_MAX);
}

static bool describe(Answer *answer, Repair *repair, Select *select, Tokens rest)
{
    const Tokens targets = tokens_take(&rest, tokens_find(rest, WORDS("WHERE", "{")));
    Answer solutions = {0}, named = {0};
    Columns columns = {0};
    ARRAY(Token) variables = {0};
    for (size_t i = 0; i < targets.count; i++) {
        if (targets.items[i].kind == TOKEN_VARIABLE)
            ARRAY_PUSH(repair->arena, variables, targets.items[i]);
        else if (!token_is(&targets.items[i], "*"))
            ARRAY_PUSH(repair->arena, columns,
                       (Column){repair_hidden_name(repair),
                                repair_expression(repair, (Tokens){&targets.items[i], 1})});
    }
    select->projection = (Tokens){variables.items, variables.count};
    if (!repair_run(&named, repair, &columns, "{}", 1) ||
        ((columns.count < targets.count || !targets.count) &&
         !(read_clauses(select, repair, rest) && run_select(&solutions, repair, select))))
        return false;
    answer_drop_repeats(&solutions);
    for (const Answer *table = &named; table; table = table == &named ? &solutions : NULL)
        for (size_t i = 0; i < table->rows.count; i++)
            for (size_t j = 0; j < table->columns.count; j++)
                if (table->rows.items[i][j])
                    redland_describe(answer, repair->arena, repair->engine.graph, table->rows.items[i][j]);
    return true;
}

bool repair_answer(Answer *answer, Arena *arena, const RedlandGraph *graph, const Query *query,
                   const Prefixes *prefixes)
{
    if (!repair_accepts(query))
        return false;
    /* Regular expressions take their characters from the locale, and rasqal its decimal point. */
    setlocale(LC_NUMERIC, "C");
    setlocale(LC_COLLATE, "C");
    setlocale(LC_CTYPE, "C.UTF-8");
    Repair repair = {.engine = {.query = query, .graph = graph, .arena = arena},
                     .query = query,
                     .prefixes = prefixes,
                     .arena = arena};
    Tokens rest = query->body;
    Select select = {.keyword = tokens_next(&rest)};
    engine_open(&repair.engine);
    if (query->kind == ANSWER_TABLE) {
        repair_select(answer, &repair, query->body);
    } else if (query->kind == ANSWER_BOOLEAN) {
        ask(answer, &repair, &select, rest);
    } else {
        answer_begin_graph(answer, arena);
        (token_is(select.keyword, "CONSTRUCT") ? construct : describe)(answer, &repair, &select, rest);
        answer_drop_repeats(answer);
    }
    engine_close(&repair.engine);
    return !context_failed(query->context);
}
