/* Evaluates the geometric functions of constraints on the outlines that a subgraph has kept. */
#include "pipeline/constraints/functions.h"

#include "base/memory.h"
#include "base/number.h"
#include "geometry/topology/area_set.h"

enum {
    KEPT_LENGTH = 400, /* of the text of a set, from which on it is kept for later rows */
    PLACE_DECIMALS = 4
};

typedef struct BoundFunction {
    Function function;
    GeometryFunctions *functions;
    OutlineRelation *relation;
} BoundFunction;

struct GeometrySet {
    GeometryFunctions *functions;
    Context *context;
    Text text;
    Arena arena;
    /* Each of these two is made when it is first needed. */
    bool is_loaded;
    Outlines outlines;
    bool has_looked_for_flaws;
    Map flaws; /* what keeps a geometry from being an area among the others, by its path */
};

static void release_set(void *user)
{
    GeometrySet *set = user;
    outlines_free(&set->outlines);
    map_free(&set->flaws);
    arena_free(&set->arena);
    memory_free(set);
}

static GeometrySet *set_argument(const Call *call, size_t index)
{
    GeometryFunctions *functions = ((const BoundFunction *)call->function)->functions;
    const Operand *operand = &call->arguments[index];
    GeometrySet *set = map_get(&functions->sets_by_id, KEY_OF(operand->id));
    if (set)
        return set;
    set = memory_zeroed(1, sizeof *set);
    set->functions = functions;
    set->context = call->workspace->context;
    set->text = operand->text;
    if (operand->id == NO_TERM || operand->text.length < KEPT_LENGTH) {
        scratch_defer(call->workspace->scratch, release_set, set);
        return set;
    }
    *map_slot(&functions->sets_by_id, KEY_OF(operand->id)) = set;
    ARRAY_PUSH(&functions->arena, functions->sets, set);
    return set;
}

/* The path of the geometry whose IRI starts at that offset of the set's text; absent if it is none. */
static Text member_at(const GeometrySet *set, size_t offset, size_t *next)
{
    Text iri = text_from(set->text, offset);
    iri.length = text_find(iri, " ");
    if (next)
        *next = offset + iri.length + 1;
    const Term term = term_iri(NULL, iri);
    return subgraph_path(set->functions->subgraph, &term);
}

/* NULL, after a warning, if a geometry is broken. */
static const Outlines *outlines_of(GeometrySet *set)
{
    OutlineStore *store = &set->functions->subgraph->outlines;
    if (set->is_loaded)
        return &set->outlines;
    for (size_t offset = 0; offset < set->text.length;) {
        const Text path = member_at(set, offset, &offset);
        if (context_failed(set->context) || !outline_store_load(&set->outlines, store, path)) {
            report_warning(set->context, NOWHERE, "a geometry that it reads is broken");
            outlines_free(&set->outlines);
            return NULL;
        }
    }
    outlines_finish(&set->outlines);
    set->is_loaded = true;
    return &set->outlines;
}

static void add_flaw(GeometrySet *set, Text path, const char *words, Text other, PlanePoint place)
{
    void **slot = map_slot(&set->flaws, path);
    if (*slot)
        return;
    Buffer text = {0};
    buffer_printf(&text, "%.*s %s%.*s at ", TEXT_SHOWN(path), words, TEXT_SHOWN(other));
    number_write(&text, place.x, PLACE_DECIMALS);
    buffer_add_char(&text, ' ');
    number_write(&text, place.y, PLACE_DECIMALS);
    *slot = (void *)arena_string(&set->arena, buffer_text(&text).data);
    buffer_free(&text);
}

static bool take_flaw(void *user, uint64_t earlier, uint64_t later, Flaw flaw)
{
    GeometrySet *set = user;
    const Text first = member_at(set, earlier, NULL), second = member_at(set, later, NULL);
    const char *words =
        flaw.kind == FLAW_LOOSE_VERTEX ? "has no common vertex where it touches " : "overlaps ";
    add_flaw(set, first, words, second, flaw.place);
    add_flaw(set, second, words, first, flaw.place);
    return true;
}

/* Only a sound surface can be compared with others. Its tag is where its IRI starts. */
static void add_areas(GeometrySet *set, AreaSet *areas, Text path, size_t offset)
{
    Outlines outlines = {0};
    if (!outline_store_load(&outlines, &set->functions->subgraph->outlines, path))
        report_warning(set->context, NOWHERE, "a geometry that it reads is broken");
    for (size_t i = 0; i < outlines.count; i++) {
        const Outline *part = &outlines.parts[i];
        if (part->type != GEOMETRY_POLYGON)
            continue;
        areas->leeway.track = fmax(areas->leeway.track, part->leeway.track);
        areas->leeway.overlap = fmax(areas->leeway.overlap, part->leeway.overlap);
        const Flaw flaw = linework_surface_flaw(set->context, &part->linework, part->leeway);
        if (flaw.kind)
            add_flaw(set, path, "is no valid surface", TEXT(""), flaw.place);
        else
            area_set_add(areas, &part->linework, offset);
    }
    outlines_free(&outlines);
}

