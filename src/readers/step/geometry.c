/* Builds geometries from OKSTRA's geometry entities, whose references may run in either direction. A survey
 * first notes how the records hang together, and the geometries are built from those notes.
 *
 * A PUNKT has a DIRECT_POSITION, and after it the lists of the segments that start at it, pass through it and
 * end at it. Alternatively a segment names its start, its end and its middle. A LINIE lists segments, and the
 * LINIE_FLAECHENELEMENTs that make it a ring of a FLAECHENELEMENT. */
#include "geometry/chain.h"
#include "geometry/curves.h"
#include "readers/step/packing.h"
#include "readers/step/reader.h"

#include <inttypes.h>
#include <strings.h>

/* Ends that lie this close, in metres, are taken to meet. */
#define JOINT_GAP 0.001

/* What the two `links` of an instance mean, for a point, a segment and a ring. */
enum {
    POINT_POSITION = 0
};

typedef enum SegmentPlace {
    SEGMENT_START,
    SEGMENT_END,
    SEGMENT_MIDDLE /* is no link: such points are the segment's `parts` */
} SegmentPlace;

enum {
    RING_LINE,
    RING_SURFACE
};

typedef struct Shaper {
    CteReader *reader;
    Arena *arena;
    const Crs *crs;
    bool crs_stated;
    size_t budget;
    InstanceIds parts; /* the records that have gone into it */
    const char *problem;
} Shaper;

static InstanceId *links_of(const CteReader *reader, InstanceId id)
{
    return cte_instance(&reader->store, id)->links;
}

static EntityShape shape_of(const CteReader *reader, InstanceId id)
{
    return id ? cte_entity_of(reader, id)->shape : SHAPE_OBJECT;
}

static bool is_segment(EntityShape shape)
{
    return shape == SHAPE_STRAIGHT || shape == SHAPE_ARC;
}

static bool has_keyword(const CteReader *reader, InstanceId id, const char *start)
{
    return id && text_starts_with(cte_entity_of(reader, id)->keyword, start);
}

static InstanceIds *parts_of(CteReader *reader, InstanceId whole)
{
    void **slot = map_slot(&reader->parts, KEY_OF(whole));
    if (!*slot)
        *slot = ARENA_NEW(&reader->arena, InstanceIds);
    return *slot;
}

static void add_part(CteReader *reader, InstanceId whole, InstanceId part)
{
    InstanceIds *parts = parts_of(reader, whole);
    ARRAY_PUSH(&reader->arena, *parts, part);
}

bool cte_is_shape_argument(CteReader *reader, const CteEntity *entity, const Parameter *argument)
{
    if (entity->shape == SHAPE_RING_ROLE)
        return true;
    if (entity->shape == SHAPE_POSITION)
        return argument->kind == PARAMETER_LIST;
    FOR_EACH(item, argument) {
        const InstanceId id = cte_target(reader, item);
        if (shape_of(reader, id) < SHAPE_POSITION || !cte_has_flag(reader, id, INSTANCE_USED))
            return false;
    }
    return true;
}

/* Where a point lies on the segments that one of its arguments lists. The attribute's name tells if a schema
 * gives one. Otherwise the argument after the position means the start, and the last one the end. */
static SegmentPlace place_named_by(const CteEntity *point, const Parameter *argument, size_t index,
                                   bool after_position)
{
    const Strings *encoding = &point->type->description.encoding;
    const char *name = 2 * index + 2 < encoding->count ? encoding->items[2 * index + 2] : NULL;
    if (name) {
        if (strcasestr(name, "beginn") || strcasestr(name, "anfang"))
            return SEGMENT_START;
        return strncasecmp(name, "ende", strlen("ende")) == 0 ? SEGMENT_END : SEGMENT_MIDDLE;
    }
    if (after_position)
        return SEGMENT_START;
    return argument->next ? SEGMENT_MIDDLE : SEGMENT_END;
}

/* A segment names its start first, then its end, and then any middle point. */
static SegmentPlace place_after(size_t earlier_points)
{
    if (earlier_points == 0)
        return SEGMENT_START;
    return earlier_points == 1 ? SEGMENT_END : SEGMENT_MIDDLE;
}

/* Notes that the record `id` refers to `other`. `place` matters only between a point and a segment. */
static void attach(CteReader *reader, InstanceId id, InstanceId other, SegmentPlace place)
{
    const EntityShape shape = shape_of(reader, id), other_shape = shape_of(reader, other);
    InstanceId *links = links_of(reader, id);
    if (shape == SHAPE_POINT && other_shape == SHAPE_POSITION) {
        links[POINT_POSITION] = other;
    } else if (shape == SHAPE_POINT && is_segment(other_shape)) {
        if (place == SEGMENT_MIDDLE)
            add_part(reader, other, id);
        else
            links_of(reader, other)[place] = id;
    } else if (is_segment(shape) && other_shape == SHAPE_POINT) {
        if (place == SEGMENT_MIDDLE)
            add_part(reader, id, other);
        else
            links[place] = other;
    } else if (shape == SHAPE_RING && (other_shape == SHAPE_LINE || other_shape == SHAPE_SURFACE)) {
        attach(reader, other, id, place);
    } else if (other_shape == SHAPE_RING && (shape == SHAPE_LINE || shape == SHAPE_SURFACE)) {
        InstanceId *link = &links_of(reader, other)[shape == SHAPE_SURFACE ? RING_SURFACE : RING_LINE];
        if (shape == SHAPE_SURFACE && *link != id)
            add_part(reader, id, other);
        *link = id;
    }
}

