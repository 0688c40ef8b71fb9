"""CRS names, axis order, impossible coordinates and datum shifts."""
import math
import pathlib
import subprocess

from support.case import Case, okstra
from support.interlis import coords, topic, transfer24
from support.served import Served
from support.wkt import EPSG, points

URN = "urn:ogc:def:crs:EPSG::"
BESSEL = "+ellps=bessel +nadgrids=BETA2007.gsb"
# EPSG's transformation 1675.
KRASSOWSKI = "+ellps=krass +towgs84=24,-123,-94,0.02,-0.25,-0.13,1.1"
ETRS89 = "+ellps=GRS80 +towgs84=0,0,0"
# Longitude and latitude of towns near the borders, and in each of the eastern states.
EAST = [(10.1, 50.8), (11.0, 51.0), (11.6, 52.1), (10.9, 53.9), (13.4, 54.6), (13.4, 52.5), (14.5, 52.3), (14.9, 51.1)]
GERMANY = EAST + [(6.1, 50.8), (7.0, 49.2), (7.6, 47.6), (10.3, 47.4), (13.4, 48.6), (8.3, 54.9), (7.9, 54.2)]


def gauss_krueger(zone, datum, width=3):
    meridian = zone * 3 if width == 3 else zone * 6 - 3
    return f"+proj=tmerc +lon_0={meridian} +x_0={zone}500000 {datum}", meridian


def adv_systems():
    """Each AdV name with its code in Koordinatenreferenzsystem_2D, a definition that owes nothing to our table of
    EPSG codes, its central meridian, and the places where it is used."""
    for zone, code in ((31, None), (32, 132), (33, 133)):
        yield f"ETRS89_UTM{zone}", code, f"+proj=utm +zone={zone} {ETRS89}", zone * 6 - 183, GERMANY
    for zone in (32, 33):
        yield f"WGS84_UTM{zone}", None, f"+proj=utm +zone={zone} +datum=WGS84", zone * 6 - 183, GERMANY
    yield "ETRS89_3GK3", None, f"+proj=tmerc +lon_0=9 +x_0=500000 {ETRS89}", 9, GERMANY
    yield "DE_DHDN_3GK1", None, *gauss_krueger(1, BESSEL), GERMANY
    for zone in (2, 3, 4, 5):
        yield f"DE_DHDN_3GK{zone}", zone * 100, *gauss_krueger(zone, BESSEL), GERMANY
        yield f"DE_DHDN_3GK{zone}_RDN", zone * 100 + 26, *gauss_krueger(zone, BESSEL), GERMANY
    for zone in (4, 5):
        yield f"DE_40-83_3GK{zone}", 630 + zone, *gauss_krueger(zone, BESSEL), EAST
        yield f"DE_RD-83_3GK{zone}", 830 + zone, *gauss_krueger(zone, BESSEL), EAST
    for zone in (3, 4):
        yield f"DE_PD-83_3GK{zone}", None, *gauss_krueger(zone, BESSEL), EAST
    for zone in (3, 4, 5):
        yield f"DE_42-83_3GK{zone}", 730 + zone, *gauss_krueger(zone, KRASSOWSKI), EAST
    for zone in (2, 3):
        yield f"DE_42-83_6GK{zone}", 760 + zone, *gauss_krueger(zone, KRASSOWSKI, width=6), EAST
    for name, code, datum in (("ETRS89", 131, ETRS89), ("WGS84", 101, "+datum=WGS84"), ("DE_DHDN", None, BESSEL)):
        yield f"{name}_Lat-Lon", code, f"+proj=longlat +axis=neu {datum}", None, GERMANY


def cs2cs(source, target, positions):
    command = ["cs2cs", "-f", "%.9f", *source.split(), "+to", *target.split()]
    text = "".join(f"{x} {y}\n" for x, y in positions)
    lines = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout.splitlines()
    return [tuple(map(float, line.split()[:2])) for line in lines]


def point(crs, position, attributes=""):
    name = f' srsName="{crs}"' if crs else ""
    return f"<gml:Point{name} {attributes}><gml:pos>{position}</gml:pos></gml:Point>"


def line(crs, positions):
    return f'<gml:LineString srsName="{crs}"><gml:posList>{positions}</gml:posList></gml:LineString>'


