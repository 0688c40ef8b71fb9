/* The target for GeoSPARQL's functions. An input is two geometry literals, on a line each. One that starts
 * with
 * "<" and ends with ">" is GML. */
#include "trial.h"

#include "sparql/functions/geo_operands.h"
#include "sparql/geo_search.h"

static Operand literal_operand(Text text, TermId id)
{
    text = text_trim(text);
    const bool is_gml = text_starts_with(text, "<") && text_ends_with(text, ">");
    return (Operand){is_gml ? OPERAND_GML : OPERAND_WKT, id, .text = text};
}

/* Each function gets every second argument, since a wrong one must do no harm either. */
static void call_all(Workspace *workspace, const Function *family, const Operand geometries[2])
{
    const Operand seconds[] = {geometries[1],
                               operand_integer(1),
                               operand_integer(-20),
                               {OPERAND_STRING, .text = TEXT("EPSG:25832")}};
    for (const Function *function = family; function->name; function++) {
        const size_t variants = function->least_arguments > 1 ? sizeof seconds / sizeof *seconds : 1;
        for (size_t i = 0; i < variants; i++) {
            const Operand arguments[] = {
                geometries[0], seconds[i], {OPERAND_STRING, .text = TEXT("F*T******")}};
            Operand result = {0};
            if (function->evaluate(&result,
                                   &(Call){workspace, function, arguments, function->least_arguments}))
                operand_term(workspace, &result);
            scratch_reset(workspace->scratch);
        }
    }
}

static void fold_all(Trial *trial, Workspace *workspace, const Operand geometries[2])
{
    for (const AggregateFunction *aggregate = geo_aggregates; aggregate->name; aggregate++) {
        void *state = arena_zeroed(&trial->arena, aggregate->state_size);
        Operand result = {0};
        for (size_t i = 0; i < 2; i++)
            aggregate->add(state, aggregate->variant, &(Call){workspace, NULL, &geometries[i], 1});
        if (aggregate->finish(&result, state, aggregate->variant, workspace))
            operand_term(workspace, &result);
        aggregate->release(state);
    }
}

static void search(Workspace *workspace, const Operand geometries[2])
{
    const double metres = 50;
    GeoIndex *index = geo_index_new();
    IdList found = {0};
    geo_index_add(index, workspace, &geometries[0], 1);
    geo_index_finish(index);
    geo_index_search(&found, workspace, index, &geometries[1], metres);
    id_list_free(&found);
    geo_index_free(index);
}

void run_figures(Trial *trial)
{
    if (!trial->first.data)
        return;
    const size_t line_end = text_find(trial->first, "\n");
    const Operand geometries[] = {literal_operand((Text){trial->first.data, line_end}, 1),
                                  literal_operand(text_from(trial->first, line_end), 2)};
    Scratch scratch = {0};
    Workspace workspace = {trial->context, .scratch = &scratch};
    call_all(&workspace, geo_functions, geometries);
    call_all(&workspace, geo_accessor_functions, geometries);
    call_all(&workspace, geo_text_functions, geometries);
    fold_all(trial, &workspace, geometries);
    search(&workspace, geometries);
    scratch_free(&scratch);
    workspace_free(&workspace);
    trial_succeeded(trial, context_end_call(trial->context));
}
