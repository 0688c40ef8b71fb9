/* Checks the definitions of a model: that names are unique, and that EXTENDED, FINAL and ABSTRACT are used as
 * the manual says. */
#include "schema/interlis/check.h"

#include <inttypes.h>

enum {
    MAX_ERRORS = 20,
    PARTS = ILI_ATTRIBUTE | ILI_ROLE,
    /* These share one set of names in a model or topic. */
    TYPES = ILI_TOPIC | ILI_VIEWABLE | ILI_DOMAIN | ILI_UNIT
};

void ili_reject(IliChecker *checker, const IliNode *node, const char *format, ...)
{
    if (checker->error_count == MAX_ERRORS)
        return;
    if (checker->error_count)
        report(checker->context, O2R_ERROR, (Place){checker->file, checker->token->line},
               "column %" PRIu32 ": %s", checker->token->column, checker->message);
    checker->error_count++;
    checker->token = node->token;
    va_list arguments;
    va_start(arguments, format);
    checker->message = arena_vprintf(checker->arena, format, arguments);
    va_end(arguments);
}

void ili_doubt(IliChecker *checker, const IliNode *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(checker->arena, format, arguments);
    va_end(arguments);
    report_warning(checker->context, (Place){checker->file, node->token->line},
                   "%s; INTERLIS does not allow that", message);
}

static void check_unique_names(IliChecker *checker, const IliNode *container)
{
    Map names = {0};
    for (size_t i = 0; i < container->members.count; i++) {
        const IliNode *node = container->members.items[i];
        if (!(node->kind & (TYPES | PARTS)) || map_add(&names, text_of(node->name)))
            continue;
        ili_reject(checker, node, "%s is defined twice in %s", node->name, container->name);
    }
    map_free(&names);
}

static void check_inherited_name(IliChecker *checker, const IliNode *node)
{
    const IliNode *container = node->container;
    const unsigned kinds = node->kind & PARTS ? PARTS : ILI_VIEWABLE;
    const IliNode *namesake = ili_member(container->extends.target, kinds, node->name);
    if (node->flags & ILI_EXTENDED && node->extends.token)
        ili_reject(checker, node, "%s has both EXTENDED and EXTENDS", node->name);
    else if (namesake && !(node->flags & ILI_EXTENDED) && !node->extends.token && container->kind != ILI_VIEW)
        ili_reject(checker, node, "%s inherits %s from %s; give it another name, or mark it EXTENDED",
                   container->name, node->name, namesake->container->name);
}

static void check_flags(IliChecker *checker, const IliNode *node)
{
    const IliNode *base = node->extends.target;
    if (node->flags & ILI_ABSTRACT && node->flags & ILI_FINAL)
        ili_reject(checker, node, "%s is both ABSTRACT and FINAL", node->name);
    if (base && base->flags & ILI_FINAL)
        ili_reject(checker, node, "%s extends %s, which is FINAL", node->name,
                   ili_full_name(checker->arena, base));
}

/* An abstract attribute or role that the class has or inherits, and does not extend. NULL if there is none.
 */
static const IliNode *abstract_part(const IliNode *node)
{
    for (const IliNode *owner = node; owner; owner = owner->extends.target) {
        for (size_t i = 0; i < owner->members.count; i++) {
            const IliNode *part = owner->members.items[i];
            if (part->kind & PARTS && part->flags & ILI_ABSTRACT &&
                ili_member(node, PARTS, part->name) == part)
                return part;
        }
    }
    return NULL;
}

static void check_concreteness(IliChecker *checker, const IliNode *node)
{
    const IliNode *part = node->flags & ILI_ABSTRACT ? NULL : abstract_part(node);
    if (part && part->container == node)
        ili_reject(checker, part, "%s is ABSTRACT, so %s must be too", part->name, node->name);
    else if (part && part->kind == ILI_ATTRIBUTE)
        ili_reject(checker, node, "%s must be ABSTRACT, or extend the abstract attribute %s of %s",
                   node->name, part->name, part->container->name);
}

static void check_role_topic(IliChecker *checker, const IliNode *role, const IliNodes *dependencies)
{
    IliNode *own = role->container->container;
    for (size_t i = 0; i < role->type.choices.count; i++) {
        IliNode *target = role->type.choices.items[i].target;
        IliNode *topic = target ? target->container : NULL;
        if (!topic || topic->kind != ILI_TOPIC || ili_extends(own, topic))
            continue;
        bool depends = false;
        for (size_t j = 0; j < dependencies->count; j++)
            depends |= ili_extends(dependencies->items[j], topic);
        if (!depends)
            ili_doubt(checker, role, "%s leads into the topic %s, which %s lacks in DEPENDS ON", role->name,
                      topic->name, own->name);
        else if (!(role->flags & (ILI_EXTERNAL | ILI_EXTENDED)))
            ili_doubt(checker, role, "%s leads into the topic %s, and is not EXTERNAL", role->name,
                      topic->name);
    }
}

