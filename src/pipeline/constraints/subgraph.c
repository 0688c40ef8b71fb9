/* Cuts objects down to what constraints read, and exports the rest into a graph. */
#include "pipeline/constraints/subgraph.h"

#include "graph/builder.h"

static void require_class(Subgraph *subgraph, const Class *type)
{
    if (!map_add(&subgraph->classes, KEY_OF(type)))
        return;
    for (size_t i = 0; i < type->children.count; i++)
        require_class(subgraph, type->children.items[i]);
}

void subgraph_require(Subgraph *subgraph, const ConstraintQuery *query)
{
    for (size_t i = 0; i < query->classes.count; i++)
        require_class(subgraph, query->classes.items[i]);
    for (size_t i = 0; i < query->properties.count; i++)
        map_add(&subgraph->properties, KEY_OF(query->properties.items[i]->declaration));
    if (query->reads_order)
        subgraph->reads_order = true;
    if (query->reads_basket)
        subgraph->reads_baskets = true;
    if (query->reads_wkt)
        subgraph->reads_wkt = true;
    if (query->reads_outlines)
        subgraph->reads_outlines = true;
}

static void begin_graph(Subgraph *subgraph)
{
    if (subgraph->builder)
        return;
    if (!subgraph->reads_order)
        subgraph->options.lists = O2R_LISTS_NONE;
    subgraph->options.no_labels = true;
    subgraph->builder = graph_builder_new(subgraph->context);
    exporter_init(&subgraph->exporter, subgraph->builder, subgraph->model, &subgraph->options,
                  subgraph->registry);
    id_index_init(&subgraph->places, subgraph->context, sizeof(ObjectPlace));
    outline_store_init(&subgraph->outlines, subgraph->context);
}

static void add_if_read(Subgraph *subgraph, const DataFile *file, const Object *object);

/* A copy with only the values that are read. A property keeps all of its values or none. */
static const Object *cut_down(Subgraph *subgraph, const DataFile *file, const Object *object)
{
    const ObjectPlace place = {file, object->line, subgraph->object_count++};
    id_index_add(&subgraph->places, object->path, &place);
    Value *values = arena_alloc(&subgraph->arena, object->value_count * sizeof *values);
    Value **copies = arena_zeroed(&subgraph->arena, object->value_count * sizeof *copies);
    Object *copy = ARENA_NEW(&subgraph->arena, Object);
    *copy = *object;
    copy->values = values;
    copy->value_count = 0;
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        if (!map_get(&subgraph->properties, KEY_OF(value->property->declaration))) {
            if (value->object)
                add_if_read(subgraph, file, value->object);
            continue;
        }
        copies[i] = &values[copy->value_count++];
        *copies[i] = *value;
        if (!subgraph->reads_order)
            copies[i]->details = NULL;
        if (value->object)
            copies[i]->object = cut_down(subgraph, file, value->object);
        if (value->kind == VALUE_GEOMETRY)
            map_add(&subgraph->awaited, value->text);
    }
    for (size_t i = 0; i < object->value_count; i++)
        if (copies[i] && copies[i]->next)
            copies[i]->next = copies[copies[i]->next - object->values];
    return copy;
}

static void export(Subgraph *subgraph, const DataFile *file, const Object *object)
{
    begin_graph(subgraph);
    const ObjectHandler handler = exporter_handler(&subgraph->exporter);
    handler.object(handler.user, file, object);
}

/* A structure may be read although the object that holds it is not. */
static void add_if_read(Subgraph *subgraph, const DataFile *file, const Object *object)
{
    if (map_get(&subgraph->classes, KEY_OF(object->type))) {
        begin_graph(subgraph);
        export(subgraph, file, cut_down(subgraph, file, object));
        return;
    }
    for (size_t i = 0; i < object->value_count; i++)
        if (object->values[i].object)
            add_if_read(subgraph, file, object->values[i].object);
}

void subgraph_add_object(Subgraph *subgraph, const DataFile *file, const Object *object)
{
    if (subgraph->classes.count == 0)
        return;
    arena_reset(&subgraph->arena);
    if (object->deleted || (object->collection && subgraph->reads_baskets))
        export(subgraph, file, object);
    else
        add_if_read(subgraph, file, object);
}

void subgraph_add_geometry(Subgraph *subgraph, const DataFile *file, const GeometryNode *node)
{
    if (!map_get(&subgraph->awaited, node->path))
        return;
    if (subgraph->reads_outlines && node->transferred && node->geometry)
        outline_store_add(&subgraph->outlines, node->path, node->transferred);
    if (!subgraph->reads_wkt)
        return;
    size_t counts[2] = {0};
    if (node->geometry)
        geometry_count_positions(counts, node->geometry);
    subgraph->vertex_count += counts[POSITIONS_WITHOUT_Z] + counts[POSITIONS_WITH_Z];
    const ObjectHandler handler = exporter_handler(&subgraph->exporter);
    handler.geometry(handler.user, file, node);
}

uint64_t subgraph_size(const Subgraph *subgraph)
{
    return subgraph->builder ? subgraph->builder->count + subgraph->vertex_count : 0;
}

Graph *subgraph_finish(Subgraph *subgraph)
{
    begin_graph(subgraph);
    return graph_builder_finish(subgraph->builder);
}

Text subgraph_path(const Subgraph *subgraph, const Term *term)
{
    const Prefix *base = subgraph->exporter.base;
    if (!term || term->kind != TERM_IRI || !base || !text_starts_with(term->text, base->iri.data))
        return NO_TEXT;
    return text_from(term->text, base->iri.length);
}

bool subgraph_find(ObjectPlace *place, Subgraph *subgraph, Text path)
{
    return path.data && id_index_find(place, &subgraph->places, path);
}

void subgraph_clear(Subgraph *subgraph)
{
    if (!subgraph->builder)
        return;
    exporter_free(&subgraph->exporter);
    o2r_sink_free(subgraph->builder);
    id_index_free(&subgraph->places);
    outline_store_free(&subgraph->outlines);
    map_free(&subgraph->awaited);
    subgraph->builder = NULL;
    subgraph->vertex_count = 0;
}

void subgraph_free(Subgraph *subgraph)
{
    subgraph_clear(subgraph);
    map_free(&subgraph->classes);
    map_free(&subgraph->properties);
    arena_free(&subgraph->arena);
}
