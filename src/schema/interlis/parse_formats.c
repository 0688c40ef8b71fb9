/* Parses formatted types, such as those of dates, and makes a pattern of each format. */
#include "base/buffer.h"
#include "schema/interlis/parser.h"

void ili_parse_text_range(IliParser *parser, IliType *type)
{
    type->kind = ILI_TYPE_FORMATTED;
    type->minimum = ili_string(parser);
    ili_expect(parser, "..");
    type->maximum = ili_string(parser);
}

static IliFormatPart parse_format_part(IliParser *parser, Buffer *pattern)
{
    IliFormatPart part = {0};
    if (parser->token->kind == ILI_STRING) {
        part.text = ili_string(parser);
        for (const char *c = part.text; *c; c++) {
            /* XSD has no escape for "$", and other dialects take it for the end of the text. */
            if (*c == '$')
                buffer_add_string(pattern, "[$]");
            else if (strchr("\\|.?*+(){}[]^", *c))
                buffer_printf(pattern, "\\%c", *c);
            else
                buffer_add_char(pattern, *c);
        }
        return part;
    }
    part.attribute = ili_name(parser);
    if (ili_accept(parser, "/")) {
        if (parser->token->kind == ILI_NUMBER)
            part.digits = ili_count(parser);
        else
            part.domain = ili_reference(parser);
    }
    buffer_add_string(pattern, part.domain.token ? ".+" : "[+\\-]?[0-9]+(\\.[0-9]+)?");
    return part;
}

void ili_parse_format(IliParser *parser, IliNode *node)
{
    IliType *type = &node->type;
    if (!ili_accept(parser, "BASED")) {
        type->named = ili_reference(parser);
    } else {
        ili_expect(parser, "ON");
        type->format_base = ili_reference(parser);
        ili_expect(parser, "(");
        type->continues_format = ili_accept(parser, "INHERITANCE");
        Buffer pattern = {0};
        while (parser->token->kind == ILI_STRING || ili_at_name(parser))
            ARRAY_PUSH(parser->arena, type->format, parse_format_part(parser, &pattern));
        type->pattern = arena_text(parser->arena, buffer_text(&pattern)).data;
        buffer_free(&pattern);
        ili_expect(parser, ")");
    }
    if (parser->token->kind == ILI_STRING)
        ili_parse_text_range(parser, type);
}
