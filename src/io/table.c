/* Parses tables whose cells are separated by tabs, semicolons or commas, as spreadsheets save them. */
#include "io/table.h"

#include "io/text_input.h"

#include <strings.h>

enum {
    MAX_TITLE_ROWS = 20
};

typedef struct Cursor {
    Text rest;
    char separator;
    uint64_t line;
    uint64_t unclosed_line; /* where a quote opens that never closes, or 0 */
} Cursor;

/* Takes one character. Each kind of line end is one "\n". */
static char take(Cursor *cursor)
{
    const char c = cursor->rest.data[0];
    cursor->rest = text_from(cursor->rest, text_starts_with(cursor->rest, "\r\n") ? 2 : 1);
    if (c != '\r' && c != '\n')
        return c;
    cursor->line++;
    return '\n';
}

static void read_quoted(Buffer *cell, Cursor *cursor)
{
    const uint64_t line = cursor->line;
    while (cursor->rest.length) {
        const char c = take(cursor);
        if (c == '"' && !text_starts_with(cursor->rest, "\""))
            return;
        if (c == '"')
            take(cursor);
        buffer_add_char(cell, c);
    }
    cursor->unclosed_line = line;
}

/* True if the row goes on. A quote within a cell, as in `2" pipe`, is text. */
static bool read_cell(Buffer *cell, Cursor *cursor)
{
    bool blank = true;
    cell->length = 0;
    while (cursor->rest.length) {
        const char c = take(cursor);
        if (c == cursor->separator || c == '\n')
            return c != '\n';
        if (c == '"' && blank)
            read_quoted(cell, cursor);
        else
            buffer_add_char(cell, c);
        blank &= c == ' ';
    }
    return false;
}

static TableRow read_row(Arena *arena, Cursor *cursor)
{
    TableRow row = {.line = cursor->line};
    Buffer cell = {0};
    for (bool more = true; more;) {
        more = read_cell(&cell, cursor);
        ARRAY_PUSH(arena, row.cells, arena_text(arena, text_trim(buffer_text(&cell))).data);
    }
    buffer_free(&cell);
    return row;
}

static size_t filled_cells(const TableRow *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->cells.count; i++)
        count += *row->cells.items[i] != '\0';
    return count;
}

/* Leaves the cursor after the header. Of several separators that give one, that with the most cells wins. */
static bool find_header(TableRow *header, Cursor *found, Arena *arena, Text text, TableHeaderTest *is_header)
{
    *header = (TableRow){0};
    for (const char *separator = "\t;,"; *separator; separator++) {
        Cursor cursor = {text, *separator, 1, 0};
        for (size_t i = 0; i < MAX_TITLE_ROWS && cursor.rest.length; i++) {
            const TableRow row = read_row(arena, &cursor);
            if (!(is_header ? is_header(&row) : filled_cells(&row) >= 2))
                continue;
            if (filled_cells(&row) > filled_cells(header)) {
                *header = row;
                *found = cursor;
            }
            break;
        }
    }
    return header->cells.count > 0;
}

bool table_recognises(Text head, TableHeaderTest *is_header)
{
    Arena arena = {0};
    TableRow header;
    Cursor cursor;
    const bool found = find_header(&header, &cursor, &arena, text_input_decode_head(&arena, head), is_header);
    arena_free(&arena);
    return found;
}

static bool read_text(Buffer *text, Context *context, Input *input)
{
    TextInput decoder = {.context = context, .input = input};
    while (text_input_read(text, &decoder))
        continue;
    text_input_free(&decoder);
    const Text all = buffer_text(text);
    if (memchr(all.data, '\0', all.length))
        report_error(context, O2R_BAD_INPUT, (Place){input_name(input), 0},
                     "not a text table: the file holds NUL bytes");
    return !context_failed(context);
}

bool table_read(Table *table, Arena *arena, Context *context, Input *input, TableHeaderTest *is_header)
{
    *table = (Table){0};
    Buffer text = {0};
    Cursor cursor = {0};
    if (read_text(&text, context, input) &&
        !find_header(&table->header, &cursor, arena, buffer_text(&text), is_header))
        report_error(context, O2R_BAD_INPUT, (Place){input_name(input), 1},
                     "the first %d rows hold no header that names the columns", MAX_TITLE_ROWS);
    while (cursor.rest.length) {
        const TableRow row = read_row(arena, &cursor);
        if (filled_cells(&row))
            ARRAY_PUSH(arena, table->rows, row);
    }
    if (cursor.unclosed_line)
        report_error(context, O2R_BAD_INPUT, (Place){input_name(input), cursor.unclosed_line},
                     "a quoted cell starts here and is not closed");
    buffer_free(&text);
    return !context_failed(context);
}

size_t table_column(const TableRow *header, const char *name)
{
    for (size_t i = 0; i < header->cells.count; i++)
        if (strcasecmp(header->cells.items[i], name) == 0)
            return i;
    return NO_COLUMN;
}

const char *table_cell(const TableRow *row, size_t column)
{
    return column < row->cells.count && *row->cells.items[column] ? row->cells.items[column] : NULL;
}
