/* This file intersects the qualifiers of a property with those of a unit. */
#include "sparql/portable/qualifiers.h"

#include "graph/lookup.h"

static IdTriple of_property(const Graph *graph, TermId property)
{
    return (IdTriple){{NO_TERM, graph_pattern_id(graph, IRI(o2r, "property")), property}};
}

void qualifiers_add_units(IdList *units, const Graph *graph, TermId property)
{
    if (graph_count(graph, of_property(graph, property)) > 0)
        graph_add_objects(units, graph, graph_find_term(graph, IRI(o2r, "unit")), SIZE_MAX);
}

QualifierCursor qualifiers_with_unit(const Graph *graph, TermId property, TermId unit)
{
    const IdTriple of_unit = {{NO_TERM, graph_pattern_id(graph, IRI(o2r, "unit")), unit}};
    return (QualifierCursor){graph_match(graph, of_property(graph, property)), graph_match(graph, of_unit)};
}

/* Both ranges are sorted by their subjects. So one pass finds those that they share. */
TermId qualifiers_next(QualifierCursor *cursor, Context *context)
{
    bool goes_on = cursor_next(&cursor->of_property) && cursor_next(&cursor->of_unit);
    while (goes_on) {
        const TermId node = cursor->of_property.triple.ids[SUBJECT];
        const TermId other = cursor->of_unit.triple.ids[SUBJECT];
        if (node == other)
            return context_failed(context) ? NO_TERM : node;
        goes_on = cursor_next(node < other ? &cursor->of_property : &cursor->of_unit);
    }
    return NO_TERM;
}
