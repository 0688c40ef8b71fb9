/* Builds an element tree from the SAX events of a text in memory. */
#include "xml/fragment.h"

#include "base/memory.h"
#include "xml/xml.h"

enum {
    MAX_FRAGMENT_SIZE = 1 << 28
};

static FragmentParser *self_of(void *parser)
{
    return ((xmlParserCtxt *)parser)->_private;
}

static void refuse(void *parser, const char *problem)
{
    FragmentParser *self = self_of(parser);
    if (self->problem.length == 0)
        buffer_add_string(&self->problem, problem);
    xmlStopParser(parser);
}

static const QualifiedName *name_of(FragmentParser *self, const char *uri, const char *prefix,
                                    const char *local)
{
    /* libxml2 may leave a prefix that is not declared in the local name. */
    const char *colon = strchr(local, ':');
    return name_intern(&self->names, uri ? uri : "", prefix, colon ? colon + 1 : local);
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)namespace_count, (void)namespaces, (void)defaulted;
    FragmentParser *self = self_of(parser);
    tree_start(&self->tree, name_of(self, (const char *)uri, (const char *)prefix, (const char *)local),
               xml_line(parser));
    for (int i = 0; i < attribute_count; i++) {
        const SaxAttribute attribute = xml_sax_attribute(attributes, i);
        tree_attribute(&self->tree, name_of(self, attribute.uri, attribute.prefix, attribute.name),
                       attribute.value);
    }
    if (!tree_is_within_limits(&self->tree))
        refuse(parser, "it is too large, or nested too deeply");
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local, (void)prefix, (void)uri;
    FragmentParser *self = self_of(parser);
    const Element *element = tree_end(&self->tree);
    if (self->tree.depth == 0)
        self->root = element;
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    TreeBuilder *tree = &self_of(parser)->tree;
    if (tree->depth)
        tree_text(tree, (Text){(const char *)text, (size_t)length});
}

static void on_doctype(void *parser, const xmlChar *name, const xmlChar *public_id, const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    refuse(parser, "it has a DOCTYPE");
}

static void on_error(void *parser, XmlError *error)
{
    FragmentParser *self = self_of(parser);
    if (error->level != XML_ERR_FATAL || self->problem.length)
        return;
    const Text message = text_trim(text_of(error->message ? error->message : ""));
    buffer_printf(&self->problem, "not well-formed XML: %.*s", (int)text_find(message, "\n"), message.data);
}

static void start_parser(FragmentParser *self)
{
    self->parser = xmlNewParserCtxt();
    if (!self->parser)
        memory_exhausted();
    *self->parser->sax = (xmlSAXHandler){.internalSubset = on_doctype,
                                         .characters = on_text,
                                         .ignorableWhitespace = on_text,
                                         .cdataBlock = on_text,
                                         .initialized = XML_SAX2_MAGIC,
                                         .startElementNs = on_start,
                                         .endElementNs = on_end,
                                         .serror = on_error};
    self->parser->_private = self;
    self->tree.text_name = name_intern(&self->names, "", NULL, "#text");
}

const Element *fragment_parse(FragmentParser *parser, Text text)
{
    parser->problem.length = 0;
    parser->tree.depth = 0;
    parser->root = NULL;
    if (text.length > MAX_FRAGMENT_SIZE) {
        buffer_add_string(&parser->problem, "it is larger than 256 MB");
        return NULL;
    }
    const XmlErrorHandlers outer = xml_errors_redirect((XmlErrorHandlers){0});
    if (!parser->parser)
        start_parser(parser);
    /* Without a DOCTYPE nothing can expand, so libxml2's limit on the length of a text is not needed. */
    xmlFreeDoc(xmlCtxtReadMemory(parser->parser, text.data, (int)text.length, NULL, NULL,
                                 XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE));
    xml_errors_restore(outer);
    if (!parser->root && parser->problem.length == 0)
        buffer_add_string(&parser->problem, "not well-formed XML");
    return parser->problem.length ? NULL : parser->root;
}

void fragment_parser_free(FragmentParser *parser)
{
    if (parser->parser)
        xmlFreeParserCtxt(parser->parser);
    name_table_free(&parser->names);
    buffer_free(&parser->tree.bytes);
    buffer_free(&parser->problem);
}
