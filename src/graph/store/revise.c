/* Works out which triples a change gives another set of parts, and writes those into all three orders. What
 * keeps its set is not written, so replacing a graph by nearly the same costs little. */
#include "graph/store/revise.h"

#include "base/memory.h"

typedef struct Reviser {
    Revision revision;
    const StoreChange *change;
    SetTable sets;
    TupleSet parts;   /* the root's, by name and by whether they are implicit */
    uint32_t emptied; /* the set of the parts that lose all their old triples */
    TermId *ids;      /* the store's, by the added graph's */
    Changes changes;  /* as in ORDER_SPO */
} Reviser;

static void index_parts(Reviser *reviser)
{
    const Root *root = reviser->revision.root;
    tuple_set_clear(&reviser->parts);
    for (size_t i = 0; i < root->parts.count; i++)
        if (!tuple_set_add(&reviser->parts,
                           (TermId[]){root->parts.items[i].name, root->parts.items[i].is_implicit}))
            database_fail_as_damaged(reviser->revision.database, "a graph is listed twice");
}

/* Adds the old store's implicit and explicit part of that name. False if it has neither. */
static bool find_parts(IdList *found, const Reviser *reviser, Term name)
{
    const Snapshot *old = reviser->revision.old;
    const TermId id = old ? graph_find_term(&old->graph, &name) : NO_TERM;
    const size_t count_before = found->count;
    const size_t numbers[] = {tuple_set_find(&reviser->parts, (TermId[]){id, false}),
                              tuple_set_find(&reviser->parts, (TermId[]){id, true})};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (numbers[i] != NO_TUPLE)
            id_list_add(found, (uint32_t)numbers[i]);
    return found->count > count_before;
}

static void choose_emptied_parts(Reviser *reviser, const BlankLabels *labels)
{
    const StoreChange *change = reviser->change;
    const Revision *revision = &reviser->revision;
    IdList parts = {0};
    for (size_t i = 0; i < change->dropped_count; i++) {
        const char *name = change->dropped[i];
        if (!find_parts(&parts, reviser, graph_name_term(text_of(name))) && !revision_failed(revision))
            report_error(revision->context, O2R_BAD_INPUT, (Place){revision->old->graph.file, 0},
                         "it has no graph <%s>, so nothing is dropped", name);
    }
    for (size_t i = 0; change->replaces && i < change->added->parts.count; i++) {
        const GraphPart *part = &change->added->parts.items[i];
        Term name = graph_term(change->added, part->name);
        if (name.kind == TERM_BLANK)
            name.text = blank_label(labels, part->name);
        find_parts(&parts, reviser, name);
    }
    reviser->emptied = sets_number(&reviser->sets, parts.items, parts.count);
    for (size_t i = 0; i < parts.count; i++)
        revision->root->parts.items[parts.items[i]].loads.first = revision->root->generation;
    id_list_free(&parts);
}

/* If no part is left, no term need be either. */
static void start_afresh_if_all_goes(Reviser *reviser)
{
    Root *root = reviser->revision.root;
    if (reviser->emptied == NO_SET || root->sets.items[reviser->emptied].members.count < root->parts.count)
        return;
    sets_end(&reviser->sets);
    root_clear(root);
    reviser->sets = sets_begin(root);
    reviser->revision.old = NULL;
    reviser->emptied = NO_SET;
    index_parts(reviser);
}

/* The set of the parts that lose what they say about this subject. */
static uint32_t parts_withdrawing(Reviser *reviser, TermId subject)
{
    Withdrawals *withdrawals = reviser->change->withdrawals;
    if (!withdrawals)
        return NO_SET;
    const Term term = graph_term(&reviser->revision.old->graph, subject);
    withdrawals_find(withdrawals, term.kind == TERM_IRI ? term.text : TEXT(""));
    IdList parts = {0};
    for (size_t i = 0; i < withdrawals->found.count; i++)
        find_parts(&parts, reviser, graph_name_term(text_of(withdrawals->found.items[i]->graph)));
    const uint32_t set = parts.count > 0 ? sets_number(&reviser->sets, parts.items, parts.count) : NO_SET;
    id_list_free(&parts);
    return set;
}

static void find_losses_in_block(Changes *losses, Reviser *reviser, const KeyBlock *block,
                                 uint32_t common_set)
{
    uint32_t withdrawing = NO_SET;
    for (size_t i = 0; i < block->count; i++) {
        const TripleKey *key = &block->keys[i];
        if (i == 0 || key->ids[0] != key[-1].ids[0])
            withdrawing = parts_withdrawing(reviser, key->ids[0]);
        const uint32_t before = block->sets ? block->sets[i] : common_set;
        const uint32_t kept = sets_difference(&reviser->sets, before, reviser->emptied);
        const uint32_t after = sets_difference(&reviser->sets, kept, withdrawing);
        if (after != kept)
            reviser->change->withdrawals->has_removed = true;
        if (after != before)
            changes_add(losses, *key, after);
    }
}

/* The old triples that lose a part, with what they keep. No index knows how an IRI starts, so withdrawals
 * need a look at every subject. */
