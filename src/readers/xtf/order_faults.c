/* Tells `validate` where the elements of an object are out of order (section 4.3.7 of the reference manual).
 * What a class inherits comes first. Each class then adds its roles and its attributes as the model lists
 * them, and its embedded links by the alphabet. */
#include "model/interlis_rules.h"
#include "readers/xtf/reader.h"

#include <strings.h>

typedef enum ElementGroup {
    GROUP_ROLES,
    GROUP_ATTRIBUTES,
    GROUP_EMBEDDED_LINKS
} ElementGroup;

static ElementGroup group_of(const Property *property)
{
    if (property->inverse_name)
        return GROUP_EMBEDDED_LINKS;
    return property->interlis->end.association ? GROUP_ROLES : GROUP_ATTRIBUTES;
}

/* An element of an object, and the first declaration of its attribute or role. */
typedef struct OrderedElement {
    const Element *element;
    const Property *property;
} OrderedElement;

/* The manual does not say where small letters stand in the alphabet, or whether the names of a translation
 * count. So each of these ways passes. */
static bool name_must_precede(OrderedElement own, OrderedElement other)
{
    const char *name = own.property->name, *other_name = other.property->name;
    return strcmp(name, other_name) < 0 && strcasecmp(name, other_name) < 0 &&
           strcmp(own.element->name->local, other.element->name->local) < 0;
}

static bool must_precede(OrderedElement own, OrderedElement other)
{
    const Class *owner = own.property->owner, *other_owner = other.property->owner;
    const ElementGroup group = group_of(own.property), other_group = group_of(other.property);
    if (owner != other_owner)
        return owner->ancestors.count < other_owner->ancestors.count;
    if (group != other_group)
        return group < other_group;
    if (group == GROUP_EMBEDDED_LINKS)
        return name_must_precede(own, other);
    return own.property->interlis->rank < other.property->interlis->rank;
}

/* 2.3 has one element for all structures of a list. Any other attribute that is repeated breaks its
 * cardinality, which the validator sees for itself. */
static bool needs_one_element(const XtfReader *reader, const Property *property)
{
    return !reader->version_24 && property->kind == PROPERTY_NESTED && property->maximum > 1;
}

/* An end that may not be embedded has no place, and gets a finding of its own. */
static bool has_place(const Property *property)
{
    if (!property->interlis)
        return false;
    const IliEnd *end = &property->interlis->end;
    return !property->inverse_name || (end->association && end->role == end->association->embedded_role);
}

void xtf_check_order(XtfReader *reader, const XtfClass *type, const Element *element, Text path)
{
    if (!type->type->interlis || type->type->interlis->is_view)
        return;
    OrderedElement previous = {0};
    FOR_CHILDREN(child, element) {
        const Property *property = xtf_field(reader, type, child->name)->role->property;
        if (!property->interlis || !has_place(property->declaration))
            continue;
        const OrderedElement own = {child, property->declaration};
        if (own.property == previous.property && needs_one_element(reader, property))
            xtf_fault(reader, FAULT_PROPERTY, child->line, path, "%s must have all its values in one element",
                      child->name->local);
        if (previous.element && must_precede(own, previous)) {
            xtf_fault(reader, FAULT_ORDER, child->line, path, "%s must come before %s", child->name->local,
                      previous.element->name->local);
            return;
        }
        previous = own;
    }
}
