/* Declares the properties of the portable vocabulary. Each serves all classes that use its name, so the
 * classes restrict it, and it has only what holds for all of them. */
#include "export/ontology.h"

const Term *owl_portable_kind(const PortableName *name)
{
    static const Term annotation = IRI_INIT(owl, "AnnotationProperty"),
                      datatype = IRI_INIT(owl, "DatatypeProperty"), object = IRI_INIT(owl, "ObjectProperty");
    if (portable_name_is_annotation(name))
        return &annotation;
    return name->has_literals ? &datatype : &object;
}

static void write_key_link(OwlWriter *writer, const Term *term, const Property *property, const char *name)
{
    const Term link = vocabulary_key_link(&writer->vocabulary, &writer->arena, property);
    sink_triple(writer->sink, &link, IRI(rdf, "type"), IRI(owl, "ObjectProperty"));
    sink_label(writer->sink, &link, IRI(rdfs, "label"),
               arena_printf(&writer->arena, "%s (Schlüsselwert)", name_as_words(&writer->arena, name)), "de");
    const char *english = english_label(&writer->english, name);
    if (english)
        sink_label(writer->sink, &link, IRI(rdfs, "label"),
                   arena_printf(&writer->arena, "%s (key value)", english), "en");
    sink_triple(writer->sink, &link, IRI(rdfs, "seeAlso"), term);
}

/* The inverse holds for the portable names only if it holds for every property that has either. */
static void write_inverse(OwlWriter *writer, const Term *term, const PortableName *name)
{
    const PortableNames *names = writer->vocabulary.portable;
    const PortableName *other = name->inverse ? portable_names_find(names, name->inverse) : NULL;
    if (other && other->inverse && portable_names_find(names, other->inverse) == name)
        sink_triple(writer->sink, term, IRI(owl, "inverseOf"),
                    vocabulary_property(&writer->vocabulary, name->inverse));
}

void owl_write_portable_property(OwlWriter *writer, const Property *property)
{
    const PortableNames *names = writer->vocabulary.portable;
    const PortableName *name = portable_names_find(names, property);
    const Term *term = vocabulary_property(&writer->vocabulary, property);
    if (!owl_first_time(writer, term))
        return;
    const char *spelling = portable_property_of(&names->renames, property, names->version).name.data;
    owl_declare_property(writer, term, owl_portable_kind(name));
    owl_describe_term(writer, term, property->space, spelling,
                      &(Description){.labels = property->description.labels});
    owl_write_unit(writer, term, name->unit);
    write_inverse(writer, term, name);
    if (name->has_keys)
        write_key_link(writer, term, property, spelling);
}

void owl_restrict_key_links(OwlWriter *writer, const Class *type)
{
    Vocabulary *vocabulary = &writer->vocabulary;
    for (size_t i = 0; i < type->properties.count; i++) {
        const Property *property = type->properties.items[i];
        const bool is_inherited =
            property->declaration != property && property->declaration->target == property->target;
        if (!vocabulary_is_portable(vocabulary, property->space) || property->kind != PROPERTY_KEY ||
            !property->target || is_inherited ||
            portable_names_find(vocabulary->portable, property)->is_joined)
            continue;
        const Term link = vocabulary_key_link(vocabulary, &writer->arena, property);
        const Term node = owl_begin_restriction(writer, type, &link);
        sink_triple(writer->sink, &node, IRI(owl, "allValuesFrom"),
                    vocabulary_class(vocabulary, property->target));
    }
}

void owl_write_later_parts(OwlWriter *writer, const Class *type)
{
    const PortableNames *names = writer->vocabulary.portable;
    const Class *later = names ? portable_names_later_class(names, type) : NULL;
    for (size_t i = 0; later && i < later->properties.count; i++)
        owl_write_portable_property(writer, later->properties.items[i]);
}
