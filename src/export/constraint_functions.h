/* Says how the geometric functions of INTERLIS and of its extension models are written in SPARQL. A
 * constraint that calls a function with no row is not translated, and its reason names the function. */
#ifndef EXPORT_CONSTRAINT_FUNCTIONS_H
#define EXPORT_CONSTRAINT_FUNCTIONS_H

#include <stddef.h>

typedef enum FunctionForm {
    /* The text gives the result. $1 to $9 are the arguments; a geometry comes as its WKT literal, and an
     * undefined value as an error, which COALESCE can catch. */
    FUNCTION_OF_VALUES,
    /* The function takes a set of objects and the way to their surfaces, as areAreas does. It is true unless
     * the text is true of two different surfaces, whose WKT is $1 and $2. Start the text with a relation of
     * GeoSPARQL and "&&", so that an engine can use its spatial index. */
    FUNCTION_OF_SURFACE_PAIRS
} FunctionForm;

/* In a text, geof:, o2r:, xsd: and math: (XPath's) stand for their namespaces. $t is the overlap that the
 * first geometry's type tolerates, or 0. */
typedef struct ConstraintFunction {
    const char *model; /* how the name of its model starts, so that one row serves all versions */
    const char *name;
    size_t argument_count;
    FunctionForm form;
    const char *text; /* NULL if GeoSPARQL cannot say it */
    /* The result by the functions of pipeline/constraints/functions.h, which know the true arcs. It has the
     * arguments of FUNCTION_OF_VALUES, but a geometry or a set of them comes as a text with their IRIs. */
    const char *own_text;
} ConstraintFunction;

/* NULL if there is no such row. */
const ConstraintFunction *constraint_geometry_function(const char *model, const char *name);

#endif
