/* Creates and finds the parts of a model: spaces, classes, properties and key values. It also answers
 * questions about the class hierarchy. */
#include "model/model.h"

#include "base/buffer.h"
#include "base/memory.h"

Model *model_new(void)
{
    return memory_zeroed(1, sizeof(Model));
}

void o2r_model_free(o2r_model *model)
{
    if (!model)
        return;
    map_free(&model->index);
    arena_free(&model->arena);
    memory_free(model);
}

size_t o2r_model_class_count(const o2r_model *model)
{
    size_t count = 0;
    for (size_t i = 0; i < model->classes.count; i++)
        if (model->classes.items[i]->kind != CLASS_SIMPLE)
            count++;
    return count;
}

static Space *find_space(const Model *model, const char *uri)
{
    for (size_t i = 0; i < model->spaces.count; i++)
        if (string_is(model->spaces.items[i]->uri, uri))
            return model->spaces.items[i];
    return NULL;
}

Space *model_space(Model *model, const char *uri)
{
    uri = namespace_space(uri);
    Space *space = find_space(model, uri);
    if (!space) {
        space = ARENA_NEW(&model->arena, Space);
        space->uri = arena_string(&model->arena, uri);
        space->okstra = string_is(uri, OKSTRA_SPACE);
        ARRAY_PUSH(&model->arena, model->spaces, space);
    }
    return space;
}

/* Classes are indexed under their space, and key values under their table. */
static Text index_key(Buffer *key, const void *scope, Text name)
{
    buffer_add_text(key, KEY_OF(scope));
    buffer_add_text(key, name);
    return buffer_text(key);
}

void *model_index_get(const Model *model, const void *scope, Text name)
{
    Buffer key = {0};
    void *found = map_get(&model->index, index_key(&key, scope, name));
    buffer_free(&key);
    return found;
}

void **model_index_slot(Model *model, const void *scope, const char *name)
{
    Buffer key = {0};
    void **slot = map_slot(&model->index, index_key(&key, scope, text_of(name)));
    buffer_free(&key);
    return slot;
}

Class *model_find_class(const Model *model, const char *space, Text name)
{
    return model_index_get(model, find_space(model, space), name);
}

Class *model_class(Model *model, const Space *space, const char *name)
{
    void **slot = model_index_slot(model, space, name);
    if (!*slot) {
        Class *type = ARENA_NEW(&model->arena, Class);
        type->space = space;
        type->name = arena_string(&model->arena, name);
        ARRAY_PUSH(&model->arena, model->classes, type);
        *slot = type;
    }
    return *slot;
}

KeyValue *model_find_key_value(const Model *model, const Class *table, Text code)
{
    return table->key_values.count ? model_index_get(model, table, code) : NULL;
}

KeyValue *model_key_value(Model *model, Class *table, const char *code)
{
    void **slot = model_index_slot(model, table, code);
    if (!*slot) {
        KeyValue *value = ARENA_NEW(&model->arena, KeyValue);
        value->code = arena_string(&model->arena, code);
        ARRAY_PUSH(&model->arena, table->key_values, value);
        *slot = value;
    }
    return *slot;
}

void model_remove_key_value(Model *model, Class *table, size_t position)
{
    KeyValue **values = table->key_values.items;
    *model_index_slot(model, table, values[position]->code) = NULL;
    table->key_values.count--;
    memmove(values + position, values + position + 1, (table->key_values.count - position) * sizeof *values);
}

Property *properties_find(const Properties *properties, const char *space, const char *name)
{
    for (size_t i = 0; i < properties->count; i++) {
        Property *property = properties->items[i];
        if (property->name[0] == name[0] && string_is(property->name, name) &&
            (!space || string_is(property->space->uri, space)))
            return property;
    }
    return NULL;
}

Property *model_property(Model *model, Class *owner, const Space *space, const char *name)
{
    Property *property = properties_find(&owner->properties, space->uri, name);
    if (!property) {
        property = ARENA_NEW(&model->arena, Property);
        property->owner = owner;
        property->space = space;
        property->name = arena_string(&model->arena, name);
        property->declaration = property;
        ARRAY_PUSH(&model->arena, owner->properties, property);
    }
    return property;
}

