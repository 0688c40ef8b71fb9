/* Connects the constraints to the object stream. It notes which of them apply, fills the two subgraphs, and
 * says when each is to be queried. */
#include "pipeline/constraints/checker.h"

#include "base/memory.h"

enum {
    BATCH_SIZE = 20000 /* triples and vertices: enough to make planning a query cheap beside running it */
};

/* Only running out of something, or a failing temporary file, ends the validation. */
static void on_diagnostic(void *user, const Diagnostic *diagnostic)
{
    ConstraintChecker *checker = user;
    if (diagnostic->status != O2R_OK && diagnostic->status != O2R_BAD_INPUT)
        report_error(checker->validator->context, diagnostic->status, diagnostic->place, "%s",
                     diagnostic->message);
    else if (checker->complaint.length == 0 && diagnostic->severity != O2R_NOTE)
        buffer_add_string(&checker->complaint, diagnostic->message);
}

static void note_classes(ConstraintChecker *checker, const Object *object)
{
    const CheckedConstraints *constraints = map_get(&checker->by_class, KEY_OF(object->type));
    for (size_t i = 0; constraints && i < constraints->count; i++)
        constraints->items[i]->is_due = true;
    if (object->type)
        note_class_present(checker, object->type);
    for (size_t i = 0; i < object->value_count; i++)
        if (object->values[i].object)
            note_classes(checker, object->values[i].object);
}

static void on_object(void *user, const DataFile *file, const Object *object)
{
    ConstraintChecker *checker = user;
    /* An object's geometries come after the links that are embedded in it, whose paths have a "/". */
    if (subgraph_size(&checker->batch) >= BATCH_SIZE && !text_contains(object->path, "/"))
        constraints_run(checker, &checker->batch);
    checker->next.object(checker->next.user, file, object);
    if (object->deleted || object->updated || (object->basket && object->basket->is_partial))
        checker->is_partial = true;
    if (object->collection && object->basket)
        map_add(&checker->present_topics, object->basket->topic);
    if (!object->deleted) {
        note_classes(checker, object);
        subgraph_add_object(&checker->batch, file, object);
    }
    subgraph_add_object(&checker->whole, file, object);
}

static void on_geometry(void *user, const DataFile *file, const GeometryNode *node)
{
    ConstraintChecker *checker = user;
    checker->next.geometry(checker->next.user, file, node);
    subgraph_add_geometry(&checker->batch, file, node);
    subgraph_add_geometry(&checker->whole, file, node);
}

static void on_link(void *user, const DataFile *file, const Link *link)
{
    const ConstraintChecker *checker = user;
    checker->next.link(checker->next.user, file, link);
}

/* A SET constraint may ask for more objects than none. The query of one with WHERE passes over that. */
static void settle_for_no_objects(ConstraintChecker *checker, CheckedConstraint *constraint)
{
    const ConstraintQuery *query = constraint->query;
    if (query->kind != CONSTRAINT_SET || query->focus != FOCUS_CLASS ||
        !class_is_covered(checker, query->owner))
        return;
    if (query->constraint->per_basket || !query->constraint->extent.condition)
        constraint->is_due = true;
    else
        constraint_omit(checker, query, "the data has no object of its class");
}

static void on_end(void *user)
{
    ConstraintChecker *checker = user;
    for (size_t i = 0; i < checker->constraints.count; i++) {
        CheckedConstraint *constraint = checker->constraints.items[i];
        const ConstraintQuery *query = constraint->query;
        if (query->select && !constraint->is_due) {
            settle_for_no_objects(checker, constraint);
        } else if (!query->select && constraint->is_due) {
            constraint_omit(checker, query, query->reason);
            constraint->is_due = false;
        }
    }
    constraints_run(checker, &checker->batch);
    constraints_run(checker, &checker->whole);
    map_free(&checker->present_classes);
    map_free(&checker->present_topics);
    checker->is_partial = false;
    checker->next.end(checker->next.user);
}

static CheckedConstraint *add_constraint(ConstraintChecker *checker, const ConstraintQuery *query)
{
    CheckedConstraint *constraint = ARENA_NEW(&checker->arena, CheckedConstraint);
    constraint->query = query;
    ARRAY_PUSH(&checker->arena, checker->constraints, constraint);
    if (query->select)
        subgraph_require(query->needs_other_objects ? &checker->whole : &checker->batch, query);
    return constraint;
}

/* All are translated beforehand, because what a constraint reads may come before the objects that have it. */
static void collect_constraints(ConstraintChecker *checker, const Model *model)
{
    Map known = {0};
    for (size_t i = 0; i < model->classes.count && !context_failed(checker->validator->context); i++) {
        const Class *type = model->classes.items[i];
        const ConstraintQueries queries = constraint_queries(&checker->translator, type);
        if (queries.count == 0)
            continue;
        CheckedConstraints *own = ARENA_NEW(&checker->arena, CheckedConstraints);
        *map_slot(&checker->by_class, KEY_OF(type)) = own;
        for (size_t j = 0; j < queries.count; j++) {
            void **slot = map_slot(&known, KEY_OF(queries.items[j]));
            if (!*slot)
                *slot = add_constraint(checker, queries.items[j]);
            ARRAY_PUSH(&checker->arena, *own, *slot);
        }
    }
    map_free(&known);
}

ConstraintChecker *constraint_checker_new(Validator *validator, ObjectHandler *handler,
                                          const Options *options)
{
    const Model *model = validator->model;
    if (!model)
        return NULL;
    ConstraintChecker *checker = memory_zeroed(1, sizeof *checker);
    checker->validator = validator;
    checker->next = *handler;
    checker->has_all_baskets = options->shared_ids;
    checker->quiet = context_new_child(validator->context, on_diagnostic, checker);
    /* Nobody sees this RDF, so the caller's modelling options have no say in it. */
    options_settle(&checker->options, checker->quiet, NULL);
    checker->options.source_crs = options->source_crs;
    checker->batch = (Subgraph){.context = checker->quiet,
                                .model = model,
                                .registry = validator->registry,
                                .options = checker->options};
    checker->whole = checker->batch;
    vocabulary_init(&checker->vocabulary, model, &checker->options);
    checker->translator.vocabulary = &checker->vocabulary;
    checker->translator.has_own_functions = true;
    collect_constraints(checker, model);
    if (checker->constraints.count == 0) {
        constraint_checker_free(checker);
        return NULL;
    }
    *handler = (ObjectHandler){checker, on_object, on_geometry, on_link, on_end};
    return checker;
}

void constraint_checker_free(ConstraintChecker *checker)
{
    if (!checker)
        return;
    subgraph_free(&checker->batch);
    subgraph_free(&checker->whole);
    constraint_translator_free(&checker->translator);
    geometry_functions_free(&checker->functions);
    vocabulary_free(&checker->vocabulary);
    map_free(&checker->by_class);
    map_free(&checker->present_classes);
    map_free(&checker->present_topics);
    o2r_context_free(checker->quiet);
    buffer_free(&checker->complaint);
    arena_free(&checker->arena);
    memory_free(checker);
}
