"""INTERLIS geometries: valid WKT for what is legal, and findings for what is not."""
import math
import random
import re
import subprocess

from support import wkt
from support.interlis import PLACE, Interlis, coords, topic, transfer23, transfer24

DOMAINS = PLACE + "\n!!@CRS=EPSG:2056\nH = COORD 0.000 .. 100.000, 0.000 .. 100.000, 0.0 .. 9.0;"
BODY = """
    STRUCTURE One = s: SURFACE VERTEX P; END One;
    STRUCTURE MultiAny = all: BAG OF One; END MultiAny;
    STRUCTURE MultiSome = all: BAG {1..2} OF One; END MultiSome;
    CLASS A =
      p: P; h: H; any: MultiAny; some: MultiSome;
      line: POLYLINE WITH (STRAIGHTS, ARCS) VERTEX P;
      straight: POLYLINE WITH (STRAIGHTS) VERTEX H;
      simple: POLYLINE WITH (STRAIGHTS, ARCS) VERTEX P WITHOUT OVERLAPS > 0.050;
      surface: SURFACE WITH (STRAIGHTS, ARCS) VERTEX P WITHOUT OVERLAPS > 0.050;
      high: SURFACE WITH (STRAIGHTS, ARCS) VERTEX H WITHOUT OVERLAPS > 0.050;
      area: AREA WITH (STRAIGHTS, ARCS) VERTEX P WITHOUT OVERLAPS > 0.050;
      %s
    END A;
    CLASS B EXTENDS A = area (EXTENDED): AREA WITH (STRAIGHTS); END B;"""
MODELS = {
    "2.3": topic(BODY % "", DOMAINS, version="2.3"),
    "2.4": topic(BODY % "exact: SURFACE VERTEX P; many: MULTISURFACE VERTEX P; areas: MULTIAREA VERTEX P;", DOMAINS),
}
SQUARE = "0 0, 9 0, 9 9, 0 9, 0 0"
TOUCHING = "0 0, 4 0, 3 2, 5 2, 4 0, 9 0, 9 9, 0 9, 0 0"


def line(points):
    return f"<POLYLINE>{coords(*points.split(','))}</POLYLINE>"


def surface(*rings):
    """The lines of a ring are separated by ";"."""
    boundaries = ("".join(map(line, ring.split(";"))) for ring in rings)
    return "<SURFACE>" + "".join(f"<BOUNDARY>{each}</BOUNDARY>" for each in boundaries) + "</SURFACE>"


def multi(*surfaces):
    return f"<MULTISURFACE>{''.join(surfaces)}</MULTISURFACE>"


def with_radius(points, radius):
    return line(points).replace("</ARC>", f"<R>{radius}</R></ARC>")


def overlapping(height):
    """An arc that leaves (10 10), and dips that far below the straight side which ends there."""
    radius = (1 + height**2) / (2 * height)
    end_y = 10 - height + radius - math.sqrt(radius**2 - 9)
    return f"10 10, 14 {end_y:.3f} / 11 {10 - height}, 20 20, 20 10, 10 10"


def in_24(text):
    text = re.sub("<SURFACE><BOUNDARY>(.*?)</BOUNDARY>", r"<SURFACE><EXTERIOR>\1</EXTERIOR>", text)
    text = text.replace("BOUNDARY", "INTERIOR").replace("M.T.", "").replace("TID=", "ili:tid=")
    return re.sub(r"<(/?)(R|[A-Z][A-Z0-9]+)(/?)>", lambda tag: f"<{tag[1]}g:{tag[2].lower()}{tag[3]}>", text)


