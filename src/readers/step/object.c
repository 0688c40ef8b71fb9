/* Turns stored records into objects with values. Data types, keys and symbols that a record refers to are
 * written in place, as in OKSTRA's XML. */
#include "base/number.h"
#include "model/express_encoding.h"
#include "model/period.h"
#include "object/value_date.h"
#include "readers/step/reader.h"

#include <inttypes.h>
#include <strings.h>

/* The value that is being filled, and where it belongs. */
typedef struct Filler {
    CteReader *reader;
    const Object *owner;
    CteSlot *slot;
    Value *value;
} Filler;

Text cte_path(CteReader *reader, uint64_t number, const char *suffix)
{
    Buffer *path = &reader->scratch;
    path->length = 0;
    if (reader->set->settings.shared_ids) {
        buffer_add_text(path, reader->file->segment);
        buffer_add_char(path, '~');
    }
    buffer_add_unsigned(path, number);
    buffer_add_string(path, suffix);
    return arena_text(&reader->set->arena, buffer_text(path));
}

void cte_add_fillings(SlotFillings *fillings, CteReader *reader, CteEntity *entity, const CteSlots *named,
                      const Parameter *arguments, bool without_shape)
{
    const bool fits = named && named->count == arguments->count;
    if (named && !fits && express_has_encoding(entity->type))
        report_warning(reader->set->context, cte_place(reader, reader->line),
                       "#%" PRIu64 ": %s has %" PRIu32
                       " arguments, and %zu in the schema; they are kept by position",
                       reader->number, entity->type->name, arguments->count, named->count);
    size_t index = 0;
    for (const Parameter *argument = arguments->items; argument; argument = argument->next, index++) {
        if (argument->kind == PARAMETER_UNSET ||
            (without_shape && cte_is_shape_argument(reader, entity, argument)))
            continue;
        CteSlot *slot = fits ? named->items[index] : NULL;
        if (!slot) {
            slot = cte_positional_slot(reader, entity, index);
            reader->positional_values++;
        }
        ARRAY_PUSH(&reader->set->arena, *fillings, (SlotFilling){slot, argument});
    }
}

Object *cte_build_record(CteReader *reader, CteEntity *entity, Text path, const Parameter *arguments,
                         bool without_shape)
{
    SlotFillings fillings = {0};
    cte_add_fillings(&fillings, reader, entity, &entity->named, arguments, without_shape);
    return cte_build_object(reader, without_shape ? NULL : entity->type, path, fillings.items,
                            fillings.count);
}

Text cte_code_of(const CteEntity *entity, const Parameter *arguments)
{
    size_t index = 0;
    for (size_t i = 0; i < entity->named.count; i++)
        if (entity->named.items[i] && string_is(entity->named.items[i]->property->name, "Kennung"))
            index = i;
    const Parameter *code = parameter_item(arguments, index);
    const bool usable = code->kind == PARAMETER_STRING || code->kind == PARAMETER_INTEGER;
    return usable && text_trim(code->text).length ? text_trim(code->text) : NO_TEXT;
}

static Text path_of(const Filler *filler)
{
    return value_path(&filler->reader->set->arena, filler->owner->path, filler->value);
}

static void hold(const Filler *filler, const Class *type, const char *name, const Parameter *content)
{
    const SlotFilling filling = {cte_slot(filler->reader, type, name), content};
    filler->value->kind = VALUE_OBJECT;
    filler->value->type = type;
    filler->value->object = cte_build_object(filler->reader, type, path_of(filler), &filling, 1);
}

static const Class *target_of(const Filler *filler, ClassKind kind)
{
    const Class *target = filler->slot->property->target;
    return target && target->kind == kind ? target : NULL;
}

static bool is_instance_of(CteReader *reader, InstanceId id, const Class *type)
{
    if (cte_entity_of(reader, id)->type)
        return class_is_a(cte_entity_of(reader, id)->type, type);
    FOR_ITEMS(part, cte_load(reader, id))
        if (class_is_a(cte_entity(reader, part->text)->type, type))
            return true;
    return false;
}

/* A select that is not only of entities has a property for each member. */
static bool fill_select(const Filler *filler, const Parameter *parameter)
{
    const Class *select = target_of(filler, CLASS_UNION);
    const InstanceId id = select ? cte_target(filler->reader, parameter) : 0;
    if (!select || (id && is_instance_of(filler->reader, id, select)))
        return false;
    for (size_t i = 0; i < select->slots.count; i++) {
        const Property *member = select->slots.items[i];
        const bool typed = parameter->kind == PARAMETER_TYPED && parameter->count == 1;
        const bool fits = typed ? parameter_is_keyword(parameter, member->name)
                                : id && member->target && is_instance_of(filler->reader, id, member->target);
        if (fits) {
            hold(filler, select, member->name, typed ? parameter->items : parameter);
            return true;
        }
    }
    return false;
}

