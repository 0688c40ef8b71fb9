/* Compiles each constraint of the models, and gives it to the class whose objects it is about. */
#include "schema/interlis/build.h"
#include "schema/interlis/compile.h"

/* Where a constraint stands, and what it is about. */
typedef struct Setting {
    IliNode *place;
    IliNode *subject;
    IliNode *attribute; /* for the constraint of a domain: an attribute of the subject with that domain */
} Setting;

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
    const Text package = text_of(base->package ? base->package : "");
    return text_equal(own, (Text){package.data, text_find(package, ".")}) || header->was_asked_for;
}

static Constraint *compile_form(IliCompiler *compiler, const Setting *setting)
{
    compiler->place = setting->place;
    compiler->subject = setting->subject;
    compiler->reason = NULL;
    compiler->clause_count = 0;
    Constraint *constraint = new_constraint(compiler, setting);
    ili_compile_body(compiler, constraint, setting->attribute);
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
    /* The data may have only objects of a later base, and must not pass for checked then. */
    for (size_t i = 1; i < members->count && constraint->reason; i++)
        if (members->items[i]->type == CLAUSE_OBJECT && members->items[i]->target != owner)
            give(compiler, members->items[i]->target, constraint);
    return constraint;
}

typedef ARRAY(Constraint *) Branches;

/* The objects of all branches are compared with each other, so none can be checked without the others. */
static void join_branches(IliCompiler *compiler, const Branches *branches)
{
    Constraint *first = branches->items[0];
    for (size_t i = 0; i < branches->count; i++) {
        ARRAY_PUSH(&compiler->model->arena, first->branches, branches->items[i]);
        if (!first->reason)
            first->reason = branches->items[i]->reason;
    }
    for (size_t i = 1; i < branches->count; i++) {
        branches->items[i]->branches = first->branches;
        branches->items[i]->reason = first->reason;
    }
}

static void compile_branches(IliCompiler *compiler, const Setting *setting)
{
    Branches branches = {0};
    compiler->branch_count = 1;
    for (compiler->branch = 0;
         compiler->branch < compiler->branch_count && !context_failed(compiler->context);
         compiler->branch++) {
        Constraint *branch = compile_form(compiler, setting);
        ARRAY_PUSH(compiler->arena, branches, branch);
    }
    if (branches.count > 1 && compiler->constraint->kind == CONSTRAINT_UNIQUE && !compiler->constraint->local)
        join_branches(compiler, &branches);
}

static void compile_all_of(IliCompiler *compiler, const Setting *setting)
{
    for (size_t i = 0; i < setting->place->parsed_constraints.count && !context_failed(compiler->context);
         i++) {
        compiler->constraint = setting->place->parsed_constraints.items[i];
        compiler->met_optional_embedding = false;
        compiler->takes_embedded = false;
        compile_branches(compiler, setting);
        compiler->takes_embedded = true;
        if (compiler->met_optional_embedding)
            compile_branches(compiler, setting);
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
