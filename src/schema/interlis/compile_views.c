/* Compiles the set of objects that a class or view stands for, and the names within a view. A view has no
 * objects of its own, so each of its attributes becomes the expression that defines it. */
#include "schema/interlis/build.h"
#include "schema/interlis/compile.h"

enum {
    /* The query for each base of a UNION may name all the others. */
    MAX_BRANCHES = 100
};

IliValue ili_add_member(IliCompiler *compiler, Extent *extent, IliNode *viewable)
{
    Clause *member = ili_clause(compiler, CLAUSE_MEMBER,
                                viewable->kind == ILI_STRUCTURE ? CLAUSE_STRUCTURE : CLAUSE_OBJECT);
    member->target = ili_compiled_class(compiler, viewable);
    ARRAY_PUSH(&compiler->model->arena, extent->members, member);
    extent->element = member;
    return (IliValue){.clause = member, .viewable = viewable};
}

IliValue ili_add_elements(IliCompiler *compiler, Extent *extent, IliValue step)
{
    if ((step.clause->kind != CLAUSE_STEP && step.clause->kind != CLAUSE_ALL) || step.is_parts)
        return ili_unsupported(compiler, "only the values of an attribute can be gone through");
    Clause *member = ili_clause(compiler, CLAUSE_MEMBER, step.clause->type);
    member->target = step.clause->target;
    member->datatype = step.clause->datatype;
    member->is_multi = step.clause->is_multi;
    member->accuracy = step.clause->accuracy;
    ARRAY_PUSH(&compiler->model->arena, member->arguments, step.clause);
    ARRAY_PUSH(&compiler->model->arena, extent->members, member);
    extent->element = member;
    step.clause = member;
    return step;
}

/* Undefined, but unlike UNDEFINED no question whether something is defined. */
static IliValue absent(IliCompiler *compiler)
{
    const Clause *nothing = ili_nothing().clause;
    return (IliValue){.clause =
                          ili_operation(compiler, OPERATION_FIRST_DEFINED, CLAUSE_ANY, nothing, nothing),
                      .is_absent = true};
}

void ili_add_condition(IliCompiler *compiler, Extent *extent, const Clause *condition)
{
    if (extent->condition)
        condition = ili_operation(compiler, OPERATION_AND, CLAUSE_BOOLEAN, extent->condition, condition);
    extent->condition = condition;
}

static void add_selection(IliCompiler *compiler, Extent *extent, const IliValue *object,
                          const IliExpression *selection)
{
    ili_add_condition(compiler, extent,
                      ili_demand(compiler, ili_compile(compiler, object, selection), CLAUSE_BOOLEAN));
}

static const IliValue *keep(IliCompiler *compiler, IliValue value)
{
    IliValue *kept = ARENA_NEW(compiler->arena, IliValue);
    *kept = value;
    return kept;
}

/* The base of an inspection is known by the structure that it leads to, so its class is looked up again. */
static IliValue add_base(IliCompiler *compiler, Extent *extent, const IliNode *base)
{
    IliNode *viewable = ili_named(compiler, &base->type.named, ILI_VIEWABLE, "class or view");
    IliValue value = ili_add_objects(compiler, extent, viewable, NULL);
    for (size_t i = 0; i < base->type.path.count && !compiler->reason; i++) {
        const IliPathElement element = {.token = base->token, .name = base->type.path.items[i]};
        const IliValue step = ili_follow(compiler, value, &element, 1);
        if (step.clause->type >= CLAUSE_POINT)
            return ili_unsupported(compiler, "the INSPECTION of a geometry is not evaluated");
        const IliValue *parent = keep(compiler, value);
        value = ili_add_elements(compiler, extent, step);
        value.parent = parent;
    }
    return value;
}

/* The view that says how the objects are formed. Its extensions cannot change that. */
static IliNode *formed_by(IliNode *view)
{
    while (ili_parent(view))
        view = ili_parent(view);
    return view;
}

static size_t count_bases(const IliNode *root)
{
    size_t count = 0;
    while (count < root->members.count && root->members.items[count]->kind == ILI_VIEW_BASE)
        count++;
    return count;
}

/* This and the next fill in `bases`, and return the one whose objects get the blame. */
static IliValue add_all_bases(IliValue *bases, IliCompiler *compiler, Extent *extent, const IliNode *root)
{
    const size_t count = count_bases(root);
    if (count == 0)
        return ili_unsupported(compiler, "%s is made from nothing", root->name);
    for (size_t i = 0; i < count; i++)
        bases[i] = add_base(compiler, extent, root->members.items[i]);
    if (count > 1)
        extent->element = NULL;
    return bases[0];
}

static IliValue add_branch(IliValue *bases, IliCompiler *compiler, Extent *extent, const IliNode *root)
{
    if (!compiler->may_take_branch || count_bases(root) > MAX_BRANCHES) {
        add_all_bases(bases, compiler, extent, root);
        return ili_unsupported(
            compiler, "the objects of a UNION are evaluated only one by one, and for at most %d bases",
            MAX_BRANCHES);
    }
    compiler->may_take_branch = false;
    compiler->branch_count = count_bases(root);
    for (size_t i = 0; i < compiler->branch_count; i++)
        bases[i] =
            i == compiler->branch ? add_base(compiler, extent, root->members.items[i]) : absent(compiler);
    return bases[compiler->branch];
}

