/* The spatial index, and the cache of figures. */
#include "geosparql.h"
#include "graph/builder.h"
#include "sparql/geo_search.h"

TEST(cache_stays_bounded_and_keeps_figures_in_use)
{
    Buffer text = {0};
    buffer_add_string(&text, "LINESTRING(0 0");
    for (size_t i = 1; i < 2000; i++)
        buffer_printf(&text, ", %zue-3 %zu", i, i % 2);
    buffer_add_char(&text, ')');
    Operand line = wkt(buffer_text(&text).data);
    line.id = 1;
    const Figure *first = geo_figure(&workspace, &line);
    assert_ptr_equal(geo_figure(&workspace, &line), first);
    Scratch brief = {0};
    workspace.scratch = &brief;
    for (line.id = 2; line.id < 1500; line.id++) {
        assert_non_null(geo_figure(&workspace, &line));
        scratch_reset(&brief);
    }
    scratch_free(&brief);
    assert_in_range(geo_geometer(&workspace)->figure_bytes, 1, 40 * 1024 * 1024);
    assert_int_equal(GEOSGetNumCoordinates_r(figure_handle(first), first->shape), 2000);
    buffer_free(&text);
}

static double random_share(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) / (double)((uint64_t)1 << 53);
}

/* A point, a line or a triangle near a place, in one of the CRSs. */
static Operand random_geometry(uint64_t *seed, Vector place, const char *const crss[3])
{
    const size_t count = 1 + (size_t)(random_share(seed) * 3);
    static const char *const openings[] = {"POINT(", "LINESTRING(", "POLYGON(("};
    const Crs *crs =
        crs_find_target(&geo_geometer(&workspace)->registry, text_of(crss[(int)(random_share(seed) * 3)]));
    Geometry line = {.type = GEOMETRY_LINE_STRING};
    Buffer text = {0};
    place = (Vector){place.x + (random_share(seed) - 0.5) * place.z,
                     place.y + (random_share(seed) - 0.5) * place.z / 2, place.z};
    buffer_printf(&text, "<%s> %s", crs->iri, openings[count - 1]);
    for (size_t i = 0; i < count; i++) {
        /* No area lies across the antimeridian. */
        const double east =
            random_share(seed) * fmin(place.z / 10, count == 3 ? fabs(180 - place.x) : INFINITY);
        Vector point = {remainder(place.x + east, 360), place.y + random_share(seed) * place.z / 20, 0};
        assert_true(crs_from_degrees(&point, &geo_geometer(&workspace)->registry, crs));
        ARRAY_PUSH(&scratch.arena, line.positions, position_make(&scratch.arena, point, false, 7));
    }
    for (size_t i = 0; i < (count == 3 ? 4 : count); i++)
        buffer_printf(&text, "%s%s %s", i ? ", " : "", line.positions.items[i % count].text[0],
                      line.positions.items[i % count].text[1]);
    buffer_add_string(&text, count == 3 ? "))" : ")");
    const Operand geometry = wkt(arena_text(&scratch.arena, buffer_text(&text)).data);
    buffer_free(&text);
    return geometry;
}

TEST(index_misses_nothing_and_finds_little_else)
{
    enum {
        COUNT = 120
    };
    static const struct {
        Vector place; /* z is the size of the region, in degrees */
        const char *crss[3];
        double metres;
    } regions[] = {
        {{9, 51, 0.02}, {"EPSG:25832", "EPSG:31467", "EPSG:4258"}, 60},
        {{12, 50, 4}, {"EPSG:25833", "EPSG:3857", "CRS84"}, 9000},
        {{180, -17, 0.2}, {"EPSG:4326", "EPSG:32760", "CRS84"}, 900},
    };
    uint64_t seed = 1;
    TermId id = 0;
    for (size_t region = 0; region < COUNT_OF(regions); region++) {
        Operand geometries[COUNT];
        GeoIndex *index = geo_index_new();
        for (uint32_t i = 0; i < COUNT; i++) {
            geometries[i] = random_geometry(&seed, regions[region].place, regions[region].crss);
            geometries[i].id = ++id;
            geo_index_add(index, &workspace, &geometries[i], i);
        }
        geo_index_finish(index);
        size_t candidates = 0, near = 0;
        for (size_t i = 0; i < COUNT; i++) {
            IdList found = {0};
            size_t times[COUNT] = {0};
            geo_index_search(&found, &workspace, index, &geometries[i], regions[region].metres);
            for (size_t j = 0; j < found.count; j++)
                assert_int_equal(++times[found.items[j]], 1);
            for (size_t j = 0; j < i; j++) {
                if (number(CALL("metricDistance", geometries[i], geometries[j])) > regions[region].metres)
                    continue;
                assert_int_equal(times[j], 1);
                near++;
            }
            candidates += found.count;
            id_list_free(&found);
        }
        assert_in_range(near, COUNT / 2, COUNT * COUNT);
        assert_in_range(candidates, near, COUNT * COUNT / 5);
        geo_index_free(index);
    }
}

TEST(index_of_graph_warns_of_what_it_passes_over)
{
    static const char *const texts[] = {(EPSG(4326) "POINT(51 7)"), "POINT(51 7)", "POINT(7 51",
                                        "<urn:x> POINT(7 51)", "POINT(400000 5700000)"};
    Sink *builder = graph_builder_new(workspace.context);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        sink_literal(builder, IRI(geo, "a"), IRI(geo, "asWKT"), text_of(texts[i]), IRI(geo, "wktLiteral"));
    Graph *graph = graph_builder_finish(builder);
    o2r_sink_free(builder);
    const GeoIndex *index = geo_index_of_graph(&workspace, graph, NO_TERM);
    assert_warned("POINT(7 51 cannot be read");
    assert_ptr_equal(geo_index_of_graph(&workspace, graph, NO_TERM), index);
    IdList found = {0};
    const Operand probe = wkt("POINT(7 51.0001)");
    geo_index_search(&found, &workspace, index, &probe, 20);
    assert_int_equal(found.count, 1);
    assert_string_equal(graph_term(graph, found.items[0]).text.data, texts[0]);
    assert_true(text_contains(buffer_text(&warnings), "no place on the earth and may be passed over"));
    assert_warned("1 geometries in urn:x are passed over");
    id_list_free(&found);
    graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_WORKSPACE(cache_stays_bounded_and_keeps_figures_in_use),
        IN_WORKSPACE(index_misses_nothing_and_finds_little_else),
        IN_WORKSPACE(index_of_graph_warns_of_what_it_passes_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
