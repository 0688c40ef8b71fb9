/* Compiles calls of functions. A model only declares a function, so its meaning is known by its name: those
 * of the standard, and those of the models Text, Math, Elements and ObjectPool, as ilivalidator has them. */
#include "base/memory.h"
#include "schema/interlis/calls.h"
#include "schema/interlis/java_pattern.h"

IliValue ili_argument(const FunctionCall *call, size_t index)
{
    return ili_compile(call->compiler, call->self, call->arguments[index]);
}

static const Clause *as_number(IliCompiler *compiler, IliValue value)
{
    if (value.clause->type == CLAUSE_TEXT)
        return ili_operation(compiler, OPERATION_TO_NUMBER, CLAUSE_NUMBER, value.clause, NULL);
    return ili_demand(compiler, value, CLAUSE_NUMBER);
}

const Clause *ili_parameter(const FunctionCall *call, size_t index)
{
    IliCompiler *compiler = call->compiler;
    const char letter = call->function->parameters[index];
    if (letter == 'P')
        return ili_demand(compiler, ili_follow_named(compiler, *call->self, call->arguments[index]),
                          CLAUSE_NUMBER);
    const IliValue value = ili_argument(call, index);
    const ClauseType type = value.clause->type;
    switch (letter) {
    case 'N':
        return as_number(compiler, value);
    case 'D':
        return ili_operation(compiler, OPERATION_RADIANS, CLAUSE_NUMBER, as_number(compiler, value), NULL);
    case 'T':
        if (type == CLAUSE_NUMBER || type == CLAUSE_CALENDAR)
            return ili_operation(compiler, OPERATION_TO_TEXT, CLAUSE_TEXT, value.clause, NULL);
        return ili_demand(compiler, value,
                          type == CLAUSE_FORMATTED || type == CLAUSE_CODE ? type : CLAUSE_TEXT);
    default:
        return value.clause;
    }
}

static IliValue compile_plain(const FunctionCall *call)
{
    const KnownFunction *function = call->function;
    Clause *clause =
        ili_operation(call->compiler, function->operation, function->result, ili_parameter(call, 0), NULL);
    for (size_t i = 1; function->parameters[i]; i++)
        ARRAY_PUSH(&call->compiler->model->arena, clause->arguments, ili_parameter(call, i));
    return value_of(clause);
}

static const Clause *class_of(IliCompiler *compiler, IliValue value)
{
    if (value.clause->type == CLAUSE_CLASS)
        return value.clause;
    if (value.holder)
        return ili_unsupported(compiler, "the class of an embedded link is not known").clause;
    if (value.clause->type != CLAUSE_STRUCTURE && value.clause->type != CLAUSE_OBJECT)
        return ili_unsupported(compiler, "the class of %s is not known", ili_type_name(value.clause->type))
            .clause;
    return ili_operation(compiler, OPERATION_CLASS_OF, CLAUSE_CLASS, value.clause, NULL);
}

static IliValue compile_my_class(const FunctionCall *call)
{
    return value_of(class_of(call->compiler, ili_argument(call, 0)));
}

static IliValue compile_is_of_class(const FunctionCall *call)
{
    Clause *test = ili_operation(call->compiler, OPERATION_IS_A, CLAUSE_BOOLEAN,
                                 class_of(call->compiler, ili_argument(call, 0)), NULL);
    const Clause *general = ili_argument(call, 1).clause;
    if (general->kind != CLAUSE_CONSTANT || general->type != CLAUSE_CLASS)
        return ili_unsupported(call->compiler, "a class that comes from the data is not evaluated");
    test->target = general->target;
    return value_of(test);
}

/* An enumeration value, which as a constant is one of the same enumeration as `other`. */
static const Clause *code_like(IliCompiler *compiler, IliValue code, IliValue other)
{
    return ili_demand(compiler, ili_adapt(compiler, code, other), CLAUSE_CODE);
}

static IliValue compile_is_sub_value(const FunctionCall *call)
{
    const IliValue code = ili_argument(call, 0), node = ili_argument(call, 1);
    const Clause *first = code_like(call->compiler, code, node);
    return value_of(ili_operation(call->compiler, OPERATION_IS_WITHIN, CLAUSE_BOOLEAN, first,
                                  code_like(call->compiler, node, code)));
}

static bool is_of_another_table(const Clause *code, const Class *table)
{
    return code->target && !class_is_a(code->target, table) && !class_is_a(table, code->target);
}

