/* Groups connected blank nodes, finds out which groups the store has, and uploads the others.
 *
 * Labels differ between us and the store, so a group is recognised by a signature. Each node gets a *colour*,
 * a hash of the triples around it, which is refined over a few rounds. The signature is the sum over the
 * group's triples. */
#include "load/blanks.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/spill.h"

#include <stdlib.h>

/* The datatype that Virtuoso gives WKT back with. */
#define VIRTUOSO_GEOMETRY "http://www.openlinksw.com/schemas/virtrdf#Geometry"

enum {
    COLOUR_ROUNDS = 4,
    MAX_EXACT_NUMBER = 16 /* characters that a double tells apart */
};

typedef struct BlankNode {
    struct BlankNode *parent; /* on the way to the one that stands for the group */
    size_t number;
    uint64_t colour, next_colour;
} BlankNode;

typedef struct BlankTriple {
    BlankNode *subject, *object; /* NULL where it is not blank */
    uint64_t rest;               /* a hash of what is not blank */
    size_t group;
    uint64_t offset;
    size_t length;
    bool repeated;
    bool may_be_rewritten;
} BlankTriple;

typedef struct BlankGroup {
    const BlankTriple *triples;
    size_t count;
    size_t bytes;
    uint64_t signature; /* the same whatever the labels and the order */
    bool in_store;
    bool may_be_rewritten;
} BlankGroup;

struct Blanks {
    const StoreKind *kind;
    Arena arena;
    Map nodes;
    ARRAY(BlankTriple) triples;
    ARRAY(BlankGroup) groups;
    Spill lines;
    Buffer scratch;
};

Blanks *blanks_new(Context *context, const StoreKind *kind)
{
    Blanks *blanks = memory_zeroed(1, sizeof *blanks);
    blanks->kind = kind;
    blanks->lines = spill_make(context);
    return blanks;
}

void blanks_free(Blanks *blanks)
{
    if (!blanks)
        return;
    arena_free(&blanks->arena);
    map_free(&blanks->nodes);
    spill_free(&blanks->lines);
    buffer_free(&blanks->scratch);
    memory_free(blanks);
}

static BlankNode *node_of(Blanks *blanks, const Term *term)
{
    if (!term_is_blank(term))
        return NULL;
    void **slot = map_slot(&blanks->nodes, term->text);
    if (!*slot) {
        BlankNode *node = *slot = ARENA_NEW(&blanks->arena, BlankNode);
        *node = (BlankNode){.parent = node, .number = blanks->nodes.count};
    }
    return *slot;
}

static BlankNode *root_of(BlankNode *node)
{
    while (node->parent != node) {
        /* Skipping a step makes the next search shorter. */
        node->parent = node->parent->parent;
        node = node->parent;
    }
    return node;
}

/* Leaves out what stores change: the spelling of numbers, their exact type, and the case of languages. WKT
 * that is rounded has its twin in o2r:nativeWKT. */
static void add_literal(Blanks *blanks, const Term *term)
{
    Buffer *out = &blanks->scratch;
    const Term *type = term->datatype && !term_is(term->datatype, IRI(xsd, "string")) ? term->datatype : NULL;
    double number = text_is(term->text, "true");
    if (type && type->prefix == &prefix_xsd && term->text.length <= MAX_EXACT_NUMBER &&
        (text_is(term->text, "true") || text_is(term->text, "false") || number_parse(&number, term->text))) {
        buffer_add_text(out, KEY_OF(number));
        return;
    }
    buffer_add_char(out, '"');
    if (type && blanks->kind->rounds_wkt &&
        (term_is(type, IRI(geo, "wktLiteral")) || text_is(type->text, VIRTUOSO_GEOMETRY)))
        return;
    buffer_add_text(out, term->text);
    buffer_add_char(out, '"');
    for (const char *c = term->language; c && *c; c++)
        buffer_add_char(out, (char)(*c | 0x20));
    if (type)
        term_add_text(out, type);
}

/* Values that a store may give back with other digits, so that we cannot recognise them. */
static bool may_be_rewritten(const Term *term)
{
    static const char *const types[] = {"double", "float",    "decimal",         "dateTime",
                                        "time",   "duration", "dayTimeDuration", "yearMonthDuration",
                                        NULL};
    return term->datatype && term->datatype->prefix == &prefix_xsd &&
           text_is_one_of(term->datatype->text, types);
}

static void add_triple(void *user, const Statement *statement)
{
    Blanks *blanks = user;
    const Term *terms[] = {statement->subject, statement->predicate, statement->object};
    BlankTriple triple = {.subject = node_of(blanks, statement->subject)};
    triple.object = node_of(blanks, statement->object);
    if (!triple.subject && !triple.object)
        return;
    if (triple.subject && triple.object)
        root_of(triple.object)->parent = root_of(triple.subject);
    blanks->scratch.length = 0;
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        if (terms[i]->kind == TERM_IRI)
            term_add_text(&blanks->scratch, terms[i]);
        else if (terms[i]->kind == TERM_LITERAL)
            add_literal(blanks, terms[i]);
        buffer_add_char(&blanks->scratch, ' ');
    }
    triple.may_be_rewritten = may_be_rewritten(statement->object);
    triple.rest = hash_text(buffer_text(&blanks->scratch));
    ARRAY_PUSH(&blanks->arena, blanks->triples, triple);
}

void blanks_add(Blanks *blanks, const Statement *statement, Text line)
{
    add_triple(blanks, statement);
    BlankTriple *triple = &blanks->triples.items[blanks->triples.count - 1];
    triple->offset = spill_add(&blanks->lines, line.data, line.length);
    triple->length = line.length;
}