def envelope(crs, lower, upper, attributes=""):
    corners = f"<gml:lowerCorner>{lower}</gml:lowerCorner><gml:upperCorner>{upper}</gml:upperCorner>"
    return f'<gml:Envelope srsName="{crs}" {attributes}>{corners}</gml:Envelope>'


def document(*geometries, more=(), header=""):
    """Features F0, F1 and so on, the first on line 3."""
    features = (f'<x:F xmlns:x="urn:x" gml:id="F{i}"><x:at>{each}</x:at></x:F>' for i, each in enumerate(geometries))
    return okstra(*features, *more, header=header)


class CrsCase(Case):
    def wkts(self, *geometries, flags=("--crs", "CRS84", "--strict"), **options):
        graph = self.convert(document(*geometries, **options), *flags)
        return [graph.wkt(f":F{i}") for i in range(len(geometries))]

    def assert_places(self, wkts, expected, metres=0.01):
        for wkt, place in zip(wkts, expected, strict=True):
            self.assertLess(math.dist(points(wkt)[0], place) * 111000, metres, (wkt, place))

    def assert_one_warning(self, pattern):
        self.assertEqual(len(self.warnings), 1, self.log)
        self.assertRegex(self.warnings[0], pattern)


class DatumShifts(CrsCase):
    def test_every_adv_name_and_okstra_code_all_over_its_area(self):
        named, places_named, files = [], [], {}
        for name, code, definition, meridian, towns in adv_systems():
            places = [town for town in towns if meridian is None or abs(town[0] - meridian) < 4.6]
            positions = [f"{x} {y}" for x, y in cs2cs("+proj=longlat +datum=WGS84", definition, places)]
            named += [point("urn:adv:crs:" + name, position) for position in positions]
            places_named += places
            if code:
                key = f"<System_2D>{code}</System_2D>"
                system = (
                    f"<Koordinatenreferenzsystem><Koordinatenreferenzsystem>{key}" + "</Koordinatenreferenzsystem>" * 2
                )
                trasse = f'<Trasse gml:id="T">{system}</Trasse>'
                self.write(f"{code}.xml", document(*(point(None, each) for each in positions), more=[trasse]))
                files[code] = places
        self.assert_places(self.wkts(*named), places_named)
        flags = ("--crs", "CRS84", "--strict", "-j", 1, "--base", "http://example.org/test/")
        graph = self.graph("convert", *(f"{code}.xml" for code in files), *flags)
        for code, places in files.items():
            self.assert_places([graph.wkt(f":{code}/F{i}") for i in range(len(places))], places)

    def test_system_40_83_outside_saxony_in_both_directions(self):
        self.assert_places(self.wkts(point("DE_40-83_3GK4", "4500000 5780000")), [(11.99848, 52.15367)], metres=1)
        (back,) = self.wkts(point("CRS84", "11.998479443 52.153665401"), flags=("--crs", "EPSG:5668", "--strict"))
        self.assertLess(math.dist(points(back)[0], (4500000, 5780000)), 0.01)

    def test_within_their_areas_the_shifts_are_those_of_cs2cs(self):
        # Among these are other units, prime meridians and directions of axes.
        for source, target, position in (
            (31467, 25832, (5800000, 3500000)),
            (2398, 25833, (5800000, 4550000)),
            (21781, 2056, (600000, 200000)),
            (27572, 4326, (600000, 2400000)),
            (31281, 4326, (5230000, 10000)),
            (2065, 4326, (1050000, 740000)),
            (23032, 4326, (500000, 6200000)),
            (4326, 28992, (52.1, 5.1)),
        ):
            (wkt,) = self.wkts(point(URN + str(source), "%s %s" % position), flags=("--crs", f"EPSG:{target}"))
            (expected,) = cs2cs(f"EPSG:{source}", f"EPSG:{target}", [position])
            self.assertLess(math.dist(points(wkt)[0], expected), 1e-8 if target == 4326 else 1e-3, source)

    def test_a_line_that_leaves_the_area_of_its_shift(self):
        (wkt,) = self.wkts(line("DE_42-83_3GK4", "4500000 5780000 4300000 5780000"), flags=("--crs", "CRS84"))
        self.assert_one_warning(r'test.xml:3: .* 5\d km outside the area of the datum shift "Pulkovo.*wrong by')
        expected = cs2cs(gauss_krueger(4, KRASSOWSKI)[0], "+proj=longlat +datum=WGS84", [(4300000, 5780000)])
        self.assertLess(math.dist(points(wkt)[1], expected[0]), 1e-7)

    def test_each_command_names_a_ballpark_operation(self):
        # EPSG has no shift for this datum.
        data = self.write("data.xml", document(point(URN + "4185", "32.7 -16.9"), point("CRS84", "-16.9 32.7")))
        prefix = "PREFIX geo: <http://www.opengis.net/ont/geosparql#> "
        prefix += "PREFIX geof: <http://www.opengis.net/def/function/geosparql/> "
        far = '"POINT(-16 32)"^^geo:wktLiteral'

        def query(text, *flags):
            return "query", self.write(f"{len(text)}.rq", prefix + text), data, *flags

        for command in (
            ("convert", data, "--crs", "CRS84"),
            ("link", "spatial", data),
            query(f"SELECT (geof:transform(?w, <{EPSG[1:]}4326>) AS ?t) {{ ?g geo:asWKT ?w }}"),
            query(f"SELECT ?g {{ ?g geo:asWKT ?w FILTER(geof:sfIntersects(?w, {far})) }}"),
            query("SELECT ?w { ?g geo:asWKT ?w }", "-f", "geojson"),
        ):
            self.run_program(*command)
            self.assert_one_warning("only a ballpark operation between Madeira 1936 and WGS 84.*wrong by")

    def test_a_missing_grid_or_database(self):
        folders = subprocess.run(["projinfo", "--searchpaths"], capture_output=True, text=True, check=True).stdout
        database = next(path for each in folders.splitlines() if (path := pathlib.Path(each, "proj.db")).exists())
        self.environment["PROJ_DATA"] = str(self.folder)
        data = self.write("data.xml", document(point("DE_DHDN_3GK3", "3500000 5800000")))
        self.assertIn("proj.db", self.refused("convert", data, "--crs", "CRS84"))
        self.assertIn("proj.db", self.refused("validate", self.write("b.xml", document(point("EPSG:4258", "7 51")))))
        self.run_program("convert", data, "--strict")
        (self.folder / "proj.db").symlink_to(database)
        self.run_program("convert", data, "--crs", "CRS84")
        self.assert_one_warning("de_adv_BETA2007.tif is not installed.*wrong by 3 m instead of 1 m")
        self.run_program("convert", data, "--crs", "EPSG:25832", "--strict")
        self.assertRegex(self.log, "note: the grid de_adv_BETA2007.tif is not installed.*wrong by 1 m")


