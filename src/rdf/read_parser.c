/* Turns what raptor2's parsers deliver into our terms, prefixes and messages, and checks what raptor2 lets
 * through. */
#include "rdf/read_parser.h"

#include "base/iri.h"
#include "base/language_tag.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>

static Place place_of(const RdfReader *reader, raptor_locator *locator)
{
    if (!locator && reader->running)
        locator = raptor_parser_get_locator(reader->running);
    const int line = locator && locator->line > 0 ? locator->line : 1;
    return (Place){reader->file, reader->lines_before + (uint64_t)line};
}

static void on_message(void *user, raptor_log_message *message)
{
    const RdfReader *reader = user;
    const Place place = place_of(reader, message->locator);
    Text text = text_trim(text_of(message->text));
    /* raptor2 says this when its parser's stack of 10,000 symbols is full. */
    if (text_is(text, "memory exhausted"))
        text = TEXT("brackets are nested thousands deep");
    if (message->level >= RAPTOR_LOG_LEVEL_ERROR)
        report_error(reader->sink->context, O2R_BAD_INPUT, place, "not valid %s: %.*s", reader->syntax,
                     (int)text.length, text.data);
    else if (message->level == RAPTOR_LOG_LEVEL_WARN)
        report_warning(reader->sink->context, place, "%.*s", (int)text.length, text.data);
}

/* Names the blank nodes that have no label. No label in a file starts with "-", so the two cannot clash.
 * raptor2 frees the result. */
static unsigned char *on_blank_node(void *user, unsigned char *label)
{
    RdfReader *reader = user;
    if (label)
        return label;
    char generated[24];
    reader->blank_count++;
    snprintf(generated, sizeof generated, "-%" PRIu64, reader->blank_count);
    return (unsigned char *)memory_string_for_others(generated);
}

static Text uri_text(raptor_uri *uri)
{
    size_t length = 0;
    const char *data = (const char *)raptor_uri_as_counted_string(uri, &length);
    const Text iri = {data, length};
    return text_starts_with(iri, VERBATIM_IRI_START) ? text_from(iri, strlen(VERBATIM_IRI_START)) : iri;
}

static bool can_be_written(Text iri)
{
    static const bool refused[256] = {['<'] = true, ['>'] = true, ['"'] = true, ['{'] = true, ['}'] = true,
                                      ['|'] = true, ['^'] = true, ['`'] = true, ['\\'] = true};
    bool wrong = false;
    for (size_t i = 0; i < iri.length; i++)
        wrong |= (unsigned char)iri.data[i] <= ' ' || refused[(unsigned char)iri.data[i]];
    return !wrong;
}

static void on_prefix(void *user, raptor_namespace *declared)
{
    RdfReader *reader = user;
    raptor_uri *uri = raptor_namespace_get_uri(declared);
    const char *name = (const char *)raptor_namespace_get_prefix(declared);
    if (!uri || !can_be_written(uri_text(uri)))
        return;
    void **slot = map_slot(&reader->prefixes, uri_text(uri));
    if (!*slot) {
        Prefix *prefix = ARENA_NEW(&reader->arena, Prefix);
        *prefix = (Prefix){arena_string(&reader->arena, name ? name : ""),
                           arena_text(&reader->arena, uri_text(uri))};
        *slot = prefix;
    }
    sink_prefix(reader->sink, *slot);
}

static Text iri_text(RdfReader *reader, Buffer *buffer, raptor_uri *uri)
{
    const Text text = bare_bases_restore(&reader->bare_bases, buffer, uri_text(uri));
    /* XML namespaces may be relative, and nothing resolves them. */
    if (!memchr(text.data, ':', text.length))
        report_error(reader->sink->context, O2R_BAD_INPUT, place_of(reader, NULL),
                     "not valid %s: <%.*s> is no absolute IRI", reader->syntax, TEXT_SHOWN(text));
    if (can_be_written(text))
        return text;
    report_warning(reader->sink->context, place_of(reader, NULL),
                   "<%.*s> has characters that no IRI may hold; they are percent-encoded", TEXT_SHOWN(text));
    Buffer repaired = {0};
    iri_add_repaired(&repaired, text);
    buffer_free(buffer);
    *buffer = repaired;
    return buffer_text(buffer);
}

