/* Writes the SHACL constraints on a property's values: boxes, key values, objects and geometries. It also
 * writes the shapes that several properties share. */
#include "export/shapes.h"
#include "model/interlis_rules.h"

static Term shared_name(ShapeWriter *writer, SharedShape shared)
{
    return shape_name(writer, shared.type, shared.kind == SHARED_KEY ? "key" : "reference");
}

static void refer(ShapeWriter *writer, const Term *shape, SharedKind kind, const Class *type)
{
    const Term name = shared_name(writer, (SharedShape){kind, type});
    sink_triple(writer->sink, shape, IRI(sh, "node"), &name);
    if (map_add(&writer->requested, KEY_OF(type)))
        ARRAY_PUSH(&writer->lasting, writer->shared, (SharedShape){kind, type});
}

static void add_key(ShapeWriter *writer, ListWriter *list, const Class *table, const char *code)
{
    const Term key = writer->options->keys == O2R_KEYS_STRINGS
                         ? term_literal(text_of(code), NULL)
                         : vocabulary_key_value(&writer->vocabulary, &writer->arena, table, text_of(code));
    list_add(list, &key);
    /* One list serves both a portable property, which has the code, and its link to the node. */
    if (vocabulary_is_portable(&writer->vocabulary, table->space)) {
        const Term literal =
            term_literal(vocabulary_code(&writer->vocabulary, &writer->arena, table, text_of(code)), NULL);
        list_add(list, &literal);
    }
}

static void add_keys(ShapeWriter *writer, ListWriter *list, const Class *table)
{
    for (size_t i = 0; i < table->key_values.count; i++)
        add_key(writer, list, table, table->key_values.items[i]->code);
    for (size_t i = 0; i < table->children.count; i++)
        add_keys(writer, list, table->children.items[i]);
}

/* Requires one of the codes, or any of the table's if `codes` is NULL. With --keys classes, the constraint is
 * on the value's rdf:type. */
static void write_keys(ShapeWriter *writer, const Term *shape, const Class *table, const Strings *codes)
{
    Term holder = *shape;
    if (writer->options->keys == O2R_KEYS_CLASSES) {
        const Term type = shape_property(writer, shape, IRI(rdf, "type"));
        sink_number(writer->sink, &type, IRI(sh, "qualifiedMinCount"), 1, IRI(xsd, "integer"));
        holder = shape_nest(writer, &type, IRI(sh, "qualifiedValueShape"));
    }
    ListWriter list = list_begin(writer->sink, &writer->arena, &holder, IRI(sh, "in"));
    for (size_t i = 0; codes && i < codes->count; i++)
        add_key(writer, &list, table, codes->items[i]);
    if (!codes)
        add_keys(writer, &list, table);
    list_end(&list);
}

static void write_selected_keys(ShapeWriter *writer, const Term *shape, const Class *table,
                                const Selection *selection)
{
    if (selection->only_listed) {
        const Term allowed = shape_nest(writer, shape, IRI(sh, "node"));
        write_keys(writer, &allowed, table, &selection->listed);
    }
    if (selection->removed.count) {
        const Term removed = shape_nest(writer, shape, IRI(sh, "not"));
        write_keys(writer, &removed, table, &selection->removed);
    }
}

/* Where the model names no table the data may, so the value is a code or a node. */
static void write_key_value(ShapeWriter *writer, const Term *shape, const Property *property)
{
    const Class *table = property->target;
    if (rule_lists_all_keys(table)) {
        refer(writer, shape, SHARED_KEY, table);
        const Selection leaves = shape_interlis_keys(writer, property);
        write_selected_keys(writer, shape, table, &leaves);
        return;
    }
    if (table && vocabulary_form(&writer->vocabulary, property) == FORM_KEY)
        sink_triple(writer->sink, shape, IRI(sh, "nodeKind"), IRI(sh, "IRI"));
    if (table && table->rule)
        write_selected_keys(writer, shape, table, &table->rule->values);
}

static Term begin_box(ShapeWriter *writer, const Term *shape, const Property *property)
{
    const Term accessor =
        vocabulary_accessor(&writer->vocabulary, property->space, property->literal.datatype);
    const Term box = shape_nest(writer, shape, IRI(sh, "node"));
    return shape_property(writer, &box, &accessor);
}

