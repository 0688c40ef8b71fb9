/* Keeps what holds for a whole IFC file: which layouts, segments and curves belong to which alignment, and
 * the notes that are given at its end. */
#include "readers/step/ifc/ifc.h"

#include <inttypes.h>

/* The positions of attributes in IfcRelNests and IfcRelAggregates. */
enum {
    RELATION_WHOLE = 4,
    RELATION_PARTS = 5
};

/* The first value for a key stays. */
static void remember(CteReader *reader, Map *map, InstanceId key, InstanceId value)
{
    void **slot = map_slot(map, KEY_OF(key));
    if (*slot)
        return;
    InstanceId *kept = ARENA_NEW(&reader->arena, InstanceId);
    *kept = value;
    *slot = kept;
}

static InstanceId recall(const Map *map, InstanceId key)
{
    const InstanceId *value = map_get(map, KEY_OF(key));
    return value ? *value : 0;
}

static void index_relation(IfcFile *file, CteReader *reader, const Parameter *relation)
{
    const InstanceId whole = cte_target(reader, parameter_item(relation, RELATION_WHOLE));
    if (!whole || !text_starts_with(cte_entity_of(reader, whole)->keyword, "IFCALIGNMENT"))
        return;
    void **slot = map_slot(&file->parts, KEY_OF(whole));
    if (!*slot)
        *slot = ARENA_NEW(&reader->arena, InstanceIds);
    InstanceIds *parts = *slot;
    const Parameter *items = parameter_item(relation, RELATION_PARTS);
    FOR_EACH(item, items) {
        const InstanceId part = cte_target(reader, item);
        if (part)
            ARRAY_PUSH(&reader->arena, *parts, part);
        if (ifc_is(reader, part, "IFCALIGNMENT") && ifc_is(reader, whole, "IFCALIGNMENT"))
            remember(reader, &file->parents, part, whole);
    }
}

/* Most relations of a large model are not about alignments, so each is dropped when it has been looked at. */
static void index_relations(IfcFile *file, CteReader *reader)
{
    InstanceIds ids = {0};
    ifc_add_records(&ids, reader, "IFCRELNESTS", SIZE_MAX);
    ifc_add_records(&ids, reader, "IFCRELAGGREGATES", SIZE_MAX);
    Arena arena = {0};
    for (size_t i = 0; i < ids.count && !context_failed(reader->set->context); i++) {
        Parameter relation = {.kind = PARAMETER_TYPED};
        arena_reset(&arena);
        cte_store_load(&relation, &reader->store, &arena, ids.items[i]);
        index_relation(file, reader, &relation);
    }
    arena_free(&arena);
}

/* A curve belongs to the alignment that has it as its shape, and else to one whose shape rests on it. */
static void index_curves(IfcFile *file, CteReader *reader)
{
    InstanceIds alignments = {0}, shapes = {0};
    ifc_add_records(&alignments, reader, "IFCALIGNMENT", SIZE_MAX);
    for (size_t i = 0; i < alignments.count && !context_failed(reader->set->context); i++) {
        const InstanceIds curves = ifc_alignment_curves(reader, ifc_load(reader, alignments.items[i]));
        for (size_t j = 0; j < curves.count; j++) {
            remember(reader, &file->owners, curves.items[j], alignments.items[i]);
            ARRAY_PUSH(&reader->set->arena, shapes, curves.items[j]);
        }
    }
    for (size_t i = 0; i < shapes.count && !context_failed(reader->set->context); i++) {
        InstanceId base = ifc_base_curve(reader, cte_load(reader, shapes.items[i]));
        while (base && !recall(&file->owners, base)) {
            remember(reader, &file->owners, base, recall(&file->owners, shapes.items[i]));
            base = ifc_base_curve(reader, cte_load(reader, base));
        }
    }
}

IfcFile *ifc_file(CteReader *reader)
{
    if (reader->ifc)
        return reader->ifc;
    IfcFile *file = reader->ifc = ARENA_NEW(&reader->arena, IfcFile);
    file->notes.arena = &reader->arena;
    index_relations(file, reader);
    if (reader->has_linear_placements)
        index_curves(file, reader);
    file->frame = ifc_read_frame(reader);
    file->convention = ifc_settle_convention(reader, &file->frame);
    return file;
}

InstanceIds ifc_parts(CteReader *reader, InstanceId whole)
{
    const InstanceIds *parts = map_get(&ifc_file(reader)->parts, KEY_OF(whole));
    return parts ? *parts : (InstanceIds){0};
}

InstanceId ifc_parent(CteReader *reader, InstanceId alignment)
{
    return recall(&ifc_file(reader)->parents, alignment);
}

InstanceId ifc_owner(CteReader *reader, InstanceId curve)
{
    return recall(&ifc_file(reader)->owners, curve);
}

AlignmentSubject ifc_subject(CteReader *reader)
{
    return (AlignmentSubject){arena_printf(&reader->set->arena, "#%" PRIu64, reader->number),
                              cte_place(reader, reader->line)};
}

void ifc_note(CteReader *reader, AlignmentNoteKind kind, const char *text)
{
    alignment_note(&ifc_file(reader)->notes, kind, ifc_subject(reader), text);
}

Lineariser ifc_lineariser(CteReader *reader, size_t *budget)
{
    DataSet *set = reader->set;
    return (Lineariser){&set->arena, set->settings.registry, ifc_file(reader)->frame.crs,
                        set->settings.tolerance, budget};
}

void cte_end_ifc(CteReader *reader)
{
    IfcFile *file = reader->ifc;
    if (!file)
        return;
    alignment_report_notes(reader->set->context, &file->notes);
    map_free(&file->parts);
    map_free(&file->parents);
    map_free(&file->owners);
    map_free(&file->courses);
}
