/* Calls GeoSPARQL's functions as the evaluator does, in a workspace that collects the warnings. */
#ifndef TESTS_GEOSPARQL_H
#define TESTS_GEOSPARQL_H

#include "base/memory.h"
#include "sparql/functions/geo_operands.h"
#include "unit.h"

#define EPSG(code) "<http://www.opengis.net/def/crs/EPSG/0/" #code "> "
#define UOM(name) iri("http://www.opengis.net/def/uom/OGC/1.0/" name)
#define SQUARE "POLYGON((0 0, 4 0, 4 4, 0 4, 0 0))"
#define MIXED                                                                                                \
    "GEOMETRYCOLLECTION(" SQUARE ", POLYGON((2 0, 6 0, 6 4, 2 4, 2 0)), LINESTRING(8 0, 8 4), POINT(9 9))"
#define COUNTED(...) (const Operand[]){__VA_ARGS__}, sizeof((const Operand[]){__VA_ARGS__}) / sizeof(Operand)
#define CALL(name, ...) call(GEOF(name), COUNTED(__VA_ARGS__))
#define FOLD(name, ...) fold(GEOF(name), COUNTED(__VA_ARGS__))

static Scratch scratch;
static Workspace workspace;
static Buffer warnings;

static inline void note_warning(void *user, const o2r_diagnostic *diagnostic)
{
    (void)user;
    buffer_printf(&warnings, "%s\n", diagnostic->message);
}

static inline int set_up(void **state)
{
    (void)state;
    workspace = (Workspace){o2r_context_new(), .scratch = &scratch};
    o2r_context_on_diagnostic(workspace.context, note_warning, NULL);
    return 0;
}

/* A test must have asked for every warning that it caused. */
static inline int tear_down(void **state)
{
    (void)state;
    assert_string_equal(buffer_text(&warnings).data, "");
    scratch_free(&scratch);
    workspace_free(&workspace);
    o2r_context_free(workspace.context);
    buffer_free(&warnings);
    return 0;
}

static inline void assert_warned(const char *words)
{
    if (!text_contains(buffer_text(&warnings), words))
        fail_msg("\"%s\" is not in: %s", words, warnings.data);
    warnings.length = 0;
}

static inline Operand wkt(const char *text)
{
    return (Operand){OPERAND_WKT, .text = text_of(text)};
}

static inline Operand gml(const char *text)
{
    return (Operand){OPERAND_GML, .text = text_of(text)};
}

static inline Operand iri(const char *text)
{
    return (Operand){OPERAND_IRI, .text = text_of(text)};
}

static inline Operand string(const char *text)
{
    return (Operand){OPERAND_STRING, .text = text_of(text)};
}

static inline Operand call(const char *name, const Operand *arguments, size_t count)
{
    const Function *function = function_find(text_of(name));
    Operand result = {0};
    assert_non_null(function);
    return function->evaluate(&result, &(Call){&workspace, function, arguments, count}) ? result
                                                                                        : (Operand){0};
}

static inline Operand fold(const char *name, const Operand *values, size_t count)
{
    const AggregateFunction *aggregate = aggregate_find(text_of(name));
    void *state = memory_zeroed(1, aggregate->state_size);
    Operand result = {0};
    for (size_t i = 0; i < count; i++)
        aggregate->add(state, aggregate->variant, &(Call){&workspace, NULL, &values[i], 1});
    if (!aggregate->finish(&result, state, aggregate->variant, &workspace))
        result.type = OPERAND_NONE;
    aggregate->release(state);
    memory_free(state);
    return result;
}

static inline const char *spelled(Operand operand)
{
    if (operand.type == OPERAND_NONE)
        return "error";
    return arena_text(&scratch.arena, operand_term(&workspace, &operand).text).data;
}

static inline double number(Operand operand)
{
    double value = NAN;
    operand_as_double(&value, &operand);
    return value;
}

#define ASSERT_IS(operand, text) assert_string_equal(spelled(operand), text)
#define ASSERT_NEAR(operand, wanted, tolerance)                                                              \
    do {                                                                                                     \
        const double got = number(operand);                                                                  \
        if (!(fabs(got - (wanted)) <= (tolerance)))                                                          \
            fail_msg("%.10g is not %.10g; %s", got, (double)(wanted), buffer_text(&warnings).data);          \
    } while (0)

#define IN_WORKSPACE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

#endif
