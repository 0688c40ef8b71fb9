/* Writes the triple patterns for the objects of a class and for one step of a path, and notes which classes
 * and properties the query reads. */
#include "export/constraint_writer.h"

#include <inttypes.h>

enum {
    /* An index into a list is a path of that many steps. */
    MAX_LIST_INDEX = 100
};

Classes query_family(QueryWriter *writer, const Class *type)
{
    Classes family = {0};
    ARRAY_PUSH(writer->arena, family, (Class *)type);
    for (size_t next = 0; next < family.count; next++) {
        const Classes *children = &family.items[next]->children;
        for (size_t i = 0; i < children->count; i++)
            ARRAY_PUSH(writer->arena, family, children->items[i]);
    }
    return family;
}

Strings query_class_iris(QueryWriter *writer, const Class *type)
{
    const Classes family = query_family(writer, type);
    Strings iris = {0};
    for (size_t i = 0; i < family.count; i++)
        ARRAY_PUSH(writer->arena, iris,
                   query_iri(writer, vocabulary_class(writer->vocabulary, family.items[i])));
    return iris;
}

/* NULL stands for any class. */
void query_note_class(QueryWriter *writer, const Class *type)
{
    const Classes classes = type ? query_family(writer, type) : writer->vocabulary->model->classes;
    for (size_t i = 0; i < classes.count; i++)
        if (map_add(&writer->noted, KEY_OF(classes.items[i])))
            ARRAY_PUSH(writer->lasting, writer->query->classes, classes.items[i]);
}

const char *query_instances(QueryWriter *writer, const char *variable, const Class *type)
{
    query_note_class(writer, type);
    Strings iris = query_class_iris(writer, type);
    if (iris.count == 1)
        return query_format(writer, "%s a %s .", variable, iris.items[0]);
    for (size_t i = 0; i < iris.count; i++)
        iris.items[i] = query_format(writer, "{ %s a %s }", variable, iris.items[i]);
    return query_join(writer, &iris, "\nUNION ");
}

Properties query_forms(QueryWriter *writer, const Hop *hop)
{
    const Classes family = query_family(writer, hop->holder);
    Properties forms = {0};
    for (size_t i = 0; i < family.count; i++) {
        const Class *type = family.items[i];
        Property *form = properties_find(i ? &type->properties : &type->slots, hop->property->space->uri,
                                         hop->property->name);
        if (form)
            ARRAY_PUSH(writer->arena, forms, form);
    }
    return forms;
}

/* An extension with another unit or datatype has an IRI of its own. */
static Strings property_iris(QueryWriter *writer, const Hop *hop)
{
    const Properties forms = query_forms(writer, hop);
    Strings iris = {0};
    query_note_class(writer, hop->holder);
    for (size_t i = 0; i < forms.count; i++) {
        const char *iri = query_iri(writer, vocabulary_property(writer->vocabulary, forms.items[i]));
        if (!strings_contain(&iris, iri))
            ARRAY_PUSH(writer->arena, iris, iri);
        if (map_add(&writer->noted, KEY_OF(forms.items[i])))
            ARRAY_PUSH(writer->lasting, writer->query->properties, forms.items[i]);
    }
    return iris;
}

static const char *verb_of(QueryWriter *writer, const Hop *hop)
{
    const Strings iris = property_iris(writer, hop);
    return query_join(writer, &iris, "|");
}

static const char *hop_pattern(QueryWriter *writer, const char *from, const Hop *hop, const char *to)
{
    const char *verb = verb_of(writer, hop);
    if (!hop->backwards)
        return query_format(writer, "%s %s %s .", from, verb, to);
    writer->query->needs_other_objects = true;
    const char *pattern = query_format(writer, "%s %s %s .", to, verb, from);
    /* Other classes than the holder may have the same RDF property. */
    if (writer->vocabulary->options->properties == O2R_PROPERTIES_SCOPED &&
        hop->property->declaration->owner == hop->holder)
        return pattern;
    const char *type = query_variable(writer, "class");
    const Strings iris = query_class_iris(writer, hop->holder);
    return query_format(writer, "%s\n%s a %s .\nFILTER(%s IN (%s))", pattern, to, type, type,
                        query_join(writer, &iris, ", "));
}

static const char *route_pattern(QueryWriter *writer, const char *from, const Route *route, const char *to)
{
    if (route->count == 1)
        return hop_pattern(writer, from, &route->hops[0], to);
    const char *link = query_variable(writer, "link");
    const char *to_link = hop_pattern(writer, from, &route->hops[0], link);
    return query_format(writer, "%s\n%s", to_link, hop_pattern(writer, link, &route->hops[1], to));
}