class Maps(Served):
    def test_the_caption_names_a_ballpark_operation(self):
        self.serve(self.write("data.xml", document(point(URN + "4185", "32.7 -16.9"))))
        page = self.fetch("/resource", accept="text/html", iri="http://example.org/data/F0").body.decode()
        self.assertRegex(page, "<figcaption>[^<]*only a ballpark operation between Madeira 1936 and WGS 84")


class Names(CrsCase):
    def test_other_authorities(self):
        cases = (
            ("osgb:BNG", "EPSG:27700", (400000, 300000), "EPSG/0/27700"),
            ("urn:ogc:def:crs:ESRI::102067", "EPSG:5514", (-700000, -1000000), "EPSG/0/5514"),
            ("EPSG:102067", "EPSG:5514", (-700000, -1000000), "EPSG/0/5514"),
            ("IGNF:LAMB93", "EPSG:2154", (650000, 6860000), "(EPSG/0/2154|IGNF/0/LAMB93)"),
            ("esri:54009", "ESRI:54009", (700000, 6000000), "ESRI/0/54009"),
            ("http://www.opengis.net/def/crs/ESRI/0/54009", "ESRI:54009", (700000, 6000000), "ESRI/0/54009"),
            ("EPSG 25832", "EPSG:25832", (500000, 5700000), "EPSG/0/25832"),
            ("ETRS89 / UTM zone 32N", "EPSG:25832", (500000, 5700000), "EPSG/0/25832"),
            ("Amersfoort / RD New + NAP height", "EPSG:28992", (155000, 463000), "EPSG/0/28992"),
            ("DHDN / 3-degree Gauss-Kruger zone 3", "EPSG:5677", (3500000, 5700000), "EPSG/0/5677"),
            ("EPSG:3031", "EPSG:3031", (300000, -1200000), "EPSG/0/3031"),
        )
        geometries = [point(name, "%d %d" % position) for name, _, position, _ in cases]
        for wkt, (_, _, position, iri) in zip(self.wkts(*geometries, flags=("--strict",)), cases):
            self.assertRegex(wkt, rf"/def/crs/{iri}> POINT\(%d %d\)" % position)
        expected = [cs2cs(code, "EPSG:4326", [position])[0][::-1] for _, code, position, _ in cases]
        self.assert_places(self.wkts(*geometries, flags=("--crs", "CRS84")), expected)

    def test_words_that_name_no_one_projected_crs(self):
        for wkt in self.wkts(point("ETRS89 / UTM", "500000 5700000"), point("WGS 84", "7 51"), flags=()):
            self.assertIn("Engineering2D", wkt)
        self.assertEqual(["unknown CRS" in each for each in self.warnings], [True, True])

    def test_envelopes_across_the_antimeridian(self):
        self.assertEqual(
            self.wkts(
                envelope("CRS84", "176 -20", "-178 -15"),
                envelope(URN + "4326", "-20 176", "-15 -178"),
                envelope("CRS84", "180 -20", "-178 -15"),
                envelope("CRS84", "8 52", "7 51"),
            ),
            [
                "MULTIPOLYGON(((176 -20, 180 -20, 180 -15, 176 -15, 176 -20)), "
                "((-180 -20, -178 -20, -178 -15, -180 -15, -180 -20)))",
                "MULTIPOLYGON(((176 -20, 176 -15, 180 -15, 180 -20, 176 -20)), "
                "((-180 -20, -180 -15, -178 -15, -178 -20, -180 -20)))",
                "POLYGON((-180 -20, -178 -20, -178 -15, -180 -15, -180 -20))",
                "POLYGON((8 52, 7 52, 7 51, 8 51, 8 52))",
            ],
        )
        self.wkts(envelope("CRS84", "8 51", "7 52"), flags=())
        self.assert_one_warning("nearly round the earth")
        self.wkts(envelope("EPSG:3832", "3000000 -2200000", "3600000 -1700000"), flags=("--crs", "CRS84"))
        self.assert_one_warning("cross the antimeridian")


