/* Resolves CRS names. Results are cached in the registry, because PROJ's look-ups are slow. */
#include "geometry/crs.h"

#include "base/memory.h"
#include "base/number.h"
#include "geometry/crs_names.h"
#include "geometry/crs_proj.h"
#include "geometry/earth.h"

#include <ctype.h>
#include <inttypes.h>

#define CRS84_IRI "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
#define CRS_IRI_START "http://www.opengis.net/def/crs/"
#define EPSG_IRI CRS_IRI_START "EPSG/0/"
#define METRES_PER_DEGREE 111320.0
/* A UTM easting above this has the zone (31 to 33) in front, as in 32500000. */
#define MIN_EASTING_WITH_ZONE 30e6

enum {
    EPSG_WGS84 = 4326,
    FIRST_ESRI_CODE = 37000, /* those from here on are often written as if they were EPSG's */
    EQUIVALENT = 70          /* the confidence of proj_identify in a CRS that differs only in name */
};

void crs_report_to(CrsRegistry *registry, Context *context, Place place)
{
    registry->context = context;
    registry->place = place;
    map_free(&registry->reported);
}

void crs_registry_free(CrsRegistry *registry)
{
    for (size_t i = 0; i < registry->objects.count; i++)
        proj_destroy(registry->objects.items[i]);
    if (registry->proj)
        proj_context_destroy(registry->proj);
    map_free(&registry->names);
    map_free(&registry->reordered);
    map_free(&registry->reported);
    map_free(&registry->transformations);
    map_free(&registry->true_cells);
    arena_free(&registry->arena);
    *registry = (CrsRegistry){0};
}

/* The variant of an ETRS89 UTM system whose eastings start with the zone, in the same axis order; or NULL. */
static const char *variant_with_zone(uint32_t epsg)
{
    static const struct {
        uint32_t epsg;
        const char *with_zone;
    } variants[] = {
        {25831, "EPSG:5649"},    {25832, "EPSG:4647"},    {25833, "EPSG:5650"},
        {3043, EPSG_IRI "5651"}, {3044, EPSG_IRI "5652"}, {3045, EPSG_IRI "5653"},
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++)
        if (variants[i].epsg == epsg)
            return variants[i].with_zone;
    return NULL;
}

static void set_epsg(CrsRegistry *registry, Crs *crs, uint32_t epsg)
{
    crs->iri = arena_printf(&registry->arena, EPSG_IRI "%" PRIu32, epsg);
    crs->code = arena_printf(&registry->arena, "EPSG:%" PRIu32, epsg);
    crs->with_zone = variant_with_zone(epsg);
}

static void set_crs84(Crs *crs)
{
    crs->iri = CRS84_IRI;
    crs->code = "OGC:CRS84";
    crs->geographic = true;
    crs->metres = METRES_PER_DEGREE;
}

static PJ *from_database(CrsRegistry *registry, const char *authority, const char *code)
{
    return crs_own(registry,
                   proj_create_from_database(crs_proj(registry), authority, code, PJ_CATEGORY_CRS, 0, NULL));
}

/* The projected CRS that EPSG calls so, if there is just one. A geographic one is not looked for, because
 * nothing would show its axis order. */
static PJ *find_by_words(CrsRegistry *registry, Text words)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const PJ_TYPE type = PJ_TYPE_PROJECTED_CRS;
    PJ_OBJ_LIST *matches = proj_create_from_name(proj, "EPSG", arena_text(&registry->arena, words).data,
                                                 &type, 1, false, 0, NULL);
    PJ *match = matches && proj_list_get_count(matches) == 1 ? proj_list_get(proj, matches, 0) : NULL;
    proj_list_destroy(matches);
    return crs_own(registry, match);
}

static PJ *look_up(CrsRegistry *registry, const CrsName *name)
{
    if (!crs_check_database(registry))
        return NULL;
    if (name->words.length)
        return find_by_words(registry, name->words);
    if (name->epsg) {
        const char *code = arena_printf(&registry->arena, "%" PRIu32, name->epsg);
        PJ *object = from_database(registry, "EPSG", code);
        return object || name->epsg < FIRST_ESRI_CODE ? object : from_database(registry, "ESRI", code);
    }
    char *authority = arena_alloc(&registry->arena, name->authority.length + 1);
    for (size_t i = 0; i < name->authority.length; i++)
        authority[i] = (char)toupper((unsigned char)name->authority.data[i]);
    authority[name->authority.length] = '\0';
    return from_database(registry, authority, arena_text(&registry->arena, name->code).data);
}

