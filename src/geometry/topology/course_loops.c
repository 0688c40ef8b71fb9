/* Splits rings that touch themselves. INTERLIS 2.3 lets one boundary run round a hole that it touches, and
 * Simple Features need two rings for that. */
#include "base/map.h"
#include "geometry/topology/course.h"

enum {
    FEWEST_FOR_TWO_LOOPS = 7, /* vertices, if all segments are straight */
    HASH_SHIFT = 32
};

#define HASH_FACTOR 0x9E3779B97F4A7C15U

/* The last bytes of a number, which tell most numbers apart, without the zeros that end a fraction. */
static uint64_t number_key(Text text)
{
    while (text.length > 1 && (text.data[text.length - 1] == '0' || text.data[text.length - 1] == '.'))
        text.length--;
    uint64_t key = 0;
    if (text.length >= sizeof key) {
        memcpy(&key, text.data + text.length - sizeof key, sizeof key);
        return key;
    }
    for (size_t i = 0; i < text.length; i++)
        key = key << 8 | (unsigned char)text.data[i];
    return key;
}

/* Every ring is asked this, so it looks at the digits and parses no number. It may err towards true. */
static bool may_touch_itself(Arena *arena, const Course *ring)
{
    if (ring->points.count < FEWEST_FOR_TWO_LOOPS && ring->curves.count == 0)
        return false;
    size_t size = 1;
    while (size < 2 * ring->points.count)
        size *= 2;
    uint64_t *seen = arena_zeroed(arena, size * sizeof *seen);
    for (const Position *point = ring->points.items + 1; point < ring->points.items + ring->points.count;
         point++) {
        const uint64_t x = number_key(position_text(point, 0)), y = number_key(position_text(point, 1));
        const uint64_t key = ((x * HASH_FACTOR) ^ y ^ (y >> HASH_SHIFT)) * HASH_FACTOR | 1;
        size_t slot = (size_t)(key >> HASH_SHIFT) & (size - 1);
        for (; seen[slot]; slot = (slot + 1) & (size - 1))
            if (seen[slot] == key)
                return true;
        seen[slot] = key;
    }
    return false;
}

/* Takes the vertices after `start` off the path. With that one they are a ring. */
static Course take_loop(Arena *arena, Course *path, size_t start)
{
    Course loop = {0};
    for (size_t i = start; i < path->points.count; i++)
        course_add(arena, &loop, path->points.items[i], i > start ? course_curve(path, i) : NULL);
    path->points.count = start + 1;
    if (path->curves.count > path->points.count)
        path->curves.count = path->points.count;
    return loop;
}

/* Walks along the ring, and cuts a loop off whenever it comes to a vertex that is still on its path. */
static void add_loops(Courses *loops, Arena *arena, const Course *ring, double scale)
{
    Map places = {0}; /* for each vertex, where it was put on the path */
    Course path = {0};
    for (size_t i = 0; i < ring->points.count; i++) {
        const PlanePoint point = point_rounded(&ring->points.items[i], scale);
        course_add(arena, &path, ring->points.items[i], course_curve(ring, i));
        const size_t last = path.points.count - 1;
        void **slot = map_slot(&places, KEY_OF(point));
        if (!*slot)
            *slot = memcpy(ARENA_NEW(arena, size_t), &last, sizeof last);
        size_t *place = *slot;
        if (*place >= last || !points_equal(point_rounded(&path.points.items[*place], scale), point)) {
            *place = last;
        } else if (*place + 1 < last || course_curve(&path, last)) {
            /* A ring must end with the very digits that it starts with. */
            path.points.items[last] = path.points.items[*place];
            ARRAY_PUSH(arena, *loops, take_loop(arena, &path, *place));
        }
    }
    map_free(&places);
}

static void put_largest_first(Courses *loops, Linework *scratch, double scale)
{
    double largest = 0;
    for (size_t i = 0; i < loops->count; i++) {
        courses_to_linework(scratch, &loops->items[i], 1, scale);
        double area = 0;
        for (size_t j = 0; j < scratch->count; j++)
            area += edge_area(&scratch->edges[j], scratch->edges[0].start);
        if (fabs(area) > largest) {
            largest = fabs(area);
            const Course loop = loops->items[i];
            loops->items[i] = loops->items[0];
            loops->items[0] = loop;
        }
    }
}

void courses_split_loops(Courses *rings, Context *context, Arena *arena, double scale, Leeway leeway)
{
    bool touches = false;
    for (size_t i = 0; i < rings->count && !touches; i++)
        touches = may_touch_itself(arena, &rings->items[i]);
    if (!touches)
        return;
    Courses loops = {0};
    Linework surface = {0};
    add_loops(&loops, arena, &rings->items[0], scale);
    put_largest_first(&loops, &surface, scale);
    for (size_t i = 1; i < rings->count; i++)
        add_loops(&loops, arena, &rings->items[i], scale);
    if (loops.count > rings->count) {
        courses_to_linework(&surface, loops.items, loops.count, scale);
        if (!linework_surface_flaw(context, &surface, leeway).kind)
            *rings = loops;
    }
    linework_free(&surface);
}
