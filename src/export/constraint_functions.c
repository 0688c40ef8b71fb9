/* Holds the table of the geometric functions that constraints can call. */
#include "export/constraint_functions.h"

#include "base/memory.h"
#include "base/text.h"

#define INTERIORS_MEET "geof:sfIntersects($1, $2) && geof:relate($1, $2, \"T********\")"

static const ConstraintFunction functions[] = {
    {"INTERLIS", "areAreas", 3, FUNCTION_OF_SURFACE_PAIRS, INTERIORS_MEET, NULL},
    {"INTERLIS", "areAreas2", 3, FUNCTION_OF_SURFACE_PAIRS, INTERIORS_MEET, NULL},
    {"INTERLIS", "areAreas3", 3, FUNCTION_OF_SURFACE_PAIRS, INTERIORS_MEET, NULL},
};

const ConstraintFunction *constraint_geometry_function(const char *model, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (text_starts_with(text_of(model), functions[i].model) && string_is(name, functions[i].name))
            return &functions[i];
    return NULL;
}
