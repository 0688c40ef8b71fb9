/* Reads the attributes that tell how a geometry's numbers are meant: srsName, srsDimension and axisLabels. */
#include "base/memory.h"
#include "geometry/gml/shape.h"

#include <strings.h>

static bool is_label(Text word, const char *const *labels)
{
    for (; *labels; labels++)
        if (strlen(*labels) == word.length && strncasecmp(word.data, *labels, word.length) == 0)
            return true;
    return false;
}

/* The first label decides. X and Y mostly say nothing: surveyors count X to the north, others to the east,
 * and many programs write "x y" whatever the order is. Only nobody calls a longitude Y. */
static const Crs *labelled(CrsRegistry *registry, const Crs *crs, Text labels)
{
    static const char *const northern[] = {"lat",  "latitude", "φ",        "phi",  "breite",
                                           "n",    "north",    "northing", "nord", "nordwert",
                                           "hoch", "hochwert", "h",        "b",    NULL};
    static const char *const eastern[] = {"lon",     "long",   "lng",    "longitude",  "λ",       "lambda",
                                          "länge",   "laenge", "e",      "east",       "easting", "ost",
                                          "ostwert", "r",      "rechts", "rechtswert", "l",       NULL};
    static const char *const y[] = {"y", NULL};
    Text first = {labels.data, 0};
    while (first.length < labels.length && !strchr(" \t\r\n,(", labels.data[first.length]))
        first.length++;
    if (is_label(first, northern) || (crs->geographic && is_label(first, y)))
        return crs_in_order(registry, crs, true);
    return is_label(first, eastern) ? crs_in_order(registry, crs, false) : crs;
}

GmlScope scope_enter(CrsRegistry *registry, GmlScope scope, const Element *element)
{
    Text labels = NO_TEXT;
    FOR_ATTRIBUTES(attribute, element) {
        const int tag = attribute->name->tag;
        if (tag < TAG_SRS_NAME || tag > TAG_AXIS_LABELS)
            continue;
        const Text value = text_trim(attribute_text(attribute));
        if (tag == TAG_AXIS_LABELS) {
            labels = value;
        } else if (tag == TAG_SRS_NAME) {
            if (value.length == 0 || scope_is_local(scope))
                continue;
            /* A name that is only repeated keeps the order that labels further out gave it. */
            if (!scope.crs || !scope.crs->reordered || !text_is(value, scope.crs->name))
                scope.crs = crs_find(registry, value);
            scope.crs_stated = true;
        } else if (value.length == 1 && value.data[0] > '0' && value.data[0] <= '9') {
            scope.dimension = (uint8_t)(value.data[0] - '0');
            scope.dimension_stated = true;
        }
    }
    const Crs *ordered = labels.length && scope.crs ? labelled(registry, scope.crs, labels) : scope.crs;
    if (ordered != scope.crs) {
        scope.crs = ordered;
        scope.crs_stated = true;
    }
    return scope;
}

bool shape_has_other_order(const ShapeBuilder *builder, GmlScope scope)
{
    const Crs *own = builder->crs;
    if (!own || !scope.crs || own->northing_first == scope.crs->northing_first)
        return false;
    /* The twins of EPSG have the easting first, so that is the order in which names can be compared. */
    return crs_same(crs_in_order(builder->registry, own, false),
                    crs_in_order(builder->registry, scope.crs, false));
}
