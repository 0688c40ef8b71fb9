/* Makes properties of UML attributes and association ends. */
#include "base/number.h"
#include "schema/xmi/xmi.h"

/* An attribute or an association end. */
typedef struct XmiEnd {
    XmiElement element; /* a copy, so that an end can take its connector's side as the extension */
    XmiElement *type;
    uint32_t minimum;
    uint32_t maximum;
    bool ordered;
    bool navigable;   /* known to be so */
    bool unnavigable; /* marked so */
} XmiEnd;

/* Whatever is not a count, such as "*", "-1" or "n", gives `many`. */
static uint32_t bound(Text text, uint32_t many)
{
    uint32_t count = 0;
    return number_parse_unsigned(&count, text_trim(text)) ? count : many;
}

static const char *bound_of(XmiSet *set, const XmiElement *element, const char *child, const char *attribute)
{
    const XmlNode *node = xml_child(element->node, child);
    const char *value =
        node ? xmi_attribute(set, node, "value") : xmi_attribute(set, element->node, attribute);
    if (!value)
        value = xmi_attribute(set, xml_child(element->extension, "bounds"), attribute);
    /* UML leaves out a value of 0. */
    if (!value && node && string_is(attribute, "lower"))
        return "0";
    return value;
}

static void read_multiplicity(XmiSet *set, XmiEnd *end)
{
    Text lower = text_of(bound_of(set, &end->element, "lowerValue", "lower"));
    Text upper = text_of(bound_of(set, &end->element, "upperValue", "upper"));
    const Text range = text_of(xmi_attribute(set, xml_child(end->element.extension, "type"), "multiplicity"));
    if (!lower.data && !upper.data && range.data) {
        lower = (Text){range.data, strcspn(range.data, ".,")};
        upper = text_after_last(range, ".,");
    }
    end->minimum = lower.data ? bound(lower, 0) : 1;
    end->maximum = upper.data ? bound(upper, UNBOUNDED) : 1;
    if (end->maximum < end->minimum)
        end->maximum = end->maximum ? UNBOUNDED : 0;
    const XmlNode *extension = end->element.extension;
    end->ordered = xmi_is_true(xml_attribute(end->element.node, "isOrdered")) ||
                   xmi_is_true(xml_attribute(xml_child(extension, "modifiers"), "isOrdered")) ||
                   xmi_is_true(xml_attribute(xml_child(extension, "coords"), "ordered"));
    /* The data need not hold these. */
    if (xmi_is_true(xml_attribute(end->element.node, "isDerived")) ||
        xmi_same_word(xmi_tag(set, &end->element, "xsdEncodingRule"), "notEncoded"))
        end->minimum = 0;
}

static XmiEnd end_of(XmiSet *set, const XmiElement *element)
{
    const XmiElements types = xmi_references(set, element->node, "type");
    XmiEnd end = {.element = *element, .type = types.count ? types.items[0] : xmi_element(set, NULL)};
    if (!end.type->name && !end.type->node)
        end.type->name = xmi_attribute(set, xml_child(element->extension, "properties"), "type");
    return end;
}

/* A copy of an end in another class needs an id of its own. */
static void mark_copy(XmiReader *reader, XmiEnd *end, const Class *owner)
{
    if (end->element.id)
        end->element.id = arena_printf(&reader->set->arena, "%s_%s", end->element.id, owner->name);
}

/* NULL where the end gives no new property. */
static Property *add_property(XmiReader *reader, XmiElement *owner, const XmiEnd *end)
{
    Class *type = owner->own ? xmi_type(reader, owner)->type : NULL;
    if (!type || type->kind == CLASS_SIMPLE || !end->element.name || end->maximum == 0)
        return NULL;
    const Space *space = xmi_has_stereotype(owner, "ADEElement") ? xmi_space(reader, owner) : type->space;
    Property *property = model_property(reader->model, type, space, end->element.name);
    if (property->maximum) {
        report_warning(reader->set->context, xmi_place(xmi_definition(&end->element)),
                       "%s has two properties named %s, which are taken as one of no particular type",
                       type->name, property->name);
        const XmiType *other = xmi_type(reader, end->type);
        if (property->kind != other->property_kind || other->datatype)
            property->kind = PROPERTY_UNKNOWN;
        property->target = NULL;
        property->literal = (LiteralType){0};
        property->inverse_name = NULL;
        property->maximum = UNBOUNDED;
        return NULL;
    }
    property->minimum = type->kind == CLASS_UNION ? 0 : end->minimum;
    property->maximum = end->maximum;
    property->ordering = end->ordered ? ORDERING_ORDERED : ORDERING_UNORDERED;
    property->attribute = xmi_is_true(xmi_tag(reader->set, &end->element, "xsdAsAttribute"));
    xmi_describe(reader, &property->description, &end->element);
    const XmiType *target = xmi_value_type(reader, owner, end->type);
    property->kind = target->property_kind;
    property->target = target->type;
    if (!target->type)
        property->literal.datatype = target->datatype;
    /* GML writes this as gml:id, and RDF as the object's IRI. */
    if (string_is(end->type->name, "ID"))
        property->minimum = 0;
    return property;
}

