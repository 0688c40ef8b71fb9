#include "data/xml_stream.h"

#include "base/memory.h"
#include "base/xml.h"

#include <stdlib.h>

enum {
    NAME_CACHE_SIZE = 1024,
    /* Offsets inside a tree have 32 bits. */
    MAX_TREE_SIZE = 1 << 30
};

/* libxml2 interns its strings, so their addresses identify a name while the parser lives. */
typedef struct CachedName {
    const xmlChar *local;
    const xmlChar *uri;
    const Name *name;
} CachedName;

typedef struct Reader {
    Context *context;
    Input *input;
    const XmlStream *stream;
    TreeBuilder frame;
    TreeBuilder piece;
    const Name *stub_name;
    const Element *ancestors[MAX_ELEMENT_DEPTH];
    CachedName cache[NAME_CACHE_SIZE];
} Reader;

static const Name *name_of(Reader *reader, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    const uint64_t hash = ((uint64_t)(uintptr_t)local + (uint64_t)(uintptr_t)uri * 31) * 0x9E3779B97F4A7C15U;
    CachedName *set = &reader->cache[(hash >> 40) % (NAME_CACHE_SIZE / 2) * 2];
    for (size_t i = 0; i < 2; i++)
        if (set[i].local == local && set[i].uri == uri)
            return set[i].name;
    set[1] = set[0];
    set[0] = (CachedName){local, uri,
                          name_intern(reader->stream->names, uri ? (const char *)uri : "",
                                      (const char *)prefix, (const char *)local)};
    return set[0].name;
}

static const Element *const *ancestors(Reader *reader)
{
    for (size_t i = 0; i < reader->frame.depth; i++)
        reader->ancestors[i] = element_at(reader->frame.bytes.data, reader->frame.open[i]);
    return reader->ancestors;
}

static void check_limits(void *parser, Reader *reader, const TreeBuilder *tree)
{
    if (tree->bytes.length > MAX_TREE_SIZE || tree->depth + 2 >= MAX_ELEMENT_DEPTH) {
        report_error(reader->context, O2R_BAD_INPUT, (Place){input_name(reader->input), xml_line(parser)},
                     "one object is larger than 1 GB, or nested too deeply");
        xmlStopParser(parser);
    }
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)namespace_count, (void)namespaces, (void)defaulted;
    Reader *reader = xml_user(parser);
    TreeBuilder *piece = &reader->piece;
    const bool in_frame = piece->depth == 0;
    tree_start(piece, name_of(reader, local, prefix, uri), xml_line(parser));
    for (int i = 0; i < attribute_count; i++, attributes += 5)
        tree_attribute(piece, name_of(reader, attributes[0], attributes[1], attributes[2]),
                       (Text){(const char *)attributes[3], (size_t)(attributes[4] - attributes[3])});
    const Element *element = tree_current(piece);
    if (in_frame &&
        !reader->stream->is_piece(reader->stream->user, element, ancestors(reader), reader->frame.depth)) {
        tree_start(&reader->frame, element->name, element->line);
        FOR_ATTRIBUTES(attribute, element)
            tree_attribute(&reader->frame, attribute->name, attribute_text(attribute));
        piece->depth = 0;
    }
    check_limits(parser, reader, piece->depth ? piece : &reader->frame);
}

static void end_piece(Reader *reader, const Element *element)
{
    TreeBuilder *frame = &reader->frame;
    const Text stub = reader->stream->piece(reader->stream->user, element, ancestors(reader), frame->depth);
    if (frame->depth == 0)
        return;
    /* A stub that is taken back still marks its parent as one that had children. */
    tree_start(frame, reader->stub_name, element->line);
    tree_text(frame, stub);
    const Element *added = tree_end(frame);
    if (!stub.data)
        tree_discard(frame, added);
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local, (void)prefix, (void)uri;
    Reader *reader = xml_user(parser);
    const bool in_piece = reader->piece.depth > 0;
    const Element *element = tree_end(in_piece ? &reader->piece : &reader->frame);
    if (reader->piece.depth)
        return;
    if (context_failed(reader->context))
        xmlStopParser(parser);
    else if (in_piece)
        end_piece(reader, element);
    else if (!reader->stream->frame(reader->stream->user, element, ancestors(reader), reader->frame.depth))
        tree_discard(&reader->frame, element);
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    Reader *reader = xml_user(parser);
    TreeBuilder *tree = reader->piece.depth ? &reader->piece : &reader->frame;
    tree_text(tree, (Text){(const char *)text, (size_t)length});
    check_limits(parser, reader, tree);
}

bool xml_stream_read(Context *context, Input *input, const XmlStream *stream)
{
    static const xmlSAXHandler callbacks = {.startElementNs = on_start,
                                            .endElementNs = on_end,
                                            .characters = on_text,
                                            .ignorableWhitespace = on_text,
                                            .cdataBlock = on_text};
    Reader *reader = memory_zeroed(1, sizeof *reader);
    reader->context = context;
    reader->input = input;
    reader->stream = stream;
    reader->stub_name = name_intern(stream->names, "", NULL, "#stub");
    reader->frame.text_name = reader->piece.text_name = name_intern(stream->names, "", NULL, "#text");
    const bool done = xml_parse(context, input, &callbacks, reader);
    buffer_free(&reader->frame.bytes);
    buffer_free(&reader->piece.bytes);
    free(reader);
    return done;
}
