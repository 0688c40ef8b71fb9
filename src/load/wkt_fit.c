/* Rewrites WKT literals as 2D CRS84, for the stores that compute with nothing else. */
#include "load/wkt_fit.h"

#include "geometry/wkt_reader.h"

#include <inttypes.h>
#include <math.h>

void wkt_fitter_free(WktFitter *fitter)
{
    crs_registry_free(&fitter->registry);
    arena_free(&fitter->arena);
    buffer_free(&fitter->text);
}

/* Virtuoso refuses a collection within a collection, and puts an empty point at 1e38. */
static void add_members(Arena *arena, Geometry *flat, const Geometry *collection)
{
    for (size_t i = 0; i < collection->parts.count; i++) {
        Geometry *part = collection->parts.items[i];
        if (part->type == GEOMETRY_COLLECTION)
            add_members(arena, flat, part);
        else if (geometry_first_position(part))
            ARRAY_PUSH(arena, flat->parts, part);
    }
}

static bool is_in_degrees(const Geometry *geometry)
{
    for (size_t i = 0; i < geometry->positions.count; i++) {
        const Vector position = position_value(&geometry->positions.items[i]);
        if (fabs(position.x) > 360 || fabs(position.y) > 90)
            return false;
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        if (!is_in_degrees(geometry->parts.items[i]))
            return false;
    return true;
}

/* WKT without a CRS means CRS84, but files often leave out the CRS of projected coordinates. */
static const char *settle_crs(WktFitter *fitter, GeometryLiteral *literal)
{
    const bool is_impossible = crs_is_crs84(literal->crs) && !is_in_degrees(literal->geometry);
    if (fitter->source_crs && (!literal->crs->iri || (is_impossible && !literal->crs_iri.data)))
        literal->crs = crs_refine(&fitter->registry, crs_find(&fitter->registry, text_of(fitter->source_crs)),
                                  literal->geometry);
    if (!literal->crs->iri)
        return "its CRS is not known; name it with --source-crs";
    if (is_impossible && crs_is_crs84(literal->crs))
        return "its coordinates cannot be longitude and latitude; name their CRS with --source-crs";
    return NULL;
}

/* Leaves 2D CRS84 in the fitter's text and returns NULL, or says why there is none. */
static const char *rewrite(WktFitter *fitter, Text text, bool *changed)
{
    GeometryLiteral literal;
    arena_reset(&fitter->arena);
    if (!wkt_read(&literal, &fitter->arena, &fitter->registry, text))
        return literal.problem;
    const char *problem = settle_crs(fitter, &literal);
    if (problem)
        return problem;
    if (!geometry_first_position(literal.geometry))
        return "it is empty";
    const bool moves = !crs_is_crs84(literal.crs), flattens = literal.has_z || literal.had_measures;
    const Geometry *geometry =
        moves ? crs_transform_geometry(&fitter->arena, &fitter->registry, literal.geometry, literal.crs,
                                       crs_find_target(&fitter->registry, TEXT("CRS84")))
              : literal.geometry;
    if (!geometry)
        return "it has no place in CRS84";
    if (geometry->type == GEOMETRY_COLLECTION) {
        Geometry *flat = geometry_new(&fitter->arena, GEOMETRY_COLLECTION);
        add_members(&fitter->arena, flat, geometry);
        geometry = flat;
    }
    fitter->text.length = 0;
    geometry_write_wkt(&fitter->text, geometry, false);
    if (moves)
        fitter->reprojected++;
    if (flattens)
        fitter->flattened++;
    *changed = moves || flattens;
    return NULL;
}

static void warn_of_unfit(WktFitter *fitter, const Term *subject, const char *problem)
{
    fitter->text.length = 0;
    term_add_ntriples(&fitter->text, subject);
    report_warning(fitter->context, NOWHERE, "%s cannot compute with the geometry of %s, which is %s: %s",
                   fitter->kind->name, buffer_text(&fitter->text).data,
                   fitter->kind->rejects_other_wkt ? "stored only as a string in o2r:nativeWKT"
                                                   : "stored as it is",
                   problem);
}

void wkt_fit(WktFitter *fitter, const Statement *statement, StatementHandler *handler, void *user)
{
    const Term *object = statement->object;
    if (!fitter->kind->needs_crs84 || !object->datatype ||
        !term_is(object->datatype, IRI(geo, "wktLiteral"))) {
        handler(user, statement);
        return;
    }
    bool changed = false;
    const char *problem = rewrite(fitter, object->text, &changed);
    if (problem)
        warn_of_unfit(fitter, statement->subject, problem);
    const bool withheld = problem && fitter->kind->rejects_other_wkt;
    const Term fitted = problem ? *object : term_literal(buffer_text(&fitter->text), object->datatype);
    const Term native = term_literal(object->text, NULL);
    if (!withheld)
        handler(user, &(Statement){statement->subject, statement->predicate, &fitted, statement->graph});
    if (withheld || changed || fitter->kind->rounds_wkt) {
        if (!withheld)
            fitter->kept++;
        handler(user, &(Statement){statement->subject, IRI(o2r, "nativeWKT"), &native, statement->graph});
    }
}

void wkt_fitter_report(const WktFitter *fitter)
{
    if (fitter->reprojected || fitter->flattened)
        report(fitter->context, O2R_NOTE, NOWHERE,
               "%s needs WKT in 2D CRS84: of the geometries, %" PRIu64 " were reprojected and %" PRIu64
               " lost Z; o2r:nativeWKT has the originals",
               fitter->kind->name, fitter->reprojected, fitter->flattened);
    else if (fitter->kept)
        report(fitter->context, O2R_NOTE, NOWHERE,
               "%s rounds coordinates; o2r:nativeWKT has the original geometries", fitter->kind->name);
}
