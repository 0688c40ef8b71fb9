/* Follows property paths. The planner has taken apart the sequences and alternatives at the top, so a step
 * has a path with "*", "+", "?" or "!". It is followed from an end that is bound. */
#include "sparql/history.h"
#include "sparql/portable/portable.h"
#include "sparql/run/run.h"

typedef enum Heading {
    FORWARD,
    BACKWARD,
    HEADING_COUNT
} Heading;

/* A breadth-first search that goes only as far as it is asked to, and can go on later. */
typedef struct Closure {
    const IdPath *path;
    Heading heading;
    TermId origin;
    const GraphView *view;
    TupleSet reached; /* is also the queue */
    size_t expanded;  /* how many of those have been followed further */
    IdList ends;
} Closure;

typedef struct PathState {
    Closure closures[HEADING_COUNT]; /* the last in each direction */
    TermId last_end;
    IdList ends;
} PathState;

typedef struct LinkWalk {
    IdList *ends;
    Execution *execution;
    const IdPath *path;    /* a link, or a negated set */
    PathKind negated_kind; /* which parts of such a set count */
    TriplePosition far_end;
} LinkWalk;

static void walk(IdList *ends, Execution *execution, const IdPath *path, TermId from, Heading heading);

static Heading opposite(Heading heading)
{
    return heading == FORWARD ? BACKWARD : FORWARD;
}

static bool is_closure(const IdPath *path)
{
    return path->kind == PATH_ZERO_OR_ONE || path->kind == PATH_ZERO_OR_MORE ||
           path->kind == PATH_ONE_OR_MORE;
}

static void closure_expand(Closure *closure, Execution *execution, TermId node)
{
    closure->ends.count = 0;
    walk(&closure->ends, execution, closure->path->parts.items[0], node, closure->heading);
    for (size_t i = 0; i < closure->ends.count; i++)
        tuple_set_add(&closure->reached, &closure->ends.items[i]);
}

static void closure_begin(Closure *closure, Execution *execution, const IdPath *path, TermId origin,
                          Heading heading)
{
    closure->path = path;
    closure->heading = heading;
    closure->origin = origin;
    closure->view = execution->view;
    closure->reached.width = 1;
    tuple_set_clear(&closure->reached);
    if (path->kind != PATH_ONE_OR_MORE)
        tuple_set_add(&closure->reached, &origin);
    closure->expanded = closure->reached.count;
    closure_expand(closure, execution, origin);
    if (path->kind == PATH_ZERO_OR_ONE)
        closure->expanded = closure->reached.count;
}

/* False once all is reached. */
static bool closure_advance(Closure *closure, Execution *execution)
{
    if (closure->expanded == closure->reached.count || !execution_goes_on(execution))
        return false;
    closure_expand(closure, execution, *tuple_set_at(&closure->reached, closure->expanded++));
    return true;
}

static void closure_free(Closure *closure)
{
    tuple_set_free(&closure->reached);
    id_list_free(&closure->ends);
}

static bool is_negated(const LinkWalk *link, TermId predicate)
{
    for (size_t i = 0; i < link->path->parts.count; i++) {
        const IdPath *part = link->path->parts.items[i];
        const IdPath *named = part->kind == PATH_INVERSE ? part->parts.items[0] : part;
        if (part->kind == link->negated_kind &&
            named->predicate == (named->is_portable ? portable_id(link->execution, predicate) : predicate))
            return true;
    }
    return false;
}

static bool add_far_end(void *user, IdTriple triple)
{
    const LinkWalk *link = user;
    if (!is_negated(link, triple.ids[PREDICATE]))
        id_list_add(link->ends, triple.ids[link->far_end]);
    return true;
}

static void walk_link(LinkWalk link, TermId from, Heading heading)
{
    const IdPath *path = link.path;
    const IdTriple pattern = heading == FORWARD ? (IdTriple){{from, path->predicate, NO_TERM}}
                                                : (IdTriple){{NO_TERM, path->predicate, from}};
    const PortablePattern places = {{path->has_portable_nodes, path->is_portable, path->has_portable_nodes},
                                    {NO_VARIABLE, NO_VARIABLE, NO_VARIABLE}};
    link.far_end = heading == FORWARD ? OBJECT : SUBJECT;
    if (path->is_leads_into)
        history_add_neighbours(link.ends, link.execution, from, heading == FORWARD);
    else if (path->is_portable || path->has_portable_nodes)
        portable_match(link.execution, &places, pattern, add_far_end, &link);
    else
        view_match(link.execution, pattern, add_far_end, &link);
}

