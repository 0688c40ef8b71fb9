/* Looks for the objects that identifiers name in one file of an ICDD container, while that is converted. Only
 * the identifiers are held in memory, not the objects. */
#ifndef PIPELINE_ICDD_SEARCH_H
#define PIPELINE_ICDD_SEARCH_H

#include "object/object.h"
#include "rdf/sink.h"

typedef struct IcddWish IcddWish;

/* A zeroed one is empty. One thread uses it at a time. */
typedef struct IcddSearch {
    Map by_value; /* lists of wishes */
    Map by_path;
    Buffer root; /* the IRI of the node for the whole file; empty if there is none */
    bool root_is_collection;
    Arena arena;
    Buffer text;
} IcddSearch;

/* Asks for the objects that have the value in a field. With no field, or one that names an id, it may be
 * their id. The wish lives as long as the search. */
const IcddWish *icdd_search_add(IcddSearch *search, Text value, const char *field);
/* The IRIs of the objects that have been found. */
const Strings *icdd_wish_results(const IcddWish *wish);

/* `base` is what the file's paths are added to. */
void icdd_search_object(IcddSearch *search, Text base, const DataFile *file, const Object *object);
void icdd_search_geometry(IcddSearch *search, Text base, const GeometryNode *node);
/* A StatementHandler for a file that is RDF, whose user is the search. */
void icdd_search_statement(void *user, const Statement *statement);
void icdd_search_free(IcddSearch *search);

#endif
