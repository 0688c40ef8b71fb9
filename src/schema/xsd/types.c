/* Classifies XSD types by their base and their content. GML's own schemas are never read, so its types are
 * judged by their names. */
#include "schema/xsd/types.h"

#include "base/memory.h"
#include "base/number.h"
#include "geometry/gml/names.h"

enum {
    MAX_DEPTH = 100,
    LOWER_CASE_BIT = 0x20
};

static const XsdType any_type = {0};

bool xsd_is_compositor(const XmlNode *node)
{
    return xml_is(node, "sequence") || xml_is(node, "choice") || xml_is(node, "all");
}

uint32_t xsd_occurs(const XmlNode *node, const char *attribute)
{
    const char *value = xml_attribute(node, attribute);
    uint32_t count = 1;
    return !value || number_parse_unsigned(&count, text_trim(text_of(value))) ? count : UNBOUNDED;
}

/* Whether a GML name holds one of these words, as "multiCurveProperty" and "curveProperty" do. */
static bool names_geometry(const char *name)
{
    static const char *const words[] = {"Point",      "Curve", "Surface",  "Solid",   "Geometr", "Polygon",
                                        "LineString", "Ring",  "Shell",    "Node",    "Edge",    "Face",
                                        "Topo",       "Tin",   "Location", "Bounding"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const bool at_start = (name[0] | LOWER_CASE_BIT) == (words[i][0] | LOWER_CASE_BIT) &&
                              text_starts_with(text_of(name + 1), words[i] + 1);
        if (at_start || strstr(name, words[i]))
            return true;
    }
    return false;
}

PropertyKind xsd_gml_element_kind(const char *name)
{
    return names_geometry(name) ? PROPERTY_GEOMETRY : PROPERTY_UNKNOWN;
}

/* GML's codes, lists, positions and unions such as "doubleOrNilReason" keep their text. */
static bool names_text(Text name)
{
    static const char *const parts[] = {"Code", "List", "Or", "Position", "Nil"};
    static const char *const names[] = {"SignType", "VectorType", "CalDate", NULL};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (text_contains(name, parts[i]))
            return true;
    return text_is_one_of(name, names);
}

static void describe_gml_type(XsdType *type, const char *name)
{
    static const char *const measures[] = {"MeasureType",    "LengthType", "AngleType", "AreaType",
                                           "VolumeType",     "SpeedType",  "TimeType",  "ScaleType",
                                           "GridLengthType", NULL};
    static const char *const references[] = {"ReferenceType",
                                             "AssociationType",
                                             "AssociationRoleType",
                                             "InlinePropertyType",
                                             "FeaturePropertyType",
                                             "FeatureArrayPropertyType",
                                             "AbstractFeatureMemberType",
                                             "AbstractMemberType",
                                             NULL};
    const Text text = text_of(name);
    if (text_is_one_of(text, references)) {
        type->property_kind = PROPERTY_RELATION;
    } else if (text_ends_with(text, "PropertyType")) {
        type->property_kind = xsd_gml_element_kind(name);
    } else if (text_starts_with(text, "Abstract") || text_contains(text, "Feature")) {
        type->class_kind = text_contains(text, "Feature") || text_contains(text, "Coverage")
                               ? CLASS_FEATURE
                               : CLASS_DATA_TYPE;
    } else if (text_is_one_of(text, measures)) {
        type->property_kind = PROPERTY_LITERAL;
        type->literal.datatype = datatype_find("double");
    } else if (names_text(text)) {
        type->property_kind = PROPERTY_LITERAL;
        type->literal.datatype = datatype_string;
        type->literal.is_list = text_ends_with(text, "List") || text_ends_with(text, "ListType");
    }
}

/* The geometry that a name of GML stands for: "Point" for Point and PointType, "AbstractCurve" for _Curve.
 * Else NULL. Topology is left out, because applications make features of it. */
static const char *geometry_named(XsdTypes *types, const char *name)
{
    Text stem = text_of(name[0] == '_' ? name + 1 : name);
    if (text_ends_with(stem, "Type"))
        stem.length -= strlen("Type");
    const char *geometry = arena_printf(&types->model->arena, "%s%.*s", name[0] == '_' ? "Abstract" : "",
                                        (int)stem.length, stem.data);
    const GmlTag tag = gml_tag_of(geometry);
    return tag >= TAG_ABSTRACT && (tag < TAG_NODE || tag > TAG_TOPO_SOLID) ? geometry : NULL;
}

/* Built-in types are cached among the set's components, under keys that start with a byte that no component's
 * key does. */
static const XsdType *built_in_type(XsdTypes *types, QName name)
{
    XsdSet *set = types->set;
    set->key.length = 0;
    buffer_add_char(&set->key, (char)name.kind);
    buffer_add_string(&set->key, name.local);
    void **slot = map_slot(&set->components, buffer_text(&set->key));
    if (*slot)
        return *slot;
    XsdType *type = ARENA_NEW(&set->arena, XsdType);
    *slot = type;
    if (name.kind == NAMESPACE_GML) {
        describe_gml_type(type, name.local);
        type->geometry = geometry_named(types, name.local);
    } else if (name.kind == NAMESPACE_XSD) {
        xsd_describe_built_in_literal(types->model, &type->literal, name.local);
        if (type->literal.datatype)
            type->property_kind = PROPERTY_LITERAL;
    }
    return type;
}

