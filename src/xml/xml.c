/* Runs libxml2's SAX2 parser over our inputs, and turns its errors into our messages. It refuses what could
 * blow a small file up, and decodes the Western single-byte encodings itself. */
#include "xml/xml.h"

#include "base/encoding.h"
#include "base/memory.h"

enum {
    CHUNK_SIZE = 64 * 1024,
    MAX_DEPTH = 256, /* libxml2 enforces it */
    MAX_CHARACTER_SIZE = 4,
    SIGNATURE_SIZE = 4
};

typedef struct XmlRun {
    Context *context;
    Input *input;
    void *user;
    const xmlSAXHandler *callbacks; /* the caller's */
    xmlParserCtxt *parser;
    size_t depth;          /* the number of open elements */
    Text declared;         /* the encoding, where we decode it ourselves */
    bool encoding_checked; /* a byte has shown that the file is not UTF-8 */
    bool falsely_utf16;    /* the declaration says UTF-16, but is itself in single bytes */
    bool at_end;
    uint64_t lines_decoded; /* counted only until the encoding is checked */
    Buffer raw;
    Buffer decoded;
    size_t position; /* in `decoded`, of the first byte that libxml2 has not got */
} XmlRun;

static XmlRun *run_of(void *parser)
{
    return ((xmlParserCtxt *)parser)->_private;
}

void *xml_user(void *parser)
{
    return run_of(parser)->user;
}

Text xml_declared_encoding(Text head)
{
    if (!text_starts_with(head, "<?xml"))
        return NO_TEXT;
    head.length = text_find(head, "?>");
    Text name = text_from(head, text_find(head, "encoding"));
    while (name.length && name.data[0] != '"' && name.data[0] != '\'')
        name = text_from(name, 1);
    if (name.length == 0)
        return NO_TEXT;
    const char quote[] = {name.data[0], '\0'};
    name = text_from(name, 1);
    name.length = text_find(name, quote);
    return name;
}

/* The declared encoding, if it is a Western single-byte one. Files that say ISO-8859-1 often mean
 * Windows-1252, and libxml2 would turn their "€" into a control character, so we decode these ourselves. */
static Text western_encoding(Text head)
{
    const Text name = xml_declared_encoding(head);
    return name.data && encoding_is_western(name) ? name : NO_TEXT;
}

/* Any bytes are valid in a single-byte encoding, so UTF-8 under that label would silently become "StraÃŸe".
 * Real single-byte text with umlauts is never valid UTF-8. */
static bool check_not_utf8(XmlRun *run, Text bytes)
{
    const size_t ascii = encoding_ascii_length(bytes);
    const char *const ascii_end = bytes.data + ascii;
    const char *line_end = memchr(bytes.data, '\n', ascii);
    while (line_end) {
        run->lines_decoded++;
        line_end = memchr(line_end + 1, '\n', (size_t)(ascii_end - line_end - 1));
    }
    const size_t valid = encoding_utf8_length(bytes);
    /* The chunk may end inside a character. */
    const bool may_be_utf8 =
        valid == bytes.length || (bytes.length == CHUNK_SIZE && valid + MAX_CHARACTER_SIZE > bytes.length);
    run->encoding_checked = !may_be_utf8;
    if (!may_be_utf8 || valid == ascii)
        return true;
    return report_error(run->context, O2R_BAD_INPUT, (Place){input_name(run->input), run->lines_decoded + 1},
                        "wrong encoding: the file declares %.*s but its bytes are UTF-8",
                        TEXT_SHOWN(run->declared));
}

static size_t read_western(XmlRun *run, char *bytes, size_t size)
{
    if (run->position == run->decoded.length) {
        run->position = run->decoded.length = run->raw.length = 0;
        run->raw.length = input_read(run->input, buffer_reserve(&run->raw, CHUNK_SIZE), CHUNK_SIZE);
        const Text raw = buffer_text(&run->raw);
        if (raw.length == 0 || (!run->encoding_checked && !check_not_utf8(run, raw)))
            return 0;
        encoding_add_western(&run->decoded, raw);
    }
    const size_t left = run->decoded.length - run->position;
    size = size < left ? size : left;
    memcpy(bytes, run->decoded.data + run->position, size);
    run->position += size;
    return size;
}

static int on_read(void *user, char *bytes, int size)
{
    XmlRun *run = user;
    const size_t length = run->declared.data ? read_western(run, bytes, (size_t)size)
                                             : input_read(run->input, bytes, (size_t)size);
    run->at_end = length == 0;
    return (int)length;
}

/* These go by error codes and by what the parser has read, because libxml2's wording changes between
 * releases. */

