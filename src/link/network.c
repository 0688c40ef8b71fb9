/* Implements `link network`: a section continues into those that begin where it ends, if they are valid at
 * the same time. A Strassenelement counts as a section, and a Verbindungspunkt as a Nullpunkt. Most of the
 * work is to tell when two nodes, perhaps from different files, are the same Nullpunkt. */
#include "model/network.h"
#include "base/memory.h"
#include "link/links.h"
#include "link/outline.h"
#include "link/values.h"

/* Two surveys of one Nullpunkt are nearer to each other than this. */
#define SAME_PLACE_METRES 50.0

static const Term continues_into = IRI_INIT(o2r, "continuesInto");

typedef ARRAY(TermId) LinkNodes;

/* What is known of a node as a Nullpunkt. */
typedef struct NetworkPoint {
    TermId same; /* union-find: a node that is the same point, or itself for the representative */
    bool is_end; /* some section begins or ends here */
    const char *name;
    LinkNodes *beginning; /* the sections that begin here; NULL if none does */
} NetworkPoint;

typedef struct Network {
    LinkFacts *facts;
    Outliner outliner;
    /* Without a schema, a symbolic reference is read as plain text. Each file and text then gets a node,
     * numbered on from the graph's terms. */
    ARRAY(Text) symbols;
    Map symbol_nodes;
    TermId last_node;
    NetworkPoint *points; /* by node; that of NO_TERM has no name, and nothing begins there */
    Map namesakes;        /* the nodes that have each Nullpunkt name */
    Map section_names;    /* of the sections that are in the data */
} Network;

/* The text of a literal or of its box; absent for a reference. */
static Text text_in_place(const LinkFacts *facts, TermId subject, TermId object)
{
    const Term term = graph_term(facts->graph, object);
    if (term.kind == TERM_LITERAL)
        return term.text;
    const Text owner = graph_term(facts->graph, subject).text;
    const bool boxed = text_starts_with(term.text, owner.data) && term.text.data[owner.length] == '/';
    const Text text = boxed ? node_value(facts, object, ROLE_VALUE) : NO_TEXT;
    return text.length >= JUNCTION_NAME_LENGTH ? text : NO_TEXT;
}

/* The node that a fact refers to, or NO_TERM. The symbols of different files are united later, and only if
 * the text is a real-world name. */
static TermId target_of(Network *network, const FactCursor *fact)
{
    LinkFacts *facts = network->facts;
    const Text name = text_trim(text_in_place(facts, fact->triples.triple.ids[SUBJECT], fact->object));
    if (name.length == 0)
        return facts_literal(facts, fact->object).data ? NO_TERM : fact->object;
    facts->scratch.length = 0;
    buffer_printf(&facts->scratch, "%s ", fact->file ? fact->file : "");
    buffer_add_text(&facts->scratch, name);
    void **slot = map_slot(&network->symbol_nodes, buffer_text(&facts->scratch));
    if (!*slot) {
        TermId *node = ARENA_NEW(&facts->arena, TermId);
        network->last_node++;
        *node = network->last_node;
        *slot = node;
        ARRAY_PUSH(&facts->arena, network->symbols, name);
    }
    return *(const TermId *)*slot;
}

static void make_symbols(Network *network)
{
    static const FactRole roles[] = {ROLE_BEGINS, ROLE_ENDS, ROLE_JUNCTION};
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        FOR_ROLE(fact, network->facts, NO_TERM, roles[i])
            target_of(network, &fact);
}

static bool is_symbol(const Network *network, TermId node)
{
    return node > network->facts->graph->term_count || node_has_role(network->facts, node, ROLE_SYMBOL);
}

static Text symbol_of(const Network *network, TermId node)
{
    const size_t term_count = network->facts->graph->term_count;
    return node > term_count ? network->symbols.items[node - term_count - 1]
                             : node_value(network->facts, node, ROLE_SYMBOL);
}

static const char *junction_name(const Network *network, TermId junction)
{
    LinkFacts *facts = network->facts;
    return network_junction_name(&facts->arena, symbol_of(network, junction),
                                 node_value(facts, junction, ROLE_DISTRICT),
                                 node_value(facts, junction, ROLE_NUMBER));
}

/* NULL if none of the point's junctions has a name, or if their names differ. */
static const char *junction_name_of_point(Network *network, TermId point)
{
    const char *agreed = NULL;
    FOR_ROLE(fact, network->facts, point, ROLE_JUNCTION) {
        const TermId junction = target_of(network, &fact);
        const char *name = junction == NO_TERM ? NULL : junction_name(network, junction);
        if (!name)
            continue;
        if (agreed && !string_is(agreed, name))
            return NULL;
        agreed = name;
    }
    return agreed;
}

