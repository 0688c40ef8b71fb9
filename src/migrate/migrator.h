/* The migrator is a stage of the object stream that puts OKSTRA data into another version's vocabulary. */
#ifndef MIGRATE_MIGRATOR_H
#define MIGRATE_MIGRATOR_H

#include "object/settings.h"

typedef struct Migrator Migrator;

/* Puts itself before the settings' handler; the caller frees it. NULL for a NULL target, and after an error.
 */
Migrator *migrator_new(Context *context, DataSettings *settings, const Model *target);
/* Reports what had no counterpart, unless the call has failed. Takes NULL. */
void migrator_finish(Migrator *migrator);

#endif
