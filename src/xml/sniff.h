/* Looks at the start of a file, so that each reader can tell whether the file is of its kind. */
#ifndef XML_SNIFF_H
#define XML_SNIFF_H

#include "io/foreign.h"
#include "io/text_input.h"
#include "xml/xml.h"

typedef struct Sniff {
    const char *path;
    Text head;   /* the first 64 KB, after a UTF-8 byte order mark; valid until the input is read */
    XmlRoot xml; /* its name is NULL for what is not XML */
} Sniff;

/* The input can still be read from its start. */
static inline Sniff sniff_input(Arena *arena, Input *input)
{
    Sniff sniff = {.path = input_name(input), .head = input_head(input)};
    sniff.head = without_byte_order_mark(sniff.head);
    xml_peek_root(&sniff.xml, arena, input);
    return sniff;
}

static inline const ForeignFormat *sniff_foreign_format(const Sniff *sniff)
{
    return foreign_format_of(sniff->path, sniff->head, sniff->xml.name);
}

#endif
