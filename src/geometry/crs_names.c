/* Parses CRS names in the notations of EPSG, OGC, AdV and others, and holds the tables that map AdV names and
 * OKSTRA codes to EPSG codes. */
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
    CrsZone zone;
} projected[] = {
    {"ETRS89_UTM31", 25831, 3043, 0, 0, {3, 0, -3, 35, 9, 84}},
    {"ETRS89_UTM32", 25832, 3044, 132, 132, {9, 0, 3, 35, 15, 84}},
    {"ETRS89_UTM33", 25833, 3045, 133, 133, {15, 0, 9, 35, 21, 84}},
    {"ETRS89_3GK3", 8395, 0, 0, 0, {9, 0, 5, 47, 15, 56}},
    {"WGS84_UTM32", 32632, 0, 0, 0, {9, 0, 3, 0, 15, 84}},
    {"WGS84_UTM33", 32633, 0, 0, 0, {15, 0, 9, 0, 21, 84}},
    {"DE_DHDN_3GK1", 5680, 5520, 0, 0, {3, 1, 5, 47, 15, 56}},
    {"DE_DHDN_3GK2", 5676, 31466, 200, 299, {6, 2, 5, 47, 15, 56}},
    {"DE_DHDN_3GK3", 5677, 31467, 300, 399, {9, 3, 5, 47, 15, 56}},
    {"DE_DHDN_3GK4", 5678, 31468, 400, 499, {12, 4, 5, 47, 15, 56}},
    {"DE_DHDN_3GK5", 5679, 31469, 500, 599, {15, 5, 5, 47, 15, 56}},
    {"DE_40-83_3GK4", 5668, 3398, 634, 634, {12, 4, 5, 47, 15, 56}},
    {"DE_40-83_3GK5", 5669, 3399, 635, 635, {15, 5, 5, 47, 15, 56}},
    {"DE_42-83_3GK3", 5673, 2397, 733, 733, {9, 3, 5, 47, 15, 56}},
    {"DE_42-83_3GK4", 5674, 2398, 734, 734, {12, 4, 5, 47, 15, 56}},
    {"DE_42-83_3GK5", 5675, 2399, 735, 735, {15, 5, 5, 47, 15, 56}},
    {"DE_42-83_6GK2", 5664, 3834, 762, 762, {9, 2, 5, 47, 15, 56}},
    {"DE_42-83_6GK3", 5665, 3835, 763, 763, {15, 3, 5, 47, 15, 56}},
    {"DE_RD-83_3GK4", 5668, 3398, 834, 834, {12, 4, 5, 47, 15, 56}},
    {"DE_RD-83_3GK5", 5669, 3399, 835, 835, {15, 5, 5, 47, 15, 56}},
    {"DE_PD-83_3GK3", 5666, 3396, 0, 0, {9, 3, 5, 47, 15, 56}},
    {"DE_PD-83_3GK4", 5667, 3397, 0, 0, {12, 4, 5, 47, 15, 56}},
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

/* Names from before there were URNs for CRSs. */
static const struct {
    const char *name;
    const char *meaning;
} aliases[] = {
    {"osgb:BNG", "EPSG:27700"},
    {"CRS:84", "OGC:CRS84"},
    {"CRS:83", "OGC:CRS83"},
    {"CRS:27", "OGC:CRS27"},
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

/* The authority stands before the code, or before the version: "ESRI:54009", "urn:ogc:def:crs:ESRI::54009" or
 * "http://www.opengis.net/def/crs/ESRI/0/54009". */
static void parse_other_authority(CrsName *result, Text name, Text code)
{
    Text before = {name.data, name.length - code.length};
    for (size_t step = 0; step < 2 && before.length; step++) {
        before.length--;
        const Text part = text_after_last(before, ":/");
        before.length -= part.length;
        if (part.length && char_is_letter(part.data[0])) {
            result->authority = part;
            result->code = code;
            result->easting_first = before.length == 0;
            return;
        }
    }
}

static Text without_alias(Text name)
{
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (name.length == strlen(aliases[i].name) && find_ignoring_case(name, aliases[i].name) == 0)
            return text_of(aliases[i].meaning);
    return name;
}

CrsName crs_name_parse(Text name)
{
    CrsName result = {0};
    name = without_alias(horizontal_part(&result.compound, text_trim(name)));
    if (text_ends_with(name, "/"))
        name.length--;
    const Text last = text_after_last(name, ":/#");
    const size_t epsg = find_ignoring_case(name, "EPSG");
    if (find_ignoring_case(last, "CRS84") == 0 && last.length >= strlen("CRS84")) {
        result.crs84 = true;
        /* CRS84h has a height. */
        if (last.length > strlen("CRS84"))
            result.compound = true;
    } else if (epsg < name.length && number_parse_unsigned(&result.epsg, text_after_last(last, " "))) {
        result.easting_first = epsg == 0 || text_contains(name, "epsg.xml#");
    } else if (number_parse_unsigned(&result.epsg, name)) {
        result.easting_first = true;
    } else if (text_contains(name, " / ")) {
        result.words = name;
        result.easting_first = true;
    } else {
        parse_adv(&result, last);
        if (!result.epsg)
            parse_other_authority(&result, name, last);
    }
    for (size_t i = 0; i < COUNT_OF(projected); i++)
        if (projected[i].epsg == result.epsg)
            result.zone = &projected[i].zone;
    return result;
}
