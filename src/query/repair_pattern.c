/* rasqal is right only on flat groups: triples, then OPTIONALs of triples, then BINDs, then a filter. In
 * nested ones it loses and mixes up bindings. So whatever has another shape is answered first, and goes back
 * to it as a table among the triples. */
#include "query/repair.h"

typedef enum Stage {
    STAGE_TRIPLES,
    STAGE_OPTIONALS,
    STAGE_BINDS
} Stage;

typedef struct Group {
    Repair *repair;
    Buffer text;
    Stage stage;
    ARRAY(Tokens) filters;
    Strings variables;
} Group;

static void read_group(Group *group, const Token *token);

static void note_variable(Group *group, const char *name)
{
    if (!strings_contain(&group->variables, name))
        ARRAY_PUSH(group->repair->arena, group->variables, name);
}

static void note_variables(Group *group, Tokens tokens)
{
    for (size_t i = 0; i < tokens.count; i++) {
        if (tokens.items[i].kind == TOKEN_VARIABLE)
            note_variable(group, arena_text(group->repair->arena, tokens.items[i].text).data);
        note_variables(group, tokens.items[i].inner);
    }
}

const char *repair_table(Repair *repair, const Answer *table)
{
    const size_t number = engine_add_table(&repair->engine, table);
    const char *row = repair_hidden_name(repair);
    Buffer out = {0};
    buffer_printf(&out, " ?%s <" ENGINE_ROWS "%zu> 0 .", row, number);
    for (size_t i = 0; i < table->columns.count; i++)
        buffer_printf(&out, " ?%s <" ENGINE_CELL "%zu.%zu> ?%s .", row, number, i, table->columns.items[i]);
    return repair_keep(repair, &out);
}

/* Empties the group's text. The filters see the scope's variables, and are left out if that is NULL. */
static const char *take_text(Group *group, const Strings *scope)
{
    Repair *repair = group->repair;
    Buffer out = {0};
    /* A group without triples would have no solution. */
    buffer_printf(&out, " { ?%s <" ENGINE_ONCE "> 0 .%s", repair_hidden_name(repair),
                  buffer_text(&group->text).data);
    repair->scope = scope;
    Buffer filter = {0};
    for (size_t i = 0; scope && i < group->filters.count; i++)
        buffer_printf(&filter, "%s(%s)", i ? " && " : " FILTER(",
                      repair_expression(repair, group->filters.items[i]));
    repair->scope = NULL;
    repair_add_helpers(&out, repair, buffer_text(&filter).data, true);
    buffer_printf(&out, "%s%s }", filter.data, filter.length ? ")" : "");
    buffer_free(&filter);
    buffer_free(&group->text);
    group->text = (Buffer){0};
    return repair_keep(repair, &out);
}

static Answer solve(Repair *repair, const char *pattern, const Strings *variables)
{
    Columns columns = {0};
    Answer table = {0};
    for (size_t i = 0; i < variables->count; i++)
        ARRAY_PUSH(repair->arena, columns, (Column){variables->items[i], NULL});
    repair_run(&table, repair, &columns, pattern, SIZE_MAX);
    return table;
}

static void enter(Group *group, Stage stage)
{
    if (stage < group->stage) {
        const Answer table = solve(group->repair, take_text(group, NULL), &group->variables);
        buffer_add_string(&group->text, repair_table(group->repair, &table));
    }
    group->stage = stage;
}

static void add_triples(Group *group, Tokens triples)
{
    enter(group, STAGE_TRIPLES);
    note_variables(group, triples);
    for (size_t i = 0; i < triples.count; i++)
        repair_add_token(&group->text, group->repair, &triples.items[i]);
    if (!token_is(tokens_at(triples, triples.count - 1), "."))
        buffer_add_string(&group->text, " .");
}

static void add_table(Group *group, const Answer *table)
{
    enter(group, STAGE_TRIPLES);
    buffer_add_string(&group->text, repair_table(group->repair, table));
    for (size_t i = 0; i < table->columns.count; i++)
        note_variable(group, table->columns.items[i]);
}

static size_t term_length(Tokens tokens)
{
    const Token *second = tokens_at(tokens, 1);
    return token_is(second, "^^") ? 3 : second->kind == TOKEN_LANGUAGE ? 2 : 1;
}

/* Literals and relative IRIs are left to rasqal's parser. */
static const Term *constant(Repair *repair, Tokens tokens)
{
    const char *iri = query_expand(repair->arena, repair->prefixes, tokens.items);
    if (iri && strchr(iri, ':') && !strchr(iri, '\\'))
        return answer_term(repair->arena, &(Term){.kind = TERM_IRI, .text = text_of(iri)});
    if (token_is(tokens.items, "UNDEF"))
        return NULL;
    Answer answer = {0};
    Column column = {repair_hidden_name(repair), repair_expression(repair, tokens)};
    const Term *term = repair_run(&answer, repair, &(Columns){&column, 1, 1}, "{}", 1) && answer.rows.count
                           ? answer.rows.items[0][0]
                           : NULL;
    if (!term)
        QUERY_ERROR(repair->query, tokens.items, "expected a value in VALUES");
    return term;
}

