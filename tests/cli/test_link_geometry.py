"""link spatial and link nearest, against Oxigraph's GeoSPARQL functions and against brute force."""
import math
import random

from support.case import BASE, EXAMPLE, ROOT
from support.linking import (
    ENGINEERING,
    LinkCase,
    distance_to_line,
    feature,
    from_degrees,
    in_space,
    literal,
    wkt_of,
)

RELATIONS = ("Intersects", "Within", "Contains", "Touches", "Crosses", "Overlaps")
SQUARE = "POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))"
A_TO_B = ("--from", "A", "--to", "B")


def grid_shape(rng):
    """On a coarse grid, so that shapes often share points and edges."""
    x, y, width, height = rng.randint(0, 6), rng.randint(0, 6), rng.randint(1, 4), rng.randint(1, 4)
    corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]
    diagonal = [(x, y), (x + width, y + width)]
    return rng.choice([corners[:1], corners[:2], corners[1:3], corners[:3], diagonal, corners, corners])


def walk(rng, start, spread, step, count):
    points = [(start[0] + rng.uniform(0, spread), start[1] + rng.uniform(0, spread))]
    while len(points) < count:
        points.append((points[-1][0] + rng.uniform(-step, step), points[-1][1] + rng.uniform(-step, step)))
    return points


