/* This file lists the formats of answers, and writes those that standards define: JSON, XML, CSV, TSV and
 * RDF. */
#include "query/results.h"

#include "base/memory.h"
#include "base/number.h"
#include "rdf/writers.h"

void json_add_string(Buffer *out, Text text)
{
    buffer_add_char(out, '"');
    term_add_escaped(out, text);
    buffer_add_char(out, '"');
}

void markup_add_text(Buffer *out, Text text)
{
    static const char *const escapes[256] = {
        ['&'] = "&amp;",  ['<'] = "&lt;",   ['>'] = "&gt;", ['"'] = "&quot;",
        ['\''] = "&#39;", ['\r'] = "&#13;", ['\n'] = "\n",  ['\t'] = "\t"};
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char c = (unsigned char)text.data[i];
        if (escapes[c] || c < ' ')
            buffer_add_string(out, escapes[c] ? escapes[c] : "\xEF\xBF\xBD");
        else
            buffer_add_char(out, (char)c);
    }
}

static const char *kind_name(const Term *term)
{
    if (term->kind == TERM_IRI)
        return "uri";
    return term->kind == TERM_LITERAL ? "literal" : "bnode";
}

static const char *truth_of(const Answer *answer)
{
    return answer->truth ? "true" : "false";
}

static void add_json_term(Buffer *out, const Term *term)
{
    buffer_printf(out, ": {\"type\": \"%s\", \"value\": ", kind_name(term));
    json_add_string(out, term->text);
    if (term->language || term->datatype) {
        buffer_add_string(out, term->language ? ", \"xml:lang\": " : ", \"datatype\": ");
        json_add_string(out, term->language ? text_of(term->language) : term->datatype->text);
    }
    buffer_add_char(out, '}');
}

static void write_json(ResultWriter *writer, const Answer *answer)
{
    Buffer *out = writer->out;
    if (answer->kind == ANSWER_BOOLEAN) {
        buffer_printf(out, "{\"head\": {}, \"boolean\": %s}\n", truth_of(answer));
        return;
    }
    buffer_add_string(out, "{\"head\": {\"vars\": [");
    for (size_t j = 0; j < answer->columns.count; j++) {
        buffer_add_string(out, j ? ", " : "");
        json_add_string(out, text_of(answer->columns.items[j]));
    }
    buffer_add_string(out, "]},\n \"results\": {\"bindings\": [");
    for (size_t i = 0; i < answer->rows.count; i++) {
        buffer_add_string(out, i ? ",\n  {" : "\n  {");
        const char *separator = "";
        for (size_t j = 0; j < answer->columns.count; j++) {
            if (!answer->rows.items[i][j])
                continue;
            buffer_add_string(out, separator);
            separator = ", ";
            json_add_string(out, text_of(answer->columns.items[j]));
            add_json_term(out, answer->rows.items[i][j]);
        }
        buffer_add_char(out, '}');
    }
    buffer_add_string(out, "\n]}}\n");
}

static void add_between(Buffer *out, const char *before, Text text, const char *after)
{
    buffer_add_string(out, before);
    markup_add_text(out, text);
    buffer_add_string(out, after);
}

static void add_xml_binding(ResultWriter *writer, const char *name, const Term *term)
{
    Buffer *out = writer->out;
    add_between(out, "<binding name=\"", text_of(name), "\"><");
    buffer_add_string(out, kind_name(term));
    if (term->language)
        add_between(out, " xml:lang=\"", text_of(term->language), "\"");
    else if (term->datatype)
        add_between(out, " datatype=\"", term->datatype->text, "\"");
    add_between(out, ">", term->text, "</");
    buffer_printf(out, "%s></binding>", kind_name(term));
    for (size_t i = 0; i < term->text.length; i++)
        if ((unsigned char)term->text.data[i] < ' ' && !char_is_space(term->text.data[i]))
            report_warning(writer->context, NOWHERE, "XML cannot hold a control character in ?%s; JSON can",
                           name);
}

