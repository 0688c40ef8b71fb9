/* Turns libxml2's SAX events into relay events. Inside a piece they are collected into a tree, which is sent
 * when the piece ends; outside they are sent one by one. */
#include "readers/common/xml_cutter.h"

#include "base/memory.h"
#include "xml/xml.h"

enum {
    NAME_CACHE_SIZE = 1024
};

/* libxml2 interns its strings, so their addresses identify a name while the parser lives. */
typedef struct CachedName {
    const xmlChar *local;
    const xmlChar *uri;
    const QualifiedName *name;
} CachedName;

typedef struct Cutter {
    XmlCutting cutting;
    TreeBuilder frame; /* the open elements alone */
    TreeBuilder piece;
    const Element *ancestors[MAX_ELEMENT_DEPTH];
    CachedName cache[NAME_CACHE_SIZE];
} Cutter;

/* Looks in a cache first. Each hash selects two entries, and a miss replaces the older one. */
static const QualifiedName *name_of(Cutter *cutter, const xmlChar *local, const xmlChar *prefix,
                                    const xmlChar *uri)
{
    const uint64_t hash = ((uint64_t)(uintptr_t)local + (uint64_t)(uintptr_t)uri * 31) * 0x9E3779B97F4A7C15U;
    CachedName *set = &cutter->cache[(hash >> 40) % (NAME_CACHE_SIZE / 2) * 2];
    for (size_t i = 0; i < 2; i++)
        if (set[i].local == local && set[i].uri == uri)
            return set[i].name;
    set[1] = set[0];
    set[0] = (CachedName){local, uri,
                          name_intern(cutter->cutting.stream->names, uri ? (const char *)uri : "",
                                      (const char *)prefix, (const char *)local)};
    return set[0].name;
}

static void check_limits(void *parser, Cutter *cutter, const TreeBuilder *tree)
{
    if (!tree_is_within_limits(tree)) {
        tree_report_limits(cutter->cutting.context,
                           (Place){input_name(cutter->cutting.input), xml_line(parser)});
        xmlStopParser(parser);
    }
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)namespace_count, (void)namespaces, (void)defaulted;
    Cutter *cutter = xml_user(parser);
    const XmlStream *stream = cutter->cutting.stream;
    TreeBuilder *piece = &cutter->piece;
    TreeBuilder *frame = &cutter->frame;
    const bool in_frame = piece->depth == 0;
    tree_start(piece, name_of(cutter, local, prefix, uri), xml_line(parser));
    /* libxml2 gives five pointers for each attribute: local name, prefix, URI, start and end of the value. */
    for (int i = 0; i < attribute_count; i++, attributes += 5)
        tree_attribute(piece, name_of(cutter, attributes[0], attributes[1], attributes[2]),
                       (Text){(const char *)attributes[3], (size_t)(attributes[4] - attributes[3])});
    const Element *element = tree_current(piece);
    if (in_frame && !stream->is_piece(element, tree_ancestors(cutter->ancestors, frame), frame->depth)) {
        tree_start_like(frame, element);
        relay_add(cutter->cutting.relay, XML_EVENT_FRAME_START, element, element->content);
        piece->depth = 0;
    }
    check_limits(parser, cutter, piece->depth ? piece : frame);
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local, (void)prefix, (void)uri;
    Cutter *cutter = xml_user(parser);
    const bool in_piece = cutter->piece.depth > 0;
    const Element *element = tree_end(in_piece ? &cutter->piece : &cutter->frame);
    if (cutter->piece.depth)
        return;
    if (context_failed(cutter->cutting.context)) {
        xmlStopParser(parser);
    } else if (in_piece) {
        relay_add(cutter->cutting.relay, XML_EVENT_PIECE, element, element->size);
    } else {
        tree_discard(&cutter->frame, element);
        relay_add(cutter->cutting.relay, XML_EVENT_FRAME_END, NULL, 0);
    }
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    Cutter *cutter = xml_user(parser);
    if (cutter->piece.depth == 0) {
        relay_add(cutter->cutting.relay, XML_EVENT_FRAME_TEXT, text, (size_t)length);
        return;
    }
    tree_text(&cutter->piece, (Text){(const char *)text, (size_t)length});
    check_limits(parser, cutter, &cutter->piece);
}

void xml_cut(const XmlCutting *cutting)
{
    static const xmlSAXHandler callbacks = {.startElementNs = on_start,
                                            .endElementNs = on_end,
                                            .characters = on_text,
                                            .ignorableWhitespace = on_text,
                                            .cdataBlock = on_text};
    Cutter *cutter = memory_zeroed(1, sizeof *cutter);
    cutter->cutting = *cutting;
    cutter->frame.text_name = cutter->piece.text_name = cutting->text_name;
    cutter->piece.keeps_spaces = cutting->stream->keeps_spaces;
    xml_parse(cutting->context, cutting->input, &callbacks, cutter);
    buffer_free(&cutter->frame.bytes);
    buffer_free(&cutter->piece.bytes);
    memory_free(cutter);
}
