/* Finds the sections and Nullpunkte that a symbolic name stands for. Inventory data often refers to a section
 * by the names of the Nullpunkte at its ends; model/network.h has the rules. All versions share the name. */
#include "derive/derivation.h"
#include "model/network.h"

static const char *junction_name(FactStore *store, Arena *arena, Text target)
{
    ObjectFacts facts;
    if (!facts_find(&facts, store, arena, target))
        return network_junction_name(arena, symbol_in(target), NO_TEXT, NO_TEXT);
    return network_junction_name(arena, NO_TEXT, fact_of(&facts, FACT_DISTRICT).text,
                                 fact_of(&facts, FACT_NUMBER).text);
}

static const char *point_name(FactStore *store, Arena *arena, Text target)
{
    ObjectFacts facts;
    if (!facts_find(&facts, store, arena, target))
        return network_point_name(arena, symbol_in(target), NULL, NO_TEXT);
    const char *junction = junction_name(store, arena, fact_of(&facts, FACT_JUNCTION).text);
    return network_point_name(arena, NO_TEXT, junction, fact_of(&facts, FACT_SUFFIX).text);
}

static const char *name_of(FactStore *store, Arena *arena, const ObjectFacts *facts)
{
    if (!is_section(facts->type))
        return point_name(store, arena, facts->path);
    const char *start = point_name(store, arena, fact_of(facts, FACT_START).text);
    const char *end = point_name(store, arena, fact_of(facts, FACT_END).text);
    return network_section_name(arena, start, end);
}

static void name_all(FactStore *store)
{
    Arena arena = {0};
    uint64_t offset = 0;
    while (offset < spill_size(&store->unnamed) && !context_failed(store->log.context)) {
        arena_reset(&arena);
        ObjectFacts facts;
        if (!facts_find(&facts, store, &arena, spill_read_text(&store->unnamed, &offset, &arena)))
            continue;
        const char *name = name_of(store, &arena, &facts);
        if (!name)
            continue;
        void **slot = map_slot(&store->names, text_of(name));
        if (!*slot)
            *slot = ARENA_NEW(&store->arena, Paths);
        Paths *paths = *slot;
        ARRAY_PUSH(&store->arena, *paths, arena_text(&store->arena, facts.path));
    }
    arena_free(&arena);
    spill_free(&store->unnamed);
}

Paths derivation_targets(Derivation *derivation, Text target)
{
    Paths paths = {0};
    if (!symbol_in(target).data) {
        if (target.length)
            ARRAY_PUSH(derivation->arena, paths, target);
        return paths;
    }
    if (spill_size(&derivation->store->unnamed))
        name_all(derivation->store);
    const Paths *named = map_get(&derivation->store->names, symbol_in(target));
    return named ? *named : paths;
}
