/* The first half of xml_stream: parsing, and building the pieces. It is a relay's producer. */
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
    const Name *text_name;
    Relay *relay;
} XmlCutting;

void xml_cut(const XmlCutting *cutting);

#endif
