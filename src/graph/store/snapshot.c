/* The methods of a store's Graph. The root's directories give each block's first key and position, so a range
 * is found by reading one or two blocks. A block that is loaded is published through an atomic pointer, and
 * only fetching it from the database takes a lock. */
#include "graph/store/snapshot.h"

#include "base/memory.h"
#include "graph/store/boxes.h"
#include "io/file.h"

enum {
    HINT_STEP = 64,
    FEW_KEYS = 16 /* are searched from the start */
};

/* A position, with the block that has it. The index may be that of the block's end. */
typedef struct KeyPlace {
    const KeyBlock *block; /* NULL after a failure */
    size_t index;
    size_t position;
} KeyPlace;

/* Needs the lock. The graph is constant to its readers, but for this one field. */
static void publish_failure(const Snapshot *snapshot)
{
    atomic_store(&((Snapshot *)snapshot)->graph.failure, snapshot->database->failure.data);
}

static bool fetch(Buffer *bytes, const Snapshot *snapshot, size_t sequence, size_t index)
{
    pthread_mutex_lock(snapshot->lock);
    const bool is_read =
        database_read_block(bytes, snapshot->database, &snapshot->root.directories[sequence].items[index]);
    if (!is_read)
        publish_failure(snapshot);
    pthread_mutex_unlock(snapshot->lock);
    return is_read;
}

static void refuse_block(const Snapshot *snapshot)
{
    pthread_mutex_lock(snapshot->lock);
    database_fail_as_damaged(snapshot->database, "a block is not valid");
    publish_failure(snapshot);
    pthread_mutex_unlock(snapshot->lock);
}

static const void *load_block(const Snapshot *snapshot, size_t sequence, size_t index)
{
    const Root *root = &snapshot->root;
    Buffer bytes = {0};
    void *block = NULL;
    if (fetch(&bytes, snapshot, sequence, index)) {
        if (sequence == SEQUENCE_TERMS)
            block = term_block_decode(buffer_text(&bytes), root, index);
        else
            block = key_block_decode(buffer_text(&bytes), root, sequence, index, snapshot->graph.term_count);
        if (!block)
            refuse_block(snapshot);
    }
    buffer_free(&bytes);
    void *earlier = NULL;
    if (!block || atomic_compare_exchange_strong(&snapshot->indexes[sequence].loaded[index], &earlier, block))
        return block;
    /* Another thread was quicker. */
    memory_free(block);
    return earlier;
}

static inline const void *block_at(const Snapshot *snapshot, size_t sequence, size_t index)
{
    const void *block =
        atomic_load_explicit(&snapshot->indexes[sequence].loaded[index], memory_order_acquire);
    return block ? block : load_block(snapshot, sequence, index);
}

const KeyBlock *snapshot_key_block(const Snapshot *snapshot, size_t sequence, size_t index)
{
    return block_at(snapshot, sequence, index);
}

static size_t block_of_position(const BlockIndex *index, size_t position)
{
    size_t block = index->by_position[position / HINT_STEP];
    while (index->starts[block + 1] <= position)
        block++;
    return block;
}

static StoredTerm term_of(const Graph *graph, TermId id)
{
    const Snapshot *snapshot = (const Snapshot *)graph;
    const BlockIndex *index = &snapshot->indexes[SEQUENCE_TERMS];
    const size_t number = block_of_position(index, id - 1);
    const TermBlock *block = block_at(snapshot, SEQUENCE_TERMS, number);
    if (!block)
        return (StoredTerm){TEXT_INIT(""), snapshot->root.forms.list.items[0]};
    return term_block_at(block, &snapshot->root, id - 1 - index->starts[number]);
}

static TripleRun run_at(const Graph *graph, TripleOrder order, size_t position)
{
    const Snapshot *snapshot = (const Snapshot *)graph;
    const BlockIndex *index = &snapshot->indexes[order];
    const size_t number = block_of_position(index, position);
    const KeyBlock *block = block_at(snapshot, order, number);
    if (!block)
        return (TripleRun){0};
    const size_t skipped = position - index->starts[number];
    return (TripleRun){block->keys + skipped, block->sets ? block->sets + skipped : NULL,
                       snapshot->root.directories[order].items[number].common_set, block->count - skipped};
}

/* The last block whose first key is not after this one, or else the first block. */
static size_t block_of_key(const Snapshot *snapshot, size_t sequence, const TripleKey *key)
{
    const Directory *directory = &snapshot->root.directories[sequence];
    const uint32_t *by_id = snapshot->indexes[sequence].by_id;
    size_t begin = by_id ? by_id[key->ids[0] / HINT_STEP] : 0;
    size_t end = by_id ? by_id[key->ids[0] / HINT_STEP + 1] : directory->count;
    while (begin < end) {
        const size_t middle = begin + (end - begin) / 2;
        if (key_is_before(key, &directory->items[middle].first))
            end = middle;
        else
            begin = middle + 1;
    }
    return begin > 0 ? begin - 1 : 0;
}

