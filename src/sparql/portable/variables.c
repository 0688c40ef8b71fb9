/* Spreads the mark "portable" from the ok: terms of a query over its variables, until it reaches no more. */
#include "sparql/portable/variables.h"

#include "sparql/portable/inventory.h"
#include "sparql/walk.h"

typedef struct VariableSearch {
    PortableVariables *variables;
    bool is_first_pass; /* which also collects the named terms */
} VariableSearch;

static bool has_variable(const PortableVariables *variables, Variable variable)
{
    return variable < variables->flags.count && variables->flags.items[variable];
}

static void add_variable(PortableVariables *variables, Variable variable)
{
    if (variable == NO_VARIABLE || has_variable(variables, variable))
        return;
    while (variables->flags.count <= variable)
        ARRAY_PUSH(variables->arena, variables->flags, false);
    variables->flags.items[variable] = true;
    variables->count++;
}

bool portable_variables_have(const PortableVariables *variables, PatternTerm term)
{
    return term_is_portable(term.constant) || has_variable(variables, term.variable);
}

static void name_value(const VariableSearch *search, Variable variable, const Term *value)
{
    OkstraTerm parts;
    if (!search->is_first_pass || !value || value->kind != TERM_IRI ||
        !portable_split_node(&parts, value->text))
        return;
    ARRAY_PUSH(search->variables->arena, search->variables->named, (NamedTerm){variable, value});
    if (term_is_portable(value))
        add_variable(search->variables, variable);
}

/* The variable gets its value from the expression, or is compared with it. */
static void tie(const VariableSearch *search, Variable variable, const Expression *other)
{
    if (other->kind == EXPRESSION_CONSTANT) {
        name_value(search, variable, other->constant);
    } else if (other->kind == EXPRESSION_VARIABLE) {
        if (has_variable(search->variables, other->variable))
            add_variable(search->variables, variable);
        if (has_variable(search->variables, variable))
            add_variable(search->variables, other->variable);
    } else if (other->kind == EXPRESSION_IF || other->kind == EXPRESSION_COALESCE) {
        for (size_t i = other->kind == EXPRESSION_IF ? 1 : 0; i < other->arguments.count; i++)
            tie(search, variable, other->arguments.items[i]);
    }
}

static const Expression *without_str(const Expression *expression)
{
    const bool is_str = expression->function && string_is(expression->function->name, "STR");
    return is_str && expression->arguments.count == 1 ? expression->arguments.items[0] : expression;
}

static bool is_comparison(const Expression *expression)
{
    static const char *const names[] = {"=", "!=", "SAMETERM", NULL};
    return expression->kind == EXPRESSION_IN ||
           (expression->function && text_is_one_of(text_of(expression->function->name), names));
}

/* As in STRSTARTS(STR(?class), STR(ok:)). */
static void visit_test_of_start(const VariableSearch *search, const Expressions *arguments)
{
    const Expression *whole = without_str(arguments->items[0]), *start = without_str(arguments->items[1]);
    if (whole->kind == EXPRESSION_VARIABLE && start->kind == EXPRESSION_CONSTANT &&
        term_is_portable(start->constant))
        add_variable(search->variables, whole->variable);
}

static void visit_expression(void *search, const Expression *expression)
{
    const Expressions *arguments = &expression->arguments;
    if (expression->function && string_is(expression->function->name, "STRSTARTS") && arguments->count == 2)
        visit_test_of_start(search, arguments);
    for (size_t i = 1; i < arguments->count && is_comparison(expression); i++) {
        const Expression *first = without_str(arguments->items[0]), *other = without_str(arguments->items[i]);
        if (first->kind == EXPRESSION_VARIABLE)
            tie(search, first->variable, other);
        if (other->kind == EXPRESSION_VARIABLE)
            tie(search, other->variable, first);
    }
}

