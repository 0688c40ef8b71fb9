/* Compiles each constraint of the models, and gives it to the class whose objects it is about. */
#include "schema/interlis/build.h"
#include "schema/interlis/compile.h"

/* Where a constraint stands, and what it is about. */
typedef struct Setting {
    IliNode *place;
    IliNode *subject;
    IliNode *attribute; /* for the constraint of a domain: an attribute of the subject with that domain */
} Setting;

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
        if (value.clause->type == CLAUSE_GEOMETRY && required.clause->type == CLAUSE_POINT &&
            written->paths.count == 1) {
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

static void compile_body(IliCompiler *compiler, Constraint *constraint, const Setting *setting)
{
    const IliConstraint *written = compiler->constraint;
    IliValue object = ili_add_objects(compiler, &constraint->extent, setting->subject, written->selection);
    if (setting->attribute && !compiler->reason) {
        object = ili_follow_part(compiler, object, setting->attribute);
        ili_add_condition(compiler, &constraint->extent, defined(compiler, object.clause));
    }
    if (written->kind == CONSTRAINT_UNIQUE)
        compile_uniqueness(compiler, constraint, object);
    else if (written->kind == CONSTRAINT_EXISTENCE)
        compile_existence(compiler, constraint, object);
    else
        compile_condition(compiler, constraint, object);
}

static const char *source_of(IliCompiler *compiler, const Setting *setting)
{
    Arena *arena = &compiler->model->arena;
    const char *source = compiler->constraint->source;
    if (setting->attribute)
        return arena_printf(arena, "%s: CONSTRAINTS %s", setting->attribute->name, source);
    if (setting->subject->kind == ILI_VIEW)
        return arena_printf(arena, "VIEW %s: %s", setting->subject->name, source);
    return arena_string(arena, source);
}

static void give(IliCompiler *compiler, const Class *type, Constraint *constraint)
{
    Class *owner = ili_merged_class(compiler->model, type);
    if (owner)
        ARRAY_PUSH(&compiler->model->arena, owner->parsed_constraints, constraint);
}

/* ilivalidator has had several names for each of its meta-attributes. The list ends with NULL. */
static const char *meta_attribute(IliCompiler *compiler, const char *const *names)
{
    const char *value = NULL;
    for (; *names && !value; names++)
        value = ili_meta_attribute(&compiler->model->arena, compiler->constraint->token, *names);
    return value;
}

static const char *severity(IliCompiler *compiler)
{
    return meta_attribute(compiler, (const char *const[]){"ilivalid.check", "category", NULL});
}

static Constraint *new_constraint(IliCompiler *compiler, const Setting *setting)
{
    const IliConstraint *written = compiler->constraint;
    Arena *arena = &compiler->model->arena;
    Constraint *constraint = ARENA_NEW(arena, Constraint);
    *constraint = (Constraint){.kind = written->kind,
                               .name = arena_string(arena, written->name),
                               .source = source_of(compiler, setting),
                               .percentage = arena_string(arena, written->percentage),
                               .at_most = written->at_most};
    constraint->explanation =
        meta_attribute(compiler, (const char *const[]){"ilivalid.msg", "message", NULL});
    constraint->is_advice = string_is(severity(compiler), "warning");
    /* The names of meta-objects are the one thing that is unique only within a basket without saying so. */
    constraint->per_basket = written->per_basket || setting->place->model == compiler->base_model;
    return constraint;
}

/* The attributes that hold a structure which the RDF has only as part of one geometry. Their classes are told
 * of its constraints, since it has no objects of its own. */
static void give_to_holders(IliCompiler *compiler, const IliNode *structure, Constraint *constraint)
{
    for (size_t i = 0; i < compiler->viewables.count; i++) {
        const IliNode *viewable = compiler->viewables.items[i];
        for (size_t j = 0; j < viewable->members.count; j++) {
            IliNode *typed = ili_typed(viewable->members.items[j]);
            const IliNode *part = typed ? ili_wrapped_geometry(typed) : NULL;
            if (part && (typed == structure || part->container == structure))
                give(compiler, viewable->built, constraint);
        }
    }
}

static void give_unevaluated(IliCompiler *compiler, const Setting *setting)
{
    const IliNode *subject = setting->subject;
    Constraint *constraint = new_constraint(compiler, setting);
    if (subject->kind == ILI_VIEW) {
        constraint->reason = "it is checked on what the view is made from, and not on a transferred view";
        give(compiler, subject->built, constraint);
    } else if (subject->kind == ILI_STRUCTURE && subject->members.count == 1) {
        constraint->reason = "its structure has become part of a multi-geometry";
        give_to_holders(compiler, subject, constraint);
    }
}

/* The manual has the views that constrain data within that data's model. Another model's views count only if
 * the user has asked for them. */
static bool is_binding(const IliNode *view, const Class *base)
{
    const IliHeader *header = view->model->header;
    const Text own = text_of(view->model->name);
    const Text package = text_of(base->package);
    return text_equal(own, (Text){package.data, text_find(package, ".")}) || header->was_asked_for;
}

static void compile_form(IliCompiler *compiler, const Setting *setting)
{
    compiler->place = setting->place;
    compiler->subject = setting->subject;
    compiler->reason = NULL;
    compiler->clause_count = 0;
    Constraint *constraint = new_constraint(compiler, setting);
    compile_body(compiler, constraint, setting);
    const bool counts = constraint->kind == CONSTRAINT_SET || constraint->kind == CONSTRAINT_PLAUSIBILITY;
    if (counts && compiler->met_optional_embedding)
        ili_unsupported(compiler, "links that may be embedded or not are not counted");
    const Clauses *members = &constraint->extent.members;
    const Class *owner = members->count ? members->items[0]->target : NULL;
    if (owner && setting->subject->kind == ILI_VIEW && !is_binding(setting->place, owner))
        ili_unsupported(compiler,
                        "it is of the model %s, and counts only if -s names a file that has just that model",
                        setting->place->model->name);
    if (string_is(severity(compiler), "off"))
        ili_unsupported(compiler, "the model switches it off");
    constraint->reason = compiler->reason;
    give(compiler, owner, constraint);
}

static void compile_all_of(IliCompiler *compiler, const Setting *setting)
{
    for (size_t i = 0; i < setting->place->parsed_constraints.count && !context_failed(compiler->context);
         i++) {
        compiler->constraint = setting->place->parsed_constraints.items[i];
        compiler->met_optional_embedding = false;
        compiler->takes_embedded = false;
        compile_form(compiler, setting);
        compiler->takes_embedded = true;
        if (compiler->met_optional_embedding)
            compile_form(compiler, setting);
        give_unevaluated(compiler, setting);
    }
}

static bool refines(IliNode *attribute, const IliNode *domain)
{
    for (; attribute; attribute = ili_parent(attribute))
        FOR_REFINED(step, attribute)
            if (step == domain)
                return true;
    return false;
}

static void note_vertex_constraints(IliCompiler *compiler, Setting setting, IliNode *vertex)
{
    FOR_REFINED(domain, vertex) {
        setting.place = domain;
        for (size_t i = 0; i < domain->parsed_constraints.count; i++) {
            compiler->constraint = domain->parsed_constraints.items[i];
            Constraint *constraint = new_constraint(compiler, &setting);
            constraint->reason = "it is not checked on the vertices of lines";
            give(compiler, setting.subject->built, constraint);
        }
    }
}

/* An extended attribute inherits those that its base has already. */
static void compile_domains(IliCompiler *compiler, IliNode *viewable, IliNode *attribute)
{
    FOR_REFINED(step, attribute) {
        const Setting setting = {step, viewable, attribute};
        if (refines(ili_parent(attribute), step))
            return;
        if (step->kind == ILI_DOMAIN)
            compile_all_of(compiler, &setting);
        note_vertex_constraints(compiler, setting, ili_original(step->type.vertex.target));
    }
}

static void compile_definitions(IliCompiler *compiler, const IliNode *container)
{
    for (size_t i = 0; i < container->members.count; i++) {
        IliNode *node = container->members.items[i];
        if (node->kind == ILI_TOPIC)
            compile_definitions(compiler, node);
        else if (node->kind == ILI_CONSTRAINTS && node->type.named.target)
            compile_all_of(compiler, &(Setting){node, ili_original(node->type.named.target), NULL});
        else if (node->kind & ILI_VIEWABLE)
            compile_all_of(compiler, &(Setting){node, node, NULL});
        for (size_t j = 0; j < node->members.count && node->built && node->kind != ILI_VIEW; j++)
            if (node->members.items[j]->kind == ILI_ATTRIBUTE)
                compile_domains(compiler, node, node->members.items[j]);
    }
}

static void collect_viewables(IliCompiler *compiler, const IliNode *container)
{
    for (size_t i = 0; i < container->members.count; i++) {
        IliNode *node = container->members.items[i];
        if (node->kind == ILI_TOPIC)
            collect_viewables(compiler, node);
        if (!(node->kind & ILI_VIEWABLE))
            continue;
        ARRAY_PUSH(compiler->arena, compiler->viewables, node);
        const IliNode *parent = ili_parent(node);
        void **children = map_slot(&compiler->children, KEY_OF(parent));
        if (!*children)
            *children = ARENA_NEW(compiler->arena, IliNodes);
        ARRAY_PUSH(compiler->arena, *(IliNodes *)*children, node);
    }
}

void ili_compile_constraints(Model *model, Arena *arena, Context *context, const IliNodes *models,
                             IliNode *base_model)
{
    IliCompiler compiler = {.model = model, .arena = arena, .context = context, .base_model = base_model};
    collect_viewables(&compiler, base_model);
    for (size_t i = 0; i < models->count; i++)
        if (!models->items[i]->original)
            collect_viewables(&compiler, models->items[i]);
    compile_definitions(&compiler, base_model);
    for (size_t i = 0; i < models->count; i++)
        if (!models->items[i]->original)
            compile_definitions(&compiler, models->items[i]);
    map_free(&compiler.children);
}
