/* This part of xml_stream runs on the caller's thread. It takes the events that xml_cutter.c sends, builds
 * the frame from them, and calls the reader's functions. */
#include "base/memory.h"
#include "readers/common/xml_cutter.h"

typedef struct StreamReader {
    Context *context;
    Input *input;
    const char *name;
    const XmlStream *stream;
    TreeBuilder frame;
    const QualifiedName *stub_name;
    const Element *ancestors[MAX_ELEMENT_DEPTH];
} StreamReader;

static const Element *const *ancestors(StreamReader *reader)
{
    return tree_ancestors(reader->ancestors, &reader->frame);
}

static void take_piece(StreamReader *reader, const Element *element)
{
    TreeBuilder *frame = &reader->frame;
    const Text stub = reader->stream->piece(reader->stream->user, element, ancestors(reader), frame->depth);
    if (frame->depth == 0)
        return;
    /* A stub is added even if none is wanted, because that marks the parent as having had children. */
    tree_start(frame, reader->stub_name, element->line);
    tree_text(frame, stub);
    const Element *added = tree_end(frame);
    if (!stub.data)
        tree_discard(frame, added);
}

static void end_frame(StreamReader *reader)
{
    const Element *element = tree_end(&reader->frame);
    if (!reader->stream->frame(reader->stream->user, element, ancestors(reader), reader->frame.depth))
        tree_discard(&reader->frame, element);
}

static void take_event(void *user, unsigned kind, const void *content, size_t size)
{
    StreamReader *reader = user;
    switch ((XmlEventKind)kind) {
    case XML_EVENT_PIECE:
        take_piece(reader, content);
        break;
    case XML_EVENT_FRAME_START:
        if (reader->stream->begin)
            reader->stream->begin(reader->stream->user, content, reader->frame.depth);
        tree_start_like(&reader->frame, content);
        break;
    case XML_EVENT_FRAME_TEXT:
        tree_text(&reader->frame, (Text){content, size});
        break;
    case XML_EVENT_FRAME_END:
        end_frame(reader);
        break;
    }
    if (reader->frame.depth && !tree_is_within_limits(&reader->frame))
        tree_report_limits(reader->context, (Place){reader->name, tree_current(&reader->frame)->line});
}

static void cut(void *user, Relay *relay, Context *context)
{
    const StreamReader *reader = user;
    xml_cut(&(XmlCutting){context, reader->input, reader->stream, reader->frame.text_name, relay});
}

bool xml_stream_read(Context *context, Input *input, const XmlStream *stream)
{
    StreamReader *reader = memory_zeroed(1, sizeof *reader);
    reader->context = context;
    reader->input = input;
    reader->name = input_name(input);
    reader->stream = stream;
    reader->stub_name = name_intern(stream->names, "", NULL, "#stub");
    reader->frame.text_name = name_intern(stream->names, "", NULL, "#text");
    const bool read = relay_run(context, input, &(RelayEnds){reader, cut, take_event});
    buffer_free(&reader->frame.bytes);
    memory_free(reader);
    return read;
}
