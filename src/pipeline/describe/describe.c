/* Writes what a catalogue wants to know of converted data: where it came from, how it was made, what it holds
 * and where that lies. It names no folder and reads no clock, so the same input gives the same bytes. */
#include "pipeline/describe/describe.h"

#include "base/iri.h"
#include "base/memory.h"
#include "base/number.h"
#include "export/description_terms.h"
#include "io/checksums.h"
#include "io/source_date.h"
#include "pipeline/describe/census.h"

#include <inttypes.h>
#include <okstra2rdf/version.h>

enum {
    EXTENT_DECIMALS = 5 /* about a metre */
};

struct DataDescription {
    Sink *sink;
    Census *census;
    Arena arena;
    FileChecksums sources;
    uint64_t *sizes; /* of the sources */
    FileChecksums schemas;
    bool has_only_objects; /* no input is RDF, whose objects nobody counts */
    bool is_chosen;        /* from a service, by the context's service options */
    uint64_t objects_before;
    Text date; /* may be absent */
    Term dataset;
};

DataDescription *description_begin(Sink *target, const InputFiles *inputs)
{
    Context *context = target->context;
    DataDescription *description = memory_zeroed(1, sizeof *description);
    *description =
        (DataDescription){.sink = target, .has_only_objects = true, .objects_before = context->object_count};
    description->sizes = arena_zeroed(&description->arena, inputs->count * sizeof *description->sizes);
    description->date = source_date(&description->arena, context);
    bool copies_store = false;
    for (size_t i = 0; i < inputs->count && !context_failed(context); i++) {
        const InputFile *input = inputs->items[i];
        const Yield yield = input->reader ? input->reader->yield : YIELDS_OBJECTS;
        copies_store |= yield == YIELDS_GRAPH;
        description->has_only_objects &= yield == YIELDS_OBJECTS;
        description->is_chosen |= input->service && input->service->is_chosen;
        FileChecksum file = checksum_take(&description->sizes[i], &description->arena, context, input->path);
        /* The path of what was fetched is its URL without the secrets. */
        if (iri_is_valid(text_of(input->path)) && text_contains(text_of(input->path), "://"))
            file.name = input->path;
        ARRAY_PUSH(&description->arena, description->sources, file);
    }
    description->census = census_new(target, copies_store);
    return description;
}

Sink *description_sink(DataDescription *description)
{
    return &description->census->sink;
}

/* A node of the description, below that of the data set. */
static Term part(DataDescription *description, const char *name)
{
    const Term *dataset = &description->dataset;
    return term_iri(dataset->prefix,
                    text_of(arena_printf(&description->arena, "%s/%s", dataset->text.data, name)));
}

static Term numbered_part(DataDescription *description, const char *name, size_t index)
{
    return part(description, arena_printf(&description->arena, "%s/%zu", name, index + 1));
}

static void link_part(DataDescription *description, const Term *predicate, const char *name)
{
    const Term node = part(description, name);
    sink_triple(description->sink, &description->dataset, predicate, &node);
}

static void link_numbered_parts(DataDescription *description, const Term *subject, const Term *predicate,
                                const char *name, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const Term node = numbered_part(description, name, i);
        sink_triple(description->sink, subject, predicate, &node);
    }
}

/* The data set is named under the base of its objects. Where they have several bases, it gets a base of its
 * own, and in a store a graph, which the names of the inputs tell from those of other runs. */
static void name_dataset(DataDescription *description, const Options *options)
{
    const Strings *bases = &description->census->sources;
    Prefix *base = ARENA_NEW(&description->arena, Prefix);
    *base = (Prefix){"", text_of(options_root(&description->arena, options))};
    if (bases->count == 1 && text_starts_with(text_of(bases->items[0]), base->iri.data)) {
        base->iri = text_of(bases->items[0]);
    } else {
        uint64_t hash = 0;
        for (size_t i = 0; i < description->sources.count; i++)
            hash ^= hash_text(text_of(description->sources.items[i].name)) * (2 * i + 1);
        base->iri =
            text_of(arena_printf(&description->arena, "%s~%08" PRIx32 "/", base->iri.data, (uint32_t)hash));
        sink_source(description->sink, base->iri, false);
    }
    sink_prefix(description->sink, base);
    description->dataset = term_iri(base, TEXT("~dataset"));
}

static bool is_name(const char *given)
{
    return given && !description_is_iri(given);
}

/* A publisher or a licence that is given by its name gets a node, because DCAT allows no literal there. */
static void link_given(DataDescription *description, const Term *predicate, const char *given)
{
    const Term iri = term_iri(NULL, text_of(given));
    if (is_name(given))
        link_part(description, predicate, predicate->text.data);
    else if (given)
        sink_triple(description->sink, &description->dataset, predicate, &iri);
}

