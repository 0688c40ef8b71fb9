/* Finds what lies above and below a class or a property, and widens the matching of a triple with it.
 *
 * A stated triple "s p o" also holds with each property above p. Where that property is rdf:type or
 * rdfs:subClassOf, it also holds with each class above o, and where it is rdfs:subPropertyOf, with each
 * property above o. An equivalent class or property is both above and below. */
#include "sparql/infer.h"

#include "base/memory.h"

typedef struct KnownLink {
    Ladder ladder;
    Term lower;
    Term upper;
} KnownLink;

#define CLASS_LINK(space, lower, upper_space, upper)                                                         \
    {                                                                                                        \
        LADDER_CLASSES, IRI_INIT(space, lower), IRI_INIT(upper_space, upper)                                 \
    }
#define PROPERTY_LINK(lower, upper)                                                                          \
    {                                                                                                        \
        LADDER_PROPERTIES, IRI_INIT(geo, lower), IRI_INIT(geo, upper)                                        \
    }

static const KnownLink geosparql_links[] = {
    CLASS_LINK(geo, "Feature", geo, "SpatialObject"),
    CLASS_LINK(geo, "Geometry", geo, "SpatialObject"),
    CLASS_LINK(sf, "Geometry", geo, "Geometry"),
    CLASS_LINK(sf, "Point", sf, "Geometry"),
    CLASS_LINK(sf, "Curve", sf, "Geometry"),
    CLASS_LINK(sf, "Surface", sf, "Geometry"),
    CLASS_LINK(sf, "GeometryCollection", sf, "Geometry"),
    CLASS_LINK(sf, "LineString", sf, "Curve"),
    CLASS_LINK(sf, "Line", sf, "LineString"),
    CLASS_LINK(sf, "LinearRing", sf, "LineString"),
    CLASS_LINK(sf, "Polygon", sf, "Surface"),
    CLASS_LINK(sf, "Triangle", sf, "Polygon"),
    CLASS_LINK(sf, "PolyhedralSurface", sf, "Surface"),
    CLASS_LINK(sf, "TIN", sf, "PolyhedralSurface"),
    CLASS_LINK(sf, "MultiPoint", sf, "GeometryCollection"),
    CLASS_LINK(sf, "MultiCurve", sf, "GeometryCollection"),
    CLASS_LINK(sf, "MultiSurface", sf, "GeometryCollection"),
    CLASS_LINK(sf, "MultiLineString", sf, "MultiCurve"),
    CLASS_LINK(sf, "MultiPolygon", sf, "MultiSurface"),
    PROPERTY_LINK("hasDefaultGeometry", "hasGeometry"),
    PROPERTY_LINK("defaultGeometry", "hasDefaultGeometry"),
    PROPERTY_LINK("hasBoundingBox", "hasGeometry"),
    PROPERTY_LINK("hasCentroid", "hasGeometry"),
    PROPERTY_LINK("asWKT", "hasSerialization"),
    PROPERTY_LINK("asGML", "hasSerialization"),
    PROPERTY_LINK("asGeoJSON", "hasSerialization"),
    PROPERTY_LINK("asKML", "hasSerialization"),
};

struct Hierarchy {
    TermId type;
    TermId is_below[LADDER_COUNT];
    TermId is_equivalent[LADDER_COUNT];
    TermId known_links[COUNT_OF(geosparql_links)][2]; /* the lower and the upper end of each */
    TupleSet asked;                                   /* term, ladder and direction */
    ARRAY(Relatives) answers;
};

typedef struct Inference {
    Execution *execution;
    IdTriple pattern;
    TripleVisitor *visit;
    void *user;
    TupleSet inferred; /* that have been visited */
} Inference;

static void release_hierarchy(void *object)
{
    tuple_set_free(&((Hierarchy *)object)->asked);
}

