/* The forms that the ids of INTERLIS objects and baskets have, and when two of them are the same. */
#ifndef MODEL_INTERLIS_IDS_H
#define MODEL_INTERLIS_IDS_H

#include "model/interlis_rules.h"

enum {
    ILI_UUID_LENGTH = 36
};

bool ili_is_uuid(Text id);
/* Whether it is a UUID with at least one capital letter. */
bool ili_is_capital_uuid(Text id);
/* A UUID in small letters, which is written to `room`. Any other id stays as it is. */
Text ili_folded_id(char room[ILI_UUID_LENGTH], Text id);
/* A number that stands for a BID. */
uint64_t ili_basket_key(Text id);
/* NULL for an id of the domain. Else what such an id is, as in "a UUID". */
const char *ili_id_demand(Arena *arena, const IliIdDomain *domain, Text id);

#endif
