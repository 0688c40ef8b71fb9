/* Reads Turtle, TriG, N-Triples and N-Quads as a stream.
 *
 * raptor2 2.0.15 holds a whole Turtle file before it parses any, lacks TriG's GRAPH, and leaks on faults in
 * N-Quads. So the text is cut between statements, the names of graphs are taken out here, and each piece is
 * parsed as a Turtle document of its own; the parser keeps the prefixes. One reader thus serves all four
 * syntaxes, and no guess from the start of a file can be wrong. */
#include "base/iri_reference.h"
#include "io/text_input.h"
#include "rdf/read_parser.h"
#include "rdf/read_token.h"

enum {
    PIECE_SIZE = 32 * 1024,
    TERMS_OF_TRIPLE = 3,
    TERMS_OF_QUAD = 4
};

typedef enum SentenceOpening {
    OPENING_TRIPLES,
    OPENING_PREFIX, /* PREFIX and BASE end without a dot */
    OPENING_BASE,
    OPENING_GRAPH,
    OPENING_AT_PREFIX,
    OPENING_AT_BASE
} SentenceOpening;

/* A directive, or the statements up to one closing dot, as far as they are scanned. Offsets are into the
 * cutter's text. */
typedef struct Sentence {
    SentenceOpening opening;
    size_t start;
    size_t first_end; /* where its first token ends */
    size_t tokens;
    size_t terms;      /* IRIs, strings and blank nodes, but no datatypes */
    size_t last_term;  /* where it starts */
    bool after_carets; /* the last token was "^^", so a datatype follows */
    bool abbreviated;  /* it has what Turtle has and N-Quads lacks */
} Sentence;

typedef struct TurtleCutter {
    RdfReader *reader;
    raptor_parser *parser;
    Buffer text;
    size_t parsed;  /* the text before this offset is done with */
    size_t scanned; /* the text before this offset is split into tokens */
    Sentence sentence;
    Buffer quad_graph;   /* as the last statement spells it; empty if that was no quad */
    uint64_t graph_line; /* where the open block starts, or 0 */
    bool has_base;
    bool has_odd_base; /* its path is empty, or has an empty segment */
} TurtleCutter;

static Text slice(const TurtleCutter *cutter, size_t start, size_t end)
{
    return (Text){cutter->text.data + start, end - start};
}

/* Marks the text up to `end` as done with, and counts its lines. */
static void pass_over(TurtleCutter *cutter, size_t end)
{
    uint64_t lines = 0;
    for (; cutter->parsed < end; cutter->parsed++)
        if (cutter->text.data[cutter->parsed] == '\n')
            lines++;
    cutter->reader->lines_before += lines;
}

static void parse_document(TurtleCutter *cutter, const char *before, Text text, const char *after)
{
    Buffer document = {0};
    buffer_add_string(&document, before);
    buffer_add_text(&document, text);
    buffer_add_string(&document, after);
    rdf_reader_start(cutter->reader, cutter->parser, cutter->quad_graph.length ? "N-Quads" : "Turtle");
    rdf_reader_feed(cutter->reader, buffer_text(&document), true);
    buffer_free(&document);
}

static void parse_up_to(TurtleCutter *cutter, size_t end, const char *ending)
{
    const Text piece = slice(cutter, cutter->parsed, end);
    if (text_trim(piece).length)
        parse_document(cutter, "", piece, ending);
    pass_over(cutter, end);
}

static void refuse(const TurtleCutter *cutter, uint64_t line, const char *cause)
{
    report_error(cutter->reader->sink->context, O2R_BAD_INPUT, (Place){cutter->reader->file, line}, "%s",
                 cause);
}

static void refuse_sentence(TurtleCutter *cutter, const char *cause)
{
    parse_up_to(cutter, cutter->sentence.tokens ? cutter->sentence.start : cutter->scanned, "");
    refuse(cutter, cutter->reader->lines_before + 1, cause);
}

/* Finds the IRI that a part of the sentence stands for, by parsing it as the object of a made-up statement.
 * Only the parser knows the prefixes. */
static void resolve(Buffer *iri, TurtleCutter *cutter, size_t start, size_t end)
{
    parse_up_to(cutter, cutter->sentence.start, "");
    iri->length = 0;
    cutter->reader->answer = iri;
    parse_document(cutter, "<urn:s> <urn:p> ", slice(cutter, start, end), " .");
    cutter->reader->answer = NULL;
    if (iri->length == 0)
        refuse(cutter, cutter->reader->lines_before + 1, "a graph or base must be an IRI");
}

