/* Writes RDF/XML through raptor2's streaming serialiser. */
#include "base/memory.h"
#include "rdf/raptor.h"
#include "rdf/writers.h"

#include <libxml/tree.h>

typedef struct RdfXmlWriter {
    Sink sink;
    raptor_world *world;
    raptor_serializer *serializer;
    raptor_iostream *stream;
} RdfXmlWriter;

/* raptor skips a statement that RDF/XML cannot hold, and says so only here. */
static void on_log(void *user, raptor_log_message *message)
{
    const Sink *sink = user;
    if (message->level >= RAPTOR_LOG_LEVEL_WARN)
        report_error(sink->context, O2R_BAD_INPUT, NOWHERE, "cannot write RDF/XML: %s; use another format",
                     message->text);
}

static int on_bytes(void *user, const void *bytes, size_t size, size_t count)
{
    buffer_add(user, bytes, size * count);
    return (int)count;
}

static int on_byte(void *user, const int byte)
{
    buffer_add_char(user, (char)byte);
    return 0;
}

static void write_prefix(Sink *sink, const Prefix *prefix)
{
    RdfXmlWriter *writer = (RdfXmlWriter *)sink;
    /* Only prefixes that come before the first statement can stand on the root element. raptor2 declares the
     * others where it uses them. */
    if (sink->count || !*prefix->name || text_starts_with(prefix->iri, prefix_rdf.iri.data))
        return;
    raptor_uri *uri = raptor_new_uri_from_counted_string(
        writer->world, (const unsigned char *)prefix->iri.data, prefix->iri.length);
    raptor_serializer_set_namespace(writer->serializer, uri, (const unsigned char *)prefix->name);
    raptor_free_uri(uri);
}

/* RDF/XML cannot have two kinds of predicate, which raptor2 would write all the same: the names that are its
 * own syntax, such as rdf:about, and those in a namespace that only starts with the rdf: namespace. */
static bool is_reserved(const char *predicate)
{
    static const char *const syntax[] = {
        "RDF",         "ID", "about",     "parseType",       "resource", "nodeID", "datatype",
        "Description", "li", "aboutEach", "aboutEachPrefix", "bagID",    NULL};
    if (!text_starts_with(text_of(predicate), prefix_rdf.iri.data))
        return false;
    const char *name = predicate + prefix_rdf.iri.length;
    return xmlValidateNCName((const xmlChar *)name, 0) != 0 || text_is_one_of(text_of(name), syntax);
}

static void write_statement(Sink *sink, const Statement *statement)
{
    RdfXmlWriter *writer = (RdfXmlWriter *)sink;
    raptor_statement converted;
    raptor_statement_init(&converted, writer->world);
    converted.subject = raptor_term_of(writer->world, statement->subject);
    converted.predicate = raptor_term_of(writer->world, statement->predicate);
    converted.object = raptor_term_of(writer->world, statement->object);
    const char *predicate = (const char *)raptor_uri_as_string(converted.predicate->value.uri);
    if (is_reserved(predicate))
        report_error(sink->context, O2R_BAD_INPUT, NOWHERE,
                     "cannot write RDF/XML: <%s> cannot be a property in it; use another format", predicate);
    else if (raptor_serializer_serialize_statement(writer->serializer, &converted) != 0)
        report_error(sink->context, O2R_BAD_INPUT, NOWHERE,
                     "cannot write a statement as RDF/XML; use another format");
    raptor_statement_clear(&converted);
}

static void finish(Sink *sink)
{
    raptor_serializer_serialize_end(((RdfXmlWriter *)sink)->serializer);
}

static void destroy(Sink *sink)
{
    RdfXmlWriter *writer = (RdfXmlWriter *)sink;
    raptor_free_serializer(writer->serializer);
    raptor_free_iostream(writer->stream);
    raptor_close(writer->world);
}

Sink *rdfxml_writer_new(Context *context, Buffer *out)
{
    static const SinkMethods methods = {
        .prefix = write_prefix, .statement = write_statement, .finish = finish, .destroy = destroy};
    static const raptor_iostream_handler handler = {
        .version = 2, .write_byte = on_byte, .write_bytes = on_bytes};
    RdfXmlWriter *writer = sink_new(context, &methods, sizeof *writer);
    writer->world = raptor_open(on_log, writer);
    writer->serializer = raptor_new_serializer(writer->world, "rdfxml");
    writer->stream = raptor_new_iostream_from_handler(writer->world, out, &handler);
    if (!writer->serializer || !writer->stream ||
        raptor_serializer_start_to_iostream(writer->serializer, NULL, writer->stream) != 0)
        memory_exhausted();
    return &writer->sink;
}
