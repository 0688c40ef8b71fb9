/* Decides what a classifier is: by its name for the basic types, else by its stereotype, else by its parents.
 */
#include "base/memory.h"
#include "schema/xmi/xmi.h"

enum {
    MAX_DEPTH = 100,
    MAX_PATHS = 10000
};

/* ISO 19103, UML and the programming languages that EA offers. Codes, lists and positions keep their text, as
 * they do when read from an XSD. */
static const struct {
    const char *datatype;
    const char *names;
} basic_types[] = {
    {"string", "CharacterString String Character char text GenericName LocalName ScopedName UnitOfMeasure "
               "DirectPosition Vector TM_Position Bit"},
    {"boolean", "Boolean bool"},
    {"integer", "Integer int long short UnlimitedNatural"},
    {"decimal", "Decimal"},
    {"double",
     "Real Number double float Measure Length Distance Angle Area Volume Speed Velocity Scale Weight "
     "Currency"},
    {"date", "Date"},
    {"dateTime", "DateTime"},
    {"time", "ClockTime Time"},
    {"gYear", "Year"},
    {"gYearMonth", "YearMonth"},
    {"duration", "Duration TM_Duration TM_PeriodDuration"},
    {"anyURI", "URI URL anyURI"},
    {"base64Binary", "Binary Sequence<Bit>"},
};

typedef struct Stereotype {
    const char *name;
    ClassKind class_kind;
    PropertyKind property_kind;
} Stereotype;

/* If a class has several of these, the first in this table counts. As in an XSD, an object that is no feature
 * becomes a data type that relations can point to. */
static const Stereotype stereotypes[] = {
    {"Schlüsseltabelle", CLASS_KEY_TABLE, PROPERTY_KEY},
    {"SCHLÜSSELTABELLE", CLASS_KEY_TABLE, PROPERTY_KEY},
    {"Schluesseltabelle", CLASS_KEY_TABLE, PROPERTY_KEY},
    {"CodeList", CLASS_KEY_TABLE, PROPERTY_KEY},
    {"Enumeration", CLASS_KEY_TABLE, PROPERTY_KEY},
    {"Union", CLASS_UNION, PROPERTY_NESTED},
    {"BasicType", CLASS_SIMPLE, PROPERTY_LITERAL},
    {"PrimitiveType", CLASS_SIMPLE, PROPERTY_LITERAL},
    {"FeatureType", CLASS_FEATURE, PROPERTY_RELATION},
    {"TopLevelFeatureType", CLASS_FEATURE, PROPERTY_RELATION},
    {"DataType", CLASS_DATA_TYPE, PROPERTY_NESTED},
    {"FachId", CLASS_FEATURE, PROPERTY_RELATION},
    {"Type", CLASS_DATA_TYPE, PROPERTY_RELATION},
    {"ObjectType", CLASS_DATA_TYPE, PROPERTY_RELATION},
};

static const Datatype *basic_datatype(const XmiReader *reader, const char *name)
{
    /* ISO 19103 has two types of this name. OKSTRA uses the measure, and ClockTime for the other. */
    if (reader->okstra && string_is(name, "Time"))
        name = "Measure";
    const size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(basic_types); i++)
        for (const char *word = basic_types[i].names; *word; word += strspn(word, " ")) {
            const size_t word_length = strcspn(word, " ");
            if (word_length == length &&
                xmlStrncasecmp((const xmlChar *)word, (const xmlChar *)name, (int)length) == 0)
                return datatype_find(basic_types[i].datatype);
            word += word_length;
        }
    return NULL;
}

/* The standards name their classes like GM_Point and SC_CRS. */
static bool has_standard_name(const char *name)
{
    static const char *const prefixes[] = {"CI", "CV", "DQ", "EX", "GF", "LI", "LR",
                                           "MD", "OM", "PT", "RS", "SC", "TM", NULL};
    static const char *const others[] = {"AnyFeature",     "GFI_Feature", "Any", "Record",
                                         "EngineeringCRS", "CRS",         NULL};
    return (strlen(name) > 3 && name[2] == '_' && text_is_one_of((Text){name, 2}, prefixes)) ||
           text_is_one_of(text_of(name), others);
}

static bool describe_basic(const XmiReader *reader, XmiType *type, const char *name)
{
    if (text_starts_with(text_of(name), "GM_") || text_starts_with(text_of(name), "TP_")) {
        type->property_kind = PROPERTY_GEOMETRY;
        return true;
    }
    type->datatype = basic_datatype(reader, name);
    if (type->datatype)
        type->property_kind = PROPERTY_LITERAL;
    return type->property_kind != PROPERTY_UNKNOWN;
}

static const Stereotype *stereotype_of(const XmiElement *element)
{
    for (size_t i = 0; i < COUNT_OF(stereotypes); i++)
        if (xmi_has_stereotype(element, stereotypes[i].name) ||
            text_is(xmi_metaclass(xmi_definition(element)), stereotypes[i].name))
            return &stereotypes[i];
    return NULL;
}

