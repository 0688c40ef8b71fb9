/* Writes geometries as WKT, as GML, or with a node for each vertex, in each CRS that was asked for. */
#include "export/instances.h"
#include "geometry/alignment.h"
#include "geometry/crs_bounds.h"
#include "geometry/gml_writer.h"
#include "model/prototype.h"
#include "object/transferred.h"

#include <strings.h>

enum {
    HEIGHT_DECIMALS = 4
};

/* A geometry as it is written. */
typedef struct PlacedGeometry {
    const Geometry *geometry;
    bool has_z;
    const char *crs_iri;
    bool crs84;
    bool native; /* in the source's CRS and dimension */
} PlacedGeometry;

static const char *target_suffix(Exporter *exporter, const Crs *crs)
{
    if (!crs)
        return "~native";
    if (crs_is_crs84(crs))
        return "~crs84";
    const char *colon = strchr(crs->code, ':');
    if (text_starts_with(text_of(crs->code), "EPSG:"))
        return arena_printf(&exporter->lasting, "~epsg%s", colon + 1);
    return arena_printf(&exporter->lasting, "~%.*s%s", (int)(colon - crs->code), crs->code, colon + 1);
}

static bool add_target(Exporter *exporter, const char *name)
{
    const Crs *crs =
        strcasecmp(name, "native") == 0 ? NULL : crs_find_target(exporter->registry, text_of(name));
    if (crs && !crs->iri)
        return report_error(exporter->context, O2R_BAD_ARGUMENT, NOWHERE,
                            "unknown CRS \"%s\"; give native, CRS84 or EPSG:n", name);
    /* The first target gets the geometry's plain path. */
    const char *suffix = exporter->targets.count ? target_suffix(exporter, crs) : "";
    for (size_t i = 0; i < exporter->targets.count; i++) {
        const Crs *other = exporter->targets.items[i].crs;
        if (crs && other ? crs_same(crs, other) : crs == other)
            return true;
    }
    ARRAY_PUSH(&exporter->lasting, exporter->targets, (CrsTarget){crs, suffix});
    return true;
}

bool exporter_choose_targets(Exporter *exporter)
{
    for (size_t i = 0; i < exporter->options->crs_count; i++)
        if (!add_target(exporter, exporter->options->crs[i]))
            return false;
    return exporter->targets.count || add_target(exporter, "native");
}

void export_has_geometry(Exporter *exporter, const Term *subject, Text path)
{
    for (size_t i = 0; i < exporter->targets.count; i++) {
        const Term node = i ? exporter_derived(exporter, path, exporter->targets.items[i].suffix)
                            : exporter_node(exporter, path);
        sink_triple(exporter->sink, subject, IRI(geo, "hasGeometry"), &node);
    }
}

void export_geometries_of(Exporter *exporter, const Term *subject, const Object *object)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        if (value->kind == VALUE_GEOMETRY && property_gives_geometry(value->property))
            export_has_geometry(exporter, subject, value->text);
        else if (value->object && value_is_geometry_choice(value))
            export_geometries_of(exporter, subject, value->object);
    }
}

static void export_derived_owner(Exporter *exporter, const GeometryNode *node)
{
    const Term owner = exporter_node(exporter, node->derived_for);
    const Term geometry = exporter_node(exporter, node->path);
    export_has_geometry(exporter, &owner, node->path);
    if (!node->is_secondary)
        sink_triple(exporter->sink, &owner, IRI(geo, "hasDefaultGeometry"), &geometry);
}

static void warn_of_unknown_crs(Exporter *exporter, const GeometryNode *node)
{
    const Place place = exporter_place(exporter, node->line);
    if (!exporter_first_time(exporter, exporter->file, text_of(node->crs ? node->crs->name : "")))
        return;
    if (node->crs)
        report_warning(
            exporter->context, place,
            "unknown CRS \"%s\": its geometries get an engineering CRS; name the real one with --source-crs",
            node->crs->name);
    else
        report_warning(exporter->context, place,
                       "geometries with no CRS get an engineering CRS; name the real one with --source-crs");
}

/* Then the data is right, and it is the model that names a doubtful CRS. */
static bool keeps_to_its_model(const GeometryNode *node)
{
    if (!node->transferred || !node->crs || !node->crs->iri)
        return false;
    const GeometryRule *rule = node->transferred->rule;
    const BoundingBox ranges = {rule->axes[0].minimum, rule->axes[1].minimum, rule->axes[0].maximum,
                                rule->axes[1].maximum};
    return isfinite(ranges.x1) && box_holds(ranges, geometry_box(node->geometry));
}

