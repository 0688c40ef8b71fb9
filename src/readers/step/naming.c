/* Finds names for arguments when there is only an XSD. A record has the XSD's properties in their order, but
 * lacks the inverse relation ends, and the XSD does not say which these are; another version may also have
 * more properties or fewer. So we look at every way of matching the arguments with the properties, and name
 * an argument only if all the ways with the fewest differences agree on it. */
#include "base/memory.h"
#include "model/express_encoding.h"
#include "readers/step/reader.h"

#include <stdlib.h>

enum {
    MAX_NAMED_ARGUMENTS = 1000,
    MAX_STATES = 4000000,
    MAX_STEPS = 5, /* from one state: skip the argument, or skip or pair the next property of either row */
    IMPOSSIBLE = 100000
};

#define KIND(kind) (1U << (kind))

typedef ARRAY(const Property *) Candidates;

/* The matching works like an edit distance. A state says how many properties of each row and how many
 * arguments have been dealt with, and `strides` packs the three counts into one number. */
typedef struct Matching {
    const CteEntity *entity;
    /* The class's own properties, and those of its XSD base types. EXPRESS may have the latter anywhere
     * among the former. */
    Candidates rows[2];
    bool doubtful;     /* also counts a required property that is empty or missing as a difference */
    size_t strides[3]; /* from one state to the next: in rows[0], in rows[1], and in the arguments */
    size_t state_count;
    int *before; /* the fewest differences from the start to each state */
    int *after;
} Matching;

/* An argument paired with a property, or one of them passed over. */
typedef struct MatchingStep {
    size_t to;
    int differences;
    size_t argument; /* SIZE_MAX for none */
    const Property *property;
} MatchingStep;

static bool has_columns(const CteEntity *entity)
{
    const Class *type = entity->type;
    return type && !type->undeclared && !express_has_encoding(type) && !entity->arity_varies &&
           entity->arity <= MAX_NAMED_ARGUMENTS;
}

static void survey_item(CteReader *reader, CteColumn *column, const Parameter *item)
{
    const InstanceId id = cte_target(reader, item);
    if (id)
        cte_set_flag(reader, id, INSTANCE_REFERENCED);
    if (!column)
        return;
    column->kinds |= KIND(item->kind);
    const CteEntity *target = id ? cte_entity_of(reader, id) : NULL;
    const void *const key[] = {column, target};
    if (target && !(column->targets.count && column->targets.items[0] == target) &&
        map_add(&reader->surveyed, KEY_OF(key)))
        ARRAY_PUSH(&reader->arena, column->targets, target);
}

void cte_survey_arguments(CteReader *reader, CteEntity *entity, const Parameter *arguments)
{
    if (!entity->columns && has_columns(entity))
        entity->columns = arena_zeroed(&reader->arena, entity->arity * sizeof(CteColumn));
    size_t index = 0;
    FOR_ITEMS(argument, arguments) {
        CteColumn *column = entity->columns ? &entity->columns[index++] : NULL;
        FOR_EACH(item, argument)
            survey_item(reader, column, item);
        if (column && argument->kind == PARAMETER_LIST)
            column->list = true;
        else if (column && argument->kind != PARAMETER_UNSET)
            column->single = true;
    }
}

static bool admits_target(const Property *property, const CteEntity *target)
{
    const Class *wanted = property->target;
    const char *geometry = express_okstra_geometry(target->keyword.data);
    if (geometry)
        return property->kind == PROPERTY_GEOMETRY &&
               (!property->geometry_type || strstr(property->geometry_type, geometry) ||
                strstr(property->geometry_type, "Geometr"));
    const Class *type = target->symbolises ? target->symbolises : target->type;
    if (!type || type->undeclared)
        return true;
    PropertyKind kind = PROPERTY_RELATION;
    if (target->shape == SHAPE_KEY)
        kind = PROPERTY_KEY;
    else if (target->shape == SHAPE_NESTED)
        kind = PROPERTY_NESTED;
    /* If the schema only mentions an abstract target class, some of its subclasses may be unknown. */
    const bool settled =
        wanted && wanted->kind != CLASS_UNKNOWN && (!wanted->abstract || wanted->knows_hierarchy);
    return property->kind == kind && (!settled || class_is_a(type, wanted));
}