static IliValue compile_in_range(const FunctionCall *call)
{
    IliCompiler *compiler = call->compiler;
    const IliValue value = ili_argument(call, 0);
    const Clause *code = ili_demand(compiler, value, CLAUSE_CODE);
    const Clause *low = code_like(compiler, ili_argument(call, 1), value);
    const Clause *high = code_like(compiler, ili_argument(call, 2), value);
    const Class *table = code->target;
    if (compiler->reason || !table)
        return ili_unsupported(compiler, "the enumeration of a constant is not known");
    /* It is then false of any value, and undefined without one. */
    if (!ili_is_ordered(value) || is_of_another_table(low, table) || is_of_another_table(high, table))
        return value_of(ili_operation(compiler, OPERATION_UNEQUAL, CLAUSE_BOOLEAN, code, code));
    const Clause *rank = ili_rank(compiler, code, table);
    const Clause *from_low =
        ili_operation(compiler, OPERATION_AT_LEAST, CLAUSE_BOOLEAN, rank, ili_rank(compiler, low, table));
    const Clause *before_high =
        ili_operation(compiler, OPERATION_LESS, CLAUSE_BOOLEAN, rank, ili_rank(compiler, high, table));
    const Clause *within_high = ili_operation(compiler, OPERATION_IS_WITHIN, CLAUSE_BOOLEAN, code, high);
    const Clause *up_to_high =
        ili_operation(compiler, OPERATION_OR, CLAUSE_BOOLEAN, before_high, within_high);
    return value_of(ili_operation(compiler, OPERATION_AND, CLAUSE_BOOLEAN, from_low, up_to_high));
}

static IliValue compile_convert_unit(const FunctionCall *call)
{
    IliValue value = ili_argument(call, 0);
    value.clause = ili_demand(call->compiler, value, CLAUSE_NUMBER);
    value.needs_unit = true;
    return value;
}

static IliValue compile_matches(const FunctionCall *call)
{
    IliCompiler *compiler = call->compiler;
    const Clause *text = ili_parameter(call, 0), *pattern = ili_parameter(call, 1);
    if (pattern->kind == CLAUSE_CONSTANT) {
        const char *portable = ili_portable_pattern(compiler->arena, pattern->text);
        if (!portable)
            return ili_unsupported(compiler, "classes of characters within others are not evaluated");
        pattern = ili_constant(compiler, CLAUSE_TEXT, portable);
    }
    return value_of(ili_operation(compiler, OPERATION_MATCHES, CLAUSE_BOOLEAN, text, pattern));
}