class AxisOrder(CrsCase):
    def test_axis_labels(self):
        parts = point("EPSG:4326", "9 51.45118") + point(URN + "4326", "51.45118 9")
        wkts = self.wkts(
            point("EPSG:4326", "51.45118 9", 'axisLabels="Lat Long"'),
            point("EPSG:4326", "51.45118 9", 'axisLabels="y x"'),
            point("EPSG:4326", "51.45118 9", 'axisLabels="B L"'),
            point("CRS84", "51.45118 9", 'axisLabels="latitude longitude"'),
            point(URN + "4258", "9 51.45118", 'axisLabels="Lon Lat"'),
            point(URN + "4258", "51.45118 9", 'axisLabels="x y"'),
            point("EPSG:25832", "5700000 500000", 'axisLabels="N E"'),
            point("EPSG:25832", "5700000 32500000", 'axisLabels="Hochwert Rechtswert"'),
            point("EPSG:4326", "51.45118 9").replace("<gml:pos", '<gml:pos axisLabels="Lat Long"'),
            envelope("EPSG:4326", "51.45118 9", "52 10", 'axisLabels="Lat Long"'),
            f"<gml:MultiPoint><gml:pointMembers>{parts}</gml:pointMembers></gml:MultiPoint>",
        )
        self.assert_places(wkts, [(9, 51.45118)] * len(wkts), metres=1)
        self.assertEqual(points(wkts[-1]), [(9, 51.45118)] * 2)

    def test_the_labels_of_the_collections_envelope(self):
        bounds = envelope("EPSG:4326", "51 7", "52 8", 'axisLabels="Lat Long"')
        geometries = point(None, "51.2 7.3"), point("EPSG:4326", "51.2 7.3"), point("CRS84", "7.3 51.2")
        self.assertEqual(
            self.wkts(*geometries, header=f"<gml:boundedBy>{bounds}</gml:boundedBy>"), ["POINT(7.3 51.2)"] * 3
        )

    def test_the_flag_overrides_names_and_labels(self):
        for order, degrees, metres in (
            ("xy", "9 51.45118", "500000 5700000"),
            ("yx", "51.45118 9", "5700000 500000"),
            ("authority", "51.45118 9", "500000 5700000"),
        ):
            geometries = [point(name, degrees, 'axisLabels="Lon Lat"') for name in ("EPSG:4326", URN + "4258")]
            geometries += [point("ETRS89_UTM32", metres), point(None, metres)]
            flags = ("--axis-order", order, "--source-crs", "EPSG:25832", "--strict")
            self.assert_places(self.wkts(*geometries, flags=(*flags, "--crs", "CRS84")), [(9, 51.45118)] * 4, metres=1)
            self.assertEqual(self.wkts(*geometries, flags=flags)[2:], [f"{EPSG}25832> POINT(500000 5700000)"] * 2)
            self.assertEqual(self.run_program("validate", "test.xml", *flags[:-1]), b"")
        self.assertIn("auto, xy, yx, authority", self.refused("convert", "test.xml", "--axis-order", "up", status=2))

    def test_kept_gml_says_the_order_that_was_given(self):
        data = self.write("data.xml", document(point("EPSG:4326", "51.2 7.3")))
        query = self.write(
            "wkt.rq",
            "SELECT (<http://www.opengis.net/def/function/geosparql/asWKT>(?gml) AS ?wkt) "
            "{ ?g <http://www.opengis.net/ont/geosparql#asGML> ?gml }",
        )
        self.assertIn(
            b"POINT(7.3 51.2)", self.run_program("query", query, data, "--geometry", "gml", "--axis-order", "yx")
        )


