/* Reads an IFC project's units, and its place on the map. */
#include "base/memory.h"
#include "geometry/crs_bounds.h"
#include "readers/step/ifc.h"

/* A map's lengths differ from true ones by far less than this share. */
#define MAX_MAP_DISTORTION 0.02
/* An origin on a map is further than this from the map's own, in metres. */
#define MIN_ORIGIN_METRES 1e4
/* No map coordinate is larger, even with a zone's number in front. */
#define MAX_ORIGIN_METRES 1e8

enum {
    MAX_CONVERSIONS = 100 /* that are compared */
};

/* The positions of attributes in their records, from 0. */
enum {
    PROJECT_UNITS = 8,

    UNIT_TYPE = 1,
    SI_UNIT_PREFIX = 2,
    CONVERTED_UNIT_FACTOR = 3,
    MEASURE_VALUE = 0,
    MEASURE_UNIT = 1,

    CONVERSION_CONTEXT = 0,
    CONVERSION_TARGET_CRS = 1,
    CONVERSION_EASTINGS = 2,
    CONVERSION_NORTHINGS = 3,
    CONVERSION_ABSCISSA = 5,
    CONVERSION_ORDINATE = 6,
    CONVERSION_SCALE = 7,
    CONTEXT_WORLD_AXES = 4,
    PROJECTED_CRS_NAME = 0,
    PROJECTED_CRS_UNIT = 6,

    AXES_LOCATION = 0,
    AXES_2D_DIRECTION = 1,
    AXES_3D_UP = 1,
    AXES_3D_DIRECTION = 2
};

/* An IfcMapConversion as it is written. One that is absent changes nothing. */
typedef struct MapConversion {
    const Parameter *record;
    Place place;
    Text crs_name;
    double metres; /* in its MapUnit; 0 if it has none */
    Vector origin;
    Vector axis;
    double scale;
} MapConversion;

InstanceIds ifc_records(CteReader *reader, const char *keyword, size_t limit)
{
    const CteEntity *entity = map_get(&reader->keywords, text_of(keyword));
    InstanceIds ids = {0};
    uint64_t offset = entity ? entity->start : 0;
    StoredRecord record;
    while (entity && ids.count < limit && offset < entity->end && !context_failed(reader->set->context) &&
           cte_store_next(&record, &reader->store, &offset))
        if (cte_entity_of(reader, record.id) == entity)
            ARRAY_PUSH(&reader->set->arena, ids, record.id);
    return ids;
}

Vector ifc_vector(const Parameter *record, Vector otherwise)
{
    const Parameter *numbers = parameter_item(record, 0);
    return record
               ? (Vector){ifc_number(numbers, 0, NAN), ifc_number(numbers, 1, NAN), ifc_number(numbers, 2, 0)}
               : otherwise;
}

bool ifc_read_axes(Motion *motion, CteReader *reader, const Parameter *axes)
{
    const bool spatial = parameter_is_keyword(axes, "IFCAXIS2PLACEMENT3D");
    const Vector up = ifc_vector(spatial ? ifc_follow(reader, axes, AXES_3D_UP) : NULL, (Vector){0, 0, 1});
    const Parameter *direction = ifc_follow(reader, axes, spatial ? AXES_3D_DIRECTION : AXES_2D_DIRECTION);
    *motion = (Motion){scaled_to(ifc_vector(direction, (Vector){1, 0, 0}), 1),
                       ifc_vector(ifc_follow(reader, axes, AXES_LOCATION), (Vector){NAN, NAN, 0})};
    return hypot(up.x, up.y) < up.z * 1e-9;
}