static void add_values(Group *group, const Token *keyword, Tokens *rest)
{
    Repair *repair = group->repair;
    const Token *head = tokens_next(rest), *block = tokens_next(rest);
    const Tokens names = token_is(head, "(") ? head->inner : (Tokens){head, 1};
    Answer table = {0};
    bool is_valid = token_is(block, "{");
    for (size_t i = 0; i < names.count; i++) {
        is_valid &= names.items[i].kind == TOKEN_VARIABLE;
        ARRAY_PUSH(repair->arena, table.columns, arena_text(repair->arena, names.items[i].text).data);
    }
    for (Tokens rows = block->inner; rows.count && is_valid;) {
        Tokens cells =
            token_is(head, "(") ? tokens_next(&rows)->inner : tokens_take(&rows, term_length(rows));
        Row row = answer_add_row(&table, repair->arena);
        size_t count = 0;
        for (; cells.count && count < names.count; count++)
            row[count] = constant(repair, tokens_take(&cells, term_length(cells)));
        is_valid = count == names.count && !cells.count && !context_failed(repair->query->context);
    }
    if (is_valid)
        add_table(group, &table);
    else
        QUERY_ERROR(repair->query, keyword,
                    "VALUES needs variables, and in braces a value for each in each row");
}

static void add_bind(Group *group, const Token *keyword, const Token *brackets)
{
    Repair *repair = group->repair;
    repair->scope = &group->variables;
    const Column column = repair_column(repair, brackets->inner);
    repair->scope = NULL;
    if (!column.name || strings_contain(&group->variables, column.name)) {
        QUERY_ERROR(repair->query, keyword, "expected BIND(expression AS ?variable) with a new variable");
        return;
    }
    enter(group, STAGE_BINDS);
    repair_add_helpers(&group->text, repair, column.expression, true);
    /* An error would take the whole row away. */
    buffer_printf(&group->text, " BIND(COALESCE(%s, " NOTHING ") AS ?%s)", column.expression, column.name);
    ARRAY_PUSH(repair->arena, repair->computed, column.name);
    note_variable(group, column.name);
}

static void add_optional(Group *group, const Token *token)
{
    Group inner = {.repair = group->repair};
    read_group(&inner, token);
    enter(&inner, STAGE_TRIPLES);
    enter(group, STAGE_OPTIONALS);
    for (size_t i = 0; i < inner.variables.count; i++)
        note_variable(group, inner.variables.items[i]);
    buffer_printf(&group->text, " OPTIONAL%s", take_text(&inner, &group->variables));
}

/* Of one group or more. */
static void add_union(Group *group, Tokens *rest)
{
    Repair *repair = group->repair;
    Group all = {.repair = repair};
    Strings branches = {0};
    do {
        const Pattern branch = repair_pattern(repair, tokens_next(rest));
        ARRAY_PUSH(repair->arena, branches, branch.text);
        for (size_t i = 0; i < branch.variables.count; i++)
            note_variable(&all, branch.variables.items[i]);
    } while (tokens_skip(rest, "UNION"));
    Answer table = {.columns = all.variables};
    for (size_t i = 0; i < branches.count; i++) {
        const Answer part = solve(repair, branches.items[i], &all.variables);
        for (size_t j = 0; j < part.rows.count; j++)
            ARRAY_PUSH(repair->arena, table.rows, part.rows.items[j]);
    }
    add_table(group, &table);
}

static void add_part(Group *group, Tokens *rest)
{
    const Token *first = tokens_at(*rest, 0);
    if (tokens_skip(rest, "FILTER"))
        ARRAY_PUSH(group->repair->arena, group->filters, tokens_take(rest, repair_constraint_length(*rest)));
    else if (tokens_skip(rest, "VALUES"))
        add_values(group, first, rest);
    else if (tokens_skip(rest, "BIND"))
        add_bind(group, first, tokens_next(rest));
    else if (tokens_skip(rest, "OPTIONAL"))
        add_optional(group, tokens_next(rest));
    else
        add_union(group, rest);
    tokens_skip(rest, ".");
}

static void read_group(Group *group, const Token *token)
{
    Tokens rest = token->inner;
    Answer table = {0};
    if (!token_is(token, "{"))
        QUERY_ERROR(group->repair->query, token, "expected \"{\", not %.*s", TEXT_SHOWN(token->text));
    else if (token_is(tokens_at(rest, 0), "SELECT") &&
             repair_select(&table, group->repair, tokens_take(&rest, rest.count)))
        add_table(group, &table);
    while (rest.count && !context_failed(group->repair->query->context)) {
        const size_t length = tokens_find(rest, WORDS("{", "OPTIONAL", "FILTER", "BIND", "VALUES"));
        if (length)
            add_triples(group, tokens_take(&rest, length));
        else
            add_part(group, &rest);
    }
}

Pattern repair_pattern(Repair *repair, const Token *token)
{
    Group group = {.repair = repair};
    read_group(&group, token);
    return (Pattern){take_text(&group, &group.variables), group.variables};
}
