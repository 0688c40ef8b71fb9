/* Adds and looks up the notes on an INTERLIS model's parts, and pads INTERLIS dates and times for XSD. */
#include "model/interlis_notes.h"

void ili_add_note(Model *model, Description *description, const char *key, const char *value)
{
    const char *note = arena_printf(&model->arena, "%s=%s", key, value);
    if (!strings_contain(&description->encoding, note))
        ARRAY_PUSH(&model->arena, description->encoding, note);
}

const char *ili_note(const Description *description, const char *key, Text more)
{
    for (size_t i = 0; i < description->encoding.count; i++) {
        Text note = text_of(description->encoding.items[i]);
        if (!text_starts_with(note, key))
            continue;
        note = text_from(note, strlen(key));
        if (note.length > more.length && note.data[more.length] == '=' &&
            text_equal((Text){note.data, more.length}, more))
            return note.data + more.length + 1;
    }
    return NULL;
}

bool ili_has_alias(const Description *description, Text translation, Text alias)
{
    if (translation.data) {
        const char *own = ili_note(description, NOTE_ALIAS, translation);
        return own && text_is(alias, own);
    }
    for (size_t i = 0; i < description->encoding.count; i++) {
        const Text note = text_of(description->encoding.items[i]);
        if (text_starts_with(note, NOTE_ALIAS) && text_equal(text_after_last(note, "="), alias))
            return true;
    }
    return false;
}

Text ili_padded_calendar(Arena *arena, Text text)
{
    char *padded = arena_zeroed(arena, 2 * text.length + 1);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        const bool starts = i == 0 || !(char_is_digit(text.data[i - 1]) || text.data[i - 1] == '.');
        const bool ends = i + 1 == text.length || !char_is_digit(text.data[i + 1]);
        if (char_is_digit(text.data[i]) && starts && ends)
            padded[length++] = '0';
        padded[length++] = text.data[i];
    }
    return (Text){padded, length};
}