static const KnownFunction known_functions[] = {
    {"INTERLIS", "DEFINED", "A", CLAUSE_BOOLEAN, OPERATION_DEFINED, NULL},
    {"INTERLIS", "myClass", "A", .compile = compile_my_class},
    {"INTERLIS", "isSubClass", "AA", .compile = compile_is_of_class},
    {"INTERLIS", "isOfClass", "AA", .compile = compile_is_of_class},
    {"INTERLIS", "elementCount", "A", .compile = ili_call_count},
    {"INTERLIS", "objectCount", "A", .compile = ili_call_count},
    {"INTERLIS", "len", "T", CLAUSE_NUMBER, OPERATION_LENGTH, NULL},
    {"INTERLIS", "trim", "T", CLAUSE_TEXT, OPERATION_TRIM, NULL},
    {"INTERLIS", "isEnumSubVal", "AA", .compile = compile_is_sub_value},
    {"INTERLIS", "inEnumRange", "AAA", .compile = compile_in_range},
    {"INTERLIS", "convertUnit", "N", .compile = compile_convert_unit},

    {"Text", "compareToIgnoreCase", "TT", CLAUSE_NUMBER, OPERATION_COMPARE_IN_ANY_CASE, NULL},
    {"Text", "concat", "TT", CLAUSE_TEXT, OPERATION_CONCATENATE, NULL},
    {"Text", "endsWith", "TT", CLAUSE_BOOLEAN, OPERATION_ENDS_WITH, NULL},
    {"Text", "equalsIgnoreCase", "TT", CLAUSE_BOOLEAN, OPERATION_EQUAL_IN_ANY_CASE, NULL},
    {"Text", "indexOf", "TTN", CLAUSE_NUMBER, OPERATION_INDEX_OF, NULL},
    {"Text", "lastIndexOf", "TTN", CLAUSE_NUMBER, OPERATION_LAST_INDEX_OF, NULL},
    {"Text", "matches", "TT", .compile = compile_matches},
    {"Text", "replace", "TTT", CLAUSE_TEXT, OPERATION_REPLACE, NULL},
    {"Text", "startsWith", "TT", CLAUSE_BOOLEAN, OPERATION_STARTS_WITH, NULL},
    {"Text", "substring", "TNN", CLAUSE_TEXT, OPERATION_SUBSTRING, NULL},
    {"Text", "toLowerCase", "T", CLAUSE_TEXT, OPERATION_LOWER_CASE, NULL},
    {"Text", "toUpperCase", "T", CLAUSE_TEXT, OPERATION_UPPER_CASE, NULL},

    {"Math", "add", "NN", CLAUSE_NUMBER, OPERATION_ADD, NULL},
    {"Math", "sub", "NN", CLAUSE_NUMBER, OPERATION_SUBTRACT, NULL},
    {"Math", "mul", "NN", CLAUSE_NUMBER, OPERATION_MULTIPLY, NULL},
    {"Math", "div", "NN", CLAUSE_NUMBER, OPERATION_DIVIDE, NULL},
    {"Math", "mod", "NN", CLAUSE_NUMBER, OPERATION_REMAINDER, NULL},
    {"Math", "abs", "N", CLAUSE_NUMBER, OPERATION_ABSOLUTE, NULL},
    {"Math", "signum", "N", CLAUSE_NUMBER, OPERATION_SIGN, NULL},
    {"Math", "round", "N", CLAUSE_NUMBER, OPERATION_ROUND, NULL},
    {"Math", "min", "NN", CLAUSE_NUMBER, OPERATION_LESSER, NULL},
    {"Math", "max", "NN", CLAUSE_NUMBER, OPERATION_LARGER, NULL},
    {"Math", "pow", "NN", CLAUSE_NUMBER, OPERATION_POWER, NULL},
    {"Math", "sqrt", "N", CLAUSE_NUMBER, OPERATION_SQUARE_ROOT, NULL},
    {"Math", "cbrt", "N", CLAUSE_NUMBER, OPERATION_CUBE_ROOT, NULL},
    {"Math", "hypot", "NN", CLAUSE_NUMBER, OPERATION_HYPOTENUSE, NULL},
    {"Math", "exp", "N", CLAUSE_NUMBER, OPERATION_EXP, NULL},
    {"Math", "log", "N", CLAUSE_NUMBER, OPERATION_LOG, NULL},
    {"Math", "log10", "N", CLAUSE_NUMBER, OPERATION_LOG10, NULL},
    /* The model does not say what its angles are. ilivalidator, which defines it in practice, takes the
     * arguments of all these for degrees, even those of the inverse functions. */
    {"Math", "sin", "D", CLAUSE_NUMBER, OPERATION_SIN, NULL},
    {"Math", "cos", "D", CLAUSE_NUMBER, OPERATION_COS, NULL},
    {"Math", "tan", "D", CLAUSE_NUMBER, OPERATION_TAN, NULL},
    {"Math", "asin", "D", CLAUSE_NUMBER, OPERATION_ASIN, NULL},
    {"Math", "acos", "D", CLAUSE_NUMBER, OPERATION_ACOS, NULL},
    {"Math", "atan", "D", CLAUSE_NUMBER, OPERATION_ATAN, NULL},
    {"Math", "atan2", "DD", CLAUSE_NUMBER, OPERATION_ATAN2, NULL},
    {"Math", "sinh", "D", CLAUSE_NUMBER, OPERATION_SINH, NULL},
    {"Math", "cosh", "D", CLAUSE_NUMBER, OPERATION_COSH, NULL},
    {"Math", "tanh", "D", CLAUSE_NUMBER, OPERATION_TANH, NULL},
    {"Math", "toNumeric", "T", CLAUSE_NUMBER, OPERATION_TO_NUMBER, NULL},
    {"Math", "sum", "P", CLAUSE_NUMBER, OPERATION_SUM, NULL},
    {"Math", "avg", "P", CLAUSE_NUMBER, OPERATION_AVERAGE, NULL},
    {"Math", "min2", "P", CLAUSE_NUMBER, OPERATION_MINIMUM, NULL},
    {"Math", "max2", "P", CLAUSE_NUMBER, OPERATION_MAXIMUM, NULL},

    {"Elements", "coalesce", "TT", CLAUSE_TEXT, OPERATION_FIRST_DEFINED, NULL},
    {"Elements", "coalesceN", "NN", CLAUSE_NUMBER, OPERATION_FIRST_DEFINED, NULL},
    {"Elements", "concat", "AA", CLAUSE_ANY, OPERATION_UNION, NULL},
    {"Elements", "existsInList", "TA", .compile = ili_call_exists_in_list},
    {"Elements", "existsInListN", "NA", .compile = ili_call_exists_in_list},
    {"Elements", "values", "T", CLAUSE_TEXT, .compile = ili_call_values},
    {"Elements", "valuesN", "T", CLAUSE_NUMBER, .compile = ili_call_values},
    {"Elements", "valuesOfPath", "P", .compile = ili_call_values_of_path},
    {"Elements", "valuesOfPathN", "P", .compile = ili_call_values_of_path},
    {"Elements", "valuesOfPathAnyStructure", "AP", .compile = ili_call_values_of_path},
    {"ObjectPool", "filter", "AT", .compile = ili_call_filter},
    {"ObjectPool", "allObjects", "A", .compile = ili_call_all_objects},
};