static size_t lower_bound_in_block(const KeyBlock *block, const TripleKey *key)
{
    size_t begin = 0, end = block->count;
    const TermId id = key->ids[0], first_id = block->keys[0].ids[0];
    if (block->starts && id >= first_id && id <= block->keys[end - 1].ids[0]) {
        begin = block->starts[id - first_id];
        end = block->starts[id - first_id + 1];
    }
    while (begin < end) {
        const size_t middle = begin + (end - begin) / 2;
        if (key_is_before(&block->keys[middle], key))
            begin = middle + 1;
        else
            end = middle;
    }
    return begin;
}

/* The first key that is not before this one. The sequence must not be empty. */
static KeyPlace lower_bound(const Snapshot *snapshot, size_t sequence, const TripleKey *key)
{
    const size_t number = block_of_key(snapshot, sequence, key);
    const KeyBlock *block = block_at(snapshot, sequence, number);
    const size_t index = block ? lower_bound_in_block(block, key) : 0;
    return (KeyPlace){block, index, snapshot->indexes[sequence].starts[number] + index};
}

/* The keys from `first` up to, and without, `beyond`. */
static TripleRange range_between(const Snapshot *snapshot, size_t sequence, TripleKey first, TripleKey beyond)
{
    const TripleRange nothing = {(TripleOrder)sequence, 0, 0};
    if (snapshot->root.directories[sequence].count == 0)
        return nothing;
    const KeyPlace begin = lower_bound(snapshot, sequence, &first);
    if (!begin.block)
        return nothing;
    for (size_t i = 0; i < FEW_KEYS && begin.index + i < begin.block->count; i++)
        if (!key_is_before(&begin.block->keys[begin.index + i], &beyond))
            return (TripleRange){nothing.order, begin.position, begin.position + i};
    const KeyPlace end = lower_bound(snapshot, sequence, &beyond);
    return end.block ? (TripleRange){nothing.order, begin.position, end.position} : nothing;
}

static TripleRange range_of(const Graph *graph, TripleOrder order, TripleKey key, size_t length)
{
    for (size_t i = length; i < POSITION_COUNT; i++)
        key.ids[i] = NO_TERM;
    TripleKey beyond = key;
    beyond.ids[length - 1]++;
    return range_between((const Snapshot *)graph, order, key, beyond);
}

static TermId find_text(const Snapshot *snapshot, const TermForm *form, Text text)
{
    const uint32_t hash = block_term_hash(form->number, text);
    const BlockIndex *index = &snapshot->indexes[SEQUENCE_HASHES];
    const TripleRange range =
        range_between(snapshot, SEQUENCE_HASHES, (TripleKey){{hash}}, (TripleKey){{hash, TERM_ID_LIMIT}});
    for (size_t position = range.begin; position < range.end; position++) {
        const size_t number = block_of_position(index, position);
        const KeyBlock *block = block_at(snapshot, SEQUENCE_HASHES, number);
        if (!block)
            break;
        const TermId id = block->keys[position - index->starts[number]].ids[1];
        const StoredTerm candidate = term_of(&snapshot->graph, id);
        if (candidate.form == form && text_equal(candidate.text, text))
            return id;
    }
    return NO_TERM;
}

static TermId find_term(const Graph *graph, const Term *term)
{
    const TermForm *form = term_forms_find(graph->forms, term);
    if (!form)
        return NO_TERM;
    Buffer joined = {0};
    if (term->prefix)
        term_add_text(&joined, term);
    const TermId id =
        find_text((const Snapshot *)graph, form, term->prefix ? buffer_text(&joined) : term->text);
    buffer_free(&joined);
    return id;
}

typedef struct BoxFilter {
    const Snapshot *snapshot;
    GeometryBoxHandler *handler;
    void *user;
} BoxFilter;

/* A geometry that was dropped must not go on causing warnings. */
static void pass_box_in_use(void *user, const GeometryBox *box)
{
    const BoxFilter *filter = user;
    const Snapshot *snapshot = filter->snapshot;
    if (snapshot->root.stale_weight == 0 ||
        graph_count(&snapshot->graph, (IdTriple){{NO_TERM, NO_TERM, box->id}}) > 0)
        filter->handler(filter->user, box);
}

static void geometry_boxes(const Graph *graph, GeometryBoxHandler *handler, void *user)
{
    const Snapshot *snapshot = (const Snapshot *)graph;
    const Directory *directory = &snapshot->root.directories[SEQUENCE_BOXES];
    BoxFilter filter = {snapshot, handler, user};
    Buffer bytes = {0};
    for (size_t i = 0; i < directory->count && fetch(&bytes, snapshot, SEQUENCE_BOXES, i); i++)
        if (!box_block_decode(buffer_text(&bytes), directory->items[i].count, graph->term_count,
                              pass_box_in_use, &filter))
            refuse_block(snapshot);
    buffer_free(&bytes);
}

