/* Offers INTERLIS as a schema format: it loads the given models and those that the transfers name, and merges
 * their classes into the model. */
#include "io/text_input.h"
#include "schema/format.h"
#include "schema/interlis/library.h"
#include "schema/interlis/rules.h"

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

/* Published transfers often name an earlier version of a model than the one that they come with. So another
 * version is worth a warning only where there was a choice. */
static void check_version(IliLibrary *library, const NamedModels *transfer, const IliNode *model,
                          const char *wanted)
{
    const IliHeader *header = model->header;
    const Place place = {transfer->path, 0};
    if (!strings_contain(&transfer->used, model->name) || string_is(wanted, header->version))
        return;
    const char *rival = ili_library_rival(library, model);
    if (rival)
        report_warning(library->context, place,
                       "the model %s is read from %s, and %s has another version of it; the header names %s",
                       model->name, header->file, rival, wanted ? wanted : "none");
    else if (wanted)
        report(library->context, O2R_NOTE, place,
               "the header names version \"%s\" of the model %s, and %s has \"%s\"", wanted, model->name,
               header->file, header->version);
}

static void load_named_models(IliLibrary *library, const NamedModels *transfer)
{
    for (size_t i = 0; i < transfer->names.count; i++) {
        const IliNode *model = ili_library_try(library, transfer->names.items[i], transfer->version_24);
        if (model)
            check_version(library, transfer, model, transfer->versions.items[i]);
    }
}

static void load_models(IliLibrary *library, const SchemaFiles *files)
{
    const Transfers *transfers = &files->transfers;
    for (size_t i = 0; i < transfers->count; i++)
        for (size_t j = 0; j < transfers->items[i].names.count; j++)
            ili_library_prefer(library, transfers->items[i].names.items[j],
                               transfers->items[i].versions.items[j]);
    for (size_t i = 0; i < files->paths.count && !context_failed(library->context); i++) {
        ili_library_add(library, files->paths.items[i], is_in_folder(files, files->paths.items[i]));
        ili_library_look_beside(library, files->paths.items[i]);
    }
    for (size_t i = 0; i < transfers->count && !context_failed(library->context); i++)
        ili_library_look_beside(library, transfers->items[i].path);
    ili_library_load(library);
    for (size_t i = 0; i < transfers->count; i++)
        load_named_models(library, &transfers->items[i]);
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
        ili_add_rules(model, &library.arena, &library.loaded, library.base_model);
        ili_compile_constraints(model, &library.arena, context, &library.loaded, library.base_model);
        o2r_model_free(source);
    }
    ili_library_free(&library);
}

const SchemaFormat schema_format_interlis = {"INTERLIS", RANK_INTERLIS, ".ili", recognises, read_files};
