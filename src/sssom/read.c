/* This file reads SSSOM TSV, both as we write it and as a spreadsheet saves it again, with other
 * separators, quotes and padding. */
#include "base/iri.h"
#include "base/number.h"
#include "io/path.h"
#include "io/table.h"
#include "io/text_input.h"
#include "sssom/columns.h"

#include <strings.h>

typedef struct SssomReader {
    MappingSet *set;
    Context *context;
    Place place;
    size_t positions[COLUMN_COUNT];
    ARRAY(size_t) other_positions;
} SssomReader;

static bool is_header(const TableRow *row)
{
    return table_column(row, "subject_id") != NO_COLUMN && table_column(row, "object_id") != NO_COLUMN;
}

static Text take_line(Text *rest)
{
    Text line = {rest->data, 0};
    while (line.length < rest->length && line.data[line.length] != '\n' && line.data[line.length] != '\r')
        line.length++;
    *rest = text_from(*rest, line.length);
    if (text_starts_with(*rest, "\r\n"))
        *rest = text_from(*rest, 2);
    else if (rest->length)
        *rest = text_from(*rest, 1);
    return line;
}

/* A spreadsheet fills each line up with empty cells. */
static Text without_padding(Text line, const char *separators)
{
    for (;;) {
        if (line.length && strchr(separators, line.data[line.length - 1]))
            line.length--;
        else if (line.length > 2 && text_ends_with(line, "\"\"") &&
                 strchr(separators, line.data[line.length - 3]))
            line.length -= 2;
        else
            return line;
    }
}

/* Splits the text before the table off. */
static Text take_metadata(Text *rest)
{
    const char *start = rest->data;
    for (Text ahead = *rest; ahead.length; *rest = ahead) {
        const Text line = without_padding(take_line(&ahead), "\t;, ");
        if (line.length && !text_is(line, "\"\"") && !text_starts_with(line, "#") &&
            !text_starts_with(line, "\"#"))
            break;
    }
    return (Text){start, (size_t)(rest->data - start)};
}

bool sssom_recognises(const Sniff *sniff)
{
    Arena arena = {0};
    Text text = text_input_decode_head(&arena, sniff->head);
    take_metadata(&text);
    const bool recognised = table_recognises(text, is_header);
    arena_free(&arena);
    return recognised;
}

static const char *separator_of(Text header)
{
    if (text_contains(header, "\t"))
        return "\t";
    return text_contains(header, ";") ? ";" : ",";
}

/* A line of the metadata without its "#", and without the quotes and the padding of a spreadsheet. */
static Text metadata_line(Arena *arena, Text line, Text header)
{
    line = without_padding(line, separator_of(header));
    if (!text_starts_with(line, "\""))
        return arena_text(arena, line.length ? text_from(line, 1) : line);
    char *plain = arena_zeroed(arena, line.length);
    size_t length = 0;
    for (size_t i = strlen("\"#"); i < line.length; i++) {
        if (text_starts_with(text_from(line, i), "\"\""))
            i++; /* a doubled quote stands for one */
        else if (line.data[i] == '"')
            continue;
        plain[length++] = line.data[i];
    }
    return text_of(plain);
}

static void read_prefix(SssomReader *reader, Text line)
{
    Arena *arena = &reader->set->arena;
    const size_t colon = text_find(line, ":");
    const char *name = yaml_scalar(arena, (Text){line.data, colon});
    const Text iri = text_of(yaml_scalar(arena, text_from(line, colon < line.length ? colon + 1 : colon)));
    if (iri_is_valid(iri))
        ARRAY_PUSH(arena, reader->set->prefixes, (Prefix){name, iri});
    else
        report_error(reader->context, O2R_BAD_INPUT, reader->place,
                     "the curie_map needs \"prefix: IRI\" here, not \"%.*s\"", TEXT_SHOWN(text_trim(line)));
}

