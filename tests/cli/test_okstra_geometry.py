"""Geometry as OKSTRA's files hold it."""
import math
import re

from support.case import Case, okstra

UTM = 'srsName="urn:adv:crs:ETRS89_UTM32"'
EPSG = "<http://www.opengis.net/def/crs/EPSG/0/"
TRASSE = (
    '<Trasse gml:id="T"><Koordinatenreferenzsystem><Koordinatenreferenzsystem><System_2D>734</System_2D>'
    "</Koordinatenreferenzsystem></Koordinatenreferenzsystem></Trasse>"
)


def feature(geometry, name="F"):
    return f'<Objekt gml:id="{name}"><Geometrie>{geometry}</Geometrie></Objekt>'


def point(position, attributes=""):
    return f"<gml:Point {attributes}><gml:pos>{position}</gml:pos></gml:Point>"


def multi(kind, part):
    return f"<gml:Multi{kind} {UTM}><gml:{kind.lower()}Member>{part}</gml:{kind.lower()}Member></gml:Multi{kind}>"


def ring(positions):
    return f"<gml:LinearRing><gml:posList>{positions}</gml:posList></gml:LinearRing>"


class Geometry(Case):
    def test_the_types_keep_their_digits(self):
        line = "<gml:LineString><gml:coordinates>1,2,3 4,5,6.0</gml:coordinates></gml:LineString>"
        polygon = (
            f"<gml:Polygon><gml:exterior>{ring('0 0 9 0 9 9 0 0')}</gml:exterior>"
            f"<gml:interior>{ring('5 1 8 4 8 1 5 1')}</gml:interior></gml:Polygon>"
        )
        cases = {
            point("1.10 2.000", UTM): "POINT(1.10 2.000)",
            multi("Point", point("1 2")): "MULTIPOINT((1 2))",
            multi("Curve", line): "MULTILINESTRING Z ((1 2 3, 4 5 6.0))",
            multi("Surface", polygon): "MULTIPOLYGON(((0 0, 9 0, 9 9, 0 0), (5 1, 8 4, 8 1, 5 1)))",
        }
        for geometry, wkt in cases.items():
            with self.subTest(wkt):
                graph = self.convert(okstra(feature(geometry)), "--strict")
                self.assertEqual(graph.wkt(":F"), f"{EPSG}25832> {wkt}")
                self.assertEqual(graph.value(":F", "okstra:Geometrie___Objekt"), graph.value(":F", "geo:hasGeometry"))

    def test_an_arc_stays_within_a_millimetre(self):
        arc = "<gml:Arc><gml:posList>100 0 0 100 -100 0</gml:posList></gml:Arc>"
        wkt = self.convert(okstra(feature(f"<gml:Curve {UTM}><gml:segments>{arc}</gml:segments></gml:Curve>"))).wkt(
            ":F"
        )
        points = [tuple(map(float, pair.split())) for pair in re.search(r"\((.*)\)", wkt)[1].split(",")]
        self.assertEqual((points[0], points[-1]), ((100, 0), (-100, 0)))
        self.assertIn((0, 100), points)
        for a, b in zip(points, points[1:]):
            self.assertAlmostEqual(math.hypot((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), 100, delta=0.001)

    def test_shared_vertices_and_curves_in_both_directions(self):
        line = (
            f'<gml:LineString gml:id="L" {UTM}><gml:pointProperty xlink:href="#P1"/>'
            '<gml:pointProperty xlink:href="#P2"/></gml:LineString>'
        )
        graph = self.convert(
            okstra(
                '<Objekt gml:id="E"><Geometrie xlink:href="#L"/></Objekt>',
                feature(point("1 2", f'gml:id="P1" {UTM}'), "A"),
                feature(f"<gml:MultiCurve><gml:curveMember>{line}</gml:curveMember></gml:MultiCurve>"),
                feature(point("3 4", f'gml:id="P2" {UTM}'), "B"),
                '<Objekt gml:id="G"><Geometrie xlink:href="#L"/></Objekt>',
            ),
            "--strict",
        )
        self.assertEqual(graph.wkt(":F"), f"{EPSG}25832> MULTILINESTRING((1 2, 3 4))")
        self.assertEqual({graph.wkt(":E"), graph.wkt(":G")}, {f"{EPSG}25832> LINESTRING(1 2, 3 4)"})

    def test_adv_names_are_easting_first(self):
        names = {
            "DE_DHDN_3GK2_NW177": 5676,
            "DE_DHDN_3GK5": 5679,
            "DE_42-83_3GK4*urn:adv:crs:DE_DHHN2016_NH": 5674,
            "DE_40-83_3GK4": 5668,
            "DE_42-83_6GK3": 5665,
            "ETRS89_UTM33": 25833,
        }
        for name, code in names.items():
            graph = self.convert(okstra(feature(point("1 2", f'srsName="urn:adv:crs:{name}"'))))
            self.assertEqual(graph.wkt(":F"), f"{EPSG}{code}> POINT(1 2)")
        self.assertIn("/4647>", self.convert(okstra(feature(point("32412000 5760000", UTM)))).wkt(":F"))

    def test_a_trasse_at_the_end_names_the_crs_unless_the_geometry_does(self):
        graph = self.convert(okstra(feature(point("1 2")), feature(point("1 2", UTM), "G"), TRASSE), "--strict")
        self.assertEqual(graph.wkt(":F"), f"{EPSG}5674> POINT(1 2)")
        self.assertEqual(graph.wkt(":G"), f"{EPSG}25832> POINT(1 2)")

    def test_no_crs_never_passes_for_crs84(self):
        document = okstra(feature(point("1 2")), feature(point("1 2 3"), "G"))
        graph = self.convert(document)
        self.assertEqual(graph.wkt(":F"), "<http://www.opengis.net/def/crs/OGC/0/Engineering2D> POINT(1 2)")
        self.assertEqual(graph.wkt(":G"), "<http://www.opengis.net/def/crs/OGC/0/Engineering3D> POINT Z (1 2 3)")
        self.assertEqual(len(self.warnings), 1)
        self.assertIn("--source-crs", self.log)
        self.assertEqual(
            self.convert(document, "--source-crs", "EPSG:25833", "--strict").wkt(":F"), f"{EPSG}25833> POINT(1 2)"
        )
