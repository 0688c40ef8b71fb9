/* New geometries: buffers against distances, large unions and hulls, their digits, and stopping GEOS. */
#include "base/number.h"
#include "geometry/interruption.h"
#include "geosparql.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#define LOCAL "<" ENGINEERING_CRS "2D> "

static double random_share(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) / (double)((uint64_t)1 << 53);
}

static Operand kept_wkt(Buffer *text)
{
    const Operand operand = wkt(arena_text(&scratch.arena, buffer_text(text)).data);
    buffer_free(text);
    return operand;
}

/* A ring that does not cross itself, between 0.6 and 1 times the size away from the origin. */
static void add_ring(Buffer *text, uint64_t *seed, double size)
{
    const int count = 6 + (int)(random_share(seed) * 30);
    buffer_printf(text, "(%f 0", size);
    for (int i = 1; i < count; i++) {
        const double reach = size * (0.6 + 0.4 * random_share(seed)), angle = 2 * M_PI * i / count;
        buffer_printf(text, ", %f %f", reach * cos(angle), reach * sin(angle));
    }
    buffer_printf(text, ", %f 0)", size);
}

/* On a grid, a walk often stands still, turns back and meets itself. */
static void add_walk(Buffer *text, uint64_t *seed, double size, bool is_on_grid)
{
    const int count = 1 + (int)(pow(random_share(seed), 3) * 150);
    const double bending = pow(random_share(seed), 3) * 2 * M_PI;
    double x = 0, y = 0, heading = 0;
    buffer_add_string(text, "(-1 0, 0 0");
    for (int i = 0; i < count; i++) {
        const double step = size * random_share(seed) / 4;
        heading += (random_share(seed) - 0.5) * bending;
        x += is_on_grid ? floor(random_share(seed) * 3) - 1 : step * cos(heading);
        y += is_on_grid ? floor(random_share(seed) * 3) - 1 : step * sin(heading);
        buffer_printf(text, ", %f %f", x, y);
    }
    buffer_add_string(text, ")");
}

typedef enum ShapeKind {
    CLOSED_LINE,
    AREA_WITH_HOLE,
    FREE_WALK,
    GRID_WALK,
    SHAPE_KIND_COUNT
} ShapeKind;

static Operand random_shape(uint64_t *seed, ShapeKind kind, double size)
{
    Buffer text = {0};
    buffer_add_string(&text, kind == AREA_WITH_HOLE ? LOCAL "POLYGON(" : LOCAL "MULTILINESTRING(");
    if (kind == CLOSED_LINE || kind == AREA_WITH_HOLE)
        add_ring(&text, seed, size);
    else
        add_walk(&text, seed, size, kind == GRID_WALK);
    if (kind == AREA_WITH_HOLE) {
        buffer_add_string(&text, ", ");
        add_ring(&text, seed, size * (0.01 + 0.4 * random_share(seed)));
    }
    buffer_add_string(&text, ")");
    return kept_wkt(&text);
}

static Operand computed(Operand operand)
{
    return (Operand){OPERAND_WKT, .figure = geo_figure(&workspace, &operand)};
}

static bool meet(Operand a, Operand b)
{
    const Operand answer = CALL("sfIntersects", a, b);
    assert_int_equal(answer.type, OPERAND_BOOLEAN);
    return answer.truth;
}

static void check_buffer(uint64_t *seed, Operand shape, double radius)
{
    const Operand buffer = CALL("metricBuffer", shape, operand_double(radius));
    const Operand edge = radius < 0 ? CALL("boundary", shape) : shape;
    const BoundingBox box = box_widened(shape.figure->box, fmax(radius, 0));
    for (int i = 0; i < 150; i++) {
        const double x = box.x0 + random_share(seed) * (box.x1 - box.x0);
        const double y = box.y0 + random_share(seed) * (box.y1 - box.y0);
        const Operand point = computed(wkt(arena_printf(&scratch.arena, LOCAL "POINT(%f %f)", x, y)));
        const double share = number(CALL("metricDistance", edge, point)) / fabs(radius);
        const bool is_inside = radius < 0 ? share > 1 && meet(shape, point) : share < 1;
        if (fabs(share - 1) > 0.0004 && meet(buffer, point) != is_inside)
            fail_msg("%f %f is at %f radii of %f from %s", x, y, share, radius, spelled(shape));
    }
    assert_int_equal(GEOSisValid_r(figure_handle(buffer.figure), buffer.figure->shape), 1);
    if (radius > 0)
        ASSERT_IS(CALL("sfWithin", shape, buffer), "true");
}

