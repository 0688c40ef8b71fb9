/* The tables of all readers. A new format is a folder under readers/ or schema/, and a row here. */
#include "pipeline/readers.h"

#include "base/memory.h"
#include "graph/store.h"
#include "rdf/read.h"
#include "readers/gml/gml.h"
#include "readers/step/step.h"
#include "readers/xtf/head.h"
#include "readers/xtf/xtf.h"

enum {
    MAX_LOCATIONS = 32 /* more would be no command that anyone pastes */
};

/* Any XML can be read as GML, so what a user gave by mistake would become RDF with no word said. */
static const char *mistake_of(const XmlRoot *root)
{
    if ((string_is(root->name, "schema") && namespace_kind(root->namespace_uri) == NAMESPACE_XSD) ||
        string_is(root->name, "XMI"))
        return "it is a schema, and no instance data; give it with -s";
    if (string_is(root->name, "ExceptionReport") || string_is(root->name, "ServiceExceptionReport"))
        return "it is a web service's error report, and no instance data";
    return string_is(root->name, "html") ? "it is a web page, and no instance data" : NULL;
}

static bool is_coins(InputCandidate *candidate)
{
    return container_open(&candidate->container, candidate->arena, candidate->context, candidate->path,
                          candidate->input);
}

/* The head saves opening every other file twice. */
static bool is_store(InputCandidate *candidate)
{
    return foreign_binary_format_of(candidate->sniff.head) == &foreign_store &&
           store_file_is(candidate->context, candidate->path);
}

static bool is_rdf(InputCandidate *candidate)
{
    return candidate->input && rdf_recognises(&candidate->sniff);
}

static bool is_step(InputCandidate *candidate)
{
    return candidate->input && step_recognises(&candidate->sniff);
}

static bool is_xtf(InputCandidate *candidate)
{
    return xtf_recognises(&candidate->sniff);
}

static bool is_gml(InputCandidate *candidate)
{
    const Sniff *sniff = &candidate->sniff;
    return sniff->xml.name && !mistake_of(&sniff->xml) && !sniff_foreign_format(sniff);
}

static void add_namespaces(SchemaHints *hints, Arena *arena, const Strings *namespaces)
{
    for (size_t i = 0; i < namespaces->count; i++)
        if (!strings_contain(&hints->namespaces, namespaces->items[i]))
            ARRAY_PUSH(arena, hints->namespaces, namespaces->items[i]);
}

static void add_step_hints(SchemaHints *hints, const InputCandidate *candidate)
{
    Strings namespaces = {0};
    step_add_namespaces(&namespaces, candidate->arena, &candidate->sniff);
    add_namespaces(hints, candidate->arena, &namespaces);
}

static void add_xtf_hints(SchemaHints *hints, const InputCandidate *candidate)
{
    const XtfHead head = xtf_head(candidate->arena, candidate->input);
    Strings namespaces = {0};
    xtf_add_namespaces(&namespaces, candidate->arena, &head);
    add_namespaces(hints, candidate->arena, &namespaces);
    if (head.models.count)
        ARRAY_PUSH(candidate->arena, hints->transfers,
                   (NamedModels){candidate->path, head.models, head.versions, head.used, head.version_24});
}

/* The first row that recognises a file reads it. RDF comes before the XML formats, because N-Triples start
 * like XML too. GML takes any XML that is left. */
static const InputReader readers[] = {
    {YIELDS_CONTAINER, is_coins, NULL, NULL},          {YIELDS_GRAPH, is_store, NULL, NULL},
    {YIELDS_STATEMENTS, is_rdf, NULL, NULL},           {YIELDS_OBJECTS, is_step, step_read, add_step_hints},
    {YIELDS_OBJECTS, is_xtf, xtf_read, add_xtf_hints}, {YIELDS_OBJECTS, is_gml, gml_read, NULL},
};

const SchemaFormat *const schema_formats[] = {
    &schema_format_xsd,      &schema_format_interlis,     &schema_format_express,
    &schema_format_xmi,      &schema_format_key_tables,   &schema_format_owl,
    &schema_format_meanings, &schema_format_translations, NULL,
};

const InputReader *reader_of(InputCandidate *candidate)
{
    for (size_t i = 0; i < COUNT_OF(readers) && !context_failed(candidate->context); i++)
        if (readers[i].recognises(candidate))
            return &readers[i];
    return NULL;
}

const InputReader *reader_of_last_resort(void)
{
    return &readers[COUNT_OF(readers) - 1];
}

const char *reader_refusal(const InputCandidate *candidate)
{
    const char *mistake = mistake_of(&candidate->sniff.xml);
    const ForeignFormat *foreign = sniff_foreign_format(&candidate->sniff);
    return mistake || !foreign ? mistake : foreign_refusal(candidate->arena, foreign);
}

/* xsi:schemaLocation holds pairs of a namespace and the place of its XSD. */
static void add_locations(SchemaHints *hints, Arena *arena, Text pairs)
{
    for (Text uri = text_take_word(&pairs); uri.length; uri = text_take_word(&pairs)) {
        const Text place = text_take_word(&pairs);
        const NamespaceKind kind = namespace_kind(arena_text(arena, uri).data);
        const bool is_url = text_starts_with(place, "http://") || text_starts_with(place, "https://");
        if (is_url && (kind == NAMESPACE_OKSTRA || kind == NAMESPACE_OTHER) &&
            hints->locations.count < MAX_LOCATIONS && !strings_contain_text(&hints->locations, place))
            ARRAY_PUSH(arena, hints->locations, arena_text(arena, place).data);
    }
}

void reader_add_hints(SchemaHints *hints, const InputReader *reader, const InputCandidate *candidate)
{
    add_namespaces(hints, candidate->arena, &candidate->sniff.xml.namespaces);
    /* INTERLIS has its models, and LandXML is read without any. */
    if (reader && reader->add_hints)
        reader->add_hints(hints, candidate);
    else if (!string_is(candidate->sniff.xml.name, "LandXML"))
        add_locations(hints, candidate->arena, text_of(candidate->sniff.xml.schema_location));
}

const SchemaFormat *schema_format_of(const Sniff *sniff)
{
    for (const SchemaFormat *const *format = schema_formats; *format; format++)
        if ((*format)->recognises(sniff))
            return *format;
    return NULL;
}
