/* Turns an element tree into an object with values. GML alternates between object elements and property
 * elements. Where a schema does not, a property's element is taken as an object too, so that nothing is
 * lost. */
#include "base/language_tag.h"
#include "base/number.h"
#include "readers/gml/reader.h"

/* Where a value comes from. */
typedef struct ValueSource {
    const Element *property; /* NULL for an attribute, which is bound at once */
    const Element *held;     /* the object or geometry inside it, if any */
} ValueSource;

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

static const Class *class_of(GmlReader *reader, const QualifiedName *name)
{
    void **slot = map_slot(&reader->classes, KEY_OF(name));
    if (!*slot)
        *slot = (void *)binding_class(&reader->set->binding, name->uri, name->prefix, text_of(name->local));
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

/* White space around such a value is only layout, even if no schema gives the value a type. */
static bool is_number_date_or_boolean(Text text)
{
    size_t length = 0;
    while (length < text.length &&
           (char_is_digit(text.data[length]) || strchr("+-.:TZeE", text.data[length])))
        length++;
    return (length == text.length && number_length(text)) || text_is(text, "true") || text_is(text, "false");
}

static void bind_text(Value *value, Text text)
{
    const Property *property = value->property;
    const Class *named = value->type;
    value->text = text;
    if (property->kind == PROPERTY_KEY ||
        (property->kind == PROPERTY_UNKNOWN && named && named->kind == CLASS_KEY_TABLE)) {
        value->kind = VALUE_KEY;
        value->type = named ? named : property->target;
    } else if (property->kind == PROPERTY_RELATION) {
        value->kind = VALUE_SYMBOL;
    } else if (property->kind == PROPERTY_UNKNOWN || property->kind == PROPERTY_LITERAL) {
        const Text trimmed = text_trim(text);
        if (trimmed.length < text.length && !property->literal.datatype && is_number_date_or_boolean(trimmed))
            value->text = trimmed;
        return;
    }
    value->text = text_trim(text);
    if (value->text.length == 0)
        value->kind = VALUE_NIL;
}

static void add_attributes(GmlReader *reader, ObjectDraft *draft, const Element *element)
{
    const Text id = gml_id(element);
    FOR_ATTRIBUTES(attribute, element) {
        const Text text = attribute_text(attribute);
        const int tag = attribute->name->tag;
        if (tag == TAG_SCHEMA_LOCATION || (draft->stated && tag == TAG_SCHEMA_TYPE))
            continue;
        const bool is_the_id = id.length && text_trim(text).data == id.data;
        if (is_the_id)
            continue;
        Role *role = role_of(reader, draft, attribute->name);
        bind_text(add_value(draft, role, element->line, (ValueSource){NULL, NULL}), text);
    }
    const Text text = element_text(element);
    if (text_trim(text).length) {
        Role *role = binding_standard_role(&reader->set->binding, STANDARD_TEXT);
        add_value(draft, role, element->line, (ValueSource){NULL, NULL})->text = text;
    }
}

/* Lays out all values first, because a value's path depends on how many the property has. */
static void lay_out_values(GmlReader *reader, ObjectDraft *draft, const Element *element)
{
    size_t bound = 1;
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
    if (!draft->description_only)
        add_attributes(reader, draft, element);
    FOR_CHILDREN(child, element) {
        if (draft->description_only && !gml_is_description(child))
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

static void add_detail(GmlReader *reader, Value *value, DetailKind kind, const char *name, Text text)
{
    Detail *detail = ARENA_NEW(&reader->set->arena, Detail);
    *detail = (Detail){kind, name, text, value->details};
    value->details = detail;
}

static DetailKind detail_kind_of(int tag)
{
    switch (tag) {
    case TAG_UNIT:
        return DETAIL_UNIT;
    case TAG_CODE_SPACE:
        return DETAIL_CODE_SPACE;
    case TAG_NIL_REASON:
        return DETAIL_NIL_REASON;
    case TAG_TITLE:
        return DETAIL_TITLE;
    default:
        return DETAIL_OTHER;
    }
}

/* The attributes of a property's element that decide which kind of value it has. */
typedef struct Markup {
    Text href;
    Text code;
    bool nil;
} Markup;

static Markup read_markup(GmlReader *reader, Value *value, const Element *element)
{
    Markup markup = {NO_TEXT, NO_TEXT, false};
    FOR_ATTRIBUTES(attribute, element) {
        const int tag = attribute->name->tag;
        const Text text = text_trim(attribute_text(attribute));
        const Property *property = value->property;
        if (tag == TAG_HREF) {
            markup.href = text;
        } else if (tag == TAG_CODE) {
            markup.code = text;
        } else if (tag == TAG_NIL) {
            markup.nil = text_is(text, "true") || text_is(text, "1");
        } else if (tag == TAG_OBJECT_CLASS) {
            if (text.length)
                value->type = property->target && text_is(text, property->target->name)
                                  ? property->target
                                  : binding_class(&reader->set->binding, property->space->uri, NULL, text);
        } else if (tag == TAG_LANGUAGE && is_language_tag(attribute_text(attribute)) &&
                   !element_has_children(element) && !property->literal.datatype) {
            value->language = attribute->value;
        } else if (tag != TAG_LINK_TYPE && tag != TAG_SCHEMA_LOCATION) {
            add_detail(reader, value, detail_kind_of(tag), attribute->name->local, attribute_text(attribute));
        }
    }
    return markup;
}

static Object *bind(GmlReader *reader, const Element *element, const Class *type, Text path, GmlScope scope);

static void bind_held(Value *value, GmlReader *reader, const Object *owner, const Element *held,
                      GmlScope scope)
{
    const int tag = held->name->tag;
    const Text path = element_attribute(held, TAG_ID).length
                          ? NO_TEXT
                          : value_path(&reader->set->arena, owner->path, value);
    if (tag == TAG_STUB) {
        gml_bind_path(value, reader, owner, element_text(held));
    } else if (tag == TAG_NULL) {
        value->kind = VALUE_NIL;
        add_detail(reader, value, DETAIL_NIL_REASON, "nilReason", element_text(held));
    } else if (gml_is_geometry(held)) {
        value->kind = VALUE_GEOMETRY;
        value->text = gml_add_geometry(reader, held, path, scope);
    } else {
        value->object = gml_bind_object(reader, held, path, scope);
        value->kind = value->object->code.data ? VALUE_KEY : VALUE_OBJECT;
        value->type = value->object->type;
        value->text = value->object->code;
    }
}

/* Whether a property's element holds properties directly, with no object element in between. */
static bool stands_for_object(const Element *element, const Property *property)
{
    if (element_has_children(element))
        return true;
    return property->unwrapped && !element_attribute(element, TAG_HREF).length &&
           !element_attribute(element, TAG_NIL).data;
}

static void bind_value(Value *value, GmlReader *reader, const Object *owner, ValueSource source,
                       GmlScope scope)
{
    const Element *element = source.property;
    const Property *property = value->property;
    if (!source.held && stands_for_object(element, property)) {
        const Class *type =
            property->unwrapped && property->target ? property->target : class_of(reader, element->name);
        value->kind = VALUE_OBJECT;
        value->object =
            bind(reader, element, type, value_path(&reader->set->arena, owner->path, value), scope);
        return;
    }
    const Markup markup =
        source.held == element ? (Markup){NO_TEXT, NO_TEXT, false} : read_markup(reader, value, element);
    const Text text = element_text(element);
    const Text content = source.held ? NO_TEXT : text_trim(text);
    if (source.held) {
        bind_held(value, reader, owner, source.held, scope);
    } else if (markup.code.length && content.length == 0) {
        value->kind = VALUE_KEY;
        value->type = value->type ? value->type : property->target;
        value->text = markup.code;
    } else if (markup.href.length) {
        gml_bind_href(value, reader, owner, markup.href);
    } else if (markup.nil && content.length == 0) {
        value->kind = VALUE_NIL;
    } else {
        bind_text(value, text);
    }
    /* An element may give its value in several ways at once: as content, href or Kennung. Those that did not
     * become the value are kept as its details. */
    if (markup.href.length && (source.held || (markup.code.length && content.length == 0)))
        add_detail(reader, value, DETAIL_OTHER, "href", markup.href);
    else if (markup.href.length && content.length)
        add_detail(reader, value, DETAIL_SYMBOL, "symbol", content);
    if (markup.code.length && !text_equal(markup.code, value->text))
        add_detail(reader, value, DETAIL_OTHER, "Kennung", markup.code);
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
    lay_out_values(reader, draft, element);
    for (size_t i = 0; i < draft->object->value_count; i++) {
        const ValueSource source = draft->sources[i];
        if (source.property && source.property->name->tag == TAG_BOUNDED_BY)
            scope = gml_envelope_scope(reader, source.property, scope);
        if (source.property)
            bind_value(&draft->values[i], reader, draft->object, source,
                       source.held ? gml_property_scope(reader, source.property, scope) : scope);
    }
}

static Object *bind(GmlReader *reader, const Element *element, const Class *type, Text path, GmlScope scope)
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
    const Text id = gml_id(element);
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
    return object;
}

const Object *gml_bind_object(GmlReader *reader, const Element *element, Text path, GmlScope scope)
{
    note_version(reader, element);
    return bind(reader, element, class_of(reader, element->name), path, scope);
}

const Object *gml_bind_description(GmlReader *reader, const Element *geometry, Text path, GmlScope scope)
{
    Object *object = ARENA_NEW(&reader->set->arena, Object);
    object->line = geometry->line;
    object->path = path;
    ObjectDraft draft = {
        .object = object, .type = class_of(reader, geometry->name), .description_only = true};
    bind_values(reader, &draft, geometry, scope);
    return object;
}