static Changes find_losses(Reviser *reviser)
{
    const Snapshot *old = reviser->revision.old;
    const bool withdraws = reviser->change->withdrawals != NULL;
    Changes losses = {0};
    if (!old || (reviser->emptied == NO_SET && !withdraws))
        return losses;
    const Directory *directory = &old->root.directories[ORDER_SPO];
    for (size_t i = 0; i < directory->count && !revision_failed(&reviser->revision); i++) {
        const uint32_t set = directory->items[i].common_set;
        if (!withdraws && set != MIXED_SETS && sets_difference(&reviser->sets, set, reviser->emptied) == set)
            continue;
        const KeyBlock *block = snapshot_key_block(old, ORDER_SPO, i);
        if (block)
            find_losses_in_block(&losses, reviser, block, set);
    }
    return losses;
}

static uint32_t add_part(Reviser *reviser, const GraphPart *part)
{
    Root *root = reviser->revision.root;
    const TermId name = reviser->ids[part->name];
    const size_t number = tuple_set_number(&reviser->parts, (TermId[]){name, part->is_implicit});
    if (number == root->parts.count)
        ARRAY_PUSH(&root->arena, root->parts, (StoredPart){name, part->is_implicit, {root->generation, 0}});
    root->parts.items[number].loads.last = root->generation;
    return (uint32_t)number;
}

/* The store's set for each of the added graph's. The caller frees the result. */
static uint32_t *add_sets(Reviser *reviser, const Graph *added)
{
    uint32_t *parts = memory_zeroed(added->parts.count, sizeof *parts);
    uint32_t *sets = memory_zeroed(added->sets.count, sizeof *sets);
    IdList members = {0};
    for (size_t i = 0; i < added->parts.count; i++)
        if (added->parts.items[i].triple_count > 0)
            parts[i] = add_part(reviser, &added->parts.items[i]);
    for (size_t i = 0; i < added->sets.count; i++) {
        const PartSet set = added->sets.items[i];
        members.count = 0;
        for (size_t member = 0; member < set.count; member++)
            if (added->parts.items[set.parts[member]].triple_count > 0)
                id_list_add(&members, parts[set.parts[member]]);
        sets[i] = sets_number(&reviser->sets, members.items, members.count);
    }
    memory_free(parts);
    id_list_free(&members);
    return sets;
}

/* The added triples in the store's ids, with the parts that they gain. */
static Changes find_gains(Reviser *reviser, const Graph *added)
{
    uint32_t *sets = add_sets(reviser, added);
    Changes gains = {0};
    changes_reserve(&gains, added->triple_count);
    for (TripleCursor cursor = graph_match(added, (IdTriple){0}); cursor_next(&cursor);) {
        TripleKey key;
        for (size_t position = 0; position < POSITION_COUNT; position++)
            key.ids[position] = reviser->ids[cursor.triple.ids[position]];
        changes_add(&gains, key, sets[cursor.set]);
    }
    changes_sort(&gains);
    memory_free(sets);
    return gains;
}

static uint32_t old_set_of(const Reviser *reviser, TripleKey key)
{
    if (!reviser->revision.old)
        return NO_SET;
    TripleCursor cursor = graph_match(&reviser->revision.old->graph, triple_of_key(key, ORDER_SPO));
    return cursor_next(&cursor) ? cursor.set : NO_SET;
}

static void note_change(Reviser *reviser, TripleKey key, uint32_t before, uint32_t after)
{
    if (before == after)
        return;
    sets_move_triple(&reviser->sets, before, after);
    changes_add(&reviser->changes, key, after);
}

static void combine(Reviser *reviser, const Changes *losses, const Changes *gains)
{
    changes_reserve(&reviser->changes, losses->count + gains->count);
    size_t next_loss = 0, next_gain = 0;
    while ((next_loss < losses->count || next_gain < gains->count) && !revision_failed(&reviser->revision)) {
        const bool loss_is_first = next_gain == gains->count ||
                                   (next_loss < losses->count && key_is_before(&losses->items[next_loss].key,
                                                                               &gains->items[next_gain].key));
        const TripleKey key = loss_is_first ? losses->items[next_loss].key : gains->items[next_gain].key;
        const uint32_t before = old_set_of(reviser, key);
        uint32_t after = before;
        if (next_loss < losses->count && key_equals(&losses->items[next_loss].key, &key))
            after = losses->items[next_loss++].set;
        if (!loss_is_first)
            after = sets_union(&reviser->sets, after, gains->items[next_gain++].set);
        note_change(reviser, key, before, after);
    }
}

static void weigh_as_stale(Reviser *reviser, bool *is_settled, TermId id)
{
    if (!is_settled[id])
        reviser->revision.root->stale_weight +=
            term_weight(graph_term(&reviser->revision.old->graph, id).text);
    is_settled[id] = true;
}

/* Takes every term for stale that loses a use and is not added. Some are still in use, but the estimate grows
 * only with the work that is done anyway. */
