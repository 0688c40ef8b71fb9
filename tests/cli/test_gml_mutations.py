"""Whichever value, attribute or coordinate of a GML input is changed or removed, the output or the messages change.
The only exceptions are those in EXEMPT."""
import random

from support.gml import curve, line, point, polygon, tag
from support.mutation import Mutating, mutants
from support.xsd import feature, schema

NAMESPACES = (
    'xmlns="http://www.opengis.net/gml/3.2" xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:t="urn:t" '
    'xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    'xmlns:c="http://www.opengis.net/gml/3.3/ce" xmlns:city="http://www.opengis.net/citygml/2.0"'
)
ELEMENTS = {
    "shape": "gml:GeometryPropertyType",
    "text": "string",
    "count": "integer",
    "day": "date",
    "open": "boolean",
    "width": "gml:LengthType",
    "code": "gml:CodeType",
    "next": "gml:ReferenceType",
    "part": "t:PartType",
}
SCHEMA = schema(
    feature(
        "F",
        "".join(
            f'<element name="{name}" type="{kind}" nillable="true" minOccurs="0" maxOccurs="9"/>'
            for name, kind in ELEMENTS.items()
        ),
        attributes='<attribute name="state" type="string"/>',
    )
    + '<complexType name="PartType"><sequence><element name="size" type="double"/></sequence>'
    '<attribute name="side" type="string"/></complexType>'
    + feature("High", '<element name="height" type="gml:LengthType"/>', base="gml:PointType"),
    "urn:t",
)

# Each reason has a test for the mutants that it covers. A mutant with no `new` has lost its attribute.
EXEMPT = {
    "XLink and GML fix this value, so it holds when it is left out": lambda m: m.new is None
    and (m.name, m.old) in {("xlink:type", "simple"), ("orientation", "+"), ("xsi:nil", "false"), ("cs", ",")},
    "the name of the segment or patch says the same": lambda m: m.new is None and m.name == "interpolation",
    "it only counts what follows; a wrong count is noticed": lambda m: m.new is None
    and m.name in ("count", "numArc", "srsDimension"),
    "the geometry names this CRS twice": lambda m: m.new is None and (m.name, m.old) == ("srsName", "EPSG:25833"),
    "the target says its class itself; another class is noticed": lambda m: m.new is None and m.name == "Objektklasse",
    "the id of a part is a handle for references, and none uses it": lambda m: m.old == "unused",
    "it says where a schema may be found, and nothing about the data": lambda m: m.name == "xsi:schemaLocation",
}


