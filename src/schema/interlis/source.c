/* Offers INTERLIS as a schema format: it loads the given models and those that the transfers name, and merges
 * their classes into the model. */
#include "io/text_input.h"
#include "schema/format.h"
#include "schema/interlis/library.h"

static bool recognises(const Sniff *sniff)
{
    Arena arena = {0};
    IliLexer lexer = ili_lexer(sniff->xml.name ? TEXT("") : text_input_decode_head(&arena, sniff->head));
    const bool found = text_is(ili_next_token(&lexer).text, "INTERLIS") &&
                       ili_next_token(&lexer).kind == ILI_NUMBER && text_is(ili_next_token(&lexer).text, ";");
    arena_free(&arena);
    return found;
}

static bool is_in_folder(const SchemaFiles *files, const char *path)
{
    for (size_t i = 0; i < files->folders.count; i++)
        if (text_starts_with(text_of(path), files->folders.items[i]))
            return true;
    return false;
}

static void load_models(IliLibrary *library, const SchemaFiles *files)
{
    const Transfers *transfers = &files->transfers;
    for (size_t i = 0; i < files->paths.count && !context_failed(library->context); i++) {
        ili_library_add(library, files->paths.items[i], is_in_folder(files, files->paths.items[i]));
        ili_library_look_beside(library, files->paths.items[i]);
    }
    for (size_t i = 0; i < transfers->count && !context_failed(library->context); i++)
        ili_library_look_beside(library, transfers->items[i].path);
    ili_library_load(library);
    for (size_t i = 0; i < transfers->count; i++)
        for (size_t j = 0; j < transfers->items[i].names.count; j++)
            ili_library_try(library, transfers->items[i].names.items[j], transfers->items[i].version_24);
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    IliLibrary library;
    ili_library_init(&library, context);
    load_models(&library, files);
    if (!context_failed(context)) {
        Model *source = model_new();
        ili_build(source, &library.arena, &library.loaded);
        model_merge(model, source);
        ili_compile_constraints(model, &library.arena, context, &library.loaded, library.base_model);
        o2r_model_free(source);
    }
    ili_library_free(&library);
}

const SchemaFormat schema_format_interlis = {"INTERLIS", RANK_INTERLIS, ".ili", recognises, read_files};