static void write_named(DataDescription *description, const char *name, const Term *type,
                        const Term *predicate, const char *given)
{
    if (!is_name(given))
        return;
    const Term node = part(description, name);
    sink_triple(description->sink, &node, IRI(rdf, "type"), type);
    sink_label(description->sink, &node, predicate, given, NULL);
}

static const char *default_title(DataDescription *description)
{
    const FileChecksums *sources = &description->sources;
    if (sources->count < 2)
        return sources->count ? sources->items[0].name : NULL;
    return arena_printf(&description->arena, "%s and %zu more", sources->items[0].name, sources->count - 1);
}

static void write_contents(DataDescription *description)
{
    Sink *sink = description->sink;
    const Census *census = description->census;
    const Term *dataset = &description->dataset, *integer = IRI(xsd, "integer");
    for (size_t i = 0; description->has_only_objects && i < census->sources.count; i++)
        sink_label(sink, dataset, IRI(void, "uriSpace"), census->sources.items[i], NULL);
    for (size_t i = 0; i < census->vocabularies.count; i++) {
        /* VoID names a vocabulary without the "#" of its namespace. */
        const Text space = text_of(census->vocabularies.items[i]);
        const Term vocabulary = term_iri(NULL, (Text){space.data, text_find(space, "#")});
        if (iri_has_scheme(vocabulary.text))
            sink_triple(sink, dataset, IRI(void, "vocabulary"), &vocabulary);
    }
    sink_number(sink, dataset, IRI(void, "triples"), census->sink.count, integer);
    if (description->has_only_objects)
        sink_number(sink, dataset, IRI(void, "entities"),
                    sink->context->object_count - description->objects_before, integer);
    sink_number(sink, dataset, IRI(void, "classes"), census->classes.count, integer);
    sink_number(sink, dataset, IRI(void, "properties"), census->properties.count, integer);
    link_numbered_parts(description, dataset, IRI(void, "classPartition"), "class", census->classes.count);
}

static void write_dataset(DataDescription *description, const Options *options, bool has_extent)
{
    Sink *sink = description->sink;
    const Term *dataset = &description->dataset;
    sink_triple(sink, dataset, IRI(rdf, "type"), IRI(dcat, "Dataset"));
    sink_triple(sink, dataset, IRI(rdf, "type"), IRI(void, "Dataset"));
    sink_triple(sink, dataset, IRI(rdf, "type"), IRI(prov, "Entity"));
    sink_label(sink, dataset, IRI(dcterms, "title"),
               options->title ? options->title : default_title(description), NULL);
    link_given(description, IRI(dcterms, "publisher"), options->publisher);
    link_given(description, IRI(dcterms, "license"), options->license);
    sink_literal(sink, dataset, IRI(dcterms, "issued"), description->date, IRI(xsd, "date"));
    if (has_extent)
        link_part(description, IRI(dcterms, "spatial"), "extent");
    link_numbered_parts(description, dataset, IRI(dcterms, "source"), "source", description->sources.count);
    link_numbered_parts(description, dataset, IRI(prov, "wasDerivedFrom"), "source",
                        description->sources.count);
    link_numbered_parts(description, dataset, IRI(dcterms, "conformsTo"), "schema",
                        description->schemas.count);
    link_part(description, IRI(prov, "wasGeneratedBy"), "conversion");
    write_contents(description);
    write_named(description, "publisher", IRI(foaf, "Agent"), IRI(foaf, "name"), options->publisher);
    write_named(description, "license", IRI(dcterms, "LicenseDocument"), IRI(rdfs, "label"),
                options->license);
}

static void write_extent(DataDescription *description, BoundingBox extent)
{
    /* Widened by one step of the rounding, so that the rounded box still holds everything. */
    const BoundingBox box = box_widened(extent, pow(10, -EXTENT_DECIMALS));
    const double corners[][2] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}, {box.x0, box.y0}};
    Buffer wkt = {0};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        buffer_add_string(&wkt, i ? ", " : "POLYGON((");
        number_write(&wkt, corners[i][0], EXTENT_DECIMALS);
        buffer_add_char(&wkt, ' ');
        number_write(&wkt, corners[i][1], EXTENT_DECIMALS);
    }
    buffer_add_string(&wkt, "))");
    const Term node = part(description, "extent");
    sink_triple(description->sink, &node, IRI(rdf, "type"), IRI(dcterms, "Location"));
    sink_literal(description->sink, &node, IRI(dcat, "bbox"), buffer_text(&wkt), IRI(geo, "wktLiteral"));
    buffer_free(&wkt);
}

