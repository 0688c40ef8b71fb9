/* What the files that look for obstacles share. An obstacle is a reason why a pattern can have no match, such
 * as a name that the data lacks. A pattern with alternatives has obstacles only if each alternative has one.
 */
#ifndef QUERY_HINTS_SEARCH_H
#define QUERY_HINTS_SEARCH_H

#include "query/hints.h"
#include "sparql/portable/inventory.h"
#include "sparql/walk.h"

typedef struct Obstacle {
    Strings missing;         /* names of which the data has none, as the notes show them */
    const char *cause;       /* a clause that says what is wrong, if no name is missing */
    const char *advice;      /* may be NULL */
    const char *suggestion;  /* the terms that may be meant, or NULL */
    bool is_link;            /* the name is one that only the command "link" writes */
    bool is_okstra_property; /* the name is a property of OKSTRA */
} Obstacle;

/* Where a variable gets its values, anywhere in the query. */
typedef struct VariableSources {
    TermList properties; /* of which it is the object */
    bool has_others;
    bool is_matched;  /* a pattern has it */
    bool is_required; /* a pattern outside OPTIONAL has it */
} VariableSources;

typedef struct HintSearch {
    const Snapshot *data;
    const Syntax *syntax;
    const QuerySettings *settings;
    Arena arena;
    Prefixes prefixes;
    VariableSources *sources; /* for each variable */
    Context *probing;         /* of the small queries that test a suspicion; NULL until one is needed */
    Inventory *inventory;     /* NULL until it is needed */
    ARRAY(Obstacle) obstacles;
    bool checks_values;      /* a value that the data happens to lack is an obstacle too */
    bool needs_typed_values; /* the query holds a value of the data against a number, date or truth value */
    bool is_in_graph;
    bool is_in_own_service;
} HintSearch;

static inline const char *hints_name(HintSearch *search, const Term *iri)
{
    return prefixes_write_name(&search->arena, &search->prefixes, iri->text);
}

static inline void hints_add_cause(HintSearch *search, const char *cause, const char *advice)
{
    ARRAY_PUSH(&search->arena, search->obstacles, (Obstacle){.cause = cause, .advice = advice});
}

/* hints_sources.c. Fills in `sources`. */
void hints_find_sources(HintSearch *search);
/* Adds the properties whose objects the path ends at. False if it may also end elsewhere. */
bool hints_add_last_links(TermList *links, Arena *arena, const PropertyPath *path);

/* hints_obstacles.c. These and the checks below add to `obstacles`. */
void hints_check_select(HintSearch *search, const Select *select);
void hints_check_group(HintSearch *search, const GroupPattern *group);

/* hints_names.c. The term is NULL for a variable, which passes. */
void hints_check_name(HintSearch *search, const Term *term);
void hints_check_property(HintSearch *search, const Term *property);
void hints_check_class(HintSearch *search, const Term *type, const Term *class);
void hints_check_graph(HintSearch *search, const Term *name);
void hints_check_default_graph(HintSearch *search);

/* hints_values.c. Whether the properties have values of the literal's kind. */
void hints_check_kind(HintSearch *search, const TermList *properties, const Term *literal);
/* Whether the property has the literal as a value. */
void hints_check_value(HintSearch *search, const Term *property, const Term *literal);
/* Whether any values pass a FILTER of the group that compares with the literal. */
void hints_check_filter(HintSearch *search, const GroupPattern *group, const PatternElement *filter,
                        const Term *literal);
bool hints_have_strings(HintSearch *search, const TermList *properties);
/* Whether it is a number, a date or a truth value. */
bool hints_is_typed_value(const Term *term);

/* hints_portable.c */

typedef enum TermRole {
    ROLE_PROPERTY,
    ROLE_CLASS,
    ROLE_ANY
} TermRole;

/* Advice on a term that the data lacks, or NULL. */
const char *hints_suggest(HintSearch *search, const Term *missing, TermRole role);
/* Whether the data may have a subject or object that the ok: term stands for. */
bool hints_have_portable_node(HintSearch *search, const Term *term);
/* Whether the values of an ok: property can have the next property, which is NULL for a variable. */
void hints_check_step(HintSearch *search, const Term *property, const Term *next);

/* hints_probe.c. These ask the engine, in all graphs, and give TRUTH_ERROR if that takes too long. */
Truth hints_probe_group(HintSearch *search, const GroupPattern *group);
/* Whether a triple has the property, and the object unless that is NULL. */
Truth hints_probe_triple(HintSearch *search, const Term *property, const Term *object, bool infers);
/* Whether an object of the first property has the second. */
Truth hints_probe_steps(HintSearch *search, const Term *first, const Term *second);
/* Some of the property's values. */
TermList hints_probe_values(HintSearch *search, const Term *property);

enum {
    HINT_SAMPLE_SIZE = 256
};

#endif
