/* Writes a store's root as bytes, and reads it back. Reading trusts nothing: each number is checked against
 * what it counts or points to. */
#include "graph/store/root.h"

#include "graph/store/bytes.h"

/* Generations and rows stay below this, so that each fits a lock's number and an integer of SQLite. */
#define MAX_SERIAL_NUMBER ((uint64_t)1 << 60)

/* These numbers are part of the format. */
typedef enum FormCode {
    FORM_IRI,
    FORM_BLANK,
    FORM_STRING,
    FORM_LANGUAGE,
    FORM_DATATYPE
} FormCode;

static void encode_form(Buffer *bytes, const TermForm *form)
{
    FormCode code = FORM_STRING;
    Text detail = TEXT("");
    if (form->kind != TERM_LITERAL) {
        code = form->kind == TERM_IRI ? FORM_IRI : FORM_BLANK;
    } else if (form->language) {
        code = FORM_LANGUAGE;
        detail = text_of(form->language);
    } else if (form->datatype) {
        code = FORM_DATATYPE;
        detail = form->datatype->text;
    }
    bytes_add_number(bytes, code);
    bytes_add_text(bytes, detail);
}

static void decode_form(Root *root, ByteReader *reader)
{
    const FormCode code = (FormCode)bytes_read_number(reader, FORM_DATATYPE);
    const Text detail = arena_text(&root->arena, bytes_read_text(reader));
    const Term datatype = term_iri(NULL, detail);
    const Term examples[] = {[FORM_IRI] = {.kind = TERM_IRI},
                             [FORM_BLANK] = {.kind = TERM_BLANK},
                             [FORM_STRING] = {.kind = TERM_LITERAL},
                             [FORM_LANGUAGE] = {.kind = TERM_LITERAL, .language = detail.data},
                             [FORM_DATATYPE] = {.kind = TERM_LITERAL, .datatype = &datatype}};
    const size_t number = root->forms.list.count;
    bytes_require(reader, term_forms_add(&root->forms, &examples[code])->number == number);
}

static void encode_generations(Buffer *bytes, Generations generations)
{
    bytes_add_number(bytes, generations.first);
    bytes_add_number(bytes, generations.last);
}

static Generations decode_generations(const Root *root, ByteReader *reader)
{
    const uint64_t first = bytes_read_number(reader, root->generation);
    return (Generations){first, bytes_read_number(reader, root->generation)};
}

static void encode_part(Buffer *bytes, const StoredPart *part)
{
    bytes_add_number(bytes, part->name);
    bytes_add_number(bytes, part->is_implicit ? 1 : 0);
    encode_generations(bytes, part->loads);
}

static void decode_part(Root *root, ByteReader *reader)
{
    StoredPart part = {.name = bytes_read_32(reader)};
    part.is_implicit = bytes_read_number(reader, 1) == 1;
    part.loads = decode_generations(root, reader);
    ARRAY_PUSH(&root->arena, root->parts, part);
}

static void encode_set(Buffer *bytes, const StoredSet *set)
{
    bytes_add_number(bytes, set->triple_count);
    bytes_add_number(bytes, set->members.count);
    for (size_t i = 0; i < set->members.count; i++)
        bytes_add_number(bytes, set->members.parts[i]);
}

static void decode_set(Root *root, ByteReader *reader)
{
    const uint64_t triple_count = bytes_read_32(reader);
    const size_t count = bytes_read_count(reader);
    uint32_t *parts = arena_alloc(&root->arena, count * sizeof *parts);
    for (size_t i = 0; i < count; i++) {
        parts[i] = bytes_read_32(reader);
        bytes_require(reader, parts[i] < root->parts.count && (i == 0 || parts[i - 1] < parts[i]));
    }
    bytes_require(reader, (count == 0) == (triple_count == 0));
    ARRAY_PUSH(&root->arena, root->sets, (StoredSet){{parts, count}, triple_count});
}

static void encode_prefix(Buffer *bytes, const StoredPrefix *stored)
{
    bytes_add_text(bytes, text_of(stored->prefix.name));
    bytes_add_text(bytes, stored->prefix.iri);
    encode_generations(bytes, stored->loads);
}

static void decode_prefix(Root *root, ByteReader *reader)
{
    StoredPrefix stored = {.prefix.name = arena_text(&root->arena, bytes_read_text(reader)).data};
    stored.prefix.iri = arena_text(&root->arena, bytes_read_text(reader));
    stored.loads = decode_generations(root, reader);
    ARRAY_PUSH(&root->arena, root->prefixes, stored);
}

static void encode_directory(Buffer *bytes, const Root *root, size_t sequence)
{
    const Directory *directory = &root->directories[sequence];
    bytes_add_number(bytes, directory->count);
    for (size_t i = 0; i < directory->count; i++) {
        const BlockEntry *entry = &directory->items[i];
        bytes_add_number(bytes, entry->row);
        bytes_add_number(bytes, entry->generation);
        bytes_add_number(bytes, entry->checksum);
        bytes_add_number(bytes, entry->count);
        if (sequence >= KEY_SEQUENCE_COUNT)
            continue;
        bytes_add_number(bytes, entry->common_set == MIXED_SETS ? 0 : entry->common_set + 1);
        for (size_t position = 0; position < POSITION_COUNT; position++)
            bytes_add_number(bytes, entry->first.ids[position]);
    }
}

