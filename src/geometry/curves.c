/* Approximates arcs, circles, cubic splines and geodesics by chords. The number of chords follows from the
 * tolerance, and is charged to a budget so that bad input cannot use up the memory. */
#include "geometry/curves.h"

#include <geodesic.h>
#include <math.h>

/* sin²(15°), rounded down. It limits a chord to 60 degrees of its arc, however large the tolerance is. */
#define MAX_STEP_SINE_SQUARED 0.0669
/* A piece of a geodesic is never halved below the first length, and always above the second. In metres. */
#define MIN_GEODESIC_PIECE 1
#define MAX_GEODESIC_PIECE 50000

enum {
    MIN_DECIMALS = 3,
    MAX_DECIMALS = 12
};

double curve_tolerance(const Lineariser *lineariser)
{
    return lineariser->tolerance / (lineariser->crs ? lineariser->crs->metres : 1);
}

unsigned curve_decimals(const Lineariser *lineariser)
{
    return (unsigned)fmin(MAX_DECIMALS, fmax(MIN_DECIMALS, ceil(-log10(curve_tolerance(lineariser))) + 2));
}

static bool spend(const Lineariser *lineariser, double steps)
{
    if (!(steps <= (double)*lineariser->budget))
        return false;
    *lineariser->budget -= (size_t)steps;
    return true;
}

static void add_vector(Positions *line, const Lineariser *lineariser, Vector value, bool has_z)
{
    ARRAY_PUSH(lineariser->arena, *line,
               position_make(lineariser->arena, value, has_z, curve_decimals(lineariser)));
}

static bool both_have_z(const Position *a, const Position *b)
{
    return a->length[2] && b->length[2];
}

/* The number of chords that keep an arc within the tolerance, a little of which is left for rounding. */
static double arc_steps(double radius, double sweep, double tolerance)
{
    const double step =
        4 * asin(sqrt(fmin(CHORD_SHARE_OF_TOLERANCE * tolerance / (2 * radius), MAX_STEP_SINE_SQUARED)));
    return fmax(1, ceil(fabs(sweep) / step));
}

typedef struct Circle {
    Vector center;
    double radius;
    double direction; /* 1 from the first axis towards the second, else -1 */
} Circle;

static bool circle_through(Circle *circle, Vector a, Vector b, Vector c)
{
    /* Relative to a, because map coordinates are large and the arcs small. */
    const double bx = b.x - a.x, by = b.y - a.y, cx = c.x - a.x, cy = c.y - a.y;
    const double b2 = bx * bx + by * by, c2 = cx * cx + cy * cy;
    const double cross = bx * cy - by * cx;
    /* What the rounding of the input to doubles alone can make of a straight line. */
    const double noise = 8e-16 * (fabs(a.x) + fabs(a.y) + 1) * (sqrt(b2) + sqrt(c2));
    /* If c is a, the arc is a full circle, and b lies opposite a. */
    double x = bx / 2, y = by / 2;
    if (c2 == 0 ? b2 == 0 : fabs(cross) <= noise)
        return false;
    if (c2 > 0) {
        x = (cy * b2 - by * c2) / (2 * cross);
        y = (bx * c2 - cx * b2) / (2 * cross);
    }
    *circle = (Circle){{a.x + x, a.y + y, 0}, hypot(x, y), cross < 0 ? -1 : 1};
    return true;
}

/* Adds the points after `from`, up to and with `to`. */
static bool follow_circle(Positions *line, const Lineariser *lineariser, const Circle *circle,
                          const Position *from, const Position *to)
{
    const Vector a = position_value(from), b = position_value(to);
    const double ux = a.x - circle->center.x, uy = a.y - circle->center.y;
    const double dx = b.x - a.x, dy = b.y - a.y;
    double sweep = atan2(ux * dy - uy * dx, ux * (ux + dx) + uy * (uy + dy));
    if (sweep * circle->direction < 0)
        sweep += circle->direction * 2 * M_PI;
    const double steps = arc_steps(circle->radius, sweep, curve_tolerance(lineariser));
    if (!spend(lineariser, steps))
        return false;
    for (size_t i = 1; i < (size_t)steps; i++) {
        const double part = (double)i / steps;
        const double sine = sin(sweep * part), versine = 2 * pow(sin(sweep * part / 2), 2);
        const Vector point = {a.x - ux * versine - uy * sine, a.y - uy * versine + ux * sine,
                              a.z + (b.z - a.z) * part};
        add_vector(line, lineariser, point, both_have_z(from, to));
    }
    ARRAY_PUSH(lineariser->arena, *line, *to);
    return true;
}