/* A wrong srsName is mostly wrong throughout a file, so one message for each CRS is enough. Returns whether
 * the fault deserves a warning. */
static bool report_fault(Exporter *exporter, const GeometryNode *node, const Crs *crs,
                         const CoordinateFault *fault, bool reprojects)
{
    const bool warns = reprojects ? fault->weight != FAULT_UNUSUAL
                                  : fault->weight == FAULT_CERTAIN && !keeps_to_its_model(node);
    const uintptr_t key[] = {(uintptr_t)exporter->file, warns};
    if (!exporter_first_time(exporter, crs, KEY_OF(key)))
        return warns;
    const Place place = exporter_place(exporter, node->line);
    if (warns)
        report_warning(exporter->context, place, "geometry %.*s " OUTSIDE_CRS_FORMAT, TEXT_SHOWN(node->path),
                       crs->name, fault->hint);
    else
        report(exporter->context, O2R_NOTE, place, "geometry %.*s " OUTSIDE_CRS_FORMAT,
               TEXT_SHOWN(node->path), crs->name, fault->hint);
    return warns;
}

static void scale_heights(Arena *arena, Geometry *geometry, double factor)
{
    for (size_t i = 0; i < geometry->positions.count; i++) {
        Position *position = &geometry->positions.items[i];
        const Vector height = {0, 0, position_value(position).z * factor};
        const Position scaled = position_make(arena, height, true, HEIGHT_DECIMALS);
        position->text[2] = scaled.text[2];
        position->length[2] = scaled.length[2];
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        scale_heights(arena, geometry->parts.items[i], factor);
}

static void report_unconverted_heights(Exporter *exporter, const GeometryNode *node, const Crs *source,
                                       const Crs *target)
{
    const Place place = exporter_place(exporter, node->line);
    const uintptr_t key[] = {(uintptr_t)source, (uintptr_t)target};
    if (!exporter_first_time(exporter, exporter->file, KEY_OF(key)))
        return;
    if (target->three_axes)
        report_warning(exporter->context, place,
                       "the heights are taken as metres for %s, though %s has a unit of %.4f m", target->code,
                       source->code, source->metres);
    else
        report(exporter->context, O2R_NOTE, place,
               "the heights are not converted, though %s has another unit of length than %s; if they are in "
               "the source's unit, multiply them by %.6g",
               target->code, source->code, alignment_crs_metres(source) / alignment_crs_metres(target));
}

/* The geometry to reproject. We have put the heights of alignments into the unit of their CRS, so they follow
 * it into the target's. Other heights may be in any unit, and stay as they are. */
static const Geometry *with_heights_for(Exporter *exporter, const GeometryNode *node, const Crs *source,
                                        const Crs *target)
{
    if (!node->has_z)
        return node->geometry;
    const double factor = alignment_unit_ratio(alignment_crs_metres(source), alignment_crs_metres(target));
    if (factor == 1 || crs_is_crs84(target) || (exporter->options->drop_z && !target->three_axes))
        return node->geometry;
    if (!string_is(node->derivation, ALIGNMENT_DERIVATION_3D) &&
        !string_is(node->derivation, ALIGNMENT_DERIVATION_PLACED)) {
        report_unconverted_heights(exporter, node, source, target);
        return node->geometry;
    }
    Geometry *copy = geometry_copy(&exporter->arena, node->geometry);
    scale_heights(&exporter->arena, copy, factor);
    return copy;
}

/* Checks the coordinates, and reprojects them if there is a target. NULL if they stay in their CRS. */
static const Geometry *reproject(Exporter *exporter, const GeometryNode *node, const Crs *source,
                                 const Crs *target)
{
    CrsRegistry *registry = exporter->registry;
    const CoordinateFault *fault = crs_check_coordinates(registry, source, node->geometry);
    const bool is_misplaced = fault && report_fault(exporter, node, source, fault, target != NULL);
    if (!target)
        return NULL;
    /* That no datum shift covers a misplaced geometry is only a consequence. */
    Context *const context = registry->context;
    registry->context = is_misplaced ? NULL : context;
    registry->place = exporter_place(exporter, node->line);
    const Geometry *geometry = with_heights_for(exporter, node, source, target);
    const Geometry *moved = crs_transform_geometry(&exporter->arena, registry, geometry, source, target);
    registry->context = context;
    registry->place = NOWHERE;
    if (!moved)
        report_warning(
            exporter->context, exporter_place(exporter, node->line),
            "a geometry has no place in %s, and stays in %s; are its coordinates really in that CRS?",
            target->code, source->code);
    return moved;
}

/* The geometry's own CRS if that is known, else the one from --source-crs. NULL if there is neither, and for
 * a CRS that is declared to be local. */
static const Crs *source_crs_of(Exporter *exporter, const GeometryNode *node)
{
    if (node->crs && node->crs->local)
        return NULL;
    if (node->crs && node->crs->iri)
        return node->crs;
    const char *name = exporter->options->source_crs;
    return name ? crs_find(exporter->registry, text_of(name)) : NULL;
}

/* Brings the geometry into the target CRS. It stays in its own if `target` is NULL or cannot be reached. */
static PlacedGeometry place(Exporter *exporter, const GeometryNode *node, const Crs *target)
{
    const Options *options = exporter->options;
    const bool local = node->crs && node->crs->local;
    const Crs *source = source_crs_of(exporter, node);
    /* The third geocentric axis is no height. */
    const bool drop_z = options->drop_z && !(source && crs_is_geocentric(source) && !target);
    PlacedGeometry placed = {
        .geometry = node->geometry, .has_z = node->has_z && !drop_z, .native = !(node->has_z && drop_z)};
    if (!source) {
        if (!local)
            warn_of_unknown_crs(exporter, node);
        placed.crs_iri = placed.has_z ? ENGINEERING_CRS "3D" : ENGINEERING_CRS "2D";
        return placed;
    }
    source = crs_refine(exporter->registry, source, node->geometry);
    const Geometry *moved = reproject(exporter, node, source, target);
    const Crs *crs = moved ? target : source;
    placed.geometry =
        moved ? moved
              : crs_transform_geometry(&exporter->arena, exporter->registry, node->geometry, source, source);
    placed.crs_iri = crs->iri;
    placed.crs84 = moved && crs_is_crs84(crs);
    /* A transformation into a CRS with three axes always gives a z. CRS84 has none. */
    if (moved && crs->three_axes)
        placed.has_z = moved != node->geometry || node->has_z;
    else if (placed.crs84)
        placed.has_z = false;
    placed.native = !moved && placed.native;
    return placed;
}

static void export_type(Exporter *exporter, const Term *subject, const Geometry *geometry)
{
    const Term type = term_iri(&prefix_sf, text_of(geometry_type_name(geometry->type)));
    sink_triple(exporter->sink, subject, IRI(rdf, "type"), &type);
}

static Term numbered(Exporter *exporter, const Term *owner, size_t index)
{
    return exporter_derived(exporter, owner->text, arena_printf(&exporter->arena, "/~%zu", index + 1));
}

static void export_structure(Exporter *exporter, const Term *subject, const Geometry *geometry, bool has_z)
{
    static const Term axes[] = {IRI_INIT(o2r, "x"), IRI_INIT(o2r, "y"), IRI_INIT(o2r, "z")};
    Sink *sink = exporter->sink;
    const size_t count = geometry->positions.count + geometry->parts.count;
    for (size_t i = 0; i < count; i++) {
        const Term node = numbered(exporter, subject, i);
        sink_triple(sink, subject, geometry->parts.count ? IRI(o2r, "part") : IRI(o2r, "position"), &node);
    }
    for (size_t i = 0; i < count; i++) {
        const Term node = numbered(exporter, subject, i);
        if (geometry->parts.count)
            export_type(exporter, &node, geometry->parts.items[i]);
        else
            sink_triple(sink, &node, IRI(rdf, "type"), IRI(o2r, "Position"));
        sink_number(sink, &node, IRI(o2r, "index"), i + 1, IRI(xsd, "integer"));
        if (geometry->parts.count)
            export_structure(exporter, &node, geometry->parts.items[i], has_z);
        for (size_t axis = 0; geometry->positions.count && axis < (has_z ? 3U : 2U); axis++)
            sink_literal(sink, &node, &axes[axis], position_text(&geometry->positions.items[i], axis),
                         IRI(xsd, "double"));
    }
}

static void export_wkt(Exporter *exporter, const Term *subject, const PlacedGeometry *placed)
{
    Buffer *text = &exporter->scratch;
    text->length = 0;
    if (!placed->crs84) {
        buffer_add_char(text, '<');
        buffer_add_string(text, placed->crs_iri);
        buffer_add_string(text, "> ");
    }
    geometry_write_wkt(text, placed->geometry, placed->has_z);
    sink_literal(exporter->sink, subject, IRI(geo, "asWKT"), buffer_text(text), IRI(geo, "wktLiteral"));
}

/* An axis has this line only for its heights, so that nobody expects to lose them. */
static void note_flat_profile(Exporter *exporter, const GeometryNode *node)
{
    if (exporter->targets.count == 1 && text_is(text_of(node->derivation), ALIGNMENT_DERIVATION_3D) &&
        exporter_first_time(exporter, exporter, TEXT(ALIGNMENT_DERIVATION_3D)))
        report(exporter->context, O2R_NOTE, exporter_place(exporter, node->line),
               "CRS84 has no heights, so the 3D lines of alignments are written in 2D; add --crs native to "
               "keep them too");
}

static void export_placed(Exporter *exporter, const Term *subject, const GeometryNode *node,
                          const CrsTarget *target)
{
    const o2r_geometry style = exporter->options->geometry;
    const bool wants_gml = style == O2R_GEOMETRY_GML || style == O2R_GEOMETRY_BOTH;
    const PlacedGeometry placed = place(exporter, node, target->crs);
    if (placed.crs84 && node->is_secondary && !exporter->options->drop_z)
        note_flat_profile(exporter, node);
    export_type(exporter, subject, placed.geometry);
    if (style == O2R_GEOMETRY_WKT || style == O2R_GEOMETRY_BOTH)
        export_wkt(exporter, subject, &placed);
    /* The reader keeps the source's GML unasked only if it says more than the WKT can. It is then written
     * once, with the first target. */
    Text gml = placed.native || (!wants_gml && !*target->suffix) ? node->gml : NO_TEXT;
    if (wants_gml && !gml.data) {
        exporter->scratch.length = 0;
        geometry_write_gml(&exporter->scratch, placed.geometry, placed.has_z, placed.crs_iri);
        gml = buffer_text(&exporter->scratch);
    }
    sink_literal(exporter->sink, subject, IRI(geo, "asGML"), gml, IRI(geo, "gmlLiteral"));
    if (node->crs && node->crs->says_more && !*target->suffix)
        sink_literal(exporter->sink, subject, IRI(o2r, "srsName"), text_of(node->crs->name), NULL);
    if (style == O2R_GEOMETRY_NODES) {
        const Term crs = term_iri(NULL, text_of(placed.crs_iri));
        sink_triple(exporter->sink, subject, IRI(o2r, "crs"), &crs);
        export_structure(exporter, subject, placed.geometry, placed.has_z);
    }
}

void export_geometry(Exporter *exporter, const GeometryNode *node)
{
    if (node->problem)
        report_warning(exporter->context, exporter_place(exporter, node->line), "geometry %.*s: %s%s",
                       TEXT_SHOWN(node->path), node->problem,
                       node->gml.data ? "; it is kept as geo:asGML" : "");
    if (node->derivation)
        export_derived_owner(exporter, node);
    for (size_t i = 0; i < exporter->targets.count; i++) {
        const CrsTarget *target = &exporter->targets.items[i];
        const Term subject =
            i ? exporter_derived(exporter, node->path, target->suffix) : exporter_node(exporter, node->path);
        if (node->whole.length) {
            const Term whole = exporter_derived(exporter, node->whole, target->suffix);
            sink_triple(exporter->sink, &whole, IRI(o2r, "part"), &subject);
        }
        if (node->geometry) {
            export_placed(exporter, &subject, node, target);
            sink_literal(exporter->sink, &subject, IRI(o2r, "derived"), text_of(node->derivation), NULL);
        } else {
            sink_triple(exporter->sink, &subject, IRI(rdf, "type"), IRI(geo, "Geometry"));
            sink_literal(exporter->sink, &subject, IRI(geo, "asGML"), node->gml, IRI(geo, "gmlLiteral"));
        }
    }
}
