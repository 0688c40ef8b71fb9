"""Subtypes of geometries, GML 3.3, TINs, and whatever else a geometry holds besides plain positions."""
import math
import random
import re
import subprocess

from support.checking import Checking
from support.gml import SQUARE, curve, document, line, point, polygon, tag
from support.graph import Literal
from support.wkt import EPSG, area, paths, points, strays

CE = 'xmlns:c="http://www.opengis.net/gml/3.3/ce"'
TIN = 'xmlns:t="http://www.opengis.net/gml/3.3/tin"'
SCHEMA = """<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:gml="http://www.opengis.net/gml/3.2"
 xmlns:x="urn:x" targetNamespace="urn:x" elementFormDefault="qualified">
<element name="F" substitutionGroup="gml:AbstractFeature"><complexType><complexContent>
 <extension base="gml:AbstractFeatureType"><sequence><element name="shape" type="gml:GeometryPropertyType"/>
 </sequence></extension></complexContent></complexType></element>
<complexType name="HighType"><complexContent><extension base="gml:PointType">
 <sequence><element name="height" type="double"/></sequence><attribute name="by" type="string" default="eye"/>
 </extension></complexContent></complexType>
<element name="High" type="x:HighType" substitutionGroup="gml:Point"/>
<element name="Higher" substitutionGroup="x:High"/>
<element name="Bend" type="gml:ArcType" substitutionGroup="gml:AbstractCurveSegment"/>
<element name="Bow" substitutionGroup="gml:ArcString"/>
<element name="Sweep" substitutionGroup="gml:AbstractCurveSegment"><complexType><complexContent>
 <extension base="gml:AbstractCurveSegmentType"><sequence><element ref="gml:pos"/>
 <element name="radius" type="gml:LengthType"/><element name="startAngle" type="double"/>
 <element name="angularDistance" type="double"/></sequence></extension></complexContent></complexType></element>
<element name="Wave" substitutionGroup="gml:AbstractCurve"><complexType><complexContent>
 <extension base="gml:AbstractCurveType"><sequence><element ref="gml:posList"/></sequence></extension>
 </complexContent></complexType></element>
</schema>"""


def center_arc(center, radius, start, end, name="ArcByCenterPoint", prefix=""):
    measures = ('radius uom="m"', radius), ('startAngle uom="deg"', start), ('endAngle uom="deg"', end)
    return tag(name, tag("pos", center), *(tag(prefix + each, str(value)) for each, value in measures))


def ring_of(*segments):
    return tag("Polygon", tag("exterior", tag("Ring", tag("curveMember", curve(*segments)))))


def in_space(positions, name="LineStringSegment"):
    return tag(name, tag('posList srsDimension="3"', positions))


def tin(posts, *constraints, length=1000):
    maximum = tag('maxLength uom="m"', str(length))
    return tag("Tin", "<trianglePatches/>", *constraints, maximum, in_space(posts, "controlPoint"))


def triangles(wkt):
    return {frozenset(ring) for ring in paths(wkt)}