static void check_association(IliChecker *checker, IliNode *node)
{
    const IliNodes dependencies = ili_dependencies(checker->arena, node->container);
    size_t count = 0;
    for (size_t i = 0; i < node->members.count; i++) {
        const IliNode *role = node->members.items[i];
        if (role->kind != ILI_ROLE)
            continue;
        count++;
        if (node->extends.target && !role->extends.target)
            ili_reject(checker, role, "%s is a new role, which an extension of %s may not add", role->name,
                       node->extends.target->name);
        if (!(node->flags & ILI_DERIVED))
            check_role_topic(checker, role, &dependencies);
    }
    if (count < 2 && !node->extends.target)
        ili_reject(checker, node, "the association %s needs at least two roles", node->name);
}

/* OID ANY leaves the choice to the extensions. */
static void check_id_domain(IliChecker *checker, const IliNode *node, const IliReference *own,
                            const IliReference *inherited)
{
    IliNode *domain = ili_original(own->target);
    const IliNode *typed = ili_typed(domain), *base = ili_typed(ili_original(inherited->target));
    if (typed && !string_is(typed->type.keyword, "OID"))
        ili_reject(checker, node, "%s takes its ids from %s, which is no OID domain", node->name,
                   domain->name);
    else if (domain && inherited->target && base && !base->type.is_any_id &&
             !ili_extends(domain, inherited->target))
        ili_doubt(checker, node, "%s changes the inherited ids from %s to %s", node->name,
                  inherited->target->name, domain->name);
}

static void check_id_domains(IliChecker *checker, const IliNode *node)
{
    IliReference objects = {0}, baskets = {0};
    for (const IliNode *base = node->extends.target; base; base = base->extends.target) {
        if (!objects.target)
            objects = base->oid_domain;
        if (!baskets.target)
            baskets = base->basket_domain;
    }
    check_id_domain(checker, node, &node->oid_domain, &objects);
    check_id_domain(checker, node, &node->basket_domain, &baskets);
}

static bool has_concrete_extension(const IliNode *topic, IliNode *base)
{
    for (size_t i = 0; i < topic->members.count; i++)
        if (!(topic->members.items[i]->flags & ILI_ABSTRACT) && ili_extends(topic->members.items[i], base))
            return true;
    return false;
}

static void check_topic(IliChecker *checker, IliNode *topic)
{
    const IliNodes dependencies = ili_dependencies(checker->arena, topic);
    for (size_t i = 0; i < dependencies.count; i++)
        if (dependencies.items[i] == topic)
            ili_reject(checker, topic, "the topic %s depends on itself", topic->name);
    for (size_t i = 0; i < topic->members.count && !(topic->flags & ILI_ABSTRACT); i++) {
        IliNode *node = topic->members.items[i];
        if (node->kind == ILI_CLASS && node->flags & ILI_ABSTRACT && !has_concrete_extension(topic, node))
            ili_doubt(checker, node, "%s is ABSTRACT and stays so in %s, which is not ABSTRACT", node->name,
                      topic->name);
    }
}

static void check_members(IliChecker *checker, const IliNode *container)
{
    check_unique_names(checker, container);
    for (size_t i = 0; i < container->members.count && !context_failed(checker->context); i++) {
        IliNode *node = container->members.items[i];
        check_flags(checker, node);
        check_id_domains(checker, node);
        if (node->kind & (ILI_VIEWABLE | PARTS))
            check_inherited_name(checker, node);
        if (node->kind & (ILI_CLASS | ILI_STRUCTURE | ILI_ASSOCIATION))
            check_concreteness(checker, node);
        if (node->kind == ILI_ASSOCIATION)
            check_association(checker, node);
        if (node->kind == ILI_TOPIC)
            check_topic(checker, node);
        if (node->kind & (ILI_DOMAIN | PARTS) && container->kind != ILI_VIEW)
            ili_check_type(checker, node);
        if (node->kind & (ILI_TOPIC | ILI_VIEWABLE))
            check_members(checker, node);
    }
}

bool ili_check(IliNode *model, Arena *arena, Context *context)
{
    IliChecker checker = {.context = context, .arena = arena, .file = model->header->file};
    check_members(&checker, model);
    if (checker.error_count)
        ili_error(context, checker.file, checker.token, checker.message);
    return !context_failed(context);
}
