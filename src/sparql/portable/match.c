/* Matches a pattern that has portable places, in two stages. The first widens it to patterns of stated
 * triples, which may find too much. The second shows each triple that they find in portable terms, and hands
 * on what then fits the pattern, each triple once. */
#include "sparql/portable/terms.h"

typedef struct PortableMatch {
    Execution *execution;
    PortablePattern places;
    IdTriple pattern;
    /* A hierarchy is followed here and not by infer_match, so that it holds across versions. */
    bool climbs_classes;
    TripleVisitor *visit;
    void *user;
    IdTriple first; /* that was visited; most look-ups find no second, and then need no set */
    TupleSet visited;
} PortableMatch;

/* A versioned term that the query names itself is matched as it is stated. */
static PortableMatch begin_match(Execution *execution, const PortablePattern *places, IdTriple pattern)
{
    PortableMatch match = {execution, *places, pattern, .visited = {.width = POSITION_COUNT}};
    const TermId type = portable_of(execution)->type;
    for (size_t i = 0; i < POSITION_COUNT; i++) {
        const TermId id = pattern.ids[i];
        if (places->is_portable[i] && portable_id(execution, id) != id &&
            (places->variables[i] == NO_VARIABLE || portable_is_named(execution, places->variables[i], id)))
            match.places.is_portable[i] = false;
    }
    match.climbs_classes =
        execution->hierarchy && match.places.is_portable[OBJECT] && pattern.ids[PREDICATE] == type;
    return match;
}

/* The first stage. */

static void add_aliases(IdList *ids, Execution *execution, TermId id, bool is_portable)
{
    const TermIds aliases = is_portable ? portable_aliases(execution, id) : (TermIds){0};
    if (aliases.count)
        id_list_add_all(ids, aliases.items, aliases.count);
    else
        id_list_add(ids, id);
}

static void add_stated_predicates(IdList *ids, const PortableMatch *match)
{
    Execution *execution = match->execution;
    const TermId wanted = match->pattern.ids[PREDICATE];
    if (!match->places.is_portable[PREDICATE] || wanted == NO_TERM) {
        id_list_add(ids, wanted);
        return;
    }
    const TermIds below = portable_relatives(execution, wanted, LADDER_PROPERTIES, DOWNWARD);
    for (size_t i = 0; i < below.count; i++) {
        const TermIds properties = portable_properties(execution, below.items[i]);
        if (properties.count)
            id_list_add_all(ids, properties.items, properties.count);
        else
            id_list_add(ids, below.items[i]);
    }
}

/* The literal that a portable property must give to match: the object itself, or a key value's code. NO_TERM
 * if it is any other node, which no reading changes. */
static TermId wanted_literal(const PortableMatch *match)
{
    const TermId object = match->pattern.ids[OBJECT];
    if (!match->places.is_portable[PREDICATE] || object == NO_TERM)
        return NO_TERM;
    const OkstraFacts *facts = portable_facts(match->execution, object);
    if (facts)
        return facts->code;
    return execution_term(match->execution, object).kind == TERM_LITERAL ? object : NO_TERM;
}

/* A subject has few values, so those are all tried rather than an index made or a hierarchy searched. */
static void add_stated_objects(IdList *ids, const PortableMatch *match, TermId predicate)
{
    Execution *execution = match->execution;
    const TermId object = match->pattern.ids[OBJECT], literal = wanted_literal(match);
    const bool has_subject = match->pattern.ids[SUBJECT] != NO_TERM;
    if (object == NO_TERM || (has_subject && (literal != NO_TERM || match->climbs_classes)) ||
        (literal != NO_TERM && predicate == NO_TERM)) {
        id_list_add(ids, NO_TERM);
    } else if (match->climbs_classes) {
        const TermIds below = portable_relatives(execution, object, LADDER_CLASSES, DOWNWARD);
        for (size_t i = 0; i < below.count; i++)
            add_aliases(ids, execution, below.items[i], true);
    } else if (literal != NO_TERM) {
        id_list_add(ids, literal);
        if (object != literal)
            id_list_add(ids, object);
        portable_add_spellings(ids, execution, predicate, literal);
    } else {
        add_aliases(ids, execution, object, match->places.is_portable[OBJECT]);
    }
}

