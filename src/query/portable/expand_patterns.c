/* This file expands a triple or a path: first its subject, then its object, and then its predicate. Paths
 * are taken apart as far as they can be, because Virtuoso gets few nested ones right. */
#include "query/portable/expander.h"

/* A triple, or a path that cannot be taken apart. */
typedef struct Piece {
    PatternTerm terms[POSITION_COUNT];
    const PropertyPath *path; /* or NULL */
} Piece;

static const char *expand_from(Expander *expander, Piece triple, TriplePosition position);

const char *expand_predicates(Expander *expander, const char *subject, const Strings *iris,
                              const char *object)
{
    QueryWriter *writer = &expander->writer;
    if (iris->count == 1 || !expander->held->data->view.is_virtuoso)
        return arena_printf(expander->arena, "%s %s %s", subject, write_iris(writer, iris, "|"), object);
    /* Virtuoso makes a union of "|", and its plans grow with the product of their sizes. */
    const char *predicate = write_node(writer, writer_new_variable(writer));
    return arena_printf(expander->arena, "%s %s %s FILTER(%s IN (%s))", subject, predicate, object, predicate,
                        write_iris(writer, iris, ", "));
}

/* Predicates. */

/* A branch for each IRI that the query allows the variable. NULL if it allows other values too. */
static const char *expand_listed(Expander *expander, Piece triple, TriplePosition position)
{
    const QueryWriter *writer = &expander->writer;
    const char *variable = write_node(writer, triple.terms[position]);
    const TermList choices = listed_values(expander, triple.terms[position].variable);
    Strings iris = {0}, branches = {0};
    for (size_t i = 0; i < choices.count; i++) {
        if (choices.items[i]->kind != TERM_IRI)
            return NULL;
        strings_add_once(&iris, expander->arena, choices.items[i]->text.data);
    }
    for (size_t i = 0; i < iris.count; i++) {
        triple.terms[position] = iri_node(expander, iris.items[i]);
        const char *pattern = expand_from(expander, triple, position == SUBJECT ? SUBJECT : OBJECT);
        ARRAY_PUSH(expander->arena, branches,
                   arena_printf(expander->arena, "%s BIND(%s AS %s)", pattern,
                                write_iri(writer, iris.items[i]), variable));
    }
    return iris.count ? arena_printf(expander->arena, "{ %s }", write_union(writer, &branches)) : NULL;
}

static const char *expand_predicate_variable(Expander *expander, Piece triple)
{
    const char *pattern = expand_listed(expander, triple, PREDICATE);
    const char *name = write_node(&expander->writer, triple.terms[PREDICATE]);
    return pattern ? pattern
                   : expander_refuse(expander, arena_printf(expander->arena, "the property %s", name),
                                     "list the ok: terms that it may be, in VALUES or with IN");
}

static const char *expand_predicate(Expander *expander, Piece triple)
{
    const QueryWriter *writer = &expander->writer;
    const PatternTerm *terms = triple.terms;
    if (!triple.path && term_is_portable(terms[PREDICATE].constant))
        return expand_property(expander, terms[SUBJECT], terms[PREDICATE].constant->text, terms[OBJECT]);
    const char *verb = triple.path ? write_path(writer, stated_path(expander, triple.path))
                                   : write_node(writer, terms[PREDICATE]);
    return arena_printf(expander->arena, "%s %s %s", write_node(writer, terms[SUBJECT]), verb,
                        write_node(writer, terms[OBJECT]));
}

/* Subjects and objects. */

static const char *expand_with(Expander *expander, Piece triple, TriplePosition position, PatternTerm node)
{
    triple.terms[position] = node;
    return position == SUBJECT ? expand_from(expander, triple, OBJECT) : expand_predicate(expander, triple);
}

static bool is_class_place(const Piece *triple, TriplePosition position)
{
    return position == OBJECT && !triple->path &&
           cell_is(triple->terms[PREDICATE].constant, IRI(rdf, "type"));
}

/* Those of the terms that the store has at that place. A path of no length needs no triple. */
static Strings held_among(Expander *expander, const Strings *iris, const Piece *triple,
                          TriplePosition position)
{
    const PatternTerm predicate = triple->terms[PREDICATE];
    Strings held = {0};
    if (is_class_place(triple, position)) {
        for (size_t i = 0; i < iris->count; i++)
            if (strings_contain(&expander->held->inventory.classes, iris->items[i]))
                ARRAY_PUSH(expander->arena, held, iris->items[i]);
        return held;
    }
    if (triple->path)
        return *iris;
    return held_nodes(expander->held, iris, position,
                      term_is_portable(predicate.constant) ? NULL : predicate.constant);
}

