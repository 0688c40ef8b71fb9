/* This file writes an answer in the CSV and TSV formats of SPARQL results. */
#include "base/number.h"
#include "query/results.h"

typedef struct SeparatedState {
    size_t apostrophes;
} SeparatedState;

static bool looks_like_formula(const Term *term)
{
    const Text text = text_trim(term->text);
    return text.length && *text.data && strchr("=+-@", *text.data) && number_length(text) < text.length;
}

static bool takes_apostrophe(const ResultWriter *writer, const Term *term)
{
    return writer->for_spreadsheets && looks_like_formula(term);
}

static void count_apostrophe(ResultWriter *writer)
{
    SeparatedState *state = writer->state;
    state->apostrophes++;
}

static void end_separated(ResultWriter *writer)
{
    const SeparatedState *state = writer->state;
    if (state->apostrophes)
        report(writer->context, O2R_NOTE, NOWHERE,
               "texts that a spreadsheet would take for formulas got an apostrophe in front (%zu); --exact "
               "leaves it out",
               state->apostrophes);
}

static void write_head(ResultWriter *writer, const char *mark, const char *separator, const char *line_end)
{
    const Strings *columns = &writer->ahead.columns;
    for (size_t i = 0; i < columns->count; i++)
        buffer_printf(writer->out, "%s%s%s", i ? separator : "", mark, columns->items[i]);
    buffer_add_string(writer->out, line_end);
}

static void write_csv_truth(ResultWriter *writer, bool truth)
{
    buffer_add_string(writer->out, truth ? "true\r\n" : "false\r\n");
}

static void begin_csv(ResultWriter *writer)
{
    write_head(writer, "", ",", "\r\n");
}

static void add_with_quotes_doubled(Buffer *out, Text text)
{
    for (const char *quote = memchr(text.data, '"', text.length); quote;
         quote = memchr(text.data, '"', text.length)) {
        const size_t length = (size_t)(quote - text.data) + 1;
        buffer_add(out, text.data, length);
        buffer_add_char(out, '"');
        text = text_from(text, length);
    }
    buffer_add_text(out, text);
}

static void add_csv_cell(ResultWriter *writer, const Term *term)
{
    Buffer *out = writer->out;
    /* German spreadsheets split at ";". The search also stops at a NUL, so a text with one is quoted. */
    const bool is_quoted = strcspn(term->text.data, "\",;\t\r\n") < term->text.length;
    if (is_quoted)
        buffer_add_char(out, '"');
    if (takes_apostrophe(writer, term)) {
        buffer_add_char(out, '\'');
        count_apostrophe(writer);
    }
    if (term_is_blank(term))
        buffer_add_string(out, "_:");
    if (is_quoted) {
        add_with_quotes_doubled(out, term->text);
        buffer_add_char(out, '"');
    } else {
        buffer_add_text(out, term->text);
    }
}

static void write_csv_row(ResultWriter *writer, const Term *const *cells)
{
    for (size_t i = 0; i < writer->ahead.columns.count; i++) {
        if (i > 0)
            buffer_add_char(writer->out, ',');
        if (cells[i])
            add_csv_cell(writer, cells[i]);
    }
    buffer_add_string(writer->out, "\r\n");
}

const ResultMethods csv_results = {.state_size = sizeof(SeparatedState),
                                   .truth = write_csv_truth,
                                   .begin = begin_csv,
                                   .row = write_csv_row,
                                   .end = end_separated};

static void write_tsv_truth(ResultWriter *writer, bool truth)
{
    buffer_add_string(writer->out, truth ? "true\n" : "false\n");
}

static void begin_tsv(ResultWriter *writer)
{
    write_head(writer, "?", "\t", "\n");
}

/* Whether Turtle reads the bare text as this very literal. */
static bool is_bare_number(const Term *term)
{
    const char *text = term->text.data;
    if (!term->datatype || term->text.length == 0 || number_length(term->text) < term->text.length ||
        text_ends_with(term->text, "."))
        return false;
    if (strpbrk(text, "eE"))
        return cell_has_type(term, IRI(xsd, "double"));
    if (strchr(text, '.'))
        return cell_has_type(term, IRI(xsd, "decimal"));
    return cell_has_type(term, IRI(xsd, "integer"));
}

static void add_with_apostrophe(ResultWriter *writer, const Term *term)
{
    Buffer text = {0};
    Term shown = *term;
    buffer_add_char(&text, '\'');
    buffer_add_text(&text, term->text);
    shown.text = buffer_text(&text);
    term_add_ntriples(writer->out, &shown);
    buffer_free(&text);
    count_apostrophe(writer);
}

static void add_tsv_cell(ResultWriter *writer, const Term *term)
{
    double number = 0;
    if (is_bare_number(term) || (writer->for_spreadsheets && cell_number(&number, term)))
        buffer_add_text(writer->out, term->text);
    else if (takes_apostrophe(writer, term))
        add_with_apostrophe(writer, term);
    else
        term_add_ntriples(writer->out, term);
}

static void write_tsv_row(ResultWriter *writer, const Term *const *cells)
{
    for (size_t i = 0; i < writer->ahead.columns.count; i++) {
        if (i > 0)
            buffer_add_char(writer->out, '\t');
        if (cells[i])
            add_tsv_cell(writer, cells[i]);
    }
    buffer_add_char(writer->out, '\n');
}

const ResultMethods tsv_results = {.state_size = sizeof(SeparatedState),
                                   .truth = write_tsv_truth,
                                   .begin = begin_tsv,
                                   .row = write_tsv_row,
                                   .end = end_separated};
