/* Two datums are often joined by several operations, each for its own area. PROJ lists and runs them, but the
 * choice for each position is made here: proj_trans does not tell when a position is in none of the areas, or
 * when it passes over a grid that is not installed. Within the areas the choice is the same as PROJ's. */
#include "geometry/datum_shift.h"

#include "base/memory.h"
#include "geometry/earth.h"

#include <math.h>

/* EPSG's areas are boxes that end at a coast or a border. Bridges and harbours reach a little further. */
#define AREA_MARGIN_DEGREES 0.1
/* WGS 84 itself is not defined more closely, so a missing grid gets only a note while the error is no more.
 */
#define GOOD_METRES 1.0
#define KILOMETRES_PER_DEGREE 111.0

struct ShiftOperation {
    PJ *operation;
    BoundingBox area; /* in degrees; x1 is above 180 if it crosses the antimeridian */
    double metres;    /* its accuracy; INFINITY if that is not known */
    const char *missing_grid;
    bool is_ballpark; /* it ignores that the datums differ */
    bool is_null;     /* the datums agree within the accuracy */
    bool is_offshore;
    bool is_borrowed; /* see stand_in */
    bool has_failed;  /* for the position at hand, which is outside its grid */
};

/* How to get degrees from Greenwich out of a CRS's coordinates. */
typedef struct GeodeticAxes {
    const char *name;
    bool is_geocentric;
    bool latitude_first;
    double degrees; /* in one unit */
    double prime_meridian;
} GeodeticAxes;

struct DatumShift {
    GeodeticAxes from;
    GeodeticAxes to;
    bool is_identity;
    ARRAY(ShiftOperation) operations; /* in PROJ's order */
};

static GeodeticAxes axes_of(CrsRegistry *registry, const PJ *crs)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const PJ *system = crs_own(registry, proj_crs_get_coordinate_system(proj, crs));
    const PJ *meridian = crs_own(registry, proj_get_prime_meridian(proj, crs));
    const char *direction = NULL;
    double radians = RADIANS_PER_DEGREE, longitude = 0, meridian_radians = RADIANS_PER_DEGREE;
    if (system)
        proj_cs_get_axis_info(proj, system, 0, NULL, NULL, &direction, &radians, NULL, NULL, NULL);
    if (meridian)
        proj_prime_meridian_get_parameters(proj, meridian, &longitude, &meridian_radians, NULL);
    return (GeodeticAxes){proj_get_name(crs), proj_get_type(crs) == PJ_TYPE_GEOCENTRIC_CRS,
                          string_is(direction, "north"), proj_todeg(radians),
                          proj_todeg(longitude * meridian_radians)};
}

static Vector degrees_of(const GeodeticAxes *axes, PJ_XYZ point)
{
    if (axes->is_geocentric)
        return (Vector){
            proj_todeg(atan2(point.y, point.x)),
            proj_todeg(atan2(point.z, hypot(point.x, point.y) * (1 - WGS84_ECCENTRICITY_SQUARED))), 0};
    const Vector own = axes->latitude_first ? (Vector){point.y, point.x, 0} : (Vector){point.x, point.y, 0};
    return (Vector){own.x * axes->degrees + axes->prime_meridian, own.y * axes->degrees, 0};
}

static const char *find_missing_grid(CrsRegistry *registry, const PJ *operation)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const int count = proj_coordoperation_get_grid_used_count(proj, operation);
    for (int i = 0; i < count; i++) {
        const char *name = NULL;
        int is_available = 0;
        if (proj_coordoperation_get_grid_used(proj, operation, i, &name, NULL, NULL, NULL, NULL, NULL,
                                              &is_available) &&
            !is_available)
            return arena_string(&registry->arena, name);
    }
    return NULL;
}