class Geometries(Interlis):
    def transfer(self, values, version="2.3", **options):
        """Each value is (attribute, content), and its object's id is its index."""
        self.write("m.ili", MODELS[version])
        objects = [f'<M.T.A TID="{i}"><{name}>{content}</{name}></M.T.A>' for i, (name, content) in enumerate(values)]
        return transfer23(*objects, **options) if version == "2.3" else transfer24(*map(in_24, objects), **options)

    def assert_judged(self, cases, version="2.3", **options):
        """Each case is a value, and then a pattern for its one finding, or None."""
        data = self.transfer([case[:2] for case in cases], version, **options)
        findings = self.validate(data, (), status=int(any(case[2] for case in cases)))
        for i, (_, content, pattern) in enumerate(cases):
            said = [f"{each.message} [{each.check}]" for each in findings if each.object == str(i)]
            self.assertEqual(len(said), int(bool(pattern)), (i, pattern, said))
            if pattern:
                self.assertRegex(said[0], pattern, content)

    def invalid_for_gdal(self, texts):
        rows = "".join(f'{i},"{text.split("> ")[-1]}"\n' for i, text in texts.items())
        path = self.write("shapes.csv", "id,WKT\n" + rows)
        query = "SELECT id FROM shapes WHERE ST_IsValid(geometry) <> 1"
        command = ["ogr2ogr", "-f", "CSV", "/vsistdout/", path, "-dialect", "SQLite", "-sql", query]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[1:]


