/* Finds the variables that take portable terms. In
 *
 *     ?section a ?class FILTER (?class = ok:Abschnitt)
 *
 * ?class must do so, or the filter could never hold. The same goes for VALUES, BIND and IN, for the object of
 * a key link, and for a variable that is compared with a portable one. Scopes are not heeded. */
#include "sparql/portable/terms.h"

static void visit_group(Execution *execution, const GroupPattern *group);
static void visit_select(Execution *execution, const Select *select);

static bool has_variable(const Execution *execution, Variable variable)
{
    return tuple_set_find(&execution->portable->variables, &variable) != NO_TUPLE;
}

void portable_add_variable(Execution *execution, Variable variable)
{
    if (variable != NO_VARIABLE)
        tuple_set_add(&execution->portable->variables, &variable);
}

bool portable_is_named(const Execution *execution, Variable variable, TermId id)
{
    return tuple_set_find(&execution->portable->named, (TermId[]){variable, id}) != NO_TUPLE;
}

static void name_value(Execution *execution, Variable variable, const Term *value)
{
    OkstraTerm parts;
    if (term_is_portable(value))
        portable_add_variable(execution, variable);
    if (value && value->kind == TERM_IRI && portable_split_node(&parts, value->text))
        tuple_set_add(&execution->portable->named, (TermId[]){variable, execution_id(execution, value)});
}

static const Expression *without_str(const Expression *expression)
{
    const bool is_str = expression->function && string_is(expression->function->name, "STR");
    return is_str ? expression->arguments.items[0] : expression;
}

/* The variable gets its value from the expression, or is compared with it. */
static void tie(Execution *execution, Variable variable, const Expression *other)
{
    if (other->kind == EXPRESSION_CONSTANT) {
        name_value(execution, variable, other->constant);
    } else if (other->kind == EXPRESSION_VARIABLE) {
        if (has_variable(execution, other->variable))
            portable_add_variable(execution, variable);
        if (has_variable(execution, variable))
            portable_add_variable(execution, other->variable);
    } else if (other->kind == EXPRESSION_IF || other->kind == EXPRESSION_COALESCE) {
        for (size_t i = other->kind == EXPRESSION_IF ? 1 : 0; i < other->arguments.count; i++)
            tie(execution, variable, other->arguments.items[i]);
    }
}

static bool is_comparison(const Expression *expression)
{
    static const char *const names[] = {"=", "!=", "SAMETERM", "STRSTARTS", NULL};
    return expression->kind == EXPRESSION_IN ||
           (expression->function && text_is_one_of(text_of(expression->function->name), names));
}

static void visit_expression(Execution *execution, const Expression *expression)
{
    const Expressions *arguments = &expression->arguments;
    if (expression->kind == EXPRESSION_EXISTS)
        visit_group(execution, expression->pattern);
    for (size_t i = 1; i < arguments->count && is_comparison(expression); i++) {
        const Expression *first = without_str(arguments->items[0]), *other = without_str(arguments->items[i]);
        if (first->kind == EXPRESSION_VARIABLE)
            tie(execution, first->variable, other);
        if (other->kind == EXPRESSION_VARIABLE)
            tie(execution, other->variable, first);
    }
    for (size_t i = 0; i < arguments->count; i++)
        visit_expression(execution, arguments->items[i]);
}

static void visit_expressions(Execution *execution, Expressions expressions)
{
    for (size_t i = 0; i < expressions.count; i++)
        visit_expression(execution, expressions.items[i]);
}

static void visit_assignment(Execution *execution, Assignment assignment)
{
    tie(execution, assignment.variable, assignment.expression);
    visit_expression(execution, assignment.expression);
}

static void visit_data(Execution *execution, const InlineData *data)
{
    for (size_t i = 0; data && i < data->cells.count; i++)
        name_value(execution, data->variables.items[i % data->variables.count], data->cells.items[i]);
}

