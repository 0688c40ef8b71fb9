/* A kind of schema source. Each is defined in a file source_NAME.c as schema_format_NAME. */
#ifndef SCHEMA_FORMAT_H
#define SCHEMA_FORMAT_H

#include "base/sniff.h"
#include "model/model.h"

/* Sources are merged in this order, and the first to say something wins. */
typedef enum SchemaRank {
    RANK_XSD,
    RANK_INTERLIS,
    RANK_EXPRESS,
    RANK_XMI,
    RANK_KEY_TABLES,
    RANK_OWL,
    RANK_CODE_LISTS,
    RANK_TRANSLATIONS,
    RANK_COUNT
} SchemaRank;

typedef struct SchemaFiles {
    Strings paths;   /* in the order given, and each once */
    Strings folders; /* that the user named; their files are among `paths` */
    Strings data;    /* the files that the model is for, where they are known */
} SchemaFiles;

typedef struct SchemaFormat {
    const char *name;
    SchemaRank rank;
    /* A file in a folder that ends like this must be of this kind, and is not passed over. May be NULL. */
    const char *extension;
    bool (*recognises)(const Sniff *sniff);
    /* Adds all files of this kind to the model, which holds the more trusted sources and is not linked yet.
     */
    void (*read)(Model *model, Context *context, const SchemaFiles *files);
} SchemaFormat;

#define FORMAT(name) extern const SchemaFormat schema_format_##name;
#include "schema_formats.inc"
#undef FORMAT

/* NULL for a file that is no schema. */
const SchemaFormat *schema_format_of(const Sniff *sniff);
/* As o2r_model_load, inside another call. NULL on failure. */
Model *schema_load(Context *context, const char *const *paths, size_t count);

#endif