/* In metres or radians. */
static double unit_size(CteReader *reader, const Parameter *unit)
{
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {{"KILO", 1e3},   {"HECTO", 1e2},  {"DECA", 10},   {"DECI", 0.1},
                    {"CENTI", 1e-2}, {"MILLI", 1e-3}, {"MICRO", 1e-6}};
    double size = 1;
    for (size_t depth = 0; unit && !parameter_is_keyword(unit, "IFCSIUNIT") && depth < IFC_MAX_CHAIN;
         depth++) {
        const Parameter *measure = ifc_follow(reader, unit, CONVERTED_UNIT_FACTOR);
        size *= ifc_number(measure, MEASURE_VALUE, NAN);
        unit = ifc_follow(reader, measure, MEASURE_UNIT);
    }
    const Parameter *prefix = parameter_item(unit, SI_UNIT_PREFIX);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (parameter_is_keyword(prefix, prefixes[i].name))
            return size * prefixes[i].factor;
    return prefix->kind == PARAMETER_UNSET ? size : NAN;
}

static double project_unit(CteReader *reader, const char *kind)
{
    const InstanceIds projects = ifc_records(reader, "IFCPROJECT", 1);
    const Parameter *project = projects.count ? cte_load(reader, projects.items[0]) : NULL;
    const Parameter *units = parameter_item(ifc_follow(reader, project, PROJECT_UNITS), 0);
    FOR_EACH(item, units) {
        const Parameter *unit = cte_load(reader, cte_target(reader, item));
        if (parameter_is_keyword(parameter_item(unit, UNIT_TYPE), kind))
            return unit_size(reader, unit);
    }
    return 1;
}

static MapConversion read_conversion(CteReader *reader, InstanceId id)
{
    uint32_t line = 0;
    const Parameter *record = id ? cte_load_with_line(&line, reader, id) : NULL;
    const Parameter *crs = ifc_follow(reader, record, CONVERSION_TARGET_CRS);
    const Parameter *name = parameter_item(crs, PROJECTED_CRS_NAME);
    const Parameter *unit = ifc_follow(reader, crs, PROJECTED_CRS_UNIT);
    return (MapConversion){
        .record = record,
        .place = cte_place(reader, line),
        .crs_name = name->kind == PARAMETER_STRING ? name->text : NO_TEXT,
        .metres = unit ? unit_size(reader, unit) : 0,
        .origin = {ifc_number(record, CONVERSION_EASTINGS, 0), ifc_number(record, CONVERSION_NORTHINGS, 0),
                   0},
        .axis = {ifc_number(record, CONVERSION_ABSCISSA, 1), ifc_number(record, CONVERSION_ORDINATE, 0), 0},
        .scale = ifc_number(record, CONVERSION_SCALE, 1),
    };
}

static bool are_same(const MapConversion *a, const MapConversion *b)
{
    return text_equal(a->crs_name, b->crs_name) && a->metres == b->metres && a->origin.x == b->origin.x &&
           a->origin.y == b->origin.y && a->axis.x == b->axis.x && a->axis.y == b->axis.y &&
           a->scale == b->scale;
}

/* Each belongs to a representation context, and an alignment's axis is in none. */
static MapConversion choose_conversion(CteReader *reader)
{
    const InstanceIds ids = ifc_records(reader, "IFCMAPCONVERSION", MAX_CONVERSIONS);
    const MapConversion first = read_conversion(reader, ids.count ? ids.items[0] : 0);
    for (size_t i = 1; i < ids.count; i++) {
        const MapConversion other = read_conversion(reader, ids.items[i]);
        if (!are_same(&first, &other))
            report_warning(reader->set->context, other.place,
                           "this IfcMapConversion differs from the first one, which places the alignments");
    }
    return first;
}

/* Programs disagree on what it does to a map conversion. */
static void check_world_axes(CteReader *reader, const MapConversion *conversion)
{
    const Parameter *context = ifc_follow(reader, conversion->record, CONVERSION_CONTEXT);
    const Parameter *axes = ifc_follow(reader, context, CONTEXT_WORLD_AXES);
    Motion world;
    if (axes &&
        (!ifc_read_axes(&world, reader, axes) || world.turn.x < 1 || hypot(world.shift.x, world.shift.y) > 0))
        report_warning(
            reader->set->context, conversion->place,
            "the WorldCoordinateSystem of this IfcMapConversion's context is moved or turned; that is "
            "not applied to the alignments");
}

static bool is_true_scale(double scale)
{
    return fabs(scale - 1) <= MAX_MAP_DISTORTION;
}

