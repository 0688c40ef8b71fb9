/* Builds the classes of the models, with their names, labels, attributes and constraints. */
#include "schema/interlis/build.h"

static const Space *space_of(IliBuilder *builder, const IliNode *node)
{
    const IliNode *model = node->model;
    const IliHeader *header = model->header;
    const char *uri = header->xmlns;
    if (!uri)
        uri = arena_printf(builder->arena, "%s%s", header->version_24 ? ILI_SPACE_24 : ILI_SPACE_23,
                           model->name);
    Space *space = model_space(builder->model, uri);
    if (!space->prefix)
        space->prefix = model->name;
    return space;
}

/* "de_CH" is "de-CH" in RDF. NULL for what is no language tag. */
static const char *language_of(IliBuilder *builder, const IliNode *node)
{
    const char *written = node->model->header->language;
    if (!written)
        return NULL;
    Text region = text_of(written);
    const Text language = {written, text_find(region, "_")};
    region = text_from(region, language.length);
    if (region.length)
        region = text_from(region, strlen("_"));
    const bool valid = language.length >= 2 && language.length <= 3 && !strpbrk(written, "0123456789") &&
                       region.length <= 8 && !text_contains(region, "_");
    return valid ? arena_printf(builder->arena, "%.*s%s%s", (int)language.length, written,
                                region.length ? "-" : "", region.data)
                 : NULL;
}

static void add_label(IliBuilder *builder, Description *description, const IliNode *node)
{
    const char *shown = ili_meta_attribute(builder->arena, node->token, "ili2db.dispName");
    const char *language = language_of(builder, node);
    if (shown || node->original || (language && node->translations.count))
        model_add_label(builder->model, description, shown ? shown : node->name, language);
}

/* `name` is the name in the Model; each version of the node that is called otherwise gets an alias for
 * transfers. With NULL, no aliases are added. */
void ili_describe(IliBuilder *builder, Description *description, const IliNode *node, const char *name)
{
    for (size_t i = 0; i <= node->translations.count; i++) {
        const IliNode *version = i ? node->translations.items[i - 1] : node;
        add_label(builder, description, version);
        if (!description->documentation)
            description->documentation = ili_documentation(builder->arena, version->token);
        if (!description->documentation)
            description->documentation = ili_meta_attribute(builder->arena, version->token, "comment");
        const char *alias = node->kind == ILI_VALUE ? ili_full_name(builder->arena, version) : version->name;
        if (name && !string_is(alias, name))
            ili_add_note(builder->model, description,
                         arena_printf(builder->arena, NOTE_ALIAS "%s", version->model->name), alias);
    }
}

static bool has_namesake(const IliNode *container, const IliNode *node)
{
    for (size_t i = 0; i < container->members.count; i++) {
        const IliNode *other = container->members.items[i];
        const bool competes =
            other->kind & ILI_VIEWABLE ||
            (other->kind == ILI_DOMAIN && (node->kind == ILI_DOMAIN || container == node->model));
        if (other->kind == ILI_TOPIC ? has_namesake(other, node)
                                     : competes && other != node && string_is(other->name, node->name))
            return true;
    }
    return false;
}

/* As in a 2.4 transfer, the topic is named only where that is needed. */
static const char *class_name(IliBuilder *builder, const IliNode *node)
{
    if (node->kind == ILI_ATTRIBUTE)
        return arena_printf(builder->arena, "%s.%s", class_name(builder, node->container), node->name);
    return node->container->kind == ILI_TOPIC && has_namesake(node->model, node)
               ? arena_printf(builder->arena, "%s.%s", node->container->name, node->name)
               : node->name;
}

static ClassKind kind_of(const IliNode *node)
{
    if (node->kind == ILI_STRUCTURE)
        return CLASS_DATA_TYPE;
    if (node->kind & ILI_VIEWABLE)
        return CLASS_FEATURE;
    return node->type.kind == ILI_TYPE_ENUMERATION ? CLASS_KEY_TABLE : CLASS_SIMPLE;
}

static void add_parent(IliBuilder *builder, IliNode *node)
{
    Class *type = node->built;
    IliNode *parent = type->kind == CLASS_KEY_TABLE ? ili_typed(ili_parent(node)) : ili_parent(node);
    if (parent &&
        (node->kind & ILI_VIEWABLE || (kind_of(parent) == type->kind && type->kind == CLASS_KEY_TABLE)))
        model_add_parent(builder->model, type, ili_class(builder, parent));
}

