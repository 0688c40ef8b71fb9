/* Compares a geometry's uomLabels with the units of its CRS. Where they differ, nothing tells which of the
 * two is wrong, so the coordinates stay as they are and the run says so. */
#include "readers/gml/reader.h"

#include <math.h>

/* The feet of different countries are this close, and all are labelled "ft". */
#define SAME_UNIT_TOLERANCE 1e-4

enum {
    HEIGHT_AXIS = 2
};

typedef enum LabelFit {
    LABEL_FITS,
    LABEL_UNKNOWN,
    LABEL_DIFFERS
} LabelFit;

static bool is_same_unit(double a, double b)
{
    return fabs(a - b) <= SAME_UNIT_TOLERANCE * b;
}

static LabelFit fit_of(Arena *arena, Text label, const Crs *crs, size_t axis)
{
    const double metres = gml_unit_metres(arena, label), degrees = gml_unit_degrees(arena, label);
    if (metres == 0 && degrees == 0)
        return LABEL_UNKNOWN;
    if (axis < HEIGHT_AXIS) {
        const bool fits =
            crs->geographic ? is_same_unit(degrees, crs->degrees) : is_same_unit(metres, crs->metres);
        return fits ? LABEL_FITS : LABEL_DIFFERS;
    }
    if (is_same_unit(metres, 1) || (!crs->geographic && is_same_unit(metres, crs->metres)))
        return LABEL_FITS;
    /* The unit of a compound CRS's height is not looked up. */
    return crs->has_height && !crs->three_axes ? LABEL_UNKNOWN : LABEL_DIFFERS;
}

static LabelFit worst_fit(Arena *arena, Text labels, const Crs *crs)
{
    LabelFit worst = LABEL_FITS;
    for (size_t axis = 0; labels.length && axis <= HEIGHT_AXIS; axis++) {
        const Text label = {labels.data, text_find(labels, " ")};
        const LabelFit fit = fit_of(arena, label, crs, axis);
        if (fit > worst)
            worst = fit;
        labels = text_trim(text_from(labels, label.length));
    }
    return worst;
}

void gml_check_unit_labels(GmlReader *reader, const Element *element, GmlScope scope)
{
    DataSet *set = reader->set;
    const Text labels = element_attribute(element, TAG_UNIT_LABELS);
    const Crs *crs = scope_enter(set->settings.registry, scope, element).crs;
    if (!crs || (!crs->iri && !crs->local))
        crs = set->settings.source_crs;
    if (!crs || !crs->iri)
        return;
    const LabelFit fit = worst_fit(&set->arena, text_trim(labels), crs);
    if (fit == LABEL_DIFFERS) {
        report_warning(set->context, gml_place(reader, element),
                       "the uomLabels \"%.*s\" are not the units of %s; the coordinates are not converted",
                       TEXT_SHOWN(labels), crs->code);
    } else if (fit == LABEL_UNKNOWN && !reader->file->noted_unit_labels) {
        reader->file->noted_unit_labels = true;
        report(set->context, O2R_NOTE, gml_place(reader, element),
               "the uomLabels \"%.*s\" cannot be compared with the units of %s; the coordinates are not "
               "converted",
               TEXT_SHOWN(labels), crs->code);
    }
}
