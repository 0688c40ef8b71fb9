/* Parses files, models and topics, and those definitions in them that are neither classes nor views. */
#include "base/memory.h"
#include "schema/interlis/parser.h"

static void parse_definitions(IliParser *parser, IliNode *container);

static void parse_references(IliReferences *references, IliParser *parser)
{
    do
        ARRAY_PUSH(parser->arena, *references, ili_reference(parser));
    while (ili_accept(parser, ","));
}

static void parse_unit_formula(IliParser *parser)
{
    if (ili_accept(parser, "(")) {
        do
            ili_reference(parser);
        while (ili_accept_any(parser, ILI_LIST("*", "/")));
        ili_expect(parser, ")");
        return;
    }
    if (ili_accept(parser, "FUNCTION")) {
        if (!ili_accept_kind(parser, ILI_EXPLANATION))
            ili_expected(parser, "an explanation between \"//\"");
    } else if (!ili_at(parser, "[")) {
        do {
            if (!ili_accept_any(parser, ILI_LIST("PI", "LNBASE")))
                ili_number(parser);
        } while (ili_accept_any(parser, ILI_LIST("*", "/")));
    }
    ili_expect(parser, "[");
    ili_reference(parser);
    ili_expect(parser, "]");
}

static void parse_units(IliParser *parser, IliNode *container)
{
    ili_advance(parser);
    while (ili_at_name(parser)) {
        IliNode *unit = ili_node(parser, container, ILI_UNIT);
        unit->name = unit->long_name = ili_name(parser);
        unit->flags = ili_properties(parser, ILI_ABSTRACT);
        if (ili_accept(parser, "[")) {
            unit->name = ili_name(parser);
            ili_expect(parser, "]");
        }
        if (ili_accept(parser, "EXTENDS"))
            ili_reference(parser);
        if (ili_accept(parser, "="))
            parse_unit_formula(parser);
        ili_expect(parser, ";");
    }
}

static void parse_domain(IliParser *parser, IliNode *domain)
{
    domain->name = ili_name(parser);
    domain->flags = ili_properties(parser, ILI_ABSTRACT | ILI_GENERIC | ILI_FINAL);
    if (ili_accept(parser, "EXTENDS"))
        domain->extends = ili_reference(parser);
    ili_expect(parser, "=");
    ili_parse_attribute_type(parser, domain);
    if (ili_accept(parser, "CONSTRAINTS"))
        ili_parse_domain_constraints(parser, domain);
}

static void parse_domains(IliParser *parser, IliNode *container)
{
    const IliToken *keyword = ili_advance(parser);
    while (ili_at_name(parser)) {
        IliNode *domain = ili_node(parser, container, ILI_DOMAIN);
        /* The comments of the first domain may stand in front of the keyword DOMAIN. */
        IliToken *token = ARENA_NEW(parser->arena, IliToken);
        *token = *domain->token;
        if (keyword && !token->meta.data)
            token->meta = keyword->meta;
        if (keyword && !token->documentation.data)
            token->documentation = keyword->documentation;
        domain->token = token;
        keyword = NULL;
        parse_domain(parser, domain);
        ili_expect(parser, ";");
    }
}

static void parse_argument_type(IliParser *parser)
{
    IliNode *argument = ili_node(parser, NULL, ILI_ATTRIBUTE);
    ili_expect(parser, ":");
    if (ili_accept_any(parser, ILI_LIST("OBJECT", "OBJECTS"))) {
        ili_expect(parser, "OF");
        ili_parse_target(parser, argument);
    } else if (!ili_accept_any(parser, ILI_LIST("ENUMVAL", "ENUMTREEVAL"))) {
        ili_parse_attribute_type(parser, argument);
    }
}

static void parse_function(IliParser *parser, IliNode *container)
{
    IliNode *function = ili_node(parser, container, ILI_FUNCTION);
    ili_advance(parser);
    function->name = ili_name(parser);
    ili_expect(parser, "(");
    for (bool more = !ili_at(parser, ")"); more; more = ili_accept(parser, ";")) {
        ili_name(parser);
        parse_argument_type(parser);
    }
    ili_expect(parser, ")");
    parse_argument_type(parser);
    ili_accept_kind(parser, ILI_EXPLANATION);
    ili_expect(parser, ";");
}

