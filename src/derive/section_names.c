/* Finds the section that a symbolic name stands for. Inventory data often refers to a section by the names of
 * the Nullpunkte at its ends; model/network.h has the rules. */
#include "derive/derivation.h"
#include "model/network.h"

/* In place of the path, for a name that several sections have. */
static const char ambiguous[] = "";

/* The name in a symbolic reference. Absent if the target is a path. */
static Text symbol_in(Text target)
{
    return text_starts_with(target, SYMBOL_MARK) ? text_from(target, strlen(SYMBOL_MARK)) : NO_TEXT;
}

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

static void name_sections(FactStore *store)
{
    Arena arena = {0};
    uint64_t offset = 0;
    while (offset < spill_size(&store->sections) && !context_failed(store->log.context)) {
        arena_reset(&arena);
        ObjectFacts facts;
        if (!facts_find(&facts, store, &arena, spill_read_text(&store->sections, &offset, &arena)))
            continue;
        const char *start = point_name(store, &arena, fact_of(&facts, FACT_START).text);
        const char *end = point_name(store, &arena, fact_of(&facts, FACT_END).text);
        const char *name = network_section_name(&arena, start, end);
        if (!name)
            continue;
        void **slot = map_slot(&store->section_names, text_of(name));
        *slot = (void *)(*slot ? ambiguous : arena_text(&store->arena, facts.path).data);
    }
    arena_free(&arena);
    spill_free(&store->sections);
}

bool derivation_resolve_symbol(Derivation *derivation, Text *target)
{
    if (!text_starts_with(*target, SYMBOL_MARK))
        return true;
    if (spill_size(&derivation->store->sections))
        name_sections(derivation->store);
    const Text name = symbol_in(*target);
    const char *path = map_get(&derivation->store->section_names, name);
    if (!path)
        return derivation_fail(derivation,
                               "no section in the data is called %.*s (--shared-ids joins several files)",
                               TEXT_SHOWN(name));
    *target = text_of(path);
    if (path == ambiguous)
        return derivation_fail(derivation, "several sections are called %.*s", TEXT_SHOWN(name));
    return true;
}
