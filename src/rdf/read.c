/* Recognises RDF by its content, tells RDF/XML from the Turtle family, and reads RDF/XML. The Turtle family
 * is read in read_text.c. */
#include "rdf/read.h"

#include "base/iri.h"
#include "base/memory.h"
#include "io/path.h"
#include "io/text_input.h"
#include "rdf/read_parser.h"
#include "rdf/read_token.h"

enum {
    XML_CHUNK_SIZE = 16 * 1024,
    MAX_XML_DEPTH = 256,
    LONG_COMMENT = 30 * 1024 /* fills a head, even in UTF-16 */
};

/* Takes the next token that is no space or comment off the text. At the end it gives a TOKEN_SPACE. */
static TurtleToken next_token(Text *text)
{
    TurtleToken token = {TOKEN_SPACE, TEXT_INIT(""), false};
    while (text->length && token.kind == TOKEN_SPACE) {
        token = token_first(*text);
        *text = text_from(*text, token.text.length);
    }
    return token;
}

/* Tells an IRI such as <urn:a> from an XML tag. A tag such as <a:b xmlns:a="..."> holds a space, because its
 * prefix needs a declaration. */
static bool is_iri(const TurtleToken *token)
{
    if (token->kind != TOKEN_IRI || text_contains(token->text, " ") || text_contains(token->text, "\t") ||
        !text_ends_with(token->text, ">"))
        return false;
    const Text iri = text_from(token->text, 1);
    const char first = iri.data[0];
    if (iri_has_scheme(iri) || first == '#' || first == '>')
        return true;
    if (first == '!' || first == '?' || first == '/')
        return false;
    /* A relative path, as in <a/b>, and not an empty element, as in <a/>. */
    return text_find(iri, "/") + strlen("/>") < iri.length;
}

static bool starts_like_turtle(Text head)
{
    const TurtleToken first = next_token(&head);
    const TurtleToken second = next_token(&head);
    if (token_is_keyword(&first, "@prefix") || token_is_keyword(&first, "@base"))
        return true;
    if (token_is_keyword(&first, "prefix"))
        return text_ends_with(second.text, ":");
    if (token_is_keyword(&first, "base") || token_is_keyword(&first, "graph"))
        return second.kind == TOKEN_IRI || text_starts_with(second.text, "_:");
    if (first.kind == TOKEN_GRAPH_START || text_is(first.text, "["))
        return second.kind == TOKEN_IRI || text_starts_with(second.text, "_:") || text_is(second.text, "a") ||
               (text_is(second.text, "]") && next_token(&head).kind == TOKEN_IRI);
    return (is_iri(&first) || text_starts_with(first.text, "_:")) &&
           (second.kind == TOKEN_IRI || second.kind == TOKEN_GRAPH_START || text_is(second.text, "a"));
}

static bool is_named_like_turtle(const char *path)
{
    static const char *const extensions[] = {"ttl", "nt", "nq", "trig", NULL};
    const Text name = path_without_gz(text_of(path));
    const Text extension = text_after_last(name, ".");
    for (const char *const *known = extensions; *known; known++)
        if (text_is_in_any_case(extension, *known))
            return true;
    return false;
}

/* "<a> <b> <c> ." could be the start of XML too, so the name decides. */
static bool starts_with_relative_iris(Text head, const char *path)
{
    const TurtleToken first = next_token(&head), second = next_token(&head);
    return first.kind == TOKEN_IRI && !text_contains(first.text, " ") &&
           (second.kind == TOKEN_IRI || text_is(second.text, "a")) && is_named_like_turtle(path);
}

/* A file without statements has only its name to go by. */
static bool is_only_comments(Text head, const char *path)
{
    const bool fills_head = head.length >= LONG_COMMENT && text_starts_with(text_trim(head), "#");
    return next_token(&head).kind == TOKEN_SPACE && (fills_head || is_named_like_turtle(path));
}

/* Goes by the root element. A long comment can hide the root, and an entity can hide its namespace; then the
 * root's name or the file's name decides. */
static bool is_rdf_xml(const Sniff *sniff, Text head)
{
    if (sniff->xml.name)
        return text_is(prefix_rdf.iri, sniff->xml.namespace_uri) || string_is(sniff->xml.name, "RDF") ||
               string_is(sniff->xml.name, "rdf:RDF");
    const Text path = text_of(sniff->path);
    return text_starts_with(text_trim(head), "<") &&
           (text_contains(head, "<rdf:RDF") || text_ends_with(path, ".rdf") || text_ends_with(path, ".owl"));
}

