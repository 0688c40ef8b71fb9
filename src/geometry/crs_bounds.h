/* Notices coordinates that cannot be in their CRS, without transforming them. */
#ifndef GEOMETRY_CRS_BOUNDS_H
#define GEOMETRY_CRS_BOUNDS_H

#include "geometry/crs.h"

/* Takes the CRS's name and a fault's hint. */
#define OUTSIDE_CRS_FORMAT "lies far outside the area of %s; %s"

typedef enum FaultWeight {
    FAULT_UNUSUAL,   /* it may be meant, as with a drawing round the origin */
    FAULT_DISTORTED, /* the same, but so far east or west that reprojecting it gives nonsense */
    FAULT_CERTAIN
} FaultWeight;

typedef struct CoordinateFault {
    const char *hint;
    FaultWeight weight;
} CoordinateFault;

/* NULL if all positions suit the CRS, which must be known and refined. */
const CoordinateFault *crs_check_coordinates(CrsRegistry *registry, const Crs *crs, const Geometry *geometry);

#endif
