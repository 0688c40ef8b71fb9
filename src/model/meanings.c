/* Stores the codes of Fachbedeutungslisten in the model, and finds them with or without a leading "#". */
#include "model/meanings.h"

static Text key_of(Text code)
{
    code = text_trim(code);
    return code.length > 1 && code.data[0] == '#' ? text_from(code, 1) : code;
}

MeaningList *model_meaning_list(Model *model, Text name)
{
    for (size_t i = 0; i < model->meaning_lists.count; i++)
        if (text_is(name, model->meaning_lists.items[i]->name))
            return model->meaning_lists.items[i];
    MeaningList *list = ARENA_NEW(&model->arena, MeaningList);
    list->name = arena_text(&model->arena, name).data;
    ARRAY_PUSH(&model->arena, model->meaning_lists, list);
    return list;
}

void meaning_list_add(Model *model, MeaningList *list, const char *code, const char *name,
                      const char *symbol_kind)
{
    Arena *arena = &model->arena;
    const char *key = key_of(text_of(code)).data;
    void **slot = model_index_slot(model, list, key);
    Meaning *meaning = *slot;
    if (!meaning) {
        meaning = ARENA_NEW(arena, Meaning);
        *slot = meaning;
        *meaning = (Meaning){.list = list, .key = arena_string(arena, key)};
        ARRAY_PUSH(arena, list->meanings, meaning);
    }
    const MeaningRow row = {arena_string(arena, code), arena_string(arena, name),
                            arena_string(arena, symbol_kind)};
    ARRAY_PUSH(arena, meaning->rows, row);
}

const Meaning *model_find_meaning(const Model *model, Text code)
{
    const Meaning *found = NULL;
    for (size_t i = 0; i < model->meaning_lists.count && !found; i++)
        found = model_index_get(model, model->meaning_lists.items[i], key_of(code));
    return found;
}

const Meaning *model_find_rival_meaning(const Model *model, const Meaning *meaning)
{
    for (size_t i = 0; i < model->meaning_lists.count; i++) {
        const MeaningList *list = model->meaning_lists.items[i];
        const Meaning *other =
            list == meaning->list ? NULL : model_index_get(model, list, text_of(meaning->key));
        if (other && !string_is(other->rows.items[0].name, meaning->rows.items[0].name))
            return other;
    }
    return NULL;
}
