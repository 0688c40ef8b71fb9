/* Upgrades what joins the elements of XMI 1.1: associations, generalisations, realisations, and the links
 * from constraints to their classes. */
#include "base/memory.h"
#include "schema/xmi/upgrade.h"

/* The names for one side of a connector. */
typedef struct ConnectorSide {
    const char *name;
    const char *id_mark;
    const char *class_name_fact;
    const char *style_fact;
    const char *general_end; /* the attributes that name this side where there is no association end */
    const char *dependency_end;
} ConnectorSide;

static const ConnectorSide source_side = {"source",      "src",     "ea_sourceName",
                                          "sourcestyle", "subtype", "client"};
static const ConnectorSide target_side = {"target",    "dst",       "ea_targetName",
                                          "deststyle", "supertype", "supplier"};

typedef struct OldAssociation {
    const XmlNode *old;
    const char *id; /* that of its class, if it has one */
    XmlNode *node;
    XmlNode *connector;
} OldAssociation;

static XmlNode *add_connector(XmiUpgrade *upgrade, const XmlNode *old, const char *kind)
{
    XmlNode *connector = UPGRADE_ADD(upgrade->extension, "connector", old, "xmi:idref", upgrade_id(old));
    UPGRADE_ADD(connector, "properties", old, "ea_type", kind);
    return connector;
}

static XmlNode *add_side(XmlNode *connector, const ConnectorSide *side, const XmlNode *old,
                         const char *class_id)
{
    XmlNode *node = UPGRADE_ADD(connector, side->name, old, "xmi:idref", class_id);
    UPGRADE_ADD(node, "model", old, "name", upgrade_fact(old, side->class_name_fact));
    return node;
}

/* XMI 1.1 gives an end no id. XMI 2.1 makes one from the association's, whose first two digits it replaces:
 * EAID_1D7A... has the ends EAID_src7A... and EAID_dst7A... */
static const char *end_id(XmiUpgrade *upgrade, const XmlNode *association, const ConnectorSide *side)
{
    const Text id = text_of(upgrade_id(association));
    if (text_starts_with(id, "EAID_") && id.length == strlen("EAID_00000000_0000_0000_0000_000000000000"))
        return arena_printf(&upgrade->arena, "EAID_%s%s", side->id_mark, id.data + strlen("EAID_00"));
    return arena_printf(&upgrade->arena, "%s_%s", id.data, side->id_mark);
}

static void add_end(XmiUpgrade *upgrade, const OldAssociation *association, const ConnectorSide *side,
                    const XmlNode *old, const XmlNode *opposite)
{
    const char *name = xml_attribute(old, "name");
    const char *type = xml_attribute(old, "type");
    const Text style = text_of(upgrade_fact(old, side->style_fact));
    const char *navigable = xml_attribute(old, "isNavigable");
    /* Where an association has no direction, XMI 1.1 calls both ends navigable, and XMI 2.1 only the target.
     */
    const bool is_undirected = string_is(upgrade_fact(association->old, "direction"), "Unspecified");
    if (is_undirected && side == &source_side)
        navigable = NULL;
    const bool belongs_to_class =
        text_contains(style, "Navigable=Navigable") || (!is_undirected && string_is(navigable, "true"));
    XmlNode *owner =
        belongs_to_class ? upgrade_find(&upgrade->defined, xml_attribute(opposite, "type")) : NULL;
    UPGRADE_ADD(owner ? owner : association->node, owner ? "ownedAttribute" : "ownedEnd", old, "xmi:id",
                end_id(upgrade, association->old, side), "name", name, "association", association->id, "type",
                type, "isOrdered", xml_attribute(old, "isOrdered"), "isDerived",
                text_contains(style, "Derived=1") ? "true" : NULL);
    XmlNode *node = add_side(association->connector, side, association->old, type);
    UPGRADE_ADD(node, "role", old, "name", name);
    UPGRADE_ADD(node, "type", old, "multiplicity", xml_attribute(old, "multiplicity"));
    UPGRADE_ADD(node, "modifiers", old, "isNavigable", navigable);
    UPGRADE_ADD(node, "style", old, "value", style.data);
    UPGRADE_ADD(node, "documentation", old, "value", upgrade_fact(old, "description"));
    upgrade_tags(node, old);
}

static void upgrade_association(XmiUpgrade *upgrade, const XmlNode *old)
{
    const XmlNode *connection = xml_child(old, "Association.connection");
    if (xml_element_count(connection) != 2 || !upgrade_id(old)) {
        report_warning(upgrade->context, (Place){upgrade->file, old->line},
                       "an association that has no id, or not exactly two ends, is left out");
        return;
    }
    const XmlNode *first = xml_first_element(connection);
    const XmlNode *second = xml_element_from(first->next);
    const bool target_is_first = string_is(upgrade_fact(first, "ea_end"), target_side.name);
    const XmlNode *source = target_is_first ? second : first;
    const XmlNode *target = target_is_first ? first : second;
    const char *class_id = upgrade_fact(old, "associationclass");
    OldAssociation association = {old, class_id, upgrade_find(&upgrade->defined, class_id),
                                  add_connector(upgrade, old, "Association")};
    if (class_id)
        UPGRADE_ADD(association.connector, "extendedProperties", old, "associationclass", class_id);
    else
        association.id = upgrade_id(old);
    /* Where the association's class is in another file, this node only holds the ends. */
    if (!association.node)
        association.node = UPGRADE_ADD(upgrade->model, "packagedElement", old, "xmi:type",
                                       class_id ? NULL : "uml:Association", "xmi:id", upgrade_id(old));
    add_end(upgrade, &association, &target_side, target, source);
    add_end(upgrade, &association, &source_side, source, target);
}

static void upgrade_directed(XmiUpgrade *upgrade, const XmlNode *old, const char *kind)
{
    const ConnectorSide *const sides[] = {&source_side, &target_side};
    XmlNode *connector = add_connector(upgrade, old, kind);
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const char *end = xml_is(old, "Generalization") ? sides[i]->general_end : sides[i]->dependency_end;
        add_side(connector, sides[i], old, xml_attribute(old, end));
    }
}

void upgrade_connector(XmiUpgrade *upgrade, const XmlNode *old)
{
    /* A connector that UML 1.3 does not have, such as a usage, is written as an association too. */
    static const char *const associations[] = {"Association", "Aggregation", "Composition", NULL};
    const char *kind = upgrade_fact(old, "ea_type");
    if (xml_is(old, "Generalization"))
        upgrade_directed(upgrade, old, "Generalization");
    else if (xml_is(old, "Dependency") && string_is(kind, "Realisation"))
        upgrade_directed(upgrade, old, kind);
    else if (xml_is(old, "Association") && (!kind || text_is_one_of(text_of(kind), associations)))
        upgrade_association(upgrade, old);
}

static void add_rule(XmiUpgrade *upgrade, const char *note_id, const char *class_id)
{
    const XmlNode *note = upgrade_find(&upgrade->old_by_id, note_id);
    if (!class_id || !string_is(upgrade_fact(note, "ea_stype"), "Constraint"))
        return;
    XmlNode *rule = UPGRADE_ADD(upgrade->model, "ownedRule", note, "constrainedElement", class_id);
    UPGRADE_ADD(rule, "specification", note, "body", upgrade_fact(note, "documentation"));
}

void upgrade_note_link(XmiUpgrade *upgrade, const XmlNode *old)
{
    const char *source = xml_attribute(old, "source");
    const char *target = xml_attribute(old, "target");
    add_rule(upgrade, source, target);
    add_rule(upgrade, target, source);
}