/* LINE FORM and PARAMETER: names with types, which no transfer holds. */
static void parse_declarations(IliParser *parser, IliNode *container)
{
    (void)container;
    if (text_is(ili_advance(parser)->text, "LINE"))
        ili_expect(parser, "FORM");
    while (ili_at_name(parser)) {
        ili_name(parser);
        parse_argument_type(parser);
        ili_expect(parser, ";");
    }
}

static void parse_metadata_basket(IliParser *parser, IliNode *container)
{
    (void)container;
    ili_advance(parser);
    ili_expect(parser, "BASKET");
    ili_name(parser);
    ili_properties(parser, ILI_FINAL);
    if (ili_accept(parser, "EXTENDS"))
        ili_reference(parser);
    ili_expect(parser, "~");
    ili_reference(parser);
    while (ili_accept(parser, "OBJECTS")) {
        ili_expect(parser, "OF");
        ili_reference(parser);
        ili_expect(parser, ":");
        parse_references(&(IliReferences){0}, parser);
    }
    ili_expect(parser, ";");
}

/* In "CONTEXT name = Generic = A OR B;" the name is followed by "=" just as the generic domain is. So the
 * generic domain is whatever stands before the last "=". */
static void parse_contexts(IliParser *parser, IliNode *container)
{
    ili_advance(parser);
    while (ili_at_name(parser)) {
        IliNode *context = ili_node(parser, container, ILI_CONTEXT);
        IliReference choice = ili_reference(parser);
        while (ili_accept(parser, "=")) {
            context->type.named = choice;
            choice = ili_reference(parser);
        }
        if (!context->type.named.token)
            ili_expect(parser, "=");
        ARRAY_PUSH(parser->arena, context->type.choices, choice);
        while (ili_accept(parser, "OR"))
            ARRAY_PUSH(parser->arena, context->type.choices, ili_reference(parser));
        ili_expect(parser, ";");
    }
}

static void parse_later_constraints(IliParser *parser, IliNode *container)
{
    IliNode *node = ili_node(parser, container, ILI_CONSTRAINTS);
    ili_advance(parser);
    ili_expect(parser, "OF");
    node->type.named = ili_reference(parser);
    ili_expect(parser, "=");
    ili_parse_constraints(parser, node);
    ili_expect(parser, "END");
    ili_expect(parser, ";");
}

static void parse_topic_header(IliParser *parser, IliNode *topic)
{
    if (ili_accept(parser, "BASKET")) {
        IliNode *basket = ili_node(parser, NULL, ILI_TOPIC);
        ili_parse_oid(parser, basket);
        topic->basket_domain = basket->oid_domain;
    }
    ili_parse_oid(parser, topic);
    while (ili_at(parser, "DEPENDS") || ili_at(parser, "DEFERRED")) {
        const bool depends = text_is(ili_advance(parser)->text, "DEPENDS");
        ili_expect(parser, depends ? "ON" : "GENERICS");
        parse_references(depends ? &topic->dependencies : &topic->deferred_generics, parser);
        ili_expect(parser, ";");
    }
}

static void parse_topic(IliParser *parser, IliNode *model)
{
    IliNode *topic = ili_node(parser, model, ILI_TOPIC);
    topic->flags = ili_accept(parser, "VIEW") ? ILI_VIEW_TOPIC : 0;
    ili_expect(parser, "TOPIC");
    topic->name = ili_name(parser);
    topic->flags |= ili_properties(parser, ILI_ABSTRACT | ILI_FINAL);
    if (ili_accept(parser, "EXTENDS"))
        topic->extends = ili_reference(parser);
    ili_expect(parser, "=");
    parse_topic_header(parser, topic);
    parse_definitions(parser, topic);
    ili_end(parser, topic->name, ";");
}

