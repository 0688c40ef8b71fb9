/* A hash table with linear probing, which is kept at most half full. */
#include "base/map.h"

#include "base/memory.h"

struct MapEntry {
    const char *key;
    uint32_t length;
    uint32_t hash;
    void *value;
};

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

uint64_t hash_text(Text text)
{
    uint64_t hash = mix(0, text.length);
    size_t i = 0;
    for (; i + 8 <= text.length; i += 8) {
        uint64_t word;
        memcpy(&word, text.data + i, 8);
        hash = mix(hash, word);
    }
    uint64_t rest = 0;
    for (; i < text.length; i++)
        rest = rest << 8 | (unsigned char)text.data[i];
    return mix(mix(hash, rest), 0);
}

static MapEntry *probe(const Map *map, Text key, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        MapEntry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->key || (entry->hash == hash && text_equal((Text){entry->key, entry->length}, key)))
            return entry;
    }
}

static void grow(Map *map)
{
    MapEntry *old = map->entries;
    const size_t old_capacity = map->capacity;
    map->capacity = old_capacity ? old_capacity * 2 : 16;
    map->entries = memory_zeroed(map->capacity, sizeof *old);
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].key)
            *probe(map, (Text){old[i].key, old[i].length}, old[i].hash) = old[i];
    memory_free(old);
}

void *map_get(const Map *map, Text key)
{
    return map->count ? probe(map, key, (uint32_t)hash_text(key))->value : NULL;
}

void **map_slot(Map *map, Text key)
{
    if (map->count * 2 >= map->capacity)
        grow(map);
    const uint32_t hash = (uint32_t)hash_text(key);
    MapEntry *entry = probe(map, key, hash);
    if (!entry->key) {
        *entry =
            (MapEntry){key.length ? arena_text(&map->keys, key).data : "", (uint32_t)key.length, hash, NULL};
        map->count++;
    }
    return &entry->value;
}

bool map_add(Map *map, Text key)
{
    void **slot = map_slot(map, key);
    const bool added = !*slot;
    *slot = map;
    return added;
}

void map_free(Map *map)
{
    memory_free(map->entries);
    arena_free(&map->keys);
    *map = (Map){0};
}