static double metres_of(const Crs *crs)
{
    return crs && !crs->geographic ? crs->metres : 1;
}

/* Whether the origin can be meant in the unit. */
static bool origin_fits(CteReader *reader, const Crs *crs, Vector origin, double metres)
{
    const double size = fmax(fabs(origin.x), fabs(origin.y)) * metres;
    if (!(size > MIN_ORIGIN_METRES && size < MAX_ORIGIN_METRES))
        return false;
    if (!crs || !crs->iri)
        return true;
    const double factor = metres / metres_of(crs);
    Position position =
        position_make(&reader->set->arena, (Vector){origin.x * factor, origin.y * factor, 0}, false, 0);
    const Geometry point = {GEOMETRY_POINT, .positions = {&position, 1, 1}};
    CrsRegistry *registry = reader->set->settings.registry;
    return !crs_check_coordinates(registry, crs_refine(registry, crs, &point), &point);
}

/* Without a MapUnit, IFC means the project's unit, but many programs write the CRS's. A Scale that converts
 * between the two tells which it is, and so does an origin that is in the CRS's area in only one of them. */
static double map_unit(CteReader *reader, const MapConversion *conversion, const Crs *crs, double project)
{
    const double of_crs = metres_of(crs);
    if (conversion->metres != 0)
        return conversion->metres;
    if (project == of_crs || isnan(project) || is_true_scale(conversion->scale * of_crs / project))
        return of_crs;
    const bool fits_project = origin_fits(reader, crs, conversion->origin, project);
    const bool fits_crs = origin_fits(reader, crs, conversion->origin, of_crs);
    if (fits_project == fits_crs && hypot(conversion->origin.x, conversion->origin.y) > 0)
        report_warning(
            reader->set->context, conversion->place,
            "the map has no MapUnit, and its origin does not show which is meant; it is read in the "
            "project's unit of %g m",
            project);
    return fits_crs && !fits_project ? of_crs : project;
}

/* The metres on the map for one unit of the project. Scale should include the conversion between their units,
 * but programs often leave that out. */
static double map_scale(CteReader *reader, const MapConversion *conversion, double project, double map)
{
    const double as_written = conversion->scale * map;
    if (is_true_scale(as_written / project))
        return as_written;
    if (is_true_scale(conversion->scale))
        return conversion->scale * project;
    if (isfinite(project))
        report_warning(reader->set->context, conversion->place,
                       "the Scale of the IfcMapConversion makes a metre of the project %g m on the map",
                       as_written / project);
    return as_written;
}

IfcFrame ifc_read_frame(CteReader *reader)
{
    const DataSettings *settings = &reader->set->settings;
    const MapConversion conversion = choose_conversion(reader);
    check_world_axes(reader, &conversion);
    const Crs *named = conversion.crs_name.data ? crs_find(settings->registry, conversion.crs_name) : NULL;
    const bool falls_back = settings->source_crs && (!named || (!named->iri && !named->local));
    const Crs *given = falls_back ? settings->source_crs : named;
    /* IFC has the easting first, however the CRS is named. */
    const Crs *crs = given ? crs_in_order(settings->registry, given, false) : NULL;
    if (crs && crs->geographic)
        report_warning(reader->set->context, conversion.place,
                       "%s counts in degrees and is no map, so the alignments' metres do not fit it",
                       crs->name);
    const double project = project_unit(reader, "LENGTHUNIT");
    const double map = map_unit(reader, &conversion, crs, project);
    const double factor = map / metres_of(crs);
    const double scale = map_scale(reader, &conversion, project, map) / metres_of(crs);
    return (IfcFrame){
        .metres = project,
        .radians = project_unit(reader, "PLANEANGLEUNIT"),
        .to_map = {scaled_to(conversion.axis, scale),
                   {conversion.origin.x * factor, conversion.origin.y * factor, 0}},
        /* An unknown name is kept in the output, where the same CRS then stands in for it. */
        .crs = named && crs == settings->source_crs && falls_back ? named : crs,
    };
}
