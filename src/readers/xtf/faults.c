/* Tells `validate` where a transfer breaks the rules of its encoding (section 4.3 of the reference manual).
 * The reader is lenient about these, so the objects that it hands on no longer show them. */
#include "base/number.h"
#include "model/interlis_notes.h"
#include "model/interlis_rules.h"
#include "readers/xtf/reader.h"

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

void xtf_fault(XtfReader *reader, FaultKind kind, uint32_t line, Text object, const char *format, ...)
{
    if (!xtf_is_checking(reader))
        return;
    va_list arguments;
    va_start(arguments, format);
    const Fault fault = {kind, line, object, arena_vprintf(&reader->set->arena, format, arguments)};
    va_end(arguments);
    const FaultHandler *handler = &reader->set->settings.faults;
    handler->fault(handler->user, reader->file, &fault);
}

static Text attribute_called(const Element *element, const char *name)
{
    FOR_ATTRIBUTES(attribute, element)
        if (text_is_in_any_case(text_of(attribute->name->local), name))
            return text_trim(attribute_text(attribute));
    return NO_TEXT;
}

void xtf_check_section(XtfReader *reader, const Element *section)
{
    const bool is_header = section->name->tag == XTF_HEADER;
    const char *problem = NULL;
    if (is_header ? reader->has_header : reader->has_data)
        problem = is_header ? "a second header section" : "a second data section";
    else if (!is_header && !reader->has_header)
        problem = "no header section in front of its data";
    if (problem)
        xtf_fault(reader, FAULT_BASKET, section->line, XTF_HEADER_PATH, "the transfer has %s", problem);
    reader->has_header |= is_header;
    reader->has_data |= !is_header;
}

void xtf_check_end(XtfReader *reader, const Element *root)
{
    if (!reader->has_data)
        xtf_fault(reader, FAULT_BASKET, root->line, XTF_HEADER_PATH, "the transfer has no data section");
}

static void check_models(XtfReader *reader, const Element *header)
{
    const Element *models = element_child(header, reader->version_24 ? "models" : "MODELS");
    if (!models || !xtf_first_child(models)) {
        xtf_fault(reader, FAULT_BASKET, header->line, XTF_HEADER_PATH, "the header names no model");
        return;
    }
    FOR_CHILDREN(model, models) {
        const Text name =
            reader->version_24 ? text_trim(element_text(model)) : attribute_called(model, "NAME");
        if (!string_is(model->name->local, reader->version_24 ? "model" : "MODEL") || name.length == 0)
            xtf_fault(reader, FAULT_BASKET, model->line, XTF_HEADER_PATH, "%s holds a %s that names no model",
                      models->name->local, model->name->local);
    }
}

void xtf_check_header(XtfReader *reader, const Element *header)
{
    const char *const *parts = reader->version_24 ? LIST("models", "sender", "comment")
                                                  : LIST("MODELS", "ALIAS", "OIDSPACES", "COMMENT");
    FOR_CHILDREN(child, header) {
        if (!text_is_one_of(text_of(child->name->local), parts))
            xtf_fault(reader, FAULT_BASKET, child->line, XTF_HEADER_PATH, "the header may not hold %s",
                      child->name->local);
        else if (element_child(header, child->name->local) != child)
            xtf_fault(reader, FAULT_BASKET, child->line, XTF_HEADER_PATH, "the header has %s twice",
                      child->name->local);
    }
    if (!reader->version_24 && !text_is(attribute_called(header, "VERSION"), "2.3"))
        xtf_fault(reader, FAULT_BASKET, header->line, XTF_HEADER_PATH,
                  "the header must have VERSION=\"2.3\"");
    check_models(reader, header);
}

static void need_state(XtfReader *reader, const Element *basket, const char *state, Text kind)
{
    if (attribute_called(basket, state).length == 0)
        xtf_fault(reader, FAULT_BASKET, basket->line, reader->file->basket,
                  "a basket of the kind %.*s needs its %s", TEXT_SHOWN(kind), state);
}

void xtf_check_basket(XtfReader *reader, const Element *basket)
{
    const Text path = reader->file->basket;
    const Text kind = element_attribute(basket, XTF_KIND),
               consistency = element_attribute(basket, XTF_CONSISTENCY);
    const char *const *consistencies = reader->version_24
                                           ? LIST("COMPLETE", "INCOMPLETE")
                                           : LIST("COMPLETE", "INCOMPLETE", "INCONSISTENT", "ADAPTED");
    if (kind.data && !text_is_one_of(kind, LIST("FULL", "INITIAL", "UPDATE")))
        xtf_fault(reader, FAULT_BASKET, basket->line, path,
                  "the kind \"%.*s\" is none of FULL, INITIAL and UPDATE", TEXT_SHOWN(kind));
    if (reader->basket.facts.is_update)
        need_state(reader, basket, "startstate", kind);
    if (text_is_one_of(kind, LIST("INITIAL", "UPDATE")))
        need_state(reader, basket, "endstate", kind);
    if (consistency.data && !text_is_one_of(consistency, consistencies))
        xtf_fault(reader, FAULT_BASKET, basket->line, path,
                  "\"%.*s\" is no consistency that a basket can have", TEXT_SHOWN(consistency));
}

