/* Passes every object on unchanged while it collects facts about them. When the data set ends, it derives a
 * geometry for each candidate and passes that on too. */
#include "derive/deriver.h"

#include "base/memory.h"
#include "derive/axis.h"
#include "derive/derivation.h"
#include "derive/gather.h"
#include "derive/implicit.h"
#include "derive/inspire.h"

#include <inttypes.h>

/* The objects without dates that lie on sections which have ended. A historic file may hold only such. */
typedef struct Stranded {
    uint64_t count;
    Place first;
    Buffer example;
} Stranded;

struct Deriver {
    Context *context;
    ObjectHandler next;
    const Model *schema; /* may be NULL */
    double tolerance;
    bool roads;
    bool collecting; /* set by the first object of interest; until then, geometries are stored only for
                        `roads` */
    bool in_city;    /* the top-level object at hand is one of CityGML */
    bool warned_of_nameless; /* in this data set */
    Stranded stranded;
    AlignmentNotes notes; /* their arena is the store's */
    FactStore store;
    Spill candidates; /* the paths of the objects that may get a derived geometry */
    Geos geos;
    Arena arena;
};

/* Every building gets a footprint. A road object gets a geometry if it has none. It may get its position
 * later, through an inverse relation, unless it is nested. A nested place or stretch serves only its owner.
 */
static bool is_candidate(const ObjectFacts *facts, bool nested)
{
    if (!facts->type->space->okstra)
        return is_building(facts->type) || fact_of(facts, FACT_IMPLICIT).kind != FACT_NONE ||
               is_placed_on_network(facts);
    if (nested && (is_road_point(facts->type) || string_is(facts->type->name, "Teilabschnitt")))
        return false;
    return facts_give_position(facts) || (!nested && fact_of(facts, FACT_GEOMETRY).kind == FACT_NONE);
}

/* CTE without a schema has its classes in upper case, and no names for their values. */
static void warn_of_nameless(Deriver *deriver, const DataFile *file, const Object *object)
{
    static const char *const classes[] = {"STRASSENPUNKT", "STRASSENELEMENTPUNKT", "TEILABSCHNITT",
                                          "ACHSELEMENT", NULL};
    if (deriver->warned_of_nameless || !object->type->undeclared ||
        !text_is_one_of(text_of(object->type->name), classes))
        return;
    deriver->warned_of_nameless = true;
    report_warning(
        deriver->context, (Place){file->name, object->line},
        "no geometry can be derived from a %s, because its values have no names; give the schema with -s",
        object->type->name);
}

static void note_band(Deriver *deriver, const DataFile *file, const Object *object)
{
    static const char *const classes[] = {"Deckenbuch",    "Gelaendehorizonte", "Geschwindigkeitsband",
                                          "Horizontlinie", "Sichtweiten",       NULL};
    if (!text_is_one_of(text_of(object->type->name), classes))
        return;
    Arena *arena = &deriver->arena;
    const AlignmentSubject subject = {
        arena_printf(arena, "%s %.*s", object->type->name, TEXT_SHOWN(object->path)),
        {file->name, object->line}};
    alignment_note(&deriver->notes, NOTE_BAND_WITHOUT_GEOMETRY, subject,
                   "no geometry is derived for a band of values along an axis");
}

