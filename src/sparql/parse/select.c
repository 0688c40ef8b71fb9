/* Reads SELECT and the clauses after a pattern, and checks the rules on which variables they may use. */
#include "sparql/parse/state.h"

/* A column as it is written. It can be checked only once the pattern and GROUP BY are known. */
typedef struct SelectItem {
    Assignment assignment; /* without an expression for a plain variable */
    Lexeme lexeme;         /* of the variable */
    VariableUses uses;
} SelectItem;

typedef struct SelectReader {
    QueryParser *parser;
    Select *select;
    ARRAY(SelectItem) items; /* none for "*" */
    VariableUses having_uses;
    VariableUses order_uses;
    VariableScope pattern;
    VariableScope visible; /* grows from clause to clause, in the order in which they are evaluated */
    Map samples;           /* from a variable to that of its SAMPLE */
} SelectReader;

static void allow_aggregates(SelectReader *reader, VariableUses *uses)
{
    reader->parser->host = (AggregateHost){reader->select, uses};
}

static void forbid_aggregates(SelectReader *reader)
{
    reader->parser->host = (AggregateHost){0};
}

static void parse_item(SelectReader *reader)
{
    QueryParser *parser = reader->parser;
    SelectItem item = {0};
    const bool is_computed = parser_sees(parser, "(");
    if (is_computed) {
        parser_open(parser, "(");
        allow_aggregates(reader, &item.uses);
        item.assignment.expression = parse_expression(parser);
        forbid_aggregates(reader);
        parser_expect(parser, "AS");
    }
    item.lexeme = parser->next;
    item.assignment.variable = parse_variable(parser);
    if (is_computed)
        parser_close(parser, ")");
    ARRAY_PUSH(parser->arena, reader->items, item);
}

static bool sees_item(const QueryParser *parser)
{
    return parser->next.kind == LEXEME_VARIABLE || parser_sees(parser, "(");
}

static void parse_items(SelectReader *reader)
{
    static const char *const followers[] = {"FROM", "WHERE", "{", NULL};
    QueryParser *parser = reader->parser;
    if (!sees_item(parser))
        parser_fail_expecting(parser, "\"*\", a variable or \"(expression AS ?variable)\"");
    while (sees_item(parser))
        parse_item(reader);
    if (!parser_sees_one_of(parser, followers))
        parser_fail_expecting(parser, "a variable, \"(expression AS ?variable)\" or WHERE");
}

static Assignment parse_key(SelectReader *reader)
{
    QueryParser *parser = reader->parser;
    Assignment key = {.variable = NO_VARIABLE};
    if (parser->next.kind == LEXEME_VARIABLE) {
        key.expression = parse_variable_use(parser, EXPRESSION_VARIABLE);
    } else if (parser_sees(parser, "(")) {
        parser_open(parser, "(");
        key.expression = parse_expression(parser);
        if (parser_accept(parser, "AS"))
            key.variable = parse_variable(parser);
        const bool is_taken =
            scope_has(&reader->pattern, key.variable) || scope_has(&reader->visible, key.variable);
        const bool is_itself =
            key.expression->kind == EXPRESSION_VARIABLE && key.expression->variable == key.variable;
        if (is_taken && !is_itself)
            parser_fail(parser, parser->previous, "AS needs a new variable, but ?%s is already in use",
                        parser_variable_name(parser, key.variable));
        parser_close(parser, ")");
    } else {
        key.expression = parse_constraint(parser);
    }
    if (key.variable != NO_VARIABLE)
        return key;
    const bool is_variable = key.expression->kind == EXPRESSION_VARIABLE;
    key.variable = is_variable ? key.expression->variable : parser_hidden_variable(parser, "key");
    return key;
}

static bool sees_key(const QueryParser *parser)
{
    return parser->next.kind == LEXEME_VARIABLE || parser_sees_constraint(parser);
}

static void parse_group_by(SelectReader *reader)
{
    QueryParser *parser = reader->parser;
    parser_expect(parser, "BY");
    if (!sees_key(parser))
        parser_fail_expecting(parser, "a variable or an expression to group by");
    reader->select->is_grouped = true;
    while (sees_key(parser)) {
        const Assignment key = parse_key(reader);
        if (!scope_has(&reader->visible, key.variable))
            ARRAY_PUSH(parser->arena, reader->select->keys, key);
        scope_add(&reader->visible, key.variable);
    }
}

