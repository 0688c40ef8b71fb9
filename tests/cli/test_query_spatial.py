"""GeoSPARQL in queries: values that GDAL and PROJ confirm, warnings, and the index against brute force."""
import csv
import io
import json
import random
import subprocess

from support.case import EXAMPLE, Case, okstra

PREFIXES = """PREFIX : <http://example.org/near/>
PREFIX geo: <http://www.opengis.net/ont/geosparql#>
PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/>
PREFIX unit: <http://qudt.org/vocab/unit/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""


def epsg(code):
    return f"http://www.opengis.net/def/crs/EPSG/0/{code}"


def wkt(text, code=None):
    return f'"{f"<{epsg(code)}> " if code else ""}{text}"^^geo:wktLiteral'


def tool(*command, lines):
    """The numbers in each line that one of PROJ's programs prints."""
    text = "".join(" ".join(map(str, line)) + "\n" for line in lines)
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return [[float(word) for word in line.split()] for line in done.stdout.splitlines()]


def project(code, places):
    """Longitudes and latitudes in the CRS and its axis order. No code means CRS84."""
    if not code:
        return [[round(x, 9), round(y, 9)] for x, y in places]
    lines = tool("cs2cs", "-f", "%.9f", "EPSG:4326", f"EPSG:{code}", lines=[(y, x) for x, y in places])
    return [line[:2] for line in lines]


def geodesics(pairs):
    lines = [(a[1], a[0], b[1], b[0]) for a, b in pairs]
    return [line[2] for line in tool("geod", "-I", "+ellps=WGS84", "-f", "%f", "-F", "%.5f", lines=lines)]


def shape(points):
    """A point, a line or a triangle."""
    listed = [f"{x} {y}" for x, y in points]
    if len(points) == 3:
        return f"POLYGON(({', '.join(listed + listed[:1])}))"
    return f"{'POINT' if len(points) == 1 else 'LINESTRING'}({', '.join(listed)})"


class Spatial(Case):
    def data(self, statements):
        return self.write("data.ttl", PREFIXES + "\n".join(statements))

    def rows(self, query, *inputs):
        answer = self.run_program("query", "-", *inputs, "-f", "json", input=(PREFIXES + query).encode())
        answer = json.loads(answer)
        return [
            tuple(row.get(name, {}).get("value", "").split("/near/")[-1] for name in answer["head"]["vars"])
            for row in answer["results"]["bindings"]
        ]


