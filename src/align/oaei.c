/* This file reads and writes the alignment format of the Ontology Alignment Evaluation Initiative. Many files
 * in it are not valid RDF/XML, so it is read as plain XML. */
#include "align/mappings.h"
#include "base/memory.h"

#define NAMESPACE "http://knowledgeweb.semanticweb.org/heterogeneity/alignment"

static const struct {
    const char *sign;
    const char *predicate;
} relations[] = {
    [RELATION_OTHER] = {"", SKOS_IRI("relatedMatch")},
    [RELATION_SAME] = {"=", SKOS_IRI("closeMatch")},
    [RELATION_NARROWER] = {"<", SKOS_IRI("broadMatch")},
    [RELATION_BROADER] = {">", SKOS_IRI("narrowMatch")},
};

bool oaei_recognises(const Sniff *sniff)
{
    for (size_t i = 0; sniff->xml.name && i < sniff->xml.namespaces.count; i++)
        if (text_starts_with(text_of(sniff->xml.namespaces.items[i]), NAMESPACE))
            return true;
    return false;
}

static const char *read_entity(Arena *arena, const XmlNode *cell, const char *name)
{
    XmlNode *entity = xml_child(cell, name);
    const char *iri = xml_attribute(entity, "resource");
    if (entity && !iri)
        iri = xml_attribute(xml_first_element(entity), "about");
    return arena_string(arena, iri);
}

static void read_cell(MappingSet *set, Context *context, const char *file, const XmlNode *cell)
{
    const char *sign = xml_text(&set->arena, xml_child(cell, "relation"));
    Mapping row = {.subject = read_entity(&set->arena, cell, "entity1"),
                   .predicate = relations[sign ? RELATION_OTHER : RELATION_SAME].predicate,
                   .object = read_entity(&set->arena, cell, "entity2")};
    for (size_t i = 0; i < COUNT_OF(relations); i++)
        if (string_is(sign, relations[i].sign))
            row.predicate = relations[i].predicate;
    if (row.subject && row.object)
        ARRAY_PUSH(&set->arena, set->rows, row);
    else
        report_warning(context, (Place){file, xml_node_line(cell)},
                       "this cell does not name two entities, and is left out");
}

bool oaei_read(MappingSet *set, Context *context, Input *input)
{
    XmlTree *document = xml_read_tree(context, input);
    if (!document)
        return false;
    XmlNode *root = document->root;
    XmlNode *alignment = xml_is(root, "Alignment") ? root : xml_child(root, "Alignment");
    FOR_NODES(map, alignment)
        FOR_NODES(cell, map)
            if (xml_is(cell, "Cell"))
                read_cell(set, context, input_name(input), cell);
    xml_free_tree(document);
    return !context_failed(context);
}

static void add_escaped(Buffer *out, const char *before, const char *text, const char *after)
{
    xmlChar *escaped = xmlEncodeSpecialChars(NULL, (const xmlChar *)text);
    if (!escaped)
        memory_exhausted();
    buffer_printf(out, "%s%s%s", before, (const char *)escaped, after);
    xmlFree(escaped);
}

static void write_cell(Buffer *out, const Mapping *row)
{
    add_escaped(out, "  <map>\n    <Cell>\n      <entity1 rdf:resource=\"", row->subject, "\"/>\n");
    add_escaped(out, "      <entity2 rdf:resource=\"", row->object, "\"/>\n");
    add_escaped(out, "      <relation>", relations[relation_of(row->predicate)].sign, "</relation>\n");
    add_escaped(out, "      <measure rdf:datatype=\"http://www.w3.org/2001/XMLSchema#float\">",
                row->confidence ? row->confidence : "1.0", "</measure>\n    </Cell>\n  </map>\n");
}

void oaei_write(Output *output, Context *context, const o2r_mappings *mappings)
{
    Buffer *out = output_buffer(output);
    size_t left_out = 0;
    buffer_add_string(out, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<rdf:RDF xmlns=\"" NAMESPACE "#\"\n"
                           "         xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n"
                           "<Alignment>\n  <xml>yes</xml>\n  <level>0</level>\n  <type>**</type>\n");
    if (mappings->ontologies[0])
        add_escaped(out, "  <onto1><Ontology rdf:about=\"", mappings->ontologies[0], "\"/></onto1>\n");
    if (mappings->ontologies[1])
        add_escaped(out, "  <onto2><Ontology rdf:about=\"", mappings->ontologies[1], "\"/></onto2>\n");
    for (size_t i = 0; i < mappings->set.rows.count && output_drain(output); i++) {
        const Mapping *row = &mappings->set.rows.items[i];
        if (row->review != REVIEW_REJECTED && relation_of(row->predicate) == RELATION_OTHER)
            left_out++;
        else if (row->review != REVIEW_REJECTED)
            write_cell(out, row);
    }
    buffer_add_string(out, "</Alignment>\n</rdf:RDF>\n");
    if (left_out)
        report(context, O2R_NOTE, NOWHERE, "the alignment format has no related matches; left out: %zu",
               left_out);
}
