/* Tells what a CRS name means, without asking PROJ. */
#ifndef GEOMETRY_CRS_NAMES_H
#define GEOMETRY_CRS_NAMES_H

#include "base/text.h"

#include <stdint.h>

/* A zone of UTM or Gauss-Krüger, and the area where it is used. Its axes are easting and northing in
 * metres. */
typedef struct CrsZone {
    uint8_t meridian; /* the central one, in degrees */
    uint8_t prefix;   /* the number that eastings start with, or 0 */
    int8_t west, south, east, north;
} CrsZone;

typedef struct CrsName {
    uint32_t epsg;  /* 0 for CRS84 and for any other name */
    Text authority; /* of such another name, if it has the form of one */
    Text code;
    Text words; /* a name in the form of EPSG's for a projected CRS: "ETRS89 / UTM zone 32N" */
    bool crs84;
    bool easting_first;  /* whatever EPSG says */
    const CrsZone *zone; /* if it is set, PROJ need not be asked */
    bool compound;
    bool has_suffix;
} CrsName;

CrsName crs_name_parse(Text name);
/* The code of the same system with the easting first, or 0. */
uint32_t crs_easting_first_twin(uint32_t epsg);
/* The AdV name for an OKSTRA code, or NULL. */
const char *crs_okstra_name(uint32_t code, bool three_dimensional);

#endif
