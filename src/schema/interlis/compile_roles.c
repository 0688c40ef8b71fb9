/* Compiles paths along associations. A transfer has a link either as an object with a property for each role,
 * or embedded in one of its two objects as a property for the other role. */
#include "schema/interlis/build.h"
#include "schema/interlis/compile.h"

/* The way from an object through an association. */
typedef struct Access {
    IliNode *association;
    IliNode *near; /* the role of the object */
    IliNode *far;  /* NULL if only the link is wanted */
} Access;

static bool takes(const IliNode *role, const IliNode *viewable)
{
    for (size_t i = 0; i < role->type.choices.count; i++) {
        const IliNode *choice = ili_original(role->type.choices.items[i].target);
        if (choice && ili_extends(viewable, choice))
            return true;
    }
    return false;
}

/* `names_near` is for "role[Association]", where the role is that of the object itself. */
static bool match(Access *access, IliCompiler *compiler, IliNode *association, const IliNode *viewable,
                  const char *name, bool names_near)
{
    IliNode *named = ili_called_member(association, ILI_ROLE, name);
    if (!named)
        return false;
    if (names_near) {
        *access = (Access){association, named, NULL};
        return takes(named, viewable);
    }
    const IliNodes roles = ili_roles(compiler->arena, association);
    for (size_t i = 0; i < roles.count; i++) {
        *access = (Access){association, roles.items[i], named};
        if (roles.items[i] != named && takes(roles.items[i], viewable))
            return true;
    }
    return false;
}

/* An association of the constraint's own topic comes before those of its bases, and they before the rest. */
static bool find_access(Access *access, IliCompiler *compiler, const IliNode *viewable,
                        const IliPathElement *element, bool names_near)
{
    const IliNode *topic = compiler->place->container;
    while (true) {
        for (size_t i = 0; i < compiler->viewables.count; i++) {
            IliNode *association = compiler->viewables.items[i];
            if (association->kind == ILI_ASSOCIATION && (!topic || association->container == topic) &&
                (!names_near || !element->index || ili_is_called(association, element->index)) &&
                match(access, compiler, association, viewable, element->name, names_near))
                return true;
        }
        if (!topic)
            return false;
        topic = ili_parent(topic);
    }
}

static Hop link_hop(IliCompiler *compiler, const IliNode *association, const IliNode *role, bool backwards)
{
    const Property *property = ili_compiled_property(compiler, association, role);
    if (!property || association->flags & ILI_DERIVED)
        ili_unsupported(compiler, "the links of %s are derived, and not transferred", association->name);
    return (Hop){ili_compiled_class(compiler, association), property, backwards};
}

/* Adds the routes between the objects of `holder_role` and those that they refer to as `role`. */
static void add_embedded_routes(IliCompiler *compiler, Clause *step, const IliNode *holder_role,
                                const IliNode *role, bool backwards)
{
    for (size_t i = 0; i < holder_role->type.choices.count; i++) {
        const IliNode *holder = ili_original(holder_role->type.choices.items[i].target);
        const Property *property = ili_compiled_property(compiler, holder, role);
        if (property)
            ili_add_route(compiler, step, (Hop){ili_compiled_class(compiler, holder), property, backwards},
                          (Hop){0});
    }
    if (step->routes.count == 0)
        ili_unsupported(compiler, "no class holds the role %s", role->name);
}

static bool may_be_several(const IliNode *role)
{
    for (; role; role = ili_parent(role))
        if (role->flags & ILI_COUNTED)
            return role->maximum > 1;
    return true;
}

static IliValue follow_to_objects(IliCompiler *compiler, IliValue from, Access access)
{
    const IliEmbedding embedding = ili_embedding(compiler->arena, access.association);
    IliValue result;
    Clause *step = ili_new_step(compiler, &result, from.clause, access.far);
    step->many = may_be_several(access.far) || ili_roles(compiler->arena, access.association).count > 2;
    if (embedding.holder == access.near)
        add_embedded_routes(compiler, step, access.near, access.far, false);
    else if (embedding.holder)
        add_embedded_routes(compiler, step, access.far, access.near, true);
    if (!embedding.certain) {
        const Hop to_link = link_hop(compiler, access.association, access.near, true);
        ili_add_route(compiler, step, to_link, link_hop(compiler, access.association, access.far, false));
    }
    return result;
}

static IliValue follow_to_link_objects(IliCompiler *compiler, const Clause *from, IliNode *association,
                                       const IliNode *role)
{
    Clause *step = ili_clause(compiler, CLAUSE_STEP, CLAUSE_OBJECT);
    ARRAY_PUSH(&compiler->model->arena, step->arguments, from);
    step->target = ili_compiled_class(compiler, association);
    step->many = true;
    step->is_role = true;
    ili_add_route(compiler, step, link_hop(compiler, association, role, true), (Hop){0});
    return (IliValue){.clause = step, .viewable = association};
}

