/* Packs calls to a sink into bytes, and makes the same calls again from those bytes. */
#include "pipeline/recording.h"

#include "base/memory.h"
#include "io/spill.h"

enum {
    CHUNK_SIZE = 256 * 1024,
    ABSENT = -1
};

typedef enum Action {
    ACTION_STATEMENT,
    ACTION_PREFIX,
    ACTION_FORGET_PREFIXES,
    ACTION_SOURCE,
    ACTION_FORGET,
    ACTION_DIAGNOSTIC
} Action;

typedef struct Recorder {
    Sink sink;
    Recording *recording;
    Sink *real;
} Recorder;

struct Recording {
    Context *context;
    Recorder *recorders[2];
    Buffer chunk;
    Spill chunks;
    Arena arena;
    Map prefixes; /* copies, by the original's address: they must outlive the conversion */
    Buffer error; /* packed, and kept apart, because the temporary file may be what failed */
};

#define PUT(recording, variable) buffer_add(&(recording)->chunk, &(variable), sizeof(variable))
#define TAKE(variable, rest)                                                                                 \
    (memcpy(&(variable), (rest)->data, sizeof(variable)), *(rest) = text_from(*(rest), sizeof(variable)))

static void put_text(Recording *recording, Text text)
{
    const int32_t length = text.data ? (int32_t)text.length : ABSENT;
    PUT(recording, length);
    if (text.data) {
        buffer_add_text(&recording->chunk, text);
        buffer_add_char(&recording->chunk, '\0');
    }
}

static Text take_text(Text *rest)
{
    int32_t length;
    TAKE(length, rest);
    if (length == ABSENT)
        return NO_TEXT;
    const Text text = {rest->data, (size_t)length};
    *rest = text_from(*rest, text.length + 1);
    return text;
}

static void put_prefix(Recording *recording, const Prefix *prefix)
{
    void **slot = prefix ? map_slot(&recording->prefixes, KEY_OF(prefix)) : NULL;
    if (slot && !*slot && prefix_is_well_known(prefix)) {
        *slot = (void *)prefix;
    } else if (slot && !*slot) {
        Prefix *copy = *slot = ARENA_NEW(&recording->arena, Prefix);
        *copy = (Prefix){arena_string(&recording->arena, prefix->name),
                         arena_text(&recording->arena, prefix->iri)};
    }
    const void *kept = slot ? *slot : NULL;
    PUT(recording, kept);
}

static void put_term(Recording *recording, const Term *term)
{
    const uint8_t head[] = {(uint8_t)term->kind, term->datatype != NULL};
    PUT(recording, head);
    put_text(recording, term->text);
    if (term->kind == TERM_LITERAL)
        put_text(recording, text_of(term->language));
    else
        put_prefix(recording, term->prefix);
    if (term->datatype)
        put_term(recording, term->datatype);
}

/* Fills the next term too, if it has a datatype. */
static void take_term(Term term[2], Text *rest)
{
    uint8_t head[2];
    TAKE(head, rest);
    *term = (Term){.kind = (TermKind)head[0], .text = take_text(rest)};
    if (term->kind == TERM_LITERAL)
        term->language = take_text(rest).data;
    else
        TAKE(term->prefix, rest);
    if (head[1]) {
        Term datatype[2];
        take_term(datatype, rest);
        term[1] = datatype[0];
        term->datatype = &term[1];
    }
}

static Recording *begin(Recording *recording, Action action, bool second)
{
    if (recording->chunk.length >= CHUNK_SIZE) {
        spill_add_text(&recording->chunks, buffer_text(&recording->chunk));
        recording->chunk.length = 0;
    }
    const uint8_t head[] = {(uint8_t)action, second};
    PUT(recording, head);
    return recording;
}

static Recording *begin_for(Sink *sink, Action action)
{
    Recorder *recorder = (Recorder *)sink;
    return begin(recorder->recording, action, recorder == recorder->recording->recorders[1]);
}

static void record_prefix(Sink *sink, const Prefix *prefix)
{
    put_prefix(begin_for(sink, ACTION_PREFIX), prefix);
}

static void record_forget_prefixes(Sink *sink)
{
    map_free(&begin_for(sink, ACTION_FORGET_PREFIXES)->prefixes);
}

static void record_statement(Sink *sink, const Statement *statement)
{
    Recording *recording = begin_for(sink, ACTION_STATEMENT);
    put_term(recording, statement->subject);
    put_term(recording, statement->predicate);
    put_term(recording, statement->object);
    put_text(recording, text_of(statement->graph));
}

static void record_source(Sink *sink, Text iri, bool is_schema)
{
    Recording *recording = begin_for(sink, ACTION_SOURCE);
    PUT(recording, is_schema);
    put_text(recording, iri);
}

