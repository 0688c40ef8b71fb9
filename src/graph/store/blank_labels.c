/* Names each group of blank nodes by a SHA-1 of its statements. What goes into it is part of the store's
 * format.
 *
 * For that the group's nodes are numbered. Each gets a *colour*, a hash of the statements around it, which is
 * refined over a few rounds. Nodes are numbered by colour, and those of one colour as they came. So the order
 * of the input rarely matters. Where it does, a group is stored twice; two that differ are never merged. */
#include "graph/store/blank_labels.h"

#include "base/memory.h"
#include "graph/store/block.h"
#include "graph/store/bytes.h"

#include <stdlib.h>
#include <uuid/uuid.h>

enum {
    COLOUR_ROUNDS = 4,
    QUAD_SIZE = POSITION_COUNT + 1
};

typedef struct BlankNode {
    struct BlankNode *parent; /* on the way to the one that stands for the group */
    TermId id;
    TermId group; /* the id of that one */
    uint64_t colour;
    uint64_t next_colour;
    size_t number; /* within the group */
    const char *label;
} BlankNode;

/* A triple and the name of a part that has it. At least one of the four is blank. */
typedef struct BlankQuad {
    BlankNode *nodes[QUAD_SIZE]; /* NULL where the term is not blank */
    const BlankNode *member;     /* any of them */
    Text rest;                   /* the other terms, as bytes */
    uint32_t rest_hash;
} BlankQuad;

struct BlankLabels {
    Arena arena;
    BlankNode **by_id; /* NULL if the graph has no blank nodes */
    ARRAY(BlankNode *) nodes;
    ARRAY(BlankQuad) quads;
    Map group_counts; /* by the hash of a group: how many such have come */
    Buffer scratch;
};

static BlankNode *root_of(BlankNode *node)
{
    while (node->parent != node) {
        /* Skipping a step makes the next search shorter. */
        node->parent = node->parent->parent;
        node = node->parent;
    }
    return node;
}

static void find_nodes(BlankLabels *labels, const Graph *graph)
{
    labels->by_id = memory_zeroed(graph->term_count + 1, sizeof(BlankNode *));
    for (TermId id = 1; id <= graph->term_count; id++) {
        if (graph_term(graph, id).kind != TERM_BLANK)
            continue;
        BlankNode *node = ARENA_NEW(&labels->arena, BlankNode);
        *node = (BlankNode){.parent = node, .id = id};
        labels->by_id[id] = node;
        ARRAY_PUSH(&labels->arena, labels->nodes, node);
    }
}

static void add_term(Buffer *bytes, Term term)
{
    if (term.kind == TERM_BLANK) {
        buffer_add_char(bytes, '_');
        return;
    }
    buffer_add_char(bytes, term.kind == TERM_IRI ? '<' : '"');
    bytes_add_text(bytes, term.text);
    bytes_add_text(bytes, text_of(term.language));
    bytes_add_text(bytes, term.datatype ? term.datatype->text : NO_TEXT);
}

static void add_quad(BlankLabels *labels, const Graph *graph, IdTriple triple, TermId name)
{
    const TermId ids[QUAD_SIZE] = {triple.ids[SUBJECT], triple.ids[PREDICATE], triple.ids[OBJECT], name};
    BlankQuad quad = {0};
    BlankNode *group = NULL;
    for (size_t i = 0; i < QUAD_SIZE; i++) {
        quad.nodes[i] = labels->by_id[ids[i]];
        if (quad.nodes[i] && group)
            root_of(quad.nodes[i])->parent = group;
        else if (quad.nodes[i])
            group = root_of(quad.nodes[i]);
    }
    if (!group)
        return;
    labels->scratch.length = 0;
    for (size_t i = 0; i < QUAD_SIZE; i++)
        add_term(&labels->scratch, graph_term(graph, ids[i]));
    quad.member = group;
    quad.rest = arena_text(&labels->arena, buffer_text(&labels->scratch));
    quad.rest_hash = block_checksum(quad.rest);
    ARRAY_PUSH(&labels->arena, labels->quads, quad);
}

