/* Writes facts and geometries to a temporary file, and finds them again by path. Geometries are kept as WKT,
 * so their digits do not change. */
#include "derive/facts.h"

#include "geometry/wkt_reader.h"

#include <math.h>
#include <stdlib.h>

typedef struct GeometryRecord {
    uint64_t offset;
    const Crs *crs;
} GeometryRecord;

void fact_store_init(FactStore *store, Context *context, CrsRegistry *registry)
{
    *store = (FactStore){.registry = registry, .log = spill_make(context), .unnamed = spill_make(context)};
    id_index_init(&store->objects, context, sizeof(uint64_t));
    id_index_init(&store->geometries, context, sizeof(GeometryRecord));
}

void fact_store_free(FactStore *store)
{
    spill_free(&store->log);
    id_index_free(&store->objects);
    id_index_free(&store->geometries);
    map_free(&store->reverse);
    spill_free(&store->unnamed);
    map_free(&store->names);
    map_free(&store->bloss_codes);
    map_free(&store->placed);
    arena_free(&store->arena);
    buffer_free(&store->scratch);
}

void facts_add(FactStore *store, const ObjectFacts *facts)
{
    const uint64_t offset = spill_add(&store->log, facts, sizeof *facts);
    for (size_t i = 0; i < facts->list.count; i++) {
        spill_add(&store->log, &facts->list.items[i], sizeof(ObjectFact));
        spill_add_text(&store->log, facts->list.items[i].text);
    }
    id_index_add(&store->objects, facts->path, &offset);
    if (is_section(facts->type) || string_is(facts->type->name, "Nullpunkt"))
        spill_add_text(&store->unnamed, facts->path);
}

void facts_add_reverse(FactStore *store, Text path, ObjectFact fact)
{
    void **slot = map_slot(&store->reverse, path);
    if (!*slot)
        *slot = ARENA_NEW(&store->arena, FactList);
    FactList *list = *slot;
    fact.text = arena_text(&store->arena, fact.text);
    ARRAY_PUSH(&store->arena, *list, fact);
    /* Keeps the list sorted by number, which puts the elements of an axis in the order of their stations. */
    for (size_t i = list->count - 1; i > 0 && list->items[i - 1].number > fact.number; i--) {
        list->items[i] = list->items[i - 1];
        list->items[i - 1] = fact;
    }
}

void facts_add_geometry(FactStore *store, const GeometryNode *node)
{
    if (!node->geometry)
        return;
    const GeometryRecord record = {spill_size(&store->log), node->crs};
    store->scratch.length = 0;
    geometry_write_wkt(&store->scratch, node->geometry, node->has_z);
    spill_add_text(&store->log, buffer_text(&store->scratch));
    id_index_add(&store->geometries, node->path, &record);
}

Text fact_text_of(Arena *arena, const Value *value)
{
    if (value->kind == VALUE_FOREIGN)
        return text_of(arena_printf(arena, "%.*s#%.*s", TEXT_SHOWN(value->file), TEXT_SHOWN(value->text)));
    return value->kind == VALUE_OBJECT ? value->object->path : value->text;
}

Text facts_path_of(const FactStore *store, Text target)
{
    const FactList *said = target.length ? map_get(&store->reverse, target) : NULL;
    return said && said->items[0].kind == FACT_BEARER ? said->items[0].text : target;
}

bool facts_find(ObjectFacts *facts, FactStore *store, Arena *arena, Text path)
{
    uint64_t offset = 0;
    if (!path.data || !id_index_find(&offset, &store->objects, path) ||
        !spill_read(facts, &store->log, offset, sizeof *facts))
        return false;
    offset += sizeof *facts;
    const size_t count = facts->list.count;
    facts->path = path;
    facts->list = (FactList){0};
    ObjectFact fact;
    for (size_t i = 0; i < count && spill_read(&fact, &store->log, offset, sizeof fact); i++) {
        offset += sizeof fact;
        fact.text = spill_read_text(&store->log, &offset, arena);
        ARRAY_PUSH(arena, facts->list, fact);
    }
    const ObjectFacts own = *facts;
    const FactList *reverse = map_get(&store->reverse, path);
    for (size_t i = 0; reverse && i < reverse->count; i++)
        if (fact_of(&own, reverse->items[i].kind).kind == FACT_NONE)
            ARRAY_PUSH(arena, facts->list, reverse->items[i]);
    return true;
}

