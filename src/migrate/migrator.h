/* The migrator is a stage of the object stream that puts OKSTRA data into another version's vocabulary. */
#ifndef MIGRATE_MIGRATOR_H
#define MIGRATE_MIGRATOR_H

#include "object/settings.h"

typedef struct Migrator Migrator;

/* Puts itself before the settings' handler; the caller frees it. NULL for a NULL target, and after an error.
 */
Migrator *migrator_new(Context *context, DataSettings *settings, const Model *target);
/* The same for the portable vocabulary. It needs no target, and leaves the names and the data's version as
 * they are. `schema` is the one that the objects come in, and may be NULL. */
Migrator *migrator_new_portable(Context *context, DataSettings *settings, const Model *schema);
/* Reports what had no counterpart, unless the call has failed. Takes NULL. */
void migrator_finish(Migrator *migrator);

#endif
