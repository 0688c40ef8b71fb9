/* Cuts lines into chords, puts a binary tree of boxes over them, and finds the nearest two chords by
 * branch and bound. Chords that follow each other lie together, so the tree needs no sorting. */
#include "geometry/wireframe.h"

#include "base/memory.h"
#include "geometry/earth.h"

enum {
    LEAF_SIZE = 6
};

/* The start of a chord, which ends at the next joint if it `continues`, and has no length otherwise. */
typedef struct Joint {
    Vector space; /* on the earth: geocentric, in metres */
    bool continues;
} Joint;

typedef struct SpaceBox {
    Vector low;
    Vector high;
} SpaceBox;

struct Wireframe {
    Joint *joints;
    Vector *degrees; /* of each joint; NULL in a plane */
    size_t count;
    size_t capacity;
    double step;     /* the longest chord on the earth, in degrees */
    SpaceBox *boxes; /* the root is 1, and the halves of n are 2n and 2n + 1 */
};

/* A node of the tree, with its chords. */
typedef struct Branch {
    const Wireframe *frame;
    size_t node;
    size_t begin;
    size_t end;
} Branch;

static Vector minus(Vector a, Vector b)
{
    return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static double dot(Vector a, Vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static double greater(double a, double b)
{
    return a > b ? a : b;
}

static Vector in_space(Vector degrees)
{
    const double longitude = degrees.x * RADIANS_PER_DEGREE, latitude = degrees.y * RADIANS_PER_DEGREE;
    const double sine = sin(latitude);
    const double normal = WGS84_SEMI_MAJOR_AXIS / sqrt(1 - WGS84_ECCENTRICITY_SQUARED * sine * sine);
    const double from_axis = normal * cos(latitude);
    return (Vector){from_axis * cos(longitude), from_axis * sin(longitude),
                    normal * (1 - WGS84_ECCENTRICITY_SQUARED) * sine};
}

static Vector between(Vector a, Vector b, double share)
{
    return share == 1 ? b : (Vector){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), 0};
}

static void add_joint_on_earth(Wireframe *frame, Vector degrees, bool continues)
{
    if (frame->count == frame->capacity) {
        frame->capacity *= 2;
        frame->joints = memory_resize(frame->joints, frame->capacity * sizeof *frame->joints);
        frame->degrees = memory_resize(frame->degrees, frame->capacity * sizeof *frame->degrees);
    }
    frame->degrees[frame->count] = degrees;
    frame->joints[frame->count++] = (Joint){in_space(degrees), continues};
}

static void add_line_on_earth(void *user, const Vector *points, size_t count)
{
    Wireframe *frame = user;
    for (size_t i = 0; i + 1 < count; i++) {
        const Vector edge = minus(points[i + 1], points[i]);
        const size_t chords = (size_t)(sqrt(dot(edge, edge)) / frame->step) + 1;
        for (size_t chord = 0; chord < chords; chord++)
            add_joint_on_earth(frame, between(points[i], points[i + 1], (double)chord / (double)chords),
                               true);
    }
    add_joint_on_earth(frame, points[count - 1], false);
}

static void add_line_in_plane(void *user, const Vector *points, size_t count)
{
    Wireframe *frame = user;
    for (size_t i = 0; i < count; i++)
        frame->joints[frame->count++] = (Joint){points[i], i + 1 < count};
}

static const Joint *end_of(const Joint *start)
{
    return start->continues ? start + 1 : start;
}

static bool is_leaf(Branch branch)
{
    return branch.end - branch.begin <= LEAF_SIZE;
}

static void halve(Branch halves[2], Branch branch)
{
    const size_t middle = (branch.begin + branch.end) / 2;
    halves[0] = (Branch){branch.frame, 2 * branch.node, branch.begin, middle};
    halves[1] = (Branch){branch.frame, 2 * branch.node + 1, middle, branch.end};
}

static SpaceBox joined(SpaceBox a, SpaceBox b)
{
    return (SpaceBox){
        {lesser(a.low.x, b.low.x), lesser(a.low.y, b.low.y), lesser(a.low.z, b.low.z)},
        {greater(a.high.x, b.high.x), greater(a.high.y, b.high.y), greater(a.high.z, b.high.z)}};
}

static SpaceBox set_boxes(Wireframe *frame, Branch branch)
{
    const Vector last = end_of(&frame->joints[branch.end - 1])->space;
    SpaceBox box = {last, last};
    if (is_leaf(branch)) {
        for (size_t i = branch.begin; i < branch.end; i++)
            box = joined(box, (SpaceBox){frame->joints[i].space, frame->joints[i].space});
    } else {
        Branch halves[2];
        halve(halves, branch);
        box = joined(set_boxes(frame, halves[0]), set_boxes(frame, halves[1]));
    }
    frame->boxes[branch.node] = box;
    return box;
}

static Branch root_of(const Wireframe *frame)
{
    return (Branch){frame, 1, 0, frame->count};
}

/* The size of a tree in which every branch is as deep as the deepest, with its unused place 0. */
static size_t box_count(const Wireframe *frame)
{
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < frame->count)
        leaves *= 2;
    return 2 * leaves;
}