static Term iri_term(RdfReader *reader, Buffer *buffer, raptor_uri *uri)
{
    const Text text = iri_text(reader, buffer, uri);
    size_t split = text.length;
    while (split && text.data[split - 1] != '#' && text.data[split - 1] != '/')
        split--;
    const Prefix *prefix = map_get(&reader->prefixes, (Text){text.data, split});
    return term_iri(prefix, prefix ? text_from(text, split) : text);
}

/* Writers take only letters and digits in a label, so other bytes, and "Z" itself, become "Z" and two
 * hexadecimal digits. The number of the file comes first: _:a-b in file 1 becomes f1xaZ2Db. */
static Term blank_term(const RdfReader *reader, Buffer *buffer, const raptor_term_blank_value *blank)
{
    buffer->length = 0;
    buffer_add_char(buffer, 'f');
    buffer_add_unsigned(buffer, reader->number);
    buffer_add_char(buffer, 'x');
    for (size_t i = 0; i < blank->string_len; i++) {
        const char c = (char)blank->string[i];
        if (c != 'Z' && (char_is_letter(c) || char_is_digit(c)))
            buffer_add_char(buffer, c);
        else
            buffer_printf(buffer, "Z%02X", (unsigned)blank->string[i]);
    }
    return (Term){.kind = TERM_BLANK, .text = buffer_text(buffer)};
}

static Term node_term(RdfReader *reader, Buffer *buffer, const raptor_term *term)
{
    return term->type == RAPTOR_TERM_TYPE_URI ? iri_term(reader, buffer, term->value.uri)
                                              : blank_term(reader, buffer, &term->value.blank);
}

static void add_graph_name(RdfReader *reader, Buffer *name, const raptor_term *term)
{
    const Term node = node_term(reader, &reader->subject_text, term);
    const Sink *sink = reader->sink;
    name->length = 0;
    if (term_is_blank(&node))
        buffer_add_string(name, blank_graph_start(sink->context, reader->file,
                                                  sink->takes_graphs && !sink->takes_blank_graphs));
    term_add_text(name, &node);
}

static const char *graph_of(RdfReader *reader)
{
    if (reader->graph.length && !reader->sink->takes_graphs && !reader->merges_graphs) {
        reader->merges_graphs = true;
        report_warning(reader->sink->context, place_of(reader, NULL),
                       "named graphs are merged into one; N-Quads, TriG and JSON-LD output keep them");
    }
    return reader->sink->takes_graphs && reader->graph.length ? buffer_text(&reader->graph).data
                                                              : reader->sink->graph;
}

static void on_statement(void *user, raptor_statement *statement)
{
    RdfReader *reader = user;
    const bool literal = statement->object->type == RAPTOR_TERM_TYPE_LITERAL;
    if (reader->answer) {
        if (!literal)
            add_graph_name(reader, reader->answer, statement->object);
        return;
    }
    if (statement->subject->type == RAPTOR_TERM_TYPE_LITERAL ||
        statement->predicate->type != RAPTOR_TERM_TYPE_URI) {
        report_error(reader->sink->context, O2R_BAD_INPUT, place_of(reader, NULL),
                     "not valid %s: a literal or blank node stands where an IRI must", reader->syntax);
        return;
    }
    const Term subject = node_term(reader, &reader->subject_text, statement->subject);
    const Term predicate = node_term(reader, &reader->predicate_text, statement->predicate);
    Term datatype;
    Term object;
    if (literal) {
        const raptor_term_literal_value *value = &statement->object->value.literal;
        object = term_literal((Text){(const char *)value->string, value->string_len}, NULL);
        const char *language = (const char *)value->language;
        if (!language && !value->datatype)
            language = reader->language;
        object.language = language && *language ? language : NULL;
        /* raptor2 takes any xml:lang. */
        if (object.language && !is_language_tag(text_of(object.language)))
            report_error(reader->sink->context, O2R_BAD_INPUT, place_of(reader, NULL),
                         "not valid %s: \"%.*s\" is no language tag", reader->syntax,
                         TEXT_SHOWN(text_of(object.language)));
        if (value->datatype) {
            datatype = iri_term(reader, &reader->object_text, value->datatype);
            object.datatype = &datatype;
        }
    } else {
        object = node_term(reader, &reader->object_text, statement->object);
    }
    sink_statement(reader->sink, &(Statement){&subject, &predicate, &object, graph_of(reader)});
}

