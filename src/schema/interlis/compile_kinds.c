/* Compiles what each kind of constraint says: its condition, or its keys and where they must occur. */
#include "schema/interlis/compile.h"

static const Clause *defined(IliCompiler *compiler, const Clause *clause)
{
    return ili_operation(compiler, OPERATION_DEFINED, CLAUSE_BOOLEAN, clause, NULL);
}

static void add_key(IliCompiler *compiler, Constraint *constraint, IliValue value, IliNode *structure)
{
    ARRAY_PUSH(&compiler->model->arena, constraint->keys, ili_key(compiler, value, structure));
    ARRAY_PUSH(&compiler->model->arena, constraint->shown, value.clause);
}

static void compile_uniqueness(IliCompiler *compiler, Constraint *constraint, IliValue object)
{
    const IliConstraint *written = compiler->constraint;
    constraint->local = written->local != NULL;
    if (written->local && constraint->extent.members.count > 1)
        ili_unsupported(compiler, "LOCAL is evaluated only in a class or a PROJECTION");
    if (written->local) {
        object =
            ili_add_elements(compiler, &constraint->extent, ili_compile(compiler, &object, written->local));
        if (written->paths.count == 0)
            add_key(compiler, constraint, object, object.viewable);
    }
    for (size_t i = 0; i < written->paths.count; i++) {
        const IliValue value = ili_compile(compiler, &object, written->paths.items[i]);
        add_key(compiler, constraint, value, value.viewable);
    }
}

static bool is_in_other_topic(const IliNode *viewable, const IliNode *subject)
{
    return viewable->container->kind == ILI_TOPIC && !ili_extends(subject->container, viewable->container) &&
           !ili_extends(viewable->container, subject->container);
}

static bool is_about_vertices(const Clause *value, const Clause *required)
{
    if (required->type != CLAUSE_POINT)
        return false;
    return value->type == CLAUSE_GEOMETRY ||
           (value->type == CLAUSE_POINT && value->is_multi != required->is_multi);
}

/* Each vertex of a line or surface must be one of the points. */
static void require_vertices(IliCompiler *compiler, Constraint *constraint, IliValue line, IliNode *viewable)
{
    const IliValue all = ili_all_objects(compiler, viewable, NULL);
    const IliValue points = ili_compile(compiler, &all, compiler->constraint->paths.items[0]);
    Clause *function = ili_clause(compiler, CLAUSE_FUNCTION, CLAUSE_BOOLEAN);
    function->library = "INTERLIS";
    function->text = "vertices REQUIRED IN";
    ARRAY_PUSH(&compiler->model->arena, function->arguments, line.clause);
    ARRAY_PUSH(&compiler->model->arena, function->arguments, points.clause);
    ili_add_condition(compiler, &constraint->extent, defined(compiler, line.clause));
    constraint->condition = function;
}

static void compile_existence(IliCompiler *compiler, Constraint *constraint, IliValue object)
{
    const IliConstraint *written = compiler->constraint;
    const IliValue value = ili_compile(compiler, &object, written->condition);
    IliNode *structure = NULL;
    for (size_t i = 0; i < written->paths.count && !compiler->reason; i++) {
        const IliExpression *path = written->paths.items[i];
        IliNode *viewable = ili_named(compiler, &path->reference, ILI_VIEWABLE, "class");
        Occurrence occurrence = {.external = viewable && is_in_other_topic(viewable, compiler->subject)};
        const IliValue other = ili_add_objects(compiler, &occurrence.extent, viewable, NULL);
        const IliValue required = ili_compile(compiler, &other, path);
        if (is_about_vertices(value.clause, required.clause)) {
            if (written->paths.count > 1)
                ili_unsupported(compiler, "vertices are looked for in only one class");
            require_vertices(compiler, constraint, value, viewable);
            ARRAY_PUSH(&compiler->model->arena, constraint->occurrences, occurrence);
            return;
        }
        ili_check_comparable(compiler, value, required);
        if (i == 0)
            structure = ili_extends(value.viewable, required.viewable) ? required.viewable : value.viewable;
        if (value.clause->type == CLAUSE_STRUCTURE && !ili_extends(required.viewable, structure))
            ili_unsupported(compiler, "structures of unrelated types are not compared");
        occurrence.key = ili_key(compiler, required, structure);
        ARRAY_PUSH(&compiler->model->arena, constraint->occurrences, occurrence);
    }
    add_key(compiler, constraint, value, structure);
}

static void compile_condition(IliCompiler *compiler, Constraint *constraint, IliValue object)
{
    compiler->object = &object;
    compiler->has_looked_at_object = false;
    constraint->condition =
        ili_demand(compiler, ili_compile(compiler, &object, compiler->constraint->condition), CLAUSE_BOOLEAN);
    constraint->is_about_each = compiler->has_looked_at_object;
    compiler->object = NULL;
}

void ili_compile_body(IliCompiler *compiler, Constraint *constraint, IliNode *attribute)
{
    const IliConstraint *written = compiler->constraint;
    compiler->may_take_branch = written->kind != CONSTRAINT_SET && written->kind != CONSTRAINT_PLAUSIBILITY;
    IliValue object = ili_add_objects(compiler, &constraint->extent, compiler->subject, written->selection);
    if (attribute && !compiler->reason) {
        object = ili_follow_part(compiler, object, attribute);
        ili_add_condition(compiler, &constraint->extent, defined(compiler, object.clause));
    }
    if (written->kind == CONSTRAINT_UNIQUE)
        compile_uniqueness(compiler, constraint, object);
    else if (written->kind == CONSTRAINT_EXISTENCE)
        compile_existence(compiler, constraint, object);
    else
        compile_condition(compiler, constraint, object);
}
