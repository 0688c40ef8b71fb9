/* The driver of a conversion: it finds the inputs, and joins the stages that each of them passes. */
#include "pipeline/convert.h"

#include "derive/deriver.h"
#include "export/instances.h"
#include "graph/copy.h"
#include "graph/store.h"
#include "io/path.h"
#include "migrate/migrator.h"
#include "pipeline/coins/coins.h"
#include "pipeline/data_sets.h"
#include "pipeline/describe/describe.h"
#include "pipeline/icdd/icdd.h"
#include "pipeline/parallel.h"

#include <okstra2rdf/convert.h>

typedef struct Conversion {
    const Model *model;
    const Options *options;
    DataSets sets;
    const Icdd *icdd;
} Conversion;

static void read_set(Exporter *exporter, const Conversion *conversion, size_t index)
{
    const Options *options = exporter->options;
    IcddWatch watch;
    DataSettings settings = {
        .model = conversion->model,
        .handler = icdd_watch(&watch, conversion->icdd, exporter),
        .registry = exporter->registry,
        .wants_gml = options->geometry == O2R_GEOMETRY_GML || options->geometry == O2R_GEOMETRY_BOTH,
        .drops_part_ids = options->geometry == O2R_GEOMETRY_WKT || options->geometry == O2R_GEOMETRY_NODES,
    };
    if (!options_for_reading(&settings, exporter->context, options))
        return;
    Migrator *portable = options->terms == O2R_TERMS_PORTABLE
                             ? migrator_new_portable(exporter->context, &settings, exporter->vocabulary.model)
                             : NULL;
    Migrator *migrator = migrator_new(exporter->context, &settings, options->target_model);
    /* The deriver comes first in the stream, because not every way of giving a place has a counterpart. */
    Deriver *deriver = deriver_new(exporter->context, &settings, options->derive_geometry);
    data_sets_read(exporter->context, &settings, &conversion->sets, index);
    migrator_finish(migrator);
    migrator_finish(portable);
    deriver_free(deriver);
}

/* Each data set starts afresh, so that its output does not depend on what the same thread did before. */
static void convert_set(const void *user, size_t index, Sink *sink, Sink *list_sink, CrsRegistry *registry)
{
    const Conversion *conversion = user;
    o2r_options options = *conversion->options;
    options.list_sink = list_sink;
    Exporter exporter;
    if (exporter_init(&exporter, sink, options.target_model ? options.target_model : conversion->model,
                      &options, registry)) {
        exporter.source_model = conversion->model;
        read_set(&exporter, conversion, index);
    }
    if (list_sink)
        sink_leave(list_sink);
    sink_leave(sink);
    exporter_free(&exporter);
}

/* An RDF file is named as the data file that it may have been made from. */
static const char *source_name(const Options *options, Arena *arena, const char *path)
{
    const Text segment = id_path(arena, string_is(path, "-") ? TEXT("stdin") : path_stem(text_of(path)));
    if (options_have_whole_base(options))
        return options->base;
    return arena_printf(arena, "%s%.*s/", options_root(arena, options), (int)segment.length, segment.data);
}

static void warn_of_unchanged_geometry(Context *context, const Options *options, const char *name)
{
    if (options->crs_count || options->drop_z)
        report_warning(context, (Place){name, 0},
                       "it is RDF already, so its geometries keep their CRS and dimension");
    if (options->axis_order != O2R_AXIS_ORDER_AUTO)
        report_warning(context, (Place){name, 0},
                       "it is RDF already, so its geometries keep their axis order");
}

static void copy_rdf(Sink *sink, const Options *options, Arena *arena, Icdd *icdd, InputFile *file)
{
    Input *input = input_file_take(file, sink->context);
    if (!input)
        return;
    warn_of_unchanged_geometry(sink->context, options, input_name(input));
    const char *source = source_name(options, arena, file->path);
    sink_source(sink, text_of(source), false);
    icdd_read_rdf(icdd, sink, input, file->path, source);
    input_close(input);
}

static void copy_store(Sink *sink, const Options *options, const InputFile *file)
{
    Graph *graph = store_file_open(sink->context, file->path);
    if (!graph)
        return;
    warn_of_unchanged_geometry(sink->context, options, file->path);
    graph_copy(sink, graph);
    graph_free(graph);
}

/* A file that is refused counts as instance data, so that its error comes in its turn. */
static InputFiles files_yielding(Arena *arena, const InputFiles *all, Yield yield)
{
    InputFiles chosen = {0};
    for (size_t i = 0; i < all->count; i++) {
        const InputReader *reader = all->items[i]->reader;
        if ((reader ? reader->yield : YIELDS_OBJECTS) == yield)
            ARRAY_PUSH(arena, chosen, all->items[i]);
    }
    return chosen;
}

static bool convert_paths(Sink *target, const Model *model, const Options *options, const char *const *paths,
                          size_t count, bool describes)
{
    Arena arena = {0};
    const Inputs inputs = inputs_find(&arena, target->context, paths, count, USE_EVERYTHING);
    const InputFiles all = inputs.files;
    DataDescription *description = describes ? description_begin(target, &all) : NULL;
    Sink *sink = description ? description_sink(description) : target;
    const InputFiles containers = files_yielding(&arena, &all, YIELDS_CONTAINER);
    const InputFiles stores = files_yielding(&arena, &all, YIELDS_GRAPH);
    const InputFiles rdf = files_yielding(&arena, &all, YIELDS_STATEMENTS);
    const InputFiles data = files_yielding(&arena, &all, YIELDS_OBJECTS);
    Icdd icdd;
    icdd_find(&icdd, &all);
    coins_convert(sink, model, options, &containers, all.count == 1);
    for (size_t i = 0; i < stores.count && !context_failed(sink->context); i++)
        copy_store(sink, options, stores.items[i]);
    for (size_t i = 0; i < rdf.count && !context_failed(sink->context); i++)
        copy_rdf(sink, options, &arena, &icdd, rdf.items[i]);
    icdd_plan(&icdd, sink->context);
    const Conversion conversion = {model, options, data_sets_plan(&arena, &data, options->shared_ids), &icdd};
    jobs_run(&(Jobs){sink, options->list_sink, conversion.sets.count, convert_set, &conversion});
    data_sets_check_pages(sink->context, &conversion.sets);
    icdd_write(&icdd, sink);
    icdd_free(&icdd);
    if (description)
        description_end(description, model, options);
    inputs_close(&inputs, target->context);
    arena_free(&arena);
    return !context_failed(target->context);
}

bool convert_files(Sink *sink, const Model *model, const Options *options, const char *const *paths,
                   size_t count)
{
    return convert_paths(sink, model, options, paths, count, false);
}

o2r_status o2r_convert(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                       const o2r_options *options, const char *const *paths, size_t count)
{
    Options settled;
    if (sink_begin_call(sink, context) && options_settle(&settled, context, options) &&
        (!settled.list_sink || sink_begin_call(settled.list_sink, context)))
        convert_paths(sink, model, &settled, paths, count, settled.describe);
    return sink_end_call(sink, context);
}