static void gather(Deriver *deriver, const DataFile *file, const Object *object, bool nested)
{
    ObjectFacts facts = {file, object->type, object->line, object->path, {0}};
    const bool road = object->type && object->type->space->okstra;
    if (road && deriver->roads) {
        note_band(deriver, file, object);
        gather_road_facts(&facts, &deriver->store, &deriver->arena, object, deriver->schema);
    } else if (object->type && !road && deriver->in_city) {
        gather_city_facts(&facts, &deriver->arena, object);
    } else if (object->type && !road) {
        gather_network_facts(&facts, &deriver->arena, object);
    }
    /* An object with no facts may get some through inverse relations. */
    if (object->type)
        facts_add(&deriver->store, &facts);
    if (object->type && is_candidate(&facts, nested))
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
    if (!type || object->deleted)
        return;
    /* An extension of CityGML has classes of its own, which only its schema shows to be city objects. */
    deriver->in_city = !type->space->okstra && (is_city_object(type) || holds_implicit_geometry(object));
    if (deriver->roads && type->space->okstra)
        warn_of_nameless(deriver, file, object);
    if (deriver->roads || deriver->in_city) {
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
    Deriver *deriver = user;
    deriver->next.link(deriver->next.user, file, link);
    if (link->role == LINK_ALIAS && deriver->collecting)
        facts_add_reverse(&deriver->store, link->target, (ObjectFact){FACT_BEARER, 0, link->owner});
}

typedef struct DerivationMethod {
    const char *name;
    const char *suffix; /* of the geometry's path */
    bool (*derive)(Derivation *derivation, const ObjectFacts *facts);
    bool is_secondary;
} DerivationMethod;

static DerivationMethod method_for(const ObjectFacts *facts)
{
    if (is_placed_on_network(facts))
        return (DerivationMethod){"network reference", "~geometry", derive_from_network, false};
    if (!facts->type->space->okstra)
        return (DerivationMethod){"footprint", "~footprint", derive_footprint, false};
    if (fact_of(facts, FACT_ELEMENT).kind != FACT_NONE)
        return (DerivationMethod){ALIGNMENT_DERIVATION, "~geometry", derive_axis, false};
    return (DerivationMethod){"stations", "~geometry", derive_from_stations, false};
}

static void count_stranded(Stranded *stranded, const ObjectFacts *facts, Text section)
{
    if (stranded->count == 0) {
        stranded->first = (Place){facts->file->name, facts->line};
        buffer_printf(&stranded->example, "%.*s on %.*s", TEXT_SHOWN(facts->path), TEXT_SHOWN(section));
    }
    stranded->count++;
}

static void report_stranded(Context *context, Stranded *stranded)
{
    if (stranded->count && !context_failed(context))
        report_warning(context, stranded->first,
                       "objects without dates (%" PRIu64
                       " in all) are placed on sections that have ended, such as %s",
                       stranded->count, buffer_text(&stranded->example).data);
    buffer_free(&stranded->example);
    *stranded = (Stranded){0};
}

static void derive_along_axis(const LaidAxis *axis)
{
    const Profile heights = derive_gradients(axis);
    derive_cross_sections(axis, &heights);
}

/* False if it gives no geometry. */
static bool derive(Deriver *deriver, const ObjectFacts *facts, DerivationMethod method)
{
    Derivation derivation = {&deriver->store, &deriver->geos, &deriver->arena, deriver->tolerance,
                             .budget = MAX_CURVE_POINTS};
    const bool derived = method.derive(&derivation, facts);
    if (derived) {
        const GeometryNode node = {
            .path = text_of(arena_printf(&deriver->arena, "%s%s", facts->path.data, method.suffix)),
            .line = facts->line,
            .geometry = derivation.result.geometry,
            .has_z = derivation.result.has_z,
            .crs = derivation.result.crs,
            .derived_for = facts->path,
            .derivation = method.name,
            .is_secondary = method.is_secondary,
        };
        deriver->next.geometry(deriver->next.user, facts->file, &node);
        if (derivation.doubt)
            report_warning(deriver->context, (Place){facts->file->name, facts->line},
                           "the geometry derived for %.*s is doubtful: %s", TEXT_SHOWN(facts->path),
                           derivation.doubt);
        else if (derivation.ended_section.data)
            count_stranded(&deriver->stranded, facts, derivation.ended_section);
        if (derivation.elements.count)
            derive_along_axis(&(LaidAxis){&derivation, facts, &deriver->next, &deriver->notes});
    } else if (derivation.problem) {
        report_warning(deriver->context, (Place){facts->file->name, facts->line}, DERIVATION_FAILURE_FORMAT,
                       TEXT_SHOWN(facts->path), derivation.problem);
    }
    map_free(&derivation.visited);
    return derived;
}

/* An object may have an ImplicitGeometry for each level of detail. The last, which is the finest, becomes its
 * default, unless it has another geometry. */
static void derive_all(Deriver *deriver, const ObjectFacts *facts)
{
    size_t count = 0, number = 0;
    for (size_t i = 0; i < facts->list.count; i++)
        if (facts->list.items[i].kind == FACT_IMPLICIT)
            count++;
    const bool has_derived =
        (count == 0 || is_building(facts->type)) && derive(deriver, facts, method_for(facts));
    const bool has_other = has_derived || fact_of(facts, FACT_GEOMETRY).kind != FACT_NONE;
    for (size_t i = 0; i < facts->list.count && number < count && !context_failed(deriver->context); i++) {
        if (facts->list.items[i].kind != FACT_IMPLICIT)
            continue;
        number++;
        ObjectFacts one = *facts;
        one.list = (FactList){&facts->list.items[i], 1, 1};
        const char *suffix =
            number == 1 ? "~implicit" : arena_printf(&deriver->arena, "~implicit%zu", number);
        derive(deriver, &one,
               (DerivationMethod){"implicit geometry", suffix, derive_implicit, has_other || number < count});
    }
}

static void on_end(void *user)
{
    Deriver *deriver = user;
    uint64_t offset = 0;
    while (offset < spill_size(&deriver->candidates) && !context_failed(deriver->context)) {
        arena_reset(&deriver->arena);
        const Text path = spill_read_text(&deriver->candidates, &offset, &deriver->arena);
        ObjectFacts facts;
        if (facts_find(&facts, &deriver->store, &deriver->arena, path))
            derive_all(deriver, &facts);
    }
    report_stranded(deriver->context, &deriver->stranded);
    alignment_report_notes(deriver->context, &deriver->notes);
    deriver->notes = (AlignmentNotes){.arena = &deriver->store.arena};
    CrsRegistry *registry = deriver->store.registry;
    fact_store_free(&deriver->store);
    fact_store_init(&deriver->store, deriver->context, registry);
    spill_free(&deriver->candidates);
    deriver->collecting = false;
    deriver->warned_of_nameless = false;
    deriver->next.end(deriver->next.user);
}

Deriver *deriver_new(Context *context, DataSettings *settings, bool roads)
{
    Deriver *deriver = memory_zeroed(1, sizeof *deriver);
    deriver->context = context;
    deriver->next = settings->handler;
    deriver->schema = settings->model;
    deriver->tolerance = settings->tolerance;
    deriver->roads = roads;
    deriver->notes.arena = &deriver->store.arena;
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
