/* This file ranks the data's terms by how near their names are to a missing one. Names are compared without
 * their class, in any case, without underscores, and with umlauts written out as OKSTRA does. */
#include "query/suggestions.h"

#include "base/edit_distance.h"
#include "base/embedded.h"
#include "base/lower_case.h"
#include "base/memory.h"
#include "model/term_labels.h"

enum {
    MOST_SUGGESTIONS = 3, /* of the portable names, and of the others */
    LETTERS_PER_SLIP = 4,
    MOST_SLIPS = 3,
    SHORTEST_PART = 4
};

/* The nearest comes first. */
typedef enum Nearness {
    NEARNESS_SAME,
    NEARNESS_TRANSLATED,
    NEARNESS_MISSPELT, /* plus the number of slips beyond the first */
    NEARNESS_PART = NEARNESS_MISSPELT + MOST_SLIPS,
    NEARNESS_NONE
} Nearness;

typedef struct Wish {
    Arena *arena;
    Text iri;
    Text name;
    Strings translations; /* into German */
    EnglishLabels *labels;
} Wish;

static Text folded(Arena *arena, Text name)
{
    static const char *const spellings[][2] = {{"ä", "ae"}, {"ö", "oe"}, {"ü", "ue"}, {"Ä", "ae"},
                                               {"Ö", "oe"}, {"Ü", "ue"}, {"ß", "ss"}, {"_", ""},
                                               {" ", ""},   {"-", ""}};
    Buffer out = {0};
    for (name = arena_lower_case(arena, name); name.length;) {
        size_t i = 0;
        while (i < COUNT_OF(spellings) && !text_starts_with(name, spellings[i][0]))
            i++;
        const bool is_respelt = i < COUNT_OF(spellings);
        buffer_add_text(&out, is_respelt ? text_of(spellings[i][1]) : (Text){name.data, 1});
        name = text_from(name, is_respelt ? strlen(spellings[i][0]) : 1);
    }
    const Text copy = arena_text(arena, buffer_text(&out));
    buffer_free(&out);
    return copy;
}

static Text bare_name(Text iri)
{
    const Text local = text_after_last(iri, "#/");
    return (Text){local.data, text_find(local, "__")};
}

/* Removes what comes before the separator, and the separator. */
static Text take_until(Text *text, const char *separator)
{
    const Text part = {text->data, text_find(*text, separator)};
    *text = text_from(*text, part.length < text->length ? part.length + strlen(separator) : part.length);
    return part;
}

static bool is_among_synonyms(const Wish *wish, Text synonyms)
{
    while (synonyms.length)
        if (text_equal(folded(wish->arena, take_until(&synonyms, "|")), wish->name))
            return true;
    return false;
}

/* A row of the glossary has German first and English last. */
static void translate(Wish *wish)
{
    for (Text rows = embedded_find("mappings/glossary.tsv")->content; rows.length;) {
        Text row = take_until(&rows, "\n");
        if (!is_among_synonyms(wish, text_after_last(row, "\t")))
            continue;
        for (Text german = take_until(&row, "\t"); german.length;)
            ARRAY_PUSH(wish->arena, wish->translations, folded(wish->arena, take_until(&german, "|")).data);
    }
}

static Text namespace_of(Text iri)
{
    OkstraTerm parts;
    if (portable_split_node(&parts, iri))
        return TEXT(PORTABLE_NAMESPACE);
    return iri.data ? (Text){iri.data, iri.length - text_after_last(iri, "#/").length} : NO_TEXT;
}

static size_t nearness_of(const Wish *wish, Text iri)
{
    const Text name = folded(wish->arena, bare_name(iri));
    if (text_equal(name, wish->name))
        return NEARNESS_SAME;
    const char *label = english_label(wish->labels, arena_text(wish->arena, bare_name(iri)).data);
    if (strings_contain_text(&wish->translations, name) ||
        (label && text_equal(folded(wish->arena, text_of(label)), wish->name)))
        return NEARNESS_TRANSLATED;
    const size_t slips =
        name.length <= EDIT_DISTANCE_MOST_LENGTH ? edit_distance(wish->name, name) : SIZE_MAX;
    if (slips <= MOST_SLIPS && slips <= (wish->name.length + 2) / LETTERS_PER_SLIP)
        return NEARNESS_MISSPELT + slips - 1;
    if (!text_equal(namespace_of(iri), namespace_of(wish->iri)))
        return NEARNESS_NONE;
    const bool is_part = (wish->name.length >= SHORTEST_PART && text_contains(name, wish->name.data)) ||
                         (name.length >= SHORTEST_PART && text_contains(wish->name, name.data));
    return is_part ? NEARNESS_PART : NEARNESS_NONE;
}

static void add_name(Strings *names, const Suggester *suggester, Text iri)
{
    const char *name = prefixes_write_name(suggester->arena, suggester->prefixes, iri);
    if (names->count < MOST_SUGGESTIONS && !strings_contain(names, name))
        ARRAY_PUSH(suggester->arena, *names, name);
}

static const char *listed(Arena *arena, const Strings *names)
{
    const char *text = names->items[0];
    for (size_t i = 1; i < names->count; i++)
        text = arena_printf(arena, "%s%s%s", text, i + 1 < names->count ? ", " : " and ", names->items[i]);
    return text;
}

const char *suggest_terms(const Suggester *suggester, Text missing, const Strings *candidates)
{
    Arena *arena = suggester->arena;
    EnglishLabels labels = {0};
    Wish wish = {arena, missing, .labels = &labels,
                 .name = folded(arena, text_cut(bare_name(missing), EDIT_DISTANCE_MOST_LENGTH))};
    translate(&wish);
    size_t best = NEARNESS_PART;
    Strings portable_names = {0}, names = {0};
    for (size_t i = 0; i < candidates->count && wish.name.length; i++) {
        const Text iri = text_of(candidates->items[i]);
        const Text portable = inventory_portable_iri(suggester->inventory, iri);
        const size_t as_stated = nearness_of(&wish, iri), as_portable = nearness_of(&wish, portable);
        const size_t nearness = as_stated < as_portable ? as_stated : as_portable;
        if (nearness > best || text_equal(portable, missing) || iri_is_key_link(iri))
            continue;
        if (nearness < best) {
            portable_names.count = 0;
            names.count = 0;
        }
        best = nearness;
        if (iri_is_portable(portable))
            add_name(&portable_names, suggester, portable);
        if (!iri_is_portable(portable) || !(iri_is_portable(iri) || iri_is_portable(missing)))
            add_name(&names, suggester, iri);
    }
    english_labels_free(&labels);
    for (size_t i = 0; i < names.count; i++)
        ARRAY_PUSH(arena, portable_names, names.items[i]);
    if (portable_names.count == 0)
        return NULL;
    return arena_printf(arena, "the nearest that it has %s %s", portable_names.count > 1 ? "are" : "is",
                        listed(arena, &portable_names));
}
