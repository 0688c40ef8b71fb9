/* Reads and parses model files. A model that is wanted but was not given is searched for in the folders
 * beside the given files, one folder at a time and only as far as needed. */
#include "schema/interlis/library.h"

#include "base/encoding.h"
#include "io/path.h"
#include "io/text_input.h"
#include "schema/interlis/check.h"

#include <okstra2rdf/service.h>

#include <strings.h>

enum {
    MAX_FILE_SIZE = 64 << 20,
    READ_SIZE = 65536
};

/* A file in which the search of a folder has seen a model. */
typedef struct Sighting {
    const char *path;
    const char *version;
    struct Sighting *next; /* for the same model */
} Sighting;

void ili_library_init(IliLibrary *library, Context *context)
{
    *library = (IliLibrary){.context = context};
    IliNodes models = {0};
    if (!ili_parse(&models, &library->arena, context, "INTERLIS", text_of(ili_base_model)))
        return;
    library->base_model = models.items[0];
    library->base_model->flags |= ILI_BUILT_IN;
    library->base_model->header->loaded =
        ili_resolve(models.items[0], models.items[0], &library->arena, context);
}

void ili_library_free(IliLibrary *library)
{
    map_free(&library->parsed);
    map_free(&library->nearby);
    map_free(&library->versions);
    map_free(&library->files);
    arena_free(&library->arena);
}

/* Models that several people have edited mix UTF-8 and Windows-1252, so each line decides for itself. */
static Text decoded(Arena *arena, Text bytes)
{
    if (text_starts_with(bytes, "\xFF\xFE") || text_starts_with(bytes, "\xFE\xFF"))
        return text_input_decode_head(arena, bytes);
    Buffer utf8 = {0};
    bytes = without_byte_order_mark(bytes);
    while (bytes.length) {
        const Text line = {bytes.data, 1 + text_find(text_from(bytes, 1), "\n")};
        if (encoding_utf8_length(line) == line.length)
            buffer_add_text(&utf8, line);
        else
            encoding_add_western(&utf8, line);
        bytes = text_from(bytes, line.length);
    }
    const Text text = arena_text(arena, buffer_text(&utf8));
    buffer_free(&utf8);
    return text;
}

static Text read_source(Arena *arena, Context *context, const char *path)
{
    Input *input = input_open(context, path);
    Buffer bytes = {0};
    while (input && bytes.length <= MAX_FILE_SIZE) {
        const size_t length = input_read(input, buffer_reserve(&bytes, READ_SIZE), READ_SIZE);
        if (length == 0)
            break;
        bytes.length += length;
    }
    if (bytes.length > MAX_FILE_SIZE)
        report_error(context, O2R_BAD_INPUT, (Place){path, 0}, "a model file may have at most 64 MB");
    const Text source = decoded(arena, buffer_text(&bytes));
    buffer_free(&bytes);
    input_close(input);
    return source;
}

static Text key_of(IliLibrary *library, Text name, bool version_24)
{
    return text_of(arena_printf(&library->arena, "%d %.*s", version_24, (int)name.length, name.data));
}

/* INTERLIS 1 starts with TRANSFER. */
static bool is_older_language(Text source)
{
    IliLexer lexer = ili_lexer(source);
    const Text first = ili_next_token(&lexer).text, version = ili_next_token(&lexer).text;
    return text_is(first, "TRANSFER") ||
           (text_is(first, "INTERLIS") &&
            text_is_one_of(version, (const char *const[]){"2.0", "2.1", "2.2", NULL}));
}

void ili_library_prefer(IliLibrary *library, const char *name, const char *version)
{
    if (version && !map_get(&library->versions, text_of(name)))
        *map_slot(&library->versions, text_of(name)) = (void *)version;
}

static bool is_preferred(const IliLibrary *library, const char *name, const char *version)
{
    const char *wanted = map_get(&library->versions, text_of(name));
    return wanted && string_is(wanted, version);
}

/* Nothing is loaded yet while the given files are added, so a model can still give way to another. */
static void add_given(IliLibrary *library, IliNode *model, void **slot, bool is_copy)
{
    IliNode *first = *slot;
    if (!first) {
        *slot = model;
        ARRAY_PUSH(&library->arena, library->given, model);
        return;
    }
    const bool is_wanted = is_preferred(library, model->name, model->header->version);
    const bool is_first_wanted = is_preferred(library, first->name, first->header->version);
    if (is_wanted == is_first_wanted && !is_copy)
        report_warning(library->context, (Place){model->header->file, model->token->line},
                       "the model %s is also in %s; that one is used", model->name, first->header->file);
    if (!is_wanted || is_first_wanted)
        return;
    *slot = model;
    for (size_t i = 0; i < library->given.count; i++)
        if (library->given.items[i] == first)
            library->given.items[i] = model;
}

