/* Turns geometries into one valid 2D geometry, because GEOS can relate only those. Solids need this, since
 * from above their walls are lines and their floors cover each other. So do faulty rings. */
#include "geometry/footprint.h"

#include "base/memory.h"
#include "geometry/cascade.h"

/* How far a wall may stand outside its floor through rounding. */
#define WALL_METRES 0.001
/* Larger coordinates could make GEOS's arithmetic overflow. */
#define MAX_COORDINATE 1e12

typedef struct Flattener {
    const FootprintRequest *request;
    GEOSContextHandle_t handle;
    GeosPieces by_dimension[3]; /* points, lines and polygons, which is also the order of GeometryType */
    GeosPieces collapsed;       /* the points and lines that repairs have left, such as a wall's */
} Flattener;

static int name_length(const Flattener *self)
{
    return (int)self->request->name.length;
}

static void add_repaired(Flattener *self, const GEOSGeometry *repaired)
{
    if (GEOSisEmpty_r(self->handle, repaired) != 0)
        return;
    if (GEOSGeomTypeId_r(self->handle, repaired) >= GEOS_MULTIPOINT) {
        for (int i = 0; i < GEOSGetNumGeometries_r(self->handle, repaired); i++)
            add_repaired(self, GEOSGetGeometryN_r(self->handle, repaired, i));
        return;
    }
    GeosPieces *pieces =
        GEOSGeom_getDimensions_r(self->handle, repaired) == 2 ? &self->by_dimension[2] : &self->collapsed;
    ARRAY_PUSH(self->request->arena, *pieces, GEOSGeom_clone_r(self->handle, repaired));
}

static void warn_if_faulty(Flattener *self, const Geometry *geometry, bool kept)
{
    Buffer fault = {0};
    const bool has_z = geometry_has_z(geometry);
    const bool is_valid =
        geos_is_valid(&fault, self->request->geos, geometry, has_z, self->request->crs->metres);
    if (!(is_valid && kept) && !context_failed(self->request->context))
        report_warning(self->request->context, self->request->place, "%s %.*s is invalid (%s), and is %s",
                       self->request->opening, name_length(self), self->request->name.data,
                       buffer_text(&fault).data, kept ? "repaired" : "left out");
    buffer_free(&fault);
}

static bool is_out_of_range(const Flattener *self, const GEOSGeometry *piece)
{
    double x0, y0, x1, y1;
    return GEOSGeom_getExtent_r(self->handle, piece, &x0, &y0, &x1, &y1) &&
           fmax(fmax(-x0, x1), fmax(-y0, y1)) > MAX_COORDINATE;
}

/* GEOS 3.11 crashes when it densifies a polygon with an empty hole. */
static void drop_empty_holes(Geometries *rings)
{
    size_t count = rings->count ? 1 : 0;
    for (size_t i = count; i < rings->count; i++)
        if (rings->items[i]->positions.count)
            rings->items[count++] = rings->items[i];
    rings->count = count;
}

static void add_geometry(Flattener *self, Geometry *geometry)
{
    if (geometry->type > GEOMETRY_POLYGON) {
        for (size_t i = 0; i < geometry->parts.count; i++)
            add_geometry(self, geometry->parts.items[i]);
        return;
    }
    if (!geometry_first_position(geometry) || context_failed(self->request->context))
        return;
    drop_empty_holes(&geometry->parts);
    GEOSGeometry *piece = geos_geometry(self->request->geos, geometry);
    if (piece && is_out_of_range(self, piece)) {
        report_warning(self->request->context, self->request->place,
                       "%s %.*s has coordinates that no CRS has, and is left out", self->request->opening,
                       name_length(self), self->request->name.data);
        GEOSGeom_destroy_r(self->handle, piece);
        return;
    }
    if (piece && (geometry->type == GEOMETRY_POINT || GEOSisValid_r(self->handle, piece) == 1)) {
        ARRAY_PUSH(self->request->arena, self->by_dimension[geometry->type], piece);
        return;
    }
    GEOSGeometry *repaired = piece ? GEOSMakeValid_r(self->handle, piece) : NULL;
    warn_if_faulty(self, geometry, repaired != NULL);
    if (repaired)
        add_repaired(self, repaired);
    GEOSGeom_destroy_r(self->handle, repaired);
    GEOSGeom_destroy_r(self->handle, piece);
}

/* Takes the pieces over. NULL for none. */
static GEOSGeometry *collect(GEOSContextHandle_t handle, const GeosPieces *pieces, int type)
{
    if (pieces->count < 2)
        return pieces->count ? pieces->items[0] : NULL;
    return GEOSGeom_createCollection_r(handle, type, pieces->items, (unsigned)pieces->count);
}

/* Takes the pieces over. */
static GEOSGeometry *dissolve(Flattener *self, const GeosPieces *pieces)
{
    if (pieces->count < 2)
        return collect(self->handle, pieces, GEOS_GEOMETRYCOLLECTION);
    Context *context = self->request->context;
    GEOSGeometry *dissolved = cascade_unite_shapes(context, self->handle, pieces->items, pieces->count);
    if (!dissolved && !context_failed(context))
        report_warning(self->request->context, self->request->place,
                       "%s %.*s has parts that cannot be joined, and are left out: %s",
                       self->request->opening, name_length(self), self->request->name.data,
                       buffer_text(&self->request->geos->error).data);
    for (size_t i = 0; i < pieces->count; i++)
        GEOSGeom_destroy_r(self->handle, pieces->items[i]);
    return dissolved;
}

/* Keeps the collapsed pieces that stick out of the area, and frees the others. */
static void keep_uncovered(GeosPieces *kept, Flattener *self, const GEOSGeometry *area)
{
    GEOSGeometry *wider = area && self->collapsed.count
                              ? GEOSBuffer_r(self->handle, area, WALL_METRES / self->request->crs->metres, 1)
                              : NULL;
    const GEOSPreparedGeometry *cover = wider ? GEOSPrepare_r(self->handle, wider) : NULL;
    for (size_t i = 0; i < self->collapsed.count; i++) {
        if (cover && GEOSPreparedCovers_r(self->handle, cover, self->collapsed.items[i]) == 1)
            GEOSGeom_destroy_r(self->handle, self->collapsed.items[i]);
        else
            ARRAY_PUSH(self->request->arena, *kept, self->collapsed.items[i]);
    }
    GEOSPreparedGeom_destroy_r(self->handle, cover);
    GEOSGeom_destroy_r(self->handle, wider);
}

GEOSGeometry *footprint_of(const FootprintRequest *request, const Geometries *geometries)
{
    Flattener self = {request, .handle = geos_handle(request->geos)};
    for (size_t i = 0; i < geometries->count; i++)
        add_geometry(&self, geometries->items[i]);
    GEOSGeometry *const wholes[] = {collect(self.handle, &self.by_dimension[0], GEOS_MULTIPOINT),
                                    collect(self.handle, &self.by_dimension[1], GEOS_MULTILINESTRING),
                                    dissolve(&self, &self.by_dimension[2])};
    GeosPieces kept = {0};
    keep_uncovered(&kept, &self, wholes[2]);
    for (size_t i = 0; i < COUNT_OF(wholes); i++)
        if (wholes[i])
            ARRAY_PUSH(request->arena, kept, wholes[i]);
    return dissolve(&self, &kept);
}
