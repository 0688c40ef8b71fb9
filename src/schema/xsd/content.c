/* Makes properties of the elements and attributes in a class's content. */
#include "schema/xsd/reader.h"

enum {
    MAX_NESTING = 64,
    MAX_PARTICLES = 100000 /* of one class; groups that each name the next twice would never end */
};

/* Where we are inside a class's content. */
typedef struct ContentScope {
    Class *owner;
    const char *declared_by; /* the class that the last "Eigenschaften X" comment named */
    uint32_t minimum;        /* the product of the enclosing minOccurs */
    uint32_t maximum;
    unsigned depth;
    Particle particle; /* for the elements here */
} ContentScope;

static Class *named_class(XsdReader *reader, const Space *space, Text name)
{
    name = text_after_last(name, ":");
    return name.length ? model_class(reader->model, space, arena_text(&reader->set->arena, name).data) : NULL;
}

/* OKSTRA 1.x's Zielobjekttyp and inverseRelation, and their equivalents in GML. */
static void read_appinfo(XsdReader *reader, Property *property, XmlNode *declaration)
{
    XmlNode *annotation = xml_child(declaration, "annotation");
    if (!annotation || property->kind != PROPERTY_RELATION)
        return;
    FOR_NODES(appinfo, annotation) {
        FOR_NODES(node, appinfo) {
            const Text text = text_of(xml_text(&reader->model->arena, node));
            if (xml_is(node, "inverseRelation") || xml_is(node, "reversePropertyName"))
                property->inverse_name = text_after_last(text, ":").data;
            else if (xml_is(node, "Zielobjekttyp"))
                property->target = named_class(reader, property->owner->space, text);
            else if (xml_is(node, "targetElement") && text.data && !property->target) {
                XmlNode *element =
                    xsd_find(reader->set, "element", xsd_resolve(reader->set, node, text.data));
                property->target = element ? xsd_class_of_element(reader, element) : NULL;
            }
        }
    }
}

static Class *wrapped_class(XsdReader *reader, XmlNode *wrapped)
{
    XmlNode *element = wrapped && xml_attribute(wrapped, "ref")
                           ? xsd_follow(reader->set, "element", wrapped, "ref")
                           : wrapped;
    Class *type = element ? xsd_class_of_element(reader, element) : NULL;
    return type && type->kind != CLASS_SIMPLE ? type : NULL;
}

static void set_type(XsdReader *reader, Property *property, const XsdType *type, XmlNode *declaration)
{
    property->kind = type->property_kind;
    property->literal = type->literal;
    if (type->class_kind != CLASS_UNKNOWN) {
        const char *name = arena_printf(&reader->set->arena, "%s_%s", property->owner->name, property->name);
        Class *global = map_get(&reader->classes, KEY_OF(declaration));
        property->kind = PROPERTY_NESTED;
        property->unwrapped = true;
        property->target = global ? global : xsd_class_of_type(reader, type, name);
    } else if (property->kind == PROPERTY_LITERAL) {
        property->target = xsd_class_of_type(reader, type, NULL);
    } else if (property->kind != PROPERTY_GEOMETRY) {
        property->target = wrapped_class(reader, type->wrapped);
    } else if (!type->node) {
        property->geometry_type =
            arena_string(&reader->model->arena, xsd_qname(reader->set, declaration, "type").local);
    }
    if (property->kind == PROPERTY_KEY && property->target)
        property->target->kind = CLASS_KEY_TABLE;
    if (property->kind == PROPERTY_NESTED && property->target && property->target->kind == CLASS_FEATURE)
        property->kind = PROPERTY_RELATION;
    read_appinfo(reader, property, declaration);
    xsd_read_documentation(reader, &property->description, declaration);
}

static uint32_t saturated(uint64_t count)
{
    return count < UNBOUNDED ? (uint32_t)count : UNBOUNDED;
}

static ContentScope narrowed(ContentScope scope, const XmlNode *particle)
{
    scope.minimum = saturated((uint64_t)scope.minimum * xsd_occurs(particle, "minOccurs"));
    scope.maximum = saturated((uint64_t)scope.maximum * xsd_occurs(particle, "maxOccurs"));
    scope.depth++;
    return scope;
}

/* The types of OKSTRA 1.x repeat what they inherit, and name the supertype only in a comment such as
 * "Eigenschaften Strecke". This makes that class a parent, and declares the property there if the XSD does
 * not define the class. */
static void restore_declaring_class(XsdReader *reader, const ContentScope *scope, const Property *slot)
{
    Class *declaring = named_class(reader, slot->owner->space, text_of(scope->declared_by));
    if (!declaring || declaring == slot->owner)
        return;
    model_add_parent(reader->model, slot->owner, declaring);
    if (declaring->kind != CLASS_UNKNOWN)
        return;
    declaring->abstract = true;
    Property *declaration = model_property(reader->model, declaring, slot->space, slot->name);
    property_complete(reader->model, declaration, slot, slot->target);
    declaration->exact = false;
}