class Spatial(LinkCase):
    def relations(self, *arguments):
        """The relations' short names for each pair."""
        found = {}
        for subject, predicate, value in self.links("spatial", *arguments):
            found.setdefault(subject[1:] + value[1:], set()).add(predicate[len("geo:sf") :])
        return found

    def test_equals_oxigraph_on_all_pairs(self):
        for seed in range(2):
            rng = random.Random(seed)
            path = self.turtle(*(feature(f"f{i}", wkt_of(grid_shape(rng)), None) for i in range(45)))
            tests = " ".join(f"(geof:sf{name}(?x, ?y) AS ?{name})" for name in RELATIONS)
            rows = self.oxigraph(
                (self.folder / path).read_bytes(),
                query="PREFIX geo: <http://www.opengis.net/ont/geosparql#> "
                f"PREFIX geof: <http://www.opengis.net/def/function/geosparql/> SELECT ?a ?b {tests} "
                "{ ?a geo:hasGeometry/geo:asWKT ?x . ?b geo:hasGeometry/geo:asWKT ?y FILTER(?a != ?b) }",
            )
            expected = {
                (row["a"].replace(BASE, ":"), f"geo:sf{name}", row["b"].replace(BASE, ":"))
                for row in rows
                for name in RELATIONS
                if row[name] == "true"
            }
            self.assertEqual(len({predicate for _, predicate, _ in expected}), len(RELATIONS))
            self.assertEqual(self.links("spatial", path), expected)

    def test_buffer_is_in_metres_for_degrees(self):
        rng = random.Random(3)
        points = [walk(rng, (7, 52), 0.01, 0, 1) for _ in range(60)]
        lines = [walk(rng, (7, 52), 0.01, 0.0005, 4) for _ in range(20)]
        path = self.turtle(
            *(feature(f"a{i}", wkt_of(point), None, "A") for i, point in enumerate(points)),
            *(feature(f"b{i}", wkt_of(line), None, "B") for i, line in enumerate(lines)),
        )
        expected = set()
        for i, (point,) in enumerate(points):
            for j, line in enumerate(lines):
                spot, course = in_space(point), [in_space(vertex) for vertex in line]
                if distance_to_line(spot, course) <= 70:
                    expected |= {(f":a{i}", "geo:sfIntersects", f":b{j}"), (f":a{i}", "geo:sfWithin", f":b{j}")}
                if all(math.dist(spot, vertex) <= 70 for vertex in course):
                    expected.add((f":a{i}", "geo:sfContains", f":b{j}"))
        self.assertEqual(len({predicate for _, predicate, _ in expected}), 3)
        self.assertEqual(self.links("spatial", path, "--buffer", 70, *A_TO_B), expected)

    def test_buffer_of_a_small_ring_has_no_hole(self):
        path = self.turtle(
            feature("a", "LINESTRING(7 51, 7.00001 51, 7.00001 51.00001, 7 51.00001, 7 51)", None, "A"),
            feature("b", "LINESTRING(7 51, 7.0001 51.0001)", None, "B"),
        )
        self.assertIn((":a", "geo:sfContains", ":b"), self.links("spatial", path, "--buffer", 100, *A_TO_B))

    def test_edges_are_shared_across_utm_zones(self):
        corners = [(12, 52), (12, 52.001), (11.999, 52.001), (12.001, 52.001)]
        west, east = ([(round(x, 3), round(y, 3)) for x, y in from_degrees(corners, code)] for code in (25832, 25833))
        path = self.turtle(
            feature("a", wkt_of([west[0], west[1], west[2], west[0]]), 25832),
            feature("b", wkt_of([east[0], east[1], east[3], east[0]]), 25833),
            feature("c", "POINT(52.0008 12.0002)", 4258),
        )
        found = self.relations(path)
        self.assertEqual((found["ab"], found["cb"]), ({"Intersects", "Touches"}, {"Intersects", "Within"}))
        self.assertNotIn("ca", found)

    def test_several_geometries_are_one_and_the_default_wins(self):
        path = self.turtle(
            feature("a", SQUARE),
            feature("a", "POLYGON((5 0, 20 0, 20 10, 5 10, 5 0))"),
            feature("a", "POINT(50 50)"),
            feature("a", "LINESTRING(60 0, 70 0)"),
            feature("b", "LINESTRING(1 1, 19 1)"),
            feature("c", "POINT(50 50)"),
            feature("d", SQUARE),
            f":d geo:hasDefaultGeometry [ geo:asWKT {literal('POINT(90 90)')} ] .",
            f":e a :Thing ; geo:asWKT {literal('POINT(65 0)')} .",
        )
        found = self.relations(path)
        self.assertEqual(set(found), {"ab", "ba", "ac", "ca", "ae", "ea"})
        for pair in ("ba", "ca", "ea"):
            self.assertEqual(found[pair], {"Intersects", "Within"})
        self.assertEqual(self.warnings, [])

    def test_a_copy_in_another_crs_changes_nothing(self):
        expected = self.run_program("link", "spatial", EXAMPLE)
        self.assertIn(b"sfTouches", expected)
        self.run_program("convert", EXAMPLE, "--crs", "CRS84", "--crs", "native", "--crs", "EPSG:25833", "-o", "a.nt")
        lines = (self.folder / "a.nt").read_text().splitlines(keepends=True)
        random.Random(1).shuffle(lines)
        self.assertEqual(self.run_program("link", "spatial", "-", input="".join(lines).encode()), expected)

    def test_a_solid_counts_as_seen_from_above(self):
        faces = [
            "0 0 0, 10 0 0, 10 10 0, 0 10 0, 0 0 0",
            "0 0 5, 10 0 5, 10 10 5, 0 10 5, 0 0 5",
            "0 0 0, 10 0 0, 10 0 5, 0 0 5, 0 0 0",
        ]
        solid = f"MULTIPOLYGON Z ({', '.join(f'(({face}))' for face in faces)})"
        wall = f"POLYGON Z (({faces[2]}))"
        found = self.relations(self.turtle(feature("a", solid), feature("b", "POINT(5 5)"), feature("w", wall)))
        self.assertEqual((found["ab"], found["wa"]), ({"Intersects", "Contains"}, {"Intersects", "Touches"}))
        self.assertEqual(self.warnings, [])

    def test_faults_are_repaired_or_left_out_with_a_warning(self):
        path = self.turtle(
            feature("a", "POLYGON((0 0, 10 10, 10 0, 0 10, 0 0))"),
            feature("b", "POINT(1 5)"),
            feature("c", "POLYGON((0 0, 9 0, 9 9))"),
            feature("d", "POINT(1"),
            feature("e", "POINT EMPTY"),
            f"[] geo:hasGeometry [ geo:asWKT {literal(SQUARE)} ] . :g geo:hasGeometry [ geo:asGML '' ] .",
        )
        self.assertEqual(self.relations(path), {"ab": {"Intersects", "Contains"}, "ba": {"Intersects", "Within"}})
        for words in ("Self-intersection", "repaired", "c is invalid", "expected a number", "blank", "no geo:asWKT"):
            self.assertIn(words, self.log)

    def test_what_cannot_be_measured_is_left_out_with_a_warning(self):
        path = self.turtle(
            feature("a", "POINT(7 52)", None),
            feature("b", "POLYGON((7 52.1, 7.1 52.1, 7 52.2, 7 52.1), EMPTY)", None),
            feature("c", "POLYGON((-180 -90, 180 -90, 180 90, -180 90, -180 -90))", None),
            feature("d", "POINT(400000 5700000)", None),
            feature("e", "LINESTRING(-1e308 0, 1e308 1e308)"),
        )
        self.assertEqual(set(self.relations(path, "--buffer", 12000)), {"ab", "ba"})
        self.assertRegex(self.log, "(?s)/e has coordinates.*/c reaches too far.*/d has no place")

    def test_engineering_coordinates_stay_in_their_file(self):
        first = self.turtle(feature("a", SQUARE, ENGINEERING), feature("b", "POINT(1 1)", ENGINEERING), name="1.ttl")
        second = self.turtle(feature("c", "POINT(2 2)", ENGINEERING), feature("d", "POINT(3 3)"), name="2.ttl")
        self.assertEqual(set(self.relations(first, second)), {"ab", "ba"})
        self.assertEqual(len(self.warnings), 2)
        self.assertEqual(set(self.relations(first, second, "--shared-ids")), {"ab", "ba", "ac", "ca"})
        self.assertEqual(len(self.relations(first, second, "--source-crs", "EPSG:25832")), 6)
        self.refused("link", "spatial", first, "--source-crs", "nowhere", status=2)


