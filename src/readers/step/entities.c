/* Matches the entities of a file with the model's classes, and their arguments with properties. */
#include "base/memory.h"
#include "model/express_encoding.h"
#include "readers/step/reader.h"

static Text folded(CteReader *reader, Text name)
{
    reader->scratch.length = 0;
    return express_add_folded(&reader->scratch, name);
}

/* Scores a class for the records of its name; the highest wins, and 0 means that it does not suit. A class of
 * the file's own schema ranks first, but one of another schema will do, such as a neighbouring version. */
static int suitability(const CteReader *reader, const Class *type)
{
    if (!type || type->kind == CLASS_SIMPLE || type->space->okstra != reader->okstra)
        return 0;
    const bool own = string_is(type->space->uri, reader->space);
    const bool described = express_has_encoding(type);
    int score = 0;
    if (own && type->kind != CLASS_UNKNOWN)
        score += 4;
    if (described)
        score += 2;
    if ((own || described) && !type->abstract)
        score += 1;
    return score;
}

void cte_index_classes(CteReader *reader)
{
    const Model *model = reader->set->settings.model;
    const Class *foreign = NULL;
    bool any_own = false;
    for (size_t i = 0; model && i < model->classes.count; i++) {
        Class *type = model->classes.items[i];
        void **slot = map_slot(&reader->classes, folded(reader, text_of(type->name)));
        if (suitability(reader, type) <= suitability(reader, *slot))
            continue;
        *slot = type;
        any_own |= string_is(type->space->uri, reader->space);
        foreign = type;
    }
    if (foreign && !any_own)
        report_warning(reader->set->context, cte_place(reader, reader->header_line),
                       "the data follows \"%s\" and the schema is %s; they are matched by name",
                       reader->space, foreign->space->uri);
}

static EntityShape okstra_shape(CteReader *reader, CteEntity *entity)
{
    static const struct {
        const char *keyword;
        EntityShape shape;
    } shapes[] = {
        {"DIRECT_POSITION", SHAPE_POSITION},       {"PUNKT", SHAPE_POINT},
        {"GERADES_LINIENELEMENT", SHAPE_STRAIGHT}, {"KREISBOGEN", SHAPE_ARC},
        {"LINIENFUNKTION", SHAPE_RING_ROLE},       {"LINIE", SHAPE_LINE},
        {"LINIE_FLAECHENELEMENT", SHAPE_RING},     {"FLAECHENELEMENT", SHAPE_SURFACE},
    };
    const Text keyword = entity->keyword;
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (text_is(keyword, shapes[i].keyword))
            return shapes[i].shape;
    const ClassKind kind = entity->type->kind;
    /* T0006, 4.5.1: a Nullpunkt_Symbol stands for the Nullpunkt that has this name in the real world. */
    if (text_ends_with(keyword, "_SYMBOL") &&
        (entity->type->undeclared || express_has_encoding(entity->type)))
        entity->symbolises =
            map_get(&reader->classes, (Text){keyword.data, keyword.length - strlen("_SYMBOL")});
    if (entity->symbolises)
        return SHAPE_SYMBOL;
    if (kind == CLASS_KEY_TABLE)
        return SHAPE_KEY;
    return kind == CLASS_DATA_TYPE || kind == CLASS_UNION ? SHAPE_NESTED : SHAPE_OBJECT;
}

static CteEntity *new_entity(CteReader *reader, Text keyword, Text key)
{
    CteEntity *entity = ARENA_NEW(&reader->arena, CteEntity);
    ARRAY_PUSH(&reader->arena, reader->entities, entity);
    entity->number = reader->entities.count;
    entity->keyword = arena_text(&reader->arena, key);
    if (key.length == 0)
        return entity;
    entity->type = map_get(&reader->classes, key);
    if (!entity->type)
        entity->type = binding_class(&reader->set->binding, reader->space, reader->prefix, keyword);
    if (reader->okstra)
        entity->shape = okstra_shape(reader, entity);
    return entity;
}

