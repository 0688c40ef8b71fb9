/* Holds the table of our own terms and of the foreign ones that we use, and writes their declarations. The
 * published o2r: vocabulary is made from the same table. */
#include "export/own_terms.h"

#include "base/memory.h"
#include "export/description_terms.h"

#include <okstra2rdf/ontology.h>

typedef enum TermUse {
    ALWAYS,
    WITH_OWL_LISTS,
    WITH_GEOMETRY_NODES,
    IN_QUERIES /* and in no data */
} TermUse;

typedef struct TermDeclaration {
    Term term;
    const char *kind; /* in the owl: namespace */
    Term parent;
    const char *comment;
    TermUse use;
} TermDeclaration;

#define CLASS "Class"
#define OBJECT "ObjectProperty"
#define DATA "DatatypeProperty"
#define NOTE "AnnotationProperty"
#define OWN(name, type, text)                                                                                \
    {                                                                                                        \
        .term = IRI_INIT(o2r, name), .kind = (type), .comment = (text)                                       \
    }
#define NODES(name, type, text)                                                                              \
    {                                                                                                        \
        .term = IRI_INIT(o2r, name), .kind = (type), .comment = (text), .use = WITH_GEOMETRY_NODES           \
    }
#define ROUTE(name, text)                                                                                    \
    {                                                                                                        \
        .term = IRI_INIT(o2r, name), .kind = NOTE, .comment = (text), .use = IN_QUERIES                      \
    }
#define OTHER(vocabulary, name, type)                                                                        \
    {                                                                                                        \
        .term = IRI_INIT(vocabulary, name), .kind = (type)                                                   \
    }
#define SHAPE(name)                                                                                          \
    {                                                                                                        \
        .term = IRI_INIT(sf, name), .kind = CLASS, .parent = IRI_INIT(geo, "Geometry")                       \
    }
#define LIST(name, type)                                                                                     \
    {                                                                                                        \
        .term = IRI_INIT(list, name), .kind = (type), .use = WITH_OWL_LISTS                                  \
    }

static const TermDeclaration entries[] = {
    OWN("Dataset", CLASS, "The collection at the root of a data file."),
    OWN("metadata", OBJECT, "What a data set, an object or a geometry says about itself."),
    OWN("text", DATA, "Text that stands loose among an object's properties."),
    OWN("KeyValue", CLASS, "A value of any key table."),
    OWN("keyTable", NOTE, "The key table whose codes a property's strings are."),
    OWN("name", NOTE, "A term's name as the schema spells it, where its label differs from that."),
    OWN("presumedParent", NOTE, "A superclass that no source names, but whose properties the class has."),
    OWN("options", NOTE, "The options, other than the defaults, with which something was written."),
    OWN("xmiId", NOTE, "The id of a class or property in the UML model."),
    OWN("constraint", NOTE, "A rule for a class in the schema's own language."),
    OWN("abstract", NOTE, "True for a class that has instances only through its subclasses."),

    OWN("Qualifier", CLASS, "What the source says about one value of a property."),
    OWN("qualifier", OBJECT, "Leads from an object to a qualifier of one of its values."),
    OWN("property", NOTE, "The property that a qualifier or a list is about."),
    OWN("value", NOTE, "The value that a qualifier is about, or a literal in an OWL list."),
    OWN("index", DATA, "A position among others, from 1."),
    OWN("turn", DATA, "The turn of a repeated group of elements that a value is in, from 1."),
    OWN("unit", NOTE, "A unit of measure as the source spells it."),
    OWN("schemaUnit", NOTE,
        "The unit that the schema fixes for a property, of which some value has another."),
    OWN("date", NOTE, "The day that a whole ASB_Datum names, as an xsd:date."),
    OWN("codeSpace", DATA, "The authority or list that a value is taken from."),
    OWN("spelling", DATA, "A value as the source wrote it, where its datatype has no such form."),
    OWN("title", DATA, "The title of a reference."),
    OWN("nil", DATA, "True where the source has the property, but with no value."),
    OWN("nilReason", DATA, "Why there is no value."),
    OWN("list", OBJECT, "Leads from an object to the first cell of the ordered values of one property."),

    OWN("symbol", DATA, "The real-world name by which the source refers to an object."),
    OWN("missing", DATA, "True for the target of a reference that should be in the data, and is not."),
    OWN("targetClass", NOTE, "The class that a reference claims for a target that is not in the data."),

    OWN("continuesInto", OBJECT, "Leads from a section to one that begins where it ends."),
    OWN("nearest", OBJECT, "Leads from a feature to the nearest one of some class."),
    OWN("distance", DATA, "In the qualifier of o2r:nearest: how far the two are apart, in metres."),

    OWN("srsName", DATA, "The CRS as the source names it, where that says more than the WKT's IRI."),
    OWN("derived", DATA, "How a geometry that the source does not hold was made."),
    OWN("nativeWKT", DATA, "A geometry's WKT as it was before it was rewritten for a store."),
    OWN("part", OBJECT, "Leads from a geometry to one of its parts or rings."),
    NODES("crs", NOTE, "The CRS of a geometry's positions."),
    NODES("Position", CLASS, "A vertex of a geometry."),
    NODES("position", OBJECT, "Leads from a geometry to one of its vertices."),
    NODES("x", DATA, "The coordinate on the first axis of the CRS."),
    NODES("y", DATA, "The coordinate on the second axis of the CRS."),
    NODES("z", DATA, "The coordinate on the third axis of the CRS, or the height."),

    ROUTE("shortestRoute",
          "After SERVICE in a query: finds the shortest route over the pattern's solutions."),
    ROUTE("from", "The place where a shortest route starts."),
    ROUTE("to", "The place where a shortest route ends."),
    ROUTE("edgeStart", "For a shortest route: the place at the start of an edge."),
    ROUTE("edgeEnd", "For a shortest route: the place at the end of an edge."),
    ROUTE("edgeLength", "For a shortest route: the length or other cost of an edge."),
    ROUTE("bothWays", "For a shortest route: true if an edge may also be used backwards."),
    ROUTE("step", "Gets the number of an edge on a shortest route, from 1."),
    ROUTE("total", "Gets the length of a shortest route up to the end of an edge."),
    ROUTE("leadsInto", "As o2r:continuesInto, but the built-in engine works it out while it answers."),
    ROUTE("validOn", "A function: whether an object is valid on a day, by its gueltig_von and gueltig_bis."),

    OTHER(geo, "Feature", CLASS),
    OTHER(geo, "Geometry", CLASS),
    OTHER(geo, "hasGeometry", OBJECT),
    OTHER(geo, "hasDefaultGeometry", OBJECT),
    OTHER(geo, "hasBoundingBox", OBJECT),
    OTHER(geo, "asWKT", DATA),
    OTHER(geo, "asGML", DATA),
    SHAPE("Point"),
    SHAPE("LineString"),
    SHAPE("Polygon"),
    SHAPE("MultiPoint"),
    SHAPE("MultiLineString"),
    SHAPE("MultiPolygon"),
    SHAPE("GeometryCollection"),
    OTHER(skos, "notation", NOTE),
    OTHER(skos, "broader", NOTE),
    OTHER(dcterms, "identifier", NOTE),
    OTHER(qudt, "hasUnit", NOTE),
    LIST("OWLList", CLASS),
    LIST("hasContents", OBJECT),
    LIST("hasNext", OBJECT),
};

