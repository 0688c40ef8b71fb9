/* Drives the upgrade of XMI 1.1, and upgrades its packages, classes and attributes. The parser limits the
 * depth of the tree, and so of the recursions here. */
#include "schema/xmi/upgrade.h"

/* Every export has this class, as the base of objects that have none. */
#define ROOT_CLASS_ID "EAID_11111111_5487_4080_A7F4_41526CB0AA00"
#define UPGRADED_MARK "upgraded"

static void remember(Map *nodes, const char *id, XmlNode *node)
{
    if (id && !upgrade_find(nodes, id))
        *map_slot(nodes, text_of(id)) = node;
}

static void index_ids(XmiUpgrade *upgrade, const XmlNode *parent)
{
    FOR_NODES(old, parent) {
        if (!xml_is(old, "TaggedValue") && !xml_is(old, "EAStub"))
            remember(&upgrade->old_by_id, upgrade_id(old), old);
        index_ids(upgrade, old);
    }
}

/* A type whose name was only typed gets such an id, which is unique only within its file. */
static bool is_typed_name(const char *id)
{
    return text_starts_with(text_of(id), "eaxmiid");
}

/* The id of an attribute's type as XMI 2.1 gives it, or NULL if it has none. */
static const char *type_id(XmiUpgrade *upgrade, const XmlNode *attribute)
{
    const char *id =
        xml_attribute(xml_first_element(xml_child(attribute, "StructuralFeature.type")), "xmi.idref");
    if (!id)
        id = xml_attribute(attribute, "type");
    if (id && !is_typed_name(id))
        return id;
    const char *name = xml_attribute(upgrade_find(&upgrade->old_by_id, id), "name");
    if (!name)
        name = upgrade_fact(attribute, "type");
    if (!name || string_is(name, "<undefined>"))
        return NULL;
    return arena_printf(&upgrade->arena, "EAnone_%s", name);
}

/* XMI 1.1 has only the GUID {1A-2B} of an attribute, for which XMI 2.1 writes the id EAID_1A_2B. */
static const char *attribute_id(XmiUpgrade *upgrade, const XmlNode *attribute)
{
    const char *guid = upgrade_fact(attribute, "ea_guid");
    if (!guid)
        return upgrade_id(attribute);
    Buffer id = {0};
    buffer_add_string(&id, "EAID_");
    for (const char *c = guid; *c; c++) {
        if (*c == '-')
            buffer_add_char(&id, '_');
        else if (*c != '{' && *c != '}')
            buffer_add_char(&id, *c);
    }
    const char *result = arena_text(&upgrade->arena, buffer_text(&id)).data;
    buffer_free(&id);
    return result;
}

static void upgrade_attribute(XmiUpgrade *upgrade, XmlNode *owner, XmlNode *extensions, const XmlNode *old)
{
    const char *id = attribute_id(upgrade, old);
    const bool is_literal = string_is(xml_attribute(owner, "type"), "uml:Enumeration") &&
                            !text_contains(text_of(upgrade_fact(old, "styleex")), "IsLiteral=0");
    XmlNode *node = UPGRADE_ADD(owner, is_literal ? "ownedLiteral" : "ownedAttribute", old, "xmi:id", id,
                                "name", xml_attribute(old, "name"), "lower", upgrade_fact(old, "lowerBound"),
                                "upper", upgrade_fact(old, "upperBound"), "isOrdered",
                                upgrade_fact(old, "ordered"), "isDerived", upgrade_fact(old, "derived"));
    UPGRADE_ADD(node, "type", old, "xmi:idref", type_id(upgrade, old));
    const char *initial = xml_attribute(xml_first_element(xml_child(old, "Attribute.initialValue")), "body");
    if (initial)
        UPGRADE_ADD(node, "defaultValue", old, "value", initial);
    const char *notes = upgrade_fact(old, "description");
    if (notes)
        UPGRADE_ADD(node, "ownedComment", old, "body", notes);
    XmlNode *extension = UPGRADE_ADD(extensions, "attribute", old, "xmi:idref", id);
    UPGRADE_ADD(extension, "properties", old, "type", upgrade_fact(old, "type"));
    upgrade_tags(extension, old);
    remember(&upgrade->extended, id, extension);
}

