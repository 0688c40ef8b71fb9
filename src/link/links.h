/* The links that were found, and the kinds that find them. */
#ifndef LINK_LINKS_H
#define LINK_LINKS_H

#include "link/facts.h"

#include <okstra2rdf/link.h>

typedef struct FoundLink {
    const char *subject;
    const Term *predicate; /* static */
    const char *object;
    double metres; /* negative for a link that has no distance */
} FoundLink;

typedef struct Linker {
    Facts facts;
    o2r_link_options options;
    const char *const *paths;
    size_t path_count;
    FoundLink *links; /* on the heap */
    size_t count;
    size_t capacity;
} Linker;

/* In any order, and as often as it comes up. The IRIs must live as long as the facts. */
void linker_add(Linker *linker, const char *subject, const Term *predicate, const char *object);
void linker_add_measured(Linker *linker, FoundLink link);

/* Each reads the files and adds its links. */
void link_network(Linker *linker);
void link_spatial(Linker *linker);
void link_nearest(Linker *linker);
void link_mapped(Linker *linker);

#endif
