/* Finds a function or an aggregate by its name. */
#include "sparql/functions/families.h"

static const Function *const function_families[] = {
    arithmetic_functions,   cast_functions,   comparison_functions, date_functions, generator_functions,
    geo_accessor_functions, geo_functions,    geo_text_functions,   hash_functions, letter_case_functions,
    regex_functions,        string_functions, term_functions,       NULL,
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
