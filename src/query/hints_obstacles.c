/* This file walks through the parts of a pattern that must match, and collects their obstacles. It leaves out
 * what takes no row away, as under OPTIONAL, and an alternative beside which another may match. */
#include "query/hints_search.h"

/* The obstacles of alternatives, while those are checked one after the other. */
typedef struct Alternatives {
    size_t start;      /* of the obstacles of the first */
    size_t last_start; /* of those of the one that is being checked */
    size_t count;      /* of the alternatives whose obstacles are kept */
    bool is_open;      /* one of them may match */
} Alternatives;

static Alternatives begin_alternatives(const HintSearch *search)
{
    return (Alternatives){.start = search->obstacles.count, .last_start = search->obstacles.count};
}

static bool lacks_link(const HintSearch *search, size_t start, size_t end)
{
    for (size_t i = start; i < end; i++)
        if (search->obstacles.items[i].is_link)
            return true;
    return false;
}

/* Links are normally absent, so an alternative that needs them is blamed only if there is no other. */
static void end_alternative(HintSearch *search, Alternatives *alternatives)
{
    const size_t start = alternatives->start, middle = alternatives->last_start;
    const size_t end = search->obstacles.count;
    if (end == middle) {
        alternatives->is_open = true;
    } else if (lacks_link(search, start, middle)) {
        Obstacle *items = search->obstacles.items;
        memmove(items + start, items + middle, (end - middle) * sizeof *items);
        search->obstacles.count = start + end - middle;
    } else if (middle > start && lacks_link(search, middle, end)) {
        search->obstacles.count = middle;
    } else {
        alternatives->count++;
    }
    alternatives->last_start = search->obstacles.count;
}

/* If each alternative lacks one name, they share a note. */
static void end_alternatives(HintSearch *search, const Alternatives *alternatives)
{
    const size_t start = alternatives->start;
    if (alternatives->is_open)
        search->obstacles.count = start;
    if (alternatives->count < 2 || search->obstacles.count - start != alternatives->count)
        return;
    Obstacle joined = {0};
    for (size_t i = start; i < search->obstacles.count; i++) {
        const Obstacle *obstacle = &search->obstacles.items[i];
        if (obstacle->cause || obstacle->advice)
            return;
        for (size_t j = 0; j < obstacle->missing.count; j++)
            ARRAY_PUSH(&search->arena, joined.missing, obstacle->missing.items[j]);
        if (!joined.suggestion)
            joined.suggestion = obstacle->suggestion;
        if (obstacle->is_okstra_property)
            joined.is_okstra_property = true;
    }
    search->obstacles.items[start] = joined;
    search->obstacles.count = start + 1;
}

static void check_path(HintSearch *search, const PropertyPath *path)
{
    Alternatives alternatives = begin_alternatives(search);
    switch (path->kind) {
    case PATH_LINK:
        hints_check_property(search, path->iri);
        break;
    case PATH_INVERSE:
    case PATH_SEQUENCE:
    case PATH_ONE_OR_MORE:
        for (size_t i = 0; i < path->parts.count; i++) {
            const size_t count_before = search->obstacles.count;
            if (i > 0)
                hints_check_step(search, path->parts.items[i - 1]->iri, path->parts.items[i]->iri);
            if (search->obstacles.count == count_before)
                check_path(search, path->parts.items[i]);
        }
        break;
    case PATH_ALTERNATIVE:
        for (size_t i = 0; i < path->parts.count && !alternatives.is_open; i++) {
            check_path(search, path->parts.items[i]);
            end_alternative(search, &alternatives);
        }
        end_alternatives(search, &alternatives);
        break;
    case PATH_ZERO_OR_ONE:
    case PATH_ZERO_OR_MORE:
    case PATH_NEGATED:
        break;
    }
}

static bool is_type(const Term *property)
{
    return property && text_starts_with(property->text, prefix_rdf.iri.data) &&
           text_is(text_from(property->text, prefix_rdf.iri.length), "type");
}

static void check_literal_object(HintSearch *search, const PatternElement *element, const Term *literal)
{
    const Term *property = element->triple.terms[PREDICATE].constant;
    TermList links = {0};
    if (hints_is_typed_value(literal))
        search->needs_typed_values = true;
    if (element->kind == ELEMENT_TRIPLE && property)
        hints_check_value(search, property, literal);
    else if (element->kind == ELEMENT_PATH && hints_add_last_links(&links, &search->arena, element->path))
        hints_check_kind(search, &links, literal);
}

