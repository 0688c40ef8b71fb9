/* Reads the sections of a file through a window that holds at least one whole statement. The data sections
 * are parsed by a relay's producer, and their records are stored by its consumer. */
#include "base/memory.h"
#include "io/relay.h"
#include "io/text_input.h"
#include "readers/step/packing.h"
#include "readers/step/reader.h"

#include <inttypes.h>

enum {
    MAX_RECORD_SIZE = CTE_MAX_RECORD_MEGABYTES * 1024 * 1024,
    MAX_HEADER_STATEMENTS = 100,
    /* A problem this close to the window's end may be no more than a token that is cut off. */
    LOOK_AHEAD = 4
};

/* Followed by the packed arguments and the keyword. */
typedef struct RecordHead {
    uint64_t number;
    uint32_t line;
    uint32_t keyword_length;
} RecordHead;

typedef struct InputWindow {
    const char *name;
    TextInput input;
    Buffer bytes;
    size_t position;
    uint32_t line; /* of the position */
    bool exhausted;
    Arena arena;   /* for the statement at hand, */
    Buffer record; /* and its arguments after room for a RecordHead */
} InputWindow;

typedef struct Sections {
    CteReader *reader;
    InputWindow *window;
} Sections;

static uint32_t line_ends(const char *start, const char *end)
{
    if (end - start < 2)
        return start < end && *start == '\n';
    uint32_t count = 0;
    const char *at = memchr(start, '\n', (size_t)(end - start));
    while (at) {
        count++;
        at = memchr(at + 1, '\n', (size_t)(end - at - 1));
    }
    return count;
}

/* Reads until the unparsed text has doubled, so that a long record is parsed only a few times. */
static void refill(InputWindow *window)
{
    Buffer *bytes = &window->bytes;
    bytes->length -= window->position;
    memmove(bytes->data, bytes->data + window->position, bytes->length);
    window->position = 0;
    const size_t wanted = bytes->length * 2 < MAX_RECORD_SIZE ? bytes->length * 2 : MAX_RECORD_SIZE;
    while (!window->exhausted && bytes->length <= wanted)
        window->exhausted = !text_input_read(bytes, &window->input);
}

/* Leaves the window's line at the statement's start. False with the problem in the statement. */
static bool parse_next(CteStatement *statement, InputWindow *window)
{
    Arena *arena = &window->arena;
    for (;;) {
        arena_reset(arena);
        const Text rest = text_from(buffer_text(&window->bytes), window->position);
        window->record.length = sizeof(RecordHead);
        const bool sound = cte_scan(statement, &window->record, arena, rest);
        const bool cut =
            !sound && !window->exhausted && rest.data + rest.length - statement->end < LOOK_AHEAD;
        if (cut && rest.length <= MAX_RECORD_SIZE) {
            refill(window);
            continue;
        }
        if (cut)
            statement->problem = arena_printf(arena, "a record is longer than %d MB, or %s",
                                              CTE_MAX_RECORD_MEGABYTES, statement->problem);
        window->line += line_ends(rest.data, statement->start);
        return sound;
    }
}

static Text pass(InputWindow *window, const CteStatement *statement)
{
    window->line += line_ends(statement->start, statement->end);
    window->position = (size_t)(statement->end - window->bytes.data);
    return (Text){statement->start, (size_t)(statement->end - statement->start)};
}

static bool refuse_record(Context *context, Place place, uint64_t number, const char *problem)
{
    return report_error(context, O2R_BAD_INPUT, place, "#%" PRIu64 ": %s", number, problem);
}

static bool refuse(InputWindow *window, const CteStatement *statement, const char *problem)
{
    Context *context = window->input.context;
    const Place place = {window->name, window->line};
    if (statement->start == window->bytes.data + window->bytes.length && window->exhausted)
        problem = "the file ends before END-ISO-10303-21; is it cut off?";
    return statement->numbered ? refuse_record(context, place, statement->number, problem)
                               : report_error(context, O2R_BAD_INPUT, place, "%s", problem);
}

static bool next(CteStatement *statement, InputWindow *window)
{
    if (!parse_next(statement, window))
        return refuse(window, statement, statement->problem);
    return !context_failed(window->input.context);
}

static bool take(InputWindow *window, const CteStatement *statement, const char *keyword)
{
    const bool found = !statement->numbered && text_is_in_any_case(statement->keyword, keyword);
    if (found)
        pass(window, statement);
    return found;
}

