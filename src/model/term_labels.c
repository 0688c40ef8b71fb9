/* Turns names into words, and looks up their English labels in the compiled-in table. */
#include "model/term_labels.h"

#include "base/buffer.h"
#include "base/embedded.h"

const char *name_as_words(Arena *arena, const char *name)
{
    if (!name || !strchr(name, '_'))
        return name;
    Buffer words = {0};
    for (const char *word = name + strspn(name, "_"); *word; word += strspn(word, "_")) {
        const size_t length = strcspn(word, "_");
        buffer_add_string(&words, words.length ? " " : "");
        buffer_add(&words, word, length);
        word += length;
    }
    const char *label = words.length ? arena_text(arena, buffer_text(&words)).data : name;
    buffer_free(&words);
    return label;
}

const char *key_text_as_label(Arena *arena, const char *text)
{
    /* A text in capitals, such as DE_DHHN92_NH, is an identifier that people search for as it is. */
    return text && strpbrk(text, "abcdefghijklmnopqrstuvwxyz") ? name_as_words(arena, text) : text;
}

/* A row is a name, a tab and a label. Comments have no tab. */
static void read_table(EnglishLabels *labels)
{
    Text rest = embedded_find("mappings/labels/english.tsv")->content;
    while (rest.length) {
        const Text row = {rest.data, text_find(rest, "\n")};
        const size_t tab = text_find(row, "\t");
        if (tab < row.length)
            *map_slot(&labels->by_name, (Text){row.data, tab}) =
                (void *)arena_text(&labels->arena, text_from(row, tab + 1)).data;
        rest = text_from(rest, row.length < rest.length ? row.length + 1 : row.length);
    }
}

const char *english_label(EnglishLabels *labels, const char *name)
{
    if (labels->by_name.count == 0)
        read_table(labels);
    return map_get(&labels->by_name, text_of(name));
}

void english_labels_free(EnglishLabels *labels)
{
    map_free(&labels->by_name);
    arena_free(&labels->arena);
}