class Kinds(Checking):
    def wkts(self, *geometries, flags=("--strict",), **options):
        self.last = self.convert(document(*geometries, **options), *flags)
        return [self.last.wkt(f":F{i}").removeprefix(f"{EPSG}25832> ") for i in range(len(geometries))]

    def assert_problems(self, cases, *flags):
        """Each geometry gets a warning with its cause, and is kept as GML."""
        for start in range(0, len(cases), 3):
            some = list(cases.items())[start : start + 3]
            self.last = self.convert(document(*(geometry for geometry, _ in some)), *flags)
            self.assertEqual(len(self.warnings), len(some), self.log)
            for i, ((_, cause), warning) in enumerate(zip(some, self.warnings)):
                self.assertRegex(warning, f"{cause}.*kept as geo:asGML")
                self.assertTrue(self.last.value(f":F{i}", "geo:hasGeometry", "geo:asGML"))
            self.assertNotIn("EMPTY", self.last.text)

    def test_a_subtype_is_a_geometry_and_keeps_what_it_adds(self):
        high = tag('x:High gml:id="p" by="GPS"', tag("pos", "1 2"), tag("x:height", "4"))
        vertex = tag("pointProperty", high.replace("High", "Higher").replace('"p"', '"v"'))
        geometries = high, tag("LineString", vertex, '<pointProperty xlink:href="#p"/>', tag("pos", "3 4"))
        self.write("x.xsd", SCHEMA)
        for flags, datatype in (((), None), (("-s", "x.xsd"), "xsd:double")):
            wkts = self.wkts(*geometries, flags=("--strict", *flags))
            self.assertEqual(wkts, ["POINT(1 2)", "LINESTRING(1 2, 1 2, 3 4)"])
            self.assertEqual(self.last.values(":p", "rdf:type"), {"sf:Point", "urn:x#High"})
            self.assertEqual(self.last.value(":p", "urn:x#height___High"), Literal("4", datatype))
            self.assertEqual(self.last.value(":p", "urn:x#by___High"), Literal("GPS"))
            self.assertIn("urn:x#Higher", self.last.values(":v", "rdf:type"))
        self.run_program("validate", "test.xml", "-s", "x.xsd", "--strict")
        plain = self.write("plain.xml", document(high.replace(' by="GPS"', "")))
        self.assertEqual(self.convert(plain, "-s", "x.xsd").value(":p", "urn:x#by___High"), Literal("eye"))
        self.assertEqual(self.violators(self.prepare("high", ["x.xsd"], (), plain)), [[set()]])

    def test_subtypes_are_known_by_their_content(self):
        segments = tag("segments", line("0 0 1 1", "LineStringSegment"))
        members = tag("curveMember", line("0 0 1 1")), tag("curveMember", line("1 1 2 0"))
        square = "POLYGON((0 0, 4 0, 4 4, 0 4, 0 0))"
        cases = {
            tag("x:Piste", tag("coordinates", "1, 2")): "POINT(1 2)",
            tag("x:Viiva", tag("coordinates", "1,2 3,4")): "LINESTRING(1 2, 3 4)",
            line("1 2 3 4", "x:Murtoviiva"): "LINESTRING(1 2, 3 4)",
            polygon(SQUARE, "x:Alue"): square,
            tag("x:ElevatedCurve", segments, tag("x:elevation", "3")): "LINESTRING(0 0, 1 1)",
            tag("x:Surface", tag("patches", polygon(SQUARE, "PolygonPatch"))): square,
            tag("x:CompositeCurve", *members): "LINESTRING(0 0, 1 1, 2 0)",
            tag("x:Lines", *members): "MULTILINESTRING((0 0, 1 1), (1 1, 2 0))",
            tag('x:Turned orientation="-"', tag("baseCurve", line("0 0 1 1"))): "LINESTRING(1 1, 0 0)",
            tag("pos", "5 6"): "POINT(5 6)",
            line("1 2 3 4", "x:MultiPoint"): "MULTIPOINT((1 2), (3 4))",
            line(SQUARE, "x:Polygon"): square,
        }
        self.assertEqual(self.wkts(*cases), list(cases.values()))
        self.assertIn("note: <Murtoviiva> is read as a line string", self.log)

    def test_a_segment_that_may_be_curved_gets_one_warning(self):
        bend, straight = (curve(line("9 0 0 9 -9 0", name)) for name in ("x:Bend", "x:LineSegment"))
        self.assertEqual(set(self.wkts(bend, bend, straight, flags=())), {"LINESTRING(9 0, 0 9, -9 0)"})
        self.assertEqual(len(self.warnings), 1, self.log)
        self.assertIn("<Bend> may be curved, but is read as straight lines", self.warnings[0])

    def test_the_arcs_of_s100_turn_clockwise_from_north(self):
        def sweep(center, start, distance):
            parameters = ('x:radius uom="KM"', 1), ("x:startAngle", start), ("x:angularDistance", distance)
            return curve(tag("x:Sweep", tag("pos", center), *(tag(name, str(value)) for name, value in parameters)))

        self.write("x.xsd", SCHEMA)
        circle = curve(tag("x:S100_CircleByCenterPoint", tag("pos", "0 0"), tag('x:radius uom="m"', "9")))
        (wkt,) = self.wkts(circle)
        self.assertEqual({round(math.hypot(*each), 3) for each in points(wkt)}, {9})
        for flags in ("--strict",), ("--strict", "-s", "x.xsd"):
            right, left = map(points, self.wkts(sweep("0 0", 0, 90), sweep("0 0", 90, -180), flags=flags))
            self.assertEqual((right[0], right[-1], left[0], left[-1]), ((0, 1000), (1000, 0), (1000, 0), (-1000, 0)))
            self.assertGreaterEqual(min(y for _, y in right + left), 0)
        (wkt,) = self.wkts(sweep("0 0", 0, 90), crs="urn:ogc:def:crs:EPSG::4326")
        self.assertLess(math.dist(points(wkt)[0], (1000 / 110574, 0)), 1e-7)
        self.assertLess(math.dist(points(wkt)[-1], (0, 1000 / 111319)), 1e-7)

    def test_the_schema_says_what_positions_mean(self):
        self.write("x.xsd", SCHEMA)
        arcs = [curve(line("9 0 0 9 -9 0", name)) for name in ("Arc", "x:Bend", "x:Bow")]
        self.assertEqual(len(set(self.wkts(*arcs, flags=("--strict", "-s", "x.xsd")))), 1)
        self.assert_problems({line("0 0 1 1 2 0", "x:Wave"): "WKT has nothing for a Wave"}, "-s", "x.xsd")

    def test_compact_encodings_agree_with_gdal(self):
        bulge = tag("posList", "0 0 8 0") + tag("c:bulge", "2") + tag("c:normal", "-1")
        geometries = [
            line("0 0 4 0 5 3 0 4", f"c:SimplePolygon {CE}"),
            line("0 0 4 0 4 4 0 4", f"c:SimpleRectangle {CE}"),
            tag(f"c:SimpleTriangle {CE}", tag("pos", "0 0"), tag("pos", "4 0"), tag("pos", "0 3")),
            line("1 2 3 4", f"c:SimpleMultiPoint {CE}"),
            line("9 0 0 9 -9 0", f"c:SimpleArc {CE}"),
            line("9 0 0 9 -9 0 -10 -1 -11 0", f'c:SimpleArcString {CE} numArc="2"'),
            line("9 0 0 9 -9 0", f"c:SimpleCircle {CE}"),
            center_arc("0 0", 9, 10, 80, f"c:SimpleArcByCenterPoint {CE}", "c:"),
            center_arc("0 0", 9, 0, 360, f"c:SimpleCircleByCenterPoint {CE}", "c:"),
            tag(f"c:SimpleArcByBulge {CE}", bulge),
        ]
        ours = self.wkts(*geometries)
        self.assertEqual(ours[0], "POLYGON((0 0, 4 0, 5 3, 0 4, 0 0))")
        self.assertEqual(ours[3], "MULTIPOINT((1 2), (3 4))")
        # GDAL knows the compact curves only by the names of their segments.
        renamed = [re.sub("c:Simple(Arc|Circle)", r"\1", each) for each in geometries]
        self.write("gdal.gml", document(*(each if "Simple" in each else curve(each) for each in renamed)))
        command = "ogr2ogr -f CSV /vsistdout/ gdal.gml -lco GEOMETRY=AS_WKT -nlt CONVERT_TO_LINEAR".split()
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=True)
        theirs = done.stdout.splitlines()[1:]
        self.assertEqual(len(theirs), len(ours))
        for mine, other in zip(ours, theirs):
            self.assertIsNone(strays(paths(mine), paths(other), 0.01), other)
            self.assertIsNone(strays(paths(other), paths(mine), 0.01), other)

    def test_a_bulge_may_have_a_vector_as_its_normal(self):
        bulges = tag("bulge", "4"), tag("bulge", "2"), tag("normal", "0 1"), tag("normal", "0 -2")
        bulged, arcs = self.wkts(
            curve(tag("ArcStringByBulge", tag("posList", "0 0 8 0 16 0"), *bulges)),
            curve(line("0 0 4 4 8 0 12 -4 16 0", "ArcString")),
        )
        self.assertEqual(bulged, arcs)

    def test_the_computed_ends_of_an_arc_meet_their_neighbours(self):
        sector = line("51 7.0712 51 7 51.045 7", "GeodesicString"), center_arc("51 7", 5000, 0, 90)
        (wkt,) = self.wkts(ring_of(*sector), crs="urn:ogc:def:crs:EPSG::4326")
        self.assertEqual((points(wkt)[0], points(wkt)[-1]), ((51, 7.0712),) * 2)
        # This arc overshoots both of its neighbours.
        (wkt,) = self.wkts(ring_of(line("0 100 0 0 100 0", "LineStringSegment"), center_arc("0 0", 100, -0.5, 90.5)))
        self.assertEqual(min(min(each) for each in points(wkt)), 0)
        self.assertAlmostEqual(area(wkt), math.pi * 2500, delta=1)
        far = ring_of(line("0 100 0 0 100 0", "LineStringSegment"), center_arc("0 0", 100, 0, 80))
        self.assert_problems({far: "not a closed line"})

    def test_a_tin_is_triangulated(self):
        west, south, east, north, far = (0, 0, 1), (10, -3, 2), (20, 0, 3), (10, 3, 4), (90, 0, 5)
        posts = "0 0 1 10 -3 2 20 0 3 10 3 4"
        element = tag("t:elementType", "{}") + tag("t:elementGeometry", "{}")
        element = tag("t:tinElement", tag("t:TINElement", element))
        plain, broken, stopped, limited, newer, listed = self.wkts(
            tin(posts),
            tin(posts, tag("breakLines", in_space("0 0 1 20 0 3"))),
            tin(posts, tag("stopLines", in_space("2 0 0 3 0 0"))),
            tin(posts + " " + " ".join(map(str, far)), length=50),
            tag(
                f"t:TIN {TIN}",
                "<patches/>",
                element.format("randomPoints", in_space("10 -3 2 10 3 4", f"c:SimpleMultiPoint {CE}")),
                element.format("breakline", in_space("0 0 1 20 0 3", "LineString")),
            ),
            tag(f"t:TIN {TIN}", tag("patches", in_space("0 0 1 10 -3 2 10 3 4", "t:SimpleTrianglePatch"))),
        )
        left, right = frozenset((west, south, north)), frozenset((east, south, north))
        self.assertEqual(triangles(plain), {left, right})
        self.assertEqual(triangles(broken), {frozenset((west, east, south)), frozenset((west, east, north))})
        self.assertEqual(triangles(stopped), {right})
        self.assertEqual(triangles(limited), {left, right})
        self.assertEqual(triangles(newer), triangles(broken))
        self.assertEqual(triangles(listed), {left})
        self.assertIn("90 0 5", self.last.value(":F3", "geo:hasGeometry", "geo:asGML").text)

    def test_break_lines_become_sides(self):
        chance = random.Random(15)
        posts = [(chance.randrange(1000), chance.randrange(1000), 7) for _ in range(150)]
        posts += [(0, 0, 7), (0, 1000, 7), (1000, 0, 7), (1000, 1000, 7)]
        ridges = [[(x + 0.5, y + chance.randrange(90), 9) for x in (20, 400, 950)] for y in (100, 450, 800)]
        numbers = [" ".join(str(number) for each in positions for number in each) for positions in (posts, *ridges)]
        (wkt,) = self.wkts(tin(numbers[0], tag("breakLines", *map(in_space, numbers[1:])), length=2000))
        sides = {frozenset(side) for ring in paths(wkt) for side in zip(ring, ring[1:])}
        self.assertLessEqual({frozenset(side) for ridge in ridges for side in zip(ridge, ridge[1:])}, sides)
        self.assertEqual(set(points(wkt)), {*posts, *(each for ridge in ridges for each in ridge)})
        signed = [sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(ring, ring[1:])) / 2 for ring in paths(wkt)]
        self.assertGreater(min(signed), 0)
        self.assertEqual(sum(signed), 1000 * 1000)

    def test_a_tin_that_gives_no_triangles_is_kept(self):
        posts = "0 0 1 9 0 2 9 9 3 0 9 4"
        crossed = tag("breakLines", in_space("0 0 1 9 9 3"), in_space("9 0 2 0 9 4"))
        fence = " ".join(f"{x} 0 1 {x} 301 1" for x in range(900))
        rails = tag("breakLines", *(in_space(f"-1 {y} 1 900 {y} 1") for y in range(1, 300)))
        self.assert_problems(
            {
                tin(fence, rails): "cross too many triangles",
                tin("0 0 1 1 1 2 2 2 3"): "span no area",
                tin(posts, length=5): "leave no triangle",
                tin(posts, crossed): "cross each other",
                tin(posts + " 0 0 5"): "two heights",
            }
        )

    def test_nothing_is_passed_over_in_silence(self):
        ring = tag("LinearRing", tag("posList", SQUARE))
        self.assert_problems(
            {
                tag("Point", "1 2"): "<Point> holds text",
                tag("Point", tag("x:pos", "1 2")): "<pos> has no place in <Point>",
                tag("Polygon", ring): "<LinearRing> has no place in <Polygon>",
                tag("MultiPoint", point("1 2")): "<Point> has no place in <MultiPoint>",
                tag("Polygon", tag("exterior", ring, ring)): "more than one geometry",
                tag("MultiPoint", tag("pointMembers", point("1 2"), point(""))): "has no positions",
                tag("LineString", tag("pos", "1 2"), "<pos/>", tag("pos", "3 4")): "holds no coordinates",
                tag("LineString", tag('posList srsDimension="2" count="3"', "1 2 3 4")): 'its count is "3"',
                curve(line("9 0 0 9 -9 0", 'LineStringSegment interpolation="clothoid"')): "drawn straight",
                curve(line("9 0 0 9 -9 0", 'ArcString numArc="2"')): 'its numArc is "2"',
            }
        )

    def test_attributes_that_wkt_lacks_are_kept_as_gml(self):
        member = tag('curveMember xlink:title="kerb"', line("0 0 1 1"))
        self.wkts(tag("MultiCurve", member), curve(line("0 0 1 1", 'LineStringSegment interpolation="linear"')))
        self.assertIn("kerb", self.last.value(":F0", "geo:hasGeometry", "geo:asGML").text)
        self.assertEqual(len(self.last.subjects("geo:asGML")), 1)

    def test_the_void_of_a_solid_is_kept_as_gml(self):
        shell = tag("Shell", tag("surfaceMember", polygon(SQUARE)))
        self.wkts(tag("Solid", tag("exterior", shell), tag("interior", shell)), tag("Solid", tag("exterior", shell)))
        self.assertEqual(self.last.subjects("geo:asGML"), {":F0/shape"})
