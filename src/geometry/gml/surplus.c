/* Judges the attributes within a geometry. Those that shape it or repeat a default say nothing more. */
#include "geometry/gml/surplus.h"

static bool is_usual_interpolation(const Element *element, Text interpolation)
{
    switch (element->name->tag) {
    case TAG_POLYGON:
    case TAG_SIMPLE_POLYGON:
        return text_is(interpolation, "planar");
    case TAG_CIRCLE:
        return gml_tag_of_interpolation(interpolation) == TAG_ARC;
    case TAG_CENTER_CIRCLE:
        return gml_tag_of_interpolation(interpolation) == TAG_CENTER_ARC;
    default:
        return (int)gml_tag_of_interpolation(interpolation) == element->name->tag;
    }
}

bool gml_attribute_says_more(const Element *element, const Attribute *attribute)
{
    const int owner = element->name->tag;
    const bool is_geometry = gml_is_geometry(element);
    if (attribute->name->tag == TAG_ID)
        return !is_geometry;
    const bool has_coordinates = is_geometry || (owner >= TAG_POS && owner <= TAG_POINT_PROPERTY);
    const Text value = text_trim(attribute_text(attribute));
    switch (attribute->name->tag) {
    case TAG_PLAIN_ID:
        return !is_geometry || element_attribute(element, TAG_ID).length;
    case TAG_HREF:
        return is_geometry || element_has_children(element) || (owner >= TAG_POS && owner <= TAG_COORD);
    case TAG_LINK_TYPE:
        return !text_is(value, "simple");
    case TAG_SRS_NAME:
    case TAG_AXIS_LABELS:
        return !has_coordinates;
    case TAG_SRS_DIMENSION:
        return !has_coordinates || value.length != 1 || value.data[0] < '2' || value.data[0] > '3';
    case TAG_COUNT:
        return owner != TAG_POS_LIST;
    case TAG_ARC_COUNT:
        return owner < TAG_ARC || owner > TAG_BULGE_ARC;
    case TAG_INTERPOLATION:
        return !is_usual_interpolation(element, value);
    case TAG_ORIENTATION:
        return !text_is(value, "+") && !(text_is(value, "-") && (owner == TAG_ORIENTABLE || !is_geometry));
    case TAG_COORDINATE_SEPARATOR:
    case TAG_TUPLE_SEPARATOR:
    case TAG_DECIMAL:
        return owner != TAG_COORDINATES || value.length > 1;
    case TAG_SCHEMA_LOCATION:
        return false;
    default:
        return true;
    }
}
