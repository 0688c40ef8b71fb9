/* Opens the storage that "redland:STORAGE:NAME" names, writes a load to it, and checks that it has kept it.
 */
#include "load/redland_storage.h"

#include "base/memory.h"
#include "io/file.h"
#include "load/collector.h"
#include "load/redland_model.h"
#include "rdf/raptor.h"
#include "rdf/read.h"

#include <pthread.h>

typedef enum StorageKind {
    STORAGE_ELSEWHERE, /* such as on a database server */
    STORAGE_IN_FILES,  /* which it makes where they are missing */
    STORAGE_DATABASE,  /* a file that it makes only when it is told to, and then it deletes the old one */
    STORAGE_DOCUMENT,  /* an RDF file, which it writes anew */
    STORAGE_FLEETING
} StorageKind;

typedef struct StorageModule {
    const char *name;
    StorageKind kind;
} StorageModule;

static const StorageModule modules[] = {
    {"hashes", STORAGE_IN_FILES}, {"sqlite", STORAGE_DATABASE}, {"file", STORAGE_DOCUMENT},
    {"memory", STORAGE_FLEETING}, {"trees", STORAGE_FLEETING},  {"uri", STORAGE_FLEETING},
};

typedef struct RedlandStorage {
    Context *context;
    Arena arena;
    const char *module;
    const char *name;
    StorageKind kind;
    bool needs_contexts;
    raptor_world *raptor;
    librdf_world *world;
    librdf_hash *options;
} RedlandStorage;

/* Redland loads and unloads its modules with libltdl, whose state is global and has no lock. */
static pthread_mutex_t modules_lock = PTHREAD_MUTEX_INITIALIZER;

/* A warning means that something was left out, so it counts as an error. */
static void refuse_with(const RedlandStorage *storage, const char *message)
{
    const Text text = text_trim(text_of(message));
    report_error(storage->context, O2R_IO_ERROR, (Place){storage->name, 0}, "Redland says: %.*s",
                 (int)text.length, text.data);
}

static int on_redland_message(void *user, librdf_log_message *message)
{
    if (librdf_log_message_level(message) >= LIBRDF_LOG_WARN)
        refuse_with(user, librdf_log_message_message(message));
    return 1;
}

static void on_raptor_message(void *user, raptor_log_message *message)
{
    if (message->level >= RAPTOR_LOG_LEVEL_WARN)
        refuse_with(user, message->text);
}

static void open_world(RedlandStorage *storage)
{
    storage->raptor = raptor_open(on_raptor_message, storage);
    pthread_mutex_lock(&modules_lock);
    storage->world = librdf_new_world();
    if (!storage->world)
        memory_exhausted();
    librdf_world_set_raptor(storage->world, storage->raptor);
    librdf_world_set_logger(storage->world, storage, on_redland_message);
    librdf_world_open(storage->world);
    pthread_mutex_unlock(&modules_lock);
}

static void destroy(void *user)
{
    RedlandStorage *storage = user;
    if (storage->options)
        librdf_free_hash(storage->options);
    pthread_mutex_lock(&modules_lock);
    librdf_free_world(storage->world);
    pthread_mutex_unlock(&modules_lock);
    raptor_close(storage->raptor);
    arena_free(&storage->arena);
    memory_free(storage);
}

/* NULL if it is not set. */
static const char *option_value(RedlandStorage *storage, const char *key)
{
    char *value = librdf_hash_get(storage->options, key);
    const char *copy = arena_string(&storage->arena, value);
    if (value)
        librdf_free_memory(value);
    return copy;
}

static void set_option(RedlandStorage *storage, const char *key, const char *value)
{
    char *old = librdf_hash_get_del(storage->options, key);
    if (old)
        librdf_free_memory(old);
    librdf_hash_put_strings(storage->options, key, value);
}

static void set_default(RedlandStorage *storage, const char *key, const char *value)
{
    if (!option_value(storage, key))
        set_option(storage, key, value);
}

/* Redland passes over what it cannot parse. Each option is key='value', and \ escapes within a value. */
static bool options_are_well_formed(const char *text)
{
    for (text += strspn(text, ", "); *text; text += strspn(text, ", ")) {
        const size_t key_length =
            strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
        if (key_length == 0 || !text_starts_with(text_of(text + key_length), "='"))
            return false;
        for (text += key_length + strlen("='"); *text && *text != '\''; text++)
            if (*text == '\\' && text[1])
                text++;
        if (!*text)
            return false;
        text++;
    }
    return true;
}

static bool read_options(RedlandStorage *storage, const char *given)
{
    if (!options_are_well_formed(given))
        return report_error(storage->context, O2R_BAD_ARGUMENT, NOWHERE,
                            "write a storage's options as key='value',key='value'");
    storage->options = librdf_new_hash_from_string(storage->world, NULL, given);
    if (!storage->options)
        memory_exhausted();
    if (storage->kind != STORAGE_ELSEWHERE && option_value(storage, "new"))
        return report_error(
            storage->context, O2R_BAD_ARGUMENT, NOWHERE,
            "leave out the option \"new\": a missing storage is made, and --replace replaces a graph");
    set_default(storage, "contexts", "yes");
    if (storage->kind == STORAGE_IN_FILES)
        set_default(storage, "hash-type", "bdb");
    if (storage->kind == STORAGE_FLEETING || string_is(option_value(storage, "hash-type"), "memory"))
        return report_error(
            storage->context, O2R_BAD_ARGUMENT, NOWHERE,
            "this storage keeps nothing once the load has ended; choose another, such as hashes");
    return true;
}

