/* Turns an element tree into an object with values. GML alternates between object elements and property
 * elements. Where a schema does not, a property's element is taken as an object too, so that nothing is
 * lost. */
#include "model/rules.h"
#include "readers/gml/landxml/landxml.h"
#include "readers/gml/reader.h"

/* An object while it is being built. `values` and `sources` are parallel arrays. */
typedef struct ObjectDraft {
    Object *object;
    const Class *type;
    bool description_only;
    bool stated; /* by xsi:type */
    Value *values;
    ValueSource *sources;
} ObjectDraft;

Text gml_id(const Element *element)
{
    const Text id = element_attribute(element, TAG_ID);
    return id.length ? id : element_attribute(element, TAG_PLAIN_ID);
}

static void note_version(GmlReader *reader, const Element *element)
{
    const QualifiedName *name = element->name;
    if (name->kind != NAMESPACE_OKSTRA ||
        (reader->last_okstra_name && string_is(reader->last_okstra_name->uri, name->uri)))
        return;
    reader->last_okstra_name = name;
    data_set_use_version(reader->set, reader->file->data, element->line, namespace_version(name->uri));
}

const Class *gml_class_of(GmlReader *reader, const QualifiedName *name)
{
    void **slot = map_slot(&reader->classes, KEY_OF(name));
    if (!*slot) {
        *slot = (void *)binding_class(&reader->set->binding, name->uri, name->prefix, text_of(name->local));
        gml_check_namespace(reader, name);
    }
    return *slot;
}

/* The class that an xsi:type names, if that is the declared one or one below it. Else NULL. */
static const Class *stated_class(GmlReader *reader, const Element *element, const Class *declared)
{
    const Text name = text_after_last(element_attribute(element, TAG_SCHEMA_TYPE), ":");
    const Model *model = reader->set->settings.model;
    for (size_t i = 0; name.length && model && i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        if (!text_starts_with(name, type->name) ||
            !text_is_one_of(text_from(name, strlen(type->name)), (const char *const[]){"", "Type", NULL}))
            continue;
        if (type == declared)
            return type;
        for (size_t j = 0; j < type->ancestors.count; j++)
            if (type->ancestors.items[j] == declared)
                return type;
    }
    return NULL;
}

static StandardProperty standard_of(const QualifiedName *name, const Object *object)
{
    static const StandardProperty standard[TAG_METADATA + 1] = {
        [TAG_TEXT] = STANDARD_TEXT,
        [TAG_BOUNDED_BY] = STANDARD_BOUNDS,
        [TAG_NAME] = STANDARD_NAME,
        [TAG_DESCRIPTION] = STANDARD_DESCRIPTION,
        [TAG_IDENTIFIER] = STANDARD_IDENTIFIER,
        [TAG_METADATA] = STANDARD_METADATA,
    };
    if (name->tag == TAG_MEMBER && object->collection)
        return STANDARD_MEMBER;
    return name->tag <= TAG_METADATA ? standard[name->tag] : STANDARD_NONE;
}

static Role *role_of(GmlReader *reader, const ObjectDraft *draft, const QualifiedName *name)
{
    Binding *binding = &reader->set->binding;
    const StandardProperty standard = standard_of(name, draft->object);
    if (standard != STANDARD_NONE)
        return binding_standard_role(binding, standard);
    const void *const key[] = {draft->type, name};
    void **slot = map_slot(&reader->roles, KEY_OF(key));
    if (!*slot)
        *slot = binding_role(binding, draft->type, name->uri, name->prefix,
                             name->tag == TAG_STUB ? "member" : name->local);
    return *slot;
}

static bool looks_like_object(GmlReader *reader, const Element *element)
{
    const QualifiedName *name = element->name;
    if (gml_is_geometry(element) || name->tag == TAG_STUB || name->tag == TAG_NULL ||
        element_attribute(element, TAG_ID).data)
        return true;
    if (text_trim(element_text(element)).length)
        return false;
    return name->kind == NAMESPACE_OKSTRA || (name->local[0] >= 'A' && name->local[0] <= 'Z') ||
           binding_declared_class(&reader->set->binding, name->uri, text_of(name->local));
}

static bool holds_objects(GmlReader *reader, const Element *element, const Property *property)
{
    if (!element_has_children(element) || property->unwrapped || gml_is_geometry(element))
        return false;
    FOR_CHILDREN(child, element)
        if (!looks_like_object(reader, child))
            return false;
    return element->size > element->content;
}

