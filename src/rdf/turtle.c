/* Writes Turtle and TriG as a stream. Consecutive statements about one subject are grouped. */
#include "rdf/writers.h"

enum {
    MAX_PREFIXES = 64,
    LINE_WIDTH = 100,
    INDENT = 4,
    ITEM_EXTRA_WIDTH = 8 /* a guess at the prefix and space that a list item needs besides its text */
};

/* An open subject: the outermost one, a [ ] or a ( ). */
typedef struct TurtleFrame {
    TermKind kind;
    const Prefix *subject_prefix;
    Buffer subject;
    const Prefix *predicate_prefix;
    Buffer predicate;
    bool has_predicate;
    size_t width; /* of a list's current line */
} TurtleFrame;

typedef struct TurtleWriter {
    Sink sink;
    Buffer *out;
    const Prefix *prefixes[MAX_PREFIXES];
    size_t prefix_count;
    const Prefix *base;
    Map declared; /* the IRI that each name has in the output, which outlives forget_prefixes */
    Arena arena;
    Buffer graph; /* of the open block */
    bool started;
    bool after_directive;
    ARRAY(TurtleFrame) frames; /* those beyond `depth` are kept for their buffers */
    size_t depth;
} TurtleWriter;

/* From "À" up to the combining marks, without "×" and "÷". */
static bool is_latin_letter(unsigned long code_point)
{
    return code_point >= 0xC0 && code_point <= 0x2FF && code_point != 0xD7 && code_point != 0xF7;
}

/* The part of PN_LOCAL that needs no escapes and that every parser takes: ASCII and the Latin letters. */
static bool is_local_name(Text name)
{
    if (name.length && text_is_plain_name(name))
        return name.data[0] != '-' && name.data[0] != '.' && name.data[name.length - 1] != '.';
    if (name.length && memchr(name.data, '/', name.length))
        return false;
    for (size_t i = 0; i < name.length; i++) {
        const char c = name.data[i];
        if (char_is_letter(c) || char_is_digit(c) || c == '_' || ((c == '-' || c == '.') && i > 0))
            continue;
        unsigned long code_point = 0;
        if (text_decode_utf8(&code_point, text_from(name, i)) != 2 || !is_latin_letter(code_point))
            return false;
        i++;
    }
    return name.length == 0 || name.data[name.length - 1] != '.';
}

/* XML and SSSOM allow prefixes that Turtle does not, such as "_a". */
static bool is_prefix_name(const char *name)
{
    return is_local_name(text_of(name)) && *name != '_' && !char_is_digit(*name);
}

static bool is_bound(const TurtleWriter *writer, const Prefix *prefix)
{
    for (size_t i = writer->prefix_count; i > 0; i--)
        if (writer->prefixes[i - 1] == prefix)
            return true;
    return false;
}

/* Whether every parser resolves the rest against the base by simple joining. */
static bool is_plain_relative(Text rest)
{
    if (rest.length == 0 || rest.data[0] == '/' || rest.data[0] == '.')
        return false;
    /* With no early exit the compiler can vectorise this. */
    unsigned char odd = rest.data[0] == ':' || rest.data[0] == '%';
    for (size_t i = 1; i < rest.length; i++)
        odd |= (unsigned char)((rest.data[i] == ':') | (rest.data[i] == '%') |
                               ((rest.data[i] == '.') & (rest.data[i - 1] == '/')));
    return !odd;
}

static void add_iri(TurtleWriter *writer, const Term *term)
{
    Buffer *out = writer->out;
    if (term->prefix && is_bound(writer, term->prefix) && is_local_name(term->text)) {
        buffer_add_string(out, term->prefix->name);
        buffer_add_char(out, ':');
        buffer_add_text(out, term->text);
    } else if (term->prefix && term->prefix == writer->base && is_plain_relative(term->text)) {
        buffer_add_char(out, '<');
        buffer_add_text(out, term->text);
        buffer_add_char(out, '>');
    } else {
        term_add_ntriples(out, term);
    }
}

/* Whether Turtle's short form gives the same lexical form back. */
static bool is_bare_literal(const Term *term)
{
    if (term_is(term->datatype, IRI(xsd, "boolean")))
        return text_is(term->text, "true") || text_is(term->text, "false");
    if (!term_is(term->datatype, IRI(xsd, "integer")) || term->text.length == 0 ||
        (term->text.data[0] == '0' && term->text.length > 1))
        return false;
    for (size_t i = 0; i < term->text.length; i++)
        if (!char_is_digit(term->text.data[i]))
            return false;
    return true;
}

