#include "derive/deriver.h"

#include "base/memory.h"
#include "derive/derivation.h"
#include "derive/gather.h"

struct Deriver {
    Context *context;
    ObjectHandler next;
    double tolerance;
    bool roads;
    bool collecting; /* other data costs nothing until the first city object */
    FactStore store;
    Spill candidates; /* paths */
    Geos geos;
    Arena arena;
};

static void gather(Deriver *deriver, const DataFile *file, const Object *object, bool nested)
{
    Facts facts = {file, object->type, object->line, object->path, {0}};
    const bool road = object->type && object->type->space->okstra;
    if (road && deriver->roads)
        gather_road_facts(&facts, &deriver->store, &deriver->arena, object);
    else if (object->type && !road)
        gather_city_facts(&facts, &deriver->arena, object);
    /* An object with no facts may get some through inverse relations. */
    if (object->type)
        facts_add(&deriver->store, &facts);
    if (object->type && (road ? !nested && !fact_of(&facts, FACT_GEOMETRY).kind : is_building(object->type)))
        spill_add_text(&deriver->candidates, object->path);
    for (size_t i = 0; i < object->value_count; i++) {
        const Object *held = object->values[i].object;
        if (held && !held->code.data)
            gather(deriver, file, held, text_contains(held->path, "/"));
    }
}

static void on_object(void *user, const DataFile *file, const Object *object)
{
    Deriver *deriver = user;
    const Class *type = object->type;
    deriver->next.object(deriver->next.user, file, object);
    if (type && !object->deleted && (type->space->okstra ? deriver->roads : is_city_object(type))) {
        deriver->collecting = true;
        arena_reset(&deriver->arena);
        gather(deriver, file, object, false);
    }
}

static void on_geometry(void *user, const DataFile *file, const GeometryNode *node)
{
    Deriver *deriver = user;
    deriver->next.geometry(deriver->next.user, file, node);
    if (deriver->collecting || deriver->roads)
        facts_add_geometry(&deriver->store, node);
}

static void on_link(void *user, const DataFile *file, const Link *link)
{
    const Deriver *deriver = user;
    deriver->next.link(deriver->next.user, file, link);
}

static void derive(Deriver *deriver, const Facts *facts)
{
    static const struct {
        const char *name;
        const char *suffix;
        bool (*derive)(Derivation *derivation, const Facts *facts);
    } methods[] = {{"footprint", "~footprint", derive_footprint},
                   {"axis elements", "~geometry", derive_axis},
                   {"stations", "~geometry", derive_from_stations}};
    const size_t method = !facts->type->space->okstra ? 0 : fact_of(facts, FACT_ELEMENT).kind ? 1 : 2;
    Derivation derivation = {&deriver->store, &deriver->geos, &deriver->arena, deriver->tolerance,
                             .budget = MAX_CURVE_POINTS};
    if (methods[method].derive(&derivation, facts)) {
        const GeometryNode node = {
            .path = text_of(arena_printf(&deriver->arena, "%s%s", facts->path.data, methods[method].suffix)),
            .line = facts->line,
            .geometry = derivation.result.geometry,
            .has_z = derivation.result.has_z,
            .crs = derivation.result.crs,
            .derived_for = facts->path,
            .derivation = methods[method].name,
        };
        deriver->next.geometry(deriver->next.user, facts->file, &node);
    } else if (derivation.problem) {
        report_warning(deriver->context, (Place){facts->file->name, facts->line},
                       "no geometry can be derived for %.*s: %s", TEXT_SHOWN(facts->path),
                       derivation.problem);
    }
    map_free(&derivation.visited);
}

static void on_end(void *user)
{
    Deriver *deriver = user;
    for (uint64_t offset = 0;
         offset < spill_size(&deriver->candidates) && !context_failed(deriver->context);) {
        arena_reset(&deriver->arena);
        Facts facts;
        if (facts_find(&facts, &deriver->store, &deriver->arena,
                       spill_read_text(&deriver->candidates, &offset, &deriver->arena)))
            derive(deriver, &facts);
    }
    CrsRegistry *registry = deriver->store.registry;
    fact_store_free(&deriver->store);
    fact_store_init(&deriver->store, deriver->context, registry);
    spill_free(&deriver->candidates);
    deriver->collecting = false;
    deriver->next.end(deriver->next.user);
}

Deriver *deriver_new(Context *context, DataSettings *settings, bool roads)
{
    Deriver *deriver = memory_zeroed(1, sizeof *deriver);
    deriver->context = context;
    deriver->next = settings->handler;
    deriver->tolerance = settings->tolerance;
    deriver->roads = roads;
    deriver->candidates = spill_make(context);
    fact_store_init(&deriver->store, context, settings->registry);
    settings->handler = (ObjectHandler){deriver, on_object, on_geometry, on_link, on_end};
    return deriver;
}

void deriver_free(Deriver *deriver)
{
    if (!deriver)
        return;
    fact_store_free(&deriver->store);
    spill_free(&deriver->candidates);
    geos_free(&deriver->geos);
    arena_free(&deriver->arena);
    memory_free(deriver);
}
