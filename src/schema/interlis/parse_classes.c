/* Parses classes, structures and associations, with their attributes and roles. */
#include "schema/interlis/parser.h"

enum {
    INHERITANCE_FLAGS = ILI_ABSTRACT | ILI_EXTENDED | ILI_FINAL
};

void ili_parse_oid(IliParser *parser, IliNode *node)
{
    const IliToken *first = parser->token;
    if (ili_at(parser, "NO") && ili_next_is(parser, "OID")) {
        ili_advance(parser);
        ili_advance(parser);
    } else if (ili_next_is(parser, "AS") && ili_accept(parser, "OID")) {
        ili_advance(parser);
        node->oid_domain = ili_reference(parser);
        node->flags |= ILI_OID;
    } else {
        return;
    }
    node->oid = ili_source_since(parser, first);
    ili_expect(parser, ";");
}

/* An attribute with no type of its own has that of the attribute that its path leads to. */
static void note_path(IliParser *parser, IliNode *node, const IliToken *first)
{
    Strings path = {0};
    for (const IliToken *token = first; token < parser->token; token += 2) {
        if (token->kind != ILI_WORD || (token + 1 < parser->token && !text_is(token[1].text, "->")))
            return;
        ARRAY_PUSH(parser->arena, path, arena_text(parser->arena, token->text).data);
    }
    node->type.path = path;
}

static void parse_assignment(IliParser *parser, IliNode *node)
{
    if (!ili_accept(parser, ":="))
        return;
    do {
        const IliToken *first = parser->token;
        ARRAY_PUSH(parser->arena, node->definitions, ili_parse_expression(parser));
        if (node->flags & ILI_DERIVED)
            note_path(parser, node, first);
    } while (ili_accept(parser, ","));
}

static void parse_role(IliParser *parser, IliNode *node)
{
    node->kind = ILI_ROLE;
    ili_parse_cardinality(parser, node);
    do
        ili_parse_target(parser, node);
    while (ili_accept(parser, "OR"));
}

/* In an association it may turn out to be a role. */
void ili_parse_attribute(IliParser *parser, IliNode *container)
{
    IliNode *node = ili_node(parser, container, ILI_ATTRIBUTE);
    const bool in_association = container->kind == ILI_ASSOCIATION;
    if (ili_accept(parser, "CONTINUOUS"))
        ili_expect(parser, "SUBDIVISION");
    else
        ili_accept(parser, "SUBDIVISION");
    node->name = ili_name(parser);
    node->flags = ili_properties(parser, INHERITANCE_FLAGS | ILI_TRANSIENT |
                                             (in_association ? ILI_HIDING | ILI_ORDERED | ILI_EXTERNAL : 0));
    if (ili_at(parser, "-<#>"))
        node->flags |= ILI_COMPOSITE;
    if (in_association && ili_accept_any(parser, ILI_LIST("--", "-<>", "-<#>")))
        parse_role(parser, node);
    else if (container->kind == ILI_VIEW && ili_at(parser, ":="))
        node->flags |= ILI_DERIVED;
    else if (ili_accept(parser, ":"))
        ili_parse_attribute_type(parser, node);
    else
        ili_expected(parser, in_association ? "\"--\", \"-<>\", \"-<#>\" or \":\"" : "\":\"");
    parse_assignment(parser, node);
    node->source = ili_source_since(parser, node->token);
    ili_expect(parser, ";");
}

static void parse_attributes(IliParser *parser, IliNode *node)
{
    while (ili_at_name(parser))
        ili_parse_attribute(parser, node);
    if (ili_accept(parser, "ATTRIBUTE"))
        while (ili_at_name(parser))
            ili_parse_attribute(parser, node);
}

/* Parameters are not transferred. */
static void parse_parameter(IliParser *parser)
{
    ili_name(parser);
    ili_properties(parser, INHERITANCE_FLAGS);
    ili_expect(parser, ":");
    if (!ili_accept(parser, "METAOBJECT"))
        ili_parse_attribute_type(parser, ili_node(parser, NULL, ILI_ATTRIBUTE));
    else if (ili_accept(parser, "OF"))
        ili_reference(parser);
    ili_expect(parser, ";");
}

void ili_parse_class(IliParser *parser, IliNode *container)
{
    IliNode *node = ili_node(parser, container, ili_at(parser, "CLASS") ? ILI_CLASS : ILI_STRUCTURE);
    ili_advance(parser);
    node->name = ili_word(parser);
    node->flags = ili_properties(parser, INHERITANCE_FLAGS);
    if (ili_accept(parser, "EXTENDS"))
        node->extends = ili_reference(parser);
    ili_expect(parser, "=");
    ili_parse_oid(parser, node);
    parse_attributes(parser, node);
    ili_parse_constraints(parser, node);
    if (ili_accept(parser, "PARAMETER"))
        while (ili_at_name(parser))
            parse_parameter(parser);
    ili_end(parser, node->name, ";");
}

static const char *name_from_roles(IliParser *parser, const IliNode *association)
{
    const char *name = "";
    for (size_t i = 0; i < association->members.count && i < ILI_MAX_DEPTH; i++)
        if (association->members.items[i]->kind == ILI_ROLE)
            name = arena_printf(parser->arena, "%s%s", name, association->members.items[i]->name);
    return name;
}

void ili_parse_association(IliParser *parser, IliNode *container)
{
    IliNode *node = ili_node(parser, container, ILI_ASSOCIATION);
    ili_advance(parser);
    const char *name = ili_at_name(parser) ? ili_name(parser) : NULL;
    node->flags = ili_properties(parser, INHERITANCE_FLAGS | ILI_OID);
    if (ili_accept(parser, "EXTENDS"))
        node->extends = ili_reference(parser);
    if (ili_accept(parser, "DERIVED")) {
        node->flags |= ILI_DERIVED;
        ili_expect(parser, "FROM");
        ili_parse_view_base(parser, NULL);
    }
    ili_expect(parser, "=");
    ili_parse_oid(parser, node);
    parse_attributes(parser, node);
    node->name = name ? name : name_from_roles(parser, node);
    const IliToken *first = parser->token;
    if (ili_accept(parser, "CARDINALITY")) {
        ili_expect(parser, "=");
        ili_parse_cardinality(parser, node);
        ARRAY_PUSH(parser->arena, node->constraints, ili_source_since(parser, first));
        ili_expect(parser, ";");
    }
    ili_parse_constraints(parser, node);
    if (!*node->name)
        ili_expected(parser, "a role");
    if (ili_next_is(parser, ";") && ili_accept(parser, "END"))
        ili_advance(parser);
    else
        ili_end(parser, node->name, ";");
}