static void declare(Sink *sink, const TermDeclaration *entry)
{
    const Term kind = term_iri(&prefix_owl, text_of(entry->kind));
    sink_triple(sink, &entry->term, IRI(rdf, "type"), &kind);
    if (entry->parent.prefix)
        sink_triple(sink, &entry->term,
                    string_is(entry->kind, CLASS) ? IRI(rdfs, "subClassOf") : IRI(rdfs, "subPropertyOf"),
                    &entry->parent);
}

void own_terms_declare(Sink *sink, const Options *options)
{
    const bool used[] = {[ALWAYS] = true,
                         [WITH_OWL_LISTS] = options->lists == O2R_LISTS_OWL,
                         [WITH_GEOMETRY_NODES] = options->geometry == O2R_GEOMETRY_NODES,
                         [IN_QUERIES] = false};
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        if (used[entries[i].use])
            declare(sink, &entries[i]);
    if (options->describe)
        description_terms_declare(sink);
    sink_triple(sink, IRI(geo, "wktLiteral"), IRI(rdf, "type"), IRI(rdfs, "Datatype"));
    sink_triple(sink, IRI(geo, "gmlLiteral"), IRI(rdf, "type"), IRI(rdfs, "Datatype"));
}

o2r_status o2r_write_vocabulary(o2r_context *context, o2r_sink *sink)
{
    static const Prefix *const prefixes[] = {&prefix_rdfs, &prefix_owl, &prefix_geo, &prefix_o2r};
    const Term ontology = term_iri(NULL, (Text){prefix_o2r.iri.data, prefix_o2r.iri.length - 1});
    if (!sink_begin_call(sink, context))
        return sink_end_call(sink, context);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        sink_prefix(sink, prefixes[i]);
    sink_triple(sink, &ontology, IRI(rdf, "type"), IRI(owl, "Ontology"));
    sink_label(sink, &ontology, IRI(rdfs, "label"), "The okstra2rdf vocabulary", "en");
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        if (entries[i].term.prefix != &prefix_o2r)
            continue;
        declare(sink, &entries[i]);
        sink_label(sink, &entries[i].term, IRI(rdfs, "label"), entries[i].term.text.data, "en");
        sink_label(sink, &entries[i].term, IRI(rdfs, "comment"), entries[i].comment, "en");
    }
    return sink_end_call(sink, context);
}