class ImpossibleCoordinates(CrsCase):
    # A CRS, a position that suits it, one that does not, and the hint.
    FAULTS = (
        ("EPSG:4326", "7.5 51.5", "7.5 151.5", "latitude is beyond 90.*other way round"),
        ("CRS84", "7.5 89.5", "170.5 90.5", "latitude is beyond 90"),
        (URN + "4258", "51.5 7.5", "5700000.5 500000.5", "latitude is beyond 90"),
        ("EPSG:4258", "7.5 51.5", "51.5 7.5", "other way round"),
        ("EPSG:25832", "500000.5 5700000.5", "5700000.5 500000.5", "other way round"),
        ("DE_42-83_3GK5", "5400000.5 5700000.5", "5700000.5 5400000.5", "other way round"),
        ("EPSG:2056", "2600000.5 1200000.5", "1200000.5 2600000.5", "other way round"),
        ("DE_DHDN_3GK3", "3500000.5 5700000.5", "4400000.5 5700000.5", "number of the zone"),
        (URN + "31468", "5700000.5 4500000.5", "5700000.5 3500000.5", "number of the zone"),
        ("ETRS89_UTM32", "32500000.5 5700000.5", "33400000.5 5700000.5", "number of the zone"),
        ("EPSG:25833", "400000.5 5700000.5", "13.4 52.5", "look like degrees"),
        ("EPSG:3857", "800000.5 6600000.5", "7.3 51.2", "look like degrees"),
        ("EPSG:32632", "500000.5 5700000.5", "3500000.5 5700000.5", "really in that CRS"),
    )

    def test_a_fault_after_a_good_geometry_without_reprojecting(self):
        for i, (crs, good, bad, _) in enumerate(self.FAULTS):
            self.write(f"{i}.xml", document(point(crs, good), point(crs, bad)))
        files = [f"{i}.xml" for i in range(len(self.FAULTS))]
        findings = self.run_program("validate", *files, status=1).decode().splitlines()
        for finding, (i, (*_, hint)) in zip(findings, enumerate(self.FAULTS), strict=True):
            self.assertRegex(finding, rf"^{i}.xml:4: error: F1: .*{hint}.*\[geometry\]")
        self.run_program("convert", *files)
        self.assertRegex(self.warnings[0], "^0.xml:4: .*latitude is beyond 90")
        self.assertIn(f"{len(files)} warnings", self.log)

    def test_one_bad_vertex(self):
        self.wkts(line("EPSG:25832", "500000.5 5700000.5 500001.5 5700001.5 5000002.5 5700002.5"), flags=())
        self.assert_one_warning("far outside the area of EPSG:25832")

    def test_interlis_data_within_the_ranges_of_a_model_that_names_the_wrong_crs(self):
        domain = "DOMAIN\n!!@CRS=EPSG:2056\nP = COORD 480000.0 .. 850000.0, 70000.0 .. 310000.0;"
        schema = ("-s", self.write("m.ili", topic("CLASS C = at : P; END C;", before=domain)))

        def data(position):
            return self.write("a.xtf", transfer24(f'<C ili:tid="1"><at>{coords(position, version="2.4")}</at></C>'))

        self.run_program("convert", data("600000.0 200000.0"), *schema, "--strict")
        self.assertIn("note: geometry 1/at lies far outside the area of EPSG:2056", self.log)
        self.run_program("convert", "a.xtf", "--crs", "CRS84", *schema)
        self.assert_one_warning("far outside the area of EPSG:2056")
        self.run_program("convert", data("1200000.0 2600000.0"), *schema)
        self.assert_one_warning("other way round")

    def test_a_zone_that_is_used_beyond_its_area_and_a_drawing_pass(self):
        self.wkts(
            point("EPSG:25833", "1100000.5 7850000.5"),
            point("EPSG:25833", "-50000.5 6700000.5"),
            point("EPSG:31467", "3920000.5 5700000.5"),
            point("EPSG:4326", "-180 90"),
            point("EPSG:4807", "2.5 54.2"),
            point("EPSG:3068", "21000.5 19000.5"),
            line("EPSG:2056", "0 0 100.5 20.5"),
            flags=("--strict",),
        )
        self.assertEqual([each.split(":")[1] for each in self.log.splitlines() if ": note: geometry" in each], ["9"])


