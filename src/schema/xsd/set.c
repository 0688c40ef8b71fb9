#include "schema/xsd/set.h"

#include "base/iri.h"
#include "io/path.h"
#include "io/source.h"

bool xsd_is_built_in(NamespaceKind kind)
{
    return kind != NAMESPACE_OTHER && kind != NAMESPACE_OKSTRA;
}

const XsdDocument *xsd_document(const xmlNode *node)
{
    return node->doc->_private;
}

Place xsd_place(const xmlNode *node)
{
    return (Place){xsd_document(node)->path, xml_node_line(node)};
}

/* False if the file was read before, by whatever path. */
static bool is_new_file(XsdSet *set, const char *path)
{
    return map_add(&set->files, text_of(path_canonical(&set->arena, path)));
}

static bool add_document(XsdSet *set, Input *input, const char *includer_namespace)
{
    xmlDoc *tree = xml_read_tree(set->context, input);
    if (!tree)
        return false;
    const xmlNode *root = xmlDocGetRootElement(tree);
    XsdDocument *document = ARENA_NEW(&set->arena, XsdDocument);
    const char *target = xml_attribute(root, "targetNamespace");
    *document =
        (XsdDocument){arena_string(&set->arena, input_name(input)), target ? target : includer_namespace,
                      string_is(xml_attribute(root, "elementFormDefault"), "qualified"), tree};
    tree->_private = document;
    ARRAY_PUSH(&set->arena, set->documents, document);
    return xml_is(root, "schema") ||
           report_error(set->context, O2R_BAD_INPUT, xsd_place(root), "not an XML schema: the root is <%s>",
                        (const char *)root->name);
}

/* A remote location counts as local when a file of its name lies beside the document. */
static const char *local_path(XsdSet *set, const XsdDocument *document, Text location)
{
    if (iri_has_scheme(location))
        location = text_after_last(location, "/");
    set->key.length = 0;
    if (!text_starts_with(location, "/"))
        buffer_add_text(&set->key, path_folder(text_of(document->path)));
    iri_add_unescaped(&set->key, location);
    for (size_t i = 0; i < set->key.length; i++)
        if (set->key.data[i] == '\\')
            set->key.data[i] = '/';
    const char *path = arena_text(&set->arena, buffer_text(&set->key)).data;
    return location.length && source_exists(set->context, path) ? path : NULL;
}

static void follow_reference(XsdSet *set, const XsdDocument *document, xmlNode *node)
{
    const bool import = xml_is(node, "import");
    const char *imported = xml_attribute(node, "namespace");
    if (import && imported && xsd_is_built_in(namespace_kind(imported)))
        return;
    const char *path = local_path(set, document, text_trim(text_of(xml_attribute(node, "schemaLocation"))));
    if (!path) {
        ARRAY_PUSH(&set->arena, set->unresolved, node);
    } else if (is_new_file(set, path)) {
        Input *input = input_open(set->context, path);
        if (input)
            add_document(set, input, import ? "" : document->namespace_uri);
        input_close(input);
    }
}

bool xsd_set_add(XsdSet *set, Input *input, const char *path)
{
    size_t next = set->documents.count;
    if (is_new_file(set, path))
        add_document(set, input, "");
    for (; next < set->documents.count && !context_failed(set->context); next++) {
        const XsdDocument *document = set->documents.items[next];
        FOR_NODES(node, xmlDocGetRootElement(document->tree)) {
            if (xml_is(node, "redefine") || xml_is(node, "override"))
                report_warning(set->context, xsd_place(node),
                               "<%s> is read as <include>; its changes are not applied",
                               (const char *)node->name);
            else if (!xml_is(node, "include") && !xml_is(node, "import"))
                continue;
            follow_reference(set, document, node);
        }
    }
    return !context_failed(set->context);
}

static Text component_key(XsdSet *set, const char *component, const char *uri, const char *local)
{
    set->key.length = 0;
    const char *parts[] = {component, " ", uri, " ", local};
    for (size_t i = 0; i < 5; i++)
        buffer_add_string(&set->key, parts[i]);
    return buffer_text(&set->key);
}

QName xsd_qname(XsdSet *set, xmlNode *node, const char *attribute)
{
    return xsd_resolve(set, node, xml_attribute(node, attribute));
}

