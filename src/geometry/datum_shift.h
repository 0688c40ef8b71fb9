/* Carries positions from one geodetic datum to another, and says how good the result is. */
#ifndef GEOMETRY_DATUM_SHIFT_H
#define GEOMETRY_DATUM_SHIFT_H

#include "geometry/crs_proj.h"

typedef struct DatumShift DatumShift;
typedef struct ShiftOperation ShiftOperation;

/* How one position was shifted. */
typedef struct ShiftChoice {
    const ShiftOperation *used;    /* NULL if the datums are the same */
    const ShiftOperation *missing; /* a better one whose grid is not installed, or NULL */
    double degrees_outside;        /* the area of the one that was used */
} ShiftChoice;

/* Between two geographic or geocentric CRSs. The registry owns the result. */
DatumShift *datum_shift_new(CrsRegistry *registry, const PJ *from, const PJ *to);
/* False if no operation gives a result. */
bool datum_shift_apply(PJ_COORD *point, ShiftChoice *choice, DatumShift *shift, PJ_DIRECTION direction);
/* Tells the registry's context what is doubtful about the choice, unless it was told before. */
void datum_shift_report(CrsRegistry *registry, const DatumShift *shift, const ShiftChoice *choice);

#endif
