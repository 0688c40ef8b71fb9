/* Tells `validate` where a value breaks the rules of its encoding (sections 4.3.9 and 4.3.11 of the reference
 * manual, and 3.3.11 of that for 2.3). The value that the reader hands on no longer shows that. */
#include "base/number.h"
#include "model/interlis_notes.h"
#include "model/interlis_rules.h"
#include "readers/xtf/reader.h"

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

static bool is_link_of(const Class *type, const IliAssociation *association)
{
    while (association->base)
        association = association->base;
    const IliAssociation *step = type->interlis->association;
    while (step && step != association)
        step = step->base;
    return step != NULL;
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
    FOR_CHILDREN(child, element) {
        const Class *type = xtf_class(reader, child)->type;
        if (!association || !property->inverse_name)
            xtf_fault(reader, FAULT_VALUE, child->line, owner->path, "%s may hold nothing beside its REF",
                      property->name);
        else if (type->interlis && !is_link_of(type, association))
            xtf_fault(reader, FAULT_TARGET, child->line, owner->path,
                      "%s holds a %s, and may only hold a link of %s", property->name, type->name,
                      association->type->name);
    }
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

static bool is_binary(const Property *property)
{
    return property->kind == PROPERTY_LITERAL && string_is(property->literal.datatype->name, "base64Binary");
}

/* What XSD allows in a number and INTERLIS does not, or NULL. */
static const char *number_problem(const XtfReader *reader, Text number)
{
    if (text_starts_with(number, "-") || text_starts_with(number, "+"))
        number = text_from(number, 1);
    if (number.length > 1 && (number.data[0] == '.' || number.data[number.length - 1] == '.'))
        return "needs a digit on each side of its point";
    if (!reader->version_24 && number.length > 1 && number.data[0] == '0' && char_is_digit(number.data[1]))
        return "has a leading zero, which INTERLIS 2.3 does not allow";
    return NULL;
}

/* The element that 2.3 puts round the content of a black box. NULL for other attributes. */
static const char *box_of(const XtfField *field)
{
    if (field->is_xml)
        return "XMLBLBOX";
    return is_binary(field->role->property) ? "BINBLBOX" : NULL;
}

/* Returns what is wrong with how a literal or a key value is written, or NULL. */
static const char *writing_problem(XtfReader *reader, const XtfField *field, const Element *element)
{
    const Property *property = field->role->property;
    const IliValueForm form = property->interlis->form;
    const Element *child = xtf_first_child(element);
    const Text text = element_text(element);
    const char *box = reader->version_24 ? NULL : box_of(field);
    if (box)
        return child && string_is(child->name->local, box)
                   ? NULL
                   : arena_printf(&reader->set->arena, "must have its content in an element %s", box);
    if (child)
        return property->kind == PROPERTY_LITERAL && !field->is_xml && child->name->tag != XTF_COORD
                   ? "holds XML, and must hold text"
                   : NULL;
    if ((property->kind == PROPERTY_KEY || form == ILI_FORM_BOOLEAN) && text_trim(text).length != text.length)
        return "has white space round its value";
    if (form == ILI_FORM_ID)
        return reader->version_24 || element_attribute(element, XTF_OID).data
                   ? NULL
                   : "must have its value in the XML attribute OID";
    const bool is_number = property->kind == PROPERTY_LITERAL && property->literal.datatype->numeric;
    return is_number ? number_problem(reader, text_trim(text)) : NULL;
}

void xtf_check_value(XtfReader *reader, const Object *owner, const Value *value, const XtfField *field,
                     const Element *element)
{
    const Property *property = value->property;
    if (!property->interlis)
        return;
    if (!field->translation.data)
        check_namespace(reader, owner, value, element);
    if (value->kind == VALUE_REFERENCE) {
        xtf_check_xml_attributes(reader, element, owner->path, LIST("REF", "EXTREF", "BID", "ORDER_POS"));
        check_reference(reader, owner, value, element);
    } else if (value->kind == VALUE_OBJECT) {
        if (element_attribute(xtf_first_child(element), XTF_TID).data)
            xtf_fault(reader, FAULT_ID, value->line, owner->path,
                      "%s holds a structure, which may have no TID", property->name);
    } else {
        const bool takes_oid = !reader->version_24 && property->interlis->form == ILI_FORM_ID;
        if (property->kind != PROPERTY_RELATION)
            xtf_check_xml_attributes(reader, element, owner->path, takes_oid ? LIST("OID") : LIST(NULL));
        const char *problem = writing_problem(reader, field, element);
        if (problem)
            xtf_fault(reader, FAULT_VALUE, value->line, owner->path, "%s %s", property->name, problem);
    }
}
