/* Each CRS gets two boxes in its own coordinates, once. What lies in the near one is fine. What does not is
 * tested for the usual mistakes, and is otherwise let pass as far as the far one, because some countries use
 * a zone well beyond its area: Norway by 13 degrees. */
#include "geometry/crs_bounds.h"

#include "base/number.h"
#include "geometry/crs_names.h"
#include "geometry/crs_proj.h"
#include "geometry/earth.h"

#include <math.h>

#define NEAR_DEGREES 0.5
#define FAR_DEGREES 15.0
/* Eastings in a zone start with its number times this, and its central meridian is in the middle. */
#define ZONE_METRES 1e6
/* Drawings in coordinates of their own stay this close to the origin. */
#define LOCAL_METRES 1e5
/* A number from here on has more digits than any in degrees. */
#define BEYOND_DEGREES 1e3

enum {
    SAMPLES_PER_SIDE = 21,
    MAX_DIGITS = 9
};

/* Numbers that are known to be in the near box by their spelling, which spares parsing them. They have their
 * point at one index, and their first two characters, as one number, are within a range. */
typedef struct SafeSpelling {
    unsigned point;
    unsigned lowest;
    unsigned highest;
} SafeSpelling;

/* The boxes have the easting as their x. */
typedef struct CrsBounds {
    const Crs *crs;
    struct CrsBounds *next;
    BoundingBox degrees; /* the area of use */
    BoundingBox near;
    BoundingBox far;
    BoundingBox possible; /* what the axes can hold at all */
    bool has_zone_prefix;
    SafeSpelling safe[2]; /* in the data's axis order */
} CrsBounds;

static const CoordinateFault exchanged = {
    "it would fit with its axes the other way round, which --axis-order can say", FAULT_CERTAIN};
static const CoordinateFault latitude_exchanged = {"a latitude is beyond 90 degrees, and it would fit with "
                                                   "its axes the other way round, which --axis-order can say",
                                                   FAULT_CERTAIN};
static const CoordinateFault not_degrees = {
    "a latitude is beyond 90 degrees or a longitude beyond 180; are its coordinates really in that CRS?",
    FAULT_CERTAIN};
static const CoordinateFault like_degrees = {
    "its coordinates look like degrees; are they really in that CRS?", FAULT_CERTAIN};
static const CoordinateFault wrong_zone = {
    "an easting does not start with the number of the zone; are its coordinates really in that CRS?",
    FAULT_CERTAIN};
static const CoordinateFault far_off = {"are its coordinates really in that CRS?", FAULT_CERTAIN};
static const CoordinateFault unusual = {"are its coordinates really in that CRS?", FAULT_UNUSUAL};
static const CoordinateFault distorted = {"are its coordinates really in that CRS?", FAULT_DISTORTED};

static BoundingBox box_common(BoundingBox a, BoundingBox b)
{
    return (BoundingBox){fmax(a.x0, b.x0), fmax(a.y0, b.y0), fmin(a.x1, b.x1), fmin(a.y1, b.y1)};
}

/* `degree` is the length of one in the CRS's unit. */
static void set_area(CrsBounds *bounds, BoundingBox area, double degree)
{
    bounds->near = box_common(box_widened(area, NEAR_DEGREES * degree), bounds->possible);
    bounds->far = box_common(box_widened(area, FAR_DEGREES * degree), bounds->possible);
}

static void limit_to_zone(CrsBounds *bounds, double false_easting)
{
    bounds->has_zone_prefix =
        false_easting > ZONE_METRES && fmod(false_easting, ZONE_METRES) == ZONE_METRES / 2;
    if (bounds->has_zone_prefix)
        bounds->possible = (BoundingBox){false_easting - ZONE_METRES / 2, -INFINITY,
                                         false_easting + ZONE_METRES / 2, INFINITY};
}

/* This spares the usual CRSs the start of PROJ. */
static void measure_zone(CrsBounds *bounds, const CrsZone *zone)
{
    const double middle = (zone->prefix + 0.5) * ZONE_METRES;
    const double degree = MAX_METRES_PER_DEGREE;
    const double across = degree * cos(zone->south * RADIANS_PER_DEGREE);
    const BoundingBox area = {middle + (zone->west - zone->meridian) * across, zone->south * degree,
                              middle + (zone->east - zone->meridian) * across, zone->north * degree};
    bounds->degrees = (BoundingBox){zone->west, zone->south, zone->east, zone->north};
    limit_to_zone(bounds, middle);
    set_area(bounds, area, degree);
}

