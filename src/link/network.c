/* Implements `link network`: a section continues into those that begin where it ends. Most of the work is to
 * tell when two nodes, perhaps from different files, are the same Nullpunkt. */
#include "model/network.h"
#include "link/links.h"
#include "link/outline.h"

/* Two surveys of one Nullpunkt are nearer to each other than this. */
#define SAME_PLACE_METRES 50.0

static const Term continues_into = IRI_INIT(o2r, "continuesInto");

/* What is known of a node as a Nullpunkt. */
typedef struct NetworkPoint {
    size_t
        same; /* union-find: the index of a node that is the same point, or its own for the representative */
    bool is_end; /* some section begins or ends here */
    const char *name;
    LinkNodes beginning; /* the sections that begin here */
} NetworkPoint;

typedef struct Network {
    LinkFacts *facts;
    Outliner outliner;
    NetworkPoint *points; /* by node */
    Map namesakes;        /* the nodes that have each Nullpunkt name */
    Map section_names;    /* of the sections that are in the data */
} Network;

/* With --types boxed a value sits in a box, under a property that depends on its datatype. So every literal
 * that is short enough to be part of a name is kept as a possible box content. */
static void keep_short_value(void *user, const Statement *statement, Text predicate_name)
{
    LinkFacts *facts = user;
    const Term *value = statement->object;
    if (value->kind == TERM_LITERAL && value->text.length <= POINT_NAME_LENGTH &&
        !text_contains(predicate_name, facts->concepts.natural.separator))
        facts_keep(facts, facts_node(facts, statement->subject),
                   (LinkFact){.role = ROLE_VALUE, .text = arena_text(&facts->arena, value->text).data});
}

/* Absent if there is none, or if the statements disagree. */
static Text value_of(const LinkNode *node, FactRole role)
{
    Text value = NO_TEXT;
    FOR_ROLE(fact, node, role) {
        Text text = NO_TEXT;
        if (fact->text)
            text = text_trim(text_of(fact->text));
        else if (role != ROLE_VALUE)
            text = value_of(fact->node, ROLE_VALUE);
        if (value.data && !text_equal(value, text))
            return NO_TEXT;
        value = text;
    }
    return value;
}

static const char *junction_name(Arena *arena, const LinkNode *junction)
{
    return network_junction_name(arena, value_of(junction, ROLE_SYMBOL), value_of(junction, ROLE_DISTRICT),
                                 value_of(junction, ROLE_NUMBER));
}

/* NULL if none of the point's junctions has a name, or if their names differ. */
static const char *junction_name_of_point(Arena *arena, const LinkNode *point)
{
    const char *agreed = NULL;
    FOR_ROLE(fact, point, ROLE_JUNCTION) {
        const char *name = fact->node ? junction_name(arena, fact->node) : NULL;
        if (!name)
            continue;
        if (agreed && !string_is(agreed, name))
            return NULL;
        agreed = name;
    }
    return agreed;
}

static const char *point_name(Arena *arena, const LinkNode *point)
{
    return network_point_name(arena, value_of(point, ROLE_SYMBOL), junction_name_of_point(arena, point),
                              value_of(point, ROLE_SUFFIX));
}

/* The representative of all nodes that are this point. The way to it is shortened for the next call. */
static NetworkPoint *point_of(const Network *network, const LinkNode *node)
{
    NetworkPoint *points = network->points;
    size_t i = node->index;
    while (points[i].same != i) {
        points[i].same = points[points[i].same].same;
        i = points[i].same;
    }
    return &points[i];
}

static void unite(const Network *network, const LinkNode *a, const LinkNode *b)
{
    point_of(network, a)->same = point_of(network, b)->same;
}

static bool is_symbol(const LinkNode *node)
{
    return fact_from(node->facts, ROLE_SYMBOL) != NULL;
}

static bool locate(Vector *place, Network *network, const LinkNode *node)
{
    Outline outline;
    if (!outline_of(&outline, &network->outliner, node))
        return false;
    const bool located = outline_locate(place, &network->outliner, &outline);
    GEOSGeom_destroy_r(network->outliner.geos.handle, outline.geometry);
    return located;
}

static Text data_set_of(const LinkNode *node)
{
    const Text iri = text_of(node->iri);
    return (Text){iri.data, iri.length - text_after_last(iri, "/#").length};
}

