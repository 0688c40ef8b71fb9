/* Decides when a geometry is handed on. Every geometry is stored, because a later reference may name any part
 * of it. One that refers to a part not yet read, or has no CRS yet, waits for the end of the data set. */
#include "readers/gml/reader.h"

#include <inttypes.h>

/* What a geometry keeps in the `flags` of its IdRecord. */
enum {
    FLAG_DIMENSION,
    FLAG_CRS_STATED,
    FLAG_DIMENSION_STATED,
    FLAG_QUEUED
};

static IdRecord record_of(uint64_t offset, GmlScope scope, bool queued)
{
    return (IdRecord){offset,
                      scope.crs,
                      TARGET_GEOMETRY,
                      {scope.dimension, scope.crs_stated, scope.dimension_stated, queued}};
}

static GmlScope scope_of(const IdRecord *record)
{
    return (GmlScope){record->type, record->flags[FLAG_DIMENSION], record->flags[FLAG_CRS_STATED],
                      record->flags[FLAG_DIMENSION_STATED]};
}

GmlScope gml_envelope_scope(GmlReader *reader, const Element *bounded_by, GmlScope scope)
{
    CrsRegistry *registry = reader->set->settings.registry;
    FOR_CHILDREN(envelope, bounded_by) {
        scope = scope_enter(registry, scope, envelope);
        FOR_CHILDREN(corner, envelope)
            scope = scope_enter(registry, scope, corner);
    }
    scope.crs_stated = scope.dimension_stated = false;
    return scope;
}

GmlScope gml_property_scope(GmlReader *reader, const Element *property, GmlScope scope)
{
    /* CityGML draws a prototype around its own origin, and each use says where it stands. */
    if (property->name->tag == TAG_PROTOTYPE)
        return (GmlScope){crs_find(reader->set->settings.registry, TEXT(ENGINEERING_CRS "3D")), 3, true,
                          false};
    return scope;
}

typedef struct GeometryWalk {
    GmlReader *reader;
    const Element *top;
    const Class *type; /* of the top */
    uint64_t offset;
    Text path;
    bool may_name_crs;
    bool says_more;
    uint64_t unnamed_parts;
} GeometryWalk;

static bool is_described(const Element *geometry)
{
    FOR_CHILDREN(child, geometry)
        if (gml_is_addition(geometry, child))
            return true;
    return geometry->name->kind != NAMESPACE_GML;
}

/* The whole geometry becomes a node, and so does a part that has a name, metadata or a type of its own. */
static void visit_geometry(GeometryWalk *walk, const Element *element, GmlScope scope)
{
    GmlReader *reader = walk->reader;
    DataSet *set = reader->set;
    const bool top = element == walk->top;
    const bool described = is_described(element);
    const uint64_t offset = walk->offset + (uint64_t)((const char *)element - (const char *)walk->top);
    const Text id = gml_id(element);
    Text path = walk->path;
    if (!top && gml_is_repeat(reader, element))
        return;
    if (id.length) {
        const IdRecord record = record_of(offset, scope, top || described);
        path = data_set_identify(set, reader->file->data, element->line, id, &record);
    } else if (!top && described) {
        path = text_of(arena_printf(&set->arena, "%.*s~part%" PRIu64, (int)path.length, path.data,
                                    ++walk->unnamed_parts));
    }
    if (top)
        walk->path = path;
    if (top || described) {
        const QueuedGeometry queued = {reader->file, element, offset, scope,
                                       true,         false,   path,   top ? NO_TEXT : walk->path};
        ARRAY_PUSH(&set->arena, reader->queue, queued);
    }
    if (described) {
        const Object *description =
            gml_bind_description(reader, element, top ? walk->type : NULL, path, scope);
        ARRAY_PUSH(&set->arena, reader->descriptions, description);
    }
}

static void visit(GeometryWalk *walk, const Element *element, GmlScope scope)
{
    const bool is_geometry = gml_is_geometry(element);
    if (is_geometry)
        visit_geometry(walk, element, scope);
    /* The attributes of a subtype become properties of its node. */
    const bool keeps_attributes = is_geometry && element->name->kind != NAMESPACE_GML;
    FOR_ATTRIBUTES(attribute, element) {
        if (attribute->name->tag == TAG_SRS_NAME) {
            walk->may_name_crs = true;
            walk->says_more |= scope_is_local(scope) && !text_is(attribute_text(attribute), scope.crs->name);
        } else if (attribute->name->tag == TAG_UNIT_LABELS) {
            gml_check_unit_labels(walk->reader, element, scope);
        }
        if (!keeps_attributes && gml_attribute_says_more(element, attribute))
            walk->says_more = true;
    }
    if (!element_has_children(element))
        return;
    scope = scope_enter(walk->reader->set->settings.registry, scope, element);
    FOR_CHILDREN(child, element)
        if (!is_geometry || !gml_is_addition(element, child))
            visit(walk, child, scope);
}

Text gml_add_geometry(GmlReader *reader, const Element *element, const Class *type, Text path, GmlScope scope)
{
    const size_t index = reader->queue.count;
    GeometryWalk walk = {reader, element,
                         type,   spill_add(&reader->set->stored, element, element->size),
                         path,   .unnamed_parts = 0};
    visit(&walk, element, scope);
    reader->queue.items[index].may_name_crs = walk.may_name_crs;
    reader->queue.items[index].says_more = walk.says_more;
    return walk.path;
}

