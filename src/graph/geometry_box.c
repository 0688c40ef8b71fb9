/* Finds the box of a literal with the readers that the query functions use, so that both agree on what is
 * malformed. */
#include "graph/geometry_box.h"

#include "base/memory.h"
#include "geometry/gml/literal_reader.h"
#include "geometry/wkt_reader.h"

struct BoxScanner {
    Arena arena; /* for one literal */
    CrsRegistry registry;
    FragmentParser xml;
};

static bool has_datatype(const TermForm *form, Text iri)
{
    return form->datatype && text_equal(form->datatype->text, iri);
}

static bool is_wkt(const TermForm *form)
{
    return has_datatype(form, TEXT("http://www.opengis.net/ont/geosparql#wktLiteral"));
}

bool form_is_geometry(const TermForm *form)
{
    return is_wkt(form) || has_datatype(form, TEXT("http://www.opengis.net/ont/geosparql#gmlLiteral"));
}

BoxScanner *box_scanner_new(void)
{
    return memory_zeroed(1, sizeof(BoxScanner));
}

void box_scanner_free(BoxScanner *scanner)
{
    if (!scanner)
        return;
    arena_free(&scanner->arena);
    crs_registry_free(&scanner->registry);
    fragment_parser_free(&scanner->xml);
    memory_free(scanner);
}

GeometryBox box_scanner_scan(BoxScanner *scanner, TermId id, StoredTerm term)
{
    GeometryLiteral literal;
    arena_reset(&scanner->arena);
    const bool is_read = is_wkt(term.form) ? wkt_read(&literal, &scanner->arena, NULL, term.text)
                                           : gml_literal_read(&literal, &scanner->xml, &scanner->arena,
                                                              &scanner->registry, term.text);
    if (!is_read)
        return (GeometryBox){id, BOX_MALFORMED, .crs = TEXT("")};
    if (box_is_empty(literal.box))
        return (GeometryBox){id, BOX_EMPTY, .crs = TEXT("")};
    if (literal.crs)
        return (GeometryBox){id, BOX_PLACED, text_of(literal.crs->name), literal.box};
    return (GeometryBox){id, BOX_PLACED, literal.crs_iri.data ? literal.crs_iri : TEXT("CRS84"), literal.box};
}