static const char *point_name(Network *network, TermId point)
{
    return network_point_name(&network->facts->arena, symbol_of(network, point),
                              junction_name_of_point(network, point),
                              node_value(network->facts, point, ROLE_SUFFIX));
}

/* The representative of all nodes that are this point. The way to it is shortened for the next call. */
static NetworkPoint *point_of(const Network *network, TermId node)
{
    NetworkPoint *points = network->points;
    while (points[node].same != node) {
        points[node].same = points[points[node].same].same;
        node = points[node].same;
    }
    return &points[node];
}

static void unite(const Network *network, TermId a, TermId b)
{
    point_of(network, a)->same = point_of(network, b)->same;
}

static bool locate(Vector *place, Network *network, TermId node)
{
    Outline outline;
    if (!outline_of(&outline, &network->outliner, node, &(IdList){0}))
        return false;
    const bool located = outline_locate(place, &network->outliner, &outline);
    GEOSGeom_destroy_r(network->outliner.geos.handle, outline.geometry);
    return located;
}

static Text data_set_of(const LinkFacts *facts, TermId node)
{
    const Text iri = graph_term(facts->graph, node).text;
    return (Text){iri.data, iri.length - text_after_last(iri, "/#").length};
}

/* Whether the node at `index` has a namesake before it that its data set holds at the same time. Those of
 * different times are versions of one point. */
static bool has_rival(Network *network, const LinkNodes *nodes, size_t index)
{
    LinkFacts *facts = network->facts;
    const TermId node = nodes->items[index];
    for (size_t i = 0; i < index; i++) {
        const TermId other = nodes->items[i];
        if (!is_symbol(network, other) && point_of(network, other) != point_of(network, node) &&
            text_equal(data_set_of(facts, other), data_set_of(facts, node)) &&
            periods_overlap(node_period(facts, other), node_period(facts, node)))
            return true;
    }
    return false;
}

/* A reason to doubt that nodes with the same name are one point, or NULL if there is none. */
static const char *find_doubt(Network *network, const LinkNodes *nodes)
{
    ARRAY(Vector) places = {0};
    for (size_t i = 0; i < nodes->count && !context_failed(network->facts->context); i++) {
        Vector place;
        if (is_symbol(network, nodes->items[i]))
            continue;
        if (has_rival(network, nodes, i))
            return "one data set has several of that name";
        if (!locate(&place, network, nodes->items[i]))
            continue;
        for (size_t j = 0; j < places.count; j++)
            if (metres_between(place, places.items[j]) > SAME_PLACE_METRES)
                return "they are in different places";
        ARRAY_PUSH(&network->facts->arena, places, place);
    }
    return NULL;
}

/* Unites the nodes that share a name. In case of doubt, only the symbolic references are united. */
static void unite_namesakes(Network *network, const LinkNodes *nodes, const char *name)
{
    const char *doubt = find_doubt(network, nodes);
    TermId first = NO_TERM;
    if (doubt)
        report_warning(network->facts->context, (Place){node_file(network->facts, nodes->items[0]), 0},
                       "the Nullpunkte called %s, such as %s, are not taken for one: %s", name,
                       node_name(network->facts, nodes->items[0]), doubt);
    for (size_t i = 0; i < nodes->count; i++) {
        if (doubt && !is_symbol(network, nodes->items[i]))
            continue;
        if (first == NO_TERM)
            first = nodes->items[i];
        unite(network, nodes->items[i], first);
    }
}

static void unite_by_name(Network *network)
{
    LinkFacts *facts = network->facts;
    for (TermId node = 1; node <= network->last_node; node++) {
        const bool wanted = network->points[node].is_end || !is_symbol(network, node);
        const char *name = wanted ? point_name(network, node) : NULL;
        network->points[node].name = name;
        if (!name)
            continue;
        void **slot = map_slot(&network->namesakes, text_of(name));
        if (!*slot)
            *slot = ARENA_NEW(&facts->arena, LinkNodes);
        LinkNodes *nodes = *slot;
        ARRAY_PUSH(&facts->arena, *nodes, node);
    }
    for (TermId node = 1; node <= network->last_node && !context_failed(facts->context); node++) {
        const char *name = network->points[node].name;
        const LinkNodes *nodes = name ? map_get(&network->namesakes, text_of(name)) : NULL;
        if (nodes && nodes->count > 1 && nodes->items[0] == node)
            unite_namesakes(network, nodes, name);
    }
}

/* False if there is none. */
static bool mark_ends(Network *network, FactRole role)
{
    bool found = false;
    FOR_ROLE(fact, network->facts, NO_TERM, role) {
        const TermId point = target_of(network, &fact);
        network->points[point].is_end = true;
        found |= point != NO_TERM;
    }
    return found;
}