static double false_easting_of(CrsRegistry *registry, const PJ *object)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const PJ *projection = crs_own(registry, proj_crs_get_coordoperation(proj, object));
    const int index =
        projection ? proj_coordoperation_get_param_index(proj, projection, "False easting") : -1;
    double value = 0;
    if (index >= 0)
        proj_coordoperation_get_param(proj, projection, index, NULL, NULL, NULL, &value, NULL, NULL, NULL,
                                      NULL, NULL, NULL);
    return value;
}

/* From a CRS without a datum, so that PROJ does not search for shifts. They do not matter here. */
static bool project_area(BoundingBox *area, CrsRegistry *registry, const PJ *object, BoundingBox degrees)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const PJ *plain = crs_own(registry, proj_create(proj, "+proj=longlat +ellps=GRS80 +type=crs"));
    PJ *operation =
        plain ? crs_own(registry, proj_create_crs_to_crs_from_pj(proj, plain, object, NULL, NULL)) : NULL;
    return operation &&
           proj_trans_bounds(proj, operation, PJ_FWD, degrees.x0, degrees.y0, degrees.x1, degrees.y1,
                             &area->x0, &area->y0, &area->x1, &area->y1, SAMPLES_PER_SIDE) &&
           isfinite(box_diagonal(*area)) && area->x0 < area->x1 && area->y0 < area->y1;
}

/* How many of a geographic CRS's units make a degree: France has counted in gon. */
static double units_per_degree(CrsRegistry *registry, const PJ *object)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const PJ *system = crs_own(registry, proj_crs_get_coordinate_system(proj, object));
    double radians = RADIANS_PER_DEGREE;
    if (system)
        proj_cs_get_axis_info(proj, system, 0, NULL, NULL, NULL, &radians, NULL, NULL, NULL);
    return fmax(1, RADIANS_PER_DEGREE / radians);
}

static void measure_with_proj(CrsBounds *bounds, CrsRegistry *registry)
{
    const Crs *crs = bounds->crs;
    const PJ *object = crs_object(registry, crs);
    BoundingBox degrees, area;
    if (!object ||
        !proj_get_area_of_use(crs_proj(registry), object, &degrees.x0, &degrees.y0, &degrees.x1, &degrees.y1,
                              NULL) ||
        degrees.x0 < -180 || degrees.x0 >= degrees.x1)
        return;
    bounds->degrees = degrees;
    const double degree =
        crs->geographic ? units_per_degree(registry, object) : MAX_METRES_PER_DEGREE / crs->metres;
    if (crs->geographic)
        bounds->possible = (BoundingBox){-180 * degree, -90 * degree, 180 * degree, 90 * degree};
    /* The outline of half the earth need not enclose its inside on the map. */
    if (degrees.x1 - degrees.x0 > 180 || !project_area(&area, registry, object, degrees))
        return;
    if (!crs->geographic)
        limit_to_zone(bounds, false_easting_of(registry, object));
    set_area(bounds, crs->northing_first != crs->swapped ? box_with_axes_swapped(area) : area, degree);
}

static CrsBounds *bounds_of(CrsRegistry *registry, const Crs *crs)
{
    for (CrsBounds *known = registry->bounds; known; known = known->next)
        if (known->crs == crs)
            return known;
    CrsBounds *bounds = ARENA_NEW(&registry->arena, CrsBounds);
    const BoundingBox all = crs->geographic ? WHOLE_EARTH : ENDLESS_BOX;
    *bounds = (CrsBounds){crs, registry->bounds, WHOLE_EARTH, all, all, .possible = all};
    registry->bounds = bounds;
    const CrsName name = crs_name_parse(text_of(crs->code));
    if (name.zone)
        measure_zone(bounds, name.zone);
    else if (!name.crs84 && !crs_is_geocentric(crs))
        measure_with_proj(bounds, registry);
    return bounds;
}

static unsigned first_two(const char *number)
{
    return (unsigned)(unsigned char)number[0] << 8 | (unsigned char)number[1];
}

static bool is_safe(const SafeSpelling *safe, const Position *position, size_t axis)
{
    const char *number = position->text[axis];
    return safe->point > 0 && position->length[axis] > safe->point && number[safe->point] == '.' &&
           first_two(number) >= safe->lowest && first_two(number) <= safe->highest;
}

