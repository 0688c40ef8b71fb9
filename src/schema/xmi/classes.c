/* Drives the reading of XMI, and gives each class its parents, documentation, constraints and key values. */
#include "base/memory.h"
#include "schema/xmi/text.h"
#include "schema/xmi/xmi.h"

/* Comments and expressions have their text in an attribute or in a child. */
static const char *body_of(XmiSet *set, const XmlNode *node)
{
    const char *body = xml_attribute(node, "body");
    return body ? body : xml_text(&set->arena, xml_child(node, "body"));
}

void xmi_describe(XmiReader *reader, Description *description, const XmiElement *element)
{
    Arena *arena = &reader->model->arena;
    const char *const places[] = {xml_attribute(xml_child(element->extension, "properties"), "documentation"),
                                  xml_attribute(xml_child(element->extension, "documentation"), "value"),
                                  body_of(reader->set, xml_child(element->node, "ownedComment"))};
    for (size_t i = 0; i < COUNT_OF(places) && !description->documentation; i++)
        description->documentation = xmi_plain_text(arena, places[i]);
    if (!description->id)
        description->id = arena_string(arena, element->id);
}

static const Class *known_counterpart(const XmiReader *reader, const Class *type)
{
    return model_find_class(reader->known, type->space->uri, text_of(type->name));
}

/* The column that gives a key value its text: Langtext, or else the first whose name does not end like
 * "Kennung". Baumart, for example, has a Gattungskennung before its names. */
static size_t text_column(const Strings *columns)
{
    size_t found = 1;
    for (size_t i = columns->count; i > 1; i--) {
        if (string_is(columns->items[i - 1], "Langtext"))
            return i - 1;
        if (!text_ends_with(text_of(columns->items[i - 1]), "ennung"))
            found = i - 1;
    }
    return found;
}

/* A row starts with its Kennung, however the export has sorted the attributes. The XSD has the true order. */
static Strings columns_of(XmiReader *reader, const Class *table, const XmiElement *element)
{
    XmiSet *set = reader->set;
    const Class *known = known_counterpart(reader, table);
    Strings columns = {0};
    for (size_t i = 0; known && i < known->properties.count; i++)
        ARRAY_PUSH(&set->arena, columns, known->properties.items[i]->name);
    if (columns.count)
        return columns;
    ARRAY_PUSH(&set->arena, columns, "Kennung");
    FOR_NODES(node, element->node) {
        const char *name = xmi_attribute(set, node, "name");
        if (xml_is(node, "ownedAttribute") && name && !string_is(name, "Kennung"))
            ARRAY_PUSH(&set->arena, columns, name);
    }
    return columns;
}

/* A key value has a code and a text; further columns go into its documentation. */
static void add_row(XmiReader *reader, Class *table, Strings columns, const Strings *fields, Place place)
{
    Arena *arena = &reader->model->arena;
    if (columns.count != fields->count)
        columns.count = 0;
    const size_t text = text_column(&columns);
    const char *label = text < fields->count && *fields->items[text] ? fields->items[text] : NULL;
    const KeyValue *earlier = model_find_key_value(reader->model, table, text_of(fields->items[0]));
    if (earlier && !string_is(earlier->text, label))
        report_warning(reader->set->context, place,
                       "the Werteliste of %s has the code '%s' twice; the first counts", table->name,
                       earlier->code);
    if (earlier)
        return;
    KeyValue *value = model_key_value(reader->model, table, fields->items[0]);
    value->text = arena_string(arena, label);
    for (size_t i = 1; i < fields->count; i++) {
        if (i == text || !*fields->items[i])
            continue;
        const char *line = columns.count ? arena_printf(arena, "%s: %s", columns.items[i], fields->items[i])
                                         : arena_string(arena, fields->items[i]);
        const char *before = value->description.documentation;
        value->description.documentation = before ? arena_printf(arena, "%s\n%s", before, line) : line;
    }
}

static void read_value_list(XmiReader *reader, Class *table, const XmiElement *element, Text rest,
                            Place place)
{
    const Strings columns = columns_of(reader, table, element);
    while (rest.length) {
        const Text line = {rest.data, text_find(rest, "\n")};
        Strings fields;
        if (xmi_take_row(&fields, &reader->set->arena, &rest)) {
            add_row(reader, table, columns, &fields, place);
        } else {
            report_warning(
                reader->set->context, place,
                "the Werteliste of %s has a line that is not like '1', 'Text', and is left out: %.*s",
                table->name, TEXT_SHOWN(line));
            table->open = true;
        }
    }
}

static void add_constraint(XmiReader *reader, Class *type, const char *name, const char *body)
{
    const char *text = body ? body : name;
    if (name && body)
        text = arena_printf(&reader->set->arena, "%s: %s", name, body);
    for (size_t i = 0; i < type->constraints.count; i++)
        if (string_is(type->constraints.items[i], text))
            return;
    if (text)
        ARRAY_PUSH(&reader->model->arena, type->constraints, arena_string(&reader->model->arena, text));
}

static void read_constraints(XmiReader *reader, Class *type, const XmiElement *element)
{
    XmiSet *set = reader->set;
    for (size_t i = 0; i < element->constraints.count; i++) {
        const XmlNode *node = element->constraints.items[i];
        const XmlNode *specification = xml_child(node, "specification");
        const char *name = xmi_attribute(set, node, "name");
        const char *body = xmi_plain_text(&set->arena, specification ? body_of(set, specification)
                                                                     : xml_attribute(node, "description"));
        if (type->kind == CLASS_KEY_TABLE && xmi_same_word(name, "Werteliste"))
            read_value_list(reader, type, element, text_of(body), xmi_place(node));
        else
            add_constraint(reader, type, name, body);
    }
}

