/* Skims the bytes of transfers for their TIDs and BIDs. A second run of the XML parser would add a third to
 * the time of a conversion, so this only jumps from one "=" to the next, and passes over comments and CDATA.
 * It misses an id that has a character reference. */
#include "readers/xtf/preview.h"

#include "base/memory.h"
#include "io/text_input.h"

enum {
    READ_SIZE = 1 << 16,
    /* A start tag that is longer may be cut between two reads. */
    MAX_TAG_LENGTH = 4096
};

typedef struct Preview {
    IdPreview part;
    Arena arena;
    Strings paths;
    PreviewScope scope; /* of what `ids` has */
    size_t count;
    IdIndex ids;
    Map class_names;
} Preview;

typedef struct Skimmer {
    Preview *preview;
    uint64_t basket;
    const char *awaited; /* the end of the comment or CDATA section at hand, or NULL */
} Skimmer;

static void destroy(IdPreview *part)
{
    Preview *preview = (Preview *)part;
    id_index_free(&preview->ids);
    map_free(&preview->class_names);
    arena_free(&preview->arena);
    memory_free(preview);
}

static Preview *preview_of(DataSet *set)
{
    if (set->preview)
        return (Preview *)set->preview;
    Preview *preview = memory_zeroed(1, sizeof *preview);
    preview->part.destroy = destroy;
    id_index_init(&preview->ids, set->context, sizeof(PreviewedId));
    for (size_t i = 0; i < set->rereadable.count; i++)
        ARRAY_PUSH(&preview->arena, preview->paths, set->rereadable.items[i]);
    set->preview = &preview->part;
    return preview;
}

void xtf_preview_add_file(DataSet *set, const char *path)
{
    Preview *preview = preview_of(set);
    if (strings_contain(&preview->paths, path))
        return;
    ARRAY_PUSH(&preview->arena, preview->paths, path);
    preview->scope = PREVIEW_NOTHING;
}

/* The name of the start tag that is still open at the end of the text. Absent outside a tag. */
static Text open_tag(Text before)
{
    size_t start = before.length;
    while (start && before.data[start - 1] != '<') {
        if (before.data[start - 1] == '>' || before.length - start > MAX_TAG_LENGTH)
            return NO_TEXT;
        start--;
    }
    size_t end = start;
    while (end < before.length && !char_is_space(before.data[end]))
        end++;
    return start ? (Text){before.data + start, end - start} : NO_TEXT;
}

static Text quoted_value(Text after)
{
    while (after.length && char_is_space(after.data[0]))
        after = text_from(after, 1);
    if (after.length == 0 || (after.data[0] != '"' && after.data[0] != '\''))
        return NO_TEXT;
    const char *end = memchr(after.data + 1, after.data[0], after.length - 1);
    return end ? text_trim((Text){after.data + 1, (size_t)(end - after.data) - 1}) : NO_TEXT;
}

static void note_id(Skimmer *skimmer, Text id, Text before)
{
    Preview *preview = skimmer->preview;
    const bool is_wanted = preview->scope == PREVIEW_ALL || ili_is_capital_uuid(id);
    const Text tag = is_wanted ? open_tag(before) : NO_TEXT;
    if (!tag.data)
        return;
    const Text name = text_after_last(tag, ".:");
    void **slot = map_slot(&preview->class_names, name);
    if (!*slot)
        *slot = (void *)arena_text(&preview->arena, name).data;
    PreviewedId record;
    memset(&record, 0, sizeof record);
    record.basket = skimmer->basket;
    record.class_name = *slot;
    if (id.length == ILI_UUID_LENGTH)
        memcpy(record.spelling, id.data, ILI_UUID_LENGTH);
    char room[ILI_UUID_LENGTH];
    if (id_index_add(&preview->ids, ili_folded_id(room, id), &record))
        preview->count++;
}