static bool is_encoding_error(const XmlError *error, const xmlParserInput *at)
{
    if (error->domain == XML_FROM_I18N || error->code == XML_ERR_UNSUPPORTED_ENCODING ||
        error->code == XML_ERR_INVALID_ENCODING)
        return true;
    /* Older releases have one code for bytes that are no UTF-8 and for characters that XML forbids. Only for
     * the latter does `int1` hold the character. */
    if (error->code != XML_ERR_INVALID_CHAR || error->int1 != 0 || !at || at->cur >= at->end)
        return false;
    const Text rest = {(const char *)at->cur, (size_t)(at->end - at->cur)};
    return encoding_utf8_length(rest) == 0;
}

static bool is_cut_off(const XmlRun *run, const XmlError *error, const xmlParserInput *at)
{
    return run->at_end && run->depth > 0 && at && at->end - at->cur < MAX_CHARACTER_SIZE &&
           error->domain != XML_FROM_I18N;
}

static bool is_too_deep(const XmlRun *run, const XmlError *error)
{
#if LIBXML_VERSION >= 21300
    if (error->code == XML_ERR_RESOURCE_LIMIT)
        return run->depth >= MAX_DEPTH;
#endif
    return error->code == XML_ERR_INTERNAL_ERROR && run->depth > MAX_DEPTH;
}

static const char *cause_of(const XmlRun *run, const XmlError *error, const xmlParserInput *at)
{
    if (is_cut_off(run, error, at))
        return "the file is cut off";
    /* Newer releases believe a false declaration, and then find some other fault in what they decode. */
    if (run->falsely_utf16 || is_encoding_error(error, at))
        return "wrong encoding";
    return error->code == XML_ERR_DOCUMENT_EMPTY ? "not XML" : "not well-formed XML";
}

static void report_xml_error(void *user, XmlError *error)
{
    XmlRun *run = user;
    /* Real files have namespace names that are no URIs; nothing depends on that. */
    if (error->level < XML_ERR_ERROR || error->code == XML_WAR_NS_URI || !run->parser)
        return;
    const xmlParserInput *at = run->parser->input;
    Place place = {input_name(run->input), 0};
    if (error->line > 0)
        place.line = (uint64_t)error->line;
    else if (at)
        place.line = (uint64_t)at->line;
    Text message = text_trim(text_of(error->message ? error->message : ""));
    message.length = text_find(message, "\n");
    if (is_too_deep(run, error))
        message = TEXT("elements are nested more than 256 deep");
    report_error(run->context, O2R_BAD_INPUT, place, "%s: %.*s", cause_of(run, error, at),
                 (int)message.length, message.data);
}

static void on_error(void *parser, XmlError *error)
{
    report_xml_error(run_of(parser), error);
}

static void on_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) /* NOLINT(readability-non-const-parameter): libxml2's signature */
{
    (void)type, (void)public_id, (void)system_id, (void)content;
    XmlRun *run = run_of(parser);
    report_error(run->context, O2R_BAD_INPUT, (Place){input_name(run->input), xml_line(parser)},
                 "the DOCTYPE declares the entity \"%s\"; entities are refused", (const char *)name);
    xmlStopParser(parser);
}

/* A default is repeated on every element, and so can blow a file up as an entity can. */
static void on_attribute(void *parser, const xmlChar *element, const xmlChar *name, int type, int use,
                         const xmlChar *default_value, xmlEnumeration *choices)
{
    (void)element, (void)type, (void)use;
    xmlFreeEnumeration(choices);
    if (!default_value)
        return;
    XmlRun *run = run_of(parser);
    report_error(run->context, O2R_BAD_INPUT, (Place){input_name(run->input), xml_line(parser)},
                 "the DOCTYPE gives the attribute \"%s\" a default; defaults are refused",
                 (const char *)name);
    xmlStopParser(parser);
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    XmlRun *run = run_of(parser);
    run->depth++;
    run->callbacks->startElementNs(parser, local, prefix, uri, namespace_count, namespaces, attribute_count,
                                   defaulted, attributes);
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    XmlRun *run = run_of(parser);
    run->depth--;
    run->callbacks->endElementNs(parser, local, prefix, uri);
}

static void add_own_callbacks(xmlSAXHandler *callbacks)
{
    callbacks->startElementNs = on_start;
    callbacks->endElementNs = on_end;
    callbacks->initialized = XML_SAX2_MAGIC;
    callbacks->serror = on_error;
    callbacks->entityDecl = on_entity;
    callbacks->attributeDecl = on_attribute;
    callbacks->externalSubset = NULL;
    callbacks->resolveEntity = NULL;
}

