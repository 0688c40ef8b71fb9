/* Checks that geometries are complete, valid, within their bounds, and in a CRS that the profile allows. */
#include "base/memory.h"
#include "base/number.h"
#include "geometry/crs_bounds.h"
#include "validate/validator.h"

/* A geometry may be handed on long after its object, and a finding must still name that. */
void note_geometry_owner(Validator *validator, Text geometry, Text owner)
{
    const uint64_t offset = spill_size(&validator->owner_paths);
    if (id_index_add(&validator->owners, geometry, &offset))
        spill_add_text(&validator->owner_paths, owner);
}

static void find_fault(Validator *validator, const DataFile *file, const GeometryNode *node, CheckKind check,
                       const char *fault)
{
    Arena arena = {0};
    uint64_t offset;
    Text owner = node->path;
    if (id_index_find(&offset, &validator->owners, node->whole.length ? node->whole : node->path))
        owner = spill_read_text(&validator->owner_paths, &offset, &arena);
    validator_find(validator, (FindingSite){file, node->line, owner}, check, "geometry %.*s: %s",
                   TEXT_SHOWN(node->path), fault);
    arena_free(&arena);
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

static bool is_within(Buffer *fault, const Geometry *geometry, const double *bounds)
{
    for (size_t i = 0; i < geometry->positions.count; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            const Text text = position_text(&geometry->positions.items[i], axis);
            double value = 0;
            if (number_parse(&value, text) && (value < bounds[2 * axis] || value > bounds[2 * axis + 1])) {
                buffer_printf(fault, "the coordinate %.*s is outside the range of axis %zu", TEXT_SHOWN(text),
                              axis + 1);
                return false;
            }
        }
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        if (!is_within(fault, geometry->parts.items[i], bounds))
            return false;
    return true;
}

/* Where the model gives ranges, they decide what is valid, and it is the CRS that is in doubt. */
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
    if (node->bounds)
        report_warning(validator->context, (Place){file->name, node->line}, "geometry %.*s: %s",
                       TEXT_SHOWN(node->path), buffer_text(text).data);
    else
        find_fault(validator, file, node, CHECK_GEOMETRY, buffer_text(text).data);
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
    if (node->geometry) {
        const bool valid = geos_is_valid(fault, &validator->geos, node->geometry, node->has_z, metres);
        /* GEOS says "Self-intersection" or "Ring Self-intersection". */
        if (!valid && node->may_overlap && text_contains(buffer_text(fault), "elf-intersection"))
            report_warning(
                validator->context, (Place){file->name, node->line},
                "geometry %.*s: %s; INTERLIS allows that of arcs within a tolerance, which is not checked",
                TEXT_SHOWN(node->path), fault->data);
        else if (!valid)
            find_fault(validator, file, node, CHECK_GEOMETRY, buffer_text(fault).data);
        fault->length = 0;
        if (node->bounds && !is_within(fault, node->geometry, node->bounds))
            find_fault(validator, file, node, CHECK_FACET, buffer_text(fault).data);
        else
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