/* EPSG's entry for the same CRS if there is one, because other programs know only EPSG's IRIs. */
static PJ *prefer_epsg(CrsRegistry *registry, PJ *object)
{
    if (string_is(proj_get_id_auth_name(object, 0), "EPSG") || proj_get_type(object) != PJ_TYPE_PROJECTED_CRS)
        return object;
    PJ_CONTEXT *proj = crs_proj(registry);
    int *confidences = NULL;
    PJ_OBJ_LIST *matches = proj_identify(proj, object, "EPSG", NULL, &confidences);
    if (matches && proj_list_get_count(matches) > 0 && confidences[0] >= EQUIVALENT) {
        PJ *match = crs_own(registry, proj_list_get(proj, matches, 0));
        if (match &&
            proj_is_equivalent_to_with_ctx(proj, object, match, PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS))
            object = match;
    }
    proj_int_list_destroy(confidences);
    proj_list_destroy(matches);
    return object;
}

/* Fills in what PROJ knows of the axes. Returns the horizontal part, or NULL. */
static PJ *ask_proj(CrsRegistry *registry, Crs *crs, const CrsName *name)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    PJ *object = look_up(registry, name);
    if (object && proj_get_type(object) == PJ_TYPE_COMPOUND_CRS) {
        crs->has_height = true;
        crs->says_more = true;
        object = crs_own(registry, proj_crs_get_sub_crs(proj, object, 0));
    }
    PJ *system = object ? crs_own(registry, proj_crs_get_coordinate_system(proj, object)) : NULL;
    const char *axis = NULL, *direction = NULL;
    double unit = 1;
    if (!system || proj_cs_get_axis_count(proj, system) < 2 || !proj_get_id_code(object, 0) ||
        !proj_cs_get_axis_info(proj, system, 0, &axis, NULL, &direction, &unit, NULL, NULL, NULL))
        return NULL;
    crs->geographic = proj_cs_get_type(proj, system) == PJ_CS_TYPE_ELLIPSOIDAL;
    crs->three_axes = proj_cs_get_axis_count(proj, system) == 3;
    crs->has_height |= crs->three_axes;
    /* Round a pole both axes point north, or both south, and only their names tell them apart. */
    crs->defined_northing_first =
        string_is(axis, "Northing") || (string_is(direction, "north") && !string_is(axis, "Easting"));
    crs->metres = crs->geographic ? METRES_PER_DEGREE : unit;
    if (crs->geographic)
        crs->degrees = unit / RADIANS_PER_DEGREE;
    return prefer_epsg(registry, object);
}

/* Returns EPSG's code. For a CRS of another authority it sets the IRI, and returns 0. */
static uint32_t identify(CrsRegistry *registry, Crs *crs, const CrsName *name)
{
    if (name->zone || (!name->epsg && !name->authority.length && !name->words.length))
        return name->epsg;
    const PJ *object = ask_proj(registry, crs, name);
    if (!object)
        return 0;
    const char *authority = proj_get_id_auth_name(object, 0), *code = proj_get_id_code(object, 0);
    uint32_t epsg = 0;
    if (string_is(authority, "EPSG") && number_parse_unsigned(&epsg, text_of(code)))
        return epsg;
    crs->iri = arena_printf(&registry->arena, CRS_IRI_START "%s/0/%s", authority, code);
    crs->code = arena_printf(&registry->arena, "%s:%s", authority, code);
    return 0;
}

/* For data whose axis order is not the authority's, as with "EPSG:31467". If EPSG has a twin code with that
 * order, the twin is used; EPSG:4326 and CRS84 are such twins. Otherwise the axes must be swapped. */
static void turn_axes(CrsRegistry *registry, Crs *crs, uint32_t epsg)
{
    const uint32_t twin = epsg ? crs_easting_first_twin(epsg) : 0;
    if (crs_is_crs84(crs))
        set_epsg(registry, crs, EPSG_WGS84);
    else if (epsg == EPSG_WGS84)
        set_crs84(crs);
    else if (twin)
        set_epsg(registry, crs, twin);
    else
        crs->swapped = true;
}

static void resolve(CrsRegistry *registry, Crs *crs)
{
    crs->metres = 1;
    crs->degrees = 1;
    crs->local = text_starts_with(text_of(crs->name), ENGINEERING_CRS);
    if (crs->local)
        return;
    const CrsName name = crs_name_parse(text_of(crs->name));
    crs->is_zone = name.zone != NULL;
    crs->has_height = name.compound;
    crs->says_more = name.compound || name.has_suffix || name.words.length > 0;
    const uint32_t epsg = identify(registry, crs, &name);
    if (name.crs84)
        set_crs84(crs);
    else if (epsg)
        set_epsg(registry, crs, epsg);
    else if (!crs->iri)
        crs->says_more = true;
    const bool implies_northing_first = crs->defined_northing_first && !name.easting_first;
    crs->northing_first = implies_northing_first != crs->reordered;
    if (crs->northing_first != crs->defined_northing_first)
        turn_axes(registry, crs, epsg);
}

