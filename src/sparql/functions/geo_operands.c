/* Reads geometry literals, and holds what the geometry functions of one query share. */
#include "sparql/functions/geo_operands.h"

#include "base/memory.h"
#include "geometry/figure_cache.h"
#include "geometry/gml/literal_reader.h"
#include "geometry/interruption.h"
#include "geometry/wkt_reader.h"

enum {
    NAME_LENGTH = 80 /* of a geometry in a warning */
};

typedef struct GeometryPart {
    WorkspacePart part;
    Geometer geometer;
    FragmentParser xml;
    Map seen;
    FigureCache *cache;
} GeometryPart;

static void destroy_part(WorkspacePart *part)
{
    GeometryPart *self = (GeometryPart *)part;
    interruption_forget(self->geometer.context);
    figure_cache_free(self->cache);
    map_free(&self->seen);
    fragment_parser_free(&self->xml);
    geometer_free(&self->geometer);
    memory_free(self);
}

/* Every geometry comes through here before GEOS gets it. */
static GeometryPart *part_of(Workspace *workspace)
{
    interruption_watch(workspace->context);
    if (!workspace->parts[PART_GEOMETRY]) {
        GeometryPart *self = memory_zeroed(1, sizeof *self);
        self->part.destroy = destroy_part;
        self->geometer.context = workspace->context;
        self->geometer.place = workspace->place;
        crs_report_to(&self->geometer.registry, workspace->context, workspace->place);
        self->cache = figure_cache_new();
        workspace->parts[PART_GEOMETRY] = &self->part;
    }
    return (GeometryPart *)workspace->parts[PART_GEOMETRY];
}

Geometer *geo_geometer(Workspace *workspace)
{
    return &part_of(workspace)->geometer;
}

bool geo_is_first_time(Workspace *workspace, Text key)
{
    return map_add(&part_of(workspace)->seen, key);
}

/* The start of what tells it from others: of WKT what follows the CRS, and of GML the first coordinates. */
static Text name_of(const Operand *operand)
{
    if (!operand->text.data)
        return TEXT("that was computed");
    Text name = text_trim(operand->text);
    if (operand->type == OPERAND_WKT && text_starts_with(name, "<") && text_contains(name, ">"))
        name = text_trim(text_from(name, text_find(name, ">") + 1));
    else if (operand->type == OPERAND_GML && text_contains(name, "<gml:pos"))
        name = text_from(name, text_find(name, "<gml:pos"));
    name = text_cut(name, NAME_LENGTH);
    return (Text){name.data, text_find(name, "\n")};
}

static bool is_geometry(const Operand *operand)
{
    return operand->type == OPERAND_WKT || operand->type == OPERAND_GML;
}

static void warn_of_no_geometry(Workspace *workspace, const Operand *operand)
{
    const Term term = operand_term(workspace, operand);
    if (term.kind == TERM_LITERAL)
        report_warning(workspace->context, workspace->place,
                       "\"%.*s\" is used as a geometry, but its datatype is neither geo:wktLiteral nor "
                       "geo:gmlLiteral",
                       TEXT_SHOWN(term.text));
    else
        report_warning(
            workspace->context, workspace->place,
            "%.*s is used as a geometry, but is no literal; get that with geo:hasGeometry/geo:asWKT",
            TEXT_SHOWN(term.text));
}

bool geo_literal(GeometryLiteral *literal, Workspace *workspace, const Operand *operand)
{
    if (!is_geometry(operand)) {
        warn_of_no_geometry(workspace, operand);
        return false;
    }
    GeometryPart *self = part_of(workspace);
    Arena *arena = &self->geometer.arena;
    CrsRegistry *registry = &self->geometer.registry;
    const Text text = operand->text.data ? operand->text : geo_spell(workspace, operand);
    arena_reset(arena);
    const bool is_read = operand->type == OPERAND_WKT
                             ? wkt_read(literal, arena, registry, text)
                             : gml_literal_read(literal, &self->xml, arena, registry, text);
    if (!literal->problem)
        return is_read;
    const Text name = name_of(operand);
    report_warning(workspace->context, workspace->place, "the geometry %.*s %s: %s", TEXT_SHOWN(name),
                   is_read ? "is doubtful" : "cannot be read", literal->problem);
    return is_read;
}

static Figure *read_figure(Workspace *workspace, const Operand *operand)
{
    GeometryLiteral literal;
    if (!geo_literal(&literal, workspace, operand))
        return NULL;
    return figure_read(geo_geometer(workspace), &literal, name_of(operand));
}

/* A new reference, or NULL. */
static Figure *cached_figure(Workspace *workspace, const Operand *operand)
{
    FigureCache *cache = part_of(workspace)->cache;
    Figure *figure = NULL;
    if (figure_cache_find(&figure, cache, operand->id))
        return figure ? figure_retain(figure) : NULL;
    figure = read_figure(workspace, operand);
    figure_cache_add(cache, operand->id, figure);
    return figure;
}

void geo_remember_figure(Workspace *workspace, const Operand *operand, TermId id)
{
    if (!is_geometry(operand) || !operand->figure)
        return;
    Figure *figure = (Figure *)operand->figure, *known = NULL;
    FigureCache *cache = part_of(workspace)->cache;
    /* The text of so wide a figure may be read as crossing the antimeridian, and the cache must agree. */
    const bool is_wide = figure->plane->geographic && figure->box.x1 - figure->box.x0 > 180;
    if (!is_wide && !figure_cache_find(&known, cache, id))
        figure_cache_add(cache, id, figure);
}

static void release_figure(void *figure)
{
    figure_release(figure);
}

Figure *geo_figure(Workspace *workspace, const Operand *operand)
{
    /* An operand does not change, but its figure may still gain what is made on demand. */
    if (is_geometry(operand) && operand->figure)
        return (Figure *)operand->figure;
    Figure *figure = operand->id ? cached_figure(workspace, operand) : read_figure(workspace, operand);
    if (figure)
        scratch_defer(workspace->scratch, release_figure, figure);
    return figure;
}

bool geo_give_figure(Operand *result, Workspace *workspace, Figure *figure, OperandType type)
{
    if (!figure)
        return false;
    scratch_defer(workspace->scratch, release_figure, figure);
    *result = (Operand){.type = type, .figure = figure};
    return true;
}

Text geo_iri_of(const Operand *operand)
{
    const bool is_uri =
        operand->datatype && text_is(operand->datatype->text, "http://www.w3.org/2001/XMLSchema#anyURI");
    return is_uri || operand->type == OPERAND_IRI || operand->type == OPERAND_STRING ? operand->text
                                                                                     : NO_TEXT;
}
