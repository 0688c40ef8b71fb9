/* Hands on each top-level record as an object, or a complex instance as several, with their geometries. */
#include "readers/step/reader.h"

#include <inttypes.h>

enum {
    MAX_COMPLEX_PARTS = 100
};

void cte_begin_object(CteReader *reader, uint64_t number, uint32_t line)
{
    reader->number = number;
    reader->line = line;
    reader->budget = CTE_MAX_NESTED_OBJECTS;
}

void cte_end_object(CteReader *reader, const Object *object)
{
    DataSet *set = reader->set;
    const ObjectHandler *handler = &set->settings.handler;
    if (object && !context_failed(set->context))
        data_set_deliver(set, reader->file, object);
    for (size_t i = 0; i < reader->nodes.count && !context_failed(set->context); i++)
        handler->geometry(handler->user, reader->file, &reader->nodes.items[i]);
    memset(&reader->nodes, 0, sizeof reader->nodes);
}

static bool is_supertype_among(CteReader *reader, const Class *type, const Parameter *parts)
{
    for (; parts; parts = parts->next) {
        const Class *other = cte_entity(reader, parts->text)->type;
        if (other != type && class_is_a(other, type))
            return true;
    }
    return false;
}

/* A complex instance such as #1=(A(...)B(...)) has one part for each entity, with only that entity's own
 * attributes. An object has one class, so each most specific entity gives an object, all with the same
 * path. */
static void deliver_complex(CteReader *reader, Text path, const Parameter *record)
{
    const Parameter *parts = record->items;
    if (record->count > MAX_COMPLEX_PARTS)
        report_error(reader->set->context, O2R_BAD_INPUT, cte_place(reader, reader->line),
                     "#%" PRIu64 ": a complex instance has more than %d parts", reader->number,
                     MAX_COMPLEX_PARTS);
    for (const Parameter *leaf = parts; leaf && !context_failed(reader->set->context); leaf = leaf->next) {
        const Class *type = cte_entity(reader, leaf->text)->type;
        if (is_supertype_among(reader, type, parts))
            continue;
        SlotFillings fillings = {0};
        for (const Parameter *part = parts; part; part = part->next) {
            CteEntity *entity = cte_entity(reader, part->text);
            if (!class_is_a(type, entity->type))
                continue;
            const CteSlots named = cte_express_slots(reader, &reader->set->arena, type, entity->type);
            cte_add_fillings(&fillings, reader, entity, &named, part, false);
        }
        cte_end_object(reader, cte_build_object(reader, type, path, fillings.items, fillings.count));
    }
}

static const Object *build_top_level(CteReader *reader, InstanceId id, Text path, const Parameter *arguments)
{
    CteEntity *entity = cte_entity_of(reader, id);
    if (entity->shape >= SHAPE_POINT)
        cte_add_geometry(reader, id, false);
    const bool fresh = cte_set_flag(reader, id, INSTANCE_USED);
    cte_clear_flag(reader, id, INSTANCE_SAYS_MORE);
    if (!fresh) {
        const Object *rest = cte_build_record(reader, entity, path, arguments, true);
        return rest->value_count ? rest : NULL;
    }
    const Text code = entity->shape == SHAPE_KEY ? cte_code_of(entity, arguments) : NO_TEXT;
    Object *object = cte_build_record(reader, entity, code.data ? data_set_anonymous_path(reader->set) : path,
                                      arguments, false);
    object->code = code;
    if (!code.data)
        reader->set->context->object_count++;
    if (parameter_is_keyword(arguments, "IFCALIGNMENT"))
        cte_add_alignment(reader, path, id);
    else if (reader->has_linear_placements)
        cte_add_placed_point(reader, path, arguments);
    return object;
}

void cte_deliver_record(CteReader *reader, InstanceId id)
{
    uint32_t line;
    arena_reset(&reader->set->arena);
    const Parameter *record = cte_load_with_line(&line, reader, id);
    cte_begin_object(reader, cte_instance_number(&reader->store, id), line);
    const Text path = cte_path(reader, reader->number, "");
    if (cte_entity_of(reader, id)->type) {
        cte_end_object(reader, build_top_level(reader, id, path, record));
    } else {
        cte_set_flag(reader, id, INSTANCE_USED);
        reader->set->context->object_count++;
        reader->file->has_complex_instance = true;
        deliver_complex(reader, path, record);
    }
}
