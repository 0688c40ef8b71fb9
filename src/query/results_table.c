/* This file writes an answer as a table with aligned columns, for people at a terminal. */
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

const char *results_show_literal(Arena *arena, const Term *literal)
{
    double number = 0;
    Text text = literal->text;
    if (cell_number(&number, literal) && text_contains(text, "E"))
        return arena_printf(arena, "%.15g", number);
    if (!cell_is_wkt(literal))
        return text.data;
    if (text_starts_with(text, "<") && text_contains(text, ">"))
        text = text_trim(text_from(text, text_find(text, ">") + 1));
    size_t length = text.length > WKT_SHOWN ? WKT_SHOWN : text.length;
    /* The cut must not fall within a UTF-8 sequence. */
    while (length && (text.data[length] & 0xC0) == 0x80)
        length--;
    return arena_printf(arena, "%.*s%s", (int)length, text.data, length < text.length ? "…" : "");
}

/* Control characters would break the line, or steer the terminal. */
static ShownCell cell_of(Arena *arena, const char *string)
{
    Buffer out = {0};
    ShownCell cell = {0};
    for (Text rest = text_of(string); rest.length;) {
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

static const char *text_to_show(Arena *arena, const Prefixes *prefixes, const Term *term)
{
    if (!term)
        return "";
    if (term->kind == TERM_IRI)
        return prefixes_shorten(arena, prefixes, term->text);
    if (term->kind == TERM_LITERAL)
        return results_show_literal(arena, term);
    return arena_printf(arena, "_:%s", term->text.data);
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

void results_write_table(ResultWriter *writer, const Answer *answer)
{
    if (answer->kind == ANSWER_BOOLEAN) {
        buffer_add_string(writer->out, answer->truth ? "true\n" : "false\n");
        return;
    }
    Arena arena = {0};
    /* The first two lines are the names of the columns, and the dashes below them. */
    const size_t count = answer->columns.count, lines = answer->rows.count + 2;
    ShownCell *cells = arena_zeroed(&arena, lines * count * sizeof *cells);
    size_t *widths = arena_zeroed(&arena, count * sizeof *widths);
    for (size_t j = 0; j < count; j++) {
        cells[j] = cell_of(&arena, answer->columns.items[j]);
        for (size_t i = 0; i < answer->rows.count; i++)
            cells[(i + 2) * count + j] = show(&arena, writer->prefixes, answer->rows.items[i][j]);
        for (size_t i = 0; i < lines; i++)
            if (cells[i * count + j].width > widths[j] && cells[i * count + j].width <= MAX_PADDED_WIDTH)
                widths[j] = cells[i * count + j].width;
        cells[count + j] = cell_of(&arena, memset(arena_zeroed(&arena, widths[j] + 1), '-', widths[j]));
    }
    for (size_t i = 0; i < lines; i++)
        add_line(writer->out, cells + i * count, widths, count);
    arena_free(&arena);
}