static void write_default(ShapeWriter *writer, const Term *shape, const Property *property)
{
    const Datatype *datatype = property->literal.datatype;
    const Text value = text_of(property->default_value);
    if (!value.data || !datatype_fits(datatype, value))
        return;
    const Term type = vocabulary_datatype(datatype);
    sink_literal(writer->sink, shape, IRI(sh, "defaultValue"), value,
                 datatype == datatype_string ? NULL : &type);
}

static void write_box(ShapeWriter *writer, const Term *shape, const Property *property)
{
    const Term type = vocabulary_box_of(&writer->vocabulary, property);
    sink_triple(writer->sink, shape, IRI(sh, "class"), &type);
    const Term content = begin_box(writer, shape, property);
    shape_counts(writer, &content, 1, 1);
    shape_literal(writer, &content, &property->literal);
    shape_interlis_literal(writer, &content, property);
    write_default(writer, &content, property);
}

static void refer_to_common(ShapeWriter *writer, const Term *shape, const char *name)
{
    const Term common = term_iri(&prefix_shape, text_of(name));
    sink_triple(writer->sink, shape, IRI(sh, "node"), &common);
}

static void write_choices(ShapeWriter *writer, const Term *shape, const Classes *classes, bool unplaced);

/* For the RESTRICTION and OR of INTERLIS. */
static void write_allowed_targets(ShapeWriter *writer, const Term *shape, const Property *property)
{
    Classes classes = {0};
    for (size_t i = 0; i < writer->model->classes.count; i++)
        if (ili_may_lead_to(property, writer->model->classes.items[i]))
            ARRAY_PUSH(&writer->arena, classes, writer->model->classes.items[i]);
    const Term allowed = shape_nest(writer, shape, IRI(sh, "node"));
    write_choices(writer, &allowed, &classes, false);
}

void shape_values(ShapeWriter *writer, const Term *shape, const Property *property)
{
    switch (vocabulary_form(&writer->vocabulary, property)) {
    case FORM_LITERAL:
        shape_literal(writer, shape, &property->literal);
        shape_interlis_literal(writer, shape, property);
        write_default(writer, shape, property);
        break;
    case FORM_BOX:
        write_box(writer, shape, property);
        break;
    case FORM_CODE:
    case FORM_KEY:
        write_key_value(writer, shape, property);
        break;
    case FORM_OBJECT:
        if (property->interlis && property->interlis->allowed.count)
            write_allowed_targets(writer, shape, property);
        else if (rule_limits_target(property->target))
            refer(writer, shape, SHARED_REFERENCE, property->target);
        else
            refer_to_common(writer, shape, "object");
        break;
    case FORM_GEOMETRY:
        refer_to_common(writer, shape, "geometry");
        break;
    case FORM_UNKNOWN:
        break;
    }
}

void shape_class_choice(ShapeWriter *writer, ListWriter *choices, const Class *type)
{
    const Term choice = shape_item(writer, choices);
    sink_triple(writer->sink, &choice, IRI(sh, "class"), vocabulary_class(&writer->vocabulary, type));
}

static void write_classes(ShapeWriter *writer, const Term *shape, const Classes *classes)
{
    ListWriter list = list_begin(writer->sink, &writer->arena, shape, IRI(sh, "in"));
    for (size_t i = 0; i < classes->count; i++)
        if (classes->items[i]->kind != CLASS_SIMPLE)
            list_add(&list, vocabulary_class(&writer->vocabulary, classes->items[i]));
    list_end(&list);
}

static void add_common_choice(ListWriter *choices, const char *name)
{
    const Term common = term_iri(&prefix_shape, text_of(name));
    list_add(choices, &common);
}

static void write_claims(ShapeWriter *writer, const Term *shape, const Classes *classes, bool unplaced)
{
    const Term claim = shape_property(writer, shape, IRI(o2r, "targetClass"));
    ListWriter choices = list_begin(writer->sink, &writer->arena, &claim, IRI(sh, "or"));
    const Term listed = shape_item(writer, &choices);
    write_classes(writer, &listed, classes);
    if (unplaced)
        add_common_choice(&choices, "unplacedClass");
    list_end(&choices);
}