/* Several terms with one portable name give a row twice, unless they are classes that no object shares. */
static void note_repeats(Expander *expander, const Strings *held, bool are_classes)
{
    Map first_by_name = {0};
    Strings namesakes = {0};
    for (size_t i = 0; i < held->count; i++) {
        const Text name = inventory_portable_iri(&expander->held->inventory, text_of(held->items[i]));
        void **first = map_slot(&first_by_name, name);
        if (*first) {
            strings_add_once(&namesakes, expander->arena, *(const char **)*first);
            strings_add_once(&namesakes, expander->arena, held->items[i]);
        } else {
            *first = &held->items[i];
        }
    }
    map_free(&first_by_name);
    if (are_classes ? held_have_repeats(expander->held, &namesakes, true) : namesakes.count > 0)
        expander->may_repeat = true;
}

static const char *expand_constant(Expander *expander, Piece triple, TriplePosition position)
{
    const Text iri = triple.terms[position].constant->text;
    Strings aliases = inventory_aliases(&expander->held->inventory, iri), branches = {0};
    strings_add_once(&aliases, expander->arena, iri.data);
    const Strings held = aliases.count > 1 ? held_among(expander, &aliases, &triple, position) : aliases;
    if (held.count == 0)
        return expand_with(expander, triple, position, triple.terms[position]);
    note_repeats(expander, &held, is_class_place(&triple, position));
    for (size_t i = 0; i < held.count; i++)
        ARRAY_PUSH(expander->arena, branches,
                   expand_with(expander, triple, position, iri_node(expander, held.items[i])));
    return write_union(&expander->writer, &branches);
}

static bool is_named(const Expander *expander, Variable variable, Text iri)
{
    for (size_t i = 0; i < expander->variables.named.count; i++) {
        const NamedTerm *named = &expander->variables.named.items[i];
        if (named->variable == variable && text_equal(named->term->text, iri))
            return true;
    }
    return false;
}

/* The stated terms that a portable variable may meet at that place. */
static Strings terms_to_rename(Expander *expander, const Piece *triple, TriplePosition position)
{
    Inventory *inventory = &expander->held->inventory;
    Strings wanted = {0}, stated = {0};
    if (is_class_place(triple, position))
        return inventory->classes;
    for (size_t i = 0; i < expander->variables.named.count; i++)
        strings_add_once(&wanted, expander->arena, expander->variables.named.items[i].term->text.data);
    for (size_t i = 0; i < expander->keys.count; i++)
        strings_add_once(&wanted, expander->arena,
                         inventory_portable_iri(inventory, text_of(expander->keys.items[i])).data);
    for (size_t i = 0; i < inventory->classes.count && triple->path; i++)
        strings_add_once(&wanted, expander->arena,
                         inventory_portable_iri(inventory, text_of(inventory->classes.items[i])).data);
    for (size_t i = 0; i < wanted.count; i++) {
        const Strings aliases = inventory_aliases(inventory, text_of(wanted.items[i]));
        for (size_t j = 0; j < aliases.count; j++)
            ARRAY_PUSH(expander->arena, stated, aliases.items[j]);
    }
    return held_among(expander, &stated, triple, position);
}

/* A table in VALUES would be shorter, but Virtuoso's compiler fails on several of those. */
const char *expand_renaming(Expander *expander, const char *stated, const Strings *iris, const char *variable)
{
    Arena *arena = expander->arena;
    const QueryWriter *writer = &expander->writer;
    Cases cases = {0};
    for (size_t i = 0; i < iris->count; i++) {
        const Text iri = text_of(iris->items[i]),
                   portable = inventory_portable_iri(&expander->held->inventory, iri);
        const char *condition = arena_printf(arena, "%s = %s", stated, write_iri(writer, iri.data));
        if (iris->count <= MOST_CASES ||
            !text_equal(text_after_last(iri, "#"), text_after_last(portable, "#")))
            ARRAY_PUSH(arena, cases, (Case){condition, write_iri(writer, portable.data)});
    }
    const char *otherwise =
        cases.count == iris->count
            ? stated
            : arena_printf(arena, "IRI(CONCAT(\"" PORTABLE_NAMESPACE "\", STRAFTER(STR(%s), \"#\")))",
                           stated);
    return arena_printf(arena, "%s BIND(%s AS %s)", write_choice(writer, stated, iris),
                        write_cases(writer, &cases, otherwise), variable);
}

