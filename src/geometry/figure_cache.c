/* Each id has one slot, which the newest figure takes. A join meets most figures in one short burst, and to
 * keep those would only fill memory and make it slow to free. So a small figure is on trial at first: it soon
 * goes, and leaves its id behind. If it is asked for again, it stays until there is no more room. */
#include "geometry/figure_cache.h"

#include "base/memory.h"

enum {
    SLOT_COUNT = 65521, /* a prime, since the ids of geometries often follow each other at even steps */
    TRIAL_COUNT = 256,
    MAX_TRIAL_VERTICES = 200,
    MAX_BYTES = 32 * 1024 * 1024,
    /* So many stay whatever their size, so that a few large ones do not keep driving each other out. */
    LEAST_KEPT = 16
};

typedef enum SlotState {
    SLOT_GONE, /* only the id is left, if any */
    SLOT_ON_TRIAL,
    SLOT_USED, /* since the hand last passed */
    SLOT_IDLE
} SlotState;

typedef struct CacheSlot {
    uint32_t id;
    SlotState state;
    Figure *figure;
} CacheSlot;

struct FigureCache {
    CacheSlot slots[SLOT_COUNT];
    uint32_t trials[TRIAL_COUNT]; /* a ring of ids */
    size_t oldest_trial;
    size_t kept; /* the number of figures that are not on trial */
    size_t hand; /* the next slot to look at when there is no room */
};

FigureCache *figure_cache_new(void)
{
    return memory_zeroed(1, sizeof(FigureCache));
}

void figure_cache_free(FigureCache *cache)
{
    for (size_t i = 0; i < SLOT_COUNT; i++)
        figure_release(cache->slots[i].figure);
    memory_free(cache);
}

bool figure_cache_find(Figure **figure, FigureCache *cache, uint32_t id)
{
    CacheSlot *slot = &cache->slots[id % SLOT_COUNT];
    if (slot->id != id || slot->state == SLOT_GONE)
        return false;
    if (slot->state == SLOT_IDLE)
        slot->state = SLOT_USED;
    *figure = slot->figure;
    return true;
}

static void vacate(FigureCache *cache, CacheSlot *slot)
{
    if (slot->figure && slot->state != SLOT_ON_TRIAL)
        cache->kept--;
    figure_release(slot->figure);
    *slot = (CacheSlot){slot->id, SLOT_GONE, NULL};
}

static void begin_trial(FigureCache *cache, uint32_t id)
{
    const uint32_t oldest = cache->trials[cache->oldest_trial];
    CacheSlot *slot = &cache->slots[oldest % SLOT_COUNT];
    if (slot->id == oldest && slot->state == SLOT_ON_TRIAL)
        vacate(cache, slot);
    cache->trials[cache->oldest_trial] = id;
    cache->oldest_trial = (cache->oldest_trial + 1) % TRIAL_COUNT;
}

/* The hand goes round, and vacates the slots that were not used since it last passed. */
static void make_room(FigureCache *cache, const Geometer *geometer)
{
    while (geometer->figure_bytes > MAX_BYTES && cache->kept > LEAST_KEPT) {
        CacheSlot *slot = &cache->slots[cache->hand];
        cache->hand = (cache->hand + 1) % SLOT_COUNT;
        if (slot->state == SLOT_USED)
            slot->state = SLOT_IDLE;
        else if (slot->state == SLOT_IDLE && slot->figure)
            vacate(cache, slot);
    }
}

void figure_cache_add(FigureCache *cache, uint32_t id, Figure *figure)
{
    CacheSlot *slot = &cache->slots[id % SLOT_COUNT];
    const bool is_on_trial = figure && slot->id != id && figure->vertex_count <= MAX_TRIAL_VERTICES;
    vacate(cache, slot);
    if (is_on_trial) {
        begin_trial(cache, id);
    } else if (figure) {
        make_room(cache, figure->geometer);
        cache->kept++;
    }
    *slot = (CacheSlot){id, is_on_trial ? SLOT_ON_TRIAL : SLOT_USED, figure ? figure_retain(figure) : NULL};
}