/* A run of quads in one graph is parsed as triples, with spaces in place of the graph's name. */
static void follow_quads(TurtleCutter *cutter)
{
    const Sentence *sentence = &cutter->sentence;
    const bool quad = sentence->terms == TERMS_OF_QUAD && !sentence->abbreviated && !cutter->graph_line;
    const Text name = quad ? token_first(slice(cutter, sentence->last_term, cutter->scanned)).text : TEXT("");
    if (sentence->tokens && !text_equal(name, buffer_text(&cutter->quad_graph))) {
        parse_up_to(cutter, sentence->start, "");
        cutter->reader->graph.length = cutter->quad_graph.length = 0;
        buffer_add_text(&cutter->quad_graph, name);
        if (quad)
            resolve(&cutter->reader->graph, cutter, sentence->last_term, sentence->last_term + name.length);
    }
    if (quad)
        memset(cutter->text.data + sentence->last_term, ' ', name.length);
}

static void end_sentence(TurtleCutter *cutter)
{
    follow_quads(cutter);
    cutter->sentence = (Sentence){0};
    if (cutter->scanned - cutter->parsed >= PIECE_SIZE)
        parse_up_to(cutter, cutter->scanned, "");
}

static void set_base(TurtleCutter *cutter, size_t end)
{
    RdfReader *reader = cutter->reader;
    Buffer iri = {0};
    resolve(&iri, cutter, cutter->sentence.first_end, end);
    if (iri.length) {
        /* raptor2 would hand the fragment on to "<>". */
        iri.length = text_find(buffer_text(&iri), "#");
        const Text start = {iri.data, text_find(buffer_text(&iri), "?")};
        const size_t host = text_find(start, "://") + strlen("://");
        const Text rest = host < start.length ? text_from(start, host) : TEXT("");
        cutter->has_base = true;
        cutter->has_odd_base = !text_contains(rest, "/") || text_contains(rest, "//");
        raptor_free_uri(reader->base);
        reader->base = raptor_new_uri(reader->world, (const unsigned char *)buffer_text(&iri).data);
    }
    buffer_free(&iri);
    pass_over(cutter, cutter->scanned);
    cutter->sentence = (Sentence){0};
}

/* raptor2 takes no line break or comment inside the declaration, and needs a space after its keyword. */
static void declare_prefix(TurtleCutter *cutter)
{
    const Sentence *sentence = &cutter->sentence;
    const char *keyword = sentence->opening == OPENING_PREFIX ? "PREFIX " : "@prefix ";
    parse_up_to(cutter, sentence->start, "");
    Buffer plain = {0};
    Text rest = slice(cutter, sentence->start + strlen(keyword) - 1, cutter->scanned);
    while (rest.length) {
        const TurtleToken token = token_first(rest);
        buffer_add_text(&plain, token.kind == TOKEN_SPACE ? TEXT(" ") : token.text);
        rest = text_from(rest, token.text.length);
    }
    parse_document(cutter, keyword, buffer_text(&plain), "");
    buffer_free(&plain);
    pass_over(cutter, cutter->scanned);
    cutter->sentence = (Sentence){0};
}

/* One term, or "[]". */
static bool can_name_graph(const TurtleCutter *cutter, size_t start, size_t end)
{
    const Sentence *sentence = &cutter->sentence;
    const size_t tokens = sentence->opening == OPENING_GRAPH ? sentence->tokens - 1 : sentence->tokens;
    return tokens == 1 || (tokens == 2 && text_contains(slice(cutter, start, end), "["));
}

static void start_graph(TurtleCutter *cutter, size_t brace)
{
    const Sentence *sentence = &cutter->sentence;
    parse_up_to(cutter, sentence->tokens ? sentence->start : brace, "");
    cutter->reader->graph.length = cutter->quad_graph.length = 0;
    const size_t name = sentence->opening == OPENING_GRAPH ? sentence->first_end : sentence->start;
    if (sentence->tokens && !can_name_graph(cutter, name, brace))
        refuse(cutter, cutter->reader->lines_before + 1, "a graph's name must be one IRI or blank node");
    else if (sentence->tokens)
        resolve(&cutter->reader->graph, cutter, name, brace);
    pass_over(cutter, cutter->scanned);
    cutter->graph_line = cutter->reader->lines_before + 1;
    cutter->sentence = (Sentence){0};
}

static void end_graph(TurtleCutter *cutter, size_t brace)
{
    parse_up_to(cutter, brace, cutter->sentence.tokens ? " ." : "");
    pass_over(cutter, cutter->scanned);
    cutter->reader->graph.length = 0;
    cutter->graph_line = 0;
    cutter->sentence = (Sentence){0};
}