Hierarchy *hierarchy_new(Execution *execution)
{
    Hierarchy *hierarchy = execution_keep(execution, sizeof *hierarchy, release_hierarchy);
    hierarchy->type = execution_id(execution, IRI(rdf, "type"));
    hierarchy->is_below[LADDER_CLASSES] = execution_id(execution, IRI(rdfs, "subClassOf"));
    hierarchy->is_below[LADDER_PROPERTIES] = execution_id(execution, IRI(rdfs, "subPropertyOf"));
    hierarchy->is_equivalent[LADDER_CLASSES] = execution_id(execution, IRI(owl, "equivalentClass"));
    hierarchy->is_equivalent[LADDER_PROPERTIES] = execution_id(execution, IRI(owl, "equivalentProperty"));
    for (size_t i = 0; i < COUNT_OF(geosparql_links); i++) {
        hierarchy->known_links[i][0] = execution_id(execution, &geosparql_links[i].lower);
        hierarchy->known_links[i][1] = execution_id(execution, &geosparql_links[i].upper);
    }
    hierarchy->asked.width = 3;
    return hierarchy;
}

static void add_linked(TupleSet *found, const Graph *graph, TermId term, TermId link, Direction direction)
{
    const IdTriple pattern =
        direction == UPWARD ? (IdTriple){{term, link, NO_TERM}} : (IdTriple){{NO_TERM, link, term}};
    for (TripleCursor cursor = graph_match(graph, pattern); cursor_next(&cursor);)
        tuple_set_add(found, &cursor.triple.ids[direction == UPWARD ? OBJECT : SUBJECT]);
}

static void add_neighbours(TupleSet *found, const Execution *execution, TermId term, Ladder ladder,
                           Direction direction)
{
    const Hierarchy *hierarchy = execution->hierarchy;
    add_linked(found, execution->graph, term, hierarchy->is_below[ladder], direction);
    add_linked(found, execution->graph, term, hierarchy->is_equivalent[ladder], UPWARD);
    add_linked(found, execution->graph, term, hierarchy->is_equivalent[ladder], DOWNWARD);
    const size_t near_end = direction == UPWARD ? 0 : 1;
    for (size_t i = 0; i < COUNT_OF(geosparql_links); i++)
        if (geosparql_links[i].ladder == ladder && hierarchy->known_links[i][near_end] == term)
            tuple_set_add(found, &hierarchy->known_links[i][1 - near_end]);
}

/* Blank nodes, such as OWL's restrictions, are passed through but left out. Nobody asks for them, and each
 * object would get dozens as its types. */
static Relatives find_relatives(Execution *execution, TermId term, Ladder ladder, Direction direction)
{
    TupleSet found = {.width = 1};
    tuple_set_add(&found, &term);
    for (size_t i = 0; i < found.count && execution_goes_on(execution); i++)
        add_neighbours(&found, execution, *tuple_set_at(&found, i), ladder, direction);
    TermId *ids = arena_alloc(&execution->arena, found.count * sizeof *ids);
    size_t count = 0;
    for (size_t i = 0; i < found.count; i++) {
        const TermId id = *tuple_set_at(&found, i);
        if (i == 0 || direction == DOWNWARD || execution_term(execution, id).kind == TERM_IRI)
            ids[count++] = id;
    }
    tuple_set_free(&found);
    return (Relatives){ids, count};
}

Relatives infer_relatives(Execution *execution, const TermId *term, Ladder ladder, Direction direction)
{
    Hierarchy *hierarchy = execution->hierarchy;
    if (*term == NO_TERM || ladder == LADDER_NONE)
        return (Relatives){term, 1};
    const size_t number = tuple_set_number(&hierarchy->asked, (TermId[]){*term, ladder, direction});
    if (number == hierarchy->answers.count)
        ARRAY_PUSH(&execution->arena, hierarchy->answers,
                   find_relatives(execution, *term, ladder, direction));
    return hierarchy->answers.items[number];
}

/* The ladder that the objects of this predicate climb. */
static Ladder ladder_of(const Hierarchy *hierarchy, TermId predicate)
{
    if (predicate == hierarchy->type || predicate == hierarchy->is_below[LADDER_CLASSES])
        return LADDER_CLASSES;
    return predicate == hierarchy->is_below[LADDER_PROPERTIES] ? LADDER_PROPERTIES : LADDER_NONE;
}

