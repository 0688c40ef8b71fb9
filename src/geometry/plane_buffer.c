/* Cuts lines and rings into short stretches, draws an outline round each, and unites those. An outline may
 * cross itself: it winds once round the rectangle along each edge and once round the sector at each bend. So
 * the buffer is all that it winds round, which is what GEOS's buffer of width 0 keeps of a polygon. */
#include "geometry/plane_buffer.h"

#include "base/memory.h"
#include "geometry/cascade.h"
#include "geometry/overlay.h"

enum {
    CIRCLE_VERTICES = 4 * QUARTER_SEGMENTS,
    MAX_STRETCH_VERTICES = 128,
    MAX_TIGHT_BENDS = 12 /* of a stretch, whose outline crosses itself more often with each */
};

#define CHORD_ANGLE (2 * M_PI / CIRCLE_VERTICES)
/* A bend below this gets one corner instead of an arc, which errs far less than a chord does. */
#define SLIGHT_ANGLE (CHORD_ANGLE / 4)
#define ANGLE_ROUNDING 1e-9

/* Either an area as it is, or some vertices of a line, of which no two in a row are equal. */
typedef struct Stretch {
    const GEOSGeometry *area;
    const Vector *points;
    size_t count;
} Stretch;

typedef struct Outliner {
    GEOSContextHandle_t handle;
    double radius; /* above 0 */
    Arena arena;
    ARRAY(CascadePiece) pieces;
    ARRAY(Vector) outline; /* of the stretch at hand */
} Outliner;

typedef struct Bend {
    Vector before, after; /* the unit normals to the right of its two edges */
    double sine, cosine;  /* of the angle by which it turns left */
    bool is_tight;        /* on its inner side, the rectangle along one edge sticks out of the other's */
} Bend;

static Bend bend_at(Vector from, Vector at, Vector to, double radius)
{
    const double first = hypot(at.x - from.x, at.y - from.y), second = hypot(to.x - at.x, to.y - at.y);
    Bend bend = {.before = {(at.y - from.y) / first, (from.x - at.x) / first, 0},
                 .after = {(to.y - at.y) / second, (at.x - to.x) / second, 0}};
    bend.sine = bend.before.x * bend.after.y - bend.before.y * bend.after.x;
    bend.cosine = bend.before.x * bend.after.x + bend.before.y * bend.after.y;
    bend.is_tight = bend.cosine <= 0 || radius * fabs(bend.sine) > fmin(first, second);
    return bend;
}

/* The offset is in radii. */
static void add_vertex(Outliner *self, Vector at, double x, double y)
{
    ARRAY_PUSH(&self->arena, self->outline, (Vector){at.x + self->radius * x, at.y + self->radius * y, 0});
}

/* Draws the right side of a bend. */
static void add_bend(Outliner *self, Vector from, Vector at, Vector to)
{
    const Bend bend = bend_at(from, at, to, self->radius);
    const Vector before = bend.before, after = bend.after;
    double angle = atan2(bend.sine, bend.cosine);
    /* Where the line turns back, the outline goes round its tip. */
    if (angle < ANGLE_ROUNDING - M_PI)
        angle = M_PI;
    if (angle < 0 ? !bend.is_tight : angle < SLIGHT_ANGLE) {
        add_vertex(self, at, (before.x + after.x) / (1 + bend.cosine),
                   (before.y + after.y) / (1 + bend.cosine));
        return;
    }
    add_vertex(self, at, before.x, before.y);
    if (angle < 0)
        add_vertex(self, at, 0, 0);
    const int chords = (int)ceil(angle / CHORD_ANGLE - ANGLE_ROUNDING);
    for (int i = 1; i < chords; i++) {
        const double sine = sin(angle * i / chords), cosine = cos(angle * i / chords);
        add_vertex(self, at, before.x * cosine - before.y * sine, before.x * sine + before.y * cosine);
    }
    add_vertex(self, at, after.x, after.y);
}

/* Goes to the last point and back, anticlockwise. */
static GEOSGeometry *outline_of(Outliner *self, const Vector *points, size_t last)
{
    self->outline.count = 0;
    for (size_t i = 0; i < last; i++)
        add_bend(self, points[i ? i - 1 : 1], points[i], points[i + 1]);
    for (size_t i = last; i > 0; i--)
        add_bend(self, points[i < last ? i + 1 : last - 1], points[i], points[i - 1]);
    add_vertex(self, self->outline.items[0], 0, 0);
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(self->handle, (unsigned)self->outline.count, 2);
    if (!sequence)
        memory_exhausted();
    for (unsigned i = 0; i < self->outline.count; i++)
        GEOSCoordSeq_setXY_r(self->handle, sequence, i, self->outline.items[i].x, self->outline.items[i].y);
    GEOSGeometry *ring = GEOSGeom_createLinearRing_r(self->handle, sequence);
    return ring ? GEOSGeom_createPolygon_r(self->handle, ring, NULL, 0) : NULL;
}