void rdf_reader_open(RdfReader *reader, Sink *sink, const char *file)
{
    sink->blank_count++;
    *reader = (RdfReader){.sink = sink, .file = file, .syntax = "RDF", .number = sink->blank_count};
    reader->world = raptor_open(on_message, reader);
    raptor_world_set_generate_bnodeid_handler(reader->world, reader, on_blank_node);
    unsigned char *path = raptor_uri_filename_to_uri_string(file);
    Buffer base = {0};
    iri_add_repaired(&base, text_of(path ? (const char *)path : "file:///"));
    reader->base = raptor_new_uri(reader->world, (const unsigned char *)buffer_text(&base).data);
    raptor_free_memory(path);
    buffer_free(&base);
    for (size_t i = 0; well_known_prefixes[i]; i++)
        *map_slot(&reader->prefixes, well_known_prefixes[i]->iri) = (void *)well_known_prefixes[i];
}

void rdf_reader_close(RdfReader *reader)
{
    if (reader->sink->methods->forget_prefixes)
        reader->sink->methods->forget_prefixes(reader->sink);
    raptor_free_uri(reader->base);
    raptor_close(reader->world);
    buffer_free(&reader->graph);
    map_free(&reader->prefixes);
    bare_bases_free(&reader->bare_bases);
    arena_free(&reader->arena);
    buffer_free(&reader->subject_text);
    buffer_free(&reader->predicate_text);
    buffer_free(&reader->object_text);
}

raptor_parser *rdf_reader_parser(RdfReader *reader, const char *name)
{
    raptor_parser *parser = raptor_new_parser(reader->world, name);
    if (!parser)
        memory_exhausted();
    raptor_parser_set_option(parser, RAPTOR_OPTION_NO_NET, NULL, 1);
    raptor_parser_set_option(parser, RAPTOR_OPTION_NO_FILE, NULL, 1);
    raptor_parser_set_option(parser, RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, NULL, 0);
    raptor_parser_set_option(parser, RAPTOR_OPTION_NORMALIZE_LANGUAGE, NULL, 0);
    /* That check remembers every rdf:ID, so memory would grow with the file. */
    raptor_parser_set_option(parser, RAPTOR_OPTION_CHECK_RDF_ID, NULL, 0);
    raptor_parser_set_statement_handler(parser, reader, on_statement);
    raptor_parser_set_namespace_handler(parser, reader, on_prefix);
    return parser;
}

void rdf_reader_start(RdfReader *reader, raptor_parser *parser, const char *syntax)
{
    reader->running = parser;
    reader->syntax = syntax;
    if (raptor_parser_parse_start(parser, reader->base) != 0)
        memory_exhausted();
}

void rdf_reader_feed(RdfReader *reader, Text text, bool last)
{
    Context *context = reader->sink->context;
    if (!context_failed(context) &&
        raptor_parser_parse_chunk(reader->running, (const unsigned char *)text.data, text.length, last) != 0)
        report_error(context, O2R_BAD_INPUT, place_of(reader, NULL), "not valid %s", reader->syntax);
}
