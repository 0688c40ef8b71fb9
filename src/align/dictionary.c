/* This file reads tables of terms into the lexicon, finds the dictd dictionaries, and decides which of
 * them are worth reading for the languages of the two sides. */
#include "align/dictionary.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "io/file.h"
#include "io/path.h"
#include "io/table.h"

#include <stdlib.h>
#include <strings.h>

enum {
    MAX_ROW_WORDS = 256,
    SMALL_INDEX_BYTES = 1000000
};

bool languages_contain(const Languages *languages, Language language)
{
    for (size_t i = 0; i < languages->count; i++)
        if (language_equal(languages->items[i], language))
            return true;
    return false;
}

static void add_bridge(Dictionaries *dictionaries, Language a, Language b)
{
    ARRAY_PUSH(&dictionaries->lexicon->arena, dictionaries->bridges, (Bridge){{a, b}});
}

static bool has_bridge(const Dictionaries *dictionaries, Language a, Language b)
{
    for (size_t i = 0; i < dictionaries->bridges.count; i++) {
        const Language *ends = dictionaries->bridges.items[i].ends;
        if ((language_equal(ends[0], a) && language_equal(ends[1], b)) ||
            (language_equal(ends[0], b) && language_equal(ends[1], a)))
            return true;
    }
    return false;
}

bool dictionaries_join(const Dictionaries *dictionaries, Language a, Language b)
{
    for (size_t i = 0; i < dictionaries->bridges.count; i++) {
        for (size_t end = 0; end < 2; end++) {
            const Language third = dictionaries->bridges.items[i].ends[end];
            if (has_bridge(dictionaries, a, third) && has_bridge(dictionaries, third, b))
                return true;
        }
    }
    return has_bridge(dictionaries, a, b);
}

/* Empty for a heading that names no language. */
static Language column_language(const char *heading)
{
    const Language language = language_of(text_of(heading));
    const bool known = strlen(language.code) == 2 && strcasecmp(heading, "id") != 0 &&
                       strcasecmp(heading, "nr") != 0 && (!heading[2] || !strchr(" _", heading[2]));
    return known ? language : (Language){""};
}

static size_t term_column(const TableRow *header)
{
    static const char *const names[] = {"term", "iri", "name", "Begriff"};
    size_t column = NO_COLUMN;
    for (size_t i = 0; i < COUNT_OF(names) && column == NO_COLUMN; i++)
        column = table_column(header, names[i]);
    return column;
}

static bool is_header(const TableRow *row)
{
    size_t count = term_column(row) == NO_COLUMN ? 0 : 1;
    for (size_t i = 0; i < row->cells.count; i++)
        if (*column_language(row->cells.items[i]).code)
            count++;
    return count >= 2;
}