/* Most patterns are so, and need no lists. */
static bool widens_only_predicate(const PortableMatch *match)
{
    const bool *is_portable = match->places.is_portable;
    return is_portable[PREDICATE] && !is_portable[SUBJECT] && !is_portable[OBJECT] &&
           !match->execution->hierarchy && wanted_literal(match) == NO_TERM;
}

static bool visit_stated_predicates(const PortableMatch *match, TripleVisitor *visit, void *user)
{
    IdTriple source = match->pattern;
    const TermIds properties = portable_properties(match->execution, source.ids[PREDICATE]);
    if (properties.count == 0)
        return visit(user, source);
    for (size_t i = 0; i < properties.count; i++) {
        source.ids[PREDICATE] = properties.items[i];
        if (!execution_goes_on(match->execution) || !visit(user, source))
            return false;
    }
    return true;
}

static bool visit_sources(const PortableMatch *match, TripleVisitor *visit, void *user)
{
    if (widens_only_predicate(match))
        return visit_stated_predicates(match, visit, user);
    Execution *execution = match->execution;
    IdList subjects = {0}, predicates = {0}, objects = {0};
    bool goes_on = true;
    add_aliases(&subjects, execution, match->pattern.ids[SUBJECT], match->places.is_portable[SUBJECT]);
    add_stated_predicates(&predicates, match);
    for (size_t i = 0; i < predicates.count && goes_on; i++) {
        objects.count = 0;
        add_stated_objects(&objects, match, predicates.items[i]);
        for (size_t j = 0; j < subjects.count && goes_on; j++)
            for (size_t k = 0; k < objects.count && goes_on; k++)
                goes_on = execution_goes_on(execution) &&
                          visit(user, (IdTriple){{subjects.items[j], predicates.items[i], objects.items[k]}});
    }
    id_list_free(&subjects);
    id_list_free(&predicates);
    id_list_free(&objects);
    return goes_on;
}

static bool infers_beneath(const PortableMatch *match)
{
    return match->execution->hierarchy && !match->places.is_portable[PREDICATE] && !match->climbs_classes;
}

typedef struct SourceVisit {
    Execution *execution;
    TripleVisitor *visit;
    void *user;
} SourceVisit;

static bool visit_inferring(void *user, IdTriple source)
{
    const SourceVisit *outer = user;
    return infer_sources(outer->execution, source, outer->visit, outer->user);
}

bool portable_sources(Execution *execution, const PortablePattern *places, IdTriple pattern,
                      TripleVisitor *visit, void *user)
{
    /* Without a predicate all triples would be tried, which says less than the pattern as it is. */
    if (places->is_portable[PREDICATE] && pattern.ids[PREDICATE] == NO_TERM)
        return visit(user, pattern);
    const PortableMatch match = begin_match(execution, places, pattern);
    if (infers_beneath(&match))
        return visit_sources(&match, visit_inferring, &(SourceVisit){execution, visit, user});
    return visit_sources(&match, visit, user);
}

/* The second stage. Each function settles one place of the triple, and calls the next. */

static bool fits(const PortableMatch *match, TriplePosition position, TermId id)
{
    return match->pattern.ids[position] == NO_TERM || match->pattern.ids[position] == id;
}

static bool hand_on(PortableMatch *match, IdTriple triple)
{
    for (TriplePosition position = 0; position < POSITION_COUNT; position++)
        if (!fits(match, position, triple.ids[position]))
            return true;
    if (match->first.ids[SUBJECT] == NO_TERM)
        match->first = triple;
    else if (memcmp(&match->first, &triple, sizeof triple) == 0 ||
             !tuple_set_add(&match->visited, triple.ids))
        return true;
    return match->visit(match->user, triple);
}

static IdTriple with(IdTriple triple, TriplePosition position, TermId id)
{
    triple.ids[position] = id;
    return triple;
}

static bool is_named(const PortableMatch *match, TriplePosition position, TermId id)
{
    return portable_is_named(match->execution, match->places.variables[position], id);
}

typedef bool NextStage(PortableMatch *match, IdTriple triple);

static bool show_node(PortableMatch *match, IdTriple triple, TriplePosition position, NextStage *next)
{
    const TermId stated = triple.ids[position];
    const TermId portable =
        match->places.is_portable[position] ? portable_id(match->execution, stated) : stated;
    if (portable == stated || !is_named(match, position, stated))
        return next(match, with(triple, position, portable));
    return next(match, triple) &&
           (!is_named(match, position, portable) || next(match, with(triple, position, portable)));
}