static void destroy(Graph *graph)
{
    Snapshot *snapshot = (Snapshot *)graph;
    for (size_t sequence = 0; sequence < SEQUENCE_COUNT; sequence++) {
        const BlockIndex *index = &snapshot->indexes[sequence];
        for (size_t i = 0; index->loaded && i < snapshot->root.directories[sequence].count; i++)
            memory_free(atomic_load(&index->loaded[i]));
    }
    root_free(&snapshot->root);
    pthread_mutex_destroy(snapshot->lock);
    if (snapshot->owns_file) {
        const int descriptor = snapshot->database->descriptor;
        database_close(snapshot->database);
        memory_free(snapshot->database);
        file_close(descriptor);
    }
}

static const GraphMethods methods = {.find_term = find_term,
                                     .term = term_of,
                                     .range = range_of,
                                     .run = run_at,
                                     .destroy = destroy,
                                     .geometry_boxes = geometry_boxes};

static BlockIndex index_positions(Arena *arena, const Directory *directory)
{
    BlockIndex index = {.starts = arena_zeroed(arena, (directory->count + 1) * sizeof *index.starts),
                        .loaded = arena_zeroed(arena, directory->count * sizeof *index.loaded)};
    for (size_t i = 0; i < directory->count; i++)
        index.starts[i + 1] = index.starts[i] + directory->items[i].count;
    const size_t hint_count = (index.starts[directory->count] + HINT_STEP - 1) / HINT_STEP;
    index.by_position = arena_alloc(arena, hint_count * sizeof *index.by_position);
    uint32_t block = 0;
    for (size_t hint = 0; hint < hint_count; hint++) {
        while (index.starts[block + 1] <= hint * HINT_STEP)
            block++;
        index.by_position[hint] = block;
    }
    return index;
}

/* The end of a range is looked for with an id that is one too high. */
static uint32_t *index_ids(Arena *arena, const Directory *directory, size_t term_count)
{
    const size_t hint_count = (term_count + 1) / HINT_STEP + 2;
    uint32_t *by_id = arena_alloc(arena, hint_count * sizeof *by_id);
    uint32_t block = 0;
    for (size_t hint = 0; hint < hint_count; hint++) {
        while (block < directory->count && directory->items[block].first.ids[0] < hint * HINT_STEP)
            block++;
        by_id[hint] = block;
    }
    return by_id;
}

static void describe_graph(Graph *graph, const Root *root)
{
    graph->term_count = (size_t)root_item_count(root, SEQUENCE_TERMS);
    graph->triple_count = (size_t)root_item_count(root, ORDER_SPO);
    graph->forms = &root->forms;
    for (size_t i = 0; i < root->parts.count; i++)
        ARRAY_PUSH(&graph->arena, graph->parts,
                   (GraphPart){root->parts.items[i].name, root->parts.items[i].is_implicit, 0});
    for (size_t i = 0; i < root->sets.count; i++) {
        const StoredSet *set = &root->sets.items[i];
        ARRAY_PUSH(&graph->arena, graph->sets, set->members);
        for (size_t member = 0; member < set->members.count; member++)
            graph->parts.items[set->members.parts[member]].triple_count += set->triple_count;
    }
    for (size_t i = 0; i < root->prefixes.count; i++)
        ARRAY_PUSH(&graph->arena, graph->prefixes, root->prefixes.items[i].prefix);
}

Snapshot *snapshot_new(Database *database, const char *path)
{
    Snapshot *snapshot = graph_new(&methods, sizeof *snapshot);
    Graph *graph = &snapshot->graph;
    graph->file = arena_string(&graph->arena, path);
    snapshot->database = database;
    snapshot->lock = ARENA_NEW(&graph->arena, pthread_mutex_t);
    pthread_mutex_init(snapshot->lock, NULL);
    if (!database_read_root(&snapshot->root, database)) {
        graph_free(graph);
        return NULL;
    }
    describe_graph(graph, &snapshot->root);
    for (size_t sequence = 0; sequence < SEQUENCE_COUNT; sequence++) {
        const Directory *directory = &snapshot->root.directories[sequence];
        snapshot->indexes[sequence] = index_positions(&graph->arena, directory);
        if (sequence < ORDER_COUNT)
            snapshot->indexes[sequence].by_id = index_ids(&graph->arena, directory, graph->term_count);
    }
    return snapshot;
}

const Snapshot *snapshot_of(const Graph *graph)
{
    return graph->methods == &methods ? (const Snapshot *)graph : NULL;
}
