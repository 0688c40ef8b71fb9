/* Reads triples, of a pattern or of CONSTRUCT's template, and spells out their lists and brackets. */
#include "sparql/parse/state.h"

#include "base/memory.h"

#define RDF_TERM(name)                                                                                       \
    {                                                                                                        \
        .kind = TERM_IRI, .text = TEXT_INIT("http://www.w3.org/1999/02/22-rdf-syntax-ns#" name)              \
    }

static const Term rdf_first = RDF_TERM("first");
static const Term rdf_rest = RDF_TERM("rest");
static const Term rdf_nil = RDF_TERM("nil");

typedef struct TripleReader {
    QueryParser *parser;
    GroupPattern *group; /* takes the triples; NULL if the template does */
    bool allows_paths;
} TripleReader;

typedef struct Verb {
    PatternTerm term;
    const PropertyPath *path; /* NULL unless it is more than a link */
} Verb;

typedef struct LabelledBlank {
    PatternTerm term;
    uint32_t basic_pattern;
} LabelledBlank;

static PatternTerm parse_node(const TripleReader *reader, const char *role);

static PatternTerm constant(const Term *term)
{
    return (PatternTerm){term, NO_VARIABLE};
}

static void add_triple(const TripleReader *reader, PatternTerm subject, Verb verb, PatternTerm object)
{
    QueryParser *parser = reader->parser;
    const TriplePattern triple = {{subject, verb.term, object}};
    if (!reader->group) {
        ARRAY_PUSH(parser->arena, parser->syntax->template, triple);
        return;
    }
    const PatternElement element = {.kind = verb.path ? ELEMENT_PATH : ELEMENT_TRIPLE,
                                    .line = parser->previous.line,
                                    .triple = triple,
                                    .path = verb.path,
                                    .assignment.variable = NO_VARIABLE,
                                    .name.variable = NO_VARIABLE};
    parser_count_element(parser);
    ARRAY_PUSH(parser->arena, reader->group->elements, element);
}

static PatternTerm template_blank(QueryParser *parser, uint32_t number)
{
    Term *blank = ARENA_NEW(parser->arena, Term);
    *blank = (Term){.kind = TERM_BLANK, .text = text_of(arena_printf(parser->arena, "b%u", number))};
    return constant(blank);
}

static PatternTerm new_blank(const TripleReader *reader)
{
    QueryParser *parser = reader->parser;
    if (reader->group)
        return (PatternTerm){NULL, parser_hidden_variable(parser, "b")};
    parser->blank_count++;
    return template_blank(parser, parser->blank_count);
}

static PatternTerm parse_labelled_blank(const TripleReader *reader)
{
    QueryParser *parser = reader->parser;
    Map *labels = reader->group ? &parser->pattern_blanks : &parser->template_blanks;
    LabelledBlank *blank = map_get(labels, parser->spelling);
    if (!blank) {
        blank = ARENA_NEW(parser->arena, LabelledBlank);
        *blank = (LabelledBlank){new_blank(reader), parser->basic_pattern};
        *map_slot(labels, parser->spelling) = blank;
    }
    if (blank->basic_pattern != parser->basic_pattern)
        parser_fail(parser, parser->next,
                    "the blank node %.*s is already used in another basic graph pattern; use a variable",
                    TEXT_SHOWN(parser->spelling));
    parser_advance(parser);
    return blank->term;
}

static bool sees_verb(const TripleReader *reader)
{
    const QueryParser *parser = reader->parser;
    if (parser->next.kind == LEXEME_VARIABLE)
        return true;
    return reader->allows_paths ? parser_sees_path(parser) : parser_sees_predicate(parser);
}

static Verb parse_verb(const TripleReader *reader)
{
    QueryParser *parser = reader->parser;
    if (parser->next.kind == LEXEME_VARIABLE)
        return (Verb){.term = {NULL, parse_variable(parser)}};
    if (!reader->allows_paths)
        return (Verb){.term = constant(parse_predicate(parser))};
    const PropertyPath *path = parse_path(parser);
    if (path->kind == PATH_LINK)
        return (Verb){.term = constant(path->iri)};
    return (Verb){constant(NULL), path};
}

static void parse_verb_and_objects(const TripleReader *reader, PatternTerm subject)
{
    const Verb verb = parse_verb(reader);
    do {
        const PatternTerm object = parse_node(reader, "an object");
        add_triple(reader, subject, verb, object);
    } while (parser_accept(reader->parser, ","));
}

