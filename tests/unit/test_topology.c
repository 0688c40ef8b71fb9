/* Edges and areas, against GEOS and against dense samples of arcs. */
#include "geometry/geos.h"
#include "geometry/topology/area_set.h"
#include "geometry/wkt_reader.h"
#include "unit.h"

enum {
    ROUNDS = 3000,
    ARC_SAMPLES = 400
};

static const Geometry *geometry_of(Arena *arena, const char *wkt)
{
    GeometryLiteral literal;
    assert_true(wkt_read(&literal, arena, NULL, text_of(wkt)));
    return literal.geometry;
}

/* From 0 up to below the limit. */
static int draw(uint32_t *seed, int limit)
{
    *seed = *seed * 1664525U + 1013904223U;
    return (int)(*seed >> 16) % limit;
}

static Linework linework_of(const Geometry *polygon)
{
    Linework surface = {0};
    for (size_t i = 0; i < polygon->parts.count; i++)
        linework_add_ring(&surface, &polygon->parts.items[i]->positions);
    linework_orient(&surface);
    linework_finish(&surface);
    return surface;
}

static bool keep_kind(void *user, uint64_t earlier, uint64_t later, Flaw flaw)
{
    assert_true(earlier < later);
    *(FlawKind *)user = flaw.kind;
    return true;
}

static FlawKind flaw_of_pair(Context *context, const Geometry *const pair[2])
{
    AreaSet set = area_set_make(context, (Leeway){0, 0});
    for (size_t i = 0; i < 2; i++) {
        Linework surface = linework_of(pair[i]);
        area_set_add(&set, &surface, i);
        linework_free(&surface);
    }
    FlawKind kind = FLAW_NONE;
    area_set_find_flaws(&set, keep_kind, &kind);
    area_set_free(&set);
    return kind;
}

/* Its corners are on a coarse grid, so that they often coincide or lie on an edge. */
static const char *random_ring(Arena *arena, uint32_t *seed)
{
    const char *first = arena_printf(arena, "%d ", draw(seed, 4));
    first = arena_printf(arena, "%s%d", first, draw(seed, 4));
    const char *ring = first;
    for (int i = 2 + draw(seed, 2); i > 0; i--) {
        const int x = draw(seed, 4), y = draw(seed, 4);
        ring = arena_printf(arena, "%s, %d %d", ring, x, y);
    }
    return arena_printf(arena, "(%s, %s)", ring, first);
}

static Flaw flaw_of_polygon(Context *context, const Geometry *polygon)
{
    Linework surface = linework_of(polygon);
    const Flaw flaw = linework_surface_flaw(context, &surface, (Leeway){0, 0});
    linework_free(&surface);
    return flaw;
}

/* GEOS lets a vertex lie on another ring's edge, and we do not. In all else the two agree. */
TEST(straight_surfaces_are_judged_as_geos_judges_them)
{
    Context *context = o2r_context_new();
    Geos geos = {0};
    GEOSContextHandle_t handle = geos_handle(&geos);
    Arena arena = {0};
    uint32_t seed = 1;
    size_t compared = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        const char *rings[2];
        const Geometry *pair[2];
        GEOSGeometry *shapes[2];
        for (size_t i = 0; i < 2; i++) {
            rings[i] = random_ring(&arena, &seed);
            pair[i] = geometry_of(&arena, arena_printf(&arena, "POLYGON(%s)", rings[i]));
            shapes[i] = geos_geometry(&geos, pair[i]);
        }
        const Geometry *holed = geometry_of(
            &arena, arena_printf(&arena, "POLYGON((0 0, 3 -1, 3 3, -1 4, 0 0), %s, %s)", rings[0], rings[1]));
        if (GEOSisValid_r(handle, shapes[0]) == 1 && GEOSisValid_r(handle, shapes[1]) == 1) {
            Buffer reason = {0};
            const FlawKind kind = flaw_of_polygon(context, holed).kind;
            if (kind != FLAW_LOOSE_VERTEX)
                assert_int_equal(kind == FLAW_NONE, geos_is_valid(&reason, &geos, holed, false, 1));
            buffer_free(&reason);
            const FlawKind between = flaw_of_pair(context, pair);
            if (between != FLAW_LOOSE_VERTEX)
                assert_int_equal(between != FLAW_NONE,
                                 GEOSRelatePattern_r(handle, shapes[0], shapes[1], "T********"));
            compared++;
        }
        GEOSGeom_destroy_r(handle, shapes[0]);
        GEOSGeom_destroy_r(handle, shapes[1]);
        arena_reset(&arena);
    }
    assert_true(compared > ROUNDS / 10);
    arena_free(&arena);
    geos_free(&geos);
    o2r_context_free(context);
}

static PlanePoint random_point(uint32_t *seed)
{
    const double x = draw(seed, 30000) / 1000.0, y = draw(seed, 30000) / 1000.0;
    return (PlanePoint){2600000 + x, 1200000 + y};
}

static Edge random_edge(uint32_t *seed, PlanePoint start)
{
    static const double bulges[] = {0, 1e-9, -0.01, 0.3, -0.7, 1, -2.5};
    const PlanePoint end = random_point(seed);
    return (Edge){.start = start, .end = end, .bulge = bulges[draw(seed, sizeof bulges / sizeof bulges[0])]};
}

/* As chords, without the first, so that edges with one start do not meet there. */
static GEOSGeometry *sampled(GEOSContextHandle_t handle, const Edge *edge)
{
    const PlanePoint chord = point_minus(edge->end, edge->start);
    const double half = 2 * atan(edge->bulge);
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(handle, ARC_SAMPLES, 2);
    for (unsigned i = 0; i < ARC_SAMPLES; i++) {
        const double part = i ? (i + 1.0) / ARC_SAMPLES : 1e-6, turn = half * (part - 1);
        const double length = half != 0 ? sin(half * part) / sin(half) : part;
        GEOSCoordSeq_setXY_r(handle, sequence, i,
                             edge->start.x + length * (chord.x * cos(turn) - chord.y * sin(turn)),
                             edge->start.y + length * (chord.x * sin(turn) + chord.y * cos(turn)));
    }
    return GEOSGeom_createLineString_r(handle, sequence);
}

TEST(arcs_cross_where_their_samples_do)
{
    Geos geos = {0};
    GEOSContextHandle_t handle = geos_handle(&geos);
    uint32_t seed = 1;
    size_t crossings = 0, differences = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        const Edge a = random_edge(&seed, random_point(&seed));
        const Edge b = random_edge(&seed, round % 2 ? a.start : random_point(&seed));
        GEOSGeometry *first = sampled(handle, &a), *second = sampled(handle, &b);
        const bool crosses = edge_contact(&a, &b, (Leeway){0, 0}).relation != EDGES_APART;
        if (crosses)
            crossings++;
        if (crosses != (GEOSIntersects_r(handle, first, second) == 1))
            differences++;
        GEOSGeom_destroy_r(handle, first);
        GEOSGeom_destroy_r(handle, second);
    }
    assert_true(crossings > ROUNDS / 10);
    /* The samples miss a lens that is shorter than one chord. */
    assert_in_range(differences, 0, ROUNDS / 1000);
    geos_free(&geos);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(straight_surfaces_are_judged_as_geos_judges_them),
        cmocka_unit_test(arcs_cross_where_their_samples_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