static SentenceOpening opening_of(const TurtleToken *token)
{
    static const char *const keywords[] = {
        [OPENING_PREFIX] = "prefix", [OPENING_BASE] = "base", [OPENING_GRAPH] = "graph"};
    for (SentenceOpening opening = OPENING_PREFIX; opening <= OPENING_GRAPH; opening++)
        if (token_is_keyword(token, keywords[opening]))
            return opening;
    if (token_is_at_prefix(token))
        return OPENING_AT_PREFIX;
    return text_is(token->text, "@base") ? OPENING_AT_BASE : OPENING_TRIPLES;
}

static void add_to_sentence(TurtleCutter *cutter, const TurtleToken *token, size_t start)
{
    Sentence *sentence = &cutter->sentence;
    if (sentence->tokens == 0)
        *sentence = (Sentence){.opening = opening_of(token), .start = start, .first_end = cutter->scanned};
    sentence->tokens++;
    if (sentence->opening != OPENING_TRIPLES && cutter->graph_line)
        refuse_sentence(cutter,
                        "a graph's braces can hold only statements, and no prefix, base or other graph");
    const bool carets = token->kind == TOKEN_WORD && text_is(token->text, "^^");
    if (token->kind == TOKEN_IRI || token->kind == TOKEN_STRING || text_starts_with(token->text, "_:")) {
        if (!sentence->after_carets)
            sentence->terms++;
        sentence->last_term = start;
    } else if (sentence->terms != TERMS_OF_TRIPLE || !(carets || token->text.data[0] == '@')) {
        sentence->abbreviated = true;
    }
    sentence->after_carets = carets;
    if (token->kind == TOKEN_IRI && sentence->opening == OPENING_PREFIX)
        declare_prefix(cutter);
    else if (token->kind == TOKEN_IRI && sentence->opening == OPENING_BASE)
        set_base(cutter, cutter->scanned);
}

/* Gives the token, which is not yet scanned, another text. */
static void replace_token(TurtleCutter *cutter, TurtleToken *token, Text text)
{
    const size_t rest = cutter->text.length - cutter->scanned - token->text.length;
    buffer_reserve(&cutter->text, text.length);
    char *start = cutter->text.data + cutter->scanned;
    memmove(start + text.length, start + token->text.length, rest);
    memcpy(start, text.data, text.length);
    cutter->text.length = cutter->scanned + text.length + rest;
    token->text = (Text){start, text.length};
}

/* An escape may hide a scheme, so an IRI that starts with one is left to raptor2. */
static bool is_relative(Text iri)
{
    size_t i = 0;
    while (i < iri.length && !strchr(":\\/?#", iri.data[i]))
        i++;
    return i == iri.length || (iri.data[i] != ':' && iri.data[i] != '\\');
}

/* raptor2 resolves only the usual relative IRIs as RFC 3986 says. Under the base <http://a> it makes
 * <http://ay> of <y>, and it lets ".." remove two segments if one is empty. So it gets the others resolved.
 */
static void check_reference(TurtleCutter *cutter, TurtleToken *token)
{
    if (!text_ends_with(token->text, ">"))
        return;
    const Text iri = {token->text.data + 1, token->text.length - 2};
    if (!is_relative(iri) || (cutter->has_base && !cutter->has_odd_base && !text_contains(iri, "..")))
        return;
    if (!cutter->has_base) {
        refuse_sentence(cutter,
                        "the statement that starts here has a relative IRI, which N-Triples and N-Quads "
                        "do not allow");
        return;
    }
    Buffer whole = {0};
    buffer_add_char(&whole, '<');
    iri_add_resolved(&whole, text_of((const char *)raptor_uri_as_string(cutter->reader->base)), iri);
    buffer_add_char(&whole, '>');
    replace_token(cutter, token, buffer_text(&whole));
    buffer_free(&whole);
}

/* An escape may stand for a dot. */
static bool may_have_dot_segment(Text iri)
{
    for (size_t i = 1; i < iri.length; i++)
        if (iri.data[i] == '\\' || (iri.data[i] == '.' && (iri.data[i - 1] == '/' || iri.data[i - 1] == ':')))
            return true;
    return false;
}

static void keep_verbatim(TurtleCutter *cutter, TurtleToken *token)
{
    const Text rest = text_from(token->text, strlen("<"));
    if (!may_have_dot_segment(rest) && !text_starts_with(rest, VERBATIM_IRI_START))
        return;
    const bool has_scheme = !is_relative(rest) && text_find(rest, ":") < text_find(rest, "\\");
    if (!has_scheme)
        return;
    Buffer guarded = {0};
    buffer_add_string(&guarded, "<" VERBATIM_IRI_START);
    buffer_add_text(&guarded, rest);
    replace_token(cutter, token, buffer_text(&guarded));
    buffer_free(&guarded);
}

