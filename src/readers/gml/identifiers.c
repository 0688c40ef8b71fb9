/* NAS, XPlanGML and INSPIRE refer to an object by an IRI that it bears, as in urn:adv:oid:ID. The IRI may
 * come before or after its bearer, and all versions of a thing may share it. So bearers and references are
 * collected, and joined at the end of the data set. */
#include "base/iri.h"
#include "base/lower_case.h"
#include "readers/gml/reader.h"

#define NAS_START "urn:adv:oid:"
#define UUID_START "urn:uuid:"

enum {
    MAX_KEYS = 16, /* of one object that are compared with each other; valid GML has fewer */
    NAS_ID_LENGTH = 16,
    NAS_TIME_LENGTH = sizeof "20250101T101010Z" - 1
};

typedef enum Bearing {
    BEARS_AS_NAME,    /* the IRI is the object's gml:identifier */
    BEARS_AS_VERSION, /* the object shows that it is only one version of what the IRI names */
    BEARS_BY_CUSTOM   /* the IRI is put together from the object's values, and matters only if it is used */
} Bearing;

/* Followed in the spill by the IRI and the object's path. */
typedef struct Bearer {
    const DataFile *file;
    uint32_t line;
    Bearing bearing;
} Bearer;

/* Followed in the spill by the IRI and the owner's path. */
typedef struct IriReference {
    const DataFile *file;
    const Property *property;
    const Class *claimed;
    uint64_t line;
} IriReference;

void identifiers_init(Identifiers *identifiers, Context *context)
{
    id_index_init(&identifiers->first, context, sizeof(uint64_t));
    id_index_init(&identifiers->shared, context, 0);
    id_index_init(&identifiers->referred, context, 0);
    identifiers->bearers = spill_make(context);
    identifiers->references = spill_make(context);
}

void identifiers_free(Identifiers *identifiers)
{
    id_index_free(&identifiers->first);
    id_index_free(&identifiers->shared);
    id_index_free(&identifiers->referred);
    spill_free(&identifiers->bearers);
    spill_free(&identifiers->references);
}

static Text joined(Arena *arena, Text start, const char *separator, Text end)
{
    return text_of(arena_printf(arena, "%.*s%s%.*s", (int)start.length, start.data, separator,
                                (int)end.length, end.data));
}

/* A name in a code space, or in one of INSPIRE's namespaces. */
static Text name_within(Arena *arena, Text space, Text name)
{
    return joined(arena, space, text_after_last(space, ":/#").length ? "/" : "", name);
}

/* The time at the end of one of NAS's IRIs, or absent. A colon may stand before it. */
static Text nas_time(Text iri)
{
    const size_t bare = strlen(NAS_START) + NAS_ID_LENGTH;
    if (!text_starts_with(iri, NAS_START) || iri.length <= bare)
        return NO_TEXT;
    const Text time = text_from(iri, iri.data[bare] == ':' ? bare + 1 : bare);
    return time.length == NAS_TIME_LENGTH && text_ends_with(time, "Z") ? time : NO_TEXT;
}

static Text nas_without_time(Text iri)
{
    return (Text){iri.data, strlen(NAS_START) + NAS_ID_LENGTH};
}

/* The spelling under which an IRI is indexed. The digits of a UUID may be in any case. */
static Text key_of(Arena *arena, Text iri)
{
    if (text_is_in_any_case(text_cut(iri, strlen(UUID_START)), UUID_START))
        return arena_lower_case(arena, iri);
    const Text time = nas_time(iri);
    return time.data ? joined(arena, nas_without_time(iri), "", time) : iri;
}

/* An object whose IRIs are being noted. */
typedef struct Identified {
    GmlReader *reader;
    const Object *object;
    Text id;
    ARRAY(Text) keys; /* of those so far */
} Identified;

static void add_bearer(Identified *identified, Text iri, Bearing bearing)
{
    GmlReader *reader = identified->reader;
    Identifiers *identifiers = &reader->identifiers;
    Arena *arena = &reader->set->arena;
    const Text key = key_of(arena, iri);
    if (!iri_has_scheme(iri))
        return;
    for (size_t i = 0; i < identified->keys.count; i++)
        if (text_equal(identified->keys.items[i], key))
            return;
    if (identified->keys.count < MAX_KEYS)
        ARRAY_PUSH(arena, identified->keys, key);
    const Bearer bearer = {reader->file->data, identified->object->line, bearing};
    const uint64_t offset = spill_add(&identifiers->bearers, &bearer, sizeof bearer);
    spill_add_text(&identifiers->bearers, iri);
    spill_add_text(&identifiers->bearers, identified->object->path);
    if (!id_index_add(&identifiers->first, key, &offset))
        id_index_add(&identifiers->shared, key, NULL);
}