void xtf_check_member(XtfReader *reader, const Element *element, const Object *object)
{
    if ((object->deleted || object->updated) && !reader->basket.facts.is_update)
        xtf_fault(reader, FAULT_BASKET, element->line, object->path,
                  "it is %s, which only a basket of the kind UPDATE allows",
                  object->deleted ? "deleted" : "updated");
    if (object->deleted && !object->id.length && !xtf_first_child(element))
        xtf_fault(reader, FAULT_ID, element->line, object->path,
                  "a deletion needs a TID, or the roles of a link");
    FOR_ATTRIBUTES(attribute, element) {
        const QualifiedName *name = attribute->name;
        const bool is_ours = !*name->uri || text_starts_with(text_of(name->uri), "http://www.interlis.ch/");
        if (is_ours && name->tag != XTF_TID && name->tag != XTF_BID && name->tag != XTF_OPERATION &&
            name->tag != XTF_CONSISTENCY)
            xtf_fault(reader, FAULT_PROPERTY, element->line, object->path,
                      "an object has no XML attribute %s", name->local);
    }
}

/* The first attribute that each link of the association must have, or NULL. */
static const Property *mandatory_attribute(const IliAssociation *association)
{
    const Properties *slots = &association->type->slots;
    for (size_t i = 0; i < slots->count; i++) {
        const IliValueRules *rules = slots->items[i]->interlis;
        if (slots->items[i]->minimum > 0 && rules && !rules->end.association)
            return slots->items[i];
    }
    return NULL;
}

static void check_reference(XtfReader *reader, const Object *owner, const Value *value,
                            const Element *element)
{
    const Property *property = value->property;
    const IliAssociation *association = property->interlis->end.association;
    const Property *missing = association && property->inverse_name && !xtf_first_child(element)
                                  ? mandatory_attribute(association)
                                  : NULL;
    if (missing)
        xtf_fault(reader, FAULT_MISSING_VALUE, value->line, owner->path, "%s is missing in the link %s",
                  missing->name, property->name);
    const Text order = element_attribute(element, XTF_ORDER);
    uint32_t position = 0;
    if (order.data && (!number_parse_unsigned(&position, order) || position == 0))
        xtf_fault(reader, FAULT_VALUE, value->line, owner->path,
                  "%s has the position \"%.*s\", which is no whole number above 0", property->name,
                  TEXT_SHOWN(order));
}

/* In 2.4 an attribute or role is in the namespace of the model that first defines it. */
static void check_namespace(XtfReader *reader, const Object *owner, const Value *value,
                            const Element *element)
{
    const char *uri = value->property->space->uri;
    const IliClassRules *rules = owner->type->interlis;
    if (reader->version_24 && rules && !rules->is_view && !text_starts_with(text_of(uri), ILI_SPACE_23) &&
        !string_is(element->name->uri, uri))
        xtf_fault(reader, FAULT_PROPERTY, value->line, owner->path, "%s must be in the namespace %s",
                  value->property->name, uri);
}

void xtf_check_value(XtfReader *reader, const Object *owner, const Value *value, const XtfField *field,
                     const Element *element)
{
    const Property *property = value->property;
    const Element *child = xtf_first_child(element);
    if (!property->interlis)
        return;
    if (!field->translation.data)
        check_namespace(reader, owner, value, element);
    if (value->kind == VALUE_REFERENCE) {
        check_reference(reader, owner, value, element);
    } else if (value->kind == VALUE_OBJECT) {
        if (element_attribute(child, XTF_TID).data)
            xtf_fault(reader, FAULT_ID, value->line, owner->path,
                      "%s holds a structure, which may have no TID", property->name);
    } else if (property->kind == PROPERTY_LITERAL && child && !field->is_xml &&
               child->name->tag != XTF_COORD) {
        const bool is_binary = string_is(property->literal.datatype->name, "base64Binary");
        if (!is_binary || !string_is(child->name->local, "BINBLBOX"))
            xtf_fault(reader, FAULT_VALUE, value->line, owner->path, "%s holds XML, and must hold text",
                      property->name);
    } else if (field->is_xml && child && string_is(child->name->local, "BINBLBOX")) {
        xtf_fault(reader, FAULT_VALUE, value->line, owner->path, "%s holds binary data, and must hold XML",
                  property->name);
    }
}