static void read_metadata(SssomReader *reader, Text block, Text table)
{
    const Text header = take_line(&table);
    MappingSet *set = reader->set;
    size_t indent = SIZE_MAX; /* some tools write "# key" */
    bool in_curie_map = false;
    while (block.length) {
        reader->place.line++;
        Text line = metadata_line(&set->arena, take_line(&block), header);
        const size_t spaces = strspn(line.data, " ");
        if (spaces == line.length)
            continue;
        indent = spaces < indent ? spaces : indent;
        line = text_from(line, indent);
        if (spaces == indent)
            in_curie_map = text_is(text_trim(line), "curie_map:");
        if (!in_curie_map)
            ARRAY_PUSH(&set->arena, set->metadata, line.data);
        else if (spaces > indent && line.data[spaces - indent] != '#')
            read_prefix(reader, line);
    }
    const char *format = mapping_set_value(set, "review_format");
    if (format && !string_is(format, REVIEW_FORMAT))
        report_error(reader->context, O2R_BAD_INPUT, (Place){reader->place.file, 0},
                     "review_format %s is of a later release; this one reads " REVIEW_FORMAT, format);
}

static const char *read_iri(SssomReader *reader, const Column *column, const char *cell)
{
    Text text = text_of(cell);
    const size_t colon = text_find(text, ":");
    const Prefix *prefix = mapping_set_prefix_named(reader->set, (Text){cell, colon});
    if (prefix && colon < text.length)
        text = text_of(arena_printf(&reader->set->arena, "%s%s", prefix->iri.data, cell + colon + 1));
    else if (text_starts_with(text, "<") && text_ends_with(text, ">"))
        text = arena_text(&reader->set->arena, (Text){cell + 1, text.length - 2});
    else if (colon < text.length && !text_contains(text, "://") && !text_starts_with(text, "urn:"))
        report_error(reader->context, O2R_BAD_INPUT, reader->place,
                     "the prefix of \"%.*s\" is not in the curie_map at the top of the file",
                     TEXT_SHOWN(text));
    if (!iri_is_valid(text))
        report_error(reader->context, O2R_BAD_INPUT, reader->place, "the %s \"%.*s\" is no CURIE or IRI",
                     column->name, TEXT_SHOWN(text_of(cell)));
    return text.data;
}

static const char *read_confidence(SssomReader *reader, const char *cell)
{
    char *number = memcpy(arena_alloc(&reader->set->arena, strlen(cell) + 1), cell, strlen(cell) + 1);
    char *comma = strchr(number, ',');
    double value = 0;
    if (comma)
        *comma = '.';
    if (!number_parse(&value, text_of(number)) || value < 0 || value > 1)
        report_warning(reader->context, reader->place, "the confidence \"%s\" is no number from 0 to 1",
                       cell);
    return number;
}

static Review read_review(SssomReader *reader, const char *cell)
{
    for (Review review = REVIEW_ACCEPTED; review <= REVIEW_REJECTED; review++)
        if (strcasecmp(cell, review_names[review]) == 0)
            return review;
    report_error(reader->context, O2R_BAD_INPUT, reader->place,
                 "the review is \"accepted\", \"rejected\" or empty, not \"%s\"", cell);
    return REVIEW_OPEN;
}

static void read_cell(SssomReader *reader, Mapping *row, const Column *column, const char *cell)
{
    switch (column->kind) {
    case CELL_TEXT:
        *mapping_cell(row, column) = cell;
        break;
    case CELL_IRI:
        *mapping_cell(row, column) = read_iri(reader, column, cell);
        break;
    case CELL_NUMBER:
        *mapping_cell(row, column) = read_confidence(reader, cell);
        break;
    case CELL_MODIFIER:
        row->review = REVIEW_REJECTED;
        if (strcasecmp(cell, "Not") != 0)
            report_error(reader->context, O2R_BAD_INPUT, reader->place,
                         "the predicate_modifier is \"Not\" or empty, not \"%s\"", cell);
        break;
    case CELL_REVIEW: /* comes after the modifier, and overrules it */
        row->review = read_review(reader, cell);
        break;
    }
}

static void read_row(SssomReader *reader, const TableRow *cells)
{
    MappingSet *set = reader->set;
    Mapping row = {.line = cells->line};
    reader->place.line = cells->line;
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        const char *cell = table_cell(cells, reader->positions[i]);
        if (cell)
            read_cell(reader, &row, &sssom_columns[i], cell);
        else if (sssom_columns[i].required)
            report_error(reader->context, O2R_BAD_INPUT, reader->place, "the row has no %s",
                         sssom_columns[i].name);
    }
    for (size_t i = 0;
         i < reader->other_positions.count && reader->other_positions.items[i] < cells->cells.count; i++)
        ARRAY_PUSH(&set->arena, row.others, cells->cells.items[reader->other_positions.items[i]]);
    if (!context_failed(reader->context))
        ARRAY_PUSH(&set->arena, set->rows, row);
}

