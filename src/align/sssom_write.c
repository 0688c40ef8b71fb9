/* This file writes a mapping set as SSSOM TSV, in a way that survives a spreadsheet, and as RDF triples. */
#include "align/sssom_write.h"
#include "base/iri.h"
#include "base/memory.h"
#include "base/number.h"
#include "sssom/columns.h"

#include <uuid/uuid.h>

#define NO_LICENCE "https://w3id.org/sssom/license/unspecified"

static void add_cell(Buffer *out, const char *text, bool may_be_number)
{
    if (!text)
        return;
    const char *quote = strpbrk(text, "\t\n\r\"") ? "\"" : "";
    buffer_add_string(out, quote);
    if (looks_like_formula(text) && !(may_be_number && number_length(text_of(text)) == strlen(text)))
        buffer_add_char(out, '\'');
    for (; *text; text++)
        buffer_add_text(out, *text == '"' ? TEXT("\"\"") : (Text){text, 1});
    buffer_add_string(out, quote);
}

static const char *cell_text(Buffer *scratch, const MappingSet *set, Mapping *row, const Column *column)
{
    if (column->kind == CELL_REVIEW)
        return review_names[row->review];
    if (column->kind == CELL_MODIFIER)
        return row->review == REVIEW_REJECTED ? "Not" : NULL;
    const char *text = *mapping_cell(row, column);
    if (column->kind != CELL_IRI)
        return text;
    /* SSSOM requires a justification, which a row that a person has added may lack. */
    text = text ? text : SEMAPV_IRI("UnspecifiedMatching");
    const Prefix *prefix = mapping_set_prefix_of(set, text);
    scratch->length = 0;
    buffer_printf(scratch, "%s:%s", prefix->name, text + prefix->iri.length);
    return buffer_text(scratch).data;
}

/* An id for the set that depends only on its rows, so that the same input gives the same bytes. */
static const char *name_by_content(MappingSet *set)
{
    uuid_t id = {0};
    char text[UUID_STR_LEN];
    Buffer all = {0};
    for (const Mapping *row = set->rows.items; row && row < set->rows.items + set->rows.count; row++)
        buffer_printf(&all, "%s %s %s\n", row->subject, row->predicate, row->object);
    uuid_generate_sha1(id, *uuid_get_template("url"), buffer_text(&all).data, all.length);
    uuid_unparse_lower(id, text);
    buffer_free(&all);
    return arena_printf(&set->arena, "urn:uuid:%s", text);
}

/* SSSOM requires that columns and keys which it does not define itself are declared. */
static void write_extensions(Buffer *out, const MappingSet *set, const char *indent)
{
    static const char *const slots[][2] = {{"review", "review"}, {"review_format", "reviewFormat"}};
    const char *prefix = mapping_set_prefix_of(set, prefix_o2r.iri.data)->name;
    for (size_t i = 0; i < COUNT_OF(slots); i++)
        buffer_printf(out, "#%s- slot_name: %s\n#%s  property: %s:%s\n", indent, slots[i][0], indent, prefix,
                      slots[i][1]);
}

static void write_metadata(Buffer *out, MappingSet *set)
{
    bool declared = false;
    for (size_t i = 0; i < set->metadata.count; i++)
        declared |= text_ends_with(text_of(set->metadata.items[i]), "slot_name: review");
    mapping_set_add_prefix(set, text_of(prefix_o2r.name), prefix_o2r.iri);
    mapping_set_default(set, "mapping_set_id", name_by_content(set));
    mapping_set_default(set, "license", NO_LICENCE);
    mapping_set_default(set, "review_format", REVIEW_FORMAT);
    if (!mapping_set_value(set, "extension_definitions"))
        ARRAY_PUSH(&set->arena, set->metadata, "extension_definitions:");
    buffer_add_string(out, "#curie_map:\n");
    for (size_t i = 0; i < set->prefixes.count; i++) {
        buffer_printf(out, "#  %s: ", set->prefixes.items[i].name);
        yaml_add_quoted(out, set->prefixes.items[i].iri);
        buffer_add_char(out, '\n');
    }
    for (size_t i = 0; i < set->metadata.count; i++) {
        buffer_printf(out, "#%s\n", set->metadata.items[i]);
        if (declared || !string_is(set->metadata.items[i], "extension_definitions:"))
            continue;
        const char *next = i + 1 < set->metadata.count ? set->metadata.items[i + 1] : "  ";
        write_extensions(out, set, arena_text(&set->arena, (Text){next, strspn(next, " ")}).data);
    }
}