static GEOSGeometry *widen_stretch(void *user, const void *source)
{
    Outliner *self = user;
    const Stretch *stretch = source;
    if (stretch->area)
        return GEOSGeom_clone_r(self->handle, stretch->area);
    const bool is_point = stretch->count == 1;
    GEOSGeometry *core =
        is_point ? GEOSGeom_createPointFromXY_r(self->handle, stretch->points->x, stretch->points->y)
                 : outline_of(self, stretch->points, stretch->count - 1);
    GEOSGeometry *wide =
        core ? GEOSBuffer_r(self->handle, core, is_point ? self->radius : 0, QUARTER_SEGMENTS) : NULL;
    GEOSGeom_destroy_r(self->handle, core);
    return wide;
}

static void add_piece(Outliner *self, Stretch stretch, BoundingBox box, size_t vertex_count)
{
    Stretch *kept = ARENA_NEW(&self->arena, Stretch);
    *kept = stretch;
    ARRAY_PUSH(&self->arena, self->pieces, (CascadePiece){box, vertex_count, kept});
}

static void add_stretch(Outliner *self, const Vector *points, size_t count)
{
    BoundingBox box = EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box_add(&box, points[i].x, points[i].y);
    add_piece(self, (Stretch){NULL, points, count}, box, 2 * count + CIRCLE_VERTICES);
}

static void add_line(void *user, const Vector *vertices, size_t vertex_count)
{
    Outliner *self = user;
    Vector *points = arena_alloc(&self->arena, vertex_count * sizeof *points);
    size_t count = 0;
    for (size_t i = 0; i < vertex_count; i++)
        if (i == 0 || vertices[i].x != vertices[i - 1].x || vertices[i].y != vertices[i - 1].y)
            points[count++] = vertices[i];
    size_t start = 0, tight_bends = 0;
    for (size_t i = 1; i + 1 < count; i++) {
        if (bend_at(points[i - 1], points[i], points[i + 1], self->radius).is_tight)
            tight_bends++;
        if (tight_bends > MAX_TIGHT_BENDS || i - start == MAX_STRETCH_VERTICES) {
            add_stretch(self, points + start, i - start + 1);
            start = i;
            tight_bends = 0;
        }
    }
    add_stretch(self, points + start, count - start);
}

static void add_areas(Outliner *self, const GEOSGeometry *shape)
{
    const int type = GEOSGeomTypeId_r(self->handle, shape);
    if (type == GEOS_POLYGON && !GEOSisEmpty_r(self->handle, shape))
        add_piece(self, (Stretch){.area = shape}, geos_box(self->handle, shape),
                  (size_t)GEOSGetNumCoordinates_r(self->handle, shape));
    for (int i = 0; type >= GEOS_MULTIPOLYGON && i < GEOSGetNumGeometries_r(self->handle, shape); i++)
        add_areas(self, GEOSGetGeometryN_r(self->handle, shape, i));
}

/* What is near the shape's points, lines and rings; and its areas, if they are wanted. */
static GEOSGeometry *surroundings_of(Context *context, GEOSContextHandle_t handle, const GEOSGeometry *shape,
                                     double radius, bool with_areas)
{
    Outliner self = {handle, .radius = radius};
    geos_each_line(handle, shape, add_line, &self);
    if (with_areas)
        add_areas(&self, shape);
    GEOSGeometry *united = cascade_unite(&(Cascade){context, handle, widen_stretch, &self}, self.pieces.items,
                                         self.pieces.count);
    arena_free(&self.arena);
    return united;
}

GEOSGeometry *plane_buffer(Context *context, GEOSContextHandle_t handle, const GEOSGeometry *shape,
                           double radius)
{
    if (radius > 0)
        return surroundings_of(context, handle, shape, radius, true);
    GEOSGeometry *area = GEOSBuffer_r(handle, shape, 0, QUARTER_SEGMENTS);
    if (!area || GEOSisEmpty_r(handle, area))
        return area;
    GEOSGeometry *rim = surroundings_of(context, handle, area, -radius, false);
    GEOSGeometry *rest = rim ? overlay_of(handle, OVERLAY_DIFFERENCE, area, rim) : NULL;
    GEOSGeom_destroy_r(handle, area);
    GEOSGeom_destroy_r(handle, rim);
    return rest;
}
