/* Writes a SHACL shape for each class that can have instances. A shape is closed if the model knows all of
 * the class's properties. */
#include "export/shapes.h"

#include "base/memory.h"

#include <okstra2rdf/shapes.h>

const Prefix prefix_shape = {"shape", TEXT_INIT("urn:okstra2rdf:shape#")};

Term shape_name(ShapeWriter *writer, const Class *type, const char *suffix)
{
    Term term = *vocabulary_class(&writer->vocabulary, type);
    term.text =
        text_of(arena_printf(&writer->arena, "%.*s-%s", (int)term.text.length, term.text.data, suffix));
    return term;
}

Term shape_nest(ShapeWriter *writer, const Term *subject, const Term *predicate)
{
    return sink_nested(writer->sink, &writer->arena, subject, predicate);
}

Term shape_item(ShapeWriter *writer, ListWriter *list)
{
    const Term item = sink_blank(writer->sink, &writer->arena, TERM_NESTED);
    list_add(list, &item);
    return item;
}

Term shape_property(ShapeWriter *writer, const Term *shape, const Term *path)
{
    const Term property = shape_nest(writer, shape, IRI(sh, "property"));
    sink_triple(writer->sink, &property, IRI(sh, "path"), path);
    return property;
}

void shape_counts(ShapeWriter *writer, const Term *shape, uint32_t minimum, uint32_t maximum)
{
    if (minimum)
        sink_number(writer->sink, shape, IRI(sh, "minCount"), minimum, IRI(xsd, "integer"));
    if (maximum != UNBOUNDED)
        sink_number(writer->sink, shape, IRI(sh, "maxCount"), maximum, IRI(xsd, "integer"));
}

static bool has_counts(const ShapeWriter *writer)
{
    return writer->options->cardinality != O2R_CARDINALITY_NONE;
}

/* What convert may say of any object. All closed shapes share this list. */
static void write_ignored(ShapeWriter *writer)
{
    const o2r_lists lists = writer->options->lists;
    writer->ignored = sink_blank(writer->sink, &writer->lasting, TERM_BLANK);
    sink_triple(writer->sink, &writer->ignored, IRI(rdf, "first"), IRI(rdf, "type"));
    ListWriter list = list_begin(writer->sink, &writer->arena, &writer->ignored, IRI(rdf, "rest"));
    for (StandardProperty standard = STANDARD_NAME; standard < STANDARD_COUNT; standard++)
        list_add(&list, vocabulary_property(&writer->vocabulary, &(Property){.standard = standard}));
    list_add(&list, IRI(geo, "hasGeometry"));
    list_add(&list, IRI(geo, "hasDefaultGeometry"));
    list_add(&list, IRI(dcterms, "subject"));
    list_add(&list, IRI(o2r, "qualifier"));
    if (lists == O2R_LISTS_RDF || lists == O2R_LISTS_OWL)
        list_add(&list, IRI(o2r, "list"));
    list_end(&list);
}

/* Where the ontology is loaded with the data, a class's shape also meets the instances of its descendants. */
static void allow_descendants(ShapeWriter *writer, const Term *shape, const Class *type, Map *allowed)
{
    for (size_t i = 0; i < type->slots.count; i++) {
        const Term *path = vocabulary_property(&writer->vocabulary, type->slots.items[i]);
        if (!map_add(allowed, KEY_OF(path)))
            continue;
        shape_property(writer, shape, path);
        shape_allow_key_link(writer, shape, type->slots.items[i]);
    }
    shape_allow_later_parts(writer, shape, type);
    for (size_t i = 0; i < type->children.count; i++)
        if (map_add(allowed, KEY_OF(type->children.items[i])))
            allow_descendants(writer, shape, type->children.items[i], allowed);
}

/* Equal values collapse into one triple, so a minimum above 1 holds only for values that surely differ. */
static uint32_t least_triples(const ShapeWriter *writer, const Property *slot, uint32_t minimum)
{
    const ValueForm form = vocabulary_form(&writer->vocabulary, slot);
    const bool differ = form == FORM_BOX || (form == FORM_OBJECT && slot->ordering != ORDERING_ORDERED);
    return differ || minimum == 0 ? minimum : 1;
}

