/* Searches a spatial index. For each of its CRSs, the probe's box is widened by the reach, and carried into
 * that CRS by way of degrees. Whatever is doubtful makes the window larger. */
#include "sparql/geo_search.h"

#include "geometry/earth.h"
#include "sparql/functions/geo_operands.h"

/* Covers the error of a grid that counts as true, and that of a buffer. */
#define REACH_FACTOR 1.01
/* Covers rounding, and what counts as meeting across two CRSs. */
#define REACH_MARGIN_METRES (5 * SNAP_METRES)

typedef struct GeoProbe {
    Workspace *workspace;
    CrsRegistry *registry;
    const Figure *figure;
    double metres;
    bool has_degrees;
    BoundingBox degrees; /* all that is within reach */
} GeoProbe;

/* Reading the term gives the warning that says what is wrong with it. */
static void warn_of_term(Workspace *workspace, const Graph *graph, TermId id)
{
    const Term term = graph_term(graph, id);
    Operand operand;
    GeometryLiteral literal;
    operand_read(&operand, workspace, &term, operand_type_of(&term));
    geo_literal(&literal, workspace, &operand);
}

static void warn_of_objects(Workspace *workspace, const GeoIndex *index, const Graph *graph, TermId predicate)
{
    TermId previous = NO_TERM;
    for (TripleCursor cursor = graph_match(graph, (IdTriple){{NO_TERM, predicate, NO_TERM}});
         cursor_next(&cursor);) {
        const TermId object = cursor.triple.ids[OBJECT];
        if (object == previous || geo_index_has(index, object))
            continue;
        if (context_failed(workspace->context))
            return;
        warn_of_term(workspace, graph, object);
        previous = object;
    }
}

const GeoIndex *geo_index_of_graph(Workspace *workspace, const Graph *graph, TermId predicate)
{
    const GeoIndex *index = graph_geo_index(graph, workspace->context);
    if (!index || !geo_is_first_time(workspace, KEY_OF(predicate)))
        return index;
    if (predicate != NO_TERM) {
        warn_of_objects(workspace, index, graph, predicate);
        return index;
    }
    for (size_t i = 0; i < index->malformed.count && !context_failed(workspace->context); i++)
        warn_of_term(workspace, graph, index->malformed.items[i]);
    return index;
}

void geo_index_add(GeoIndex *index, Workspace *workspace, const Operand *geometry, uint32_t number)
{
    const Figure *figure = geometry->type == OPERAND_NONE ? NULL : geo_figure(workspace, geometry);
    if (figure)
        geo_index_add_box(index, &(GeometryBox){number, figure_is_empty(figure) ? BOX_EMPTY : BOX_PLACED,
                                                text_of(figure->plane->name), figure->box});
}

static BoundingBox reach_in_degrees(GeoProbe *probe)
{
    if (!probe->has_degrees) {
        const BoundingBox box = box_to_degrees(probe->registry, probe->figure->plane, probe->figure->box);
        probe->degrees = degrees_widened(box, probe->metres);
        probe->has_degrees = true;
    }
    return probe->degrees;
}

static BoundingBox reach_in_plane(GeoProbe *probe, const Crs *plane)
{
    if (plane == probe->figure->plane) {
        const BoundingBox window = box_widened(probe->figure->box, probe->metres / plane->metres);
        const bool needs_contact = probe->metres <= REACH_MARGIN_METRES && !plane->geographic;
        if (needs_contact || !plane->iri || grid_is_true(probe->registry, plane, window))
            return window;
    }
    return box_from_degrees(probe->registry, plane, reach_in_degrees(probe));
}

/* There is one window for a group, so that no entry is found twice. */
static void add_if_useful(BoundingBox *window, BoundingBox more, BoundingBox bounds)
{
    if (boxes_meet(more, bounds))
        *window = box_union(*window, more);
}

static void add_plane(BoundingBox *window, GeoProbe *probe, const Crs *plane, BoundingBox bounds)
{
    const BoundingBox reach = reach_in_plane(probe, plane);
    add_if_useful(window, reach, bounds);
    for (int turn = -360; plane->geographic && turn <= 360; turn += 2 * 360)
        add_if_useful(window, (BoundingBox){reach.x0 + turn, reach.y0, reach.x1 + turn, reach.y1}, bounds);
}

static bool is_first_meeting(const GeoProbe *probe, const Crs *crs)
{
    const Crs *const pair[] = {probe->figure->plane, crs};
    return geo_is_first_time(probe->workspace, KEY_OF(pair));
}