/* "!(:a|^:b)" goes forward along anything but :a, and backward along anything but :b. */
static void walk_negated(IdList *ends, Execution *execution, const IdPath *path, TermId from, Heading heading)
{
    size_t inverse_count = 0;
    for (size_t i = 0; i < path->parts.count; i++)
        if (path->parts.items[i]->kind == PATH_INVERSE)
            inverse_count++;
    if (inverse_count < path->parts.count || inverse_count == 0)
        walk_link((LinkWalk){ends, execution, path, .negated_kind = PATH_LINK}, from, heading);
    if (inverse_count > 0)
        walk_link((LinkWalk){ends, execution, path, .negated_kind = PATH_INVERSE}, from, opposite(heading));
}

static const IdPath *part_in_turn(const IdPath *sequence, size_t turn, Heading heading)
{
    return sequence->parts.items[heading == FORWARD ? turn : sequence->parts.count - 1 - turn];
}

/* A sequence is only walked within a closure, which counts each end once. So the nodes between need to be
 * followed once only too. */
static void walk_sequence(IdList *ends, Execution *execution, const IdPath *path, TermId from,
                          Heading heading)
{
    IdList nodes = {0}, next = {0};
    TupleSet followed = {.width = 1};
    id_list_add(&nodes, from);
    for (size_t turn = 0; turn < path->parts.count; turn++) {
        IdList *reached = turn + 1 == path->parts.count ? ends : &next;
        tuple_set_clear(&followed);
        for (size_t i = 0; i < nodes.count && execution_goes_on(execution); i++)
            if (nodes.count == 1 || tuple_set_add(&followed, &nodes.items[i]))
                walk(reached, execution, part_in_turn(path, turn, heading), nodes.items[i], heading);
        const IdList used = nodes;
        nodes = next;
        next = (IdList){used.items, 0, used.capacity};
    }
    tuple_set_free(&followed);
    id_list_free(&nodes);
    id_list_free(&next);
}

static void walk_closure(IdList *ends, Execution *execution, const IdPath *path, TermId from, Heading heading)
{
    Closure closure = {0};
    closure_begin(&closure, execution, path, from, heading);
    while (closure_advance(&closure, execution))
        continue;
    id_list_add_all(ends, closure.reached.tuples.items, closure.reached.count);
    closure_free(&closure);
}

/* Adds the nodes that the path leads to. */
static void walk(IdList *ends, Execution *execution, const IdPath *path, TermId from, Heading heading)
{
    switch (path->kind) {
    case PATH_LINK:
        walk_link((LinkWalk){ends, execution, .path = path}, from, heading);
        break;
    case PATH_INVERSE:
        walk(ends, execution, path->parts.items[0], from, opposite(heading));
        break;
    case PATH_SEQUENCE:
        walk_sequence(ends, execution, path, from, heading);
        break;
    case PATH_ALTERNATIVE:
        for (size_t i = 0; i < path->parts.count; i++)
            walk(ends, execution, path->parts.items[i], from, heading);
        break;
    case PATH_NEGATED:
        walk_negated(ends, execution, path, from, heading);
        break;
    default:
        walk_closure(ends, execution, path, from, heading);
        break;
    }
}

/* Adds all nodes from which the path may lead somewhere by one triple or more, with repeats. False if that
 * may be any node. */
static bool add_starts(IdList *starts, Execution *execution, const IdPath *path, Heading heading)
{
    if (path->kind == PATH_NEGATED)
        return false;
    if (path->kind == PATH_LINK)
        walk_link((LinkWalk){starts, execution, .path = path}, NO_TERM, opposite(heading));
    for (size_t turn = 0; turn < path->parts.count; turn++) {
        const IdPath *part = part_in_turn(path, turn, heading);
        if (!add_starts(starts, execution, part, path->kind == PATH_INVERSE ? opposite(heading) : heading))
            return false;
        if (path->kind == PATH_SEQUENCE && !part->may_be_empty)
            break;
    }
    return true;
}

static bool is_stated_node(Execution *execution, TermId id)
{
    return view_has_stated(execution, (IdTriple){{id, NO_TERM, NO_TERM}}) ||
           view_has_stated(execution, (IdTriple){{NO_TERM, NO_TERM, id}});
}

static bool is_node(Execution *execution, const IdPath *path, TermId id)
{
    const TermIds aliases = path->has_portable_nodes ? portable_aliases(execution, id) : (TermIds){0};
    for (size_t i = 0; i < aliases.count; i++)
        if (is_stated_node(execution, aliases.items[i]))
            return true;
    return is_stated_node(execution, id);
}

static bool is_at(const Closure *closure, const Execution *execution, TermId origin)
{
    return closure->origin == origin && closure->view == execution->view;
}

