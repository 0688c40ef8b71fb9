/* Reads the settings of "SERVICE o2r:shortestRoute { ... }". They are the triples in it whose predicates are
 * in the table below. All else in it is the pattern of the network's edges. */
#include "sparql/plan/algebra.h"

typedef enum SettingValue {
    VALUE_OF_ANY_KIND,
    VALUE_OF_EDGE,  /* a variable of the pattern */
    VALUE_FOR_EDGE, /* the same, or a constant */
    VALUE_OF_ANSWER /* a variable that the route binds */
} SettingValue;

typedef struct SettingRule {
    const char *name;
    SettingValue value;
    bool is_required;
} SettingRule;

static const SettingRule rules[ROUTE_SETTING_COUNT] = {
    [ROUTE_FROM] = {"from", VALUE_OF_ANY_KIND, true},
    [ROUTE_TO] = {"to", VALUE_OF_ANY_KIND, false},
    [ROUTE_EDGE_START] = {"edgeStart", VALUE_OF_EDGE, true},
    [ROUTE_EDGE_END] = {"edgeEnd", VALUE_OF_EDGE, true},
    [ROUTE_EDGE_LENGTH] = {"edgeLength", VALUE_FOR_EDGE, true},
    [ROUTE_BOTH_WAYS] = {"bothWays", VALUE_FOR_EDGE, false},
    [ROUTE_STEP] = {"step", VALUE_OF_ANSWER, false},
    [ROUTE_TOTAL] = {"total", VALUE_OF_ANSWER, false},
};

static bool is_own_term(const Term *term, const char *name)
{
    return term && term->kind == TERM_IRI && text_starts_with(term->text, prefix_o2r.iri.data) &&
           text_is(text_from(term->text, prefix_o2r.iri.length), name);
}

bool service_is_route(const PatternElement *service)
{
    return is_own_term(service->name.constant, "shortestRoute");
}

/* ROUTE_SETTING_COUNT if the element is no setting. */
static RouteSetting setting_of(const PatternElement *element)
{
    for (RouteSetting setting = 0; setting < ROUTE_SETTING_COUNT && element->kind == ELEMENT_TRIPLE;
         setting++)
        if (is_own_term(element->triple.terms[PREDICATE].constant, rules[setting].name))
            return setting;
    return ROUTE_SETTING_COUNT;
}

/* A misspelt setting would count as a pattern that nothing matches. It is known by its subject. */
static void refuse_unknown_settings(Execution *execution, Place place, const GroupPattern *edges,
                                    Variable subject)
{
    for (size_t i = 0; i < edges->elements.count && subject != NO_VARIABLE; i++) {
        const PatternTerm *terms = edges->elements.items[i].triple.terms;
        if (edges->elements.items[i].kind == ELEMENT_TRIPLE && terms[SUBJECT].variable == subject &&
            terms[PREDICATE].constant)
            report_error(execution->context, O2R_BAD_INPUT, place,
                         "o2r:shortestRoute has no setting o2r:%.*s",
                         TEXT_SHOWN(text_after_last(terms[PREDICATE].constant->text, "#/")));
    }
}

/* NULL if there is none. */
static const char *fault_of(const SettingRule *rule, Slot slot, VariableSet of_edges)
{
    const bool is_variable = slot.variable != NO_VARIABLE;
    const bool is_of_edges = variables_have(of_edges, slot.variable);
    if (!is_variable && slot.constant == NO_TERM)
        return rule->is_required ? "is missing" : NULL;
    switch (rule->value) {
    case VALUE_OF_EDGE:
        return is_of_edges ? NULL : "must be a variable of the pattern within the braces";
    case VALUE_FOR_EDGE:
        return is_of_edges || !is_variable
                   ? NULL
                   : "must be a constant, or a variable of the pattern within the braces";
    case VALUE_OF_ANSWER:
        return is_variable && !is_of_edges ? NULL : "must be a new variable";
    default:
        return is_of_edges ? "must be a constant, or a variable that gets its value outside the braces"
                           : NULL;
    }
}

const RouteSettings *route_settings_read(GroupPattern *edges, Planner *planner, const PatternElement *service)
{
    Execution *execution = planner->execution;
    const GroupPattern *written = service->groups.items[0];
    const Place place = {execution->syntax->name, service->line};
    RouteSettings *route = ARENA_NEW(planner->arena, RouteSettings);
    bool is_given[ROUTE_SETTING_COUNT] = {false};
    Variable subject = NO_VARIABLE;
    route->line = service->line;
    for (size_t i = 0; i < ROUTE_SETTING_COUNT; i++)
        route->slots[i] = NO_SLOT;
    for (size_t i = 0; i < written->elements.count; i++) {
        const PatternElement *element = &written->elements.items[i];
        const RouteSetting setting = setting_of(element);
        if (setting == ROUTE_SETTING_COUNT) {
            ARRAY_PUSH(planner->arena, edges->elements, *element);
        } else if (is_given[setting]) {
            report_error(execution->context, O2R_BAD_INPUT, place,
                         "o2r:%s of o2r:shortestRoute is given twice", rules[setting].name);
        } else {
            is_given[setting] = true;
            subject = element->triple.terms[SUBJECT].variable;
            route->slots[setting] = execution_slot(execution, element->triple.terms[OBJECT]);
        }
    }
    refuse_unknown_settings(execution, place, edges, subject);
    const VariableSet of_edges = variables_in_scope(planner->arena, edges);
    for (size_t i = 0; i < ROUTE_SETTING_COUNT; i++) {
        const char *fault = fault_of(&rules[i], route->slots[i], of_edges);
        if (fault)
            report_error(execution->context, O2R_BAD_INPUT, place,
                         "o2r:%s of o2r:shortestRoute %s; \"query --show shortest-route\" has an example",
                         rules[i].name, fault);
    }
    /* Only a single route has numbered steps. */
    if (!is_given[ROUTE_TO] && (is_given[ROUTE_STEP] || is_given[ROUTE_TOTAL]))
        report_error(execution->context, O2R_BAD_INPUT, place,
                     "o2r:to of o2r:shortestRoute is missing, and o2r:step and o2r:total need it");
    return route;
}