static void add_term(TurtleWriter *writer, const Term *term)
{
    if (term->kind == TERM_IRI) {
        add_iri(writer, term);
    } else if (term->kind != TERM_LITERAL || !term->datatype) {
        term_add_ntriples(writer->out, term);
    } else if (is_bare_literal(term)) {
        buffer_add_text(writer->out, term->text);
    } else {
        buffer_add_char(writer->out, '"');
        term_add_escaped(writer->out, term->text);
        buffer_add_string(writer->out, "\"^^");
        add_iri(writer, term->datatype);
    }
}

static void new_line(TurtleWriter *writer, size_t indentation)
{
    char *line = buffer_reserve(writer->out, 1 + INDENT * indentation);
    line[0] = '\n';
    memset(line + 1, ' ', INDENT * indentation);
    writer->out->length += 1 + INDENT * indentation;
}

static void set_subject(TurtleFrame *frame, const Term *subject)
{
    frame->subject_prefix = subject->prefix;
    frame->subject.length = 0;
    buffer_add_text(&frame->subject, subject->text);
}

static void push(TurtleWriter *writer, const Term *subject, TermKind kind)
{
    if (writer->depth == writer->frames.count)
        ARRAY_PUSH(&writer->arena, writer->frames, (TurtleFrame){0});
    TurtleFrame *frame = &writer->frames.items[writer->depth++];
    frame->kind = kind;
    frame->has_predicate = false;
    frame->width = 0;
    set_subject(frame, subject);
}

static void close_to(TurtleWriter *writer, size_t depth)
{
    for (; writer->depth > depth; writer->depth--) {
        const TermKind kind = writer->frames.items[writer->depth - 1].kind;
        if (kind == TERM_NESTED)
            buffer_add_string(writer->out, " ]");
        else if (kind == TERM_LIST)
            buffer_add_string(writer->out, " )");
        else
            buffer_add_string(writer->out, " .\n");
    }
}

static void close_all(TurtleWriter *writer)
{
    close_to(writer, 0);
    if (writer->graph.length)
        buffer_add_string(writer->out, "}\n");
    writer->graph.length = 0;
}

/* Derived IRIs have slashes, which read better in a relative IRI than escaped in a prefixed name. So the
 * empty prefix is also made the base, if every parser resolves against it by simple joining. */
static bool can_be_base(const Prefix *prefix)
{
    const Text iri = prefix->iri;
    if (*prefix->name || !text_starts_with(iri, "http") || !text_ends_with(iri, "/"))
        return false;
    return !text_contains(iri, "#") && !text_contains(iri, "?") && !text_contains(iri, "/.");
}

static void write_prefix(Sink *sink, const Prefix *prefix)
{
    TurtleWriter *writer = (TurtleWriter *)sink;
    size_t slot = 0;
    while (slot < writer->prefix_count && !string_is(writer->prefixes[slot]->name, prefix->name))
        slot++;
    if (slot == MAX_PREFIXES || is_bound(writer, prefix) || !is_prefix_name(prefix->name))
        return;
    writer->prefixes[slot] = prefix;
    if (slot == writer->prefix_count)
        writer->prefix_count++;
    const bool is_base = can_be_base(prefix);
    if (is_base)
        writer->base = prefix;
    void **declared = map_slot(&writer->declared, text_of(prefix->name));
    if (*declared && text_is(prefix->iri, *declared))
        return;
    *declared = (void *)arena_text(&writer->arena, prefix->iri).data;
    close_all(writer);
    if (writer->started && !writer->after_directive)
        buffer_add_char(writer->out, '\n');
    writer->started = writer->after_directive = true;
    const int length = (int)prefix->iri.length;
    buffer_printf(writer->out, "@prefix %s: <%.*s> .\n", prefix->name, length, prefix->iri.data);
    if (is_base)
        buffer_printf(writer->out, "@base <%.*s> .\n", length, prefix->iri.data);
}

static void forget_prefixes(Sink *sink)
{
    TurtleWriter *writer = (TurtleWriter *)sink;
    close_to(writer, 0);
    writer->prefix_count = 0;
    writer->base = NULL;
}