static void parse_properties(const TripleReader *reader, PatternTerm subject)
{
    parse_verb_and_objects(reader, subject);
    while (parser_accept(reader->parser, ";"))
        if (sees_verb(reader))
            parse_verb_and_objects(reader, subject);
}

static PatternTerm parse_brackets(const TripleReader *reader)
{
    parser_open(reader->parser, "[");
    const PatternTerm blank = new_blank(reader);
    if (parser_is_before(reader->parser, "]"))
        parse_properties(reader, blank);
    parser_close(reader->parser, "]");
    return blank;
}

static PatternTerm next_cell(const TripleReader *reader)
{
    return parser_is_before(reader->parser, ")") ? new_blank(reader) : constant(&rdf_nil);
}

static PatternTerm parse_list(const TripleReader *reader)
{
    parser_open(reader->parser, "(");
    const PatternTerm head = next_cell(reader);
    for (PatternTerm cell = head; cell.constant != &rdf_nil;) {
        const PatternTerm member = parse_node(reader, "a member of the list or \")\"");
        add_triple(reader, cell, (Verb){.term = constant(&rdf_first)}, member);
        const PatternTerm rest = next_cell(reader);
        add_triple(reader, cell, (Verb){.term = constant(&rdf_rest)}, rest);
        cell = rest;
    }
    parser_close(reader->parser, ")");
    return head;
}

static PatternTerm parse_node(const TripleReader *reader, const char *role)
{
    QueryParser *parser = reader->parser;
    if (parser->next.kind == LEXEME_BLANK)
        return parse_labelled_blank(reader);
    if (parser_sees_literal(parser))
        return constant(parse_literal(parser));
    if (parser_sees(parser, "["))
        return parse_brackets(reader);
    if (parser_sees(parser, "("))
        return parse_list(reader);
    if (!parser_sees_triples(parser))
        parser_fail_expecting(parser, role);
    return parse_variable_or_iri(parser);
}

bool parser_sees_triples(const QueryParser *parser)
{
    return parser->next.kind == LEXEME_VARIABLE || parser->next.kind == LEXEME_BLANK ||
           parser_sees_iri(parser) || parser_sees_literal(parser) || parser_sees(parser, "[") ||
           parser_sees(parser, "(");
}

static size_t triple_count(const TripleReader *reader)
{
    return reader->group ? reader->group->elements.count : reader->parser->syntax->template.count;
}

static void parse_statement(const TripleReader *reader)
{
    const size_t count_before = triple_count(reader);
    const Lexeme first = reader->parser->next;
    const PatternTerm subject = parse_node(reader, "a subject or \"}\"");
    /* A list or brackets with something in them may stand alone. */
    if (triple_count(reader) == count_before || sees_verb(reader))
        parse_properties(reader, subject);
    for (size_t i = count_before; reader->group && i < triple_count(reader); i++)
        reader->group->elements.items[i].span = parser_span_from(reader->parser, first);
    if (parser_sees_triples(reader->parser))
        parser_fail_expecting(reader->parser, "\".\" after the triple, or else \";\", \",\" or \"}\"");
}

void parse_triples(QueryParser *parser, GroupPattern *group)
{
    parse_statement(&(TripleReader){parser, group, .allows_paths = true});
}

static void parse_statements_in_braces(const TripleReader *reader)
{
    parser_open(reader->parser, "{");
    while (parser_is_before(reader->parser, "}")) {
        parse_statement(reader);
        if (!parser_accept(reader->parser, "."))
            break;
    }
    parser_close(reader->parser, "}");
}

void parse_template(QueryParser *parser)
{
    parse_statements_in_braces(&(TripleReader){.parser = parser});
}

const GroupPattern *parse_template_as_pattern(QueryParser *parser)
{
    GroupPattern *group = ARENA_NEW(parser->arena, GroupPattern);
    parse_statements_in_braces(&(TripleReader){.parser = parser, .group = group});
    for (size_t i = 0; i < group->elements.count; i++) {
        TriplePattern triple = group->elements.items[i].triple;
        for (size_t position = 0; position < COUNT_OF(triple.terms); position++) {
            const Variable variable = triple.terms[position].variable;
            if (variable != NO_VARIABLE && parser->syntax->variables.items[variable].is_hidden)
                triple.terms[position] = template_blank(parser, variable);
        }
        ARRAY_PUSH(parser->arena, parser->syntax->template, triple);
    }
    return group;
}