static IliValue add_view_objects(IliCompiler *compiler, Extent *extent, IliNode *view)
{
    IliNode *place = compiler->place;
    const IliNode *root = compiler->place = formed_by(view);
    IliValue *bases = arena_zeroed(compiler->arena, (root->members.count + 1) * sizeof *bases);
    IliValue object = root->is_union ? add_branch(bases, compiler, extent, root)
                                     : add_all_bases(bases, compiler, extent, root);
    object = (IliValue){.clause = object.clause, .viewable = view, .bases = bases, .parent = object.parent};
    for (IliNode *level = view; level; level = ili_parent(level)) {
        if (level->unsupported_formation)
            ili_unsupported(compiler, "a view with %s is not evaluated", level->unsupported_formation);
        compiler->place = level;
        for (size_t i = 0; i < level->definitions.count; i++)
            add_selection(compiler, extent, &object, level->definitions.items[i]);
    }
    compiler->place = place;
    return object;
}

IliValue ili_add_objects(IliCompiler *compiler, Extent *extent, IliNode *viewable,
                         const IliExpression *selection)
{
    if (!ili_descend(compiler))
        return ili_nothing();
    IliValue object;
    if (viewable->kind != ILI_VIEW)
        compiler->may_take_branch = false;
    if (viewable->kind == ILI_VIEW)
        object = add_view_objects(compiler, extent, viewable);
    else if (viewable->kind == ILI_ASSOCIATION)
        object = ili_add_links(compiler, extent, viewable);
    else
        object = ili_add_member(compiler, extent, viewable);
    if (selection)
        add_selection(compiler, extent, &object, selection);
    compiler->depth--;
    return object;
}

/* The same value, starting from another clause. */
static IliValue replaced(IliCompiler *compiler, IliValue value, const Clause *old, const Clause *replacement)
{
    if (value.clause == old)
        value.clause = replacement;
    if (value.holder == old)
        value.holder = replacement;
    if (value.bases && !compiler->reason)
        value.bases = keep(compiler, replaced(compiler, value.bases[0], old, replacement));
    return value;
}

static IliValue as_set(IliCompiler *compiler, IliValue object, const Extent *extent)
{
    if (compiler->reason || !extent->element)
        return ili_unsupported(compiler, "the objects of a JOIN are not evaluated as a set");
    Clause *all = ili_clause(compiler, CLAUSE_ALL, extent->element->type);
    all->target = extent->element->target;
    all->extent = extent;
    return replaced(compiler, object, extent->element, all);
}

IliValue ili_all_objects(IliCompiler *compiler, IliNode *viewable, const IliExpression *selection)
{
    Extent *extent = ARENA_NEW(&compiler->model->arena, Extent);
    return as_set(compiler, ili_add_objects(compiler, extent, viewable, selection), extent);
}

IliValue ili_filter(IliCompiler *compiler, IliValue set, const IliExpression *condition)
{
    if (set.clause->type != CLAUSE_OBJECT && set.clause->type != CLAUSE_STRUCTURE)
        return ili_unsupported(compiler, "only objects and structures are filtered");
    Extent *extent = ARENA_NEW(&compiler->model->arena, Extent);
    const IliValue element =
        replaced(compiler, set, set.clause, ili_add_elements(compiler, extent, set).clause);
    add_selection(compiler, extent, &element, condition);
    const Clause *origin = clause_origin(set.clause);
    extent->outer = origin->kind == CLAUSE_ALL ? origin->extent->outer : origin;
    return as_set(compiler, element, extent);
}

/* The index of the base with that name, or the number of the view's members. */
static size_t base_index(const IliNode *root, const char *name)
{
    size_t index = 0;
    while (index < root->members.count && !(root->members.items[index]->kind == ILI_VIEW_BASE &&
                                            ili_is_called(root->members.items[index], name)))
        index++;
    return index;
}

static bool follow_attribute(IliValue *result, IliCompiler *compiler, IliValue from,
                             const IliPathElement *element)
{
    IliNode *attribute = ili_called_member(from.viewable, ILI_ATTRIBUTE, element->name);
    if (attribute && attribute != from.defining) {
        *result = ili_compile_definition(compiler, from, attribute);
        return true;
    }
    /* Models also name what no ALL OF has taken from the bases. */
    const IliNode *root = formed_by(from.viewable);
    const size_t count = count_bases(root);
    for (size_t i = 0; i < count; i++)
        if (ili_try_element(result, compiler, from.bases[i], element, true))
            return true;
    return false;
}

/* A base may have the name of an attribute or role. It is the base that a path goes on from. */
bool ili_follow_view(IliValue *result, IliCompiler *compiler, IliValue from, const IliPathElement *element,
                     bool is_last)
{
    if (!from.bases) {
        *result =
            ili_unsupported(compiler, "references to the view %s are not followed", from.viewable->name);
        return true;
    }
    const IliNode *root = formed_by(from.viewable);
    const size_t index = base_index(root, element->name);
    const bool is_base = index < root->members.count;
    if ((is_last || !is_base) && follow_attribute(result, compiler, from, element))
        return true;
    if (is_base)
        *result = from.bases[index];
    return is_base;
}
