/* Resolves CRS names and transforms coordinates with PROJ. Results are cached in the registry, because PROJ's
 * look-ups are slow. */
#include "geometry/crs.h"

#include "base/memory.h"
#include "base/number.h"
#include "geometry/crs_names.h"

#include <inttypes.h>
#include <math.h>
#include <proj.h>

#define CRS84_IRI "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
#define EPSG_IRI "http://www.opengis.net/def/crs/EPSG/0/"
#define METRES_PER_DEGREE 111320.0
/* A UTM easting above this has the zone (31 to 33) in front, as in 32500000. */
#define MIN_EASTING_WITH_ZONE 30e6

enum {
    EPSG_WGS84 = 4326,
    /* Both give about a tenth of a millimetre. */
    DEGREE_DECIMALS = 9,
    METRE_DECIMALS = 4
};

static PJ_CONTEXT *proj_of(CrsRegistry *registry)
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

static PJ *owned(CrsRegistry *registry, PJ *object)
{
    if (object)
        ARRAY_PUSH(&registry->arena, registry->objects, object);
    return object;
}

void crs_registry_free(CrsRegistry *registry)
{
    for (size_t i = 0; i < registry->objects.count; i++)
        proj_destroy(registry->objects.items[i]);
    if (registry->proj)
        proj_context_destroy(registry->proj);
    map_free(&registry->names);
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

/* Returns the code of the horizontal part, or 0. */
static uint32_t ask_proj(CrsRegistry *registry, Crs *crs, uint32_t epsg)
{
    PJ_CONTEXT *proj = proj_of(registry);
    const char *code = arena_printf(&registry->arena, "%" PRIu32, epsg);
    PJ *object = owned(registry, proj_create_from_database(proj, "EPSG", code, PJ_CATEGORY_CRS, 0, NULL));
    if (object && proj_get_type(object) == PJ_TYPE_COMPOUND_CRS) {
        crs->has_height = true;
        crs->says_more = true;
        object = owned(registry, proj_crs_get_sub_crs(proj, object, 0));
    }
    PJ *system = object ? owned(registry, proj_crs_get_coordinate_system(proj, object)) : NULL;
    const char *direction = NULL;
    double unit = 1;
    if (!system || proj_cs_get_axis_count(proj, system) < 2 ||
        !number_parse_unsigned(&epsg, text_of(proj_get_id_code(object, 0))) ||
        !proj_cs_get_axis_info(proj, system, 0, NULL, NULL, &direction, &unit, NULL, NULL, NULL))
        return 0;
    crs->geographic = proj_cs_get_type(proj, system) == PJ_CS_TYPE_ELLIPSOIDAL;
    crs->three_axes = proj_cs_get_axis_count(proj, system) == 3;
    crs->has_height |= crs->three_axes;
    crs->northing_first = string_is(direction, "north");
    crs->metres = crs->geographic ? METRES_PER_DEGREE : unit;
    return epsg;
}

static void resolve(CrsRegistry *registry, Crs *crs)
{
    const CrsName name = crs_name_parse(text_of(crs->name));
    crs->metres = 1;
    crs->is_zone = name.projected;
    crs->has_height = name.compound;
    crs->says_more = name.compound || name.has_suffix;
    uint32_t epsg = name.projected || !name.epsg ? name.epsg : ask_proj(registry, crs, name.epsg);
    /* "EPSG:31467" puts the easting first, against EPSG's definition. If EPSG has a twin code with that
     * order, the twin is used, and for EPSG:4326 that is CRS84. Otherwise the axes must be swapped. */
    const bool turned = name.easting_first && crs->northing_first;
    if (turned) {
        const uint32_t twin = crs_easting_first_twin(epsg);
        crs->northing_first = false;
        crs->swapped = !twin && epsg != EPSG_WGS84;
        epsg = twin ? twin : epsg;
    }
    if (name.crs84 || (turned && epsg == EPSG_WGS84))
        set_crs84(crs);
    else if (epsg)
        set_epsg(registry, crs, epsg);
    else if (text_starts_with(text_of(crs->name), ENGINEERING_CRS))
        crs->local = true;
    else
        crs->says_more = true;
}

const Crs *crs_find(CrsRegistry *registry, Text name)
{
    void **slot = map_slot(&registry->names, name);
    if (!*slot) {
        Crs *crs = ARENA_NEW(&registry->arena, Crs);
        *slot = crs;
        crs->name = arena_text(&registry->arena, name).data;
        resolve(registry, crs);
    }
    return *slot;
}

const Crs *crs_find_target(CrsRegistry *registry, Text name)
{
    const CrsName parsed = crs_name_parse(name);
    return crs_find(registry, parsed.easting_first
                                  ? text_of(arena_printf(&registry->arena, EPSG_IRI "%" PRIu32, parsed.epsg))
                                  : name);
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
    return crs_find(registry, text_of(crs->with_zone));
}

const Crs *crs_degrees(CrsRegistry *registry)
{
    if (!registry->degrees)
        registry->degrees = crs_find(registry, TEXT("CRS84"));
    return registry->degrees;
}

const Crs *crs_plane(CrsRegistry *registry, const Crs *crs, double easting)
{
    static const char *const like_crs84[] = {"OGC:CRS84", "EPSG:4326", "EPSG:4979",
                                             "EPSG:4258", "EPSG:4937", NULL};
    if (!crs->iri)
        return crs->local ? crs_find(registry, TEXT(ENGINEERING_CRS "2D")) : crs;
    if (crs->geographic && text_is_one_of(text_of(crs->code), like_crs84))
        return crs_degrees(registry);
    if (crs->with_zone && easting >= MIN_EASTING_WITH_ZONE)
        crs = crs_find(registry, text_of(crs->with_zone));
    /* A code as a name means easting first. That may lead to a twin, which is then found by its own code. */
    const Crs *plane = crs_find(registry, text_of(crs->code));
    return string_is(plane->name, plane->code) ? plane : crs_find(registry, text_of(plane->code));
}

bool crs_is_crs84(const Crs *crs)
{
    return string_is(crs->iri, CRS84_IRI);
}

bool crs_same(const Crs *a, const Crs *b)
{
    return a == b || (a->iri && string_is(a->iri, b->iri) && a->swapped == b->swapped);
}

/* PROJ is given EPSG:4326 in place of OGC:CRS84. For the latter it would prefer ESRI's datum shifts to those
 * of the surveying authorities, and for DHDN the two are 20 cm apart. */
static const char *epsg_code(const Crs *crs)
{
    return crs_is_crs84(crs) ? "EPSG:4326" : crs->code;
}

static bool is_against_epsg(const Crs *crs)
{
    return crs->swapped || (crs->geographic && crs_is_crs84(crs));
}

static PJ *transformation(CrsRegistry *registry, const Crs *from, const Crs *to)
{
    const Crs *const pair[] = {from, to};
    void **slot = map_slot(&registry->transformations, KEY_OF(pair));
    if (!*slot) {
        PJ *created =
            owned(registry, proj_create_crs_to_crs(proj_of(registry), epsg_code(from), epsg_code(to), NULL));
        /* The registry's address marks "there is none", so that PROJ is asked only once. */
        *slot = created ? (void *)created : registry;
    }
    return *slot == registry ? NULL : *slot;
}

static Vector swapped_if(bool swap, Vector value)
{
    return swap ? (Vector){value.y, value.x, value.z} : value;
}

static bool apply(Vector *position, PJ *operation, PJ_DIRECTION direction, const Crs *from, const Crs *to)
{
    if (!operation)
        return false;
    const Vector source = swapped_if(is_against_epsg(from), *position);
    const bool with_z = from->three_axes || to->three_axes;
    const PJ_COORD result =
        proj_trans(operation, direction, proj_coord(source.x, source.y, with_z ? source.z : 0, HUGE_VAL));
    *position = swapped_if(is_against_epsg(to),
                           (Vector){result.xyz.x, result.xyz.y, with_z ? result.xyz.z : source.z});
    return isfinite(position->x) && isfinite(position->y);
}

bool crs_transform(Vector *position, CrsRegistry *registry, const Crs *from, const Crs *to)
{
    return apply(position, transformation(registry, from, to), PJ_FWD, from, to);
}

bool crs_to_degrees(Vector *position, CrsRegistry *registry, const Crs *from)
{
    return crs_transform(position, registry, from, crs_degrees(registry));
}

bool crs_from_degrees(Vector *position, CrsRegistry *registry, const Crs *to)
{
    const Crs *degrees = crs_degrees(registry);
    return apply(position, transformation(registry, to, degrees), PJ_INV, degrees, to);
}

/* West, south, east and north, in degrees. */
static bool find_area(double area[4], CrsRegistry *registry, const Crs *crs)
{
    PJ_CONTEXT *proj = proj_of(registry);
    void **slot = map_slot(&registry->transformations, KEY_OF(crs));
    if (!*slot) {
        PJ *created = owned(registry, proj_create(proj, epsg_code(crs)));
        *slot = created ? (void *)created : registry;
    }
    return *slot != registry &&
           proj_get_area_of_use(proj, *slot, &area[0], &area[1], &area[2], &area[3], NULL) &&
           area[0] >= -180 && area[0] < area[2];
}

/* By how many degrees of longitude and of latitude a position misses the area. */
static Vector miss_of(CrsRegistry *registry, const Crs *crs, Vector position, const double area[4])
{
    if (!crs_to_degrees(&position, registry, crs) || fabs(position.y) > 90)
        return (Vector){360, 360, 0};
    return (Vector){fmax(area[0] - position.x, position.x - area[2]),
                    fmax(area[1] - position.y, position.y - area[3]), 0};
}

const char *crs_doubt(CrsRegistry *registry, const Crs *crs, const Geometry *geometry)
{
    /* In degrees. Some countries use one zone far beyond its area (Norway by 13 degrees), so only a miss
     * above FAR raises doubt. If the easting includes the zone, a smaller miss does: the next zone is only 3
     * off. */
    enum {
        NEAR = 2,
        FAR = 15
    };
    const Position *first = geometry_first_position(geometry);
    double area[4];
    if (!first || crs_is_geocentric(crs) || !find_area(area, registry, crs))
        return NULL;
    const Vector position = position_value(first);
    const Vector miss = miss_of(registry, crs, position, area);
    if (fmax(miss.x, miss.y) <= NEAR)
        return NULL;
    const Vector turned = miss_of(registry, crs, swapped_if(true, position), area);
    if (fmax(turned.x, turned.y) <= NEAR)
        return "it would fit with its axes the other way round";
    const bool zone_in_easting = !crs->geographic && fmin(position.x, position.y) > 1e6;
    return miss.x > (zone_in_easting ? 2 * NEAR : FAR) ? "are its coordinates really in that CRS?" : NULL;
}

typedef struct Transform {
    Arena *arena;
    CrsRegistry *registry;
    const Crs *from;
    const Crs *to;
    bool same_system;
} Transform;

static bool transform_position(const Transform *transform, Position *position)
{
    const Position old = *position;
    if (transform->same_system) {
        *position = (Position){{old.text[1], old.text[0], old.text[2]},
                               {old.length[1], old.length[0], old.length[2]}};
        return true;
    }
    Vector value = position_value(position);
    if (!crs_transform(&value, transform->registry, transform->from, transform->to))
        return false;
    const bool new_z = transform->to->three_axes || transform->from->three_axes;
    const unsigned decimals = transform->to->geographic ? DEGREE_DECIMALS : METRE_DECIMALS;
    *position = position_make(transform->arena, value, new_z, decimals);
    if (!new_z) {
        position->text[2] = old.text[2];
        position->length[2] = old.length[2];
    }
    return true;
}

static bool transform_in_place(const Transform *transform, Geometry *geometry)
{
    for (size_t i = 0; i < geometry->positions.count; i++)
        if (!transform_position(transform, &geometry->positions.items[i]))
            return false;
    for (size_t i = 0; i < geometry->parts.count; i++)
        if (!transform_in_place(transform, geometry->parts.items[i]))
            return false;
    return true;
}

const Geometry *crs_transform_geometry(Arena *arena, CrsRegistry *registry, const Geometry *geometry,
                                       const Crs *from, const Crs *to)
{
    const Transform transform = {arena, registry, from, to, from == to || string_is(from->iri, to->iri)};
    if (transform.same_system && !from->swapped)
        return geometry;
    Geometry *copy = geometry_copy(arena, geometry);
    return transform_in_place(&transform, copy) ? copy : NULL;
}
