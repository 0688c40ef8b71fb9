/* Writes the OWL axioms for classes, properties and key values. */
#include "export/ontology.h"
#include "export/own_terms.h"
#include "model/prototype.h"
#include "model/unit.h"

typedef ARRAY(Term) Terms;

bool owl_has_class(const OwlWriter *writer, const Class *type)
{
    return type->kind != CLASS_SIMPLE || writer->options->types == O2R_TYPES_BOXED;
}

static bool is_portable(const OwlWriter *writer, const Property *property)
{
    return vocabulary_is_portable(&writer->vocabulary, property->space);
}

static bool is_global(const OwlWriter *writer, const Property *property)
{
    return writer->options->properties == O2R_PROPERTIES_GLOBAL || is_portable(writer, property);
}

bool owl_first_time(OwlWriter *writer, const Term *term)
{
    Buffer iri = {0};
    term_add_text(&iri, term);
    const bool first = map_add(&writer->declared, buffer_text(&iri));
    buffer_free(&iri);
    return first;
}

void owl_write_unit(OwlWriter *writer, const Term *term, const char *unit)
{
    const Term known = term_iri(&prefix_unit, text_of(unit ? unit_qudt_name(text_of(unit)) : NULL));
    sink_label(writer->sink, term, IRI(o2r, "unit"), unit, NULL);
    if (known.text.data)
        sink_triple(writer->sink, term, IRI(qudt, "hasUnit"), &known);
}

/* `kind` is owl:AllDisjointClasses or owl:AllDifferent. */
static void write_distinct(OwlWriter *writer, const Term *kind, const Terms *members)
{
    if (members->count < 2)
        return;
    const Term node = sink_blank(writer->sink, &writer->arena, TERM_BLANK);
    sink_triple(writer->sink, &node, IRI(rdf, "type"), kind);
    ListWriter list = list_begin(writer->sink, &writer->arena, &node, IRI(owl, "members"));
    for (size_t i = 0; i < members->count; i++)
        list_add(&list, &members->items[i]);
    list_end(&list);
}

bool owl_find_range(Term *range, OwlWriter *writer, const Property *property)
{
    switch (vocabulary_form(&writer->vocabulary, property)) {
    case FORM_LITERAL:
        *range = vocabulary_datatype(vocabulary_literal(&writer->vocabulary, property).datatype);
        return true;
    case FORM_CODE:
        *range = vocabulary_datatype(datatype_string);
        return true;
    case FORM_BOX:
        *range = vocabulary_box_of(&writer->vocabulary, property);
        return true;
    case FORM_GEOMETRY:
        *range = *IRI(geo, "Geometry");
        return true;
    case FORM_KEY:
        *range = property->target ? *vocabulary_class(&writer->vocabulary, property->target)
                                  : *IRI(o2r, "KeyValue");
        return true;
    case FORM_OBJECT:
        if (property->target)
            *range = *vocabulary_class(&writer->vocabulary, property->target);
        return property->target != NULL;
    case FORM_UNKNOWN:
        break;
    }
    return false;
}

/* OWL can restrict only what is known to be an object or a datatype property. */
static bool is_typed(const OwlWriter *writer, const Property *property)
{
    return property->kind != PROPERTY_UNKNOWN ||
           (writer->options->types == O2R_TYPES_BOXED && property->owner->kind != CLASS_KEY_TABLE);
}

/* A portable name may be an annotation property, or stand for several properties of one class. */
static bool can_restrict(const OwlWriter *writer, const Property *property)
{
    if (!is_portable(writer, property))
        return is_typed(writer, property);
    const PortableName *name = portable_names_find(writer->vocabulary.portable, property);
    return !portable_name_is_annotation(name) && !name->is_joined;
}

Term owl_begin_restriction(OwlWriter *writer, const Class *type, const Term *property)
{
    const Term node = sink_nested(writer->sink, &writer->arena, vocabulary_class(&writer->vocabulary, type),
                                  IRI(rdfs, "subClassOf"));
    sink_triple(writer->sink, &node, IRI(rdf, "type"), IRI(owl, "Restriction"));
    sink_triple(writer->sink, &node, IRI(owl, "onProperty"), property);
    return node;
}

static void restrict_count(OwlWriter *writer, const Property *property, const Term *predicate, uint32_t count)
{
    const Term node =
        owl_begin_restriction(writer, property->owner, vocabulary_property(&writer->vocabulary, property));
    sink_number(writer->sink, &node, predicate, count, IRI(xsd, "nonNegativeInteger"));
}