static bool circle_of(Circle *circle, const Position points[3])
{
    return circle_through(circle, position_value(&points[0]), position_value(&points[1]),
                          position_value(&points[2]));
}

bool curve_arcs(Positions *line, const Lineariser *lineariser, const Position *points, size_t count)
{
    ARRAY_PUSH(lineariser->arena, *line, points[0]);
    for (size_t i = 0; i + 2 < count; i += 2) {
        Circle circle;
        if (!circle_of(&circle, &points[i])) {
            ARRAY_PUSH(lineariser->arena, *line, points[i + 1]);
            ARRAY_PUSH(lineariser->arena, *line, points[i + 2]);
        } else if (!follow_circle(line, lineariser, &circle, &points[i], &points[i + 1]) ||
                   !follow_circle(line, lineariser, &circle, &points[i + 1], &points[i + 2])) {
            return false;
        }
    }
    return true;
}

bool curve_circle(Positions *line, const Lineariser *lineariser, const Position points[3])
{
    Circle circle;
    return circle_of(&circle, points) && curve_arcs(line, lineariser, points, 3) &&
           follow_circle(line, lineariser, &circle, &points[2], &points[0]);
}

static struct geod_geodesic ellipsoid(void)
{
    struct geod_geodesic wgs84;
    geod_init(&wgs84, WGS84_SEMI_MAJOR_AXIS, WGS84_FLATTENING);
    return wgs84;
}

bool curve_center_arc(Positions *line, const Lineariser *lineariser, const Position *center, double radius,
                      bool in_metres, double start, double end)
{
    const Crs *crs = lineariser->crs;
    const bool on_ellipsoid = in_metres && crs && crs->geographic;
    if (in_metres && crs && !on_ellipsoid)
        radius /= crs->metres;
    const double steps =
        arc_steps(radius, end - start, on_ellipsoid ? lineariser->tolerance : curve_tolerance(lineariser));
    if (!spend(lineariser, steps))
        return false;
    const struct geod_geodesic earth = ellipsoid();
    const Vector middle = position_value(center);
    for (size_t i = 0; i <= (size_t)steps; i++) {
        const double angle = start + (end - start) * (double)i / steps;
        Vector point = {middle.x + radius * cos(angle), middle.y + radius * sin(angle), middle.z};
        if (on_ellipsoid && crs->northing_first)
            geod_direct(&earth, middle.x, middle.y, angle * 180 / M_PI, radius, &point.x, &point.y, NULL);
        else if (on_ellipsoid)
            geod_direct(&earth, middle.y, middle.x, 90 - angle * 180 / M_PI, radius, &point.y, &point.x,
                        NULL);
        add_vector(line, lineariser, point, center->length[2]);
    }
    return true;
}

static Vector combine(double a, Vector u, double b, Vector v)
{
    return (Vector){a * u.x + b * v.x, a * u.y + b * v.y, a * u.z + b * v.z};
}

static double length_of(Vector v)
{
    return sqrt(v.x * v.x + v.y * v.y + v.z * v.z);
}

typedef struct Knot {
    const Position *position;
    Vector value;
    double span;   /* to the next knot */
    Vector slope;  /* of that chord */
    Vector moment; /* the second derivative */
    double upper;  /* scratch for the elimination */
} Knot;

/* Solves the spline's tridiagonal system by forward elimination and back substitution. */
static void solve_moments(Knot *knots, size_t count, const Vector *start_tangent, const Vector *end_tangent)
{
    for (size_t i = 0; i < count; i++) {
        const bool first = i == 0, last = i == count - 1;
        const Vector *tangent = NULL;
        if (first)
            tangent = start_tangent;
        else if (last)
            tangent = end_tangent;
        if ((first || last) && (!tangent || length_of(*tangent) == 0))
            continue;
        const Vector unit =
            tangent ? combine(1 / length_of(*tangent), *tangent, 0, *tangent) : (Vector){0, 0, 0};
        const double lower = first ? 0 : knots[i - 1].span;
        const double diagonal = 2 * (lower + knots[i].span) - (first ? 0 : lower * knots[i - 1].upper);
        const Vector bend = combine(6, last ? unit : knots[i].slope, -6, first ? unit : knots[i - 1].slope);
        knots[i].upper = knots[i].span / diagonal;
        knots[i].moment = combine(1 / diagonal, bend, -lower / diagonal, first ? bend : knots[i - 1].moment);
    }
    for (size_t i = count - 1; i > 0; i--)
        knots[i - 1].moment = combine(1, knots[i - 1].moment, -knots[i - 1].upper, knots[i].moment);
}

