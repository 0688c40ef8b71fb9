/* Reads the units and the CRS of a LandXML file. The units of angles do not matter, because every direction
 * is taken from points. */
#include "base/memory.h"
#include "readers/gml/landxml/document.h"

#include <math.h>

/* LandXML spells a unit in one way for lengths, and in another for elevations. */
static const struct {
    const char *name;
    double metres;
} units[] = {
    {"meter", 1},        {"millimeter", 0.001}, {"centimeter", 0.01},
    {"kilometer", 1000}, {"foot", 0.3048},      {"USSurveyFoot", 1200.0 / 3937},
    {"feet", 0.3048},    {"inch", 0.0254},      {"mile", 1609.344},
    {"miles", 1609.344},
};

static double metres_in(Text unit)
{
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (text_is_in_any_case(unit, units[i].name))
            return units[i].metres;
    return NAN;
}

/* A name counts only where it identifies a CRS. NULL if the file says nothing of one. */
static const Crs *named_crs(GmlReader *reader, const Element *system)
{
    static const char *const attributes[] = {"epsgCode", "horizontalCoordinateSystemName", "name"};
    const Crs *unknown = NULL;
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        const Text name = landxml_attribute(system, attributes[i]);
        const bool is_code = i == 0;
        /* A bare number in a name may be that of a zone. */
        if (name.length == 0 || text_is(name, "0") ||
            (!is_code && !isnan(landxml_number(system, attributes[i]))))
            continue;
        const bool is_bare = is_code && char_is_digit(name.data[0]);
        const Crs *crs = crs_find(
            reader->set->settings.registry,
            is_bare ? text_of(arena_printf(&reader->set->arena, "EPSG:%.*s", TEXT_SHOWN(name))) : name);
        if (crs->iri)
            return crs;
        unknown = unknown ? unknown : crs;
    }
    return unknown;
}

static AlignmentCrs read_crs(GmlReader *reader, const Element *system)
{
    const DataSettings *settings = &reader->set->settings;
    const Place place = gml_place(reader, system ? system : reader->top);
    if (fabs(landxml_number(system, "rotationAngle")) > 0)
        report_warning(reader->set->context, place,
                       "the rotationAngle of the <CoordinateSystem> is not applied to the alignments");
    return alignment_choose_crs(reader->set->context, place, settings->registry, named_crs(reader, system),
                                settings->source_crs);
}

LandXmlFrame landxml_read_frame(GmlReader *reader, const Element *root)
{
    LandXmlFrame frame = {.crs = read_crs(reader, element_child(root, "CoordinateSystem"))};
    const double map_metres = alignment_crs_metres(frame.crs.map);
    const Element *all = element_child(root, "Units");
    const Element *imperial = element_child(all, "Imperial");
    const Element *system = imperial ? imperial : element_child(all, "Metric");
    const Text length = landxml_attribute(system, "linearUnit");
    const Text height = landxml_attribute(system, "elevationUnit");
    if (length.length)
        frame.metres = metres_in(length);
    else
        frame.metres = imperial ? metres_in(TEXT("foot")) : map_metres;
    frame.height_unit = height.length ? alignment_unit_ratio(metres_in(height), frame.metres) : 1;
    frame.scale = alignment_unit_ratio(frame.metres, map_metres);
    return frame;
}
