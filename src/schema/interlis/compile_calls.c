/* Compiles calls of functions. A model only declares a function, so its meaning is known by its name: those
 * of the standard, and those of the models Text, Math, Elements and ObjectPool, as ilivalidator has them. */
#include "base/memory.h"
#include "schema/interlis/compile.h"

typedef struct KnownFunction KnownFunction;

typedef struct FunctionCall {
    IliCompiler *compiler;
    const IliValue *self;
    IliExpression *const *arguments;
    const KnownFunction *function;
} FunctionCall;

struct KnownFunction {
    const char *model; /* without a version such as "_V2" */
    const char *name;
    /* A letter for each: Number, Degrees, Text, Path in a text, or Any. */
    const char *parameters;
    ClauseType result;
    Operation operation;
    IliValue (*compile)(const FunctionCall *call); /* NULL if the operation takes the arguments as they are */
};

static IliValue argument(const FunctionCall *call, size_t index)
{
    return ili_compile(call->compiler, call->self, call->arguments[index]);
}

static IliValue value_of(const Clause *clause)
{
    return (IliValue){.clause = clause};
}

/* The pieces of a constant text, without the space around them. */
static Strings split(IliCompiler *compiler, const IliExpression *text, const char *separator)
{
    Strings pieces = {0};
    if (text->kind != ILI_EXPRESSION_TEXT) {
        ili_unsupported(compiler, "a path or list that comes from the data is not evaluated");
        return pieces;
    }
    for (Text rest = text_of(text->text);;) {
        const size_t length = text_find(rest, separator);
        ARRAY_PUSH(compiler->arena, pieces,
                   arena_text(compiler->arena, text_trim((Text){rest.data, length})).data);
        if (length == rest.length)
            return pieces;
        rest = text_from(rest, length + strlen(separator));
    }
}

/* Follows an attribute that is given as ">>name", or as a path in a text. */
static IliValue follow_named(IliCompiler *compiler, IliValue from, const IliExpression *name)
{
    IliPath path = name->path;
    compiler->has_looked_at_object |= compiler->object && from.clause == compiler->object->clause;
    if (name->kind != ILI_EXPRESSION_ATTRIBUTE) {
        const Strings names = split(compiler, name, "->");
        path = (IliPath){0};
        for (size_t i = 0; i < names.count; i++) {
            if (strpbrk(names.items[i], "[\\"))
                return ili_unsupported(compiler, "a path in a text may have only names");
            ARRAY_PUSH(compiler->arena, path, (IliPathElement){.token = name->token, .name = names.items[i]});
        }
    } else if (name->reference.token) {
        /* The class in front may be an extension of what the objects are known to be. */
        IliNode *owner = ili_original(
            ili_find(compiler->place, compiler->base_model, &name->reference.names, ILI_VIEWABLE));
        if (owner && (!from.viewable || ili_extends(owner, from.viewable))) {
            from.viewable = owner;
        } else if (!owner) {
            const IliPathElement first = {.token = name->token, .name = name->reference.names.items[0]};
            from = ili_follow(compiler, from, &first, 1);
        }
    }
    return ili_follow(compiler, from, path.items, path.count);
}

static const Clause *as_number(IliCompiler *compiler, IliValue value)
{
    if (value.clause->type == CLAUSE_TEXT)
        return ili_operation(compiler, OPERATION_TO_NUMBER, CLAUSE_NUMBER, value.clause, NULL);
    return ili_demand(compiler, value, CLAUSE_NUMBER);
}

static const Clause *parameter(const FunctionCall *call, size_t index)
{
    IliCompiler *compiler = call->compiler;
    const char letter = call->function->parameters[index];
    if (letter == 'P')
        return ili_demand(compiler, follow_named(compiler, *call->self, call->arguments[index]),
                          CLAUSE_NUMBER);
    const IliValue value = argument(call, index);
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
        ili_operation(call->compiler, function->operation, function->result, parameter(call, 0), NULL);
    for (size_t i = 1; function->parameters[i]; i++)
        ARRAY_PUSH(&call->compiler->model->arena, clause->arguments, parameter(call, i));
    return value_of(clause);
}

/* An argument that stands for objects. A class constant means all of its objects. */
static IliValue objects(const FunctionCall *call, size_t index)
{
    const IliExpression *expression = call->arguments[index];
    if (expression->kind != ILI_EXPRESSION_CLASS)
        return argument(call, index);
    return ili_all_objects(call->compiler,
                           ili_named(call->compiler, &expression->reference, ILI_VIEWABLE, "class"), NULL);
}

static IliValue compile_all_objects(const FunctionCall *call)
{
    if (call->arguments[0]->kind != ILI_EXPRESSION_CLASS)
        return ili_unsupported(call->compiler, "a class that comes from the data is not evaluated");
    return objects(call, 0);
}

static bool is_union(const Clause *set)
{
    return set->kind == CLAUSE_OPERATION && set->operation == OPERATION_UNION;
}

static const Clause *count_of(IliCompiler *compiler, const Clause *set)
{
    if (!is_union(set))
        return ili_operation(compiler, OPERATION_COUNT, CLAUSE_NUMBER, set, NULL);
    const Clause *first = count_of(compiler, set->arguments.items[0]);
    return ili_operation(compiler, OPERATION_ADD, CLAUSE_NUMBER, first,
                         count_of(compiler, set->arguments.items[1]));
}

static IliValue compile_count(const FunctionCall *call)
{
    const IliValue set = objects(call, 0);
    if (!set.is_parts)
        return value_of(count_of(call->compiler, set.clause));
    if (clause_is_set(set.clause))
        return ili_unsupported(call->compiler, "the parts of several multi-geometries are not counted");
    return value_of(ili_operation(call->compiler, OPERATION_PART_COUNT, CLAUSE_NUMBER, set.clause, NULL));
}

