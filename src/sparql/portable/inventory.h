/* An inventory lists the OKSTRA classes and properties that some data has, and tells what they are in the
 * portable vocabulary. It knows only IRIs, so the engine and the client for endpoints read data alike. */
#ifndef SPARQL_PORTABLE_INVENTORY_H
#define SPARQL_PORTABLE_INVENTORY_H

#include "graph/graph.h"
#include "model/portable.h"

enum {
    RENUMBERED_CODE_LIMIT = 100 /* the codes that were renumbered are numbers below this */
};

/* One way in which the triples of a stated property are those of a portable one. */
typedef struct PropertyReading {
    const char *iri; /* of the stated property */
    OkstraTerm term;
    Text name; /* the portable one, without PORTABLE_KEY_SUFFIX */
    PortableProperty property;
    bool is_second;       /* it holds only for the values that have the property's second name */
    const char *own_unit; /* of a number that names none; NULL if that is not known */
    const char *unit;     /* that ok: gives it in; NULL if that is not known */
    /* Where the IRI names no class, the subject's class can make a difference. The reading then holds only
     * for subjects of `subject_class`, or only for those of none of the `other_classes`. */
    const char *subject_class;
    Strings other_classes;
} PropertyReading;

typedef ARRAY(const PropertyReading *) PropertyReadings;

typedef struct Inventory {
    Arena arena;
    Renames renames;
    Strings properties; /* these two have whole IRIs */
    Strings classes;
    Strings namespaces; /* of those */
    Strings accessors;  /* the properties that lead from a box to its literal */
    bool has_key_classes;
    bool has_uuid_names;
    bool has_positional_names; /* as CTE has where no schema names an argument */
    Map readings;              /* by the IRI of each property */
} Inventory;

void inventory_init(Inventory *inventory);
void inventory_free(Inventory *inventory);
/* These two ignore an IRI that is not OKSTRA's. Add everything before asking. */
void inventory_add_property(Inventory *inventory, Text iri);
void inventory_add_class(Inventory *inventory, Text iri);
/* Takes the unit that an ontology or the data gives a property, which counts where the tables have none. It
 * may be absent. Ask for the property's readings again afterwards. */
void inventory_declare_unit(Inventory *inventory, Text iri, Text unit);
/* Makes the order independent of that in which a store has named the terms. */
void inventory_sort(Inventory *inventory);
/* Takes no longer for a large graph than for a small one. */
void inventory_add_graph(Inventory *inventory, const Graph *graph);

/* None unless it is one of the inventory's properties. */
PropertyReadings inventory_readings_of(Inventory *inventory, Text iri);
/* The readings that give triples of a portable property. */
PropertyReadings inventory_readings_for(Inventory *inventory, Text portable_iri);

/* The portable IRI of a class, a key value or one of the inventory's properties. Any other stays as it is. */
Text inventory_portable_iri(Inventory *inventory, Text iri);
/* The IRIs in the inventory's namespaces that have this portable one. The data need not have them. */
Strings inventory_aliases(Inventory *inventory, Text portable_iri);
/* The portable code of a key value, without escapes. Absent for any other IRI. */
Text inventory_code(Inventory *inventory, Text iri);

static inline void strings_add_once(Strings *strings, Arena *arena, const char *string)
{
    if (string && !strings_contain(strings, string))
        ARRAY_PUSH(arena, *strings, string);
}

static inline bool iri_is_portable(Text iri)
{
    return text_starts_with(iri, PORTABLE_NAMESPACE);
}

static inline bool term_is_portable(const Term *term)
{
    return term && term->kind == TERM_IRI && iri_is_portable(term->text);
}

static inline bool iri_is_key_link(Text iri)
{
    return iri_is_portable(iri) && text_ends_with(iri, PORTABLE_KEY_SUFFIX);
}

#endif