/* A reason to doubt that nodes with the same name are one point, or NULL if there is none. */
static const char *find_doubt(Network *network, const LinkNodes *nodes)
{
    const char *doubt = NULL;
    Map data_sets = {0};
    ARRAY(Vector) places = {0};
    for (size_t i = 0; i < nodes->count && !doubt; i++) {
        const LinkNode *node = nodes->items[i];
        Vector place;
        if (is_symbol(node))
            continue;
        void **known = map_slot(&data_sets, data_set_of(node));
        if (*known && *known != point_of(network, node))
            doubt = "one data set has several of that name";
        *known = point_of(network, node);
        if (doubt || !locate(&place, network, node))
            continue;
        for (size_t j = 0; j < places.count; j++)
            if (metres_between(place, places.items[j]) > SAME_PLACE_METRES)
                doubt = "they are in different places";
        ARRAY_PUSH(&network->facts->arena, places, place);
    }
    map_free(&data_sets);
    return doubt;
}

/* Unites the nodes that share a name. In case of doubt, only the symbolic references are united. */
static void unite_namesakes(Network *network, const LinkNodes *nodes, const char *name)
{
    const char *doubt = find_doubt(network, nodes);
    const LinkNode *first = NULL;
    if (doubt)
        report_warning(network->facts->context, (Place){nodes->items[0]->facts->file, 0},
                       "the Nullpunkte called %s, such as %s, are not taken for one: %s", name,
                       nodes->items[0]->iri, doubt);
    for (size_t i = 0; i < nodes->count; i++) {
        if (doubt && !is_symbol(nodes->items[i]))
            continue;
        if (!first)
            first = nodes->items[i];
        unite(network, nodes->items[i], first);
    }
}

static void unite_by_name(Network *network)
{
    LinkFacts *facts = network->facts;
    for (size_t i = 0; i < facts->nodes.count; i++) {
        LinkNode *node = facts->nodes.items[i];
        const bool wanted = network->points[i].is_end || !is_symbol(node);
        const char *name = wanted ? point_name(&facts->arena, node) : NULL;
        network->points[i].name = name;
        if (!name)
            continue;
        void **slot = map_slot(&network->namesakes, text_of(name));
        if (!*slot)
            *slot = ARENA_NEW(&facts->arena, LinkNodes);
        LinkNodes *nodes = *slot;
        ARRAY_PUSH(&facts->arena, *nodes, node);
    }
    for (size_t i = 0; i < facts->nodes.count && !context_failed(facts->context); i++) {
        const char *name = network->points[i].name;
        const LinkNodes *nodes = name ? map_get(&network->namesakes, text_of(name)) : NULL;
        if (nodes && nodes->count > 1 && nodes->items[0]->index == i)
            unite_namesakes(network, nodes, name);
    }
}

/* False if nothing begins or ends anywhere. */
static bool find_points(Network *network)
{
    const LinkNodes *nodes = &network->facts->nodes;
    bool found = false;
    for (size_t i = 0; i < nodes->count; i++)
        network->points[i].same = i;
    for (size_t i = 0; i < nodes->count; i++) {
        for (const LinkFact *fact = nodes->items[i]->facts; fact; fact = fact->next) {
            if (!fact->node)
                continue;
            if (fact->role == ROLE_BEGINS || fact->role == ROLE_ENDS) {
                network->points[fact->node->index].is_end = true;
                found = true;
            } else if (fact->role == ROLE_SAME) {
                unite(network, nodes->items[i], fact->node);
            }
        }
    }
    unite_by_name(network);
    return found;
}

/* A section's real-world name is those of its two ends. */
static void note_section_names(Network *network, const LinkNode *section)
{
    FOR_ROLE(begins, section, ROLE_BEGINS) {
        FOR_ROLE(ends, section, ROLE_ENDS) {
            const char *from = begins->node ? network->points[begins->node->index].name : NULL;
            const char *to = ends->node ? network->points[ends->node->index].name : NULL;
            const char *name = network_section_name(&network->facts->arena, from, to);
            if (name)
                map_add(&network->section_names, text_of(name));
        }
    }
}

static bool is_section(const Network *network, const LinkNode *node)
{
    if (!fact_from(node->facts, ROLE_BEGINS) && !fact_from(node->facts, ROLE_ENDS))
        return false;
    /* A symbolic reference to a section that is in the data would be that section a second time. */
    if (is_symbol(node) && map_get(&network->section_names, value_of(node, ROLE_SYMBOL)))
        return false;
    return facts_can_link(network->facts, node);
}