static Property *add_property(XsdReader *reader, const ContentScope *scope, const Space *space,
                              const char *name)
{
    Property *property = model_property(reader->model, scope->owner, space, name);
    if (property->exact)
        property->particle = (Particle){0};
    else
        property->particle = scope->particle;
    property->exact = true;
    property->minimum = saturated((uint64_t)property->minimum + scope->minimum);
    property->maximum = saturated((uint64_t)property->maximum + scope->maximum);
    return property;
}

static bool count_particle(XsdReader *reader, const ContentScope *scope, const XmlNode *node)
{
    reader->particles++;
    if (reader->particles <= MAX_PARTICLES)
        return true;
    return report_error(reader->set->context, O2R_BAD_INPUT, xsd_place(node),
                        "%s has more than %d parts, counting each use of a group", scope->owner->name,
                        MAX_PARTICLES);
}

/* Starts a node of the class's content, which takes its counts from `particle`. */
static size_t begin_part(XsdReader *reader, Class *owner, ContentPartKind kind, const XmlNode *particle)
{
    const ContentPart part = {kind, xsd_occurs(particle, "minOccurs") == 0,
                              xsd_occurs(particle, "maxOccurs") > 1, 1, NULL};
    ARRAY_PUSH(&reader->model->arena, owner->content, part);
    return owner->content.count - 1;
}

static void end_part(Class *owner, size_t start)
{
    owner->content.items[start].size = owner->content.count - start;
}

static void add_element_part(XsdReader *reader, const Property *property)
{
    ARRAY_PUSH(&reader->model->arena, property->owner->content,
               (ContentPart){XSD_ELEMENT, .size = 1, .name = property->name});
}

static void add_element(XsdReader *reader, ContentScope scope, XmlNode *element)
{
    const XsdNodes substitutes =
        scope.depth < MAX_NESTING ? xsd_substitutes(reader->set, element) : (XsdNodes){0};
    const char *name = xml_attribute(element, "name");
    const char *nillable = xml_attribute(element, "nillable");
    if (substitutes.count || string_is(nillable, "true") || string_is(nillable, "1"))
        scope.minimum = 0;
    if (name && !xsd_is_abstract(element)) {
        const XsdType *type = xsd_type_of(&reader->types, element);
        Property *property = add_property(reader, &scope, xsd_space_of(reader, element), name);
        if (type->many) {
            property->maximum = UNBOUNDED;
            property->particle.repeats = true;
        }
        set_type(reader, property, type, element);
        add_element_part(reader, property);
        xsd_read_default(reader->model, property, element);
        xsd_read_constraints(reader, scope.owner, element);
        restore_declaring_class(reader, &scope, property);
    }
    scope.depth++;
    for (size_t i = 0; i < substitutes.count && count_particle(reader, &scope, element); i++)
        add_element(reader, scope, substitutes.items[i]);
}

static void read_element(XsdReader *reader, ContentScope scope, XmlNode *particle)
{
    static const char *const standard[] = {
        "name",          "description",    "identifier", "boundedBy", "metaDataProperty",
        "featureMember", "featureMembers", NULL};
    const QName reference = xsd_qname(reader->set, particle, "ref");
    /* What a subtype of a geometry restates of GML is its shape, and no property. */
    if (reference.kind == NAMESPACE_GML && scope.owner->geometry_base)
        return;
    reader->rank++;
    scope.particle.rank = reader->rank;
    scope.particle.repeats = xsd_occurs(particle, "maxOccurs") > 1;
    if (reference.kind == NAMESPACE_GML && !text_is_one_of(text_of(reference.local), standard)) {
        add_property(reader, &scope, model_space(reader->model, reference.uri), reference.local)->kind =
            xsd_gml_element_kind(reference.local);
        return;
    }
    XmlNode *element = reference.local ? xsd_follow(reader->set, "element", particle, "ref") : particle;
    if (element)
        add_element(reader, scope, element);
}

static void read_attribute(XsdReader *reader, ContentScope scope, XmlNode *use)
{
    XmlNode *attribute = xml_attribute(use, "ref") ? xsd_follow(reader->set, "attribute", use, "ref") : use;
    const char *name = xml_attribute(attribute, "name");
    if (!name || string_is(xml_attribute(use, "use"), "prohibited"))
        return;
    const bool is_own_id = attribute == use && string_is(name, "id");
    static const char *const of_shape[] = {"srsName",       "srsDimension", "axisLabels", "orientation",
                                           "interpolation", "numArc",       NULL};
    if (scope.owner->geometry_base && text_is_one_of(text_of(name), of_shape))
        return;
    if (is_own_id || properties_find(&scope.owner->properties, NULL, name))
        return;
    scope.minimum = string_is(xml_attribute(use, "use"), "required") ? 1 : 0;
    scope.maximum = 1;
    scope.particle = (Particle){0};
    Property *property = add_property(reader, &scope, xsd_space_of(reader, attribute), name);
    property->attribute = true;
    set_type(reader, property, xsd_type_of(&reader->types, attribute), attribute);
    xsd_read_default(reader->model, property, attribute);
    xsd_read_default(reader->model, property, use);
}

