/* Turns the members of a basket into objects with values: ordinary objects, the links of associations, and
 * the structures inside them. */
#include "base/number.h"
#include "readers/xtf/reader.h"

#include <stdlib.h>

/* Where a value comes from. */
typedef struct ValueOrigin {
    XtfField *field;
    const Element *property;
    const Element *content; /* its one child; NULL for text, a reference, or a black box */
} ValueOrigin;

typedef struct ValueOrigins {
    ValueOrigin *items;
    size_t count;
} ValueOrigins;

/* With no model to say so, a structure is known by having neither attributes nor text. */
static bool holds_structures(const XtfField *field, const Element *property)
{
    if (field->is_xml || element_attribute(property, XTF_REF).data)
        return false;
    FOR_CHILDREN(child, property)
        if (child->name->tag == XTF_BLACK_BOX || text_trim(element_text(child)).length ||
            (child->content > sizeof(Element) && field->role->property->undeclared))
            return false;
    return element_has_children(property);
}

/* For INTERLIS a text with no characters is no value. */
static bool is_undefined(const XtfField *field, const Element *property)
{
    const Property *declared = field->role->property;
    if (element_has_children(property) || property->content > sizeof(Element) || declared->undeclared)
        return false;
    const Text text = element_text(property);
    return (declared->literal.datatype == datatype_string ? text : text_trim(text)).length == 0;
}

/* 2.3 has one element for all values of a list, and 2.4 one for each. */
static ValueOrigins find_origins(XtfReader *reader, const XtfClass *type, const Element *element)
{
    size_t room = 0;
    FOR_CHILDREN(property, element) {
        room++;
        FOR_CHILDREN(child, property)
            room++;
    }
    ValueOrigins origins = {arena_alloc(&reader->set->arena, room * sizeof(ValueOrigin)), 0};
    FOR_CHILDREN(property, element) {
        XtfField *field = xtf_field(reader, type, property->name);
        if (holds_structures(field, property)) {
            FOR_CHILDREN(child, property)
                origins.items[origins.count++] = (ValueOrigin){field, property, child};
        } else if (!is_undefined(field, property)) {
            origins.items[origins.count++] = (ValueOrigin){field, property, NULL};
        }
    }
    return origins;
}

static Object *bind_values(XtfReader *reader, const Element *element, Text path, size_t extra);

/* For an element that may hold no text, but for white space. */
static void leave_out_text(XtfReader *reader, const Element *element, Text path, const char *where)
{
    if (text_trim(element_text(element)).length == 0)
        return;
    report_warning(reader->set->context, xtf_place(reader, element), "%s holds text %s; it is left out",
                   element->name->local, where);
    xtf_fault(reader, FAULT_VALUE, element->line, path, "%s holds text %s", element->name->local, where);
}

/* The attributes of an embedded association go to an object like the one that a standalone link has. */
static void bind_embedded_link(XtfReader *reader, const Object *owner, const Value *value,
                               const Element *element)
{
    Arena *arena = &reader->set->arena;
    const Text path = text_of(arena_printf(arena, "%s~link", value_path(arena, owner->path, value).data));
    Object *link = bind_values(reader, element, path, 2);
    const char *const names[] = {value->property->name,
                                 value->property->inverse_name ? value->property->inverse_name : "owner"};
    Value *values = (Value *)link->values;
    const Text targets[] = {value->text, owner->path};
    for (size_t i = 0; i < 2; i++) {
        const Property *declared = properties_find(&link->type->slots, NULL, names[i]);
        Role *role = binding_role(&reader->set->binding, link->type, declared ? declared->space->uri : "",
                                  NULL, names[i]);
        values[link->value_count++] = (Value){.kind = VALUE_REFERENCE,
                                              .line = element->line,
                                              .property = role->property,
                                              .segment = role->segment,
                                              .position = 1,
                                              .count = 1,
                                              .text = targets[i]};
    }
    ARRAY_PUSH(arena, reader->companions, link);
}

static void bind_reference(XtfReader *reader, const Object *owner, Value *value, const ValueOrigin *origin,
                           Text id)
{
    const Element *element = origin->property;
    xtf_refer(reader, owner, value, origin->field, element, id);
    FOR_CHILDREN(child, element)
        bind_embedded_link(reader, owner, value, child);
    if (element->text_length)
        leave_out_text(reader, element, owner->path, "beside its reference");
}

