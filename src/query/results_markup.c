/* This file writes an answer in the JSON and XML formats of SPARQL results. */
#include "query/results.h"

void json_add_string(Buffer *out, Text text)
{
    buffer_add_char(out, '"');
    term_add_escaped(out, text);
    buffer_add_char(out, '"');
}

bool markup_add_text(Buffer *out, Text text)
{
    static const char *const escapes[256] = {
        ['&'] = "&amp;",  ['<'] = "&lt;",   ['>'] = "&gt;", ['"'] = "&quot;",
        ['\''] = "&#39;", ['\r'] = "&#13;", ['\n'] = "\n",  ['\t'] = "\t"};
    bool is_exact = true;
    size_t written = 0;
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char c = (unsigned char)text.data[i];
        if (!escapes[c] && c >= ' ')
            continue;
        buffer_add(out, text.data + written, i - written);
        buffer_add_string(out, escapes[c] ? escapes[c] : "\xEF\xBF\xBD");
        is_exact = is_exact && escapes[c];
        written = i + 1;
    }
    if (written < text.length)
        buffer_add_text(out, text_from(text, written));
    return is_exact;
}

static const char *kind_name(const Term *term)
{
    if (term->kind == TERM_IRI)
        return "uri";
    return term->kind == TERM_LITERAL ? "literal" : "bnode";
}

static void write_json_truth(ResultWriter *writer, bool truth)
{
    buffer_printf(writer->out, "{\"head\": {}, \"boolean\": %s}\n", truth ? "true" : "false");
}

static void begin_json(ResultWriter *writer)
{
    Buffer *out = writer->out;
    const Strings *columns = &writer->ahead.columns;
    buffer_add_string(out, "{\"head\": {\"vars\": [");
    for (size_t i = 0; i < columns->count; i++) {
        buffer_add_string(out, i ? ", " : "");
        json_add_string(out, text_of(columns->items[i]));
    }
    buffer_add_string(out, "]},\n \"results\": {\"bindings\": [");
}

static void add_json_term(Buffer *out, const Term *term)
{
    buffer_add_string(out, ": {\"type\": \"");
    buffer_add_string(out, kind_name(term));
    buffer_add_string(out, "\", \"value\": ");
    json_add_string(out, term->text);
    if (term->language || term->datatype) {
        buffer_add_string(out, term->language ? ", \"xml:lang\": " : ", \"datatype\": ");
        json_add_string(out, term->language ? text_of(term->language) : term->datatype->text);
    }
    buffer_add_char(out, '}');
}

static void write_json_row(ResultWriter *writer, const Term *const *cells)
{
    Buffer *out = writer->out;
    const Strings *columns = &writer->ahead.columns;
    const char *separator = "";
    buffer_add_string(out, writer->rows_written ? ",\n  {" : "\n  {");
    for (size_t i = 0; i < columns->count; i++) {
        if (!cells[i])
            continue;
        buffer_add_string(out, separator);
        separator = ", ";
        json_add_string(out, text_of(columns->items[i]));
        add_json_term(out, cells[i]);
    }
    buffer_add_char(out, '}');
}

static void end_json(ResultWriter *writer)
{
    buffer_add_string(writer->out, "\n]}}\n");
}

const ResultMethods json_results = {
    .truth = write_json_truth, .begin = begin_json, .row = write_json_row, .end = end_json};

#define XML_START                                                                                            \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"                                                           \
    "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n<head>"

static void add_between(Buffer *out, const char *before, Text text, const char *after)
{
    buffer_add_string(out, before);
    markup_add_text(out, text);
    buffer_add_string(out, after);
}

static void write_xml_truth(ResultWriter *writer, bool truth)
{
    buffer_printf(writer->out, XML_START "</head>\n<boolean>%s</boolean>\n</sparql>\n",
                  truth ? "true" : "false");
}

static void begin_xml(ResultWriter *writer)
{
    const Strings *columns = &writer->ahead.columns;
    buffer_add_string(writer->out, XML_START);
    for (size_t i = 0; i < columns->count; i++)
        add_between(writer->out, "<variable name=\"", text_of(columns->items[i]), "\"/>");
    buffer_add_string(writer->out, "</head>\n<results>\n");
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
    buffer_add_char(out, '>');
    if (!markup_add_text(out, term->text))
        report_warning(writer->context, NOWHERE, "XML cannot hold a control character in ?%s; JSON can",
                       name);
    buffer_add_string(out, "</");
    buffer_add_string(out, kind_name(term));
    buffer_add_string(out, "></binding>");
}

static void write_xml_row(ResultWriter *writer, const Term *const *cells)
{
    const Strings *columns = &writer->ahead.columns;
    buffer_add_string(writer->out, "<result>");
    for (size_t i = 0; i < columns->count; i++)
        if (cells[i])
            add_xml_binding(writer, columns->items[i], cells[i]);
    buffer_add_string(writer->out, "</result>\n");
}

static void end_xml(ResultWriter *writer)
{
    buffer_add_string(writer->out, "</results>\n</sparql>\n");
}

const ResultMethods xml_results = {
    .truth = write_xml_truth, .begin = begin_xml, .row = write_xml_row, .end = end_xml};
