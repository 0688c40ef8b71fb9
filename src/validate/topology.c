/* Checks that INTERLIS lines and surfaces do not cross themselves, and that the surfaces of an AREA do not
 * overlap within their basket. Coordinates are rounded to their domain first. */
#include "base/memory.h"
#include "base/number.h"
#include "geometry/topology/area_set.h"
#include "validate/transferred.h"

enum {
    PLACE_DECIMALS = 4, /* of a place in a message, unless the domain has more */
    FINE_DECIMALS = 9
};

/* The surfaces of one AREA in the basket at hand. */
typedef struct BasketArea {
    const char *name;
    unsigned decimals;
    AreaSet set;
} BasketArea;

struct Topology {
    Linework linework;
    Buffer message;

    const DataFile *file; /* and the number of the basket that the areas are in */
    uint64_t basket;
    Arena arena;
    ARRAY(BasketArea *) areas;
    Spill sources; /* the line and path of each surface, whose tag is the offset of these */
};

static unsigned decimals_for(const GeometryRule *rule)
{
    const double scale = rule->axes[0].scale;
    return scale == 0 || scale > pow(10, PLACE_DECIMALS) ? FINE_DECIMALS : PLACE_DECIMALS;
}

/* "… at 1 2", valid until the next call. */
static const char *place_of(Topology *topology, Flaw flaw, Leeway leeway, unsigned decimals)
{
    Buffer *message = &topology->message;
    message->length = 0;
    buffer_add_string(message, "at ");
    number_write(message, flaw.place.x, decimals);
    buffer_add_char(message, ' ');
    number_write(message, flaw.place.y, decimals);
    if (flaw.kind == FLAW_ARC_OVERLAP) {
        buffer_add_string(message, "; an arc overlaps by ");
        number_write(message, flaw.height, decimals);
        buffer_add_string(message, ", and may by ");
        number_write(message, leeway.overlap, decimals);
    }
    return buffer_text(message).data;
}

/* A finding on a single line or surface. */
static void find_flaw(const CheckedGeometry *subject, const GeometryRule *rule, Flaw flaw)
{
    static const char *const words[] = {
        [FLAW_CROSSING] = "it crosses itself",
        [FLAW_ARC_OVERLAP] = "it crosses itself",
        [FLAW_LOOSE_VERTEX] = "a vertex lies within another segment",
        [FLAW_DOUBLE_EDGE] = "it has a segment twice",
        [FLAW_DOUBLE_VERTEX] = "it passes a vertex twice",
        [FLAW_STRAY_HOLE] = "an inner boundary lies outside the surface",
        [FLAW_DIVIDED] = "its boundaries touch so that the surface falls apart",
        [FLAW_COVERED] = "its surfaces overlap",
    };
    find_in_geometry(subject, CHECK_TOPOLOGY, "%s %s", words[flaw.kind],
                     place_of(subject->validator->topology, flaw, rule->leeway, decimals_for(rule)));
}

/* The fault of the segment that ends at the vertex, or NULL. */
static const char *segment_fault(const Course *course, size_t vertex, double scale)
{
    const Position *position = &course->points.items[vertex];
    const PlanePoint start = point_rounded(position - 1, scale), end = point_rounded(position, scale);
    const CurvedSegment *curve = course_curve(course, vertex);
    if (!curve || !curve->is_arc)
        return points_equal(start, end) ? "a point is repeated" : NULL;
    const PlanePoint middle = point_of(&curve->middle);
    if (points_equal(middle, start) || points_equal(middle, end) ||
        (!points_equal(start, end) && !isfinite(edge_bulge_through(start, middle, end))))
        return "the middle point is not between the ends of the arc that ends";
    return NULL;
}

/* False after a finding, or if the course cannot be followed. */
static bool check_segments(const CheckedGeometry *subject, const GeometryRule *rule, const Course *course,
                           bool must_be_simple)
{
    for (size_t i = 1; i < course->points.count; i++) {
        const CurvedSegment *curve = course_curve(course, i);
        const char *fault = segment_fault(course, i, rule->axes[0].scale);
        const Position *end = &course->points.items[i];
        if (fault) {
            find_in_geometry(subject, CHECK_TOPOLOGY, "%s at %.*s %.*s", fault, POSITION_SHOWN(end));
            return false;
        }
        if (curve && !curve->is_arc && must_be_simple) {
            validator_omit(subject->validator, "line forms",
                           "overlaps of %s where it has segments of a LINE FORM, whose course is not known",
                           rule->attribute);
            return false;
        }
    }
    return true;
}

/* Leaves the part in the linework. False if it is not known to be sound. */
static bool check_part(const CheckedGeometry *subject, const GeometryRule *rule, const TransferredPart *part)
{
    const bool is_surface = part->type == GEOMETRY_POLYGON;
    for (size_t i = 0; i < part->courses.count; i++)
        if (!check_segments(subject, rule, &part->courses.items[i], is_surface || rule->is_simple))
            return false;
    if (!is_surface && !rule->is_simple)
        return true;
    Context *context = subject->validator->context;
    Linework *linework = &subject->validator->topology->linework;
    courses_to_linework(linework, part->courses.items, part->courses.count, rule->axes[0].scale);
    /* Without the model, nobody knows how far arcs may overlap. */
    const Leeway leeway = rule->keyword ? rule->leeway : (Leeway){0, INFINITY};
    const Flaw flaw = is_surface ? linework_surface_flaw(context, linework, leeway)
                                 : linework_line_flaw(context, linework, leeway);
    if (flaw.kind == FLAW_DOUBLE_VERTEX && !is_surface && rule->may_meet_itself)
        report_warning(context, (Place){subject->file->name, subject->line},
                       "geometry %.*s passes a vertex twice %s; in INTERLIS 2.4 that is a finding",
                       TEXT_SHOWN(subject->path),
                       place_of(subject->validator->topology, flaw, leeway, decimals_for(rule)));
    else if (flaw.kind)
        find_flaw(subject, rule, flaw);
    return !flaw.kind;
}

