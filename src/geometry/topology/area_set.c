/* Compares each surface with those that its box meets. The one with more edges is the host of a pair. It is
 * loaded and indexed once for all its guests, so a road with thousands of neighbours costs no more than they
 * do. */
#include "geometry/topology/area_set.h"

#include "base/memory.h"

struct StoredArea {
    uint64_t offset;
    uint64_t tag;
    uint32_t edge_count;
    bool named; /* in a flaw */
};

AreaSet area_set_make(Context *context, Leeway leeway)
{
    return (AreaSet){.context = context, .leeway = leeway, .edges = spill_make(context)};
}

void area_set_add(AreaSet *set, const Linework *surface, uint64_t tag)
{
    if (surface->count == 0)
        return;
    if (set->count == set->capacity) {
        set->capacity = 2 * set->capacity + 1;
        set->areas = memory_resize(set->areas, set->capacity * sizeof *set->areas);
    }
    const uint64_t offset = spill_add(&set->edges, surface->edges, surface->count * sizeof(Edge));
    box_tree_add(&set->tree, surface->box, (uint32_t)set->count);
    set->areas[set->count++] = (StoredArea){offset, tag, (uint32_t)surface->count, false};
}

void area_set_free(AreaSet *set)
{
    spill_free(&set->edges);
    box_tree_free(&set->tree);
    memory_free(set->areas);
    set->areas = NULL;
    set->count = set->capacity = 0;
}

/* How one edge lies to the edges of another surface. */
typedef struct EdgeProbe {
    const AreaSet *set;
    const Linework *other;
    const Edge *edge;
    bool start_shared, end_shared;
    bool is_border; /* the other surface has it too, and lies on its other side */
    bool tolerated;
    Flaw flaw;
} EdgeProbe;

static void meet_twin(EdgeProbe *probe, const Edge *twin, EdgeContact contact)
{
    const bool same_way = points_equal(probe->edge->start, twin->start);
    const bool same_side = same_way == (probe->edge->inside == twin->inside);
    if (same_side && contact.relation == EDGES_SAME)
        probe->flaw = (Flaw){FLAW_COVERED, contact.place, 0};
    else if (!same_side && probe->set->forbids_borders)
        probe->flaw = (Flaw){FLAW_DOUBLE_EDGE, contact.place, 0};
    else if (!same_side)
        probe->is_border = true;
}

static void meet_edge(void *user, uint32_t number)
{
    EdgeProbe *probe = user;
    const Edge *other = &probe->other->edges[number];
    if (probe->flaw.kind)
        return;
    if (edge_has_vertex(other, probe->edge->start))
        probe->start_shared = true;
    if (edge_has_vertex(other, probe->edge->end))
        probe->end_shared = true;
    const EdgeContact contact = edge_contact(probe->edge, other, probe->set->leeway);
    if (contact.relation == EDGES_SAME || contact.relation == EDGES_NEARLY_SAME)
        meet_twin(probe, other, contact);
    else if (contact.relation == EDGES_TOLERATED)
        probe->tolerated = true;
    else
        probe->flaw = flaw_of_contact(contact);
}

/* Where no edges cross, a ring can enter the other surface only at a shared vertex. So it is enough to ask
 * for one point after each of those, and for one point of each ring. */
static Flaw edge_inside(const EdgeProbe *probe)
{
    const Edge *edge = probe->edge;
    if (probe->is_border || !(probe->start_shared || edge->starts_ring))
        return (Flaw){0};
    PlanePoint point = probe->end_shared ? edge->start : edge->end;
    if (probe->start_shared && probe->end_shared) {
        if (probe->tolerated)
            return (Flaw){0};
        point = edge_middle(edge);
    }
    return linework_holds(probe->other, point, NO_RING) ? (Flaw){FLAW_COVERED, point, 0} : (Flaw){0};
}

typedef struct SurfaceProbe {
    const AreaSet *set;
    const Linework *own, *other;
    Flaw flaw;
} SurfaceProbe;

static void probe_edge(void *user, uint32_t number)
{
    SurfaceProbe *surfaces = user;
    if (surfaces->flaw.kind || context_failed(surfaces->set->context))
        return;
    EdgeProbe probe = {.set = surfaces->set, .other = surfaces->other, .edge = &surfaces->own->edges[number]};
    linework_search(probe.other, edge_box(probe.edge), meet_edge, &probe);
    surfaces->flaw = probe.flaw.kind ? probe.flaw : edge_inside(&probe);
}

static Flaw probe_surface(const AreaSet *set, const Linework *own, const Linework *other)
{
    SurfaceProbe probe = {.set = set, .own = own, .other = other};
    linework_search(own, other->box, probe_edge, &probe);
    return probe.flaw;
}

typedef struct AreaSearch {
    AreaSet *set;
    AreaFlawVisitor *visit;
    void *user;
    size_t host_number;
    Linework host, guest;
} AreaSearch;

static void load(Linework *surface, AreaSet *set, const StoredArea *area)
{
    linework_clear(surface);
    linework_reserve(surface, area->edge_count);
    if (spill_read(surface->edges, &set->edges, area->offset, area->edge_count * sizeof(Edge)))
        surface->count = area->edge_count;
    linework_finish(surface);
}

static void meet_guest(void *user, uint32_t number)
{
    AreaSearch *search = user;
    AreaSet *set = search->set;
    StoredArea *host = &set->areas[search->host_number], *guest = &set->areas[number];
    const bool earlier = number < search->host_number;
    const bool is_guest =
        guest->edge_count == host->edge_count ? earlier : guest->edge_count < host->edge_count;
    if (!is_guest || (host->named && guest->named) || context_failed(set->context))
        return;
    load(&search->guest, set, guest);
    Flaw flaw = probe_surface(set, &search->guest, &search->host);
    if (!flaw.kind)
        flaw = probe_surface(set, &search->host, &search->guest);
    if (flaw.kind &&
        search->visit(search->user, (earlier ? guest : host)->tag, (earlier ? host : guest)->tag, flaw))
        host->named = guest->named = true;
}

void area_set_find_flaws(AreaSet *set, AreaFlawVisitor *visit, void *user)
{
    if (set->count < 2)
        return;
    box_tree_finish(&set->tree);
    AreaSearch search = {.set = set, .visit = visit, .user = user};
    for (; search.host_number < set->count && !context_failed(set->context); search.host_number++) {
        load(&search.host, set, &set->areas[search.host_number]);
        box_tree_search(&set->tree, search.host.box, meet_guest, &search);
    }
    linework_free(&search.host);
    linework_free(&search.guest);
}

static bool keep_first_flaw(void *user, uint64_t earlier, uint64_t later, Flaw flaw)
{
    (void)earlier, (void)later;
    Flaw *first = user;
    if (!first->kind)
        *first = flaw;
    return true;
}

Flaw area_set_first_flaw(AreaSet *set)
{
    Flaw flaw = {0};
    area_set_find_flaws(set, keep_first_flaw, &flaw);
    return flaw;
}