/* Requires a node of one of the classes, or a node outside the data whose o2r:targetClass, if any, is one. */
static void write_choices(ShapeWriter *writer, const Term *shape, const Classes *classes, bool unplaced)
{
    ListWriter choices = list_begin(writer->sink, &writer->arena, shape, IRI(sh, "or"));
    for (size_t i = 0; i < classes->count; i++)
        if (shape_has_instances(classes->items[i]) && classes->items[i]->kind != CLASS_SIMPLE)
            shape_class_choice(writer, &choices, classes->items[i]);
    if (unplaced)
        add_common_choice(&choices, "unplaced");
    const Term outside = shape_item(writer, &choices);
    refer_to_common(writer, &outside, "outside");
    write_claims(writer, &outside, classes, unplaced);
    list_end(&choices);
}

/* `target` or `selection` may be NULL. */
static void write_targets(ShapeWriter *writer, const Term *shape, const Class *target,
                          const Selection *selection)
{
    const bool unplaced = !selection && writer->unplaced.count && rule_takes_unplaced(target);
    Classes classes = {0};
    for (size_t i = 0; i < writer->model->classes.count; i++) {
        Class *type = writer->model->classes.items[i];
        if (selection ? rule_fits_target(type, target) && selection_allows_class(selection, type)
                      : class_is_a(type, target))
            ARRAY_PUSH(&writer->arena, classes, type);
    }
    write_choices(writer, shape, &classes, unplaced);
}

static void write_selected_values(ShapeWriter *writer, const Term *shape, const Property *property,
                                  const Selection *selection)
{
    const ValueForm form = vocabulary_form(&writer->vocabulary, property);
    const bool is_portable_key =
        form == FORM_CODE && vocabulary_is_portable(&writer->vocabulary, property->space);
    if ((form == FORM_KEY || is_portable_key) && property->target) {
        write_selected_keys(writer, shape, property->target, selection);
    } else if (form == FORM_BOX) {
        const Term content = begin_box(writer, shape, property);
        shape_selected_texts(writer, &content, selection);
    } else if (form_is_literal(form)) {
        shape_selected_texts(writer, shape, selection);
    }
}

void shape_rule(ShapeWriter *writer, const Term *shape, const Property *property, const PropertyRule *rule)
{
    if (selection_restricts(&rule->values))
        write_selected_values(writer, shape, property, &rule->values);
    if (selection_restricts(&rule->targets))
        write_targets(writer, shape, property->target, &rule->targets);
    if (rule->identification != IDENTIFICATION_ANY) {
        const bool symbols = rule->identification == IDENTIFICATION_SYMBOLS;
        const Term target = shape_nest(writer, shape, IRI(sh, "node"));
        const Term symbol = shape_property(writer, &target, IRI(o2r, "symbol"));
        shape_counts(writer, &symbol, symbols ? 1 : 0, symbols ? UNBOUNDED : 0);
    }
    for (size_t i = 0; i < rule->nested.count; i++) {
        const PropertyRule *nested = rule->nested.items[i];
        const Property *part = properties_find(&property->target->slots, NULL, nested->name);
        const Term inner = shape_property(writer, shape, vocabulary_property(&writer->vocabulary, part));
        if (writer->options->cardinality != O2R_CARDINALITY_NONE)
            shape_counts(writer, &inner, nested->minimum, nested->maximum);
        shape_rule(writer, &inner, part, nested);
    }
}

static void declare(ShapeWriter *writer, const Term *shape, const char *message)
{
    sink_triple(writer->sink, shape, IRI(rdf, "type"), IRI(sh, "NodeShape"));
    sink_label(writer->sink, shape, IRI(rdfs, "comment"), message, "en");
}

static Term begin_common(ShapeWriter *writer, const char *name, const char *comment)
{
    const Term shape = term_iri(&prefix_shape, text_of(name));
    declare(writer, &shape, comment);
    return shape;
}

static void forbid(ShapeWriter *writer, const Term *shape, const Term *path)
{
    const Term property = shape_property(writer, shape, path);
    shape_counts(writer, &property, 0, 0);
}

