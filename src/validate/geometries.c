/* Checks that geometries are complete, valid, and in a CRS that the profile allows. */
#include "base/memory.h"
#include "base/number.h"
#include "geometry/crs_bounds.h"
#include "geometry/topology/solid.h"
#include "validate/transferred.h"

/* A geometry may be handed on long after its object, and a finding must still name that. */
void note_geometry_owner(Validator *validator, Text geometry, Text owner)
{
    const uint64_t offset = spill_size(&validator->owner_paths);
    if (id_index_add(&validator->owners, geometry, &offset))
        spill_add_text(&validator->owner_paths, owner);
}

Text geometry_owner(Validator *validator, Arena *arena, Text path)
{
    uint64_t offset;
    return id_index_find(&offset, &validator->owners, path)
               ? spill_read_text(&validator->owner_paths, &offset, arena)
               : path;
}

void find_in_geometry(const CheckedGeometry *subject, CheckKind check, const char *format, ...)
{
    Arena arena = {0};
    va_list arguments;
    va_start(arguments, format);
    const char *fault = arena_vprintf(&arena, format, arguments);
    va_end(arguments);
    const Text owner = geometry_owner(subject->validator, &arena, subject->path);
    validator_find(subject->validator, (FindingSite){subject->file, subject->line, owner}, check,
                   "geometry %.*s: %s", TEXT_SHOWN(subject->path), fault);
    arena_free(&arena);
}

static void find_fault(Validator *validator, const DataFile *file, const GeometryNode *node, CheckKind check,
                       const char *fault)
{
    find_in_geometry(&(CheckedGeometry){validator, file, node->line, node->path}, check, "%s", fault);
}

static bool is_allowed_crs(Validator *validator, const Crs *crs)
{
    const Profile *profile = validator->model ? validator->model->profile : NULL;
    if (!profile || profile->crs_names.count == 0 || !crs)
        return true;
    for (size_t i = 0; i < profile->crs_names.count; i++) {
        const Crs *allowed = crs_find(validator->registry, text_of(profile->crs_names.items[i]));
        if (allowed->iri ? string_is(allowed->iri, crs->iri)
                         : text_contains(text_of(crs->name), allowed->name))
            return true;
    }
    return false;
}

/* Where the model gives ranges, they decide what is valid. It is then the CRS that is in doubt, and one note
 * says so. */
static void check_place(Validator *validator, const DataFile *file, const GeometryNode *node)
{
    const Crs *crs = node->crs && (node->crs->iri || node->crs->local) ? node->crs : validator->source_crs;
    if (!crs || !crs->iri)
        return;
    const CoordinateFault *fault = crs_check_coordinates(
        validator->registry, crs_refine(validator->registry, crs, node->geometry), node->geometry);
    if (!fault || fault->weight != FAULT_CERTAIN)
        return;
    Buffer *text = &validator->scratch;
    text->length = 0;
    buffer_printf(text, "it " OUTSIDE_CRS_FORMAT, crs->name, fault->hint);
    if (!node->transferred || !isfinite(node->transferred->rule->axes[0].maximum))
        find_fault(validator, file, node, CHECK_GEOMETRY, buffer_text(text).data);
    else if (map_add(&validator->doubted_systems, KEY_OF(crs)))
        report(validator->context, O2R_NOTE, (Place){file->name, node->line}, "geometry %.*s: %s",
               TEXT_SHOWN(node->path), buffer_text(text).data);
}

static void check_solids(Validator *validator, const DataFile *file, const GeometryNode *node, double metres)
{
    enum {
        PLACE_DECIMALS = 7
    };
    Vector place;
    if (node->solids.count)
        validator_omit(validator, "faces of solids",
                       "which way the faces of a solid turn, and whether they pierce each other");
    for (size_t i = 0; i < node->solids.count; i++) {
        if (!solid_find_opening(&place, validator->context, node->solids.items[i], metres))
            continue;
        Buffer *fault = &validator->scratch;
        fault->length = 0;
        buffer_add_string(fault, "a solid is not closed at");
        const double values[] = {place.x, place.y, place.z};
        for (size_t axis = 0; axis < COUNT_OF(values); axis++) {
            buffer_add_char(fault, ' ');
            number_write(fault, values[axis], PLACE_DECIMALS);
        }
        find_fault(validator, file, node, CHECK_GEOMETRY, buffer_text(fault).data);
    }
}

static void check_interlis_geometry(Validator *validator, const DataFile *file, const GeometryNode *node)
{
    const CheckedGeometry subject = {validator, file, node->line, node->path};
    if (!check_geometry_type(&subject, node->transferred))
        return;
    check_topology(&subject, node->transferred);
    check_place(validator, file, node);
}

void check_geometry(Validator *validator, const DataFile *file, const GeometryNode *node)
{
    /* A part is checked with its whole. */
    if (node->whole.length)
        return;
    Buffer *fault = &validator->scratch;
    const double metres = node->crs && node->crs->metres > 0 ? node->crs->metres : 1;
    fault->length = 0;
    if (path_is_duplicate(node->path))
        find_fault(validator, file, node, CHECK_ID, "an earlier object or geometry has the same id");
    if (node->transferred) {
        check_interlis_geometry(validator, file, node);
    } else if (node->geometry) {
        if (!node->is_envelope &&
            !geos_is_valid(fault, &validator->geos, node->geometry, node->has_z, metres))
            find_fault(validator, file, node, CHECK_GEOMETRY, buffer_text(fault).data);
        else if (!node->patched)
            check_solids(validator, file, node, metres);
        check_place(validator, file, node);
    }
    if (node->unsupported) {
        report_warning(validator->context, (Place){file->name, node->line},
                       "geometry %.*s is not checked: %s", TEXT_SHOWN(node->path), node->problem);
        validator_omit(validator, "geometries", "geometries that have no form in Simple Features");
    } else if (node->problem && (!node->geometry || node->patched)) {
        find_fault(validator, file, node, CHECK_GEOMETRY, node->problem);
    }
    if (node->crs && !is_allowed_crs(validator, node->crs)) {
        fault->length = 0;
        buffer_printf(fault, "the CRS %s is not in the profile", node->crs->name);
        find_fault(validator, file, node, CHECK_PROFILE, buffer_text(fault).data);
    }
}