static void write_xml(ResultWriter *writer, const Answer *answer)
{
    Buffer *out = writer->out;
    buffer_add_string(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                           "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n<head>");
    if (answer->kind == ANSWER_BOOLEAN) {
        buffer_printf(out, "</head>\n<boolean>%s</boolean>\n</sparql>\n", truth_of(answer));
        return;
    }
    for (size_t j = 0; j < answer->columns.count; j++)
        add_between(out, "<variable name=\"", text_of(answer->columns.items[j]), "\"/>");
    buffer_add_string(out, "</head>\n<results>\n");
    for (size_t i = 0; i < answer->rows.count; i++) {
        buffer_add_string(out, "<result>");
        for (size_t j = 0; j < answer->columns.count; j++)
            if (answer->rows.items[i][j])
                add_xml_binding(writer, answer->columns.items[j], answer->rows.items[i][j]);
        buffer_add_string(out, "</result>\n");
    }
    buffer_add_string(out, "</results>\n</sparql>\n");
}

static bool needs_apostrophe(ResultWriter *writer, const Term *term)
{
    const Text text = text_trim(term->text);
    const bool needs = writer->for_spreadsheets && text.length && *text.data && strchr("=+-@", *text.data) &&
                       number_length(text) < text.length;
    if (needs)
        writer->apostrophes++;
    return needs;
}

static void add_csv_cell(ResultWriter *writer, const Term *term)
{
    /* German spreadsheets split at ";". */
    const bool quoted = strcspn(term->text.data, "\",;\t\r\n") < term->text.length;
    buffer_printf(writer->out, "%s%s%s", quoted ? "\"" : "", needs_apostrophe(writer, term) ? "'" : "",
                  term_is_blank(term) ? "_:" : "");
    for (size_t i = 0; i < term->text.length; i++) {
        if (term->text.data[i] == '"')
            buffer_add_char(writer->out, '"');
        buffer_add_char(writer->out, term->text.data[i]);
    }
    buffer_add_string(writer->out, quoted ? "\"" : "");
}

/* Whether Turtle reads the bare text as this very literal. */
static bool is_bare_number(const Term *term)
{
    const char *text = term->text.data;
    bool type_is_implied;
    if (strpbrk(text, "eE"))
        type_is_implied = cell_has_type(term, IRI(xsd, "double"));
    else if (strchr(text, '.'))
        type_is_implied = cell_has_type(term, IRI(xsd, "decimal"));
    else
        type_is_implied = cell_has_type(term, IRI(xsd, "integer"));
    return type_is_implied && term->text.length && number_length(term->text) == term->text.length &&
           !text_ends_with(term->text, ".");
}

static void add_tsv_cell(ResultWriter *writer, const Term *term)
{
    Buffer text = {0};
    Term shown = *term;
    double number = 0;
    if (is_bare_number(term) || (writer->for_spreadsheets && cell_number(&number, term))) {
        buffer_add_text(writer->out, term->text);
        return;
    }
    buffer_add_string(&text, needs_apostrophe(writer, term) ? "'" : "");
    buffer_add_text(&text, term->text);
    shown.text = buffer_text(&text);
    term_add_ntriples(writer->out, &shown);
    buffer_free(&text);
}

static void write_separated(ResultWriter *writer, const Answer *answer, bool tabs)
{
    const char *separator = tabs ? "\t" : ",", *line_end = tabs ? "\n" : "\r\n";
    if (answer->kind == ANSWER_BOOLEAN)
        buffer_add_string(writer->out, truth_of(answer));
    for (size_t j = 0; j < answer->columns.count; j++)
        buffer_printf(writer->out, "%s%s%s", j ? separator : "", tabs ? "?" : "", answer->columns.items[j]);
    buffer_add_string(writer->out, line_end);
    for (size_t i = 0; i < answer->rows.count; i++) {
        for (size_t j = 0; j < answer->columns.count; j++) {
            buffer_add_string(writer->out, j ? separator : "");
            const Term *cell = answer->rows.items[i][j];
            if (cell && tabs)
                add_tsv_cell(writer, cell);
            else if (cell)
                add_csv_cell(writer, cell);
        }
        buffer_add_string(writer->out, line_end);
    }
    if (writer->apostrophes)
        report(writer->context, O2R_NOTE, NOWHERE,
               "texts that a spreadsheet would take for formulas got an apostrophe in front (%zu); --exact "
               "leaves it out",
               writer->apostrophes);
}

