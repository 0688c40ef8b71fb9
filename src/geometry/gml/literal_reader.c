/* Parses a GML literal as a document of its own, within which its references are resolved. */
#include "geometry/gml/literal_reader.h"

#include "geometry/gml/shape.h"
#include "geometry/gml/subtypes.h"

/* How far a chord may lie from its arc, in metres. It is the default of `convert`. */
#define ARC_TOLERANCE 0.001

typedef struct NamedPart {
    const Element *element;
    GmlScope scope;
} NamedPart;

typedef struct GmlDocument {
    Arena *arena;
    CrsRegistry *registry;
    const Element *root;
    bool is_indexed;
    Map parts; /* NamedParts by id */
} GmlDocument;

/* Literals often lack GML's namespace, or have the one that the examples of GeoSPARQL 1.0 gave it. */
static int classify(const QualifiedName *name)
{
    const int tag = gml_classify(name);
    if (tag != TAG_OTHER || name->kind != NAMESPACE_OTHER)
        return tag;
    QualifiedName in_gml = *name;
    in_gml.kind = NAMESPACE_GML;
    return gml_classify(&in_gml);
}

static void index_parts(GmlDocument *document, const Element *element, GmlScope scope)
{
    Text id = element_attribute(element, TAG_ID);
    if (!id.data)
        id = element_attribute(element, TAG_PLAIN_ID);
    if (id.length && gml_is_geometry(element)) {
        NamedPart *part = ARENA_NEW(document->arena, NamedPart);
        *part = (NamedPart){element, scope};
        *map_slot(&document->parts, id) = part;
    }
    scope = scope_enter(document->registry, scope, element);
    FOR_CHILDREN(child, element)
        index_parts(document, child, scope);
}

static const Element *resolve(void *user, GmlScope *scope, Text href)
{
    GmlDocument *document = user;
    if (!document->is_indexed)
        index_parts(document, document->root, (GmlScope){0});
    document->is_indexed = true;
    const NamedPart *part = map_get(&document->parts, text_after_last(href, "#"));
    if (!part)
        return NULL;
    *scope = part->scope;
    return part->element;
}

bool gml_literal_read(GeometryLiteral *literal, FragmentParser *parser, Arena *arena, CrsRegistry *registry,
                      Text text)
{
    *literal = (GeometryLiteral){.box = EMPTY_BOX};
    text = text_trim(text);
    /* GeoSPARQL makes the empty literal an empty geometry. */
    if (text.length == 0) {
        literal->geometry = geometry_new(arena, GEOMETRY_COLLECTION);
        literal->crs = crs_find(registry, TEXT("CRS84"));
        return true;
    }
    parser->names.classify = classify;
    GmlDocument document = {arena, registry, .root = fragment_parse(parser, text)};
    if (!document.root) {
        literal->problem = arena_text(arena, buffer_text(&parser->problem)).data;
        return false;
    }
    SubtypeTagger tagger = {.lasting = arena};
    document.root = gml_tag_subtypes(&tagger, arena, document.root);
    subtype_tagger_free(&tagger);
    ShapeBuilder builder = {arena, registry, ARC_TOLERANCE, resolve, &document, .crs = NULL};
    literal->geometry = shape_build(&builder, document.root, (GmlScope){0});
    literal->problem = builder.problem;
    map_free(&document.parts);
    if (!literal->geometry)
        return false;
    /* Users of the literal find its CRS again by name, which does not tell of axisLabels. */
    if (builder.crs && builder.crs->reordered) {
        geometry_swap_axes(literal->geometry);
        builder.crs = crs_find(registry, text_of(builder.crs->name));
    }
    literal->has_z = geometry_has_z(literal->geometry);
    literal->box = geometry_box(literal->geometry);
    literal->crs = builder.crs;
    if (builder.crs)
        literal->crs_iri = text_of(builder.crs->name);
    else
        literal->crs =
            crs_find(registry, text_of(literal->has_z ? ENGINEERING_CRS "3D" : ENGINEERING_CRS "2D"));
    return true;
}
