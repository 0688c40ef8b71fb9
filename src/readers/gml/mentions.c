/* Finds plain texts that name a part of a geometry, as "#wall" does in a CityGML appearance. WKT has no ids,
 * so such a text leads nowhere in the output. The part may come later, so the texts wait for the end. */
#include "readers/gml/reader.h"

#include <inttypes.h>

void gml_note_mention(GmlReader *reader, uint32_t line, Text text)
{
    text = text_trim(text);
    if (!reader->set->settings.drops_part_ids || !text_starts_with(text, "#"))
        return;
    const Place place = {reader->file->data->name, line};
    spill_add(&reader->mentions, &place, sizeof place);
    spill_add_text(&reader->mentions, text_from(text, 1));
}

static bool is_part_without_node(GmlReader *reader, Text id)
{
    DataSet *set = reader->set;
    const Text path = id_path(&set->arena, id);
    IdRecord record;
    return id_index_find(&record, &set->ids, path) && record.kind == TARGET_GEOMETRY &&
           !gml_has_node(reader, path, &record);
}

void gml_report_mentions(void *user)
{
    GmlReader *reader = user;
    DataSet *set = reader->set;
    Place place, first_place = NOWHERE;
    Text first_id = NO_TEXT;
    uint64_t offset = 0, count = 0;
    while (offset < spill_size(&reader->mentions) && !context_failed(set->context)) {
        if (!spill_read(&place, &reader->mentions, offset, sizeof place))
            return;
        arena_reset(&set->arena);
        offset += sizeof place;
        const Text id = spill_read_text(&reader->mentions, &offset, &set->arena);
        if (id.length == 0 || !is_part_without_node(reader, id))
            continue;
        if (count == 0) {
            first_place = place;
            first_id = arena_text(&reader->lasting, id);
        }
        count++;
    }
    if (count && !context_failed(set->context))
        report(set->context, O2R_NOTE, first_place,
               "texts such as \"#%.*s\" (%" PRIu64
               " in all) name parts of geometries, whose ids WKT cannot hold; "
               "--geometry both keeps the ids in geo:asGML",
               TEXT_SHOWN(first_id), count);
}
