/* Starts PROJ for a registry, and keeps the objects that it makes. */
#include "geometry/crs_proj.h"

#include "base/memory.h"

PJ_CONTEXT *crs_proj(CrsRegistry *registry)
{
    if (!registry->proj) {
        registry->proj = proj_context_create();
        if (!registry->proj)
            memory_exhausted();
        proj_log_level(registry->proj, PJ_LOG_NONE);
        proj_context_set_enable_network(registry->proj, 0);
    }
    return registry->proj;
}

PJ *crs_own(CrsRegistry *registry, PJ *object)
{
    if (object)
        ARRAY_PUSH(&registry->arena, registry->objects, object);
    return object;
}

bool crs_check_database(CrsRegistry *registry)
{
    if (proj_context_get_database_path(crs_proj(registry)))
        return true;
    if (registry->context)
        report_error(registry->context, O2R_IO_ERROR, registry->place,
                     "PROJ cannot open its database of CRSs, proj.db; install it (Debian's package is "
                     "proj-data), or set PROJ_DATA to its folder");
    return false;
}

/* For OGC:CRS84, PROJ would prefer ESRI's datum shifts to those of the surveying authorities, and for DHDN
 * the two are 20 cm apart. */
const PJ *crs_object(CrsRegistry *registry, const Crs *crs)
{
    if (!crs->code || !crs_check_database(registry))
        return NULL;
    return crs_own(registry, proj_create(crs_proj(registry), crs_is_crs84(crs) ? "EPSG:4326" : crs->code));
}

bool crs_is_news(CrsRegistry *registry, const void *subject, unsigned kind)
{
    const uintptr_t key[] = {(uintptr_t)subject, kind};
    return registry->context && map_add(&registry->reported, KEY_OF(key));
}