static void read_comment(XsdReader *reader, ContentScope *scope, const XmlNode *comment)
{
    Text text = text_trim(text_of(comment->text));
    /* The comment "Darstellung ..." ends the properties of the supertype before it. The geometry properties
     * that follow are the class's own. */
    if (text_starts_with(text, "Darstellung "))
        scope->declared_by = NULL;
    if (!scope->owner->space->okstra || !text_starts_with(text, "Eigenschaften "))
        return;
    text = text_trim(text_from(text, strlen("Eigenschaften ")));
    scope->declared_by = text_contains(text, " ") ? NULL : arena_text(&reader->set->arena, text).data;
}

void xsd_read_constraints(XsdReader *reader, Class *type, const XmlNode *node)
{
    static const char *const kinds[] = {"key", "keyref", "unique", "assert", NULL};
    Arena *arena = &reader->model->arena;
    FOR_NODES(child, node) {
        const char *name = xml_attribute(child, xml_is(child, "assert") ? "test" : "name");
        if (name && text_is_one_of(text_of(child->name), kinds))
            ARRAY_PUSH(arena, type->constraints, arena_printf(arena, "xs:%s %s", child->name, name));
    }
}

/* The scope inside a compositor, or inside a reference to a group. */
static ContentScope enter_group(XsdReader *reader, ContentScope scope, const XmlNode *group)
{
    if (xsd_occurs(group, "maxOccurs") > 1 && !scope.particle.group) {
        reader->groups++;
        scope.particle.group = reader->groups;
    }
    return scope;
}

static void read_content(XsdReader *reader, ContentScope scope, XmlNode *content);

static void read_particle(XsdReader *reader, ContentScope scope, XmlNode *node)
{
    const bool is_part =
        xml_is(node, "element") || xml_is(node, "any") || xml_is(node, "group") || xsd_is_compositor(node);
    /* An element is a choice among those that may stand for it. */
    const ContentPartKind kind =
        xml_is(node, "element") || xml_is(node, "choice") ? XSD_CHOICE : XSD_SEQUENCE;
    const size_t part = is_part ? begin_part(reader, scope.owner, kind, node) : 0;
    if (xml_is(node, "element")) {
        read_element(reader, scope, node);
    } else if (xml_is(node, "attribute")) {
        read_attribute(reader, scope, node);
    } else if (xsd_is_compositor(node)) {
        read_content(reader, enter_group(reader, scope, node), node);
    } else if (xml_is(node, "any")) {
        scope.owner->open = true;
    } else if (xml_is(node, "group") || xml_is(node, "attributeGroup")) {
        XmlNode *group = xsd_follow(reader->set, node->name, node, "ref");
        /* OKSTRA's encoding rules (document T0006) make this group from the supertype
         * historisches_Objekt, and give it no comment. */
        if (scope.owner->space->okstra && string_is(xml_attribute(group, "name"), "HistGroup"))
            scope.declared_by = "historisches_Objekt";
        if (group)
            read_content(reader, enter_group(reader, scope, node), group);
    }
    if (is_part)
        end_part(scope.owner, part);
}

static void read_content(XsdReader *reader, ContentScope scope, XmlNode *content)
{
    if (scope.depth >= MAX_NESTING) {
        report_error(reader->set->context, O2R_BAD_INPUT, xsd_place(content),
                     "groups are circular, or nested more than %d deep", MAX_NESTING);
        return;
    }
    /* The parts of a choice or of <all> have no order, so each starts at the same rank. */
    const bool unordered = xml_is(content, "choice") || xml_is(content, "all");
    const uint32_t first_rank = reader->rank;
    uint32_t last_rank = first_rank;
    if (xml_is(content, "choice") && xml_element_count(content) > 1)
        scope.minimum = 0;
    for (XmlNode *node = content->first_child; node && !context_failed(reader->set->context);
         node = node->next) {
        if (node->kind == XML_KIND_COMMENT)
            read_comment(reader, &scope, node);
        if (node->kind != XML_KIND_ELEMENT || !count_particle(reader, &scope, node) ||
            xsd_occurs(node, "maxOccurs") == 0)
            continue;
        if (unordered)
            reader->rank = first_rank;
        read_particle(reader, narrowed(scope, node), node);
        if (reader->rank > last_rank)
            last_rank = reader->rank;
    }
    reader->rank = last_rank;
}

void xsd_read_class(XsdReader *reader, Class *type, const XsdType *content)
{
    Class *parent = xsd_class_of_type(reader, content->base, NULL);
    if (parent)
        model_add_parent(reader->model, type, parent);
    reader->particles = 0;
    if (type->kind == CLASS_SIMPLE)
        return;
    XmlNode *node = content->derivation ? content->derivation : content->node;
    xsd_read_constraints(reader, type, node);
    read_content(reader, (ContentScope){.owner = type, .minimum = 1, .maximum = 1}, node);
}