class Converting(Geometries):
    def test_a_boundary_that_touches_itself_is_a_shell_and_holes(self):
        from_the_hole = "3 2, 5 2, 4.0 0; 4 0, 9 0, 9 9, 0 9; 0 9, 0 0, 4.000 0, 3 2"
        two_holes = "1 1, 2 1, 2 2, 3 2, 3 3, 2 2, 1 1"
        graph = self.convert(
            self.transfer(
                [("surface", each) for each in (surface(TOUCHING), surface(from_the_hole), surface(SQUARE, two_holes))]
            ),
            "--strict",
        )
        self.assertIn("POLYGON((0 0, 4 0, 9 0, 9 9, 0 9, 0 0), (4 0, 3 2, 5 2, 4 0))", graph.wkt(":0"))
        texts = {i: graph.wkt(f":{i}") for i in range(3)}
        self.assertEqual([wkt.area(text) for text in texts.values()], [79, 79, 80])
        self.assertEqual(self.invalid_for_gdal(texts), [])

    def test_ends_that_agree_after_rounding_close_a_ring(self):
        graph = self.convert(self.transfer([("surface", surface("1 1, 9 1, 9 9; 9.0002 9, 1.0004 1"))]), "--strict")
        self.assertIn("POLYGON((1 1, 9 1, 9 9, 1 1))", graph.wkt(":0"))

    def test_an_empty_list_of_surfaces_is_an_empty_geometry(self):
        values = [("any", "<M.T.MultiAny/>"), ("any", "<M.T.MultiAny><all/></M.T.MultiAny>"), ("many", multi())]
        graph = self.convert(self.transfer(values, "2.4"), "--strict")
        for i in range(3):
            self.assertIn("MULTIPOLYGON EMPTY", graph.wkt(f":{i}"))

    def test_surfaces_that_share_a_border_or_overlap_are_a_collection(self):
        def wrapped(other):
            parts = "".join(f"<M.T.One><s>{surface(each)}</s></M.T.One>" for each in (SQUARE, other))
            return "any", f"<M.T.MultiAny><all>{parts}</all></M.T.MultiAny>"

        beside = "9 0, 18 0, 9 9, 9 0"
        cases = {
            ("areas", multi(surface(SQUARE), surface(beside))): "GEOMETRYCOLLECTION",
            wrapped(beside): "GEOMETRYCOLLECTION",
            wrapped("9 2, 18 0, 9 7, 9 2"): "GEOMETRYCOLLECTION",
            wrapped("1 1, 2 1, 2 2, 1 1"): "GEOMETRYCOLLECTION",
            wrapped("9 9, 18 9, 18 18, 9 9"): "MULTIPOLYGON",
        }
        graph = self.convert(self.transfer(cases, "2.4"), "--strict")
        texts = {i: graph.wkt(f":{i}") for i in range(len(cases))}
        self.assertEqual([re.search(r"> (\w+)", text)[1] for text in texts.values()], list(cases.values()))
        self.assertFalse(self.invalid_for_gdal(texts))

    def test_the_radius_prevails_over_the_middle_point(self):
        graph = self.convert(self.transfer([("line", with_radius("10 50, 90 50 / 50 60", "50.000"))]))
        self.assertIn("misses its middle point by 10", self.warnings[0])
        for x, y in wkt.points(graph.wkt(":0")):
            self.assertAlmostEqual(math.hypot(x - 50, y - 20), 50, 4)

    def test_a_tolerated_overlap_is_removed_and_keeps_vertices_and_heights(self):
        ring = re.sub(r"(\d)(,| /|$)(?! 20 20)", r"\1 5\2", overlapping(0.04))
        graph = self.convert(self.transfer([("high", surface(ring))]), "--strict")
        points = wkt.points(graph.wkt(":0"))
        self.assertEqual((points[0], {z for _, _, z in points}), ((10, 10, 5), {5}))
        self.assertEqual(min(y for _, y, _ in points), 10)
        self.assertEqual(self.invalid_for_gdal({0: graph.wkt(":0")}), [])
        self.convert(self.transfer([("surface", surface(overlapping(0.06)))]))
        self.assertIn("so the polygon is not valid", self.warnings[0])

    def test_chords_do_not_cut_off_a_hole_near_an_arc(self):
        rings = surface("10 50, 90 50 / 50 90, 10 50", "40 60, 74 81.998, 60 60, 40 60")
        graph = self.convert(self.transfer([("surface", rings)]), "--strict", "--tolerance", "0.5")
        self.assertEqual(self.invalid_for_gdal({0: graph.wkt(":0")}), [])

    def test_every_legal_cusp_gives_a_valid_polygon(self):
        chance = random.Random(1)

        def side(direction):
            """The end and the middle of a segment from (50 50)."""
            length, curvature = chance.uniform(1, 9), chance.choice((0, 0.02, 0.1, 0.11, 0.3, -0.05))
            points = []
            for way in (length, length / 2):
                chord = 2 * math.sin(way * curvature / 2) / curvature if curvature else way
                angle = direction + way * curvature / 2
                points.append(f"{50 + chord * math.cos(angle):.3f} {50 + chord * math.sin(angle):.3f}")
            return points[0], f" / {points[1]}" if curvature else ""

        values = []
        for _ in range(400):
            direction = chance.uniform(0, 7)
            out, back = side(direction), side(direction + chance.choice((0, 0.01, 0.1)) * chance.uniform(-1, 1))
            values.append(("surface", surface(f"50 50, {out[0]}{out[1]}, {back[0]}, 50 50{back[1]}")))
        data = self.transfer(values)
        legal = set(range(len(values))) - {int(each.object) for each in self.validate(data, ())}
        self.assertGreater(len(legal), 100)
        graph = self.convert(data)
        self.assertEqual(self.invalid_for_gdal({i: graph.wkt(f":{i}") for i in legal}), [])
        self.convert(self.transfer([values[i] for i in legal]), "--strict", "--tolerance", "0.05")


