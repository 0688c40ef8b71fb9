/* This file turns the RDF nodes that were read into entities. It resolves lists, unions and intersections,
 * and gives each entity its labels and its named neighbours. */
#include "align/terms.h"

#include "base/encoding.h"
#include "base/iri.h"
#include "base/memory.h"

#include <stdlib.h>

enum {
    MAX_ANCESTORS = 24,
    MAX_NEIGHBOURS = 32, /* parents, domains or ranges of one entity */
    MAX_LIST_STEPS = 4096,
    IMPLYING_ROUNDS = 3
};

#define SECONDARY_LABEL 0.95F /* the weight of a synonym, and of a local name beside a label */

bool entities_contain(const AlignEntities *entities, const AlignEntity *entity)
{
    for (size_t i = 0; i < entities->count; i++)
        if (entities->items[i] == entity)
            return true;
    return false;
}

Text iri_local_name(const char *iri)
{
    Text text = text_of(iri);
    while (text_ends_with(text, "/") || text_ends_with(text, "#"))
        text.length--;
    return text_after_last(text, "#/:");
}

/* A term of GeoSPARQL, SKOS or the like that a side uses, but does not describe. */
static bool is_borrowed(const AlignEntity *node)
{
    for (size_t i = 0; node->iri && node->labels.count == 0 && well_known_prefixes[i]; i++)
        if (text_starts_with(text_of(node->iri), well_known_prefixes[i]->iri.data))
            return true;
    return false;
}

/* The vocabularies in which ontologies are written are on both sides, and need no aligning. */
static bool is_matchable(const AlignEntity *node)
{
    static const Prefix *const built_in[] = {&prefix_rdf, &prefix_rdfs, &prefix_owl, &prefix_xsd,
                                             &prefix_o2r};
    if (!node->iri || node->excluded || node->kind == KIND_NONE)
        return false;
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        if (text_starts_with(text_of(node->iri), built_in[i]->iri.data))
            return false;
    return true;
}

static void add_all(Arena *arena, AlignEntities *list, const AlignEntities *more)
{
    for (size_t i = 0; i < more->count && list->count < MAX_LIST_STEPS; i++)
        ARRAY_PUSH(arena, *list, more->items[i]);
}

/* Adds the objects, which are mostly lists. */
static void add_objects(Arena *arena, AlignEntities *list, const Side *side, const AlignEntity *subject,
                        const Term *predicate)
{
    for (TripleCursor objects = graph_objects(side->statements.graph, subject->id, predicate);
         list->count < MAX_LIST_STEPS && cursor_next(&objects);)
        if (side->nodes[objects.triple.ids[OBJECT]])
            ARRAY_PUSH(arena, *list, side->nodes[objects.triple.ids[OBJECT]]);
}

/* The named nodes in a list, and in the lists, enumerations and classes among them that `joining` builds:
 * owl:unionOf or owl:intersectionOf. They live in `scratch`. */
static AlignEntities flatten(const Side *side, Arena *scratch, const AlignEntities *list, const Term *joining)
{
    const Term *const steps[] = {IRI(rdf, "first"), IRI(rdf, "rest"), IRI(owl, "oneOf"), joining};
    AlignEntities queue = {0}, named = {0};
    add_all(scratch, &queue, list);
    for (size_t i = 0; i < queue.count; i++) {
        AlignEntity *node = queue.items[i];
        if (node->iri)
            ARRAY_PUSH(scratch, named, node);
        for (size_t j = 0; !node->iri && j < COUNT_OF(steps); j++)
            add_objects(scratch, &queue, side, node, steps[j]);
    }
    return named;
}

/* The named members of the union or enumeration that the class is. */
static AlignEntities members_of(const Side *side, Arena *scratch, const AlignEntity *type,
                                const Term *predicate)
{
    AlignEntities lists = {0};
    add_objects(scratch, &lists, side, type, predicate);
    return flatten(side, scratch, &lists, IRI(owl, "unionOf"));
}

static void mark_enumerated(const Side *side, Arena *scratch, AlignEntity *type)
{
    const AlignEntities values = members_of(side, scratch, type, IRI(owl, "oneOf"));
    for (size_t i = 0; i < values.count; i++) {
        AlignEntity *value = values.items[i];
        if (value->kind == KIND_NONE)
            value->kind = KIND_VALUE;
        if (!value->type)
            value->type = type;
    }
}

