/* Reads coordinates in each of the forms that GML has: pos, posList, coordinates, coord and point properties.
 * The numbers are checked, but stay text. */
#include "base/memory.h"
#include "base/number.h"
#include "geometry/gml/shape.h"

#include <math.h>

enum {
    MAX_NUMBER_LENGTH = 100
};

static bool set_number(Position *position, size_t axis, ShapeBuilder *builder, const Element *element,
                       Text number)
{
    double value;
    if (axis > 2)
        return shape_fail(builder, element, "a position has more than three coordinates");
    /* Only an exponent of three digits or more can overflow. */
    size_t digits = 0;
    while (digits < number.length && char_is_digit(number.data[number.length - 1 - digits]))
        digits++;
    const bool suspect =
        digits > 2 && digits < number.length && number.data[number.length - 1 - digits] != '.';
    if (number.length == 0 || number.length > MAX_NUMBER_LENGTH || number_length(number) != number.length ||
        (suspect && !number_parse(&value, number)))
        return shape_fail(builder, element, "the coordinate \"%.*s\" is not a number", TEXT_SHOWN(number));
    position->text[axis] = number.data;
    position->length[axis] = (uint8_t)number.length;
    return true;
}

static bool add_position(Positions *positions, ShapeBuilder *builder, const Element *element,
                         const Position *position)
{
    if (!position->length[1])
        return shape_fail(builder, element, "a position has fewer than two coordinates");
    ARRAY_PUSH(builder->arena, *positions, *position);
    return true;
}

/* Takes the next word in one pass, if it is digits with a point, as nearly all coordinates are. */
static bool take_plain_number(Position *position, size_t axis, Text *text)
{
    const char *end = text->data + text->length;
    const char *start = text->data;
    if (text->length && *start == ' ')
        start++;
    const char *point = start;
    while (point < end && char_is_digit(*point))
        point++;
    if (axis > 2 || point == start || point == end || *point != '.')
        return false;
    const char *after = point + 1;
    while (after < end && char_is_digit(*after))
        after++;
    if (after - start > MAX_NUMBER_LENGTH || (after < end && (unsigned char)*after > ' '))
        return false;
    position->text[axis] = start;
    position->length[axis] = (uint8_t)(after - start);
    *text = (Text){after, (size_t)(end - after)};
    return true;
}

/* A dimension of 0 takes all numbers as one position. */
static bool read_words(Positions *positions, ShapeBuilder *builder, const Element *element, size_t dimension)
{
    Text text = element_text(element);
    Position position = {{NULL}, {0}};
    size_t axis = 0;
    while (text.length) {
        if (!take_plain_number(&position, axis, &text)) {
            const Text word = text_take_word(&text);
            if (word.length == 0)
                break;
            if (!set_number(&position, axis, builder, element, word))
                return false;
        }
        axis++;
        if (axis == dimension) {
            if (!add_position(positions, builder, element, &position))
                return false;
            axis = 0;
        }
    }
    if (axis && dimension)
        return shape_fail(builder, element, "the number of coordinates is no multiple of the dimension %zu",
                          dimension);
    return axis == 0 || add_position(positions, builder, element, &position);
}

/* How far apart the first two positions are, in the worse of the first two axes. */
static double first_step(const double *numbers, size_t dimension)
{
    return fmax(fabs(numbers[dimension] - numbers[0]), fabs(numbers[dimension + 1] - numbers[1]));
}

/* Whether the first numbers of a list make sense only in the `other` dimension. Read in pairs, "500000
 * 5700000 80 500010 5700010 81" leaps from (500000, 5700000) to (80, 500010). No real line moves by more than
 * half its smaller coordinate in one step, and read in threes this one moves by 10. Near the origin the test
 * says nothing. In degrees, the leap must exceed 1 and the step be below 0.1. */
static bool fits_other_dimension(Text text, size_t likely, size_t other, bool in_degrees)
{
    double numbers[5];
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (!number_parse(&numbers[i], text_take_word(&text)))
            return false;
    const double size = fmin(fabs(numbers[0]), fabs(numbers[1]));
    const double leap = first_step(numbers, likely), step = first_step(numbers, other);
    if (in_degrees)
        return leap > 1 && step > 0 && step < 0.1;
    return numbers[0] != numbers[1] && size > 10000 && leap > size / 2 && step < leap / 10;
}

static size_t likely_dimension(GmlScope scope)
{
    if (scope.dimension)
        return scope.dimension;
    return scope.crs && scope.crs->has_height ? 3 : 2;
}

/* How many numbers of a posList make one position. The first rule that applies decides:
 * 1. A stated srsDimension.
 * 2. The `count` attribute, if it divides the number of words.
 * 3. The dimension that is not the likely one, if only that divides the number of words, or if both do and
 *    the line would leap across the map in the likely one.
 * 4. The likely one, which comes from the envelope or the CRS. */
static size_t list_dimension(const Element *list, GmlScope scope)
{
    if (scope.dimension_stated)
        return scope.dimension;
    const size_t words = text_count_words(element_text(list));
    uint32_t count = 0;
    if (number_parse_unsigned(&count, element_attribute(list, TAG_COUNT)) && count && words % count == 0 &&
        words)
        return words / count;
    const size_t likely = likely_dimension(scope);
    const size_t other = likely == 2 ? 3 : 2;
    if (words % other != 0)
        return likely;
    const bool in_degrees = scope.crs && scope.crs->geographic;
    if (words % likely != 0 || fits_other_dimension(element_text(list), likely, other, in_degrees))
        return other;
    return likely;
}

