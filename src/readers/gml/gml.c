/* Cuts a GML file into its top-level objects, and takes from the collection around them the defaults that
 * hold for all, such as the CRS. */
#include "base/memory.h"
#include "readers/common/xml_stream.h"
#include "readers/gml/landxml/landxml.h"
#include "readers/gml/page_survey.h"
#include "readers/gml/reader.h"

static void free_reader(void *user)
{
    GmlReader *reader = user;
    name_table_free(&reader->names);
    arena_free(&reader->lasting);
    map_free(&reader->classes);
    map_free(&reader->roles);
    subtype_tagger_free(&reader->subtypes);
    id_index_free(&reader->delivered);
    id_index_free(&reader->sightings);
    spill_free(&reader->deferred);
    spill_free(&reader->mentions);
    identifiers_free(&reader->identifiers);
    memory_free(reader);
}

static const char *find_geometry_base(void *user, const QualifiedName *name)
{
    const GmlReader *reader = user;
    const Class *type = binding_declared_class(&reader->set->binding, name->uri, text_of(name->local));
    if (type && type->geometry_base)
        return type->geometry_base;
    /* A feature stays one, even if it has a gml:pos. */
    return type && type->kind == CLASS_FEATURE ? "" : NULL;
}

static void report_guess(void *user, const Element *element, bool doubtful)
{
    GmlReader *reader = user;
    Context *context = reader->set->context;
    if (doubtful)
        report_warning(context, gml_place(reader, element),
                       "<%s> may be curved, but is read as straight lines; its XSD (-s) would say what it is",
                       element->name->local);
    else
        report(context, O2R_NOTE, gml_place(reader, element),
               "<%s> is read as a line string, since no XSD (-s) says what it is", element->name->local);
}

static bool has_geometry_subtypes(const Model *model)
{
    for (size_t i = 0; model && i < model->classes.count; i++)
        if (model->classes.items[i]->geometry_base)
            return true;
    return false;
}

static void finish_reader(void *user)
{
    gml_finish(user);
    gml_link_identifiers(user);
}

/* One reader serves all GML files of a data set, because their geometries may refer to each other. */
static GmlReader *reader_of(DataSet *set)
{
    if (set->lasting.reader)
        return set->lasting.reader;
    GmlReader *reader = memory_zeroed(1, sizeof *reader);
    reader->set = set;
    reader->names.classify = gml_classify;
    reader->subtypes = (SubtypeTagger){&reader->lasting, find_geometry_base, report_guess, .user = reader};
    reader->model_has_subtypes = has_geometry_subtypes(set->settings.model);
    id_index_init(&reader->delivered, set->context, 0);
    gml_sightings_init(&reader->sightings, set->context);
    reader->deferred = spill_make(set->context);
    reader->mentions = spill_make(set->context);
    identifiers_init(&reader->identifiers, set->context);
    set->lasting =
        (LastingReader){reader, finish_reader, gml_deliver_referenced, gml_report_mentions, free_reader};
    return reader;
}

/* Every object of a file is a member anyway, so a member property is kept only if its attributes say more.
 * This finds those that do not. */
static bool is_plain_member(const Element *element, const Element *const *ancestors, size_t depth)
{
    FOR_ATTRIBUTES(attribute, element)
        if (attribute->name->tag != TAG_OBJECT_CLASS && attribute->name->tag != TAG_LINK_TYPE)
            return false;
    return gml_is_member(element, ancestors, depth);
}

bool gml_is_piece(const Element *element, const Element *const *ancestors, size_t depth)
{
    if (depth == 0)
        return gml_is_geometry(element);
    if (element->name->tag == TAG_COLLECTION)
        return false;
    if (gml_is_member(ancestors[depth - 1], ancestors, depth - 1))
        return true;
    for (size_t i = 0; i < depth; i++)
        if (gml_is_geometry(ancestors[i]))
            return false;
    /* The root's own children are properties. */
    return depth > 1 && !gml_is_geometry(element) && element_attribute(element, TAG_ID).length;
}

/* The same walk finds out whether the tree may have a subtype of a geometry. */
static void announce_ids(bool *may_have_subtype, const IdIndex *ids, const Element *element)
{
    FOR_ATTRIBUTES(attribute, element) {
        if (attribute->name->tag == TAG_ID)
            id_index_announce(ids, attribute_text(attribute));
        else if (attribute->name->tag == TAG_HREF && attribute->value[0] == '#')
            id_index_announce(ids, text_from(attribute_text(attribute), 1));
    }
    FOR_CHILDREN(child, element) {
        if (gml_suggests_subtype(element, child))
            *may_have_subtype = true;
        announce_ids(may_have_subtype, ids, child);
    }
}