bool portable_path_ends_so(const PropertyPath *path, bool starts_so, bool is_forward)
{
    const size_t count = path->parts.count;
    switch (path->kind) {
    case PATH_LINK:
        return is_forward && iri_is_key_link(path->iri->text);
    case PATH_INVERSE:
        return portable_path_ends_so(path->parts.items[0], starts_so, !is_forward);
    case PATH_SEQUENCE:
        for (size_t i = 0; i < count; i++)
            starts_so = portable_path_ends_so(path->parts.items[is_forward ? i : count - 1 - i], starts_so,
                                              is_forward);
        return starts_so;
    case PATH_ALTERNATIVE:
        for (size_t i = 0; i < count; i++)
            if (portable_path_ends_so(path->parts.items[i], starts_so, is_forward))
                return true;
        return false;
    case PATH_NEGATED:
        return false;
    default:
        return starts_so || portable_path_ends_so(path->parts.items[0], false, is_forward);
    }
}

bool portable_is_term(const Execution *execution, PatternTerm term)
{
    return term_is_portable(term.constant) || has_variable(execution, term.variable);
}

static void visit_path(Execution *execution, const PatternElement *element)
{
    const PatternTerm from = element->triple.terms[SUBJECT], to = element->triple.terms[OBJECT];
    if (portable_path_ends_so(element->path, portable_is_term(execution, from), true))
        portable_add_variable(execution, to.variable);
    if (portable_path_ends_so(element->path, portable_is_term(execution, to), false))
        portable_add_variable(execution, from.variable);
}

static void visit_triple(Execution *execution, const PatternTerm *terms)
{
    const TupleSet *named = &execution->portable->named;
    bool has_key_link = terms[PREDICATE].constant && iri_is_key_link(terms[PREDICATE].constant->text);
    for (size_t i = 0; i < named->count && !terms[PREDICATE].constant; i++) {
        const TermId *pair = tuple_set_at(named, i);
        if (pair[0] == terms[PREDICATE].variable && iri_is_key_link(execution_term(execution, pair[1]).text))
            has_key_link = true;
    }
    if (has_key_link)
        portable_add_variable(execution, terms[OBJECT].variable);
}

static void visit_group(Execution *execution, const GroupPattern *group)
{
    for (size_t i = 0; i < group->elements.count && execution_goes_on(execution); i++) {
        const PatternElement *element = &group->elements.items[i];
        if (element->kind == ELEMENT_TRIPLE)
            visit_triple(execution, element->triple.terms);
        else if (element->kind == ELEMENT_PATH)
            visit_path(execution, element);
        else if (element->kind == ELEMENT_FILTER)
            visit_expression(execution, element->assignment.expression);
        else if (element->kind == ELEMENT_BIND)
            visit_assignment(execution, element->assignment);
        else if (element->kind == ELEMENT_VALUES)
            visit_data(execution, element->data);
        else if (element->kind == ELEMENT_SELECT)
            visit_select(execution, element->select);
        for (size_t j = 0; j < element->groups.count; j++)
            visit_group(execution, element->groups.items[j]);
    }
}

static void visit_select(Execution *execution, const Select *select)
{
    if (select->where)
        visit_group(execution, select->where);
    visit_data(execution, select->values);
    visit_expressions(execution, select->having);
    for (size_t i = 0; i < select->keys.count; i++)
        visit_assignment(execution, select->keys.items[i]);
    for (size_t i = 0; i < select->aggregates.count; i++)
        visit_expressions(execution, select->aggregates.items[i].arguments);
    for (size_t i = 0; i < select->assignments.count; i++)
        visit_assignment(execution, select->assignments.items[i]);
    for (size_t i = 0; i < select->order.count; i++)
        visit_expression(execution, select->order.items[i].expression);
}

void portable_find_variables(Execution *execution)
{
    const Portable *portable = execution->portable;
    size_t found = 0;
    do {
        found = portable->variables.count;
        visit_select(execution, &execution->syntax->select);
    } while (found < portable->variables.count && execution_goes_on(execution));
}

static bool is_portable_slot(const Execution *execution, Slot slot)
{
    if (slot.constant == NO_TERM)
        return has_variable(execution, slot.variable);
    const Term term = execution_term(execution, slot.constant);
    return term_is_portable(&term);
}

const PortablePattern *portable_pattern(Execution *execution, const Slot *slots)
{
    PortablePattern places = {0};
    for (size_t i = 0; i < POSITION_COUNT; i++) {
        places.is_portable[i] = is_portable_slot(execution, slots[i]);
        places.variables[i] = slots[i].variable;
    }
    if (!memchr(places.is_portable, true, POSITION_COUNT))
        return NULL;
    return memcpy(ARENA_NEW(&execution->arena, PortablePattern), &places, sizeof places);
}
