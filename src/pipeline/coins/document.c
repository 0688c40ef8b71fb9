/* Converts a GML document of a container, and gives its geometries to the objects whose references name them.
 */
#include "pipeline/coins/document.h"

#include "object/object.h"
#include "pipeline/tap.h"

/* A feature with its geometry nodes, or a geometry with its nodes in each CRS. */
typedef struct DocumentShape {
    const char *iri;
    Strings geometries;
    bool is_feature;
} DocumentShape;

typedef ARRAY(DocumentShape *) DocumentShapes;

typedef struct Joiner {
    Sink *sink;
    const Options *options;
    DocumentShapes features;
    Map shapes;     /* by IRI */
    Strings fields; /* the names of those that identify features */
    Map by_field;   /* DocumentShapes, by a field's name and value */
    Map written;
    size_t object_count;
    Arena arena;
    Buffer text;
} Joiner;

static Text field_key(Joiner *joiner, const char *field, Text value)
{
    joiner->text.length = 0;
    buffer_printf(&joiner->text, "%s ", field);
    buffer_add_text(&joiner->text, text_trim(value));
    return buffer_text(&joiner->text);
}

static DocumentShape *shape_of(Joiner *joiner, Text iri)
{
    void **slot = map_slot(&joiner->shapes, iri);
    if (!*slot) {
        DocumentShape *shape = *slot = ARENA_NEW(&joiner->arena, DocumentShape);
        shape->iri = arena_text(&joiner->arena, iri).data;
    }
    return *slot;
}

static void add_geometry(Joiner *joiner, DocumentShape *shape, const Term *geometry)
{
    ARRAY_PUSH(&joiner->arena, shape->geometries,
               arena_text(&joiner->arena, term_whole_text(&joiner->text, geometry)).data);
}

/* The node for a further CRS is named as the first, with a suffix. */
static Text without_crs_suffix(Text iri)
{
    const Text suffix = text_after_last(iri, "~");
    if (suffix.length < iri.length && !text_contains(suffix, "/") &&
        (text_is(suffix, "native") || text_is(suffix, "crs84") || text_starts_with(suffix, "epsg")))
        iri.length -= suffix.length + 1;
    return iri;
}

static void note_field(Joiner *joiner, const Statement *statement, const char *field)
{
    const Text name = text_after_last(term_whole_text(&joiner->text, statement->predicate), "#/");
    if (!text_starts_with(name, field))
        return;
    const Text rest = text_from(name, strlen(field));
    if (rest.length && !text_starts_with(rest, joiner->options->separator))
        return;
    DocumentShape *shape = shape_of(joiner, term_whole_text(&joiner->text, statement->subject));
    void **slot = map_slot(&joiner->by_field, field_key(joiner, field, statement->object->text));
    if (!*slot)
        *slot = ARENA_NEW(&joiner->arena, DocumentShapes);
    DocumentShapes *shapes = *slot;
    ARRAY_PUSH(&joiner->arena, *shapes, shape);
}

static void on_statement(void *user, const Statement *statement)
{
    Joiner *joiner = user;
    const Term *object = statement->object;
    if (term_is(statement->predicate, IRI(geo, "hasGeometry"))) {
        DocumentShape *shape = shape_of(joiner, term_whole_text(&joiner->text, statement->subject));
        if (!shape->is_feature)
            ARRAY_PUSH(&joiner->arena, joiner->features, shape);
        shape->is_feature = true;
        add_geometry(joiner, shape, object);
    } else if (term_is(statement->predicate, IRI(rdf, "type")) &&
               (object->prefix == &prefix_sf || term_is(object, IRI(geo, "Geometry")))) {
        DocumentShape *shape =
            shape_of(joiner, without_crs_suffix(term_whole_text(&joiner->text, statement->subject)));
        add_geometry(joiner, shape, statement->subject);
    }
    for (size_t i = 0; object->kind == TERM_LITERAL && i < joiner->fields.count; i++)
        note_field(joiner, statement, joiner->fields.items[i]);
}

/* Without its prefix. NULL where the reference means the gml:id. */
static const char *field_of(const CoinsEntity *reference)
{
    const Text name = entity_value(reference->id_field);
    return name.length && !text_is(name, "gml:id") ? text_after_last(name, ":").data : NULL;
}

