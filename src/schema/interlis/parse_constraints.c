/* Parses the constraints of classes, views and domains. Each is kept as a tree, and as its text. */
#include "base/memory.h"
#include "schema/interlis/parser.h"

static void parse_basket_mark(IliParser *parser, IliConstraint *constraint)
{
    if (ili_at(parser, "(") && ili_next_is(parser, "BASKET")) {
        ili_advance(parser);
        ili_advance(parser);
        ili_expect(parser, ")");
        constraint->per_basket = true;
    }
}

/* What may precede a constraint's body: "name:", with "(BASKET)" before or after it, and "WHERE ...:". */
static void parse_heading(IliParser *parser, IliConstraint *constraint)
{
    /* 2.3 has no names for constraints, so its models use a meta-attribute. */
    constraint->name = ili_meta_attribute(parser->arena, constraint->token, "name");
    parse_basket_mark(parser, constraint);
    if (ili_next_is(parser, ":") && parser->token->kind == ILI_WORD) {
        constraint->name = ili_word(parser);
        ili_advance(parser);
    }
    parse_basket_mark(parser, constraint);
    if (ili_accept(parser, "WHERE")) {
        constraint->selection = ili_parse_expression(parser);
        ili_expect(parser, ":");
    }
}

static void parse_condition(IliParser *parser, IliConstraint *constraint)
{
    constraint->condition = ili_parse_expression(parser);
}

static void parse_uniqueness(IliParser *parser, IliConstraint *constraint)
{
    if (ili_accept(parser, "(")) {
        ili_expect(parser, "LOCAL");
        ili_expect(parser, ")");
        constraint->local = ili_parse_path(parser);
        if (!ili_accept(parser, ":"))
            return;
    }
    constraint->paths = ili_parse_paths(parser);
}

static void parse_existence(IliParser *parser, IliConstraint *constraint)
{
    constraint->condition = ili_parse_path(parser);
    ili_expect(parser, "REQUIRED");
    ili_expect(parser, "IN");
    do {
        const IliReference viewable = ili_reference(parser);
        ili_expect(parser, ":");
        IliExpression *path = ili_parse_path(parser);
        path->reference = viewable;
        ARRAY_PUSH(parser->arena, constraint->paths, path);
    } while (ili_accept(parser, "OR"));
}

static void parse_plausibility(IliParser *parser, IliConstraint *constraint)
{
    constraint->at_most = ili_at(parser, "<=");
    if (!ili_accept_any(parser, ILI_LIST("<=", ">=")))
        ili_expected(parser, "\"<=\" or \">=\"");
    constraint->percentage = ili_number(parser);
    ili_expect(parser, "%");
    parse_condition(parser, constraint);
}

typedef struct ConstraintSyntax {
    const char *keyword;
    const char *second_keyword; /* may be NULL */
    ConstraintKind kind;
    void (*parse_body)(IliParser *parser, IliConstraint *constraint);
} ConstraintSyntax;

static const ConstraintSyntax *syntax_at(const IliParser *parser)
{
    static const ConstraintSyntax syntaxes[] = {
        {"MANDATORY", "CONSTRAINT", CONSTRAINT_MANDATORY, parse_condition},
        {"SET", "CONSTRAINT", CONSTRAINT_SET, parse_condition},
        {"EXISTENCE", "CONSTRAINT", CONSTRAINT_EXISTENCE, parse_existence},
        {"UNIQUE", NULL, CONSTRAINT_UNIQUE, parse_uniqueness},
        {"CONSTRAINT", NULL, CONSTRAINT_PLAUSIBILITY, parse_plausibility},
    };
    for (size_t i = 0; i < COUNT_OF(syntaxes); i++)
        if (ili_at(parser, syntaxes[i].keyword))
            return &syntaxes[i];
    return NULL;
}

static IliConstraint *begin(IliParser *parser, ConstraintKind kind)
{
    IliConstraint *constraint = ARENA_NEW(parser->arena, IliConstraint);
    constraint->kind = kind;
    constraint->token = parser->token;
    return constraint;
}

static void finish(IliParser *parser, IliNode *node, IliConstraint *constraint)
{
    constraint->source = ili_source_since(parser, constraint->token);
    ARRAY_PUSH(parser->arena, node->constraints, constraint->source);
    ARRAY_PUSH(parser->arena, node->parsed_constraints, constraint);
}

void ili_parse_constraints(IliParser *parser, IliNode *node)
{
    for (const ConstraintSyntax *syntax = syntax_at(parser); syntax; syntax = syntax_at(parser)) {
        IliConstraint *constraint = begin(parser, syntax->kind);
        ili_advance(parser);
        if (syntax->second_keyword)
            ili_expect(parser, syntax->second_keyword);
        parse_heading(parser, constraint);
        syntax->parse_body(parser, constraint);
        finish(parser, node, constraint);
        ili_expect(parser, ";");
    }
}

void ili_parse_domain_constraints(IliParser *parser, IliNode *domain)
{
    do {
        IliConstraint *constraint = begin(parser, CONSTRAINT_MANDATORY);
        constraint->name = ili_name(parser);
        ili_expect(parser, ":");
        parse_condition(parser, constraint);
        finish(parser, domain, constraint);
    } while (ili_accept(parser, ","));
}
