/* Cuts lines into short chords, puts a binary tree of boxes over them, and finds the nearest two chords by
 * branch and bound. Chords that follow each other lie together, so the tree needs no sorting. */
#include "geometry/wireframe.h"

#include "base/memory.h"
#include "geometry/earth.h"

enum {
    LEAF_SIZE = 8
};

/* The start of a chord, which ends at the next joint if it `continues`, and has no length otherwise. */
typedef struct Joint {
    Vector space; /* geocentric, in metres */
    double longitude;
    double latitude;
    bool continues;
} Joint;

typedef struct SpaceBox {
    Vector low;
    Vector high;
} SpaceBox;

struct Wireframe {
    Joint *joints;
    size_t count;
    size_t capacity;
    double step;     /* the longest chord, in degrees */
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

static void add_joint(Wireframe *frame, double longitude, double latitude, bool continues)
{
    if (frame->count == frame->capacity) {
        frame->capacity = frame->capacity * 2 + 1;
        frame->joints = memory_resize(frame->joints, frame->capacity * sizeof *frame->joints);
    }
    const double sine = sin(latitude * RADIANS_PER_DEGREE);
    const double normal = WGS84_SEMI_MAJOR_AXIS / sqrt(1 - WGS84_ECCENTRICITY_SQUARED * sine * sine);
    const double from_axis = normal * cos(latitude * RADIANS_PER_DEGREE);
    const Vector space = {from_axis * cos(longitude * RADIANS_PER_DEGREE),
                          from_axis * sin(longitude * RADIANS_PER_DEGREE),
                          normal * (1 - WGS84_ECCENTRICITY_SQUARED) * sine};
    frame->joints[frame->count++] = (Joint){space, longitude, latitude, continues};
}

static void add_line(void *user, const Vector *points, size_t count)
{
    Wireframe *frame = user;
    for (size_t i = 0; i + 1 < count; i++) {
        const Vector edge = minus(points[i + 1], points[i]);
        const size_t chords = (size_t)(sqrt(dot(edge, edge)) / frame->step) + 1;
        for (size_t chord = 0; chord < chords; chord++) {
            const double share = (double)chord / (double)chords;
            add_joint(frame, points[i].x + share * edge.x, points[i].y + share * edge.y, true);
        }
    }
    add_joint(frame, points[count - 1].x, points[count - 1].y, false);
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

/* There are fewer than twice as many leaves as full ones would need, and as many nodes above them. */
static size_t box_count(const Wireframe *frame)
{
    return 4 * (frame->count / LEAF_SIZE + 1);
}

Wireframe *wireframe_new(GEOSContextHandle_t handle, const GEOSGeometry *degrees)
{
    Wireframe *frame = memory_zeroed(1, sizeof *frame);
    frame->step = geos_bounded_step(handle, degrees, STRAIGHT_METRES / MAX_METRES_PER_DEGREE);
    geos_each_line(handle, degrees, add_line, frame);
    frame->boxes = memory_resize(NULL, box_count(frame) * sizeof *frame->boxes);
    set_boxes(frame, root_of(frame));
    return frame;
}

void wireframe_free(Wireframe *wireframe)
{
    if (!wireframe)
        return;
    memory_free(wireframe->joints);
    memory_free(wireframe->boxes);
    memory_free(wireframe);
}

size_t wireframe_size(const Wireframe *wireframe)
{
    return sizeof *wireframe + wireframe->capacity * sizeof(Joint) + box_count(wireframe) * sizeof(SpaceBox);
}

/* The nearest points so far: each is a chord, and a share of the way along it. */
typedef struct NearestPair {
    double squared_distance;
    const Joint *chords[2];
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
    const Vector between = minus(b->space, a->space);
    const double aa = dot(along_a, along_a), ab = dot(along_a, along_b), bb = dot(along_b, along_b);
    const double a_between = dot(along_a, between), b_between = dot(along_b, between);
    const double first = share_of(a_between * bb - b_between * ab, aa * bb - ab * ab);
    const double on_b = share_of(first * ab - b_between, bb);
    const double on_a = share_of(on_b * ab + a_between, aa);
    const Vector gap = {between.x + on_b * along_b.x - on_a * along_a.x,
                        between.y + on_b * along_b.y - on_a * along_a.y,
                        between.z + on_b * along_b.z - on_a * along_a.z};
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
    const bool a_is_larger = a.end - a.begin >= b.end - b.begin;
    const Branch larger = a_is_larger ? a : b;
    const Branch smaller = a_is_larger ? b : a;
    if (is_leaf(larger)) {
        for (size_t i = a.begin; i < a.end; i++)
            for (size_t j = b.begin; j < b.end; j++)
                try_chords(nearest, &a.frame->joints[i], &b.frame->joints[j]);
        return;
    }
    Branch halves[2];
    halve(halves, larger);
    const double gaps[] = {squared_gap(halves[0], smaller), squared_gap(halves[1], smaller)};
    const size_t nearer = gaps[0] <= gaps[1] ? 0 : 1;
    if (gaps[nearer] < nearest->squared_distance)
        search(nearest, halves[nearer], smaller);
    if (gaps[1 - nearer] < nearest->squared_distance)
        search(nearest, halves[1 - nearer], smaller);
}

static Vector degrees_along(const Joint *start, double share)
{
    const Joint *end = end_of(start);
    return (Vector){(1 - share) * start->longitude + share * end->longitude,
                    fmax(-90, fmin(90, (1 - share) * start->latitude + share * end->latitude)), 0};
}

double wireframe_metres(const Wireframe *a, const Wireframe *b)
{
    NearestPair nearest = {INFINITY, {a->joints, b->joints}, {0, 0}};
    search(&nearest, root_of(a), root_of(b));
    return metres_between(degrees_along(nearest.chords[0], nearest.shares[0]),
                          degrees_along(nearest.chords[1], nearest.shares[1]));
}