/* Returns the type of the first parent whose kind is known. Also reports circular or excessive inheritance.
 */
static XmiType inherit(XmiReader *reader, XmiType *type, const XmiElement *element)
{
    XmiType inherited = {0};
    const Place place = xmi_place(xmi_definition(element));
    type->unfinished = true;
    reader->depth++;
    for (size_t i = 0;
         i < element->parents.count && reader->depth <= MAX_DEPTH && !context_failed(reader->set->context);
         i++) {
        const XmiType *parent = xmi_type(reader, element->parents.items[i]);
        if (parent->unfinished)
            report_error(reader->set->context, O2R_BAD_INPUT, place, "the class %s inherits from itself",
                         element->name);
        if (parent->depth >= type->depth)
            type->depth = parent->depth + 1;
        type->paths += parent->paths + 1;
        if (inherited.property_kind == PROPERTY_UNKNOWN)
            inherited = *parent;
    }
    if (reader->depth > MAX_DEPTH || type->depth >= MAX_DEPTH || type->paths > MAX_PATHS)
        report_error(reader->set->context, O2R_BAD_INPUT, place,
                     "classes inherit more than %d deep, or along more than %d paths", MAX_DEPTH, MAX_PATHS);
    reader->depth--;
    type->unfinished = false;
    return inherited;
}

static void choose_kind(XmiType *type, const Stereotype *stereotype, const XmiType *inherited)
{
    static const Stereotype feature = {NULL, CLASS_FEATURE, PROPERTY_RELATION};
    static const Stereotype simple = {NULL, CLASS_SIMPLE, PROPERTY_LITERAL};
    const Stereotype as_parent = {NULL, inherited->class_kind, inherited->property_kind};
    const bool vague = !stereotype || (stereotype->class_kind == CLASS_DATA_TYPE &&
                                       stereotype->property_kind == PROPERTY_RELATION);
    if (inherited->property_kind == PROPERTY_LITERAL && (vague || stereotype->class_kind == CLASS_DATA_TYPE))
        stereotype = &simple;
    else if (vague && inherited->class_kind != CLASS_UNKNOWN)
        stereotype = &as_parent;
    else if (!stereotype)
        stereotype = &feature;
    type->class_kind = stereotype->class_kind;
    type->property_kind = stereotype->property_kind;
}

/* A CityGML extension adds properties to a class through a subclass of the same name. */
static XmiElement *extended_class(const XmiElement *element)
{
    for (size_t i = 0; i < element->parents.count && xmi_has_stereotype(element, "ADEElement"); i++)
        if (string_is(element->parents.items[i]->name, element->name))
            return element->parents.items[i];
    return NULL;
}

static void define_class(XmiReader *reader, XmiType *type, XmiElement *element)
{
    const XmlNode *node = xmi_definition(element);
    XmiElement *extended = extended_class(element);
    type->type = extended ? xmi_need_class(reader, extended, node) : NULL;
    if (!type->type) {
        type->type = xmi_own_class(reader, element);
        if (type->type->kind != CLASS_UNKNOWN)
            report_warning(reader->set->context, xmi_place(node),
                           "two classes of one namespace are named %s, and are taken as one", element->name);
    }
    if (type->type->kind == CLASS_UNKNOWN) {
        type->type->kind = type->class_kind;
        type->type->literal.datatype = type->datatype;
    }
}

/* Whether nothing about it says that its values have parts. */
static bool may_be_simple(const XmiElement *element, const Stereotype *stereotype, const XmiType *inherited)
{
    if (xml_child(element->node, "ownedAttribute") || xml_child(element->node, "ownedLiteral") ||
        element->association)
        return false;
    if (stereotype && stereotype->class_kind != CLASS_DATA_TYPE && stereotype->class_kind != CLASS_SIMPLE)
        return false;
    return inherited->class_kind == CLASS_UNKNOWN || inherited->class_kind == CLASS_SIMPLE;
}

/* The datatype of a class that has only its name, or NULL. The XSD may know it as a simple type. Otherwise a
 * concrete «type» that nothing inherits from or relates to is taken as a string. */
static const Datatype *datatype_of_empty(const XmiReader *reader, const XmiElement *element)
{
    const Class *known = xmi_known_class(reader, element->name);
    if (known)
        return known->kind == CLASS_SIMPLE ? known->literal.datatype : NULL;
    const bool stands_alone = !element->related && !xmi_is_true(xml_attribute(element->node, "isAbstract"));
    return stands_alone && xmi_has_stereotype(element, "Type") ? datatype_string : NULL;
}