/* Structures, geometries and boxes are nodes of their own. Other equal values are the same term. */
static bool has_own_nodes(QueryWriter *writer, const Clause *step)
{
    const ValueForm form = vocabulary_form(writer->vocabulary, step->routes.items[0].hops[0].property);
    return step->type > CLAUSE_OBJECT || form == FORM_BOX ||
           (form == FORM_KEY && writer->vocabulary->options->keys == O2R_KEYS_CLASSES);
}

/* The pattern for the list of a reach's values. There is none if it has only one. */
static const char *list_pattern(QueryWriter *writer, const Reach *reach, const char *list)
{
    if (writer->vocabulary->options->lists != O2R_LISTS_RDF)
        query_refuse(writer, "it needs the lists of --lists rdf");
    writer->query->reads_order = true;
    const Strings iris = property_iris(writer, &reach->clause->routes.items[0].hops[0]);
    const char *property = query_variable(writer, "property");
    return query_format(writer, "%s o2r:list %s . %s o2r:property %s . FILTER(%s IN (%s))",
                        reach->parent->variable, list, list, property, property,
                        query_join(writer, &iris, ", "));
}

static const char *index_in_list(QueryWriter *writer, const Reach *reach)
{
    const uint32_t index = reach->clause->index;
    const char *list = query_variable(writer, "list");
    const char *pattern = list_pattern(writer, reach, list);
    if (index != INDEX_LAST && index > MAX_LIST_INDEX)
        return query_refuse(writer, "it has an index above %d", MAX_LIST_INDEX);
    const char *way = "rdf:first";
    for (uint32_t i = 1; i < index && index != INDEX_LAST; i++)
        way = query_format(writer, "rdf:rest/%s", way);
    const char *item = query_format(writer, "%s %s %s", list, way, reach->variable);
    if (index == INDEX_LAST) {
        const char *cell = query_variable(writer, "cell");
        item = query_format(writer, "%s rdf:rest* %s . %s rdf:rest rdf:nil ; rdf:first %s", list, cell, cell,
                            reach->variable);
    }
    const char *is_there = query_format(writer, "EXISTS { %s %s }", pattern, item);
    if (index != 1 && index != INDEX_LAST)
        return is_there;
    return query_format(writer, "NOT EXISTS { %s } || %s", pattern, is_there);
}

/* The IRI of a nested value ends with its position, unless it is the only one. That holds for a BAG too,
 * which has no list. The last value is the one whose IRI has no successor, which takes a single look-up. */
static const char *index_in_iri(QueryWriter *writer, const Reach *reach)
{
    const uint32_t index = reach->clause->index;
    const char *node = reach->variable;
    if (index == 1)
        return query_format(writer, "FILTER(!REGEX(STR(%s), \"/([2-9]|[0-9][0-9]+)$\"))", node);
    if (index != INDEX_LAST)
        return query_format(writer, "FILTER(STRENDS(STR(%s), \"/%" PRIu32 "\"))", node, index);
    const char *next = query_variable(writer, "next");
    return query_format(
        writer,
        "BIND(COALESCE(IRI(CONCAT(REPLACE(STR(%s), \"[0-9]+$\", \"\"), "
        "STR(xsd:integer(REPLACE(STR(%s), \"^.*/\", \"\")) + 1))), " NO_NODE ") AS %s)\n"
        "FILTER(NOT EXISTS { %s })",
        node, node, next,
        route_pattern(writer, reach->parent->variable, &reach->clause->routes.items[0], next));
}

void query_write_step(QueryWriter *writer, Reach *reach)
{
    const Clause *step = reach->clause;
    Strings routes = {0};
    for (size_t i = 0; i < step->routes.count; i++)
        ARRAY_PUSH(writer->arena, routes,
                   route_pattern(writer, reach->parent->variable, &step->routes.items[i], reach->variable));
    reach->pattern = query_join(writer, &routes, "\n} UNION {\n");
    if (routes.count > 1)
        reach->pattern = query_format(writer, "{\n%s\n}", reach->pattern);
    if (step->type == CLAUSE_STRUCTURE)
        query_note_class(writer, step->target);
    if (step->index && has_own_nodes(writer, step))
        reach->pattern = query_format(writer, "%s\n%s", reach->pattern, index_in_iri(writer, reach));
    else if (step->index)
        reach->pattern = query_format(writer, "%s\nFILTER(%s)", reach->pattern, index_in_list(writer, reach));
}

void query_add_cells(QueryWriter *writer, Reach *reach)
{
    const Clause *step = reach->clause;
    if (step->kind != CLAUSE_STEP || !step->many || step->is_role || has_own_nodes(writer, step))
        return;
    const char *list = query_variable(writer, "list");
    reach->cell = query_variable(writer, "cell");
    reach->pattern =
        query_format(writer, "%s\nOPTIONAL { %s %s rdf:rest* %s . %s rdf:first %s }", reach->pattern,
                     list_pattern(writer, reach, list), list, reach->cell, reach->cell, reach->variable);
}
