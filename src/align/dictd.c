/* This file reads FreeDict's dictionaries in the dictd format. Their entries are laid out for people:
 *
 *     headword /pronunciation/ <grammar>
 *     1. [subject] translation <grammar>, translation
 *     2. translation
 *         Note: ...
 */
#include "align/dictionary.h"
#include "io/dictzip.h"
#include "io/file.h"

#include <stdlib.h>

enum {
    MAX_ENTRY_BYTES = 1 << 20,
    MAX_PHRASE_BYTES = 48,
    MAX_NUMBER_DIGITS = 8
};

typedef struct DictdEntry {
    uint64_t offset;
    uint64_t length;
} DictdEntry;

typedef struct DictdReader {
    Lexicon *lexicon;
    const Dictd *dictd;
    bool backwards;
    Arena arena;
    ARRAY(DictdEntry) entries;
    Buffer headword;
    Buffer translation;
} DictdReader;

bool dictd_from_path(Dictd *dictd, Arena *arena, const char *path)
{
    Text base = text_of(path);
    if (text_ends_with(base, ".dict.dz"))
        base.length -= strlen(".dz");
    if (!text_ends_with(base, ".dict") && !text_ends_with(base, ".index"))
        return false;
    base.length -= text_after_last(base, ".").length + 1;
    const Text name = text_after_last(base, "/");
    const Text to = text_after_last(name, "-");
    if (to.length == name.length)
        return false;
    dictd->to = language_of(to);
    dictd->from = language_of(text_after_last((Text){name.data, name.length - to.length - 1}, "-"));
    dictd->index = arena_printf(arena, "%.*s.index", (int)base.length, base.data);
    return *dictd->from.code && *dictd->to.code;
}

static Text take_until(Text *rest, char end)
{
    const char *found = rest->length ? memchr(rest->data, end, rest->length) : NULL;
    const Text taken = {rest->data, found ? (size_t)(found - rest->data) : rest->length};
    *rest = text_from(*rest, found ? taken.length + 1 : taken.length);
    return taken;
}

/* The index counts with the digits of base 64. */
static bool parse_number(uint64_t *number, Text text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    *number = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char *digit = memchr(digits, text.data[i], sizeof digits - 1);
        if (!digit)
            return false;
        *number = *number * 64 + (uint64_t)(digit - digits);
    }
    return text.length > 0 && text.length <= MAX_NUMBER_DIGITS;
}

static void choose_entries(DictdReader *reader, Context *context, Text index)
{
    for (uint64_t number = 1; index.length && !context_failed(context); number++) {
        Text line = take_until(&index, '\n');
        const Text headword = take_until(&line, '\t');
        if (headword.length > MAX_PHRASE_BYTES || headword.length == 0 || text_starts_with(headword, "00"))
            continue;
        reader->headword.length = 0;
        language_fold(&reader->headword, reader->dictd->from, headword);
        if (!reader->backwards &&
            !lexicon_wants(reader->lexicon, reader->dictd->from, buffer_text(&reader->headword)))
            continue;
        DictdEntry entry;
        if (parse_number(&entry.offset, take_until(&line, '\t')) &&
            parse_number(&entry.length, text_trim(take_until(&line, '\t'))) &&
            entry.length <= MAX_ENTRY_BYTES)
            ARRAY_PUSH(&reader->arena, reader->entries, entry);
        else
            report_error(context, O2R_BAD_INPUT, (Place){reader->dictd->index, number},
                         "expected a headword, an offset and a length");
    }
}

/* The end of the text closes a phrase as a comma does. */
static char char_or_comma(Text text, size_t position)
{
    if (position < text.length)
        return text.data[position];
    return ',';
}