static void describe_own(XmiReader *reader, XmiType *type, XmiElement *element)
{
    const XmiType inherited = inherit(reader, type, element);
    const Stereotype *stereotype = stereotype_of(element);
    const bool empty = may_be_simple(element, stereotype, &inherited);
    /* Models that do not import the basic types declare them as classes. */
    if ((empty || string_is(element->name, "Boolean")) && describe_basic(reader, type, element->name))
        return;
    if (empty && inherited.property_kind == PROPERTY_GEOMETRY) {
        type->property_kind = PROPERTY_GEOMETRY;
        return;
    }
    choose_kind(type, stereotype, &inherited);
    if (type->class_kind == CLASS_SIMPLE) {
        const char *base = xmi_tag(reader->set, element, "base");
        type->datatype = base ? datatype_find(text_after_last(text_of(base), ":").data) : inherited.datatype;
        type->datatype = type->datatype ? type->datatype : datatype_string;
    } else if (empty) {
        type->datatype = datatype_of_empty(reader, element);
        if (type->datatype) {
            type->class_kind = CLASS_SIMPLE;
            type->property_kind = PROPERTY_LITERAL;
        }
    }
    type->lists_values =
        stereotype ? string_is(stereotype->name, "CodeList") || string_is(stereotype->name, "Enumeration")
                   : inherited.lists_values;
    define_class(reader, type, element);
}

/* If a modeller typed a type's name and did not choose a class, Enterprise Architect makes an id such as
 * EAJava_int or EAnone_Meter. Returns that name, or NULL. */
static const char *name_in_id(const char *id)
{
    const Text text = text_of(id);
    const char *separator = id ? strchr(id, '_') : NULL;
    if (!separator || !separator[1] || !text_starts_with(text, "EA"))
        return NULL;
    /* These start the ids of real elements and packages. */
    if (text_starts_with(text, "EAID_") || text_starts_with(text, "EAPK_"))
        return NULL;
    return separator + 1;
}

static void describe_foreign(XmiReader *reader, XmiType *type, const XmiElement *element)
{
    if (element->name && (describe_basic(reader, type, element->name) || has_standard_name(element->name)))
        return;
    type->foreign = true;
    const Class *known = element->name ? xmi_known_class(reader, element->name) : NULL;
    if (known)
        type->type = xmi_foreign_class(reader, element->name);
}

/* `seen` ends the search where inheritance is circular, and `depth` where it is too deep. */
static bool descends_from(const XmiElement *element, const XmiElement *ancestor, Map *seen, unsigned depth)
{
    if (depth > MAX_DEPTH || !map_add(seen, KEY_OF(element)))
        return false;
    for (size_t i = 0; i < element->parents.count; i++)
        if (element->parents.items[i] == ancestor ||
            descends_from(element->parents.items[i], ancestor, seen, depth + 1))
            return true;
    return false;
}

/* The class of the model that has the name of a dangling reference, unless that is its own descendant. */
static XmiElement *namesake(const XmiReader *reader, const XmiElement *element)
{
    XmiElement *found = element->name ? map_get(&reader->by_name, text_of(element->name)) : NULL;
    if (!found || !found->own || element->node || (element->id && basic_datatype(reader, element->name)))
        return NULL;
    Map seen = {0};
    const bool is_descendant = descends_from(found, element, &seen, 0);
    map_free(&seen);
    return is_descendant ? NULL : found;
}

XmiType *xmi_type(XmiReader *reader, XmiElement *element)
{
    XmiType *type = map_get(&reader->types, KEY_OF(element));
    if (type)
        return type;
    if (!element->name)
        element->name = name_in_id(element->id);
    XmiElement *meant = element->own ? NULL : namesake(reader, element);
    if (meant)
        return xmi_type(reader, meant);
    type = ARENA_NEW(&reader->set->arena, XmiType);
    *map_slot(&reader->types, KEY_OF(element)) = type;
    if (element->own)
        describe_own(reader, type, element);
    else
        describe_foreign(reader, type, element);
    return type;
}

XmiType *xmi_value_type(XmiReader *reader, const XmiElement *user, XmiElement *element)
{
    XmiType *basic = ARENA_NEW(&reader->set->arena, XmiType);
    if (element->standard && !user->standard && describe_basic(reader, basic, element->name))
        return basic;
    return xmi_type(reader, element);
}

Class *xmi_need_class(XmiReader *reader, XmiElement *element, const XmlNode *user)
{
    XmiType *type = xmi_type(reader, element);
    if (type->type || !type->foreign)
        return type->type;
    xmi_report_missing(reader, element, user);
    if (element->name)
        type->type = xmi_foreign_class(reader, element->name);
    return type->type;
}

void xmi_report_missing(XmiReader *reader, const XmiElement *element, const XmlNode *user)
{
    const char *name = element->name ? element->name : element->id;
    /* What a standard's package defines is not missing, but only left out. */
    if (name && !element->node && map_add(&reader->missing, text_of(name)))
        report_warning(reader->set->context, xmi_place(user),
                       "no schema defines the type %s; give the XMI or XSD of its package too", name);
}