static bool ancestry_has(const Ancestry *ancestry, const Class *type)
{
    for (size_t i = 0; i < ancestry->count; i++)
        if (ancestry->items[i] == type)
            return true;
    return false;
}

bool class_ancestry(Ancestry *ancestry, const Class *type)
{
    ancestry->count = 0;
    /* Breadth first, with the result as the queue: round 0 adds the parents of the class itself, and round n
     * those of the nth ancestor. */
    for (size_t next = 0; next <= ancestry->count; next++) {
        const Classes *parents = next ? &ancestry->items[next - 1]->parents : &type->parents;
        for (size_t i = 0; i < parents->count; i++) {
            if (ancestry_has(ancestry, parents->items[i]))
                continue;
            if (ancestry->count == MAX_ANCESTORS)
                return false;
            ancestry->items[ancestry->count++] = parents->items[i];
        }
    }
    return true;
}

bool class_is_a(const Class *type, const Class *ancestor)
{
    if (type == ancestor)
        return true;
    for (size_t i = 0; i < type->ancestors.count; i++)
        if (type->ancestors.items[i] == ancestor)
            return true;
    if (type->ancestors.count)
        return false;
    /* Before model_link the ancestors are not yet listed. */
    Ancestry ancestry;
    class_ancestry(&ancestry, type);
    return ancestry_has(&ancestry, ancestor);
}

bool model_check_hierarchy(const Model *model, Context *context, const char *file)
{
    Ancestry ancestry;
    for (size_t i = 0; i < model->classes.count; i++)
        if (!class_ancestry(&ancestry, model->classes.items[i]))
            return report_error(context, O2R_BAD_INPUT, (Place){file, 0},
                                "the class %s has more than %d ancestors", model->classes.items[i]->name,
                                MAX_ANCESTORS);
    return true;
}

void model_add_parent(Model *model, Class *child, Class *parent)
{
    if (!class_is_a(child, parent) && !class_is_a(parent, child))
        ARRAY_PUSH(&model->arena, child->parents, parent);
}

void model_add_label(Model *model, Description *description, const char *text, const char *language)
{
    for (size_t i = 0; i < description->labels.count; i++)
        if (string_is(description->labels.items[i].language, language))
            return;
    const Label label = {arena_string(&model->arena, text), arena_string(&model->arena, language)};
    ARRAY_PUSH(&model->arena, description->labels, label);
}

static void complete_members(Model *model, LiteralType *type, const LiteralType *other)
{
    type->is_list |= other->is_list;
    if (type->members.count)
        return;
    for (size_t i = 0; i < other->members.count; i++) {
        LiteralType member = {0};
        literal_type_complete(model, &member, &other->members.items[i]);
        ARRAY_PUSH(&model->arena, type->members, member);
    }
}

static void complete_attribute_defaults(Model *model, LiteralType *type, const LiteralType *other)
{
    for (size_t i = 0; i < other->attribute_defaults.count; i++) {
        AttributeDefault attribute = other->attribute_defaults.items[i];
        bool known = false;
        for (size_t j = 0; j < type->attribute_defaults.count; j++)
            known |= string_is(type->attribute_defaults.items[j].name, attribute.name);
        if (known)
            continue;
        attribute.name = arena_string(&model->arena, attribute.name);
        attribute.value = arena_string(&model->arena, attribute.value);
        ARRAY_PUSH(&model->arena, type->attribute_defaults, attribute);
    }
}

void literal_type_complete(Model *model, LiteralType *type, const LiteralType *other)
{
    if (!type->datatype)
        type->datatype = other->datatype;
    if (type->datatype != other->datatype && other->datatype)
        return;
    if (!type->unit)
        type->unit = arena_string(&model->arena, other->unit);
    for (size_t i = 0; i < FACET_COUNT; i++)
        if (!type->facets[i])
            type->facets[i] = arena_string(&model->arena, other->facets[i]);
    if (type->white_space < other->white_space)
        type->white_space = other->white_space;
    complete_members(model, type, other);
    complete_attribute_defaults(model, type, other);
    if (type->enumeration.count)
        return;
    for (size_t i = 0; i < other->enumeration.count; i++)
        ARRAY_PUSH(&model->arena, type->enumeration,
                   arena_string(&model->arena, other->enumeration.items[i]));
}
