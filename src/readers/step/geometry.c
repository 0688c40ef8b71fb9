/* Builds points, lines and surfaces from OKSTRA's geometry entities, by the notes of the survey. */
#include "geometry/chain.h"
#include "geometry/curves.h"
#include "readers/step/geometry_survey.h"

#include <inttypes.h>

/* Ends that lie this close, in metres, are taken to meet. */
#define JOINT_GAP 0.001

typedef struct Shaper {
    CteReader *reader;
    Arena *arena;
    const Crs *crs;
    bool crs_stated;
    size_t budget;
    InstanceIds parts; /* the records that have gone into it */
    const char *problem;
} Shaper;

static bool give_up(Shaper *shaper, InstanceId id, const char *problem)
{
    if (!shaper->problem)
        shaper->problem = arena_printf(shaper->arena, "#%" PRIu64 " %s",
                                       cte_instance_number(&shaper->reader->store, id), problem);
    return false;
}

/* Notes that a record has gone into the geometry, so that it is not handed on by itself. The exception is a
 * record that an object refers to and that cannot become a geometry node. */
static void use(Shaper *shaper, InstanceId id)
{
    if (!cte_has_flag(shaper->reader, id, INSTANCE_REFERENCED) ||
        cte_shape_of(shaper->reader, id) >= SHAPE_POINT)
        ARRAY_PUSH(shaper->arena, shaper->parts, id);
}

/* What follows a position's coordinates may name its CRS. */
static void note_crs(Shaper *shaper, InstanceId position, const Parameter *record)
{
    CteReader *reader = shaper->reader;
    bool named = false;
    const Crs *crs = cte_crs_among(&named, reader, record, true);
    for (const Parameter *argument = record->items->next; argument; argument = argument->next) {
        if (argument->kind == PARAMETER_STRING && argument->text.length && !crs)
            crs = crs_find(reader->set->settings.registry, argument->text);
        else if (argument->kind != PARAMETER_UNSET && !crs)
            cte_set_flag(reader, position, INSTANCE_SAYS_MORE);
    }
    if (crs && shaper->crs_stated && !crs_same(crs, shaper->crs))
        give_up(shaper, position, "is in another CRS than the positions before it");
    if (crs) {
        shaper->crs = crs;
        shaper->crs_stated = true;
    }
}

static bool read_position(Position *position, Shaper *shaper, InstanceId point)
{
    const InstanceId id = cte_links_of(shaper->reader, point)[POINT_POSITION];
    const Parameter *record = cte_load(shaper->reader, id);
    const Parameter *coordinates = parameter_item(record, 0);
    if (!record || coordinates->kind != PARAMETER_LIST || coordinates->count < 2 || coordinates->count > 3)
        return give_up(shaper, point, "has no position with two or three coordinates");
    *position = (Position){{NULL}, {0}};
    size_t axis = 0;
    FOR_ITEMS(number, coordinates) {
        const Text text = number->text;
        if ((number->kind != PARAMETER_REAL && number->kind != PARAMETER_INTEGER) || text.length > UINT8_MAX)
            return give_up(shaper, id, "has a coordinate that is no number");
        position->text[axis] = text.data;
        /* The format writes a whole real as "12.", and the point is dropped. */
        const bool ends_with_point = text.data[text.length - 1] == '.';
        position->length[axis] = (uint8_t)(ends_with_point ? text.length - 1 : text.length);
        axis++;
    }
    if (record->count != 2 || coordinates->next->kind != PARAMETER_UNSET)
        note_crs(shaper, id, record);
    use(shaper, point);
    use(shaper, id);
    return true;
}

