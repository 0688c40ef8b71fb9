#include "geometry/wkt_reader.h"
#include "unit.h"

static void wkt_keeps_its_digits_and_shape(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"<http://www.opengis.net/def/crs/EPSG/0/25832> point(1.50 -2e3)", "POINT(1.50 -2e3)"},
        {" LINESTRINGZ (1 2 3,4 5 6) ", "LINESTRING Z (1 2 3, 4 5 6)"},
        {"POINT M (1 2 3)", "POINT(1 2)"},
        {"POINT ZM (1 2 3 4)", "POINT Z (1 2 3)"},
        {"MULTIPOINT(1 2, (3 4))", "MULTIPOINT((1 2), (3 4))"},
        {"TIN(((0 0,1 0,1 1,0 0)))", "MULTIPOLYGON(((0 0, 1 0, 1 1, 0 0)))"},
        {"GEOMETRYCOLLECTION(POINT EMPTY,POINT(1 2))", "GEOMETRYCOLLECTION(POINT EMPTY, POINT(1 2))"},
        {"", "GEOMETRYCOLLECTION EMPTY"},
        {"POINT(1)", NULL},
        {"POINT(1 2, 3 4)", NULL},
        {"POINT(1 1e999)", NULL},
        {"POINT(1 2) x", NULL},
        {"<urn:x POINT(1 2)", NULL},
        {"CIRCULARSTRING(0 0, 1 1, 2 0)", NULL},
    };
    Arena arena = {0};
    CrsRegistry registry = {0};
    Buffer written = {0};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        GeometryLiteral literal;
        const bool read = wkt_read(&literal, &arena, &registry, text_of(cases[i][0]));
        assert_int_equal(read, cases[i][1] != NULL);
        assert_int_equal(read, literal.problem == NULL);
        if (!read)
            continue;
        written.length = 0;
        geometry_write_wkt(&written, literal.geometry, literal.has_z);
        assert_string_equal(buffer_text(&written).data, cases[i][1]);
        assert_string_equal(literal.crs->code, i == 0 ? "EPSG:25832" : "OGC:CRS84");
    }
    buffer_free(&written);
    crs_registry_free(&registry);
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wkt_keeps_its_digits_and_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
