/* This file writes an answer as a table with aligned columns, for people at a terminal. The widths
 * depend on all rows, so this is the one format that holds them all. */
#include "base/number.h"
#include "query/results.h"

#include <utf8proc.h>

enum {
    WKT_SHOWN = 48,
    MAX_PADDED_WIDTH = 100
};

typedef struct ShownCell {
    const char *text;
    size_t width;
    bool is_number;
} ShownCell;

Text results_show_literal(Arena *arena, const Term *literal)
{
    double number = 0;
    Text text = literal->text;
    if (cell_number(&number, literal) && text_contains(text, "E"))
        return text_of(arena_printf(arena, "%.15g", number));
    if (!cell_is_wkt(literal))
        return text;
    if (text_starts_with(text, "<") && text_contains(text, ">"))
        text = text_trim(text_from(text, text_find(text, ">") + 1));
    const size_t length = text_cut(text, WKT_SHOWN).length;
    return text_of(arena_printf(arena, "%.*s%s", (int)length, text.data, length < text.length ? "…" : ""));
}

/* Control characters would break the line, or steer the terminal. */
static ShownCell cell_of(Arena *arena, Text text)
{
    Buffer out = {0};
    ShownCell cell = {0};
    for (Text rest = text; rest.length;) {
        unsigned long code = 0;
        const size_t length = text_decode_utf8(&code, rest);
        const bool is_control = length == 0 || code < ' ' || (code >= 0x7F && code < 0xA0);
        buffer_add_text(&out, is_control ? TEXT(" ") : (Text){rest.data, length});
        cell.width += is_control ? 1 : (size_t)utf8proc_charwidth((int32_t)code);
        rest = text_from(rest, length ? length : 1);
    }
    cell.text = arena_text(arena, buffer_text(&out)).data;
    buffer_free(&out);
    return cell;
}

static Text text_to_show(Arena *arena, const Prefixes *prefixes, const Term *term)
{
    if (!term)
        return TEXT("");
    if (term->kind == TERM_IRI)
        return text_of(prefixes_shorten(arena, prefixes, term->text));
    if (term->kind == TERM_LITERAL)
        return results_show_literal(arena, term);
    return text_of(arena_printf(arena, "_:%s", term->text.data));
}

static ShownCell show(Arena *arena, const Prefixes *prefixes, const Term *term)
{
    double number = 0;
    ShownCell cell = cell_of(arena, text_to_show(arena, prefixes, term));
    cell.is_number = cell_number(&number, term);
    return cell;
}

static void add_line(Buffer *out, const ShownCell *cells, const size_t *widths, size_t count)
{
    const size_t start = out->length;
    for (size_t j = 0; j < count; j++) {
        const int padding = widths[j] > cells[j].width ? (int)(widths[j] - cells[j].width) : 0;
        buffer_printf(out, "%*s%s%*s  ", cells[j].is_number ? padding : 0, "", cells[j].text,
                      cells[j].is_number ? 0 : padding, "");
    }
    while (out->length > start && out->data[out->length - 1] == ' ')
        out->length--;
    buffer_add_char(out, '\n');
}

typedef struct TableState {
    size_t *widths;
    ShownCell *cells; /* row by row */
} TableState;

static void write_truth(ResultWriter *writer, bool truth)
{
    buffer_add_string(writer->out, truth ? "true\n" : "false\n");
}

static void widen(size_t *width, ShownCell cell)
{
    if (cell.width > *width && cell.width <= MAX_PADDED_WIDTH)
        *width = cell.width;
}

static void begin_table(ResultWriter *writer)
{
    TableState *state = writer->state;
    Arena *arena = &writer->arena;
    const Answer *answer = &writer->ahead;
    const size_t count = answer->columns.count;
    ShownCell *names = arena_zeroed(arena, count * sizeof *names);
    ShownCell *dashes = arena_zeroed(arena, count * sizeof *dashes);
    state->widths = arena_zeroed(arena, count * sizeof *state->widths);
    state->cells = arena_zeroed(arena, answer->rows.count * count * sizeof *state->cells);
    for (size_t j = 0; j < count; j++) {
        size_t *width = &state->widths[j];
        names[j] = cell_of(arena, text_of(answer->columns.items[j]));
        widen(width, names[j]);
        for (size_t i = 0; i < answer->rows.count && !context_failed(writer->context); i++) {
            state->cells[i * count + j] = show(arena, writer->prefixes, answer->rows.items[i][j]);
            widen(width, state->cells[i * count + j]);
        }
        dashes[j] = cell_of(arena, (Text){memset(arena_alloc(arena, *width), '-', *width), *width});
    }
    add_line(writer->out, names, state->widths, count);
    add_line(writer->out, dashes, state->widths, count);
}

static void write_line(ResultWriter *writer, const Term *const *cells)
{
    const TableState *state = writer->state;
    const size_t count = writer->ahead.columns.count;
    (void)cells;
    add_line(writer->out, state->cells + writer->rows_written * count, state->widths, count);
}

const ResultMethods table_results = {.rows_ahead = SIZE_MAX,
                                     .state_size = sizeof(TableState),
                                     .truth = write_truth,
                                     .begin = begin_table,
                                     .row = write_line};
