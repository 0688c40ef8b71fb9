/* Lists the terms of DCAT, VoID, PROV and others that the description of a data set uses. */
#include "export/description_terms.h"

#include "base/iri.h"
#include "base/memory.h"

const Prefix prefix_dcat = {"dcat", TEXT_INIT("http://www.w3.org/ns/dcat#")};
const Prefix prefix_void = {"void", TEXT_INIT("http://rdfs.org/ns/void#")};
const Prefix prefix_prov = {"prov", TEXT_INIT("http://www.w3.org/ns/prov#")};
const Prefix prefix_spdx = {"spdx", TEXT_INIT("http://spdx.org/rdf/terms#")};
const Prefix prefix_foaf = {"foaf", TEXT_INIT("http://xmlns.com/foaf/0.1/")};

static const Term classes[] = {
    IRI_INIT(dcat, "Dataset"),     IRI_INIT(void, "Dataset"),       IRI_INIT(prov, "Entity"),
    IRI_INIT(prov, "Activity"),    IRI_INIT(prov, "SoftwareAgent"), IRI_INIT(spdx, "Checksum"),
    IRI_INIT(foaf, "Agent"),       IRI_INIT(dcterms, "Location"),   IRI_INIT(dcterms, "LicenseDocument"),
    IRI_INIT(dcterms, "Standard"),
};

/* A description says nothing that a reasoner needs, so all its properties are annotations. Those
 * that an ontology's header uses too are declared with that. */
static const Term properties[] = {
    IRI_INIT(dcterms, "conformsTo"),  IRI_INIT(dcterms, "spatial"),     IRI_INIT(dcat, "bbox"),
    IRI_INIT(dcat, "byteSize"),       IRI_INIT(void, "uriSpace"),       IRI_INIT(void, "vocabulary"),
    IRI_INIT(void, "triples"),        IRI_INIT(void, "entities"),       IRI_INIT(void, "classes"),
    IRI_INIT(void, "properties"),     IRI_INIT(void, "classPartition"), IRI_INIT(void, "class"),
    IRI_INIT(prov, "wasDerivedFrom"), IRI_INIT(prov, "wasGeneratedBy"), IRI_INIT(prov, "wasAssociatedWith"),
    IRI_INIT(prov, "used"),           IRI_INIT(spdx, "checksum"),       IRI_INIT(spdx, "algorithm"),
    IRI_INIT(spdx, "checksumValue"),  IRI_INIT(foaf, "name"),
};

bool description_is_iri(const char *given)
{
    const Text text = text_of(given);
    return iri_is_valid(text) && (text_contains(text, "://") || text_starts_with(text, "urn:") ||
                                  text_starts_with(text, "mailto:"));
}

void description_prefixes_bind(Sink *sink)
{
    static const Prefix *const prefixes[] = {&prefix_dcat, &prefix_void, &prefix_prov,
                                             &prefix_spdx, &prefix_foaf, &prefix_dcterms};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        sink_prefix(sink, prefixes[i]);
}

void description_terms_declare(Sink *sink)
{
    description_prefixes_bind(sink);
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        sink_triple(sink, &classes[i], IRI(rdf, "type"), IRI(owl, "Class"));
    for (size_t i = 0; i < COUNT_OF(properties); i++)
        sink_triple(sink, &properties[i], IRI(rdf, "type"), IRI(owl, "AnnotationProperty"));
}
