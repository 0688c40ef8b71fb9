/* Writes each Fachbedeutungsliste as a SKOS concept scheme. */
#include "base/memory.h"
#include "export/ontology.h"

static bool is_first_with_name(const Meaning *meaning, size_t row, bool of_its_symbol)
{
    const MeaningRow *rows = meaning->rows.items;
    for (size_t i = 0; i < row; i++)
        if (string_is(rows[i].name, rows[row].name) &&
            (!of_its_symbol || string_is(rows[i].symbol_kind, rows[row].symbol_kind)))
            return false;
    return rows[row].name != NULL;
}

static void write_meaning(OwlWriter *writer, const Term *scheme, const Meaning *meaning)
{
    Sink *sink = writer->sink;
    const Term concept = vocabulary_meaning(&writer->arena, meaning->list, meaning);
    sink_triple(sink, &concept, IRI(rdf, "type"), IRI(skos, "Concept"));
    sink_triple(sink, &concept, IRI(skos, "inScheme"), scheme);
    /* A list may have a code both with and without "#". */
    const char *code = meaning->rows.items[0].code;
    const char *other_code = NULL;
    for (size_t i = 1; i < meaning->rows.count; i++)
        if (!string_is(meaning->rows.items[i].code, code))
            other_code = meaning->rows.items[i].code;
    sink_label(sink, &concept, IRI(skos, "notation"), code, NULL);
    sink_label(sink, &concept, IRI(skos, "notation"), other_code, NULL);
    bool has_label = false;
    for (size_t i = 0; i < meaning->rows.count; i++) {
        if (!is_first_with_name(meaning, i, false))
            continue;
        sink_label(sink, &concept, has_label ? IRI(skos, "altLabel") : IRI(skos, "prefLabel"),
                   meaning->rows.items[i].name, "de");
        has_label = true;
    }
    for (size_t i = 0; i < meaning->rows.count; i++) {
        const MeaningRow *row = &meaning->rows.items[i];
        if (row->symbol_kind && is_first_with_name(meaning, i, true))
            sink_label(sink, &concept, IRI(skos, "scopeNote"),
                       arena_printf(&writer->arena, "%s: %s", row->symbol_kind, row->name), "de");
    }
}

static void declare_terms(Sink *sink)
{
    static const Term notes[] = {IRI_INIT(skos, "prefLabel"), IRI_INIT(skos, "altLabel"),
                                 IRI_INIT(skos, "scopeNote"), IRI_INIT(dcterms, "subject")};
    sink_triple(sink, IRI(skos, "ConceptScheme"), IRI(rdf, "type"), IRI(owl, "Class"));
    sink_triple(sink, IRI(skos, "Concept"), IRI(rdf, "type"), IRI(owl, "Class"));
    sink_triple(sink, IRI(skos, "inScheme"), IRI(rdf, "type"), IRI(owl, "ObjectProperty"));
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        sink_triple(sink, &notes[i], IRI(rdf, "type"), IRI(owl, "AnnotationProperty"));
}

void owl_write_meanings(OwlWriter *writer)
{
    if (writer->model->meaning_lists.count)
        declare_terms(writer->sink);
    for (size_t i = 0; i < writer->model->meaning_lists.count; i++) {
        const MeaningList *list = writer->model->meaning_lists.items[i];
        arena_reset(&writer->arena);
        const Term scheme = vocabulary_meaning(&writer->arena, list, NULL);
        sink_triple(writer->sink, &scheme, IRI(rdf, "type"), IRI(skos, "ConceptScheme"));
        sink_label(writer->sink, &scheme, IRI(skos, "prefLabel"), list->name, NULL);
        for (size_t j = 0; j < list->meanings.count; j++)
            write_meaning(writer, &scheme, list->meanings.items[j]);
    }
}
