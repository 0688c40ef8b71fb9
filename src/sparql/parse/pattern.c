/* Reads groups and what stands in them, apart from triples and subqueries. */
#include "sparql/parse/state.h"

#include "base/memory.h"

/* The one SERVICE that the engine answers itself. */
static const char route_service[] = "urn:okstra2rdf:vocab#shortestRoute";

typedef struct GroupReader {
    QueryParser *parser;
    GroupPattern *group;
    /* The variables of the first `scoped_count` elements. Only BIND needs them, and brings them up to date.
     */
    VariableScope scope;
    size_t scoped_count;
} GroupReader;

static void parse_inner_group(GroupReader *reader, PatternElement *element)
{
    const GroupPattern *group = parse_group(reader->parser);
    ARRAY_PUSH(reader->parser->arena, element->groups, group);
}

static void parse_group_or_union(GroupReader *reader, PatternElement *element)
{
    do
        parse_inner_group(reader, element);
    while (parser_accept(reader->parser, "UNION"));
    element->kind = element->groups.count > 1 ? ELEMENT_UNION : ELEMENT_GROUP;
}

static void parse_graph(GroupReader *reader, PatternElement *element)
{
    element->name = parse_variable_or_iri(reader->parser);
    parse_inner_group(reader, element);
}

static Text remote_query(QueryParser *parser, Text group)
{
    Buffer *query = &parser->buffer;
    query->length = 0;
    if (parser->syntax->base.data)
        buffer_printf(query, "BASE <%s>\n", parser->syntax->base.data);
    for (size_t i = 0; i < parser->service_prefixes.count; i++) {
        const QueryPrefix *prefix = parser->service_prefixes.items[i];
        buffer_printf(query, "PREFIX %s: <%s>\n", prefix->name.data, prefix->iri.data);
    }
    buffer_add_string(query, "SELECT * ");
    buffer_add_text(query, group);
    return arena_text(parser->arena, buffer_text(query));
}

static void parse_service(GroupReader *reader, PatternElement *element)
{
    QueryParser *parser = reader->parser;
    element->is_silent = parser_accept(parser, "SILENT");
    element->name = parse_variable_or_iri(parser);
    element->remote_query = TEXT("");
    const bool is_local = element->name.constant && text_is(element->name.constant->text, route_service);
    /* A SERVICE within a remote one is sent as part of that. */
    if (is_local || parser->is_remote) {
        parse_inner_group(reader, element);
        return;
    }
    parser->is_remote = true;
    parser->service_count++;
    parser->service_prefixes.count = 0;
    const char *start = parser->next.text.data;
    parse_inner_group(reader, element);
    parser->is_remote = false;
    if (parser->has_failed)
        return;
    const Text brace = parser->previous.text;
    element->remote_query = remote_query(parser, (Text){start, (size_t)(brace.data - start) + brace.length});
}

static void parse_filter(GroupReader *reader, PatternElement *element)
{
    element->assignment.expression = parse_constraint(reader->parser);
}

static void parse_bind(GroupReader *reader, PatternElement *element)
{
    QueryParser *parser = reader->parser;
    parser_open(parser, "(");
    element->assignment.expression = parse_expression(parser);
    parser_expect(parser, "AS");
    const Variable variable = parse_variable(parser);
    element->assignment.variable = variable;
    for (; reader->scoped_count < reader->group->elements.count; reader->scoped_count++)
        scope_add_element(&reader->scope, &reader->group->elements.items[reader->scoped_count]);
    if (scope_has(&reader->scope, variable))
        parser_fail(parser, parser->previous,
                    "BIND needs a new variable, but ?%s is already in use before it",
                    parser_variable_name(parser, variable));
    parser_close(parser, ")");
}

static void parse_cell(QueryParser *parser, InlineData *data)
{
    const Term *cell = NULL;
    if (parser_sees_iri(parser))
        cell = parse_iri(parser);
    else if (parser_sees_literal(parser))
        cell = parse_literal(parser);
    else if (!parser_accept(parser, "UNDEF"))
        parser_fail_expecting(parser, "an IRI, a literal or UNDEF");
    ARRAY_PUSH(parser->arena, data->cells, cell);
}

static void parse_row(QueryParser *parser, InlineData *data)
{
    const Lexeme start = parser->next;
    size_t count = 0;
    parser_open(parser, "(");
    for (; parser_is_before(parser, ")"); count++)
        parse_cell(parser, data);
    parser_close(parser, ")");
    if (count != data->variables.count)
        parser_fail(parser, start, "expected as many values as VALUES has variables (%zu), but found %zu",
                    data->variables.count, count);
}

