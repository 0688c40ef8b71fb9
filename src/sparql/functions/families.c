/* Finds a function or an aggregate by its name. */
#include "sparql/functions/families.h"

#include "sparql/functions/geo_operands.h"

static const Function *const function_families[] = {
    arithmetic_functions, cast_functions,         comparison_functions,  date_functions,
    generator_functions,  geo_accessor_functions, geo_functions,         geo_text_functions,
    hash_functions,       history_functions,      letter_case_functions, math_functions,
    regex_functions,      string_functions,       term_functions,        NULL,
};

static const AggregateFunction *const aggregate_families[] = {
    geo_aggregates,
    standard_aggregates,
    NULL,
};

static bool has_name(Text name, const char *candidate)
{
    const bool is_iri = strchr(candidate, ':') != NULL;
    return is_iri ? text_is(name, candidate) : text_is_in_any_case(name, candidate);
}

const Function *function_find(Text name)
{
    for (const Function *const *family = function_families; *family; family++)
        for (const Function *function = *family; function->name; function++)
            if (has_name(name, function->name))
                return function;
    return NULL;
}

const AggregateFunction *aggregate_find(Text name)
{
    for (const AggregateFunction *const *family = aggregate_families; *family; family++)
        for (const AggregateFunction *aggregate = *family; aggregate->name; aggregate++)
            if (has_name(name, aggregate->name))
                return aggregate;
    return NULL;
}

const Function *function_of_relation(Arena *arena, Text iri)
{
    if (!text_starts_with(iri, prefix_geo.iri.data))
        return NULL;
    const Text name = text_from(iri, prefix_geo.iri.length);
    if (!text_starts_with(name, "sf") && !text_starts_with(name, "eh") && !text_starts_with(name, "rcc8"))
        return NULL;
    return function_find(text_of(arena_printf(arena, GEOF("%.*s"), TEXT_SHOWN(name))));
}