/* Continues a piece that ends with the segment's start. */
static bool add_segment(Geometry *piece, Shaper *shaper, const CteEdge *edge)
{
    CteReader *reader = shaper->reader;
    const DataSettings *settings = &reader->set->settings;
    Position points[3];
    if (!read_position(&points[2], shaper, edge->to))
        return false;
    use(shaper, edge->id);
    if (cte_shape_of(reader, edge->id) == SHAPE_STRAIGHT) {
        ARRAY_PUSH(shaper->arena, piece->positions, points[2]);
        return true;
    }
    const InstanceIds *middle = cte_parts_of(reader, edge->id);
    if (middle->count != 1 || !read_position(&points[1], shaper, middle->items[0]))
        return give_up(shaper, edge->id, "is an arc without exactly one middle point");
    /* The arc starts at the piece's last point, which curve_arcs adds again. */
    piece->positions.count--;
    points[0] = piece->positions.items[piece->positions.count];
    const Lineariser lineariser = {shaper->arena, settings->registry, shaper->crs, settings->tolerance,
                                   &shaper->budget};
    return curve_arcs(&piece->positions, &lineariser, points, 3) ||
           give_up(shaper, edge->id, "needs too many points for the tolerance");
}

typedef ARRAY(CteEdge) CteEdges;

static bool collect_edges(CteEdges *edges, Shaper *shaper, InstanceId line)
{
    CteReader *reader = shaper->reader;
    FOR_ITEMS(argument, cte_load(reader, line)) {
        FOR_EACH(item, argument) {
            const InstanceId id = cte_target(reader, item);
            const bool segment = cte_is_segment(cte_shape_of(reader, id));
            if ((item->kind == PARAMETER_REFERENCE && !id) ||
                (!segment && cte_has_keyword(reader, id, "LINIENELEMENT")))
                return give_up(shaper, line, "has a part that is missing, or neither straight nor an arc");
            if (!segment)
                continue;
            const InstanceId *ends = cte_links_of(reader, id);
            if (!ends[SEGMENT_START] || !ends[SEGMENT_END])
                return give_up(shaper, id, "lacks its start or its end");
            ARRAY_PUSH(shaper->arena, *edges, (CteEdge){id, ends[SEGMENT_START], ends[SEGMENT_END]});
        }
    }
    return edges->count || give_up(shaper, line, "has no segments");
}

static double joint_gap(const Shaper *shaper)
{
    return JOINT_GAP / (shaper->crs && shaper->crs->iri ? shaper->crs->metres : 1);
}

/* Adds the stretches in which the line's segments hang together. */
static bool add_pieces(Geometries *pieces, Shaper *shaper, InstanceId line)
{
    CteEdges edges = {0};
    if (!collect_edges(&edges, shaper, line))
        return false;
    use(shaper, line);
    cte_order_edges(shaper->arena, edges.items, edges.count);
    for (size_t i = 0; i < edges.count; i++) {
        if (i == 0 || edges.items[i - 1].to != edges.items[i].from) {
            Geometry *piece = geometry_new(shaper->arena, GEOMETRY_LINE_STRING);
            Position start;
            if (!read_position(&start, shaper, edges.items[i].from))
                return false;
            ARRAY_PUSH(shaper->arena, piece->positions, start);
            ARRAY_PUSH(shaper->arena, *pieces, piece);
        }
        if (!add_segment(pieces->items[pieces->count - 1], shaper, &edges.items[i]))
            return false;
    }
    return true;
}

/* Linienfunktion 1 is a hole. */
static bool is_hole(Shaper *shaper, InstanceId ring)
{
    CteReader *reader = shaper->reader;
    FOR_ITEMS(argument, cte_load(reader, ring)) {
        const InstanceId id = cte_target(reader, argument);
        if (cte_shape_of(reader, id) == SHAPE_RING_ROLE) {
            use(shaper, id);
            return text_is(parameter_item(cte_load(reader, id), 0)->text, "1");
        }
    }
    return false;
}

