/* Unpacks one input of a fuzz target into files, and runs the target on them with a context of its own. */
#include "trial.h"

#include "io/path.h"
#include "rdf/read.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define NAME_START "\n==> "
#define NAME_END " <==\n"

enum {
    MAX_FILES = 16,
    MAX_NAME = 40
};

/* libFuzzer hands on nothing but the bytes. */
static const Target *target;
static const char *folder;

/* raptor2 2.0.15 loses a token when it gives up inside brackets. The tests of the program, which run under
 * the same sanitizer, still find what we ourselves fail to give back to it. */
/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libraptor2.so";
}
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */

static _Noreturn void fail(Trial *trial, const char *problem)
{
    fprintf(stderr, "%sfuzz: %s\n", buffer_text(&trial->log).data, problem);
    abort();
}

static void note_diagnostic(void *user, const o2r_diagnostic *diagnostic)
{
    Trial *trial = user;
    trial->errors += diagnostic->severity == O2R_ERROR;
    buffer_printf(&trial->log, "%s:%" PRIu64 ": %s\n", diagnostic->file ? diagnostic->file : "",
                  diagnostic->line, diagnostic->message);
}

bool trial_succeeded(Trial *trial, o2r_status status)
{
    if (trial->errors != (status != O2R_OK))
        fail(trial, "the status and the number of errors disagree");
    trial->errors = 0;
    return status == O2R_OK;
}

o2r_sink *trial_sink(Trial *trial)
{
    o2r_sink *sink = NULL;
    if (o2r_sink_new_writer(&sink, trial->context, trial->output, trial->format, NULL) != O2R_OK)
        fail(trial, "there is no room for the output");
    return sink;
}

static void ignore_statement(void *user, const Statement *statement)
{
    (void)user;
    (void)statement;
}

static void read_back(Trial *trial)
{
    Sink *sink = rdf_handler_sink(trial->context, ignore_statement, NULL);
    Input *input = input_open(trial->context, trial->output);
    if (!input || !rdf_read(sink, input))
        fail(trial, "the output cannot be read back");
    input_close(input);
    o2r_sink_free(sink);
    context_end_call(trial->context);
}

void trial_check_output(Trial *trial, o2r_sink *sink, o2r_status status)
{
    if (trial_succeeded(trial, status) && trial_succeeded(trial, o2r_sink_finish(sink)) &&
        trial->format != O2R_JSONLD)
        read_back(trial);
    o2r_sink_free(sink);
}

static void choose_options(Trial *trial, Text text)
{
    static const char *const crs[] = {"native", "CRS84"};
    char *words = memcpy(arena_zeroed(&trial->arena, text.length + 1), text.data, text.length);
    for (char *word; (word = strsep(&words, " \n"));) {
        const char *name = strsep(&word, "=");
        if (word)
            trial_succeeded(trial, o2r_options_choose(&trial->options, trial->context, name, word));
        o2r_format_from_name(&trial->format, name);
        trial->options.derive_geometry |= string_is(name, "derive");
        trial->options.drop_z |= string_is(name, "drop-z");
        if (string_is(name, "example"))
            ARRAY_PUSH(&trial->arena, trial->schemas, SOURCE_FOLDER "/examples/schema");
        if (string_is(name, "reproject")) {
            trial->options.crs = crs;
            trial->options.crs_count = 2;
        }
    }
}

static void add_file(Trial *trial, Text name, Text content)
{
    if (text_is(name, "options")) {
        choose_options(trial, content);
        return;
    }
    const char *path = arena_printf(&trial->arena, "%s/%.*s", folder, (int)name.length, name.data);
    if (text_contains(name, "/"))
        path_make_folders(trial->context, arena_text(&trial->arena, path_folder(text_of(path))).data);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(content.data, 1, content.length, file) != content.length || fclose(file) != 0)
        fail(trial, "there is no room for the input");
    if (trial->paths.count)
        ARRAY_PUSH(&trial->arena, trial->schemas, path);
    ARRAY_PUSH(&trial->arena, trial->paths, path);
}

/* Names stay within the folder, or in one of the folders that containers have. */
static bool is_name(Text name)
{
    static const char *const folders[] = {"bim/", "doc/", "Payload documents/", "Payload triples/", NULL};
    if (text_is(name, "bim") || text_is(name, "doc"))
        return false;
    for (const char *const *inner = folders; *inner; inner++) {
        if (text_starts_with(name, *inner)) {
            name = text_from(name, strlen(*inner));
            break;
        }
    }
    for (size_t i = 0; i < name.length; i++)
        if (!char_is_letter(name.data[i]) && !char_is_digit(name.data[i]) && (i == 0 || name.data[i] != '.'))
            return false;
    return name.length > 0 && name.length <= MAX_NAME;
}

static void add_files(Trial *trial, Text rest)
{
    Text name = text_of(target->file);
    trial->first = (Text){rest.data, text_find(rest, NAME_START)};
    while (is_name(name) && trial->paths.count < MAX_FILES) {
        const size_t length = text_find(rest, NAME_START);
        add_file(trial, name, (Text){rest.data, length});
        if (length == rest.length)
            return;
        rest = text_from(rest, length + strlen(NAME_START));
        name = (Text){rest.data, text_find(rest, NAME_END)};
        if (name.length == rest.length)
            return;
        rest = text_from(rest, name.length + strlen(NAME_END));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Trial trial = {.context = o2r_context_new(), .options = O2R_OPTIONS_INIT, .format = O2R_TURTLE};
    o2r_context_on_diagnostic(trial.context, note_diagnostic, &trial);
    o2r_context_set_jobs(trial.context, 1); /* so that an input always takes the same course */
    trial.folder = folder;
    trial.output = arena_printf(&trial.arena, "%s/.output", folder);
    add_files(&trial, (Text){size ? (const char *)bytes : "", size});
    target->run(&trial);

    if (getenv("FUZZ_SHOW_MESSAGES"))
        fputs(buffer_text(&trial.log).data, stdout);
    for (size_t i = 0; i < trial.paths.count; i++)
        unlink(trial.paths.items[i]);
    o2r_context_free(trial.context);
    buffer_free(&trial.log);
    arena_free(&trial.arena);
    return 0;
}

static void remove_folder(void)
{
    path_remove_tree(folder);
}

int LLVMFuzzerInitialize(const int *count, char **const *arguments)
{
    for (int i = 1; i < *count; i++)
        for (const Target *each = targets; each->name; each++)
            if (text_starts_with(text_of((*arguments)[i]), "--target=") &&
                string_is(strchr((*arguments)[i], '=') + 1, each->name))
                target = each;
    if (!target) {
        fputs("fuzz: give --target=NAME, with the name of a folder in fuzz/seeds\n", stderr);
        exit(2);
    }
    char *pattern = NULL;
    const char *parent = getenv("TMPDIR");
    if (asprintf(&pattern, "%s/fuzz-XXXXXX", parent ? parent : "/tmp") < 0 || !(folder = mkdtemp(pattern))) {
        perror("fuzz: cannot make a temporary folder");
        exit(2);
    }
    return atexit(remove_folder);
}