/* False if nothing begins or ends anywhere. */
static bool find_points(Network *network)
{
    for (TermId node = 0; node <= network->last_node; node++)
        network->points[node].same = node;
    const bool begins = mark_ends(network, ROLE_BEGINS), ends = mark_ends(network, ROLE_ENDS);
    FOR_ROLE(fact, network->facts, NO_TERM, ROLE_SAME)
        if (!facts_literal(network->facts, fact.object).data)
            unite(network, fact.triples.triple.ids[SUBJECT], fact.object);
    unite_by_name(network);
    return begins || ends;
}

/* A section's real-world name is those of its two ends. */
static void note_section_names(Network *network, TermId section)
{
    FOR_ROLE(begins, network->facts, section, ROLE_BEGINS) {
        FOR_ROLE(ends, network->facts, section, ROLE_ENDS) {
            const char *from = network->points[target_of(network, &begins)].name;
            const char *to = network->points[target_of(network, &ends)].name;
            const char *name = network_section_name(&network->facts->arena, from, to);
            if (name)
                map_add(&network->section_names, text_of(name));
        }
    }
}

static bool is_section(const Network *network, TermId node)
{
    if (!node_has_role(network->facts, node, ROLE_BEGINS) && !node_has_role(network->facts, node, ROLE_ENDS))
        return false;
    /* A symbolic reference to a section that is in the data would be that section a second time. */
    if (is_symbol(network, node) && map_get(&network->section_names, symbol_of(network, node)))
        return false;
    return facts_can_link(network->facts, node);
}

static void note_beginnings(Network *network, TermId section)
{
    Arena *arena = &network->facts->arena;
    FOR_ROLE(fact, network->facts, section, ROLE_BEGINS) {
        const TermId node = target_of(network, &fact);
        if (node == NO_TERM)
            continue;
        NetworkPoint *point = point_of(network, node);
        if (!point->beginning)
            point->beginning = ARENA_NEW(arena, LinkNodes);
        ARRAY_PUSH(arena, *point->beginning, section);
    }
}

static void link_sections(Linker *linker, Network *network)
{
    LinkFacts *facts = network->facts;
    LinkNodes sections = {0};
    Period *periods = arena_zeroed(&facts->arena, (facts->graph->term_count + 1) * sizeof *periods);
    for (TermId node = 1; node <= facts->graph->term_count; node++)
        if (!is_symbol(network, node))
            note_section_names(network, node);
    for (TermId node = 1; node <= facts->graph->term_count; node++) {
        if (!is_section(network, node))
            continue;
        ARRAY_PUSH(&facts->arena, sections, node);
        periods[node] = node_period(facts, node);
        note_beginnings(network, node);
    }
    for (size_t i = 0; i < sections.count && !context_failed(facts->context); i++) {
        FOR_ROLE(fact, facts, sections.items[i], ROLE_ENDS) {
            const LinkNodes *next = point_of(network, target_of(network, &fact))->beginning;
            for (size_t j = 0; next && j < next->count; j++)
                if (periods_overlap(periods[sections.items[i]], periods[next->items[j]]))
                    linker_add(linker, node_name(facts, sections.items[i]), &continues_into,
                               node_name(facts, next->items[j]));
        }
    }
}

void link_network(Linker *linker)
{
    const unsigned roles = GEOMETRY_ROLES | ROLE_BIT(ROLE_SAME) | ROLE_BIT(ROLE_SYMBOL) |
                           ROLE_BIT(ROLE_BEGINS) | ROLE_BIT(ROLE_ENDS) | ROLE_BIT(ROLE_JUNCTION) |
                           ROLE_BIT(ROLE_DISTRICT) | ROLE_BIT(ROLE_NUMBER) | ROLE_BIT(ROLE_SUFFIX) |
                           ROLE_BIT(ROLE_VALID_FROM) | ROLE_BIT(ROLE_VALID_UNTIL);
    LinkFacts *facts = &linker->facts;
    facts->on_other = facts_keep_box_content;
    facts->user = facts;
    if (!facts_read(facts, roles, linker->paths, linker->path_count))
        return;
    facts_warn_of_opaque_names(facts);
    Network network = {
        .facts = facts, .outliner = outliner_make(facts), .last_node = (TermId)facts->graph->term_count};
    make_symbols(&network);
    network.points = arena_zeroed(&facts->arena, (network.last_node + 1) * sizeof(NetworkPoint));
    if (find_points(&network))
        link_sections(linker, &network);
    else
        report_warning(facts->context, NOWHERE, "the data has no section that begins or ends at a Nullpunkt");
    map_free(&network.symbol_nodes);
    map_free(&network.namesakes);
    map_free(&network.section_names);
    outliner_free(&network.outliner);
}
