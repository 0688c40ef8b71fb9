/* Writes the SELECT for each kind of constraint. Where objects are compared, a subquery groups them by their
 * keys, and is joined by OPTIONAL, so that no engine can make a product of it. */
#include "export/constraint_writer.h"

enum {
    SHOWN_LENGTH = 80
};

#define BASKET "?basket"

static QueryScope new_scope(QueryWriter *writer)
{
    return (QueryScope){.writer = writer, .basket = writer->constraint->per_basket ? BASKET : NULL};
}

static void add_line(QueryScope *scope, const char *line)
{
    ARRAY_PUSH(scope->writer->arena, scope->calculations, line);
}

static const char *select_rows(QueryWriter *writer, const char *patterns)
{
    return query_format(writer, "SELECT DISTINCT $this ?value WHERE {\n%s\n}", patterns);
}

static const char *select_each_object(QueryWriter *writer)
{
    QueryScope scope = new_scope(writer);
    query_add_extent(&scope, &writer->constraint->extent, "$this");
    query_filter(&scope, query_format(writer, "!%s", query_value(&scope, writer->constraint->condition)));
    return select_rows(writer, query_scope_text(&scope));
}

/* A basket with no object of the class is known by its label. */
static const char *basket_of_topic(QueryWriter *writer)
{
    const char *topic = writer->query->owner->package;
    return query_format(writer, BASKET " a o2r:Dataset ; rdfs:label %s .",
                        query_string(writer, text_of(topic ? topic : "")));
}

static const char *baskets(QueryWriter *writer)
{
    const char *member = query_variable(writer, "object");
    const char *objects = query_instances(writer, member, writer->query->owner);
    return query_format(writer,
                        "{\nSELECT DISTINCT $this " BASKET " WHERE {\n{\n%s\n" BASKET
                        " rdfs:member %s .\n} UNION {\n%s\n}\n}\n}",
                        objects, member, basket_of_topic(writer));
}

/* Data is about the class if it has an object of it, or a basket that could. ilivalidator does not count the
 * latter for a constraint with WHERE, and models rely on that. */
static const char *applies(QueryWriter *writer)
{
    const char *objects = query_instances(writer, query_variable(writer, "object"), writer->query->owner);
    if (writer->constraint->extent.condition)
        return query_format(writer, "EXISTS {\n%s\n}", objects);
    writer->query->reads_basket = true;
    return query_format(writer, "EXISTS {\n%s\n} || EXISTS { %s }", objects, basket_of_topic(writer));
}

/* The function of a condition that says no more than that the class's own surfaces do not clash; else NULL.
 */
static const ConstraintFunction *pairwise_function(QueryWriter *writer, const Clause *condition)
{
    const ConstraintFunction *function =
        condition->kind == CLAUSE_FUNCTION ? query_find_function(writer, condition) : NULL;
    if (!function || function->form != FUNCTION_OF_SURFACE_PAIRS)
        return NULL;
    const Clause *origin = clause_origin(condition->arguments.items[0]);
    const Clause *first = origin->kind == CLAUSE_ALL ? origin->extent->members.items[0] : NULL;
    return first && first->arguments.count == 0 && first->target == writer->query->owner ? function : NULL;
}

static const char *select_set(QueryWriter *writer)
{
    const Clause *condition = writer->constraint->condition;
    QueryScope scope = new_scope(writer);
    const ConstraintFunction *function = pairwise_function(writer, condition);
    if (function)
        return select_rows(writer, query_clashing_objects(&scope, condition->arguments.items[0], function));
    /* The manual allows no attributes here. Models have them all the same, and mean each object. */
    if (writer->constraint->is_about_each)
        return select_each_object(writer);
    writer->query->focus = FOCUS_CLASS;
    writer->query->needs_other_objects = true;
    if (scope.basket)
        add_line(&scope, baskets(writer));
    else
        query_filter(&scope, applies(writer));
    query_filter(&scope, query_format(writer, "!%s", query_value(&scope, condition)));
    if (scope.basket)
        add_line(&scope, "BIND(" BASKET " AS ?value)");
    return select_rows(writer, query_scope_text(&scope));
}

/* A text that differs for each object of the extent. */
static const char *identity(QueryScope *scope, const Extent *extent)
{
    QueryWriter *writer = scope->writer;
    if (extent->members.count == 1)
        return query_reach(scope, extent->members.items[0])->variable;
    Strings parts = {0};
    for (size_t i = 0; i < extent->members.count; i++) {
        const Reach *member = query_reach(scope, extent->members.items[i]);
        ARRAY_PUSH(writer->arena, parts,
                   query_format(writer, "STR(COALESCE(%s, %s))",
                                member->cell ? member->cell : member->variable, member->variable));
    }
    return query_bind(scope, query_format(writer, "CONCAT(%s)", query_join(writer, &parts, ", \" \", ")));
}

