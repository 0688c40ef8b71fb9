/* Reads properties from OWL. A scoped property belongs to the class that is its domain, and a global one to
 * each class that has a restriction on it. */
#include "schema/owl/owl.h"

#include <stdlib.h>

#define SEPARATOR "___"

static bool is_property(const OwlNode *node)
{
    return !node->built_in && *node->namespace_iri && *node->local &&
           (node_has_type(node, IRI(owl, "ObjectProperty")) ||
            node_has_type(node, IRI(owl, "DatatypeProperty")) || node_has_type(node, IRI(rdf, "Property")));
}

/* Our own properties state their name, whatever the separator was. */
static const char *name_of(OwlReader *reader, const OwlNode *node)
{
    const Text whole = text_of(owl_name(reader, node));
    const char *label = owl_stated_name(node);
    const OwlNode *domain = node_object(node, IRI(rdfs, "domain"));
    if (label && *label && domain && domain->type && text_starts_with(whole, label) &&
        text_ends_with(text_from(whole, strlen(label)), domain->type->name))
        return label;
    size_t end = text_find(whole, SEPARATOR);
    while (end < whole.length && whole.data[end + strlen(SEPARATOR)] == '_')
        end++;
    return end ? arena_text(&reader->ontology.arena, (Text){whole.data, end}).data : whole.data;
}

static bool is_scoped(OwlReader *reader, const OwlNode *node)
{
    return !string_is(name_of(reader, node), node->local);
}

static bool has_type(const Property *property)
{
    return property->kind != PROPERTY_UNKNOWN || property->target;
}

/* The published file's GM_Curve is wrong far more often than right, so it says nothing. */
static void set_range(Property *property, const OwlNode *range)
{
    const bool is_guess = property->kind == PROPERTY_RELATION && !property->target;
    if (!range || (has_type(property) && !is_guess) || owl_is_okstra(range, "GM_Curve"))
        return;
    property->kind = PROPERTY_UNKNOWN;
    if (range->type) {
        property->target = range->type;
    } else if (owl_datatype(range)) {
        property->kind = PROPERTY_LITERAL;
        property->literal.datatype = owl_datatype(range);
    } else if (node_is(range, IRI(o2r, "KeyValue"))) {
        property->kind = PROPERTY_KEY;
    } else if (node_is(range, IRI(geo, "Geometry")) || text_starts_with(text_of(range->local), "GM_") ||
               range->prefix == &prefix_sf) {
        property->kind = PROPERTY_GEOMETRY;
    }
}

/* Several ranges are those of several domains, and nothing says which is whose. */
static const OwlNode *only_range(const OwlNode *node)
{
    OwlNode **ranges = node_objects(node, IRI(rdfs, "range"));
    return ranges[0] && !ranges[1] && !ranges[0]->literal.text ? ranges[0] : NULL;
}

static bool has_only_literal_ranges(const OwlNode *node)
{
    FOR_OBJECTS(range, node, IRI(rdfs, "range"))
        if (!owl_datatype(range) && !(range->type && range->type->kind == CLASS_SIMPLE))
            return false;
    return node_object(node, IRI(rdfs, "range"));
}

/* Infers the kind of a property from the kind of OWL property. In an ontology with boxed types, a datatype
 * property outside a key table holds the code of an unknown key table. */
static void settle_kind(const OwlReader *reader, Property *property, const OwlNode *node)
{
    if (!has_type(property) && node_has_type(node, IRI(owl, "ObjectProperty")) &&
        !node_object(node, IRI(rdfs, "range")))
        property->kind = PROPERTY_RELATION;
    if (!has_type(property))
        property->holds_literals |=
            node_has_type(node, IRI(owl, "DatatypeProperty")) || has_only_literal_ranges(node);
    if (reader->has_boxes && property->kind == PROPERTY_LITERAL && property->owner->kind != CLASS_KEY_TABLE &&
        node_has_type(node, IRI(owl, "DatatypeProperty")))
        property->kind = PROPERTY_KEY;
}

static Property *add_property(OwlReader *reader, Class *owner, const OwlNode *node)
{
    Model *model = reader->model;
    Property *property = model_property(model, owner, owl_space(reader, node), name_of(reader, node));
    const OwlNode *inverse = node_object(node, IRI(owl, "inverseOf"));
    const OwlNode *general = node_object(node, IRI(rdfs, "subPropertyOf"));
    owl_describe(reader, &property->description, node, property->name);
    property->outdated = owl_is_deprecated(node);
    if (!property->literal.unit)
        property->literal.unit = arena_string(&model->arena, node_text(node, IRI(o2r, "unit")));
    if (inverse && is_property(inverse))
        property->inverse_name = arena_string(&model->arena, name_of(reader, inverse));
    property->has_general_name |= general && !general->built_in && string_is(general->local, property->name);
    return property;
}

/* The published file has many attributes twice: as `name___Class` with the range GM_Curve, and as `name`,
 * with each such class as a domain and the true range. */
static void read_declaration(OwlReader *reader, const OwlNode *node, bool scoped)
{
    FOR_OBJECTS(domain, node, IRI(rdfs, "domain")) {
        Class *owner = domain->type;
        if (!owner)
            continue;
        Property *property = add_property(reader, owner, node);
        property->has_general_name |= !scoped && owner->space->okstra;
        set_range(property, node_object(node, IRI(o2r, "keyTable")));
        set_range(property, only_range(node));
        settle_kind(reader, property, node);
        if (node_has_type(node, IRI(owl, "FunctionalProperty")))
            property->maximum = 1;
    }
}

static void read_count(uint32_t *count, const OwlNode *restriction, const Term *predicate)
{
    const char *text = node_text(restriction, predicate);
    const unsigned long long number = text ? strtoull(text, NULL, 10) : 0;
    if (number)
        *count = number < UNBOUNDED ? (uint32_t)number : UNBOUNDED;
}

static void read_restriction(OwlReader *reader, Class *owner, const OwlNode *restriction)
{
    const OwlNode *node = node_object(restriction, IRI(owl, "onProperty"));
    if (!node || !is_property(node))
        return;
    /* The description of a scoped property belongs to the class that declares it. */
    Property *property =
        node_object(node, IRI(rdfs, "domain"))
            ? model_property(reader->model, owner, owl_space(reader, node), name_of(reader, node))
            : add_property(reader, owner, node);
    property->outdated = owl_is_deprecated(node);
    set_range(property, node_object(restriction, IRI(owl, "allValuesFrom")));
    if (!node_object(node, IRI(rdfs, "domain")))
        settle_kind(reader, property, node);
    read_count(&property->minimum, restriction, IRI(owl, "minCardinality"));
    read_count(&property->maximum, restriction, IRI(owl, "maxCardinality"));
    read_count(&property->minimum, restriction, IRI(owl, "cardinality"));
    read_count(&property->maximum, restriction, IRI(owl, "cardinality"));
}

static void read_declarations(OwlReader *reader, bool scoped)
{
    for (TermId id = 1; id <= reader->ontology.last_id; id++) {
        const OwlNode *node = &reader->ontology.nodes[id];
        if (is_property(node) && is_scoped(reader, node) == scoped)
            read_declaration(reader, node, scoped);
    }
}

void owl_read_properties(OwlReader *reader)
{
    read_declarations(reader, true);
    read_declarations(reader, false);
    for (TermId id = 1; id <= reader->ontology.last_id; id++) {
        const OwlNode *node = &reader->ontology.nodes[id];
        if (node->type)
            FOR_OBJECTS(parent, node, IRI(rdfs, "subClassOf"))
                read_restriction(reader, node->type, parent);
    }
}
