/* Inventory data often names its sections symbolically, by the Nullpunkte at their ends. */
#include "derive/derivation.h"
#include "model/network_names.h"

/* In place of the path, for a name that several sections have. */
static const char ambiguous[] = "";

/* The name in a symbolic reference, if it has this length. */
static const char *symbol_in(Arena *arena, Text target, size_t length)
{
    const size_t mark = strlen(SYMBOL_MARK);
    return text_starts_with(target, SYMBOL_MARK) && target.length == mark + length
               ? arena_text(arena, text_from(target, mark)).data
               : NULL;
}

static const char *junction_name(FactStore *store, Arena *arena, Text target)
{
    Facts facts;
    return facts_find(&facts, store, arena, target)
               ? network_junction_name(arena, fact_of(&facts, FACT_DISTRICT).text,
                                       fact_of(&facts, FACT_NUMBER).text)
               : symbol_in(arena, target, JUNCTION_NAME_LENGTH);
}

static const char *point_name(FactStore *store, Arena *arena, Text target)
{
    Facts facts;
    return facts_find(&facts, store, arena, target)
               ? network_point_name(arena, junction_name(store, arena, fact_of(&facts, FACT_JUNCTION).text),
                                    fact_of(&facts, FACT_SUFFIX).text)
               : symbol_in(arena, target, POINT_NAME_LENGTH);
}

static void name_sections(FactStore *store)
{
    Arena arena = {0};
    for (uint64_t offset = 0; offset < spill_size(&store->sections) && !context_failed(store->log.context);) {
        arena_reset(&arena);
        Facts facts;
        if (!facts_find(&facts, store, &arena, spill_read_text(&store->sections, &offset, &arena)))
            continue;
        const char *start = point_name(store, &arena, fact_of(&facts, FACT_START).text);
        const char *end = point_name(store, &arena, fact_of(&facts, FACT_END).text);
        if (!start || !end)
            continue;
        void **slot = map_slot(&store->section_names, text_of(arena_printf(&arena, "%s%s", start, end)));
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
    const Text name = text_from(*target, strlen(SYMBOL_MARK));
    const char *path = map_get(&derivation->store->section_names, name);
    if (!path)
        return derivation_fail(derivation,
                               "no section in the data is called %.*s (--shared-ids joins several files)",
                               TEXT_SHOWN(name));
    *target = text_of(path);
    return path != ambiguous ||
           derivation_fail(derivation, "several sections are called %.*s", TEXT_SHOWN(name));
}
