/* Reads XML of any size by cutting it into pieces that are handed on as trees, one at a time. What is left
 * around the pieces, the frame, is handed on last. */
#ifndef READERS_COMMON_XML_STREAM_H
#define READERS_COMMON_XML_STREAM_H

#include "io/input.h"
#include "xml/element.h"

typedef struct XmlStream {
    void *user;
    NameTable *names; /* the parser's thread has it to itself while the stream is read */
    /* Asked when an element of the frame starts, with its ancestors, the root first. Only names and
     * attributes may be used. It runs on the parser's thread, ahead of the other functions. */
    bool (*is_piece)(const Element *element, const Element *const *ancestors, size_t depth);
    /* Returns the text of a child "#stub" that is to stand for the piece in the frame, or absent for none. */
    Text (*piece)(void *user, const Element *element, const Element *const *ancestors, size_t depth);
    /* An element of the frame is complete; the root, at depth 0, is the last. False drops it from the frame.
     */
    bool (*frame)(void *user, const Element *element, const Element *const *ancestors, size_t depth);
    /* An element of the frame starts. Only its name and attributes may be used. May be NULL. */
    void (*begin)(void *user, const Element *element, size_t depth);
    bool keeps_spaces; /* in pieces, as a TreeBuilder does */
} XmlStream;

bool xml_stream_read(Context *context, Input *input, const XmlStream *stream);

#endif