static void record_forget(Sink *sink, const Term *object)
{
    Recording *recording = begin_for(sink, ACTION_FORGET);
    put_term(recording, object);
    put_text(recording, text_of(sink->graph));
}

static void record_diagnostic(void *user, const Diagnostic *diagnostic)
{
    Recording *recording = user;
    if (diagnostic->status != O2R_OK)
        diagnostic_pack(&recording->error, diagnostic);
    else
        diagnostic_pack(&begin(recording, ACTION_DIAGNOSTIC, false)->chunk, diagnostic);
}

static Recorder *recorder_new(Recording *recording, Sink *real)
{
    static const SinkMethods methods = {.prefix = record_prefix,
                                        .forget_prefixes = record_forget_prefixes,
                                        .statement = record_statement,
                                        .source = record_source,
                                        .forget = record_forget};
    Recorder *recorder = sink_new(recording->context, &methods, sizeof *recorder);
    recorder->recording = recording;
    recorder->real = real;
    recorder->sink.takes_graphs = real->takes_graphs;
    return recorder;
}

Recording *recording_new(Sink *sink, Sink *second)
{
    Recording *recording = memory_zeroed(1, sizeof *recording);
    Context *context = recording->context = context_new_child(sink->context, record_diagnostic, recording);
    context->strict = sink->context->strict;
    recording->chunks = spill_make(context);
    recording->recorders[0] = recorder_new(recording, sink);
    recording->recorders[1] = second ? recorder_new(recording, second) : NULL;
    return recording;
}

void recording_free(Recording *recording)
{
    if (!recording)
        return;
    o2r_sink_free(recording_sink(recording, false));
    o2r_sink_free(recording_sink(recording, true));
    o2r_context_free(recording->context);
    buffer_free(&recording->chunk);
    buffer_free(&recording->error);
    spill_free(&recording->chunks);
    map_free(&recording->prefixes);
    arena_free(&recording->arena);
    memory_free(recording);
}

Sink *recording_sink(Recording *recording, bool second)
{
    return (Sink *)recording->recorders[second];
}

static void replay_statement(Sink *sink, Text *rest)
{
    Term terms[3][2];
    for (size_t i = 0; i < 3; i++)
        take_term(terms[i], rest);
    const char *graph = take_text(rest).data;
    sink_statement(sink, &(Statement){terms[0], terms[1], terms[2], graph ? graph : sink->graph});
}

static void replay_prefix(Sink *sink, Text *rest)
{
    const Prefix *prefix;
    TAKE(prefix, rest);
    sink_prefix(sink, prefix);
}

static void replay_forget_prefixes(Sink *sink, Text *rest)
{
    (void)rest;
    sink_leave(sink);
}

static void replay_source(Sink *sink, Text *rest)
{
    bool is_schema;
    TAKE(is_schema, rest);
    sink_source(sink, take_text(rest), is_schema);
}

static void replay_forget(Sink *sink, Text *rest)
{
    Term object[2];
    take_term(object, rest);
    char *const outer = sink->graph;
    const char *graph = take_text(rest).data;
    sink->graph = graph ? (char *)graph : outer;
    sink_forget(sink, object);
    sink->graph = outer;
}

static void replay_diagnostic(Sink *sink, Text *rest)
{
    *rest = diagnostic_replay(sink->context, *rest);
}

static void replay_action(Recording *recording, Text *rest)
{
    static void (*const replays[])(Sink *, Text *) = {
        [ACTION_STATEMENT] = replay_statement,
        [ACTION_PREFIX] = replay_prefix,
        [ACTION_FORGET_PREFIXES] = replay_forget_prefixes,
        [ACTION_SOURCE] = replay_source,
        [ACTION_FORGET] = replay_forget,
        [ACTION_DIAGNOSTIC] = replay_diagnostic,
    };
    uint8_t head[2];
    TAKE(head, rest);
    replays[head[0]](recording->recorders[head[1]]->real, rest);
}

bool recording_replay(Recording *recording)
{
    Context *context = recording->chunks.context = recording->recorders[0]->real->context;
    Arena arena = {0};
    bool last = false;
    for (uint64_t offset = 0; !last && !context_failed(context); arena_reset(&arena)) {
        last = offset == spill_size(&recording->chunks);
        Text rest =
            last ? buffer_text(&recording->chunk) : spill_read_text(&recording->chunks, &offset, &arena);
        while (rest.length)
            replay_action(recording, &rest);
    }
    arena_free(&arena);
    if (recording->error.length)
        diagnostic_replay(context, buffer_text(&recording->error));
    context->object_count += recording->context->object_count;
    for (size_t i = 0; i < 2 && recording->recorders[i]; i++)
        sink_leave(recording->recorders[i]->real);
    return !context_failed(context);
}