/* As in a MANDATORY constraint, an object meets a condition that cannot be computed. */
static const char *select_plausibility(QueryWriter *writer)
{
    const Constraint *constraint = writer->constraint;
    QueryScope scope = new_scope(writer);
    writer->query->focus = FOCUS_CLASS;
    query_add_extent(&scope, &constraint->extent, NULL);
    const char *object = identity(&scope, &constraint->extent);
    add_line(&scope, query_format(writer, "BIND(IF(COALESCE(%s, true), 100, 0) AS ?share)",
                                  query_value(&scope, constraint->condition)));
    return query_format(writer,
                        "SELECT $this (ROUND(AVG(?least) * 100) / 100 AS ?value) WHERE {\n"
                        "SELECT $this %s (MIN(?share) AS ?least) WHERE {\n%s\n} GROUP BY $this %s\n"
                        "} GROUP BY $this HAVING (SUM(?least) %s %s * COUNT(*))",
                        object, query_scope_text(&scope), object, constraint->at_most ? ">" : "<",
                        constraint->percentage);
}

/* Binds ?key1 and so on, and keeps the rows that have them all. Returns their names. */
static const char *add_keys(QueryScope *scope, const Clauses *keys)
{
    QueryWriter *writer = scope->writer;
    Strings names = {0};
    for (size_t i = 0; i < keys->count; i++) {
        const char *name = query_format(writer, "?key%zu", i + 1);
        add_line(scope, query_format(writer, "BIND(%s AS %s)", query_value(scope, keys->items[i]), name));
        query_filter(scope, query_format(writer, "BOUND(%s)", name));
        ARRAY_PUSH(writer->arena, names, name);
    }
    if (scope->basket)
        ARRAY_PUSH(writer->arena, names, scope->basket);
    return query_join(writer, &names, " ");
}

static void add_shown(QueryScope *scope, const char *variable)
{
    QueryWriter *writer = scope->writer;
    const Clauses *shown = &writer->constraint->shown;
    Strings parts = {0};
    for (size_t i = 0; i < shown->count; i++) {
        const Clause *clause = shown->items[i];
        const char *text = query_format(writer, "STR(%s)", query_value(scope, clause));
        if (clause->type == CLAUSE_OBJECT)
            text = query_format(writer, "REPLACE(%s, \"^.*/\", \"\")", text);
        else if (clause->type == CLAUSE_STRUCTURE)
            text = "\"a structure\"";
        else if (clause->type >= CLAUSE_POINT)
            text =
                query_format(writer, "SUBSTR(REPLACE(%s, \"^<[^>]*> \", \"\"), 1, %d)", text, SHOWN_LENGTH);
        ARRAY_PUSH(writer->arena, parts, text);
    }
    add_line(scope, query_format(writer, "BIND(CONCAT(%s) AS %s)", query_join(writer, &parts, ", \", \", "),
                                 variable));
}

static const char *select_local_uniqueness(QueryWriter *writer)
{
    const Constraint *constraint = writer->constraint;
    QueryScope scope = {.writer = writer};
    query_add_extent(&scope, &constraint->extent, "$this");
    const char *element = identity(&scope, &constraint->extent);
    const char *keys = add_keys(&scope, &constraint->keys);
    add_shown(&scope, "?shown");
    return query_format(writer,
                        "SELECT $this (MIN(?shown) AS ?value) WHERE {\n%s\n} GROUP BY $this %s HAVING "
                        "(COUNT(DISTINCT %s) > 1)",
                        query_scope_text(&scope), keys, element);
}

/* The objects with their keys, and ?value. */
static const char *keyed_objects(QueryWriter *writer)
{
    QueryScope scope = new_scope(writer);
    query_add_extent(&scope, &writer->constraint->extent, "$this");
    add_keys(&scope, &writer->constraint->keys);
    add_shown(&scope, "?value");
    return query_format(writer, "{\n%s\n}", query_scope_text(&scope));
}

/* The objects that those with the same keys are looked for among. */
typedef struct Rivals {
    const char *patterns;
    const char *keys;
    const char *object;   /* the variable of the one that gets the blame */
    const char *identity; /* the variable that tells them apart */
} Rivals;

static Rivals rivals_in(QueryWriter *writer, const Constraint *constraint)
{
    QueryScope all = new_scope(writer);
    query_add_extent(&all, &constraint->extent, NULL);
    Rivals rivals = {.identity = identity(&all, &constraint->extent)};
    rivals.keys = add_keys(&all, &constraint->keys);
    rivals.object = query_reach(&all, constraint->extent.members.items[0])->variable;
    rivals.patterns = query_scope_text(&all);
    return rivals;
}

