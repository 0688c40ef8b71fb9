/* Gives the files behind crs.h their access to PROJ. */
#ifndef GEOMETRY_CRS_PROJ_H
#define GEOMETRY_CRS_PROJ_H

#include "geometry/crs.h"

#include <proj.h>

/* Starts PROJ on the first call. */
PJ_CONTEXT *crs_proj(CrsRegistry *registry);
/* Leaves the object, which may be NULL, to the registry, and returns it. */
PJ *crs_own(CrsRegistry *registry, PJ *object);
/* False, with an error in the registry's context, if PROJ cannot open proj.db. */
bool crs_check_database(CrsRegistry *registry);
/* PROJ's definition of a known CRS, or NULL. For CRS84 it is EPSG:4326, which has the other axis order. */
const PJ *crs_object(CrsRegistry *registry, const Crs *crs);
/* True if the registry has a context, and that has not yet had this kind of message about the subject. */
bool crs_is_news(CrsRegistry *registry, const void *subject, unsigned kind);

#endif
