/* Writes what a direct triple cannot say. A qualifier node holds a value's unit, date and attributes, and
 * whether it is nil. The order of values goes into the qualifier or into a list. */
#include "base/iri.h"
#include "export/instances.h"
#include "model/measures.h"
#include "model/portable_model.h"
#include "model/profile.h"
#include "model/unit.h"
#include "object/value_date.h"
#include "object/value_unit.h"

static const Prefix prefix_attribute = {"attribute", TEXT_INIT("urn:okstra2rdf:attribute#")};

static bool is_indexed(const Exporter *exporter, const Value *value)
{
    return value->count > 1 && exporter->options->lists == O2R_LISTS_INDEX &&
           vocabulary_keeps_order(&exporter->vocabulary, value->property);
}

/* --namespace may put a measure into the term of an OKSTRA version whose unit is another. NULL if it does
 * not. */
static const char *unit_of_namespace(const Exporter *exporter, const Value *value)
{
    const Property *property = value->property;
    if (!exporter->options->namespace_iri || !property->space->okstra)
        return NULL;
    const Version version = namespace_version(exporter->options->namespace_iri);
    const char *unit = NULL, *own = NULL;
    if (*version.digits && measure_unit_in(&unit, property->owner->name, property->name, version))
        measure_unit_in(&own, property->owner->name, property->name, exporter->file->version);
    return string_is(unit, own) ? NULL : unit;
}

/* The unit that must stand beside the value, or absent. */
static Text unit_to_write(const Exporter *exporter, const Value *value)
{
    const char *imposed = unit_of_namespace(exporter, value);
    const bool is_measure = value->kind == VALUE_TEXT && (imposed || value->property->literal.unit);
    const Text unit = is_measure ? value_unit(value, exporter->file->version, exporter->vocabulary.model)
                                 : value_stated_unit(value);
    /* A property that a profile has cut is not in the ontology, so its unit must be written here. */
    const char *fixed = unit.data && !imposed && !profile_cuts(value->property)
                            ? vocabulary_unit(&exporter->vocabulary, value->property)
                            : NULL;
    return fixed && unit_same(unit, text_of(fixed)) ? NO_TEXT : unit;
}

/* Absent unless the value is a whole ASB_Datum. Most values are ruled out here, without a call. */
static Text whole_date(Exporter *exporter, const Value *value)
{
    return value->object || value->property->target || value->details
               ? value_whole_date(&exporter->arena, value)
               : NO_TEXT;
}

bool value_needs_qualifier(Exporter *exporter, const Value *value)
{
    const char *imposed = exporter->options->namespace_iri ? unit_of_namespace(exporter, value) : NULL;
    const char *expected = imposed ? imposed : value->property->literal.unit;
    const Text unit = value->details || expected ? unit_to_write(exporter, value) : NO_TEXT;
    if (unit.data && expected && !unit_same(unit, text_of(expected)))
        report_warning(exporter->context, exporter_place(exporter, value->line),
                       "%s is in \"%.*s\", and the %s says \"%s\"; the unit is written beside it",
                       value->property->name, TEXT_SHOWN(unit), imposed ? "version of --namespace" : "schema",
                       expected);
    for (const Detail *detail = value->details; detail; detail = detail->next)
        if (detail->kind != DETAIL_UNIT)
            return true;
    return unit.data || value->kind == VALUE_NIL || is_indexed(exporter, value) ||
           whole_date(exporter, value).data;
}

Term value_qualifier(Exporter *exporter, Text owner, const Value *value)
{
    return exporter_derived(exporter, value_path(&exporter->arena, owner, value), "~qualifier");
}

static void export_details(Exporter *exporter, const Term *node, const Detail *detail)
{
    static const Term predicates[] = {
        [DETAIL_CODE_SPACE] = IRI_INIT(o2r, "codeSpace"),
        [DETAIL_NIL_REASON] = IRI_INIT(o2r, "nilReason"),
        [DETAIL_TITLE] = IRI_INIT(o2r, "title"),
        [DETAIL_SYMBOL] = IRI_INIT(o2r, "symbol"),
        [DETAIL_INDEX] = IRI_INIT(o2r, "index"),
        [DETAIL_SPELLING] = IRI_INIT(o2r, "spelling"),
        [DETAIL_TURN] = IRI_INIT(o2r, "turn"),
    };
    for (; detail; detail = detail->next) {
        if (detail->kind == DETAIL_UNIT || detail->kind == DETAIL_DATE)
            continue;
        const Term predicate =
            detail->kind == DETAIL_OTHER
                ? term_iri(&prefix_attribute, id_path(&exporter->arena, text_of(detail->name)))
                : predicates[detail->kind];
        sink_literal(exporter->sink, node, &predicate, detail->text,
                     detail->kind == DETAIL_INDEX || detail->kind == DETAIL_TURN ? IRI(xsd, "integer")
                                                                                 : NULL);
    }
}

/* The value departs from the unit that the ontology has for its property. A query in ok: converts it to that
 * one, and so must find it in the data too. */
static void export_schema_unit(Exporter *exporter, const Value *value)
{
    Vocabulary *vocabulary = &exporter->vocabulary;
    const Property *property = value->property;
    if (!property->literal.unit || !property->space->okstra || portable_unit(property) ||
        vocabulary_is_portable(vocabulary, property->space))
        return;
    const char *usual = vocabulary_unit(vocabulary, property);
    const Term *term = vocabulary_property(vocabulary, property);
    if (usual && exporter_first_time(exporter, exporter->file, term->text))
        sink_label(exporter->sink, term, IRI(o2r, "schemaUnit"), usual, NULL);
}