static Closure *closure_from(Execution *execution, const Step *step, TermId origin, Heading heading)
{
    Closure *closure = &((PathState *)*step->state)->closures[heading];
    if (!is_at(closure, execution, origin))
        closure_begin(closure, execution, step->path, origin, heading);
    return closure;
}

static bool go_on(Execution *execution, const Step *step, TermId origin, TermId end, Heading heading,
                  const Sequel *sequel)
{
    const TermId values[] = {heading == FORWARD ? origin : end, NO_TERM, heading == FORWARD ? end : origin};
    return steps_go_on_with(execution, step->slots, values, POSITION_COUNT, sequel);
}

static bool run_from(Execution *execution, const Step *step, TermId origin, Heading heading,
                     const Sequel *sequel)
{
    if (!is_closure(step->path)) {
        IdList *ends = &((PathState *)*step->state)->ends;
        ends->count = 0;
        walk(ends, execution, step->path, origin, heading);
        for (size_t i = 0; i < ends->count; i++)
            if (!go_on(execution, step, origin, ends->items[i], heading, sequel))
                return false;
        return true;
    }
    Closure *closure = closure_from(execution, step, origin, heading);
    for (size_t i = 0;; i++) {
        while (i == closure->reached.count)
            if (!closure_advance(closure, execution))
                return true;
        if (!go_on(execution, step, origin, *tuple_set_at(&closure->reached, i), heading, sequel))
            return false;
    }
}

/* Searches from the end that stays the same from row to row, so that one search serves them all. */
static bool connects(Execution *execution, const Step *step, TermId start, TermId end)
{
    PathState *state = *step->state;
    const bool is_backward = is_at(&state->closures[BACKWARD], execution, end) ||
                             (end == state->last_end && !is_at(&state->closures[FORWARD], execution, start));
    Closure *closure =
        closure_from(execution, step, is_backward ? end : start, is_backward ? BACKWARD : FORWARD);
    const TermId wanted = is_backward ? start : end;
    state->last_end = end;
    while (tuple_set_find(&closure->reached, &wanted) == NO_TUPLE)
        if (!closure_advance(closure, execution))
            return false;
    return true;
}

/* Several versioned terms may be one portable node, so those are only added to `starts`. */
static bool run_from_all_nodes(IdList *starts, Execution *execution, const Step *step, const Sequel *sequel)
{
    for (TermId id = 1; id <= execution->graph->term_count; id++) {
        if (!execution_goes_on(execution))
            return false;
        if (!is_stated_node(execution, id))
            continue;
        if (step->path->has_portable_nodes)
            id_list_add(starts, portable_id(execution, id));
        else if (!run_from(execution, step, id, FORWARD, sequel))
            return false;
    }
    return true;
}

static bool run_unbound(Execution *execution, const Step *step, const Sequel *sequel)
{
    IdList starts = {0};
    TupleSet tried = {.width = 1};
    bool goes_on = true;
    if (step->path->may_be_empty || !add_starts(&starts, execution, step->path, FORWARD)) {
        starts.count = 0;
        goes_on = run_from_all_nodes(&starts, execution, step, sequel);
    }
    for (size_t i = 0; i < starts.count && goes_on; i++)
        if (tuple_set_add(&tried, &starts.items[i]))
            goes_on = run_from(execution, step, starts.items[i], FORWARD, sequel);
    tuple_set_free(&tried);
    id_list_free(&starts);
    return goes_on;
}

static bool is_constant(const Execution *execution, Slot slot)
{
    return slot.variable == NO_VARIABLE ||
           (execution->substituted && execution->substituted[slot.variable] != NO_TERM);
}

static void release_state(void *object)
{
    PathState *state = object;
    closure_free(&state->closures[FORWARD]);
    closure_free(&state->closures[BACKWARD]);
    id_list_free(&state->ends);
}

bool path_run(Execution *execution, const Step *step, Taker *then)
{
    const Sequel sequel = sequel_of(step, then);
    const TermId start = slot_value(execution, step->slots[SUBJECT]),
                 end = slot_value(execution, step->slots[OBJECT]);
    step_state(execution, step, sizeof(PathState), release_state);
    if (start == NO_TERM && end == NO_TERM)
        return run_unbound(execution, step, &sequel);
    const TermId origin = start != NO_TERM ? start : end;
    /* Between two variables, even a path of no length joins only nodes of the graph. */
    if (step->path->may_be_empty && !is_constant(execution, step->slots[SUBJECT]) &&
        !is_constant(execution, step->slots[OBJECT]) && !is_node(execution, step->path, origin))
        return true;
    if (start != NO_TERM && end != NO_TERM && is_closure(step->path))
        return !connects(execution, step, start, end) || steps_run(execution, step->next, then);
    return run_from(execution, step, origin, start != NO_TERM ? FORWARD : BACKWARD, &sequel);
}