static int compare_triples(const void *first, const void *second)
{
    const BlankTriple *a = first, *b = second;
    const uint64_t keys[][2] = {{a->group, b->group},
                                {a->subject ? a->subject->number : 0, b->subject ? b->subject->number : 0},
                                {a->object ? a->object->number : 0, b->object ? b->object->number : 0},
                                {a->rest, b->rest}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static uint64_t colour_of(const BlankTriple *triple, uint64_t side)
{
    const uint64_t parts[] = {side, triple->rest, triple->subject ? triple->subject->colour : 0,
                              triple->object ? triple->object->colour : 0};
    return hash_text(KEY_OF(parts));
}

/* Each round makes a node's colour depend on what is one step further away. */
static void refine_colours(Blanks *blanks)
{
    for (size_t i = 0; i < blanks->triples.count; i++) {
        const BlankTriple *triple = &blanks->triples.items[i];
        if (triple->subject && !triple->repeated)
            triple->subject->next_colour += colour_of(triple, 1);
        if (triple->object && !triple->repeated)
            triple->object->next_colour += colour_of(triple, 2);
    }
    for (size_t i = 0; i < blanks->triples.count; i++) {
        const BlankTriple *triple = &blanks->triples.items[i];
        if (triple->subject)
            triple->subject->colour = triple->subject->next_colour;
        if (triple->object)
            triple->object->colour = triple->object->next_colour;
    }
}

static void make_groups(Blanks *blanks)
{
    BlankTriple *triples = blanks->triples.items;
    const size_t count = blanks->triples.count;
    for (size_t i = 0; i < count; i++)
        triples[i].group = root_of(triples[i].subject ? triples[i].subject : triples[i].object)->number;
    if (count)
        qsort(triples, count, sizeof *triples, compare_triples);
    for (size_t i = 1; i < count; i++)
        triples[i].repeated = compare_triples(&triples[i - 1], &triples[i]) == 0;
    for (unsigned round = 0; round < COLOUR_ROUNDS; round++)
        refine_colours(blanks);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || triples[i].group != triples[i - 1].group)
            ARRAY_PUSH(&blanks->arena, blanks->groups, (BlankGroup){.triples = &triples[i]});
        BlankGroup *group = &blanks->groups.items[blanks->groups.count - 1];
        group->count++;
        group->may_be_rewritten |= triples[i].may_be_rewritten;
        group->bytes += triples[i].length;
        group->signature += triples[i].repeated ? 0 : colour_of(&triples[i], 0);
    }
}

/* Each of the store's groups stands for one of ours, since a graph may have several that are alike. */
static bool find_stored_groups(Blanks *blanks, Store *store, const char *graph)
{
    Blanks *stored = blanks_new(store->context, blanks->kind);
    Map counts = {0};
    if (store_read(store, graph, true, add_triple, stored))
        make_groups(stored);
    for (size_t i = 0; i < stored->groups.count; i++) {
        void **slot = map_slot(&counts, KEY_OF(stored->groups.items[i].signature));
        if (!*slot)
            *slot = ARENA_NEW(&stored->arena, size_t);
        ++*(size_t *)*slot;
    }
    size_t matched = 0, doubtful = 0;
    for (size_t i = 0; i < blanks->groups.count; i++) {
        BlankGroup *group = &blanks->groups.items[i];
        size_t *count = map_get(&counts, KEY_OF(group->signature));
        group->in_store = count && *count;
        if (count && *count)
            --*count;
        if (group->in_store)
            matched++;
        else if (group->may_be_rewritten)
            doubtful++;
    }
    if (doubtful && matched < stored->groups.count)
        report_warning(
            store->context, NOWHERE,
            "%zu groups of blank nodes have numbers or times that the store may have rewritten; if "
            "<%s> held them already, it now holds them twice, which --replace avoids",
            doubtful, graph);
    map_free(&counts);
    blanks_free(stored);
    return !context_failed(store->context);
}

/* Fills the post with the groups from `next` on that fit, and returns where they end. */
static size_t pack(Post *post, Blanks *blanks, const Store *store, size_t next)
{
    Buffer *lines = &blanks->scratch;
    size_t line_count = 0;
    lines->length = 0;
    for (; next < blanks->groups.count; next++) {
        const BlankGroup *group = &blanks->groups.items[next];
        if (group->in_store)
            continue;
        if (line_count && !store_takes(store, lines->length + group->bytes, line_count + group->count))
            break;
        post->divisible = line_count > 0;
        line_count += group->count;
        for (const BlankTriple *triple = group->triples; triple < group->triples + group->count; triple++)
            if (spill_read(buffer_reserve(lines, triple->length), &blanks->lines, triple->offset,
                           triple->length))
                lines->length += triple->length;
    }
    post->lines = buffer_text(lines);
    return next;
}

bool blanks_send(Blanks *blanks, Store *store, const char *graph, bool is_new, Tally *tally, Seen *seen)
{
    make_groups(blanks);
    if (!is_new)
        find_stored_groups(blanks, store, graph);
    unsigned attempt = 1;
    for (size_t next = 0; next < blanks->groups.count && !context_failed(store->context);) {
        Post post = {graph, .has_blanks = true, .may_be_unknown = attempt < store->target->options.attempts};
        const size_t end = pack(&post, blanks, store, next);
        const Posted posted = post.lines.length ? store_post(store, &post) : POSTED;
        if (posted == POSTED) {
            tally_add(tally, seen, &post);
            next = end;
            attempt = 1;
        } else if (posted == POST_UNKNOWN) {
            attempt++;
            report(store->context, O2R_NOTE, NOWHERE, "no answer to an upload; asking what has arrived");
            find_stored_groups(blanks, store, graph);
        }
    }
    return !context_failed(store->context);
}
