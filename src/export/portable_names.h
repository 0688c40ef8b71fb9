/* What the properties of a model that share one portable name have in common. */
#ifndef EXPORT_PORTABLE_NAMES_H
#define EXPORT_PORTABLE_NAMES_H

#include "model/model.h"
#include "model/portable_model.h"

typedef struct PortableName {
    bool has_literals; /* the code of a key value is one */
    bool has_nodes;
    bool has_keys;
    bool is_joined;   /* one class has several properties of this name */
    const char *unit; /* NULL unless all have it */
    /* An inverse of one of them, if all have an inverse of that portable name. Else NULL. */
    const Property *inverse;
} PortableName;

typedef struct PortableNames {
    Renames renames;
    Version version;
    Model *later_parts; /* NULL unless they apply to the model's version */
    Arena arena;
    Map by_name;
} PortableNames;

/* `model` may be NULL. `version` is the one that its names are taken to be of. */
PortableNames *portable_names_new(const Model *model, Version version);
/* Takes NULL. */
void portable_names_free(PortableNames *names);

/* For a property of the model or of the later parts. NULL for one whose name neither has, as when a profile
 * has cut it. */
const PortableName *portable_names_find(const PortableNames *names, const Property *property);
/* What data of the model's version gets besides, for objects of that class. NULL if it gets nothing. */
const Class *portable_names_later_class(const PortableNames *names, const Class *type);

/* In OWL 2 DL only an annotation property can have both literals and nodes. */
static inline bool portable_name_is_annotation(const PortableName *name)
{
    return name->has_literals && name->has_nodes;
}

#endif
