/* Compiles constants and operators, and keeps the reason why a constraint cannot be evaluated. */
#include "base/memory.h"
#include "schema/interlis/compile.h"

#include <inttypes.h>

enum {
    MAX_CLAUSE_DEPTH = 4 * ILI_MAX_DEPTH
};

static const Clause undefined = {.kind = CLAUSE_UNDEFINED};

IliValue ili_unsupported(IliCompiler *compiler, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!compiler->reason)
        compiler->reason = arena_vprintf(&compiler->model->arena, format, arguments);
    va_end(arguments);
    return ili_nothing();
}

IliValue ili_mistake(IliCompiler *compiler, const IliToken *token, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *problem = arena_vprintf(compiler->arena, format, arguments);
    va_end(arguments);
    if (!token)
        token = compiler->constraint->token;
    if (!compiler->reason)
        report_warning(compiler->context, (Place){compiler->place->model->header->file, token->line},
                       "column %" PRIu32 ": %s; the constraint cannot be checked", token->column, problem);
    return ili_unsupported(compiler, "%s", problem);
}

Clause *ili_clause(IliCompiler *compiler, ClauseKind kind, ClauseType type)
{
    compiler->clause_count++;
    if (compiler->clause_count > MAX_CLAUSES)
        ili_unsupported(compiler, "it has more than %d parts", MAX_CLAUSES);
    Clause *clause = ARENA_NEW(&compiler->model->arena, Clause);
    *clause =
        (Clause){.kind = kind, .type = type, .accuracy.decimals = {NOT_ROUNDED, NOT_ROUNDED, NOT_ROUNDED}};
    return clause;
}

const Clause *ili_constant(IliCompiler *compiler, ClauseType type, const char *text)
{
    Clause *constant = ili_clause(compiler, CLAUSE_CONSTANT, type);
    constant->text = arena_string(&compiler->model->arena, text);
    return constant;
}

Clause *ili_operation(IliCompiler *compiler, Operation operation, ClauseType type, const Clause *first,
                      const Clause *second)
{
    Clause *clause = ili_clause(compiler, CLAUSE_OPERATION, type);
    clause->operation = operation;
    ARRAY_PUSH(&compiler->model->arena, clause->arguments, first);
    if (second)
        ARRAY_PUSH(&compiler->model->arena, clause->arguments, second);
    return clause;
}

const char *ili_type_name(ClauseType type)
{
    static const char *const names[] = {
        [CLAUSE_ANY] = "a value",
        [CLAUSE_BOOLEAN] = "a truth value",
        [CLAUSE_NUMBER] = "a number",
        [CLAUSE_TEXT] = "a text",
        [CLAUSE_CALENDAR] = "a date or time",
        [CLAUSE_FORMATTED] = "a formatted value",
        [CLAUSE_CODE] = "an enumeration value",
        [CLAUSE_CLASS] = "a class",
        [CLAUSE_OBJECT] = "an object",
        [CLAUSE_STRUCTURE] = "a structure",
        [CLAUSE_POINT] = "a coordinate",
        [CLAUSE_GEOMETRY] = "a geometry",
    };
    return names[type];
}

const Clause *ili_demand(IliCompiler *compiler, IliValue value, ClauseType type)
{
    if (value.needs_unit)
        return ili_unsupported(compiler, "units are not converted").clause;
    const Clause *clause = value.clause;
    if (type == CLAUSE_BOOLEAN && clause->kind == CLAUSE_CONSTANT && clause->type == CLAUSE_CODE)
        return ili_adapt(compiler, value, (IliValue){.clause = ili_constant(compiler, type, "true")}).clause;
    if (type == CLAUSE_ANY || clause->type == CLAUSE_ANY || clause->type == type)
        return clause;
    return ili_mistake(compiler, value.token, "expected %s, found %s", ili_type_name(type),
                       ili_type_name(clause->type))
        .clause;
}

IliNode *ili_named(IliCompiler *compiler, const IliReference *reference, unsigned kinds, const char *what)
{
    IliNode *found = ili_find(compiler->place, compiler->base_model, &reference->names, kinds);
    if (!found)
        ili_mistake(compiler, reference->token, "there is no %s %s", what,
                    reference->names.items[reference->names.count - 1]);
    return ili_original(found);
}

/* It does not matter how a run of AND or OR is bracketed, so halving keeps a long one shallow. */
static const Clause *join_halves(IliCompiler *compiler, const IliValue *self, Operation operation,
                                 IliExpression *const *operands, size_t count)
{
    if (count == 1)
        return ili_demand(compiler, ili_compile(compiler, self, operands[0]), CLAUSE_BOOLEAN);
    const size_t half = count / 2;
    const Clause *first = join_halves(compiler, self, operation, operands, half);
    const Clause *second = join_halves(compiler, self, operation, operands + half, count - half);
    return ili_operation(compiler, operation, CLAUSE_BOOLEAN, first, second);
}

static const Clause *negate(IliCompiler *compiler, IliValue value)
{
    return ili_operation(compiler, OPERATION_NOT, CLAUSE_BOOLEAN, ili_demand(compiler, value, CLAUSE_BOOLEAN),
                         NULL);
}

static const Clause *imply(IliCompiler *compiler, Operation operation, IliValue left, IliValue right)
{
    const Clause *premise_fails = negate(compiler, left);
    return ili_operation(compiler, operation, CLAUSE_BOOLEAN, premise_fails,
                         ili_demand(compiler, right, CLAUSE_BOOLEAN));
}

