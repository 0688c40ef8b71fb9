/* Recognises RDF by its content, and tells RDF/XML (read_xml.c) from the Turtle family (read_text.c). */
#include "rdf/read.h"

#include "base/iri.h"
#include "io/path.h"
#include "io/text_input.h"
#include "rdf/read_parser.h"
#include "rdf/read_token.h"

enum {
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

static bool is_bracket(const TurtleToken *token)
{
    return token->text.length == 1 && strchr("{}[]()", token->text.data[0]);
}

/* JSON starts with brackets too, but a string, a number or a keyword follows them. */
static bool has_term_after_brackets(Text head)
{
    TurtleToken token = next_token(&head);
    while (is_bracket(&token))
        token = next_token(&head);
    return token.kind == TOKEN_IRI || text_starts_with(token.text, "_:") || text_is(token.text, "a");
}

static bool starts_like_turtle(Text head)
{
    Text rest = head;
    const TurtleToken first = next_token(&rest), second = next_token(&rest);
    if (token_is_at_prefix(&first) || token_is_keyword(&first, "@base"))
        return true;
    if (token_is_keyword(&first, "prefix"))
        return text_ends_with(second.text, ":");
    if (token_is_keyword(&first, "base") || token_is_keyword(&first, "graph"))
        return second.kind == TOKEN_IRI || text_starts_with(second.text, "_:") || text_is(second.text, "[");
    if (is_bracket(&first))
        return has_term_after_brackets(head);
    return (is_iri(&first) || text_starts_with(first.text, "_:")) &&
           (second.kind == TOKEN_IRI || second.kind == TOKEN_GRAPH_START || text_is(second.text, "a"));
}

static bool has_extension(const char *path, const char *extension)
{
    return text_is_in_any_case(text_after_last(path_without_gz(text_of(path)), "."), extension);
}

static bool is_named_like_lines(const char *path)
{
    return has_extension(path, "nt") || has_extension(path, "nq");
}

static bool is_named_like_turtle(const char *path)
{
    return has_extension(path, "ttl") || has_extension(path, "trig") || is_named_like_lines(path);
}

/* "<a> <b> <c> ." could be the start of XML too, and "{}" that of JSON, so the name decides. */
static bool may_be_turtle(const Sniff *sniff, Text head)
{
    const TurtleToken first = next_token(&head), second = next_token(&head);
    if (is_bracket(&first))
        return !sniff_foreign_format(sniff);
    return first.kind == TOKEN_IRI && !text_contains(first.text, " ") &&
           (second.kind == TOKEN_IRI || second.kind == TOKEN_GRAPH_START || text_is(second.text, "a"));
}

/* A file without statements has only its name to go by. */
static bool is_only_comments(Text head, const char *path)
{
    const bool fills_head = head.length >= LONG_COMMENT && text_starts_with(text_trim(head), "#");
    return next_token(&head).kind == TOKEN_SPACE && (fills_head || is_named_like_turtle(path));
}

/* Goes by the root element. A long comment can hide the root, and an entity can hide its namespace; then the
 * root's name or the file's name decides. A single node needs no rdf:RDF around it, and is then known by an
 * attribute such as rdf:about, or by the file's name. */
static bool is_rdf_xml(const Sniff *sniff, Text head)
{
    if (sniff->xml.name)
        return text_is(prefix_rdf.iri, sniff->xml.namespace_uri) || string_is(sniff->xml.name, "RDF") ||
               string_is(sniff->xml.name, "rdf:RDF") ||
               strings_contain(&sniff->xml.attribute_namespaces, prefix_rdf.iri.data) ||
               (has_extension(sniff->path, "rdf") && !sniff_foreign_format(sniff));
    const Text path = text_of(sniff->path);
    return text_starts_with(text_trim(head), "<") &&
           (text_contains(head, "<rdf:RDF") || text_ends_with(path, ".rdf") || text_ends_with(path, ".owl"));
}

bool rdf_recognises(const Sniff *sniff)
{
    Arena arena = {0};
    const Text head = text_input_decode_head(&arena, sniff->head);
    const bool found = starts_like_turtle(head) ||
                       (is_named_like_turtle(sniff->path) && may_be_turtle(sniff, head)) ||
                       is_only_comments(head, sniff->path) || is_rdf_xml(sniff, head);
    arena_free(&arena);
    return found;
}

bool rdf_read(Sink *sink, Input *input)
{
    RdfReader reader;
    rdf_reader_open(&reader, sink, input_name(input));
    const Sniff sniff = sniff_input(&reader.arena, input);
    const Text head = text_input_decode_head(&reader.arena, sniff.head);
    if (!starts_like_turtle(head) && is_rdf_xml(&sniff, head))
        rdf_read_xml(&reader, input);
    else
        rdf_read_text(&reader, input, !is_named_like_lines(sniff.path));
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
    self->sink.takes_blank_graphs = true;
    self->handler = handler;
    self->user = user;
    return &self->sink;
}