Wireframe *wireframe_new(GEOSContextHandle_t handle, const GEOSGeometry *shape, Surface surface)
{
    Wireframe *frame = memory_resize(NULL, sizeof *frame);
    *frame = (Wireframe){.capacity = (size_t)GEOSGetNumCoordinates_r(handle, shape)};
    frame->joints = memory_resize(NULL, frame->capacity * sizeof *frame->joints);
    if (surface == SURFACE_EARTH) {
        frame->degrees = memory_resize(NULL, frame->capacity * sizeof *frame->degrees);
        frame->step = geos_bounded_step(handle, shape, STRAIGHT_DEGREES);
    }
    geos_each_line(handle, shape, surface == SURFACE_EARTH ? add_line_on_earth : add_line_in_plane, frame);
    frame->boxes = memory_resize(NULL, box_count(frame) * sizeof *frame->boxes);
    set_boxes(frame, root_of(frame));
    return frame;
}

void wireframe_free(Wireframe *wireframe)
{
    if (!wireframe)
        return;
    memory_free(wireframe->joints);
    memory_free(wireframe->degrees);
    memory_free(wireframe->boxes);
    memory_free(wireframe);
}

size_t wireframe_size(const Wireframe *wireframe)
{
    const size_t joint_size = sizeof(Joint) + (wireframe->degrees ? sizeof(Vector) : 0);
    return sizeof *wireframe + wireframe->capacity * joint_size + box_count(wireframe) * sizeof(SpaceBox);
}

/* The nearest points so far: each is a chord, and a share of the way along it. */
typedef struct NearestPair {
    double squared_distance;
    const Joint *chords[2]; /* in the order of the wireframes */
    double shares[2];
} NearestPair;

static double share_of(double part, double whole)
{
    if (part <= 0 || whole <= 0)
        return 0;
    return part < whole ? part / whole : 1;
}

/* Takes the point of `a` that is nearest to the straight line through `b`, then the point of `b` nearest to
 * that, and then the point of `a` nearest to that. Each is kept within its chord. */
static void try_chords(NearestPair *nearest, const Joint *a, const Joint *b)
{
    const Vector along_a = minus(end_of(a)->space, a->space);
    const Vector along_b = minus(end_of(b)->space, b->space);
    const Vector offset = minus(b->space, a->space);
    const double aa = dot(along_a, along_a), ab = dot(along_a, along_b), bb = dot(along_b, along_b);
    const double a_offset = dot(along_a, offset), b_offset = dot(along_b, offset);
    const double first = share_of(a_offset * bb - b_offset * ab, aa * bb - ab * ab);
    const double on_b = share_of(first * ab - b_offset, bb);
    const double on_a = share_of(on_b * ab + a_offset, aa);
    const Vector gap = {offset.x + on_b * along_b.x - on_a * along_a.x,
                        offset.y + on_b * along_b.y - on_a * along_a.y,
                        offset.z + on_b * along_b.z - on_a * along_a.z};
    if (dot(gap, gap) < nearest->squared_distance)
        *nearest = (NearestPair){dot(gap, gap), {a, b}, {on_a, on_b}};
}

static double squared_gap(Branch a, Branch b)
{
    const SpaceBox *first = &a.frame->boxes[a.node];
    const SpaceBox *second = &b.frame->boxes[b.node];
    const Vector above = minus(first->low, second->high);
    const Vector below = minus(second->low, first->high);
    const Vector gap = {greater(0, greater(above.x, below.x)), greater(0, greater(above.y, below.y)),
                        greater(0, greater(above.z, below.z))};
    return dot(gap, gap);
}

static void search(NearestPair *nearest, Branch a, Branch b)
{
    if (is_leaf(a) && is_leaf(b)) {
        for (size_t i = a.begin; i < a.end; i++)
            for (size_t j = b.begin; j < b.end; j++)
                try_chords(nearest, &a.frame->joints[i], &b.frame->joints[j]);
        return;
    }
    /* The larger branch is halved, and the nearer half is searched first. */
    Branch firsts[] = {a, a}, seconds[] = {b, b};
    if (a.end - a.begin >= b.end - b.begin)
        halve(firsts, a);
    else
        halve(seconds, b);
    const double gaps[] = {squared_gap(firsts[0], seconds[0]), squared_gap(firsts[1], seconds[1])};
    const size_t nearer = gaps[0] <= gaps[1] ? 0 : 1, further = 1 - nearer;
    if (gaps[nearer] < nearest->squared_distance)
        search(nearest, firsts[nearer], seconds[nearer]);
    if (gaps[further] < nearest->squared_distance)
        search(nearest, firsts[further], seconds[further]);
}

static Vector degrees_along(const Wireframe *frame, const Joint *chord, double share)
{
    return between(frame->degrees[chord - frame->joints], frame->degrees[end_of(chord) - frame->joints],
                   share);
}

double wireframe_distance(const Wireframe *a, const Wireframe *b)
{
    NearestPair nearest = {INFINITY, {a->joints, b->joints}, {0, 0}};
    search(&nearest, root_of(a), root_of(b));
    if (!a->degrees)
        return sqrt(nearest.squared_distance);
    return metres_between(degrees_along(a, nearest.chords[0], nearest.shares[0]),
                          degrees_along(b, nearest.chords[1], nearest.shares[1]));
}