static const Crs *find(CrsRegistry *registry, Text name, bool reordered)
{
    void **slot = map_slot(reordered ? &registry->reordered : &registry->names, name);
    if (!*slot) {
        Crs *crs = ARENA_NEW(&registry->arena, Crs);
        *slot = crs;
        crs->name = arena_text(&registry->arena, name).data;
        crs->reordered = reordered;
        resolve(registry, crs);
    }
    return *slot;
}

static const Crs *find_as_named(CrsRegistry *registry, const char *name)
{
    return find(registry, text_of(name), false);
}

static const Crs *with_order(CrsRegistry *registry, const Crs *crs, bool northing_first)
{
    if (crs->northing_first == northing_first || !crs->iri || crs_is_geocentric(crs))
        return crs;
    return find(registry, text_of(crs->name), !crs->reordered);
}

const Crs *crs_in_order(CrsRegistry *registry, const Crs *crs, bool northing_first)
{
    if (registry->axis_order == O2R_AXIS_ORDER_AUTHORITY)
        northing_first = crs->defined_northing_first;
    else if (registry->axis_order != O2R_AXIS_ORDER_AUTO)
        northing_first = registry->axis_order == O2R_AXIS_ORDER_YX;
    return with_order(registry, crs, northing_first);
}

const Crs *crs_find(CrsRegistry *registry, Text name)
{
    const Crs *crs = find(registry, name, false);
    return registry->axis_order == O2R_AXIS_ORDER_AUTO ? crs
                                                       : crs_in_order(registry, crs, crs->northing_first);
}

const Crs *crs_find_target(CrsRegistry *registry, Text name)
{
    const Crs *named = find(registry, name, false);
    if (!named->iri || !crs_name_parse(name).easting_first)
        return named;
    return find_as_named(registry, with_order(registry, named, named->defined_northing_first)->iri);
}

const Crs *crs_find_okstra(CrsRegistry *registry, Text code, bool three_dimensional)
{
    uint32_t number = 0;
    const char *name =
        number_parse_unsigned(&number, code) ? crs_okstra_name(number, three_dimensional) : NULL;
    return name ? crs_find(registry, text_of(arena_printf(&registry->arena, "urn:adv:crs:%s", name))) : NULL;
}

const Crs *crs_refine(CrsRegistry *registry, const Crs *crs, const Geometry *geometry)
{
    const Position *first = crs->with_zone ? geometry_first_position(geometry) : NULL;
    double easting = 0;
    const size_t east_axis = crs->northing_first ? 1 : 0;
    if (!first || !number_parse(&easting, position_text(first, east_axis)) || easting < MIN_EASTING_WITH_ZONE)
        return crs;
    return with_order(registry, find_as_named(registry, crs->with_zone), crs->northing_first);
}

const Crs *crs_degrees(CrsRegistry *registry)
{
    if (!registry->degrees)
        registry->degrees = find_as_named(registry, "CRS84");
    return registry->degrees;
}

const Crs *crs_plane(CrsRegistry *registry, const Crs *crs, double easting)
{
    static const char *const like_crs84[] = {"OGC:CRS84", "EPSG:4326", "EPSG:4979",
                                             "EPSG:4258", "EPSG:4937", NULL};
    if (!crs->iri)
        return crs->local ? find_as_named(registry, ENGINEERING_CRS "2D") : crs;
    if (crs->geographic && text_is_one_of(text_of(crs->code), like_crs84))
        return crs_degrees(registry);
    if (crs->with_zone && easting >= MIN_EASTING_WITH_ZONE)
        crs = find_as_named(registry, crs->with_zone);
    /* A code as a name means easting first. That may lead to a twin, which is then found by its own code. */
    const Crs *plane = find_as_named(registry, crs->code);
    return string_is(plane->name, plane->code) ? plane : find_as_named(registry, plane->code);
}

bool crs_is_crs84(const Crs *crs)
{
    return string_is(crs->iri, CRS84_IRI);
}

bool crs_same(const Crs *a, const Crs *b)
{
    return a == b || (a->iri && string_is(a->iri, b->iri) && a->swapped == b->swapped);
}
