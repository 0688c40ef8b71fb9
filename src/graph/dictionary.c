/* Keeps each term once, as a record in an arena, and finds it again through a hash table. */
#include "graph/dictionary.h"

#include "base/memory.h"

enum {
    FIRST_SLOT_COUNT = 64,
    USUAL_KEY_SIZE = 256
};

struct TermRecord {
    uint32_t form;
    uint32_t length;
    char text[];
};

struct DictionarySlot {
    uint32_t hash;
    TermId id;
};

/* A text that is put together on the stack unless it is long. */
typedef struct FormKey {
    char usual[USUAL_KEY_SIZE];
    char *large;
    Text text;
} FormKey;

static bool is_xsd_string(const Term *datatype)
{
    static const char whole[] = "http://www.w3.org/2001/XMLSchema#string";
    const Text start = datatype->prefix ? datatype->prefix->iri : TEXT("");
    return start.length + datatype->text.length == strlen(whole) &&
           text_equal(start, (Text){whole, start.length}) && text_is(datatype->text, whole + start.length);
}

static char *join_key(FormKey *key, char mark, Text first, Text second)
{
    const size_t length = 1 + first.length + second.length;
    key->large = length > sizeof key->usual ? memory_resize(NULL, length) : NULL;
    char *bytes = key->large ? key->large : key->usual;
    bytes[0] = mark;
    if (first.length)
        memcpy(bytes + 1, first.data, first.length);
    if (second.length)
        memcpy(bytes + 1 + first.length, second.data, second.length);
    key->text = (Text){bytes, length};
    return bytes;
}

/* A mark for the kind of term, and after it the language or the datatype. Free `large` afterwards. */
static void make_form_key(FormKey *key, const Term *term)
{
    const Term *datatype = term->datatype;
    if (term->kind != TERM_LITERAL) {
        join_key(key, term->kind == TERM_IRI ? '<' : '_', NO_TEXT, NO_TEXT);
    } else if (term->language) {
        char *bytes = join_key(key, '@', text_of(term->language), NO_TEXT);
        for (size_t i = 1; i < key->text.length; i++)
            if (bytes[i] >= 'A' && bytes[i] <= 'Z')
                bytes[i] = (char)(bytes[i] - 'A' + 'a');
    } else if (datatype && !is_xsd_string(datatype)) {
        join_key(key, '^', datatype->prefix ? datatype->prefix->iri : NO_TEXT, datatype->text);
    } else {
        join_key(key, '"', NO_TEXT, NO_TEXT);
    }
}

const TermForm *term_forms_find(const TermForms *forms, const Term *term)
{
    FormKey key;
    make_form_key(&key, term);
    const TermForm *form = map_get(&forms->by_key, key.text);
    memory_free(key.large);
    return form;
}

const TermForm *term_forms_add(TermForms *forms, const Term *term)
{
    FormKey key;
    make_form_key(&key, term);
    void **slot = map_slot(&forms->by_key, key.text);
    if (!*slot) {
        TermForm *form = ARENA_NEW(&forms->arena, TermForm);
        const Text detail = arena_text(&forms->arena, text_from(key.text, 1));
        form->number = (uint32_t)forms->list.count;
        form->kind = term_is_blank(term) ? TERM_BLANK : term->kind;
        if (key.text.data[0] == '@')
            form->language = detail.data;
        if (key.text.data[0] == '^') {
            Term *datatype = ARENA_NEW(&forms->arena, Term);
            *datatype = term_iri(NULL, detail);
            form->datatype = datatype;
        }
        ARRAY_PUSH(&forms->arena, forms->list, form);
        *slot = form;
    }
    memory_free(key.large);
    return *slot;
}

void term_forms_free(TermForms *forms)
{
    map_free(&forms->by_key);
    arena_free(&forms->arena);
    *forms = (TermForms){0};
}

static uint32_t hash_term(const TermForm *form, Text text)
{
    return (uint32_t)hash_text(text) + form->number * 0x9E3779B9U;
}

static DictionarySlot *probe(const Dictionary *dictionary, const TermForm *form, Text text, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        DictionarySlot *slot = &dictionary->slots[i & (dictionary->slot_count - 1)];
        if (slot->id == NO_TERM)
            return slot;
        if (slot->hash != hash)
            continue;
        const TermRecord *record = dictionary->records[slot->id - 1];
        if (record->form == form->number && text_equal((Text){record->text, record->length}, text))
            return slot;
    }
}

static void grow_slots(Dictionary *dictionary)
{
    DictionarySlot *old = dictionary->slots;
    const size_t old_count = dictionary->slot_count;
    dictionary->slot_count = old_count ? old_count * 2 : FIRST_SLOT_COUNT;
    dictionary->slots = memory_zeroed(dictionary->slot_count, sizeof *old);
    const size_t mask = dictionary->slot_count - 1;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].id == NO_TERM)
            continue;
        size_t place = old[i].hash & mask;
        while (dictionary->slots[place].id != NO_TERM)
            place = (place + 1) & mask;
        dictionary->slots[place] = old[i];
    }
    memory_free(old);
}

static TermId add_record(Dictionary *dictionary, const TermForm *form, Text text)
{
    if (dictionary->count + 1 >= TERM_ID_LIMIT || text.length >= UINT32_MAX)
        return NO_TERM;
    if (dictionary->count == dictionary->capacity) {
        dictionary->capacity = dictionary->capacity ? dictionary->capacity * 2 : FIRST_SLOT_COUNT;
        dictionary->records = memory_resize(dictionary->records, dictionary->capacity * sizeof(TermRecord *));
    }
    TermRecord *record = arena_alloc(&dictionary->arena, sizeof *record + text.length + 1);
    record->form = form->number;
    record->length = (uint32_t)text.length;
    if (text.length)
        memcpy(record->text, text.data, text.length);
    record->text[text.length] = '\0';
    dictionary->records[dictionary->count++] = record;
    return (TermId)dictionary->count;
}

static Text whole_text(Buffer *joined, const Term *term)
{
    if (!term->prefix)
        return term->text;
    joined->length = 0;
    term_add_text(joined, term);
    return buffer_text(joined);
}

TermId dictionary_add(Dictionary *dictionary, const Term *term)
{
    if (dictionary->count * 3 >= dictionary->slot_count * 2)
        grow_slots(dictionary);
    const TermForm *form = term_forms_add(&dictionary->forms, term);
    const Text text = whole_text(&dictionary->joined, term);
    const uint32_t hash = hash_term(form, text);
    DictionarySlot *slot = probe(dictionary, form, text, hash);
    if (slot->id == NO_TERM)
        *slot = (DictionarySlot){hash, add_record(dictionary, form, text)};
    return slot->id;
}

TermId dictionary_find(const Dictionary *dictionary, const Term *term)
{
    const TermForm *form = term_forms_find(&dictionary->forms, term);
    if (!form || dictionary->count == 0)
        return NO_TERM;
    Buffer joined = {0};
    const Text text = whole_text(&joined, term);
    const TermId id = probe(dictionary, form, text, hash_term(form, text))->id;
    buffer_free(&joined);
    return id;
}

StoredTerm dictionary_term(const Dictionary *dictionary, TermId id)
{
    const TermRecord *record = dictionary->records[id - 1];
    return (StoredTerm){{record->text, record->length}, dictionary->forms.list.items[record->form]};
}

void dictionary_free(Dictionary *dictionary)
{
    term_forms_free(&dictionary->forms);
    arena_free(&dictionary->arena);
    memory_free(dictionary->records);
    memory_free(dictionary->slots);
    buffer_free(&dictionary->joined);
    *dictionary = (Dictionary){0};
}
