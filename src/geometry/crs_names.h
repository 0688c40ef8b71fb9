/* Tells what a CRS name means, without asking PROJ. */
#ifndef GEOMETRY_CRS_NAMES_H
#define GEOMETRY_CRS_NAMES_H

#include "base/text.h"

#include <stdint.h>

typedef struct CrsName {
    uint32_t epsg; /* 0 for CRS84 and for an unknown name */
    bool crs84;
    bool easting_first; /* whatever EPSG says */
    bool projected;     /* known to be easting first, in metres, so PROJ need not be asked */
    bool compound;
    bool has_suffix;
} CrsName;

CrsName crs_name_parse(Text name);
/* The code of the same system with the easting first, or 0. */
uint32_t crs_easting_first_twin(uint32_t epsg);
/* The AdV name for an OKSTRA code, or NULL. */
const char *crs_okstra_name(uint32_t code, bool three_dimensional);

#endif