static void parse_data_variables(QueryParser *parser, InlineData *data)
{
    VariableScope listed = {0};
    parser_open(parser, "(");
    while (parser_is_before(parser, ")")) {
        const Variable variable = parse_variable(parser);
        if (scope_has(&listed, variable))
            parser_fail(parser, parser->previous, "VALUES names ?%s twice",
                        parser_variable_name(parser, variable));
        scope_add(&listed, variable);
        ARRAY_PUSH(parser->arena, data->variables, variable);
    }
    parser_close(parser, ")");
}

const InlineData *parse_inline_data(QueryParser *parser)
{
    InlineData *data = ARENA_NEW(parser->arena, InlineData);
    const bool has_rows = parser_sees(parser, "(");
    if (has_rows) {
        parse_data_variables(parser, data);
    } else {
        const Variable variable = parse_variable(parser);
        ARRAY_PUSH(parser->arena, data->variables, variable);
    }
    parser_open(parser, "{");
    for (; parser_is_before(parser, "}"); data->row_count++) {
        if (has_rows)
            parse_row(parser, data);
        else
            parse_cell(parser, data);
    }
    parser_close(parser, "}");
    return data;
}

static void parse_values(GroupReader *reader, PatternElement *element)
{
    element->data = parse_inline_data(reader->parser);
}

static PatternElement next_element(const QueryParser *parser)
{
    return (PatternElement){.kind = ELEMENT_GROUP,
                            .line = parser->next.line,
                            .assignment.variable = NO_VARIABLE,
                            .name.variable = NO_VARIABLE};
}

static void add_element(GroupReader *reader, const PatternElement *element)
{
    parser_count_element(reader->parser);
    ARRAY_PUSH(reader->parser->arena, reader->group->elements, *element);
}

static void parse_keyword_element(GroupReader *reader, PatternElement *element)
{
    static const struct {
        const char *keyword;
        ElementKind kind;
        void (*parse)(GroupReader *reader, PatternElement *element);
    } forms[] = {
        {"FILTER", ELEMENT_FILTER, parse_filter},    {"OPTIONAL", ELEMENT_OPTIONAL, parse_inner_group},
        {"BIND", ELEMENT_BIND, parse_bind},          {"MINUS", ELEMENT_MINUS, parse_inner_group},
        {"VALUES", ELEMENT_VALUES, parse_values},    {"GRAPH", ELEMENT_GRAPH, parse_graph},
        {"SERVICE", ELEMENT_SERVICE, parse_service},
    };
    QueryParser *parser = reader->parser;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (parser_accept(parser, forms[i].keyword)) {
            element->kind = forms[i].kind;
            forms[i].parse(reader, element);
            return;
        }
    }
    if (parser_sees(parser, "SELECT"))
        parser_fail(parser, parser->next, "expected \"{\" before SELECT: a subquery needs braces of its own");
    parser_fail_expecting(parser, "a triple, a keyword such as FILTER or OPTIONAL, \"{\" or \"}\"");
}

static void begin_basic_pattern(QueryParser *parser)
{
    parser->basic_pattern_count++;
    parser->basic_pattern = parser->basic_pattern_count;
}

static void parse_element(GroupReader *reader)
{
    QueryParser *parser = reader->parser;
    const Lexeme first = parser->next;
    PatternElement element = next_element(parser);
    if (parser_sees(parser, "{"))
        parse_group_or_union(reader, &element);
    else
        parse_keyword_element(reader, &element);
    element.span = parser_span_from(parser, first);
    add_element(reader, &element);
    /* Triples that only filters separate are one basic graph pattern. */
    if (element.kind != ELEMENT_FILTER)
        begin_basic_pattern(parser);
}

static void parse_subquery(GroupReader *reader)
{
    const Lexeme first = reader->parser->next;
    PatternElement element = next_element(reader->parser);
    Select *select = ARENA_NEW(reader->parser->arena, Select);
    parse_select(reader->parser, select, true);
    element.kind = ELEMENT_SELECT;
    element.select = select;
    element.span = parser_span_from(reader->parser, first);
    add_element(reader, &element);
}

static void parse_elements(GroupReader *reader)
{
    QueryParser *parser = reader->parser;
    while (parser_is_before(parser, "}")) {
        if (parser_sees_triples(parser))
            parse_triples(parser, reader->group);
        else
            parse_element(reader);
        parser_accept(parser, ".");
    }
}

const GroupPattern *parse_group(QueryParser *parser)
{
    GroupReader reader = {.parser = parser, .group = ARENA_NEW(parser->arena, GroupPattern)};
    const AggregateHost outer_host = parser->host;
    const uint32_t outer_pattern = parser->basic_pattern;
    parser->host = (AggregateHost){0};
    begin_basic_pattern(parser);
    parser_open(parser, "{");
    if (parser_sees(parser, "SELECT"))
        parse_subquery(&reader);
    else
        parse_elements(&reader);
    parser_close(parser, "}");
    parser->host = outer_host;
    parser->basic_pattern = outer_pattern;
    return reader.group;
}
