/* Reads the attributes, numbers and points of LandXML's elements, by their local names. */
#include "base/number.h"
#include "readers/gml/landxml/document.h"

#include <math.h>

enum {
    MAX_POINT_REFERENCES = 8 /* in a row, since a CgPoint may refer to another */
};

bool landxml_is(const Element *element, const char *name)
{
    return string_is(element->name->local, name);
}

Text landxml_attribute(const Element *element, const char *name)
{
    if (!element)
        return NO_TEXT;
    FOR_ATTRIBUTES(attribute, element)
        if (string_is(attribute->name->local, name))
            return text_trim(attribute_text(attribute));
    return NO_TEXT;
}

double landxml_take_number(Text *text)
{
    double number;
    return text->length && number_parse(&number, text_take_word(text)) ? number : NAN;
}

double landxml_number(const Element *element, const char *name)
{
    const Text text = landxml_attribute(element, name);
    double number;
    return text.length && number_parse(&number, text) ? number : NAN;
}

/* Groups of points may be nested, and may stand in a survey too. A group may list a point of another one by
 * reference and under the same name, so a point with coordinates is preferred. */
static void index_points(LandXml *document, const Element *element)
{
    FOR_CHILDREN(child, element) {
        if (!landxml_is(child, "CgPoint")) {
            index_points(document, child);
            continue;
        }
        const Text name = landxml_attribute(child, "name");
        void **slot = name.length ? map_slot(&document->points, name) : NULL;
        if (slot && (!*slot || text_trim(element_text(*slot)).length == 0))
            *slot = (void *)child;
    }
}

static const Element *point_named(LandXml *document, Text name)
{
    if (name.length == 0)
        return NULL;
    if (!document->has_indexed_points)
        index_points(document, document->reader->top);
    document->has_indexed_points = true;
    return map_get(&document->points, name);
}

Text landxml_coordinates(LandXml *document, const Element *point)
{
    for (size_t i = 0; point && i <= MAX_POINT_REFERENCES; i++) {
        const Text text = text_trim(element_text(point));
        if (text.length)
            return text;
        point = point_named(document, landxml_attribute(point, "pntRef"));
    }
    return TEXT("");
}

Text landxml_coordinates_of(LandXml *document, Text name)
{
    return landxml_coordinates(document, point_named(document, name));
}
