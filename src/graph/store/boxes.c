/* A box is its term's id and its kind. A placed one goes on with the name of its CRS and four coordinates,
 * each a number that has the bits of an IEEE 754 double. */
#include "graph/store/boxes.h"

#include "graph/store/bytes.h"

static void add_coordinate(Buffer *bytes, double coordinate)
{
    uint64_t bits = 0;
    memcpy(&bits, &coordinate, sizeof bits);
    bytes_add_number(bytes, bits);
}

static double read_coordinate(ByteReader *reader)
{
    const uint64_t bits = bytes_read_number(reader, UINT64_MAX);
    double coordinate = 0;
    memcpy(&coordinate, &bits, sizeof coordinate);
    return coordinate;
}

void box_block_add(Buffer *bytes, const GeometryBox *box)
{
    bytes_add_number(bytes, box->id);
    bytes_add_number(bytes, box->kind);
    if (box->kind != BOX_PLACED)
        return;
    bytes_add_text(bytes, box->crs);
    add_coordinate(bytes, box->box.x0);
    add_coordinate(bytes, box->box.y0);
    add_coordinate(bytes, box->box.x1);
    add_coordinate(bytes, box->box.y1);
}

static GeometryBox read_box(ByteReader *reader, size_t term_count)
{
    GeometryBox box = {.id = (TermId)bytes_read_number(reader, term_count), .crs = TEXT_INIT("")};
    box.kind = (GeometryBoxKind)bytes_read_number(reader, BOX_MALFORMED);
    bytes_require(reader, box.id != NO_TERM);
    if (box.kind != BOX_PLACED)
        return box;
    box.crs = bytes_read_text(reader);
    box.box.x0 = read_coordinate(reader);
    box.box.y0 = read_coordinate(reader);
    box.box.x1 = read_coordinate(reader);
    box.box.y1 = read_coordinate(reader);
    return box;
}

bool box_block_decode(Text bytes, size_t count, size_t term_count, GeometryBoxHandler *handler, void *user)
{
    ByteReader reader = {bytes, false};
    for (size_t i = 0; i < count; i++) {
        const GeometryBox box = read_box(&reader, term_count);
        if (reader.is_wrong)
            return false;
        handler(user, &box);
    }
    return bytes_are_done(&reader);
}
