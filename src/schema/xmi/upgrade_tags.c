/* Sorts the tagged values of XMI 1.1. UML 1.3 has no place for much of what Enterprise Architect knows, so it
 * writes that as tagged values, beside the modeller's. Only the modeller's have ids, though not in all
 * releases. */
#include "schema/xmi/upgrade.h"

/* The upgrade asks for these. */
static const char *const facts[] = {"$ea_xref_property",
                                    "associationclass",
                                    "derived",
                                    "description",
                                    "deststyle",
                                    "direction",
                                    "documentation",
                                    "ea_end",
                                    "ea_guid",
                                    "ea_sourceName",
                                    "ea_stype",
                                    "ea_targetName",
                                    "ea_type",
                                    "lowerBound",
                                    "ordered",
                                    "sourcestyle",
                                    "stereotype",
                                    "styleex",
                                    "type",
                                    "upperBound",
                                    NULL};

/* A name that is missing here costs only memory. The exception is "version": the revision number that every
 * package has must not be taken for the modeller's tag. */
static bool is_bookkeeping(Text name)
{
    static const char *const starts[] = {"$ea_", "date_", "dst_", "ea_", "line", "package", "src_", NULL};
    static const char *const names[] = {"author",
                                        "collection",
                                        "complexity",
                                        "containment",
                                        "duplicates",
                                        "gentype",
                                        "headStyle",
                                        "isActive",
                                        "isSpecification",
                                        "lb",
                                        "length",
                                        "lt",
                                        "mb",
                                        "modelDocument",
                                        "mt",
                                        "phase",
                                        "position",
                                        "precision",
                                        "rb",
                                        "rt",
                                        "scale",
                                        "seqno",
                                        "static",
                                        "status",
                                        "style",
                                        "tagged",
                                        "tpos",
                                        "version",
                                        "virtualInheritance",
                                        NULL};
    for (const char *const *start = starts; *start; start++)
        if (text_starts_with(name, *start))
            return !text_is_one_of(name, facts);
    return text_is_one_of(name, names);
}

bool upgrade_keeps(const char *local_name, const xmlChar **attributes, int attribute_count)
{
    if (!string_is(local_name, "TaggedValue"))
        return !text_starts_with(text_of(local_name), "Diagram") &&
               !text_starts_with(text_of(local_name), "EAModel.") &&
               !string_is(local_name, "BehavioralFeature.parameter");
    Text name = NO_TEXT;
    for (int i = 0; i < attribute_count; i++) {
        const SaxAttribute attribute = xml_sax_attribute(attributes, i);
        if (string_is(attribute.name, "xmi.id") || string_is(attribute.name, "modelElement"))
            return true;
        if (string_is(attribute.name, "tag"))
            name = attribute.value;
    }
    return !is_bookkeeping(name);
}

const char *upgrade_fact(const XmlNode *old, const char *name)
{
    FOR_NODES(tag, xml_child(old, "ModelElement.taggedValue")) {
        if (!string_is(xml_attribute(tag, "tag"), name) || upgrade_id(tag))
            continue;
        /* A modeller's long tagged value of the same name leaves this mark here. */
        const char *value = xml_attribute(tag, "value");
        return string_is(value, "<memo>") ? NULL : value;
    }
    return NULL;
}

static void add_tag(XmlNode *extension, const XmlNode *old)
{
    XmlNode *tags = xml_child(extension, "tags");
    if (!tags)
        tags = UPGRADE_ADD(extension, "tags", old, NULL);
    UPGRADE_ADD(tags, "tag", old, "name", xml_attribute(old, "tag"), "value", xml_attribute(old, "value"));
}

void upgrade_tags(XmlNode *extension, const XmlNode *old)
{
    FOR_NODES(tag, xml_child(old, "ModelElement.taggedValue"))
        if (upgrade_id(tag) || !text_is_one_of(text_of(xml_attribute(tag, "tag")), facts))
            add_tag(extension, tag);
}

void upgrade_outer_tag(XmiUpgrade *upgrade, const XmlNode *old)
{
    const Text owner = text_of(xml_attribute(old, "modelElement"));
    XmlNode *extension = upgrade_find(&upgrade->extended, owner.data);
    /* The package EAPK_x is named as EAID_x here, and the outermost one as MX_EAID_x. */
    const size_t start = text_find(owner, "EAID_");
    if (!extension && start < owner.length) {
        const char *package = arena_printf(&upgrade->arena, "EAPK_%s", owner.data + start + strlen("EAID_"));
        extension = upgrade_find(&upgrade->extended, package);
    }
    if (extension)
        add_tag(extension, old);
}
