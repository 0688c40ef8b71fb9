/* Finds the coordinates of a point, which may be those of a CgPoint that it names. */
#include "readers/gml/landxml/document.h"

#include <inttypes.h>
#include <math.h>

enum {
    MAX_POINT_REFERENCES = 8 /* in a row, since a CgPoint may refer to another */
};

typedef struct NamedPoint {
    Text coordinates; /* empty if it only refers to another */
    Text target;      /* the name of that */
    uint32_t line;
    uint32_t rival_line; /* of a point with the same name at another place; else 0 */
} NamedPoint;

static bool are_at_one_place(Text a, Text b)
{
    const double north = landxml_take_number(&a) - landxml_take_number(&b);
    const double east = landxml_take_number(&a) - landxml_take_number(&b);
    return hypot(north, east) <= ALIGNMENT_MAX_GAP;
}

/* A group may list a point of another one by reference and under the same name, so a point with coordinates
 * is preferred. */
static void index_point(LandXml *document, const Element *element)
{
    const Text name = landxml_attribute(element, "name"), coordinates = text_trim(element_text(element));
    if (name.length == 0)
        return;
    void **slot = map_slot(&document->points, name);
    if (!*slot)
        *slot = ARENA_NEW(&document->arena, NamedPoint);
    NamedPoint *point = *slot;
    if (point->coordinates.length) {
        if (coordinates.length && !are_at_one_place(point->coordinates, coordinates))
            point->rival_line = element->line;
        return;
    }
    const Text target = landxml_attribute(element, "pntRef");
    point->line = element->line;
    if (coordinates.length)
        point->coordinates = arena_text(&document->arena, coordinates);
    else if (target.length && !text_equal(target, name))
        point->target = arena_text(&document->arena, target);
}

/* Groups of points may be nested, and may stand in a survey too. */
static void index_frame(LandXml *document, const Element *element)
{
    FOR_CHILDREN(child, element) {
        if (landxml_is(child, "CgPoint"))
            index_point(document, child);
        else
            index_frame(document, child);
    }
}

static void index_list(LandXml *document, const LongList *list)
{
    Arena arena = {0};
    uint64_t offset = list->offset;
    for (uint32_t i = 0; i < list->aside && !context_failed(document->reader->set->context); i++) {
        arena_reset(&arena);
        const Element *element = landxml_read_item(document, list, &offset, &arena);
        if (element)
            index_point(document, element);
    }
    arena_free(&arena);
}

static void index_points(LandXml *document)
{
    document->has_indexed_points = true;
    index_frame(document, document->reader->top);
    for (size_t i = 0; i < document->lists.count; i++)
        if (string_is(document->lists.items[i]->item_name, "CgPoint"))
            index_list(document, document->lists.items[i]);
}

static const NamedPoint *point_named(LandXml *document, Text name)
{
    if (name.length == 0)
        return NULL;
    if (!document->has_indexed_points)
        index_points(document);
    const NamedPoint *point = map_get(&document->points, name);
    if (point && point->rival_line)
        report_warning(document->reader->set->context,
                       (Place){document->reader->file->data->name, point->rival_line},
                       "this <CgPoint> is named \"%.*s\", as is one at another place on line %" PRIu32
                       "; the alignments take that one",
                       TEXT_SHOWN(name), point->line);
    return point;
}

Text landxml_coordinates_of(LandXml *document, Text name)
{
    for (size_t i = 0; i < MAX_POINT_REFERENCES; i++) {
        const NamedPoint *point = point_named(document, name);
        if (!point)
            break;
        if (point->coordinates.length)
            return point->coordinates;
        name = point->target;
    }
    return TEXT("");
}

Text landxml_coordinates(LandXml *document, const Element *point)
{
    const Text own = point ? text_trim(element_text(point)) : TEXT("");
    return own.length ? own : landxml_coordinates_of(document, landxml_attribute(point, "pntRef"));
}