static const Sighting *find_sighting(IliLibrary *library, const char *name, Text key);

/* A file that is parsed for one model may hold an unwanted version of another. */
static bool has_better_file(IliLibrary *library, const IliNode *model)
{
    if (!map_get(&library->versions, text_of(model->name)) ||
        is_preferred(library, model->name, model->header->version))
        return false;
    const Text key = key_of(library, text_of(model->name), model->header->version_24);
    const Sighting *best = find_sighting(library, model->name, key);
    return best && is_preferred(library, model->name, best->version);
}

static void parse_file(IliLibrary *library, const char *path, Text source, bool given)
{
    IliNodes models = {0};
    if (context_failed(library->context) ||
        !map_add(&library->files, text_of(path_canonical(&library->arena, path))) ||
        !ili_parse(&models, &library->arena, library->context, string_is(path, "-") ? "<stdin>" : path,
                   source))
        return;
    /* An exact copy of a file is no conflict, and gets no warning. */
    const bool copy = !map_add(&library->files, source);
    for (size_t i = 0; i < models.count; i++) {
        IliNode *model = models.items[i];
        if (!given && has_better_file(library, model))
            continue;
        void **slot =
            map_slot(&library->parsed, key_of(library, text_of(model->name), model->header->version_24));
        const IliNode *first = *slot;
        if (first && first->header->file == model->header->file)
            ili_error(library->context, model->header->file, model->token,
                      arena_printf(&library->arena, "the model %s is defined twice", model->name));
        else if (given)
            add_given(library, model, slot, copy);
        else if (!first)
            *slot = model;
    }
}

void ili_library_add(IliLibrary *library, const char *path, bool in_folder)
{
    const Text source = read_source(&library->arena, library->context, path);
    const size_t first = library->given.count;
    if (in_folder && is_older_language(source))
        report_warning(library->context, (Place){path, 0}, "passed over: it is older than INTERLIS 2.3");
    else
        parse_file(library, path, source, true);
    if (!in_folder && library->given.count == first + 1)
        library->given.items[first]->header->was_asked_for = true;
}

void ili_library_look_beside(IliLibrary *library, const char *path)
{
    const char *folder = arena_text(&library->arena, path_folder(text_of(path))).data;
    if (!string_is(path, "-") && !o2r_is_url(path) && !strings_contain(&library->folders, folder))
        ARRAY_PUSH(&library->arena, library->folders, folder);
}

static Sighting *add_sighting(IliLibrary *library, Text key, const char *path)
{
    Sighting *sighting = ARENA_NEW(&library->arena, Sighting);
    sighting->path = path;
    Sighting *last = map_get(&library->nearby, key);
    while (last && last->next)
        last = last->next;
    if (last)
        last->next = sighting;
    else
        *map_slot(&library->nearby, key) = sighting;
    return sighting;
}

/* Only looks for "MODEL name" and its VERSION, so that a broken file that nobody needs does no harm. */
static void survey_file(IliLibrary *library, const char *path)
{
    Arena arena = {0};
    /* A context of its own keeps an unreadable file from being an error, and keeps the file out of what the
     * catalogue copies. */
    Context *quiet = o2r_context_new();
    const Text source = read_source(&arena, quiet, path);
    o2r_context_free(quiet);
    IliLexer lexer = ili_lexer(is_older_language(source) ? TEXT("") : source);
    ili_next_token(&lexer);
    const bool version_24 = text_is(ili_next_token(&lexer).text, "2.4");
    Sighting *sighting = NULL;
    for (IliToken token = ili_next_token(&lexer); token.kind != ILI_END; token = ili_next_token(&lexer)) {
        if (text_is(token.text, "MODEL")) {
            sighting = add_sighting(library, key_of(library, ili_next_token(&lexer).text, version_24), path);
        } else if (sighting && !sighting->version && text_is(token.text, "VERSION")) {
            token = ili_next_token(&lexer);
            sighting->version = token.kind == ILI_STRING ? ili_string_value(&library->arena, &token) : NULL;
        }
    }
    arena_free(&arena);
}

static bool is_model_name(const char *path)
{
    const Text name = path_without_gz(text_of(path));
    return name.length > 4 && strncasecmp(name.data + name.length - 4, ".ili", 4) == 0;
}

