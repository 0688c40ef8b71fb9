/* Holds the table of the geometric functions that constraints can call. */
#include "export/constraint_functions.h"

#include "base/memory.h"
#include "base/text.h"

/* Arcs may overlap a little, and WKT does not say where they are. So any overlap passes that is as narrow. */
#define OVERLAP                                                                                              \
    "geof:sfIntersects($1, $2) && geof:relate($1, $2, \"T********\") && "                                    \
    "COALESCE(!geof:isEmpty(geof:metricBuffer(geof:intersection($1, $2), $t / -2)), true)"
#define DIVIDES "o2r:areAreas($1)"
#define DIVIDES_WITHOUT_GAPS "(o2r:areAreas($1) && !o2r:hasGap($1))"
#define TOPOLOGY "DMAVTYM_Topologie"

static const ConstraintFunction functions[] = {
    {"INTERLIS", "areAreas", 3, FUNCTION_OF_SURFACE_PAIRS, OVERLAP, DIVIDES},
    {"INTERLIS", "areAreas2", 3, FUNCTION_OF_SURFACE_PAIRS, OVERLAP, DIVIDES},
    {"INTERLIS", "areAreas3", 3, FUNCTION_OF_SURFACE_PAIRS, OVERLAP, DIVIDES},
    {"INTERLIS", "areAreasWithoutGaps", 3, FUNCTION_OF_VALUES, NULL, DIVIDES_WITHOUT_GAPS},
    {"INTERLIS", "areAreasWithoutGaps2", 3, FUNCTION_OF_VALUES, NULL, DIVIDES_WITHOUT_GAPS},
    {"INTERLIS", "length", 1, FUNCTION_OF_VALUES, "geof:metricLength($1)", "o2r:length($1)"},
    {"INTERLIS", "surface", 1, FUNCTION_OF_VALUES, "geof:metricArea($1)", "o2r:area($1)"},
    {"INTERLIS", "vertices REQUIRED IN", 2, FUNCTION_OF_VALUES, NULL, "o2r:hasVerticesIn($1, $2)"},
    {TOPOLOGY, "covers", 4, FUNCTION_OF_VALUES, NULL, "o2r:covers($1, $3)"},
    {TOPOLOGY, "coversWithTolerance", 5, FUNCTION_OF_VALUES, NULL, "o2r:covers($1, $3, $5)"},
    {TOPOLOGY, "hasGeometrySameControlPoints", 5, FUNCTION_OF_VALUES, NULL, "o2r:sameVertices($1, $3, $5)"},
    {TOPOLOGY, "isGeometrySpatiallyEqual", 5, FUNCTION_OF_VALUES, NULL, "o2r:coincides($1, $3, $5)"},
    {TOPOLOGY, "isInside", 4, FUNCTION_OF_VALUES, NULL, "o2r:liesIn($1, $3)"},
    {TOPOLOGY, "pointInPoints", 4, FUNCTION_OF_VALUES, NULL, "o2r:hasVerticesIn($1, $3)"},
};

const ConstraintFunction *constraint_geometry_function(const char *model, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (text_starts_with(text_of(model), functions[i].model) && string_is(name, functions[i].name))
            return &functions[i];
    return NULL;
}
