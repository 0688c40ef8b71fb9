/* The one way in which readers parse XML. It takes our inputs and reports our messages, refuses entities, and
 * never opens another file or the network. */
#ifndef XML_XML_H
#define XML_XML_H

#include "xml/errors.h"
#include "xml/tree.h"

/* What the start of a file says. */
typedef struct XmlRoot {
    const char *name;
    const char *namespace_uri;    /* "" for none */
    const char *target_namespace; /* that attribute, or NULL */
    const char *schema_location;  /* its xsi:schemaLocation, or NULL */
    Strings attribute_namespaces; /* of its attributes */
    Strings namespaces;           /* all that the first 64 KB declare */
} XmlRoot;

/* False if the input does not start like XML; that is not reported. It can still be read from the start. */
bool xml_peek_root(XmlRoot *root, Arena *arena, Input *input);
/* The encoding that the XML declaration names, if that is written with one byte for each character. */
Text xml_declared_encoding(Text head);
/* Runs SAX2 callbacks over the first 64 KB, and reports nothing. Their first argument is `user`. */
void xml_peek(Input *input, xmlSAXHandler callbacks, void *user);

/* Runs SAX2 callbacks over the input; those for the start and end of elements must be set. Their first
 * argument is the parser: see xml_user and xml_line. A callback that has reported an error calls
 * xmlStopParser. */
bool xml_parse(Context *context, Input *input, const xmlSAXHandler *callbacks, void *user);
void *xml_user(void *parser);

typedef struct SaxAttribute {
    const char *name;   /* the local one */
    const char *prefix; /* or NULL */
    const char *uri;    /* or NULL */
    Text value;
} SaxAttribute;

/* SAX2 gives five pointers for each attribute of an element. This names them. */
static inline SaxAttribute xml_sax_attribute(const xmlChar **attributes, int index)
{
    const xmlChar **fields = &attributes[5 * (size_t)index];
    return (SaxAttribute){(const char *)fields[0],
                          (const char *)fields[1],
                          (const char *)fields[2],
                          {(const char *)fields[3], (size_t)(fields[4] - fields[3])}};
}

static inline uint32_t xml_line(void *parser)
{
    return (uint32_t)((xmlParserCtxt *)parser)->input->line;
}

#endif