static void upgrade_features(XmiUpgrade *upgrade, XmlNode *node, XmlNode *extension, const XmlNode *old)
{
    XmlNode *attributes = UPGRADE_ADD(extension, "attributes", old, NULL);
    FOR_NODES(feature, xml_child(old, "Classifier.feature")) {
        if (xml_is(feature, "Attribute"))
            upgrade_attribute(upgrade, node, attributes, feature);
        else if (xml_is(feature, "Operation"))
            UPGRADE_ADD(node, "ownedOperation", feature, "name", xml_attribute(feature, "name"));
    }
}

static void upgrade_stereotypes(XmiUpgrade *upgrade, const XmlNode *old)
{
    FOR_NODES(stereotype, xml_child(old, "ModelElement.stereotype")) {
        const XmlNode *shared = upgrade_find(&upgrade->old_by_id, xml_attribute(stereotype, "xmi.idref"));
        const char *name = xml_attribute(shared ? shared : stereotype, "name");
        if (name)
            UPGRADE_ADD(upgrade->model, name, stereotype, "base_Class", upgrade_id(old));
    }
}

static void upgrade_constraints(XmlNode *extension, const XmlNode *old)
{
    XmlNode *constraints = UPGRADE_ADD(extension, "constraints", old, NULL);
    FOR_NODES(constraint, xml_child(old, "ModelElement.constraint"))
        UPGRADE_ADD(constraints, "constraint", constraint, "name", xml_attribute(constraint, "name"),
                    "description", upgrade_fact(constraint, "description"));
}

/* Adds what the extension says of a package or another element. */
static XmlNode *add_extension(XmiUpgrade *upgrade, const XmlNode *old)
{
    XmlNode *extension = UPGRADE_ADD(upgrade->extension, "element", old, "xmi:idref", upgrade_id(old));
    upgrade_tags(extension, old);
    remember(&upgrade->extended, upgrade_id(old), extension);
    return extension;
}

static void upgrade_element(XmiUpgrade *upgrade, XmlNode *package, const XmlNode *old, const char *metaclass)
{
    XmlNode *node =
        UPGRADE_ADD(package, "packagedElement", old, "xmi:type",
                    arena_printf(&upgrade->arena, "uml:%s", metaclass), "xmi:id", upgrade_id(old), "name",
                    xml_attribute(old, "name"), "isAbstract", xml_attribute(old, "isAbstract"));
    remember(&upgrade->defined, upgrade_id(old), node);
    XmlNode *extension = add_extension(upgrade, old);
    UPGRADE_ADD(extension, "properties", old, "stereotype", upgrade_fact(old, "stereotype"), "documentation",
                upgrade_fact(old, "documentation"));
    UPGRADE_ADD(extension, "xrefs", old, "value", upgrade_fact(old, "$ea_xref_property"));
    upgrade_stereotypes(upgrade, old);
    upgrade_constraints(extension, old);
    upgrade_features(upgrade, node, extension, old);
}

/* What an element is in UML 2, or NULL for a node that is none. UML 1.3 calls enumerations, data types and
 * the frames of diagrams classes, too. */
static const char *metaclass_of(const XmlNode *old)
{
    static const char *const classifiers[] = {"Class",     "DataType", "Enumeration",
                                              "Interface", "Signal",   NULL};
    const char *id = upgrade_id(old);
    const char *kind = upgrade_fact(old, "ea_stype");
    /* A package stands among the objects of its parent a second time. */
    if (!id || string_is(id, ROOT_CLASS_ID) || is_typed_name(id) || string_is(kind, "Package"))
        return NULL;
    if (kind)
        return kind;
    return text_is_one_of(text_of(old->name), classifiers) ? old->name : NULL;
}

static void upgrade_members(XmiUpgrade *upgrade, XmlNode *package, const XmlNode *parent);

static void upgrade_package(XmiUpgrade *upgrade, XmlNode *outer, const XmlNode *old)
{
    /* An empty package may stand for one that another file holds, and must not take its place. */
    if (!xml_first_element(xml_child(old, "Namespace.ownedElement")))
        return;
    XmlNode *package = UPGRADE_ADD(outer, "packagedElement", old, "xmi:type", "uml:Package", "xmi:id",
                                   upgrade_id(old), "name", xml_attribute(old, "name"));
    add_extension(upgrade, old);
    upgrade_members(upgrade, package, old);
}