/* A foreign type may be a literal, a code or an object, so the property is left without one. */
static void add_attribute(XmiReader *reader, XmiElement *owner, const XmiEnd *end)
{
    const Property *property = add_property(reader, owner, end);
    if (property && !property->target && xmi_type(reader, end->type)->foreign)
        xmi_report_missing(reader, end->type, end->element.node);
}

/* GML has no element for a union that is tagged gmlAsGroup: its members stand in the class that uses it. */
static void add_group(XmiReader *reader, XmiElement *owner, const XmiEnd *use)
{
    FOR_NODES(node, use->type->node) {
        if (!xml_is(node, "ownedAttribute"))
            continue;
        XmiEnd member = end_of(reader->set, xmi_element_of(reader->set, node));
        read_multiplicity(reader->set, &member);
        member.minimum = 0;
        member.maximum = use->maximum == 1 ? member.maximum : UNBOUNDED;
        member.ordered |= use->ordered;
        mark_copy(reader, &member, xmi_type(reader, owner)->type);
        add_attribute(reader, owner, &member);
    }
}

static bool is_group(XmiReader *reader, XmiElement *type)
{
    return xmi_type(reader, type)->class_kind == CLASS_UNION &&
           xmi_is_true(xmi_tag(reader->set, type, "gmlAsGroup"));
}

void xmi_read_attributes(XmiReader *reader, XmiElement *element)
{
    XmiSet *set = reader->set;
    FOR_NODES(node, element->node) {
        if (!xml_is(node, "ownedAttribute") || xmi_element_of(set, node)->read)
            continue;
        XmiEnd end = end_of(set, xmi_element_of(set, node));
        read_multiplicity(set, &end);
        if (is_group(reader, end.type))
            add_group(reader, element, &end);
        else
            add_attribute(reader, element, &end);
    }
}

static void list_end(XmiReader *reader, XmiNames *names, const XmiElement *owner, const XmiEnd *end)
{
    const char *name =
        arena_printf(&reader->set->arena, "%s.%s", owner->name ? owner->name : "?", end->element.name);
    xmi_list_name(names, xmi_definition(&end->element), name);
}

static void add_end(XmiReader *reader, XmiElement *owner, const XmiEnd *end, const XmiEnd *inverse)
{
    const Class *type = owner->own ? xmi_type(reader, owner)->type : NULL;
    /* What belongs to a package that is left out has been named with it. */
    const bool named_with_package = owner->standard && !owner->own;
    if (end->element.name && (!type || type->kind == CLASS_SIMPLE) && !named_with_package)
        list_end(reader, &reader->ownerless_ends, owner, end);
    if (type && is_group(reader, end->type)) {
        add_group(reader, owner, end);
        return;
    }
    Property *property = add_property(reader, owner, end);
    if (!property)
        return;
    if (!property->target && property->kind != PROPERTY_GEOMETRY && !property->literal.datatype)
        property->target = xmi_need_class(reader, end->type, xmi_definition(&end->element));
    if (property->kind == PROPERTY_UNKNOWN && !property->target)
        property->kind = PROPERTY_RELATION;
    property->inverse_name = arena_string(&reader->model->arena, inverse->element.name);
}

/* By ISO 19136-2 an association class comes between the two ends, and both steps take the role's name: A
 * -role-> B becomes A -role-> Between -role-> B. */
static void add_intermediate(XmiReader *reader, XmiElement *between, const XmiEnd *end, const XmiEnd *inverse)
{
    XmiEnd first = *end;
    XmiEnd second = *end;
    first.type = between;
    second.minimum = (end->navigable || !inverse->navigable) ? 1 : 0;
    second.maximum = 1;
    second.ordered = false;
    mark_copy(reader, &second, xmi_type(reader, between)->type);
    add_end(reader, inverse->type, &first, inverse);
    add_end(reader, between, &second, inverse);
}