/* A subject that is the object of one property is as a step in a path. */
static bool can_go_on_from_subject(HintSearch *search, Variable subject, const Term *property)
{
    const size_t count_before = search->obstacles.count;
    if (subject != NO_VARIABLE && search->sources[subject].properties.count == 1)
        hints_check_step(search, search->sources[subject].properties.items[0], property);
    return search->obstacles.count == count_before;
}

static void check_triple(HintSearch *search, const PatternElement *element)
{
    const PatternTerm *terms = element->triple.terms;
    const Term *property = element->kind == ELEMENT_TRIPLE ? terms[PREDICATE].constant : NULL;
    const Term *object = terms[OBJECT].constant;
    /* Such a triple is an argument of the service. */
    if (search->is_in_own_service && property && text_starts_with(property->text, prefix_o2r.iri.data)) {
        hints_check_name(search, object);
        return;
    }
    if (!search->is_in_graph)
        hints_check_default_graph(search);
    hints_check_name(search, terms[SUBJECT].constant);
    if (is_type(property) && object && object->kind == TERM_IRI) {
        hints_check_class(search, property, object);
        return;
    }
    if (!can_go_on_from_subject(search, terms[SUBJECT].variable, property))
        return;
    if (element->kind == ELEMENT_PATH)
        check_path(search, element->path);
    hints_check_property(search, property);
    if (object && object->kind == TERM_LITERAL)
        check_literal_object(search, element, object);
    else
        hints_check_name(search, object);
}

static bool is_call_of(const Expression *expression, const char *const *names)
{
    return expression->kind == EXPRESSION_CALL && expression->function &&
           text_is_one_of(text_of(expression->function->name), names);
}

static bool is_equation(const Expression *expression)
{
    return expression->kind == EXPRESSION_IN ||
           is_call_of(expression, (const char *const[]){"=", "SAMETERM", NULL});
}

static bool is_comparison(const Expression *expression)
{
    return is_equation(expression) ||
           is_call_of(expression, (const char *const[]){"<", ">", "<=", ">=", NULL});
}

/* Whether it may be a string of the data, or is reckoned from one without a cast. */
static bool may_be_string(HintSearch *search, const Expression *expression)
{
    if (expression->kind == EXPRESSION_VARIABLE) {
        const VariableSources *sources = &search->sources[expression->variable];
        return sources->properties.count ? hints_have_strings(search, &sources->properties)
                                         : sources->is_matched;
    }
    if (!is_call_of(expression, (const char *const[]){"+", "-", "*", "/", "unary-", "ABS", "ROUND", "FLOOR",
                                                      "CEIL", "YEAR", "MONTH", "DAY", NULL}))
        return false;
    for (size_t i = 0; i < expression->arguments.count; i++)
        if (may_be_string(search, expression->arguments.items[i]))
            return true;
    return false;
}

static void check_compared(HintSearch *search, const Expression *comparison, const Expression *value,
                           const Expression *other)
{
    if (other->kind != EXPRESSION_CONSTANT)
        return;
    if (hints_is_typed_value(other->constant) && may_be_string(search, value))
        search->needs_typed_values = true;
    if (value->kind != EXPRESSION_VARIABLE || !search->sources[value->variable].is_matched)
        return;
    const VariableSources *sources = &search->sources[value->variable];
    if (other->constant->kind == TERM_LITERAL && !sources->has_others)
        hints_check_kind(search, &sources->properties, other->constant);
    else if (is_equation(comparison))
        hints_check_name(search, other->constant);
}

/* The first argument is held against each of the others, of which only IN has several. */
static void check_comparison(HintSearch *search, const Expression *comparison)
{
    const Expressions *arguments = &comparison->arguments;
    Alternatives alternatives = begin_alternatives(search);
    for (size_t i = 1; i < arguments->count && !alternatives.is_open; i++) {
        check_compared(search, comparison, arguments->items[0], arguments->items[i]);
        check_compared(search, comparison, arguments->items[i], arguments->items[0]);
        end_alternative(search, &alternatives);
    }
    end_alternatives(search, &alternatives);
}