static void check_token(TurtleCutter *cutter, TurtleToken *token)
{
    const char *fault =
        token->kind == TOKEN_IRI || token->kind == TOKEN_STRING ? token_escape_fault(token) : NULL;
    if (fault) {
        refuse_sentence(cutter, fault);
    } else if (token->kind == TOKEN_IRI) {
        check_reference(cutter, token);
        keep_verbatim(cutter, token);
    }
}

static void take_token(TurtleCutter *cutter, const TurtleToken *token)
{
    const size_t start = cutter->scanned;
    cutter->scanned += token->text.length;
    if (token->kind == TOKEN_DOT && cutter->sentence.opening == OPENING_AT_BASE)
        set_base(cutter, start);
    else if (token->kind == TOKEN_DOT && cutter->sentence.opening == OPENING_AT_PREFIX)
        declare_prefix(cutter);
    else if (token->kind == TOKEN_DOT)
        end_sentence(cutter);
    else if (token->kind == TOKEN_GRAPH_START && !cutter->graph_line)
        start_graph(cutter, start);
    else if (token->kind == TOKEN_GRAPH_END && cutter->graph_line)
        end_graph(cutter, start);
    else if (token->kind != TOKEN_SPACE)
        add_to_sentence(cutter, token, start);
}

static void drop_parsed_text(TurtleCutter *cutter)
{
    const size_t dropped = cutter->parsed;
    if (dropped == 0)
        return;
    cutter->text.length -= dropped;
    memmove(cutter->text.data, cutter->text.data + dropped, cutter->text.length);
    cutter->parsed = 0;
    cutter->scanned -= dropped;
    if (cutter->sentence.tokens) {
        cutter->sentence.start -= dropped;
        cutter->sentence.first_end -= dropped;
        if (cutter->sentence.terms)
            cutter->sentence.last_term -= dropped;
    }
}

/* False at the end of the file. An unfinished token is scanned again from its start, so this reads at least
 * as much as is unscanned; otherwise a huge literal would take quadratic time. */
static bool read_more(TurtleCutter *cutter, TextInput *decoder)
{
    const size_t wanted = 2 * cutter->text.length - cutter->scanned;
    const size_t start = cutter->text.length;
    uint64_t line = decoder->line_ends + 1;
    bool more = true;
    while (more && cutter->text.length <= wanted)
        more = text_input_read(&cutter->text, decoder);
    /* raptor2 would take it for the end of the text. */
    const char *fresh = buffer_text(&cutter->text).data + start;
    if (memchr(fresh, '\0', cutter->text.length - start)) {
        for (; *fresh; fresh++)
            if (*fresh == '\n')
                line++;
        refuse(cutter, line, "the file is not text, or this line has " NUL_LIMIT);
    }
    return more;
}

void rdf_read_text(RdfReader *reader, Input *input, bool file_is_base)
{
    Context *context = reader->sink->context;
    TextInput decoder = {.context = context, .input = input};
    TurtleCutter cutter = {
        .reader = reader, .parser = rdf_reader_parser(reader, "turtle"), .has_base = file_is_base};
    for (bool more = true; more && !context_failed(context);) {
        drop_parsed_text(&cutter);
        more = read_more(&cutter, &decoder);
        while (cutter.scanned < cutter.text.length && context->status == O2R_OK) {
            TurtleToken token = token_first(slice(&cutter, cutter.scanned, cutter.text.length));
            if (token.may_go_on && more)
                break;
            check_token(&cutter, &token);
            take_token(&cutter, &token);
        }
    }
    if (cutter.sentence.tokens)
        refuse_sentence(
            &cutter, "the file is cut off, or the statement that starts here lacks a closing quote or dot");
    parse_up_to(&cutter, cutter.text.length, "");
    if (cutter.graph_line)
        refuse(&cutter, cutter.graph_line, "the file is cut off: the graph that starts here is not closed");
    if (decoder.encoding == ENCODING_WESTERN)
        report_warning(context, (Place){reader->file, 0},
                       "the file is not UTF-8; it is read as Windows-1252");
    reader->running = NULL;
    raptor_free_parser(cutter.parser);
    buffer_free(&cutter.quad_graph);
    buffer_free(&cutter.text);
    text_input_free(&decoder);
}
