/* Writes the edges of geometries to a temporary file, and reads them back by their path. */
#include "pipeline/constraints/outline_store.h"

#include <nettle/sha2.h>

typedef struct StoredGeometry {
    uint64_t offset;
    uint64_t part_count;
    Leeway leeway;
    Fingerprint fingerprint;
} StoredGeometry;

/* Its edges follow it. */
typedef struct StoredPart {
    uint32_t type;
    uint32_t ring_count;
    uint64_t edge_count;
} StoredPart;

void outline_store_init(OutlineStore *store, Context *context)
{
    id_index_init(&store->index, context, sizeof(StoredGeometry));
    store->parts = spill_make(context);
    store->linework = (Linework){0};
}

void outline_store_free(OutlineStore *store)
{
    id_index_free(&store->index);
    spill_free(&store->parts);
    linework_free(&store->linework);
}

static void trace_part(Linework *linework, const TransferredPart *part, double scale)
{
    const Courses *courses = &part->courses;
    courses_to_linework(linework, courses->items, courses->count, scale);
    if (part->type != GEOMETRY_POINT || courses->count == 0 || courses->items[0].points.count == 0)
        return;
    linework_reserve(linework, 1);
    Edge *edge = memset(linework->edges, 0, sizeof *edge);
    edge->start = edge->end = point_rounded(&courses->items[0].points.items[0], scale);
    linework->count = 1;
}

static void hash_number(struct sha256_ctx *hash, double number)
{
    /* Zero has two signs. */
    const double plain = number == 0 ? 0 : number;
    sha256_update(hash, sizeof plain, (const uint8_t *)&plain);
}

static void hash_course(struct sha256_ctx *hash, const Course *course, const AxisRule *axes)
{
    hash_number(hash, (double)course->points.count);
    for (size_t i = 0; i < course->points.count; i++) {
        const Vector vertex = position_value(&course->points.items[i]);
        hash_number(hash, coordinate_rounded(vertex.x, axes[0].scale));
        hash_number(hash, coordinate_rounded(vertex.y, axes[1].scale));
        hash_number(hash, coordinate_rounded(vertex.z, axes[2].scale));
        const CurvedSegment *curve = course_curve(course, i);
        if (!curve || !curve->is_arc)
            continue;
        const PlanePoint middle = point_rounded(&curve->middle, axes[0].scale);
        hash_number(hash, INFINITY); /* marks the arc, since no coordinate has that value */
        hash_number(hash, middle.x);
        hash_number(hash, middle.y);
    }
}

static Fingerprint fingerprint_of(const TransferredGeometry *geometry)
{
    struct sha256_ctx hash;
    sha256_init(&hash);
    for (size_t i = 0; i < geometry->parts.count; i++) {
        const Courses *courses = &geometry->parts.items[i].courses;
        hash_number(&hash, (double)courses->count);
        for (size_t j = 0; j < courses->count; j++)
            hash_course(&hash, &courses->items[j], geometry->rule->axes);
    }
    Fingerprint fingerprint;
    sha256_digest(&hash, sizeof fingerprint.bytes, fingerprint.bytes);
    return fingerprint;
}

void outline_store_add(OutlineStore *store, Text path, const TransferredGeometry *geometry)
{
    Linework *linework = &store->linework;
    StoredGeometry stored = {spill_size(&store->parts), 0, geometry->rule->leeway, fingerprint_of(geometry)};
    for (size_t i = 0; i < geometry->parts.count; i++) {
        trace_part(linework, &geometry->parts.items[i], geometry->rule->axes[0].scale);
        if (linework->count == 0)
            continue;
        const StoredPart part = {geometry->parts.items[i].type, linework->ring_count, linework->count};
        spill_add(&store->parts, &part, sizeof part);
        spill_add(&store->parts, linework->edges, linework->count * sizeof(Edge));
        stored.part_count++;
    }
    id_index_add(&store->index, path, &stored);
}

bool outline_store_load(Outlines *outlines, OutlineStore *store, Text path)
{
    StoredGeometry stored;
    if (!path.data || !id_index_find(&stored, &store->index, path))
        return false;
    uint64_t offset = stored.offset;
    for (uint64_t i = 0; i < stored.part_count; i++) {
        StoredPart part;
        if (!spill_read(&part, &store->parts, offset, sizeof part))
            return false;
        offset += sizeof part;
        Outline *outline = outlines_add(outlines);
        outline->type = (GeometryType)part.type;
        outline->leeway = stored.leeway;
        Linework *linework = &outline->linework;
        linework_reserve(linework, part.edge_count);
        if (!spill_read(linework->edges, &store->parts, offset, part.edge_count * sizeof(Edge)))
            return false;
        offset += part.edge_count * sizeof(Edge);
        linework->count = part.edge_count;
        linework->ring_count = part.ring_count;
        linework_finish(linework);
    }
    return true;
}

bool outline_store_fingerprint(Fingerprint *fingerprint, OutlineStore *store, Text path)
{
    StoredGeometry stored;
    if (!path.data || !id_index_find(&stored, &store->index, path))
        return false;
    *fingerprint = stored.fingerprint;
    return true;
}