static void visit_data(const VariableSearch *search, const InlineData *data)
{
    for (size_t i = 0; data && i < data->cells.count; i++)
        name_value(search, data->variables.items[i % data->variables.count], data->cells.items[i]);
}

/* Whether the path ends at portable terms. It does after a key link, and where it starts at such terms and
 * may stay among them. */
static bool ends_portable(const PropertyPath *path, bool starts_portable, bool is_forward)
{
    const size_t count = path->parts.count;
    switch (path->kind) {
    case PATH_LINK:
        return is_forward && iri_is_key_link(path->iri->text);
    case PATH_INVERSE:
        return ends_portable(path->parts.items[0], starts_portable, !is_forward);
    case PATH_SEQUENCE:
        for (size_t i = 0; i < count; i++)
            starts_portable =
                ends_portable(path->parts.items[is_forward ? i : count - 1 - i], starts_portable, is_forward);
        return starts_portable;
    case PATH_ALTERNATIVE:
        for (size_t i = 0; i < count; i++)
            if (ends_portable(path->parts.items[i], starts_portable, is_forward))
                return true;
        return false;
    case PATH_NEGATED:
        return false;
    default:
        return starts_portable || ends_portable(path->parts.items[0], false, is_forward);
    }
}

const PropertyPath *portable_split_sequence(PortableVariables *variables, PropertyPath *sequence,
                                            PatternTerm from, Variable between, PatternTerm to)
{
    const PropertyPath *first = sequence->parts.items[0];
    sequence->parts.items++;
    sequence->parts.count--;
    if (ends_portable(first, portable_variables_have(variables, from), true) ||
        ends_portable(sequence, portable_variables_have(variables, to), false))
        add_variable(variables, between);
    return first;
}

static void visit_path(PortableVariables *variables, const PatternElement *element)
{
    const PatternTerm from = element->triple.terms[SUBJECT], to = element->triple.terms[OBJECT];
    if (ends_portable(element->path, portable_variables_have(variables, from), true))
        add_variable(variables, to.variable);
    if (ends_portable(element->path, portable_variables_have(variables, to), false))
        add_variable(variables, from.variable);
}

static bool may_be_key_link(const PortableVariables *variables, PatternTerm predicate)
{
    if (predicate.constant)
        return iri_is_key_link(predicate.constant->text);
    for (size_t i = 0; i < variables->named.count; i++) {
        const NamedTerm *named = &variables->named.items[i];
        if (named->variable == predicate.variable && iri_is_key_link(named->term->text))
            return true;
    }
    return false;
}

static void visit_element(void *user, const PatternElement *element, const Nesting *nesting)
{
    const VariableSearch *search = user;
    (void)nesting;
    if (element->kind == ELEMENT_TRIPLE &&
        may_be_key_link(search->variables, element->triple.terms[PREDICATE]))
        add_variable(search->variables, element->triple.terms[OBJECT].variable);
    else if (element->kind == ELEMENT_PATH)
        visit_path(search->variables, element);
    else if (element->kind == ELEMENT_BIND)
        tie(search, element->assignment.variable, element->assignment.expression);
    else if (element->kind == ELEMENT_VALUES)
        visit_data(search, element->data);
}

static void visit_select(void *search, const Select *select)
{
    visit_data(search, select->values);
    for (size_t i = 0; i < select->keys.count; i++)
        tie(search, select->keys.items[i].variable, select->keys.items[i].expression);
    for (size_t i = 0; i < select->assignments.count; i++)
        tie(search, select->assignments.items[i].variable, select->assignments.items[i].expression);
}

PortableVariables portable_variables_find(Arena *arena, const Syntax *syntax)
{
    PortableVariables variables = {.arena = arena};
    VariableSearch search = {&variables, true};
    size_t count_before = 0;
    do {
        count_before = variables.count;
        syntax_walk(syntax, &(SyntaxVisitor){visit_select, visit_element, visit_expression, &search});
        search.is_first_pass = false;
    } while (count_before < variables.count);
    return variables;
}
