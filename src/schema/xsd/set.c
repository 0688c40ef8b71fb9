/* Follows includes and imports among local files, resolves qualified names, and indexes components and
 * substitution groups. */
#include "schema/xsd/set.h"

#include "base/iri.h"
#include "base/memory.h"
#include "io/path.h"
#include "io/source.h"

bool xsd_is_built_in(NamespaceKind kind)
{
    return kind != NAMESPACE_OTHER && kind != NAMESPACE_OKSTRA;
}

const XsdDocument *xsd_document(const XmlNode *node)
{
    return node->tree->user;
}

Place xsd_place(const XmlNode *node)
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
    XmlTree *tree = xml_read_tree(set->context, input);
    if (!tree)
        return false;
    const XmlNode *root = tree->root;
    XsdDocument *document = ARENA_NEW(&set->arena, XsdDocument);
    const char *target = xml_attribute(root, "targetNamespace");
    *document =
        (XsdDocument){arena_string(&set->arena, input_name(input)), target ? target : includer_namespace,
                      string_is(xml_attribute(root, "elementFormDefault"), "qualified"), tree};
    tree->user = document;
    ARRAY_PUSH(&set->arena, set->documents, document);
    if (xml_is(root, "schema"))
        return true;
    return report_error(set->context, O2R_BAD_INPUT, xsd_place(root), "not an XML schema: the root is <%s>",
                        root->name);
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

static void follow_reference(XsdSet *set, const XsdDocument *document, XmlNode *node)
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
        FOR_NODES(node, document->tree->root) {
            if (xml_is(node, "redefine") || xml_is(node, "override"))
                report_warning(set->context, xsd_place(node),
                               "<%s> is read as <include>; its changes are not applied", node->name);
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
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        buffer_add_string(&set->key, parts[i]);
    return buffer_text(&set->key);
}

QName xsd_qname(XsdSet *set, XmlNode *node, const char *attribute)
{
    return xsd_resolve(set, node, xml_attribute(node, attribute));
}

QName xsd_resolve(XsdSet *set, XmlNode *node, const char *value)
{
    if (!value)
        return (QName){"", NULL, NAMESPACE_OTHER};
    const Text name = text_trim(text_of(value));
    Text local = text_after_last(name, ":");
    set->key.length = 0;
    if (local.length < name.length)
        buffer_add(&set->key, name.data, name.length - local.length - 1);
    const char *uri = xml_namespace_of(node, set->key.length ? buffer_text(&set->key).data : NULL);
    /* In a document with no target namespace, a name without a namespace is in that of the includer. */
    if (!uri)
        uri = xml_attribute(node->tree->root, "targetNamespace") ? "" : xsd_document(node)->namespace_uri;
    /* Trimming may have left the name without its NUL. */
    if (local.data[local.length])
        local = arena_text(&set->arena, local);
    return (QName){uri, local.data, namespace_kind(uri)};
}

XmlNode *xsd_find(XsdSet *set, const char *component, QName name)
{
    return name.local ? map_get(&set->components, component_key(set, component, name.uri, name.local)) : NULL;
}

XmlNode *xsd_follow(XsdSet *set, const char *component, XmlNode *node, const char *attribute)
{
    const QName name = xsd_qname(set, node, attribute);
    XmlNode *found = xsd_find(set, component, name);
    if (!found && name.local && !xsd_is_built_in(name.kind))
        report_warning(set->context, xsd_place(node), "the %s %s is not defined in any schema that was read",
                       component, xml_attribute(node, attribute));
    return found;
}

XsdNodes xsd_substitutes(const XsdSet *set, const XmlNode *element)
{
    const XsdNodes *nodes = map_get(&set->substitutes, KEY_OF(element));
    return nodes ? *nodes : (XsdNodes){0};
}

static void index_component(XsdSet *set, XmlNode *node)
{
    const char *name = xml_attribute(node, "name");
    if (!name)
        return;
    const char *component = xml_is(node, "complexType") || xml_is(node, "simpleType") ? "type" : node->name;
    void **slot =
        map_slot(&set->components, component_key(set, component, xsd_document(node)->namespace_uri, name));
    const XmlNode *first = *slot;
    if (!first)
        *slot = node;
    else if (!xml_same_markup(first, node))
        report_warning(set->context, xsd_place(node),
                       "the %s %s is defined differently in %s, and that definition counts", component, name,
                       xsd_document(first)->path);
}

static void index_substitute(XsdSet *set, XmlNode *node)
{
    const XmlNode *head =
        xml_is(node, "element") ? xsd_find(set, "element", xsd_qname(set, node, "substitutionGroup")) : NULL;
    if (!head)
        return;
    void **slot = map_slot(&set->substitutes, KEY_OF(head));
    if (!*slot)
        *slot = ARENA_NEW(&set->arena, XsdNodes);
    XsdNodes *nodes = *slot;
    ARRAY_PUSH(&set->arena, *nodes, node);
}

/* A reference that names no local file is in order if the schema was given in another way. */
static void check_unresolved(XsdSet *set, const XmlNode *node)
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
    const char *name = location ? location : imported;
    if (xml_is(node, "import"))
        report_warning(set->context, xsd_place(node),
                       "the imported schema %s is not at hand; give it as a further schema",
                       name ? name : "without a namespace");
    else
        report_error(set->context, O2R_BAD_INPUT, xsd_place(node),
                     "the included schema \"%s\" is not a local file", location ? location : "");
}

bool xsd_set_complete(XsdSet *set)
{
    for (size_t i = 0; i < set->unresolved.count; i++)
        check_unresolved(set, set->unresolved.items[i]);
    for (size_t i = 0; i < set->documents.count; i++)
        FOR_NODES(node, set->documents.items[i]->tree->root)
            index_component(set, node);
    for (size_t i = 0; i < set->documents.count; i++)
        FOR_NODES(node, set->documents.items[i]->tree->root)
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