static void decode_directory(Root *root, ByteReader *reader, size_t sequence)
{
    const size_t count = bytes_read_count(reader);
    BlockEntry *entries = arena_zeroed(&root->arena, count * sizeof *entries);
    root->directories[sequence] = (Directory){entries, count, count};
    for (size_t i = 0; i < count; i++) {
        BlockEntry *entry = &entries[i];
        entry->row = bytes_read_number(reader, root->last_row);
        entry->generation = bytes_read_number(reader, root->generation);
        entry->checksum = bytes_read_32(reader);
        entry->count = (uint32_t)bytes_read_number(reader, MAX_BLOCK_ITEMS);
        bytes_require(reader, entry->count > 0);
        if (sequence >= KEY_SEQUENCE_COUNT)
            continue;
        const uint64_t set = bytes_read_number(reader, sequence == SEQUENCE_HASHES ? 1 : root->sets.count);
        entry->common_set = set == 0 ? MIXED_SETS : (uint32_t)set - 1;
        for (size_t position = 0; position < POSITION_COUNT; position++)
            entry->first.ids[position] = bytes_read_32(reader);
        bytes_require(reader, i == 0 || key_is_before(&entries[i - 1].first, &entry->first));
    }
}

static void decode_retired(Root *root, ByteReader *reader)
{
    RetiredBlock block = {.row = bytes_read_number(reader, root->last_row)};
    block.users = decode_generations(root, reader);
    ARRAY_PUSH(&root->arena, root->retired, block);
}

void root_encode(Buffer *bytes, const Root *root)
{
    bytes_add_number(bytes, root->generation);
    bytes_add_number(bytes, root->last_row);
    bytes_add_number(bytes, root->term_weight);
    bytes_add_number(bytes, root->stale_weight);
    bytes_add_number(bytes, root->forms.list.count);
    for (size_t i = 0; i < root->forms.list.count; i++)
        encode_form(bytes, root->forms.list.items[i]);
    bytes_add_number(bytes, root->parts.count);
    for (size_t i = 0; i < root->parts.count; i++)
        encode_part(bytes, &root->parts.items[i]);
    bytes_add_number(bytes, root->sets.count);
    for (size_t i = 0; i < root->sets.count; i++)
        encode_set(bytes, &root->sets.items[i]);
    bytes_add_number(bytes, root->prefixes.count);
    for (size_t i = 0; i < root->prefixes.count; i++)
        encode_prefix(bytes, &root->prefixes.items[i]);
    for (size_t sequence = 0; sequence < SEQUENCE_COUNT; sequence++)
        encode_directory(bytes, root, sequence);
    bytes_add_number(bytes, root->retired.count);
    for (size_t i = 0; i < root->retired.count; i++) {
        bytes_add_number(bytes, root->retired.items[i].row);
        encode_generations(bytes, root->retired.items[i].users);
    }
}

static void decode_list(Root *root, ByteReader *reader, void (*decode_item)(Root *, ByteReader *))
{
    const size_t count = bytes_read_count(reader);
    for (size_t i = 0; i < count && !reader->is_wrong; i++)
        decode_item(root, reader);
}

static bool counts_agree(const Root *root)
{
    const uint64_t term_count = root_item_count(root, SEQUENCE_TERMS);
    uint64_t triple_count = 0;
    for (size_t i = 0; i < root->sets.count; i++)
        triple_count += root->sets.items[i].triple_count;
    for (size_t order = 0; order < ORDER_COUNT; order++)
        if (root_item_count(root, order) != triple_count)
            return false;
    for (size_t i = 0; i < root->parts.count; i++)
        if (root->parts.items[i].name == NO_TERM || root->parts.items[i].name > term_count)
            return false;
    return triple_count <= UINT32_MAX && term_count < TERM_ID_LIMIT &&
           root_item_count(root, SEQUENCE_HASHES) == term_count &&
           root_item_count(root, SEQUENCE_BOXES) <= term_count &&
           (term_count == 0 || root->forms.list.count > 0);
}

bool root_decode(Root *root, Text bytes)
{
    ByteReader reader = {bytes, false};
    root->generation = bytes_read_number(&reader, MAX_SERIAL_NUMBER);
    root->last_row = bytes_read_number(&reader, MAX_SERIAL_NUMBER);
    root->term_weight = bytes_read_number(&reader, UINT64_MAX);
    root->stale_weight = bytes_read_number(&reader, UINT64_MAX);
    decode_list(root, &reader, decode_form);
    decode_list(root, &reader, decode_part);
    decode_list(root, &reader, decode_set);
    decode_list(root, &reader, decode_prefix);
    for (size_t sequence = 0; sequence < SEQUENCE_COUNT; sequence++)
        decode_directory(root, &reader, sequence);
    decode_list(root, &reader, decode_retired);
    return bytes_are_done(&reader) && root->generation > 0 && counts_agree(root);
}

void root_free(Root *root)
{
    term_forms_free(&root->forms);
    arena_free(&root->arena);
    *root = (Root){0};
}

uint64_t root_item_count(const Root *root, size_t sequence)
{
    const Directory *directory = &root->directories[sequence];
    uint64_t count = 0;
    for (size_t i = 0; i < directory->count; i++)
        count += directory->items[i].count;
    return count;
}

void root_retire(Root *root, const BlockEntry *entry)
{
    ARRAY_PUSH(&root->arena, root->retired,
               (RetiredBlock){entry->row, {entry->generation, root->generation - 1}});
}

void root_clear(Root *root)
{
    for (size_t sequence = 0; sequence < SEQUENCE_COUNT; sequence++) {
        Directory *directory = &root->directories[sequence];
        for (size_t i = 0; i < directory->count; i++)
            root_retire(root, &directory->items[i]);
        directory->count = 0;
    }
    term_forms_free(&root->forms);
    root->term_weight = root->stale_weight = 0;
    root->parts.count = root->sets.count = root->prefixes.count = 0;
}