static char separator(const Element *element, GmlTag tag, char usual)
{
    const Text given = element_attribute(element, (int)tag);
    if (!given.data)
        return usual;
    /* The attribute comes trimmed, so an empty one was white space. */
    return (char)(given.length ? given.data[0] : ' ');
}

static Text with_decimal_point(Arena *arena, Text number, char decimal)
{
    const char *mark = decimal == '.' ? NULL : memchr(number.data, decimal, number.length);
    if (!mark)
        return number;
    char *copy = memcpy(arena_alloc(arena, number.length), number.data, number.length);
    copy[mark - number.data] = '.';
    return (Text){copy, number.length};
}

static bool read_coordinates(Positions *positions, ShapeBuilder *builder, const Element *element)
{
    const char between_axes = separator(element, TAG_COORDINATE_SEPARATOR, ',');
    const char between_tuples = separator(element, TAG_TUPLE_SEPARATOR, ' ');
    const char decimal = separator(element, TAG_DECIMAL, '.');
    Text text = text_trim(element_text(element));
    Position position = {{NULL}, {0}};
    size_t axis = 0;
    while (text.length) {
        size_t length = 0;
        while (length < text.length && !char_is_space(text.data[length]) &&
               text.data[length] != between_axes && text.data[length] != between_tuples)
            length++;
        if (!set_number(&position, axis++, builder, element,
                        with_decimal_point(builder->arena, (Text){text.data, length}, decimal)))
            return false;
        /* White space is the separator only where no other one follows it. */
        text = text_trim(text_from(text, length));
        const bool marked = text.length && (text.data[0] == between_axes || text.data[0] == between_tuples);
        const bool continues = text.length && (marked ? text.data[0] : ' ') == between_axes;
        if (marked)
            text = text_trim(text_from(text, 1));
        if (!continues) {
            if (!add_position(positions, builder, element, &position))
                return false;
            position = (Position){{NULL}, {0}};
            axis = 0;
        }
    }
    return axis == 0 || shape_fail(builder, element, "the coordinates end with a separator");
}

static bool read_coord(Positions *positions, ShapeBuilder *builder, const Element *element)
{
    Position position = {{NULL}, {0}};
    size_t axis = 0;
    FOR_CHILDREN(child, element)
        if (!set_number(&position, axis++, builder, child, text_trim(element_text(child))))
            return false;
    return add_position(positions, builder, element, &position);
}

static bool read_point(Positions *positions, ShapeBuilder *builder, const Element *property, GmlScope scope)
{
    const Geometry *point = shape_of_property(builder, property, scope);
    if (!point)
        return false;
    if (point->type != GEOMETRY_POINT || point->positions.count == 0)
        return shape_fail(builder, property, "a vertex is not a point");
    ARRAY_PUSH(builder->arena, *positions, point->positions.items[0]);
    return true;
}

static bool read_child(Positions *positions, ShapeBuilder *builder, const Element *child, GmlScope scope)
{
    switch (child->name->tag) {
    case TAG_POS:
        return read_words(positions, builder, child, 0);
    case TAG_POS_LIST:
        return read_words(positions, builder, child, list_dimension(child, scope));
    case TAG_COORDINATES:
        return read_coordinates(positions, builder, child);
    case TAG_COORD:
        return read_coord(positions, builder, child);
    default:
        return read_point(positions, builder, child, scope);
    }
}

static bool counts_positions(Text count, const Element *list, size_t positions)
{
    uint32_t number = 0;
    /* Some programs count the numbers. */
    return number_parse_unsigned(&number, count) &&
           (number == positions || number == text_count_words(element_text(list)));
}

/* Compares the `added` last positions with what the attributes around them announce. */
static void check_announced(ShapeBuilder *builder, const Element *child, GmlScope scope,
                            const Positions *positions, size_t added)
{
    if (child->name->tag == TAG_POS_LIST) {
        const Text count = element_attribute(child, TAG_COUNT);
        if (count.data && !counts_positions(count, child, added))
            shape_fail(builder, child, "a posList has %zu position(s), and its count is \"%.*s\"", added,
                       TEXT_SHOWN(count));
    } else if (scope.dimension_stated && added && child->name->tag != TAG_POINT_PROPERTY) {
        const bool has_z = positions->items[positions->count - 1].length[2];
        builder->says_more |= scope.dimension != (has_z ? 3 : 2);
    }
}

bool shape_read_positions(Positions *positions, ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    const Element *empty = NULL;
    FOR_CHILDREN(child, element) {
        const int tag = child->name->tag;
        if (tag < TAG_POS || tag > TAG_POINT_PROPERTY) {
            /* One problem is enough, and the search for a parameter goes through all children. */
            if (!builder->problem && !shape_is_parameter(element, child))
                shape_pass_over(builder, element, child);
            continue;
        }
        const size_t before = positions->count;
        const GmlScope inner = scope_enter(builder->registry, scope, child);
        if (!shape_use_scope(builder, child, inner) || !read_child(positions, builder, child, inner))
            return false;
        check_announced(builder, child, inner, positions, positions->count - before);
        if (positions->count == before)
            empty = child;
        /* A point is a geometry of its own, and has been turned already. */
        if (inner.crs != builder->crs && tag != TAG_POINT_PROPERTY && positions->count > before &&
            shape_has_other_order(builder, inner))
            geometry_swap_axes(
                &(Geometry){.positions = {positions->items + before, positions->count - before, 0}});
    }
    if (empty && (positions->count || element_has_children(empty)))
        shape_fail(builder, empty, "a <%s> holds no coordinates", empty->name->local);
    return true;
}