static void fill_nested(const Filler *filler, InstanceId id)
{
    CteReader *reader = filler->reader;
    if (reader->budget == 0 || reader->depth > CTE_MAX_NESTING) {
        report_error(reader->set->context, O2R_BAD_INPUT, cte_place(reader, reader->line),
                     "#%" PRIu64 ": its data types are circular, nested more than %d deep, or more than %d",
                     reader->number, CTE_MAX_NESTING, CTE_MAX_NESTED_OBJECTS);
        reader->budget = 0;
        filler->value->kind = VALUE_NIL;
        return;
    }
    reader->budget--;
    cte_set_flag(reader, id, INSTANCE_USED);
    CteEntity *entity = cte_entity_of(reader, id);
    filler->value->kind = VALUE_OBJECT;
    filler->value->type = entity->type;
    filler->value->object = cte_build_record(reader, entity, path_of(filler), cte_load(reader, id), false);
}

/* A key value or a symbol, which XML writes in place. False for a record that is neither. */
static bool fill_code(const Filler *filler, InstanceId id)
{
    const CteEntity *entity = cte_entity_of(filler->reader, id);
    const Property *property = filler->slot->property;
    const bool key = entity->shape == SHAPE_KEY ||
                     (property->kind == PROPERTY_KEY && entity->type && entity->type->undeclared);
    const bool symbol = entity->shape == SHAPE_SYMBOL && entity->arity == 1 && !entity->arity_varies;
    Value *value = filler->value;
    value->text = key || symbol ? cte_code_of(entity, cte_load(filler->reader, id)) : NO_TEXT;
    if (!value->text.data)
        return false;
    value->kind = key ? VALUE_KEY : VALUE_SYMBOL;
    /* If the schema declares a plain code with no table, the value names no table either. That agrees with
     * the ontology, and with the same data read from XML. */
    const bool plain = property->kind == PROPERTY_KEY && !property->target && property->literal.datatype;
    if (symbol)
        value->type = entity->symbolises;
    else
        value->type = plain ? NULL : entity->type;
    if (symbol)
        cte_set_flag(filler->reader, id, INSTANCE_USED);
    return true;
}

/* 0 for what is missing or no number. A month may be a reference to its key value. */
static uint32_t date_part(CteReader *reader, InstanceId date, const char *name)
{
    const CteEntity *entity = cte_entity_of(reader, date);
    uint32_t number = 0;
    for (size_t i = 0; i < entity->named.count; i++) {
        if (!entity->named.items[i] || !string_is(entity->named.items[i]->property->name, name))
            continue;
        const Parameter *part = parameter_item(cte_load(reader, date), i);
        const InstanceId key = cte_target(reader, part);
        const Text digits = key ? cte_code_of(cte_entity_of(reader, key), cte_load(reader, key)) : part->text;
        if (!digits.data || !number_parse_unsigned(&number, digits))
            return 0;
    }
    return number;
}

/* Where a schema makes ASB_Datum an entity like any other, its record is an object of its own. */
static void add_date_of_record(const Filler *filler, InstanceId date)
{
    CteReader *reader = filler->reader;
    Arena *arena = &reader->set->arena;
    const Text day = date_from_parts(arena, date_part(reader, date, "Jahr"), date_part(reader, date, "Monat"),
                                     date_part(reader, date, "Tag"));
    if (day.data)
        value_add_detail(arena, filler->value, DETAIL_DATE, "date", day);
}

static void fill_reference(const Filler *filler, const Parameter *reference)
{
    CteReader *reader = filler->reader;
    Value *value = filler->value;
    const InstanceId id = cte_target(reader, reference);
    const CteEntity *entity = id ? cte_entity_of(reader, id) : NULL;
    if (entity && entity->shape >= SHAPE_POINT) {
        value->kind = VALUE_GEOMETRY;
        value->text =
            cte_add_geometry(reader, id, text_starts_with(text_of(value->property->geometry_type), "Multi"));
    } else if (entity && entity->shape == SHAPE_NESTED) {
        fill_nested(filler, id);
    } else if (!entity || !fill_code(filler, id)) {
        value->kind = VALUE_REFERENCE;
        value->text = cte_path(reader, reference->number, "");
        if (entity && reader->okstra && class_is_date(entity->type))
            add_date_of_record(filler, id);
        const IdRecord record = {.type = entity ? entity->type : NULL,
                                 .kind = entity ? TARGET_OBJECT : TARGET_MISSING};
        data_set_link(reader->set, reader->file, filler->owner->path, value, &record);
    }
}

/* A property that no schema describes takes each value's datatype from how the value is written. */
static void give_datatype(const Filler *filler, WrittenType written)
{
    static const char *const names[] = {"integer", "double", "boolean"};
    CteSlot *slot = filler->slot;
    if (slot->property->kind != PROPERTY_UNKNOWN)
        return;
    if (!slot->typed[written]) {
        Property *typed = ARENA_NEW(&filler->reader->set->binding.extras->arena, Property);
        *typed = *slot->property;
        typed->kind = PROPERTY_LITERAL;
        typed->literal.datatype = datatype_find(names[written]);
        slot->typed[written] = typed;
    }
    filler->value->property = slot->typed[written];
}

