/* Searches a spatial index for the geometries that a filter may accept. */
#include "sparql/run/run.h"

#include <math.h>

typedef struct NearbyState {
    const GeoIndex *index;
    IdList found;
    TupleSet seen; /* where there are several probes */
} NearbyState;

/* False if a length or a unit is an error, which makes the filter one too. */
static bool reach_of(double *metres, Execution *execution, const Probe *probe)
{
    *metres = 0;
    for (size_t i = 0; i < probe->lengths.count; i++) {
        Formula *unit_formula = probe->units.items[i];
        Operand length, unit = {.type = OPERAND_IRI};
        double part = 0;
        formula_evaluate(&length, execution, probe->lengths.items[i]);
        if (unit_formula)
            formula_evaluate(&unit, execution, unit_formula);
        if (length.type == OPERAND_NONE || unit.type == OPERAND_NONE ||
            !geo_reach_in_metres(&part, &execution->workspace, &length, unit_formula ? &unit : NULL))
            return false;
        *metres += fmax(part, 0);
    }
    return true;
}

void probe_search(IdList *found, Execution *execution, const GeoIndex *index, const Probe *probe)
{
    Operand geometry;
    double metres = 0;
    formula_evaluate(&geometry, execution, probe->value);
    if (geometry.type != OPERAND_NONE && reach_of(&metres, execution, probe))
        geo_index_search(found, &execution->workspace, index, &geometry, metres);
    formulas_release(execution);
}

/* Asking once for each predicate gives the warnings about its objects. */
static const GeoIndex *open_index(Execution *execution, const Predicates *predicates)
{
    for (size_t i = 1; i < predicates->count; i++)
        geo_index_of_graph(&execution->workspace, execution->graph, predicates->items[i]);
    return geo_index_of_graph(&execution->workspace, execution->graph,
                              predicates->count ? predicates->items[0] : NO_TERM);
}

static void release_state(void *object)
{
    NearbyState *state = object;
    id_list_free(&state->found);
    tuple_set_free(&state->seen);
}

bool nearby_run(Execution *execution, const Step *step, Taker *then)
{
    NearbyState *state = step_state(execution, step, sizeof *state, release_state);
    const Sequel sequel = sequel_of(step, then);
    const Slot slot = {NO_TERM, step->variable};
    if (!state->index)
        state->index = open_index(execution, &step->predicates);
    if (!state->index)
        return false;
    state->found.count = 0;
    state->seen.width = 1;
    tuple_set_clear(&state->seen);
    for (size_t i = 0; i < step->probes.count; i++)
        probe_search(&state->found, execution, state->index, &step->probes.items[i]);
    for (size_t i = 0; i < state->found.count; i++) {
        const TermId *id = &state->found.items[i];
        const bool is_new = step->probes.count == 1 || tuple_set_add(&state->seen, id);
        if (is_new && !steps_go_on_with(execution, &slot, id, 1, &sequel))
            return false;
    }
    return true;
}
