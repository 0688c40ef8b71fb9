/* Parses small XML documents in memory, such as literals, one after another. One parser serves them all,
 * because making one takes longer than parsing a point. A DOCTYPE is refused, and so there are no entities.
 */
#ifndef XML_FRAGMENT_H
#define XML_FRAGMENT_H

#include "xml/element.h"

/* Set `names.classify`, and zero the rest. It must not move once it is used. */
typedef struct FragmentParser {
    NameTable names;
    TreeBuilder tree;
    struct _xmlParserCtxt *parser; /* NOLINT(bugprone-reserved-identifier): libxml2's name */
    const Element *root;
    Buffer problem;
} FragmentParser;

/* The root, which is valid until the next call. NULL, with a `problem`, for what is not well-formed. A prefix
 * that is not declared stands for no namespace. */
const Element *fragment_parse(FragmentParser *parser, Text text);
void fragment_parser_free(FragmentParser *parser);

#endif