Class *ili_class(IliBuilder *builder, IliNode *node)
{
    node = ili_original(node);
    if (node->built)
        return node->built;
    const Space *space = space_of(builder, node);
    const char *name = class_name(builder, node);
    while (model_find_class(builder->model, space->uri, text_of(name)))
        name = arena_printf(builder->arena, "%s_", name);
    Class *type = model_class(builder->model, space, name);
    node->built = type;
    type->kind = kind_of(node);
    type->abstract = node->kind & ILI_VIEWABLE && node->flags & ILI_ABSTRACT;
    type->knows_hierarchy = true;
    type->package = ili_full_name(builder->arena,
                                  node->kind == ILI_ATTRIBUTE ? node->container->container : node->container);
    ili_describe(builder, &type->description, node, NULL);
    for (size_t i = 0; i < node->constraints.count; i++)
        ili_add_constraint(builder, type, node->constraints.items[i]);
    if (node->kind == ILI_DOMAIN && node->constraints.count)
        ili_add_note(builder->model, &type->description, NOTE_APPLIED, "");
    add_parent(builder, node);
    if (type->kind == CLASS_KEY_TABLE)
        ili_add_values(builder, type, node);
    else if (type->kind == CLASS_SIMPLE)
        ili_set_literal(builder, &type->literal, node);
    else
        ARRAY_PUSH(builder->arena, builder->unfilled, node);
    return type;
}

Class *ili_merged_class(const Model *model, const Class *built)
{
    return built ? model_find_class(model, built->space->uri, text_of(built->name)) : NULL;
}

void ili_add_constraint(IliBuilder *builder, Class *type, const char *constraint)
{
    if (!strings_contain(&type->constraints, constraint))
        ARRAY_PUSH(&builder->model->arena, type->constraints, constraint);
}

Property *ili_property(IliBuilder *builder, Class *owner, IliNode *node)
{
    const IliNode *first = node;
    while (ili_parent(first))
        first = ili_parent(first);
    Property *property = model_property(builder->model, owner, space_of(builder, first), first->name);
    ARRAY_PUSH(builder->arena, node->built_properties, property);
    property->exact = true;
    property->ordering = ORDERING_UNORDERED;
    ili_describe(builder, &property->description, node, first->name);
    return property;
}

static void set_cardinality(Property *property, IliNode *node)
{
    bool counted = false, collection = false, optional = false, mandatory = false;
    property->minimum = 0;
    FOR_REFINED(step, node) {
        if (step->flags & ILI_COUNTED && !counted) {
            property->minimum = step->minimum;
            property->maximum = step->maximum;
            counted = true;
        }
        collection |= step->flags & ILI_COLLECTION;
        optional |= step->flags & (ILI_TRANSIENT | ILI_DERIVED) || step->kind == ILI_ROLE;
        mandatory |= step->flags & ILI_MANDATORY && !collection;
        /* Equal plain values of a BAG are one triple, so only a list keeps them all. */
        if (step->flags & ILI_ORDERED ||
            (collection && property->kind != PROPERTY_NESTED && property->kind != PROPERTY_GEOMETRY))
            property->ordering = ORDERING_ORDERED;
    }
    if (!counted)
        property->maximum = collection || !ili_typed(node) ? UNBOUNDED : 1;
    if (optional)
        property->minimum = 0;
    else if (mandatory && !property->minimum)
        property->minimum = 1;
}

static void add_attribute(IliBuilder *builder, Class *type, IliNode *node)
{
    Property *property = ili_property(builder, type, node);
    ili_set_type(builder, property, node);
    set_cardinality(property, node);
    if (node->kind == ILI_ROLE)
        property->maximum = 1;
    /* An extension that names another domain cannot make a value optional again. */
    for (IliNode *parent = ili_parent(node); parent && !(node->flags & ILI_TRANSIENT);
         parent = ili_parent(parent)) {
        Property inherited = {0};
        set_cardinality(&inherited, parent);
        property->minimum = inherited.minimum > property->minimum ? inherited.minimum : property->minimum;
        property->maximum = inherited.maximum < property->maximum ? inherited.maximum : property->maximum;
    }
    FOR_REFINED(step, node)
        for (size_t i = 0; i < step->constraints.count && step->kind == ILI_DOMAIN; i++)
            ili_add_constraint(
                builder, type,
                arena_printf(builder->arena, "%s: CONSTRAINTS %s", node->name, step->constraints.items[i]));
    if (node->flags & ILI_RESTRICTED && node->kind == ILI_ATTRIBUTE)
        ili_add_constraint(builder, type, node->source);
}