/* An object that is in two branches counts twice. */
static Rivals rivals_in_branches(QueryWriter *writer)
{
    const Constraint *constraint = writer->constraint;
    Rivals all = {.keys = "", .object = "?rival", .identity = "?identity"};
    Strings groups = {0};
    for (size_t i = 0; i < constraint->branches.count && !writer->query->reason; i++) {
        const Rivals branch = rivals_in(writer, constraint->branches.items[i]);
        all.keys = branch.keys;
        ARRAY_PUSH(writer->arena, groups,
                   query_format(writer, "{\n%s\nBIND(%s AS %s)\nBIND(CONCAT(\"%zu \", STR(%s)) AS %s)\n}",
                                branch.patterns, branch.object, all.object, i, branch.identity,
                                all.identity));
    }
    all.patterns = query_join(writer, &groups, " UNION ");
    return all;
}

static const char *select_uniqueness(QueryWriter *writer)
{
    const Constraint *constraint = writer->constraint;
    if (constraint->local)
        return select_local_uniqueness(writer);
    const char *objects = keyed_objects(writer);
    const Rivals all =
        constraint->branches.count ? rivals_in_branches(writer) : rivals_in(writer, constraint);
    return query_format(writer,
                        "SELECT DISTINCT $this ?value ?other WHERE {\n%s\nOPTIONAL {\n"
                        "SELECT $this %s (MIN(%s) AS ?least) (MAX(%s) AS ?greatest) WHERE {\n%s\n} "
                        "GROUP BY $this %s HAVING (COUNT(DISTINCT %s) > 1)\n}\nFILTER(BOUND(?least))\n"
                        "BIND(IF($this = ?least, ?greatest, ?least) AS ?other)\n}",
                        objects, all.keys, all.object, all.object, all.patterns, all.keys, all.identity);
}

static const char *select_existence(QueryWriter *writer)
{
    const Constraint *constraint = writer->constraint;
    const char *objects = keyed_objects(writer);
    Strings places = {0};
    for (size_t i = 0; i < constraint->occurrences.count; i++) {
        const Occurrence *occurrence = &constraint->occurrences.items[i];
        const Clause *key = occurrence->key;
        QueryScope scope = {.writer = writer};
        query_add_extent(&scope, &occurrence->extent, NULL);
        add_keys(&scope, &(Clauses){&key, 1, 1});
        ARRAY_PUSH(writer->arena, places, query_scope_text(&scope));
    }
    return select_rows(writer,
                       query_format(writer,
                                    "%s\nOPTIONAL {\nSELECT DISTINCT $this ?key1 (true AS ?found) WHERE "
                                    "{\n{\n%s\n}\n}\n}\nFILTER(!BOUND(?found))",
                                    objects, query_join(writer, &places, "\n} UNION {\n")));
}

static const char *select_of_kind(QueryWriter *writer)
{
    switch (writer->constraint->kind) {
    case CONSTRAINT_PLAUSIBILITY:
        return select_plausibility(writer);
    case CONSTRAINT_EXISTENCE:
        return writer->constraint->condition ? select_each_object(writer) : select_existence(writer);
    case CONSTRAINT_UNIQUE:
        return select_uniqueness(writer);
    case CONSTRAINT_SET:
        return select_set(writer);
    case CONSTRAINT_TEXT:
    case CONSTRAINT_MANDATORY:
        break;
    }
    return select_each_object(writer);
}

static const char *fault_of(QueryWriter *writer)
{
    const Constraint *constraint = writer->constraint;
    const bool is_about_surfaces = constraint->condition && constraint->condition->kind == CLAUSE_FUNCTION &&
                                   constraint->condition->arguments.count &&
                                   text_starts_with(text_of(constraint->condition->text), "areAreas");
    if (is_about_surfaces)
        return text_contains(text_of(constraint->condition->text), "WithoutGaps")
                   ? "surfaces overlap or leave a gap"
                   : "surfaces overlap";
    switch (constraint->kind) {
    case CONSTRAINT_PLAUSIBILITY:
        return constraint->at_most ? "too high a percentage of the objects meets the condition"
                                   : "too low a percentage of the objects meets the condition";
    case CONSTRAINT_EXISTENCE:
        return "the value does not occur where it is required";
    case CONSTRAINT_UNIQUE:
        return constraint->local ? "two of its elements have the same values"
                                 : "another object has the same values";
    default:
        return "the condition is false";
    }
}

void query_translate(QueryWriter *writer)
{
    const Constraint *constraint = writer->constraint;
    ConstraintQuery *query = writer->query;
    const char *text = select_of_kind(writer);
    if (query->reason)
        return;
    query->select = query_finish(writer, text);
    const char *fault = fault_of(writer);
    if (constraint->explanation)
        fault = query_format(writer, "%s (%s)", fault, constraint->explanation);
    /* A name from a comment is not in the source. */
    const bool adds_name = constraint->name && !strstr(constraint->source, constraint->name);
    query->message = arena_printf(writer->lasting, "%s: %s%s%s", fault, adds_name ? constraint->name : "",
                                  adds_name ? ": " : "", constraint->source);
}