static Text child_text(const Element *element, const char *name)
{
    const Element *child = element_child(element, name);
    return child ? text_trim(element_text(child)) : NO_TEXT;
}

/* The start of a NAS object's life, as the time in an IRI: 2025-01-01T10:10:10Z is 20250101T101010Z. */
static Text nas_start_time(Arena *arena, const Element *element)
{
    const Element *life =
        element_child(element_child(element, "lebenszeitintervall"), "AA_Lebenszeitintervall");
    const Text start = child_text(life, "beginnt");
    char *time = arena_alloc(arena, start.length + 1);
    size_t length = 0;
    for (size_t i = 0; i < start.length; i++)
        if (start.data[i] != '-' && start.data[i] != ':')
            time[length++] = start.data[i];
    return length == NAS_TIME_LENGTH ? (Text){time, length} : NO_TEXT;
}

/* A reference in NAS may have a time or none, whichever the object's own identifier has. */
static void add_nas_bearers(Identified *identified, const Element *element, Text iri)
{
    Arena *arena = &identified->reader->set->arena;
    if (nas_time(iri).data) {
        add_bearer(identified, nas_without_time(iri), BEARS_AS_VERSION);
        return;
    }
    const Text by_id = joined(arena, TEXT(NAS_START), "", identified->id);
    const Text time = nas_time(by_id).data ? nas_time(by_id) : nas_start_time(arena, element);
    if (time.data)
        add_bearer(identified, joined(arena, iri, "", time), BEARS_BY_CUSTOM);
}

static void add_gml_identifier(Identified *identified, const Element *element, const Element *identifier)
{
    const Text iri = text_trim(element_text(identifier));
    const Text space = element_attribute(identifier, TAG_CODE_SPACE);
    if (!iri_has_scheme(iri)) {
        if (space.length && iri.length)
            add_bearer(identified, name_within(&identified->reader->set->arena, space, iri), BEARS_BY_CUSTOM);
        return;
    }
    /* An id that starts with the identifier's end and goes on has a version's number or time added. */
    const Text end = text_after_last(iri, ":/#");
    const Text id = identified->id;
    const bool is_version = end.length && id.length > end.length &&
                            text_equal((Text){id.data, end.length}, end) &&
                            !text_equal(text_from(id, id.length - end.length), end);
    add_bearer(identified, iri, is_version ? BEARS_AS_VERSION : BEARS_AS_NAME);
    if (text_starts_with(iri, NAS_START))
        add_nas_bearers(identified, element, iri);
}

static void add_inspire_id(Identified *identified, const Element *parts)
{
    Arena *arena = &identified->reader->set->arena;
    const Text space = child_text(parts, "namespace");
    const Text local = child_text(parts, "localId");
    const Text version = child_text(parts, "versionId");
    if (space.length == 0 || local.length == 0)
        return;
    const bool is_iri = iri_has_scheme(space);
    const Text iri =
        is_iri ? name_within(arena, space, local)
               : joined(arena, joined(arena, TEXT("urn:x-inspire:object:id"), ":", space), ":", local);
    add_bearer(identified, iri, BEARS_BY_CUSTOM);
    if (version.length)
        add_bearer(identified, joined(arena, iri, is_iri ? "/" : ":", version), BEARS_BY_CUSTOM);
}

void gml_note_identifiers(GmlReader *reader, const Object *object, const Element *element)
{
    Identified identified = {.reader = reader, .object = object, .id = gml_id(element)};
    if (!identified.id.data)
        identified.id = TEXT("");
    FOR_CHILDREN(child, element)
        if (child->name->tag == TAG_IDENTIFIER)
            add_gml_identifier(&identified, element, child);
    FOR_CHILDREN(child, element)
        if (child->name->tag == TAG_INSPIRE_ID)
            add_inspire_id(&identified, element_child(child, "Identifier"));
}

void gml_note_iri_reference(GmlReader *reader, const Object *owner, const Value *value)
{
    Spill *references = &reader->identifiers.references;
    const IriReference reference = {reader->file->data, value->property, value->type, value->line};
    spill_add(references, &reference, sizeof reference);
    spill_add_text(references, value->text);
    spill_add_text(references, owner->path);
}