/* One branch renames versioned terms, and the other takes all the rest as it is. */
static const char *expand_variable(Expander *expander, Piece triple, TriplePosition position)
{
    QueryWriter *writer = &expander->writer;
    Inventory *inventory = &expander->held->inventory;
    const PatternTerm variable = triple.terms[position];
    const Strings stated = terms_to_rename(expander, &triple, position);
    Strings renamed = {0}, hidden = {0};
    for (size_t i = 0; i < stated.count; i++) {
        const Text iri = text_of(stated.items[i]), portable = inventory_portable_iri(inventory, iri);
        const bool stays = is_named(expander, variable.variable, iri);
        if (text_equal(iri, portable) || (stays && !is_named(expander, variable.variable, portable)))
            continue;
        ARRAY_PUSH(expander->arena, renamed, iri.data);
        if (!stays)
            ARRAY_PUSH(expander->arena, hidden, iri.data);
    }
    const char *rest = expand_with(expander, triple, position, variable);
    if (renamed.count == 0)
        return rest;
    note_repeats(expander, &stated, is_class_place(&triple, position));
    const PatternTerm helper = writer_new_variable(writer);
    const char *name = write_node(writer, variable);
    return arena_printf(expander->arena, "{ %s %s } UNION { %s FILTER(%s NOT IN (%s)) }",
                        expand_with(expander, triple, position, helper),
                        expand_renaming(expander, write_node(writer, helper), &renamed, name), rest, name,
                        write_iris(writer, &hidden, ", "));
}

static const char *expand_from(Expander *expander, Piece triple, TriplePosition position)
{
    const PatternTerm node = triple.terms[position], predicate = triple.terms[PREDICATE];
    if (position == OBJECT && !triple.path && portable_variables_have(&expander->variables, predicate))
        return predicate.constant ? expand_predicate(expander, triple)
                                  : expand_predicate_variable(expander, triple);
    if (!portable_variables_have(&expander->variables, node) || expander_leaves_stated(expander, node))
        return expand_with(expander, triple, position, node);
    if (node.constant)
        return expand_constant(expander, triple, position);
    const char *listed = expand_listed(expander, triple, position);
    return listed ? listed : expand_variable(expander, triple, position);
}

static const char *expand_triple(Expander *expander, Piece triple)
{
    QueryWriter *writer = &expander->writer;
    expander->may_repeat = false;
    expander->needs_subquery = false;
    const char *pattern = expand_from(expander, triple, SUBJECT);
    if (!expander->may_repeat && !expander->needs_subquery)
        return pattern;
    Strings columns = {0};
    for (TriplePosition position = 0; position < POSITION_COUNT; position++)
        if (!triple.terms[position].constant && (position != PREDICATE || !triple.path))
            strings_add_once(&columns, expander->arena, write_node(writer, triple.terms[position]));
    if (columns.count == 0)
        return arena_printf(expander->arena, "FILTER EXISTS { %s }", pattern);
    return arena_printf(expander->arena, "{ SELECT %s%s { %s } }", expander->may_repeat ? "DISTINCT " : "",
                        write_joined(writer, &columns, " "), pattern);
}

static const char *expand_path(Expander *expander, PatternTerm from, const PropertyPath *path, PatternTerm to)
{
    Strings parts = {0};
    PropertyPath rest = *path;
    switch (path->kind) {
    case PATH_LINK:
        return expand_triple(expander, (Piece){{from, {path->iri, NO_VARIABLE}, to}, NULL});
    case PATH_INVERSE:
        return expand_path(expander, to, path->parts.items[0], from);
    case PATH_SEQUENCE:
        while (rest.parts.count > 1) {
            const PatternTerm between = writer_new_variable(&expander->writer);
            const PropertyPath *first =
                portable_split_sequence(&expander->variables, &rest, from, between.variable, to);
            ARRAY_PUSH(expander->arena, parts, expand_path(expander, from, first, between));
            from = between;
        }
        ARRAY_PUSH(expander->arena, parts, expand_path(expander, from, rest.parts.items[0], to));
        return write_joined(&expander->writer, &parts, " . ");
    case PATH_ALTERNATIVE:
        for (size_t i = 0; i < path->parts.count; i++)
            ARRAY_PUSH(expander->arena, parts, expand_path(expander, from, path->parts.items[i], to));
        return write_union(&expander->writer, &parts);
    default:
        return expand_triple(expander, (Piece){{from, {NULL, NO_VARIABLE}, to}, path});
    }
}

const char *expand_element(Expander *expander, const PatternElement *element)
{
    const PatternTerm *terms = element->triple.terms;
    if (element->kind == ELEMENT_PATH)
        return expand_path(expander, terms[SUBJECT], element->path, terms[OBJECT]);
    return expand_triple(expander, (Piece){{terms[SUBJECT], terms[PREDICATE], terms[OBJECT]}, NULL});
}
