/* Writes key values in the portable vocabulary: the code under the property's name, and the key value's node
 * under that name with "___key". */
#include "export/instances.h"

/* The portable code, of which a note tells if it is another. */
static Term code_term(Exporter *exporter, Text table, Text code, uint32_t line)
{
    const Text portable = portable_code(&exporter->arena, table, code, exporter->vocabulary.version);
    const bool has_changed = !text_equal(portable, code);
    if (has_changed && exporter_first_time(exporter, exporter->file, portable))
        report(exporter->context, O2R_NOTE, exporter_place(exporter, line),
               "the key table %.*s was renumbered, so its code %.*s is written as %.*s", TEXT_SHOWN(table),
               TEXT_SHOWN(code), TEXT_SHOWN(portable));
    return term_literal(portable, NULL);
}

/* The table that a value may be a code of, or absent. */
static Text table_of(const Object *owner, const Value *value)
{
    const Property *property = value->property;
    if (value->kind == VALUE_KEY && value->type)
        return text_of(value->type->name);
    if (owner->code.data && owner->type && string_is(property->name, "Kennung"))
        return text_of(owner->type->name);
    return text_of(renames_renumbered_table(text_of(property->owner->name), text_of(property->name)));
}

static void export_key_link(Exporter *exporter, const Term *subject, const Property *property,
                            const Term *node)
{
    const Term link = vocabulary_key_link(&exporter->vocabulary, &exporter->arena, property);
    sink_triple(exporter->sink, subject, &link, node);
}

/* A key property has only codes, so a reference to an entry whose code is not known is only a link. */
void export_portable_reference(Exporter *exporter, const Term *subject, const Property *property,
                               const Term *target)
{
    if (property->kind == PROPERTY_KEY)
        export_key_link(exporter, subject, property, target);
    else
        sink_triple(exporter->sink, subject, vocabulary_property(&exporter->vocabulary, property), target);
}

/* A link knows only the path of its owner, and a key entry is written under its key value's IRI. */
static void note_entry(Exporter *exporter, const Object *entry, const Term *subject)
{
    void **slot = map_slot(&exporter->entry_nodes, entry->path);
    if (*slot)
        return;
    Term *node = ARENA_NEW(&exporter->lasting, Term);
    *node = *subject;
    *slot = node;
}

Term exporter_portable_owner(const Exporter *exporter, const Link *link)
{
    const Term *entry = map_get(&exporter->entry_nodes, link->owner);
    return entry ? *entry : exporter_node(exporter, link->owner);
}

void export_portable_value(Exporter *exporter, const Term *subject, const Object *owner, const Value *value,
                           Term *term)
{
    if (value->kind == VALUE_REFERENCE && owner->code.data && owner->type)
        note_entry(exporter, owner, subject);
    if (value->kind != VALUE_KEY && value->kind != VALUE_TEXT) {
        export_portable_reference(exporter, subject, value->property, term);
        return;
    }
    const Term written = *term;
    const Text table = table_of(owner, value);
    if (value->kind == VALUE_KEY)
        *term = code_term(exporter, table, value->text, value->line);
    else if (table.data)
        term->text = code_term(exporter, table, term->text, value->line).text;
    /* A code that has got its version is no number any more. */
    if (value->kind == VALUE_TEXT && !text_equal(term->text, written.text))
        term->datatype = NULL;
    sink_triple(exporter->sink, subject, vocabulary_property(&exporter->vocabulary, value->property), term);
    if (written.kind == TERM_IRI)
        export_key_link(exporter, subject, value->property, &written);
}

void export_portable_key(Exporter *exporter, const Term *subject, const Link *link, const Term *node)
{
    const Term code = code_term(exporter, text_of(link->type->name), link->code, link->line);
    sink_triple(exporter->sink, subject, vocabulary_property(&exporter->vocabulary, link->property), &code);
    export_key_link(exporter, subject, link->property, node);
}