static bool has_place_on_earth(CrsRegistry *registry, const Crs *crs, double x, double y)
{
    Vector point = {x, y, 0};
    const Crs *plane = crs_plane(registry, crs, x);
    return (crs_is_crs84(plane) || crs_to_degrees(&point, registry, plane)) &&
           box_is_in_degrees((BoundingBox){point.x, point.y, point.x, point.y});
}

/* Geometries with impossible coordinates lie in no window, so the filter would never see them. */
static void check_bounds(const GeoProbe *probe, const Crs *crs, BoundingBox bounds)
{
    if (!has_place_on_earth(probe->registry, crs, bounds.x0, bounds.y0) ||
        !has_place_on_earth(probe->registry, crs, bounds.x1, bounds.y1))
        report_warning(
            probe->workspace->context, probe->workspace->place,
            "the geometries in %s reach from %.10g %.10g to %.10g %.10g, so some have no place on the "
            "earth and may be passed over; are they really in that CRS?",
            crs->name, bounds.x0, bounds.y0, bounds.x1, bounds.y1);
}

/* A bad datum shift may move the window off all geometries, so none would be transformed and tell of it. */
static void check_datum_shift(const GeoProbe *probe, const Crs *plane, BoundingBox bounds)
{
    Vector middle = {(bounds.x0 + bounds.x1) / 2, (bounds.y0 + bounds.y1) / 2, 0};
    if (plane != probe->figure->plane && !crs_is_crs84(plane))
        crs_transform(&middle, probe->registry, plane, crs_degrees(probe->registry));
}

/* In the group's own axis order. */
static BoundingBox window_for(GeoProbe *probe, const GeoGroup *group)
{
    const Crs *crs = crs_find(probe->registry, group->crs);
    if (!planes_are_comparable(probe->figure->plane, crs->iri ? crs : crs_plane(probe->registry, crs, 0))) {
        if (is_first_meeting(probe, crs))
            report_warning(
                probe->workspace->context, probe->workspace->place,
                "%zu geometries in %s are passed over: they cannot be compared with one in %s, because "
                "one of these has no known place on the earth",
                group->tree.count, crs->name, probe->figure->crs->name);
        return EMPTY_BOX;
    }
    if (crs_is_geocentric(crs))
        return ENDLESS_BOX;
    const BoundingBox bounds =
        crs->northing_first ? box_with_axes_swapped(group->tree.bounds) : group->tree.bounds;
    /* The two differ if only some of the eastings start with the zone. */
    const Crs *western = crs_plane(probe->registry, crs, bounds.x0);
    const Crs *eastern = crs_plane(probe->registry, crs, bounds.x1);
    if ((western != probe->figure->plane || western->geographic) && is_first_meeting(probe, crs)) {
        check_bounds(probe, crs, bounds);
        if (western == eastern)
            check_datum_shift(probe, western, bounds);
    }
    BoundingBox window = EMPTY_BOX;
    add_plane(&window, probe, western, bounds);
    if (eastern != western)
        add_plane(&window, probe, eastern, bounds);
    return crs->northing_first ? box_with_axes_swapped(window) : window;
}

static void add_found(void *found, uint32_t number)
{
    id_list_add(found, number);
}

void geo_index_search(IdList *found, Workspace *workspace, const GeoIndex *index, const Operand *probe,
                      double metres)
{
    const Figure *figure = probe->type == OPERAND_NONE ? NULL : geo_figure(workspace, probe);
    if (!figure)
        return;
    /* Empty geometries meet nothing, but equal each other. */
    if (figure_is_empty(figure)) {
        id_list_add_all(found, index->empty.items, index->empty.count);
        return;
    }
    GeoProbe self = {workspace, &figure->geometer->registry, figure,
                     .metres = fmax(metres, 0) * REACH_FACTOR + REACH_MARGIN_METRES};
    for (size_t i = 0; i < index->groups.count && !context_failed(workspace->context); i++) {
        const GeoGroup *group = index->groups.items[i];
        const BoundingBox window = window_for(&self, group);
        if (!box_is_empty(window))
            box_tree_search(&group->tree, window, add_found, found);
    }
}

bool geo_reach_in_metres(double *metres, Workspace *workspace, const Operand *length, const Operand *unit)
{
    (void)workspace;
    GeoUnit found;
    if (!geo_find_length_unit(&found, unit) || !operand_as_double(metres, length) || isnan(*metres))
        return false;
    *metres = fmax(*metres, 0) * found.size * (found.gauge == GAUGE_DEGREES ? MAX_METRES_PER_DEGREE : 1);
    return true;
}

bool geo_pattern_needs_contact(Text pattern)
{
    return pattern_is_valid(pattern) && pattern_needs_contact(pattern.data);
}