static void restrict_counts(OwlWriter *writer, const Class *type)
{
    for (size_t i = 0; i < type->properties.count; i++) {
        const Property *property = type->properties.items[i];
        const Property *inherited = property->declaration == property ? NULL : property->declaration;
        const bool has_minimum = property->minimum > (inherited ? inherited->minimum : 0);
        const bool has_maximum = property->maximum < (inherited ? inherited->maximum : UNBOUNDED);
        if (!can_restrict(writer, property))
            continue;
        if (has_minimum && has_maximum && property->minimum == property->maximum) {
            restrict_count(writer, property, IRI(owl, "cardinality"), property->minimum);
            continue;
        }
        if (has_minimum)
            restrict_count(writer, property, IRI(owl, "minCardinality"), property->minimum);
        if (has_maximum)
            restrict_count(writer, property, IRI(owl, "maxCardinality"), property->maximum);
    }
}

/* A global property has no range of its own, and a restated one may have a narrower range. */
static void restrict_ranges(OwlWriter *writer, const Class *type)
{
    for (size_t i = 0; i < type->properties.count; i++) {
        const Property *property = type->properties.items[i];
        const bool declares = property->declaration == property;
        Term range, inherited;
        if (!can_restrict(writer, property) || !owl_find_range(&range, writer, property))
            continue;
        if (declares && !is_global(writer, property))
            continue;
        if (!declares && owl_find_range(&inherited, writer, property->declaration) &&
            term_is(&range, &inherited))
            continue;
        const Term node =
            owl_begin_restriction(writer, type, vocabulary_property(&writer->vocabulary, property));
        sink_triple(writer->sink, &node, IRI(owl, "allValuesFrom"), &range);
    }
}

static bool is_functional(const OwlWriter *writer, const Property *property)
{
    return property->declaration == property && property->maximum == 1 && !is_global(writer, property) &&
           is_typed(writer, property);
}

void owl_write_cardinalities(OwlWriter *writer, const Class *type)
{
    restrict_counts(writer, type);
    for (size_t i = 0; i < type->properties.count; i++)
        if (is_functional(writer, type->properties.items[i]))
            sink_triple(writer->sink, vocabulary_property(&writer->vocabulary, type->properties.items[i]),
                        IRI(rdf, "type"), IRI(owl, "FunctionalProperty"));
}

/* The published okstraOWL also has properties without a class in their name. They are kept as
 * super-properties of the scoped ones. They are object properties, so this works only with boxed values. */
static void write_general_property(OwlWriter *writer, const Term *term, const Property *property)
{
    if (!property->has_general_name || writer->options->types != O2R_TYPES_BOXED ||
        writer->options->names != O2R_NAMES_NATURAL || !is_typed(writer, property) ||
        form_is_literal(vocabulary_form(&writer->vocabulary, property)))
        return;
    const Term general = vocabulary_general_property(&writer->vocabulary, &writer->arena, property);
    sink_triple(writer->sink, term, IRI(rdfs, "subPropertyOf"), &general);
    if (owl_first_time(writer, &general))
        sink_triple(writer->sink, &general, IRI(rdf, "type"), IRI(owl, "ObjectProperty"));
}

/* OWL 2 DL wants each property to be of one kind. Only an annotation property may have both literals and
 * nodes as its values, so that is the kind where no source says which they are. */
const Term *owl_property_kind(OwlWriter *writer, const Property *property)
{
    static const Term annotation = IRI_INIT(owl, "AnnotationProperty"),
                      datatype = IRI_INIT(owl, "DatatypeProperty"), object = IRI_INIT(owl, "ObjectProperty");
    const TermUsage *usage = owl_usage(writer, vocabulary_property(&writer->vocabulary, property));
    const bool is_typed_literal = form_is_literal(vocabulary_form(&writer->vocabulary, property));
    if (!is_typed_literal && (is_typed(writer, property) || usage->nodes))
        return &object;
    return usage->literals ? &datatype : &annotation;
}

void owl_declare_property(OwlWriter *writer, const Term *term, const Term *kind)
{
    if (term_is(kind, IRI(owl, "AnnotationProperty")))
        sink_triple(writer->sink, term, IRI(rdf, "type"), IRI(rdf, "Property"));
    sink_triple(writer->sink, term, IRI(rdf, "type"), kind);
}