/* A function for MTEXT has the name of the one for TEXT, and an "M". */
static const KnownFunction *known_function(const char *model, const char *name)
{
    const Text family = {model, text_find(text_of(model), "_V")};
    const Text for_text = {name, strlen(name) - (text_ends_with(text_of(name), "M") ? 1 : 0)};
    for (size_t i = 0; i < COUNT_OF(known_functions); i++)
        if (text_is(family, known_functions[i].model) && text_is(for_text, known_functions[i].name))
            return &known_functions[i];
    return NULL;
}

static bool is_undefined(const IliExpression *expression)
{
    return expression->kind == ILI_EXPRESSION_PATH && string_is(expression->path.items[0].name, "UNDEFINED");
}

/* Published models leave out the ">>" in areAreas, where a path can mean nothing else. */
static IliValue follow_bare_path(IliCompiler *compiler, const Clause *function, IliValue objects,
                                 const IliExpression *name)
{
    if (!string_is(function->text, "areAreas"))
        return ili_unsupported(compiler, "the function %s is not known with these arguments", function->text);
    return ili_follow(compiler, objects, name->path.items, name->path.count);
}

/* The geometric functions take objects, and then the attributes that lead to their geometries. All arguments
 * of such a run get those geometries. Returns where the next run starts. */
static size_t add_run(const FunctionCall *call, Clause *function, size_t first, size_t count)
{
    IliValue value = ili_objects(call, first);
    size_t end = first + 1;
    for (; end < count && value.viewable && !call->compiler->reason; end++) {
        const IliExpression *name = call->arguments[end];
        const bool names_attribute =
            name->kind == ILI_EXPRESSION_ATTRIBUTE || name->kind == ILI_EXPRESSION_TEXT;
        if (!names_attribute && (value.clause->type >= CLAUSE_POINT || name->kind != ILI_EXPRESSION_PATH))
            break;
        if (names_attribute)
            value = ili_follow_named(call->compiler, value, name);
        else if (!is_undefined(name))
            value = follow_bare_path(call->compiler, function, value, name);
    }
    for (size_t i = first; i < end; i++)
        ARRAY_PUSH(&call->compiler->model->arena, function->arguments, value.clause);
    return end;
}

IliValue ili_compile_call(IliCompiler *compiler, const IliValue *self, const IliExpression *expression)
{
    static const char *const geometric[] = {
        "length", "surface", "areAreas", "areAreas2", "areAreasWithoutGaps", "areAreasWithoutGaps2", NULL};
    const Strings *names = &expression->reference.names;
    const char *name = names->items[names->count - 1];
    const IliNode *declared =
        ili_original(ili_find(compiler->place, compiler->base_model, names, ILI_FUNCTION));
    const char *model = declared ? declared->model->name : "INTERLIS";
    const FunctionCall call = {compiler, self, expression->operands.items, known_function(model, name)};
    const size_t count = expression->operands.count;
    if (!declared && ((names->count > 1 && !string_is(names->items[0], model)) ||
                      !(call.function || text_is_one_of(text_of(name), geometric))))
        return ili_mistake(compiler, expression->token, "there is no function %s", name);
    if (call.function && count != strlen(call.function->parameters))
        return ili_mistake(compiler, expression->token, "%s has %zu arguments, and takes %zu", name, count,
                           strlen(call.function->parameters));
    if (call.function)
        return call.function->compile ? call.function->compile(&call) : compile_plain(&call);
    Clause *function = ili_clause(compiler, CLAUSE_FUNCTION, CLAUSE_ANY);
    function->text = arena_string(&compiler->model->arena, name);
    function->library = arena_string(&compiler->model->arena, model);
    for (size_t next = 0; next < count;)
        next = add_run(&call, function, next, count);
    return value_of(function);
}
