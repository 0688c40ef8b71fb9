/* Checks an INTERLIS geometry against its type: the kind of geometry, the number of axes, the forms of its
 * segments and the ranges of its coordinates. */
#include "base/number.h"
#include "validate/transferred.h"

static bool has_right_packing(const TransferredGeometry *geometry)
{
    const Packing wanted = geometry->rule->packing;
    if (geometry->packing == wanted)
        return true;
    /* An extract may cut a line or surface into pieces. */
    return wanted == PACKING_SINGLE && geometry->rule->type != GEOMETRY_POINT &&
           (geometry->packing == PACKING_CLIPPED ||
            (geometry->packing == PACKING_MULTI && geometry->in_extract));
}

static bool check_kind(const CheckedGeometry *subject, const TransferredGeometry *geometry)
{
    static const char *const types[] = {
        [GEOMETRY_POINT] = "a point", [GEOMETRY_LINE_STRING] = "a line", [GEOMETRY_POLYGON] = "a surface"};
    static const char *const packings[] = {[PACKING_SINGLE] = "a single geometry",
                                           [PACKING_MULTI] = "a multi form",
                                           [PACKING_WRAPPED] = "a structure",
                                           [PACKING_CLIPPED] = "clipped"};
    const GeometryRule *rule = geometry->rule;
    const size_t count = geometry->parts.count;
    const char *wrapper = rule->packing == PACKING_WRAPPED ? "a structure with a list of " : "";
    for (size_t i = 0; i < count; i++) {
        if (geometry->parts.items[i].type != rule->type) {
            find_in_geometry(subject, CHECK_DATATYPE, "it holds %s, and its type is %s%s",
                             types[geometry->parts.items[i].type], wrapper, rule->keyword);
            return false;
        }
    }
    if (!has_right_packing(geometry)) {
        find_in_geometry(subject, CHECK_DATATYPE, "it is %s, and its type is %s%s",
                         packings[geometry->packing], wrapper, rule->keyword);
        return false;
    }
    if (rule->packing == PACKING_WRAPPED && (count < rule->fewest_parts || count > rule->most_parts)) {
        const bool few = count < rule->fewest_parts;
        find_in_geometry(subject, CHECK_CARDINALITY, "it has %zu parts, and must have at %s %u", count,
                         few ? "least" : "most", few ? rule->fewest_parts : rule->most_parts);
        return false;
    }
    return true;
}

static bool check_range(const CheckedGeometry *subject, const GeometryRule *rule, const Position *point)
{
    for (size_t i = 0; i < 3 && point->length[i]; i++) {
        const AxisRule *axis = &rule->axes[i];
        const Text text = position_text(point, i);
        double value = 0;
        const bool is_finite = number_parse(&value, text);
        value = coordinate_rounded(value, axis->scale);
        if (!is_finite || value < axis->minimum || value > axis->maximum) {
            find_in_geometry(subject, CHECK_FACET, "the coordinate %.*s is outside the range of axis %zu",
                             TEXT_SHOWN(text), i + 1);
            return false;
        }
    }
    return true;
}

/* `first` is the geometry's first point, which sets the number of axes where the model does not. */
static bool check_axes(const CheckedGeometry *subject, const GeometryRule *rule, const Position *point,
                       const Position *first)
{
    const bool has_height = point->length[2] > 0;
    const bool needs_height = rule->axis_count ? rule->axis_count == 3 : first->length[2] > 0;
    if (has_height == needs_height)
        return true;
    find_in_geometry(subject, CHECK_GEOMETRY, "the point %.*s %.*s has %s height, and %s has %d axes",
                     POSITION_SHOWN(point), has_height ? "a" : "no",
                     rule->axis_count ? "its domain" : "the first point", needs_height ? 3 : 2);
    return false;
}

static bool check_form(const CheckedGeometry *subject, const GeometryRule *rule, const CurvedSegment *curve,
                       const Position *end)
{
    const char *form = NULL;
    if (!curve && !rule->allows_straights)
        form = "straight";
    else if (curve && curve->is_arc && !rule->allows_arcs)
        form = "an arc";
    else if (curve && !curve->is_arc && !rule->allows_own_forms)
        form = "of a LINE FORM";
    if (form)
        find_in_geometry(subject, CHECK_GEOMETRY,
                         "the segment to %.*s %.*s is %s, which its type does not allow", POSITION_SHOWN(end),
                         form);
    return !form;
}

static bool check_course(const CheckedGeometry *subject, const GeometryRule *rule, const Course *course,
                         const Position *first)
{
    for (size_t i = 0; i < course->points.count; i++) {
        const Position *point = &course->points.items[i];
        const CurvedSegment *curve = course_curve(course, i);
        if (!check_axes(subject, rule, point, first) || !check_range(subject, rule, point) ||
            (i > 0 && !check_form(subject, rule, curve, point)) ||
            (curve && curve->is_arc && !check_range(subject, rule, &curve->middle)))
            return false;
    }
    return true;
}

bool check_geometry_type(const CheckedGeometry *subject, const TransferredGeometry *geometry)
{
    const GeometryRule *rule = geometry->rule;
    if (rule->keyword && !check_kind(subject, geometry))
        return false;
    if (geometry->violation) {
        find_in_geometry(subject, CHECK_GEOMETRY, "%s", geometry->violation);
        return false;
    }
    if (rule->keyword && !isfinite(rule->axes[0].maximum))
        validator_omit(subject->validator, "coordinate ranges",
                       "the range of the coordinates of %s, whose domain is left open", rule->attribute);
    const TransferredPart *parts = geometry->parts.items;
    for (size_t i = 0; i < geometry->parts.count; i++)
        for (size_t j = 0; j < parts[i].courses.count; j++)
            if (!check_course(subject, rule, &parts[i].courses.items[j],
                              parts[0].courses.items[0].points.items))
                return false;
    return true;
}
