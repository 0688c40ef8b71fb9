/* Writes the superclasses that the model only presumes. The properties of such a subclass keep their own
 * IRIs, and become subproperties of their namesakes in the superclass. */
#include "export/ontology.h"

/* Whether all that the ontology says of the values of `general` holds for those of `property`. */
static bool fits_below(OwlWriter *writer, const Property *property, const Property *general)
{
    const ValueForm form = vocabulary_form(&writer->vocabulary, property);
    if (form != vocabulary_form(&writer->vocabulary, general) || property->maximum > general->maximum ||
        !string_is(property->literal.unit, general->literal.unit))
        return false;
    /* A portable code is restricted to its table through its link. */
    if (form == FORM_OBJECT ||
        (form == FORM_CODE && vocabulary_is_portable(&writer->vocabulary, property->space)))
        return !property->target || !general->target || class_is_a(property->target, general->target);
    Term range, general_range;
    return owl_find_range(&range, writer, property) && owl_find_range(&general_range, writer, general) &&
           term_is(&range, &general_range);
}

static bool share_term(OwlWriter *writer, const Property *property, const Property *other)
{
    return term_is(vocabulary_property(&writer->vocabulary, property),
                   vocabulary_property(&writer->vocabulary, other));
}

/* Where both classes use one global property, the subclass takes on the parent's restrictions on it. */
static bool contradicts(OwlWriter *writer, const Class *type, const Class *parent)
{
    for (size_t i = 0; i < type->properties.count; i++) {
        const Property *property = type->properties.items[i];
        const Property *general = properties_find(&parent->slots, NULL, property->name);
        if (general && general->kind != PROPERTY_UNKNOWN && share_term(writer, property, general) &&
            !fits_below(writer, property, general))
            return true;
    }
    return false;
}

void owl_write_presumed_parents(OwlWriter *writer, const Class *type)
{
    const Term *term = vocabulary_class(&writer->vocabulary, type);
    for (size_t i = 0; i < type->presumed_parents.count; i++) {
        const Class *parent = type->presumed_parents.items[i];
        if (contradicts(writer, type, parent))
            continue;
        sink_triple(writer->sink, term, IRI(rdfs, "subClassOf"),
                    vocabulary_class(&writer->vocabulary, parent));
        sink_triple(writer->sink, term, IRI(o2r, "presumedParent"),
                    vocabulary_class(&writer->vocabulary, parent));
    }
}

static bool leads_to_deprecated_class(OwlWriter *writer, const Property *property)
{
    return property->target &&
           !owl_usage(writer, vocabulary_class(&writer->vocabulary, property->target))->current;
}

void owl_write_presumed_superproperty(OwlWriter *writer, const Property *property)
{
    const Classes *parents = &property->owner->presumed_parents;
    for (size_t i = 0; i < parents->count; i++) {
        const Property *general = properties_find(&parents->items[i]->slots, NULL, property->name);
        if (general && fits_below(writer, property, general) && !leads_to_deprecated_class(writer, general)) {
            sink_triple(writer->sink, vocabulary_property(&writer->vocabulary, property),
                        IRI(rdfs, "subPropertyOf"), vocabulary_property(&writer->vocabulary, general));
            return;
        }
    }
}
