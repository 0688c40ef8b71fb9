/* Parses a user's box, and writes it in a CRS and an axis order that the service takes. */
#include "pipeline/remote/bbox.h"

#include "base/memory.h"
#include "base/number.h"
#include "geometry/crs.h"

#include <math.h>

enum {
    EDGE_STEPS = 16, /* a straight edge is curved in another CRS */
    DECIMALS = 9
};

bool bbox_parse(ChosenBox *box, Arena *arena, Context *context, const char *text)
{
    double *const numbers[] = {&box->lower.x, &box->lower.y, &box->upper.x, &box->upper.y};
    Text rest = {text, strlen(text)};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const size_t comma = text_find(rest, ",");
        if (!number_parse(numbers[i], text_trim((Text){rest.data, comma})))
            return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                                "--bbox needs WEST,SOUTH,EAST,NORTH and perhaps ,CRS, not \"%s\"", text);
        rest = text_from(rest, comma < rest.length ? comma + 1 : comma);
    }
    if (box->lower.x > box->upper.x || box->lower.y > box->upper.y)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "--bbox needs the lower corner first, as WEST,SOUTH,EAST,NORTH, not \"%s\"",
                            text);
    rest = text_trim(rest);
    box->crs_name = rest.length ? arena_text(arena, rest).data : NULL;
    return true;
}

static bool may_be_degrees(const ChosenBox *box)
{
    return box->lower.x >= -180 && box->upper.x <= 180 && box->lower.y >= -90 && box->upper.y <= 90;
}

typedef struct BoxWriter {
    Arena *arena;
    Context *context;
    Place place;
    CrsRegistry registry;
} BoxWriter;

/* Servers disagree on the axis order of "EPSG:n", but not on that of its URN. */
static const char *unambiguous_name(Arena *arena, const char *name)
{
    static const char short_start[] = "EPSG:";
    if (!text_starts_with(text_of(name), short_start))
        return name;
    return arena_printf(arena, "urn:ogc:def:crs:EPSG::%s", name + strlen(short_start));
}

static const char *write_box(BoxWriter *writer, const ChosenBox *box, const char *crs_name)
{
    const char *name = unambiguous_name(writer->arena, crs_name);
    const bool swaps = crs_find(&writer->registry, text_of(name))->northing_first;
    const Vector corners[] = {box->lower, box->upper};
    Buffer value = {0};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        number_write(&value, swaps ? corners[i].y : corners[i].x, DECIMALS);
        buffer_add_char(&value, ',');
        number_write(&value, swaps ? corners[i].x : corners[i].y, DECIMALS);
        buffer_add_char(&value, ',');
    }
    const char *text = arena_printf(writer->arena, "%s%s", buffer_text(&value).data, name);
    buffer_free(&value);
    return text;
}

/* NULL for a CRS that we do not know, or that is no plane. */
static const Crs *plane_of(BoxWriter *writer, const char *name, double easting)
{
    const Crs *crs = crs_find(&writer->registry, text_of(name));
    return crs->iri && !crs_is_geocentric(crs) ? crs_plane(&writer->registry, crs, easting) : NULL;
}

/* The smallest box in the other CRS that holds the edges of this one. */
static bool transform_box(ChosenBox *result, BoxWriter *writer, const ChosenBox *box, const Crs *from,
                          const Crs *to)
{
    *result = (ChosenBox){{HUGE_VAL, HUGE_VAL, 0}, {-HUGE_VAL, -HUGE_VAL, 0}, NULL};
    for (int step = 0; step <= EDGE_STEPS; step++) {
        const double x = box->lower.x + (box->upper.x - box->lower.x) * step / EDGE_STEPS;
        const double y = box->lower.y + (box->upper.y - box->lower.y) * step / EDGE_STEPS;
        Vector points[] = {
            {x, box->lower.y, 0}, {x, box->upper.y, 0}, {box->lower.x, y, 0}, {box->upper.x, y, 0}};
        for (size_t i = 0; i < COUNT_OF(points); i++) {
            if (!crs_transform(&points[i], &writer->registry, from, to))
                return false;
            result->lower =
                (Vector){fmin(result->lower.x, points[i].x), fmin(result->lower.y, points[i].y), 0};
            result->upper =
                (Vector){fmax(result->upper.x, points[i].x), fmax(result->upper.y, points[i].y), 0};
        }
    }
    return true;
}

static const char *write_in_default_crs(BoxWriter *writer, const ChosenBox *box, const Crs *given,
                                        const FeatureType *type)
{
    const char *name = type->crs_names.items[0];
    const Crs *target = plane_of(writer, name, 0);
    ChosenBox enclosing;
    if (!target || !transform_box(&enclosing, writer, box, given, target)) {
        report_error(writer->context, O2R_BAD_ARGUMENT, writer->place,
                     "cannot transform --bbox to %s, the CRS of %s; give it in that CRS", name, type->name);
        return NULL;
    }
    report(writer->context, O2R_NOTE, writer->place,
           "%s is not offered in the CRS of --bbox, so the box around it in %s is asked for", type->name,
           name);
    return write_box(writer, &enclosing, name);
}

static const char *choose_and_write(BoxWriter *writer, const ChosenBox *box, const FeatureType *type)
{
    const char *unnamed = may_be_degrees(box) ? "CRS84" : type->crs_names.items[0];
    const char *name = box->crs_name ? box->crs_name : unnamed;
    const Crs *given = plane_of(writer, name, box->lower.x);
    if (given && given->geographic && !may_be_degrees(box)) {
        report_error(writer->context, O2R_BAD_ARGUMENT, writer->place,
                     "--bbox is not in degrees, as %s is; add its CRS, as in \",EPSG:25832\"", name);
        return NULL;
    }
    for (size_t i = 0; i < type->crs_names.count; i++) {
        const char *offered = type->crs_names.items[i];
        if (given ? plane_of(writer, offered, 0) == given : string_is(offered, name))
            return write_box(writer, box, offered);
    }
    if (given)
        return write_in_default_crs(writer, box, given, type);
    report_error(writer->context, O2R_BAD_ARGUMENT, writer->place, "the CRS \"%s\" of --bbox is unknown",
                 name);
    return NULL;
}

const char *bbox_for_type(Arena *arena, Context *context, Place place, const ChosenBox *box,
                          const FeatureType *type)
{
    if (type->crs_names.count == 0) {
        report_error(context, O2R_BAD_ARGUMENT, place, "%s has no CRS, so --bbox cannot choose from it",
                     type->name);
        return NULL;
    }
    BoxWriter writer = {arena, context, place, .registry = {0}};
    crs_report_to(&writer.registry, context, place);
    const char *value = choose_and_write(&writer, box, type);
    crs_registry_free(&writer.registry);
    return value;
}
