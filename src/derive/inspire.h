/* INSPIRE's network model places things by reference: on a link, on a piece of it, or on a sequence or set of
 * links. inspire_facts.c gathers those references, and inspire.c draws them. */
#ifndef DERIVE_INSPIRE_H
#define DERIVE_INSPIRE_H

#include "derive/derivation.h"

/* Adds the object's geometries, network references and links. */
void gather_network_facts(ObjectFacts *facts, Arena *arena, const Object *object);
/* Whether it has such references or links, and no geometry of its own. */
bool is_placed_on_network(const ObjectFacts *facts);
/* See derivation.h for the result. */
bool derive_from_network(Derivation *derivation, const ObjectFacts *object);

#endif
