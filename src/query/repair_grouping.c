/* rasqal gives SUM(?a) and SUM(?b) the same value, counts what is unbound, has no row for an empty group,
 * joins groups of different datatypes, and ignores GROUP BY expressions, separators and much of HAVING. */
#include "base/number.h"
#include "query/repair.h"

#include <float.h>

typedef ARRAY(Row) Rows;
typedef ARRAY(const Term *) Terms;

static const Term *sum_or_average(Repair *repair, const Token *function, const Terms *values)
{
    const bool averages = token_is(function, "AVG") && values->count;
    bool is_double = false, is_decimal = averages;
    long double sum = 0;
    for (size_t i = 0; i < values->count; i++) {
        const Term *value = values->items[i];
        double number = 0;
        if (!cell_number(&number, value)) {
            report_warning(repair->query->context, (Place){repair->query->name, function->line},
                           "%.*s has no value, because \"%.*s\" is not a number; text needs xsd:double(...)",
                           TEXT_SHOWN(function->text), TEXT_SHOWN(value->text));
            return NULL;
        }
        sum += number;
        is_double |= cell_has_type(value, IRI(xsd, "double")) || cell_has_type(value, IRI(xsd, "float"));
        is_decimal |= cell_has_type(value, IRI(xsd, "decimal"));
    }
    sum /= averages ? (long double)values->count : 1;
    const char *text = arena_printf(repair->arena, "%.*Lg", DBL_DIG, sum);
    if (!is_double && strchr(text, 'e'))
        text = arena_printf(repair->arena, "%.*Lf", sum > -1 && sum < 1 ? 2 * DBL_DIG : 0, sum);
    return answer_literal(repair->arena, text,
                          is_double    ? IRI(xsd, "double")
                          : is_decimal ? IRI(xsd, "decimal")
                                       : IRI(xsd, "integer"));
}

static const Term *joined(Repair *repair, const Terms *values, const Term *separator)
{
    Buffer text = {0};
    for (size_t i = 0; i < values->count; i++) {
        if (i)
            buffer_add_text(&text, separator ? separator->text : TEXT(" "));
        buffer_add_text(&text, values->items[i]->text);
    }
    const Term *result = answer_literal(repair->arena, buffer_text(&text).data, NULL);
    buffer_free(&text);
    return result;
}

static const Term *extreme(const Terms *values, int direction)
{
    const Term *best = NULL;
    for (size_t i = 0; i < values->count; i++)
        if (!best || cell_compare(values->items[i], best) * direction > 0)
            best = values->items[i];
    return best;
}

/* Where an aggregate finds its values in the rows. */
typedef struct Span {
    size_t first, count;
    bool is_whole_row;
} Span;

static const Term *compute(Repair *repair, const Aggregate *aggregate, Span span, const Rows *rows)
{
    Terms values = {0};
    Map seen = {0};
    Buffer key = {0};
    for (size_t i = 0; i < rows->count; i++) {
        const Term *const *cells = rows->items[i] + span.first;
        key.length = 0;
        if (aggregate->distinct)
            answer_add_key(&key, cells, span.count);
        if ((span.is_whole_row || cells[0]) && (!aggregate->distinct || map_add(&seen, buffer_text(&key))))
            ARRAY_PUSH(repair->arena, values, cells[0]);
    }
    buffer_free(&key);
    map_free(&seen);
    const Token *function = aggregate->function;
    if (span.is_whole_row || token_is(function, "COUNT"))
        return answer_literal(repair->arena, arena_printf(repair->arena, "%zu", values.count),
                              IRI(xsd, "integer"));
    if (token_is(function, "GROUP_CONCAT"))
        return joined(repair, &values,
                      aggregate->separator.count && rows->count ? rows->items[0][span.first + 1] : NULL);
    if (token_is_one_of(function, WORDS("SUM", "AVG")))
        return sum_or_average(repair, function, &values);
    return extreme(&values, token_is(function, "MAX") - token_is(function, "MIN"));
}