const XsdType *xsd_named_type(XsdTypes *types, QName name)
{
    if (xsd_is_built_in(name.kind))
        return built_in_type(types, name);
    XmlNode *definition = xsd_find(types->set, "type", name);
    return definition ? xsd_type(types, definition) : &any_type;
}

const XsdType *xsd_referenced_type(XsdTypes *types, XmlNode *node, const char *attribute)
{
    const QName name = xsd_qname(types->set, node, attribute);
    if (name.local && xsd_is_built_in(name.kind))
        return built_in_type(types, name);
    XmlNode *definition =
        name.local ? xsd_follow(types->set, "type", node, attribute) : xml_child(node, "complexType");
    if (!definition && !name.local)
        definition = xml_child(node, "simpleType");
    return definition ? xsd_type(types, definition) : NULL;
}

const XsdType *xsd_type_of(XsdTypes *types, XmlNode *declaration)
{
    /* An element with no type has that of its substitution group. */
    for (unsigned depth = 0; declaration && depth < MAX_DEPTH; depth++) {
        const XsdType *type = xsd_referenced_type(types, declaration, "type");
        if (type)
            return type;
        if (xml_is(declaration, "attribute"))
            return built_in_type(types, (QName){"", "string", NAMESPACE_XSD});
        declaration =
            xsd_find(types->set, "element", xsd_qname(types->set, declaration, "substitutionGroup"));
    }
    return &any_type;
}

const char *xsd_geometry_of(XsdTypes *types, XmlNode *element)
{
    const char *by_type = xsd_type_of(types, element)->geometry;
    for (unsigned depth = 0; element && depth < MAX_DEPTH; depth++) {
        const QName head = xsd_qname(types->set, element, "substitutionGroup");
        const char *by_group = head.kind == NAMESPACE_GML ? geometry_named(types, head.local) : NULL;
        if (by_group)
            return by_type && gml_tag_of(by_type) != TAG_ABSTRACT ? by_type : by_group;
        element = head.local ? xsd_find(types->set, "element", head) : NULL;
    }
    return by_type;
}

static bool has_link_attributes(XsdSet *set, XmlNode *content, unsigned depth)
{
    FOR_NODES(node, content) {
        const bool group = xml_is(node, "attributeGroup");
        const QName name = group || xml_is(node, "attribute") ? xsd_qname(set, node, "ref") : (QName){0};
        if (name.kind == NAMESPACE_XLINK ||
            (name.kind == NAMESPACE_GML && string_is(name.local, "AssociationAttributeGroup")))
            return true;
        XmlNode *definition =
            group && depth < MAX_ATTRIBUTE_GROUP_DEPTH ? xsd_find(set, "attributeGroup", name) : NULL;
        if (definition && has_link_attributes(set, definition, depth + 1))
            return true;
    }
    return false;
}

/* A census of a type's content. */
typedef struct Particles {
    size_t elements;
    size_t references; /* the elements that are `ref`s */
    size_t others;     /* groups and wildcards */
    bool many;         /* something may occur more than once */
    XmlNode *first;    /* of the elements */
} Particles;

static void count_particles(Particles *particles, XmlNode *content)
{
    FOR_NODES(node, content) {
        particles->many |= xsd_occurs(node, "maxOccurs") > 1;
        if (xsd_is_compositor(node)) {
            count_particles(particles, node);
        } else if (xml_is(node, "element")) {
            if (particles->elements == 0)
                particles->first = node;
            particles->elements++;
            if (xml_attribute(node, "ref"))
                particles->references++;
        } else if (xml_is(node, "group") || xml_is(node, "any")) {
            particles->others++;
        }
    }
}

/* Whether the content is one choice and nothing else. */
static bool is_union(XmlNode *content)
{
    XmlNode *only = NULL;
    FOR_NODES(node, content) {
        if (!xsd_is_compositor(node) && !xml_is(node, "element") && !xml_is(node, "group"))
            continue;
        if (only || xsd_occurs(node, "minOccurs") != 1 || xsd_occurs(node, "maxOccurs") != 1)
            return false;
        only = node;
    }
    if (!only || !xml_is(only, "choice"))
        return only && xml_is(only, "sequence") && is_union(only);
    FOR_NODES(node, only)
        if (!xml_is(node, "annotation") && (!xml_is(node, "element") || xsd_occurs(node, "minOccurs") == 0))
            return false;
    return true;
}

/* Whether the type only wraps an object's element to make a property of it, as StrassePropertyType wraps
 * <Strasse>. `linked` says that it has XLink attributes. */
