/* Lists the output formats, finds one by its name or extension, and opens a writer for it. */
#include "base/iri.h"
#include "base/memory.h"
#include "io/path.h"
#include "rdf/writers.h"

#include <strings.h>

static const struct {
    const char *name;
    const char *extensions[3];
    bool takes_graphs;
    Sink *(*create)(Context *context, Buffer *out);
} formats[] = {
    [O2R_TURTLE] = {"turtle", {".ttl"}, false, turtle_writer_new},
    [O2R_NTRIPLES] = {"ntriples", {".nt"}, false, lines_writer_new},
    [O2R_NQUADS] = {"nquads", {".nq"}, true, lines_writer_new},
    [O2R_TRIG] = {"trig", {".trig"}, true, turtle_writer_new},
    [O2R_RDFXML] = {"rdfxml", {".rdf", ".owl", ".xml"}, false, rdfxml_writer_new},
    [O2R_JSONLD] = {"jsonld", {".jsonld", ".json"}, true, jsonld_writer_new},
};

bool o2r_format_from_name(o2r_format *format, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (string_is(formats[i].name, name)) {
            *format = (o2r_format)i;
            return true;
        }
    }
    return false;
}

/* Ignores case. False for an absent extension. */
static bool has_extension(Text name, Text extension)
{
    if (!extension.data || name.length < extension.length)
        return false;
    const Text end = text_from(name, name.length - extension.length);
    return strncasecmp(end.data, extension.data, extension.length) == 0;
}

o2r_format o2r_format_from_path(const char *path)
{
    const Text name = path_without_gz(text_of(path ? path : ""));
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        for (size_t j = 0; j < COUNT_OF(formats[i].extensions); j++)
            if (has_extension(name, text_of(formats[i].extensions[j])))
                return (o2r_format)i;
    }
    return O2R_TURTLE;
}

const char *o2r_format_extension(o2r_format format)
{
    return (size_t)format < COUNT_OF(formats) ? formats[format].extensions[0] : "";
}

static bool check_arguments(Context *context, o2r_format format, const char *graph)
{
    if ((size_t)format >= COUNT_OF(formats))
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "unknown format");
    if (graph && !formats[format].takes_graphs)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "%s has no named graphs; use nquads, trig or jsonld", formats[format].name);
    if (graph && !iri_is_valid(text_of(graph)))
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the graph \"%s\" is not an absolute IRI",
                            graph);
    return true;
}

Sink *writer_open(Context *context, const char *path, o2r_format format, const char *graph)
{
    Output *output = check_arguments(context, format, graph) ? output_open(context, path) : NULL;
    if (!output)
        return NULL;
    Sink *sink = formats[format].create(context, output_buffer(output));
    sink->output = output;
    sink->takes_graphs = formats[format].takes_graphs;
    sink->takes_blank_graphs = sink->takes_graphs;
    sink->graph = graph ? memory_string(graph) : NULL;
    return sink;
}

o2r_status o2r_sink_new_writer(o2r_sink **sink, o2r_context *context, const char *path, o2r_format format,
                               const char *graph)
{
    *sink = writer_open(context, path, format, graph);
    return context_end_call(context);
}
