/* Reads the period in which an object is valid, and finds the sections that follow each other within theirs.
 * All is asked in ok:, so it holds for every version and schema. */
#include "sparql/history.h"

#include "base/memory.h"
#include "model/period.h"
#include "model/portable.h"
#include "sparql/functions/families.h"
#include "sparql/portable/terms.h"

enum {
    LAST_YEAR = 9999
};

/* An ok: property. */
typedef struct HistoryProperty {
    const char *name;
    TermId id;
    TermIds stated; /* the properties of the data that it stands for */
} HistoryProperty;

typedef struct History {
    WorkspacePart part;
    Execution *execution;
    HistoryProperty start_point;
    HistoryProperty end_point;
    HistoryProperty valid_from;
    HistoryProperty valid_until;
    TermId same_as; /* NO_TERM if the graph lacks it */
    /* These three are kept only so that a step along the network allocates nothing. */
    IdList points;
    IdList sections;
    IdList dates;
} History;

typedef struct Collector {
    IdList *ids;
    TriplePosition position;
} Collector;

static HistoryProperty find_property(Execution *execution, const char *name)
{
    const Text iri = text_of(arena_printf(&execution->arena, PORTABLE_NAMESPACE "%s", name));
    const TermId id = execution_id(execution, &(Term){.kind = TERM_IRI, .text = iri});
    return (HistoryProperty){name, id, portable_properties(execution, id)};
}

static void destroy_history(WorkspacePart *part)
{
    History *history = (History *)part;
    id_list_free(&history->points);
    id_list_free(&history->sections);
    id_list_free(&history->dates);
    memory_free(history);
}

static History *history_of(Execution *execution)
{
    WorkspacePart **part = &execution->workspace.parts[PART_HISTORY];
    if (!*part) {
        History *history = memory_zeroed(1, sizeof *history);
        *history = (History){.part = {destroy_history},
                             .execution = execution,
                             .start_point = find_property(execution, "beginnt_bei_NP"),
                             .end_point = find_property(execution, "endet_bei_NP"),
                             .valid_from = find_property(execution, "gueltig_von"),
                             .valid_until = find_property(execution, "gueltig_bis"),
                             .same_as = graph_find_term(execution->graph, IRI(owl, "sameAs"))};
        *part = &history->part;
    }
    return (History *)*part;
}

static bool collect(void *user, IdTriple triple)
{
    const Collector *collector = user;
    id_list_add(collector->ids, triple.ids[collector->position]);
    return true;
}

/* Adds the objects of a subject, or the subjects of an object. A relation's values need no portable reading,
 * so the stated triples are matched, which is faster. */
static void add_related(IdList *ids, const History *history, const HistoryProperty *relation,
                        IdTriple pattern, TriplePosition position)
{
    for (size_t i = 0; i < relation->stated.count; i++) {
        pattern.ids[PREDICATE] = relation->stated.items[i];
        view_match(history->execution, pattern, collect, &(Collector){ids, position});
    }
}

static uint32_t day_or(uint32_t open_end, History *history, TermId object, const HistoryProperty *property)
{
    static const PortablePattern places = {{false, true, false}, {NO_VARIABLE, NO_VARIABLE, NO_VARIABLE}};
    Execution *execution = history->execution;
    IdList *dates = &history->dates;
    uint32_t day = open_end;
    dates->count = 0;
    if (property->stated.count)
        portable_match(execution, &places, (IdTriple){{object, property->id, NO_TERM}}, collect,
                       &(Collector){dates, OBJECT});
    for (size_t i = 0; i < dates->count; i++) {
        const uint32_t before = day;
        if (!date_read_day(&day, execution_term(execution, dates->items[i]).text) ||
            (i > 0 && day != before)) {
            report_warning(execution->context, execution->workspace.place,
                           "the %s of %.*s is not one date, and is not looked at", property->name,
                           TEXT_SHOWN(execution_term(execution, object).text));
            return open_end;
        }
    }
    return day;
}