static IliNode *other_role(IliCompiler *compiler, const IliNode *association, const IliNode *role)
{
    const IliNodes roles = ili_roles(compiler->arena, association);
    return roles.items[0] == role ? roles.items[1] : roles.items[0];
}

/* The role whose objects stand for the links, or NULL if the links are objects themselves. A link of an
 * association that EXTENDS another must name its class, so it has an object even where it is embedded. */
static IliNode *standing_in(IliCompiler *compiler, const IliNode *association)
{
    const IliEmbedding embedding = ili_embedding(compiler->arena, association);
    if (!embedding.holder || (ili_parent(association) && !(association->flags & ILI_EXTENDED)))
        return NULL;
    compiler->met_optional_embedding |= !embedding.certain;
    return embedding.certain || compiler->takes_embedded ? embedding.holder : NULL;
}

static IliValue follow_to_links(IliCompiler *compiler, IliValue from, Access access)
{
    IliNode *holder_role = standing_in(compiler, access.association);
    if (!holder_role)
        return follow_to_link_objects(compiler, from.clause, access.association, access.near);
    /* There is one link for each object at the other end. */
    access.far = other_role(compiler, access.association, access.near);
    const Clause *others = follow_to_objects(compiler, from, access).clause;
    return (IliValue){.clause = others,
                      .viewable = access.association,
                      .holder = holder_role == access.near ? from.clause : others,
                      .holder_role = holder_role};
}

/* After a backslash, models also write the name of the association. It then stands for the object's role. */
static bool follow_by_association(IliValue *result, IliCompiler *compiler, IliValue from, const char *name)
{
    for (size_t i = 0; i < compiler->viewables.count; i++) {
        IliNode *association = compiler->viewables.items[i];
        if (association->kind != ILI_ASSOCIATION || !ili_is_called(association, name))
            continue;
        const IliNodes roles = ili_roles(compiler->arena, association);
        IliNodes own = {0};
        for (size_t j = 0; j < roles.count; j++)
            if (takes(roles.items[j], from.viewable))
                ARRAY_PUSH(compiler->arena, own, roles.items[j]);
        if (own.count == 0)
            continue;
        if (own.count == 1 && !from.holder)
            *result = follow_to_links(compiler, from, (Access){association, own.items[0], NULL});
        else
            *result = ili_unsupported(compiler, "it does not say which role the object has in %s", name);
        return true;
    }
    return false;
}

bool ili_follow_access(IliValue *result, IliCompiler *compiler, IliValue from, const IliPathElement *element)
{
    Access access;
    const bool names_association = element->index && char_is_letter(*element->index) &&
                                   !string_is(element->index, "FIRST") && !string_is(element->index, "LAST");
    const bool names_far =
        !names_association && find_access(&access, compiler, from.viewable, element, false);
    if (!names_far && !find_access(&access, compiler, from.viewable, element, true))
        return element->to_link && follow_by_association(result, compiler, from, element->name);
    if (from.holder || (element->index && !names_association))
        *result = ili_unsupported(compiler, "the role %s is not followed in this way", element->name);
    else if (names_far && !element->to_link)
        *result = follow_to_objects(compiler, from, access);
    else
        *result = follow_to_links(compiler, from, access);
    return true;
}

IliValue ili_follow_embedded(IliCompiler *compiler, IliValue link, IliNode *part)
{
    if (part->kind != ILI_ROLE) {
        const IliValue object =
            follow_to_link_objects(compiler, link.holder, link.viewable, link.holder_role);
        return ili_follow_part(compiler, object, part);
    }
    IliValue result;
    Clause *step = ili_new_step(compiler, &result, link.holder, part);
    if (part == link.holder_role)
        result.clause = link.holder;
    else
        add_embedded_routes(compiler, step, link.holder_role, part, false);
    return result;
}

IliValue ili_add_links(IliCompiler *compiler, Extent *extent, IliNode *association)
{
    IliNode *holder_role = standing_in(compiler, association);
    if (association->flags & ILI_DERIVED) {
        ili_add_member(compiler, extent, association);
        return ili_unsupported(compiler, "the links of %s are derived, and not transferred",
                               association->name);
    }
    if (!holder_role)
        return ili_add_member(compiler, extent, association);
    IliValue link = ili_add_member(compiler, extent, ili_original(holder_role->type.choices.items[0].target));
    if (holder_role->type.choices.count > 1)
        return ili_unsupported(compiler, "%s is embedded in several classes", association->name);
    link.viewable = association;
    link.holder = link.clause;
    link.holder_role = holder_role;
    const IliValue other =
        ili_follow_embedded(compiler, link, other_role(compiler, association, holder_role));
    ili_add_condition(compiler, extent,
                      ili_operation(compiler, OPERATION_DEFINED, CLAUSE_BOOLEAN, other.clause, NULL));
    return link;
}