static bool is_geometry(const ValueOrigin *origin)
{
    const Property *property = origin->field->role->property;
    const Text tag = text_of(origin->content->name->local);
    if (origin->content->name->tag >= XTF_COORD)
        return true;
    const bool expected = property->undeclared
                              ? text_starts_with(tag, "GeometryCHLV") && text_contains(tag, ".Multi")
                              : property->kind == PROPERTY_GEOMETRY;
    return expected && xtf_wraps_geometries(origin->content);
}

/* The text of a coordinate that has just one axis, or absent. */
static Text only_axis(const Element *element)
{
    const Element *axis = element->name->tag == XTF_COORD ? xtf_first_child(element) : NULL;
    if (!axis || axis->name->tag != XTF_C1)
        return NO_TEXT;
    const bool is_only_child = element->content + axis->size == element->size;
    return is_only_child ? element_text(axis) : NO_TEXT;
}

static void bind_content(XtfReader *reader, const Object *owner, Value *value, const ValueOrigin *origin)
{
    const Text number = only_axis(origin->content);
    if (number.data && value->property->kind != PROPERTY_GEOMETRY) {
        xtf_bind_literal(reader, value, number);
        return;
    }
    const Text path = value_path(&reader->set->arena, owner->path, value);
    if (!is_geometry(origin)) {
        value->kind = VALUE_OBJECT;
        value->object = xtf_bind_structure(reader, origin->content, path);
    } else if (xtf_add_geometry(reader, origin->content, path, origin->field)) {
        value->kind = VALUE_GEOMETRY;
        value->text = path;
    } else {
        xtf_bind_literal(reader, value, xtf_inner_xml(reader, origin->property));
    }
}

static void bind_text(XtfReader *reader, Value *value, const ValueOrigin *origin)
{
    const Element *element = origin->property;
    const Element *child = xtf_first_child(element);
    const Text oid = element_attribute(element, XTF_OID);
    if (child && child->name->tag == XTF_BLACK_BOX)
        element = child;
    if (element_has_children(element)) {
        xtf_bind_literal(reader, value, xtf_inner_xml(reader, element));
    } else if (value->property->kind == PROPERTY_KEY && value->property->target) {
        value->kind = VALUE_KEY;
        value->type = value->property->target;
        value->text = xtf_code(reader, origin->field, text_trim(element_text(element)));
    } else {
        xtf_bind_literal(reader, value, oid.data ? oid : element_text(element));
    }
}

static void bind_value(XtfReader *reader, const Object *owner, Value *value, const ValueOrigin *origin)
{
    const Text id = element_attribute(origin->property, XTF_REF);
    if (origin->content)
        bind_content(reader, owner, value, origin);
    else if (id.data)
        bind_reference(reader, owner, value, origin, id);
    else
        bind_text(reader, value, origin);
    if (xtf_is_checking(reader))
        xtf_check_value(reader, owner, value, origin->field, origin->property);
    FOR_ATTRIBUTES(attribute, origin->property) {
        const int tag = attribute->name->tag;
        const Text text = text_trim(attribute_text(attribute));
        uint32_t position = 0;
        if (tag == XTF_ORDER && number_parse_unsigned(&position, text))
            value_add_detail(&reader->set->arena, value, DETAIL_INDEX, NULL, text);
        else if (tag == XTF_BID)
            value_add_detail(&reader->set->arena, value, DETAIL_CODE_SPACE, NULL, text);
        else if (tag != XTF_REF && tag != XTF_OID)
            value_add_detail(&reader->set->arena, value, DETAIL_OTHER, attribute->name->local,
                             attribute_text(attribute));
    }
}