/* The code that stands in the data is the literal's initial value, or its name if it has none. */
static void read_literal(XmiReader *reader, Class *table, const XmiElement *literal)
{
    XmiSet *set = reader->set;
    const char *code = xmi_attribute(set, xml_child(literal->extension, "initial"), "body");
    if (!code)
        code = xmi_attribute(set, xml_child(literal->node, "defaultValue"), "value");
    if (!code)
        code = literal->name;
    if (!code)
        return;
    KeyValue *value = model_key_value(reader->model, table, code);
    if (!value->text)
        value->text = arena_string(&reader->model->arena, literal->name);
    xmi_describe(reader, &value->description, literal);
}

static void read_literals(XmiReader *reader, Class *table, XmiElement *element)
{
    const bool lists_values = xmi_type(reader, element)->lists_values;
    FOR_NODES(node, element->node)
        if (xml_is(node, "ownedLiteral") ||
            (lists_values && xml_is(node, "ownedAttribute") && !xml_attribute(node, "association")))
            read_literal(reader, table, xmi_element_of(reader->set, node));
    /* OKSTRA leaves the tables without a Werteliste to its users. */
    table->open |= xmi_has_stereotype(element, "CodeList") || table->key_values.count == 0;
}

static void read_facets(XmiReader *reader, Class *type, const XmiElement *element)
{
    Arena *arena = &reader->model->arena;
    if (!type->literal.datatype->numeric)
        return;
    type->literal.facets[FACET_MIN_INCLUSIVE] =
        arena_string(arena, xmi_tag(reader->set, element, "rangeMinimum"));
    type->literal.facets[FACET_MAX_INCLUSIVE] =
        arena_string(arena, xmi_tag(reader->set, element, "rangeMaximum"));
}

static void read_class(XmiReader *reader, Class *type, XmiElement *element)
{
    const XmlNode *node = xmi_definition(element);
    type->abstract |= xmi_is_true(xml_attribute(element->node, "isAbstract")) ||
                      xmi_is_true(xml_attribute(xml_child(element->extension, "properties"), "isAbstract")) ||
                      text_is(xmi_metaclass(node), "Interface");
    type->knows_hierarchy = true;
    xmi_describe(reader, &type->description, element);
    for (size_t i = 0; i < element->parents.count; i++) {
        Class *parent = xmi_need_class(reader, element->parents.items[i], node);
        if (parent)
            model_add_parent(reader->model, type, parent);
    }
    read_constraints(reader, type, element);
    if (type->kind == CLASS_KEY_TABLE)
        read_literals(reader, type, element);
    else if (type->kind == CLASS_SIMPLE)
        read_facets(reader, type, element);
    if (!xmi_type(reader, element)->lists_values)
        xmi_read_attributes(reader, element);
}

/* The topmost property of that name in a class or its ancestors, of whichever model. Takes NULL. */
static const Property *topmost(const XmiReader *reader, const Class *type, const char *name)
{
    const Property *found = NULL;
    if (type && type->kind == CLASS_UNKNOWN && known_counterpart(reader, type))
        type = known_counterpart(reader, type);
    for (size_t i = 0; type && i < type->parents.count && !found; i++)
        found = topmost(reader, type->parents.items[i], name);
    return found || !type ? found : properties_find(&type->properties, NULL, name);
}

/* Adjusts a property where GML's encoding differs from what the UML says. */
static void fit_to_encoding(XmiReader *reader, Property *property)
{
    const Class *known = known_counterpart(reader, property->owner);
    if (known && properties_find(&known->properties, property->space->uri, property->name))
        return;
    /* A property that narrows an inherited one is written as that one, in its namespace. */
    const Property *declaration = topmost(reader, property->owner, property->name);
    if (declaration && property->space == property->owner->space)
        property->space = model_space(reader->model, declaration->space->uri);
    /* If the XSD's class lacks the property, valid data cannot have it, so it cannot be mandatory. */
    if (known && known->kind != CLASS_UNKNOWN && !topmost(reader, known, property->name))
        property->minimum = 0;
}

bool xmi_read(Model *model, const Model *known, XmiSet *set)
{
    XmiReader reader = {.set = set, .model = model, .known = known};
    /* One of several files may well hold only packages or diagrams. */
    if (set->classifiers.count == 0 && set->documents.count)
        return report_error(set->context, O2R_BAD_INPUT, xmi_place(set->documents.items[0]->root),
                            "the XMI holds no UML class");
    xmi_set_complete(set);
    xmi_survey(&reader);
    for (size_t i = 0; i < reader.classes.count && !context_failed(set->context); i++)
        xmi_type(&reader, reader.classes.items[i]);
    for (size_t i = 0; i < set->associations.count && !context_failed(set->context); i++)
        xmi_read_association(&reader, set->associations.items[i]);
    for (size_t i = 0; i < reader.classes.count && !context_failed(set->context); i++) {
        Class *type = xmi_type(&reader, reader.classes.items[i])->type;
        if (type)
            read_class(&reader, type, reader.classes.items[i]);
        if (reader.classes.items[i]->standard && (!type || type->kind == CLASS_SIMPLE))
            xmi_list_name(&reader.basic_classes, xmi_definition(reader.classes.items[i]),
                          reader.classes.items[i]->name);
    }
    for (size_t i = 0; i < model->classes.count && !context_failed(set->context); i++)
        for (size_t j = 0; j < model->classes.items[i]->properties.count; j++)
            fit_to_encoding(&reader, model->classes.items[i]->properties.items[j]);
    xmi_report_omissions(&reader);
    map_free(&reader.by_name);
    map_free(&reader.types);
    map_free(&reader.missing);
    return !context_failed(set->context);
}
