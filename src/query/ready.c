/* Reads the ready queries from the embedded files. */
#include "query/ready.h"

#include "base/buffer.h"
#include "base/embedded.h"
#include "io/path.h"

#include <okstra2rdf/query.h>

static Text without_engine_lines(Arena *arena, Text text)
{
    Buffer kept = {0};
    bool is_for_engine = false;
    while (text.length) {
        const size_t end = text_find(text, "\n");
        const Text line = {text.data, end < text.length ? end + 1 : end};
        if (text_is(text_trim(line), "# BEGIN built-in engine"))
            is_for_engine = true;
        if (!is_for_engine)
            buffer_add_text(&kept, line);
        if (text_is(text_trim(line), "# END built-in engine"))
            is_for_engine = false;
        text = text_from(text, line.length);
    }
    const Text copy = arena_text(arena, buffer_text(&kept));
    buffer_free(&kept);
    return copy;
}

/* The comment at the top of the file has lines "title:" and "runs:"; its other lines are the description. */
static ReadyQuery read_ready(Arena *arena, const EmbeddedFile *file)
{
    ReadyQuery ready = {arena_text(arena, path_stem(text_of(file->path))).data,
                        "",
                        "",
                        "",
                        file->content,
                        without_engine_lines(arena, file->content)};
    for (Text rest = file->content; text_starts_with(rest, "#") && text_contains(rest, "\n");) {
        const size_t end = text_find(rest, "\n");
        const Text line = text_trim((Text){rest.data + 1, end - 1});
        if (text_starts_with(line, "title:"))
            ready.title = arena_text(arena, text_trim(text_from(line, strlen("title:")))).data;
        else if (text_starts_with(line, "runs:"))
            ready.runs = arena_text(arena, text_trim(text_from(line, strlen("runs:")))).data;
        else
            ready.description = arena_printf(arena, "%s%s%.*s", ready.description,
                                             *ready.description ? " " : "", (int)line.length, line.data);
        rest = text_from(rest, end + 1);
    }
    return ready;
}

ReadyQueries ready_queries(Arena *arena)
{
    ReadyQueries list = {0};
    for (const EmbeddedFile *file = embedded_next("queries/", NULL); file;
         file = embedded_next("queries/", file))
        ARRAY_PUSH(arena, list, read_ready(arena, file));
    return list;
}

const ReadyQuery *ready_query_find(Arena *arena, const char *name)
{
    const char *extension = text_ends_with(text_of(name), ".rq") ? "" : ".rq";
    const EmbeddedFile *file = embedded_find(arena_printf(arena, "queries/%s%s", name, extension));
    if (!file)
        return NULL;
    ReadyQuery *ready = ARENA_NEW(arena, ReadyQuery);
    *ready = read_ready(arena, file);
    return ready;
}

void o2r_ready_queries(o2r_ready_query_handler *handler, void *user)
{
    Arena arena = {0};
    const ReadyQueries list = ready_queries(&arena);
    for (const ReadyQuery *ready = list.items; ready && ready < list.items + list.count; ready++)
        handler(user, &(o2r_ready_query){ready->name, ready->title, ready->runs, ready->endpoint_text.data,
                                         ready->text.data});
    arena_free(&arena);
}