static void upgrade_members(XmiUpgrade *upgrade, XmlNode *package, const XmlNode *parent)
{
    static const char *const dependent[] = {"Association",    "Dependency",  "EANoteLink",
                                            "Generalization", "TaggedValue", NULL};
    FOR_NODES(old, parent) {
        if (context_failed(upgrade->context))
            return;
        /* An export may repeat a connector in the packages of both its ends. */
        const XmlNode *first = upgrade_find(&upgrade->old_by_id, upgrade_id(old));
        const bool is_repeated = first && first != old;
        if (xml_is(old, "Package")) {
            upgrade_package(upgrade, package, old);
        } else if (xml_is(old, "EAStub")) {
            UPGRADE_ADD(upgrade->extension, "EAStub", old, "xmi:id", upgrade_id(old), "name",
                        xml_attribute(old, "name"));
        } else if (text_is_one_of(text_of(old->name), dependent)) {
            if (!is_repeated)
                ARRAY_PUSH(&upgrade->arena, upgrade->later, old);
        } else if (!xml_is(old, "ModelElement.taggedValue")) {
            const char *metaclass = metaclass_of(old);
            if (metaclass)
                upgrade_element(upgrade, package, old, metaclass);
            upgrade_members(upgrade, package, old);
        }
    }
}

/* Other tools write bounds and parents in other places, where they would be missed. */
static void warn_of_other_exporter(XmiUpgrade *upgrade, const XmlNode *root)
{
    const XmlNode *node =
        xml_child(xml_child(xml_child(root, "XMI.header"), "XMI.documentation"), "XMI.exporter");
    const char *exporter = xml_text(&upgrade->arena, node);
    if (exporter && !text_contains(text_of(exporter), "Enterprise Architect"))
        report_warning(
            upgrade->context, (Place){upgrade->file, xml_node_line(node)},
            "this XMI 1.1 is from %s, but is read as Enterprise Architect writes it, so parts of the "
            "model may be missed; export it as XMI 2.1 or later",
            exporter);
}

static XmlTree *upgrade_document(Context *context, const char *file, const XmlNode *root)
{
    XmlTree *tree = xml_new_tree("XMI", root->line);
    XmiUpgrade upgrade = {.context = context, .file = file};
    /* The reader wants the extension after the model, as in XMI 2.1. */
    upgrade.model = UPGRADE_ADD(tree->root, "Model", root, UPGRADED_MARK, "true");
    upgrade.extension = UPGRADE_ADD(tree->root, "Extension", root, NULL);
    warn_of_other_exporter(&upgrade, root);
    index_ids(&upgrade, root);
    upgrade_members(&upgrade, upgrade.model, root);
    for (size_t i = 0; i < upgrade.later.count && !context_failed(context); i++) {
        const XmlNode *old = upgrade.later.items[i];
        if (xml_is(old, "TaggedValue"))
            upgrade_outer_tag(&upgrade, old);
        else if (xml_is(old, "EANoteLink"))
            upgrade_note_link(&upgrade, old);
        else
            upgrade_connector(&upgrade, old);
    }
    xml_finish_tree(tree);
    map_free(&upgrade.old_by_id);
    map_free(&upgrade.defined);
    map_free(&upgrade.extended);
    arena_free(&upgrade.arena);
    return tree;
}

bool xmi_is_upgraded(const XmlNode *node)
{
    return xml_attribute(xml_first_element(node->tree->root), UPGRADED_MARK) != NULL;
}

XmlTree *xmi_read_document(Context *context, Input *input)
{
    XmlTree *tree = xml_read_filtered_tree(context, input, upgrade_keeps);
    const char *version = tree ? xml_attribute(tree->root, "xmi.version") : NULL;
    if (!version)
        return tree;
    XmlTree *upgraded = NULL;
    if (string_is(version, "1.1"))
        upgraded = upgrade_document(context, input_name(input), tree->root);
    else
        report_error(context, O2R_BAD_INPUT, (Place){input_name(input), tree->root->line},
                     "this is XMI %s; export the model as XMI 1.1, or as 2.1 or later", version);
    xml_free_tree(tree);
    return upgraded;
}