static bool is_subject(TurtleFrame *frame, const Term *term)
{
    return frame->subject_prefix == term->prefix && (frame->kind == TERM_IRI) == (term->kind == TERM_IRI) &&
           text_equal(buffer_text(&frame->subject), term->text);
}

static TurtleFrame *open_subject(TurtleWriter *writer, const Statement *statement)
{
    const Text graph = text_of(statement->graph);
    if (!text_equal((Text){writer->graph.data, writer->graph.length}, graph)) {
        close_all(writer);
        buffer_add_text(&writer->graph, graph);
        if (graph.length) {
            buffer_add_char(writer->out, '\n');
            graph_name_add_nquads(writer->out, statement->graph);
            buffer_add_string(writer->out, " {");
        }
        writer->started = true;
    }
    size_t depth = writer->depth;
    while (depth && !is_subject(&writer->frames.items[depth - 1], statement->subject))
        depth--;
    close_to(writer, depth);
    if (depth == 0) {
        if (writer->started)
            buffer_add_char(writer->out, '\n');
        add_term(writer, statement->subject);
        push(writer, statement->subject, term_is_blank(statement->subject) ? TERM_BLANK : TERM_IRI);
    }
    writer->started = true;
    writer->after_directive = false;
    return &writer->frames.items[writer->depth - 1];
}

static void add_predicate(TurtleWriter *writer, TurtleFrame *frame, const Term *predicate)
{
    Buffer *out = writer->out;
    const bool is_type = term_is(predicate, IRI(rdf, "type"));
    if (frame->has_predicate && frame->predicate_prefix == predicate->prefix &&
        text_equal(buffer_text(&frame->predicate), predicate->text)) {
        buffer_add_char(out, ',');
        if (is_type)
            buffer_add_char(out, ' ');
        else
            new_line(writer, writer->depth + 1);
        return;
    }
    if (frame->has_predicate)
        buffer_add_string(out, " ;");
    if (frame->kind == TERM_NESTED || (is_type && !frame->has_predicate))
        buffer_add_char(out, ' ');
    else
        new_line(writer, 1);
    if (is_type)
        buffer_add_char(out, 'a');
    else
        add_iri(writer, predicate);
    buffer_add_char(out, ' ');
    frame->has_predicate = true;
    frame->predicate_prefix = predicate->prefix;
    frame->predicate.length = 0;
    buffer_add_text(&frame->predicate, predicate->text);
}

static void write_statement(Sink *sink, const Statement *statement)
{
    TurtleWriter *writer = (TurtleWriter *)sink;
    const Term *object = statement->object;
    TurtleFrame *frame = open_subject(writer, statement);
    if (frame->kind != TERM_LIST) {
        add_predicate(writer, frame, statement->predicate);
    } else if (term_is(statement->predicate, IRI(rdf, "rest"))) {
        set_subject(frame, object);
        if (!term_is_blank(object))
            close_to(writer, writer->depth - 1);
        return;
    } else if (frame->width > LINE_WIDTH - object->text.length % LINE_WIDTH) {
        new_line(writer, writer->depth);
        frame->width = 0;
    } else {
        buffer_add_char(writer->out, ' ');
    }
    frame->width += object->text.length + ITEM_EXTRA_WIDTH;
    if (object->kind >= TERM_NESTED) {
        buffer_add_char(writer->out, object->kind == TERM_LIST ? '(' : '[');
        push(writer, object, object->kind);
    } else {
        add_term(writer, object);
    }
}

static void finish(Sink *sink)
{
    close_all((TurtleWriter *)sink);
}

static void destroy(Sink *sink)
{
    TurtleWriter *writer = (TurtleWriter *)sink;
    buffer_free(&writer->graph);
    map_free(&writer->declared);
    for (size_t i = 0; i < writer->frames.count; i++) {
        buffer_free(&writer->frames.items[i].subject);
        buffer_free(&writer->frames.items[i].predicate);
    }
    arena_free(&writer->arena);
}

Sink *turtle_writer_new(Context *context, Buffer *out)
{
    static const SinkMethods methods = {.prefix = write_prefix,
                                        .forget_prefixes = forget_prefixes,
                                        .statement = write_statement,
                                        .finish = finish,
                                        .destroy = destroy};
    TurtleWriter *writer = sink_new(context, &methods, sizeof *writer);
    writer->out = out;
    return &writer->sink;
}
