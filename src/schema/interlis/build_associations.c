/* Builds associations. Each is a class with one property for each role. Where a transfer embeds it in one of
 * its two objects, the roles are also properties of those objects' classes. */
#include "schema/interlis/build.h"

IliCounts ili_role_counts(const IliNode *role)
{
    bool composite = false;
    for (; role; role = ili_parent(role)) {
        if (role->flags & ILI_COUNTED)
            return (IliCounts){role->minimum, role->maximum};
        composite |= role->flags & ILI_COMPOSITE;
    }
    return (IliCounts){0, composite ? 1 : UNBOUNDED};
}

IliNodes ili_roles(Arena *arena, const IliNode *association)
{
    IliNodes roles = ili_parent(association) ? ili_roles(arena, ili_parent(association)) : (IliNodes){0};
    for (size_t i = 0; i < association->members.count; i++) {
        IliNode *role = association->members.items[i];
        size_t place = 0;
        while (place < roles.count && roles.items[place] != ili_parent(role))
            place++;
        if (place < roles.count)
            roles.items[place] = role;
        else if (role->kind == ILI_ROLE)
            ARRAY_PUSH(arena, roles, role);
    }
    return roles;
}

static bool is_local(const IliNode *role)
{
    const IliNode *target = ili_original(role->type.choices.items[0].target);
    return target && target->container == role->container->container;
}

typedef struct Embedding {
    int end; /* the index of the role whose objects hold the other role, or -1 */
    bool certain;
} Embedding;

/* Decides whether a transfer embeds the association in an object, by section 4.3.9 of the reference manual.
 * The reference compiler deviates: it also embeds an association with an OID, and never falls back on the
 * first role of a one-to-one association. In those cases a transfer may have either form, and the result is
 * not `certain`. */
static Embedding embedding_of(Arena *arena, const IliNode *association)
{
    if (ili_parent(association) && !(association->flags & ILI_DERIVED))
        return embedding_of(arena, ili_parent(association));
    const IliNodes roles = ili_roles(arena, association);
    if (roles.count != 2 || association->flags & ILI_DERIVED)
        return (Embedding){-1, false};
    bool certain = !(association->flags & ILI_OID);
    for (int end = 1; end >= 0; end--) {
        if (ili_role_counts(roles.items[1 - end]).maximum > 1)
            continue;
        if (is_local(roles.items[end]))
            return (Embedding){end, certain};
        certain = false;
    }
    return (Embedding){-1, false};
}

IliEmbedding ili_embedding(Arena *arena, const IliNode *association)
{
    const Embedding embedding = embedding_of(arena, association);
    if (embedding.end < 0)
        return (IliEmbedding){NULL, false};
    return (IliEmbedding){ili_roles(arena, association).items[embedding.end], embedding.certain};
}

static Property *add_role(IliBuilder *builder, Class *owner, IliNode *role)
{
    Property *property = ili_property(builder, owner, role);
    ili_set_type(builder, property, role);
    if (role->flags & ILI_ORDERED)
        property->ordering = ORDERING_ORDERED;
    return property;
}

static const Property *find_inherited(const Class *type, const char *name)
{
    const Property *found = properties_find(&type->properties, NULL, name);
    return found || !type->parents.count ? found : find_inherited(type->parents.items[0], name);
}

static const char *first_name(const IliNode *role)
{
    return ili_parent(role) ? first_name(ili_parent(role)) : role->name;
}

/* Gives the classes of `from` the role `to`. Only the embedded end is in the data, so only it can be
 * required. */
static void add_access(IliBuilder *builder, IliNode *association, IliNode *from, IliNode *to, bool embedded,
                       bool required)
{
    /* An object may still have the general association, unless the special one takes its place. */
    const IliNode *parent = ili_parent(association);
    if (parent && !(association->flags & ILI_EXTENDED) && !(from->flags & ILI_HIDING))
        return;
    for (size_t i = 0; i < from->type.choices.count; i++) {
        IliNode *target = ili_original(from->type.choices.items[i].target);
        if (!target || (target->container != association->container && (parent || !embedded)))
            continue;
        Class *owner = ili_class(builder, target);
        if (properties_find(&owner->properties, NULL, first_name(to)) ||
            (!parent && !embedded && find_inherited(owner, first_name(to))))
            continue;
        Property *property = add_role(builder, owner, to);
        property->minimum =
            required && target->container == from->container->container ? ili_role_counts(to).minimum : 0;
        property->maximum = ili_role_counts(to).maximum;
        property->inverse_name = first_name(from);
    }
}

/* What the model cannot hold of a role stays as a constraint, on the class that it is a rule for. */
static void keep_rest(IliBuilder *builder, IliNode *association, const IliNode *role, const IliNode *opposite,
                      bool counted)
{
    const IliCounts counts = ili_role_counts(role);
    const bool unlimited = counts.minimum == 0 && counts.maximum == UNBOUNDED;
    const bool has_plain_target = role->type.choices.count == 1 && !(role->flags & ILI_RESTRICTED);
    if ((counted || unlimited) && has_plain_target)
        return;
    IliNode *subject = opposite && is_local(opposite) ? opposite->type.choices.items[0].target : association;
    ili_add_constraint(builder, ili_class(builder, subject),
                       arena_printf(builder->arena, "ASSOCIATION %s: %s", association->name, role->source));
}

void ili_build_association(IliBuilder *builder, IliNode *association)
{
    const IliNodes roles = ili_roles(builder->arena, association);
    const Embedding embedding = embedding_of(builder->arena, association);
    for (size_t i = 0; i < roles.count; i++) {
        IliNode *role = roles.items[i];
        IliNode *opposite = roles.count == 2 ? roles.items[1 - i] : NULL;
        const bool embedded = embedding.end >= 0 && (size_t)embedding.end != i;
        if (embedding.end >= 0 && opposite)
            add_access(builder, association, opposite, role, embedded, embedded && embedding.certain);
        if (role->container != association)
            continue;
        Property *property = add_role(builder, association->built, role);
        property->minimum = property->maximum = 1;
        ili_add_note(builder->model, &property->description, NOTE_ROLE, "");
        keep_rest(builder, association, role, opposite,
                  embedded && embedding.certain && !ili_parent(association));
    }
}
