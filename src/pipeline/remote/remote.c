/* Keeps the service options and the fetched data in the context. */
#include "pipeline/remote/remote.h"

#include "base/memory.h"
#include "http/url.h"
#include "io/file.h"
#include "io/source.h"
#include "io/spill.h"
#include "io/state.h"
#include "options/options.h"
#include "options/sized.h"
#include "pipeline/remote/fetch.h"

#include <strings.h>

enum {
    DEFAULT_ATTEMPTS = 7,
    DEFAULT_TIME_LIMIT = 3600
};

typedef struct RemoteState {
    ContextPart part;
    Arena arena; /* holds what the options point to */
    o2r_service_options options;
    ChosenBox box;
    Fetched *fetched;
} RemoteState;

static void free_fetched(Fetched *fetched)
{
    id_index_free(&fetched->objects.ids);
    arena_free(&fetched->arena);
    memory_free(fetched);
}

static void destroy(ContextPart *part)
{
    RemoteState *state = (RemoteState *)part;
    for (Fetched *fetched = state->fetched, *next; fetched; fetched = next) {
        next = fetched->next;
        free_fetched(fetched);
    }
    arena_free(&state->arena);
    memory_free(state);
}

static RemoteState *state_of(Context *context)
{
    IoState *io = io_state(context);
    if (!io->remote) {
        RemoteState *state = memory_zeroed(1, sizeof *state);
        state->part.destroy = destroy;
        io->remote = &state->part;
    }
    return (RemoteState *)io->remote;
}

/* The same may be forgotten twice, if its URL was given twice. */
static void forget(Context *context, Fetched *fetched)
{
    Fetched **link = &state_of(context)->fetched;
    while (*link && *link != fetched)
        link = &(*link)->next;
    if (!*link)
        return;
    *link = fetched->next;
    io_forget_pipe(context, fetched->name);
    free_fetched(fetched);
}

void remote_forget(Context *context, const FetchedList *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i])
            forget(context, list->items[i]);
}

o2r_status o2r_context_set_service_options(o2r_context *context, const o2r_service_options *given)
{
    o2r_service_options options;
    Arena arena = {0};
    ChosenBox box = {0};
    if (!sized_copy(&options, sizeof options, given, context, "O2R_SERVICE_OPTIONS_INIT") ||
        (options.bbox && !bbox_parse(&box, &arena, context, options.bbox))) {
        arena_free(&arena);
        return context_end_call(context);
    }
    Strings types = {0};
    for (size_t i = 0; i < options.type_count; i++)
        ARRAY_PUSH(&arena, types, arena_string(&arena, options.types[i]));
    options.types = types.items;
    options.bbox = arena_string(&arena, options.bbox);
    options.credentials_url = arena_string(&arena, options.credentials_url);
    RemoteState *state = state_of(context);
    while (state->fetched)
        forget(context, state->fetched);
    arena_free(&state->arena);
    *state = (RemoteState){state->part, arena, options, box, NULL};
    return context_end_call(context);
}

void remote_add_flags(Buffer *flags, Context *context)
{
    const o2r_service_options *options = &state_of(context)->options;
    for (size_t i = 0; i < options->type_count; i++)
        options_add_flag(flags, "type", options->types[i]);
    if (options->bbox)
        options_add_flag(flags, "bbox", options->bbox);
}

/* URLs that differ only in their queries would else have one name. */
static const char *unique_name(Arena *arena, const Context *context, const char *url)
{
    const char *shown = url_shown(arena, url);
    const char *name = shown;
    for (unsigned number = 2; io_pipe(context, name); number++)
        name = arena_printf(arena, "%s-%u", shown, number);
    return name;
}

static HttpClient *new_client(Arena *arena, Context *context, const char *url, const char *credentials_url)
{
    const char *trusted = http_resolve(arena, url_as_sent(arena, credentials_url), NULL).server;
    if (strcasecmp(http_resolve(arena, url, NULL).server, trusted) == 0)
        return http_client_new(context, url);
    return http_client_new_without_environment(context, url);
}

