#include "data/data_files.h"
#include "export/instances.h"

#include <okstra2rdf/convert.h>

static void read_files(Exporter *exporter, const char *const *paths, size_t count)
{
    const Options *options = exporter->options;
    const DataSettings settings = {
        .model = exporter->vocabulary.model,
        .handler = exporter_handler(exporter),
        .registry = exporter->registry,
        .source_crs = options->source_crs ? crs_find(exporter->registry, text_of(options->source_crs)) : NULL,
        .tolerance = options->tolerance,
        .wants_gml = options->geometry == O2R_GEOMETRY_GML || options->geometry == O2R_GEOMETRY_BOTH,
        .shared_ids = options->shared_ids,
    };
    if (settings.source_crs && !settings.source_crs->iri)
        report_error(exporter->context, O2R_BAD_ARGUMENT, NOWHERE,
                     "unknown source CRS \"%s\"; give EPSG:n, or an AdV name such as ETRS89_UTM32",
                     options->source_crs);
    else
        data_read_files(exporter->context, &settings, paths, count);
}

o2r_status o2r_convert(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                       const o2r_options *options, const char *const *paths, size_t count)
{
    Options settled;
    if (!sink_begin_call(sink, context) || !options_settle(&settled, context, options) ||
        (settled.list_sink && !sink_begin_call(settled.list_sink, context)))
        return sink_end_call(sink, context);
    CrsRegistry registry = {0};
    Exporter exporter;
    if (exporter_init(&exporter, sink, model, &settled, &registry))
        read_files(&exporter, paths, count);
    if (settled.list_sink)
        sink_leave(settled.list_sink);
    const o2r_status status = sink_end_call(sink, context);
    exporter_free(&exporter);
    crs_registry_free(&registry);
    return status;
}