static Text spelled_as_in(const Class *table, Text code)
{
    for (size_t i = 0; i < table->key_values.count; i++) {
        const Text own = text_of(table->key_values.items[i]->code);
        if (own.length == code.length && strncasecmp(own.data, code.data, code.length) == 0)
            return own;
    }
    return code;
}

static void fill_enumeration(const Filler *filler, const Parameter *parameter)
{
    Value *value = filler->value;
    const Property *property = value->property;
    const bool truth = parameter_is_keyword(parameter, "T");
    const bool logical = property->literal.datatype == datatype_string;
    value->type = target_of(filler, CLASS_KEY_TABLE);
    if (value->type) {
        value->kind = VALUE_KEY;
        value->text = spelled_as_in(value->type, parameter->text);
    } else if (truth || parameter_is_keyword(parameter, "F")) {
        /* OKSTRA's XML has 0 and 1. */
        if (filler->reader->okstra && !logical)
            value->text = text_of(truth ? "1" : "0");
        else
            value->text = text_of(truth ? "true" : "false");
        give_datatype(filler, WRITTEN_BOOLEAN);
    } else if (logical && parameter_is_keyword(parameter, "U")) {
        value->text = TEXT("unknown");
    }
}

/* OKSTRA's EXPRESS has dates as DD.MM.YYYY. */
static void fill_string(const Filler *filler)
{
    Value *value = filler->value;
    const Datatype *datatype = value->property->literal.datatype;
    const char *text = value->text.data;
    if (value->text.length != 10 || text[2] != '.' || text[5] != '.' || !datatype ||
        !string_is(datatype->name, "date"))
        return;
    const Text date =
        text_of(arena_printf(&filler->reader->set->arena, "%.4s-%.2s-%.2s", text + 6, text + 3, text));
    if (datatype_fits(datatype, date))
        value->text = date;
}

static void fill(const Filler *filler, const Parameter *parameter)
{
    CteReader *reader = filler->reader;
    const Property *property = filler->slot->property;
    if (fill_select(filler, parameter))
        return;
    const Class *inner = target_of(filler, CLASS_DATA_TYPE);
    filler->value->text = parameter->text;
    switch (parameter->kind) {
    case PARAMETER_UNSET:
        filler->value->kind = VALUE_NIL;
        break;
    case PARAMETER_INTEGER:
    case PARAMETER_REAL:
        give_datatype(filler, parameter->kind == PARAMETER_REAL ? WRITTEN_REAL : WRITTEN_INTEGER);
        break;
    case PARAMETER_STRING:
        fill_string(filler);
        break;
    case PARAMETER_ENUMERATION:
        fill_enumeration(filler, parameter);
        break;
    case PARAMETER_REFERENCE:
        fill_reference(filler, parameter);
        break;
    case PARAMETER_LIST:
        hold(filler, inner ? inner : cte_made_up_class(reader, CTE_OWN_SPACE, "step", TEXT("List")),
             EXPRESS_ITEM, parameter);
        break;
    case PARAMETER_TYPED:
        if (parameter->count == 1 && property->target &&
            parameter_is_keyword(parameter, property->target->name)) {
            fill(filler, parameter->items);
        } else {
            const Parameter items = {PARAMETER_LIST, parameter->count, .items = parameter->items};
            hold(filler, cte_made_up_class(reader, reader->space, reader->prefix, parameter->text), "value",
                 parameter->count == 1 ? parameter->items : &items);
        }
    }
}

static uint32_t value_count(const Parameter *parameter)
{
    if (parameter->kind == PARAMETER_LIST)
        return parameter->count;
    return parameter->kind == PARAMETER_UNSET ? 0 : 1;
}

Object *cte_build_object(CteReader *reader, const Class *type, Text path, const SlotFilling *fillings,
                         size_t count)
{
    Object *object = ARENA_NEW(&reader->set->arena, Object);
    *object = (Object){.type = type, .path = path, .line = reader->line};
    for (size_t i = 0; i < count; i++)
        object->value_count += value_count(fillings[i].parameter);
    Value *value = arena_alloc(&reader->set->arena, object->value_count * sizeof *value);
    object->values = value;
    reader->depth++;
    for (size_t i = 0; i < count; i++) {
        CteSlot *slot = fillings[i].slot;
        const Parameter *parameter = fillings[i].parameter;
        const uint32_t total = value_count(parameter);
        uint32_t position = 0;
        FOR_EACH(item, parameter) {
            position++;
            *value = (Value){VALUE_TEXT,
                             reader->line,
                             slot->property,
                             slot->segment,
                             position,
                             total,
                             .next = position < total ? value + 1 : NULL};
            fill(&(Filler){reader, object, slot, value}, item);
            value++;
        }
    }
    reader->depth--;
    return object;
}