bool facts_find_geometry(CrsGeometry *shape, FactStore *store, Arena *arena, Text path)
{
    GeometryRecord record;
    GeometryLiteral literal;
    if (!id_index_find(&record, &store->geometries, path) ||
        !wkt_read(&literal, arena, store->registry, spill_read_text(&store->log, &record.offset, arena)))
        return false;
    *shape = (CrsGeometry){literal.geometry, literal.has_z, record.crs};
    return true;
}

bool facts_find_shape_of(CrsGeometry *shape, FactStore *store, Arena *arena, Text path, GeometryType type)
{
    ObjectFacts facts;
    if (!facts_find(&facts, store, arena, path))
        return false;
    for (size_t i = 0; i < facts.list.count; i++) {
        const ObjectFact *fact = &facts.list.items[i];
        if (fact->kind != FACT_GEOMETRY || !facts_find_geometry(shape, store, arena, fact->text))
            continue;
        /* A multi geometry with a single part counts as that part. */
        if (shape->geometry->type == type + GEOMETRY_MULTI_POINT && shape->geometry->parts.count == 1)
            shape->geometry = shape->geometry->parts.items[0];
        if (shape->geometry->type == type && geometry_first_position(shape->geometry))
            return true;
    }
    return false;
}

ObjectFact fact_of(const ObjectFacts *facts, FactKind kind)
{
    for (size_t i = 0; i < facts->list.count; i++)
        if (facts->list.items[i].kind == kind)
            return facts->list.items[i];
    return (ObjectFact){FACT_NONE, NAN, NO_TEXT};
}

Period facts_period(const ObjectFacts *facts)
{
    const double from = fact_of(facts, FACT_VALID_FROM).number,
                 until = fact_of(facts, FACT_VALID_UNTIL).number;
    return (Period){isnan(from) ? ALL_TIME.from : (uint32_t)from,
                    isnan(until) ? ALL_TIME.until : (uint32_t)until};
}

bool is_section(const Class *type)
{
    return string_is(type->name, "Abschnitt") || string_is(type->name, "Ast");
}

bool is_road_point(const Class *type)
{
    return type && (string_is(type->name, "Strassenpunkt") || string_is(type->name, "Strassenelementpunkt"));
}

bool facts_are_a_place(const ObjectFacts *facts)
{
    return is_road_point(facts->type) ||
           (fact_of(facts, FACT_STATION).kind != FACT_NONE && fact_of(facts, FACT_SECTION).kind != FACT_NONE);
}

bool facts_give_stations(const ObjectFacts *facts)
{
    for (size_t i = 0; i < facts->list.count; i++) {
        const FactKind kind = facts->list.items[i].kind;
        if (kind == FACT_PLACE || kind == FACT_PLACE_FROM || kind == FACT_PLACE_TO || kind == FACT_STRETCH ||
            kind == FACT_FROM_STATION || kind == FACT_TO_STATION)
            return true;
    }
    return facts_are_a_place(facts);
}

bool facts_give_position(const ObjectFacts *facts)
{
    return facts_give_stations(facts) || fact_of(facts, FACT_NODE).kind != FACT_NONE ||
           fact_of(facts, FACT_FOREIGN_PLACE).kind != FACT_NONE;
}

Text symbol_in(Text target)
{
    return text_starts_with(target, SYMBOL_MARK) ? text_from(target, strlen(SYMBOL_MARK)) : NO_TEXT;
}