/* `before` and `after` are what stands on either side of an "=". */
static void skim_attribute(Skimmer *skimmer, Text before, Text after)
{
    const size_t name_length = strlen("TID");
    while (before.length && char_is_space(before.data[before.length - 1]))
        before.length--;
    if (before.length <= name_length)
        return;
    const Text name = text_from(before, before.length - name_length);
    const char separator = name.data[-1];
    const bool is_prefixed = separator == ':';
    if (!is_prefixed && !char_is_space(separator))
        return;
    if (memcmp(name.data, is_prefixed ? "tid" : "TID", name_length) == 0) {
        note_id(skimmer, quoted_value(after), before);
    } else if (memcmp(name.data, is_prefixed ? "bid" : "BID", name_length) == 0) {
        /* In 2.3 a reference or an object may have a BID too, and only a basket is called "Model.Topic". */
        const Text tag = open_tag(before);
        const bool has_one_point =
            tag.data && text_find(tag, ".") + 1 + text_after_last(tag, ".").length == tag.length;
        if (is_prefixed || has_one_point)
            skimmer->basket = ili_basket_key(quoted_value(after));
    }
}

static void skim_markup(Skimmer *skimmer, Text text)
{
    for (const char *sign = memchr(text.data, '=', text.length); sign;) {
        const size_t position = (size_t)(sign - text.data);
        const Text after = text_from(text, position + 1);
        skim_attribute(skimmer, (Text){text.data, position}, after);
        sign = memchr(after.data, '=', after.length);
    }
}

/* The position of the next "<!", or the length. */
static size_t find_declaration(Text text)
{
    const char *mark = memchr(text.data, '!', text.length);
    while (mark && (mark == text.data || mark[-1] != '<'))
        mark = memchr(mark + 1, '!', text.length - (size_t)(mark + 1 - text.data));
    return mark ? (size_t)(mark - text.data) - 1 : text.length;
}

static void skim(Skimmer *skimmer, Text text)
{
    while (text.length) {
        if (skimmer->awaited) {
            const size_t end = text_find(text, skimmer->awaited);
            if (end == text.length)
                return;
            text = text_from(text, end);
            skimmer->awaited = NULL;
        }
        const size_t start = find_declaration(text);
        skim_markup(skimmer, (Text){text.data, start});
        text = text_from(text, start);
        if (text.length == 0)
            return;
        skimmer->awaited = ">";
        if (text_starts_with(text, "<!--"))
            skimmer->awaited = "-->";
        else if (text_starts_with(text, "<![CDATA["))
            skimmer->awaited = "]]>";
    }
}

/* The length up to and with the last ">", so that no tag is cut. */
static size_t complete_length(Text text)
{
    const size_t rest = text_after_last(text, ">").length;
    return rest > MAX_TAG_LENGTH ? text.length : text.length - rest;
}

/* Markup and ids are ASCII, so only UTF-16 must be decoded. It has a NUL in its first "<". */
static bool is_wide(Text head)
{
    const size_t mark_and_character = 4;
    return head.length >= mark_and_character && memchr(head.data, '\0', mark_and_character);
}

static bool read_more(Buffer *bytes, Input *input)
{
    const size_t length = input_read(input, buffer_reserve(bytes, READ_SIZE), READ_SIZE);
    bytes->length += length;
    return length > 0;
}

static void skim_file(Preview *preview, Context *context, const char *path)
{
    Input *input = input_open(context, path);
    if (!input)
        return;
    const bool must_decode = is_wide(input_head(input));
    TextInput decoder = {.context = context, .input = input};
    Skimmer skimmer = {.preview = preview};
    Buffer bytes = {0};
    while (!context_failed(context) &&
           (must_decode ? text_input_read(&bytes, &decoder) : read_more(&bytes, input))) {
        const size_t complete = complete_length(buffer_text(&bytes));
        skim(&skimmer, (Text){bytes.data, complete});
        bytes.length -= complete;
        memmove(bytes.data, bytes.data + complete, bytes.length);
    }
    buffer_free(&bytes);
    text_input_free(&decoder);
    input_close(input);
}

static void widen(Preview *preview, Context *context, PreviewScope scope)
{
    /* To the caller this is no progress through the file. */
    o2r_progress_handler *on_progress = context->on_progress;
    context->on_progress = NULL;
    preview->scope = scope;
    for (size_t i = 0; i < preview->paths.count; i++)
        skim_file(preview, context, preview->paths.items[i]);
    context->on_progress = on_progress;
}

bool xtf_preview_find(PreviewedId *found, DataSet *set, Text id, PreviewScope scope)
{
    Preview *preview = preview_of(set);
    if (preview->scope < scope)
        widen(preview, set->context, scope);
    char room[ILI_UUID_LENGTH];
    return preview->count && id_index_find(found, &preview->ids, ili_folded_id(room, id));
}
