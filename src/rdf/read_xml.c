/* Reads RDF/XML. A parser of our own sees each tag just before raptor2 does, and makes up for its faults:
 * raptor2 would leave out the text of an external entity without a word, gives the values of attributes no
 * language, and takes time that grows with the square of the depth. */
#include "base/iri.h"
#include "base/memory.h"
#include "rdf/read_parser.h"
#include "xml/xml.h"

enum {
    XML_CHUNK_SIZE = 16 * 1024,
    SIGNATURE_SIZE = 4, /* the bytes that tell the encoding */
    MAX_XML_DEPTH = 256
};

typedef struct RdfXmlGuard {
    RdfReader *reader;
    xmlParserCtxt *parser;
    size_t depth;
    const char *languages[MAX_XML_DEPTH + 1]; /* by depth; the parser's dictionary owns them */
    bool has_empty_segment;                   /* in the path of some xml:base so far */
} RdfXmlGuard;

static Place guard_place(const RdfXmlGuard *guard)
{
    return (Place){guard->reader->file, xml_line(guard->parser)};
}

static void on_entity(void *user, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) /* NOLINT(readability-non-const-parameter): libxml2's signature */
{
    (void)type, (void)content;
    const RdfXmlGuard *guard = user;
    if (public_id || system_id)
        report_error(guard->reader->sink->context, O2R_BAD_INPUT, guard_place(guard),
                     "the DOCTYPE declares the external entity \"%s\"; these are refused",
                     (const char *)name);
}

/* raptor2 lets ".." remove an empty segment together with the one before it. */
static void check_reference(RdfXmlGuard *guard, Text iri, bool is_base)
{
    const bool is_absolute = iri_has_scheme(iri);
    const size_t host = text_find(iri, "://");
    const bool has_empty_segment =
        text_contains(is_absolute && host < iri.length ? text_from(iri, host + strlen("://")) : iri, "//");
    if (!is_absolute && text_contains(iri, "..") && (has_empty_segment || guard->has_empty_segment))
        report_error(
            guard->reader->sink->context, O2R_BAD_INPUT, guard_place(guard),
            "in RDF/XML, \"..\" cannot be resolved against a path that has \"//\"; write <%.*s> in full",
            TEXT_SHOWN(iri));
    guard->has_empty_segment |= is_base && has_empty_segment;
}

static void check_attribute(RdfXmlGuard *guard, const SaxAttribute *attribute)
{
    static const char *const references[] = {"about", "resource", "datatype", "type", NULL};
    static const char *const withdrawn[] = {"aboutEach", "aboutEachPrefix", NULL};
    const bool is_xml = string_is(attribute->prefix, "xml"), is_rdf = text_is(prefix_rdf.iri, attribute->uri);
    const Text name = text_of(attribute->name), value = attribute->value;
    if (is_xml && text_is(name, "lang"))
        guard->languages[guard->depth] =
            (const char *)xmlDictLookup(guard->parser->dict, (const xmlChar *)value.data, (int)value.length);
    else if ((is_xml && text_is(name, "base")) || (is_rdf && text_is_one_of(name, references)))
        check_reference(guard, value, is_xml);
    else if (is_rdf && text_is_one_of(name, withdrawn))
        report_error(guard->reader->sink->context, O2R_BAD_INPUT, guard_place(guard),
                     "not valid RDF/XML: rdf:%s is no longer part of it", attribute->name);
}

static void on_start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)name, (void)prefix, (void)uri, (void)defaulted;
    RdfXmlGuard *guard = user;
    bare_bases_watch(&guard->reader->bare_bases, namespaces, namespace_count, attributes, attribute_count);
    guard->depth++;
    if (guard->depth > MAX_XML_DEPTH) {
        report_error(guard->reader->sink->context, O2R_BAD_INPUT, guard_place(guard),
                     "elements are nested more than %d deep", MAX_XML_DEPTH);
        return;
    }
    guard->languages[guard->depth] = guard->languages[guard->depth - 1];
    for (int i = 0; i < attribute_count; i++) {
        const SaxAttribute attribute = xml_sax_attribute(attributes, i);
        check_attribute(guard, &attribute);
    }
    guard->reader->language = guard->languages[guard->depth];
}

static void on_end(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    ((RdfXmlGuard *)user)->depth--;
}

/* Up to the next tag after the first, so that no piece completes more than one. */
static size_t piece_length(Text bytes)
{
    const char *end = memchr(bytes.data, '>', bytes.length);
    const char *next = end ? memchr(end, '<', bytes.length - (size_t)(end - bytes.data)) : NULL;
    return next ? (size_t)(next - bytes.data) : bytes.length;
}

static void feed_both(RdfXmlGuard *guard, Text bytes)
{
    while (bytes.length && guard->reader->sink->context->status == O2R_OK) {
        const Text piece = {bytes.data, piece_length(bytes)};
        xmlParseChunk(guard->parser, piece.data, (int)piece.length, 0);
        rdf_reader_feed(guard->reader, piece, false);
        bytes = text_from(bytes, piece.length);
    }
}

void rdf_read_xml(RdfReader *reader, Input *input)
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
    /* Both parsers only store the bytes that they start with. */
    char chunk[XML_CHUNK_SIZE];
    size_t length = input_read(input, chunk, SIGNATURE_SIZE);
    guard.parser = xmlCreatePushParserCtxt(&callbacks, &guard, chunk, (int)length, NULL);
    if (!guard.parser)
        memory_exhausted();
    xmlCtxtUseOptions(guard.parser, XML_PARSE_NONET | XML_PARSE_RECOVER);
    rdf_reader_feed(reader, (Text){chunk, length}, false);
    while (length && !context_failed(reader->sink->context)) {
        length = input_read(input, chunk, sizeof chunk);
        feed_both(&guard, (Text){chunk, length});
    }
    rdf_reader_feed(reader, TEXT(""), true);
    reader->language = NULL;
    xmlFreeDoc(guard.parser->myDoc);
    xmlFreeParserCtxt(guard.parser);
    reader->running = NULL;
    raptor_free_parser(parser);
    xml_errors_restore(outer);
}