static void write_csv(ResultWriter *writer, const Answer *answer)
{
    write_separated(writer, answer, false);
}

static void write_tsv(ResultWriter *writer, const Answer *answer)
{
    write_separated(writer, answer, true);
}

static void declare_prefixes(const ResultWriter *writer, const Answer *answer, Sink *sink)
{
    Map used = {0};
    for (size_t i = 0; i < answer->rows.count; i++) {
        Row row = answer->rows.items[i];
        const Term *const terms[] = {row[0], row[1], row[2], row[2]->datatype};
        for (size_t j = 0; j < COUNT_OF(terms) && terms[j]; j++) {
            const Prefix *prefix = prefixes_split(writer->prefixes, terms[j]).prefix;
            if (prefix && map_add(&used, prefix->iri))
                sink_prefix(sink, prefix);
        }
    }
    map_free(&used);
}

/* Frees the sink. */
static void write_rdf(ResultWriter *writer, const Answer *answer, Sink *sink)
{
    declare_prefixes(writer, answer, sink);
    for (size_t i = 0; i < answer->rows.count; i++) {
        Row row = answer->rows.items[i];
        const Term subject = prefixes_split(writer->prefixes, row[0]);
        const Term predicate = prefixes_split(writer->prefixes, row[1]);
        Term object = prefixes_split(writer->prefixes, row[2]);
        Term datatype;
        if (object.datatype) {
            datatype = prefixes_split(writer->prefixes, object.datatype);
            object.datatype = &datatype;
        }
        sink_triple(sink, &subject, &predicate, &object);
    }
    sink_finish(sink);
    o2r_sink_free(sink);
}

#define RDF_WRITER(syntax)                                                                                   \
    static void write_##syntax(ResultWriter *writer, const Answer *answer)                                   \
    {                                                                                                        \
        write_rdf(writer, answer, syntax##_writer_new(writer->context, writer->out));                        \
    }
RDF_WRITER(turtle)
RDF_WRITER(lines)
RDF_WRITER(rdfxml)
RDF_WRITER(jsonld)

const ResultFormat result_formats[] = {
    {"json", "JSON", ".json", "application/sparql-results+json", write_json, false},
    {"xml", "XML", ".xml", "application/sparql-results+xml", write_xml, false},
    {"csv", "CSV", ".csv", "text/csv", write_csv, false},
    {"tsv", "TSV", ".tsv", "text/tab-separated-values", write_tsv, false},
    {"geojson", "GeoJSON", ".geojson", "application/geo+json", results_write_geojson, false},
    {"table", NULL, ".txt", "text/plain", results_write_table, false},
    {"turtle", "Turtle", ".ttl", "text/turtle", write_turtle, true},
    {"ntriples", "N-Triples", ".nt", "application/n-triples", write_lines, true},
    {"rdfxml", "RDF/XML", ".rdf", "application/rdf+xml", write_rdfxml, true},
    {"jsonld", "JSON-LD", ".jsonld", "application/ld+json", write_jsonld, true},
    {"trig", NULL, ".trig", "application/trig", write_turtle, true},
    {"nquads", NULL, ".nq", "application/n-quads", write_lines, true},
    {0},
};

const ResultFormat *result_format(const char *name)
{
    const ResultFormat *format = result_formats;
    while (format->name && !string_is(format->name, name))
        format++;
    return format->name ? format : NULL;
}