/* `sizes` may be NULL. */
static void write_files(DataDescription *description, const char *name, const FileChecksums *files,
                        const uint64_t *sizes, const Term *type)
{
    Sink *sink = description->sink;
    for (size_t i = 0; i < files->count; i++) {
        const FileChecksum *file = &files->items[i];
        const Term node = numbered_part(description, name, i);
        const Term checksum =
            part(description, arena_printf(&description->arena, "%s/%zu/checksum", name, i + 1));
        sink_triple(sink, &node, IRI(rdf, "type"), type);
        sink_label(sink, &node, IRI(dcterms, "title"), file->name, NULL);
        if (!file->sha256)
            continue;
        if (sizes)
            sink_number(sink, &node, IRI(dcat, "byteSize"), sizes[i], IRI(xsd, "nonNegativeInteger"));
        sink_triple(sink, &node, IRI(spdx, "checksum"), &checksum);
        sink_triple(sink, &checksum, IRI(rdf, "type"), IRI(spdx, "Checksum"));
        sink_triple(sink, &checksum, IRI(spdx, "algorithm"), IRI(spdx, "checksumAlgorithm_sha256"));
        sink_literal(sink, &checksum, IRI(spdx, "checksumValue"), text_of(file->sha256),
                     IRI(xsd, "hexBinary"));
    }
}

static void write_conversion(DataDescription *description, const Options *options)
{
    Sink *sink = description->sink;
    const Term node = part(description, "conversion");
    const Term tool = term_iri(NULL, TEXT("urn:okstra2rdf:release:" O2R_VERSION));
    Buffer flags = {0};
    options_add_ontology_flags(&flags, options);
    options_add_data_flags(&flags, options);
    if (description->is_chosen)
        remote_add_flags(&flags, sink->context);
    sink_triple(sink, &node, IRI(rdf, "type"), IRI(prov, "Activity"));
    link_numbered_parts(description, &node, IRI(prov, "used"), "source", description->sources.count);
    link_numbered_parts(description, &node, IRI(prov, "used"), "schema", description->schemas.count);
    sink_literal(sink, &node, IRI(o2r, "options"), buffer_text(&flags), NULL);
    sink_triple(sink, &node, IRI(prov, "wasAssociatedWith"), &tool);
    sink_triple(sink, &tool, IRI(rdf, "type"), IRI(prov, "SoftwareAgent"));
    sink_label(sink, &tool, IRI(rdfs, "label"), "okstra2rdf " O2R_VERSION, NULL);
    buffer_free(&flags);
}

static void write_partitions(DataDescription *description)
{
    for (size_t i = 0; i < description->census->classes.count; i++) {
        const ClassCount *entry = description->census->classes.items[i];
        const Term node = numbered_part(description, "class", i), type = term_iri(NULL, entry->iri);
        sink_triple(description->sink, &node, IRI(void, "class"), &type);
        sink_number(description->sink, &node, IRI(void, "entities"), entry->count, IRI(xsd, "integer"));
    }
}

static void add_schemas(DataDescription *description, const Model *model)
{
    for (size_t i = 0; model && i < model->sources.count; i++)
        ARRAY_PUSH(&description->arena, description->schemas, model->sources.items[i]);
}

static void write_description(DataDescription *description, const Model *model, const Options *options)
{
    static const Prefix *const prefixes[] = {&prefix_rdfs, &prefix_xsd, &prefix_geo, &prefix_o2r};
    const BoundingBox extent = census_extent(description->census);
    if (description->census->has_unplaced_geometry)
        report(description->sink->context, O2R_NOTE, NOWHERE,
               "the description's extent leaves out geometries that have no longitude and latitude");
    add_schemas(description, model);
    add_schemas(description, options->target_model);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        sink_prefix(description->sink, prefixes[i]);
    description_prefixes_bind(description->sink);
    name_dataset(description, options);
    write_dataset(description, options, !box_is_empty(extent));
    if (!box_is_empty(extent))
        write_extent(description, extent);
    write_conversion(description, options);
    write_files(description, "source", &description->sources, description->sizes, IRI(prov, "Entity"));
    write_files(description, "schema", &description->schemas, NULL, IRI(dcterms, "Standard"));
    write_partitions(description);
}

void description_end(DataDescription *description, const Model *model, const Options *options)
{
    if (!context_failed(description->sink->context))
        write_description(description, model, options);
    sink_leave(description->sink);
    census_free(description->census);
    arena_free(&description->arena);
    memory_free(description);
}
