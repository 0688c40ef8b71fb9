"""CityGML's implicit geometries are put in their places, and their prototypes count for nothing else."""
import math

from support.case import BASE, Case
from support.gml import tag
from support.wkt import EPSG, points

IDENTITY = "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"
CROWN = tag("gml:exterior", tag("gml:LinearRing", tag("gml:posList", "-1 -1 3 1 -1 3 1 1 3 -1 1 3 -1 -1 3")))
PROTOTYPE = tag("relativeGMLGeometry", tag('gml:Polygon gml:id="crown"', CROWN))
SHARED = '<relativeGMLGeometry xlink:href="#crown"/>'


def city(*members):
    return (
        '<CityModel xmlns="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml" xmlns:x="urn:x" '
        'xmlns:v="http://www.opengis.net/citygml/vegetation/2.0" xmlns:xlink="http://www.w3.org/1999/xlink">\n'
        + "".join(tag("cityObjectMember", member) + "\n" for member in members)
        + "</CityModel>"
    )


def implicit(shape, place, matrix=IDENTITY, crs="EPSG:25832", level=1, attributes=""):
    anchor = tag("referencePoint", tag(f'gml:Point srsName="{crs}"', tag("gml:pos", place)))
    content = tag("transformationMatrix", matrix) if matrix else "", shape, anchor
    return tag(f"v:lod{level}ImplicitRepresentation", tag("ImplicitGeometry " + attributes, *content))


def tree(name, *content, kind="v:SolitaryVegetationObject"):
    return tag(f'{kind} gml:id="{name}"', *content)


class ImplicitGeometries(Case):
    def test_the_matrix_and_the_reference_point_place_a_prototype(self):
        turned = "0 -2 0 10  2 0 0 20  0 0 3 1  0 0 0 1"
        named = PROTOTYPE.replace('"crown"', '"named" srsName="EPSG:25832"')
        graph = self.convert(
            city(
                tree("early", implicit(SHARED, "400000 5700000 50", turned)),
                tree("owner", implicit(PROTOTYPE, "400100 5700000 0", matrix=None, attributes='gml:id="use"')),
                tree("again", '<v:lod1ImplicitRepresentation xlink:href="#use"/>'),
                tree("halved", implicit(named, "400000 5700000 0", IDENTITY[:-1] + "2"), kind="x:Lamp"),
                tree("library", implicit(tag("libraryObject", "oak.dae"), "400000 5700000 7")),
                tree("degrees", implicit(SHARED, "60 9 0", crs="urn:ogc:def:crs:EPSG::4937")),
            ),
            "--strict",
        )
        self.assertEqual(
            graph.wkt(":early"),
            f"{EPSG}25832> POLYGON Z ((400012 5700018 60, 400012 5700022 60, 400008 5700022 60, 400008 5700018 60, "
            "400012 5700018 60))",
        )
        self.assertEqual(graph.value(":early", "geo:hasDefaultGeometry", "o2r:derived").text, "implicit geometry")
        first = {name: points(graph.wkt(f":{name}"))[0] for name in ("owner", "again", "halved", "library", "degrees")}
        self.assertEqual(first["owner"], (400099, 5699999, 3))
        self.assertEqual(first["again"], first["owner"])
        self.assertEqual(first["halved"], (399999.5, 5699999.5, 1.5))
        self.assertEqual(first["library"], (400000, 5700000, 7))
        self.assertLess(math.dist(first["degrees"], (60 - 1 / 111412, 9 - 1 / 55800, 3)), 1e-8)
        for prototype in (":crown", ":named"):
            self.assertIn("/Engineering3D> POLYGON Z ((-1 -1 3", graph.value(prototype, "geo:asWKT").text)
            self.assertFalse(graph.subjects("geo:hasGeometry", prototype))

    def test_the_finest_level_is_the_default_unless_there_is_another_geometry(self):
        place = "400000 5700000 0"
        own = tag("v:lod1Geometry", tag('gml:Point srsName="EPSG:25832"', tag("gml:pos", place)))
        graph = self.convert(
            city(
                tree("two", implicit(PROTOTYPE, place), implicit(SHARED, place, level=2)),
                tree("mixed", own, implicit(SHARED, place, level=2)),
            )
        )
        self.assertEqual(graph.values(":two", "geo:hasGeometry"), {":two~implicit", ":two~implicit2"})
        self.assertEqual(graph.objects("geo:hasDefaultGeometry"), {":two~implicit2"})
        self.assertIn(":mixed~implicit", graph.values(":mixed", "geo:hasGeometry"))

    def test_what_cannot_be_placed_gets_a_warning(self):
        place = "400000 5700000 0"
        graph = self.convert(
            city(
                tree("short", implicit(PROTOTYPE, place, "1 0 0")),
                tree("nowhere", tag("v:lod1ImplicitRepresentation", tag("ImplicitGeometry", SHARED))),
                tree("elsewhere", implicit('<relativeGMLGeometry xlink:href="other.gml#crown"/>', place)),
            )
        )
        self.assertRegex(self.log, "short: its transformationMatrix is not 16 numbers")
        self.assertRegex(self.log, "nowhere: its ImplicitGeometry has no reference point")
        self.assertRegex(self.log, "elsewhere is doubtful: its prototype is not in the data")
        self.assertEqual(graph.subjects("o2r:derived"), {":elsewhere~implicit"})

    def test_links_and_queries_go_by_the_placed_geometry(self):
        trees = tree("T1", implicit(PROTOTYPE, "400000 5700000 0")), tree("T2", implicit(SHARED, "400302 5700402 0"))
        self.write("test.xml", city(*trees))
        kind = "SolitaryVegetationObject"
        nearest = self.graph("link", "nearest", "test.xml", "--base", BASE, "--from", kind, "--to", kind, "--strict")
        self.assertEqual({float(each.text) for each in nearest.objects("o2r:distance")}, {500})
        self.assertFalse(self.graph("link", "spatial", "test.xml", "--strict").triples)
        query = "SELECT (COUNT(*) AS ?n) { ?a geo:hasGeometry/geo:asWKT ?w FILTER(CONTAINS(STR(?w), 'Engineering')) }"
        self.assertEqual(self.run_program("query", query, "test.xml", "-f", "csv").split(), [b"n", b"0"])
