/* The sections of a file, read through a window that holds at least one whole statement. */
#include "base/text_input.h"
#include "data/cte_reader.h"

#include <inttypes.h>

enum {
    MAX_RECORD_SIZE = CTE_MAX_RECORD_MEGABYTES * 1024 * 1024,
    MAX_HEADER_STATEMENTS = 100,
    /* A problem this close to the window's end may be no more than a token that is cut off. */
    LOOK_AHEAD = 4
};

typedef struct Window {
    CteReader *reader;
    TextInput input;
    Buffer bytes;
    size_t position;
    uint32_t line; /* of the position */
    bool exhausted;
} Window;

static uint32_t line_ends(const char *start, const char *end)
{
    if (end - start < 2)
        return start < end && *start == '\n';
    uint32_t count = 0;
    for (; (start = memchr(start, '\n', (size_t)(end - start))); start++)
        count++;
    return count;
}

/* Doubles what is left, so that a long record is parsed only a few times. */
static void refill(Window *window)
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
static bool parse_next(CteStatement *statement, Window *window)
{
    Arena *arena = &window->reader->set->arena;
    for (;; refill(window)) {
        arena_reset(arena);
        const Text rest = text_from(buffer_text(&window->bytes), window->position);
        const bool sound = cte_parse(statement, arena, rest);
        const bool cut =
            !sound && !window->exhausted && rest.data + rest.length - statement->end < LOOK_AHEAD;
        if (cut && rest.length <= MAX_RECORD_SIZE)
            continue;
        if (cut)
            statement->problem = arena_printf(arena, "a record is longer than %d MB, or %s",
                                              CTE_MAX_RECORD_MEGABYTES, statement->problem);
        window->line += line_ends(rest.data, statement->start);
        return sound;
    }
}

static Text pass(Window *window, const CteStatement *statement)
{
    window->line += line_ends(statement->start, statement->end);
    window->position = (size_t)(statement->end - window->bytes.data);
    return (Text){statement->start, (size_t)(statement->end - statement->start)};
}

static bool refuse(Window *window, const CteStatement *statement, const char *problem)
{
    Context *context = window->reader->set->context;
    const Place place = cte_place(window->reader, window->line);
    if (statement->start == window->bytes.data + window->bytes.length && window->exhausted)
        problem = "the file ends before END-ISO-10303-21; is it cut off?";
    if (statement->numbered)
        return report_error(context, O2R_BAD_INPUT, place, "#%" PRIu64 ": %s", statement->number, problem);
    return report_error(context, O2R_BAD_INPUT, place, "%s", problem);
}

static bool next(CteStatement *statement, Window *window)
{
    return (parse_next(statement, window) || refuse(window, statement, statement->problem)) &&
           !context_failed(window->input.context);
}

static bool take(Window *window, const CteStatement *statement, const char *keyword)
{
    const bool found = !statement->numbered && parameter_is_keyword(statement->record, keyword);
    if (found)
        pass(window, statement);
    return found;
}

static bool read_header(Window *window)
{
    CteReader *reader = window->reader;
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

static bool store_record(Window *window, const CteStatement *statement)
{
    CteReader *reader = window->reader;
    if (!statement->numbered)
        return refuse(window, statement, "expected an instance number or \"ENDSEC;\"");
    const Parameter *arguments = statement->record;
    Entity *entity = cte_entity(reader, arguments->text);
    if (entity->number > CTE_MAX_ENTITIES)
        return refuse(window, statement, "the file has more than 65535 different entities");
    const uint64_t start = reader->store.size;
    const InstanceId id =
        cte_store_add(&reader->store, statement->number, entity->number, window->line, arguments);
    if (!id)
        return refuse(window, statement, "the instance number is used twice");
    if (!entity->first) {
        entity->first = id;
        entity->start = start;
        entity->line = window->line;
        entity->arity = arguments->count;
    }
    entity->end = reader->store.size;
    entity->arity_varies |= entity->arity != arguments->count;
    const Parameter *set = arguments->items;
    while (set && set->kind == PARAMETER_UNSET)
        set = set->next;
    if (!set)
        cte_set_flag(reader, id, INSTANCE_BARE);
    reader->unused++;
    pass(window, statement);
    return true;
}

static bool read_sections(Window *window)
{
    CteStatement statement;
    while (next(&statement, window) && !take(window, &statement, "END-ISO-10303-21")) {
        if (!take(window, &statement, "DATA"))
            return refuse(window, &statement, "expected \"DATA;\" or \"END-ISO-10303-21;\"");
        while (next(&statement, window) && !take(window, &statement, "ENDSEC"))
            store_record(window, &statement);
    }
    if (!context_failed(window->input.context) && parse_next(&statement, window))
        report_warning(window->input.context, cte_place(window->reader, window->line),
                       "what follows END-ISO-10303-21 is not read");
    return !context_failed(window->input.context);
}

bool cte_read_records(CteReader *reader, Input *input)
{
    Window window = {.reader = reader, .input = {.context = reader->set->context, .input = input}, .line = 1};
    const bool read = read_header(&window) && read_sections(&window);
    cte_store_seal(&reader->store);
    text_input_free(&window.input);
    buffer_free(&window.bytes);
    return read;
}