QName xsd_resolve(XsdSet *set, xmlNode *node, const char *value)
{
    if (!value)
        return (QName){"", NULL, NAMESPACE_OTHER};
    const Text name = text_trim(text_of(value));
    Text local = text_after_last(name, ":");
    set->key.length = 0;
    if (local.length < name.length)
        buffer_add(&set->key, name.data, name.length - local.length - 1);
    const xmlNs *space =
        xmlSearchNs(node->doc, node, set->key.length ? (const xmlChar *)buffer_text(&set->key).data : NULL);
    /* No namespace means the includer's, in a document that has none of its own. */
    const char *uri = space && space->href ? (const char *)space->href
                      : xml_attribute(xmlDocGetRootElement(node->doc), "targetNamespace")
                          ? ""
                          : xsd_document(node)->namespace_uri;
    if (local.data[local.length])
        local = arena_text(&set->arena, local);
    return (QName){uri, local.data, namespace_kind(uri)};
}

xmlNode *xsd_find(XsdSet *set, const char *component, QName name)
{
    return name.local ? map_get(&set->components, component_key(set, component, name.uri, name.local)) : NULL;
}

xmlNode *xsd_follow(XsdSet *set, const char *component, xmlNode *node, const char *attribute)
{
    const QName name = xsd_qname(set, node, attribute);
    xmlNode *found = xsd_find(set, component, name);
    if (!found && name.local && !xsd_is_built_in(name.kind))
        report_warning(set->context, xsd_place(node), "the %s %s is not defined in any schema that was read",
                       component, xml_attribute(node, attribute));
    return found;
}

Nodes xsd_substitutes(const XsdSet *set, const xmlNode *element)
{
    const Nodes *nodes = map_get(&set->substitutes, KEY_OF(element));
    return nodes ? *nodes : (Nodes){0};
}

static void index_component(XsdSet *set, xmlNode *node)
{
    const char *name = xml_attribute(node, "name");
    if (!name)
        return;
    const char *component =
        xml_is(node, "complexType") || xml_is(node, "simpleType") ? "type" : (const char *)node->name;
    void **slot =
        map_slot(&set->components, component_key(set, component, xsd_document(node)->namespace_uri, name));
    if (!*slot)
        *slot = node;
}

static void index_substitute(XsdSet *set, xmlNode *node)
{
    const xmlNode *head =
        xml_is(node, "element") ? xsd_find(set, "element", xsd_qname(set, node, "substitutionGroup")) : NULL;
    if (!head)
        return;
    void **slot = map_slot(&set->substitutes, KEY_OF(head));
    if (!*slot)
        *slot = ARENA_NEW(&set->arena, Nodes);
    Nodes *nodes = *slot;
    ARRAY_PUSH(&set->arena, *nodes, node);
}

static void check_unresolved(XsdSet *set, const xmlNode *node)
{
    const char *location = xml_attribute(node, "schemaLocation");
    const char *imported = xml_attribute(node, "namespace");
    const Text file = text_after_last(text_of(location ? location : ""), "/");
    for (size_t i = 0; i < set->documents.count; i++) {
        const XsdDocument *document = set->documents.items[i];
        if (imported ? string_is(document->namespace_uri, imported)
                     : text_equal(text_after_last(text_of(document->path), "/"), file))
            return;
    }
    if (xml_is(node, "import"))
        report_warning(set->context, xsd_place(node),
                       "the imported schema %s is not at hand; give it as a further schema",
                       location   ? location
                       : imported ? imported
                                  : "without a namespace");
    else
        report_error(set->context, O2R_BAD_INPUT, xsd_place(node),
                     "the included schema \"%s\" is not a local file", location ? location : "");
}

bool xsd_set_complete(XsdSet *set)
{
    for (size_t i = 0; i < set->unresolved.count; i++)
        check_unresolved(set, set->unresolved.items[i]);
    for (size_t i = 0; i < set->documents.count; i++)
        FOR_NODES(node, xmlDocGetRootElement(set->documents.items[i]->tree))
            index_component(set, node);
    for (size_t i = 0; i < set->documents.count; i++)
        FOR_NODES(node, xmlDocGetRootElement(set->documents.items[i]->tree))
            index_substitute(set, node);
    return !context_failed(set->context);
}

void xsd_set_free(XsdSet *set)
{
    for (size_t i = 0; i < set->documents.count; i++)
        xml_free_tree(set->documents.items[i]->tree);
    map_free(&set->files);
    map_free(&set->components);
    map_free(&set->substitutes);
    buffer_free(&set->key);
    arena_free(&set->arena);
}
