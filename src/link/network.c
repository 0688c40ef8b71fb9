/* Which section continues into which. The work is in telling when two nodes are one Nullpunkt. */
#include "model/network.h"
#include "link/links.h"
#include "link/outline.h"

/* Two surveys of one Nullpunkt are nearer to each other than this. */
#define SAME_PLACE_METRES 50.0

static const Term continues_into = IRI_INIT(o2r, "continuesInto");

/* What is known of a node as a Nullpunkt. */
typedef struct Point {
    size_t same; /* leads to the node that stands for all that are this point */
    bool is_end;
    const char *name;
    Nodes beginning; /* the sections */
} Point;

typedef struct Network {
    Facts *facts;
    Outliner outliner;
    Point *points; /* by node */
    Map namesakes;
    Map section_names; /* of the sections that are in the data */
} Network;

/* With boxed types the value is one step away, under a property that depends on its type. */
static void keep_short_value(void *user, const Statement *statement, Text predicate_name)
{
    Facts *facts = user;
    const Term *value = statement->object;
    if (value->kind == TERM_LITERAL && value->text.length <= POINT_NAME_LENGTH &&
        !text_contains(predicate_name, facts->concepts.natural.separator))
        facts_keep(facts, facts_node(facts, statement->subject),
                   (Fact){.role = ROLE_VALUE, .text = arena_text(&facts->arena, value->text).data});
}

/* Absent if there is none, or if the statements disagree. */
static Text value_of(const Node *node, Role role)
{
    Text value = NO_TEXT;
    FOR_ROLE(fact, node, role) {
        const Text text = fact->text           ? text_trim(text_of(fact->text))
                          : role != ROLE_VALUE ? value_of(fact->node, ROLE_VALUE)
                                               : NO_TEXT;
        if (value.data && !text_equal(value, text))
            return NO_TEXT;
        value = text;
    }
    return value;
}

static const char *junction_name(Arena *arena, const Node *junction)
{
    return network_junction_name(arena, value_of(junction, ROLE_SYMBOL), value_of(junction, ROLE_DISTRICT),
                                 value_of(junction, ROLE_NUMBER));
}

/* NULL if none of the point's junctions has a name, or if their names differ. */
static const char *junction_name_of_point(Arena *arena, const Node *point)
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

static const char *point_name(Arena *arena, const Node *point)
{
    return network_point_name(arena, value_of(point, ROLE_SYMBOL), junction_name_of_point(arena, point),
                              value_of(point, ROLE_SUFFIX));
}

static Point *point_of(const Network *network, const Node *node)
{
    Point *points = network->points;
    size_t i = node->index;
    while (points[i].same != i)
        i = points[i].same = points[points[i].same].same;
    return &points[i];
}

static void unite(const Network *network, const Node *a, const Node *b)
{
    point_of(network, a)->same = point_of(network, b)->same;
}

static bool is_symbol(const Node *node)
{
    return fact_from(node->facts, ROLE_SYMBOL) != NULL;
}

static bool locate(Vector *place, Network *network, const Node *node)
{
    Outline outline;
    if (!outline_of(&outline, &network->outliner, node))
        return false;
    const bool located = outline_locate(place, &network->outliner, &outline);
    GEOSGeom_destroy_r(network->outliner.geos.handle, outline.geometry);
    return located;
}

static Text data_set_of(const Node *node)
{
    const Text iri = text_of(node->iri);
    return (Text){iri.data, iri.length - text_after_last(iri, "/#").length};
}