static int by_iri(const void *a, const void *b)
{
    return strcmp((*(AlignEntity *const *)a)->iri, (*(AlignEntity *const *)b)->iri);
}

/* Replaces the list with the matchable entities in `found`, sorted so that the order of the statements
 * does not matter. */
static void keep_matchable(Side *side, AlignEntities *list, AlignEntities found, const AlignEntity *owner)
{
    if (found.count > 1)
        qsort(found.items, found.count, sizeof *found.items, by_iri);
    list->count = 0;
    for (size_t i = 0; i < found.count && list->count < MAX_NEIGHBOURS; i++)
        if (found.items[i] != owner && is_matchable(found.items[i]) &&
            !entities_contain(list, found.items[i]))
            ARRAY_PUSH(&side->arena, *list, found.items[i]);
}

/* Codes such as "CB02645" or "c-7914897-1988765" say nothing. */
static bool is_code(Text name)
{
    size_t digits = 0;
    for (size_t i = 0; i < name.length; i++)
        if (char_is_digit(name.data[i]))
            digits++;
    return digits >= 4 || 2 * digits >= name.length;
}

static void add_local_name(Side *side, AlignEntity *entity)
{
    Buffer plain = {0};
    iri_add_unescaped(&plain, iri_local_name(entity->iri));
    Text name = buffer_text(&plain);
    if (entity_is_property(entity))
        name.length = text_find(name, "___");
    /* A key value's local name, "Table.code", is mostly its table's, so it serves only if there is no label.
     */
    const bool useful = !is_code(name) && (entity->labels.count == 0 || !text_contains(name, "."));
    if (useful && encoding_utf8_length(name) == name.length)
        ARRAY_PUSH(
            &side->arena, entity->labels,
            (EntityLabel){
                arena_text(&side->arena, name).data, {""}, entity->labels.count ? SECONDARY_LABEL : 1, NULL});
    buffer_free(&plain);
}

static void add_labels(Side *side, AlignEntity *entity)
{
    for (size_t i = 0; i < entity->synonyms.count; i++) {
        const AlignEntity *synonym = entity->synonyms.items[i];
        for (size_t j = 0; synonym->kind == KIND_NONE && j < synonym->labels.count; j++) {
            EntityLabel label = synonym->labels.items[j];
            label.weight = SECONDARY_LABEL;
            ARRAY_PUSH(&side->arena, entity->labels, label);
        }
    }
    add_local_name(side, entity);
}

static void link_neighbours(Side *side, Arena *scratch, AlignEntity *entity)
{
    /* A class below a union is not below each of its members. */
    AlignEntities parents = flatten(side, scratch, &entity->parents, IRI(owl, "intersectionOf"));
    if (entity->kind == KIND_VALUE && entity->type && entity->type->iri)
        ARRAY_PUSH(scratch, parents, entity->type);
    keep_matchable(side, &entity->parents, parents, entity);
    keep_matchable(side, &entity->domains, flatten(side, scratch, &entity->domains, IRI(owl, "unionOf")),
                   entity);
    keep_matchable(side, &entity->ranges, flatten(side, scratch, &entity->ranges, IRI(owl, "unionOf")),
                   entity);
    for (size_t i = 0; i < entity->parents.count; i++)
        ARRAY_PUSH(&side->arena, entity->parents.items[i]->children, entity);
    for (size_t i = 0; i < entity->domains.count; i++)
        ARRAY_PUSH(&side->arena, entity->domains.items[i]->properties, entity);
    for (size_t i = 0; i < entity->ranges.count; i++)
        if (!entities_contain(&entity->domains, entity->ranges.items[i]))
            ARRAY_PUSH(&side->arena, entity->ranges.items[i]->properties, entity);
}

static void find_ancestors(Side *side, AlignEntity *entity)
{
    AlignEntities *found = &entity->ancestors;
    for (size_t next = 0; next <= found->count; next++) {
        const AlignEntities *parents = next ? &found->items[next - 1]->parents : &entity->parents;
        for (size_t i = 0; i < parents->count && found->count < MAX_ANCESTORS; i++)
            if (parents->items[i] != entity && !entities_contain(found, parents->items[i]))
                ARRAY_PUSH(&side->arena, *found, parents->items[i]);
    }
}

