/* Reads an IFC project's units, and its place on the map. */
#include "geometry/crs_bounds.h"
#include "readers/step/ifc/ifc.h"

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
    CONVERSION_HEIGHT = 4,
    CONVERSION_ABSCISSA = 5,
    CONVERSION_ORDINATE = 6,
    CONVERSION_SCALE = 7,
    CONVERSION_SCALE_Y = 8, /* in the release candidates of IFC 4.3 */
    CONVERSION_SCALE_Z = 9,
    SCALED_FACTOR_X = 8,
    SCALED_FACTOR_Y = 9,
    SCALED_FACTOR_Z = 10,
    CONTEXT_WORLD_AXES = 4,
    PROJECTED_CRS_NAME = 0,
    PROJECTED_CRS_UNIT = 6
};

/* An IfcMapConversion or IfcRigidOperation as it is written. One that is absent changes nothing. */
typedef struct MapConversion {
    const Parameter *record;
    Place place;
    Text crs_name;
    double metres; /* in its MapUnit; 0 if it has none */
    Vector origin;
    Vector axis;
    Vector scale; /* along each of the project's axes */
} MapConversion;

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
    InstanceIds projects = {0};
    ifc_add_records(&projects, reader, "IFCPROJECT", 1);
    const Parameter *project = projects.count ? cte_load(reader, projects.items[0]) : NULL;
    const Parameter *units = parameter_item(ifc_follow(reader, project, PROJECT_UNITS), 0);
    FOR_EACH(item, units) {
        const Parameter *unit = cte_load(reader, cte_target(reader, item));
        if (parameter_is_keyword(parameter_item(unit, UNIT_TYPE), kind))
            return unit_size(reader, unit);
    }
    return 1;
}

static Vector read_scale(const Parameter *record)
{
    const double scale = ifc_number(record, CONVERSION_SCALE, 1);
    if (parameter_is_keyword(record, "IFCMAPCONVERSIONSCALED"))
        return (Vector){scale * ifc_number(record, SCALED_FACTOR_X, 1),
                        scale * ifc_number(record, SCALED_FACTOR_Y, 1),
                        scale * ifc_number(record, SCALED_FACTOR_Z, 1)};
    return (Vector){scale, ifc_number(record, CONVERSION_SCALE_Y, scale),
                    ifc_number(record, CONVERSION_SCALE_Z, scale)};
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
                   ifc_number(record, CONVERSION_HEIGHT, 0)},
        .axis = {ifc_number(record, CONVERSION_ABSCISSA, 1), ifc_number(record, CONVERSION_ORDINATE, 0), 0},
        .scale = read_scale(record),
    };
}

static bool are_equal(Vector a, Vector b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static bool are_same(const MapConversion *a, const MapConversion *b)
{
    return text_equal(a->crs_name, b->crs_name) && a->metres == b->metres &&
           are_equal(a->origin, b->origin) && are_equal(a->axis, b->axis) && are_equal(a->scale, b->scale);
}

/* Each belongs to a representation context, and an alignment's axis is in none. */
static MapConversion choose_conversion(CteReader *reader)
{
    InstanceIds ids = {0};
    ifc_add_records(&ids, reader, "IFCMAPCONVERSION", MAX_CONVERSIONS);
    ifc_add_records(&ids, reader, "IFCMAPCONVERSIONSCALED", MAX_CONVERSIONS);
    if (ids.count == 0)
        ifc_add_records(&ids, reader, "IFCRIGIDOPERATION", MAX_CONVERSIONS);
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
    AlignmentMap world;
    if (axes && (!ifc_read_axes(&world, reader, axes) || world.x_axis.x < 1 ||
                 !are_equal(world.origin, (Vector){0, 0, 0})))
        report_warning(
            reader->set->context, conversion->place,
            "the WorldCoordinateSystem of this IfcMapConversion's context is moved or turned; that is "
            "not applied to the alignments");
}

static bool is_true_scale(double scale)
{
    return fabs(scale - 1) <= MAX_MAP_DISTORTION;
}

/* Whether the origin can be meant in the unit. */
static bool origin_fits(CteReader *reader, const Crs *crs, Vector origin, double metres)
{
    const double size = fmax(fabs(origin.x), fabs(origin.y)) * metres;
    if (!(size > MIN_ORIGIN_METRES && size < MAX_ORIGIN_METRES))
        return false;
    if (!crs || !crs->iri)
        return true;
    const double factor = metres / alignment_crs_metres(crs);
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
    const double of_crs = alignment_crs_metres(crs);
    if (conversion->metres != 0)
        return conversion->metres;
    if (project == of_crs || isnan(project) || is_true_scale(conversion->scale.x * of_crs / project))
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
static double map_scale(double scale, double project, double map)
{
    const bool lacks_units = is_true_scale(scale) && !is_true_scale(scale * map / project);
    return scale * (lacks_units ? project : map);
}

static AlignmentMap make_map(CteReader *reader, const MapConversion *conversion, const Crs *crs,
                             double project)
{
    const double map = map_unit(reader, conversion, crs, project), unit = alignment_crs_metres(crs);
    const Vector scale = {map_scale(conversion->scale.x, project, map),
                          map_scale(conversion->scale.y, project, map),
                          map_scale(conversion->scale.z, project, map)};
    const double scales[] = {scale.x / project, scale.y / project, scale.z / project};
    for (size_t i = 0; i < COUNT_OF(scales) && isfinite(project); i++) {
        if (is_true_scale(scales[i]))
            continue;
        report_warning(reader->set->context, conversion->place,
                       "the Scale of the IfcMapConversion makes a metre of the project %g m on the map",
                       scales[i]);
        break;
    }
    const Vector origin = conversion->origin, axis = conversion->axis;
    const double factor = map / unit;
    return (AlignmentMap){.origin = {origin.x * factor, origin.y * factor, origin.z * factor},
                          .x_axis = scaled_to(axis, scale.x / unit),
                          .y_axis = scaled_to((Vector){-axis.y, axis.x, 0}, scale.y / unit),
                          .z_scale = scale.z / unit};
}

IfcFrame ifc_read_frame(CteReader *reader)
{
    const DataSettings *settings = &reader->set->settings;
    const MapConversion conversion = choose_conversion(reader);
    check_world_axes(reader, &conversion);
    const Crs *named = conversion.crs_name.data ? crs_find(settings->registry, conversion.crs_name) : NULL;
    const AlignmentCrs crs = alignment_choose_crs(reader->set->context, conversion.place, settings->registry,
                                                  named, settings->source_crs);
    const double project = project_unit(reader, "LENGTHUNIT");
    return (IfcFrame){
        .metres = project,
        .radians = project_unit(reader, "PLANEANGLEUNIT"),
        .to_map = make_map(reader, &conversion, crs.map, project),
        .crs = crs.written,
    };
}