class Heights(CrsCase):
    def test_those_beside_feet_stay_and_the_run_says_so(self):
        place = point("EPSG:2263", "990000 200000 100", 'srsDimension="3"')
        self.assertEqual(points(self.wkts(place, place, flags=("--crs", "EPSG:26918", "--strict"))[0])[0][2], 100)
        self.assertEqual(self.log.count("note: the heights are not converted, though EPSG:26918 has another unit"), 1)
        self.wkts(place, flags=("--crs", "EPSG:4979"))
        self.assertIn("the heights are taken as metres for EPSG:4979, though EPSG:2263 has a unit of 0.3048", self.log)
        for target in ("CRS84", "EPSG:2260"):
            self.wkts(place, flags=("--crs", target))
            self.assertNotIn("the heights", self.log)

    def test_a_query_says_so_too(self):
        place = f'"{EPSG}2263> POINT Z(990000 200000 100)"^^geo:wktLiteral'
        query = f"SELECT (geof:transform({place}, {EPSG}26918>) AS ?moved) {{}}"
        self.assertIn(b" 100)", self.run_program("query", query, self.write("empty.ttl", "<urn:a> <urn:b> 1 .")))
        self.assertIn("warning: the heights are not converted, though EPSG:26918 has another unit", self.log)


class UnitLabels(CrsCase):
    UTM = "EPSG:25832", "500000 5700000"
    DEGREES = URN + "4258", "51 7"

    def test_labels_that_differ_from_the_crs_get_a_warning(self):
        cases = {"km km": self.UTM, "ft ft": self.UTM, "rad rad": self.DEGREES, "m m ft": self.UTM}
        wkts = self.wkts(*(point(*place, f'uomLabels="{labels}"') for labels, place in cases.items()), flags=())
        self.assertEqual(points(wkts[0]), [(500000, 5700000)])
        for labels, warning in zip(cases, self.warnings, strict=True):
            self.assertIn(f'the uomLabels "{labels}" are not the units of EPSG:', warning)

    def test_those_of_the_collection_too(self):
        bounds = envelope(*self.UTM, self.UTM[1], 'uomLabels="km km"')
        self.wkts(point("", self.UTM[1]), flags=(), header=f"<gml:boundedBy>{bounds}</gml:boundedBy>")
        self.assertIn('the uomLabels "km km" are not the units of EPSG:25832', self.warnings[0])

    def test_labels_that_fit_or_are_unknown_get_none(self):
        cases = {"m m": self.UTM, "deg deg m": self.DEGREES, "ft ft": ("EPSG:2263", "990000 200000")}
        cases |= {"gon gon": (URN + "4807", "52 1"), "rod rod": self.UTM, "ell ell": self.UTM}
        self.wkts(*(point(*place, f'uomLabels="{labels}"') for labels, place in cases.items()), flags=["--strict"])
        self.assertEqual(self.log.count("uomLabels"), 1, self.log)
        self.assertIn('note: the uomLabels "rod rod" cannot be compared', self.log)

    def test_a_gauss_krueger_zone_that_the_epsg_code_lacks(self):
        self.wkts(point("urn:adv:crs:ETRS89_3GK3", "3565000 5935000"), flags=())
        self.assertIn("really in that CRS?", self.warnings[0])
