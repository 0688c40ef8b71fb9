"""Geometries for what INSPIRE places on a network by reference."""
import math
import re
import subprocess

from support.case import Case, okstra
from support.gml import tag
from support.wkt import EPSG, points

NET = 'xmlns="urn:x" xmlns:n="http://inspire.ec.europa.eu/schemas/net/4.0"'
EAST, NORTH = 400000, 5700000


def feature(name, *content):
    return tag(f'Thing {NET} gml:id="{name}"', *content)


def shape(kind, positions, crs="EPSG:25832"):
    return tag(f'gml:{kind} srsName="{crs}"', tag("gml:pos" if kind == "Point" else "gml:posList", positions))


def link(name, *corners):
    positions = " ".join(f"{EAST + x} {NORTH + y}" for x, y in corners)
    return feature(name, tag("n:centrelineGeometry", shape("LineString", positions)))


def sequence(name, *links):
    """Each link is written as in "+a"."""
    directed = (tag("n:direction", each[0]) + f'<n:link xlink:href="#{each[1:]}"/>' for each in links)
    return feature(name, *(tag("n:link", tag("n:DirectedLink", each)) for each in directed))


def reference(kind, element, unit="m", **lengths):
    content = (tag(f'n:{name} uom="{unit}"', str(length)) for name, length in lengths.items())
    return tag("n:networkRef", tag(f"n:{kind}", f'<n:element xlink:href="{element}"/>', *content))


def piece(element, start, end, **more):
    return reference("SimpleLinearReference", element, fromPosition=start, toPosition=end, **more)


def at(element, position, **more):
    return reference("SimplePointReference", element, atPosition=position, **more)


NETWORK = (
    link("a", (0, 0), (100, 0)),
    link("b", (100, 50), (100, 0)),
    sequence("ab", "+a", "-b"),
    feature("road", '<n:link xlink:href="#a"/><n:link xlink:href="#b"/>'),
    feature("node", tag("n:geometry", shape("Point", f"{EAST} {NORTH}"))),
)


class References(Case):
    def derive(self, *members, flags=()):
        return self.convert(okstra(*members, *NETWORK), "--derive-geometry", *flags)

    def test_each_kind_of_reference(self):
        cases = {
            piece("#a", 10, 30): ("LINESTRING", [(10, 0), (30, 0)]),
            piece("#a", 0.01, 0.1002, unit="km", offset=0.002): ("LINESTRING", [(10, -2), (100, -2)]),
            at("#b", 20, offset=-3): ("POINT", [(103, 30)]),
            piece("#ab", 90, 120): ("LINESTRING", [(90, 0), (100, 0), (100, 20)]),
            at("#ba", 60, offset=1): ("POINT", [(90, 1)]),
            reference("LinkReference", "#b"): ("LINESTRING", [(100, 50), (100, 0)]),
            reference("NetworkReference", "#node"): ("POINT", [(0, 0)]),
            reference("NetworkReference", "#road"): ("MULTILINESTRING", [(0, 0), (100, 0), (100, 50), (100, 0)]),
            at("#a", 1) + at("#a", 2): ("MULTIPOINT", [(1, 0), (2, 0)]),
        }
        members = [feature(f"F{i}", each) for i, each in enumerate(cases)]
        graph = self.derive(*members, sequence("ba", "+b", "-a"), flags=("--strict",))
        for i, (kind, expected) in enumerate(cases.values()):
            wkt = graph.value(f":F{i}", "geo:hasDefaultGeometry", "geo:asWKT").text
            self.assertIn(f"{EPSG}25832> {kind}(", wkt)
            self.assertEqual([(x - EAST, y - NORTH) for x, y in points(wkt)], expected)
        self.assertEqual(points(graph.wkt(":ab")), [(EAST, NORTH), (EAST + 100, NORTH), (EAST + 100, NORTH + 50)])
        self.assertEqual(graph.value(":road", "geo:hasGeometry", "o2r:derived").text, "network reference")
        self.assertFalse(self.convert(okstra(*NETWORK)).subjects("o2r:derived"))

    def test_an_element_may_be_named_by_its_identifier(self):
        identifier = tag('gml:identifier codeSpace="urn:ids"', "urn:x-inspire:object:id:7")
        named = link("c", (0, 9), (50, 9)).replace("<n:centre", identifier + "<n:centre")
        graph = self.derive(feature("F", at("urn:x-inspire:object:id:7", 5)), named, flags=("--strict",))
        self.assertEqual(points(graph.wkt(":F")), [(EAST + 5, NORTH + 9)])

    def test_positions_in_degrees_are_metres_on_the_ellipsoid(self):
        command = ["geod", "+ellps=WGS84", "-f", "%.9f"]
        steps = "".join(f"52 9 45 {metres}\n" for metres in (19050, *range(0, 20001, 100)))
        judged = subprocess.run(command, input=steps, capture_output=True, text=True, check=True).stdout
        wanted, *course = [" ".join(line.split()[:2]) for line in judged.splitlines()]
        line = shape("LineString", " ".join(course), "urn:ogc:def:crs:EPSG::4258")
        graph = self.derive(feature("long", tag("n:centrelineGeometry", line)), feature("F", at("#long", 19050)))
        for ours, theirs in zip(points(graph.wkt(":F"))[0], wanted.split()):
            self.assertAlmostEqual(ours, float(theirs), 7)

    def test_positions_in_a_distorted_grid_are_true_metres(self):
        def judge(command, text):
            return subprocess.run([*command, "-f", "%.9f"], input=text, capture_output=True, text=True).stdout

        steps = "".join(f"52 9 45 {metres}\n" for metres in (19050, *range(0, 20001, 100)))
        degrees = judge(["geod", "+ellps=WGS84"], steps)
        for crs in ("EPSG:3857", "EPSG:3034"):
            projected = judge(["cs2cs", "EPSG:4326", crs], re.sub(r"\t\S+\n", "\n", degrees))
            wanted, *course = [" ".join(line.split()[:2]) for line in projected.splitlines()]
            line = shape("LineString", " ".join(course), "urn:ogc:def:crs:EPSG::" + crs[5:])
            graph = self.derive(feature("long", tag("n:centrelineGeometry", line)), feature("F", at("#long", 19050)))
            self.assertLess(math.dist(points(graph.wkt(":F"))[0], [*map(float, wanted.split())]), 0.01, crs)

    def test_what_gets_no_geometry_gets_a_warning(self):
        cases = {
            at("#a", 120): "the position 120 m is not on a, which is 100 m long",
            at("#a", 1, unit="percent"): "no length with a known unit",
            reference("SimpleLinearReference", "#a", fromPosition=1): "a position along a is missing",
            at("http://example.org/elsewhere", 1): '"http://example.org/elsewhere" is not in the data',
            at("#road", 1): "road is no unbroken line",
            at("#torn", 1): "torn is no unbroken line",
        }
        for content, cause in cases.items():
            graph = self.derive(feature("F", content), sequence("torn", "+a", "+b"))
            self.assertRegex(self.log, f"test.xml:3: warning: no geometry can be derived for F: .*{cause}")
            self.assertFalse(graph.values(":F", "geo:hasGeometry"))
        self.assertIn("the links of torn do not meet", self.log)