static CheckedGeometry stored_geometry(Validator *validator, Arena *arena, uint64_t offset)
{
    Topology *topology = validator->topology;
    CheckedGeometry subject = {.validator = validator, .file = topology->file};
    spill_read(&subject.line, &topology->sources, offset, sizeof subject.line);
    offset += sizeof subject.line;
    subject.path = spill_read_text(&topology->sources, &offset, arena);
    return subject;
}

typedef struct AreaReport {
    Validator *validator;
    const BasketArea *area;
} AreaReport;

static bool find_area_flaw(void *user, uint64_t earlier, uint64_t later, Flaw flaw)
{
    const AreaReport *report = user;
    Validator *validator = report->validator;
    Arena arena = {0};
    const CheckedGeometry other = stored_geometry(validator, &arena, earlier);
    const CheckedGeometry subject = stored_geometry(validator, &arena, later);
    const Text owner = geometry_owner(validator, &arena, other.path);
    const char *name = earlier == later
                           ? "another of its own"
                           : arena_printf(&arena, "that of %.*s (line %u)", TEXT_SHOWN(owner), other.line);
    const char *place = place_of(validator->topology, flaw, report->area->set.leeway, report->area->decimals);
    if (flaw.kind == FLAW_LOOSE_VERTEX)
        find_in_geometry(&subject, CHECK_TOPOLOGY,
                         "its area touches %s where only one of them has a vertex, %s", name, place);
    else
        find_in_geometry(&subject, CHECK_TOPOLOGY, "its area overlaps %s %s", name, place);
    arena_free(&arena);
    return true;
}

static void drop_areas(Topology *topology)
{
    for (size_t i = 0; i < topology->areas.count; i++)
        area_set_free(&topology->areas.items[i]->set);
    memset(&topology->areas, 0, sizeof topology->areas);
    Context *context = topology->sources.context;
    spill_free(&topology->sources);
    topology->sources = spill_make(context);
    arena_reset(&topology->arena);
    topology->file = NULL;
}

void check_areas(Validator *validator)
{
    Topology *topology = validator->topology;
    if (!topology)
        return;
    for (size_t i = 0; i < topology->areas.count; i++) {
        BasketArea *area = topology->areas.items[i];
        area_set_find_flaws(&area->set, find_area_flaw, &(AreaReport){validator, area});
    }
    drop_areas(topology);
}

/* The set that the geometry belongs to. The areas of an earlier basket are checked now. */
static AreaSet *area_of(const CheckedGeometry *subject, const TransferredGeometry *geometry)
{
    Topology *topology = subject->validator->topology;
    if (topology->file != subject->file || topology->basket != geometry->basket)
        check_areas(subject->validator);
    topology->file = subject->file;
    topology->basket = geometry->basket;
    const GeometryRule *rule = geometry->rule;
    for (size_t i = 0; i < topology->areas.count; i++)
        if (string_is(topology->areas.items[i]->name, rule->area))
            return &topology->areas.items[i]->set;
    BasketArea *area = ARENA_NEW(&topology->arena, BasketArea);
    *area = (BasketArea){rule->area, decimals_for(rule),
                         area_set_make(subject->validator->context, rule->leeway)};
    ARRAY_PUSH(&topology->arena, topology->areas, area);
    return &area->set;
}

/* Adds the sound surfaces to the set, with that tag. */
static void check_parts(const CheckedGeometry *subject, const TransferredGeometry *geometry, AreaSet *set,
                        uint64_t tag)
{
    for (size_t i = 0; i < geometry->parts.count; i++)
        if (check_part(subject, geometry->rule, &geometry->parts.items[i]) && set)
            area_set_add(set, &subject->validator->topology->linework, tag);
}

static void check_multi_surface(const CheckedGeometry *subject, const TransferredGeometry *geometry)
{
    AreaSet set = area_set_make(subject->validator->context, geometry->rule->leeway);
    set.forbids_borders = true;
    check_parts(subject, geometry, &set, 0);
    const Flaw flaw = area_set_first_flaw(&set);
    if (flaw.kind)
        find_flaw(subject, geometry->rule, flaw);
    area_set_free(&set);
}

void check_topology(const CheckedGeometry *subject, const TransferredGeometry *geometry)
{
    Validator *validator = subject->validator;
    if (!validator->topology) {
        validator->topology = memory_zeroed(1, sizeof *validator->topology);
        validator->topology->sources = spill_make(validator->context);
    }
    const GeometryRule *rule = geometry->rule;
    if (rule->area) {
        AreaSet *set = area_of(subject, geometry);
        Spill *sources = &validator->topology->sources;
        const uint64_t tag = spill_add(sources, &subject->line, sizeof subject->line);
        spill_add_text(sources, subject->path);
        check_parts(subject, geometry, set, tag);
    } else if (rule->type == GEOMETRY_POLYGON && geometry->packing == PACKING_MULTI &&
               geometry->parts.count > 1) {
        check_multi_surface(subject, geometry);
    } else {
        check_parts(subject, geometry, NULL, 0);
    }
}

void topology_free(Topology *topology)
{
    if (!topology)
        return;
    drop_areas(topology);
    arena_free(&topology->arena);
    linework_free(&topology->linework);
    buffer_free(&topology->message);
    memory_free(topology);
}
