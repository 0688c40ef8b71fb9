/* Recognises what an earlier page of the same result has shown already. A service writes each page as a
 * document of its own, so what several pages refer to is in each of them, with the same id. */
#include "readers/gml/page_survey.h"
#include "readers/gml/reader.h"

/* The first object with some id. */
typedef struct Sighting {
    uint64_t page;
    uint64_t fingerprint; /* of its id and content */
} Sighting;

static uint64_t mix(uint64_t hash, Text text)
{
    const uint64_t both[] = {hash, hash_text(text)};
    return text.length ? hash_text(KEY_OF(both)) : hash;
}

/* Pages differ in how they write a relation: with the object inside, as "#id", or as the request for that id.
 * So only the id counts. The ids of geometries do not, because some servers number them anew on each page. */
static uint64_t mix_content(uint64_t hash, const Element *element)
{
    hash = mix(hash, text_of(element->name->local));
    FOR_ATTRIBUTES(attribute, element) {
        if (attribute->name->tag == TAG_HREF)
            hash = mix(hash, text_after_last(attribute_text(attribute), "#="));
        else if (attribute->name->tag != TAG_ID && attribute->name->kind != NAMESPACE_XLINK)
            hash = mix(hash, attribute_text(attribute));
    }
    FOR_CHILDREN(child, element) {
        const Text id = gml_is_geometry(child) ? NO_TEXT : element_attribute(child, TAG_ID);
        hash = id.length ? mix(hash, id) : mix_content(hash, child);
    }
    return mix(hash, text_trim(element_text(element)));
}

uint64_t gml_fingerprint(const Element *element)
{
    return mix_content(mix(0, gml_id(element)), element);
}

void gml_sightings_init(IdIndex *sightings, Context *context)
{
    id_index_init(sightings, context, sizeof(Sighting));
}

bool gml_was_sighted_before(IdIndex *sightings, const Element *element, uint64_t page)
{
    const Text id = gml_id(element);
    /* MapServer appends ".1" to the id of a feature for its geometry, even if there is no id. That is no XML
     * name, and says nothing of which geometry it is. */
    if (id.length == 0 || id.data[0] == '.')
        return false;
    const Sighting sighting = {page, gml_fingerprint(element)};
    Sighting first;
    if (id_index_add(sightings, id, &sighting) || !id_index_find(&first, sightings, id))
        return false;
    return first.page < page && first.fingerprint == sighting.fingerprint;
}
