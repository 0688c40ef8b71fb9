/* Writes the simplest MANDATORY constraints in SHACL Core, which every validator knows. They are made of NOT,
 * AND, OR, DEFINED, and comparisons of an object's own attribute with a constant.
 *
 * A condition may be true, false or undefined, and only false is a violation. So the shape of a condition
 * accepts the objects for which it is not false, and its negated shape those for which it is not true. */
#include "export/shapes.h"

/* The property, if the clause is the one value of an attribute of the object itself. Else NULL. */
static const Property *own_attribute(const Clause *clause)
{
    if (clause->kind != CLAUSE_STEP || clause->many || clause->index || clause->routes.count != 1 ||
        clause->arguments.items[0]->kind != CLAUSE_MEMBER)
        return NULL;
    const Route *route = &clause->routes.items[0];
    return route->count == 1 && !route->hops[0].backwards ? route->hops[0].property : NULL;
}

/* Other numbers are rounded before they are compared, and an extended enumeration has IRIs of its own. */
static bool has_plain_values(const ShapeWriter *writer, const Property *property, ClauseType type)
{
    if (type == CLAUSE_CODE)
        return writer->options->keys == O2R_KEYS_INDIVIDUALS && property->target &&
               property->target->children.count + property->target->parents.count == 0;
    if (vocabulary_form(&writer->vocabulary, property) != FORM_LITERAL)
        return false;
    if (type == CLAUSE_NUMBER)
        return string_is(property->literal.datatype->name, "integer");
    return type == CLAUSE_TEXT && property->literal.datatype == datatype_string;
}

static bool is_core_comparison(const ShapeWriter *writer, const Clause *clause)
{
    if (clause->kind != CLAUSE_OPERATION || clause->operation < OPERATION_EQUAL ||
        clause->operation > OPERATION_AT_LEAST)
        return false;
    const Property *property = own_attribute(clause->arguments.items[0]);
    const Clause *constant = clause->arguments.items[1];
    if (!property || constant->kind != CLAUSE_CONSTANT || !has_plain_values(writer, property, constant->type))
        return false;
    if (constant->type == CLAUSE_NUMBER)
        return datatype_fits(property->literal.datatype, text_of(constant->text));
    return clause->operation <= OPERATION_UNEQUAL;
}

static bool is_connective(const Clause *clause)
{
    return clause_is_operation(clause, OPERATION_NOT) || clause_is_operation(clause, OPERATION_AND) ||
           clause_is_operation(clause, OPERATION_OR);
}

static bool is_always_defined(const Clause *clause)
{
    for (size_t i = 0; is_connective(clause) && i < clause->arguments.count; i++)
        if (!is_always_defined(clause->arguments.items[i]))
            return false;
    return is_connective(clause) || clause_is_operation(clause, OPERATION_DEFINED);
}

static bool needs_both(const Clause *clause, bool negated)
{
    return clause_is_operation(clause, negated ? OPERATION_OR : OPERATION_AND);
}

static bool is_core(const ShapeWriter *writer, const Clause *clause, bool negated)
{
    Clause const *const *arguments = clause->arguments.items;
    if (clause_is_operation(clause, OPERATION_DEFINED))
        return own_attribute(arguments[0]) != NULL;
    if (clause_is_operation(clause, OPERATION_NOT))
        return is_core(writer, arguments[0], !negated);
    if (!is_connective(clause))
        return is_core_comparison(writer, clause);
    /* See write_pair: the first would be written twice, which is kept from multiplying. */
    if (needs_both(clause, negated) && is_connective(arguments[0]) && !is_always_defined(arguments[0]))
        return false;
    return is_core(writer, arguments[0], negated) && is_core(writer, arguments[1], negated);
}

bool shape_can_say(const ShapeWriter *writer, const Constraint *constraint)
{
    const Extent *extent = &constraint->extent;
    return constraint->kind == CONSTRAINT_MANDATORY && extent->members.count == 1 && !extent->condition &&
           is_core(writer, constraint->condition, false);
}