static bool is_wrapper(XsdTypes *types, const XsdType *type, const Particles *particles, bool linked)
{
    const Text name = text_of(xml_attribute(type->node, "name"));
    const bool named_so = text_ends_with(name, "PropertyType") || text_ends_with(name, "MemberType");
    if (type->base->class_kind != CLASS_UNKNOWN || type->geometry || particles->others)
        return false;
    if (particles->elements == 0)
        return linked;
    if (particles->elements > 1)
        return particles->references == particles->elements && (linked || named_so);
    if (linked)
        return particles->references || named_so;
    if (!named_so && (name.data || !particles->references))
        return false;
    XmlNode *element = particles->references
                           ? xsd_find(types->set, "element", xsd_qname(types->set, particles->first, "ref"))
                           : particles->first;
    return !element || xsd_type_of(types, element)->property_kind != PROPERTY_LITERAL;
}

static void describe_complex_content(XsdTypes *types, XsdType *type, XmlNode *content, bool linked)
{
    Particles particles = {0};
    count_particles(&particles, content);
    const PropertyKind inherited = type->base->property_kind;
    if (inherited != PROPERTY_UNKNOWN || is_wrapper(types, type, &particles, linked)) {
        const QName held = particles.first ? xsd_qname(types->set, particles.first, "ref") : (QName){0};
        if (held.kind == NAMESPACE_GML && names_geometry(held.local))
            type->property_kind = PROPERTY_GEOMETRY;
        else if (inherited != PROPERTY_UNKNOWN)
            type->property_kind = inherited;
        else
            type->property_kind = linked ? PROPERTY_RELATION : PROPERTY_NESTED;
        if (particles.elements == 0)
            type->wrapped = type->base->wrapped;
        else if (particles.elements == 1)
            type->wrapped = particles.first;
        type->many = particles.many || type->base->many;
        xsd_read_attribute_defaults(types, &type->literal, content);
        literal_type_complete(types->model, &type->literal,
                              &(LiteralType){.attribute_defaults = type->base->literal.attribute_defaults});
    } else if (type->base->class_kind == CLASS_FEATURE || type->base->class_kind == CLASS_KEY_TABLE) {
        type->class_kind = type->base->class_kind;
    } else {
        type->class_kind =
            !type->base->node && !type->geometry && is_union(content) ? CLASS_UNION : CLASS_DATA_TYPE;
    }
}

static void describe_complex_type(XsdTypes *types, XsdType *type, bool simple_content)
{
    const bool okstra = namespace_kind(xsd_document(type->node)->namespace_uri) == NAMESPACE_OKSTRA;
    const char *name = xml_attribute(type->node, "name");
    XmlNode *content = type->derivation ? type->derivation : type->node;
    const bool linked = has_link_attributes(types->set, content, 0);
    const PropertyKind inherited = type->base->property_kind;
    if (okstra && string_is(name, "KeyValuePropertyType")) {
        type->property_kind = PROPERTY_KEY;
        type->literal.datatype = simple_content ? datatype_string : NULL;
    } else if (okstra && string_is(name, "AbstractKeyValueType")) {
        type->class_kind = CLASS_KEY_TABLE;
    } else if (!simple_content) {
        describe_complex_content(types, type, content, linked);
    } else if (inherited == PROPERTY_KEY || inherited == PROPERTY_RELATION) {
        type->property_kind = inherited;
        type->literal = type->base->literal;
    } else if (linked && okstra) {
        type->property_kind = PROPERTY_RELATION;
    } else {
        xsd_describe_literal(types, type);
    }
}

/* The <extension> or <restriction> of a type, or NULL. */
static XmlNode *derivation_of(const XmlNode *type)
{
    const XmlNode *holder = xml_is(type, "simpleType") ? type : xml_child(type, "simpleContent");
    if (!holder)
        holder = xml_child(type, "complexContent");
    XmlNode *extension = xml_child(holder, "extension");
    return extension ? extension : xml_child(holder, "restriction");
}

const XsdType *xsd_type(XsdTypes *types, XmlNode *node)
{
    if (node->user)
        return node->user;
    if (types->depth == MAX_DEPTH) {
        report_error(types->set->context, O2R_BAD_INPUT, xsd_place(node),
                     "types are derived more than %d deep", MAX_DEPTH);
        return &any_type;
    }
    XsdType *type = ARENA_NEW(&types->set->arena, XsdType);
    node->user = type;
    type->node = node;
    type->derivation = derivation_of(node);
    types->depth++;
    const XsdType *base = type->derivation ? xsd_referenced_type(types, type->derivation, "base") : NULL;
    /* A type gets its base only below, so a base that has none yet is still being read: the derivation is
     * circular. */
    if (base && base->node && !base->base) {
        report_error(types->set->context, O2R_BAD_INPUT, xsd_place(node), "the type is derived from itself");
        base = NULL;
    }
    type->base = base ? base : &any_type;
    type->geometry = type->base->geometry;
    if (xml_is(node, "simpleType"))
        xsd_describe_literal(types, type);
    else
        describe_complex_type(types, type, xml_child(node, "simpleContent") != NULL);
    types->depth--;
    return type;
}
