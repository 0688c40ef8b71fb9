/* Finds out what a file says of itself as a whole: whether it is GML at all, and which Fachbedeutungsliste it
 * follows. */
#include "base/memory.h"
#include "readers/gml/reader.h"

/* A file of these models may have nothing of GML in it, as when it only deletes objects. */
static const char *const gml_applications[] = {NAS_NAMESPACES, "http://www.opengis.net/citygml/",
                                               "http://www.xplanung.de/",
                                               "http://inspire.ec.europa.eu/schemas/"};

static bool is_known_name(const QualifiedName *name)
{
    /* The other documents of a WFS, such as its capabilities, hold no objects. */
    if (name->kind == NAMESPACE_WFS)
        return text_ends_with(text_of(name->local), "Collection") || string_is(name->local, "Transaction");
    return name->kind == NAMESPACE_GML || name->kind == NAMESPACE_OKSTRA;
}

static bool has_known_name(const Element *element)
{
    FOR_ATTRIBUTES(attribute, element)
        if (is_known_name(attribute->name))
            return true;
    return is_known_name(element->name);
}

static bool holds_known_name(const Element *element)
{
    FOR_CHILDREN(child, element)
        if (holds_known_name(child))
            return true;
    return has_known_name(element);
}

static bool is_known_root(const GmlReader *reader, const QualifiedName *name)
{
    for (size_t i = 0; i < COUNT_OF(gml_applications); i++)
        if (text_starts_with(text_of(name->uri), gml_applications[i]))
            return true;
    const Class *type = binding_declared_class(&reader->set->binding, name->uri, text_of(name->local));
    return type && type->kind == CLASS_FEATURE;
}

static void check_kind(GmlReader *reader, const Element *root)
{
    if (reader->file->recognised || is_known_root(reader, root->name))
        return;
    reader->file->data->unknown_kind = true;
    /* LandXML says for itself what gets no geometry. */
    if (reader->landxml)
        return;
    report_warning(
        reader->set->context, gml_place(reader, root),
        "<%s> is not a supported format, since it has nothing of GML or OKSTRA; it is read as plain XML, "
        "so coordinates stay text and give no geometry",
        root->name->local);
}

void gml_check_namespace(GmlReader *reader, const QualifiedName *name)
{
    const Text uri = text_of(name->uri);
    const bool is_like_gml = text_ends_with(uri, "opengis.net/gml") || text_contains(uri, "opengis.net/gml/");
    if (name->kind == NAMESPACE_GML || !is_like_gml || reader->file->data->unknown_kind)
        return;
    reader->file->data->unknown_kind = true;
    report_warning(
        reader->set->context, (Place){reader->file->data->name, 0},
        "the namespace %s is not GML's, which starts with http://www.opengis.net/gml; its elements "
        "are read as plain XML, and give no geometry",
        name->uri);
}

static void read_header(GmlReader *reader, const Element *header)
{
    FOR_CHILDREN(child, header)
        if (string_is(child->name->local, "schema_identifiers"))
            data_set_use_identifier(reader->set, reader->file->data, element_text(child));
}

void gml_survey_piece(GmlReader *reader, const Element *element, const Element *const *ancestors,
                      size_t depth)
{
    if (!reader->file->recognised)
        reader->file->recognised = holds_known_name(element);
    if (depth >= 2 && !gml_is_member(ancestors[depth - 1], ancestors, depth - 1))
        read_header(reader, element);
}

void gml_survey_frame(GmlReader *reader, const Element *element, size_t depth)
{
    if (!reader->file->recognised)
        reader->file->recognised = has_known_name(element);
    if (depth == 0)
        check_kind(reader, element);
    else if (string_is(element->name->local, "OKSTRAMetaDaten"))
        read_header(reader, element);
}
