/* The embedded store as a Graph, judged by the graph in memory, and the sink for Redland's models. */
#include "unit.h"

#include "base/memory.h"
#include "graph/builder.h"
#include "graph/store.h"
#include "io/file.h"
#include "io/path.h"

#include <okstra2rdf/convert.h>
#include <okstra2rdf/redland.h>
#include <okstra2rdf/stream.h>

#include <pthread.h>
#include <stdlib.h>

enum {
    TRIPLE_COUNT = 30000, /* enough for several blocks of each kind */
    READER_COUNT = 3
};

typedef struct Fixture {
    Arena arena;
    Context *context;
    const char *folder;
    const char *path;
} Fixture;

static int set_up(void **state)
{
    Fixture *fixture = *state = memory_zeroed(1, sizeof *fixture);
    const char *temporary = getenv("TMPDIR");
    fixture->context = o2r_context_new();
    fixture->folder = folder_make_unique(
        &fixture->arena, arena_printf(&fixture->arena, "%s/store", temporary ? temporary : "/tmp"));
    assert_non_null(fixture->folder);
    fixture->path = arena_printf(&fixture->arena, "%s/roads.o2r", fixture->folder);
    return 0;
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    path_remove_tree(fixture->folder);
    o2r_context_free(fixture->context);
    arena_free(&fixture->arena);
    memory_free(fixture);
    return 0;
}

static uint32_t next_random(uint64_t *seed, uint32_t limit)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*seed >> 33) % limit;
}

/* Some subjects and objects have thousands of triples, so that their ranges span blocks. */
static Term random_node(Arena *arena, uint64_t *seed)
{
    const uint32_t number = next_random(seed, next_random(seed, 3) == 0 ? 2 : TRIPLE_COUNT);
    return term_iri(NULL, text_of(arena_printf(arena, "urn:node:%u", number)));
}

static void add_random_triples(Sink *sink, uint64_t seed)
{
    static const char *const graphs[] = {NULL, "urn:a", "urn:b"};
    static const Term datatype = IRI_INIT(xsd, "anyURI");
    Arena arena = {0};
    for (size_t i = 0; i < TRIPLE_COUNT; i++) {
        const Term subject = random_node(&arena, &seed);
        const Term predicate =
            term_iri(&prefix_rdfs, text_of(arena_printf(&arena, "p%u", next_random(&seed, 4))));
        Term object = random_node(&arena, &seed);
        if (i % 5 == 0)
            object = term_literal(object.text, i % 2 == 0 ? &datatype : NULL);
        sink_statement(sink, &(Statement){&subject, &predicate, &object, graphs[next_random(&seed, 3)]});
    }
    arena_free(&arena);
}

static Graph *finish(Sink *builder)
{
    Graph *graph = graph_builder_finish(builder);
    assert_non_null(graph);
    o2r_sink_free(builder);
    return graph;
}

static Graph *random_graph(const Fixture *fixture, uint64_t first_seed, uint64_t last_seed)
{
    Sink *builder = graph_builder_new(fixture->context);
    for (uint64_t seed = first_seed; seed <= last_seed; seed++)
        add_random_triples(builder, seed);
    return finish(builder);
}

/* Frees the graph. */
static void load(const Fixture *fixture, Graph *graph, bool replaces)
{
    assert_true(store_file_change(fixture->context, fixture->path,
                                  &(StoreChange){.added = graph, .replaces = replaces}));
    graph_free(graph);
}

static Graph *open_store(const Fixture *fixture)
{
    Graph *graph = store_file_open(fixture->context, fixture->path);
    assert_non_null(graph);
    return graph;
}

static bool ranges_agree(const Graph *store, const Graph *memory, IdTriple triple)
{
    for (unsigned known = 1; known < 1U << POSITION_COUNT; known++) {
        IdTriple pattern = {0};
        for (size_t position = 0; position < POSITION_COUNT; position++)
            if (known & (1U << position))
                pattern.ids[position] = triple.ids[position];
        const TripleRange got = graph_range(store, pattern), wanted = graph_range(memory, pattern);
        if (got.begin != wanted.begin || got.end != wanted.end)
            return false;
    }
    return true;
}