/* With `copied`, these are the attributes that ALL OF takes into a view: inherited ones and roles too. */
static void add_attributes(IliBuilder *builder, Class *type, const IliNode *node, bool copied, size_t *budget)
{
    for (size_t i = 0; i < node->members.count; i++) {
        IliNode *member = node->members.items[i];
        const IliNode *base =
            member->kind == ILI_ALL_OF ? ili_member(node, ILI_VIEW_BASE, member->name) : NULL;
        for (const IliNode *source = base ? ili_original(base->type.named.target) : NULL; source && *budget;
             source = ili_parent(source)) {
            --*budget;
            add_attributes(builder, type, source, true, budget);
        }
        bool wanted = member->kind == ILI_ATTRIBUTE;
        if (copied)
            wanted = member->kind & (ILI_ATTRIBUTE | ILI_ROLE) &&
                     !properties_find(&type->properties, NULL, member->name);
        if (wanted)
            add_attribute(builder, type, member);
    }
}

static const char *oid_of(const IliNode *node)
{
    for (const IliNode *step = node; step; step = ili_parent(step))
        if (step->oid)
            return step->oid;
    return node && node->kind == ILI_CLASS ? oid_of(node->container) : NULL;
}

static void fill(IliBuilder *builder, IliNode *node)
{
    Class *type = node->built;
    for (size_t i = 0; i <= node->translations.count; i++)
        ili_add_note(builder->model, &type->description, NOTE_TAG,
                     ili_full_name(builder->arena, i ? node->translations.items[i - 1] : node));
    const char *oid = oid_of(node);
    if (oid && !(ili_parent(node) && string_is(oid, oid_of(ili_parent(node)))))
        ili_add_constraint(builder, type, oid);
    size_t budget = ILI_MAX_DEPTH;
    add_attributes(builder, type, node, false, &budget);
}

static bool is_class(IliNode *node)
{
    if (node->kind == ILI_VIEW)
        return node->container->flags & ILI_VIEW_TOPIC && !(node->flags & ILI_TRANSIENT);
    if (node->kind != ILI_DOMAIN)
        return node->kind & ILI_VIEWABLE;
    const IliNode *typed = ili_typed(node);
    if (!typed)
        return false;
    /* An enumeration has a table only where its values are written. The kinds before it are literal types. */
    if (typed->type.kind == ILI_TYPE_ENUMERATION)
        return typed == node;
    return typed->type.kind < ILI_TYPE_ENUMERATION;
}

/* The constraints of a view that is no class are rules for what it is made from. */
static void add_constraints_elsewhere(IliBuilder *builder, const IliNode *node)
{
    const IliNode *base = node->kind == ILI_VIEW && node->members.count ? node->members.items[0] : node;
    IliNode *subject = base->kind & (ILI_VIEW_BASE | ILI_CONSTRAINTS) ? base->type.named.target : NULL;
    const char *condition =
        node->kind == ILI_VIEW ? arena_printf(builder->arena, "VIEW %s: ", node->name) : "";
    for (size_t i = 0; i < node->constraints.count && subject && is_class(subject); i++) {
        const char *constraint = node->constraints.items[i];
        if (text_starts_with(text_of(constraint), "WHERE"))
            condition = arena_printf(builder->arena, "%s%s; ", condition, constraint);
        else
            ili_add_constraint(builder, ili_class(builder, subject),
                               arena_printf(builder->arena, "%s%s", condition, constraint));
    }
}

static void add_members(IliBuilder *builder, const IliNode *container)
{
    for (size_t i = 0; i < container->members.count; i++) {
        IliNode *node = container->members.items[i];
        if (node->kind == ILI_TOPIC)
            add_members(builder, node);
        else if (is_class(node))
            ili_class(builder, node);
        else
            add_constraints_elsewhere(builder, node);
    }
}

void ili_build(Model *model, Arena *arena, const IliNodes *models)
{
    IliBuilder builder = {model, arena, models, {0}};
    for (size_t i = 0; i < models->count; i++)
        if (!models->items[i]->original)
            add_members(&builder, models->items[i]);
    /* All attributes come before any association. Either step may add to the list, because a class of the
     * predefined model is built only when something uses it. */
    size_t filled = 0, associated = 0;
    while (associated < builder.unfilled.count) {
        if (filled < builder.unfilled.count) {
            fill(&builder, builder.unfilled.items[filled++]);
            continue;
        }
        IliNode *node = builder.unfilled.items[associated++];
        if (node->kind == ILI_ASSOCIATION)
            ili_build_association(&builder, node);
    }
}
