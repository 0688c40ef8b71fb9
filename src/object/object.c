/* Builds the paths that identify objects and values, and answers simple questions about an object. */
#include "object/object.h"

#include "base/iri.h"

Text value_path(Arena *arena, Text owner, const Value *value)
{
    enum {
        POSITION_ROOM = 32
    };
    /* The size is enough for both slashes and any position, so the buffer never tries to grow on the heap. */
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

void value_add_detail(Arena *arena, Value *value, DetailKind kind, const char *name, Text text)
{
    Detail *detail = ARENA_NEW(arena, Detail);
    *detail = (Detail){kind, name, text, value->details};
    value->details = detail;
}

const Value *object_value(const Object *object, const char *name)
{
    for (size_t i = 0; object && i < object->value_count; i++)
        if (string_is(object->values[i].property->name, name))
            return &object->values[i];
    return NULL;
}

static bool is_geometry_choice(const Class *type)
{
    return type && type->space->okstra && string_is(type->name, "Multigeometrie");
}

bool value_is_geometry_choice(const Value *value)
{
    return value->kind == VALUE_OBJECT && is_geometry_choice(value->object->type);
}

Text link_choice_holder(const Link *link)
{
    Text path = link->owner;
    /* Undoes value_path. A position starts with a digit, and a property's name does not. */
    while (is_geometry_choice(link->property->owner) && text_contains(path, "/")) {
        const Text last = text_after_last(path, "/");
        path.length -= last.length + 1;
        if (last.length && !char_is_digit(last.data[0]))
            return path;
    }
    return NO_TEXT;
}