/* The files of a folder, or all of the archive that the folder is in. */
static Strings list_folder(Arena *arena, Context *context, const char *folder)
{
    Strings names = {0}, files = {0};
    if (path_is_folder(*folder ? folder : ".")) {
        path_list_names(&names, arena, context, *folder ? folder : ".");
        for (size_t i = 0; i < names.count; i++) {
            const char *path = arena_printf(arena, "%s%s", folder, names.items[i]);
            if (is_model_name(path) && path_is_file(path))
                ARRAY_PUSH(arena, files, path);
        }
        return files;
    }
    for (Text rest = text_of(folder); rest.length > 1;
         rest = path_folder((Text){rest.data, rest.length - 1})) {
        const char *archive = arena_text(arena, (Text){rest.data, rest.length - 1}).data;
        if (path_is_file(archive))
            path_list_files(&files, arena, context, archive);
    }
    return files;
}

static void survey_next_folder(IliLibrary *library)
{
    Context *quiet = o2r_context_new();
    const Strings files = list_folder(&library->arena, quiet, library->folders.items[library->searched++]);
    o2r_context_free(quiet);
    for (size_t i = 0; i < files.count; i++)
        if (is_model_name(files.items[i]))
            survey_file(library, files.items[i]);
}

/* The first file with the version that a transfer asks for, or else the first with any. */
static const Sighting *find_sighting(IliLibrary *library, const char *name, Text key)
{
    const bool takes_any = !map_get(&library->versions, text_of(name));
    for (;; survey_next_folder(library)) {
        const Sighting *first = map_get(&library->nearby, key);
        for (const Sighting *sighting = first; sighting; sighting = sighting->next)
            if (takes_any || is_preferred(library, name, sighting->version))
                return sighting;
        if (library->searched == library->folders.count)
            return first;
    }
}

static IliNode *find_in_version(IliLibrary *library, const char *name, bool version_24)
{
    const Text key = key_of(library, text_of(name), version_24);
    const Sighting *sighting = map_get(&library->parsed, key) ? NULL : find_sighting(library, name, key);
    if (sighting)
        parse_file(library, sighting->path, read_source(&library->arena, library->context, sighting->path),
                   false);
    return map_get(&library->parsed, key);
}

const char *ili_library_rival(IliLibrary *library, const IliNode *model)
{
    for (size_t i = 0; i < library->given.count; i++)
        if (library->given.items[i] == model)
            return NULL;
    const Sighting *sighting =
        map_get(&library->nearby, key_of(library, text_of(model->name), model->header->version_24));
    while (sighting && string_is(sighting->version, model->header->version))
        sighting = sighting->next;
    return sighting ? sighting->path : NULL;
}

static IliNode *find(IliLibrary *library, const char *name, bool version_24)
{
    IliNode *model =
        string_is(name, "INTERLIS") ? library->base_model : find_in_version(library, name, version_24);
    return model ? model : find_in_version(library, name, !version_24);
}

static bool load(IliLibrary *library, IliNode *model, bool needed, size_t depth);

static bool load_import(IliLibrary *library, IliNode *model, IliReference *import, bool needed, size_t depth)
{
    const char *name = import->names.items[0];
    const char *file = model->header->file;
    import->target = find(library, name, model->header->version_24);
    if (import->target && (import->target->header->loading || depth == ILI_MAX_DEPTH))
        return ili_error(library->context, file, import->token,
                         arena_printf(&library->arena, "%s imports itself, or through more than %d models",
                                      name, ILI_MAX_DEPTH));
    if (import->target)
        return load(library, import->target, needed, depth + 1);
    const char *problem =
        arena_printf(&library->arena, "%s needs the model %s, which is in no file beside it or given with -s",
                     model->name, name);
    if (needed)
        return ili_error(library->context, file, import->token, problem);
    report_warning(library->context, (Place){file, import->token->line}, "%s; it is left out", problem);
    return false;
}

static bool load(IliLibrary *library, IliNode *model, bool needed, size_t depth)
{
    IliHeader *header = model->header;
    if (header->loaded || context_failed(library->context) || !map_add(&library->files, KEY_OF(model)))
        return header->loaded;
    header->loading = true;
    bool complete =
        !header->translates.token || load_import(library, model, &header->translates, needed, depth);
    for (size_t i = 0; i < header->imports.count; i++)
        complete &= load_import(library, model, &header->imports.items[i].model, needed, depth);
    header->loading = false;
    header->loaded = complete && ili_resolve(model, library->base_model, &library->arena, library->context) &&
                     ili_check(model, &library->arena, library->context);
    if (header->loaded)
        ARRAY_PUSH(&library->arena, library->loaded, model);
    return header->loaded;
}

void ili_library_load(IliLibrary *library)
{
    for (size_t i = 0; i < library->given.count; i++)
        load(library, library->given.items[i], true, 0);
}

const IliNode *ili_library_try(IliLibrary *library, const char *name, bool version_24)
{
    IliNode *model = find(library, name, version_24);
    return model && load(library, model, false, 0) ? model : NULL;
}
