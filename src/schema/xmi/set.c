/* Walks the UML model and Enterprise Architect's extension in each XMI document, and gathers what they say of
 * each id. */
#include "schema/xmi/set.h"

#include "schema/xmi/upgrade.h"

static const char *trimmed(XmiSet *set, Text text)
{
    text = text_trim(text);
    return text.length ? arena_text(&set->arena, text).data : NULL;
}

static const char *find_attribute(const XmlNode *node, const char *name, bool qualified)
{
    for (const XmlAttribute *attribute = xml_attributes(node); attribute->name; attribute++)
        if (attribute->qualified == qualified && string_is(attribute->name, name))
            return attribute->value;
    return NULL;
}

const char *xmi_attribute(XmiSet *set, const XmlNode *node, const char *name)
{
    return trimmed(set, text_of(find_attribute(node, name, false)));
}

Text xmi_metaclass(const XmlNode *node)
{
    const char *type = find_attribute(node, "type", true);
    return type ? text_after_last(text_of(type), ":") : TEXT("");
}

Place xmi_place(const XmlNode *node)
{
    return (Place){node->tree->user, xml_node_line(node)};
}

bool xmi_same_word(const char *a, const char *b)
{
    return a && b && xmlStrcasecmp((const xmlChar *)a, (const xmlChar *)b) == 0;
}

bool xmi_is_true(const char *value)
{
    return xmi_same_word(value, "true") || string_is(value, "1");
}

bool xmi_has_stereotype(const XmiElement *element, const char *name)
{
    for (size_t i = 0; i < element->stereotypes.count; i++)
        if (xmi_same_word(element->stereotypes.items[i], name))
            return true;
    return false;
}

static const char *without_notes(XmiSet *set, const char *value)
{
    Text text = text_of(value ? value : "");
    text.length = text_find(text, "#NOTES#");
    text.length = text_find(text, "$ea_notes=");
    return trimmed(set, text);
}

const char *xmi_tag(XmiSet *set, const XmiElement *element, const char *name)
{
    const char *value = NULL;
    FOR_NODES(tag, xml_child(element->extension, "tags"))
        if (!value && xmi_same_word(xml_attribute(tag, "name"), name))
            value = without_notes(set, xml_attribute(tag, "value"));
    for (size_t i = 0; i < element->applications.count && !value; i++)
        value = without_notes(set, find_attribute(element->applications.items[i], name, false));
    return value;
}

XmiElement *xmi_element(XmiSet *set, const char *id)
{
    if (!id || !*id)
        return ARENA_NEW(&set->arena, XmiElement);
    void **slot = map_slot(&set->by_id, text_of(id));
    if (!*slot) {
        XmiElement *element = ARENA_NEW(&set->arena, XmiElement);
        *slot = element;
        element->id = arena_string(&set->arena, id);
    }
    return *slot;
}

XmiElement *xmi_element_of(XmiSet *set, XmlNode *node)
{
    if (!node->user) {
        XmiElement *element = xmi_element(set, find_attribute(node, "id", true));
        node->user = element;
        if (!element->node) {
            const char *name = xmi_attribute(set, node, "name");
            element->node = node;
            element->name = name ? name : element->name;
        }
    }
    return node->user;
}

static void suggest_name(XmiElement *element, const char *name)
{
    if (!element->name && !element->node)
        element->name = name;
}

static XmiElement *referenced_by_child(XmiSet *set, const XmlNode *child)
{
    const char *href = xml_attribute(child, "href");
    if (!href)
        return xmi_element(set, xml_attribute(child, "idref"));
    /* UML's own types are referred to as ".../PrimitiveTypes.xmi#Boolean". */
    XmiElement *element = xmi_element(set, text_after_last(text_of(href), "#/").data);
    if (text_contains(text_of(href), "UML"))
        suggest_name(element, element->id);
    return element;
}

XmiElements xmi_references(XmiSet *set, XmlNode *node, const char *name)
{
    XmiElements found = {0};
    Text ids = text_trim(text_of(find_attribute(node, name, false)));
    while (ids.length) {
        const size_t length = text_find(ids, " ");
        ARRAY_PUSH(&set->arena, found, xmi_element(set, trimmed(set, (Text){ids.data, length})));
        ids = text_trim(text_from(ids, length));
    }
    FOR_NODES(child, node)
        if (xml_is(child, name))
            ARRAY_PUSH(&set->arena, found, referenced_by_child(set, child));
    return found;
}

bool xmi_contains(const XmiElements *elements, const XmiElement *element)
{
    for (size_t i = 0; i < elements->count; i++)
        if (elements->items[i] == element)
            return true;
    return false;
}

