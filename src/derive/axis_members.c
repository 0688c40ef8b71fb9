/* Finds what belongs to an Achse, and hands on the geometries that are derived for it. */
#include "derive/axis.h"

static void add_members(Paths *paths, Map *seen, Arena *arena, const ObjectFacts *facts, FactKind kind)
{
    for (size_t i = 0; i < facts->list.count; i++) {
        const ObjectFact *fact = &facts->list.items[i];
        if (fact->kind == kind && map_add(seen, fact->text))
            ARRAY_PUSH(arena, *paths, fact->text);
    }
}

Paths axis_members(Derivation *derivation, const ObjectFacts *facts, FactKind kind, FactKind group)
{
    Paths paths = {0};
    Map seen = {0};
    add_members(&paths, &seen, derivation->arena, facts, kind);
    for (size_t i = 0; i < facts->list.count; i++) {
        const ObjectFact *fact = &facts->list.items[i];
        ObjectFacts holder;
        if (fact->kind == group && facts_find(&holder, derivation->store, derivation->arena, fact->text))
            add_members(&paths, &seen, derivation->arena, &holder, kind);
    }
    map_free(&seen);
    return paths;
}

Text axis_type_code(Derivation *derivation, const ObjectFacts *facts)
{
    ObjectFacts entry;
    if (facts_find(&entry, derivation->store, derivation->arena, fact_of(facts, FACT_TYPE_ENTRY).text))
        return fact_of(&entry, FACT_ELEMENT_TYPE).text;
    return fact_of(facts, FACT_ELEMENT_TYPE).text;
}

void axis_deliver(const LaidAxis *axis, const ObjectFacts *owner, const char *suffix, GeometryNode node)
{
    node.path = text_of(
        arena_printf(axis->derivation->arena, "%.*s%s", (int)owner->path.length, owner->path.data, suffix));
    node.line = owner->line;
    node.has_z = geometry_has_z(node.geometry);
    node.crs = axis->derivation->result.crs;
    node.derived_for = owner->path;
    axis->next->geometry(axis->next->user, owner->file, &node);
}
