/* Compares two outlines. Each relation asks of every edge or vertex of one whether the other has a match. */
#include "geometry/topology/outlines.h"

typedef struct Matching {
    const Outlines *own, *other;
    double tolerance;
    bool rims_only;

    /* What a match is being looked for. */
    const Edge *edge;
    PlanePoint point;
    double reach;
} Matching;

static double distance_from(const Edge *edge, PlanePoint point)
{
    if (!points_equal(edge->start, edge->end) && edge_spans(edge, point))
        return fabs(edge_offset(edge, point));
    return fmin(point_distance(edge->start, point), point_distance(edge->end, point));
}

static bool counts(const Matching *matching, const Outlines *outlines, const Outline *part, const Edge *edge)
{
    return !matching->rims_only || !outlines_share_edge(outlines, part, edge);
}

static bool has_match(Matching *matching, PlanePoint point, double tolerance, EdgeTest *test)
{
    matching->point = point;
    matching->reach = tolerance + point_noise(point);
    return outlines_have_edge(matching->other, point, matching->reach, test, matching);
}

static bool passes_point(void *user, const Outline *part, const Edge *edge)
{
    const Matching *matching = user;
    return distance_from(edge, matching->point) <= matching->reach &&
           counts(matching, matching->other, part, edge);
}

static bool ends_at_point(void *user, const Outline *part, const Edge *edge)
{
    const Matching *matching = user;
    return fmin(point_distance(edge->start, matching->point), point_distance(edge->end, matching->point)) <=
               matching->reach &&
           counts(matching, matching->other, part, edge);
}

/* Two senders may give one arc by different middle points, each of which is rounded. */
static double arc_tolerance(const Matching *matching, const Outline *part)
{
    return fmax(matching->tolerance, 2 * part->leeway.track);
}

static bool is_same_edge(void *user, const Outline *part, const Edge *edge)
{
    const Matching *matching = user;
    const Edge *own = matching->edge;
    const double forwards =
        fmax(point_distance(own->start, edge->start), point_distance(own->end, edge->end));
    const double backwards =
        fmax(point_distance(own->start, edge->end), point_distance(own->end, edge->start));
    if (fmin(forwards, backwards) > matching->reach)
        return false;
    return (own->bulge == 0 && edge->bulge == 0) ||
           distance_from(edge, edge_middle(own)) <= fmax(matching->reach, arc_tolerance(matching, part));
}

static bool edge_is_matched(void *user, const Outline *part, const Edge *edge)
{
    (void)part;
    Matching *matching = user;
    matching->edge = edge;
    return has_match(matching, edge->start, matching->tolerance, is_same_edge);
}

static bool ends_are_matched(void *user, const Outline *part, const Edge *edge)
{
    Matching *matching = user;
    return !counts(matching, matching->own, part, edge) ||
           (has_match(matching, edge->start, matching->tolerance, ends_at_point) &&
            has_match(matching, edge->end, matching->tolerance, ends_at_point));
}

static bool edge_is_followed(void *user, const Outline *part, const Edge *edge)
{
    Matching *matching = user;
    const double middle_tolerance = edge->bulge == 0 ? matching->tolerance : arc_tolerance(matching, part);
    return !counts(matching, matching->own, part, edge) ||
           (has_match(matching, edge->start, matching->tolerance, passes_point) &&
            has_match(matching, edge_middle(edge), middle_tolerance, passes_point));
}

typedef struct SurfaceSearch {
    const Outlines *surfaces;
    PlanePoint point;
    bool found;
} SurfaceSearch;

static void test_surface(void *user, uint32_t number)
{
    SurfaceSearch *search = user;
    const Outline *part = &search->surfaces->parts[number];
    if (part->type == GEOMETRY_POLYGON && linework_holds(&part->linework, search->point, NO_RING))
        search->found = true;
}

static bool point_is_held(Matching *matching, const Outline *part, PlanePoint point)
{
    if (has_match(matching, point, part->leeway.track, passes_point))
        return true;
    SurfaceSearch search = {matching->other, point, false};
    if (matching->other->count)
        box_tree_search(&matching->other->tree, (BoundingBox){point.x, point.y, point.x, point.y},
                        test_surface, &search);
    return search.found;
}

static bool ends_are_held(void *user, const Outline *part, const Edge *edge)
{
    return point_is_held(user, part, edge->start) && point_is_held(user, part, edge->end);
}

static bool all_match(Context *context, const Outlines *own, const Outlines *other, double tolerance,
                      EdgeTest *test)
{
    return outlines_all_edges(context, own, test,
                              &(Matching){.own = own, .other = other, .tolerance = tolerance});
}

static bool rims_match(Context *context, const Outlines *a, const Outlines *b, double tolerance,
                       EdgeTest *test)
{
    Matching forwards = {.own = a, .other = b, .tolerance = tolerance, .rims_only = true};
    Matching backwards = {.own = b, .other = a, .tolerance = tolerance, .rims_only = true};
    return outlines_all_edges(context, a, test, &forwards) &&
           outlines_all_edges(context, b, test, &backwards);
}

bool outlines_cover(Context *context, const Outlines *a, const Outlines *b, double tolerance)
{
    return b->count > 0 && all_match(context, b, a, tolerance, edge_is_matched);
}

bool outlines_have_vertices_in(Context *context, const Outlines *a, const Outlines *b, double tolerance)
{
    return all_match(context, a, b, tolerance, ends_are_matched);
}

bool outlines_lie_in(Context *context, const Outlines *a, const Outlines *b, double tolerance)
{
    return all_match(context, a, b, tolerance, ends_are_held);
}

bool outlines_have_same_vertices(Context *context, const Outlines *a, const Outlines *b, double tolerance)
{
    return rims_match(context, a, b, tolerance, ends_are_matched);
}

bool outlines_coincide(Context *context, const Outlines *a, const Outlines *b, double tolerance)
{
    return rims_match(context, a, b, tolerance, edge_is_followed);
}
