/* Works out what an xlink:href points at: an object, a geometry or a key, in this file, in another one, or at
 * an absolute IRI. */
#include "base/iri.h"
#include "base/memory.h"
#include "http/url.h"
#include "io/path.h"
#include "readers/gml/reader.h"

static Text unescaped(Arena *arena, Text text)
{
    if (!memchr(text.data, '%', text.length))
        return text;
    Buffer buffer = {0};
    iri_add_unescaped(&buffer, text);
    text = arena_text(arena, buffer_text(&buffer));
    buffer_free(&buffer);
    return text;
}

/* GML 3.1 also writes a fragment as xpointer(id('name')), and XPointer as element(name). */
static Text id_in_fragment(Arena *arena, Text fragment)
{
    static const char *const forms[][2] = {
        {"xpointer(id('", "'))"}, {"xpointer(id(\"", "\"))"}, {"xpointer(id(", "))"}, {"element(", ")"}};
    fragment = unescaped(arena, fragment);
    if (fragment.length == 0 || fragment.data[fragment.length - 1] != ')')
        return fragment;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const Text rest =
            text_starts_with(fragment, forms[i][0]) ? text_from(fragment, strlen(forms[i][0])) : TEXT("");
        if (text_ends_with(rest, forms[i][1]) && rest.length > strlen(forms[i][1]))
            return (Text){rest.data, rest.length - strlen(forms[i][1])};
    }
    return fragment;
}

/* The segment in the IRIs of the file that a relative reference names. */
static Text segment_of(Arena *arena, const DataFile *from, Text reference)
{
    const Text stem = path_stem(reference);
    /* Where inputs share a stem, only the whole path tells which one is meant. */
    if (from->namesakes) {
        const Text folder = path_folder(text_of(from->path));
        const char *joined = arena_printf(arena, "%.*s%.*s", (int)folder.length, folder.data,
                                          (int)reference.length, reference.data);
        const char *path = path_normalise(arena, text_of(joined));
        for (const DataFile *file = from->namesakes; file; file = file->next_namesake)
            if (text_equal(file->stem, stem) && string_is(file->path, path))
                return file->segment;
    }
    return text_equal(stem, from->stem) ? from->segment : id_path(arena, stem);
}

Text gml_requested_id(Arena *arena, Text iri)
{
    static const char *const id_parameters[] = {"resourceId", "featureId", "gmlObjectId"};
    const bool is_stored_query = text_contains(iri, "GetFeatureById");
    if (!is_stored_query && !url_parameter(iri, "request").data)
        return NO_TEXT;
    Text id = is_stored_query ? url_parameter(iri, "id") : NO_TEXT;
    for (size_t i = 0; i < COUNT_OF(id_parameters) && !id.data; i++)
        id = url_parameter(iri, id_parameters[i]);
    if ((is_stored_query || id.data) && text_contains(iri, "#"))
        id = text_after_last(iri, "#");
    return id.data ? unescaped(arena, id) : NO_TEXT;
}

/* Where a result is cut into pages must not decide whether a relation is a plain reference. */
static Href parse_iri(GmlReader *reader, Text iri)
{
    FetchedObjects *fetched = reader->set->fetched;
    const bool is_own = fetched && text_is_in_any_case(url_host(iri), fetched->host);
    const Text id = is_own ? gml_requested_id(&reader->set->arena, iri) : NO_TEXT;
    if (id.length && id_index_find(NULL, &fetched->ids, id))
        return (Href){VALUE_REFERENCE, NO_TEXT, id};
    return (Href){VALUE_IRI, NO_TEXT, iri};
}

Href gml_parse_href(GmlReader *reader, Text href)
{
    Arena *arena = &reader->set->arena;
    if (href.length && href.data[0] == '#')
        return (Href){VALUE_REFERENCE, NO_TEXT, id_in_fragment(arena, text_from(href, 1))};
    if (iri_has_scheme(href))
        return parse_iri(reader, href);
    /* OKSTRA's document T0006 and real files leave out the "#". */
    const size_t hash = text_find(href, "#");
    if (hash == href.length)
        return (Href){VALUE_REFERENCE, NO_TEXT, unescaped(arena, href)};
    const Text file = segment_of(arena, reader->file->data, unescaped(arena, (Text){href.data, hash}));
    const Text id = id_in_fragment(arena, text_from(href, hash + 1));
    return (Href){text_equal(file, reader->file->data->segment) ? VALUE_REFERENCE : VALUE_FOREIGN, file, id};
}

/* Key tables are mostly documents of their own, whose ids are "Table.Kennung". */
static bool bind_key_id(Value *value, GmlReader *reader, Text id)
{
    const Property *property = value->property;
    const Text name = {id.data, text_find(id, ".")};
    if (name.length == 0 || name.length + 1 >= id.length || !property->space->okstra)
        return false;
    const Class *table = property->target && text_is(name, property->target->name)
                             ? property->target
                             : binding_declared_class(&reader->set->binding, OKSTRA_SPACE, name);
    if (!table && property->kind == PROPERTY_KEY && !property->target)
        table = binding_class(&reader->set->binding, OKSTRA_SPACE, NULL, name);
    else if (!table || table->kind != CLASS_KEY_TABLE)
        return false;
    value->kind = VALUE_KEY;
    value->type = table;
    value->text = text_from(id, name.length + 1);
    return true;
}

static void bind_target(Value *value, GmlReader *reader, const Object *owner, Text path,
                        const IdRecord *record)
{
    value->kind = VALUE_REFERENCE;
    value->text = path;
    if (record && record->kind == TARGET_KEY) {
        value->kind = VALUE_KEY;
        value->type = record->type;
        value->text = data_set_key_code(reader->set, record);
    } else if (record && record->kind == TARGET_GEOMETRY) {
        value->kind = VALUE_GEOMETRY;
        gml_queue_referenced(reader, path, record);
    } else {
        data_set_link(reader->set, reader->file->data, owner->path, value, record);
    }
}

void gml_bind_path(Value *value, GmlReader *reader, const Object *owner, Text path)
{
    IdRecord record;
    bind_target(value, reader, owner, path, id_index_find(&record, &reader->set->ids, path) ? &record : NULL);
}

void gml_bind_href(Value *value, GmlReader *reader, const Object *owner, Text href)
{
    Arena *arena = &reader->set->arena;
    const Href target = gml_parse_href(reader, href);
    const Text path = target.kind == VALUE_IRI ? href : id_path(arena, target.id);
    /* Within one data set it does not matter which of its files holds the target. */
    const bool local =
        target.kind == VALUE_REFERENCE || (target.kind == VALUE_FOREIGN && reader->set->settings.shared_ids);
    IdRecord record;
    const bool known = local && id_index_find(&record, &reader->set->ids, path);
    const bool may_be_key =
        value->property->kind != PROPERTY_RELATION && (target.kind != VALUE_IRI || text_contains(href, "#"));
    if (!known && may_be_key) {
        const Text id = target.kind == VALUE_IRI ? unescaped(arena, text_after_last(href, "#")) : target.id;
        if (bind_key_id(value, reader, id))
            return;
    }
    if (local) {
        bind_target(value, reader, owner, path, known ? &record : NULL);
    } else {
        value->kind = target.kind;
        value->file = target.file;
        value->text = path;
        if (target.kind == VALUE_IRI && value->property->kind != PROPERTY_KEY)
            gml_note_iri_reference(reader, owner, value);
    }
}