bool xml_parse(Context *context, Input *input, const xmlSAXHandler *own_callbacks, void *user)
{
    xmlSAXHandler callbacks = *own_callbacks;
    const Text head = input_head(input);
    if (head.length == 0)
        return report_error(context, O2R_BAD_INPUT, (Place){input_name(input), 1}, "the file is empty");
    Arena arena = {0};
    XmlRun run = {.context = context,
                  .input = input,
                  .user = user,
                  .callbacks = own_callbacks,
                  .declared = arena_text(&arena, western_encoding(head)),
                  .falsely_utf16 = text_is_in_any_case(xml_declared_encoding(head), "UTF-16")};
    add_own_callbacks(&callbacks);
    /* Decoding errors bypass the parser's own handler. */
    const XmlErrorHandlers outer =
        xml_errors_redirect((XmlErrorHandlers){.structured = report_xml_error, .structured_user = &run});
    run.parser = xmlCreateIOParserCtxt(&callbacks, NULL, on_read, NULL, &run, XML_CHAR_ENCODING_NONE);
    if (!run.parser)
        memory_exhausted();
    run.parser->_private = &run;
    xmlCtxtUseOptions(run.parser,
                      XML_PARSE_NONET | XML_PARSE_NOENT | (run.declared.data ? XML_PARSE_IGNORE_ENC : 0));
    if (xmlParseDocument(run.parser) != 0)
        report_error(context, O2R_BAD_INPUT, (Place){input_name(input), 0}, "not well-formed XML");
    xmlFreeDoc(run.parser->myDoc);
    xmlFreeParserCtxt(run.parser);
    xml_errors_restore(outer);
    buffer_free(&run.raw);
    buffer_free(&run.decoded);
    arena_free(&arena);
    return !context_failed(context);
}

typedef struct RootPeek {
    XmlRoot *root;
    Arena *arena;
} RootPeek;

/* A parser that replaces no entities, as this one, writes each "&" of an attribute as "&#38;". */
static const char *with_ampersands(Arena *arena, Text value)
{
    static const char reference[] = "&#38;";
    char *plain = arena_zeroed(arena, value.length + 1);
    for (size_t length = 0; value.length; length++) {
        plain[length] = value.data[0];
        value = text_from(value, text_starts_with(value, reference) ? strlen(reference) : 1);
    }
    return plain;
}

static void on_peeked_element(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                              int namespace_count, const xmlChar **namespaces, int attribute_count,
                              int defaulted, const xmlChar **attributes)
{
    (void)prefix, (void)defaulted;
    const RootPeek *peek = user;
    XmlRoot *root = peek->root;
    for (int i = 0; i < namespace_count; i++)
        if (namespaces[2 * i + 1])
            ARRAY_PUSH(peek->arena, root->namespaces,
                       arena_string(peek->arena, (const char *)namespaces[2 * i + 1]));
    if (root->name)
        return;
    root->name = arena_string(peek->arena, (const char *)name);
    root->namespace_uri = arena_string(peek->arena, uri ? (const char *)uri : "");
    for (int i = 0; i < attribute_count; i++) {
        const SaxAttribute attribute = xml_sax_attribute(attributes, i);
        if (attribute.uri)
            ARRAY_PUSH(peek->arena, root->attribute_namespaces, arena_string(peek->arena, attribute.uri));
        if (string_is(attribute.name, "targetNamespace"))
            root->target_namespace = arena_text(peek->arena, attribute.value).data;
        if (attribute.uri && string_is(attribute.name, "schemaLocation"))
            root->schema_location = with_ampersands(peek->arena, attribute.value);
    }
}

void xml_peek(Input *input, xmlSAXHandler callbacks, void *user)
{
    const Text head = input_head(input);
    callbacks.initialized = XML_SAX2_MAGIC;
    callbacks.serror = xml_ignore_error;
    const XmlErrorHandlers outer = xml_errors_redirect((XmlErrorHandlers){0});
    /* libxml2 tells the encoding from the bytes that the parser is made with. */
    const int first = head.length < SIGNATURE_SIZE ? (int)head.length : SIGNATURE_SIZE;
    xmlParserCtxt *parser = xmlCreatePushParserCtxt(&callbacks, user, head.data, first, NULL);
    if (!parser)
        memory_exhausted();
    xmlCtxtUseOptions(parser, XML_PARSE_NONET);
    xmlParseChunk(parser, head.data + first, (int)head.length - first, 0);
    xmlFreeDoc(parser->myDoc);
    xmlFreeParserCtxt(parser);
    xml_errors_restore(outer);
}

bool xml_peek_root(XmlRoot *root, Arena *arena, Input *input)
{
    *root = (XmlRoot){0};
    xml_peek(input, (xmlSAXHandler){.startElementNs = on_peeked_element}, &(RootPeek){root, arena});
    return root->name != NULL;
}
