/* A hash table from bytes to pointers. It copies its keys. A zeroed Map is empty.
 * It cannot be iterated, so no output can come to depend on the hash. */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "base/arena.h"

#include <stdint.h>

typedef struct MapEntry MapEntry;

typedef struct Map {
    MapEntry *entries;
    size_t count;
    size_t capacity;
    Arena keys;
} Map;

/* The bytes of a variable as a key. It must have no padding. */
#define KEY_OF(variable) ((Text){(const char *)&(variable), sizeof(variable)})

uint64_t hash_text(Text text);
void *map_get(const Map *map, Text key);
/* Where the key's value is, NULL in it for a new key. Valid until the next key is added. */
void **map_slot(Map *map, Text key) __attribute__((returns_nonnull));
/* For use as a set: true if the key is new. */
bool map_add(Map *map, Text key);
void map_free(Map *map);

#endif
