/* These are the prefixes that a data set gives to queries: those of its inputs, and one for each OKSTRA
 * version that it uses. */
#ifndef QUERY_DATA_PREFIXES_H
#define QUERY_DATA_PREFIXES_H

#include "graph/graph.h"
#include "query/prefixes.h"

#define OKSTRA_PREFIX "okstra"
#define OKSTRA_NAMESPACES "http://okstraowl.org/def/"

/* Lives in its arena, and only grows. */
typedef struct DataPrefixes {
    Arena arena;
    Prefixes prefixes;
    Strings versions; /* the OKSTRA namespaces in the data */
} DataPrefixes;

/* The namespace of an OKSTRA version that the IRI starts with. Absent if there is none, as for ok: and for
 * the lists of meanings. */
Text okstra_namespace_of(Text iri);

/* If the name is taken, the prefix gets a number: the second ":" is "data2:". */
void data_prefixes_add(DataPrefixes *names, const char *name, Text iri);
/* If the IRI is in an OKSTRA namespace, gives that a prefix: "okstra" for the first, and one with the
 * version's digits for each further one. */
void data_prefixes_note_version(DataPrefixes *names, Text iri);
/* Adds all that the graph gives. */
void data_prefixes_find(DataPrefixes *names, const Graph *graph);

#endif
