/* This file draws geometries as inline SVG. The coordinates are metres east and south of the first
 * geometry. */
#include "base/number.h"
#include "serve/browser.h"

#include <math.h>

enum {
    MAX_BACKDROP = 3000,
    MAX_DRAWING_SIZE = 4 << 20
};

static const double metres_per_degree = 111320;
static const double margin_of_a_point = 150; /* in metres, around a map that has no extent */
static const double least_margin = 10;

/* In the order in which they are painted, so that points lie over lines, and lines over areas. */
typedef enum DrawnShape {
    DRAWN_AREA,
    DRAWN_LINE,
    DRAWN_POINT,
    DRAWN_SHAPE_COUNT
} DrawnShape;

/* Each shape has two layers: the backdrop, and over it the marks that the page is about. */
enum {
    LAYER_COUNT = 2 * DRAWN_SHAPE_COUNT
};

typedef struct Drawing {
    Browser *browser;
    CrsRegistry registry;
    Buffer doubt; /* the first warning or error of the registry */
    bool has_origin;
    bool is_on_earth; /* else the coordinates are drawn as they are */
    Vector origin, low, high;
    size_t left_out;
} Drawing;

void map_add_object(MapMarks *marks, Browser *browser, const Term *object, const char *role)
{
    Terms geometries = browser_values(browser, object, IRI(geo, "hasGeometry"));
    browser_prefetch(browser, &geometries, SIZE_MAX);
    ARRAY_PUSH(&browser->arena, geometries, object);
    for (size_t i = 0; i < geometries.count; i++) {
        const Term *wkt = browser_value(browser, geometries.items[i], IRI(geo, "asWKT"));
        if (wkt)
            ARRAY_PUSH(&browser->arena, *marks, (MapMark){wkt, object, role});
    }
}

void map_add_everything(MapMarks *marks, Browser *browser, const char *role)
{
    const Answer all = browser_ask(
        browser,
        arena_printf(&browser->arena, "SELECT ?s ?wkt { ?s geo:hasGeometry ?g . ?g geo:asWKT ?wkt } LIMIT %d",
                     MAX_BACKDROP));
    for (size_t i = 0; i < all.rows.count; i++)
        if (all.rows.items[i][1])
            ARRAY_PUSH(&browser->arena, *marks, (MapMark){all.rows.items[i][1], all.rows.items[i][0], role});
}

static void add_position(Drawing *drawing, Buffer *path, const Position *position, bool is_in_view)
{
    const Vector value = position_value(position);
    const double scale = drawing->is_on_earth ? metres_per_degree : 1;
    const double x = (value.x - drawing->origin.x) * scale *
                     (drawing->is_on_earth ? cos(drawing->origin.y * M_PI / 180) : 1);
    const double y = (drawing->origin.y - value.y) * scale;
    if (is_in_view) {
        drawing->low = (Vector){fmin(drawing->low.x, x), fmin(drawing->low.y, y), 0};
        drawing->high = (Vector){fmax(drawing->high.x, x), fmax(drawing->high.y, y), 0};
    }
    number_write(path, x, 2);
    buffer_add_char(path, ' ');
    number_write(path, y, 2);
}

/* Adds the geometry to the SVG path for its shape. */
static void add_geometry(Drawing *drawing, Buffer paths[DRAWN_SHAPE_COUNT], const Geometry *geometry,
                         bool is_ring, bool is_in_view)
{
    DrawnShape shape = geometry->type == GEOMETRY_POINT ? DRAWN_POINT : DRAWN_LINE;
    if (is_ring)
        shape = DRAWN_AREA;
    Buffer *path = &paths[shape];
    for (size_t i = 0; i < geometry->positions.count; i++) {
        buffer_add_char(path, i ? ' ' : 'M');
        add_position(drawing, path, &geometry->positions.items[i], is_in_view);
    }
    /* "z" closes a ring, and "h0" makes a point a line of no length, which has visible ends. */
    static const char *const endings[] = {[DRAWN_AREA] = "z", [DRAWN_LINE] = "", [DRAWN_POINT] = "h0"};
    if (geometry->positions.count)
        buffer_add_string(path, endings[shape]);
    for (size_t i = 0; i < geometry->parts.count; i++)
        add_geometry(drawing, paths, geometry->parts.items[i], geometry->type == GEOMETRY_POLYGON,
                     is_in_view);
}

/* NULL for what cannot share a map with the first geometry. */
static const Geometry *place(Drawing *drawing, Arena *arena, const Term *wkt)
{
    GeometryLiteral literal = {0};
    const Geometry *on_earth = cell_on_earth(&literal, arena, &drawing->registry, wkt);
    const Geometry *geometry = on_earth;
    if (!geometry && !literal.problem)
        geometry = literal.geometry;
    const Position *first = geometry ? geometry_first_position(geometry) : NULL;
    if (first && !drawing->has_origin) {
        drawing->has_origin = true;
        drawing->is_on_earth = on_earth;
        drawing->origin = position_value(first);
    }
    return first && drawing->is_on_earth == (on_earth != NULL) ? geometry : NULL;
}