static bool read_header(CteReader *reader, InputWindow *window)
{
    CteStatement statement;
    if (!next(&statement, window) || !take(window, &statement, "ISO-10303-21"))
        return refuse(window, &statement, "expected \"ISO-10303-21;\"");
    if (!next(&statement, window) || !take(window, &statement, "HEADER"))
        return refuse(window, &statement, "expected \"HEADER;\"");
    reader->header_line = window->line;
    while (next(&statement, window) && !take(window, &statement, "ENDSEC")) {
        if (statement.numbered || reader->header.count == MAX_HEADER_STATEMENTS)
            return refuse(window, &statement, "expected \"ENDSEC;\" after the header");
        cte_parse(&statement, &reader->arena, arena_text(&reader->arena, pass(window, &statement)));
        ARRAY_PUSH(&reader->arena, reader->header, statement);
    }
    cte_choose_schema(reader);
    return !context_failed(window->input.context);
}

static void store_record(void *user, unsigned kind, const void *content, size_t size)
{
    (void)kind;
    CteReader *reader = ((const Sections *)user)->reader;
    const RecordHead *head = content;
    const Text packed = {(const char *)(head + 1), size - sizeof *head - head->keyword_length};
    CteEntity *entity = cte_entity(reader, (Text){packed.data + packed.length, head->keyword_length});
    const uint64_t start = reader->store.size;
    const bool known = entity->number <= CTE_MAX_ENTITIES;
    const InstanceId id =
        known ? cte_store_add(&reader->store, head->number, entity->number, head->line, packed) : 0;
    if (!id) {
        refuse_record(reader->set->context, cte_place(reader, head->line), head->number,
                      known ? "the instance number is used twice"
                            : "the file has more than 65535 different entities");
        return;
    }
    bool bare;
    const uint32_t count = cte_packed_count(&bare, packed);
    if (!entity->first) {
        entity->first = id;
        entity->start = start;
        entity->line = head->line;
        entity->arity = count;
    }
    entity->end = reader->store.size;
    entity->arity_varies |= entity->arity != count;
    entity->count++;
    reader->unused++;
    cte_survey_early(reader, id, bare ? NO_TEXT : packed);
}

static void send_record(InputWindow *window, Relay *relay, const CteStatement *statement)
{
    if (!statement->numbered) {
        refuse(window, statement, "expected an instance number or \"ENDSEC;\"");
        return;
    }
    const RecordHead head = {statement->number, window->line, (uint32_t)statement->keyword.length};
    memcpy(window->record.data, &head, sizeof head);
    buffer_add_text(&window->record, statement->keyword);
    relay_add(relay, 0, window->record.data, window->record.length);
    pass(window, statement);
}

static void read_sections(void *user, Relay *relay, Context *context)
{
    InputWindow *window = ((const Sections *)user)->window;
    window->input.context = context;
    CteStatement statement;
    while (next(&statement, window) && !take(window, &statement, "END-ISO-10303-21")) {
        if (!take(window, &statement, "DATA")) {
            refuse(window, &statement, "expected \"DATA;\" or \"END-ISO-10303-21;\"");
            return;
        }
        while (next(&statement, window) && !take(window, &statement, "ENDSEC"))
            send_record(window, relay, &statement);
    }
    if (!context_failed(context) && parse_next(&statement, window))
        report_warning(context, (Place){window->name, window->line},
                       "what follows END-ISO-10303-21 is not read");
}

bool cte_read_records(CteReader *reader, Input *input)
{
    Context *context = reader->set->context;
    /* Not on the stack, where it would share cache lines with what the other thread reads. */
    InputWindow *window = memory_zeroed(1, sizeof *window);
    *window =
        (InputWindow){.name = reader->file->name, .input = {.context = context, .input = input}, .line = 1};
    buffer_reserve(&window->record, sizeof(RecordHead));
    const bool read =
        read_header(reader, window) &&
        relay_run(context, input, &(RelayEnds){&(Sections){reader, window}, read_sections, store_record});
    cte_store_seal(&reader->store);
    text_input_free(&window->input);
    buffer_free(&window->bytes);
    buffer_free(&window->record);
    arena_free(&window->arena);
    memory_free(window);
    return read;
}
