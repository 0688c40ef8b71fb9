/* Finds out where a constraint reads objects that may exist outside the data set. Their absence here is no
 * fault, and proves nothing. */
#include "model/interlis_notes.h"
#include "pipeline/constraints/checker.h"

/* The "Model.Topic" of a note that gives a class's tag, or absent. A class has one for each translation. */
static Text topic_of(const char *note)
{
    if (!text_starts_with(text_of(note), NOTE_TAG "="))
        return NO_TEXT;
    const Text tag = text_of(note + strlen(NOTE_TAG "="));
    const Text topic = {tag.data, tag.length - text_after_last(tag, ".").length - 1};
    return text_contains(topic, ".") ? topic : NO_TEXT;
}

/* A basket of an extended topic holds the classes of its base too, so an object shows that its topic is
 * there. */
static void add_class(ConstraintChecker *checker, const Class *type)
{
    map_add(&checker->present_classes, KEY_OF(type));
    for (size_t i = 0; i < type->description.encoding.count; i++) {
        const Text topic = topic_of(type->description.encoding.items[i]);
        if (topic.data)
            map_add(&checker->present_topics, topic);
    }
}

void note_class_present(ConstraintChecker *checker, const Class *type)
{
    if (map_get(&checker->present_classes, KEY_OF(type)))
        return;
    add_class(checker, type);
    for (size_t i = 0; i < type->ancestors.count; i++)
        add_class(checker, type->ancestors.items[i]);
}

bool class_is_covered(const ConstraintChecker *checker, const Class *type)
{
    if (map_get(&checker->present_classes, KEY_OF(type)))
        return true;
    for (size_t i = 0; i < type->description.encoding.count; i++) {
        const Text topic = topic_of(type->description.encoding.items[i]);
        if (topic.data && map_get(&checker->present_topics, topic))
            return true;
    }
    for (size_t i = 0; i < type->children.count; i++)
        if (class_is_covered(checker, type->children.items[i]))
            return true;
    return false;
}

static bool may_lead_to(const Property *property, const Class *type)
{
    const Class *target = property->target;
    return property->kind == PROPERTY_RELATION &&
           (!target || class_is_a(type, target) || class_is_a(target, type));
}

/* A reference says by itself whether its target is missing, which find_open_objects looks at. */
static bool is_reached_by_reference(const ConstraintQuery *query, const Class *type)
{
    for (size_t i = 0; i < query->properties.count; i++)
        if (may_lead_to(query->properties.items[i], type))
            return true;
    return false;
}

static bool reads_a_parent(const ConstraintQuery *query, const Class *type)
{
    for (size_t i = 0; i < query->classes.count; i++)
        for (size_t j = 0; j < type->parents.count; j++)
            if (query->classes.items[i] == type->parents.items[j])
                return true;
    return false;
}

/* An extension in another topic is read only because its base is, so it may well be absent. */
const Class *find_uncovered_class(const ConstraintChecker *checker, const ConstraintQuery *query)
{
    for (size_t i = 0; i < query->classes.count; i++) {
        const Class *type = query->classes.items[i];
        if (type->kind == CLASS_FEATURE && !class_is_covered(checker, type) &&
            !is_reached_by_reference(query, type) && !reads_a_parent(query, type))
            return type;
    }
    return NULL;
}

bool looks_into_other_topic(const ConstraintQuery *query)
{
    for (size_t i = 0; i < query->constraint->occurrences.count; i++)
        if (query->constraint->occurrences.items[i].external)
            return true;
    return false;
}

/* If it does not, the query only asks whether there is a reference, or compares it with another. */
static bool reads_target(const ConstraintQuery *query, const Property *property)
{
    for (size_t i = 0; i < query->classes.count; i++)
        if (query->classes.items[i]->kind == CLASS_FEATURE && may_lead_to(property, query->classes.items[i]))
            return true;
    return false;
}

static TermId find_iri(const Graph *graph, const Term *term)
{
    Buffer iri = {0};
    term_add_text(&iri, term);
    const Term whole = term_iri(NULL, buffer_text(&iri));
    const TermId id = graph_find_term(graph, &whole);
    buffer_free(&iri);
    return id;
}

/* Adds the other ends of the object's triples with one of the predicates. */
static void add_neighbours(TupleSet *open, const Graph *graph, const IdList *predicates, TermId object,
                           TriplePosition position)
{
    for (size_t i = 0; i < predicates->count; i++) {
        IdTriple pattern = {{object, predicates->items[i], object}};
        pattern.ids[position] = NO_TERM;
        for (TripleCursor cursor = graph_match(graph, pattern); cursor_next(&cursor);)
            tuple_set_add(open, &cursor.triple.ids[position]);
    }
}

void find_open_objects(TupleSet *open, ConstraintChecker *checker, const Graph *graph,
                       const ConstraintQuery *query)
{
    const TermId has_type = find_iri(graph, IRI(rdf, "type"));
    IdList steps = {0}, roles = {0};
    for (size_t i = 0; i < query->properties.count; i++) {
        const Property *property = query->properties.items[i];
        const TermId predicate = find_iri(graph, vocabulary_property(&checker->vocabulary, property));
        if (predicate == NO_TERM ||
            (property->kind != PROPERTY_RELATION && property->kind != PROPERTY_NESTED))
            continue;
        id_list_add(&steps, predicate);
        if (ili_note(&property->description, NOTE_ROLE, TEXT("")))
            id_list_add(&roles, predicate);
        if (!reads_target(query, property))
            continue;
        for (TripleCursor cursor = graph_match(graph, (IdTriple){{NO_TERM, predicate, NO_TERM}});
             cursor_next(&cursor);)
            if (graph_count(graph, (IdTriple){{cursor.triple.ids[OBJECT], has_type, NO_TERM}}) == 0)
                tuple_set_add(open, &cursor.triple.ids[SUBJECT]);
    }
    /* A path may come to a link from any of its ends, and to any object from one that refers to it. */
    const size_t direct_count = open->count;
    for (size_t i = 0; i < direct_count; i++)
        add_neighbours(open, graph, &roles, *tuple_set_at(open, i), OBJECT);
    for (size_t i = 0; i < open->count && !context_failed(checker->validator->context); i++)
        add_neighbours(open, graph, &steps, *tuple_set_at(open, i), SUBJECT);
    id_list_free(&steps);
    id_list_free(&roles);
}
