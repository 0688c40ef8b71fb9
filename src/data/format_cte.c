/* ISO 10303-21: OKSTRA CTE, IFC, and any other exchange file of an EXPRESS schema. */
#include "base/memory.h"
#include "base/text_input.h"
#include "data/cte_reader.h"
#include "data/format.h"

#include <inttypes.h>

static bool recognises(const Sniff *sniff)
{
    if (sniff->xml.name)
        return false;
    Arena arena = {0};
    CteStatement first;
    cte_parse(&first, &arena, text_input_decode_head(&arena, sniff->head));
    const bool found = parameter_is_keyword(first.parts, "ISO-10303-21");
    arena_free(&arena);
    return found;
}

static void survey_record(CteReader *reader, InstanceId id)
{
    Entity *entity = cte_entity_of(reader, id);
    const bool geometric = entity->shape >= SHAPE_POSITION;
    if (entity->shape == SHAPE_POSITION || (geometric && cte_has_flag(reader, id, INSTANCE_BARE)))
        return;
    arena_reset(&reader->set->arena);
    const Parameter *parts = cte_load(reader, id);
    if (geometric) {
        cte_survey_geometry(reader, id, parts);
        return;
    }
    cte_survey_arguments(reader, entity, parts);
    if (parameter_is_keyword(parts, "TRASSE"))
        cte_survey_trasse(reader, parts);
}

#define SHAPE(shape) (1U << (shape))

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
        {~0U, INSTANCE_USED},
    };
    Record record;
    for (size_t i = 0; i < COUNT_OF(rounds) && reader->unused; i++)
        for (uint64_t offset = 0; cte_store_next(&record, &reader->store, &offset);)
            if (SHAPE(cte_entity_of(reader, record.id)->shape) & rounds[i].shapes &&
                !cte_has_flag(reader, record.id, rounds[i].unless))
                cte_deliver_record(reader, record.id);
    for (uint64_t offset = 0; reader->says_more && cte_store_next(&record, &reader->store, &offset);)
        if (cte_has_flag(reader, record.id, INSTANCE_SAYS_MORE))
            cte_deliver_record(reader, record.id);
}

static void convert_records(CteReader *reader)
{
    Context *context = reader->set->context;
    Record record;
    for (uint64_t offset = 0; reader->okstra && cte_store_next(&record, &reader->store, &offset);)
        survey_record(reader, record.id);
    for (size_t i = 0; i < reader->entities.count && !context_failed(context); i++)
        cte_name_arguments(reader, reader->entities.items[i]);
    deliver_records(reader);
    if (context_failed(context))
        return;
    cte_deliver_header(reader);
    if (reader->positional_values)
        report(context, O2R_NOTE, cte_place(reader, 0),
               "%" PRIu64 " argument%s under a positional name such as argument_1; the file's EXPRESS schema "
               "(-s) gives the real names",
               reader->positional_values, reader->positional_values == 1 ? " is" : "s are");
}

static bool read_file(DataSet *set, DataFile *file, Input *input)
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

const DataFormat data_format_cte = {recognises, read_file};