static void parse_having(SelectReader *reader)
{
    QueryParser *parser = reader->parser;
    allow_aggregates(reader, &reader->having_uses);
    do {
        const Expression *condition = parse_constraint(parser);
        parser_count_element(parser);
        ARRAY_PUSH(parser->arena, reader->select->having, condition);
    } while (parser_sees_constraint(parser));
    forbid_aggregates(reader);
}

static SortKey parse_sort_key(QueryParser *parser)
{
    if (parser->next.kind == LEXEME_VARIABLE)
        return (SortKey){.expression = parse_variable_use(parser, EXPRESSION_VARIABLE)};
    const bool is_descending = parser_sees(parser, "DESC");
    if (!is_descending && !parser_sees(parser, "ASC"))
        return (SortKey){.expression = parse_constraint(parser)};
    parser_advance(parser);
    if (!parser_sees(parser, "("))
        parser_fail_expecting(parser, "\"(\", as in ORDER BY DESC(?variable)");
    return (SortKey){parse_bracketed(parser), is_descending};
}

static void parse_order_by(SelectReader *reader)
{
    QueryParser *parser = reader->parser;
    parser_expect(parser, "BY");
    if (!sees_key(parser))
        parser_fail_expecting(parser, "a variable or an expression to order by");
    allow_aggregates(reader, &reader->order_uses);
    while (sees_key(parser)) {
        const SortKey key = parse_sort_key(parser);
        ARRAY_PUSH(parser->arena, reader->select->order, key);
    }
    forbid_aggregates(reader);
}

/* No answer has 2^63 rows, so a larger number means the same as that. And the sum of two does not wrap. */
static uint64_t parse_row_count(QueryParser *parser)
{
    const Text digits = parser->spelling;
    if (parser->next.kind != LEXEME_INTEGER || !char_is_digit(digits.data[0])) {
        parser_fail_expecting(parser, "a whole number without a sign");
        return 0;
    }
    parser_advance(parser);
    uint64_t count = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (count >= INT64_MAX / 10)
            return INT64_MAX;
        count = count * 10 + (uint64_t)(digits.data[i] - '0');
    }
    return count;
}

static void parse_slice(QueryParser *parser, Select *select)
{
    select->limit = NO_LIMIT;
    if (parser_accept(parser, "LIMIT"))
        select->limit = parse_row_count(parser);
    if (parser_accept(parser, "OFFSET"))
        select->offset = parse_row_count(parser);
    if (select->limit == NO_LIMIT && parser_accept(parser, "LIMIT"))
        select->limit = parse_row_count(parser);
}

static void parse_clauses(SelectReader *reader)
{
    QueryParser *parser = reader->parser;
    scope_add_group(&reader->pattern, reader->select->where);
    if (parser_accept(parser, "GROUP"))
        parse_group_by(reader);
    if (parser_accept(parser, "HAVING"))
        parse_having(reader);
    if (parser_accept(parser, "ORDER"))
        parse_order_by(reader);
    parse_slice(parser, reader->select);
    if (parser_accept(parser, "VALUES"))
        reader->select->values = parse_inline_data(parser);
}

static Variable sample_of(SelectReader *reader, Variable variable)
{
    QueryParser *parser = reader->parser;
    Variable *sample = map_get(&reader->samples, KEY_OF(variable));
    if (sample)
        return *sample;
    AggregateCall call = {.function = aggregate_find(TEXT("SAMPLE")),
                          .variable = parser_hidden_variable(parser, "sample")};
    const Expression *argument = parser_variable_expression(parser, variable);
    ARRAY_PUSH(parser->arena, call.arguments, argument);
    ARRAY_PUSH(parser->arena, reader->select->aggregates, call);
    sample = ARENA_NEW(parser->arena, Variable);
    *sample = call.variable;
    *map_slot(&reader->samples, KEY_OF(variable)) = sample;
    return *sample;
}