static unsigned admitted_kinds(const Property *property)
{
    const Datatype *datatype = property->literal.datatype;
    if (property->kind != PROPERTY_LITERAL)
        return property->kind == PROPERTY_UNKNOWN ? ~0U : KIND(PARAMETER_REFERENCE);
    if (string_is(datatype->name, "boolean"))
        return KIND(PARAMETER_ENUMERATION);
    if (!datatype->numeric)
        return KIND(PARAMETER_STRING) |
               (property->literal.enumeration.count ? KIND(PARAMETER_ENUMERATION) : 0);
    /* The 1.x XSDs have integers for booleans. */
    return KIND(PARAMETER_INTEGER) |
           KIND(datatype_fits(datatype, TEXT("0.5")) ? PARAMETER_REAL : PARAMETER_ENUMERATION);
}

static int pairing_differences(const Matching *matching, const CteColumn *column, const Property *property)
{
    if (!column->single && !column->list)
        return matching->doubtful && property->minimum ? 1 : 0;
    const bool wrong_number = property->maximum > 1 ? column->single : column->list;
    if ((wrong_number && property->kind != PROPERTY_GEOMETRY) ||
        column->kinds & ~(admitted_kinds(property) | KIND(PARAMETER_UNSET)))
        return IMPOSSIBLE;
    for (size_t i = 0; i < column->targets.count && property->kind != PROPERTY_UNKNOWN; i++)
        if (!admits_target(property, column->targets.items[i]))
            return IMPOSSIBLE;
    return 0;
}

static size_t steps_from(MatchingStep steps[MAX_STEPS], const Matching *matching, size_t state)
{
    const size_t *strides = matching->strides;
    const size_t argument = state / strides[2];
    const bool any_argument = argument < matching->entity->arity;
    size_t count = 0;
    if (any_argument)
        steps[count++] = (MatchingStep){state + strides[2], 1, argument, NULL};
    for (size_t row = 0; row < 2; row++) {
        const size_t index = state % strides[row + 1] / strides[row];
        if (index == matching->rows[row].count)
            continue;
        const Property *property = matching->rows[row].items[index];
        const bool may_lack =
            property->kind == PROPERTY_RELATION && !(matching->doubtful && property->minimum);
        steps[count++] = (MatchingStep){state + strides[row], may_lack ? 0 : 1, SIZE_MAX, property};
        if (any_argument)
            steps[count++] =
                (MatchingStep){state + strides[row] + strides[2],
                               pairing_differences(matching, &matching->entity->columns[argument], property),
                               argument, property};
    }
    return count;
}

static void lower(int *least, int differences)
{
    if (differences < *least)
        *least = differences;
}

/* Returns the fewest differences of any way. Every step leads to a later state. */
static int measure(Matching *matching)
{
    const size_t last = matching->state_count - 1;
    MatchingStep steps[MAX_STEPS];
    for (size_t state = 0; state <= last; state++) {
        matching->before[state] = state == 0 ? 0 : IMPOSSIBLE;
        matching->after[state] = state == last ? 0 : IMPOSSIBLE;
    }
    for (size_t state = 0; state <= last; state++)
        for (size_t i = steps_from(steps, matching, state); i--;)
            lower(&matching->before[steps[i].to], matching->before[state] + steps[i].differences);
    for (size_t state = last; state--;)
        for (size_t i = steps_from(steps, matching, state); i--;)
            lower(&matching->after[state], matching->after[steps[i].to] + steps[i].differences);
    return matching->after[0];
}

typedef struct Verdict {
    const Property *property;
    bool disputed;
} Verdict;

typedef void Judge(Verdict *verdicts, const CteEntity *entity, const MatchingStep *step);

/* Calls `judge` for every step that takes an argument and lies on a way with at most that many
 * differences. */
static void judge_steps(Verdict *verdicts, const Matching *matching, int most_differences, Judge *judge)
{
    MatchingStep steps[MAX_STEPS];
    for (size_t state = 0; state < matching->state_count; state++)
        for (size_t i = steps_from(steps, matching, state); i--;) {
            const MatchingStep *step = &steps[i];
            const int best_way = matching->before[state] + step->differences + matching->after[step->to];
            if (step->argument != SIZE_MAX && best_way <= most_differences)
                judge(verdicts, matching->entity, step);
        }
}

