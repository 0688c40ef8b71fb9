/* Identifies coordinate reference systems by their many names, and reprojects between them. */
#ifndef GEOMETRY_CRS_H
#define GEOMETRY_CRS_H

#include "base/context.h"
#include "geometry/geometry.h"

#include <okstra2rdf/options.h>

/* "2D" or "3D" follows. */
#define ENGINEERING_CRS "http://www.opengis.net/def/crs/OGC/0/Engineering"

#define WGS84_SEMI_MAJOR_AXIS 6378137.0 /* in metres */
#define WGS84_FLATTENING (1 / 298.257223563)
#define WGS84_ECCENTRICITY_SQUARED 0.00669438

typedef struct Crs {
    const char *name;            /* as it was given */
    const char *iri;             /* of the horizontal part; NULL for a name that we do not know */
    const char *code;            /* the same for PROJ: "EPSG:25832", "ESRI:54009" or "OGC:CRS84" */
    bool swapped;                /* the data's x and y must change places to suit the IRI */
    bool northing_first;         /* in the data */
    bool defined_northing_first; /* by the authority of its name */
    bool reordered;              /* the data's order is not the one that the name implies */
    bool geographic;
    bool local;            /* declared as an engineering CRS, so the lack of an `iri` is no fault */
    bool is_zone;          /* of UTM or Gauss-Krüger, and known to be without asking PROJ */
    bool three_axes;       /* geocentric, or with an ellipsoidal height */
    bool has_height;       /* three axes, or compound */
    bool says_more;        /* the name says more than the IRI: a height system, or a state's realisation */
    double metres;         /* in one unit, roughly */
    double degrees;        /* in one unit, if it is geographic */
    const char *with_zone; /* the CRS that is meant if the eastings start with the UTM zone */
} Crs;

/* A zeroed one is ready for use. PROJ is started only when it is needed. */
typedef struct CrsRegistry {
    Context *context; /* is told of doubtful datum shifts, and of a missing proj.db; see crs_report_to */
    Place place;      /* of those messages */
    o2r_axis_order axis_order; /* that the user gave for the data */

    Arena arena;
    Map names;
    Map reordered; /* the same CRSs with the other axis order */
    Map transformations;
    Map reported;
    struct CrsBounds *bounds; /* see crs_bounds.h */
    Map true_cells;           /* see grid_is_true */
    const Crs *degrees;
    struct pj_ctx *proj;
    ARRAY(struct PJconsts *) objects;
} CrsRegistry;

/* Sends messages to the context, which may be NULL, and forgets which have been given. */
void crs_report_to(CrsRegistry *registry, Context *context, Place place);

/* Never NULL; the registry owns the result. "EPSG:n" means easting first, and URNs and IRIs mean EPSG's
 * order, unless the registry has an axis order. */
const Crs *crs_find(CrsRegistry *registry, Text name);
/* The same CRS for data that states its axis order. The registry's order still wins. */
const Crs *crs_in_order(CrsRegistry *registry, const Crs *crs, bool northing_first);
/* For a CRS to write in: "CRS84", or "EPSG:n" with EPSG's axis order. */
const Crs *crs_find_target(CrsRegistry *registry, Text name);
/* For a code of the key table Koordinatenreferenzsystem_2D, or _3D. NULL for one that we do not know. */
const Crs *crs_find_okstra(CrsRegistry *registry, Text code, bool three_dimensional);
/* The CRS that the coordinates turn out to be in: see with_zone. */
const Crs *crs_refine(CrsRegistry *registry, const Crs *crs, const Geometry *geometry);
/* CRS84, as crs_plane gives it. */
const Crs *crs_degrees(CrsRegistry *registry);
/* The horizontal part with the easting first. CRSs that differ only in name, axis order or height give the
 * same pointer, and so do all engineering ones, and longitude and latitude in WGS 84 and ETRS89. `easting` is
 * that of any position; see with_zone. The CRS must not be geocentric. */
const Crs *crs_plane(CrsRegistry *registry, const Crs *crs, double easting);
void crs_registry_free(CrsRegistry *registry);

static inline bool crs_is_geocentric(const Crs *crs)
{
    return crs->three_axes && !crs->geographic;
}

bool crs_is_crs84(const Crs *crs);
/* Whether coordinates of the one can be mixed with those of the other. */
bool crs_same(const Crs *a, const Crs *b);

/* Both CRSs must be known. False for a position that has no place in the target. A datum shift that is
 * missing, or is not the best one there, is reported once. */
bool crs_transform(Vector *position, CrsRegistry *registry, const Crs *from, const Crs *to);
/* The same to and from CRS84, for estimates and round trips: they say nothing of the datum shift. */
bool crs_to_degrees(Vector *position, CrsRegistry *registry, const Crs *from);
bool crs_from_degrees(Vector *position, CrsRegistry *registry, const Crs *to);
/* The geometry in the axis order of the target's IRI, or NULL. Digits are kept where the CRS does not change.
 */
const Geometry *crs_transform_geometry(Arena *arena, CrsRegistry *registry, const Geometry *geometry,
                                       const Crs *from, const Crs *to);

#endif