TEST(buffer_holds_what_is_within_its_radius)
{
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        const ShapeKind kind = (ShapeKind)(round % SHAPE_KIND_COUNT);
        const Operand shape = computed(random_shape(&seed, kind, 10));
        check_buffer(&seed, shape, pow(10, 3 * random_share(&seed) - 0.7));
        if (kind == AREA_WITH_HOLE)
            check_buffer(&seed, shape, -8 * random_share(&seed));
        scratch_reset(&scratch);
    }
}

TEST(buffer_of_a_small_ring_has_no_hole)
{
    const Operand ring = wkt("LINESTRING(7 51,7.00001 51,7.00001 51.00001,7 51.00001,7 51)");
    const double perimeter = number(CALL("metricLength", ring));
    ASSERT_NEAR(CALL("metricArea", CALL("metricBuffer", ring, operand_integer(100))),
                M_PI * 1e4 + 100 * perimeter, 15);
    ASSERT_IS(CALL("sfWithin", ring, CALL("buffer", ring, operand_double(0.01), UOM("degree"))), "true");
    ASSERT_IS(CALL("isEmpty", CALL("metricBuffer", ring, operand_integer(-1))), "true");
}

/* Lines of length `count` - 1 along both axes, one unit apart, with a vertex at each crossing. */
static Operand mesh_of(int count)
{
    Buffer text = {0};
    buffer_add_string(&text, LOCAL "MULTILINESTRING(");
    for (int line = 0; line < 2 * count; line++) {
        buffer_add_string(&text, line ? "), (" : "(");
        for (int i = 0; i < count; i++)
            buffer_printf(&text, "%s%d %d", i ? ", " : "", line % 2 ? i : line / 2, line % 2 ? line / 2 : i);
    }
    buffer_add_string(&text, "))");
    return kept_wkt(&text);
}

TEST(buffer_of_a_mesh_is_united_in_steps)
{
    const double outside = 39 * 39 + 4 * 39 * 0.1 + M_PI * 0.01, holes = 39 * 39 * 0.8 * 0.8;
    ASSERT_NEAR(CALL("metricArea", CALL("metricBuffer", mesh_of(40), operand_double(0.1))), outside - holes,
                0.001);
}

TEST(memory_limit_ends_a_buffer)
{
    const Operand mesh = computed(mesh_of(100));
    o2r_context_set_memory_limit(workspace.context, 1500000);
    ASSERT_IS(CALL("metricBuffer", mesh, operand_double(0.1)), "error");
    assert_string_equal(buffer_text(&warnings).data, "this needs more memory than the limit of 1.5 MB\n");
    assert_warned("memory");
}

TEST(hull_of_very_many_vertices_is_coarse)
{
    Buffer text = {0};
    buffer_add_string(&text, LOCAL "LINESTRING(0 0");
    for (int i = 1; i <= 32000; i++)
        buffer_printf(&text, ", %d %d", i < 16000 ? i : 16000, i < 16000 ? 0 : i - 16000);
    buffer_add_string(&text, ")");
    const Operand corner = computed(kept_wkt(&text));
    const Operand hull = CALL("concaveHull", corner);
    assert_warned("follows a grid");
    ASSERT_IS(CALL("isEmpty", CALL("difference", corner, hull)), "true");
    assert_true(number(CALL("metricArea", hull)) <
                number(CALL("metricArea", CALL("convexHull", corner))) / 4);
}

TEST(geometry_equals_its_transform)
{
    static const char *const crss[] = {"CRS84", "EPSG:4326", "EPSG:4258", "EPSG:25832", "EPSG:4647"};
    const Operand line =
        wkt(EPSG(4258) "LINESTRING(51.12345678949 7.12345678949, 51.12355678949 7.12355678949)");
    for (size_t i = 0; i < COUNT_OF(crss); i++)
        ASSERT_IS(CALL("sfEquals", line, CALL("transform", line, iri(crss[i]))), "true");
    const Operand point = wkt(EPSG(4258) "POINT(51 7)");
    ASSERT_IS(CALL("sfIntersects", point, wkt("POINT(7 51.00000008)")), "true");
    ASSERT_IS(CALL("sfIntersects", point, wkt("POINT(7 51.00000011)")), "false");
    ASSERT_IS(CALL("sfIntersects", point, wkt(EPSG(4258) "POINT(51.00000008 7)")), "false");
}

