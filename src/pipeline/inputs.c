/* Turns the paths that a user gave into files with their readers. */
#include "pipeline/inputs.h"

#include "io/path.h"

enum {
    NAMED_FILES = 5, /* of those that are passed over in one folder */
    /* Further files are opened again when their turn comes, since a folder may have thousands. */
    MAX_HELD_FILES = 32
};

typedef struct InputSearch {
    Arena *arena;
    Context *context;
    InputUse use;
    SchemaHints *hints; /* set for a first look, which collects these instead of files */
    InputFiles files;
    size_t found;
} InputSearch;

/* Check the context afterwards. An archive on a pipe is copied, because it cannot be read from front to back.
 */
static InputCandidate open_candidate(const InputSearch *search, const char *path)
{
    InputCandidate candidate = {.context = search->context, .arena = search->arena, .path = path};
    if (path_is_folder(path))
        return candidate;
    candidate.input = input_open(search->context, path);
    if (candidate.input && (!input_is_archive(candidate.input) || input_keep(candidate.input)))
        candidate.sniff = sniff_input(search->arena, candidate.input);
    return candidate;
}

static bool is_usable(const InputSearch *search, const InputReader *reader)
{
    return reader && (search->use == USE_EVERYTHING || reader->yield == YIELDS_OBJECTS);
}

static void note_refusal(InputFile *file, const InputReader *reader, const InputCandidate *candidate)
{
    if (reader) {
        file->refusal =
            "this is RDF; give the data that it was made from, or check it with a SHACL validator "
            "and what \"shapes\" writes";
        return;
    }
    file->refusal = reader_refusal(candidate);
    /* What is no foreign format is refused for its root element. */
    file->refusal_line = sniff_foreign_format(&candidate->sniff) ? 0 : 1;
    if (!file->refusal)
        file->reader = reader_of_last_resort();
}

static void add_file(InputSearch *search, InputCandidate *candidate, const InputReader *reader)
{
    search->found++;
    if (search->hints) {
        reader_add_hints(search->hints, reader, candidate);
        return;
    }
    InputFile *file = ARENA_NEW(search->arena, InputFile);
    *file = (InputFile){.path = candidate->path, .container = candidate->container};
    if (is_usable(search, reader))
        file->reader = reader;
    else
        note_refusal(file, reader, candidate);
    /* A pipe that is closed unread waits in the context, and so is safe from being named twice. */
    if (candidate->input && !input_is_pipe(candidate->input) && search->files.count < MAX_HELD_FILES) {
        file->held = candidate->input;
        candidate->input = NULL;
    }
    ARRAY_PUSH(search->arena, search->files, file);
}

/* NULL for a file of a folder or an archive that is not wanted. */
static const InputReader *reader_of_member(const InputSearch *search, InputCandidate *member)
{
    if (search->use == USE_INSTANCE_DATA && member->input && input_is_archive(member->input))
        return NULL;
    const InputReader *reader = reader_of(member);
    if (!reader || !is_usable(search, reader))
        return NULL;
    /* Key tables in XML look like instance data, and a folder of data often holds its schemas too. */
    return reader->yield == YIELDS_OBJECTS && schema_format_of(&member->sniff) ? NULL : reader;
}

static bool is_packed_icdd(const InputCandidate *candidate)
{
    return candidate->input && input_is_archive(candidate->input) &&
           text_is_in_any_case(text_after_last(text_of(candidate->path), "."), "icdd");
}

static void note_passed_over(const InputCandidate *candidate)
{
    const Sniff *sniff = &candidate->sniff;
    const ForeignFormat *foreign = schema_format_of(sniff) ? NULL : sniff_foreign_format(sniff);
    const char *cause = foreign ? foreign_refusal(candidate->arena, foreign) : "it is no instance data";
    if (is_packed_icdd(candidate))
        cause = "it is an ICDD container within an archive; unpack that archive first";
    report(candidate->context, O2R_NOTE, (Place){candidate->path, 0}, "passed over: %s", cause);
}

/* Adds the files of packed ICDD containers to `members`. They come last, so that a container does not take
 * the base of a file beside it. */
