/* Packs the tree by the sort-tile-recursive method: a level is sorted by x and cut into slices, each slice is
 * sorted by y and cut into nodes, and those nodes are the next level. */
#include "geometry/box_tree.h"

#include "base/memory.h"

#include <float.h>
#include <string.h>

enum {
    NODE_SIZE = 16,
    DIGIT_BITS = 8,
    DIGIT_COUNT = 1 << DIGIT_BITS,
    KEY_BITS = 32
};

struct BoxEntry {
    float low[2];
    float high[2];
    uint32_t number;      /* of a node: where its children start */
    uint32_t child_count; /* 0 for a box that was added */
};

static float rounded_down(double value)
{
    if (fabs(value) > FLT_MAX)
        return value > 0 ? FLT_MAX : -INFINITY;
    const float near = (float)value;
    return near > value ? nextafterf(near, -INFINITY) : near;
}

static float rounded_up(double value)
{
    return -rounded_down(-value);
}

static void reserve(BoxTree *tree, size_t capacity)
{
    tree->capacity = capacity;
    tree->entries = memory_resize(tree->entries, capacity * sizeof *tree->entries);
}

static BoxEntry entry_of(BoundingBox box, size_t number, size_t child_count)
{
    return (BoxEntry){{rounded_down(box.x0), rounded_down(box.y0)},
                      {rounded_up(box.x1), rounded_up(box.y1)},
                      (uint32_t)number,
                      (uint32_t)child_count};
}

static BoundingBox box_of(const BoxEntry *entry)
{
    return (BoundingBox){entry->low[0], entry->low[1], entry->high[0], entry->high[1]};
}

void box_tree_add(BoxTree *tree, BoundingBox box, uint32_t number)
{
    if (tree->count == tree->capacity)
        reserve(tree, 2 * tree->capacity + 1);
    tree->bounds = tree->count ? box_union(tree->bounds, box) : box;
    tree->entries[tree->count++] = entry_of(box, number, 0);
}

/* One digit of an integer that sorts as the box's middle does. */
static size_t digit_of(const BoxEntry *entry, size_t axis, unsigned shift)
{
    const uint32_t sign = 1U << (KEY_BITS - 1);
    const float middle = entry->low[axis] + entry->high[axis];
    uint32_t bits;
    memcpy(&bits, &middle, sizeof bits);
    return ((bits & sign ? ~bits : bits | sign) >> shift) % DIGIT_COUNT;
}

/* A radix sort. The number of its passes is even, so the result ends where it began. */
static void sort_along(size_t axis, BoxEntry *entries, BoxEntry *spare, size_t count)
{
    for (unsigned shift = 0; shift < KEY_BITS; shift += DIGIT_BITS) {
        size_t starts[DIGIT_COUNT + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[digit_of(&entries[i], axis, shift) + 1]++;
        for (size_t digit = 1; digit < DIGIT_COUNT; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[starts[digit_of(&entries[i], axis, shift)]++] = entries[i];
        BoxEntry *sorted = spare;
        spare = entries;
        entries = sorted;
    }
}

static size_t at_most(size_t limit, size_t count)
{
    return count < limit ? count : limit;
}

static size_t parent_count(size_t count)
{
    return (count + NODE_SIZE - 1) / NODE_SIZE;
}

/* Sorts the level that starts there, and puts its parents after it. */
static void pack_level(BoxTree *tree, BoxEntry *spare, size_t start, size_t count)
{
    BoxEntry *level = tree->entries + start;
    const size_t slice = NODE_SIZE * (size_t)ceil(sqrt((double)parent_count(count)));
    sort_along(0, level, spare, count);
    for (size_t i = 0; i < count; i += slice)
        sort_along(1, level + i, spare, at_most(slice, count - i));
    for (size_t i = 0; i < count; i += NODE_SIZE) {
        const size_t child_count = at_most(NODE_SIZE, count - i);
        BoundingBox box = EMPTY_BOX;
        for (size_t child = i; child < i + child_count; child++)
            box = box_union(box, box_of(&level[child]));
        level[count + i / NODE_SIZE] = entry_of(box, start + i, child_count);
    }
}

void box_tree_finish(BoxTree *tree)
{
    size_t total = tree->count;
    for (size_t count = tree->count; count > 1; count = parent_count(count))
        total += parent_count(count);
    reserve(tree, total);
    BoxEntry *spare = memory_resize(NULL, tree->count * sizeof *spare);
    tree->root = 0;
    for (size_t count = tree->count; count > 1; count = parent_count(count)) {
        pack_level(tree, spare, tree->root, count);
        tree->root += count;
    }
    memory_free(spare);
}

void box_tree_free(BoxTree *tree)
{
    memory_free(tree->entries);
    *tree = (BoxTree){0};
}

typedef struct BoxSearch {
    const BoxEntry *entries;
    BoundingBox window;
    BoxVisitor *visit;
    void *user;
} BoxSearch;

static void search_among(const BoxSearch *search, size_t start, size_t count)
{
    for (const BoxEntry *entry = search->entries + start; count > 0; entry++, count--) {
        if (!boxes_meet(box_of(entry), search->window))
            continue;
        if (entry->child_count)
            search_among(search, entry->number, entry->child_count);
        else
            search->visit(search->user, entry->number);
    }
}

void box_tree_search(const BoxTree *tree, BoundingBox window, BoxVisitor *visit, void *user)
{
    if (tree->count)
        search_among(&(BoxSearch){tree->entries, window, visit, user}, tree->root, 1);
}