def samples(chance):
    """The content of one feature each."""

    def number():
        return f"{chance.uniform(10, 90):.2f}"

    def numbers(count):
        return " ".join(number() for _ in range(count))

    def triangle(dimension=2):
        first = numbers(dimension)
        return f"{first} {numbers(2 * dimension)} {first}"

    def ring(name):
        return tag(name, tag("LinearRing", tag("posList", triangle())))

    def measure(name, unit):
        return tag(f'{name} uom="{unit}"', number())

    joint = numbers(2)
    angles = measure("startAngle", "gon"), measure("endAngle", "gon")
    posts = tag("controlPoint", tag('posList srsDimension="3"', numbers(12)))
    geometries = [
        point(numbers(3), 'gml:id="p" srsName="EPSG:25832" srsDimension="3"'),
        tag("Point", tag("name", "well"), tag("metaDataProperty", tag("t:Note", "x")), tag("pos", numbers(2))),
        tag('Point gid="7" uomLabels="m m"', tag("coord", tag("X", number()), tag("Y", number()))),
        tag("LineString", tag('coordinates cs="," ts=";"', ";".join(f"{number()},{number()}" for _ in range(3)))),
        tag("LineString", tag('posList srsDimension="2" count="2"', numbers(4))),
        tag('Point srsName="EPSG:25833"', tag('pos srsName="EPSG:25833"', numbers(2))),
        tag("Polygon", ring("exterior"), ring("interior")),
        tag("Envelope", tag("lowerCorner", numbers(2)), tag("upperCorner", numbers(2))),
        curve(
            line(f"{numbers(2)} {joint}", 'LineStringSegment interpolation="linear"'),
            line(f"{joint} {numbers(4)}", 'Arc numArc="1" interpolation="circularArc3Points"'),
        ),
        curve(line(numbers(6), "Circle")),
        curve(line(numbers(4), "GeodesicString")),
        curve(tag('ArcByCenterPoint numArc="1"', tag("pos", numbers(2)), measure("radius", "ft"), *angles)),
        curve(tag("CircleByCenterPoint", tag("pos", numbers(2)), measure("radius", "ft"), *angles)),
        curve(tag("ArcByBulge", tag("posList", numbers(4)), tag("bulge", number()), tag("normal", "-1"))),
        curve(tag("CubicSpline", tag("posList", numbers(6)), tag("vectorAtStart", "3 2"), tag("vectorAtEnd", "2 3"))),
        curve(line(numbers(6), "Bezier")),
        tag('OrientableCurve orientation="-"', tag("baseCurve", line(numbers(4), 'LineString gml:id="unused"'))),
        tag('OrientableSurface orientation="+"', tag("baseSurface", polygon(triangle()))),
        tag("Surface", tag("patches", polygon(triangle(), 'PolygonPatch interpolation="planar"'))),
        tag(
            "Solid", tag("exterior", tag("Shell", tag("surfaceMember", polygon(triangle(3), "Polygon", ' count="4"'))))
        ),
        tag('MultiCurve aggregationType="set"', tag('curveMember xlink:title="kerb"', line(numbers(4)))),
        tag(
            "MultiPoint",
            '<pointMember xlink:type="simple" xlink:href="#q"/>',
            tag("pointMember", point(numbers(2), 'gml:id="q"')),
        ),
        tag("MultiGeometry", tag("geometryMembers", point(numbers(2)), line(numbers(4)))),
        tag("Tin", "<trianglePatches/>", measure("maxLength", "km"), posts),
        tag("Tin", tag("trianglePatches", polygon(triangle(), "Triangle")), measure("maxLength", "m"), posts),
        tag('Node gml:id="n"', tag("pointProperty", point(numbers(2)))),
        line(numbers(6), "c:SimpleTriangle"),
        line(numbers(4), "c:SimpleMultiPoint"),
        tag('t:High gml:id="h" by="GPS"', tag("pos", numbers(2)), measure("t:height", "m")),
    ]
    yield from (tag("t:shape", each) for each in geometries)
    yield tag("description", "a b") + tag('identifier codeSpace="urn:ids"', "urn:id:7") + tag('name codeSpace="c"', "N")
    yield tag('metaDataProperty about="#f"', tag("t:Source", tag("t:by", "me"))) + tag(
        "boundedBy", tag("Null", "unknown")
    )
    yield tag('t:text xml:lang="de"', "Weg") + tag('t:text xsi:nil="false"', "Pfad") + tag("t:text", "Weg")
    yield tag("t:count", "012") + tag("t:day", "2020-01-11") + tag("t:open", "true")
    yield measure("t:width", "m") + tag('t:code codeSpace="urn:codes"', "7") + tag('t:other t:by="x"', "y")
    yield '<t:text xsi:nil="true"/><t:width xsi:nil="true" nilReason="withheld" uom="m"/>'
    yield '<t:count nilReason="unknown"/><t:day xsi:nil="true">2020-01-11</t:day><t:part xsi:nil="true" side="up"/>'
    yield '<t:next xlink:href="#f" xlink:title="self" xlink:role="urn:r"/><t:next xlink:href="http://example.org/7"/>'
    yield '<t:next xlink:type="simple" xlink:href="other.xml#g1"/><t:next xlink:href="#f" xsi:nil="true"/>'
    yield tag('t:next xlink:href="#g"', tag('t:F gml:id="g"', tag("t:count", "5"))) + tag(
        't:next xlink:href="#f"', "me"
    )
    yield '<t:next xlink:href="#f" Objektklasse="F"/>'
    yield tag('t:part side="left"', tag("t:size", number())) + tag("t:text", "a", tag("t:b", "bold"), "c")
    yield tag(
        "t:lod1ImplicitRepresentation",
        tag(
            "city:ImplicitGeometry",
            tag("city:transformationMatrix", "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"),
            tag("city:relativeGMLGeometry", point(numbers(3), 'srsName="EPSG:25832"')),
            tag("city:referencePoint", point(numbers(3))),
        ),
    )


def document(content, root="", member=""):
    return tag(f"FeatureCollection {NAMESPACES}{root}", tag(f"featureMember{member}", tag('t:F gml:id="f"', content)))


class Mutations(Mutating):
    def assert_all_are_noticed(self, seed, *flags):
        chance = random.Random(seed)
        texts = [document(each) for each in samples(chance)]
        texts.append(document("", ' gml:id="all" t:by="me" xsi:schemaLocation="urn:t t.xsd"', ' xlink:title="one"'))
        texts.append(texts[0].replace('gml:id="f"', 'gml:id="f" state="new"'))
        flags = (*flags, "--tolerance", "0.05")
        reasons, silent = set(), []
        for text in texts:
            for mutant in self.unnoticed(text, mutants(text, chance), *flags):
                excuses = {reason for reason, applies in EXEMPT.items() if applies(mutant)}
                reasons |= excuses
                if not excuses and self.stays_silent(text, mutant, *flags):
                    silent.append((*mutant[:4], mutant.text.replace(NAMESPACES, "")))
        self.assertEqual(silent, [])
        self.assertEqual(reasons, EXEMPT.keys())

    def test_without_a_schema(self):
        self.assert_all_are_noticed(15)

    def test_with_a_schema(self):
        self.assert_all_are_noticed(16, "-s", self.write("t.xsd", SCHEMA))
