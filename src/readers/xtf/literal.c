/* Binds literal values. Numbers and dates are respelled where their datatype needs it, and the content of a
 * black box is written back as XML. */
#include "model/interlis_notes.h"
#include "readers/xtf/reader.h"

void xtf_bind_literal(XtfReader *reader, Value *value, Text text)
{
    const Datatype *datatype = value->property->literal.datatype;
    value->kind = VALUE_TEXT;
    value->text = text;
    text = text_trim(text);
    if (!datatype)
        return;
    Text other = text;
    if (datatype->numeric)
        other = xtf_respelled_number(reader, value->property, text);
    else if (datatype->pattern && !datatype_fits(datatype, text))
        other = ili_padded_calendar(&reader->set->arena, text);
    if (other.data != text.data && datatype_fits(datatype, other)) {
        value->text = other;
        value_add_detail(&reader->set->arena, value, DETAIL_SPELLING, NULL, text);
    }
}

static void add_escaped(Buffer *xml, Text text, bool in_attribute)
{
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        if (c == '<')
            buffer_add_string(xml, "&lt;");
        else if (c == '>')
            buffer_add_string(xml, "&gt;");
        else if (c == '&')
            buffer_add_string(xml, "&amp;");
        else if (c == '\r' || (in_attribute && (c == '"' || c == '\n' || c == '\t')))
            buffer_printf(xml, "&#%d;", c);
        else
            buffer_add_char(xml, c);
    }
}

static void add_attribute(Buffer *xml, const char *prefix, const char *name, Text value)
{
    buffer_printf(xml, " %s%s%s=\"", prefix, *prefix ? ":" : "", name);
    add_escaped(xml, value, true);
    buffer_add_char(xml, '"');
}

static void add_content(Buffer *xml, const Element *element, const char *default_uri);

static void add_element(Buffer *xml, const Element *element, const char *default_uri)
{
    const QualifiedName *name = element->name;
    unsigned prefixes = 0;
    buffer_printf(xml, "<%s", name->local);
    if (!string_is(name->uri, default_uri))
        add_attribute(xml, "", "xmlns", text_of(name->uri));
    FOR_ATTRIBUTES(attribute, element) {
        Buffer prefix = {0};
        if (attribute->name->kind == NAMESPACE_XML) {
            buffer_add_string(&prefix, "xml");
        } else if (*attribute->name->uri) {
            buffer_printf(&prefix, "a%u", ++prefixes);
            add_attribute(xml, "xmlns", prefix.data, text_of(attribute->name->uri));
        }
        add_attribute(xml, buffer_text(&prefix).data, attribute->name->local, attribute_text(attribute));
        buffer_free(&prefix);
    }
    if (element->text_length == 0) {
        buffer_add_string(xml, "/>");
        return;
    }
    buffer_add_char(xml, '>');
    add_content(xml, element, name->uri);
    buffer_printf(xml, "</%s>", name->local);
}

static void add_content(Buffer *xml, const Element *element, const char *default_uri)
{
    add_escaped(xml, element_text(element), false);
    FOR_CHILDREN(child, element) {
        if (child->name->local[0] == '#')
            add_content(xml, child, default_uri);
        else
            add_element(xml, child, default_uri);
    }
}

Text xtf_inner_xml(XtfReader *reader, const Element *element)
{
    /* The namespace that the content merely inherits from the transfer is not its own. */
    reader->scratch.length = 0;
    add_content(&reader->scratch, element, reader->version_24 ? "" : element->name->uri);
    return arena_text(&reader->set->arena, buffer_text(&reader->scratch));
}