static Period period_of(History *history, TermId object)
{
    const uint32_t from = day_or(ALL_TIME.from, history, object, &history->valid_from);
    return (Period){from, day_or(ALL_TIME.until, history, object, &history->valid_until)};
}

static bool read_day(uint32_t *day, Workspace *workspace, const Operand *operand)
{
    /* Spelling NOW() for each row would take longer than all the rest. */
    if (operand->type == OPERAND_DATE || operand->type == OPERAND_DATE_TIME) {
        const CivilDate date = moment_date(&operand->moment);
        if (date.year >= 0 && date.year <= LAST_YEAR) {
            *day = (uint32_t)date.year * 10000 + (uint32_t)date.month * 100 + (uint32_t)date.day;
            return true;
        }
    }
    const Text text = operand_term(workspace, operand).text;
    if (date_read_day(day, text))
        return true;
    report_warning(workspace->context, workspace->place,
                   "o2r:validOn needs a day such as \"2020-12-24\", and not \"%.*s\"", TEXT_SHOWN(text));
    return false;
}

static bool evaluate_valid_on(Operand *result, const Call *call)
{
    Workspace *workspace = call->workspace;
    uint32_t day = 0;
    if (!workspace->execution || operand_is_literal(&call->arguments[0]) ||
        !read_day(&day, workspace, &call->arguments[1]))
        return false;
    const TermId object = execution_id_of_operand(workspace->execution, &call->arguments[0]);
    const Period period = period_of(history_of(workspace->execution), object);
    *result = operand_boolean(period.from <= day && day <= period.until);
    return true;
}

const Function history_functions[] = {
    {"urn:okstra2rdf:vocab#validOn", 2, 2, evaluate_valid_on, 0, 0},
    {0},
};

bool term_is_leads_into(const Term *term)
{
    return term && term->kind == TERM_IRI && text_is(term->text, "urn:okstra2rdf:vocab#leadsInto");
}

static void add_same_points(History *history)
{
    IdList *points = &history->points;
    const size_t stated = points->count;
    for (size_t i = 0; i < stated && history->same_as != NO_TERM; i++) {
        const TermId point = points->items[i];
        view_match(history->execution, (IdTriple){{point, history->same_as, NO_TERM}}, collect,
                   &(Collector){points, OBJECT});
        view_match(history->execution, (IdTriple){{NO_TERM, history->same_as, point}}, collect,
                   &(Collector){points, SUBJECT});
    }
}

/* Few sections meet at one point, so a set would be slower. */
static bool repeats_an_earlier(const IdList *ids, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (ids->items[i] == ids->items[index])
            return true;
    return false;
}

void history_add_neighbours(IdList *neighbours, Execution *execution, TermId section, bool is_forward)
{
    History *history = history_of(execution);
    const HistoryProperty *own_end = is_forward ? &history->end_point : &history->start_point;
    const HistoryProperty *other_end = is_forward ? &history->start_point : &history->end_point;
    IdList *points = &history->points, *sections = &history->sections;
    if (section == NO_TERM) {
        add_related(neighbours, history, other_end, (IdTriple){{NO_TERM, NO_TERM, NO_TERM}}, SUBJECT);
        return;
    }
    points->count = 0;
    sections->count = 0;
    add_related(points, history, own_end, (IdTriple){{section, NO_TERM, NO_TERM}}, OBJECT);
    add_same_points(history);
    for (size_t i = 0; i < points->count; i++)
        add_related(sections, history, other_end, (IdTriple){{NO_TERM, NO_TERM, points->items[i]}}, SUBJECT);
    const Period period = period_of(history, section);
    for (size_t i = 0; i < sections->count && execution_goes_on(execution); i++) {
        if (!repeats_an_earlier(sections, i) &&
            periods_overlap(period, period_of(history, sections->items[i])))
            id_list_add(neighbours, sections->items[i]);
    }
}