void gml_queue_referenced(GmlReader *reader, Text path, const IdRecord *record)
{
    if (!record->flags[FLAG_QUEUED] && id_index_add(&reader->delivered, path, NULL))
        ARRAY_PUSH(&reader->set->arena, reader->queue,
                   (QueuedGeometry){reader->file, NULL, record->offset, scope_of(record), true, false, path,
                                    NO_TEXT});
}

bool gml_has_node(GmlReader *reader, Text path, const IdRecord *record)
{
    return record->flags[FLAG_QUEUED] || id_index_find(NULL, &reader->delivered, path);
}

static const Element *load(GmlReader *reader, uint64_t offset)
{
    DataSet *set = reader->set;
    Element header;
    if (!spill_read(&header, &set->stored, offset, sizeof header))
        return NULL;
    Element *element = arena_alloc(&set->arena, header.size);
    return spill_read(element, &set->stored, offset, header.size) ? element : NULL;
}

static const Element *resolve(void *user, GmlScope *scope, Text href)
{
    GmlReader *reader = user;
    DataSet *set = reader->set;
    const Href target = gml_parse_href(reader, href);
    IdRecord record;
    if (target.kind == VALUE_FOREIGN && !set->settings.shared_ids)
        return NULL;
    const Text path =
        target.kind == VALUE_IRI ? gml_find_bearer(reader, href) : id_path(&set->arena, target.id);
    if (!path.data || !id_index_find(&record, &set->ids, path) || record.kind != TARGET_GEOMETRY)
        return NULL;
    *scope = scope_of(&record);
    return load(reader, record.offset);
}

static void settle_dimension(GeometryNode *node)
{
    size_t counts[2] = {0, 0};
    geometry_count_positions(counts, node->geometry);
    const size_t without_z = counts[0], with_z = counts[1];
    node->has_z = with_z && !without_z;
    if (without_z && with_z && !node->problem)
        node->problem = "only some of its positions have a height, so the WKT has none";
}

/* False if the geometry must wait for the end. */
static bool deliver(GmlReader *reader, const QueuedGeometry *queued, bool at_end)
{
    DataSet *set = reader->set;
    const DataSettings *settings = &set->settings;
    GmlScope scope = queued->scope;
    if (!scope.crs)
        scope.crs = settings->source_crs;
    if (!scope.crs && at_end)
        scope.crs = queued->file->trasse_crs;
    if (!scope.crs && !queued->may_name_crs && !at_end)
        return false;
    const Element *element = queued->element ? queued->element : load(reader, queued->offset);
    if (!element)
        return true;
    ShapeBuilder builder = {&set->arena, settings->registry, settings->tolerance, resolve,
                            reader,      .crs = NULL};
    GeometryNode node = {.path = queued->path, .line = element->line, .whole = queued->whole};
    node.geometry = shape_build(&builder, element, scope);
    node.is_envelope = element->name->tag == TAG_ENVELOPE;
    node.crs = builder.crs ? builder.crs : scope.crs;
    if (!at_end && (builder.unresolved || !node.crs))
        return false;
    node.solids = builder.solids;
    node.problem = builder.problem;
    node.unsupported = builder.unsupported;
    node.patched = node.geometry && node.problem;
    if (node.problem)
        node.line = builder.problem_line;
    if (node.geometry)
        settle_dimension(&node);
    scope.crs = node.crs;
    if (settings->wants_gml || node.problem || builder.says_more || queued->says_more)
        node.gml = shape_write_gml(&builder, element, scope);
    settings->handler.geometry(settings->handler.user, queued->file->data, &node);
    return true;
}

static void flush(GmlReader *reader, bool at_end)
{
    for (size_t i = 0; i < reader->descriptions.count; i++)
        data_set_deliver(reader->set, reader->file->data, reader->descriptions.items[i]);
    for (size_t i = 0; i < reader->queue.count; i++) {
        const QueuedGeometry *queued = &reader->queue.items[i];
        if (deliver(reader, queued, at_end))
            continue;
        spill_add(&reader->deferred, queued, sizeof *queued);
        spill_add_text(&reader->deferred, queued->path);
        spill_add_text(&reader->deferred, queued->whole);
    }
    memset(&reader->descriptions, 0, sizeof reader->descriptions);
    memset(&reader->queue, 0, sizeof reader->queue);
}

void gml_flush_geometries(GmlReader *reader)
{
    flush(reader, false);
}

void gml_finish(void *user)
{
    GmlReader *reader = user;
    DataSet *set = reader->set;
    QueuedGeometry queued;
    uint64_t offset = 0;
    while (offset < spill_size(&reader->deferred) && !context_failed(set->context)) {
        if (!spill_read(&queued, &reader->deferred, offset, sizeof queued))
            break;
        arena_reset(&set->arena);
        offset += sizeof queued;
        queued.element = NULL;
        queued.path = spill_read_text(&reader->deferred, &offset, &set->arena);
        queued.whole = spill_read_text(&reader->deferred, &offset, &set->arena);
        reader->file = queued.file;
        deliver(reader, &queued, true);
    }
}

void gml_deliver_referenced(void *user, const DataFile *file, Text path, const IdRecord *record)
{
    GmlReader *reader = user;
    for (size_t i = 0; i < reader->files.count; i++)
        if (reader->files.items[i]->data == file)
            reader->file = reader->files.items[i];
    gml_queue_referenced(reader, path, record);
    flush(reader, true);
}
