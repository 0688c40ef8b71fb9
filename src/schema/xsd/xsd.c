/* Makes classes of an XSD set's global elements and named types. types.c decides which types are classes, and
 * content.c gives them their properties. */
#include "schema/xsd/xsd.h"

#include "io/path.h"
#include "schema/xsd/reader.h"

Space *xsd_space_of(XsdReader *reader, const XmlNode *node)
{
    const char *uri = xsd_document(node)->namespace_uri;
    Space *space = model_space(reader->model, uri);
    if (space->okstra)
        return space;
    for (const XmlNamespace *declared = node->tree->root->declarations; declared && !space->prefix;
         declared = declared->next)
        if (string_is(declared->uri, uri))
            space->prefix = arena_string(&reader->model->arena, declared->prefix);
    return space;
}

bool xsd_is_abstract(const XmlNode *node)
{
    const char *value = xml_attribute(node, "abstract");
    return string_is(value, "true") || string_is(value, "1");
}

void xsd_read_documentation(XsdReader *reader, Description *description, const XmlNode *node)
{
    if (!description->documentation)
        description->documentation =
            xml_text(&reader->model->arena, xml_child(xml_child(node, "annotation"), "documentation"));
}

static Class *define_class(XsdReader *reader, const XmlNode *node, const char *name, ClassKind kind)
{
    Class *type = model_class(reader->model, xsd_space_of(reader, node), name);
    *map_slot(&reader->classes, KEY_OF(node)) = type;
    xsd_read_documentation(reader, &type->description, node);
    if (type->kind != CLASS_UNKNOWN)
        return type;
    const Text package = path_stem(text_of(xsd_document(node)->path));
    /* In OKSTRA 2.x nothing but their file marks the key tables. */
    const bool key_table =
        type->space->okstra && kind == CLASS_FEATURE && text_contains(package, "chluesseltabellen");
    type->kind = key_table ? CLASS_KEY_TABLE : kind;
    type->package = arena_text(&reader->model->arena, package).data;
    type->abstract = xsd_is_abstract(node);
    type->knows_hierarchy = !type->space->okstra;
    return type;
}

static void attach_content(XsdReader *reader, Class *type, const XsdType *content)
{
    const XmlNode *node = content->node;
    *map_slot(&reader->classes, KEY_OF(node)) = type;
    xsd_read_documentation(reader, &type->description, node);
    ARRAY_PUSH(&reader->set->arena, reader->pending, (PendingClass){type, content});
}

Class *xsd_class_of_type(XsdReader *reader, const XsdType *content, const char *anonymous_name)
{
    const XmlNode *node = content->node;
    Class *type = node ? map_get(&reader->classes, KEY_OF(node)) : NULL;
    if (type || !node)
        return type;
    const char *name = xml_attribute(node, "name");
    const bool simple = content->property_kind == PROPERTY_LITERAL;
    if (simple && !name)
        return NULL;
    if (!simple && (content->class_kind == CLASS_UNKNOWN || (!name && !anonymous_name)))
        return NULL;
    Text stem = text_of(name ? name : anonymous_name);
    if (name && stem.length > strlen("Type") && text_ends_with(stem, "Type"))
        stem.length -= strlen("Type");
    const char *space = xsd_space_of(reader, node)->uri;
    const Class *taken = model_find_class(reader->model, space, stem);
    const bool collides = taken && taken->kind != CLASS_UNKNOWN;
    const char *chosen =
        arena_printf(&reader->set->arena, "%.*s%s", (int)stem.length, stem.data, collides ? "Type" : "");
    type = define_class(reader, node, chosen, simple ? CLASS_SIMPLE : content->class_kind);
    type->literal = content->literal;
    type->geometry_base = content->geometry;
    attach_content(reader, type, content);
    return type;
}

Class *xsd_class_of_element(XsdReader *reader, XmlNode *element)
{
    Class *type = map_get(&reader->classes, KEY_OF(element));
    return type ? type
                : xsd_class_of_type(reader, xsd_type_of(&reader->types, element),
                                    xml_attribute(element, "name"));
}

