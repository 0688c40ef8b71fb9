/* The exporter is the last stage of the object stream. It writes objects, geometries and links as RDF. */
#ifndef EXPORT_INSTANCES_H
#define EXPORT_INSTANCES_H

#include "export/vocabulary.h"
#include "model/meanings.h"
#include "object/object.h"

/* One of the CRSs that each geometry is written in. */
typedef struct CrsTarget {
    const Crs *crs;     /* NULL for the geometry's own */
    const char *suffix; /* of the node's path */
} CrsTarget;

/* A key value that the data has used. */
typedef struct KeyUse {
    Term term;
    const Class *table;
    Text code;
    bool declared;
    const KeyValue *listed; /* with --describe: what the model says of it, until that is written */
} KeyUse;

typedef struct Labeller Labeller;

typedef struct Exporter {
    Context *context;
    Sink *sink;
    const Options *options;
    Vocabulary vocabulary;
    const Model *source_model; /* with --target-schema, the one that the data is read with; may be NULL */
    CrsRegistry *registry;
    ARRAY(CrsTarget) targets;
    Text root;          /* what the files' segments are added to */
    const Prefix *base; /* of the data set at hand */
    const DataFile *file;
    Arena lasting;
    Arena arena; /* lasts for one call of the handler */
    Buffer scratch;

    /* For the data set at hand. */
    Map keys;
    Map entry_nodes; /* in portable terms: the key values of the entries that have references, by path */
    Map written;     /* what needs saying only once */
    const DataFile *meanings_file; /* for which `meanings` was chosen; may be NULL */
    MeaningChoice meanings;
    Labeller *labeller; /* NULL until it is needed */
} Exporter;

/* Call exporter_free even if it fails. The registry and the options must outlive the exporter. */
bool exporter_init(Exporter *exporter, Sink *sink, const Model *model, const Options *options,
                   CrsRegistry *registry);
void exporter_free(Exporter *exporter);
ObjectHandler exporter_handler(Exporter *exporter);

/* The rest serves the exporter's own parts. */

static inline Term exporter_node(const Exporter *exporter, Text path)
{
    return term_iri(exporter->base, path);
}

static inline Place exporter_place(const Exporter *exporter, uint32_t line)
{
    return (Place){exporter->file->name, line};
}

/* The node whose path is this one with a suffix. */
Term exporter_derived(Exporter *exporter, Text path, const char *suffix);
/* True the first time in a data set. */
bool exporter_first_time(Exporter *exporter, const void *scope, Text text);

/* instance_objects.c */

void export_object(Exporter *exporter, const Object *object);
void export_link(Exporter *exporter, const Link *link);
/* For LINK_ALIAS and LINK_VERSION_OF. */
void export_identifier(Exporter *exporter, const Link *link);
/* instance_keys.c */

KeyUse *key_use(Exporter *exporter, const Class *table, Text code, uint32_t line);
/* Declares a key value that the ontology lacks, and with --describe describes any other. Each only once. */
void declare_key(Exporter *exporter, KeyUse *use);

/* instance_labels.c */

void export_label(Exporter *exporter, const Term *subject, const Object *object);
/* At the end of a data set: the labels that needed a later object. */
void export_waiting_labels(Exporter *exporter);
void labeller_free(Labeller *labeller);

/* instance_portable.c: these write the direct triples of a property in ok:. */

/* Where `term` is a key value's node, it is replaced with the code. */
void export_portable_value(Exporter *exporter, const Term *subject, const Object *owner, const Value *value,
                           Term *term);
void export_portable_reference(Exporter *exporter, const Term *subject, const Property *property,
                               const Term *target);
/* The subject of the triple that a link is written as. */
Term exporter_portable_owner(const Exporter *exporter, const Link *link);
/* For a link to a key entry, whose key value is `node`. */
void export_portable_key(Exporter *exporter, const Term *subject, const Link *link, const Term *node);

/* instance_meanings.c */

void export_meanings(Exporter *exporter, const Term *subject, const Object *object);

/* instance_notes.c: what stands beside the direct triples. `terms` are those of the object's values. */

bool value_needs_qualifier(Exporter *exporter, const Value *value);
Term value_qualifier(Exporter *exporter, Text owner, const Value *value);
/* Keeps the Objektklasse of a reference whose target turned out to be of another class. */
void export_claimed_class(Exporter *exporter, const Term *owner, const Link *link, const Term *target);
void export_qualifier(Exporter *exporter, Text owner, const Value *value, const Term *term);
bool value_starts_list(const Exporter *exporter, const Value *value);
/* Whether the object is an addition, whose values go on with a list that was begun earlier. */
bool object_continues_list(const Exporter *exporter, const Object *object);
void export_list_head(Exporter *exporter, const Term *subject, Text owner, const Value *first);
void export_list(Exporter *exporter, const Term *subject, const Object *object, const Value *first,
                 const Term *terms);

/* instance_geometry.c */

bool exporter_choose_targets(Exporter *exporter);
void export_has_geometry(Exporter *exporter, const Term *subject, Text path);
void export_geometries_of(Exporter *exporter, const Term *subject, const Object *object);
void export_geometry(Exporter *exporter, const GeometryNode *node);

#endif