/* Leaves room for `extra` more values. */
static Object *bind_values(XtfReader *reader, const Element *element, Text path, size_t extra)
{
    Arena *arena = &reader->set->arena;
    const XtfClass *type = xtf_class(reader, element);
    const ValueOrigins origins = find_origins(reader, type, element);
    Value *values = arena_zeroed(arena, (origins.count + extra) * sizeof *values);
    Object *object = ARENA_NEW(arena, Object);
    *object = (Object){.type = type->type,
                       .path = path,
                       .line = element->line,
                       .values = values,
                       .value_count = origins.count};
    for (size_t i = 0; i < origins.count; i++) {
        const ValueOrigin *origin = &origins.items[i];
        values[i].line = (origin->content ? origin->content : origin->property)->line;
        binding_add_value(origin->field->role, values, &values[i]);
    }
    binding_count_values(values, origins.count);
    if (xtf_is_checking(reader)) {
        xtf_check_class_name(reader, element, path);
        xtf_check_order(reader, type, element, path);
    }
    for (size_t i = 0; i < origins.count; i++)
        bind_value(reader, object, &values[i], &origins.items[i]);
    if (!element_has_children(element))
        leave_out_text(reader, element, path, "in place of attributes");
    return object;
}

Object *xtf_bind_structure(XtfReader *reader, const Element *element, Text path)
{
    return bind_values(reader, element, path, 0);
}

/* A link with no id is identified by its roles and their objects, which is all that a deletion names. Absent
 * for what has no roles. */
static Text link_path(XtfReader *reader, const Element *element, const XtfClass *type)
{
    Arena *arena = &reader->set->arena;
    Strings ends = {0};
    FOR_CHILDREN(child, element) {
        const Text id = element_attribute(child, XTF_REF);
        if (!id.data)
            continue;
        const XtfField *field = type && !type->type->undeclared ? xtf_field(reader, type, child->name) : NULL;
        if (field && !field->is_role)
            continue;
        const Text name = id_path(arena, text_of(field ? field->role->property->name : child->name->local));
        const Text target = id_path(arena, id);
        ARRAY_PUSH(
            arena, ends,
            arena_printf(arena, "~%.*s~%.*s", (int)name.length, name.data, (int)target.length, target.data));
    }
    if (ends.count == 0)
        return NO_TEXT;
    qsort(ends.items, ends.count, sizeof *ends.items, string_compare_items);
    reader->scratch.length = 0;
    buffer_add_string(&reader->scratch, "~link");
    for (size_t i = 0; i < ends.count; i++)
        buffer_add_string(&reader->scratch, ends.items[i]);
    return arena_text(arena, buffer_text(&reader->scratch));
}

static Text identify(XtfReader *reader, const Element *element, const XtfClass *type, Text id, bool is_new)
{
    DataSet *set = reader->set;
    const IdRecord record = {
        .offset = reader->basket.key, .type = type ? type->type : NULL, .kind = TARGET_OBJECT};
    if (id.length)
        return is_new ? data_set_identify(set, reader->file, element->line, id, &record)
                      : id_path(&set->arena, id);
    const Text path = link_path(reader, element, type);
    if (path.data && (!is_new || id_index_add(&set->ids, path, &record)))
        return path;
    report_warning(set->context, xtf_place(reader, element),
                   path.data ? "%s repeats a link; it gets a number of its own"
                             : "%s has no id; it gets a number",
                   element->name->local);
    return data_set_anonymous_path(set);
}

Object *xtf_bind_member(XtfReader *reader, const Element *element)
{
    const Text operation = element_attribute(element, XTF_OPERATION);
    const XtfClass *type = element->name->tag == XTF_DELETE ? NULL : xtf_class(reader, element);
    const bool deleted = !type || text_is(operation, "DELETE"), updated = text_is(operation, "UPDATE");
    if (operation.data && !deleted && !updated && !text_is(operation, "INSERT"))
        report_error(reader->set->context, O2R_BAD_INPUT, xtf_place(reader, element),
                     "the operation \"%.*s\" is none of INSERT, UPDATE and DELETE", TEXT_SHOWN(operation));
    const Text id = element_attribute(element, XTF_TID);
    const Text path = identify(reader, element, type, id, !deleted && !updated);
    Object *object = deleted ? ARENA_NEW(&reader->set->arena, Object) : bind_values(reader, element, path, 0);
    if (deleted)
        *object =
            (Object){.type = type ? type->type : NULL, .path = path, .line = element->line, .deleted = true};
    object->updated = updated;
    object->basket = &reader->basket.facts;
    object->id = id;
    if (xtf_is_checking(reader))
        xtf_check_member(reader, element, object);
    return object;
}