static void add_members(InputSearch *search, const char *path, Strings *members)
{
    Context *context = search->context;
    const size_t found_before = search->found;
    size_t passed_over = 0;
    for (size_t i = 0; i < members->count && !context_failed(context); i++) {
        InputCandidate member = open_candidate(search, members->items[i]);
        const InputReader *reader = reader_of_member(search, &member);
        if (reader)
            add_file(search, &member, reader);
        else if (is_packed_icdd(&member) && path_is_file(member.path))
            path_list_files(members, search->arena, context, member.path);
        else if (!search->hints && !context_failed(context) && ++passed_over <= NAMED_FILES)
            note_passed_over(&member);
        input_close(member.input);
    }
    if (search->hints || context_failed(context))
        return;
    if (passed_over > NAMED_FILES)
        report(context, O2R_NOTE, (Place){path, 0}, "passed over %zu more", passed_over - NAMED_FILES);
    if (search->found == found_before)
        report_error(context, O2R_BAD_INPUT, (Place){path, 0}, "there is no instance data in it");
}

static void add_path(InputSearch *search, const char *path)
{
    InputCandidate candidate = open_candidate(search, path);
    const InputReader *reader = reader_of(&candidate);
    const bool has_members =
        !is_usable(search, reader) && (!candidate.input || input_is_archive(candidate.input));
    if (!has_members && !context_failed(search->context))
        add_file(search, &candidate, reader);
    input_close(candidate.input);
    if (!has_members || context_failed(search->context))
        return;
    Strings members = {0};
    if (search->hints && reader)
        container_list_xml(&members, search->arena, &candidate.container);
    else
        path_list_files(&members, search->arena, search->context, path);
    add_members(search, path, &members);
}

static void add_service_hints(InputSearch *search, const Fetched *service)
{
    for (size_t i = 0; i < service->pages.count && !context_failed(search->context); i++) {
        const FetchedPage *page = &service->pages.items[i];
        InputCandidate candidate = {.context = search->context, .arena = search->arena, .path = page->name};
        if (page->is_first)
            candidate.input = input_open_part(search->context, page->part, page->name, NULL);
        if (candidate.input) {
            candidate.sniff = sniff_input(search->arena, candidate.input);
            reader_add_hints(search->hints, NULL, &candidate);
        }
        input_close(candidate.input);
    }
}

static void add_service(InputSearch *search, Fetched *service)
{
    if (search->hints) {
        add_service_hints(search, service);
        return;
    }
    InputFile *file = ARENA_NEW(search->arena, InputFile);
    *file = (InputFile){
        .path = service->name, .reader = reader_of_last_resort(), .service = service, .stem = service->stem};
    ARRAY_PUSH(search->arena, search->files, file);
}

/* A service's answer that is no collection, such as a single feature, is read as a file. */
static void add_fetched_file(InputSearch *search, const Fetched *fetched)
{
    const size_t count_before = search->files.count;
    add_path(search, arena_string(search->arena, fetched->name));
    if (search->files.count == count_before + 1)
        search->files.items[count_before]->stem = fetched->stem;
}

static FetchedList add_paths(InputSearch *search, const char *const *paths, size_t count)
{
    const FetchedList list = remote_fetch(search->arena, search->context, paths, count);
    for (size_t i = 0; i < list.count && !context_failed(search->context); i++) {
        Fetched *fetched = list.items[i];
        if (!fetched)
            add_path(search, paths[i]);
        else if (fetched->pages.count)
            add_service(search, fetched);
        else
            add_fetched_file(search, fetched);
    }
    return list;
}

Inputs inputs_find(Arena *arena, Context *context, const char *const *paths, size_t count, InputUse use)
{
    InputSearch search = {arena, context, use, .hints = NULL};
    const FetchedList fetched = add_paths(&search, paths, count);
    return (Inputs){search.files, fetched};
}

SchemaHints inputs_schema_hints(Arena *arena, Context *context, const char *const *paths, size_t count)
{
    SchemaHints hints = {0};
    add_paths(&(InputSearch){arena, context, USE_INSTANCE_DATA, .hints = &hints}, paths, count);
    return hints;
}

void inputs_close(const Inputs *inputs, Context *context)
{
    for (size_t i = 0; i < inputs->files.count; i++)
        input_close(inputs->files.items[i]->held);
    remote_forget(context, &inputs->fetched);
}

Input *input_file_take(InputFile *file, Context *context)
{
    Input *input = file->held;
    file->held = NULL;
    if (input)
        input_use_context(input, context);
    else
        input = input_open(context, file->path);
    if (!input || file->reader)
        return input;
    report_error(context, O2R_BAD_INPUT, (Place){input_name(input), file->refusal_line}, "%s", file->refusal);
    input_close(input);
    return NULL;
}
