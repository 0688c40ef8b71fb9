#include "export/convert.h"

#include "base/path.h"
#include "coins/coins.h"
#include "data/data_files.h"
#include "derive/deriver.h"
#include "export/instances.h"
#include "export/parallel.h"
#include "migrate/migrator.h"
#include "rdf/read.h"

#include <okstra2rdf/convert.h>

typedef struct Conversion {
    const Model *model;
    const Options *options;
    DataSets sets;
} Conversion;

static void read_set(Exporter *exporter, const Conversion *conversion, size_t index)
{
    const Options *options = exporter->options;
    DataSettings settings = {
        .model = conversion->model,
        .handler = exporter_handler(exporter),
        .registry = exporter->registry,
        .wants_gml = options->geometry == O2R_GEOMETRY_GML || options->geometry == O2R_GEOMETRY_BOTH,
    };
    if (!options_for_reading(&settings, exporter->context, options))
        return;
    Deriver *deriver = deriver_new(exporter->context, &settings, options->derive_geometry);
    Migrator *migrator = migrator_new(exporter->context, &settings, options->target_model);
    data_read_set(exporter->context, &settings, &conversion->sets, index);
    migrator_finish(migrator);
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
                      &options, registry))
        read_set(&exporter, conversion, index);
    if (list_sink)
        sink_leave(list_sink);
    sink_leave(sink);
    exporter_free(&exporter);
}

/* An RDF file is named as the data file that it may have been made from. */
static void name_source(Sink *sink, const Options *options, Arena *arena, const char *path)
{
    const Text segment = id_path(arena, string_is(path, "-") ? TEXT("stdin") : path_stem(text_of(path)));
    const char *name =
        options_have_whole_base(options)
            ? options->base
            : arena_printf(arena, "%s%.*s/", options_root(arena, options), (int)segment.length, segment.data);
    sink_source(sink, text_of(name), false);
}

/* False for what is not RDF. */
static bool copy_rdf(Sink *sink, const Options *options, Arena *arena, const char *path)
{
    Input *input = input_open(sink->context, path);
    const Sniff sniff = input ? sniff_input(arena, input) : (Sniff){0};
    const bool rdf = input && rdf_recognises(&sniff);
    if (rdf && (options->crs_count || options->drop_z))
        report_warning(sink->context, (Place){input_name(input), 0},
                       "it is RDF already, so its geometries keep their CRS and dimension");
    if (rdf) {
        name_source(sink, options, arena, path);
        rdf_read(sink, input);
    }
    input_close(input);
    return rdf;
}

bool convert_files(Sink *sink, const Model *model, const Options *options, const char *const *paths,
                   size_t count)
{
    Arena arena = {0};
    Strings data = {0};
    const Strings expanded = data_expand(&arena, sink->context, paths, count, rdf_recognises);
    const Strings files = coins_convert(&arena, sink, model, options, expanded);
    for (size_t i = 0; i < files.count && !context_failed(sink->context); i++)
        if (!copy_rdf(sink, options, &arena, files.items[i]))
            ARRAY_PUSH(&arena, data, files.items[i]);
    const Conversion conversion = {model, options, data_plan(&arena, &data, options->shared_ids)};
    jobs_run(&(Jobs){sink, options->list_sink, conversion.sets.count, convert_set, &conversion});
    arena_free(&arena);
    return !context_failed(sink->context);
}

o2r_status o2r_convert(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                       const o2r_options *options, const char *const *paths, size_t count)
{
    Options settled;
    if (sink_begin_call(sink, context) && options_settle(&settled, context, options) &&
        (!settled.list_sink || sink_begin_call(settled.list_sink, context)))
        convert_files(sink, model, &settled, paths, count);
    return sink_end_call(sink, context);
}