class Validating(Geometries):
    def test_types(self):
        one = f"<M.T.One><s>{surface(SQUARE)}</s></M.T.One>"
        self.assert_judged(
            [
                ("line", coords("1 1"), r"holds a point, and its type is POLYLINE \[datatype"),
                ("any", surface(SQUARE), "is a single geometry, and its type is a structure"),
                ("any", f"<M.T.MultiAny><all>{one}{one}</all></M.T.MultiAny>", None),
                ("any", "<M.T.MultiAny/>", None),
                ("some", "<M.T.MultiSome/>", r"has 0 parts, and must have at least 1 \[cardinality"),
                ("some", f"<M.T.MultiSome><all>{one * 3}</all></M.T.MultiSome>", "at most 2"),
                ("p", coords("1 1 1"), "has a height, and its domain has 2 axes"),
                ("straight", line("1 1 1, 2 2"), "2 2 has no height"),
                ("straight", line("1 1 1, 3 1 1 / 2 2"), "to 3 1 is an arc"),
                ("p", coords("-0.0005 100.0004"), None),
                ("p", coords("1 100.0005"), r"100.0005 is outside the range of axis 2 \[facet"),
                ("h", coords("1 1 9.04"), None),
                ("h", coords("1 1 9.05"), "axis 3"),
                ("p", coords("1e999 1"), "axis 1"),
                ("p", coords("1 1").replace("</COORD>", "<C4>1</C4></COORD>"), "C4 is no part of a point"),
                ("line", line("0 1, 9 9 / 0 5"), None),
                ("line", line("0 1, 0 9 / -1 5"), "-1 is outside"),
                ("line", with_radius("10 50, 90 50 / 50 70", "-50.000"), None),
                ("line", with_radius("10 50, 30.001 50 / 20 59.95", "10.000"), None),
                ("line", with_radius("10 50, 90 50 / 50 70.003", "50.000"), "misses its middle point by 0.003"),
                ("line", with_radius("10 50, 90 50 / 50 70", "30"), "too short"),
                ("line", with_radius("10 50, 90 50 / 50 70", "x"), "no positive number"),
            ]
        )

    def test_lines_and_surfaces(self):
        self.assert_judged(
            [
                ("line", line("0 0, 9 9, 9 0, 0 9"), None),
                ("line", line("0 0, 1 1, 1.0004 1"), r"a point is repeated at 1.0004 1 \[topology"),
                ("line", line("0 0, 2 2 / 3 3"), "middle point is not between"),
                ("simple", line("0 0, 9 9, 9 0, 0 9"), "crosses itself at 4.5 4.5"),
                ("simple", line(SQUARE), None),
                ("simple", line("0 0, 4 0, 5 5, 3 5, 4 0"), None),
                ("simple", line("0 0, 9 0, 4 0"), "vertex lies within another segment at 4 0"),
                ("surface", surface("10 10, 10 10 / 20 10"), None),
                ("surface", surface(overlapping(0.049)), None),
                ("surface", surface(overlapping(0.06)), "overlaps by 0.06, and may by 0.05"),
                ("surface", surface("0 0, 9 9, 9 0, 0 9, 0 0 / 0.5 4"), "crosses itself"),
                ("surface", surface(TOUCHING), None),
                ("surface", surface("0 0, 4 4, 9 0, 9 9, 4 4, 0 9, 0 0"), "passes a vertex twice at 4 4"),
                ("surface", surface("0 0, 9 0, 9 9; 0 0, 0 9, 9 9"), "does not start where the one before it ends"),
                ("surface", surface(SQUARE, "0 0, 2 1, 1 2, 0 0", "2 1, 4 1, 4 2, 2 1"), None),
                ("surface", surface("0 0, 9 0, 9 9"), r"a boundary is not closed at 9 9 \[geometry"),
                ("surface", surface(SQUARE, "0 0, 9 9, 6 3, 0 0"), "falls apart"),
                ("surface", surface(SQUARE, "4 0, 5 2, 3 2, 4 0"), "vertex lies within another segment at 4 0"),
                ("surface", surface("1 1, 2 1, 2 2, 1 1", SQUARE), "inner boundary lies outside"),
                ("surface", surface(SQUARE, "1 1, 8 1, 8 8, 1 1", "6 2, 7 2, 7 3, 6 2"), "lies outside"),
                ("surface", surface("10 50, 90 50 / 50 90, 10 50", "40 80, 60 80, 50 89.999, 40 80"), None),
                ("surface", surface("10 50, 90 50 / 50 90, 10 50", "40 80, 60 80, 50 90.001, 40 80"), "crosses"),
                ("p", "<COORD><C2>1</C2><C1>2</C1></COORD>", "second axis in front of its first"),
            ]
        )
        self.assertIn("geometry 5/simple passes a vertex twice at 4 0", self.warnings[0])

    def test_the_rules_of_version_24(self):
        beside = surface("9 0, 18 0, 9 9, 9 0")
        self.assert_judged(
            [
                ("surface", surface(TOUCHING), "passes a vertex twice"),
                ("simple", line("0 0, 4 0, 5 5, 3 5, 4 0"), "passes a vertex twice at 4 0"),
                ("exact", surface(overlapping(0.0006)), None),
                ("exact", surface(overlapping(0.002)), "may by 0.0007"),
                ("surface", multi(surface(SQUARE)), "is a multi form, and its type is SURFACE"),
                ("many", surface(SQUARE), "is a single geometry"),
                ("many", multi(surface(SQUARE), surface("9 9, 18 9, 18 18, 9 9")), None),
                ("many", multi(surface(SQUARE), beside), "has a segment twice"),
                ("many", multi(surface(SQUARE), surface("1 1, 2 1, 2 2, 1 1")), "its surfaces overlap"),
                ("areas", multi(surface(SQUARE), beside), None),
                ("areas", multi(surface("1 1, 2 1, 2 2, 1 1")), r"overlaps that of 9 \(line 11\)"),
            ],
            "2.4",
        )
        extract = 'T ili:bid="b" ili:consistency="INCOMPLETE"'
        self.assert_judged([("surface", multi(surface(SQUARE)), None)], "2.4", basket=extract)

    def test_areas(self):
        self.assert_judged(
            [
                ("area", surface("0 0, 9 0, 9 9 / 10 4, 0 9, 0 0", "3 3, 6 3, 6 6, 3 3"), None),
                ("area", surface("9 0, 18 0, 18 9, 9 9, 9 0 / 10 4"), None),
                ("area", surface("3 3, 6 6, 6 3, 3 3"), None),
                ("area", surface("1 6, 2 6, 2 7, 1 6"), r"overlaps that of 0 \(line 2\) at 2 6 \[topology"),
                ("area", surface("0 9, 4 9, 9 9, 9 18, 0 9"), "touches that of 0 .* has a vertex, at 4 9"),
                ("area", surface("30 30, 39 30, 39 39, 30 30"), None),
                ("area", surface("39 39, 39 30, 30 30, 39 39"), "overlaps that of 5"),
                ("area", surface("50 0, 59 0, 59 9, 50 0"), None),
                ("area", surface("59 0, 68 0, 59 9, 59 0 / 58.9 4"), "overlaps that of 7"),
                ("area", surface("70 70, 80 70, 80 60, 70 70"), None),
                ("area", surface("70 70, 74 70.323 / 71 69.96, 70 80, 70 70"), None),
                ("surface", surface(SQUARE), None),
            ]
        )

    def test_an_area_spans_the_subclasses_in_one_basket(self):
        self.write("m.ili", MODELS["2.3"])
        first, second = (f'<M.T.{name} TID="{name}"><area>{surface(SQUARE)}</area></M.T.{name}>' for name in "AB")
        self.assertEqual([each.object for each in self.validate(transfer23(first, second), ())], ["B"])
        self.validate(transfer23(first, '</M.T><M.T BID="c">', second), (), status=0)

    def test_a_large_area_among_many_small_ones(self):
        edge = ", ".join(f"{x} 1" for x in range(80, -1, -1))
        cases = [("area", surface(f"0 0, 80 0, {edge}, 0 0"), None)]
        cases += [("area", surface(f"{x} 1, {x + 1} 1, {x} 2, {x} 1"), None) for x in range(80)]
        self.assert_judged(cases + [("area", surface("40 1, 41 1, 40 0.5, 40 1"), "overlaps that of 0 ")])