class KnownValues(Spatial):
    def test_points_within_50_m_of_a_road(self):
        offsets = (10, 40, 80, 600, 5000)
        places = [(400500 + 0.8 * metres, 5700000 - 0.6 * metres) for metres in offsets]
        degrees = tool("cs2cs", "-f", "%.9f", "EPSG:25832", "EPSG:4258", lines=places)
        road = f":road :line {wkt('LINESTRING(400200 5699600, 400800 5700400)', 25832)} ."
        for code, points in ((25832, places), (4258, degrees)):
            data = self.data(
                [road] + [f":t{m} geo:asWKT {wkt(shape([p[:2]]), code)} ." for m, p in zip(offsets, points)]
            )
            for condition in (
                "geof:distance(?a, ?b, uom:metre) < 50",
                '0.05 >= geof:distance(?b, ?a, "http://qudt.org/vocab/unit/KiloM"^^xsd:anyURI)',
                "geof:sfWithin(?b, geof:buffer(?a, 50, unit:M))",
            ):
                query = f"SELECT ?t {{ :road :line ?a . ?t geo:asWKT ?b FILTER({condition}) }} ORDER BY ?t"
                self.assertEqual(self.rows(query, data), [("t10",), ("t40",)], (code, condition))
                self.assertEqual(self.warnings, [])

    def test_distances_agree_with_geod(self):
        generator = random.Random(1)
        pairs = [[(generator.uniform(-180, 180), generator.uniform(-80, 80)) for _ in "ab"] for _ in range(40)]
        pairs += [[(179.99, 65), (-179.99, 65.01)], [(7, 51), (7.0001, 51)]]
        firsts, seconds = project(3857, [a for a, _ in pairs]), project(4326, [b for _, b in pairs])
        data = self.data(
            f"[] :n {n} ; :a {wkt(shape([a]), 3857)} ; :b {wkt(shape([b]), 4326)} ."
            for n, (a, b) in enumerate(zip(firsts, seconds))
        )
        rows = self.rows("SELECT (geof:metricDistance(?a, ?b) AS ?m) { [] :n ?n ; :a ?a ; :b ?b } ORDER BY ?n", data)
        for (metres,), wanted in zip(rows, geodesics(pairs), strict=True):
            self.assertAlmostEqual(float(metres), wanted, delta=0.001)

    def test_grid_values_agree_with_gdal(self):
        generator = random.Random(2)
        corners = [(500000 + 100 * x, 5700000 + 100 * y) for x in range(4) for y in range(3)]
        shapes = [shape(generator.sample(corners, generator.randint(1, 3))) for _ in range(40)]
        table = self.write("shapes.csv", "n,WKT\n" + "".join(f'{n},"{text}"\n' for n, text in enumerate(shapes)))
        relations = "Equals Disjoint Touches Within Contains Overlaps Intersects".split()
        theirs = [f"ST_{name}(a.geometry, b.geometry)" for name in relations + ["Distance"]]
        theirs += ["COALESCE(ST_Area(ST_Intersection(a.geometry, b.geometry)), 0)"]
        sql = (
            f"SELECT a.n AS a, b.n AS b, {', '.join(f'{call} AS c{i}' for i, call in enumerate(theirs))} "
            "FROM shapes a, shapes b WHERE ST_IsValid(a.geometry) AND ST_IsValid(b.geometry)"
        )
        command = ["ogr2ogr", "-f", "CSV", "/vsistdout/", table, "-dialect", "SQLite", "-sql", sql]
        judged = list(csv.reader(io.StringIO(subprocess.run(command, capture_output=True, text=True).stdout)))[1:]
        ours = [f"xsd:integer(geof:sf{name}(?x, ?y))" for name in relations]
        ours += ["geof:metricDistance(?x, ?y)", "geof:metricArea(geof:intersection(?x, ?y))"]
        columns = " ".join(f"({call} AS ?c{i})" for i, call in enumerate(ours))
        data = self.data(f":{n} geo:asWKT {wkt(text, 25832)} ." for n, text in enumerate(shapes))
        rows = self.rows(f"SELECT ?a ?b {columns} {{ ?a geo:asWKT ?x . ?b geo:asWKT ?y }}", data)
        found = {row[:2]: row[2:] for row in rows}
        self.assertGreater(len(judged), 1000)
        for a, b, *values in judged:
            for call, value, wanted in zip(ours, found[a, b], values, strict=True):
                self.assertAlmostEqual(float(value), float(wanted), 4, (call, shapes[int(a)], shapes[int(b)]))

    def test_gml_that_convert_writes_equals_its_wkt(self):
        curve = (
            '<Abschnitt gml:id="a"><Liniengeometrie><gml:Curve gml:id="c" srsName="EPSG:31467"><gml:segments><gml:Arc>'
            "<gml:posList>3500000 5700000 3500010 5700010 3500020 5700000</gml:posList></gml:Arc></gml:segments>"
            "</gml:Curve></Liniengeometrie></Abschnitt>"
        )
        query = "SELECT DISTINCT (geof:sfEquals(?w, ?g) AS ?same) { [] geo:asWKT ?w ; geo:asGML ?g }"
        for source in (EXAMPLE, self.write("arc.xml", okstra(curve))):
            for crs in ("native", "EPSG:4258"):
                self.run_program("convert", source, "--geometry", "both", "--crs", crs, "-o", "both.ttl")
                self.assertEqual(self.rows(query, "both.ttl"), [("true",)])
                self.assertEqual(self.warnings, [])

    def test_answers_agree_with_link(self):
        self.run_program("convert", EXAMPLE, "--crs", "CRS84", "-o", "degrees.ttl")
        shapes = "?a geo:hasGeometry/geo:asWKT ?x . ?b geo:hasGeometry/geo:asWKT ?y"
        for source in (EXAMPLE, "degrees.ttl"):
            self.run_program("link", "spatial", source, "-o", "spatial.ttl")
            for relation in ("sfIntersects", "sfTouches", "sfWithin"):
                linked = self.rows(f"SELECT ?a ?b {{ ?a geo:{relation} ?b }}", "spatial.ttl")
                asked = self.rows(f"SELECT ?a ?b {{ {shapes} FILTER(?a != ?b && geof:{relation}(?x, ?y)) }}", source)
                self.assertTrue(linked)
                self.assertEqual(set(asked), set(linked), relation)
            self.run_program("link", "nearest", source, "--from", "Netzknoten", "--to", "Netzknoten", "-o", "near.ttl")
            query = f"""SELECT ?metres (geof:metricDistance(?x, ?y) AS ?ours)
                {{ ?a o2r:qualifier [ o2r:value ?b ; o2r:distance ?metres ] . {shapes} }}"""
            rows = self.rows(query, source, "near.ttl")
            self.assertTrue(rows)
            for linked, asked in rows:
                self.assertAlmostEqual(float(asked), float(linked), delta=0.001)

    def test_index_finds_what_meets_across_two_kinds_of_degrees(self):
        path = self.data([
            f':a :at {wkt("POINT(51 7)", 4258)} .',
            f':near :on {wkt("POINT(7 51.00000008)")} .',
            f':far :on {wkt("POINT(7 51.0000002)")} .',
        ])
        query = "SELECT ?b { ?a :at ?v . ?b :on ?w FILTER geof:sfEquals(?v, ?w) }"
        self.assertEqual(self.rows(query, path), [("near",)])

    def test_lines_that_are_too_long_for_the_tolerance_get_a_warning(self):
        line = wkt(f"LINESTRING({', '.join(f'{400000 + n} {5700000 + n % 2}' for n in range(3200))})", 25832)
        query = f"SELECT ?w {{ ?s geo:asWKT ?w FILTER geof:sfEquals(?w, geof:transform(?w, <{epsg(4258)}>)) }}"
        self.rows(query, self.data([f":long geo:asWKT {line} ."]))
        self.assertIn("compared exactly", self.warnings[0])

    def test_aggregates_by_group(self):
        squares = [("a", 0), ("a", 5), ("b", 0), ("b", 20)]
        data = self.data(
            f":{name} geo:asWKT {wkt(f'POLYGON(({x} 0, {x + 10} 0, {x + 10} 10, {x} 10, {x} 0))')} ."
            for name, x in squares
        )
        query = """SELECT ?s (geof:area(geof:aggUnion(?w), uom:degree) AS ?area) (geof:aggBoundingBox(?w) AS ?box)
            { ?s geo:asWKT ?w } GROUP BY ?s ORDER BY ?s"""
        self.assertEqual(
            [(name, float(area), box) for name, area, box in self.rows(query, data)],
            [
                ("a", 150, "POLYGON((0 0, 15 0, 15 10, 0 10, 0 0))"),
                ("b", 200, "POLYGON((0 0, 30 0, 30 10, 0 10, 0 0))"),
            ],
        )

    def test_what_cannot_be_compared_gets_a_warning(self):
        far = [f":far{n} geo:asWKT {wkt(f'POINT({n / 10} 10)')} ." for n in range(300)]
        good = f":good geo:asWKT {wkt('POINT(7 51)')} ."
        for literal, words, rows in (
            (wkt("POINT(7 51"), "cannot be read", []),
            (wkt("<urn:x:site> POINT(7 51)"), "urn:x:site", []),
            (wkt("POINT(360000 5650000)"), "no place on the earth", []),
            ('"POINT(7 51)"', "geo:wktLiteral", []),
            (":geometry", "is no literal", []),
            (wkt("POLYGON((7 51, 8 52, 8 51, 7 52, 7 51))"), "Self-intersection", [("odd",)]),
        ):
            data = self.data([*far, good, f":odd geo:asWKT {literal} ."])
            condition = f"geof:metricDistance(?w, {wkt('POINT(7 51)')}) < 10"
            for path, written in (
                ("geo:asWKT", condition),
                ("geo:asGML|geo:asWKT", condition),
                ("geo:asWKT", f"IF({condition}, true, false)"),
            ):
                query = f"SELECT ?s {{ ?s {path} ?w FILTER({written}) }} ORDER BY ?s"
                self.assertEqual(self.rows(query, data), [("good",), *rows])
                self.assertIn(words, "\n".join(self.warnings), written)


