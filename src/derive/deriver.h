/* A stage of the object stream that adds derived geometries at the end of each data set: the footprints and
 * implicit geometries of CityGML, and on request OKSTRA's axes and stations and INSPIRE's network references.
 */
#ifndef DERIVE_DERIVER_H
#define DERIVE_DERIVER_H

#include "object/settings.h"

typedef struct Deriver Deriver;

/* Puts itself before the settings' handler. The caller frees it. */
Deriver *deriver_new(Context *context, DataSettings *settings, bool roads);
void deriver_free(Deriver *deriver);

#endif
