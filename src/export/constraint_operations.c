/* Writes operations and the calls of functions. Most are a row of a table, in standard SPARQL. The rest of
 * mathematics uses XPath's functions, which Jena has too, and ours only where XPath has none. */
#include "export/constraint_writer.h"

#define START "xsd:integer(COALESCE(IF($3 > 0, $3, 0), 0))"
#define FROM_START "SUBSTR($1, " START " + 1)"
#define UP_TO_START "SUBSTR($1, 1, xsd:integer(COALESCE($3, STRLEN($1))) + STRLEN($2))"
#define AS_PATTERN "REPLACE($2, \"[\\\\\\\\|.?*+(){}^$$\\\\[\\\\]]\", \"\\\\\\\\$$0\")"

/* "&&" and "||" would make up for an undefined first operand, which must end the evaluation. */
/* NOLINTBEGIN(bugprone-suspicious-missing-comma): some texts are put together from the pieces above. */
static const char *const texts[OPERATION_KINDS] = {
    [OPERATION_NOT] = "(!$1)",
    [OPERATION_AND] = "IF($1, $2, false)",
    [OPERATION_OR] = "IF($1, true, $2)",
    [OPERATION_EQUAL] = "($1 = $2)",
    [OPERATION_UNEQUAL] = "($1 != $2)",
    [OPERATION_LESS] = "($1 < $2)",
    [OPERATION_AT_MOST] = "($1 <= $2)",
    [OPERATION_GREATER] = "($1 > $2)",
    [OPERATION_AT_LEAST] = "($1 >= $2)",
    [OPERATION_FIRST_DEFINED] = "COALESCE($1, $2)",

    [OPERATION_ADD] = "($1 + $2)",
    [OPERATION_SUBTRACT] = "($1 - $2)",
    [OPERATION_MULTIPLY] = "($1 * $2)",
    [OPERATION_DIVIDE] = "IF($2 = 0, $u, $1 / $2)",
    [OPERATION_REMAINDER] = "IF($2 = 0, $u, $1 - $2 * IF($1 / $2 < 0, CEIL($1 / $2), FLOOR($1 / $2)))",
    [OPERATION_ABSOLUTE] = "ABS($1)",
    [OPERATION_SIGN] = "IF($1 < 0, -1, IF($1 > 0, 1, 0))",
    [OPERATION_ROUND] = "ROUND($1)",
    [OPERATION_LESSER] = "IF($1 < $2, $1, $2)",
    [OPERATION_LARGER] = "IF($1 > $2, $1, $2)",
    [OPERATION_POWER] = "IF($1 < 0 && $2 != ROUND($2), $u, math:pow(xsd:double($1), $2))",
    [OPERATION_SQUARE_ROOT] = "IF($1 < 0, $u, math:sqrt($1))",
    [OPERATION_CUBE_ROOT] = "o2r:cbrt($1)",
    [OPERATION_HYPOTENUSE] = "math:sqrt($1 * $1 + $2 * $2)",
    [OPERATION_EXP] = "math:exp($1)",
    [OPERATION_LOG] = "IF($1 > 0, math:log($1), $u)",
    [OPERATION_LOG10] = "IF($1 > 0, math:log10($1), $u)",
    [OPERATION_RADIANS] = "($1 / 180e0 * 3.141592653589793e0)",
    [OPERATION_SIN] = "math:sin($1)",
    [OPERATION_COS] = "math:cos($1)",
    [OPERATION_TAN] = "math:tan($1)",
    [OPERATION_ASIN] = "IF(ABS($1) > 1, $u, math:asin($1))",
    [OPERATION_ACOS] = "IF(ABS($1) > 1, $u, math:acos($1))",
    [OPERATION_ATAN] = "math:atan($1)",
    [OPERATION_ATAN2] = "math:atan2($1, $2)",
    [OPERATION_SINH] = "o2r:sinh($1)",
    [OPERATION_COSH] = "o2r:cosh($1)",
    [OPERATION_TANH] = "o2r:tanh($1)",
    [OPERATION_TO_NUMBER] = "COALESCE(xsd:decimal($1), xsd:double($1))",

    [OPERATION_TO_TEXT] = "STR($1)",
    [OPERATION_LENGTH] = "STRLEN($1)",
    [OPERATION_TRIM] = "REPLACE($1, \"^[ \\t\\r\\n]+|[ \\t\\r\\n]+$$\", \"\")",
    [OPERATION_CONCATENATE] = "CONCAT($1, $2)",
    [OPERATION_LOWER_CASE] = "LCASE($1)",
    [OPERATION_UPPER_CASE] = "UCASE($1)",
    [OPERATION_EQUAL_IN_ANY_CASE] = "(LCASE($1) = LCASE($2))",
    [OPERATION_COMPARE_IN_ANY_CASE] = "IF(LCASE($1) < LCASE($2), -1, IF(LCASE($1) = LCASE($2), 0, 1))",
    [OPERATION_STARTS_WITH] = "STRSTARTS($1, $2)",
    [OPERATION_ENDS_WITH] = "STRENDS($1, $2)",
    [OPERATION_INDEX_OF] =
        "IF(CONTAINS(" FROM_START ", $2), " START " + STRLEN(STRBEFORE(" FROM_START ", $2)), -1)",
    [OPERATION_LAST_INDEX_OF] = "IF(CONTAINS(" UP_TO_START ", $2), STRLEN(REPLACE(CONCAT(\"-\", " UP_TO_START
                                "), CONCAT(\"^(.+)\", " AS_PATTERN ", \".*\"), \"$$1\", \"s\")) - 1, -1)",
    [OPERATION_SUBSTRING] =
        "SUBSTR(SUBSTR($1, 1, xsd:integer(COALESCE($3, STRLEN($1)))), xsd:integer($2) + 1)",
    [OPERATION_MATCHES] = "REGEX($1, CONCAT(\"^(?:\", $2, \")$$\"))",
    [OPERATION_REPLACE] = "REPLACE($1, $2, $3, \"q\")",
    [OPERATION_IS_WITHIN] = "STRSTARTS(CONCAT($1, \".\"), CONCAT($2, \".\"))",
    [OPERATION_PART_COUNT] = "COALESCE(geof:numGeometries($1), 0)",

    [OPERATION_SUM] = "SUM($1)",
    [OPERATION_AVERAGE] = "AVG($1)",
    [OPERATION_MINIMUM] = "MIN($1)",
    [OPERATION_MAXIMUM] = "MAX($1)",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static bool uses_twice(const char *text, size_t index)
{
    const char placeholder[] = {'$', (char)('1' + index), '\0'};
    const char *first = strstr(text, placeholder);
    return first && strstr(first + 1, placeholder);
}

const char *query_fill(QueryScope *scope, const char *text, const Strings *arguments,
                       const Accuracy *accuracy)
{
    QueryWriter *writer = scope->writer;
    /* Otherwise each level of nesting could double the length. */
    const char **values = arena_alloc(writer->arena, arguments->count * sizeof *values);
    for (size_t i = 0; i < arguments->count; i++)
        values[i] = uses_twice(text, i) ? query_bind(scope, arguments->items[i]) : arguments->items[i];
    Buffer out = {0};
    for (; *text; text++) {
        if (*text != '$') {
            buffer_add_char(&out, *text);
            continue;
        }
        text++;
        const size_t index = (size_t)(*text - '1');
        if (*text == 'u')
            buffer_add_string(&out, UNDEFINED_VALUE);
        else if (*text == 't')
            buffer_add_string(&out, accuracy && text_of(accuracy->overlap).length ? accuracy->overlap : "0");
        else
            buffer_add_string(&out, index < arguments->count ? values[index] : "$");
    }
    return query_take(writer, &out);
}

static const char *record(QueryScope *scope, const Clause *clause)
{
    QueryWriter *writer = scope->writer;
    Strings fields = {0};
    for (size_t i = 1; i < clause->arguments.count; i++)
        ARRAY_PUSH(writer->arena, fields,
                   query_format(writer, ", \"/\", COALESCE(ENCODE_FOR_URI(STR(%s)), \"?\")",
                                query_value(scope, clause->arguments.items[i])));
    return query_format(writer, "IF(isIRI(%s), CONCAT(\"\"%s), " UNDEFINED_VALUE ")",
                        query_value(scope, clause->arguments.items[0]), query_join(writer, &fields, ""));
}

static const char *is_a(QueryScope *scope, const Clause *clause)
{
    const Strings classes = query_class_iris(scope->writer, clause->target);
    return query_format(scope->writer, "(%s IN (%s))", query_value(scope, clause->arguments.items[0]),
                        query_join(scope->writer, &classes, ", "));
}

const char *query_class_of(QueryScope *scope, const Clause *object)
{
    query_note_class(scope->writer, object->target);
    return query_follow_verb(scope, query_reach(scope, object), "a")->variable;
}

static const char *by_table(QueryScope *scope, const Clause *clause)
{
    Strings arguments = {0};
    if (!texts[clause->operation])
        return query_refuse(scope->writer, "it has a set where a single value is needed");
    /* Another engine would take the unknown function for an undefined value, and pass every object. */
    if (strstr(texts[clause->operation], "o2r:") && !scope->writer->has_own_functions)
        return query_refuse(scope->writer, "SPARQL has no cube root and no hyperbolic functions");
    for (size_t i = 0; i < clause->arguments.count; i++)
        ARRAY_PUSH(scope->writer->arena, arguments, query_value(scope, clause->arguments.items[i]));
    return query_fill(scope, texts[clause->operation], &arguments, NULL);
}

const char *query_operation(QueryScope *scope, const Clause *clause)
{
    const Clause *first = clause->arguments.items[0];
    switch (clause->operation) {
    case OPERATION_DEFINED:
        return query_defined(scope, first);
    case OPERATION_KEY:
        return query_key(scope, first);
    case OPERATION_RECORD:
        return record(scope, clause);
    case OPERATION_RANK:
        return query_rank(scope, clause);
    case OPERATION_AXIS:
        return query_axis(scope, first, clause->index - 1);
    case OPERATION_CLASS_OF:
        return query_class_of(scope, first);
    case OPERATION_IS_A:
        return is_a(scope, clause);
    case OPERATION_COUNT:
        return query_count(scope, first);
    case OPERATION_CONTAINS:
        return query_contains(scope, first, clause->arguments.items[1]);
    case OPERATION_SUM:
    case OPERATION_AVERAGE:
    case OPERATION_MINIMUM:
    case OPERATION_MAXIMUM:
        return query_aggregate(scope, first, texts[clause->operation]);
    default:
        return by_table(scope, clause);
    }
}

const ConstraintFunction *query_find_function(QueryWriter *writer, const Clause *call)
{
    const ConstraintFunction *function = constraint_geometry_function(call->library, call->text);
    if (!function || function->argument_count != call->arguments.count) {
        query_refuse(writer, "the function %s.%s is not known", call->library, call->text);
        return NULL;
    }
    if (call->arguments.items[0]->type < CLAUSE_POINT) {
        query_refuse(writer, "the arguments of %s lead to no geometry", call->text);
        return NULL;
    }
    if (!function->text && !writer->has_own_functions) {
        query_refuse(writer, "GeoSPARQL has nothing like %s", call->text);
        return NULL;
    }
    return function;
}

static const char *function_argument(QueryScope *scope, const Clause *argument)
{
    if (argument->type < CLAUSE_POINT)
        return query_value(scope, argument);
    if (scope->writer->has_own_functions)
        return query_geometry_nodes(scope, argument);
    return clause_is_set(argument) ? query_aggregate(scope, argument, "geof:aggUnion($1)")
                                   : query_value(scope, argument);
}

const char *query_function(QueryScope *scope, const Clause *clause)
{
    const ConstraintFunction *function = query_find_function(scope->writer, clause);
    if (!function)
        return UNDEFINED_VALUE;
    const bool is_own = scope->writer->has_own_functions;
    if (function->form != FUNCTION_OF_VALUES && !is_own)
        return query_surfaces_pass(scope, clause->arguments.items[0], function);
    const Accuracy *accuracy = NULL;
    const char *value = NULL;
    Strings arguments = {0};
    for (size_t i = 0; i < clause->arguments.count; i++) {
        const Clause *argument = clause->arguments.items[i];
        if (argument->type >= CLAUSE_POINT && !accuracy)
            accuracy = &argument->accuracy;
        if (i == 0 || argument != clause->arguments.items[i - 1])
            value = function_argument(scope, argument);
        ARRAY_PUSH(scope->writer->arena, arguments, value);
    }
    return query_fill(scope, is_own ? function->own_text : function->text, &arguments, accuracy);
}
