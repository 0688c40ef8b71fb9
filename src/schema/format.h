/* Describes what each reader of a schema format offers. pipeline/readers.c lists the formats. */
#ifndef SCHEMA_FORMAT_H
#define SCHEMA_FORMAT_H

#include "model/model.h"
#include "xml/sniff.h"

/* If two sources define the same thing, the one listed first here wins. Later ones only add what is missing
 * from it. */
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

/* The models that an INTERLIS transfer names. */
typedef struct NamedModels {
    const char *path; /* of the transfer, beside which they may lie */
    Strings names;
    Strings versions; /* for each name, the one that the header gives, or NULL */
    Strings used;     /* the names that its first baskets and objects have */
    bool version_24;
} NamedModels;

typedef ARRAY(NamedModels) Transfers;

typedef struct SchemaFiles {
    Strings paths;       /* in the order given, and each once */
    Strings folders;     /* that the user named; their files are among `paths` */
    Transfers transfers; /* among the data that the model is for, where that is known */
} SchemaFiles;

typedef struct SchemaFormat {
    const char *name;
    SchemaRank rank;
    /* A file in a folder that ends like this must be of this kind, and is not passed over. May be NULL. */
    const char *extension;
    bool (*recognises)(const Sniff *sniff);
    /* Adds all files of this kind to the model. At that time the model holds the sources of higher rank, and
     * is not linked yet. */
    void (*read)(Model *model, Context *context, const SchemaFiles *files);
} SchemaFormat;

extern const SchemaFormat schema_format_xsd;
extern const SchemaFormat schema_format_interlis;
extern const SchemaFormat schema_format_express;
extern const SchemaFormat schema_format_xmi;
extern const SchemaFormat schema_format_key_tables;
extern const SchemaFormat schema_format_owl;
extern const SchemaFormat schema_format_meanings;
extern const SchemaFormat schema_format_translations;

#endif