/* Makes all words of the row mean the same. A cell may hold several, separated by "|". */
static void link_row(Lexicon *lexicon, const TableRow *header, const TableRow *row)
{
    Word *words[MAX_ROW_WORDS];
    size_t count = 0;
    Buffer folded = {0};
    for (size_t column = 0; column < header->cells.count; column++) {
        const Language language = column_language(header->cells.items[column]);
        Text rest = text_of(table_cell(row, column));
        while (*language.code && rest.length && count < MAX_ROW_WORDS) {
            const size_t end = text_find(rest, "|");
            folded.length = 0;
            language_fold(&folded, language, (Text){rest.data, end});
            if (folded.length)
                words[count++] = lexicon_word(lexicon, language, buffer_text(&folded));
            rest = text_from(rest, end < rest.length ? end + 1 : end);
        }
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            lexicon_link(lexicon, words[i], words[j], true);
    buffer_free(&folded);
}

/* A table with a column of terms gives those terms further labels. */
static void label_terms(Side *side, const Table *table, const Map *rows)
{
    for (size_t i = 0; i < side->entities.count; i++) {
        AlignEntity *entity = side->entities.items[i];
        const Text local = iri_local_name(entity->iri);
        const Text keys[] = {text_of(entity->iri), local, {local.data, text_find(local, "___")}};
        const TableRow *row = NULL;
        for (size_t k = 0; k < COUNT_OF(keys) && !row; k++)
            row = map_get(rows, keys[k]);
        for (size_t column = 0; row && column < table->header.cells.count; column++) {
            const EntityLabel label = {table_cell(row, column),
                                       column_language(table->header.cells.items[column]), 1, NULL};
            if (label.text && *label.language.code)
                ARRAY_PUSH(&side->arena, entity->labels, label);
        }
    }
}

static void read_table(Dictionaries *dictionaries, Input *input, bool is_glossary)
{
    Table table;
    Map rows = {0};
    if (!table_read(&table, &dictionaries->lexicon->arena, dictionaries->context, input, is_header))
        return;
    const Strings *headings = &table.header.cells;
    for (size_t i = 0; i < table.rows.count; i++) {
        const char *term = table_cell(&table.rows.items[i], term_column(&table.header));
        link_row(dictionaries->lexicon, &table.header, &table.rows.items[i]);
        if (term)
            *map_slot(&rows, text_of(term)) = &table.rows.items[i];
        if (term && !text_contains(text_of(term), "/"))
            *map_slot(&rows, iri_local_name(term)) = &table.rows.items[i];
    }
    for (size_t i = 0; i < COUNT_OF(dictionaries->sides) && rows.count; i++)
        label_terms(dictionaries->sides[i], &table, &rows);
    for (size_t i = 0; i < headings->count && !is_glossary; i++)
        for (size_t j = 0; j < i; j++)
            if (*column_language(headings->items[i]).code && *column_language(headings->items[j]).code)
                add_bridge(dictionaries, column_language(headings->items[i]),
                           column_language(headings->items[j]));
    map_free(&rows);
}

void dictionaries_add_glossary(Dictionaries *dictionaries)
{
    const EmbeddedFile *file = embedded_find("mappings/glossary.tsv");
    Input *input = input_open_text(dictionaries->context, file->path, file->content);
    if (input)
        read_table(dictionaries, input, true);
    input_close(input);
}

/* Notes a dictd file, unless one of that name is noted already. Returns false for any other file. */
static bool offer(Dictionaries *dictionaries, const char *path)
{
    Dictd dictd;
    if (!dictd_from_path(&dictd, &dictionaries->lexicon->arena, path))
        return false;
    const Text name = text_after_last(text_of(dictd.index), "/");
    for (size_t i = 0; i < dictionaries->offered.count; i++)
        if (text_equal(name, text_after_last(text_of(dictionaries->offered.items[i].index), "/")))
            return true;
    ARRAY_PUSH(&dictionaries->lexicon->arena, dictionaries->offered, dictd);
    return true;
}

/* False for a file that is no dictionary. */
static bool add_file(Dictionaries *dictionaries, const char *path, bool alone)
{
    Input *input = input_open(dictionaries->context, path);
    const bool is_dictd = input && offer(dictionaries, path);
    const bool is_table = input && !is_dictd && table_recognises(input_head(input), is_header);
    if (is_table)
        read_table(dictionaries, input, false);
    else if (input && alone && !is_dictd)
        input_refuse_foreign(input);
    input_close(input);
    return is_dictd || is_table;
}

bool dictionaries_add(Dictionaries *dictionaries, const char *path)
{
    Strings files = {0};
    bool found = false;
    if (path_is_folder(path))
        path_list_files(&files, &dictionaries->lexicon->arena, dictionaries->context, path);
    else
        found = add_file(dictionaries, path, true);
    for (size_t i = 0; i < files.count && !context_failed(dictionaries->context); i++)
        found |= add_file(dictionaries, files.items[i], false);
    dictionaries->named_count = dictionaries->offered.count;
    if (!found)
        report_error(dictionaries->context, O2R_BAD_INPUT, (Place){path, 0},
                     "no dictionary: expected a table with a column for each language, such as \"de\" and "
                     "\"nl\", or dictd files named like deu-nld.index");
    return !context_failed(dictionaries->context);
}

void dictionaries_add_installed(Dictionaries *dictionaries)
{
    Arena *arena = &dictionaries->lexicon->arena;
    const char *setting = getenv("XDG_DATA_DIRS");
    for (Text rest = text_of(setting && *setting ? setting : "/usr/local/share:/usr/share"); rest.length;) {
        const size_t end = text_find(rest, ":");
        const char *folder = arena_printf(arena, "%.*s/dictd", (int)end, rest.data);
        Strings names = {0};
        if (path_is_folder(folder))
            path_list_names(&names, arena, dictionaries->context, folder);
        for (size_t i = 0; i < names.count; i++)
            if (text_starts_with(text_of(names.items[i]), "freedict-"))
                offer(dictionaries, arena_printf(arena, "%s/%s", folder, names.items[i]));
        rest = text_from(rest, end < rest.length ? end + 1 : end);
    }
}

static bool is_offered(const Dictionaries *dictionaries, Language from, Language to)
{
    for (size_t i = 0; i < dictionaries->offered.count; i++)
        if (language_equal(dictionaries->offered.items[i].from, from) &&
            language_equal(dictionaries->offered.items[i].to, to))
            return true;
    return false;
}

static bool reaches(const Dictionaries *dictionaries, Language from, const Languages *languages)
{
    for (size_t i = 0; i < languages->count; i++)
        if (language_equal(from, languages->items[i]) ||
            is_offered(dictionaries, from, languages->items[i]) ||
            is_offered(dictionaries, languages->items[i], from))
            return true;
    return false;
}

/* Whether a dictionary from `own` to `other` leads to the far side, directly or through a third language.
 * Only the languages with the best dictionaries serve as the third: more would cost time and add little. */
static bool is_useful(const Dictionaries *dictionaries, Language own, Language other,
                      const Languages *far_side)
{
    static const char *const third_languages[] = {"en", "de", "fr", NULL};
    return !language_equal(own, other) &&
           (languages_contain(far_side, other) ||
            (text_is_one_of(text_of(other.code), third_languages) && reaches(dictionaries, other, far_side)));
}

static bool is_small(const Dictd *dictd)
{
    return file_size(dictd->index) < SMALL_INDEX_BYTES;
}

bool dictionaries_read(Dictionaries *dictionaries, const Languages *source, const Languages *target)
{
    const Languages *sides[] = {source, target};
    for (size_t i = 0; i < dictionaries->offered.count && !context_failed(dictionaries->context); i++) {
        const Dictd *dictd = &dictionaries->offered.items[i];
        const bool named = i < dictionaries->named_count;
        bool forwards = false, backwards = false;
        for (size_t side = 0; side < 2; side++) {
            forwards |= languages_contain(sides[side], dictd->from) &&
                        (named || is_useful(dictionaries, dictd->from, dictd->to, sides[1 - side]));
            backwards |= languages_contain(sides[side], dictd->to) &&
                         (named || is_useful(dictionaries, dictd->to, dictd->from, sides[1 - side]));
        }
        /* Reading backwards unpacks the whole file. For a large one that is not worth it if the dictionary
         * for the opposite direction is there, which says the same. */
        if (!is_small(dictd) && is_offered(dictionaries, dictd->to, dictd->from))
            backwards = false;
        if ((forwards || backwards) &&
            dictd_read(dictionaries->lexicon, dictionaries->context, dictd, backwards))
            add_bridge(dictionaries, dictd->from, dictd->to);
    }
    return !context_failed(dictionaries->context);
}
