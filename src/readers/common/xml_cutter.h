/* The cutter is the part of xml_stream that runs on the parser's thread. It builds the pieces, and sends them
 * and the events of the frame through a relay to xml_stream.c. */
#ifndef READERS_COMMON_XML_CUTTER_H
#define READERS_COMMON_XML_CUTTER_H

#include "io/relay.h"
#include "readers/common/xml_stream.h"

typedef enum XmlEventKind {
    XML_EVENT_PIECE,       /* an Element */
    XML_EVENT_FRAME_START, /* an Element with its attributes alone */
    XML_EVENT_FRAME_TEXT,
    XML_EVENT_FRAME_END
} XmlEventKind;

typedef struct XmlCutting {
    Context *context;
    Input *input;
    const XmlStream *stream;
    const QualifiedName *text_name;
    Relay *relay;
} XmlCutting;

void xml_cut(const XmlCutting *cutting);

#endif