static void weigh_stale_terms(Reviser *reviser)
{
    const Graph *old = &reviser->revision.old->graph, *added = reviser->change->added;
    bool *is_settled = memory_zeroed(old->term_count + 1, sizeof *is_settled);
    for (TermId id = 1; added && id <= added->term_count; id++)
        if (reviser->ids[id] <= old->term_count)
            is_settled[reviser->ids[id]] = true;
    for (size_t i = 0; i < reviser->changes.count; i++) {
        const Change *change = &reviser->changes.items[i];
        for (size_t position = 0; change->set == NO_SET && position < POSITION_COUNT; position++)
            weigh_as_stale(reviser, is_settled, change->key.ids[position]);
    }
    const Root *root = reviser->revision.root;
    for (size_t i = 0; i < root->parts.count; i++)
        if (root->parts.items[i].name <= old->term_count)
            is_settled[root->parts.items[i].name] = true;
    for (size_t i = 0; i < old->parts.count; i++)
        weigh_as_stale(reviser, is_settled, old->parts.items[i].name);
    memory_free(is_settled);
}

static void write_orders(Reviser *reviser)
{
    static const TripleOrder orders[] = {ORDER_SPO, ORDER_OSP, ORDER_POS};
    for (size_t i = 0; i < COUNT_OF(orders) && !revision_failed(&reviser->revision); i++) {
        if (i > 0)
            changes_turn(&reviser->changes);
        changes_apply(&reviser->changes, &reviser->revision, orders[i]);
    }
    if (root_item_count(reviser->revision.root, ORDER_SPO) > UINT32_MAX)
        report_error(reviser->revision.context, O2R_BAD_INPUT, NOWHERE, "a store can hold 4 billion triples");
}

static Text prefix_key(Buffer *key, const Prefix *prefix)
{
    key->length = 0;
    buffer_printf(key, "%s:", prefix->name);
    buffer_add_text(key, prefix->iri);
    return buffer_text(key);
}

static void add_prefixes(Root *root, const Graph *added)
{
    Map declared = {0}, stored = {0};
    Buffer key = {0};
    for (size_t i = 0; i < added->prefixes.count; i++)
        map_add(&declared, prefix_key(&key, &added->prefixes.items[i]));
    for (size_t i = 0; i < root->prefixes.count; i++) {
        StoredPrefix *prefix = &root->prefixes.items[i];
        map_add(&stored, prefix_key(&key, &prefix->prefix));
        if (map_get(&declared, buffer_text(&key)))
            prefix->loads.last = root->generation;
    }
    for (size_t i = 0; i < added->prefixes.count; i++) {
        const Prefix *given = &added->prefixes.items[i];
        if (!map_add(&stored, prefix_key(&key, given)))
            continue;
        const Prefix copy = {arena_string(&root->arena, given->name), arena_text(&root->arena, given->iri)};
        ARRAY_PUSH(&root->arena, root->prefixes, (StoredPrefix){copy, {root->generation, root->generation}});
    }
    map_free(&declared);
    map_free(&stored);
    buffer_free(&key);
}

static bool has_part_from(const Root *root, Generations loads)
{
    for (size_t i = 0; i < root->parts.count; i++)
        if (root->parts.items[i].loads.first <= loads.last && loads.first <= root->parts.items[i].loads.last)
            return true;
    return false;
}

/* A prefix goes when nothing is left of the loads that declared it. */
static void remove_unused_prefixes(Root *root)
{
    size_t kept = 0;
    for (size_t i = 0; i < root->prefixes.count; i++)
        if (has_part_from(root, root->prefixes.items[i].loads))
            root->prefixes.items[kept++] = root->prefixes.items[i];
    root->prefixes.count = kept;
}

static void find_changes(Reviser *reviser, const BlankLabels *labels)
{
    const Graph *added = reviser->change->added;
    Changes losses = find_losses(reviser), gains = {0};
    if (!revision_failed(&reviser->revision))
        withdrawals_expect_removal(reviser->change->withdrawals, reviser->revision.context);
    if (added)
        reviser->ids = revision_add_terms(&reviser->revision, added, labels);
    if (added && !revision_failed(&reviser->revision))
        gains = find_gains(reviser, added);
    combine(reviser, &losses, &gains);
    changes_free(&losses);
    changes_free(&gains);
}

void revise(Revision revision, const StoreChange *change, const BlankLabels *labels)
{
    Reviser reviser = {revision, change, sets_begin(revision.root), .parts.width = 2};
    index_parts(&reviser);
    choose_emptied_parts(&reviser, labels);
    start_afresh_if_all_goes(&reviser);
    if (!revision_failed(&revision))
        find_changes(&reviser, labels);
    sets_end(&reviser.sets);
    if (reviser.revision.old && !revision_failed(&revision))
        weigh_stale_terms(&reviser);
    write_orders(&reviser);
    if (change->added)
        add_prefixes(revision.root, change->added);
    remove_unused_prefixes(revision.root);
    tuple_set_free(&reviser.parts);
    memory_free(reviser.ids);
    changes_free(&reviser.changes);
}