static bool orders_agree(const Graph *store, const Graph *memory, TripleOrder order)
{
    const TripleRange all = {order, 0, memory->triple_count};
    TripleCursor got = graph_cursor(store, all);
    for (TripleCursor wanted = graph_cursor(memory, all); cursor_next(&wanted);) {
        if (!cursor_next(&got) || !text_equal(KEY_OF(got.triple), KEY_OF(wanted.triple)))
            return false;
        const PartSet a = store->sets.items[got.set], b = memory->sets.items[wanted.set];
        if (a.count != b.count || memcmp(a.parts, b.parts, a.count * sizeof *a.parts) != 0)
            return false;
        const TermId *ids = wanted.triple.ids;
        const IdTriple absent = {{ids[OBJECT], ids[PREDICATE], ids[SUBJECT]}};
        if (order == ORDER_SPO &&
            !(ranges_agree(store, memory, wanted.triple) && ranges_agree(store, memory, absent)))
            return false;
    }
    return true;
}

static bool terms_agree(const Graph *store, const Graph *memory)
{
    for (TermId id = 1; id <= memory->term_count; id++) {
        const Term term = graph_term(memory, id), stored = graph_term(store, id);
        if (graph_find_term(store, &term) != id || graph_find_term(memory, &stored) != id)
            return false;
    }
    return graph_find_term(store, IRI(rdfs, "absent")) == NO_TERM;
}

static bool parts_agree(const Graph *store, const Graph *memory)
{
    for (size_t i = 0; i < memory->parts.count; i++) {
        const GraphPart a = store->parts.items[i], b = memory->parts.items[i];
        if (a.name != b.name || a.is_implicit != b.is_implicit || a.triple_count != b.triple_count)
            return false;
    }
    return true;
}

static bool graphs_agree(const Graph *store, const Graph *memory)
{
    return store->term_count == memory->term_count && store->triple_count == memory->triple_count &&
           store->parts.count == memory->parts.count && parts_agree(store, memory) &&
           terms_agree(store, memory) && orders_agree(store, memory, ORDER_SPO) &&
           orders_agree(store, memory, ORDER_POS) && orders_agree(store, memory, ORDER_OSP);
}

typedef struct Reader {
    pthread_t thread;
    const Graph *store;
    const Graph *memory;
    bool agrees;
} Reader;

static void *compare(void *user)
{
    Reader *reader = user;
    reader->agrees = graphs_agree(reader->store, reader->memory);
    return NULL;
}

TEST(two_loads_give_the_graph_that_memory_gives)
{
    const Fixture *fixture = *state;
    load(fixture, random_graph(fixture, 1, 1), false);
    load(fixture, random_graph(fixture, 2, 2), false);
    Graph *store = open_store(fixture), *memory = random_graph(fixture, 1, 2);
    assert_true(graphs_agree(store, memory));
    assert_false(store_file_has_changed(store));
    assert_false(store_file_has_changed(memory));
    graph_free(store);
    graph_free(memory);
}

TEST(threads_read_a_snapshot_while_it_is_replaced)
{
    const Fixture *fixture = *state;
    load(fixture, random_graph(fixture, 1, 1), false);
    Graph *store = open_store(fixture), *unread = open_store(fixture), *memory = random_graph(fixture, 1, 1);
    Reader readers[READER_COUNT];
    for (size_t i = 0; i < READER_COUNT; i++) {
        readers[i] = (Reader){.store = store, .memory = memory};
        assert_int_equal(pthread_create(&readers[i].thread, NULL, compare, &readers[i]), 0);
    }
    load(fixture, random_graph(fixture, 2, 2), true);
    for (size_t i = 0; i < READER_COUNT; i++) {
        pthread_join(readers[i].thread, NULL);
        assert_true(readers[i].agrees);
    }
    graph_free(store);
    load(fixture, random_graph(fixture, 3, 3), true);
    assert_true(store_file_has_changed(unread));
    assert_true(graphs_agree(unread, memory));
    assert_true(graph_check(unread, fixture->context));
    graph_free(unread);
    graph_free(memory);
}

