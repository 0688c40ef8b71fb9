/* Writes the header of an ontology, and makes the fingerprint that its versionIRI ends in. */
#include "base/memory.h"
#include "export/description_terms.h"
#include "export/ontology.h"
#include "io/source_date.h"

#include <inttypes.h>
#include <nettle/macros.h>
#include <nettle/sha1.h>

static const Prefix prefix_vann = {"vann", TEXT_INIT("http://purl.org/vocab/vann/")};

typedef struct FingerprintSink {
    Sink sink;
    Buffer line;
    uint64_t sum;
} FingerprintSink;

/* The labels of blank nodes and the order of the statements depend on the order of the sources, and do not
 * change what the ontology says. So the labels are left out, and the statements' hashes are added up. */
static void add_to_fingerprint(Sink *sink, const Statement *statement)
{
    FingerprintSink *fingerprint = (FingerprintSink *)sink;
    const Term *const terms[] = {statement->subject, statement->predicate, statement->object};
    fingerprint->line.length = 0;
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        if (!term_is_blank(terms[i]))
            term_add_text(&fingerprint->line, terms[i]);
        buffer_add_char(&fingerprint->line, '\0');
    }
    buffer_add_text(&fingerprint->line, text_of(statement->object->language));
    struct sha1_ctx hash;
    uint8_t digest[sizeof fingerprint->sum];
    sha1_init(&hash);
    sha1_update(&hash, fingerprint->line.length, (const uint8_t *)fingerprint->line.data);
    sha1_digest(&hash, sizeof digest, digest);
    fingerprint->sum += READ_UINT64(digest);
}

static void destroy_fingerprint(Sink *sink)
{
    buffer_free(&((FingerprintSink *)sink)->line);
}

Sink *fingerprint_sink_new(Context *context)
{
    static const SinkMethods methods = {.statement = add_to_fingerprint, .destroy = destroy_fingerprint};
    return sink_new(context, &methods, sizeof(FingerprintSink));
}

const char *fingerprint_sink_digits(Arena *arena, const Sink *sink)
{
    return arena_printf(arena, "%016" PRIx64, ((const FingerprintSink *)sink)->sum);
}

static void write_iri_or_name(Sink *sink, const Term *subject, const Term *predicate, const char *value)
{
    const Term iri = term_iri(NULL, text_of(value));
    if (value && description_is_iri(value))
        sink_triple(sink, subject, predicate, &iri);
    else
        sink_label(sink, subject, predicate, value, NULL);
}

static void write_origin(OwlWriter *writer, const Term *ontology)
{
    Sink *sink = writer->sink;
    Buffer flags = {0};
    options_add_ontology_flags(&flags, writer->options);
    sink_label(sink, ontology, IRI(dcterms, "creator"),
               arena_printf(&writer->arena, "okstra2rdf %s", o2r_version()), NULL);
    sink_label(sink, ontology, IRI(o2r, "options"), flags.length ? buffer_text(&flags).data : NULL, NULL);
    buffer_free(&flags);
}

/* The names stay out of the fingerprint, so that renaming a file makes no new version. */
static void write_sources(OwlWriter *writer, const OntologyHeader *header)
{
    for (size_t i = 0; i < writer->model->sources.count; i++) {
        const FileChecksum *source = &writer->model->sources.items[i];
        const char *name = header->fingerprint ? source->name : "";
        sink_label(writer->sink, header->iri, IRI(dcterms, "source"),
                   arena_printf(&writer->arena, "%s (SHA-256 %s)", name, source->sha256), NULL);
    }
}

void owl_write_header(OwlWriter *writer, const OntologyHeader *header)
{
    Sink *sink = writer->sink;
    const Options *options = writer->options;
    const Term *ontology = header->iri;
    const char *language = vocabulary_language(header->space);
    const char *version = writer->model->version.digits;
    const Prefix *prefix = vocabulary_prefix(&writer->vocabulary, header->space);
    sink_prefix(sink, &prefix_vann);
    sink_triple(sink, ontology, IRI(rdf, "type"), IRI(owl, "Ontology"));
    if (header->fingerprint) {
        const char *iri = arena_printf(&writer->arena, "%s/%s", ontology->text.data, header->fingerprint);
        const Term version_iri = term_iri(NULL, text_of(iri));
        sink_triple(sink, ontology, IRI(owl, "versionIRI"), &version_iri);
        /* The date stays out of the fingerprint, so that a later run makes no new version. */
        sink_literal(sink, ontology, IRI(dcterms, "issued"), source_date(&writer->arena, sink->context),
                     IRI(xsd, "date"));
    }
    sink_label(sink, ontology, IRI(rdfs, "label"), header->label, language);
    if (*version)
        sink_label(sink, ontology, IRI(owl, "versionInfo"),
                   arena_printf(&writer->arena, "%c.%s", version[0], version + 1), NULL);
    sink_label(sink, ontology, IRI(dcterms, "title"), options->title, NULL);
    write_iri_or_name(sink, ontology, IRI(dcterms, "publisher"), options->publisher);
    write_iri_or_name(sink, ontology, IRI(dcterms, "license"), options->license);
    sink_label(sink, ontology, IRI(vann, "preferredNamespacePrefix"), prefix->name, NULL);
    sink_literal(sink, ontology, IRI(vann, "preferredNamespaceUri"), prefix->iri, NULL);
    if (header->space->okstra)
        sink_label(
            sink, ontology, IRI(rdfs, "comment"),
            "The English labels that okstra2rdf supplies are model-labelled: a language model translated "
            "the names, and no person has reviewed them.",
            "en");
    write_origin(writer, ontology);
    write_sources(writer, header);
}

void owl_declare_header_terms(Sink *sink)
{
    static const Term terms[] = {
        IRI_INIT(dcterms, "title"),
        IRI_INIT(dcterms, "publisher"),
        IRI_INIT(dcterms, "license"),
        IRI_INIT(dcterms, "creator"),
        IRI_INIT(dcterms, "issued"),
        IRI_INIT(dcterms, "source"),
        IRI_INIT(vann, "preferredNamespacePrefix"),
        IRI_INIT(vann, "preferredNamespaceUri"),
    };
    for (size_t i = 0; i < COUNT_OF(terms); i++)
        sink_triple(sink, &terms[i], IRI(rdf, "type"), IRI(owl, "AnnotationProperty"));
}