/* Several lines may make one ring. */
static bool add_rings(Geometry *polygon, Shaper *shaper, InstanceId surface, bool holes)
{
    const InstanceIds *ties = cte_parts_of(shaper->reader, surface);
    Geometries pieces = {0};
    for (size_t i = 0; i < ties->count; i++) {
        const InstanceId tie = ties->items[i], line = cte_links_of(shaper->reader, tie)[RING_LINE];
        if (is_hole(shaper, tie) != holes)
            continue;
        if (!line || !add_pieces(&pieces, shaper, line))
            return give_up(shaper, tie, "has no line");
        use(shaper, tie);
    }
    if (pieces.count == 0)
        return true;
    Geometry *joined = chain_join(shaper->arena, &pieces, joint_gap(shaper));
    for (size_t i = 0; i == 0 || i < joined->parts.count; i++) {
        Geometry *ring = joined->parts.count ? joined->parts.items[i] : joined;
        if (!chain_close(shaper->arena, ring, joint_gap(shaper)) || ring->positions.count < 4)
            return give_up(shaper, surface, "has a ring that is not closed");
        ARRAY_PUSH(shaper->arena, polygon->parts, ring);
    }
    return true;
}

static Geometry *build_shape(Shaper *shaper, InstanceId id)
{
    const EntityShape shape = cte_shape_of(shaper->reader, id);
    if (shape == SHAPE_LINE) {
        Geometries pieces = {0};
        return add_pieces(&pieces, shaper, id) ? chain_join(shaper->arena, &pieces, joint_gap(shaper)) : NULL;
    }
    Geometry *geometry =
        geometry_new(shaper->arena, shape == SHAPE_POINT ? GEOMETRY_POINT : GEOMETRY_POLYGON);
    Position position;
    use(shaper, id);
    if (shape == SHAPE_POINT && read_position(&position, shaper, id))
        ARRAY_PUSH(shaper->arena, geometry->positions, position);
    if (shape == SHAPE_SURFACE && add_rings(geometry, shaper, id, false)) {
        if (geometry->parts.count == 1)
            add_rings(geometry, shaper, id, true);
        else
            give_up(shaper, id, "has not exactly one outer ring");
    }
    return geometry;
}

static Geometry *as_multi(Arena *arena, Geometry *single)
{
    if (single->type > GEOMETRY_POLYGON)
        return single;
    Geometry *multi = geometry_new(arena, single->type + GEOMETRY_MULTI_POINT - GEOMETRY_POINT);
    ARRAY_PUSH(arena, multi->parts, single);
    return multi;
}

Text cte_add_geometry(CteReader *reader, InstanceId id, bool multi)
{
    DataSet *set = reader->set;
    const Text path = cte_path(reader, cte_instance_number(&reader->store, id), multi ? "~multi" : "");
    if (!cte_set_flag(reader, id, multi ? INSTANCE_MULTI_NODE : INSTANCE_NODE))
        return path;
    Shaper shaper = {.reader = reader,
                     .arena = &set->arena,
                     .crs = set->settings.source_crs ? set->settings.source_crs : reader->trasse_crs,
                     .budget = MAX_CURVE_POINTS};
    Geometry *geometry = build_shape(&shaper, id);
    GeometryNode node = {.path = path, .line = reader->line, .crs = shaper.crs};
    if (shaper.problem || !geometry) {
        node.problem =
            arena_printf(&set->arena, "%s; it gets no WKT, and its records are kept", shaper.problem);
    } else {
        for (size_t i = 0; i < shaper.parts.count; i++)
            cte_set_flag(reader, shaper.parts.items[i], INSTANCE_USED);
        node.geometry = multi ? as_multi(&set->arena, geometry) : geometry;
        size_t counts[2] = {0, 0};
        geometry_count_positions(counts, geometry);
        const size_t without_z = counts[0], with_z = counts[1];
        node.has_z = without_z == 0;
        if (without_z && with_z)
            node.problem = "only some of its positions have a height, so the WKT has none";
    }
    ARRAY_PUSH(&set->arena, reader->nodes, node);
    return path;
}
