/* Stores the codes of Fachbedeutungslisten in the model, chooses the list that a file names, and finds codes
 * with or without a leading "#". */
#include "model/meanings.h"

#include "base/memory.h"

enum {
    MOST_VERSION = 100000
};

/* A part of each state's name that has no umlaut, in lower case. One that holds another comes before it. */
static const char *const states[] = {
    "baden",         "bayern",    "berlin",    "brandenburg", "bremen", "hamburg", "hessen",    "mecklenburg",
    "niedersachsen", "nordrhein", "rheinland", "saarland",    "anhalt", "sachsen", "schleswig", "ringen"};

static MeaningEdition edition_of(const char *name)
{
    MeaningEdition edition = {NULL, 0};
    for (const char *c = name; *c && edition.version < MOST_VERSION; c++)
        if (char_is_digit(*c))
            edition.version = edition.version * 10 + (uint32_t)(*c - '0');
    for (size_t i = 0; i < COUNT_OF(states) && !edition.state; i++)
        for (const char *c = name; *c; c++)
            if (text_is_in_any_case(text_cut(text_of(c), strlen(states[i])), states[i]))
                edition.state = states[i];
    return edition;
}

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
    list->edition = edition_of(list->name);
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

MeaningUse meaning_use_of(const Property *property)
{
    static const char *const holders[] = {"fachliche_Bedeutung", "Textbedeutung", "Symbolbedeutung", NULL};
    if (text_is_one_of(text_of(property->name), holders))
        return MEANING_ALWAYS;
    return string_is(property->name, "Dreiecksbedeutung") ? MEANING_PERHAPS : MEANING_NEVER;
}

bool meaning_names_agree(const char *a, const char *b)
{
    const MeaningEdition first = edition_of(a);
    const MeaningEdition second = edition_of(b);
    return first.state == second.state && first.version == second.version;
}

/* Of two versions that are equally far off the newer is nearer, because lists mostly grow. */
static uint32_t distance(MeaningEdition edition, MeaningEdition wanted)
{
    return edition.version >= wanted.version ? 2 * (edition.version - wanted.version)
                                             : 2 * (wanted.version - edition.version) + 1;
}

MeaningChoice model_choose_meanings(const Model *model, const char *named)
{
    if (!named)
        return (MeaningChoice){FIT_NOT_NAMED, NULL};
    const MeaningEdition wanted = edition_of(named);
    const MeaningList *nearest = NULL;
    const MeaningList *stateless = NULL;
    for (size_t i = 0; i < model->meaning_lists.count; i++) {
        const MeaningList *list = model->meaning_lists.items[i];
        if (!stateless && !list->edition.state)
            stateless = list;
        if (list->edition.state == wanted.state &&
            (!nearest || distance(list->edition, wanted) < distance(nearest->edition, wanted)))
            nearest = list;
    }
    if (nearest && nearest->edition.version == wanted.version)
        return (MeaningChoice){FIT_EXACT, nearest};
    if (nearest && wanted.state)
        return (MeaningChoice){FIT_OTHER_VERSION, nearest};
    return (MeaningChoice){stateless ? FIT_UNCERTAIN : FIT_NONE, stateless};
}

static const Meaning *find_in(const Model *model, MeaningChoice choice, const MeaningList *list, Text key)
{
    const bool chosen = choice.fit == FIT_NOT_NAMED || list == choice.list ||
                        (choice.fit == FIT_UNCERTAIN && !list->edition.state);
    return chosen ? model_index_get(model, list, key) : NULL;
}

const Meaning *model_find_meaning(const Model *model, MeaningChoice choice, Text code)
{
    const Meaning *found = NULL;
    for (size_t i = 0; i < model->meaning_lists.count && !found; i++)
        found = find_in(model, choice, model->meaning_lists.items[i], key_of(code));
    return found;
}

const Meaning *model_find_rival_meaning(const Model *model, MeaningChoice choice, const Meaning *meaning)
{
    for (size_t i = 0; i < model->meaning_lists.count; i++) {
        const MeaningList *list = model->meaning_lists.items[i];
        const Meaning *other =
            list == meaning->list ? NULL : find_in(model, choice, list, text_of(meaning->key));
        if (other && !string_is(other->rows.items[0].name, meaning->rows.items[0].name))
            return other;
    }
    return NULL;
}