static size_t size_of_layers(const Buffer layers[LAYER_COUNT])
{
    size_t size = 0;
    for (size_t i = 0; i < LAYER_COUNT; i++)
        size += layers[i].length;
    return size;
}

/* html() writes only to the page, so the markup is moved from there to the layer. */
static void add_path(Buffer *layer, Browser *browser, const MapMark *mark, DrawnShape shape, const char *path)
{
    static const char *const classes[] = {
        [DRAWN_AREA] = "area", [DRAWN_LINE] = "line", [DRAWN_POINT] = "point"};
    const bool is_linked = mark->owner && mark->owner->kind == TERM_IRI;
    const size_t start = browser->out.length;
    if (is_linked)
        html(browser, "<a href=\"%h\" tabindex=\"-1\"><title>%t</title>", mark->owner,
             browser_short_name(browser, mark->owner));
    html(browser, "<path class=\"%t %t\" d=\"%t\"/>", mark->role, classes[shape], path);
    html(browser, is_linked ? "</a>\n" : "\n");
    buffer_add_text(layer, text_from(buffer_text(&browser->out), start));
    browser->out.length = start;
}

static void draw(Drawing *drawing, Buffer layers[LAYER_COUNT], const MapMark *mark)
{
    Arena arena = {0};
    Buffer paths[DRAWN_SHAPE_COUNT] = {{0}};
    const bool is_backdrop = string_is(mark->role, "backdrop");
    const bool has_room = size_of_layers(layers) < MAX_DRAWING_SIZE;
    const Geometry *geometry = has_room ? place(drawing, &arena, mark->wkt) : NULL;
    if (geometry)
        add_geometry(drawing, paths, geometry, false, !is_backdrop);
    else if (!is_backdrop)
        drawing->left_out++;
    for (size_t shape = 0; shape < DRAWN_SHAPE_COUNT; shape++) {
        Buffer *layer = &layers[is_backdrop ? 2 * shape : 2 * shape + 1];
        if (paths[shape].length)
            add_path(layer, drawing->browser, mark, (DrawnShape)shape, buffer_text(&paths[shape]).data);
        buffer_free(&paths[shape]);
    }
    arena_free(&arena);
}

static void write_figure(const Drawing *drawing, Buffer layers[LAYER_COUNT], bool is_partial)
{
    Browser *browser = drawing->browser;
    const double width = drawing->high.x - drawing->low.x, height = drawing->high.y - drawing->low.y;
    const double margin =
        fmax(width, height) < 1 ? margin_of_a_point : fmax(0.1 * fmax(width, height), least_margin);
    buffer_printf(
        &browser->out,
        "<figure class=\"map\"><svg role=\"img\" aria-label=\"Map\" viewBox=\"%.2f %.2f %.2f %.2f\">\n",
        drawing->low.x - margin, drawing->low.y - margin, width + 2 * margin, height + 2 * margin);
    for (size_t i = 0; i < LAYER_COUNT; i++)
        buffer_add_text(&browser->out, buffer_text(&layers[i]));
    html(browser, "</svg><figcaption>");
    if (drawing->is_on_earth)
        buffer_printf(&browser->out, "%.4f° %c, %.4f° %c", fabs(drawing->origin.y),
                      drawing->origin.y < 0 ? 'S' : 'N', fabs(drawing->origin.x),
                      drawing->origin.x < 0 ? 'W' : 'E');
    else
        html(browser, "Coordinates of an unknown CRS");
    if (drawing->doubt.length)
        html(browser, " · %x", (Text){drawing->doubt.data, drawing->doubt.length});
    if (drawing->left_out)
        html(browser, " · %n not drawn", drawing->left_out);
    html(browser, "%t</figcaption></figure>\n", is_partial ? " · a part of the data" : "");
}

static void keep_doubt(void *user, const Diagnostic *diagnostic)
{
    Buffer *doubt = user;
    if (doubt->length == 0 && diagnostic->severity != O2R_NOTE)
        buffer_add_string(doubt, diagnostic->message);
}

void map_write(Browser *browser, MapMarks *marks, bool with_backdrop)
{
    if (marks->count == 0)
        return;
    Drawing drawing = {.browser = browser};
    drawing.registry.context = context_new_child(browser->context, keep_doubt, &drawing.doubt);
    Buffer layers[LAYER_COUNT] = {{0}};
    const size_t own = with_backdrop ? marks->count : 0;
    if (with_backdrop)
        map_add_everything(marks, browser, "backdrop");
    /* The first mark gives the origin, and is drawn last so that it lies on top. */
    Arena arena = {0};
    place(&drawing, &arena, marks->items[0].wkt);
    arena_free(&arena);
    for (size_t i = 0; i < marks->count && !context_failed(browser->context); i++)
        draw(&drawing, layers, &marks->items[i < own ? own - 1 - i : i]);
    if (drawing.has_origin)
        write_figure(&drawing, layers, marks->count - own >= MAX_BACKDROP);
    for (size_t i = 0; i < LAYER_COUNT; i++)
        buffer_free(&layers[i]);
    buffer_free(&drawing.doubt);
    o2r_context_free(drawing.registry.context);
    crs_registry_free(&drawing.registry);
}
