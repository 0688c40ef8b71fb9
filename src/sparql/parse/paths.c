/* Reads predicates and property paths. */
#include "sparql/parse/state.h"

#include "base/memory.h"

static const Term rdf_type = {.kind = TERM_IRI,
                              .text = TEXT_INIT("http://www.w3.org/1999/02/22-rdf-syntax-ns#type")};

/* The one keyword whose case matters. */
static bool sees_a(const QueryParser *parser)
{
    return parser->next.kind == LEXEME_WORD && text_is(parser->spelling, "a");
}

bool parser_sees_predicate(const QueryParser *parser)
{
    return parser_sees_iri(parser) || sees_a(parser);
}

bool parser_sees_path(const QueryParser *parser)
{
    return parser_sees_predicate(parser) || parser_sees(parser, "^") || parser_sees(parser, "!") ||
           parser_sees(parser, "(");
}

const Term *parse_predicate(QueryParser *parser)
{
    if (sees_a(parser)) {
        parser_advance(parser);
        return &rdf_type;
    }
    if (!parser_sees_iri(parser))
        parser_fail_expecting(parser, "a predicate");
    return parse_iri(parser);
}

/* `first` may be NULL. */
static PropertyPath *new_path(QueryParser *parser, PathKind kind, const PropertyPath *first)
{
    PropertyPath *path = ARENA_NEW(parser->arena, PropertyPath);
    path->kind = kind;
    if (first)
        ARRAY_PUSH(parser->arena, path->parts, first);
    return path;
}

static const PropertyPath *parse_link(QueryParser *parser)
{
    PropertyPath *link = new_path(parser, PATH_LINK, NULL);
    link->iri = parse_predicate(parser);
    return link;
}

static const PropertyPath *parse_link_or_inverse(QueryParser *parser)
{
    if (parser_accept(parser, "^"))
        return new_path(parser, PATH_INVERSE, parse_link(parser));
    return parse_link(parser);
}

static const PropertyPath *parse_negated_set(QueryParser *parser)
{
    if (!parser_sees(parser, "("))
        return new_path(parser, PATH_NEGATED, parse_link_or_inverse(parser));
    PropertyPath *set = new_path(parser, PATH_NEGATED, NULL);
    parser_open(parser, "(");
    if (parser_is_before(parser, ")")) {
        do {
            const PropertyPath *part = parse_link_or_inverse(parser);
            ARRAY_PUSH(parser->arena, set->parts, part);
        } while (parser_accept(parser, "|"));
    }
    parser_close(parser, ")");
    return set;
}

static const PropertyPath *parse_primary(QueryParser *parser)
{
    if (parser_accept(parser, "!"))
        return parse_negated_set(parser);
    if (!parser_sees(parser, "("))
        return parse_link(parser);
    parser_open(parser, "(");
    const PropertyPath *path = parse_path(parser);
    parser_close(parser, ")");
    return path;
}

static const PropertyPath *parse_repetition(QueryParser *parser)
{
    static const struct {
        const char *mark;
        PathKind kind;
    } repetitions[] = {{"?", PATH_ZERO_OR_ONE}, {"*", PATH_ZERO_OR_MORE}, {"+", PATH_ONE_OR_MORE}};
    const PropertyPath *path = parse_primary(parser);
    for (size_t i = 0; i < COUNT_OF(repetitions); i++)
        if (parser_accept(parser, repetitions[i].mark))
            return new_path(parser, repetitions[i].kind, path);
    return path;
}

static const PropertyPath *parse_step(QueryParser *parser)
{
    if (parser_accept(parser, "^"))
        return new_path(parser, PATH_INVERSE, parse_repetition(parser));
    return parse_repetition(parser);
}

static const PropertyPath *parse_sequence(QueryParser *parser)
{
    const PropertyPath *first = parse_step(parser);
    if (!parser_sees(parser, "/"))
        return first;
    PropertyPath *sequence = new_path(parser, PATH_SEQUENCE, first);
    while (parser_accept(parser, "/")) {
        /* The standard makes a triple pattern of each step. */
        parser_count_element(parser);
        const PropertyPath *step = parse_step(parser);
        ARRAY_PUSH(parser->arena, sequence->parts, step);
    }
    return sequence;
}

const PropertyPath *parse_path(QueryParser *parser)
{
    const PropertyPath *first = parse_sequence(parser);
    if (!parser_sees(parser, "|"))
        return first;
    PropertyPath *alternative = new_path(parser, PATH_ALTERNATIVE, first);
    while (parser_accept(parser, "|")) {
        const PropertyPath *branch = parse_sequence(parser);
        ARRAY_PUSH(parser->arena, alternative->parts, branch);
    }
    return alternative;
}
