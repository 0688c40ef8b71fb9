/* This file reads an endpoint's answer. Tables come as XML, which every store writes and libxml2 reads. */
#include "query/endpoint.h"
#include "rdf/read.h"
#include "xml/xml.h"

typedef struct AnswerReader {
    Answer *answer;
    Arena *arena;
    Context *context;
    Buffer text;
    AnswerRow row;
    size_t column;
    Term term, datatype;
    bool has_answer;
} AnswerReader;

static const char *attribute(AnswerReader *reader, const char *name, int count, const xmlChar **attributes)
{
    for (const xmlChar **one = attributes; count-- > 0; one += 5)
        if (string_is((const char *)one[0], name))
            return arena_text(reader->arena, (Text){(const char *)one[3], (size_t)(one[4] - one[3])}).data;
    return NULL;
}

static void on_start(void *parser, const xmlChar *local_name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                     const xmlChar **attributes)
{
    AnswerReader *reader = xml_user(parser);
    const Text name = text_of((const char *)local_name);
    const char *variable = attribute(reader, "name", count, attributes);
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted;
    reader->text.length = 0;
    reader->has_answer |= text_is_one_of(name, WORDS("results", "boolean"));
    if (text_is(name, "variable") && variable && !reader->row)
        ARRAY_PUSH(reader->arena, reader->answer->columns, variable);
    else if (text_is(name, "result"))
        reader->row = answer_add_row(reader->answer, reader->arena);
    else if (text_is(name, "binding"))
        reader->column = answer_column(reader->answer, variable);
    reader->datatype = term_iri(NULL, text_of(attribute(reader, "datatype", count, attributes)));
    reader->term = (Term){.datatype = reader->datatype.text.data ? &reader->datatype : NULL,
                          .language = attribute(reader, "lang", count, attributes)};
}

static void on_end(void *parser, const xmlChar *local_name, const xmlChar *prefix, const xmlChar *uri)
{
    static const char *const kinds[] = {
        [TERM_IRI] = "uri", [TERM_LITERAL] = "literal", [TERM_BLANK] = "bnode"};
    AnswerReader *reader = xml_user(parser);
    const Text text = buffer_text(&reader->text);
    (void)prefix, (void)uri;
    if (string_is((const char *)local_name, "boolean"))
        reader->answer->truth = text_is_one_of(text_trim(text), WORDS("true", "1"));
    for (TermKind kind = TERM_IRI; kind <= TERM_BLANK && reader->row; kind++) {
        if (!string_is((const char *)local_name, kinds[kind]) ||
            reader->column >= reader->answer->columns.count)
            continue;
        reader->term.kind = kind;
        reader->term.text =
            kind == TERM_LITERAL ? text : text_after_last(text_trim(text), kind == TERM_BLANK ? "/" : "");
        reader->row[reader->column] = answer_term(reader->arena, &reader->term);
    }
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    buffer_add(&((AnswerReader *)xml_user(parser))->text, text, (size_t)length);
}

static void on_statement(void *user, const Statement *statement)
{
    AnswerReader *reader = user;
    AnswerRow row = answer_add_row(reader->answer, reader->arena);
    row[0] = answer_term(reader->arena, statement->subject);
    row[1] = answer_term(reader->arena, statement->predicate);
    row[2] = answer_term(reader->arena, statement->object);
}

/* Oxigraph leaves a carriage return in a literal bare, and XML would read it as a line end. */
static Text with_returns_kept(Arena *arena, Text xml)
{
    if (!memchr(xml.data, '\r', xml.length))
        return xml;
    Buffer out = {0};
    bool in_literal = false, in_tag = false;
    for (size_t i = 0; i < xml.length; i++) {
        const char c = xml.data[i];
        in_literal = c == '<' ? text_starts_with(text_from(xml, i), "<literal") : in_literal;
        in_tag = c == '<' || (in_tag && c != '>');
        buffer_add_text(&out, c == '\r' && in_literal && !in_tag ? TEXT("&#13;") : (Text){&xml.data[i], 1});
    }
    xml = arena_text(arena, buffer_text(&out));
    buffer_free(&out);
    return xml;
}

static void read_answer(AnswerReader *reader, AnswerKind kind, const char *name, Text body)
{
    static const xmlSAXHandler callbacks = {.initialized = XML_SAX2_MAGIC,
                                            .startElementNs = on_start,
                                            .endElementNs = on_end,
                                            .characters = on_text,
                                            .cdataBlock = on_text,
                                            .ignorableWhitespace = on_text};
    Input *input = input_open_text(reader->context, name,
                                   kind == ANSWER_GRAPH ? body : with_returns_kept(reader->arena, body));
    if (kind == ANSWER_GRAPH) {
        Sink *sink = rdf_handler_sink(reader->context, on_statement, reader);
        answer_begin_graph(reader->answer, reader->arena);
        if (text_trim(body).length)
            rdf_read(sink, input);
        answer_drop_repeats(reader->answer);
        o2r_sink_free(sink);
    } else {
        XmlRoot root;
        reader->answer->kind = kind;
        if (xml_peek_root(&root, reader->arena, input) && string_is(root.name, "sparql"))
            xml_parse(reader->context, input, &callbacks, reader);
        if (!reader->has_answer)
            report_error(reader->context, O2R_IO_ERROR, (Place){name, 0},
                         "the answer is not SPARQL results in XML; is this the query endpoint?");
    }
    input_close(input);
    buffer_free(&reader->text);
}

bool endpoint_read_answer(Answer *answer, Arena *arena, const Snapshot *data, AnswerKind kind, Text body)
{
    *answer = (Answer){0};
    read_answer(&(AnswerReader){.answer = answer, .arena = arena, .context = data->context}, kind, data->name,
                body);
    return !context_failed(data->context);
}
