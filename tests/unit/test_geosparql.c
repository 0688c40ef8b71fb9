/* GeoSPARQL's functions. Geodesic and projected values are from PROJ's geod and cs2cs. */
#include "geosparql.h"

TEST(relations)
{
    static const char *const names[] = {
        "sfEquals",   "sfDisjoint",  "sfIntersects", "sfTouches",  "sfCrosses", "sfWithin",
        "sfContains", "sfOverlaps",  "ehEquals",     "ehDisjoint", "ehMeet",    "ehOverlap",
        "ehCovers",   "ehCoveredBy", "ehInside",     "ehContains", "rcc8eq",    "rcc8dc",
        "rcc8ec",     "rcc8po",      "rcc8tppi",     "rcc8tpp",    "rcc8ntpp",  "rcc8ntppi"};
    static const char *const cases[][3] = {
        {SQUARE, "POLYGON((4 4, 4 0, 0 0, 0 4, 4 4))",
         "sfEquals sfIntersects sfWithin sfContains ehEquals rcc8eq "},
        {SQUARE, "POLYGON((5 5, 6 5, 6 6, 5 5))", "sfDisjoint ehDisjoint rcc8dc "},
        {SQUARE, "POLYGON((4 0, 6 0, 4 4, 4 0))", "sfIntersects sfTouches ehMeet rcc8ec "},
        {SQUARE, "POLYGON((2 2, 6 2, 6 6, 2 2))", "sfIntersects sfOverlaps ehOverlap rcc8po "},
        {SQUARE, "POLYGON((0 0, 2 0, 2 2, 0 0))", "sfIntersects sfContains ehCovers rcc8tppi "},
        {"POLYGON((0 0, 2 0, 2 2, 0 0))", SQUARE, "sfIntersects sfWithin ehCoveredBy rcc8tpp "},
        {SQUARE, "POLYGON((1 1, 2 1, 2 2, 1 1))", "sfIntersects sfContains ehContains rcc8ntppi "},
        {"POLYGON((1 1, 2 1, 2 2, 1 1))", SQUARE, "sfIntersects sfWithin ehInside rcc8ntpp "},
        {"POINT(1 1)", SQUARE, "sfIntersects sfWithin ehInside "},
        {"POINT(7 51)", EPSG(4326) "POINT(51 7)", "sfEquals sfIntersects sfWithin sfContains ehEquals "},
        {"POINT(9 0)", EPSG(25832) "POINT(500000.004 0)",
         "sfEquals sfIntersects sfWithin sfContains ehEquals "},
        {EPSG(31467) "POINT(5700000 3500000)", EPSG(5677) "LINESTRING(3500000 5700000, 3500100 5700000)",
         "sfIntersects sfTouches ehMeet "},
        {"LINESTRING(0 0, 2 2)", "LINESTRING(0 2, 2 0)", "sfIntersects sfCrosses ehOverlap "},
        {"LINESTRING(0 0, 2 0)", "LINESTRING(1 0, 3 0)", "sfIntersects sfOverlaps ehOverlap "},
        {"LINESTRING(179 0, -179 0)", "LINESTRING(179.5 -1, 179.5 1)", "sfIntersects sfCrosses ehOverlap "},
        {"LINESTRING(179 0, -179 0)", "POINT(0 0)", "sfDisjoint ehDisjoint "},
        {"LINESTRING(1 1, 5 1)", MIXED, "sfIntersects sfWithin ehInside "},
        {"LINESTRING(9 8, 9 10, 10 10, 10 11, 11 11, 11 12, 12 12, 12 13, 13 13, 13 14, 14 14, 14 15, 15 15, "
         "15 16)",
         MIXED, "sfIntersects sfCrosses ehOverlap "},
        {"", "LINESTRING EMPTY", "sfEquals sfDisjoint ehEquals ehDisjoint "},
        {"", SQUARE, "sfDisjoint ehDisjoint "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer holding = {0};
        for (size_t j = 0; j < COUNT_OF(names); j++) {
            const Operand result = call(arena_printf(&scratch.arena, GEOF("%s"), names[j]),
                                        COUNTED(wkt(cases[i][0]), wkt(cases[i][1])));
            assert_int_equal(result.type, OPERAND_BOOLEAN);
            if (result.truth)
                buffer_printf(&holding, "%s ", names[j]);
        }
        assert_string_equal(buffer_text(&holding).data, cases[i][2]);
        buffer_free(&holding);
    }
    ASSERT_IS(CALL("relate", wkt("POINT(1 1)"), wkt(SQUARE), string("0FFFFF212")), "true");
    ASSERT_IS(CALL("relate", wkt("POINT(5 5)"), wkt(SQUARE), string("ff0fff2*t")), "true");
    ASSERT_IS(CALL("relate", wkt("LINESTRING(20 0, 21 0)"), wkt(MIXED), string("FF1FF0212")), "true");
    ASSERT_IS(CALL("relate", wkt(MIXED), wkt("POINT(20 0)"), string("FF2FF10F2")), "true");
    ASSERT_IS(CALL("relate", wkt(""), wkt(SQUARE), string("FFFFFF212")), "true");
    ASSERT_IS(CALL("relate", wkt("POINT(5 5)"), wkt(SQUARE), string("T*F")), "error");
    assert_warned("nine of");
}

TEST(distances_are_true_metres)
{
    static const struct {
        const char *a, *b;
        double metres, tolerance;
    } cases[] = {
        {EPSG(25832) "POINT(400003 5700004)", EPSG(25832) "LINESTRING(400000 5700000, 399000 5700000)", 5, 0},
        {EPSG(25832) "POINT(32400003 5700004)", EPSG(4647) "POINT(32400000 5700000)", 5, 0},
        {"POINT(13.4 52.5)", EPSG(4326) "POINT(40.7 -74)", 6403723.2624, 0.001},
        {"POINT(179.9995 0)", "LINESTRING(-179.9995 -1, -179.9995 1)", 111.319, 0.001},
        {"POINT(0 89.999)", "POINT(180 89.999)", 223.388, 0.001},
        {"POINT(10 51.001)", "LINESTRING(0 51, 20 51)", 111.248, 0.001},
        {"POINT(10 0)", "LINESTRING(60 -40, 60 50)", 5565974.540, 0.01},
        {"POINT(1 1)", SQUARE, 0, 0},
        {"LINESTRING(0 50, 2 52)", "LINESTRING(0 52, 2 50)", 0, 0},
        {EPSG(3857) "POINT(0 8399737.890)", EPSG(3857) "POINT(1000 8399737.890)", 501.260, 0.002},
        {EPSG(2263) "POINT(1000000 200000)", EPSG(2263) "POINT(1001000 200000)", 304.801, 0.001},
        {EPSG(25832) "POINT(500000 0)", "POINT(9.001 0)", 111.319, 0.001},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ASSERT_NEAR(CALL("metricDistance", wkt(cases[i].a), wkt(cases[i].b)), cases[i].metres,
                    cases[i].tolerance);
        ASSERT_NEAR(
            CALL("distance", wkt(cases[i].b), wkt(cases[i].a), iri("http://qudt.org/vocab/unit/KiloM")),
            cases[i].metres / 1000, cases[i].tolerance / 1000);
    }
    ASSERT_NEAR(CALL("distance", wkt("POINT(0 0)"), wkt("POINT(3 4)"), UOM("degree")), 5, 0);
}

TEST(usual_crs_does_not_start_proj)
{
    const Operand line = wkt(EPSG(25832) "LINESTRING(400000 5700000, 400300 5700400)");
    ASSERT_NEAR(CALL("metricLength", line), 500, 0);
    ASSERT_NEAR(CALL("metricArea", CALL("metricBuffer", line, operand_integer(10))), 10314.16, 0.2);
    ASSERT_NEAR(CALL("metricLength", wkt("LINESTRING(179.5 0, -179.5 0)")), 111319.491, 0.001);
    assert_null(geo_geometer(&workspace)->registry.proj);
}

TEST(lengths_and_areas)
{
    ASSERT_NEAR(CALL("metricLength", wkt("LINESTRING(13.4 52.5, -74 40.7)")), 6403723.2624, 0.001);
    ASSERT_NEAR(
        CALL("area", wkt("POLYGON((-180 -90, 180 -90, 180 90, -180 90, -180 -90))"), UOM("kilometre")),
        510065621.724, 0.01);
    const Operand plot =
        wkt(EPSG(25832) "POLYGON((400000 5700000, 400200 5700000, 400200 5700100, 400000 5700100, "
                        "400000 5700000))");
    ASSERT_NEAR(CALL("area", plot, iri("http://qudt.org/vocab/unit/HA")), 2, 0);
    ASSERT_NEAR(CALL("perimeter", plot, UOM("metre")), 600, 0);
    ASSERT_NEAR(CALL("metricArea", CALL("transform", plot, string("EPSG:3857"))), 20011.1, 0.2);
    ASSERT_NEAR(CALL("metricArea", wkt("LINESTRING(0 0, 1 1)")), 0, 0);
}

TEST(buffers_are_true_metres)
{
    static const char *const centres[] = {"POINT(7 51)", "POINT(179.9999 -17)", EPSG(4326) "POINT(80 20)",
                                          EPSG(3857) "POINT(0 8399737.890)",
                                          EPSG(2263) "POINT(1000000 200000)"};
    for (size_t i = 0; i < COUNT_OF(centres); i++) {
        const Operand disc = CALL("buffer", wkt(centres[i]), operand_integer(1), UOM("kilometre"));
        ASSERT_NEAR(CALL("metricArea", wkt(spelled(disc))), M_PI * 1e6, 2000);
        ASSERT_IS(CALL("sfContains", disc, wkt(centres[i])), "true");
    }
    const Operand corridor = CALL("metricBuffer", wkt("LINESTRING(0 51, 20 51)"), operand_integer(100));
    ASSERT_NEAR(CALL("metricDistance", corridor, wkt("POINT(0.3 51.001)")), 11.248, 0.05);
    const Operand shrunk = CALL("metricBuffer", wkt(SQUARE), operand_integer(-100));
    ASSERT_NEAR(CALL("metricDistance", shrunk, wkt("POINT(2 0)")), 100, 0.05);
    ASSERT_IS(CALL("metricBuffer", wkt("POINT(7 51)"), operand_integer(0)), "POINT(7 51)");
    ASSERT_IS(CALL("metricBuffer", wkt("POINT(7 89)"), operand_integer(200000)), "error");
    assert_warned("pole");
}

TEST(new_geometries)
{
    const Operand line = wkt("LINESTRING(-1 1, 10 1)");
    ASSERT_IS(CALL("intersection", wkt(EPSG(4326) "LINESTRING(1 -1, 1 10)"), wkt(SQUARE)),
              EPSG(4326) "LINESTRING(1 0, 1 4)");
    ASSERT_IS(CALL("sfEquals", CALL("intersection", line, wkt(MIXED)),
                   wkt("GEOMETRYCOLLECTION(LINESTRING(0 1, 6 1), POINT(8 1))")),
              "true");
    ASSERT_NEAR(CALL("length", CALL("difference", line, wkt(MIXED)), UOM("degree")), 5, 0);
    ASSERT_NEAR(CALL("area", CALL("symDifference", wkt(SQUARE), wkt(MIXED)), UOM("degree")), 8, 0);
    ASSERT_NEAR(CALL("area", CALL("union", wkt(MIXED), wkt(SQUARE)), UOM("degree")), 24, 0);
    ASSERT_IS(CALL("intersection", wkt(EPSG(25832) "LINESTRING(400000.1 5700000, 400300 5700400)"),
                   wkt("POLYGON((-180 -90, 180 -90, 180 90, -180 90, -180 -90))")),
              EPSG(25832) "LINESTRING(400000.1 5700000, 400300 5700400)");
    ASSERT_IS(CALL("boundary", line), "MULTIPOINT((-1 1), (10 1))");
    ASSERT_NEAR(CALL("length", CALL("boundary", wkt(MIXED)), UOM("degree")), 20, 0);
    ASSERT_IS(CALL("envelope", line), "LINESTRING(-1 1, 10 1)");
    ASSERT_IS(CALL("envelope", wkt("LINESTRING(4 4, 0 0)")), SQUARE);
    ASSERT_IS(CALL("centroid", wkt("MULTIPOINT(0 0, 1 0, 0 3)")), "POINT(0.3333333333333333 1)");
    ASSERT_IS(CALL("sfEquals", CALL("convexHull", wkt("MULTIPOINT(0 0, 4 0, 4 4, 0 4, 1 1)")), wkt(SQUARE)),
              "true");
    ASSERT_IS(CALL("sfContains", CALL("boundingCircle", wkt(SQUARE)), wkt(SQUARE)), "true");
    ASSERT_NEAR(CALL("area", CALL("boundingCircle", wkt(SQUARE)), UOM("degree")), 8 * M_PI, 0.01);
    const Operand corner = wkt("MULTIPOINT(0 0, 1 0, 2 0, 3 0, 3 1, 2 1, 1 1, 1 2, 1 3, 0 3, 0 2, 0 1)");
    ASSERT_NEAR(CALL("area", CALL("concaveHull", corner), UOM("degree")), 5.5, 0);
    ASSERT_IS(CALL("isEmpty", CALL("centroid", wkt(""))), "true");
}

TEST(accessors)
{
    const Operand lines = wkt(EPSG(4326) "MULTILINESTRING Z((51 7 1.50, 52 8 3), (50 9 2, 53 6 2))");
    ASSERT_IS(CALL("dimension", wkt(MIXED)), "2");
    ASSERT_IS(CALL("coordinateDimension", wkt("POINT ZM(1 2 3 4)")), "4");
    ASSERT_IS(CALL("spatialDimension", wkt("POINT M(1 2 4)")), "2");
    ASSERT_IS(CALL("isMeasured", wkt("POINT M(1 2 4)")), "true");
    ASSERT_IS(CALL("is3D", lines), "true");
    ASSERT_IS(CALL("isEmpty", gml("")), "true");
    ASSERT_IS(CALL("isSimple", lines), "false");
    ASSERT_IS(CALL("isSimple", wkt(SQUARE)), "true");
    ASSERT_IS(CALL("geometryType", lines), "http://www.opengis.net/ont/sf#MultiLineString");
    ASSERT_IS(CALL("getSRID", wkt(SQUARE)), "http://www.opengis.net/def/crs/OGC/1.3/CRS84");
    ASSERT_IS(CALL("numGeometries", lines), "2");
    ASSERT_IS(CALL("geometryN", lines, operand_integer(1)), EPSG(4326) "LINESTRING Z (51 7 1.50, 52 8 3)");
    ASSERT_IS(CALL("geometryN", lines, operand_integer(3)), "error");
    ASSERT_NEAR(CALL("minX", lines), 50, 0);
    ASSERT_NEAR(CALL("maxY", lines), 9, 0);
    ASSERT_NEAR(CALL("minZ", lines), 1.5, 0);
    ASSERT_IS(CALL("maxZ", wkt(SQUARE)), "error");
}

TEST(serialisations)
{
    const Operand point =
        gml("<gml:Point srsName='EPSG:4258'><gml:coordinates>7,51</gml:coordinates></gml:Point>");
    ASSERT_IS(CALL("asWKT", point), EPSG(4258) "POINT(51 7)");
    ASSERT_IS(CALL("asGeoJSON", point), "{\"type\": \"Point\", \"coordinates\": [7, 51]}");
    ASSERT_IS(CALL("asKML", point),
              "<Point xmlns=\"http://www.opengis.net/kml/2.2\"><coordinates>7,51</coordinates></Point>");
    ASSERT_IS(CALL("centroid", point),
              "<gml:Point xmlns:gml=\"http://www.opengis.net/gml/3.2\" srsName=\"EPSG:4258\">"
              "<gml:pos srsDimension=\"2\">7 51</gml:pos></gml:Point>");
    ASSERT_IS(CALL("asWKT", CALL("asGML", wkt(EPSG(25832) MIXED))), EPSG(25832) MIXED);
    ASSERT_IS(CALL("transform", wkt("POINT Z(7 51 80.0)"), iri("http://www.opengis.net/def/crs/EPSG/0/3044")),
              EPSG(3044) "POINT Z (5651728.6825 359666.7037 80.0)");
    const Operand arc =
        gml("<Curve xmlns='http://www.opengis.net/gml' srsName='urn:adv:crs:ETRS89_UTM32'><segments>"
            "<Arc><posList>400000 5700000 400010 5700010 400020 5700000</posList></Arc>"
            "</segments></Curve>");
    ASSERT_NEAR(CALL("metricLength", arc), 10 * M_PI, 0.002);
    ASSERT_IS(CALL("asWKT", gml("<MultiPoint xmlns:xlink='http://www.w3.org/1999/xlink' srsName='CRS84'>"
                                "<pointMember><Point gml:id='a'><pos>1 2</pos></Point></pointMember>"
                                "<pointMember xlink:href='#a'/></MultiPoint>")),
              "<http://www.opengis.net/def/crs/OGC/1.3/CRS84> MULTIPOINT((1 2), (1 2))");
}

TEST(edges_that_nearly_coincide_are_related)
{
    const Operand a =
        wkt("GEOMETRYCOLLECTION(POLYGON((9.003 51.451, 9.003 51.453, 9.001 51.453, 9.003 51.451)),"
            "LINESTRING(9.001 51.451, 9.003 51.453, 9.002 51.452000000000005))");
    const Operand b =
        wkt("GEOMETRYCOLLECTION(POLYGON((9.001 51.451, 9.003 51.453, 9.003 51.451, 9.001 51.451)),"
            "POINT(9 51))");
    ASSERT_IS(CALL("sfIntersects", a, b), "true");
    ASSERT_IS(CALL("sfOverlaps", a, b), "true");
    ASSERT_IS(CALL("sfWithin", a, b), "false");
}

TEST(solid_counts_by_its_footprint)
{
    const Operand house =
        wkt("<http://www.opengis.net/def/crs/OGC/0/Engineering3D> MULTIPOLYGON Z("
            "((0 0 0, 4 0 0, 4 4 0, 0 4 0, 0 0 0)), ((0 0 3, 4 0 3, 4 4 3, 0 4 3, 0 0 3)),"
            "((0 0 0, 4 0 0, 4 0 3, 0 0 3, 0 0 0)), ((4 0 0, 9 0 0, 9 0 3, 4 0 3, 4 0 0)))");
    ASSERT_NEAR(CALL("metricArea", house), 16, 0);
    ASSERT_IS(CALL("sfContains", house, gml("<gml:Point><gml:pos>1 1</gml:pos></gml:Point>")), "true");
    ASSERT_NEAR(CALL("metricDistance", house, gml("<gml:Point><gml:pos>8 2</gml:pos></gml:Point>")), 2, 0);
}

TEST(faults_get_warnings)
{
    const Operand point = wkt("POINT(0.2 1)");
    ASSERT_IS(CALL("sfContains", wkt("POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))"), point), "true");
    assert_warned("Self-intersection at 1 1");
    ASSERT_IS(CALL("sfContains", wkt("POLYGON((0 0, 2"), point), "error");
    assert_warned("expected a number");
    ASSERT_IS(CALL("isEmpty", gml("<gml:Point><gml:pos>1 2</gml:Point>")), "error");
    assert_warned("not well-formed");
    ASSERT_IS(CALL("isEmpty", gml("<!DOCTYPE a [<!ENTITY b '1 2'>]><Point><pos>&b;</pos></Point>")), "error");
    assert_warned("DOCTYPE");
    ASSERT_IS(CALL("isEmpty", gml("<Point><pos>1 2</pos></Point>")), "false");
    ASSERT_IS(CALL("sfEquals", string("POINT(0.2 1)"), point), "error");
    assert_warned("neither geo:wktLiteral");
    ASSERT_IS(CALL("sfEquals", wkt("<urn:x> POINT(0.2 1)"), wkt("<urn:x> POINT(0.2 1)")), "true");
    ASSERT_IS(CALL("sfEquals", wkt("<urn:x> POINT(0.2 1)"), point), "error");
    assert_warned("urn:x cannot be compared");
    ASSERT_IS(CALL("metricDistance", wkt("POINT(400000 5700000)"), point), "error");
    assert_warned("cannot be longitude and latitude");
    ASSERT_IS(CALL("distance", point, point, UOM("furlong")), "error");
    assert_warned("furlong");
    ASSERT_IS(CALL("transform", point, iri("urn:x")), "error");
    assert_warned("a CRS is unknown");
    ASSERT_IS(CALL("metricArea", wkt(EPSG(3413) "POLYGON((-900 -900, 900 -900, 0 900, -900 -900))")),
              "error");
    assert_warned("round a pole");
}

TEST(aggregates)
{
    const Operand a = wkt("POINT(0 0)"), b = wkt(EPSG(4326) "POINT(2 4)");
    ASSERT_IS(FOLD("aggBoundingBox", wkt(""), a, (Operand){0}, b), "POLYGON((0 0, 4 0, 4 2, 0 2, 0 0))");
    ASSERT_IS(FOLD("aggCentroid", b, a), EPSG(4326) "POINT(1 2)");
    ASSERT_IS(FOLD("aggConvexHull", a, b), "LINESTRING(0 0, 4 2)");
    ASSERT_IS(FOLD("aggConcaveHull", a, b), "LINESTRING(0 0, 4 2)");
    ASSERT_NEAR(CALL("area", FOLD("aggBoundingCircle", a, b), UOM("degree")), 5 * M_PI, 0.01);
    ASSERT_IS(FOLD("aggUnion", (Operand){0}), "error");
    ASSERT_IS(FOLD("aggUnion", wkt("")), "GEOMETRYCOLLECTION EMPTY");
    ASSERT_IS(FOLD("aggUnion", a, wkt("POINT(")), "POINT(0 0)");
    assert_warned("cannot be read");
    static Operand strips[2500];
    for (size_t i = 0; i < COUNT_OF(strips); i++)
        strips[i] = wkt(arena_printf(&scratch.arena, "LINESTRING(%zue-2 0, %zue-2 0)", i, i + 2));
    ASSERT_NEAR(CALL("length", fold(GEOF("aggUnion"), strips, COUNT_OF(strips)), UOM("degree")), 25.01, 1e-9);
    ASSERT_IS(fold(GEOF("aggBoundingBox"), strips, COUNT_OF(strips)), "LINESTRING(0 0, 25.01 0)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_WORKSPACE(relations),
        IN_WORKSPACE(distances_are_true_metres),
        IN_WORKSPACE(usual_crs_does_not_start_proj),
        IN_WORKSPACE(lengths_and_areas),
        IN_WORKSPACE(buffers_are_true_metres),
        IN_WORKSPACE(new_geometries),
        IN_WORKSPACE(accessors),
        IN_WORKSPACE(serialisations),
        IN_WORKSPACE(edges_that_nearly_coincide_are_related),
        IN_WORKSPACE(solid_counts_by_its_footprint),
        IN_WORKSPACE(faults_get_warnings),
        IN_WORKSPACE(aggregates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
