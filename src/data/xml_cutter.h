/* The first half of xml_stream: parsing, and building the pieces. It can run on a thread of its own, so all
 * that it has to say goes into batches of events. */
#ifndef DATA_XML_CUTTER_H
#define DATA_XML_CUTTER_H

#include "data/xml_stream.h"

typedef enum XmlEventKind {
    XML_EVENT_PIECE,       /* an Element */
    XML_EVENT_FRAME_START, /* an Element with its attributes alone */
    XML_EVENT_FRAME_TEXT,
    XML_EVENT_FRAME_END,
    XML_EVENT_PROGRESS, /* two uint64_t, as for o2r_progress_handler */
    XML_EVENT_ERROR     /* an XmlFailure, and its message with a NUL */
} XmlEventKind;

/* Its content follows, padded by element_align. */
typedef struct XmlEvent {
    XmlEventKind kind;
    uint32_t size;
} XmlEvent;

typedef struct XmlFailure {
    o2r_status status;
    uint64_t line;
} XmlFailure;

typedef struct XmlCutting {
    Context *context; /* its own, and the input's; cancelling it stops the cutter */
    Input *input;
    const XmlStream *stream;
    const Name *text_name;
    /* Takes the events, and leaves the buffer empty. */
    void (*send)(void *user, Buffer *batch);
    void *user;
} XmlCutting;

void xml_cut(const XmlCutting *cutting);

#endif