static void add_once(XmiSet *set, XmiElements *elements, XmiElement *element)
{
    if (!xmi_contains(elements, element))
        ARRAY_PUSH(&set->arena, *elements, element);
}

static void add_parent(XmiSet *set, XmiElement *child, XmiElement *parent)
{
    add_once(set, &child->parents, parent);
    parent->related = true;
}

static void add_stereotype(XmiSet *set, XmiElement *element, const char *name)
{
    if (name)
        ARRAY_PUSH(&set->arena, element->stereotypes, text_after_last(text_of(name), ":").data);
}

static void add_association(XmiSet *set, XmiElement *element)
{
    if (!element->association)
        ARRAY_PUSH(&set->arena, set->associations, element);
    element->association = true;
}

static bool is_classifier(const XmlNode *node)
{
    static const char *const metaclasses[] = {"Class",     "AssociationClass", "DataType", "Enumeration",
                                              "Interface", "PrimitiveType",    NULL};
    return text_is_one_of(xmi_metaclass(node), metaclasses);
}

static void index_extension_element(XmiSet *set, XmlNode *node)
{
    XmiElement *element = xmi_element(set, xml_attribute(node, "idref"));
    if (is_classifier(node))
        ARRAY_PUSH(&set->arena, set->classifiers, element);
    if (element->extension)
        return;
    element->extension = node;
    suggest_name(element, xmi_attribute(set, node, "name"));
    add_stereotype(set, element, xmi_attribute(set, xml_child(node, "properties"), "stereotype"));
    /* Only the first stereotype is among the properties. */
    const char *references = xml_attribute(xml_child(node, "xrefs"), "value");
    static const char marker[] = "@STEREO;Name=";
    const char *found = references ? strstr(references, marker) : NULL;
    while (found) {
        const char *name = found + strlen(marker);
        add_stereotype(set, element, trimmed(set, (Text){name, strcspn(name, ";")}));
        found = strstr(name, marker);
    }
    FOR_NODES(constraint, xml_child(node, "constraints"))
        ARRAY_PUSH(&set->arena, element->constraints, constraint);
    FOR_NODES(attribute, xml_child(node, "attributes")) {
        XmiElement *property = xmi_element(set, xml_attribute(attribute, "idref"));
        if (!property->extension)
            property->extension = attribute;
    }
}

/* The class at one side of a connector. This is often the only place that names a class of another package.
 */
static XmiElement *connected(XmiSet *set, const XmlNode *side)
{
    XmiElement *element = xmi_element(set, xml_attribute(side, "idref"));
    suggest_name(element, xmi_attribute(set, xml_child(side, "model"), "name"));
    return element;
}

static void index_connector(XmiSet *set, XmlNode *node)
{
    XmiElement *source = connected(set, xml_child(node, "source"));
    XmiElement *target = connected(set, xml_child(node, "target"));
    const char *kind = xml_attribute(xml_child(node, "properties"), "ea_type");
    const char *id = xmi_attribute(set, xml_child(node, "extendedProperties"), "associationclass");
    XmiElement *association = xmi_element(set, id ? id : xml_attribute(node, "idref"));
    if (string_is(kind, "Generalization")) {
        add_parent(set, source, target);
    } else if (string_is(kind, "Realisation")) {
        add_once(set, &source->realised, target);
    } else if (association->association || string_is(kind, "Association") || string_is(kind, "Aggregation")) {
        if (!association->connector)
            association->connector = node;
        add_association(set, association);
        source->related = target->related = true;
    }
}

/* Profiles, diagrams and EA's own list of type names hold nothing of the model. */
static void index_extension(XmiSet *set, XmlNode *parent)
{
    FOR_NODES(node, parent) {
        if (xml_is(node, "element")) {
            index_extension_element(set, node);
        } else if (xml_is(node, "connector")) {
            index_connector(set, node);
        } else if (!xml_is(node, "profiles") && !xml_is(node, "diagrams")) {
            if (xml_is(node, "EAStub") || is_classifier(node))
                suggest_name(xmi_element(set, xml_attribute(node, "id")), xmi_attribute(set, node, "name"));
            index_extension(set, node);
        }
    }
}

/* A stereotype is applied by an element like <GML:FeatureType base_Class="id"/>. False if the node is not
 * one. */