static void define_element(XsdReader *reader, XmlNode *element)
{
    const XsdType *content = xsd_type_of(&reader->types, element);
    const char *name = xml_attribute(element, "name");
    const char *geometry = xsd_geometry_of(&reader->types, element);
    /* An element may be a geometry of its own by its group alone, with one of GML's types or none. */
    const bool is_renamed =
        geometry && content->class_kind == CLASS_UNKNOWN && xml_attribute(element, "substitutionGroup");
    const ClassKind kind = is_renamed ? CLASS_DATA_TYPE : content->class_kind;
    if (kind == CLASS_UNKNOWN || !name || map_get(&reader->classes, KEY_OF(element)))
        return;
    /* GML 3.1 marks abstract elements with "_", which is no part of the class's name. */
    const QName bare = {xsd_document(element)->namespace_uri, name + 1, NAMESPACE_OTHER};
    if (name[0] == '_' && name[1] && xsd_is_abstract(element) && !xsd_find(reader->set, "element", bare))
        name++;
    Class *type = define_class(reader, element, name, kind);
    type->geometry_base = geometry;
    xsd_read_constraints(reader, type, element);
    const XmlNode *node = content->node;
    Class *first = node ? map_get(&reader->classes, KEY_OF(node)) : NULL;
    if (first)
        model_add_parent(reader->model, type, first);
    else if (node)
        attach_content(reader, type, content);
}

/* If several elements share the type StrasseType, the element Strasse gets its properties and the others
 * become subclasses. So such elements are defined first. */
static void define_namesake_element(XsdReader *reader, XmlNode *element)
{
    const Text type = text_after_last(text_of(xml_attribute(element, "type")), ":");
    const char *name = xml_attribute(element, "name");
    if (!name)
        return;
    if (*name == '_')
        name++;
    if (text_starts_with(type, name) && text_is(text_from(type, strlen(name)), "Type"))
        define_element(reader, element);
}

static void add_substitution_parent(XsdReader *reader, XmlNode *element)
{
    Class *type = map_get(&reader->classes, KEY_OF(element));
    const XmlNode *head = xsd_follow(reader->set, "element", element, "substitutionGroup");
    Class *parent = head ? map_get(&reader->classes, KEY_OF(head)) : NULL;
    if (type && parent)
        model_add_parent(reader->model, type, parent);
}

static void for_global_elements(XsdReader *reader, void (*step)(XsdReader *, XmlNode *))
{
    for (size_t i = 0; i < reader->set->documents.count; i++)
        FOR_NODES(node, reader->set->documents.items[i]->tree->root)
            if (xml_is(node, "element"))
                step(reader, node);
}

static void read_document(XsdReader *reader, const XsdDocument *document)
{
    XmlNode *root = document->tree->root;
    const Version version = namespace_version(document->namespace_uri);
    Version *known = &reader->model->version;
    if (!*known->digits)
        *known = version;
    else if (*version.digits && !string_is(version.digits, known->digits))
        report_error(reader->set->context, O2R_BAD_INPUT, xsd_place(root),
                     "this XSD is OKSTRA %c.%s, and another is %c.%s; give the XSDs of one version",
                     version.digits[0], version.digits + 1, known->digits[0], known->digits + 1);
    FOR_NODES(node, root)
        if (xml_is(node, "complexType") || xml_is(node, "simpleType"))
            xsd_class_of_type(reader, xsd_type(&reader->types, node), NULL);
}

bool xsd_read(Model *model, XsdSet *set)
{
    if (!xsd_set_complete(set))
        return false;
    XsdReader reader = {.types = {set, model, 0}, .set = set, .model = model};
    for_global_elements(&reader, define_namesake_element);
    for_global_elements(&reader, define_element);
    for (size_t i = 0; i < set->documents.count; i++)
        read_document(&reader, set->documents.items[i]);
    for (size_t i = 0; i < reader.pending.count; i++)
        xsd_read_class(&reader, reader.pending.items[i].type, reader.pending.items[i].content);
    for_global_elements(&reader, add_substitution_parent);
    map_free(&reader.classes);
    return !context_failed(set->context);
}
