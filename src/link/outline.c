/* Chooses which of a feature's geometries count, brings them into one CRS, and drops those that are copies of
 * another in a different CRS. */
#include "link/outline.h"

#include "geometry/footprint.h"
#include "geometry/wkt_reader.h"

#include <math.h>
#include <stdlib.h>

/* Geometries from different CRSs are copies if no vertex is further off than this. Datum transformations
 * disagree by a few metres. */
#define TWIN_METRES 5.0

typedef struct GeometryCandidate {
    Geometry *geometry;
    const Crs *crs;
    const char *wkt;
    const char *file;
} GeometryCandidate;

typedef ARRAY(GeometryCandidate) GeometryCandidates;

Outliner outliner_make(LinkFacts *facts)
{
    return (Outliner){.facts = facts, .registry = {.context = facts->context}};
}

void outliner_free(Outliner *outliner)
{
    geos_free(&outliner->geos);
    crs_registry_free(&outliner->registry);
    arena_free(&outliner->arena);
}

const Crs *outliner_crs84(Outliner *outliner)
{
    /* Looked up by IRI, like all CRSs here, so that equal CRSs are equal pointers. */
    return crs_find(&outliner->registry, text_of(crs_find(&outliner->registry, TEXT("CRS84"))->iri));
}

static bool to_degrees(Vector *place, Outliner *outliner, const Crs *crs)
{
    return crs->iri &&
           (crs_is_crs84(crs) || crs_transform(place, &outliner->registry, crs, outliner_crs84(outliner))) &&
           fabs(place->y) <= 90 && fabs(place->x) <= 360;
}

bool outline_locate(Vector *place, Outliner *outliner, const Outline *outline)
{
    Vector low, high;
    if (!GEOSGeom_getExtent_r(outliner->geos.handle, outline->geometry, &low.x, &low.y, &high.x, &high.y))
        return false;
    *place = (Vector){(low.x + high.x) / 2, (low.y + high.y) / 2, 0};
    return to_degrees(place, outliner, outline->crs);
}

static bool is_geometry_of_other(const LinkFacts *facts, TermId node)
{
    TripleCursor plain = facts_match(facts, NO_TERM, ROLE_GEOMETRY, node);
    TripleCursor preferred = facts_match(facts, NO_TERM, ROLE_DEFAULT_GEOMETRY, node);
    return cursor_next(&plain) || cursor_next(&preferred);
}

bool node_has_geometry(const LinkFacts *facts, TermId node)
{
    return node_has_role(facts, node, ROLE_GEOMETRY) || node_has_role(facts, node, ROLE_DEFAULT_GEOMETRY);
}

/* Its reference point only serves to place the geometry of its owner. */
static bool is_implicit_geometry(LinkFacts *facts, TermId node)
{
    FOR_ROLE(fact, facts, node, ROLE_TYPE)
        if (text_is(facts_concept(facts, fact.object)->name, "ImplicitGeometry"))
            return true;
    return false;
}

bool node_is_feature(LinkFacts *facts, TermId node)
{
    if (node_has_geometry(facts, node))
        return !is_implicit_geometry(facts, node);
    if (!node_has_role(facts, node, ROLE_WKT) || is_geometry_of_other(facts, node))
        return false;
    /* Some data puts the WKT on the feature itself. */
    FOR_ROLE(fact, facts, node, ROLE_TYPE) {
        const Concept *type = facts_concept(facts, fact.object);
        if (!text_starts_with(type->iri, "http://www.opengis.net/ont/") || text_is(type->name, "Feature"))
            return true;
    }
    return false;
}

static bool move_to(GeometryCandidate *candidate, Outliner *outliner, const Crs *crs)
{
    const Geometry *moved = crs_transform_geometry(&outliner->arena, &outliner->registry, candidate->geometry,
                                                   candidate->crs, crs);
    if (moved && moved != candidate->geometry)
        candidate->geometry = geometry_copy(&outliner->arena, moved);
    candidate->crs = crs;
    return moved != NULL;
}

/* CRSs that differ only in name or axis order are replaced by one of them, without a transformation. Points
 * with equal digits thus stay equal. */
static bool normalise(GeometryCandidate *candidate, Outliner *outliner)
{
    const char *source = outliner->facts->concepts.natural.source_crs;
    if (source && !candidate->crs->iri) {
        candidate->crs = crs_find(&outliner->registry, text_of(source));
        if (!candidate->crs->iri)
            return report_error(outliner->facts->context, O2R_BAD_ARGUMENT, NOWHERE, "unknown CRS \"%s\"",
                                source);
    }
    const Crs *crs = crs_refine(&outliner->registry, candidate->crs, candidate->geometry);
    candidate->crs = crs;
    if (crs->iri && crs->three_axes)
        return move_to(candidate, outliner, outliner_crs84(outliner));
    if (!string_is(crs->code, "EPSG:4326") && !string_is(crs->code, "EPSG:4258"))
        return !crs->iri || move_to(candidate, outliner, crs_find(&outliner->registry, text_of(crs->iri)));
    if (crs->northing_first)
        geometry_swap_axes(candidate->geometry);
    candidate->crs = outliner_crs84(outliner);
    return true;
}