/* Takes the number's spelling for safe if all numbers that share it are between `low` and `high`. */
static void learn_spelling(SafeSpelling *safe, Text number, double value, double low, double high)
{
    static const double third_places[MAX_DIGITS + 1] = {1, 1, 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
    const bool negative = number.data[0] == '-';
    unsigned point = negative ? 1 : 0;
    while (point < number.length && char_is_digit(number.data[point]))
        point++;
    if (point == 0 || point > MAX_DIGITS || point == number.length || number.data[point] != '.' ||
        value - third_places[point] < low || value + third_places[point] > high)
        return;
    const unsigned start = first_two(number.data);
    const bool was_negative = safe->lowest >> 8 == '-';
    if (safe->point != point || negative != was_negative)
        *safe = (SafeSpelling){point, start, start};
    else if (start < safe->lowest)
        safe->lowest = start;
    else if (start > safe->highest)
        safe->highest = start;
}

static bool is_near(CrsBounds *bounds, const Position *position, size_t axis)
{
    const BoundingBox near = bounds->crs->northing_first ? box_with_axes_swapped(bounds->near) : bounds->near;
    const double low = axis == 0 ? near.x0 : near.y0, high = axis == 0 ? near.x1 : near.y1;
    const Text number = position_text(position, axis);
    double value = 0;
    if (!number_parse(&value, number) || value < low || value > high)
        return false;
    /* A projected CRS may have its origin in its area, and numbers this small must still be looked at. */
    if (!bounds->crs->geographic && fabs(value) < BEYOND_DEGREES)
        return false;
    learn_spelling(&bounds->safe[axis], number, value, low, high);
    return true;
}

static bool is_all_near(CrsBounds *bounds, const Geometry *geometry)
{
    for (size_t i = 0; i < geometry->positions.count; i++) {
        const Position *position = &geometry->positions.items[i];
        if ((!is_safe(&bounds->safe[0], position, 0) && !is_near(bounds, position, 0)) ||
            (!is_safe(&bounds->safe[1], position, 1) && !is_near(bounds, position, 1)))
            return false;
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        if (!is_all_near(bounds, geometry->parts.items[i]))
            return false;
    return true;
}

/* Whole numbers are more likely a drawing. */
static bool looks_like_degrees(const CrsBounds *bounds, BoundingBox box)
{
    const BoundingBox area = box_common(box_widened(bounds->degrees, NEAR_DEGREES), WHOLE_EARTH);
    const bool is_whole = box.x0 == round(box.x0) && box.y0 == round(box.y0);
    return !is_whole && (box_holds(area, box) || box_holds(area, box_with_axes_swapped(box)));
}

static const CoordinateFault *weigh_unusual(const CrsBounds *bounds, BoundingBox box)
{
    return box.x0 < bounds->far.x0 || box.x1 > bounds->far.x1 ? &distorted : &unusual;
}

static const CoordinateFault *diagnose_geographic(const CrsBounds *bounds, BoundingBox box)
{
    const bool fits_exchanged = box_holds(bounds->near, box_with_axes_swapped(box));
    if (!box_holds(bounds->possible, box))
        return fits_exchanged ? &latitude_exchanged : &not_degrees;
    if (fits_exchanged)
        return &exchanged;
    return box_holds(bounds->far, box) ? NULL : weigh_unusual(bounds, box);
}

static const CoordinateFault *diagnose_projected(const CrsBounds *bounds, BoundingBox box)
{
    if (looks_like_degrees(bounds, box))
        return &like_degrees;
    if (box_holds(bounds->near, box))
        return NULL;
    if (box_holds(box_widened((BoundingBox){0, 0, 0, 0}, LOCAL_METRES), box))
        return weigh_unusual(bounds, box);
    if (box_holds(bounds->near, box_with_axes_swapped(box)))
        return &exchanged;
    if (bounds->has_zone_prefix && !box_holds(bounds->possible, box))
        return &wrong_zone;
    return box_holds(bounds->far, box) ? NULL : &far_off;
}

const CoordinateFault *crs_check_coordinates(CrsRegistry *registry, const Crs *crs, const Geometry *geometry)
{
    CrsBounds *bounds = bounds_of(registry, crs);
    if (is_all_near(bounds, geometry))
        return NULL;
    const BoundingBox in_data = geometry_box(geometry);
    const BoundingBox box = crs->northing_first ? box_with_axes_swapped(in_data) : in_data;
    return crs->geographic ? diagnose_geographic(bounds, box) : diagnose_projected(bounds, box);
}