static bool index_application(XmiSet *set, XmlNode *node)
{
    for (const XmlAttribute *attribute = xml_attributes(node); attribute->name; attribute++) {
        if (!text_starts_with(text_of(attribute->name), "base_"))
            continue;
        XmiElement *element = xmi_element(set, attribute->value);
        ARRAY_PUSH(&set->arena, element->applications, node);
        add_stereotype(set, element, node->name);
        return true;
    }
    return false;
}

static void index_rule(XmiSet *set, XmlNode *rule, XmiElement *owner)
{
    const XmiElements constrained = xmi_references(set, rule, "constrainedElement");
    for (size_t i = 0; i < constrained.count; i++)
        ARRAY_PUSH(&set->arena, constrained.items[i]->constraints, rule);
    if (constrained.count == 0)
        ARRAY_PUSH(&set->arena, owner->constraints, rule);
}

static bool may_hold_model(const XmlNode *node)
{
    if (xml_is(node, "Profile") || xml_is(node, "Diagram") || text_is(xmi_metaclass(node), "Profile"))
        return false;
    return xml_attribute(node, "id") || is_classifier(node) || xml_first_element(node);
}

static bool has_members_of(XmiSet *set, const XmlNode *node, const XmlNode *other)
{
    Map names = {0};
    FOR_NODES(member, node)
        if (xmi_attribute(set, member, "name"))
            map_add(&names, text_of(xmi_attribute(set, member, "name")));
    bool has_all = true;
    FOR_NODES(member, other) {
        const char *name = xmi_attribute(set, member, "name");
        if (name && (xml_is(member, "ownedAttribute") || xml_is(member, "ownedLiteral")))
            has_all &= map_get(&names, text_of(name)) != NULL;
    }
    map_free(&names);
    return has_all;
}

/* The two forms of XMI never have the same markup, so there only the names of the members are compared. */
static bool is_same_class(XmiSet *set, const XmlNode *first, const XmlNode *second)
{
    if (xmi_is_upgraded(first) == xmi_is_upgraded(second))
        return xml_same_markup(first, second);
    return has_members_of(set, first, second) && has_members_of(set, second, first);
}

/* The parser limits the depth of the tree, and so of this recursion. */
static void index_model(XmiSet *set, XmlNode *node)
{
    XmiElement *element = xmi_element_of(set, node);
    if (is_classifier(node))
        ARRAY_PUSH(&set->arena, set->classifiers, element);
    else if (text_is(xmi_metaclass(node), "Signal"))
        add_once(set, &set->signals, element);
    /* The export of one package has only some of an association's ends, and those of all exports are joined.
     */
    const bool is_association = text_starts_with(xmi_metaclass(node), "Association");
    if (is_classifier(node) && !is_association && element->name && !is_same_class(set, element->node, node))
        report_warning(set->context, xmi_place(node),
                       "the class %s is defined differently in %s, and that definition counts", element->name,
                       xmi_place(element->node).file);
    if (is_association)
        add_association(set, element);
    const XmiElements associations = xmi_references(set, node, "association");
    if (associations.count)
        add_once(set, &associations.items[0]->ends, element);
    FOR_NODES(child, node) {
        if (xml_is(child, "Extension")) {
            index_extension(set, child);
        } else if (xml_is(child, "generalization")) {
            const XmiElements parents = xmi_references(set, child, "general");
            if (parents.count)
                add_parent(set, element, parents.items[0]);
        } else if (xml_is(child, "ownedRule")) {
            index_rule(set, child, element);
        } else {
            const bool is_application = index_application(set, child);
            if (!is_application && may_hold_model(child))
                index_model(set, child);
        }
    }
}

bool xmi_set_add(XmiSet *set, Input *input)
{
    XmlTree *document = xmi_read_document(set->context, input);
    if (!document)
        return false;
    document->user = (void *)arena_string(&set->arena, input_name(input));
    ARRAY_PUSH(&set->arena, set->documents, document);
    index_model(set, document->root);
    return !context_failed(set->context);
}

void xmi_set_complete(XmiSet *set)
{
    for (size_t i = 0; i < set->associations.count; i++) {
        XmiElement *association = set->associations.items[i];
        const XmiElements members = xmi_references(set, association->node, "memberEnd");
        for (size_t j = 0; j < members.count; j++)
            if (members.items[j]->node)
                add_once(set, &association->ends, members.items[j]);
        FOR_NODES(node, association->node)
            if (xml_is(node, "ownedEnd"))
                add_once(set, &association->ends, xmi_element_of(set, node));
    }
}

void xmi_set_free(XmiSet *set)
{
    for (size_t i = 0; i < set->documents.count; i++)
        xml_free_tree(set->documents.items[i]);
    map_free(&set->by_id);
    arena_free(&set->arena);
}