static void add_literals(GeometryCandidates *candidates, Outliner *outliner, TermId geometry)
{
    FOR_ROLE(fact, outliner->facts, geometry, ROLE_WKT) {
        GeometryLiteral literal;
        const Text wkt = facts_literal(outliner->facts, fact.object);
        if (!wkt.data)
            continue;
        const bool read = wkt_read(&literal, &outliner->arena, &outliner->registry, wkt);
        GeometryCandidate candidate = {literal.geometry, literal.crs, wkt.data, fact.file};
        if (read && !geometry_first_position(literal.geometry))
            continue;
        if (read && normalise(&candidate, outliner))
            ARRAY_PUSH(&outliner->arena, *candidates, candidate);
        else
            report_warning(outliner->facts->context, (Place){fact.file, 0}, "the WKT of %s is left out: %s",
                           node_name(outliner->facts, geometry),
                           read ? "it has no place on the earth" : literal.problem);
    }
}

/* The holder is the feature itself, or one of its nested values. */
static void add_geometries(GeometryCandidates *candidates, Outliner *outliner, TermId feature, TermId holder,
                           FactRole role)
{
    LinkFacts *facts = outliner->facts;
    FOR_ROLE(fact, facts, holder, role) {
        if (node_has_role(facts, fact.object, ROLE_WKT))
            add_literals(candidates, outliner, fact.object);
        else
            report_warning(facts->context, (Place){fact.file, 0},
                           "a geometry of %s has no geo:asWKT, and is left out", node_name(facts, feature));
    }
}

static GeometryCandidates candidates_of(Outliner *outliner, TermId node, const IdList *nested)
{
    GeometryCandidates candidates = {0};
    add_geometries(&candidates, outliner, node, node, ROLE_DEFAULT_GEOMETRY);
    if (candidates.count == 0)
        add_geometries(&candidates, outliner, node, node, ROLE_GEOMETRY);
    if (candidates.count == 0 && !is_geometry_of_other(outliner->facts, node))
        add_literals(&candidates, outliner, node);
    if (candidates.count > 0)
        return candidates;
    for (size_t i = 0; i < nested->count; i++) {
        const bool has_default = node_has_role(outliner->facts, nested->items[i], ROLE_DEFAULT_GEOMETRY);
        add_geometries(&candidates, outliner, node, nested->items[i],
                       has_default ? ROLE_DEFAULT_GEOMETRY : ROLE_GEOMETRY);
    }
    return candidates;
}

typedef enum CrsRank {
    RANK_PROJECTED,
    RANK_GEOGRAPHIC,
    RANK_UNKNOWN
} CrsRank;

static CrsRank rank_of(const Crs *crs)
{
    if (!crs->iri)
        return RANK_UNKNOWN;
    return crs->geographic ? RANK_GEOGRAPHIC : RANK_PROJECTED;
}

/* Projected coordinates come first, because they are mostly the surveyed ones. */
static int compare_candidates(const void *first, const void *second)
{
    const GeometryCandidate *a = first;
    const GeometryCandidate *b = second;
    int order = (int)rank_of(a->crs) - (int)rank_of(b->crs);
    if (order == 0)
        order = strcmp(a->crs->name, b->crs->name);
    return order ? order : strcmp(a->wkt, b->wkt);
}

static bool is_twin(const Geometry *a, const Geometry *b, double tolerance)
{
    if (a->type != b->type || a->positions.count != b->positions.count || a->parts.count != b->parts.count)
        return false;
    for (size_t i = 0; i < a->positions.count; i++) {
        const Vector p = position_value(&a->positions.items[i]);
        const Vector q = position_value(&b->positions.items[i]);
        if (hypot(p.x - q.x, p.y - q.y) > tolerance)
            return false;
    }
    for (size_t i = 0; i < a->parts.count; i++)
        if (!is_twin(a->parts.items[i], b->parts.items[i], tolerance))
            return false;
    return true;
}

/* Adds the candidate in the chosen CRS, unless it is a copy of one that is there. False if it cannot. */
static bool join(Geometries *chosen, Outliner *outliner, GeometryCandidate candidate, const Crs *crs)
{
    const bool foreign = candidate.crs != crs;
    if (foreign && crs->iri && !(candidate.crs->iri && move_to(&candidate, outliner, crs)))
        return false;
    /* Within one CRS equal texts are sorted next to each other, so only the last one can be a copy. */
    const size_t first = foreign || chosen->count == 0 ? 0 : chosen->count - 1;
    const double tolerance = foreign ? TWIN_METRES / crs->metres : 0;
    for (size_t i = first; i < chosen->count; i++)
        if (is_twin(chosen->items[i], candidate.geometry, tolerance))
            return true;
    ARRAY_PUSH(&outliner->arena, *chosen, candidate.geometry);
    return true;
}

bool outline_of(Outline *outline, Outliner *outliner, TermId node, const IdList *nested)
{
    arena_reset(&outliner->arena);
    const GeometryCandidates candidates = candidates_of(outliner, node, nested);
    if (candidates.count == 0)
        return false;
    qsort(candidates.items, candidates.count, sizeof *candidates.items, compare_candidates);
    *outline = (Outline){.crs = candidates.items[0].crs, .file = candidates.items[0].file};
    const char *name = node_name(outliner->facts, node);
    const Place place = {outline->file, 0};
    Geometries chosen = {0};
    for (size_t i = 0; i < candidates.count; i++)
        if (!join(&chosen, outliner, candidates.items[i], outline->crs))
            report_warning(outliner->facts->context, place,
                           "a geometry of %s has no place in the CRS of its others, and is left out", name);
    const FootprintRequest request = {
        &outliner->geos, &outliner->arena, outline->crs, outliner->facts->context,
        place,           "a geometry of",  text_of(name)};
    outline->geometry = footprint_of(&request, &chosen);
    return outline->geometry != NULL;
}