class Nearest(LinkCase):
    def check(self, found, points, lines, within=math.inf):
        expected = {}
        for i, point in enumerate(points):
            metres, index = min((distance_to_line(point, line), j) for j, line in enumerate(lines))
            if metres <= within:
                expected[f":a{i}"] = f":b{index}", metres
        self.assertEqual({a: b for a, (b, _) in found.items()}, {a: b for a, (b, _) in expected.items()})
        for name, (_, metres) in expected.items():
            self.assertAlmostEqual(found[name][1], metres, delta=0.003)

    def test_equals_brute_force_in_one_grid(self):
        rng = random.Random(5)
        points = [walk(rng, (400000, 5700000), 2000, 0, 1)[0] for _ in range(80)]
        lines = [walk(rng, (400000, 5700000), 2000, 40, rng.choice([1, 2, 9, 9, 9, 450])) for _ in range(25)]
        path = self.turtle(
            *(feature(f"a{i}", wkt_of([point]), kind="A") for i, point in enumerate(points)),
            *(feature(f"b{i}", wkt_of(line), kind="B") for i, line in enumerate(lines)),
        )
        self.check(self.nearest(path, *A_TO_B), points, lines)
        near = self.nearest(path, *A_TO_B, "--within", 60)
        self.assertTrue(0 < len(near) < len(points))
        self.check(near, points, lines, 60)

    def test_equals_brute_force_on_the_ellipsoid(self):
        """Also with groups on three continents, and in Web Mercator, whose own metres are far off."""
        cases = [
            ([(11.99, 52)], [25832, 25833, None, 4326, 4647]),
            ([(7, 52)], [3857]),
            ([(7, 52), (-70, -33), (139, 35)], [None]),
        ]
        for seed, (starts, codes) in enumerate(cases):
            rng = random.Random(seed)
            shapes = [walk(rng, starts[i % len(starts)], 0.02, 0.0005, 1 if i < 60 else 5) for i in range(100)]
            flat = [point for shape in shapes for point in shape]
            places = {None: flat, 4326: [point[::-1] for point in flat]}
            places = {code: dict(zip(flat, places.get(code) or from_degrees(flat, code))) for code in codes}
            statements = []
            for i, shape in enumerate(shapes):
                code, name = rng.choice(codes), f"a{i}" if i < 60 else f"b{i - 60}"
                statements.append(feature(name, wkt_of([places[code][p] for p in shape]), code, name[0].upper()))
            spatial = [[in_space(point) for point in shape] for shape in shapes]
            found = self.nearest(self.turtle(*statements), *A_TO_B)
            self.check(found, [shape[0] for shape in spatial[:60]], spatial[60:])

    def test_never_itself_and_a_tie_goes_to_the_first_iri(self):
        path = self.turtle(
            feature("z", "POINT(500003 0)"), feature("m", "POINT(500000 0)"), feature("c", "POINT(500000 3)")
        )
        arguments = ("--from", "Thing", "--to", BASE + "Thing")
        self.assertEqual(self.nearest(path, *arguments), {":z": (":m", 3), ":m": (":c", 3), ":c": (":m", 3)})
        self.assertEqual(len(self.nearest(path, *arguments, "--within", 3)), 3)
        self.assertEqual(self.nearest(path, *arguments, "--within", 0), {})
        self.assertEqual(self.nearest(self.turtle(feature("a", SQUARE)), *arguments), {})

    def test_subclasses_come_from_the_model_or_the_rdf(self):
        expected = self.nearest(
            EXAMPLE, "--from", "Netzknoten", "--to", "Abschnitt_oder_Ast", "-s", ROOT / "examples/model.xmi"
        )
        self.assertEqual(len(expected), 5)
        hierarchy = self.turtle(
            "okstra:Abschnitt rdfs:subClassOf :Way . okstra:Ast rdfs:subClassOf :Way .",
            ":Way rdfs:subClassOf :Line . :Line rdfs:subClassOf :Way .",
        )
        other_version = "http://okstraowl.org/def/2020/okstraowl#Netzknoten"
        self.assertEqual(self.nearest(EXAMPLE, hierarchy, "--from", other_version, "--to", "Line"), expected)

    def test_a_nested_value_lends_its_geometry(self):
        path = self.turtle(
            f":a a :A ; :shape <{BASE}a/shape> ; :neighbour :c .",
            f"<{BASE}a/shape> :part [ geo:hasGeometry [ geo:asWKT {literal('POINT(500000 0)')} ] ] .",
            feature("b", "POINT(500004 0)", kind="B"),
            feature("c", "POINT(500003 0)"),
        )
        self.assertEqual(self.nearest(path, *A_TO_B), {":a": (":b", 4)})

    def test_mistakes_are_explained(self):
        error = self.refused("link", "nearest", EXAMPLE, "--from", "Baum_", "--to", "Abschnitt")
        self.assertRegex(error, '"Baum_".* Abschnitt, .*Netzknoten')
        self.assertIn("has a geometry", self.refused("link", "nearest", EXAMPLE, "--from", "Strasse", "--to", "Ast"))
        for arguments in (
            ("nearest", EXAMPLE, "--from", "Ast"),
            ("nearest", EXAMPLE, *A_TO_B, "--within", "-1"),
            ("network", EXAMPLE, "--buffer", "1"),
            ("mapped", EXAMPLE),
            ("spatial",),
            (EXAMPLE, EXAMPLE),
        ):
            self.refused("link", *arguments, status=2)
