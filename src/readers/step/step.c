/* Drives the reading of an ISO 10303-21 file: it stores the records, surveys them, names their arguments, and
 * hands them on in rounds, one kind of entity after another. */
#include "readers/step/step.h"
#include "base/memory.h"
#include "io/text_input.h"
#include "readers/step/reader.h"

#include <inttypes.h>

bool step_recognises(const Sniff *sniff)
{
    if (sniff->xml.name)
        return false;
    Arena arena = {0};
    CteStatement first;
    cte_parse(&first, &arena, text_input_decode_head(&arena, sniff->head));
    const bool found = parameter_is_keyword(first.record, "ISO-10303-21");
    arena_free(&arena);
    return found;
}

static void survey_geometry(CteReader *reader, InstanceId id)
{
    arena_reset(&reader->set->arena);
    cte_survey_geometry(reader, id, cte_load(reader, id));
}

static void survey_object(CteReader *reader, InstanceId id)
{
    arena_reset(&reader->set->arena);
    const Parameter *record = cte_load(reader, id);
    cte_survey_arguments(reader, cte_entity_of(reader, id), record);
    if (parameter_is_keyword(record, "TRASSE"))
        cte_survey_trasse(reader, record);
}

#define SHAPE(shape) (1U << (shape))
#define ANY_SHAPE (~0U)

/* Visits the records of these shapes that have all `wanted` flags and none of the `unwanted`. The entities
 * are in the order of their first records, and only their stretches of the store are read. */
static void visit(CteReader *reader, unsigned shapes, unsigned wanted, unsigned unwanted,
                  void (*visitor)(CteReader *, InstanceId))
{
    uint64_t offset = 0;
    for (size_t i = 0; i < reader->entities.count; i++) {
        const CteEntity *entity = reader->entities.items[i];
        if (!(SHAPE(entity->shape) & shapes) ||
            (unwanted & INSTANCE_SURVEYED && entity->surveyed == entity->count))
            continue;
        offset = entity->start > offset ? entity->start : offset;
        StoredRecord record;
        while (offset < entity->end && cte_store_next(&record, &reader->store, &offset)) {
            if (!(SHAPE(cte_entity_of(reader, record.id)->shape) & shapes))
                continue;
            const unsigned flags = cte_instance(&reader->store, record.id)->flags;
            if ((flags & (wanted | unwanted)) == wanted && !context_failed(reader->set->context))
                visitor(reader, record.id);
        }
    }
}

/* Key entries come first, so that they are described before their first use. Objects take in their parts.
 * What none of them has used follows, the larger things first. */
static void deliver_records(CteReader *reader)
{
    static const struct {
        unsigned shapes;
        unsigned unless; /* an instance has one of these flags */
    } rounds[] = {
        {SHAPE(SHAPE_KEY), 0},
        {SHAPE(SHAPE_OBJECT), 0},
        {SHAPE(SHAPE_NESTED), INSTANCE_USED | INSTANCE_REFERENCED},
        {SHAPE(SHAPE_SURFACE), INSTANCE_USED},
        {SHAPE(SHAPE_LINE), INSTANCE_USED},
        {SHAPE(SHAPE_POINT), INSTANCE_USED},
        {ANY_SHAPE, INSTANCE_USED},
    };
    for (size_t i = 0; i < COUNT_OF(rounds) && reader->unused; i++)
        visit(reader, rounds[i].shapes, 0, rounds[i].unless, cte_deliver_record);
    if (reader->says_more)
        visit(reader, ANY_SHAPE, INSTANCE_SAYS_MORE, 0, cte_deliver_record);
}

static void convert_records(CteReader *reader)
{
    Context *context = reader->set->context;
    if (reader->okstra) {
        const unsigned not_geometric =
            SHAPE(SHAPE_OBJECT) | SHAPE(SHAPE_NESTED) | SHAPE(SHAPE_KEY) | SHAPE(SHAPE_SYMBOL);
        visit(reader, not_geometric, 0, 0, survey_object);
        visit(reader, ~(not_geometric | SHAPE(SHAPE_POSITION)), 0, INSTANCE_SURVEYED, survey_geometry);
    }
    for (size_t i = 0; i < reader->entities.count && !context_failed(context); i++)
        cte_name_arguments(reader, reader->entities.items[i]);
    reader->has_linear_placements = cte_has_linear_placements(reader);
    deliver_records(reader);
    cte_end_ifc(reader);
    if (context_failed(context))
        return;
    cte_deliver_header(reader);
    if (reader->positional_values)
        report(context, O2R_NOTE, cte_place(reader, 0),
               "%" PRIu64 " argument%s under a positional name such as argument_1; the file's EXPRESS schema "
               "(-s) gives the real names",
               reader->positional_values, reader->positional_values == 1 ? " is" : "s are");
}

bool step_read(DataSet *set, DataFile *file, Input *input)
{
    CteReader reader = {.set = set, .file = file};
    cte_store_init(&reader.store, set->context);
    if (cte_read_records(&reader, input))
        convert_records(&reader);
    cte_store_free(&reader.store);
    map_free(&reader.classes);
    map_free(&reader.keywords);
    map_free(&reader.slots);
    map_free(&reader.surveyed);
    map_free(&reader.parts);
    buffer_free(&reader.scratch);
    arena_free(&reader.arena);
    return !context_failed(set->context);
}