/* Folds the text up to the next comma, without remarks in brackets and without "sth." and its like. */
static void take_phrase(Buffer *folded, Language language, Text *rest)
{
    size_t depth = 0, word_start = 0, plain = 0, i = 0;
    bool ended = false; /* by the grammar, or the pronunciation */
    folded->length = 0;
    for (; i <= rest->length; i++) {
        const char c = char_or_comma(*rest, i);
        if (!strchr(" .,;/<>[](){}", c))
            continue;
        if (depth == 0 && !ended)
            language_fold(folded, language, (Text){rest->data + plain, i - plain});
        plain = i + 1;
        if (c == '.')
            folded->length = word_start;
        word_start = folded->length;
        if (depth == 0 && (c == '<' || c == '/') && folded->length)
            ended = true;
        if (strchr("<[({", c))
            depth++;
        if (depth && strchr(">])}", c))
            depth--;
        if (depth == 0 && (c == ',' || c == ';'))
            break;
    }
    *rest = text_from(*rest, i < rest->length ? i + 1 : rest->length);
}

static void read_translations(DictdReader *reader, Text line)
{
    Lexicon *lexicon = reader->lexicon;
    const Dictd *dictd = reader->dictd;
    const Text headword = buffer_text(&reader->headword);
    const bool wanted = lexicon_wants_form(lexicon, dictd->from, headword);
    while (line.length) {
        take_phrase(&reader->translation, dictd->to, &line);
        const Text translation = buffer_text(&reader->translation);
        if (translation.length && translation.length <= MAX_PHRASE_BYTES &&
            (wanted || lexicon_wants_form(lexicon, dictd->to, translation)))
            lexicon_link(lexicon, lexicon_word(lexicon, dictd->from, headword),
                         lexicon_word(lexicon, dictd->to, translation), false);
    }
}

/* The translations are on the line after the headword. If that line starts with "1. ", the later numbered
 * lines hold translations too; otherwise they are definitions, and are skipped. */
static void read_entry(DictdReader *reader, Text entry)
{
    Text line = take_until(&entry, '\n');
    take_phrase(&reader->headword, reader->dictd->from, &line);
    const bool numbered = text_starts_with(entry, "1. ");
    for (bool first = true; entry.length && reader->headword.length && (first || numbered); first = false) {
        line = take_until(&entry, '\n');
        if (first || (line.length > 2 && char_is_digit(line.data[0]) && line.data[1] == '.'))
            read_translations(reader, line);
    }
}

static int by_offset(const void *a, const void *b)
{
    const DictdEntry *x = a, *y = b;
    return (x->offset > y->offset) - (x->offset < y->offset);
}

static void read_entries(DictdReader *reader, Context *context)
{
    const Text index = text_of(reader->dictd->index);
    const char *plain =
        arena_printf(&reader->arena, "%.*s.dict", (int)(index.length - strlen(".index")), index.data);
    DictdEntry *entries = reader->entries.items;
    Dictzip file;
    if (dictzip_open(&file, context,
                     file_exists(plain) ? plain : arena_printf(&reader->arena, "%s.dz", plain)))
        qsort(entries, reader->entries.count, sizeof *entries, by_offset);
    for (size_t i = 0; i < reader->entries.count && !context_failed(context); i++) {
        const bool again = i > 0 && entries[i].offset == entries[i - 1].offset;
        const Text entry = again ? NO_TEXT : dictzip_read(&file, entries[i].offset, entries[i].length);
        if (entry.length)
            read_entry(reader, entry);
    }
    dictzip_close(&file);
}

bool dictd_read(Lexicon *lexicon, Context *context, const Dictd *dictd, bool backwards)
{
    DictdReader reader = {.lexicon = lexicon, .dictd = dictd, .backwards = backwards};
    Buffer index = {0};
    Input *input = input_open(context, dictd->index);
    if (input && input_read_all(&index, input))
        choose_entries(&reader, context, buffer_text(&index));
    input_close(input);
    buffer_free(&index);
    if (reader.entries.count && !context_failed(context))
        read_entries(&reader, context);
    buffer_free(&reader.headword);
    buffer_free(&reader.translation);
    arena_free(&reader.arena);
    return !context_failed(context);
}