static void write_slots(ShapeWriter *writer, const Term *shape, const Class *type)
{
    const bool exact = rule_has_exact_slots(type);
    Map allowed = {0};
    for (size_t i = 0; i < type->slots.count; i++) {
        const Property *slot = type->slots.items[i];
        const Term *path = vocabulary_property(&writer->vocabulary, slot);
        const uint32_t minimum = least_triples(writer, slot, rule_minimum(type, exact, slot));
        map_add(&allowed, KEY_OF(path));
        if (vocabulary_is_portable(&writer->vocabulary, slot->space)) {
            shape_portable_slot(writer, shape, type, slot, minimum);
            continue;
        }
        const Term property = shape_property(writer, shape, path);
        if (has_counts(writer) || slot->maximum == 0)
            shape_counts(writer, &property, minimum, slot->maximum);
        if (slot->maximum == 0)
            continue;
        shape_values(writer, &property, slot);
        if (slot->rule)
            shape_rule(writer, &property, slot, slot->rule);
    }
    if (rule_is_closed(type))
        allow_descendants(writer, shape, type, &allowed);
    map_free(&allowed);
}

static void write_union(ShapeWriter *writer, const Term *shape, const Class *type)
{
    Map portable_names = {0};
    ListWriter list = list_begin(writer->sink, &writer->arena, shape, IRI(sh, "xone"));
    for (size_t i = 0; i < type->slots.count; i++) {
        const Term *path = vocabulary_property(&writer->vocabulary, type->slots.items[i]);
        /* Several choices may have one portable name. */
        if (vocabulary_is_portable(&writer->vocabulary, type->slots.items[i]->space) &&
            !map_add(&portable_names, path->text))
            continue;
        const Term member = shape_item(writer, &list);
        sink_triple(writer->sink, &member, IRI(sh, "path"), path);
        shape_counts(writer, &member, 1, UNBOUNDED);
    }
    list_end(&list);
    map_free(&portable_names);
}

static bool fixes_unit(const ShapeWriter *writer, const Property *slot)
{
    return vocabulary_unit(&writer->vocabulary, slot) && !profile_cuts(slot);
}

/* A unit stands beside a value only where it is not the one that the property fixes. */
static void write_units(ShapeWriter *writer, const Term *shape, const Class *type)
{
    size_t first = 0;
    while (first < type->slots.count && !fixes_unit(writer, type->slots.items[first]))
        first++;
    if (first == type->slots.count)
        return;
    const Term qualifier = shape_property(writer, shape, IRI(o2r, "qualifier"));
    sink_label(writer->sink, &qualifier, IRI(sh, "message"), "A value is not in its property's unit", "en");
    const Term fault = shape_nest(writer, &qualifier, IRI(sh, "not"));
    const Term unit = shape_property(writer, &fault, IRI(o2r, "unit"));
    shape_counts(writer, &unit, 1, UNBOUNDED);
    const Term property = shape_property(writer, &fault, IRI(o2r, "property"));
    ListWriter list = list_begin(writer->sink, &writer->arena, &property, IRI(sh, "in"));
    for (size_t i = first; i < type->slots.count; i++)
        if (fixes_unit(writer, type->slots.items[i]))
            list_add(&list, vocabulary_property(&writer->vocabulary, type->slots.items[i]));
    list_end(&list);
}

static void write_class(ShapeWriter *writer, const Class *type)
{
    const Term shape = shape_name(writer, type, "shape");
    sink_triple(writer->sink, &shape, IRI(rdf, "type"), IRI(sh, "NodeShape"));
    sink_triple(writer->sink, &shape, IRI(sh, "targetClass"), vocabulary_class(&writer->vocabulary, type));
    /* The node of a geometry has its WKT and more. */
    if (rule_is_closed(type) && !type->geometry_base) {
        sink_literal(writer->sink, &shape, IRI(sh, "closed"), TEXT("true"), IRI(xsd, "boolean"));
        sink_triple(writer->sink, &shape, IRI(sh, "ignoredProperties"), &writer->ignored);
    }
    write_slots(writer, &shape, type);
    write_units(writer, &shape, type);
    if (has_counts(writer))
        shape_interlis_roles(writer, &shape, type);
    if (type->kind == CLASS_UNION && type->slots.count && has_counts(writer))
        write_union(writer, &shape, type);
}

static void write_instance_count(ShapeWriter *writer, const Class *type)
{
    const Term shape = shape_name(writer, type, "count");
    sink_triple(writer->sink, &shape, IRI(rdf, "type"), IRI(sh, "PropertyShape"));
    sink_triple(writer->sink, &shape, IRI(sh, "targetNode"), vocabulary_class(&writer->vocabulary, type));
    const Term path = shape_nest(writer, &shape, IRI(sh, "path"));
    sink_triple(writer->sink, &path, IRI(sh, "inversePath"), IRI(rdf, "type"));
    shape_counts(writer, &shape, type->rule->minimum, type->rule->maximum);
}

static void add_once(ListWriter *list, Map *listed, const Term *term)
{
    Buffer iri = {0};
    term_add_text(&iri, term);
    if (map_add(listed, buffer_text(&iri)))
        list_add(list, term);
    buffer_free(&iri);
}