TEST(bound_figure_is_not_read_again)
{
    const Operand disc = CALL("metricBuffer", wkt("POINT(7 51)"), operand_integer(5));
    Operand bound = wkt(spelled(disc));
    ASSERT_IS(CALL("sfEquals", bound, disc), "true");
    bound.id = 7;
    geo_remember_figure(&workspace, &disc, bound.id);
    assert_ptr_equal(geo_figure(&workspace, &bound), disc.figure);
}

TEST(coordinates_have_the_fewest_digits_that_lose_nothing)
{
    uint64_t seed = 2;
    Buffer digits = {0};
    for (int i = 0; i < 100000; i++) {
        const double any = ldexp(random_share(&seed) - 0.5, i % 70 - 12);
        const double value = i % 3 ? any : round(any * 1000) / 1000;
        digits.length = 0;
        number_write_exactly(&digits, value);
        const char *text = buffer_text(&digits).data;
        char usual[32];
        snprintf(usual, sizeof usual, "%.15g", value);
        const bool needs_few = fabs(value) >= 0.001 && strtod(usual, NULL) == value;
        if (strtod(text, NULL) != value || (needs_few && strcmp(text, usual) != 0))
            fail_msg("%.17g is written as %s", value, text);
    }
    buffer_free(&digits);
}

static atomic_int host_calls;

static void count_host_call(void)
{
    host_calls++;
}

typedef struct HullMaker {
    Context *context;
    int made;
} HullMaker;

enum {
    HULL_COUNT = 2000
};

static void *make_hulls(void *user)
{
    HullMaker *maker = user;
    Geos geos = {0};
    GEOSContextHandle_t handle = geos_handle(&geos);
    GEOSGeometry *square = GEOSGeom_createRectangle_r(handle, 0, 0, 1, 1);
    interruption_watch(maker->context);
    for (int i = 0; i < HULL_COUNT; i++) {
        GEOSGeometry *hull = GEOSConvexHull_r(handle, square);
        if (hull)
            maker->made++;
        GEOSGeom_destroy_r(handle, hull);
    }
    interruption_forget(maker->context);
    GEOSGeom_destroy_r(handle, square);
    geos_free(&geos);
    return NULL;
}

TEST(interruption_ends_only_the_failed_thread)
{
    HullMaker cancelled = {o2r_context_new(), 0}, other = {workspace.context, 0};
    pthread_t thread;
    GEOS_interruptRegisterCallback(count_host_call);
    o2r_enable_geos_interruption();
    o2r_enable_geos_interruption();
    o2r_context_cancel(cancelled.context);
    assert_int_equal(pthread_create(&thread, NULL, make_hulls, &cancelled), 0);
    make_hulls(&other);
    pthread_join(thread, NULL);
    assert_int_equal(cancelled.made, 0);
    assert_int_equal(other.made, HULL_COUNT);
    assert_true(host_calls >= 2 * HULL_COUNT);
    o2r_context_free(cancelled.context);
}

TEST(interrupted_function_has_no_value_and_no_warning)
{
    const Operand line = computed(wkt("LINESTRING(-1 1, 9 2)")), square = computed(wkt(SQUARE));
    o2r_enable_geos_interruption();
    o2r_context_cancel(workspace.context);
    ASSERT_IS(CALL("intersection", line, square), "error");
    ASSERT_IS(CALL("sfCrosses", line, square), "error");
    assert_string_equal(buffer_text(&warnings).data, "interrupted\n");
    assert_warned("interrupted");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_WORKSPACE(buffer_holds_what_is_within_its_radius),
        IN_WORKSPACE(buffer_of_a_small_ring_has_no_hole),
        IN_WORKSPACE(buffer_of_a_mesh_is_united_in_steps),
        IN_WORKSPACE(memory_limit_ends_a_buffer),
        IN_WORKSPACE(hull_of_very_many_vertices_is_coarse),
        IN_WORKSPACE(geometry_equals_its_transform),
        IN_WORKSPACE(bound_figure_is_not_read_again),
        IN_WORKSPACE(coordinates_have_the_fewest_digits_that_lose_nothing),
        IN_WORKSPACE(interruption_ends_only_the_failed_thread),
        IN_WORKSPACE(interrupted_function_has_no_value_and_no_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