static Text deliver(GmlReader *reader, const Element *element, Text path)
{
    DataSet *set = reader->set;
    arena_reset(&set->arena);
    bool may_have_subtype = reader->model_has_subtypes;
    announce_ids(&may_have_subtype, &set->ids, element);
    if (may_have_subtype)
        element = gml_tag_subtypes(&reader->subtypes, &set->arena, element);
    reader->top = element;
    if (gml_is_geometry(element)) {
        path = gml_id(element).length ? NO_TEXT : data_set_anonymous_path(set);
        path = gml_add_geometry(reader, element, NULL, path, reader->file->defaults);
    } else {
        const Object *object = gml_bind_object(reader, element, path, reader->file->defaults);
        if (!object->collection)
            set->context->object_count++;
        data_set_deliver(set, reader->file->data, object);
        path = object->path;
    }
    gml_flush_geometries(reader);
    return path;
}

static Text on_piece(void *user, const Element *element, const Element *const *ancestors, size_t depth)
{
    GmlReader *reader = user;
    gml_survey_piece(reader, element, ancestors, depth);
    gml_count_piece(reader, element, ancestors, depth);
    const bool implied = depth == 0 || is_plain_member(ancestors[depth - 1], ancestors, depth - 1);
    const Text path = gml_is_repeat(reader, element) ? id_path(&reader->set->arena, gml_id(element))
                                                     : deliver(reader, element, NO_TEXT);
    return implied ? NO_TEXT : path;
}

/* The header of a NAS file (German cadastre) lists its CRSs, and marks one as the standard. */
static void read_nas_crs(GmlReader *reader, const Element *element)
{
    const Element *crs = element_child(element, "crs");
    const Element *standard = element_child(element, "standard");
    const Text name = crs ? element_attribute(crs, TAG_HREF) : NO_TEXT;
    const Text flag = standard ? text_trim(element_text(standard)) : NO_TEXT;
    if (name.length && (text_is(flag, "true") || text_is(flag, "1")))
        reader->file->defaults.crs = crs_find(reader->set->settings.registry, name);
}

static void on_begin(void *user, const Element *element, size_t depth)
{
    GmlReader *reader = user;
    if (depth == 0)
        reader->landxml = landxml_new(reader, element);
}

static bool on_frame(void *user, const Element *element, const Element *const *ancestors, size_t depth)
{
    GmlReader *reader = user;
    gml_count_frame(reader, element, ancestors, depth);
    gml_survey_frame(reader, element, depth);
    if (reader->landxml && landxml_set_aside(reader->landxml, element, ancestors, depth))
        return false;
    if (depth == 0) {
        /* Several files of one data set each have a root. */
        const size_t number = reader->files.count;
        Arena *arena = &reader->lasting;
        deliver(reader, element,
                number == 1 ? TEXT("~root") : text_of(arena_printf(arena, "~root%zu", number)));
        if (reader->landxml)
            landxml_finish(reader->landxml);
    } else if (element->name->tag == TAG_BOUNDED_BY &&
               (depth == 1 || ancestors[depth - 1]->name->tag == TAG_COLLECTION)) {
        reader->file->defaults = gml_envelope_scope(reader, element, reader->file->defaults);
    } else if (string_is(element->name->local, "AA_Koordinatenreferenzsystemangaben")) {
        read_nas_crs(reader, element);
    }
    if (reader->set->fetched && depth == 1 && gml_is_paging_link(element))
        return false;
    /* A plain member whose objects have all been handed on is dropped, so that the frame stays small. */
    const bool emptied = element_has_children(element) && element->size == element->content;
    return !(emptied && is_plain_member(element, ancestors, depth));
}

bool gml_read(DataSet *set, DataFile *file, Input *input)
{
    GmlReader *reader = reader_of(set);
    reader->file = ARENA_NEW(&reader->lasting, GmlFile);
    reader->file->data = file;
    file->is_gml = true;
    reader->last_okstra_name = NULL;
    ARRAY_PUSH(&reader->lasting, reader->files, reader->file);
    const XmlStream stream = {reader, &reader->names, gml_is_piece, on_piece, on_frame, .begin = on_begin};
    const bool read = xml_stream_read(reader->set->context, input, &stream);
    landxml_free(reader->landxml);
    reader->landxml = NULL;
    return read;
}