void cte_survey_geometry(CteReader *reader, InstanceId id, const Parameter *arguments)
{
    const CteEntity *entity = cte_entity_of(reader, id);
    size_t index = 0;
    size_t points = 0;
    bool after_position = false;
    FOR_ITEMS(argument, arguments) {
        const SegmentPlace place = entity->shape == SHAPE_POINT
                                       ? place_named_by(entity, argument, index, after_position)
                                       : place_after(points);
        index++;
        after_position = false;
        FOR_EACH(item, argument) {
            const InstanceId other = cte_target(reader, item);
            const EntityShape shape = shape_of(reader, other);
            after_position = shape == SHAPE_POSITION;
            if (shape == SHAPE_POINT)
                points++;
            if (shape >= SHAPE_POSITION)
                attach(reader, id, other, place);
            else if (entity->shape != SHAPE_RING_ROLE)
                cte_set_flag(reader, id, INSTANCE_SAYS_MORE);
        }
    }
}

static bool has_all_targets(CteReader *reader, const Parameter *arguments)
{
    FOR_ITEMS(argument, arguments)
        FOR_EACH(item, argument)
            if (item->kind == PARAMETER_REFERENCE && !cte_target(reader, item))
                return false;
    return true;
}

static void mark_surveyed(CteReader *reader, InstanceId id)
{
    cte_set_flag(reader, id, INSTANCE_SURVEYED);
    cte_entity_of(reader, id)->surveyed++;
}

/* Most records are points, segments and positions. Writers put the segments first, and each position right
 * after its point, so a point can usually be surveyed as soon as the record after it is stored. */
void cte_survey_early(CteReader *reader, InstanceId id, Text packed)
{
    if (reader->last_point && has_all_targets(reader, reader->last_point_record)) {
        cte_survey_geometry(reader, reader->last_point, reader->last_point_record);
        mark_surveyed(reader, reader->last_point);
    }
    reader->last_point = packed.data && shape_of(reader, id) == SHAPE_POINT ? id : 0;
    if (!packed.data)
        mark_surveyed(reader, id);
    if (!reader->last_point)
        return;
    Arena *arena = &reader->set->arena;
    arena_reset(arena);
    Parameter *record = ARENA_NEW(arena, Parameter);
    cte_unpack(record, arena, arena_text(arena, packed).data);
    reader->last_point_record = record;
}

/* The CRS that one of the arguments names, through a Koordinatenreferenzsystem or one of its keys. `named` is
 * set if there is such a key, even one that gives no known CRS. */
static const Crs *crs_among(bool *named, CteReader *reader, const Parameter *arguments, bool look_inside)
{
    const Crs *crs = NULL;
    FOR_ITEMS(argument, arguments) {
        const InstanceId id = cte_target(reader, argument);
        if (*named || !has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM") ||
            has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM_H"))
            continue;
        const Parameter *record = cte_load(reader, id);
        const Text code = parameter_item(record, 0)->text;
        *named = code.data && has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM_");
        if (*named)
            crs = crs_find_okstra(reader->set->settings.registry, code,
                                  has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM_3D"));
        else if (look_inside)
            crs = crs_among(named, reader, record, false);
    }
    return crs;
}

void cte_survey_trasse(CteReader *reader, const Parameter *arguments)
{
    bool named = false;
    const Crs *crs = crs_among(&named, reader, arguments, true);
    if (!named)
        return;
    reader->trassen_disagree |= !crs || (reader->trasse_crs && !crs_same(reader->trasse_crs, crs));
    reader->trasse_crs = reader->trassen_disagree ? NULL : crs;
}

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
    if (!cte_has_flag(shaper->reader, id, INSTANCE_REFERENCED) || shape_of(shaper->reader, id) >= SHAPE_POINT)
        ARRAY_PUSH(shaper->arena, shaper->parts, id);
}

/* What follows a position's coordinates may name its CRS. */
static void note_crs(Shaper *shaper, InstanceId position, const Parameter *record)
{
    CteReader *reader = shaper->reader;
    bool named = false;
    const Crs *crs = crs_among(&named, reader, record, true);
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
    const InstanceId id = links_of(shaper->reader, point)[POINT_POSITION];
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
    if (shape_of(reader, edge->id) == SHAPE_STRAIGHT) {
        ARRAY_PUSH(shaper->arena, piece->positions, points[2]);
        return true;
    }
    const InstanceIds *middle = parts_of(reader, edge->id);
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
            const bool segment = is_segment(shape_of(reader, id));
            if ((item->kind == PARAMETER_REFERENCE && !id) ||
                (!segment && has_keyword(reader, id, "LINIENELEMENT")))
                return give_up(shaper, line, "has a part that is missing, or neither straight nor an arc");
            if (!segment)
                continue;
            const InstanceId *ends = links_of(reader, id);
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
        if (shape_of(reader, id) == SHAPE_RING_ROLE) {
            use(shaper, id);
            return text_is(parameter_item(cte_load(reader, id), 0)->text, "1");
        }
    }
    return false;
}

/* Several lines may make one ring. */
static bool add_rings(Geometry *polygon, Shaper *shaper, InstanceId surface, bool holes)
{
    const InstanceIds *ties = parts_of(shaper->reader, surface);
    Geometries pieces = {0};
    for (size_t i = 0; i < ties->count; i++) {
        const InstanceId tie = ties->items[i], line = links_of(shaper->reader, tie)[RING_LINE];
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
    const EntityShape shape = shape_of(shaper->reader, id);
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