static Graph *graph_with_geometry(const Fixture *fixture, const char *wkt, const char *name)
{
    Sink *builder = graph_builder_new(fixture->context);
    const Term literal = term_literal(text_of(wkt), IRI(geo, "wktLiteral"));
    sink_statement(builder, &(Statement){IRI(o2r, "road"), IRI(geo, "asWKT"), &literal, name});
    return finish(builder);
}

static void describe_box(void *user, const GeometryBox *box)
{
    buffer_printf(user, "%d %.*s %g %g %g %g;", (int)box->kind, TEXT_SHOWN(box->crs), box->box.x0,
                  box->box.y0, box->box.x1, box->box.y1);
}

static void assert_boxes(const Fixture *fixture, const char *expected)
{
    Graph *store = open_store(fixture);
    Buffer boxes = {0};
    store->methods->geometry_boxes(store, describe_box, &boxes);
    assert_string_equal(buffer_text(&boxes).data, expected);
    buffer_free(&boxes);
    graph_free(store);
}

TEST(boxes_come_and_go_with_their_geometries)
{
    const Fixture *fixture = *state;
    const char *broken = "urn:broken";
    load(fixture, random_graph(fixture, 1, 1), false);
    load(fixture, graph_with_geometry(fixture, "<urn:crs> LINESTRING(3 -0.5, 1 2)", "urn:line"), false);
    for (int round = 0; round < 2; round++) {
        load(fixture, graph_with_geometry(fixture, "POINT(", broken), false);
        assert_boxes(fixture, "0 urn:crs 1 -0.5 3 2;2  0 0 0 0;");
        assert_true(store_file_change(fixture->context, fixture->path,
                                      &(StoreChange){.dropped = &broken, .dropped_count = 1}));
        assert_boxes(fixture, "0 urn:crs 1 -0.5 3 2;");
    }
}

static void add_to_model(const Fixture *fixture, librdf_model *model, const char *turtle)
{
    const char *name = "data.ttl";
    o2r_sink *sink = NULL;
    o2r_stream_from_memory(fixture->context, name, turtle, strlen(turtle));
    assert_int_equal(o2r_sink_new_redland(&sink, fixture->context, model, "urn:g"), O2R_OK);
    assert_int_equal(o2r_convert(fixture->context, sink, NULL, NULL, &name, 1), O2R_OK);
    assert_int_equal(o2r_sink_finish(sink), O2R_OK);
    o2r_sink_free(sink);
}

TEST(a_callers_redland_model_gets_what_it_lacks)
{
    const Fixture *fixture = *state;
    librdf_world *world = librdf_new_world();
    librdf_world_open(world);
    librdf_storage *storage =
        librdf_new_storage(world, "hashes", "test", "hash-type='memory',contexts='yes'");
    librdf_model *model = librdf_new_model(world, storage, NULL);
    add_to_model(fixture, model, "<urn:a> <urn:name> 'Weg'@de . _:x <urn:p> 1 .");
    add_to_model(fixture, model, "<urn:a> <urn:name> 'Weg'@de . _:x <urn:p> 2 .");
    assert_int_equal(librdf_model_size(model), 3);

    librdf_node *subject = librdf_new_node_from_uri_string(world, (const unsigned char *)"urn:a");
    librdf_node *name = librdf_new_node_from_uri_string(world, (const unsigned char *)"urn:name");
    librdf_node *way = librdf_new_node_from_literal(world, (const unsigned char *)"Weg", "de", 0);
    librdf_statement *pattern = librdf_new_statement_from_nodes(world, subject, name, way);
    librdf_stream *found = librdf_model_find_statements(model, pattern);
    assert_false(librdf_stream_end(found));
    librdf_uri *context = librdf_node_get_uri(librdf_stream_get_context2(found));
    assert_string_equal(librdf_uri_as_string(context), "urn:g");
    librdf_free_stream(found);
    librdf_free_statement(pattern);
    librdf_free_model(model);
    librdf_free_storage(storage);
    librdf_free_world(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(two_loads_give_the_graph_that_memory_gives, set_up, tear_down),
        cmocka_unit_test_setup_teardown(threads_read_a_snapshot_while_it_is_replaced, set_up, tear_down),
        cmocka_unit_test_setup_teardown(boxes_come_and_go_with_their_geometries, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_callers_redland_model_gets_what_it_lacks, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
