#include "data/object.h"

#include "base/iri.h"

Text value_path(Arena *arena, Text owner, const Value *value)
{
    enum {
        POSITION_ROOM = 32
    };
    /* The room is enough, so this buffer never grows into the heap. */
    const size_t size = owner.length + value->segment.length + POSITION_ROOM;
    Buffer path = {arena_alloc(arena, size), 0, size};
    buffer_add_text(&path, owner);
    buffer_add_char(&path, '/');
    buffer_add_text(&path, value->segment);
    if (value->count > 1) {
        buffer_add_char(&path, '/');
        buffer_add_unsigned(&path, value->position);
    }
    return buffer_text(&path);
}

Text id_path(Arena *arena, Text id)
{
    if (iri_is_plain_segment(id))
        return id;
    Buffer escaped = {0};
    iri_add_segment(&escaped, id);
    const Text path = arena_text(arena, buffer_text(&escaped));
    buffer_free(&escaped);
    return path;
}

const Value *object_value(const Object *object, const char *name)
{
    for (size_t i = 0; object && i < object->value_count; i++)
        if (string_is(object->values[i].property->name, name))
            return &object->values[i];
    return NULL;
}

bool value_is_geometry_choice(const Value *value)
{
    const Class *type = value->kind == VALUE_OBJECT ? value->object->type : NULL;
    return type && type->space->okstra && string_is(type->name, "Multigeometrie");
}
