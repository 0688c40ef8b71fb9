/* Writes JSON-LD in expanded form, as a stream. Each run of statements about one subject becomes one node
 * object. */
#include "rdf/writers.h"

typedef struct JsonWriter {
    Sink sink;
    Buffer *out;
    Buffer graph; /* of the open block */
    bool needs_comma;
    /* A key may stand only once in an object, so a node's values are collected until its subject ends. */
    Arena arena;
    Text subject;
    ARRAY(struct JsonMember *) members;
    Buffer scratch;
} JsonWriter;

/* A key of the open node object, with its values. All are already written as JSON. */
typedef struct JsonMember {
    Text key;
    ARRAY(Text) values;
} JsonMember;

static void add_id(Buffer *out, const Term *term)
{
    buffer_add_string(out, term_is_blank(term) ? "\"_:" : "\"");
    term_add_text(out, term);
    buffer_add_char(out, '"');
}

static void add_value(Buffer *out, const Term *term)
{
    if (term->kind != TERM_LITERAL) {
        buffer_add_string(out, "{\"@id\": ");
        add_id(out, term);
    } else {
        buffer_add_string(out, "{\"@value\": \"");
        term_add_escaped(out, term->text);
        buffer_add_char(out, '"');
        if (term->language) {
            buffer_printf(out, ", \"@language\": \"%s\"", term->language);
        } else if (term->datatype) {
            buffer_add_string(out, ", \"@type\": ");
            add_id(out, term->datatype);
        }
    }
    buffer_add_char(out, '}');
}

/* The result is valid until the next call. */
static Text render(JsonWriter *writer, void (*add)(Buffer *, const Term *), const Term *term)
{
    writer->scratch.length = 0;
    add(&writer->scratch, term);
    return buffer_text(&writer->scratch);
}

static void close_node(JsonWriter *writer)
{
    Buffer *out = writer->out;
    if (!writer->subject.data)
        return;
    buffer_add_string(out, writer->needs_comma ? ",\n{\"@id\": " : "\n{\"@id\": ");
    buffer_add_text(out, writer->subject);
    for (size_t i = 0; i < writer->members.count; i++) {
        const JsonMember *member = writer->members.items[i];
        buffer_add_string(out, ",\n ");
        buffer_add_text(out, member->key);
        for (size_t j = 0; j < member->values.count; j++) {
            buffer_add_string(out, j ? ", " : ": [");
            buffer_add_text(out, member->values.items[j]);
        }
        buffer_add_char(out, ']');
    }
    buffer_add_char(out, '}');
    writer->needs_comma = true;
    writer->subject = NO_TEXT;
    memset(&writer->members, 0, sizeof writer->members);
    arena_reset(&writer->arena);
}

static void switch_graph(JsonWriter *writer, const char *graph)
{
    close_node(writer);
    if (writer->graph.length)
        buffer_add_string(writer->out, "\n]}");
    writer->graph.length = 0;
    if (!graph)
        return;
    buffer_add_string(&writer->graph, graph);
    buffer_printf(writer->out, "%s\n{\"@id\": \"%s\", \"@graph\": [", writer->needs_comma ? "," : "", graph);
    writer->needs_comma = false;
}

static JsonMember *member_of(JsonWriter *writer, Text key)
{
    for (size_t i = writer->members.count; i > 0; i--)
        if (text_equal(writer->members.items[i - 1]->key, key))
            return writer->members.items[i - 1];
    JsonMember *member = ARENA_NEW(&writer->arena, JsonMember);
    member->key = arena_text(&writer->arena, key);
    ARRAY_PUSH(&writer->arena, writer->members, member);
    return member;
}

static void write_statement(Sink *sink, const Statement *statement)
{
    JsonWriter *writer = (JsonWriter *)sink;
    if (!text_equal(buffer_text(&writer->graph), text_of(statement->graph)))
        switch_graph(writer, statement->graph);
    const Text subject = render(writer, add_id, statement->subject);
    if (!text_equal(subject, writer->subject)) {
        close_node(writer);
        writer->subject = arena_text(&writer->arena, subject);
    }
    const bool is_type =
        term_is(statement->predicate, IRI(rdf, "type")) && statement->object->kind != TERM_LITERAL;
    JsonMember *member =
        member_of(writer, is_type ? TEXT("\"@type\"") : render(writer, add_id, statement->predicate));
    const Text value = render(writer, is_type ? add_id : add_value, statement->object);
    ARRAY_PUSH(&writer->arena, member->values, arena_text(&writer->arena, value));
}

static void finish(Sink *sink)
{
    JsonWriter *writer = (JsonWriter *)sink;
    switch_graph(writer, NULL);
    buffer_add_string(writer->out, "\n]\n");
}

static void destroy(Sink *sink)
{
    JsonWriter *writer = (JsonWriter *)sink;
    buffer_free(&writer->graph);
    buffer_free(&writer->scratch);
    arena_free(&writer->arena);
}

Sink *jsonld_writer_new(Context *context, Buffer *out)
{
    static const SinkMethods methods = {.statement = write_statement, .finish = finish, .destroy = destroy};
    JsonWriter *writer = sink_new(context, &methods, sizeof *writer);
    writer->out = out;
    buffer_add_char(out, '[');
    return &writer->sink;
}