static void write_unplaced(ShapeWriter *writer)
{
    const Term classes = begin_common(writer, "unplacedClass", "A class whose superclasses no schema names.");
    write_classes(writer, &classes, &writer->unplaced);
    const Term shape = begin_common(writer, "unplaced", "An object of such a class.");
    const Term type = shape_property(writer, &shape, IRI(rdf, "type"));
    shape_counts(writer, &type, 1, UNBOUNDED);
    sink_triple(writer->sink, &type, IRI(sh, "node"), &classes);
}

static Term begin_node(ShapeWriter *writer, const char *name, const char *comment)
{
    const Term shape = begin_common(writer, name, comment);
    sink_triple(writer->sink, &shape, IRI(sh, "nodeKind"), IRI(sh, "IRI"));
    forbid(writer, &shape, IRI(o2r, "missing"));
    return shape;
}

/* An OKSTRA reference must name its target's class, so a node of which nothing is said has been lost. */
static void require_description(ShapeWriter *writer, const Term *shape)
{
    const Term property = shape_nest(writer, shape, IRI(sh, "property"));
    shape_counts(writer, &property, 1, UNBOUNDED);
    const Term path = shape_nest(writer, &property, IRI(sh, "path"));
    ListWriter list = list_begin(writer->sink, &writer->arena, &path, IRI(sh, "alternativePath"));
    list_add(&list, IRI(rdf, "type"));
    list_add(&list, IRI(o2r, "targetClass"));
    list_add(&list, IRI(o2r, "symbol"));
    list_end(&list);
}

/* Besides the classes of GeoSPARQL, a geometry may have one that the model derives from a geometry of GML. */
static void write_geometry(ShapeWriter *writer)
{
    Classes subtypes = {0};
    for (size_t i = 0; i < writer->model->classes.count; i++)
        if (writer->model->classes.items[i]->geometry_base)
            ARRAY_PUSH(&writer->arena, subtypes, writer->model->classes.items[i]);
    const Term geometry = begin_node(writer, "geometry", "A geometry, in the data or outside it.");
    const Term type = shape_property(writer, &geometry, IRI(rdf, "type"));
    const Text geosparql = TEXT("http://www.opengis.net/ont/");
    if (subtypes.count == 0) {
        shape_namespace_pattern(writer, &type, geosparql, "");
        return;
    }
    ListWriter choices = list_begin(writer->sink, &writer->arena, &type, IRI(sh, "or"));
    const Term standard = shape_item(writer, &choices);
    shape_namespace_pattern(writer, &standard, geosparql, "");
    const Term derived = shape_item(writer, &choices);
    write_classes(writer, &derived, &subtypes);
    list_end(&choices);
}

static void write_common(ShapeWriter *writer)
{
    const Term object =
        begin_node(writer, "object", "A node that is not the target of a dangling reference.");
    if (*writer->model->version.digits)
        require_description(writer, &object);

    const Term outside =
        begin_common(writer, "outside", "The target of a reference that leads out of the data.");
    refer_to_common(writer, &outside, "object");
    forbid(writer, &outside, IRI(rdf, "type"));
    write_geometry(writer);
}

void shape_write_shared(ShapeWriter *writer)
{
    bool takes_unplaced = false;
    for (size_t i = 0; i < writer->model->classes.count; i++)
        if (rule_is_unplaced(writer->model->classes.items[i]))
            ARRAY_PUSH(&writer->lasting, writer->unplaced, writer->model->classes.items[i]);
    for (size_t i = 0; i < writer->shared.count; i++) {
        arena_reset(&writer->arena);
        const SharedShape shared = writer->shared.items[i];
        const Term shape = shared_name(writer, shared);
        declare(writer, &shape, NULL);
        if (shared.kind == SHARED_KEY)
            write_keys(writer, &shape, shared.type, NULL);
        else
            write_targets(writer, &shape, shared.type, NULL);
        if (shared.kind == SHARED_REFERENCE && rule_takes_unplaced(shared.type))
            takes_unplaced = true;
    }
    if (takes_unplaced && writer->unplaced.count)
        write_unplaced(writer);
    write_common(writer);
}