static bool find_module(RedlandStorage *storage)
{
    for (size_t i = 0; i < COUNT_OF(modules); i++)
        if (string_is(modules[i].name, storage->module))
            storage->kind = modules[i].kind;
    const char *known = "", *name = NULL;
    for (unsigned i = 0; librdf_storage_enumerate(storage->world, i, &name, NULL) == 0; i++) {
        if (string_is(name, storage->module))
            return true;
        known = arena_printf(&storage->arena, "%s%s%s", known, i > 0 ? ", " : "", name);
    }
    return report_error(storage->context, O2R_BAD_ARGUMENT, NOWHERE,
                        "Redland has no storage module \"%s\"; these are installed: %s", storage->module,
                        known);
}

/* Redland would take most XML for RDF, and write over it. */
static bool check_document(RedlandStorage *storage)
{
    if (storage->kind != STORAGE_DOCUMENT || !file_exists(storage->name))
        return true;
    Input *input = input_open(storage->context, storage->name);
    if (!input)
        return false;
    const Sniff sniff = sniff_input(&storage->arena, input);
    const bool is_rdf = rdf_recognises(&sniff);
    input_close(input);
    return is_rdf || report_error(storage->context, O2R_BAD_ARGUMENT, (Place){storage->name, 0},
                                  "it exists and is no RDF, so it is left as it is; name another file");
}

/* The model holds on to its storage. NULL after an error. */
static librdf_model *open_model(RedlandStorage *storage)
{
    librdf_storage *opened =
        librdf_new_storage_with_options(storage->world, storage->module, storage->name, storage->options);
    librdf_model *model = opened ? librdf_new_model(storage->world, opened, NULL) : NULL;
    if (opened)
        librdf_free_storage(opened);
    if (model && !context_failed(storage->context))
        return model;
    if (model)
        librdf_free_model(model);
    report_error(storage->context, O2R_IO_ERROR, (Place){storage->name, 0},
                 "Redland cannot open this %s storage", storage->module);
    return NULL;
}

static bool change_model(const RedlandStorage *storage, librdf_model *model, const StoreChange *change)
{
    Context *context = storage->context;
    if (storage->needs_contexts && !redland_model_require_contexts(context, model))
        return false;
    const bool has_transaction = librdf_model_transaction_start(model) == 0;
    if (!redland_model_change(context, model, change)) {
        if (has_transaction)
            librdf_model_transaction_rollback(model);
        return false;
    }
    if ((has_transaction && librdf_model_transaction_commit(model) != 0) || librdf_model_sync(model) != 0)
        report_error(context, O2R_IO_ERROR, (Place){storage->name, 0}, "Redland cannot write the storage");
    return !context_failed(context);
}

/* Some modules say nothing when they cannot write. The size is negative where a module does not know it. */
static void check_size(RedlandStorage *storage, int size)
{
    set_option(storage, "new", "no");
    librdf_model *model = open_model(storage);
    if (!model)
        return;
    const int kept = librdf_model_size(model);
    if (kept < size)
        report_error(storage->context, O2R_IO_ERROR, (Place){storage->name, 0},
                     "the storage has kept only %d of %d statements", kept, size);
    librdf_free_model(model);
}

static void write_storage(void *user, Context *context, const StoreChange *change)
{
    RedlandStorage *storage = user;
    if (storage->kind == STORAGE_DATABASE && !file_exists(storage->name))
        set_option(storage, "new", "yes");
    const XmlErrorHandlers outer = xml_errors_redirect(raptor_xml_error_handlers(storage->raptor));
    librdf_model *model = open_model(storage);
    const int size = model && change_model(storage, model, change) ? librdf_model_size(model) : 0;
    if (model)
        librdf_free_model(model);
    if (!context_failed(context))
        check_size(storage, size);
    xml_errors_restore(outer);
}

Sink *redland_storage_sink_new(Context *context, const o2r_load_options *options)
{
    const char *module = options->store_url + strlen(REDLAND_SCHEME);
    const char *colon = strchr(module, ':');
    if (!colon || colon == module || !colon[1]) {
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                     "name a Redland storage as " REDLAND_SCHEME "STORAGE:NAME, such as " REDLAND_SCHEME
                     "hashes:roads");
        return NULL;
    }
    RedlandStorage *storage = memory_zeroed(1, sizeof *storage);
    storage->context = context;
    storage->module = arena_text(&storage->arena, (Text){module, (size_t)(colon - module)}).data;
    storage->name = arena_string(&storage->arena, colon + 1);
    storage->needs_contexts = options->graph || options->replace;
    open_world(storage);
    if (find_module(storage) &&
        read_options(storage, options->storage_options ? options->storage_options : "") &&
        check_document(storage))
        return collector_new(context, (Destination){write_storage, destroy, storage}, options->graph,
                             options->replace);
    destroy(storage);
    return NULL;
}
