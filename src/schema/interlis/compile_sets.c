/* Compiles the functions that make or take sets of values, and the arguments that name an attribute. */
#include "schema/interlis/calls.h"

/* The pieces of a constant text, without the space around them. */
static Strings split(IliCompiler *compiler, const IliExpression *text, const char *separator)
{
    Strings pieces = {0};
    if (text->kind != ILI_EXPRESSION_TEXT) {
        ili_unsupported(compiler, "a path or list that comes from the data is not evaluated");
        return pieces;
    }
    for (Text rest = {text->text, strlen(text->text)};;) {
        const size_t length = text_find(rest, separator);
        ARRAY_PUSH(compiler->arena, pieces,
                   arena_text(compiler->arena, text_trim((Text){rest.data, length})).data);
        if (length == rest.length)
            return pieces;
        rest = text_from(rest, length + strlen(separator));
    }
}

IliValue ili_follow_named(IliCompiler *compiler, IliValue from, const IliExpression *name)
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

IliValue ili_objects(const FunctionCall *call, size_t index)
{
    const IliExpression *expression = call->arguments[index];
    if (expression->kind != ILI_EXPRESSION_CLASS)
        return ili_argument(call, index);
    return ili_all_objects(call->compiler,
                           ili_named(call->compiler, &expression->reference, ILI_VIEWABLE, "class"), NULL);
}

IliValue ili_call_all_objects(const FunctionCall *call)
{
    if (call->arguments[0]->kind != ILI_EXPRESSION_CLASS)
        return ili_unsupported(call->compiler, "a class that comes from the data is not evaluated");
    return ili_objects(call, 0);
}

static bool is_union(const Clause *set)
{
    return clause_is_operation(set, OPERATION_UNION);
}

static const Clause *count_of(IliCompiler *compiler, const Clause *set)
{
    if (!is_union(set))
        return ili_operation(compiler, OPERATION_COUNT, CLAUSE_NUMBER, set, NULL);
    const Clause *first = count_of(compiler, set->arguments.items[0]);
    return ili_operation(compiler, OPERATION_ADD, CLAUSE_NUMBER, first,
                         count_of(compiler, set->arguments.items[1]));
}

IliValue ili_call_count(const FunctionCall *call)
{
    const IliValue set = ili_objects(call, 0);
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

IliValue ili_call_exists_in_list(const FunctionCall *call)
{
    const Clause *value = ili_parameter(call, 0);
    return value_of(is_among(call->compiler, value, ili_parameter(call, 1)));
}

static const Clause *union_of_constants(IliCompiler *compiler, ClauseType type, const char *const *texts,
                                        size_t count)
{
    if (count == 1) {
        const Clause *text = ili_constant(compiler, CLAUSE_TEXT, *texts);
        return type == CLAUSE_NUMBER ? ili_operation(compiler, OPERATION_TO_NUMBER, type, text, NULL) : text;
    }
    const size_t half = count / 2;
    const Clause *first = union_of_constants(compiler, type, texts, half);
    return ili_operation(compiler, OPERATION_UNION, type, first,
                         union_of_constants(compiler, type, texts + half, count - half));
}

IliValue ili_call_values(const FunctionCall *call)
{
    const Strings texts = split(call->compiler, call->arguments[0], ";");
    if (texts.count == 0)
        return ili_nothing();
    return value_of(union_of_constants(call->compiler, call->function->result, texts.items, texts.count));
}

IliValue ili_call_values_of_path(const FunctionCall *call)
{
    if (!call->function->parameters[1])
        return ili_follow_named(call->compiler, *call->self, call->arguments[0]);
    return ili_follow_named(call->compiler, ili_objects(call, 0), call->arguments[1]);
}

IliValue ili_call_filter(const FunctionCall *call)
{
    IliCompiler *compiler = call->compiler;
    const IliExpression *text = call->arguments[1];
    if (text->kind != ILI_EXPRESSION_TEXT)
        return ili_unsupported(compiler, "a condition that comes from the data is not evaluated");
    const IliExpression *condition = ili_parse_quoted(compiler->arena, text);
    if (!condition)
        return ili_mistake(compiler, text->token, "\"%s\" is no expression", text->text);
    return ili_filter(compiler, ili_objects(call, 0), condition);
}