static void propose(Verdict *verdicts, const CteEntity *entity, const MatchingStep *step)
{
    (void)entity;
    Verdict *verdict = &verdicts[step->argument];
    verdict->disputed |= !step->property || (verdict->property && verdict->property != step->property);
    verdict->property = step->property;
}

/* A rival pairing casts doubt on the name proposed for its argument, and on any other argument for which its
 * property was proposed. The exception is a pairing of an always empty argument with a nested property, which
 * does not outweigh an argument that holds that very data type. */
static void dispute(Verdict *verdicts, const CteEntity *entity, const MatchingStep *step)
{
    const Property *property = step->property;
    if (!property || (property->kind == PROPERTY_NESTED && !entity->columns[step->argument].kinds))
        return;
    for (size_t i = 0; i < entity->arity; i++)
        verdicts[i].disputed |= (i == step->argument) != (verdicts[i].property == property);
}

static void gather_candidates(Matching *matching, Arena *arena, const Class *type)
{
    /* EXPRESS has a key's Kennung first, and the 1.x XSDs have it last. */
    const Property *code =
        type->kind == CLASS_KEY_TABLE ? properties_find(&type->slots, NULL, "Kennung") : NULL;
    if (code)
        ARRAY_PUSH(arena, matching->rows[0], code);
    for (size_t i = 0; i < type->slots.count; i++) {
        const Property *property = type->slots.items[i];
        Candidates *row = &matching->rows[property->owner == type ? 0 : 1];
        if (property->exact && !property->attribute && property != code)
            ARRAY_PUSH(arena, *row, property);
    }
    matching->strides[0] = 1;
    matching->strides[1] = matching->rows[0].count + 1;
    matching->strides[2] = matching->strides[1] * (matching->rows[1].count + 1);
    matching->state_count = matching->strides[2] * ((size_t)matching->entity->arity + 1);
}

static void match(Verdict *verdicts, CteReader *reader, const CteEntity *entity)
{
    Arena *arena = &reader->set->arena;
    Matching matching = {.entity = entity};
    gather_candidates(&matching, arena, entity->type);
    if (matching.state_count > MAX_STATES)
        return;
    matching.before = arena_alloc(arena, matching.state_count * sizeof(int));
    matching.after = arena_alloc(arena, matching.state_count * sizeof(int));
    const int differences = measure(&matching);
    /* If the differences exceed a quarter of the arguments, the class was remodelled, and order says
     * nothing. */
    if ((size_t)differences * 4 > entity->arity)
        return;
    judge_steps(verdicts, &matching, differences, propose);
    if (differences == 0 && reader->same_version)
        return;
    /* The schema is not quite the file's, so a way with one more difference may be the true one. */
    matching.doubtful = true;
    judge_steps(verdicts, &matching, measure(&matching) + 1, dispute);
}

static void name_from_xsd(CteReader *reader, CteEntity *entity)
{
    Verdict *verdicts = arena_zeroed(&reader->set->arena, entity->arity * sizeof *verdicts);
    match(verdicts, reader, entity);
    Buffer unnamed = {0};
    for (size_t i = 0; i < entity->arity; i++) {
        const Property *property = verdicts[i].disputed ? NULL : verdicts[i].property;
        ARRAY_PUSH(&reader->arena, entity->named,
                   property ? cte_slot(reader, entity->type, property->name) : NULL);
        if (!property && entity->columns[i].kinds)
            buffer_printf(&unnamed, "%s%zu", unnamed.length ? ", " : "", i + 1);
    }
    if (unnamed.length)
        report_warning(reader->set->context, cte_place(reader, entity->line),
                       "%s: the XSD gives no certain name for argument %s; such values are kept by position",
                       entity->type->name, buffer_text(&unnamed).data);
    buffer_free(&unnamed);
}

void cte_name_arguments(CteReader *reader, CteEntity *entity)
{
    const Class *type = entity->type;
    arena_reset(&reader->set->arena);
    if (entity->columns)
        name_from_xsd(reader, entity);
    else if (type && express_has_encoding(type))
        entity->named = cte_express_slots(reader, &reader->arena, type, NULL);
    else if (type && !type->undeclared && entity->arity_varies)
        report_warning(reader->set->context, cte_place(reader, entity->line),
                       "%s: its records differ in their number of arguments, which are kept by position",
                       type->name);
}