static void add_operation(DatumShift *shift, CrsRegistry *registry, PJ *operation, bool is_borrowed)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const double accuracy = proj_coordoperation_get_accuracy(proj, operation);
    ShiftOperation added = {
        .operation = operation,
        .metres = accuracy < 0 ? INFINITY : accuracy,
        .missing_grid = find_missing_grid(registry, operation),
        .is_ballpark = proj_coordoperation_has_ballpark_transformation(proj, operation),
        .is_borrowed = is_borrowed,
    };
    if (!added.missing_grid && !proj_coordoperation_is_instantiable(proj, operation))
        return;
    added.is_null = string_is(proj_as_proj_string(proj, operation, PJ_PROJ_5, NULL), "+proj=noop");
    BoundingBox *area = &added.area;
    const char *area_name = NULL;
    if (!proj_get_area_of_use(proj, operation, &area->x0, &area->y0, &area->x1, &area->y1, &area_name) ||
        area->x0 < -180)
        *area = WHOLE_EARTH;
    if (area->x1 < area->x0)
        area->x1 += 360;
    added.is_offshore = area_name && strstr(area_name, "- offshore");
    ARRAY_PUSH(&registry->arena, shift->operations, added);
}

static void add_operations(DatumShift *shift, CrsRegistry *registry, const PJ *from, const PJ *to,
                           bool are_borrowed)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    PJ_OPERATION_FACTORY_CONTEXT *factory = proj_create_operation_factory_context(proj, NULL);
    if (!factory)
        return;
    proj_operation_factory_context_set_spatial_criterion(proj, factory,
                                                         PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
    proj_operation_factory_context_set_grid_availability_use(proj, factory,
                                                             PROJ_GRID_AVAILABILITY_USED_FOR_SORTING);
    PJ_OBJ_LIST *list = proj_create_operations(proj, from, to, factory);
    for (int i = 0; list && i < proj_list_get_count(list); i++) {
        PJ *operation = crs_own(registry, proj_list_get(proj, list, i));
        if (operation)
            add_operation(shift, registry, operation, are_borrowed);
    }
    proj_list_destroy(list);
    proj_operation_factory_context_destroy(factory);
}

/* RD/83, which is also System 40/83, and PD/83 were used all over East Germany, but EPSG has their shifts
 * only for Saxony and Thuringia. It takes both for DHDN there, so DHDN's shifts serve in the other states. */
static const PJ *stand_in(CrsRegistry *registry, const PJ *crs)
{
    static const char *const like_dhdn[] = {"RD/83", "PD/83", NULL};
    if (!text_is_one_of(text_of(proj_get_name(crs)), like_dhdn))
        return crs;
    const PJ *dhdn = crs_own(registry, proj_create(crs_proj(registry), "EPSG:4314"));
    return dhdn ? dhdn : crs;
}

DatumShift *datum_shift_new(CrsRegistry *registry, const PJ *from, const PJ *to)
{
    DatumShift *shift = ARENA_NEW(&registry->arena, DatumShift);
    shift->from = axes_of(registry, from);
    shift->to = axes_of(registry, to);
    shift->is_identity = proj_is_equivalent_to(from, to, PJ_COMP_EQUIVALENT);
    if (shift->is_identity)
        return shift;
    add_operations(shift, registry, from, to, false);
    const PJ *other_from = stand_in(registry, from), *other_to = stand_in(registry, to);
    if (other_from != from || other_to != to)
        add_operations(shift, registry, other_from, other_to, true);
    return shift;
}

/* Roughly, in degrees of latitude. */
static double distance_from(BoundingBox area, Vector place)
{
    if (box_holds(area, (BoundingBox){place.x, place.y, place.x, place.y}))
        return 0;
    const double aside = fabs(remainder(place.x - (area.x0 + area.x1) / 2, 360)) - (area.x1 - area.x0) / 2;
    return hypot(fmax(aside, 0) * cos(place.y * RADIANS_PER_DEGREE),
                 fmax(fmax(area.y0 - place.y, place.y - area.y1), 0));
}

/* The first difference decides. Any shift is better than none, a nearer area is better, and so is the datum's
 * own operation. The box of an offshore area covers land too, so its accuracy does not count. */
static bool is_better(const ShiftOperation *operation, double distance, const ShiftOperation *best,
                      double best_distance)
{
    if (operation->is_ballpark != best->is_ballpark)
        return best->is_ballpark;
    if (distance != best_distance)
        return distance < best_distance;
    if (operation->is_borrowed != best->is_borrowed)
        return best->is_borrowed;
    return operation->metres < best->metres && !operation->is_offshore;
}