static void write_property(OwlWriter *writer, const Property *property, bool with_cardinalities)
{
    Sink *sink = writer->sink;
    Vocabulary *vocabulary = &writer->vocabulary;
    const Term *term = vocabulary_property(vocabulary, property);
    const ValueForm form = vocabulary_form(vocabulary, property);
    if (is_global(writer, property) && !owl_first_time(writer, term))
        return;
    owl_declare_property(writer, term, owl_property_kind(writer, property));
    if (with_cardinalities && is_functional(writer, property))
        sink_triple(sink, term, IRI(rdf, "type"), IRI(owl, "FunctionalProperty"));
    /* What one class says of a global property need not hold for the others. */
    const Description labels_only = {.labels = property->description.labels};
    owl_describe_term(writer, term, property->space, property->name,
                      is_global(writer, property) ? &labels_only : &property->description);
    owl_write_unit(writer, term, vocabulary_unit(vocabulary, property));
    if (is_global(writer, property))
        return;
    Term range;
    sink_triple(sink, term, IRI(rdfs, "domain"), vocabulary_class(vocabulary, property->owner));
    if (owl_find_range(&range, writer, property))
        sink_triple(sink, term, IRI(rdfs, "range"), &range);
    if (form == FORM_GEOMETRY && !property_holds_prototype(property))
        sink_triple(sink, term, IRI(rdfs, "subPropertyOf"), IRI(geo, "hasGeometry"));
    if (form == FORM_CODE && property->target)
        sink_triple(sink, term, IRI(o2r, "keyTable"), vocabulary_class(vocabulary, property->target));
    if (property->inverse)
        sink_triple(sink, term, IRI(owl, "inverseOf"), vocabulary_property(vocabulary, property->inverse));
    write_general_property(writer, term, property);
    owl_write_presumed_superproperty(writer, property);
}

static void write_key_values(OwlWriter *writer, const Class *table)
{
    Sink *sink = writer->sink;
    const Term *table_term = vocabulary_class(&writer->vocabulary, table);
    const bool as_classes = writer->options->keys == O2R_KEYS_CLASSES;
    Terms distinct = {0};
    for (size_t i = 0; i < table->key_values.count; i++) {
        const KeyValue *value = table->key_values.items[i];
        const Term term =
            vocabulary_key_value(&writer->vocabulary, &writer->arena, table, text_of(value->code));
        sink_triple(sink, &term, IRI(rdf, "type"),
                    as_classes ? IRI(owl, "Class") : IRI(owl, "NamedIndividual"));
        sink_triple(sink, &term, as_classes ? IRI(rdfs, "subClassOf") : IRI(rdf, "type"), table_term);
        if (value->broader) {
            const Term broader =
                vocabulary_key_value(&writer->vocabulary, &writer->arena, table, text_of(value->broader));
            sink_triple(sink, &term, as_classes ? IRI(rdfs, "subClassOf") : IRI(skos, "broader"), &broader);
        }
        sink_literal(sink, &term, IRI(skos, "notation"),
                     vocabulary_code(&writer->vocabulary, &writer->arena, table, text_of(value->code)), NULL);
        owl_describe_key_value(writer, &term, table, value);
        if (!as_classes || !value->broader)
            ARRAY_PUSH(&writer->arena, distinct, term);
    }
    write_distinct(writer, as_classes ? IRI(owl, "AllDisjointClasses") : IRI(owl, "AllDifferent"), &distinct);
}

/* An object has exactly one class, so two classes that surely have no subclasses share no object. */
static void write_disjoint_children(OwlWriter *writer, const Class *type)
{
    if (type->kind == CLASS_SIMPLE || type->kind == CLASS_KEY_TABLE)
        return;
    Terms leaves = {0};
    for (size_t i = 0; i < type->children.count; i++) {
        const Class *child = type->children.items[i];
        if (child->knows_hierarchy && !child->abstract && child->kind != CLASS_UNKNOWN &&
            child->children.count == 0)
            ARRAY_PUSH(&writer->arena, leaves, *vocabulary_class(&writer->vocabulary, child));
    }
    write_distinct(writer, IRI(owl, "AllDisjointClasses"), &leaves);
}

static bool is_feature(const Class *type)
{
    for (size_t i = 0; i < type->slots.count; i++)
        if (type->slots.items[i]->kind == PROPERTY_GEOMETRY)
            return true;
    return type->kind == CLASS_FEATURE;
}

static void write_parents(OwlWriter *writer, const Term *term, const Class *type)
{
    bool inherits_feature = false;
    for (size_t i = 0; i < type->parents.count; i++) {
        sink_triple(writer->sink, term, IRI(rdfs, "subClassOf"),
                    vocabulary_class(&writer->vocabulary, type->parents.items[i]));
        inherits_feature |= is_feature(type->parents.items[i]);
    }
    if (is_feature(type) && !inherits_feature)
        sink_triple(writer->sink, term, IRI(rdfs, "subClassOf"), IRI(geo, "Feature"));
    if (type->kind == CLASS_KEY_TABLE && type->parents.count == 0)
        sink_triple(writer->sink, term, IRI(rdfs, "subClassOf"), IRI(o2r, "KeyValue"));
    if (type->kind == CLASS_SIMPLE && type->literal.datatype) {
        const Term box = vocabulary_box(&writer->vocabulary, type->space, type->literal.datatype);
        if (!term_is(&box, term))
            sink_triple(writer->sink, term, IRI(rdfs, "subClassOf"), &box);
    }
}