static Value *add_value(ObjectDraft *draft, Role *role, uint32_t line, ValueSource source)
{
    const size_t index = draft->object->value_count++;
    Value *value = &draft->values[index];
    *value = (Value){.line = line, .property = role->property};
    draft->sources[index] = source;
    binding_add_value(role, draft->values, value);
    return value;
}

/* The links of a page that we have fetched repeat the request, with any key in it. */
static bool is_own_request(const GmlReader *reader, const Object *object, const Attribute *attribute)
{
    return object->collection && reader->set->fetched &&
           (string_is(attribute->name->local, "next") || string_is(attribute->name->local, "previous"));
}

static void add_attributes(GmlReader *reader, ObjectDraft *draft, const Element *element)
{
    const Text id = gml_id(element);
    FOR_ATTRIBUTES(attribute, element) {
        const Text text = attribute_text(attribute);
        const int tag = attribute->name->tag;
        if (tag == TAG_SCHEMA_LOCATION || (draft->stated && tag == TAG_SCHEMA_TYPE) ||
            is_own_request(reader, draft->object, attribute))
            continue;
        const bool is_the_id = id.length && text_trim(text).data == id.data;
        if (is_the_id || (draft->description_only && !gml_attribute_says_more(element, attribute)))
            continue;
        Role *role = role_of(reader, draft, attribute->name);
        gml_bind_text(add_value(draft, role, element->line, (ValueSource){NULL, NULL}), reader, text);
    }
    const Text text = element_text(element);
    if (text_trim(text).length) {
        Role *role = binding_standard_role(&reader->set->binding, STANDARD_TEXT);
        add_value(draft, role, element->line, (ValueSource){NULL, NULL})->text = text;
    }
}

static void add_default_attributes(GmlReader *reader, ObjectDraft *draft, uint32_t line)
{
    const Class *type = draft->type;
    for (size_t i = 0; i < type->slots.count; i++) {
        const Property *slot = type->slots.items[i];
        if (!slot->attribute || !slot->default_value || object_value(draft->object, slot->name))
            continue;
        Role *role = binding_role(&reader->set->binding, type, "", NULL, slot->name);
        gml_bind_text(add_value(draft, role, line, (ValueSource){NULL, NULL}), reader,
                      text_of(slot->default_value));
    }
}

/* Lays out all values first, because a value's path depends on how many the property has. */
static void lay_out_values(GmlReader *reader, ObjectDraft *draft, const Element *element)
{
    const bool has_defaults = draft->type->has_attribute_defaults;
    size_t bound = has_defaults ? 1 + draft->type->slots.count : 1;
    FOR_ATTRIBUTES(attribute, element)
        bound++;
    FOR_CHILDREN(child, element) {
        bound++;
        FOR_CHILDREN(held, child)
            bound++;
    }
    draft->values = arena_alloc(&reader->set->arena, bound * sizeof(Value));
    draft->sources = arena_alloc(&reader->set->arena, bound * sizeof(ValueSource));
    draft->object->values = draft->values;
    if (!draft->description_only || element->name->kind != NAMESPACE_GML)
        add_attributes(reader, draft, element);
    if (has_defaults)
        add_default_attributes(reader, draft, element->line);
    FOR_CHILDREN(child, element) {
        if (draft->description_only && !gml_is_addition(element, child))
            continue;
        if (!draft->type->space->okstra)
            note_version(reader, child);
        Role *role = role_of(reader, draft, child->name);
        if (holds_objects(reader, child, role->property)) {
            FOR_CHILDREN(held, child)
                add_value(draft, role, child->line, (ValueSource){child, held});
        } else {
            const bool is_own_value = gml_is_geometry(child) || child->name->tag == TAG_STUB;
            add_value(draft, role, child->line, (ValueSource){child, is_own_value ? child : NULL});
        }
    }
    binding_count_values(draft->values, draft->object->value_count);
}

/* Without a model, an entry of a key table is known by having a Kennung, and a Langtext or nothing else. */
static Text key_code(const Element *element, const Class *type)
{
    if (type->kind != CLASS_KEY_TABLE && !(type->undeclared && type->space->okstra))
        return NO_TEXT;
    const Element *code = element_child(element, "Kennung");
    const bool alone =
        code && code->size == element->size - element->content && !element_attribute(element, TAG_ID).data;
    const Text text = code ? text_trim(element_text(code)) : NO_TEXT;
    return text.length && (!type->undeclared || alone || element_child(element, "Langtext")) ? text : NO_TEXT;
}

