/* Virtuoso 7 gives wrong answers to some expanded queries, with no error, however they are written. This file
 * tells the user of the forms for which random queries have shown that. */
#include "query/portable/expander.h"
#include "sparql/scope.h"

static void note_exists(void *has_exists, const Expression *expression)
{
    if (expression->kind == EXPRESSION_EXISTS)
        *(bool *)has_exists = true;
}

/* It may skip a MINUS or an EXISTS beside an OPTIONAL, if their subject first comes from a group with BIND.
 */
static void check_for_lost_filter(const Expander *expander, const PatternElement *element)
{
    const Nesting *nesting = expander->nesting;
    const Variable subject = element->triple.terms[SUBJECT].variable;
    bool has_optional = false, has_test = false;
    VariableScope before = {0};
    for (size_t i = 0; i < nesting->group->elements.count; i++) {
        const PatternElement *other = &nesting->group->elements.items[i];
        if (other < element)
            scope_add_element(&before, other);
        if (other->kind == ELEMENT_OPTIONAL)
            has_optional = true;
        else if (other->kind == ELEMENT_MINUS)
            has_test = true;
        else if (other->kind == ELEMENT_FILTER)
            syntax_walk_element(other, nesting,
                                &(SyntaxVisitor){.expression = note_exists, .user = &has_test});
    }
    if (has_optional && has_test && subject != NO_VARIABLE && !scope_has(&before, subject))
        report_warning(
            expander->held->data->context, (Place){expander->writer.query->name, element->line},
            "Virtuoso may skip MINUS or EXISTS beside OPTIONAL when the group starts with a value that ok: "
            "converts; start it with the class, as in \"?s a ok:Abschnitt\"");
}

static bool repeats_a_step(const PropertyPath *path)
{
    for (size_t i = 0; i < path->parts.count; i++)
        if (repeats_a_step(path->parts.items[i]))
            return true;
    return path->kind == PATH_ZERO_OR_MORE || path->kind == PATH_ONE_OR_MORE;
}

void virtuoso_watch(Expander *expander, const PatternElement *element, const char *expanded)
{
    const bool computes = strstr(expanded, " BIND(") != NULL, has_union = strstr(expanded, " UNION ") != NULL;
    const bool repeats = element->kind == ELEMENT_PATH && repeats_a_step(element->path);
    if (computes)
        check_for_lost_filter(expander, element);
    if (computes || has_union || repeats || strstr(expanded, "{ SELECT ") || strstr(expanded, " FILTER("))
        expander->compound_count++;
    if ((has_union && computes) || (repeats && (has_union || strchr(expanded, '|'))))
        expander->has_hard_union = true;
}

void virtuoso_tell_of_doubt(const Expander *expander)
{
    const bool is_mixed = expander->has_several_forms || expander->held->inventory.namespaces.count > 1;
    if (is_mixed && expander->has_hard_union && expander->compound_count > 1)
        report(expander->held->data->context, O2R_NOTE, (Place){expander->writer.query->name, 0},
               "Virtuoso may answer this wrongly, because ok: joins terms that the store has in several "
               "versions or forms; to be sure, ask the files, or load the data with --preset portable");
}