static bool follow_spline(Positions *line, const Lineariser *lineariser, const Knot *from, const Knot *to)
{
    const double bend = fmax(length_of(from->moment), length_of(to->moment));
    const double steps =
        fmax(1, ceil(from->span * sqrt(bend / (8 * CHORD_SHARE_OF_TOLERANCE * curve_tolerance(lineariser)))));
    if (!spend(lineariser, steps))
        return false;
    for (size_t i = 1; i < (size_t)steps; i++) {
        const double t = (double)i / steps, s = 1 - t;
        const Vector bulge = combine(s * s * s - s, from->moment, t * t * t - t, to->moment);
        const Vector point =
            combine(1, combine(s, from->value, t, to->value), from->span * from->span / 6, bulge);
        add_vector(line, lineariser, point, both_have_z(from->position, to->position));
    }
    ARRAY_PUSH(lineariser->arena, *line, *to->position);
    return true;
}

bool curve_spline(Positions *line, const Lineariser *lineariser, const Position *points, size_t count,
                  const Vector *start_tangent, const Vector *end_tangent)
{
    Knot *knots = arena_zeroed(lineariser->arena, count * sizeof *knots);
    size_t used = 1;
    knots[0] = (Knot){.position = &points[0], .value = position_value(&points[0])};
    for (size_t i = 1; i < count; i++) {
        Knot *previous = &knots[used - 1];
        const Vector value = position_value(&points[i]);
        const Vector chord = combine(1, value, -1, previous->value);
        if (length_of(chord) == 0)
            continue;
        previous->span = length_of(chord);
        previous->slope = combine(1 / previous->span, chord, 0, chord);
        knots[used++] = (Knot){.position = &points[i], .value = value};
    }
    ARRAY_PUSH(lineariser->arena, *line, points[0]);
    if (used == 1)
        ARRAY_PUSH(lineariser->arena, *line, points[count - 1]);
    else
        solve_moments(knots, used, start_tangent, end_tangent);
    for (size_t i = 0; i + 1 < used; i++)
        if (!follow_spline(line, lineariser, &knots[i], &knots[i + 1]))
            return false;
    return true;
}

typedef struct Geodesic {
    const Lineariser *lineariser;
    struct geod_geodesicline line;
    bool has_z;
} Geodesic;

static bool geodesic_point(Vector *point, const Geodesic *geodesic, double distance)
{
    geod_position(&geodesic->line, distance, &point->y, &point->x, NULL);
    return crs_from_degrees(point, geodesic->lineariser->registry, geodesic->lineariser->crs);
}

/* Adds the points strictly between two distances along the geodesic, halving while the chord is too far off.
 */
static bool halve_geodesic(Positions *line, const Geodesic *geodesic, double near, Vector a, double far,
                           Vector b)
{
    const Lineariser *lineariser = geodesic->lineariser;
    const double half = (near + far) / 2;
    const Vector straight = combine(0.5, a, 0.5, b);
    Vector middle = straight;
    if (!geodesic_point(&middle, geodesic, half))
        return false;
    middle.z = straight.z;
    /* A long geodesic can cross its chord in the middle, so only a short piece is judged by its middle. */
    const bool fits = far - near < MAX_GEODESIC_PIECE &&
                      length_of(combine(1, middle, -1, straight)) <= curve_tolerance(lineariser) / 2;
    if (fits || far - near < MIN_GEODESIC_PIECE)
        return true;
    if (!spend(lineariser, 1) || !halve_geodesic(line, geodesic, near, a, half, middle))
        return false;
    add_vector(line, lineariser, middle, geodesic->has_z);
    return halve_geodesic(line, geodesic, half, middle, far, b);
}

static bool follow_geodesic(Positions *line, const Lineariser *lineariser, const Position *from,
                            const Position *to)
{
    Geodesic geodesic = {lineariser, .has_z = both_have_z(from, to)};
    Vector a = position_value(from), b = position_value(to);
    if (!crs_to_degrees(&a, lineariser->registry, lineariser->crs) ||
        !crs_to_degrees(&b, lineariser->registry, lineariser->crs))
        return false;
    const struct geod_geodesic earth = ellipsoid();
    geod_inverseline(&geodesic.line, &earth, a.y, a.x, b.y, b.x,
                     GEOD_LATITUDE | GEOD_LONGITUDE | GEOD_DISTANCE_IN);
    return halve_geodesic(line, &geodesic, 0, position_value(from), geodesic.line.s13, position_value(to));
}

bool curve_geodesics(Positions *line, const Lineariser *lineariser, const Position *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i && lineariser->crs && lineariser->crs->iri &&
            !follow_geodesic(line, lineariser, &points[i - 1], &points[i]))
            return false;
        ARRAY_PUSH(lineariser->arena, *line, points[i]);
    }
    return true;
}