static void check_condition(HintSearch *search, const Expression *condition)
{
    const Expressions *arguments = &condition->arguments;
    if (condition->kind == EXPRESSION_EXISTS) {
        hints_check_group(search, condition->pattern);
    } else if (condition->kind == EXPRESSION_AND) {
        for (size_t i = 0; i < arguments->count; i++)
            check_condition(search, arguments->items[i]);
    } else if (condition->kind == EXPRESSION_OR) {
        Alternatives alternatives = begin_alternatives(search);
        for (size_t i = 0; i < arguments->count && !alternatives.is_open; i++) {
            check_condition(search, arguments->items[i]);
            end_alternative(search, &alternatives);
        }
        end_alternatives(search, &alternatives);
    } else if (is_comparison(condition)) {
        check_comparison(search, condition);
    }
}

/* NULL unless the condition compares with one literal. */
static const Term *compared_literal(const Expression *condition)
{
    if (!is_comparison(condition) || condition->arguments.count != 2)
        return NULL;
    for (size_t i = 0; i < condition->arguments.count; i++) {
        const Expression *argument = condition->arguments.items[i];
        if (argument->kind == EXPRESSION_CONSTANT && argument->constant->kind == TERM_LITERAL)
            return argument->constant;
    }
    return NULL;
}

static void check_filter(HintSearch *search, const GroupPattern *group, const PatternElement *filter)
{
    const size_t count_before = search->obstacles.count;
    check_condition(search, filter->assignment.expression);
    const Term *literal = compared_literal(filter->assignment.expression);
    if (literal && search->checks_values && search->obstacles.count == count_before)
        hints_check_filter(search, group, filter, literal);
}

/* The data need have a given value only if a pattern must match it. */
static void check_given_value(HintSearch *search, Variable variable, const Term *value)
{
    if (search->sources[variable].is_required)
        hints_check_name(search, value);
}

static void check_data(HintSearch *search, const InlineData *data)
{
    const size_t width = data->variables.count;
    Alternatives alternatives = begin_alternatives(search);
    for (size_t row = 0; row < data->row_count && !alternatives.is_open; row++) {
        for (size_t i = 0; i < width; i++)
            check_given_value(search, data->variables.items[i], data->cells.items[row * width + i]);
        end_alternative(search, &alternatives);
    }
    end_alternatives(search, &alternatives);
}

static void check_union(HintSearch *search, const PatternElement *element)
{
    Alternatives alternatives = begin_alternatives(search);
    for (size_t i = 0; i < element->groups.count && !alternatives.is_open; i++) {
        hints_check_group(search, element->groups.items[i]);
        end_alternative(search, &alternatives);
    }
    end_alternatives(search, &alternatives);
}

/* Checks the element's group while the flag is set. */
static void check_within(HintSearch *search, const PatternElement *element, bool *flag)
{
    const bool was_set = *flag;
    *flag = true;
    hints_check_group(search, element->groups.items[0]);
    *flag = was_set;
}

static void check_element(HintSearch *search, const GroupPattern *group, const PatternElement *element)
{
    const Assignment *assignment = &element->assignment;
    switch (element->kind) {
    case ELEMENT_TRIPLE:
    case ELEMENT_PATH:
        check_triple(search, element);
        break;
    case ELEMENT_BIND:
        if (assignment->expression->kind == EXPRESSION_CONSTANT)
            check_given_value(search, assignment->variable, assignment->expression->constant);
        break;
    case ELEMENT_FILTER:
        check_filter(search, group, element);
        break;
    case ELEMENT_VALUES:
        check_data(search, element->data);
        break;
    case ELEMENT_GRAPH:
        hints_check_graph(search, element->name.constant);
        check_within(search, element, &search->is_in_graph);
        break;
    case ELEMENT_GROUP:
    case ELEMENT_UNION:
        check_union(search, element);
        break;
    case ELEMENT_SERVICE:
        if (service_is_own(element))
            check_within(search, element, &search->is_in_own_service);
        break;
    case ELEMENT_SELECT:
        hints_check_select(search, element->select);
        break;
    case ELEMENT_OPTIONAL:
    case ELEMENT_MINUS:
        break;
    }
}

void hints_check_group(HintSearch *search, const GroupPattern *group)
{
    for (size_t i = 0; i < group->elements.count && !context_failed(search->data->context); i++)
        check_element(search, group, &group->elements.items[i]);
}

void hints_check_select(HintSearch *search, const Select *select)
{
    if (select->where)
        hints_check_group(search, select->where);
    if (select->values)
        check_data(search, select->values);
}