static const Clause *is_among(IliCompiler *compiler, const Clause *value, const Clause *set)
{
    if (!is_union(set) && clause_is_path(set))
        return ili_operation(compiler, OPERATION_CONTAINS, CLAUSE_BOOLEAN, set, value);
    if (!is_union(set))
        return ili_operation(compiler, OPERATION_EQUAL, CLAUSE_BOOLEAN, set, value);
    const Clause *first = is_among(compiler, value, set->arguments.items[0]);
    return ili_operation(compiler, OPERATION_OR, CLAUSE_BOOLEAN, first,
                         is_among(compiler, value, set->arguments.items[1]));
}

static IliValue compile_exists_in_list(const FunctionCall *call)
{
    const Clause *value = parameter(call, 0);
    return value_of(is_among(call->compiler, value, parameter(call, 1)));
}

static const Clause *union_of_constants(IliCompiler *compiler, ClauseType type, const char *const *texts,
                                        size_t count)
{
    if (count == 1)
        return type == CLAUSE_NUMBER
                   ? as_number(compiler, value_of(ili_constant(compiler, CLAUSE_TEXT, *texts)))
                   : ili_constant(compiler, type, *texts);
    const size_t half = count / 2;
    const Clause *first = union_of_constants(compiler, type, texts, half);
    return ili_operation(compiler, OPERATION_UNION, type, first,
                         union_of_constants(compiler, type, texts + half, count - half));
}

static IliValue compile_values(const FunctionCall *call)
{
    const Strings texts = split(call->compiler, call->arguments[0], ";");
    if (texts.count == 0)
        return ili_nothing();
    return value_of(union_of_constants(call->compiler, call->function->result, texts.items, texts.count));
}

static IliValue compile_values_of_path(const FunctionCall *call)
{
    if (!call->function->parameters[1])
        return follow_named(call->compiler, *call->self, call->arguments[0]);
    return follow_named(call->compiler, objects(call, 0), call->arguments[1]);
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
    return value_of(class_of(call->compiler, argument(call, 0)));
}

static IliValue compile_is_of_class(const FunctionCall *call)
{
    Clause *test = ili_operation(call->compiler, OPERATION_IS_A, CLAUSE_BOOLEAN,
                                 class_of(call->compiler, argument(call, 0)), NULL);
    const Clause *general = argument(call, 1).clause;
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
    const IliValue code = argument(call, 0), node = argument(call, 1);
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
    const IliValue value = argument(call, 0);
    const Clause *code = ili_demand(compiler, value, CLAUSE_CODE);
    const Clause *low = code_like(compiler, argument(call, 1), value);
    const Clause *high = code_like(compiler, argument(call, 2), value);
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
    IliValue value = argument(call, 0);
    value.clause = ili_demand(call->compiler, value, CLAUSE_NUMBER);
    value.needs_unit = true;
    return value;
}

static const KnownFunction known_functions[] = {
    {"INTERLIS", "DEFINED", "A", CLAUSE_BOOLEAN, OPERATION_DEFINED, NULL},
    {"INTERLIS", "myClass", "A", .compile = compile_my_class},
    {"INTERLIS", "isSubClass", "AA", .compile = compile_is_of_class},
    {"INTERLIS", "isOfClass", "AA", .compile = compile_is_of_class},
    {"INTERLIS", "elementCount", "A", .compile = compile_count},
    {"INTERLIS", "objectCount", "A", .compile = compile_count},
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
    {"Text", "matches", "TT", CLAUSE_BOOLEAN, OPERATION_MATCHES, NULL},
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
    {"Elements", "existsInList", "TA", .compile = compile_exists_in_list},
    {"Elements", "existsInListN", "NA", .compile = compile_exists_in_list},
    {"Elements", "values", "T", CLAUSE_TEXT, .compile = compile_values},
    {"Elements", "valuesN", "T", CLAUSE_NUMBER, .compile = compile_values},
    {"Elements", "valuesOfPath", "P", .compile = compile_values_of_path},
    {"Elements", "valuesOfPathN", "P", .compile = compile_values_of_path},
    {"Elements", "valuesOfPathAnyStructure", "AP", .compile = compile_values_of_path},
    {"ObjectPool", "allObjects", "A", .compile = compile_all_objects},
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

/* The geometric functions take objects, and then the attributes that lead to their geometries. All arguments
 * of such a run get those geometries. Returns where the next run starts. */
static size_t add_run(const FunctionCall *call, Clause *function, size_t first, size_t count)
{
    IliValue value = objects(call, first);
    size_t end = first + 1;
    for (; end < count && value.viewable && !call->compiler->reason; end++) {
        const IliExpression *name = call->arguments[end];
        if (name->kind == ILI_EXPRESSION_ATTRIBUTE || name->kind == ILI_EXPRESSION_TEXT)
            value = follow_named(call->compiler, value, name);
        else if (value.clause->type >= CLAUSE_POINT)
            break;
        else if (name->kind == ILI_EXPRESSION_PATH && !is_undefined(name))
            ili_unsupported(call->compiler, "%s is not known to take the value of an attribute there",
                            function->text);
        else if (!is_undefined(name))
            break;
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
        return ili_mistake(compiler, expression->token, "%s needs %zu arguments, and has %zu", name,
                           strlen(call.function->parameters), count);
    if (call.function)
        return call.function->compile ? call.function->compile(&call) : compile_plain(&call);
    Clause *function = ili_clause(compiler, CLAUSE_FUNCTION, CLAUSE_ANY);
    function->text = arena_string(&compiler->model->arena, name);
    function->library = arena_string(&compiler->model->arena, model);
    for (size_t next = 0; next < count;)
        next = add_run(&call, function, next, count);
    return value_of(function);
}