static const Clause *calculate(IliCompiler *compiler, Operation operation, IliValue left, IliValue right)
{
    const Clause *first = ili_demand(compiler, left, CLAUSE_NUMBER);
    return ili_operation(compiler, operation, CLAUSE_NUMBER, first,
                         ili_demand(compiler, right, CLAUSE_NUMBER));
}

typedef struct BinaryOperator {
    const char *sign;
    Operation operation;
    const Clause *(*apply)(IliCompiler *compiler, Operation operation, IliValue left, IliValue right);
} BinaryOperator;

static const BinaryOperator *binary_operator(const char *sign)
{
    static const BinaryOperator operators[] = {
        {"=>", OPERATION_OR, imply},
        {"+", OPERATION_ADD, calculate},
        {"-", OPERATION_SUBTRACT, calculate},
        {"*", OPERATION_MULTIPLY, calculate},
        {"/", OPERATION_DIVIDE, calculate},
        {"==", OPERATION_EQUAL, ili_compare},
        {"!=", OPERATION_UNEQUAL, ili_compare},
        {"<>", OPERATION_UNEQUAL, ili_compare},
        {"<", OPERATION_LESS, ili_compare},
        {"<=", OPERATION_AT_MOST, ili_compare},
        {">", OPERATION_GREATER, ili_compare},
        {">=", OPERATION_AT_LEAST, ili_compare},
    };
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (string_is(sign, operators[i].sign))
            return &operators[i];
    return NULL;
}

static const Clause *compile_operator(IliCompiler *compiler, const IliValue *self, const IliExpression *run)
{
    const IliExpressions *operands = &run->operands;
    if (string_is(run->text, "NOT"))
        return negate(compiler, ili_compile(compiler, self, operands->items[0]));
    const BinaryOperator *binary = binary_operator(run->text);
    if (!binary)
        return join_halves(compiler, self, string_is(run->text, "AND") ? OPERATION_AND : OPERATION_OR,
                           operands->items, operands->count);
    IliValue left = ili_compile(compiler, self, operands->items[0]);
    for (size_t i = 1; i < operands->count && !compiler->reason; i++) {
        const IliValue right = ili_compile(compiler, self, operands->items[i]);
        left = (IliValue){.clause = binary->apply(compiler, binary->operation, left, right),
                          .token = run->token};
    }
    return left.clause;
}

static IliValue compile_number(IliCompiler *compiler, const IliExpression *number)
{
    IliValue value = {.clause = ili_constant(compiler, CLAUSE_NUMBER, number->text)};
    if (number->reference.token) {
        value.unit = ili_named(compiler, &number->reference, ILI_UNIT, "unit");
        value.needs_unit = true;
    }
    return value;
}

static IliValue compile_class(IliCompiler *compiler, const IliExpression *expression)
{
    IliNode *viewable = ili_named(compiler, &expression->reference, ILI_VIEWABLE, "class");
    Clause *constant = ili_clause(compiler, CLAUSE_CONSTANT, CLAUSE_CLASS);
    if (viewable)
        constant->target = ili_compiled_class(compiler, viewable);
    return (IliValue){.clause = constant};
}

static IliValue compile_all(IliCompiler *compiler, const IliExpression *all)
{
    const IliConstraint *constraint = compiler->constraint;
    if (!all->reference.token)
        return ili_all_objects(compiler, compiler->subject,
                               constraint->kind == CONSTRAINT_SET ? constraint->selection : NULL);
    return ili_all_objects(compiler, ili_named(compiler, &all->reference, ILI_VIEWABLE, "class"), NULL);
}

static IliValue compile_kind(IliCompiler *compiler, const IliValue *self, const IliExpression *expression)
{
    switch (expression->kind) {
    case ILI_EXPRESSION_NUMBER:
        return compile_number(compiler, expression);
    case ILI_EXPRESSION_TEXT:
        return (IliValue){.clause = ili_constant(compiler, CLAUSE_TEXT, expression->text)};
    case ILI_EXPRESSION_CODE:
        return (IliValue){.clause = ili_constant(compiler, CLAUSE_CODE, expression->text)};
    case ILI_EXPRESSION_CLASS:
        return compile_class(compiler, expression);
    case ILI_EXPRESSION_ATTRIBUTE:
        return ili_unsupported(compiler,
                               "\">>\" is evaluated only after the objects that have the attribute");
    case ILI_EXPRESSION_PATH:
        if (string_is(expression->path.items[0].name, "UNDEFINED"))
            return ili_nothing();
        compiler->has_looked_at_object |= self == compiler->object;
        return ili_follow(compiler, *self, expression->path.items, expression->path.count);
    case ILI_EXPRESSION_CALL:
        return ili_compile_call(compiler, self, expression);
    case ILI_EXPRESSION_OPERATOR:
        return (IliValue){.clause = compile_operator(compiler, self, expression)};
    case ILI_EXPRESSION_ALL:
        return compile_all(compiler, expression);
    case ILI_EXPRESSION_OTHER:
        break;
    }
    return ili_unsupported(compiler, "%s", expression->text);
}

bool ili_descend(IliCompiler *compiler)
{
    if (compiler->depth == MAX_CLAUSE_DEPTH)
        ili_unsupported(compiler, "it is defined by itself, or nested more than %d deep", MAX_CLAUSE_DEPTH);
    if (compiler->reason)
        return false;
    compiler->depth++;
    return true;
}

IliValue ili_nothing(void)
{
    return (IliValue){.clause = &undefined};
}

IliValue ili_compile(IliCompiler *compiler, const IliValue *self, const IliExpression *expression)
{
    if (!ili_descend(compiler))
        return ili_nothing();
    IliValue value = compile_kind(compiler, self, expression);
    compiler->depth--;
    value.token = expression->token;
    return value;
}