CteEntity *cte_entity(CteReader *reader, Text keyword)
{
    CteEntity *last = reader->last_entity;
    /* Entities come in repeating sequences, so the one that followed last time saves most look-ups. */
    if (last && last->follower && text_equal(keyword, last->follower->keyword)) {
        reader->last_entity = last->follower;
        return last->follower;
    }
    const Text key = folded(reader, keyword);
    void **slot = map_slot(&reader->keywords, key);
    if (!*slot)
        *slot = new_entity(reader, keyword, key);
    if (last)
        last->follower = *slot;
    reader->last_entity = *slot;
    return *slot;
}

/* The model may be shared and is never changed, so what we make up belongs to the binding. */
static Class *extra_class(CteReader *reader, const char *uri, const char *prefix, const char *name)
{
    Model *extras = reader->set->binding.extras;
    Space *space = model_space(extras, uri);
    if (!space->prefix)
        space->prefix = arena_string(&extras->arena, prefix);
    return model_class(extras, space, name);
}

const Class *cte_made_up_class(CteReader *reader, const char *space, const char *prefix, Text name)
{
    return extra_class(reader, space, prefix, arena_text(&reader->set->arena, name).data);
}

static const Property *made_up_property(CteReader *reader, const Class *type, const char *name)
{
    Arena *arena = &reader->set->binding.extras->arena;
    Property *property = ARENA_NEW(arena, Property);
    property->owner = extra_class(reader, type->space->uri, type->space->prefix, type->name);
    property->space = property->owner->space;
    property->name = arena_string(arena, name);
    property->maximum = UNBOUNDED;
    property->declaration = property;
    return property;
}

/* Without `known`, the slot gets the class's property of that name, or a made-up one. */
static CteSlot *slot_for(CteReader *reader, const Class *type, const char *name, const Property *known)
{
    reader->scratch.length = 0;
    buffer_add_text(&reader->scratch, KEY_OF(type));
    buffer_add_string(&reader->scratch, name);
    void **place = map_slot(&reader->slots, buffer_text(&reader->scratch));
    if (!*place) {
        CteSlot *slot = ARENA_NEW(&reader->arena, CteSlot);
        *place = slot;
        slot->property = known ? known : properties_find(&type->slots, NULL, name);
        if (!slot->property)
            slot->property = made_up_property(reader, type, name);
        slot->segment = arena_text(&reader->arena, id_path(&reader->arena, text_of(name)));
    }
    return *place;
}

CteSlot *cte_slot(CteReader *reader, const Class *type, const char *name)
{
    return slot_for(reader, type, name, NULL);
}

CteSlot *cte_positional_slot(CteReader *reader, CteEntity *entity, size_t index)
{
    while (entity->positional.count <= index)
        ARRAY_PUSH(&reader->arena, entity->positional, NULL);
    CteSlot **slot = &entity->positional.items[index];
    if (!*slot)
        *slot = cte_slot(reader, entity->type, arena_printf(&reader->arena, "argument_%zu", index + 1));
    return *slot;
}

/* Two supertypes may each have an attribute of one name, and the class's slots hold only the nearer. */
static CteSlot *inherited_slot(CteReader *reader, const Class *type, const char *declaring, const char *name)
{
    CteSlot *slot = cte_slot(reader, type, name);
    for (size_t i = 0; i < type->ancestors.count; i++) {
        const Class *ancestor = type->ancestors.items[i];
        const Property *declared =
            string_is(ancestor->name, declaring) ? properties_find(&ancestor->properties, NULL, name) : NULL;
        if (declared && !class_is_a(slot->property->owner, ancestor))
            return slot_for(reader, type, arena_printf(&reader->set->arena, "%s.%s", declaring, name),
                            declared);
    }
    return slot;
}

CteSlots cte_express_slots(CteReader *reader, Arena *arena, const Class *type, const Class *declaring)
{
    CteSlots slots = {0};
    const Strings *encoding = &type->description.encoding;
    /* After its mark, the encoding has a pair for each argument: the declaring entity and the attribute. */
    for (size_t i = 1; i + 1 < encoding->count; i += 2)
        if (!declaring || string_is(declaring->name, encoding->items[i]))
            ARRAY_PUSH(arena, slots,
                       inherited_slot(reader, type, encoding->items[i], encoding->items[i + 1]));
    return slots;
}
