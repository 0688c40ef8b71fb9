/* Counts the classes, properties and vocabularies of the statements that pass, and finds their extent. It
 * reads the statements and not the objects, so it works alike for RDF, containers and threads. */
#include "pipeline/describe/census.h"

#include "base/number.h"
#include "geometry/gml/literal_reader.h"
#include "geometry/wkt_reader.h"

enum {
    STEPS_PER_SIDE = 32 /* a box's straight sides are curved in longitude and latitude */
};

static Text whole_iri(Census *census, const Term *term)
{
    census->iri.length = 0;
    term_add_text(&census->iri, term);
    return buffer_text(&census->iri);
}

static void note_vocabulary(Census *census, Text iri)
{
    const size_t local = text_after_last(iri, text_contains(iri, "#") ? "#" : "/:").length;
    const Text space = {iri.data, iri.length - local};
    if (map_add(&census->vocabulary_set, space))
        ARRAY_PUSH(&census->lasting, census->vocabularies, arena_text(&census->lasting, space).data);
}

static void count_instance(Census *census, const Term *type)
{
    const Text iri = whole_iri(census, type);
    void **slot = map_slot(&census->classes_by_iri, iri);
    ClassCount *entry = *slot;
    if (!entry) {
        entry = *slot = ARENA_NEW(&census->lasting, ClassCount);
        entry->iri = arena_text(&census->lasting, iri);
        ARRAY_PUSH(&census->lasting, census->classes, entry);
        note_vocabulary(census, iri);
    }
    entry->count++;
}

static void add_box(Census *census, const Crs *crs, BoundingBox box)
{
    if (!crs || !crs->iri || crs_is_geocentric(crs)) {
        census->has_unplaced_geometry = true;
        return;
    }
    for (size_t i = 0; i < census->boxes.count; i++) {
        if (census->boxes.items[i].crs == crs) {
            census->boxes.items[i].box = box_union(census->boxes.items[i].box, box);
            return;
        }
    }
    ARRAY_PUSH(&census->lasting, census->boxes, (CrsBox){crs, box});
}

/* What a file states as its bounds is often those of the whole from which it was cut. */
static bool is_stated_bounds(const Term *geometry)
{
    return text_contains(geometry->text, "/~bounds");
}

static void measure_literal(Census *census, const Statement *statement, bool is_wkt)
{
    GeometryLiteral literal;
    const Text text = statement->object->text;
    arena_reset(&census->arena);
    const bool is_read =
        is_wkt ? wkt_read(&literal, &census->arena, &census->registry, text)
               : gml_literal_read(&literal, &census->parser, &census->arena, &census->registry, text);
    if (is_read && !is_stated_bounds(statement->subject) && !box_is_empty(literal.box))
        add_box(census, literal.crs, literal.box);
}

static void measure(Census *census, const Statement *statement)
{
    const Term *predicate = statement->predicate;
    double y = 0;
    if (term_is(predicate, IRI(geo, "asWKT")) || term_is(predicate, IRI(geo, "asGML")))
        measure_literal(census, statement, term_is(predicate, IRI(geo, "asWKT")));
    else if (term_is(predicate, IRI(o2r, "crs")))
        census->position_crs = crs_find(&census->registry, whole_iri(census, statement->object));
    else if (term_is(predicate, IRI(o2r, "x")))
        number_parse(&census->position_x, statement->object->text);
    else if (term_is(predicate, IRI(o2r, "y")) && number_parse(&y, statement->object->text) &&
             !is_stated_bounds(statement->subject))
        add_box(census, census->position_crs, (BoundingBox){census->position_x, y, census->position_x, y});
}

static void on_statement(Sink *sink, const Statement *statement)
{
    Census *census = (Census *)sink;
    const Text predicate = whole_iri(census, statement->predicate);
    if (map_add(&census->properties, predicate))
        note_vocabulary(census, predicate);
    if (term_is(statement->predicate, IRI(rdf, "type")) && statement->object->kind == TERM_IRI)
        count_instance(census, statement->object);
    else
        measure(census, statement);
    sink_statement(census->target, statement);
}

static void on_prefix(Sink *sink, const Prefix *prefix)
{
    sink_prefix(((Census *)sink)->target, prefix);
}

static void on_forget_prefixes(Sink *sink)
{
    sink_leave(((Census *)sink)->target);
}

static void on_source(Sink *sink, Text iri, bool is_schema)
{
    Census *census = (Census *)sink;
    if (map_add(&census->source_set, iri))
        ARRAY_PUSH(&census->lasting, census->sources, arena_text(&census->lasting, iri).data);
    sink_source(census->target, iri, is_schema);
}

static void on_forget(Sink *sink, const Term *object)
{
    Sink *target = ((Census *)sink)->target;
    char *outer = target->graph;
    target->graph = sink->graph;
    sink_forget(target, object);
    target->graph = outer;
}

Census *census_new(Sink *target, bool copies_store)
{
    static const SinkMethods with_sources = {.prefix = on_prefix,
                                             .forget_prefixes = on_forget_prefixes,
                                             .statement = on_statement,
                                             .source = on_source,
                                             .forget = on_forget};
    static const SinkMethods without_sources = {.prefix = on_prefix,
                                                .forget_prefixes = on_forget_prefixes,
                                                .statement = on_statement,
                                                .forget = on_forget};
    /* A store hands its graphs' names to a sink that takes sources, and a file would lose them that way. */
    const bool takes_sources = target->methods->source || !copies_store;
    Census *census =
        sink_new(target->context, takes_sources ? &with_sources : &without_sources, sizeof *census);
    census->sink.takes_graphs = target->takes_graphs;
    census->sink.takes_blank_graphs = target->takes_blank_graphs;
    census->sink.graph = target->graph;
    census->sink.blank_count = target->blank_count;
    census->target = target;
    return census;
}

void census_free(Census *census)
{
    census->target->blank_count = census->sink.blank_count;
    census->sink.graph = NULL; /* it is the target's */
    map_free(&census->source_set);
    map_free(&census->classes_by_iri);
    map_free(&census->properties);
    map_free(&census->vocabulary_set);
    crs_registry_free(&census->registry);
    fragment_parser_free(&census->parser);
    buffer_free(&census->iri);
    arena_free(&census->arena);
    arena_free(&census->lasting);
    o2r_sink_free(&census->sink);
}

static void add_in_degrees(BoundingBox *extent, Census *census, const Crs *crs, double x, double y)
{
    Vector position = {.x = x, .y = y};
    if (crs_to_degrees(&position, &census->registry, crs) && fabs(position.x) <= 180 &&
        fabs(position.y) <= 90)
        box_add(extent, position.x, position.y);
    else
        census->has_unplaced_geometry = true;
}

BoundingBox census_extent(Census *census)
{
    BoundingBox extent = EMPTY_BOX;
    for (size_t i = 0; i < census->boxes.count; i++) {
        const Crs *crs = census->boxes.items[i].crs;
        const BoundingBox box = census->boxes.items[i].box;
        for (int step = 0; step <= STEPS_PER_SIDE; step++) {
            const double x = box.x0 + (box.x1 - box.x0) * step / STEPS_PER_SIDE;
            const double y = box.y0 + (box.y1 - box.y0) * step / STEPS_PER_SIDE;
            add_in_degrees(&extent, census, crs, x, box.y0);
            add_in_degrees(&extent, census, crs, x, box.y1);
            add_in_degrees(&extent, census, crs, box.x0, y);
            add_in_degrees(&extent, census, crs, box.x1, y);
        }
    }
    return extent;
}