/* The CRS that all Trasse objects of a file agree on serves for geometries that name none. */
static void note_trasse(GmlReader *reader, const Object *trasse)
{
    const Value *holder = object_value(trasse, "Koordinatenreferenzsystem");
    const Object *systems = holder ? holder->object : NULL;
    const Value *flat = object_value(systems, "System_2D");
    const Value *code = flat ? flat : object_value(systems, "System_3D");
    if (!code)
        return;
    GmlFile *file = reader->file;
    const Crs *crs = crs_find_okstra(reader->set->settings.registry, text_trim(code->text), !flat);
    file->trassen_disagree |= !crs || (file->trasse_crs && !crs_same(file->trasse_crs, crs));
    file->trasse_crs = file->trassen_disagree ? NULL : crs;
}

static void bind_values(GmlReader *reader, ObjectDraft *draft, const Element *element, GmlScope scope)
{
    bool identified = false;
    bool grouped = false;
    lay_out_values(reader, draft, element);
    for (size_t i = 0; i < draft->object->value_count; i++) {
        const ValueSource source = draft->sources[i];
        const Value *value = &draft->values[i];
        if (source.property && gml_is_identifier(source.property))
            identified = true;
        if (value->property->particle.group || (value->next && value->next != value + 1) ||
            rule_has_several_places(value->property))
            grouped = true;
        if (source.property && source.property->name->tag == TAG_BOUNDED_BY)
            scope = gml_envelope_scope(reader, source.property, scope);
        if (source.property)
            gml_bind_value(&draft->values[i], reader, draft->object, source,
                           source.held ? gml_property_scope(reader, source.property, scope) : scope);
    }
    if (grouped)
        gml_number_turns(reader, draft->values, draft->object->value_count);
    if (identified)
        gml_note_identifiers(reader, draft->object, element);
}

const Object *gml_bind_as(GmlReader *reader, const Element *element, const Class *type, Text path,
                          GmlScope scope)
{
    DataSet *set = reader->set;
    const NamespaceKind kind = element->name->kind;
    const Class *stated = stated_class(reader, element, type);
    type = stated ? stated : type;
    Object *object = ARENA_NEW(&set->arena, Object);
    object->line = element->line;
    object->collection = element->name->tag == TAG_COLLECTION;
    object->type = object->collection && (kind == NAMESPACE_GML || kind == NAMESPACE_WFS) ? NULL : type;
    object->code = key_code(element, type);
    /* The collections of all pages may have one id. */
    const Text id = object->collection && set->fetched ? NO_TEXT : gml_id(element);
    if (id.length) {
        const IdRecord record = {
            spill_size(&set->stored), type, object->code.data ? TARGET_KEY : TARGET_OBJECT, {0}};
        if (object->code.data)
            spill_add_text(&set->stored, object->code);
        path = data_set_identify(set, reader->file->data, element->line, id, &record);
    }
    object->path = path.data ? path : data_set_anonymous_path(set);
    /* CityGML is three-dimensional throughout, and often does not say so. The test is by namespace because
     * the Dutch BGT, which extends CityGML, is two-dimensional. */
    if (!scope.dimension && !object->collection &&
        text_starts_with(text_of(type->space->uri), "http://www.opengis.net/citygml/"))
        scope.dimension = 3;
    ObjectDraft draft = {.object = object, .type = type, .stated = stated != NULL};
    bind_values(reader, &draft, element, scope);
    if (type->space->okstra && string_is(type->name, "Trasse"))
        note_trasse(reader, object);
    if (reader->landxml)
        landxml_note_object(reader->landxml, element, object, draft.values);
    return object;
}

const Object *gml_bind_object(GmlReader *reader, const Element *element, Text path, GmlScope scope)
{
    note_version(reader, element);
    return gml_bind_as(reader, element, gml_class_of(reader, element->name), path, scope);
}

const Object *gml_bind_description(GmlReader *reader, const Element *geometry, const Class *type, Text path,
                                   GmlScope scope)
{
    Object *object = ARENA_NEW(&reader->set->arena, Object);
    object->line = geometry->line;
    object->path = path;
    type = type ? type : gml_class_of(reader, geometry->name);
    const Class *stated = stated_class(reader, geometry, type);
    type = stated ? stated : type;
    /* A name in lower case is that of a property which is its own geometry. */
    const bool is_class = !type->undeclared || (type->name[0] >= 'A' && type->name[0] <= 'Z');
    if (is_class && (stated || geometry->name->kind != NAMESPACE_GML))
        object->type = type;
    ObjectDraft draft = {.object = object, .type = type, .description_only = true, .stated = stated != NULL};
    bind_values(reader, &draft, geometry, scope);
    return object;
}
