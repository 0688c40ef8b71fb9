/* An XSD may repeat a group of elements, as in (lane, limit?)*. Only the order of the elements then tells
 * which limit belongs to which lane, and triples have no order. So each value gets the number of its turn. */
#include "model/rules.h"
#include "readers/gml/reader.h"

#include <inttypes.h>

static void set_turns(GmlReader *reader, Value *values, size_t count, const uint32_t *turns)
{
    for (size_t i = 0; i < count; i++)
        if (turns[i])
            value_add_detail(&reader->set->arena, &values[i], DETAIL_TURN, "turn",
                             text_of(arena_printf(&reader->set->arena, "%" PRIu32, turns[i])));
}

/* Numbers the values from `first` on that are in its group, and returns the end of them. There is nothing to
 * pair where they make one turn, or are all of one property. */
static size_t number_declared_group(uint32_t *turns, const Value *values, size_t first, size_t count)
{
    const Property *leader = values[first].property;
    bool mixed = false;
    size_t end = first + 1;
    turns[first] = 1;
    for (; end < count && values[end].property->particle.group == leader->particle.group; end++) {
        const bool continues = rule_continues_turn(values[end - 1].property, values[end].property);
        turns[end] = continues ? turns[end - 1] : turns[end - 1] + 1;
        mixed |= values[end].property != leader;
    }
    if (!mixed || turns[end - 1] == 1)
        memset(turns + first, 0, (end - first) * sizeof *turns);
    return end;
}

/* CityGML has no repeated groups, and mixes its generic attributes freely. */
static bool may_be_grouped(const Value *value)
{
    const Property *property = value->property;
    return property->standard == STANDARD_NONE && !property->attribute &&
           !text_starts_with(text_of(property->space->uri), "http://www.opengis.net/citygml/");
}

/* Whether the value's property comes again after another one. */
static bool is_interrupted(const Value *value)
{
    for (; value->next; value = value->next)
        if (value->next != value + 1)
            return true;
    return false;
}

static bool share_declared_group(const Value *a, const Value *b)
{
    return a->property->particle.group && a->property->particle.group == b->property->particle.group;
}

/* Where no schema gives a property one place, its coming again after another one shows a group. Each of its
 * values starts a turn, and so does any other property that comes again within a turn. The group ends with
 * the last value of any property in it. Returns that end. */
static size_t number_visible_group(uint32_t *turns, const Value *values, size_t first, size_t count)
{
    const Property *leader = values[first].property;
    uint32_t turn = 0;
    size_t last = first;
    for (size_t i = first; i <= last; i++) {
        if (!may_be_grouped(&values[i]))
            continue;
        if (values[i].property == leader || turns[i] == turn)
            turn++;
        turns[i] = turn;
        const size_t next = values[i].next ? (size_t)(values[i].next - values) : i;
        /* Until it is reached, an interrupted value holds the turn of the one before it. */
        if (next > i + 1)
            turns[next] = turn;
        if (next > last)
            last = next;
        if (i == last && i + 1 < count && share_declared_group(&values[i], &values[i + 1]))
            last++;
    }
    return last + 1;
}

/* Where its type first names the property's element. */
static size_t first_place(const Property *property)
{
    const Class *type = property->owner;
    size_t place = 0;
    while (place < type->content.count && !string_is(type->content.items[place].name, property->name))
        place++;
    return place;
}

static bool is_element_of(const Property *property, const Class *type)
{
    return property->exact && !property->attribute && property->owner == type;
}

/* With (a?, b, a?), the a of "b a" is in its second place, which nothing else would show. So it starts a
 * turn, as it does in "a b a". This numbers the values from `first` on that are of one type and have no turn
 * yet, and returns the end of them. */
static size_t number_later_places(uint32_t *turns, const Value *values, size_t first, size_t count)
{
    const Class *type = values[first].property->owner;
    size_t end = first + 1;
    if (turns[first] || !is_element_of(values[first].property, type))
        return end;
    turns[first] = 1;
    for (; end < count && !turns[end] && is_element_of(values[end].property, type); end++) {
        const Property *property = values[end].property;
        const bool is_later = rule_has_several_places(property) &&
                              first_place(property) < first_place(values[end - 1].property);
        turns[end] = is_later ? turns[end - 1] + 1 : turns[end - 1];
    }
    if (turns[end - 1] == 1)
        memset(turns + first, 0, (end - first) * sizeof *turns);
    return end;
}

void gml_number_turns(GmlReader *reader, Value *values, size_t count)
{
    uint32_t *turns = arena_zeroed(&reader->set->arena, count * sizeof *turns);
    size_t next = 0;
    while (next < count) {
        const Value *value = &values[next];
        if (value->property->particle.group)
            next = number_declared_group(turns, values, next, count);
        else if (value->position == 1 && value->property->particle.rank == 0 && may_be_grouped(value) &&
                 is_interrupted(value))
            next = number_visible_group(turns, values, next, count);
        else
            next++;
    }
    next = 0;
    while (next < count)
        next = number_later_places(turns, values, next, count);
    set_turns(reader, values, count, turns);
}