static bool show_subject(PortableMatch *match, IdTriple triple)
{
    return show_node(match, triple, SUBJECT, hand_on);
}

static bool show_superclasses(PortableMatch *match, IdTriple triple)
{
    if (!match->climbs_classes)
        return show_subject(match, triple);
    const TermIds above = portable_relatives(match->execution, triple.ids[OBJECT], LADDER_CLASSES, UPWARD);
    for (size_t i = 0; i < above.count; i++)
        if (!show_subject(match, with(triple, OBJECT, above.items[i])))
            return false;
    return true;
}

static bool show_object(PortableMatch *match, IdTriple triple)
{
    return show_node(match, triple, OBJECT, show_superclasses);
}

static bool show_superproperties(PortableMatch *match, IdTriple triple)
{
    if (!match->execution->hierarchy)
        return !fits(match, PREDICATE, triple.ids[PREDICATE]) || show_object(match, triple);
    const TermIds above =
        portable_relatives(match->execution, triple.ids[PREDICATE], LADDER_PROPERTIES, UPWARD);
    for (size_t i = 0; i < above.count; i++)
        if (fits(match, PREDICATE, above.items[i]) &&
            !show_object(match, with(triple, PREDICATE, above.items[i])))
            return false;
    return true;
}

/* Whether the query's key value, such as ok:Baumgattung.030, stands for the value. Where the data names no
 * table, the code decides. */
static bool stands_for(Execution *execution, TermId id, PortableValue value)
{
    const OkstraFacts *facts = portable_facts(execution, id);
    return facts && facts->is_portable && facts->code == value.value &&
           (value.key == NO_TERM || value.key == id);
}

/* The key value that the query has for the object in the place of its code, or else the code. */
static TermId object_for(const PortableMatch *match, PortableValue value)
{
    Execution *execution = match->execution;
    const Variable variable = match->places.variables[OBJECT];
    const TupleSet *named = &execution->portable->named;
    if (!match->places.is_portable[OBJECT])
        return value.value;
    if (variable == NO_VARIABLE)
        return stands_for(execution, match->pattern.ids[OBJECT], value) ? match->pattern.ids[OBJECT]
                                                                        : value.value;
    for (size_t i = 0; i < named->count; i++) {
        const TermId *pair = tuple_set_at(named, i);
        if (pair[0] == variable && stands_for(execution, pair[1], value))
            return pair[1];
    }
    return value.value;
}

static bool show_reading(PortableMatch *match, IdTriple stated, const IdReading *reading)
{
    if (!reading_applies(match->execution, reading, stated))
        return true;
    const TermId subject = stated.ids[SUBJECT];
    const PortableValue value = reading_value(match->execution, reading, stated);
    return show_superproperties(match, (IdTriple){{subject, reading->name, object_for(match, value)}}) &&
           (value.key == NO_TERM ||
            show_superproperties(match, (IdTriple){{subject, reading->key_link, value.key}}));
}

static bool show_predicate(void *user, IdTriple stated)
{
    PortableMatch *match = user;
    const TermId predicate = stated.ids[PREDICATE];
    if (!match->places.is_portable[PREDICATE])
        return show_object(match, stated);
    const OkstraFacts *facts = portable_facts(match->execution, predicate);
    if (!facts)
        return show_superproperties(match, stated);
    const bool stays = !facts->is_portable && is_named(match, PREDICATE, predicate);
    if (stays && !show_object(match, stated))
        return false;
    for (size_t i = 0; i < facts->readings.count; i++) {
        const IdReading *reading = &facts->readings.items[i];
        if ((!stays || is_named(match, PREDICATE, reading->name)) && !show_reading(match, stated, reading))
            return false;
    }
    return true;
}

static bool match_source(void *user, IdTriple source)
{
    PortableMatch *match = user;
    if (infers_beneath(match))
        return infer_match(match->execution, source, show_predicate, match);
    return view_match_stated(match->execution, source, show_predicate, match);
}

bool portable_match(Execution *execution, const PortablePattern *places, IdTriple pattern,
                    TripleVisitor *visit, void *user)
{
    PortableMatch match = begin_match(execution, places, pattern);
    match.visit = visit;
    match.user = user;
    const bool is_whole = visit_sources(&match, match_source, &match);
    tuple_set_free(&match.visited);
    return is_whole;
}
