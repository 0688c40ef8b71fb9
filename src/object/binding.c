/* Looks up classes and properties for the readers, invents those that the model lacks in a second model of
 * its own, and numbers the values of each property. */
#include "object/binding.h"

#include "base/iri.h"

void binding_init(Binding *binding, const Model *model)
{
    static const struct {
        const char *name;
        Ordering ordering;
    } standard[STANDARD_COUNT] = {
        [STANDARD_NONE] = {"", ORDERING_UNKNOWN},
        [STANDARD_NAME] = {"~name", ORDERING_UNKNOWN},
        [STANDARD_DESCRIPTION] = {"~description", ORDERING_UNKNOWN},
        [STANDARD_IDENTIFIER] = {"~identifier", ORDERING_UNKNOWN},
        [STANDARD_BOUNDS] = {"~bounds", ORDERING_UNORDERED},
        [STANDARD_METADATA] = {"~metadata", ORDERING_UNORDERED},
        [STANDARD_MEMBER] = {"~member", ORDERING_UNORDERED},
        [STANDARD_TEXT] = {"~text", ORDERING_ORDERED},
    };
    *binding = (Binding){.model = model, .extras = model_new()};
    for (size_t i = 0; i < STANDARD_COUNT; i++)
        binding->standard[i] = (Property){.space = model_space(binding->extras, "http://www.opengis.net/gml"),
                                          .name = standard[i].name,
                                          .maximum = UNBOUNDED,
                                          .ordering = standard[i].ordering,
                                          .standard = (StandardProperty)i,
                                          .declaration = &binding->standard[i]};
}

void binding_free(Binding *binding)
{
    o2r_model_free(binding->extras);
    map_free(&binding->roles);
}

const Class *binding_declared_class(const Binding *binding, const char *uri, Text name)
{
    if (!binding->model)
        return NULL;
    const Class *type = model_find_class(binding->model, namespace_space(uri), name);
    if (!type)
        type = model_find_class(binding->model, "", name);
    return type && type->kind != CLASS_SIMPLE ? type : NULL;
}

static const Space *extra_space(Binding *binding, const char *uri, const char *prefix)
{
    Space *space = model_space(binding->extras, uri);
    if (!space->prefix)
        space->prefix = arena_string(&binding->extras->arena, prefix);
    return space;
}

const Class *binding_class(Binding *binding, const char *uri, const char *prefix, Text name)
{
    const Class *known = binding_declared_class(binding, uri, name);
    if (!known)
        known = model_find_class(binding->extras, namespace_space(uri), name);
    if (known)
        return known;
    Class *type = model_class(binding->extras, extra_space(binding, uri, prefix),
                              arena_text(&binding->extras->arena, name).data);
    type->undeclared = true;
    return type;
}

static const Property *find_property(Binding *binding, const Class *type, const char *uri, const char *prefix,
                                     const char *name)
{
    const Property *declared = properties_find(&type->slots, *uri ? namespace_space(uri) : NULL, name);
    if (!declared)
        declared = properties_find(&type->slots, "", name);
    /* A UML model does not know in which module's namespace an inherited property is encoded. */
    const Property *namesake = declared ? NULL : properties_find(&type->slots, NULL, name);
    if (declared || (namesake && !namesake->exact))
        return declared ? declared : namesake;
    /* The model may be shared and is never changed, so its classes get a stand-in as the owner. */
    Class *owner =
        model_class(binding->extras, extra_space(binding, type->space->uri, type->space->prefix), type->name);
    owner->open = type->open;
    owner->description.id = type->description.id;
    Property *property =
        model_property(binding->extras, owner, *uri ? extra_space(binding, uri, prefix) : owner->space, name);
    property->undeclared = true;
    property->maximum = UNBOUNDED;
    return property;
}

/* Two properties of one class can have the same name in different namespaces, but must not get the same path.
 * The second one's segment is therefore "name~2". */
static Text unique_segment(Binding *binding, const Class *type, const char *name)
{
    Buffer key = {0};
    buffer_add_text(&key, KEY_OF(type));
    buffer_add_char(&key, '/');
    const size_t start = key.length;
    iri_add_segment(&key, text_of(name));
    const size_t end = key.length;
    for (uint64_t number = 2; !map_add(&binding->roles, buffer_text(&key)); number++) {
        key.length = end;
        buffer_add_char(&key, '~');
        buffer_add_unsigned(&key, number);
    }
    const Text segment = arena_text(&binding->extras->arena, text_from(buffer_text(&key), start));
    buffer_free(&key);
    return segment;
}

static Role *role_of(Binding *binding, const Class *type, const Property *property)
{
    const void *const key[] = {property, type};
    Role *role = map_get(&binding->roles, KEY_OF(key));
    if (!role) {
        role = ARENA_NEW(&binding->extras->arena, Role);
        role->property = property;
        role->segment = type ? unique_segment(binding, type, property->name) : text_of(property->name);
        *map_slot(&binding->roles, KEY_OF(key)) = role;
    }
    return role;
}

Role *binding_role(Binding *binding, const Class *type, const char *uri, const char *prefix, const char *name)
{
    return role_of(binding, type, find_property(binding, type, uri, prefix, name));
}

Role *binding_standard_role(Binding *binding, StandardProperty standard)
{
    return role_of(binding, NULL, &binding->standard[standard]);
}

void binding_add_value(Role *role, const Value *values, Value *value)
{
    /* The same `values` address does not prove that this is the same object, because arenas reuse memory. So
     * the last value must also lie before this one, and still belong to this role. */
    const bool continues =
        role->values == values && role->last < value && role->last->property == role->property;
    value->property = role->property;
    value->segment = role->segment;
    value->position = continues ? role->last->position + 1 : 1;
    if (continues)
        role->last->next = value;
    role->values = values;
    role->last = value;
}

void binding_count_values(Value *values, size_t count)
{
    for (size_t i = count; i > 0; i--) {
        Value *value = &values[i - 1];
        value->count = value->next ? value->next->count : value->position;
    }
}