static Span add_arguments(Columns *columns, Repair *repair, const Pattern *pattern,
                          const Aggregate *aggregate)
{
    Span span = {columns->count, 1,
                 token_is(aggregate->function, "COUNT") && aggregate->argument.count == 1 &&
                     token_is(aggregate->argument.items, "*")};
    if (span.is_whole_row) {
        span.count = aggregate->distinct ? pattern->variables.count : 0;
        for (size_t i = 0; i < span.count; i++)
            ARRAY_PUSH(repair->arena, *columns, (Column){pattern->variables.items[i], NULL});
        return span;
    }
    const Tokens arguments[] = {aggregate->argument, aggregate->separator};
    for (size_t i = 0; i < 2 && arguments[i].count; i++) {
        const bool is_variable = arguments[i].count == 1 && arguments[i].items[0].kind == TOKEN_VARIABLE;
        const Column column =
            is_variable ? (Column){arena_text(repair->arena, arguments[i].items[0].text).data, NULL}
                        : (Column){repair_hidden_name(repair), repair_expression(repair, arguments[i])};
        ARRAY_PUSH(repair->arena, *columns, column);
    }
    return span;
}

static Columns key_columns(Repair *repair, Tokens keys)
{
    Columns columns = {0};
    while (keys.count) {
        Tokens key = tokens_take(&keys, repair_constraint_length(keys));
        key = token_is(key.items, "(") ? key.items[0].inner : key;
        Column column = key.count == 1 && key.items[0].kind == TOKEN_VARIABLE
                            ? (Column){arena_text(repair->arena, key.items[0].text).data, NULL}
                            : repair_column(repair, key);
        column.name = column.name ? column.name : repair_hidden_name(repair);
        ARRAY_PUSH(repair->arena, columns, column);
    }
    return columns;
}

typedef ARRAY(Rows *) Partition;

static Partition partition(Arena *arena, const Answer *solutions, size_t key_count)
{
    Partition groups = {0};
    Map by_key = {0};
    Buffer key = {0};
    for (size_t i = 0; i < solutions->rows.count; i++) {
        key.length = 0;
        answer_add_key(&key, solutions->rows.items[i], key_count);
        void **slot = map_slot(&by_key, buffer_text(&key));
        if (!*slot)
            ARRAY_PUSH(arena, groups, *slot = ARENA_NEW(arena, Rows));
        ARRAY_PUSH(arena, *(Rows *)*slot, solutions->rows.items[i]);
    }
    if (key_count == 0 && groups.count == 0)
        ARRAY_PUSH(arena, groups, ARENA_NEW(arena, Rows));
    buffer_free(&key);
    map_free(&by_key);
    return groups;
}

bool repair_group(Answer *groups, Repair *repair, const Pattern *pattern, Tokens keys,
                  const Aggregates *aggregates)
{
    Columns columns = key_columns(repair, keys);
    const size_t key_count = columns.count;
    Span *spans = arena_zeroed(repair->arena, (aggregates->count + 1) * sizeof *spans);
    for (size_t i = 0; i < key_count; i++)
        ARRAY_PUSH(repair->arena, groups->columns, columns.items[i].name);
    for (size_t i = 0; i < aggregates->count; i++) {
        spans[i] = add_arguments(&columns, repair, pattern, &aggregates->items[i]);
        ARRAY_PUSH(repair->arena, groups->columns, aggregates->items[i].variable);
    }
    Answer solutions = {0};
    if (!repair_run(&solutions, repair, &columns, pattern->text, SIZE_MAX))
        return false;
    const Partition parts = partition(repair->arena, &solutions, key_count);
    for (size_t i = 0; i < parts.count; i++) {
        Row row = answer_add_row(groups, repair->arena);
        for (size_t j = 0; j < key_count && parts.items[i]->count; j++)
            row[j] = parts.items[i]->items[0][j];
        for (size_t j = 0; j < aggregates->count; j++)
            row[key_count + j] = compute(repair, &aggregates->items[j], spans[j], parts.items[i]);
    }
    return !context_failed(repair->query->context);
}
