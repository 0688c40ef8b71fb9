/* The alignment evaluator, against formulas that it does not use. */
#include "base/memory.h"
#include "geometry/alignment.h"
#include "unit.h"

#include <math.h>

#define assert_near(value, expected, limit) assert_true(fabs((value) - (expected)) <= (limit))

static void segments_end_where_the_formulas_say(void **state)
{
    (void)state;
    /* The clothoid with curvature πs ends at the Fresnel integrals C(1) and S(1), here scaled by 100. The
     * Bloss curve's end is a midpoint sum of 200,000 steps. */
    static const struct {
        AlignmentSegment segment;
        double x, y;
    } cases[] = {
        {{.start = {1, 2, 0}, M_PI / 2, 10, 0, 0}, 1, 12},
        {{.length = 50 * M_PI, -0.01, -0.01}, 100, -100},
        {{.length = 100, 0, M_PI / 100}, 77.98934003768228, 43.82591473903548},
        {{.length = 100, 0, 0.01, TRANSITION_BLOSS}, 97.74514786, 14.72687177},
    };
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        size_t budget = MAX_CURVE_POINTS;
        Positions line = {0};
        Vector end;
        assert_true(
            alignment_add(&line, &end, &(Lineariser){&arena, NULL, NULL, 0.001, &budget}, &cases[i].segment));
        assert_near(hypot(end.x - cases[i].x, end.y - cases[i].y), 0, 1e-7);
        end = alignment_end(&cases[i].segment);
        assert_near(hypot(end.x - cases[i].x, end.y - cases[i].y), 0, 1e-6);
    }
    arena_free(&arena);
}

static double height_at(const Profile *profile, double distance)
{
    const ProfileSegment *segment = profile_find(profile, distance, 0);
    return segment ? profile_segment_height(segment, distance) : NAN;
}

static void curves_round_off_a_point_of_intersection(void **state)
{
    (void)state;
    /* The grades are +10% and -10%. A parabola lies l1 × l2 × (g1 - g2) / (2 × (l1 + l2)) below the point. */
    const struct {
        ProfilePoint crest;
        double height;
    } cases[] = {
        {{.distance = 100, 10}, 10},
        {{.distance = 100, 10, PROFILE_PARABOLA, 40, 40}, 8},
        {{.distance = 100, 10, PROFILE_PARABOLA, .radius = -400}, 8},
        {{.distance = 100, 10, PROFILE_PARABOLA, 20, 60}, 8.5},
        {{.distance = 100, 10, PROFILE_ARC, .radius = 400}, 10 - 400 * (sqrt(1.01) - 1)},
    };
    Arena arena = {0};
    const Alignment alignment = alignment_new(1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const ProfilePoint points[] = {{.distance = 0}, cases[i].crest, {.distance = 200}};
        const Profile profile = profile_from_points(&arena, points, COUNT_OF(points));
        assert_null(alignment_check_profile(&arena, &alignment, &profile).cause);
        assert_near(height_at(&profile, 100), cases[i].height, 1e-9);
        assert_near(height_at(&profile, 190), 1, 1e-9);
        assert_true(isnan(height_at(&profile, 201)));
    }
    arena_free(&arena);
}

static void a_3d_line_keeps_to_the_tolerance_and_to_its_profile(void **state)
{
    (void)state;
    Arena arena = {0};
    Alignment alignment = alignment_new(1);
    alignment_append(&arena, &alignment, (AlignmentSegment){.length = 120});
    alignment_append(&arena, &alignment, (AlignmentSegment){.start = {120, 0, 0}, .length = 180});
    const ProfilePoint points[] = {
        {.distance = 20, 2}, {.distance = 100, 10, PROFILE_PARABOLA, 40, 40}, {.distance = 200}};
    const Profile profile = profile_from_points(&arena, points, COUNT_OF(points));
    size_t budget = MAX_CURVE_POINTS;
    AlignmentFault fault;
    const Geometry *line =
        alignment_line_3d(&fault, &alignment, &profile, &(Lineariser){&arena, NULL, NULL, 0.001, &budget});
    assert_null(fault.cause);
    const Positions *positions = &line->positions;
    assert_near(position_value(&positions->items[0]).x, 20, 0);
    assert_near(position_value(&positions->items[positions->count - 1]).x, 200, 0);
    for (size_t i = 1; i < positions->count; i++) {
        const Vector a = position_value(&positions->items[i - 1]), b = position_value(&positions->items[i]);
        assert_near((a.z + b.z) / 2, height_at(&profile, (a.x + b.x) / 2), 0.001);
    }
    assert_non_null(alignment_partial_cover(&arena, &alignment, &profile));
    arena_free(&arena);
}

static void a_gap_may_be_as_wide_as_the_rounding(void **state)
{
    (void)state;
    static const struct {
        const char *written;
        double gap;
        bool is_named, is_fatal;
    } cases[] = {
        {"100.000", 0.009, false, false},  {"100.000", 0.015, true, false}, {"100.25", 0.015, false, false},
        {"1.0025E2", 0.015, false, false}, {"100.5", 0.015, true, false},   {"100.", 0.06, true, true},
    };
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Alignment alignment = alignment_new(1);
        alignment_note_rounding(&alignment.rounding.length, text_of(cases[i].written), 1);
        alignment_append(&arena, &alignment, (AlignmentSegment){.length = 100});
        alignment_append(&arena, &alignment,
                         (AlignmentSegment){.start = {100, cases[i].gap, 0}, .length = 1});
        const AlignmentFault fault = alignment_check(&arena, &alignment);
        assert_int_equal(fault.cause != NULL, cases[i].is_named);
        assert_int_equal(fault.is_fatal, cases[i].is_fatal);
    }
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(segments_end_where_the_formulas_say),
        cmocka_unit_test(curves_round_off_a_point_of_intersection),
        cmocka_unit_test(a_3d_line_keeps_to_the_tolerance_and_to_its_profile),
        cmocka_unit_test(a_gap_may_be_as_wide_as_the_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