/* Why nodes of one name may not be one point, or NULL. */
static const char *find_doubt(Network *network, const Nodes *nodes)
{
    const char *doubt = NULL;
    Map data_sets = {0};
    ARRAY(Vector) places = {0};
    for (size_t i = 0; i < nodes->count && !doubt; i++) {
        const Node *node = nodes->items[i];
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

/* Where there is doubt, the symbolic references still agree with each other. */
static void unite_namesakes(Network *network, const Nodes *nodes, const char *name)
{
    const char *doubt = find_doubt(network, nodes);
    const Node *first = NULL;
    if (doubt)
        report_warning(network->facts->context, (Place){nodes->items[0]->facts->file, 0},
                       "the Nullpunkte called %s, such as %s, are not taken for one: %s", name,
                       nodes->items[0]->iri, doubt);
    for (size_t i = 0; i < nodes->count; i++) {
        if (doubt && !is_symbol(nodes->items[i]))
            continue;
        first = first ? first : nodes->items[i];
        unite(network, nodes->items[i], first);
    }
}

static void unite_by_name(Network *network)
{
    Facts *facts = network->facts;
    for (size_t i = 0; i < facts->nodes.count; i++) {
        Node *node = facts->nodes.items[i];
        const bool wanted = network->points[i].is_end || !is_symbol(node);
        const char *name = network->points[i].name = wanted ? point_name(&facts->arena, node) : NULL;
        if (!name)
            continue;
        void **slot = map_slot(&network->namesakes, text_of(name));
        Nodes *nodes = *slot = *slot ? *slot : ARENA_NEW(&facts->arena, Nodes);
        ARRAY_PUSH(&facts->arena, *nodes, node);
    }
    for (size_t i = 0; i < facts->nodes.count && !context_failed(facts->context); i++) {
        const char *name = network->points[i].name;
        const Nodes *nodes = name ? map_get(&network->namesakes, text_of(name)) : NULL;
        if (nodes && nodes->count > 1 && nodes->items[0]->index == i)
            unite_namesakes(network, nodes, name);
    }
}

/* False if nothing begins or ends anywhere. */
static bool find_points(Network *network)
{
    const Nodes *nodes = &network->facts->nodes;
    bool found = false;
    for (size_t i = 0; i < nodes->count; i++)
        network->points[i].same = i;
    for (size_t i = 0; i < nodes->count; i++) {
        for (const Fact *fact = nodes->items[i]->facts; fact; fact = fact->next) {
            if (fact->node && (fact->role == ROLE_BEGINS || fact->role == ROLE_ENDS))
                found = network->points[fact->node->index].is_end = true;
            else if (fact->node && fact->role == ROLE_SAME)
                unite(network, nodes->items[i], fact->node);
        }
    }
    unite_by_name(network);
    return found;
}

/* A section's real-world name is those of its two ends. */
static void note_section_names(Network *network, const Node *section)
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

/* A symbolic reference to a section that is in the data would be that section a second time. */
static bool is_section(const Network *network, const Node *node)
{
    return (fact_from(node->facts, ROLE_BEGINS) || fact_from(node->facts, ROLE_ENDS)) &&
           !(is_symbol(node) && map_get(&network->section_names, value_of(node, ROLE_SYMBOL))) &&
           facts_can_link(network->facts, node);
}

static void link_sections(Linker *linker, Network *network)
{
    Facts *facts = network->facts;
    Nodes sections = {0};
    for (size_t i = 0; i < facts->nodes.count; i++)
        if (!is_symbol(facts->nodes.items[i]))
            note_section_names(network, facts->nodes.items[i]);
    for (size_t i = 0; i < facts->nodes.count; i++) {
        Node *section = facts->nodes.items[i];
        if (!is_section(network, section))
            continue;
        ARRAY_PUSH(&facts->arena, sections, section);
        FOR_ROLE(fact, section, ROLE_BEGINS) {
            Point *point = fact->node ? point_of(network, fact->node) : NULL;
            if (point)
                ARRAY_PUSH(&facts->arena, point->beginning, section);
        }
    }
    for (size_t i = 0; i < sections.count && !context_failed(facts->context); i++) {
        FOR_ROLE(fact, sections.items[i], ROLE_ENDS) {
            const Nodes next = fact->node ? point_of(network, fact->node)->beginning : (Nodes){0};
            for (size_t j = 0; j < next.count; j++)
                linker_add(linker, sections.items[i]->iri, &continues_into, next.items[j]->iri);
        }
    }
}

/* The text of a literal or of its box; absent for a reference. */
static Text text_in_place(const Node *subject, const Fact *fact)
{
    if (fact->text)
        return text_of(fact->text);
    const bool boxed = text_starts_with(text_of(fact->node->iri), subject->iri) &&
                       fact->node->iri[strlen(subject->iri)] == '/';
    const Text text = boxed ? value_of(fact->node, ROLE_VALUE) : NO_TEXT;
    return text.length >= JUNCTION_NAME_LENGTH ? text : NO_TEXT;
}

/* Without a schema, a symbolic reference cannot be told from text. Only a real-world name holds across files.
 */
static void make_symbol(Facts *facts, const Node *subject, Fact *fact)
{
    const Text name = text_trim(text_in_place(subject, fact));
    if (name.length == 0)
        return;
    const char *label = arena_printf(&facts->arena, "%s %s", fact->file, name.data);
    fact->node = facts_node(facts, &(Term){.kind = TERM_BLANK, .text = text_of(label)});
    if (!fact->node->facts)
        facts_keep(facts, fact->node, (Fact){.role = ROLE_SYMBOL, .text = name.data});
}

static void make_symbols(Facts *facts)
{
    for (size_t i = 0, count = facts->nodes.count; i < count; i++)
        for (Fact *fact = facts->nodes.items[i]->facts; fact; fact = fact->next)
            if (fact->role == ROLE_BEGINS || fact->role == ROLE_ENDS || fact->role == ROLE_JUNCTION)
                make_symbol(facts, facts->nodes.items[i], fact);
}

void link_network(Linker *linker)
{
    const unsigned roles = GEOMETRY_ROLES | ROLE_BIT(ROLE_SAME) | ROLE_BIT(ROLE_SYMBOL) |
                           ROLE_BIT(ROLE_BEGINS) | ROLE_BIT(ROLE_ENDS) | ROLE_BIT(ROLE_JUNCTION) |
                           ROLE_BIT(ROLE_DISTRICT) | ROLE_BIT(ROLE_NUMBER) | ROLE_BIT(ROLE_SUFFIX);
    Facts *facts = &linker->facts;
    facts->on_other = keep_short_value;
    facts->user = facts;
    if (!facts_read(facts, roles, linker->paths, linker->path_count))
        return;
    facts_warn_of_opaque_names(facts);
    make_symbols(facts);
    Network network = {.facts = facts,
                       .outliner = {.facts = facts},
                       .points = arena_zeroed(&facts->arena, facts->nodes.count * sizeof(Point))};
    if (find_points(&network))
        link_sections(linker, &network);
    else
        report_warning(facts->context, NOWHERE, "the data has no section that begins or ends at a Nullpunkt");
    map_free(&network.namesakes);
    map_free(&network.section_names);
    outliner_free(&network.outliner);
}
