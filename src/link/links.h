/* Collects the links that are found, and declares one function for each kind of link. */
#ifndef LINK_LINKS_H
#define LINK_LINKS_H

#include "link/facts.h"

#include <okstra2rdf/link.h>

#define NO_DISTANCE (-1.0)

typedef struct FoundLink {
    const char *subject;
    const Term *predicate; /* static */
    const char *object;
    double metres; /* or NO_DISTANCE */
} FoundLink;

typedef struct Linker {
    LinkFacts facts;
    o2r_link_options options;
    const char *const *paths;
    size_t path_count;
    FoundLink *links; /* on the heap */
    size_t count;
    size_t capacity;
} Linker;

/* Links may be added in any order and more than once. The IRIs must live as long as the facts. */
void linker_add(Linker *linker, const char *subject, const Term *predicate, const char *object);
void linker_add_measured(Linker *linker, FoundLink link);

/* Each reads the files and adds its links. */
void link_network(Linker *linker);
void link_spatial(Linker *linker);
void link_nearest(Linker *linker);
void link_mapped(Linker *linker);

#endif