void export_qualifier(Exporter *exporter, Text owner, const Value *value, const Term *term)
{
    Sink *sink = exporter->sink;
    const Term node = value_qualifier(exporter, owner, value);
    sink_triple(sink, &node, IRI(rdf, "type"), IRI(o2r, "Qualifier"));
    sink_triple(sink, &node, IRI(o2r, "property"),
                vocabulary_property(&exporter->vocabulary, value->property));
    if (value->kind == VALUE_NIL)
        sink_literal(sink, &node, IRI(o2r, "nil"), TEXT("true"), IRI(xsd, "boolean"));
    else
        sink_triple(sink, &node, IRI(o2r, "value"), term);
    if (is_indexed(exporter, value))
        sink_number(sink, &node, IRI(o2r, "index"), value->position, IRI(xsd, "integer"));
    const Text unit = unit_to_write(exporter, value);
    const Term known = term_iri(&prefix_unit, text_of(unit.data ? unit_qudt_name(unit) : NULL));
    sink_literal(sink, &node, IRI(o2r, "unit"), unit, NULL);
    if (known.text.data)
        sink_triple(sink, &node, IRI(qudt, "hasUnit"), &known);
    sink_literal(sink, &node, IRI(o2r, "date"), whole_date(exporter, value), IRI(xsd, "date"));
    export_details(exporter, &node, value->details);
    if (unit.data)
        export_schema_unit(exporter, value);
}

void export_claimed_class(Exporter *exporter, const Term *owner, const Link *link, const Term *target)
{
    if (string_is(link->claimed->name, link->type->name) || class_is_a(link->type, link->claimed))
        return;
    Sink *sink = exporter->sink;
    const Text segment = id_path(&exporter->arena, text_of(link->property->name));
    const char *suffix = arena_printf(&exporter->arena, "/%.*s~%.*s~qualifier", (int)segment.length,
                                      segment.data, (int)link->target.length, link->target.data);
    const Term node = exporter_derived(exporter, link->owner, suffix);
    sink_triple(sink, owner, IRI(o2r, "qualifier"), &node);
    sink_triple(sink, &node, IRI(rdf, "type"), IRI(o2r, "Qualifier"));
    sink_triple(sink, &node, IRI(o2r, "property"),
                vocabulary_property(&exporter->vocabulary, link->property));
    sink_triple(sink, &node, IRI(o2r, "value"), target);
    export_details(exporter, &node,
                   &(Detail){DETAIL_OTHER, "Objektklasse", text_of(link->claimed->name), NULL});
}

static bool is_in_list(const Exporter *exporter, const Value *value)
{
    return exporter->options->lists != O2R_LISTS_INDEX &&
           vocabulary_keeps_order(&exporter->vocabulary, value->property);
}

bool value_starts_list(const Exporter *exporter, const Value *value)
{
    return value->next && value->position == 1 && is_in_list(exporter, value);
}

bool object_continues_list(const Exporter *exporter, const Object *object)
{
    return object->value_count && object->values[0].position > 1 && is_in_list(exporter, &object->values[0]);
}

static Term cell_of(Exporter *exporter, Text owner, const Value *value)
{
    return exporter_derived(exporter, value_path(&exporter->arena, owner, value), "~cell");
}

/* What follows the last value that an object has. The list may go on in a later addition to the object. */
static Term cell_beyond(Exporter *exporter, Text owner, const Value *last)
{
    if (last->position >= last->count)
        return *IRI(rdf, "nil");
    Value following = *last;
    following.position++;
    return cell_of(exporter, owner, &following);
}

static bool lists_stand_apart(const Exporter *exporter)
{
    return exporter->options->list_sink || exporter->options->list_graph;
}

static void list_triple(Exporter *exporter, const Term *subject, const Term *predicate, const Term *object)
{
    const Options *options = exporter->options;
    Sink *sink = options->list_sink ? options->list_sink : exporter->sink;
    sink_statement(sink, &(Statement){subject, predicate, object,
                                      options->list_graph ? options->list_graph : sink->graph});
}

static void link_list(Exporter *exporter, const Term *subject, Text owner, const Value *first)
{
    const Term cell = cell_of(exporter, owner, first);
    list_triple(exporter, subject, IRI(o2r, "list"), &cell);
}

void export_list_head(Exporter *exporter, const Term *subject, Text owner, const Value *first)
{
    if (!lists_stand_apart(exporter))
        link_list(exporter, subject, owner, first);
}

void export_list(Exporter *exporter, const Term *subject, const Object *object, const Value *first,
                 const Term *terms)
{
    const bool owl = exporter->options->lists == O2R_LISTS_OWL;
    if (lists_stand_apart(exporter) && first->position == 1)
        link_list(exporter, subject, object->path, first);
    Term cell = cell_of(exporter, object->path, first);
    for (const Value *value = first; value; value = value->next) {
        const Term *item = &terms[value - object->values];
        const Term next = value->next ? cell_of(exporter, object->path, value->next)
                                      : cell_beyond(exporter, object->path, value);
        if (owl)
            list_triple(exporter, &cell, IRI(rdf, "type"), IRI(list, "OWLList"));
        if (value->position == 1)
            list_triple(exporter, &cell, IRI(o2r, "property"),
                        vocabulary_property(&exporter->vocabulary, first->property));
        if (owl)
            list_triple(exporter, &cell,
                        item->kind == TERM_LITERAL ? IRI(o2r, "value") : IRI(list, "hasContents"), item);
        else
            list_triple(exporter, &cell, IRI(rdf, "first"), item);
        if (!owl || value->position < value->count)
            list_triple(exporter, &cell, owl ? IRI(list, "hasNext") : IRI(rdf, "rest"), &next);
        cell = next;
    }
}