static void hand_on_name(DataSet *set, const DataFile *file, Link link)
{
    link.property = &set->binding.standard[STANDARD_IDENTIFIER];
    link.kind = TARGET_OBJECT;
    set->settings.handler.link(set->settings.handler.user, file, &link);
}

/* The gml:id that the IRI itself holds, or absent. */
static Text id_within(Arena *arena, Text iri)
{
    return text_starts_with(iri, NAS_START) ? text_from(iri, strlen(NAS_START))
                                            : gml_requested_id(arena, iri);
}

/* The path of the first object that the IRI names, or absent. */
static Text first_bearer(GmlReader *reader, Text key)
{
    DataSet *set = reader->set;
    Identifiers *identifiers = &reader->identifiers;
    uint64_t offset;
    if (id_index_find(&offset, &identifiers->first, key)) {
        offset += sizeof(Bearer);
        spill_read_text(&identifiers->bearers, &offset, &set->arena);
        return spill_read_text(&identifiers->bearers, &offset, &set->arena);
    }
    const Text id = id_within(&set->arena, key);
    const Text path = id.length ? id_path(&set->arena, id) : NO_TEXT;
    return path.data && id_index_find(NULL, &set->ids, path) ? path : NO_TEXT;
}

Text gml_find_bearer(GmlReader *reader, Text iri)
{
    const Text key = key_of(&reader->set->arena, iri);
    return id_index_find(NULL, &reader->identifiers.shared, key) ? NO_TEXT : first_bearer(reader, key);
}

static void resolve(GmlReader *reader, const IriReference *reference, Text iri, Text owner)
{
    DataSet *set = reader->set;
    Identifiers *identifiers = &reader->identifiers;
    const uint32_t line = (uint32_t)reference->line;
    const Text key = key_of(&set->arena, iri);
    const Text path = first_bearer(reader, key);
    if (!path.data) {
        const Link link = {owner, reference->property, line, iri, TARGET_OBJECT, .role = LINK_OUTSIDE};
        set->settings.handler.link(set->settings.handler.user, reference->file, &link);
        return;
    }
    const bool is_first_use = id_index_add(&identifiers->referred, iri, NULL);
    if (is_first_use && !id_index_find(NULL, &identifiers->shared, key))
        hand_on_name(set, reference->file,
                     (Link){.owner = path, .line = line, .target = iri, .role = LINK_ALIAS});
    /* From here on it is a reference like any other, so the target's class is checked, and a geometry is
     * linked. */
    IdRecord record;
    const Value value = {
        .line = line, .property = reference->property, .text = path, .type = reference->claimed};
    if (id_index_find(&record, &set->ids, path) && record.kind != TARGET_KEY)
        data_set_link(set, reference->file, owner, &value, NULL);
}

/* An IRI that was referred to and has one bearer is linked already. */
static void link_bearer(GmlReader *reader, const Bearer *bearer, Text iri, Text path)
{
    Identifiers *identifiers = &reader->identifiers;
    const bool shared = id_index_find(NULL, &identifiers->shared, key_of(&reader->set->arena, iri));
    const bool referred = id_index_find(NULL, &identifiers->referred, iri);
    if (referred ? !shared : bearer->bearing == BEARS_BY_CUSTOM)
        return;
    const LinkRole role = shared || bearer->bearing == BEARS_AS_VERSION ? LINK_VERSION_OF : LINK_ALIAS;
    hand_on_name(reader->set, bearer->file,
                 (Link){.owner = path, .line = bearer->line, .target = iri, .role = role});
}

/* Reads a record and the two texts after it. False at the end. */
static bool read_entry(void *record, size_t size, Text texts[2], DataSet *set, Spill *spill, uint64_t *offset)
{
    if (*offset >= spill_size(spill) || context_failed(set->context) ||
        !spill_read(record, spill, *offset, size))
        return false;
    *offset += size;
    arena_reset(&set->arena);
    texts[0] = spill_read_text(spill, offset, &set->arena);
    texts[1] = spill_read_text(spill, offset, &set->arena);
    return true;
}

void gml_link_identifiers(GmlReader *reader)
{
    Identifiers *identifiers = &reader->identifiers;
    Text texts[2];
    IriReference reference;
    uint64_t offset = 0;
    while (read_entry(&reference, sizeof reference, texts, reader->set, &identifiers->references, &offset))
        resolve(reader, &reference, texts[0], texts[1]);
    Bearer bearer;
    offset = 0;
    while (read_entry(&bearer, sizeof bearer, texts, reader->set, &identifiers->bearers, &offset))
        link_bearer(reader, &bearer, texts[0], texts[1]);
}