static Fetched *fetch_new(Context *context, const char *url, const char *credentials_url)
{
    RemoteState *state = state_of(context);
    const o2r_service_options *options = &state->options;
    Fetched *fetched = memory_zeroed(1, sizeof *fetched);
    Arena *arena = &fetched->arena;
    fetched->url = arena_string(arena, url);
    fetched->name = unique_name(arena, context, url);
    fetched->objects.host = arena_text(arena, url_host(text_of(url))).data;
    id_index_init(&fetched->objects.ids, context, 0);
    fetched->next = state->fetched;
    state->fetched = fetched;
    Fetch fetch = {.context = context,
                   .url = url_as_sent(arena, url),
                   .options = options,
                   .box = options->bbox ? &state->box : NULL,
                   .result = fetched};
    Download *download = &fetch.download;
    *download = (Download){.context = context,
                           .descriptor = temporary_file(),
                           .retries = (options->attempts ? options->attempts : DEFAULT_ATTEMPTS) - 1,
                           .time_limit = options->time_limit > 0 ? options->time_limit : DEFAULT_TIME_LIMIT};
    if (download->descriptor < 0) {
        report_temporary_failure(context);
        return fetched;
    }
    io_add_pipe(context, fetched->name)->copy = download->descriptor;
    download->client = new_client(arena, context, fetch.url, credentials_url);
    if (download->client)
        fetch_run(&fetch);
    http_client_free(download->client);
    return fetched;
}

/* Each input is a data set with a base of its own, which users will not expect of two requests to one
 * service. */
static void note_second_request(Context *context, const Fetched *fetched)
{
    for (const Fetched *earlier = fetched->next; earlier && fetched->stem.data; earlier = earlier->next) {
        if (text_equal(earlier->stem, fetched->stem)) {
            report(context, O2R_NOTE, (Place){fetched->name, 0},
                   "this is a further request to one service; its objects have the same base as the others, "
                   "and are joined with them, only with --shared-ids");
            return;
        }
    }
}

static Fetched *find_or_fetch(Context *context, const char *url, const char *credentials_url)
{
    for (Fetched *fetched = state_of(context)->fetched; fetched; fetched = fetched->next)
        if (string_is(fetched->url, url))
            return fetched;
    Fetched *fetched = fetch_new(context, url, credentials_url);
    if (!context_failed(context))
        note_second_request(context, fetched);
    return fetched;
}

static void check_choice_was_used(Context *context, const FetchedList *list, const char *first_url)
{
    const o2r_service_options *options = &state_of(context)->options;
    if (!options->type_count && !options->bbox)
        return;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] && list->items[i]->is_chosen)
            return;
    Arena arena = {0};
    report_error(context, O2R_BAD_ARGUMENT, (Place){url_shown(&arena, first_url), 0},
                 "--type and --bbox choose from a WFS, and this is a file");
    arena_free(&arena);
}

FetchedList remote_fetch(Arena *arena, Context *context, const char *const *paths, size_t count)
{
    FetchedList list = {0};
    const char *first_url = NULL;
    for (size_t i = 0; i < count; i++) {
        Fetched *fetched = NULL;
        /* A file in a fetched archive has a path that looks like a URL, and so may a caller's stream. */
        if (o2r_is_url(paths[i]) && !source_exists(context, paths[i]) && !context_failed(context)) {
            first_url = first_url ? first_url : paths[i];
            const char *credentials_url = state_of(context)->options.credentials_url;
            fetched = find_or_fetch(context, paths[i], credentials_url ? credentials_url : first_url);
        }
        ARRAY_PUSH(arena, list, fetched);
    }
    if (first_url)
        check_choice_was_used(context, &list, first_url);
    if (context_failed(context)) {
        remote_forget(context, &list);
        list.count = 0;
    }
    return list;
}