/* Finds the positions of the known columns. Every other column that is not empty is kept as it is, even
 * one without a heading, because it may hold a reviewer's notes. */
static void find_columns(SssomReader *reader, const Table *table)
{
    MappingSet *set = reader->set;
    size_t width = table->header.cells.count;
    for (size_t i = 0; i < table->rows.count; i++)
        width = table->rows.items[i].cells.count > width ? table->rows.items[i].cells.count : width;
    bool *is_other = arena_zeroed(&set->arena, width);
    for (size_t i = 0; i <= table->rows.count; i++) {
        const TableRow *row = i ? &table->rows.items[i - 1] : &table->header;
        for (size_t position = 0; position < row->cells.count; position++)
            is_other[position] |= table_cell(row, position) != NULL;
    }
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        reader->positions[i] = table_column(&table->header, sssom_columns[i].name);
        if (reader->positions[i] != NO_COLUMN)
            is_other[reader->positions[i]] = false;
    }
    for (size_t position = 0; position < width; position++) {
        const char *name = table_cell(&table->header, position);
        if (!is_other[position])
            continue;
        ARRAY_PUSH(&set->arena, reader->other_positions, position);
        ARRAY_PUSH(&set->arena, set->other_columns,
                   name ? name : arena_printf(&set->arena, "column_%zu", position + 1));
    }
}

static void remove_apostrophes(TableRow *row)
{
    for (size_t i = 0; i < row->cells.count; i++)
        if (row->cells.items[i][0] == '\'' && looks_like_formula(row->cells.items[i]))
            row->cells.items[i]++;
}

static void read_table(SssomReader *reader, Text rows)
{
    /* The table reader gets one quoted cell of empty lines in place of the metadata, so that the rows keep
     * their line numbers. The byte order mark tells it that the text is UTF-8 already. */
    Buffer text = {0};
    buffer_add_string(&text, "\xEF\xBB\xBF");
    if (reader->place.line > 0) {
        buffer_add_char(&text, '"');
        for (uint64_t line = 1; line < reader->place.line; line++)
            buffer_add_char(&text, '\n');
        buffer_add_string(&text, "\"\n");
    }
    buffer_add_text(&text, rows);
    Table table;
    Input *input = input_open_text(reader->context, reader->place.file, buffer_text(&text));
    if (!table_recognises(buffer_text(&text), is_header)) {
        report_error(reader->context, O2R_BAD_INPUT, (Place){reader->place.file, reader->place.line + 1},
                     "not SSSOM: there is no header with subject_id and object_id");
    } else if (input && table_read(&table, &reader->set->arena, reader->context, input, is_header)) {
        remove_apostrophes(&table.header);
        for (size_t i = 0; i < table.rows.count; i++)
            remove_apostrophes(&table.rows.items[i]);
        find_columns(reader, &table);
        for (size_t i = 0; i < table.rows.count && !context_failed(reader->context); i++)
            read_row(reader, &table.rows.items[i]);
    }
    input_close(input);
    buffer_free(&text);
}

bool sssom_read(MappingSet *set, Context *context, Input *input)
{
    SssomReader reader = {.set = set, .context = context, .place = {input_name(input), 0}};
    TextInput decoder = {.context = context, .input = input};
    Buffer text = {0};
    while (text_input_read(&text, &decoder))
        continue;
    text_input_free(&decoder);
    Text rest = buffer_text(&text);
    const Text metadata = take_metadata(&rest);
    read_metadata(&reader, metadata, rest);
    if (!context_failed(context))
        read_table(&reader, rest);
    buffer_free(&text);
    return !context_failed(context);
}

/* A context of its own keeps quiet about what is wrong with the file. */
bool sssom_file_holds_decisions(const char *path)
{
    if (!path_is_file(path))
        return false;
    Context *context = o2r_context_new();
    Input *input = input_open(context, path);
    MappingSet set = {0};
    bool found = false;
    if (input) {
        const Sniff sniff = sniff_input(&set.arena, input);
        const bool is_sssom = sssom_recognises(&sniff);
        found = is_sssom && !sssom_read(&set, context, input);
    }
    for (size_t i = 0; i < set.rows.count && !found; i++)
        found = set.rows.items[i].review != REVIEW_OPEN;
    mapping_set_free(&set);
    input_close(input);
    o2r_context_free(context);
    return found;
}