/* A class defined as an intersection is a subclass of each part. One defined as a union is a superclass of
 * each. */
static void apply_definition(Side *side, Arena *scratch, AlignEntity *type, const AlignEntity *definition)
{
    add_objects(&side->arena, &type->parents, side, definition, IRI(owl, "intersectionOf"));
    const AlignEntities parts = members_of(side, scratch, definition, IRI(owl, "unionOf"));
    add_all(&side->arena, &type->children, &parts);
}

static void add_if_unstated(Side *side, AlignEntities *list, const AlignEntities *implied)
{
    if (list->count == 0)
        add_all(&side->arena, list, implied);
}

/* Ontologies often give domain and range only once for a pair of inverses, or for a property's parent. */
static void imply_ends(Side *side, AlignEntity *property)
{
    for (size_t i = 0; i < property->inverses.count && i < MAX_NEIGHBOURS; i++) {
        AlignEntity *inverse = property->inverses.items[i];
        if (inverse->inverses.count < MAX_NEIGHBOURS && !entities_contain(&inverse->inverses, property))
            ARRAY_PUSH(&side->arena, inverse->inverses, property);
        add_if_unstated(side, &property->domains, &inverse->ranges);
        add_if_unstated(side, &property->ranges, &inverse->domains);
    }
    for (size_t i = 0; i < property->parents.count; i++) {
        add_if_unstated(side, &property->domains, &property->parents.items[i]->domains);
        add_if_unstated(side, &property->ranges, &property->parents.items[i]->ranges);
    }
}

/* Passes on to other nodes what this node's statements imply for them, such as being its children. */
static void spread(Side *side, Arena *scratch, AlignEntity *node)
{
    mark_enumerated(side, scratch, node);
    if (node->iri) {
        apply_definition(side, scratch, node, node);
        AlignEntities equivalents = {0};
        add_objects(scratch, &equivalents, side, node, IRI(owl, "equivalentClass"));
        for (size_t i = 0; i < equivalents.count; i++)
            if (!equivalents.items[i]->iri)
                apply_definition(side, scratch, node, equivalents.items[i]);
    }
    for (size_t i = 0; i < node->children.count; i++)
        ARRAY_PUSH(&side->arena, node->children.items[i]->parents, node);
    node->children.count = 0;
}

void side_link(Side *side)
{
    const size_t last = side->statements.graph->term_count;
    Arena scratch = {0};
    for (TermId id = 1; id <= last; id++) {
        if (side->nodes[id])
            spread(side, &scratch, side->nodes[id]);
        arena_reset(&scratch);
    }
    for (TermId id = 1; id <= last; id++) {
        AlignEntity *node = side->nodes[id];
        if (!node)
            continue;
        node->excluded |= is_borrowed(node);
        if (is_matchable(node))
            ARRAY_PUSH(&side->arena, side->entities, node);
    }
    if (side->entities.count)
        qsort(side->entities.items, side->entities.count, sizeof *side->entities.items, by_iri);
    for (size_t round = 0; round < IMPLYING_ROUNDS; round++)
        for (size_t i = 0; i < side->entities.count; i++)
            if (entity_is_property(side->entities.items[i]))
                imply_ends(side, side->entities.items[i]);
    for (size_t i = 0; i < side->entities.count; i++) {
        add_labels(side, side->entities.items[i]);
        link_neighbours(side, &scratch, side->entities.items[i]);
        arena_reset(&scratch);
    }
    for (size_t i = 0; i < side->entities.count; i++)
        find_ancestors(side, side->entities.items[i]);
    arena_free(&scratch);
}

AlignEntity *side_find(const Side *side, const char *iri)
{
    const Term term = term_iri(NULL, text_of(iri));
    AlignEntity *node = side->nodes[graph_find_term(side->statements.graph, &term)];
    return node && is_matchable(node) ? node : NULL;
}

void side_free(Side *side)
{
    excerpt_free(&side->statements);
    arena_free(&side->arena);
}