static const Map *flaws_of(GeometrySet *set)
{
    if (set->has_looked_for_flaws)
        return &set->flaws;
    set->has_looked_for_flaws = true;
    AreaSet areas = area_set_make(set->context, (Leeway){0, 0});
    for (size_t next = 0; next < set->text.length && !context_failed(set->context);) {
        const size_t offset = next;
        add_areas(set, &areas, member_at(set, offset, &next), offset);
    }
    area_set_find_flaws(&areas, take_flaw, set);
    area_set_free(&areas);
    return &set->flaws;
}

static bool evaluate_are_areas(Operand *result, const Call *call)
{
    *result = operand_boolean(flaws_of(set_argument(call, 0))->count == 0);
    return true;
}

/* The second argument is one geometry of the set. If it has no flaw, there is no result. */
static bool evaluate_area_flaw(Operand *result, const Call *call)
{
    GeometrySet *set = set_argument(call, 0);
    const Term node = term_iri(NULL, call->arguments[1].text);
    const Text path = subgraph_path(set->functions->subgraph, &node);
    const Map *flaws = flaws_of(set);
    const char *flaw = path.data ? map_get(flaws, path) : NULL;
    *result = operand_string(text_of(flaw));
    return flaw != NULL;
}

static bool evaluate_has_gap(Operand *result, const Call *call)
{
    const Outlines *outlines = outlines_of(set_argument(call, 0));
    *result = operand_boolean(outlines && outlines_leave_gap(call->workspace->context, outlines));
    return outlines != NULL;
}

static bool evaluate_length(Operand *result, const Call *call)
{
    const Outlines *outlines = outlines_of(set_argument(call, 0));
    *result = operand_double(outlines ? outlines_length(outlines) : 0);
    return outlines && outlines->count;
}

static bool evaluate_area(Operand *result, const Call *call)
{
    const Outlines *outlines = outlines_of(set_argument(call, 0));
    *result = operand_double(outlines ? outlines_area(outlines) : 0);
    return outlines && outlines->count;
}

static bool evaluate_fingerprint(Operand *result, const Call *call)
{
    GeometrySet *set = set_argument(call, 0);
    Fingerprint fingerprint;
    if (!outline_store_fingerprint(&fingerprint, &set->functions->subgraph->outlines,
                                   member_at(set, 0, NULL)))
        return false;
    Buffer digits = {0};
    for (size_t i = 0; i < sizeof fingerprint.bytes; i++)
        buffer_printf(&digits, "%02x", fingerprint.bytes[i]);
    *result = operand_string(arena_text(&set->arena, buffer_text(&digits)));
    buffer_free(&digits);
    return true;
}

static bool evaluate_relation(Operand *result, const Call *call)
{
    OutlineRelation *relation = ((const BoundFunction *)call->function)->relation;
    const Outlines *a = outlines_of(set_argument(call, 0));
    const Outlines *b = outlines_of(set_argument(call, 1));
    double tolerance = 0;
    if (!a || !b || (call->count > 2 && !operand_as_double(&tolerance, &call->arguments[2])))
        return false;
    *result = operand_boolean(relation(call->workspace->context, a, b, tolerance));
    return true;
}

const Function *geometry_function_find(void *user, Text iri)
{
    static const BoundFunction table[] = {
        {.function = {"areAreas", 1, 1, evaluate_are_areas, 0, TRAIT_COSTLY}},
        {.function = {"areaFlaw", 2, 2, evaluate_area_flaw, 0, TRAIT_COSTLY}},
        {.function = {"hasGap", 1, 1, evaluate_has_gap, 0, TRAIT_COSTLY}},
        {.function = {"length", 1, 1, evaluate_length, 0, TRAIT_COSTLY}},
        {.function = {"area", 1, 1, evaluate_area, 0, TRAIT_COSTLY}},
        {.function = {"fingerprint", 1, 1, evaluate_fingerprint, 0, TRAIT_COSTLY}},
        {{"covers", 2, 3, evaluate_relation, 0, TRAIT_COSTLY}, .relation = outlines_cover},
        {{"hasVerticesIn", 2, 2, evaluate_relation, 0, TRAIT_COSTLY}, .relation = outlines_have_vertices_in},
        {{"liesIn", 2, 2, evaluate_relation, 0, TRAIT_COSTLY}, .relation = outlines_lie_in},
        {{"sameVertices", 3, 3, evaluate_relation, 0, TRAIT_COSTLY}, .relation = outlines_have_same_vertices},
        {{"coincides", 3, 3, evaluate_relation, 0, TRAIT_COSTLY}, .relation = outlines_coincide},
    };
    GeometryFunctions *functions = user;
    if (!text_starts_with(iri, prefix_o2r.iri.data))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        if (!text_is(text_from(iri, prefix_o2r.iri.length), table[i].function.name))
            continue;
        BoundFunction *bound = ARENA_NEW(&functions->lasting, BoundFunction);
        *bound = table[i];
        bound->functions = functions;
        return &bound->function;
    }
    return NULL;
}

void geometry_functions_end_query(GeometryFunctions *functions)
{
    for (size_t i = 0; i < functions->sets.count; i++)
        release_set(functions->sets.items[i]);
    memset(&functions->sets, 0, sizeof functions->sets);
    map_free(&functions->sets_by_id);
    arena_free(&functions->arena);
}

void geometry_functions_free(GeometryFunctions *functions)
{
    geometry_functions_end_query(functions);
    arena_free(&functions->lasting);
}
