/* Turns EXPRESS declarations into classes and properties. docs/cte.md has a table of what becomes what. */
#include "model/express_encoding.h"
#include "schema/express/express.h"

#include <strings.h>

enum {
    MAX_PATHS = 1000
};

typedef struct ExpressBuilder {
    Model *model;
    Express *express;
} ExpressBuilder;

typedef ExpressDeclaration Declaration;

static Place place_of(const Declaration *declaration)
{
    return (Place){declaration->schema->file, declaration->line};
}

static bool same_name(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

static Declaration *find_imported(Express *express, const ExpressSchema *schema, const char *name,
                                  unsigned depth)
{
    Declaration *found = *express_slot(express, schema->name, name);
    for (size_t i = 0; i < schema->imports.count && !found; i++) {
        const ExpressImport *import = &schema->imports.items[i];
        const ExpressSchema *source = *express_slot(express, import->schema, "");
        if (source && !import->name)
            found = *express_slot(express, source->name, name);
        else if (source && same_name(import->alias, name))
            return depth < EXPRESS_MAX_DEPTH ? find_imported(express, source, import->name, depth + 1) : NULL;
    }
    return found;
}

/* Schemas often use a name that they import only indirectly, so as a last resort any schema's declaration of
 * it will do. */
static Declaration *find_quietly(ExpressBuilder *builder, const Declaration *user, const char *name)
{
    Declaration *found = find_imported(builder->express, user->schema, name, 0);
    return found ? found : *express_slot(builder->express, "", name);
}

static Declaration *find(ExpressBuilder *builder, const Declaration *user, const char *name)
{
    Declaration *found = find_quietly(builder, user, name);
    if (!found)
        report_warning(builder->express->context, place_of(user),
                       "%s is declared in none of the schemas; is a file missing?", name);
    return found;
}

static bool too_deep(ExpressBuilder *builder, const Declaration *declaration, unsigned depth)
{
    if (depth >= EXPRESS_MAX_DEPTH)
        report_error(builder->express->context, O2R_BAD_INPUT, place_of(declaration),
                     "%s is defined by itself, or through more than %d others", declaration->name,
                     EXPRESS_MAX_DEPTH);
    return context_failed(builder->express->context);
}

static Class *new_class(ExpressBuilder *builder, const Declaration *declaration, const char *name,
                        ClassKind kind)
{
    Model *model = builder->model;
    Buffer folded = {0};
    const Text uri = express_add_folded(&folded, text_of(declaration->schema->name));
    Space *space = model_space(model, declaration->schema->okstra ? OKSTRA_SPACE : uri.data);
    if (!space->okstra)
        space->prefix = text_starts_with(uri, "IFC") ? "ifc" : declaration->schema->name;
    buffer_free(&folded);
    Class *type = model_class(model, space, name);
    type->kind = kind;
    type->package = declaration->schema->name;
    type->knows_hierarchy = true;
    return type;
}

static Class *class_for(ExpressBuilder *builder, Declaration *declaration, ClassKind kind)
{
    declaration->built = new_class(builder, declaration, declaration->name, kind);
    return declaration->built;
}

/* The order of the lineage is that of a record's arguments. */
static void trace_lineage(ExpressBuilder *builder, Declaration *entity, unsigned depth)
{
    Arena *arena = &builder->express->arena;
    if (entity->lineage.count || too_deep(builder, entity, depth))
        return;
    entity->paths = 1;
    for (size_t i = 0; i < entity->supertypes.count; i++) {
        Declaration *parent = find(builder, entity, entity->supertypes.items[i]);
        if (parent && !parent->type)
            trace_lineage(builder, parent, depth + 1);
        entity->incomplete |= !parent || parent->type || parent->incomplete;
        entity->paths += parent ? parent->paths : 0;
    }
    if (entity->paths > MAX_PATHS)
        report_error(builder->express->context, O2R_BAD_INPUT, place_of(entity),
                     "%s has more than %d supertypes, counting each way to them", entity->name, MAX_PATHS);
    for (size_t i = 0; i < entity->supertypes.count && !context_failed(builder->express->context); i++) {
        const Declaration *parent = find(builder, entity, entity->supertypes.items[i]);
        for (size_t j = 0; parent && j < parent->lineage.count; j++) {
            Declaration *ancestor = parent->lineage.items[j];
            if (ancestor->visitor != entity)
                ARRAY_PUSH(arena, entity->lineage, ancestor);
            ancestor->visitor = entity;
        }
    }
    ARRAY_PUSH(arena, entity->lineage, entity);
}

static ClassKind okstra_kind(const Declaration *entity)
{
    const bool coded = entity->attributes.count >= 2 && entity->supertypes.count == 0 &&
                       same_name(entity->attributes.items[0].name, "Kennung") &&
                       same_name(entity->attributes.items[1].name, "Langtext");
    for (size_t i = 0; i < entity->lineage.count; i++) {
        if (same_name(entity->lineage.items[i]->name, "OKSTRA_konzept_Objekt"))
            return CLASS_DATA_TYPE;
        if (same_name(entity->lineage.items[i]->name, "OKSTRA_Schluesseltabelle"))
            return CLASS_KEY_TABLE;
    }
    return coded ? CLASS_KEY_TABLE : CLASS_FEATURE;
}

static void add_constraint(ExpressBuilder *builder, Class *type, const char *subject, const char *rule)
{
    Arena *arena = &builder->model->arena;
    const char *text = arena_printf(arena, "%s%s%s", subject, *subject ? ": " : "", rule);
    ARRAY_PUSH(arena, type->constraints, text);
}

/* Those of the attribute's type, and of the types that this is made from. */
static void add_type_rules(ExpressBuilder *builder, Class *owner, const Declaration *scope,
                           const ExpressAttribute *attribute)
{
    const ExpressType *type = attribute->type;
    for (unsigned depth = 0; type && depth < EXPRESS_MAX_DEPTH; depth++) {
        if (type->form != EXPRESS_NAMED) {
            type = type->element;
            continue;
        }
        scope = find_quietly(builder, scope, type->name);
        type = scope ? scope->type : NULL;
        for (size_t i = 0; type && i < scope->rules.count; i++)
            add_constraint(builder, owner, attribute->name, scope->rules.items[i]);
    }
}

/* Rules are not evaluated. They become annotations, and `validate` names the classes that have any. */
static void add_rules(ExpressBuilder *builder, Class *type, const Declaration *entity)
{
    for (size_t i = 0; i < entity->rules.count; i++)
        add_constraint(builder, type, "", entity->rules.items[i]);
    for (size_t i = 0; i < entity->attributes.count; i++)
        if (entity->attributes.items[i].role == EXPRESS_EXPLICIT)
            add_type_rules(builder, type, entity, &entity->attributes.items[i]);
    for (size_t i = 0; i < entity->schema->rules.count; i++) {
        const ExpressGlobalRule *rule = &entity->schema->rules.items[i];
        for (size_t j = 0; j < rule->entities.count; j++)
            if (same_name(rule->entities.items[j], entity->name))
                add_constraint(builder, type, rule->keyword, rule->name);
    }
}

static void define_entity(ExpressBuilder *builder, Declaration *entity)
{
    trace_lineage(builder, entity, 0);
    Class *type = class_for(builder, entity, entity->schema->okstra ? okstra_kind(entity) : CLASS_FEATURE);
    type->abstract = entity->abstract;
    add_rules(builder, type, entity);
    if (entity->incomplete || type->description.encoding.count)
        return;
    Arena *arena = &builder->model->arena;
    ARRAY_PUSH(arena, type->description.encoding, EXPRESS_MARK);
    for (size_t i = 0; i < entity->lineage.count; i++) {
        const Declaration *ancestor = entity->lineage.items[i];
        for (size_t j = 0; j < ancestor->attributes.count; j++) {
            const ExpressAttribute *attribute = &ancestor->attributes.items[j];
            if (attribute->role != EXPRESS_EXPLICIT || attribute->redeclares)
                continue;
            ARRAY_PUSH(arena, type->description.encoding, ancestor->name);
            ARRAY_PUSH(arena, type->description.encoding, attribute->name);
        }
    }
}

/* An extension and its base admit each other's items. */
static void extend_base(ExpressBuilder *builder, Declaration *declaration)
{
    ExpressType *type = declaration->type;
    const bool extends = type && type->name && type->form != EXPRESS_NAMED;
    const Declaration *base = extends ? find(builder, declaration, type->name) : NULL;
    if (!base || base == declaration || !base->type || base->type->form != type->form)
        return;
    const size_t own = type->items.count;
    for (size_t i = 0; i < base->type->items.count; i++)
        ARRAY_PUSH(&builder->express->arena, type->items, base->type->items.items[i]);
    for (size_t i = 0; i < own; i++)
        ARRAY_PUSH(&builder->express->arena, base->type->items, type->items.items[i]);
}

typedef ARRAY(Declaration *) Members;

/* The members of a select, and of the selects among them. */
static void collect_members(Members *members, ExpressBuilder *builder, const Declaration *select,
                            unsigned depth)
{
    for (size_t i = 0; i < select->type->items.count && !too_deep(builder, select, depth); i++) {
        Declaration *member = find(builder, select, select->type->items.items[i]);
        if (!member || member->visitor == members)
            continue;
        member->visitor = members;
        if (member->type && member->type->form == EXPRESS_SELECT)
            collect_members(members, builder, member, depth + 1);
        else
            ARRAY_PUSH(&builder->express->arena, *members, member);
    }
}

static Members members_of(ExpressBuilder *builder, const Declaration *select)
{
    Members *members = ARENA_NEW(&builder->express->arena, Members);
    collect_members(members, builder, select, 0);
    return *members;
}

/* NULL for a type that is an aggregate, which has no class: its attributes have several values instead. */
static Class *define_type(ExpressBuilder *builder, Declaration *declaration, unsigned depth)
{
    const ExpressType *type = declaration->type;
    if (declaration->built || !type || too_deep(builder, declaration, depth))
        return declaration->built;
    if (type->form == EXPRESS_SIMPLE) {
        class_for(builder, declaration, CLASS_SIMPLE)->literal = type->literal;
    } else if (type->form == EXPRESS_ENUMERATION) {
        class_for(builder, declaration, CLASS_KEY_TABLE);
        for (size_t i = 0; i < type->items.count; i++)
            model_key_value(builder->model, declaration->built, type->items.items[i]);
    } else if (type->form == EXPRESS_SELECT) {
        const Members members = members_of(builder, declaration);
        bool only_entities = true;
        for (size_t i = 0; i < members.count; i++)
            only_entities &= !members.items[i]->type;
        Class *select = class_for(builder, declaration, only_entities ? CLASS_FEATURE : CLASS_UNION);
        select->abstract = only_entities;
    } else if (type->form == EXPRESS_NAMED) {
        Declaration *named = find(builder, declaration, type->name);
        Class *base = named ? define_type(builder, named, depth + 1) : NULL;
        declaration->built = base;
        if (base && base->kind == CLASS_SIMPLE)
            model_add_parent(builder->model, class_for(builder, declaration, CLASS_SIMPLE), base);
    }
    return declaration->built;
}

static Property *new_property(ExpressBuilder *builder, Class *owner, const char *name)
{
    Property *property = model_property(builder->model, owner, owner->space, name);
    property->exact = true;
    property->minimum = property->maximum = 1;
    return property;
}

/* `user` is the declaration in which the type is written. */
static void set_type(ExpressBuilder *builder, Property *property, const Declaration *user,
                     const ExpressType *type, bool in_aggregate, unsigned depth)
{
    if (too_deep(builder, user, depth))
        return;
    const Declaration *named = type->form == EXPRESS_NAMED ? find(builder, user, type->name) : NULL;
    if (type->form == EXPRESS_SIMPLE) {
        property->kind = PROPERTY_LITERAL;
        property->literal = type->literal;
    } else if (type->form == EXPRESS_AGGREGATE && in_aggregate) {
        const char *name =
            arena_printf(&builder->express->arena, "%s_%s", property->owner->name, property->name);
        property->target = new_class(builder, user, name, CLASS_DATA_TYPE);
        set_type(builder, new_property(builder, property->target, EXPRESS_ITEM), user, type, false, depth);
    } else if (type->form == EXPRESS_AGGREGATE) {
        property->minimum = type->minimum;
        property->maximum = type->maximum;
        property->ordering = type->ordering;
        set_type(builder, property, user, type->element, true, depth + 1);
    } else if (named && named->schema->okstra && express_okstra_geometry(named->name)) {
        property->kind = PROPERTY_GEOMETRY;
    } else if (named && named->built) {
        property->target = named->built;
    } else if (named) {
        set_type(builder, property, named, named->type, in_aggregate, depth + 1);
    }
}

static void add_parents(ExpressBuilder *builder, Declaration *declaration)
{
    for (size_t i = 0; i < declaration->supertypes.count; i++) {
        const Declaration *parent = find(builder, declaration, declaration->supertypes.items[i]);
        if (parent && !parent->type)
            model_add_parent(builder->model, declaration->built, parent->built);
    }
}

static void fill_select(ExpressBuilder *builder, Declaration *select)
{
    if (!select->type || select->type->form != EXPRESS_SELECT)
        return;
    const Members members = members_of(builder, select);
    for (size_t i = 0; i < members.count; i++) {
        const Declaration *member = members.items[i];
        if (select->built->kind != CLASS_UNION) {
            model_add_parent(builder->model, member->built, select->built);
            continue;
        }
        Property *property = new_property(builder, select->built, member->name);
        const ExpressType type = {.form = EXPRESS_NAMED, .name = member->name};
        set_type(builder, property, member, &type, false, 0);
        property->minimum = 0;
    }
}

static Property *inherited_property(const Declaration *entity, const char *name)
{
    for (size_t i = 0; entity && i < entity->lineage.count; i++) {
        const Properties *properties = &entity->lineage.items[i]->built->properties;
        for (size_t j = 0; j < properties->count; j++)
            if (same_name(properties->items[j]->name, name))
                return properties->items[j];
    }
    return NULL;
}

static void add_attribute(ExpressBuilder *builder, Declaration *entity, const ExpressAttribute *attribute,
                          const char *name)
{
    Property *property = new_property(builder, entity->built, name);
    set_type(builder, property, entity, attribute->type, false, 0);
    /* Data never states the inverse end. */
    if (attribute->optional || attribute->role == EXPRESS_INVERSE)
        property->minimum = 0;
    if (attribute->renamed)
        model_add_label(builder->model, &property->description, attribute->renamed, NULL);
}

static void add_own_attributes(ExpressBuilder *builder, Declaration *entity)
{
    for (size_t i = 0; i < entity->attributes.count; i++) {
        const ExpressAttribute *attribute = &entity->attributes.items[i];
        if (!attribute->redeclares && attribute->role != EXPRESS_DERIVED)
            add_attribute(builder, entity, attribute, attribute->name);
    }
}

static void join_ends(ExpressBuilder *builder, Declaration *entity, const ExpressAttribute *attribute)
{
    const ExpressType *type = attribute->type->element ? attribute->type->element : attribute->type;
    Property *inverse = properties_find(&entity->built->properties, NULL, attribute->name);
    Property *forward =
        type->name ? inherited_property(find(builder, entity, type->name), attribute->inverse_of) : NULL;
    if (!inverse || !forward)
        return;
    inverse->inverse_name = forward->name;
    if (forward->target == entity->built && forward->owner == inverse->target && !forward->inverse_name)
        forward->inverse_name = inverse->name;
}

static void relate_attributes(ExpressBuilder *builder, Declaration *entity)
{
    for (size_t i = 0; i < entity->attributes.count; i++) {
        const ExpressAttribute *attribute = &entity->attributes.items[i];
        Property *original =
            attribute->redeclares
                ? inherited_property(find(builder, entity, attribute->redeclares), attribute->name)
                : NULL;
        /* Records of this subtype leave the value out, so the supertype cannot demand it. */
        if (original && attribute->role == EXPRESS_DERIVED)
            original->minimum = 0;
        else if (original)
            add_attribute(builder, entity, attribute, original->name);
        if (attribute->inverse_of)
            join_ends(builder, entity, attribute);
    }
}

static void define_if_entity(ExpressBuilder *builder, Declaration *declaration)
{
    if (!declaration->type)
        define_entity(builder, declaration);
}

static void define_if_type(ExpressBuilder *builder, Declaration *declaration)
{
    define_type(builder, declaration, 0);
}

void express_build(Model *model, Express *express)
{
    static void (*const steps[])(ExpressBuilder *, Declaration *) = {
        extend_base, define_if_entity,   define_if_type,    add_parents,
        fill_select, add_own_attributes, relate_attributes, NULL};
    ExpressBuilder builder = {model, express};
    for (size_t step = 0; steps[step]; step++)
        for (size_t i = 0; i < express->declarations.count && !context_failed(express->context); i++)
            steps[step](&builder, express->declarations.items[i]);
}