static void find_quads(BlankLabels *labels, Context *context, const Graph *graph)
{
    for (TripleCursor cursor = graph_match(graph, (IdTriple){0});
         cursor_next(&cursor) && !context_failed(context);) {
        const PartSet set = graph->sets.items[cursor.set];
        for (size_t i = 0; i < set.count; i++)
            add_quad(labels, graph, cursor.triple, graph->parts.items[set.parts[i]].name);
    }
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

/* Each round makes a node's colour depend on what is one step further away. */
static void refine_colours(BlankLabels *labels)
{
    for (size_t i = 0; i < labels->quads.count; i++) {
        const BlankQuad *quad = &labels->quads.items[i];
        uint64_t colour = quad->rest_hash;
        for (size_t place = 0; place < QUAD_SIZE; place++)
            colour = mix(colour, quad->nodes[place] ? quad->nodes[place]->colour : 0);
        for (size_t place = 0; place < QUAD_SIZE; place++)
            if (quad->nodes[place])
                quad->nodes[place]->next_colour += mix(colour, place);
    }
    for (size_t i = 0; i < labels->nodes.count; i++)
        labels->nodes.items[i]->colour = labels->nodes.items[i]->next_colour;
}

static int compare_numbers(uint64_t a, uint64_t b)
{
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

static int compare_nodes(const void *left, const void *right)
{
    const BlankNode *a = *(const BlankNode *const *)left, *b = *(const BlankNode *const *)right;
    if (a->group != b->group)
        return compare_numbers(a->group, b->group);
    return a->colour != b->colour ? compare_numbers(a->colour, b->colour) : compare_numbers(a->id, b->id);
}

static size_t number_at(const BlankQuad *quad, size_t place)
{
    return quad->nodes[place] ? quad->nodes[place]->number : 0;
}

static int compare_quads(const void *left, const void *right)
{
    const BlankQuad *a = left, *b = right;
    if (a->member->group != b->member->group)
        return compare_numbers(a->member->group, b->member->group);
    for (size_t place = 0; place < QUAD_SIZE; place++)
        if (number_at(a, place) != number_at(b, place))
            return compare_numbers(number_at(a, place), number_at(b, place));
    if (a->rest.length != b->rest.length)
        return compare_numbers(a->rest.length, b->rest.length);
    return memcmp(a->rest.data, b->rest.data, a->rest.length);
}

/* Leaves nodes and quads sorted by their groups. */
static void number_nodes(BlankLabels *labels)
{
    BlankNode **nodes = labels->nodes.items;
    for (size_t i = 0; i < labels->nodes.count; i++)
        nodes[i]->group = root_of(nodes[i])->id;
    qsort(nodes, labels->nodes.count, sizeof(BlankNode *), compare_nodes);
    for (size_t i = 0; i < labels->nodes.count; i++)
        nodes[i]->number = i > 0 && nodes[i - 1]->group == nodes[i]->group ? nodes[i - 1]->number + 1 : 1;
    qsort(labels->quads.items, labels->quads.count, sizeof(BlankQuad), compare_quads);
}

/* Groups that are alike are counted, so that they stay apart. */
static const char *name_group(BlankLabels *labels, const BlankQuad *quads, size_t count)
{
    Buffer *bytes = &labels->scratch;
    bytes->length = 0;
    for (size_t i = 0; i < count; i++) {
        /* An implicit and an explicit part of one name give the same quad twice. */
        if (i > 0 && compare_quads(&quads[i - 1], &quads[i]) == 0)
            continue;
        for (size_t place = 0; place < QUAD_SIZE; place++)
            bytes_add_number(bytes, number_at(&quads[i], place));
        buffer_add_text(bytes, quads[i].rest);
    }
    const uuid_t no_namespace = {0};
    uuid_t hash;
    uuid_generate_sha1(hash, no_namespace, bytes->data, bytes->length);
    void **slot = map_slot(&labels->group_counts, KEY_OF(hash));
    if (!*slot)
        *slot = ARENA_NEW(&labels->arena, size_t);
    size_t *alike = *slot;
    (*alike)++;
    bytes->length = 0;
    for (size_t i = 0; i < sizeof hash; i++)
        buffer_printf(bytes, "%02x", hash[i]);
    return arena_printf(&labels->arena, "b%sg%zu", buffer_text(bytes).data, *alike);
}

static void label_nodes(BlankLabels *labels, Context *context)
{
    const BlankQuad *quads = labels->quads.items;
    for (size_t first = 0, end = 0; first < labels->quads.count && !context_failed(context); first = end) {
        while (end < labels->quads.count && quads[end].member->group == quads[first].member->group)
            end++;
        const char *name = name_group(labels, quads + first, end - first);
        for (size_t i = first; i < end; i++) {
            for (size_t place = 0; place < QUAD_SIZE; place++) {
                BlankNode *node = quads[i].nodes[place];
                if (node && !node->label)
                    node->label = arena_printf(&labels->arena, "%sn%zu", name, node->number);
            }
        }
    }
}

BlankLabels *blank_labels_new(Context *context, const Graph *graph)
{
    BlankLabels *labels = memory_zeroed(1, sizeof *labels);
    if (!term_forms_find(graph->forms, &(Term){.kind = TERM_BLANK}))
        return labels;
    find_nodes(labels, graph);
    find_quads(labels, context, graph);
    if (labels->quads.count == 0 || context_failed(context))
        return labels;
    for (unsigned round = 0; round < COLOUR_ROUNDS; round++)
        refine_colours(labels);
    number_nodes(labels);
    label_nodes(labels, context);
    return labels;
}

void blank_labels_free(BlankLabels *labels)
{
    if (!labels)
        return;
    arena_free(&labels->arena);
    memory_free(labels->by_id);
    map_free(&labels->group_counts);
    buffer_free(&labels->scratch);
    memory_free(labels);
}

Text blank_label(const BlankLabels *labels, TermId id)
{
    return text_of(labels->by_id[id]->label);
}