/* Writes the header if `row` is NULL. */
static void write_row(Buffer *out, const MappingSet *set, Mapping *row)
{
    Buffer scratch = {0};
    const Strings *others = row ? &row->others : &set->other_columns;
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        add_cell(out, row ? cell_text(&scratch, set, row, &sssom_columns[i]) : sssom_columns[i].name, false);
        buffer_add_char(out, '\t');
    }
    for (size_t i = 0; i < set->other_columns.count; i++) {
        add_cell(out, i < others->count ? others->items[i] : NULL, true);
        buffer_add_char(out, '\t');
    }
    out->data[out->length - 1] = '\n';
    buffer_free(&scratch);
}

void sssom_write(Output *output, MappingSet *set)
{
    mapping_set_complete_prefixes(set);
    write_metadata(output_buffer(output), set);
    write_row(output_buffer(output), set, NULL);
    for (size_t i = 0; i < set->rows.count && output_drain(output); i++)
        write_row(output_buffer(output), set, &set->rows.items[i]);
}

/* SSSOM allows more in a prefix than Turtle does. */
static bool suits_turtle(const Prefix *prefix)
{
    const Text name = text_of(prefix->name);
    return char_is_letter(name.data[0]) && iri_is_plain_segment(name) && !text_ends_with(name, ".");
}

/* Declares each prefix before its first use. */
static Term term_for(Sink *sink, Map *declared, const MappingSet *set, const char *iri)
{
    const Prefix *prefix = mapping_set_prefix_of(set, iri);
    if (!prefix || !suits_turtle(prefix) || prefix != mapping_set_prefix_named(set, text_of(prefix->name)))
        return term_iri(NULL, text_of(iri));
    if (map_add(declared, text_of(prefix->name)))
        sink_prefix(sink, prefix);
    return term_iri(prefix, text_of(iri + prefix->iri.length));
}

static void describe_set(Sink *sink, Map *declared, MappingSet *set)
{
    static const char *const keys[][2] = {{"mapping_set_title", "http://purl.org/dc/terms/title"},
                                          {"mapping_set_description", "http://purl.org/dc/terms/description"},
                                          {"comment", RDFS_IRI("comment")},
                                          {"license", "http://purl.org/dc/terms/license"}};
    const Term subject = term_iri(NULL, text_of(mapping_set_value(set, "mapping_set_id")));
    for (size_t i = 0; i < COUNT_OF(keys) && subject.text.data && iri_is_valid(subject.text); i++) {
        const Text value = text_of(mapping_set_value(set, keys[i][0]));
        if (!value.length || text_is(value, NO_LICENCE))
            continue;
        const Term predicate = term_for(sink, declared, set, keys[i][1]);
        const Term object = iri_is_valid(value) ? term_iri(NULL, value) : term_literal(value, NULL);
        sink_triple(sink, &subject, &predicate, &object);
    }
}

void sssom_write_rdf(Sink *sink, MappingSet *set)
{
    Map declared = {0};
    mapping_set_complete_prefixes(set);
    /* The first round puts the prefixes at the top. */
    for (int round = 0; round < 2; round++) {
        if (round == 1)
            describe_set(sink, &declared, set);
        for (size_t i = 0; i < set->rows.count; i++) {
            const Mapping *row = &set->rows.items[i];
            if (row->review == REVIEW_REJECTED)
                continue;
            const Term subject = term_for(sink, &declared, set, row->subject);
            const Term predicate = term_for(sink, &declared, set, row->predicate);
            const Term object = term_for(sink, &declared, set, row->object);
            if (round == 1)
                sink_triple(sink, &subject, &predicate, &object);
        }
    }
    sink_leave(sink);
    map_free(&declared);
}