static ShiftOperation *find_best(double *best_distance, DatumShift *shift, Vector place)
{
    ShiftOperation *best = NULL;
    for (size_t i = 0; i < shift->operations.count; i++) {
        ShiftOperation *operation = &shift->operations.items[i];
        if (operation->missing_grid || operation->has_failed)
            continue;
        const double distance = distance_from(operation->area, place);
        if (!best || is_better(operation, distance, best, *best_distance)) {
            best = operation;
            *best_distance = distance;
        }
    }
    return best;
}

static bool is_outside(const ShiftChoice *choice)
{
    return choice->degrees_outside > AREA_MARGIN_DEGREES && !choice->used->is_null;
}

static const ShiftOperation *find_better_missing(const DatumShift *shift, const ShiftChoice *choice,
                                                 Vector place)
{
    const ShiftOperation *better = NULL;
    double metres = is_outside(choice) ? INFINITY : choice->used->metres;
    for (size_t i = 0; i < shift->operations.count; i++) {
        const ShiftOperation *operation = &shift->operations.items[i];
        if (operation->missing_grid && operation->metres < metres &&
            distance_from(operation->area, place) == 0) {
            better = operation;
            metres = operation->metres;
        }
    }
    return better;
}

bool datum_shift_apply(PJ_COORD *point, ShiftChoice *choice, DatumShift *shift, PJ_DIRECTION direction)
{
    *choice = (ShiftChoice){0};
    if (shift->is_identity)
        return true;
    const Vector place = degrees_of(direction == PJ_FWD ? &shift->from : &shift->to, point->xyz);
    for (size_t i = 0; i < shift->operations.count; i++)
        shift->operations.items[i].has_failed = false;
    for (;;) {
        ShiftOperation *best = find_best(&choice->degrees_outside, shift, place);
        if (!best)
            return false;
        const PJ_COORD result = best->is_null ? *point : proj_trans(best->operation, direction, *point);
        best->has_failed = !isfinite(result.xy.x) || !isfinite(result.xy.y);
        if (!best->has_failed) {
            *point = result;
            choice->used = best;
            choice->missing = find_better_missing(shift, choice, place);
            return true;
        }
    }
}

static bool is_good_enough(const ShiftChoice *choice)
{
    const ShiftOperation *used = choice->used;
    return !used->is_ballpark && !is_outside(choice) && (used->is_null || used->metres <= GOOD_METRES);
}

static void report_missing_grid(CrsRegistry *registry, const DatumShift *shift, const ShiftChoice *choice)
{
    Buffer text = {0};
    buffer_printf(&text,
                  "the grid %s is not installed, so the datum shift between %s and %s may be wrong by ",
                  choice->missing->missing_grid, shift->from.name, shift->to.name);
    if (isfinite(choice->used->metres) && !is_outside(choice))
        buffer_printf(&text, "%g m", choice->used->metres);
    else
        buffer_add_string(&text, "many metres");
    buffer_printf(&text, " instead of %g m; PROJ's projsync can fetch it", choice->missing->metres);
    if (is_good_enough(choice))
        report(registry->context, O2R_NOTE, registry->place, "%s", buffer_text(&text).data);
    else
        report_warning(registry->context, registry->place, "%s", buffer_text(&text).data);
    buffer_free(&text);
}

void datum_shift_report(CrsRegistry *registry, const DatumShift *shift, const ShiftChoice *choice)
{
    const ShiftOperation *used = choice->used;
    if (!used)
        return;
    if (choice->missing && crs_is_news(registry, choice->missing, is_good_enough(choice) ? 0 : 1))
        report_missing_grid(registry, shift, choice);
    if (used->is_ballpark && crs_is_news(registry, used, 0))
        report_warning(registry->context, registry->place,
                       "PROJ has only a ballpark operation between %s and %s here, with no datum shift, so "
                       "positions may be wrong by 200 m or more",
                       shift->from.name, shift->to.name);
    else if (is_outside(choice) && crs_is_news(registry, shift, 0))
        report_warning(
            registry->context, registry->place,
            "a position lies %.0f km outside the area of the datum shift \"%s\"; it is applied all "
            "the same, so such positions may be wrong by 10 m or more",
            choice->degrees_outside * KILOMETRES_PER_DEGREE, proj_get_name(used->operation));
}