/* The style has what the modeller chose. Enterprise Architect often writes isNavigable="false" beside a style
 * that says "Navigable" or "Unspecified", so that counts only where there is no style. */
static void read_navigability(XmiEnd *end, const XmlNode *side)
{
    const Text style = text_of(xml_attribute(xml_child(side, "style"), "value"));
    const char *flag = xml_attribute(xml_child(side, "modifiers"), "isNavigable");
    end->navigable |= xmi_is_true(flag) || text_contains(style, "Navigable=Navigable");
    end->unnavigable = !end->navigable && (text_contains(style, "Navigable=Non-Navigable") ||
                                           (flag && !text_contains(style, "Navigable=")));
}

/* Joins a connector's side to the end that it describes. The UML model lacks an end whose class lies outside
 * the export. */
static void add_side(XmiSet *set, XmiEnd ends[2], XmlNode *side)
{
    XmiElement *type = xmi_element(set, xml_attribute(side, "idref"));
    const char *role = xmi_attribute(set, xml_child(side, "role"), "name");
    XmiEnd *end = NULL;
    for (size_t i = 0; i < 2 && side && !end; i++)
        if (ends[i].type == type && !ends[i].element.extension && string_is(ends[i].element.name, role))
            end = &ends[i];
    for (size_t i = 0; i < 2 && side && !end; i++) {
        if (!ends[i].type) {
            end = &ends[i];
            *end = (XmiEnd){.element.name = role, .type = type};
        }
    }
    if (!end)
        return;
    end->element.extension = side;
    read_navigability(end, side);
}

static bool is_navigable(XmiSet *set, const XmiElement *association, const XmiElement *end)
{
    const XmiElements listed = xmi_references(set, association->node, "navigableOwnedEnd");
    return xml_is(end->node, "ownedAttribute") || xmi_contains(&listed, end);
}

/* False unless there are exactly two ends. In that case the ends that classes own are read later, as
 * attributes. */
static bool find_ends(XmiSet *set, XmiEnd ends[2], const XmiElement *association)
{
    const XmiElements *members = &association->ends;
    if (members->count > 2) {
        report_warning(set->context, xmi_place(members->items[2]->node),
                       "an association with more than two ends has no encoding in GML");
        return false;
    }
    for (size_t i = 0; i < members->count; i++) {
        ends[i] = end_of(set, members->items[i]);
        ends[i].navigable = is_navigable(set, association, members->items[i]);
    }
    add_side(set, ends, xml_child(association->connector, "target"));
    add_side(set, ends, xml_child(association->connector, "source"));
    if (!ends[0].type || !ends[1].type)
        return false;
    for (size_t i = 0; i < members->count; i++) {
        /* An end that a class owns says what the other end's type is. */
        if (xml_is(members->items[i]->node, "ownedAttribute") && !ends[1 - i].type->own)
            ends[1 - i].type = xmi_element_of(set, members->items[i]->node->parent);
        members->items[i]->read = true;
    }
    return true;
}

void xmi_read_association(XmiReader *reader, XmiElement *association)
{
    XmiEnd ends[2] = {0};
    if (!find_ends(reader->set, ends, association)) {
        /* The ends that the association itself owns have no class to go to. */
        for (size_t i = 0; i < association->ends.count; i++) {
            const XmiElement *end = association->ends.items[i];
            if (end->name && xml_is(end->node, "ownedEnd"))
                xmi_list_name(&reader->ownerless_ends, end->node, end->name);
        }
        return;
    }
    for (size_t i = 0; i < 2; i++) {
        XmiEnd *end = &ends[i];
        read_multiplicity(reader->set, end);
        if (end->navigable || !ends[1 - i].navigable)
            continue;
        /* OKSTRA may write any relation from both sides. */
        end->minimum = 0;
        if (end->unnavigable && end->element.name && !reader->okstra &&
            reader->set->context->xmi_parts != O2R_XMI_ALL) {
            list_end(reader, &reader->unnavigable_ends, ends[1 - i].type, end);
            end->element.name = NULL;
        }
    }
    const bool has_class = association->own && xmi_type(reader, association)->type;
    for (size_t i = 0; i < 2; i++) {
        if (has_class)
            add_intermediate(reader, association, &ends[i], &ends[1 - i]);
        else
            add_end(reader, ends[1 - i].type, &ends[i], &ends[1 - i]);
    }
}