/* A GIS shows the gml:id under names such as "gml_id" or "fid", so it is tried where no field answers. */
static DocumentShapes find_shapes(Joiner *joiner, const CoinsEntity *reference)
{
    Text fragment = entity_value(reference->fragment);
    if (!fragment.length)
        return joiner->features;
    const char *field = field_of(reference);
    const DocumentShapes *named =
        field ? map_get(&joiner->by_field, field_key(joiner, field, fragment)) : NULL;
    if (named)
        return *named;
    if (text_starts_with(fragment, "#"))
        fragment = text_from(fragment, 1);
    const Text path = id_path(&joiner->arena, fragment);
    joiner->text.length = 0;
    buffer_add_string(&joiner->text, joiner->options->base);
    buffer_add_text(&joiner->text, path);
    DocumentShapes shapes = {0};
    DocumentShape *shape = map_get(&joiner->shapes, buffer_text(&joiner->text));
    if (shape)
        ARRAY_PUSH(&joiner->arena, shapes, shape);
    return shapes;
}

static void say(Joiner *joiner, const CoinsEntity *subject, const Term *predicate, const char *iri)
{
    const Term object = term_iri(NULL, text_of(iri));
    sink_statement(joiner->sink, &(Statement){&subject->term, predicate, &object, subject->graph});
}

static void give(Joiner *joiner, CoinsEntity *object, const DocumentShape *shape)
{
    const void *const key[] = {object, shape};
    if (!map_add(&joiner->written, KEY_OF(key)))
        return;
    for (size_t i = 0; i < shape->geometries.count; i++)
        say(joiner, object, IRI(geo, "hasGeometry"), shape->geometries.items[i]);
    if (!object->has_geometry)
        joiner->object_count++;
    object->has_geometry = true;
}

/* What has expired is history: a current object must not keep its former shape. */
static void join(Joiner *joiner, CoinsEntity *reference, const DocumentShape *shape)
{
    bool owned = false;
    say(joiner, reference, IRI(rdfs, "seeAlso"), shape->iri);
    for (const CoinsEntityList *holder = reference->holders; holder; holder = holder->next) {
        for (const CoinsEntityList *owner = holder->entity->owners; owner; owner = owner->next) {
            owned = true;
            if (owner->entity->expired || !(reference->expired || holder->entity->expired))
                give(joiner, owner->entity, shape);
        }
    }
    if (!owned)
        give(joiner, reference, shape);
}

/* Fields are looked up in the triples, where these options hide their names or their values. */
static void warn_of_hidden_field(Joiner *joiner, const CoinsEntity *reference, const char *path)
{
    static const char *const ids[] = {"gml_id", "fid", NULL};
    const Options *options = joiner->options;
    const char *field = field_of(reference);
    if (field && !text_is_one_of(text_of(field), ids) &&
        (options->names == O2R_NAMES_UUID || options->types == O2R_TYPES_BOXED))
        report_warning(
            joiner->sink->context, (Place){path, 0},
            "the field %s, which <%s> names, is not searched with --names uuid or --types boxed; the "
            "gml:id is tried instead",
            field, reference->term.text.data);
}

static void join_reference(Joiner *joiner, CoinsEntity *reference, const char *path)
{
    const Text fragment = entity_value(reference->fragment);
    if (!fragment.length && !reference->is_shape)
        return;
    if (fragment.length)
        warn_of_hidden_field(joiner, reference, path);
    const DocumentShapes shapes = find_shapes(joiner, reference);
    bool found = false;
    for (size_t i = 0; i < shapes.count; i++) {
        if (shapes.items[i]->geometries.count) {
            join(joiner, reference, shapes.items[i]);
            found = true;
        }
    }
    if (!found)
        report_warning(joiner->sink->context, (Place){path, 0},
                       "it has no geometry for the fragment \"%s\", which <%s> names",
                       fragment.data ? fragment.data : "", reference->term.text.data);
}

size_t document_convert(Sink *sink, const Model *model, const Options *options, const CoinsDocument *document)
{
    Joiner joiner = {.sink = sink, .options = options};
    for (size_t i = 0; i < document->references.count; i++) {
        const char *field = field_of(document->references.items[i]);
        if (field && !strings_contain(&joiner.fields, field))
            ARRAY_PUSH(&joiner.arena, joiner.fields, field);
    }
    Sink *tap = tap_open(sink, on_statement, &joiner);
    convert_files(tap, model, options, &document->path, 1);
    tap_close(tap);
    sink_prefix(sink, &prefix_rdfs);
    sink_prefix(sink, &prefix_geo);
    for (size_t i = 0; i < document->references.count && !context_failed(sink->context); i++)
        join_reference(&joiner, document->references.items[i], document->path);
    sink_leave(sink);
    map_free(&joiner.shapes);
    map_free(&joiner.by_field);
    map_free(&joiner.written);
    arena_free(&joiner.arena);
    buffer_free(&joiner.text);
    return joiner.object_count;
}