static void link_sections(Linker *linker, Network *network)
{
    LinkFacts *facts = network->facts;
    LinkNodes sections = {0};
    for (size_t i = 0; i < facts->nodes.count; i++)
        if (!is_symbol(facts->nodes.items[i]))
            note_section_names(network, facts->nodes.items[i]);
    for (size_t i = 0; i < facts->nodes.count; i++) {
        LinkNode *section = facts->nodes.items[i];
        if (!is_section(network, section))
            continue;
        ARRAY_PUSH(&facts->arena, sections, section);
        FOR_ROLE(fact, section, ROLE_BEGINS) {
            NetworkPoint *point = fact->node ? point_of(network, fact->node) : NULL;
            if (point)
                ARRAY_PUSH(&facts->arena, point->beginning, section);
        }
    }
    for (size_t i = 0; i < sections.count && !context_failed(facts->context); i++) {
        FOR_ROLE(fact, sections.items[i], ROLE_ENDS) {
            const LinkNodes next = fact->node ? point_of(network, fact->node)->beginning : (LinkNodes){0};
            for (size_t j = 0; j < next.count; j++)
                linker_add(linker, sections.items[i]->iri, &continues_into, next.items[j]->iri);
        }
    }
}

/* The text of a literal or of its box; absent for a reference. */
static Text text_in_place(const LinkNode *subject, const LinkFact *fact)
{
    if (fact->text)
        return text_of(fact->text);
    const bool boxed = text_starts_with(text_of(fact->node->iri), subject->iri) &&
                       fact->node->iri[strlen(subject->iri)] == '/';
    const Text text = boxed ? value_of(fact->node, ROLE_VALUE) : NO_TEXT;
    return text.length >= JUNCTION_NAME_LENGTH ? text : NO_TEXT;
}

/* Without a schema, a symbolic reference is read as plain text. This gives it a node, one for each file and
 * text. Nodes of different files are united later only if the text is a real-world name. */
static void make_symbol(LinkFacts *facts, const LinkNode *subject, LinkFact *fact)
{
    const Text name = text_trim(text_in_place(subject, fact));
    if (name.length == 0)
        return;
    const char *label = arena_printf(&facts->arena, "%s %s", fact->file, name.data);
    fact->node = facts_node(facts, &(Term){.kind = TERM_BLANK, .text = text_of(label)});
    if (!fact->node->facts)
        facts_keep(facts, fact->node, (LinkFact){.role = ROLE_SYMBOL, .text = name.data});
}

static void make_symbols(LinkFacts *facts)
{
    /* The nodes that this loop adds need no visit. */
    const size_t count = facts->nodes.count;
    for (size_t i = 0; i < count; i++)
        for (LinkFact *fact = facts->nodes.items[i]->facts; fact; fact = fact->next)
            if (fact->role == ROLE_BEGINS || fact->role == ROLE_ENDS || fact->role == ROLE_JUNCTION)
                make_symbol(facts, facts->nodes.items[i], fact);
}

void link_network(Linker *linker)
{
    const unsigned roles = GEOMETRY_ROLES | ROLE_BIT(ROLE_SAME) | ROLE_BIT(ROLE_SYMBOL) |
                           ROLE_BIT(ROLE_BEGINS) | ROLE_BIT(ROLE_ENDS) | ROLE_BIT(ROLE_JUNCTION) |
                           ROLE_BIT(ROLE_DISTRICT) | ROLE_BIT(ROLE_NUMBER) | ROLE_BIT(ROLE_SUFFIX);
    LinkFacts *facts = &linker->facts;
    facts->on_other = keep_short_value;
    facts->user = facts;
    if (!facts_read(facts, roles, linker->paths, linker->path_count))
        return;
    facts_warn_of_opaque_names(facts);
    make_symbols(facts);
    Network network = {.facts = facts,
                       .outliner = {.facts = facts},
                       .points = arena_zeroed(&facts->arena, facts->nodes.count * sizeof(NetworkPoint))};
    if (find_points(&network))
        link_sections(linker, &network);
    else
        report_warning(facts->context, NOWHERE, "the data has no section that begins or ends at a Nullpunkt");
    map_free(&network.namesakes);
    map_free(&network.section_names);
    outliner_free(&network.outliner);
}
