/* Declares the validator, which is a handler on the object stream, and the checks that it runs. */
#ifndef VALIDATE_VALIDATOR_H
#define VALIDATE_VALIDATOR_H

#include "geometry/geos.h"
#include "model/meanings.h"
#include "model/rules.h"
#include "object/id_index.h"
#include "object/settings.h"

#include <okstra2rdf/validate.h>

#include <libxml/xmlregexp.h>

typedef enum CheckKind {
    CHECK_CLASS,
    CHECK_PROPERTY,
    CHECK_CARDINALITY,
    CHECK_ORDER,
    CHECK_DATATYPE,
    CHECK_FACET,
    CHECK_UNIT,
    CHECK_KEY,
    CHECK_TARGET,
    CHECK_REFERENCE,
    CHECK_INVERSE,
    CHECK_ID,
    CHECK_GEOMETRY,
    CHECK_TOPOLOGY,
    CHECK_BASKET,
    CHECK_MANDATORY,
    CHECK_UNIQUE,
    CHECK_EXISTENCE,
    CHECK_SET,
    CHECK_PLAUSIBILITY,
    CHECK_PROFILE
} CheckKind;

/* What a finding is about. */
typedef struct FindingSite {
    const DataFile *file;
    uint32_t line;
    Text object;
} FindingSite;

typedef struct Topology Topology;

typedef struct Validator {
    Context *context;
    const Model *model; /* may be NULL */
    CrsRegistry *registry;
    const Crs *source_crs; /* may be NULL */
    o2r_finding_handler *handler;
    void *user;
    uint64_t findings;
    Arena lasting;
    Buffer scratch;
    Geos geos;
    Topology *topology; /* NULL until an INTERLIS geometry needs it */
    Map patterns;
    ARRAY(xmlRegexp *) compiled;
    ARRAY(o2r_omission *) omissions;
    Map doubted_systems; /* a set of the CRSs that a note has been given on */
    Map omissions_by_text;
    Buffer omission_key;

    /* For the data set at hand. */
    const DataFile *file;
    const DataFile *meanings_file; /* for which `meanings` was chosen; may be NULL */
    MeaningChoice meanings;
    Map instances;  /* their number, by class */
    IdIndex owners; /* of geometries: offsets in `owner_paths` */
    Spill owner_paths;
    Map two_sided;                   /* the files that say "beidseitig" */
    struct TransferChecks *transfer; /* see interlis/checks.h; NULL until an INTERLIS basket comes */
    Spill ends;                      /* of the relations that have an inverse */
} Validator;

/* validator.c */

/* The validator must have its context, and may have a model and a handler. Call validator_end afterwards. */
ObjectHandler validator_begin(Validator *validator, CrsRegistry *registry);
/* For DataSettings.faults. */
FaultHandler validator_fault_handler(Validator *validator);
void validator_end(Validator *validator);
void validator_find(Validator *validator, FindingSite site, CheckKind check, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* omissions.c */

/* Says that a rule could not be checked, which makes the run "not fully checked". `kind` is a string constant
 * of a few words for the summary, such as "open key tables". The message completes "not checked: ". It names
 * the rule and not the object, because equal messages are counted and given once. */
void validator_omit(Validator *validator, const char *kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void validator_report_omissions(Validator *validator);

/* objects.c */

void check_object(Validator *validator, const DataFile *file, const Object *object);
void check_link(Validator *validator, const DataFile *file, const Link *link);
/* The numbers of objects that a profile asks for. */
void check_instance_counts(Validator *validator);

/* values.c. `rule` may be NULL. */

void check_literal(Validator *validator, FindingSite site, const Value *value);
void check_key(Validator *validator, FindingSite site, const Property *property, const Class *table,
               Text code);
void check_selected_value(Validator *validator, FindingSite site, const PropertyRule *rule, Text text);

/* sizes.c */

/* The text fits the property's datatype. */
void check_size(Validator *validator, FindingSite site, const Property *property, Text text);

/* choices.c */

/* The model has the object's class. */
void check_choices(Validator *validator, FindingSite site, const Object *object);

/* markup.c */

/* The model has the object's class. */
void check_markup(Validator *validator, FindingSite site, const Object *object);
/* `name` is that of GML's element, or NULL where that is not known. */
void check_gml_type(Validator *validator, FindingSite site, const Property *property, const char *name);
/* Notes that a file is incomplete, is of an unknown kind, or has complex instances, once all are read. */
void omit_what_the_file_lacks(Validator *validator, const DataFile *file);

/* meanings.c */

void check_meaning(Validator *validator, FindingSite site, const Value *value);

/* inverses.c */

/* `type` is the target's. An absent target is one outside the data. */
void note_relation(Validator *validator, FindingSite site, const Property *property, Text target,
                   const Class *type);
void check_inverses(Validator *validator);

/* geometries.c */

void note_geometry_owner(Validator *validator, Text geometry, Text owner);
void check_geometry(Validator *validator, const DataFile *file, const GeometryNode *node);

/* topology.c */

/* Compares the surfaces of each AREA in the last basket. */
void check_areas(Validator *validator);
void topology_free(Topology *topology);

/* Whether the path is one that a reader has made up for a repeated id, by adding "~duplicate". */
static inline bool path_is_duplicate(Text path)
{
    return text_starts_with(text_after_last(path, "~"), "duplicate") && text_contains(path, "~") &&
           !text_contains(path, "/");
}

#endif
