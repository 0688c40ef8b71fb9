/* Finds the records of an IFC file, and reads their numbers and vectors. */
#include "readers/step/ifc/ifc.h"

void ifc_add_records(InstanceIds *ids, CteReader *reader, const char *keyword, size_t limit)
{
    const CteEntity *entity = map_get(&reader->keywords, text_of(keyword));
    uint64_t offset = entity ? entity->start : 0;
    StoredRecord record;
    while (entity && ids->count < limit && offset < entity->end && !context_failed(reader->set->context) &&
           cte_store_next(&record, &reader->store, &offset))
        if (cte_entity_of(reader, record.id) == entity)
            ARRAY_PUSH(&reader->set->arena, *ids, record.id);
}

IfcRecord ifc_load(CteReader *reader, InstanceId id)
{
    IfcRecord record = {.id = id};
    if (id)
        record.arguments = cte_load_with_line(&record.line, reader, id);
    return record;
}

IfcRecord ifc_load_target(CteReader *reader, const Parameter *parameter)
{
    return ifc_load(reader, cte_target(reader, parameter));
}

Text ifc_keyword(const Parameter *record)
{
    return record && record->text.length ? record->text : text_of("(none)");
}

bool ifc_is(const CteReader *reader, InstanceId id, const char *keyword)
{
    return id && text_is(cte_entity_of(reader, id)->keyword, keyword);
}

const Parameter *ifc_last_argument(const Parameter *record)
{
    return parameter_item(record, record && record->count ? record->count - 1 : 0);
}

double ifc_measure(double *step, const Parameter *record, size_t index, double unit)
{
    const Parameter *number = parameter_item(record, index);
    if (number->kind == PARAMETER_TYPED)
        number = parameter_item(number, 0);
    if (number->kind == PARAMETER_REAL)
        alignment_note_rounding(step, number->text, unit);
    return ifc_number(record, index, NAN);
}

Vector ifc_vector(const Parameter *record, Vector otherwise)
{
    const Parameter *numbers = parameter_item(record, 0);
    return record
               ? (Vector){ifc_number(numbers, 0, NAN), ifc_number(numbers, 1, NAN), ifc_number(numbers, 2, 0)}
               : otherwise;
}

Vector ifc_measured_vector(double *step, const Parameter *record)
{
    const Parameter *numbers = parameter_item(record, 0);
    const double x = ifc_measure(step, numbers, 0, 1);
    const double y = ifc_measure(step, numbers, 1, 1);
    return (Vector){x, y, 0};
}