void owl_write_class(OwlWriter *writer, const Class *type, bool with_cardinalities)
{
    const Term *term = vocabulary_class(&writer->vocabulary, type);
    arena_reset(&writer->arena);
    sink_triple(writer->sink, term, IRI(rdf, "type"), IRI(owl, "Class"));
    owl_describe_term(writer, term, type->space, vocabulary_class_name(&writer->vocabulary, type),
                      &type->description);
    if (type->abstract)
        sink_literal(writer->sink, term, IRI(o2r, "abstract"), TEXT("true"), IRI(xsd, "boolean"));
    owl_write_unit(writer, term, type->literal.unit);
    for (size_t i = 0; i < type->constraints.count; i++)
        sink_label(writer->sink, term, IRI(o2r, "constraint"), type->constraints.items[i], NULL);
    write_parents(writer, term, type);
    owl_write_presumed_parents(writer, type);
    restrict_ranges(writer, type);
    owl_restrict_key_links(writer, type);
    if (with_cardinalities)
        restrict_counts(writer, type);
    write_disjoint_children(writer, type);
    for (size_t i = 0; i < type->properties.count; i++) {
        const Property *property = type->properties.items[i];
        if (property->declaration == property && is_portable(writer, property))
            owl_write_portable_property(writer, property);
        else if (property->declaration == property)
            write_property(writer, property, with_cardinalities);
    }
    owl_write_later_parts(writer, type);
    write_key_values(writer, type);
}

static void write_box(OwlWriter *writer, const Space *space, const Datatype *datatype)
{
    const Term box = vocabulary_box(&writer->vocabulary, space, datatype);
    const Term accessor = vocabulary_accessor(&writer->vocabulary, space, datatype);
    /* All integer types share one box. */
    const Term range =
        vocabulary_datatype(string_is(datatype->box, "Integer") ? datatype_find("integer") : datatype);
    if (!owl_first_time(writer, &accessor))
        return;
    sink_triple(writer->sink, &box, IRI(rdf, "type"), IRI(owl, "Class"));
    sink_triple(writer->sink, &accessor, IRI(rdf, "type"), IRI(owl, "DatatypeProperty"));
    sink_triple(writer->sink, &accessor, IRI(rdfs, "domain"), &box);
    sink_triple(writer->sink, &accessor, IRI(rdfs, "range"), &range);
}

static void write_datatype(OwlWriter *writer, const Space *space, const Datatype *datatype)
{
    /* OWL 2 has xsd:dateTime built in, but none of its relatives. */
    const bool foreign =
        datatype->pattern ? !string_is(datatype->name, "dateTime") : string_is(datatype->name, "duration");
    const Term term = vocabulary_datatype(datatype);
    if (foreign && owl_first_time(writer, &term))
        sink_triple(writer->sink, &term, IRI(rdf, "type"), IRI(rdfs, "Datatype"));
    if (writer->options->types == O2R_TYPES_BOXED)
        write_box(writer, space, datatype);
}

void owl_write_common(OwlWriter *writer)
{
    owl_declare_header_terms(writer->sink);
    own_terms_declare(writer->sink, writer->options);
    for (size_t i = 0; i < writer->model->classes.count; i++) {
        const Class *type = writer->model->classes.items[i];
        write_datatype(writer, type->space,
                       type->literal.datatype ? type->literal.datatype : datatype_string);
        for (size_t j = 0; j < type->properties.count; j++) {
            const Property *property = type->properties.items[j];
            if (property->kind == PROPERTY_LITERAL)
                write_datatype(writer, property->space, property->literal.datatype);
        }
    }
}

void owl_write_disjoint_tables(OwlWriter *writer)
{
    Terms tables = {0};
    for (size_t i = 0; i < writer->model->classes.count; i++) {
        const Class *type = writer->model->classes.items[i];
        if (type->kind == CLASS_KEY_TABLE && type->children.count == 0)
            ARRAY_PUSH(&writer->arena, tables, *vocabulary_class(&writer->vocabulary, type));
    }
    write_distinct(writer, IRI(owl, "AllDisjointClasses"), &tables);
}