bool rdf_recognises(const Sniff *sniff)
{
    Arena arena = {0};
    const Text head = text_input_decode_head(&arena, sniff->head);
    const bool found = starts_like_turtle(head) || starts_with_relative_iris(head, sniff->path) ||
                       is_only_comments(head, sniff->path) || is_rdf_xml(sniff, head);
    arena_free(&arena);
    return found;
}

/* raptor2 loads no external entity, but would leave its text out without a word, and its time grows with the
 * square of the depth. So a parser of our own sees each chunk first. */
typedef struct RdfXmlGuard {
    RdfReader *reader;
    xmlParserCtxt *parser;
    size_t depth;
} RdfXmlGuard;

static void on_entity(void *user, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) /* NOLINT(readability-non-const-parameter): libxml2's signature */
{
    (void)type, (void)content;
    const RdfXmlGuard *guard = user;
    if (public_id || system_id)
        report_error(guard->reader->sink->context, O2R_BAD_INPUT,
                     (Place){guard->reader->file, xml_line(guard->parser)},
                     "the DOCTYPE declares the external entity \"%s\"; these are refused",
                     (const char *)name);
}

static void on_start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)name, (void)prefix, (void)uri, (void)defaulted;
    RdfXmlGuard *guard = user;
    bare_bases_watch(&guard->reader->bare_bases, namespaces, namespace_count, attributes, attribute_count);
    guard->depth++;
    if (guard->depth > MAX_XML_DEPTH)
        report_error(guard->reader->sink->context, O2R_BAD_INPUT,
                     (Place){guard->reader->file, xml_line(guard->parser)},
                     "elements are nested more than %d deep", MAX_XML_DEPTH);
}

static void on_end(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    ((RdfXmlGuard *)user)->depth--;
}

static void read_xml(RdfReader *reader, Input *input)
{
    const XmlErrorHandlers outer = xml_errors_redirect(raptor_xml_error_handlers(reader->world));
    raptor_parser *parser = rdf_reader_parser(reader, "rdfxml");
    rdf_reader_start(reader, parser, "RDF/XML");
    RdfXmlGuard guard = {.reader = reader};
    xmlSAXHandler callbacks = {.initialized = XML_SAX2_MAGIC,
                               .entityDecl = on_entity,
                               .startElementNs = on_start,
                               .endElementNs = on_end,
                               .serror = xml_ignore_error}; /* raptor2 will report what else is wrong */
    guard.parser = xmlCreatePushParserCtxt(&callbacks, &guard, NULL, 0, NULL);
    if (!guard.parser)
        memory_exhausted();
    xmlCtxtUseOptions(guard.parser, XML_PARSE_NONET | XML_PARSE_RECOVER);
    char chunk[XML_CHUNK_SIZE];
    bool at_end = false;
    while (!at_end && !context_failed(reader->sink->context)) {
        const size_t length = input_read(input, chunk, sizeof chunk);
        at_end = length == 0;
        xmlParseChunk(guard.parser, chunk, (int)length, 0);
        rdf_reader_feed(reader, (Text){chunk, length}, at_end);
    }
    xmlFreeDoc(guard.parser->myDoc);
    xmlFreeParserCtxt(guard.parser);
    reader->running = NULL;
    raptor_free_parser(parser);
    xml_errors_restore(outer);
}

bool rdf_read(Sink *sink, Input *input)
{
    RdfReader reader;
    rdf_reader_open(&reader, sink, input_name(input));
    const Sniff sniff = sniff_input(&reader.arena, input);
    const Text head = text_input_decode_head(&reader.arena, sniff.head);
    if (!starts_like_turtle(head) && is_rdf_xml(&sniff, head))
        read_xml(&reader, input);
    else
        rdf_read_text(&reader, input);
    rdf_reader_close(&reader);
    return !context_failed(sink->context);
}

typedef struct HandlerSink {
    Sink sink;
    StatementHandler *handler;
    void *user;
} HandlerSink;

static void call_handler(Sink *sink, const Statement *statement)
{
    const HandlerSink *self = (const HandlerSink *)sink;
    self->handler(self->user, statement);
}

Sink *rdf_handler_sink(Context *context, StatementHandler *handler, void *user)
{
    static const SinkMethods methods = {.statement = call_handler};
    HandlerSink *self = sink_new(context, &methods, sizeof *self);
    self->sink.takes_graphs = true;
    self->handler = handler;
    self->user = user;
    return &self->sink;
}