static Term attribute_shape(ShapeWriter *writer, const Term *shape, const Clause *clause)
{
    const Property *property = own_attribute(clause->arguments.items[0]);
    return shape_property(writer, shape, vocabulary_property(&writer->vocabulary, property));
}

/* Core says of each value, so a missing one passes either way. */
static void write_comparison(ShapeWriter *writer, const Term *shape, const Clause *clause, bool negated)
{
    static const Term bounds[] = {[OPERATION_LESS] = IRI_INIT(sh, "maxExclusive"),
                                  [OPERATION_AT_MOST] = IRI_INIT(sh, "maxInclusive"),
                                  [OPERATION_GREATER] = IRI_INIT(sh, "minExclusive"),
                                  [OPERATION_AT_LEAST] = IRI_INIT(sh, "minInclusive")};
    static const Term integer = IRI_INIT(xsd, "integer");
    const Clause *constant = clause->arguments.items[1];
    const Text text = text_of(constant->text);
    Term holder = attribute_shape(writer, shape, clause);
    if (negated != (clause->operation == OPERATION_UNEQUAL))
        holder = shape_nest(writer, &holder, IRI(sh, "not"));
    if (clause->operation > OPERATION_UNEQUAL) {
        sink_literal(writer->sink, &holder, &bounds[clause->operation], text, &integer);
    } else if (constant->type == CLAUSE_NUMBER) {
        /* sh:in would tell 7 from 07. */
        sink_literal(writer->sink, &holder, &bounds[OPERATION_AT_LEAST], text, &integer);
        sink_literal(writer->sink, &holder, &bounds[OPERATION_AT_MOST], text, &integer);
    } else {
        const Class *table = own_attribute(clause->arguments.items[0])->target;
        const Term value = constant->type == CLAUSE_CODE
                               ? vocabulary_key_value(&writer->vocabulary, &writer->arena, table, text)
                               : term_literal(text, NULL);
        ListWriter list = list_begin(writer->sink, &writer->arena, &holder, IRI(sh, "in"));
        list_add(&list, &value);
        list_end(&list);
    }
}

static void write_condition(ShapeWriter *writer, const Term *shape, const Clause *clause, bool negated);

static void add_condition(ShapeWriter *writer, ListWriter *list, const Clause *clause, bool negated)
{
    const Term item = shape_item(writer, list);
    write_condition(writer, &item, clause, negated);
}

static void write_pair(ShapeWriter *writer, const Term *shape, const Clause *clause, bool negated)
{
    const Clause *first = clause->arguments.items[0], *second = clause->arguments.items[1];
    const bool both = needs_both(clause, negated);
    ListWriter list = list_begin(writer->sink, &writer->arena, shape, both ? IRI(sh, "and") : IRI(sh, "or"));
    add_condition(writer, &list, first, negated);
    if (!both || is_always_defined(first)) {
        add_condition(writer, &list, second, negated);
    } else {
        /* Where the first is undefined, the second is not looked at. */
        const Term rest = shape_item(writer, &list);
        ListWriter choices = list_begin(writer->sink, &writer->arena, &rest, IRI(sh, "or"));
        add_condition(writer, &choices, first, !negated);
        add_condition(writer, &choices, second, negated);
        list_end(&choices);
    }
    list_end(&list);
}

static void write_condition(ShapeWriter *writer, const Term *shape, const Clause *clause, bool negated)
{
    if (clause_is_operation(clause, OPERATION_DEFINED)) {
        const Term property = attribute_shape(writer, shape, clause);
        shape_counts(writer, &property, negated ? 0 : 1, negated ? 0 : UNBOUNDED);
    } else if (clause_is_operation(clause, OPERATION_NOT)) {
        write_condition(writer, shape, clause->arguments.items[0], !negated);
    } else if (is_connective(clause)) {
        write_pair(writer, shape, clause, negated);
    } else {
        write_comparison(writer, shape, clause, negated);
    }
}

void shape_condition(ShapeWriter *writer, const Term *shape, const Constraint *constraint)
{
    /* Beneath sh:node, a violation is one result, which has the message of the outer shape. */
    const Term inner = shape_nest(writer, shape, IRI(sh, "node"));
    write_condition(writer, &inner, constraint->condition, false);
}