static void parse_definitions(IliParser *parser, IliNode *container)
{
    enum {
        ANYWHERE = ILI_MODEL | ILI_TOPIC
    };
    static const struct {
        const char *keyword;
        unsigned containers;
        void (*parse)(IliParser *parser, IliNode *container);
    } rules[] = {
        {"CLASS", ANYWHERE, ili_parse_class},
        {"STRUCTURE", ANYWHERE, ili_parse_class},
        {"ASSOCIATION", ILI_TOPIC, ili_parse_association},
        {"DOMAIN", ANYWHERE, parse_domains},
        {"UNIT", ANYWHERE, parse_units},
        {"FUNCTION", ANYWHERE, parse_function},
        {"SIGN", ANYWHERE, parse_metadata_basket},
        {"REFSYSTEM", ANYWHERE, parse_metadata_basket},
        {"CONTEXT", ANYWHERE, parse_contexts},
        {"CONSTRAINTS", ILI_TOPIC, parse_later_constraints},
        {"VIEW", ILI_TOPIC, ili_parse_view},
        {"GRAPHIC", ILI_TOPIC, ili_parse_graphic},
        {"LINE", ILI_MODEL, parse_declarations},
        {"PARAMETER", ILI_MODEL, parse_declarations},
        {"TOPIC", ILI_MODEL, parse_topic},
        {"VIEW", ILI_MODEL, parse_topic},
    };
    /* After each definition the search starts again. It ends at a token for which there is no rule. */
    size_t i = 0;
    while (i < COUNT_OF(rules)) {
        if (rules[i].containers & container->kind && ili_at(parser, rules[i].keyword)) {
            rules[i].parse(parser, container);
            i = 0;
        } else {
            i++;
        }
    }
}

static void parse_model_heading(IliParser *parser, IliNode *model)
{
    IliHeader *header = model->header;
    ili_accept(parser, "CONTRACTED");
    ili_accept_any(parser, ILI_LIST("TYPE", "REFSYSTEM", "SYMBOLOGY"));
    ili_expect(parser, "MODEL");
    model->name = ili_name(parser);
    if (ili_accept(parser, "(")) {
        header->language = ili_word(parser);
        ili_expect(parser, ")");
    }
    ili_accept(parser, "NOINCREMENTALTRANSFER");
    ili_expect(parser, "AT");
    ili_string(parser);
    ili_expect(parser, "VERSION");
    header->version = ili_string(parser);
    ili_accept_kind(parser, ILI_EXPLANATION);
    if (ili_accept(parser, "TRANSLATION")) {
        ili_expect(parser, "OF");
        header->translates = ili_reference(parser);
        ili_expect(parser, "[");
        ili_string(parser);
        ili_expect(parser, "]");
    }
    ili_expect(parser, "=");
}

static const char *parse_setting(IliParser *parser, const char *keyword)
{
    const char *value = ili_accept(parser, keyword) ? ili_string(parser) : NULL;
    if (value)
        ili_expect(parser, ";");
    return value;
}

static IliNode *parse_model(IliParser *parser)
{
    IliNode *model = ili_node(parser, NULL, ILI_MODEL);
    IliHeader *header = ARENA_NEW(parser->arena, IliHeader);
    model->header = header;
    *header = (IliHeader){.file = parser->file, .version_24 = parser->version_24};
    model->model = model;
    parse_model_heading(parser, model);
    parse_setting(parser, "CHARSET");
    header->xmlns = parse_setting(parser, "XMLNS");
    while (ili_accept(parser, "IMPORTS")) {
        do {
            const bool unqualified = ili_accept(parser, "UNQUALIFIED");
            ARRAY_PUSH(parser->arena, header->imports, (IliImport){ili_reference(parser), unqualified});
        } while (ili_accept(parser, ","));
        ili_expect(parser, ";");
    }
    parse_definitions(parser, model);
    ili_end(parser, model->name, ".");
    return model;
}

bool ili_parse(IliNodes *models, Arena *arena, Context *context, const char *file, Text source)
{
    ARRAY(IliToken) tokens = {0};
    IliLexer lexer = ili_lexer(source);
    do
        ARRAY_PUSH(arena, tokens, ili_next_token(&lexer));
    while (tokens.items[tokens.count - 1].kind != ILI_END);
    IliParser parser = {context, arena, file, false, tokens.items, &tokens.items[tokens.count - 1], 0};
    if (!ili_accept(&parser, "INTERLIS"))
        ili_expected(&parser, "\"INTERLIS 2.3;\" or \"INTERLIS 2.4;\"");
    parser.version_24 = ili_accept(&parser, "2.4");
    if (!parser.version_24 && !ili_accept(&parser, "2.3"))
        ili_expected(&parser, "the version 2.3 or 2.4");
    ili_expect(&parser, ";");
    while (parser.token->kind != ILI_END)
        ARRAY_PUSH(arena, *models, parse_model(&parser));
    return !context_failed(context);
}