class IndexAgainstBruteForce(Spatial):
    """The truth comes from a query with no filter, which has nothing to use an index for."""

    def scatter(self, generator, place, size, codes):
        statements = []
        for code in codes:
            counts = [generator.choice((1, 1, 2, 3)) for _ in range(30)]
            places = []
            for count in counts:
                x, y = (middle + generator.uniform(-size, size) for middle in place)
                # No area lies across the antimeridian.
                width = min(size / 4, abs(180 - x)) if count == 3 else size / 4
                for _ in range(count):
                    east, north = generator.uniform(0, width), generator.uniform(0, size / 4)
                    places.append(((x + east + 180) % 360 - 180, y + north))
            points = iter(project(code, places))
            for count in counts:
                literal = wkt(shape([next(points) for _ in range(count)]), code)
                statements.append(f":n{len(statements)} a :{generator.choice('AB')} ; geo:asWKT {literal} .")
        return self.data(statements)

    def check(self, seed, place, size, codes, metres):
        data = self.scatter(random.Random(seed), place, size, codes)
        left, right = "?a a :A ; geo:asWKT ?x .", "?b a :B ; geo:asWKT ?y ."
        conditions = [
            f"geof:metricDistance(?x, ?y) < {metres}",
            f"{metres / 1000} >= geof:distance(?y, ?x, uom:kilometre)",
            f"geof:distance(?x, ?y, uom:degree) < {metres / 100000}",
            "geof:sfIntersects(?x, ?y)",
            "geof:relate(?y, ?x, 'T********')",
            f"geof:sfIntersects(?y, geof:metricBuffer(?x, {metres}))",
            f"geof:sfWithin(geof:centroid(?y), geof:buffer(?x, {metres}, uom:metre))",
        ]
        columns = " ".join(f"({condition} AS ?c{i})" for i, condition in enumerate(conditions))
        table = self.rows(f"SELECT ?a ?b {columns} {{ {left} {right} }}", data)
        self.assertEqual(self.warnings, [])
        everyone = {row[0] for row in table}

        def expect(query, wanted):
            self.assertEqual(sorted(self.rows(query, data)), sorted(wanted), query)

        truths = [[row[:2] for row in table if row[2 + i] == "true"] for i in range(len(conditions))]
        for condition, pairs in zip(conditions, truths):
            self.assertTrue(0 < len(pairs) < len(table) / 4, (condition, len(pairs)))
            expect(f"SELECT ?a ?b {{ {left} {right} FILTER({condition}) }}", pairs)
        near, pairs = conditions[0], truths[0]
        lonely = everyone - {a for a, _ in pairs}
        expect(f"SELECT ?a {{ {left} FILTER EXISTS {{ {right} FILTER({near}) }} }}", [(a,) for a in everyone - lonely])
        expect(f"SELECT ?a {{ {left} FILTER NOT EXISTS {{ {right} FILTER({near}) }} }}", [(a,) for a in lonely])
        expect(f"SELECT ?a ?b {{ {left} OPTIONAL {{ {right} FILTER({near}) }} }}", pairs + [(a, "") for a in lonely])
        expect(
            f"SELECT ?a ?b {{ {left} {right} BIND(geof:metricDistance(?x, ?y) AS ?d) FILTER(?d < {metres}) }}", pairs
        )
        zone = f"BIND(geof:metricBuffer(?x, {metres}) AS ?zone)"
        expect(f"SELECT ?a ?b {{ {left} {zone} {right} FILTER(geof:sfIntersects(?y, ?zone)) }}", truths[5])
        one = pairs[0][0]
        ((literal,),) = self.rows(f"SELECT ?x {{ :{one} geo:asWKT ?x }}", data)
        constant = near.replace("?x", wkt(literal))
        expect(f"SELECT ?b {{ {right} FILTER({constant}) }}", [(b,) for a, b in pairs if a == one])

    def test_german_grids(self):
        self.check(1, (9, 51), 0.01, [25832, 31467, 4258], 120)

    def test_a_wide_region_with_a_grid_that_is_far_from_true(self):
        self.check(2, (15, 65), 2, [3857, 25833, None], 20000)

    def test_feet(self):
        self.check(3, (-73.8, 40.8), 0.05, [2263, 2263, 4326], 600)

    def test_antimeridian(self):
        self.check(4, (180, -17), 0.1, [None, 4326, 32760], 1500)