static void sample_ungrouped(SelectReader *reader, const VariableUses *uses)
{
    for (size_t i = 0; i < uses->count && reader->select->is_grouped; i++) {
        Expression *use = uses->items[i].expression;
        if (!scope_has(&reader->visible, use->variable))
            use->variable = sample_of(reader, use->variable);
    }
}

static void check_grouped(SelectReader *reader, Variable variable, Lexeme lexeme)
{
    if (reader->select->is_grouped && !scope_has(&reader->visible, variable))
        parser_fail(
            reader->parser, lexeme,
            "?%s has no single value in a group; name it in GROUP BY, or use an aggregate such as SAMPLE",
            parser_variable_name(reader->parser, variable));
}

static void add_items(SelectReader *reader)
{
    QueryParser *parser = reader->parser;
    VariableScope columns = {0};
    for (size_t i = 0; i < reader->items.count; i++) {
        const SelectItem *item = &reader->items.items[i];
        const Variable variable = item->assignment.variable;
        for (size_t k = 0; k < item->uses.count; k++)
            check_grouped(reader, item->uses.items[k].expression->variable, item->uses.items[k].lexeme);
        if (item->assignment.expression) {
            if (scope_has(&reader->visible, variable) || scope_has(&columns, variable))
                parser_fail(parser, item->lexeme, "AS needs a new variable, but ?%s is already in use",
                            parser_variable_name(parser, variable));
            scope_add(&reader->visible, variable);
            ARRAY_PUSH(parser->arena, reader->select->assignments, item->assignment);
        }
        check_grouped(reader, variable, item->lexeme);
        if (!scope_has(&columns, variable))
            ARRAY_PUSH(parser->arena, reader->select->columns, variable);
        scope_add(&columns, variable);
    }
}

/* Follows section 18.2.4 of the standard. */
static void resolve_clauses(SelectReader *reader)
{
    if (!reader->select->is_grouped)
        reader->visible = reader->pattern;
    sample_ungrouped(reader, &reader->having_uses);
    if (reader->select->values)
        scope_add_all(&reader->visible, &reader->select->values->variables);
    add_items(reader);
    sample_ungrouped(reader, &reader->order_uses);
    map_free(&reader->samples);
}

Variables parser_named_variables(QueryParser *parser, const VariableScope *scope)
{
    Variables named = {0};
    for (Variable variable = 0; variable < parser->syntax->variables.count; variable++)
        if (scope_has(scope, variable) && !parser->syntax->variables.items[variable].is_hidden)
            ARRAY_PUSH(parser->arena, named, variable);
    return named;
}

void parse_dataset(QueryParser *parser)
{
    while (parser_accept(parser, "FROM")) {
        TermList *graphs =
            parser_accept(parser, "NAMED") ? &parser->syntax->from_named : &parser->syntax->from;
        const Term *graph = parse_iri(parser);
        ARRAY_PUSH(parser->arena, *graphs, graph);
    }
}

void parse_modifiers(QueryParser *parser, Select *select, VariableScope *visible)
{
    SelectReader reader = {.parser = parser, .select = select};
    parse_clauses(&reader);
    resolve_clauses(&reader);
    *visible = reader.visible;
}

void parse_select(QueryParser *parser, Select *select, bool is_subquery)
{
    SelectReader reader = {.parser = parser, .select = select};
    parser_expect(parser, "SELECT");
    select->is_distinct = parser_accept(parser, "DISTINCT") || parser_accept(parser, "REDUCED");
    const Lexeme first_item = parser->next;
    const bool selects_all = parser_accept(parser, "*");
    if (selects_all)
        select->star = parser_span_from(parser, first_item);
    else
        parse_items(&reader);
    if (!is_subquery)
        parse_dataset(parser);
    parser_accept(parser, "WHERE");
    select->where = parse_group(parser);
    parse_clauses(&reader);
    resolve_clauses(&reader);
    if (selects_all && select->is_grouped)
        parser_fail(parser, first_item,
                    "a query with GROUP BY or an aggregate must name its columns, not \"*\"");
    if (selects_all)
        select->columns = parser_named_variables(parser, &reader.visible);
}
