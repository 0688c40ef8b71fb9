/* Parses CRS names in the notations of EPSG, OGC and AdV, and holds the tables that map AdV names and OKSTRA
 * codes to EPSG codes. */
#include "geometry/crs_names.h"

#include "base/memory.h"
#include "base/number.h"

#include <strings.h>

/* AdV names put the easting first, and so map to EPSG's (E-N) codes. */
static const struct {
    const char *name;
    uint32_t epsg;
    uint32_t northing_first; /* EPSG's usual code */
    uint32_t first_code;     /* in Koordinatenreferenzsystem_2D; the states' variants follow it */
    uint32_t last_code;
} projected[] = {
    {"ETRS89_UTM31", 25831, 3043, 0, 0},     {"ETRS89_UTM32", 25832, 3044, 132, 132},
    {"ETRS89_UTM33", 25833, 3045, 133, 133}, {"WGS84_UTM32", 32632, 0, 0, 0},
    {"WGS84_UTM33", 32633, 0, 0, 0},         {"DE_DHDN_3GK1", 5680, 5520, 0, 0},
    {"DE_DHDN_3GK2", 5676, 31466, 200, 299}, {"DE_DHDN_3GK3", 5677, 31467, 300, 399},
    {"DE_DHDN_3GK4", 5678, 31468, 400, 499}, {"DE_DHDN_3GK5", 5679, 31469, 500, 599},
    {"DE_40-83_3GK4", 5668, 3398, 634, 634}, {"DE_40-83_3GK5", 5669, 3399, 635, 635},
    {"DE_42-83_3GK3", 5673, 2397, 733, 733}, {"DE_42-83_3GK4", 5674, 2398, 734, 734},
    {"DE_42-83_3GK5", 5675, 2399, 735, 735}, {"DE_42-83_6GK2", 5664, 3834, 762, 762},
    {"DE_42-83_6GK3", 5665, 3835, 763, 763}, {"DE_RD-83_3GK4", 5668, 3398, 834, 834},
    {"DE_RD-83_3GK5", 5669, 3399, 835, 835}, {"DE_PD-83_3GK3", 5666, 3396, 0, 0},
    {"DE_PD-83_3GK4", 5667, 3397, 0, 0},
};

/* These have EPSG's axis order, as their names say. Longer names come before their beginnings. */
static const struct {
    const char *name;
    uint32_t epsg;
    uint32_t code;
    bool three_dimensional;
} others[] = {
    {"ETRS89_Lat-Lon-h", 4937, 110, true}, {"WGS84_Lat-Lon-h", 4979, 0, true},
    {"ETRS89_X-Y-Z", 4936, 120, true},     {"WGS84_X-Y-Z", 4978, 100, true},
    {"ETRS89_Lat-Lon", 4258, 131, false},  {"WGS84_Lat-Lon", 4326, 101, false},
    {"DE_DHDN_Lat-Lon", 4314, 0, false},
};

uint32_t crs_easting_first_twin(uint32_t epsg)
{
    for (size_t i = 0; i < COUNT_OF(projected); i++)
        if (projected[i].northing_first == epsg)
            return projected[i].epsg;
    return 0;
}

const char *crs_okstra_name(uint32_t code, bool three_dimensional)
{
    for (size_t i = 0; i < COUNT_OF(projected) && code && !three_dimensional; i++)
        if (code >= projected[i].first_code && code <= projected[i].last_code)
            return projected[i].name;
    for (size_t i = 0; i < COUNT_OF(others) && code; i++)
        if (others[i].code == code && others[i].three_dimensional == three_dimensional)
            return others[i].name;
    return NULL;
}

static size_t find_ignoring_case(Text text, const char *part)
{
    const size_t length = strlen(part);
    for (size_t i = 0; i + length <= text.length; i++)
        if (strncasecmp(text.data + i, part, length) == 0)
            return i;
    return text.length;
}

/* The first part of a compound name. The parts are separated by "*" (AdV), "," (URN), "&" (IRI) or "+", as in
 * "EPSG:25832+7837". */
static Text horizontal_part(bool *compound, Text name)
{
    if (text_contains(name, "crs-compound?"))
        name = text_from(name, text_find(name, "?") + 1);
    else if (text_starts_with(name, "urn:ogc:def:crs,"))
        name = text_from(name, text_find(name, ",") + 1);
    for (size_t i = 0; i < name.length; i++) {
        if (strchr("*,&+", name.data[i])) {
            *compound = true;
            name.length = i;
        }
    }
    return text_trim(name);
}

static bool matches_adv(CrsName *result, Text name, const char *known)
{
    if (name.length < strlen(known) || strncasecmp(name.data, known, strlen(known)) != 0)
        return false;
    const Text suffix = text_from(name, strlen(known));
    result->has_suffix = suffix.length > 0;
    result->compound |= text_is(suffix, "-h");
    return suffix.length == 0 || suffix.data[0] == '_' || text_is(suffix, "-h");
}

static void parse_adv(CrsName *result, Text name)
{
    for (size_t i = 0; i < COUNT_OF(projected) && !result->epsg; i++)
        if (matches_adv(result, name, projected[i].name))
            result->epsg = projected[i].epsg;
    for (size_t i = 0; i < COUNT_OF(others) && !result->epsg; i++)
        if (matches_adv(result, name, others[i].name))
            result->epsg = others[i].epsg;
}

CrsName crs_name_parse(Text name)
{
    CrsName result = {0};
    name = horizontal_part(&result.compound, text_trim(name));
    if (text_ends_with(name, "/"))
        name.length--;
    const Text last = text_after_last(name, ":/#");
    const size_t epsg = find_ignoring_case(name, "EPSG");
    if (find_ignoring_case(last, "CRS84") == 0 && last.length >= strlen("CRS84")) {
        result.crs84 = true;
        /* CRS84h has a height. */
        if (last.length > strlen("CRS84"))
            result.compound = true;
    } else if (text_is(name, "CRS:84")) {
        result.crs84 = true;
    } else if (epsg < name.length && number_parse_unsigned(&result.epsg, text_trim(last))) {
        result.easting_first = epsg == 0 || text_contains(name, "epsg.xml#");
    } else if (number_parse_unsigned(&result.epsg, name)) {
        result.easting_first = true;
    } else {
        parse_adv(&result, last);
    }
    for (size_t i = 0; i < COUNT_OF(projected); i++)
        if (projected[i].epsg == result.epsg)
            result.projected = true;
    return result;
}
