/* What has changed between the OKSTRA versions: the names in the tables of mappings/versions/, and the codes
 * that were renumbered. docs/versions.md explains the tables. */
#ifndef MODEL_RENAMES_H
#define MODEL_RENAMES_H

#include "base/map.h"
#include "xml/namespaces.h"

/* A row of a table. */
typedef struct Rename {
    Version from; /* the change happened somewhere between these two */
    Version to;
    const char *name;
    const char *owners;    /* of a property, with spaces between them; "*" for any. NULL in a class's row */
    const char *becomes;   /* the same as `name` in a row that makes an exception to a later one */
    const char *condition; /* "property=code", or NULL */
    bool additional;       /* a single value is written under this name too */
    struct Rename *next;   /* for the same old name, in the order of the tables */
} Rename;

typedef struct Renames {
    Arena arena;
    Map by_name;
    ARRAY(const Rename *) rows; /* the oldest first */
} Renames;

/* The tables are compiled in, so reading them cannot fail. */
void renames_init(Renames *renames);
void renames_free(Renames *renames);

/* The first row for an old name of a class or property, or NULL. */
const Rename *renames_find(const Renames *renames, Text name);
/* Whether it is the row of a property of that class. */
bool rename_is_for(const Rename *rename, Text class_name);

typedef enum CodeFate {
    CODE_STAYS,    /* as far as is known */
    CODE_IN_DOUBT, /* it has changed, but it is not known whether between these two versions */
    CODE_CHANGED
} CodeFate;

/* What happens to a code between two versions. `becomes` is set to the code with the same meaning if it has
 * changed and there is one, and else to NULL. */
CodeFate renames_code(const char **becomes, Text table, Text code, Version from, Version to);
/* Whether data of that version may use the renumbered tables as they were. */
bool renames_may_have_old_codes(Version version);
/* Without a schema, only the property tells that a code is from a renumbered table. NULL for any other. */
const char *renames_renumbered_table(Text class_name, Text property_name);

#endif