static void list_classes(ShapeWriter *writer, const Term *shape)
{
    const bool boxed = writer->options->types == O2R_TYPES_BOXED;
    Map listed = {0};
    ListWriter list = list_begin(writer->sink, &writer->arena, shape, IRI(sh, "in"));
    for (size_t i = 0; i < writer->model->classes.count; i++) {
        const Class *type = writer->model->classes.items[i];
        const bool has_instances = type->kind == CLASS_SIMPLE ? boxed : shape_has_instances(type);
        if (type->kind == CLASS_KEY_TABLE || has_instances)
            add_once(&list, &listed, vocabulary_class(&writer->vocabulary, type));
        if (!boxed)
            continue;
        const Term string_box = vocabulary_box(&writer->vocabulary, type->space, datatype_string);
        add_once(&list, &listed, &string_box);
        for (size_t j = 0; j < type->slots.count; j++) {
            const Term box = vocabulary_box_of(&writer->vocabulary, type->slots.items[j]);
            add_once(&list, &listed, &box);
        }
    }
    list_end(&list);
    map_free(&listed);
}

/* A type in the model's namespaces must be a class that can have instances, or a key value. */
static void write_known_classes(ShapeWriter *writer)
{
    const Term shape = term_iri(&prefix_shape, TEXT("classes"));
    sink_triple(writer->sink, &shape, IRI(rdf, "type"), IRI(sh, "PropertyShape"));
    sink_triple(writer->sink, &shape, IRI(sh, "targetSubjectsOf"), IRI(rdf, "type"));
    sink_triple(writer->sink, &shape, IRI(sh, "path"), IRI(rdf, "type"));
    sink_label(writer->sink, &shape, IRI(sh, "message"),
               "The class is unknown, abstract or not in the profile", "en");
    ListWriter choices = list_begin(writer->sink, &writer->arena, &shape, IRI(sh, "or"));
    const Term known = shape_item(writer, &choices);
    list_classes(writer, &known);
    const Term foreign = shape_item(writer, &choices);
    for (size_t i = 0; i < writer->model->spaces.count; i++) {
        const Space *space = writer->model->spaces.items[i];
        if (namespace_kind(space->uri) != NAMESPACE_OTHER)
            continue;
        const Term own = shape_nest(writer, &foreign, IRI(sh, "not"));
        shape_namespace_pattern(writer, &own, vocabulary_prefix(&writer->vocabulary, space)->iri,
                                writer->options->keys == O2R_KEYS_CLASSES ? "[^./]*$" : "[^/]*$");
    }
    list_end(&choices);
}

static void write_shapes(ShapeWriter *writer)
{
    static const Prefix *const prefixes[] = {&prefix_rdf,     &prefix_rdfs, &prefix_xsd,
                                             &prefix_sh,      &prefix_geo,  &prefix_sf,
                                             &prefix_dcterms, &prefix_o2r,  &prefix_shape};
    const Model *model = writer->model;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        sink_prefix(writer->sink, prefixes[i]);
    map_add(&writer->vocabulary.prefix_names, text_of(prefix_shape.name));
    for (size_t i = 0; i < model->spaces.count; i++)
        vocabulary_prefix(&writer->vocabulary, model->spaces.items[i]);
    vocabulary_attach(&writer->vocabulary, writer->sink);
    write_ignored(writer);
    for (size_t i = 0; i < model->classes.count && !context_failed(writer->sink->context); i++) {
        const Class *type = model->classes.items[i];
        arena_reset(&writer->arena);
        if (!shape_has_instances(type) || type->kind == CLASS_UNKNOWN || type->kind == CLASS_KEY_TABLE ||
            type->kind == CLASS_SIMPLE)
            continue;
        write_class(writer, type);
        if (type->rule && (type->rule->minimum || type->rule->maximum != UNBOUNDED) && has_counts(writer))
            write_instance_count(writer, type);
    }
    shape_write_constraints(writer);
    shape_write_shared(writer);
    write_known_classes(writer);
}

o2r_status o2r_write_shapes(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                            const o2r_options *options)
{
    Options settled;
    if (!model)
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "shapes need a model");
    if (!model || !options_settle(&settled, context, options) || !sink_begin_call(sink, context))
        return sink_end_call(sink, context);
    ShapeWriter writer = {.sink = sink, .model = model, .options = &settled};
    vocabulary_init(&writer.vocabulary, model, &settled);
    write_shapes(&writer);
    const o2r_status status = sink_end_call(sink, context);
    vocabulary_free(&writer.vocabulary);
    map_free(&writer.requested);
    arena_free(&writer.arena);
    arena_free(&writer.lasting);
    return status;
}
