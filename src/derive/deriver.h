/* A stage of the object stream that adds derived geometries at the end of each data set: the footprints of
 * CityGML buildings, and on request the axes and stationed objects of OKSTRA. */
#ifndef DERIVE_DERIVER_H
#define DERIVE_DERIVER_H

#include "object/settings.h"

typedef struct Deriver Deriver;

/* Puts itself before the settings' handler. The caller frees it. */
Deriver *deriver_new(Context *context, DataSettings *settings, bool roads);
void deriver_free(Deriver *deriver);

#endif