static bool visit_sources(Execution *execution, IdTriple pattern, Relatives objects, TripleVisitor *visit,
                          void *user)
{
    const Relatives predicates =
        infer_relatives(execution, &pattern.ids[PREDICATE], LADDER_PROPERTIES, DOWNWARD);
    for (size_t i = 0; i < predicates.count; i++)
        for (size_t j = 0; j < objects.count; j++)
            if (!execution_goes_on(execution) ||
                !visit(user, (IdTriple){{pattern.ids[SUBJECT], predicates.ids[i], objects.ids[j]}}))
                return false;
    return true;
}

static Relatives without_first(Relatives relatives)
{
    return (Relatives){relatives.ids + 1, relatives.count - 1};
}

bool infer_sources(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user)
{
    const TermId *object = &pattern.ids[OBJECT];
    const TermId any = NO_TERM;
    const Ladder ladder = ladder_of(execution->hierarchy, pattern.ids[PREDICATE]);
    const bool has_predicate = pattern.ids[PREDICATE] != NO_TERM;
    /* A subject has few triples, while a class may have hundreds below it. */
    if (pattern.ids[SUBJECT] != NO_TERM && (!has_predicate || ladder != LADDER_NONE))
        return visit_sources(execution, pattern, (Relatives){&any, 1}, visit, user);
    if (has_predicate)
        return visit_sources(execution, pattern, infer_relatives(execution, object, ladder, DOWNWARD), visit,
                             user);
    const Relatives classes = infer_relatives(execution, object, LADDER_CLASSES, DOWNWARD);
    const Relatives properties = infer_relatives(execution, object, LADDER_PROPERTIES, DOWNWARD);
    return visit_sources(execution, pattern, classes, visit, user) &&
           (classes.count > 1 || visit_sources(execution, pattern, without_first(properties), visit, user));
}

/* An inferred triple that is also stated is visited when its own turn comes. */
static bool visit_inferred(Inference *inference, IdTriple triple)
{
    if (view_has_stated(inference->execution, triple) || !tuple_set_add(&inference->inferred, triple.ids))
        return true;
    return inference->visit(inference->user, triple);
}

static bool climb(void *user, IdTriple stated)
{
    Inference *inference = user;
    Execution *execution = inference->execution;
    const TermId *wanted = inference->pattern.ids;
    const Relatives predicates =
        wanted[PREDICATE] != NO_TERM
            ? (Relatives){&wanted[PREDICATE], 1}
            : infer_relatives(execution, &stated.ids[PREDICATE], LADDER_PROPERTIES, UPWARD);
    for (size_t i = 0; i < predicates.count; i++) {
        const Ladder ladder = ladder_of(execution->hierarchy, predicates.ids[i]);
        const Relatives objects = infer_relatives(execution, &stated.ids[OBJECT], ladder, UPWARD);
        for (size_t j = 0; j < objects.count; j++) {
            if (wanted[OBJECT] != NO_TERM && objects.ids[j] != wanted[OBJECT])
                continue;
            const IdTriple triple = {{stated.ids[SUBJECT], predicates.ids[i], objects.ids[j]}};
            const bool is_stated = j == 0 && predicates.ids[i] == stated.ids[PREDICATE];
            if (!(is_stated ? inference->visit(inference->user, triple) : visit_inferred(inference, triple)))
                return false;
        }
    }
    return true;
}

static bool match_source(void *user, IdTriple source)
{
    Inference *inference = user;
    return view_match_stated(inference->execution, source, climb, inference);
}

bool infer_match(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user)
{
    Inference inference = {execution, pattern, visit, user, {.width = POSITION_COUNT}};
    const bool is_whole = infer_sources(execution, pattern, match_source, &inference);
    tuple_set_free(&inference.inferred);
    return is_whole;
}
