"""The whole of GML's geometry, its CRS names, and the flags that change it."""
import math
import subprocess
import xml.etree.ElementTree as ElementTree

from support.case import EXAMPLE, Case
from support.gml import SQUARE, UTM, curve, document, line, point, polygon, tag
from support.graph import Literal
from support.wkt import EPSG, distance_to_segment, points


class Shapes(Case):
    def wkts(self, *geometries, flags=("--strict",), **options):
        self.last = self.convert(document(*geometries, **options), *flags)
        return [self.last.wkt(f":F{i}").removeprefix(f"{EPSG}25832> ") for i in range(len(geometries))]

    def assert_shapes(self, cases):
        for version in ("/3.2", ""):
            self.assertEqual(self.wkts(*cases, version=version), list(cases.values()))

    def test_ways_to_write_positions(self):
        self.assert_shapes(
            {
                tag("LineString", tag("pos", "1 2"), tag("pointRep", point("3 4"))): "LINESTRING(1 2, 3 4)",
                tag(
                    "LineString", tag('coordinates cs=";" ts="|" decimal=","', "1,5;2|3;4,25")
                ): "LINESTRING(1.5 2, 3 4.25)",
                tag("LineString", tag('coordinates cs=" " ts=","', "1 2, 3 4")): "LINESTRING(1 2, 3 4)",
                tag("LineString", tag("coordinates", "\n1, 2\n\t3, 4\n")): "LINESTRING(1 2, 3 4)",
                tag("Point", tag("coord", tag("X", "1"), tag("Y", "2"))): "POINT(1 2)",
                line("1 2 3 4 5 6"): "LINESTRING(1 2, 3 4, 5 6)",
                line("1 2 3 4 5 6", 'LineString srsDimension="3"'): "LINESTRING Z (1 2 3, 4 5 6)",
                tag("LineString", tag('posList dimension="3"', "1 2 3 4 5 6")): "LINESTRING Z (1 2 3, 4 5 6)",
                tag("LineString", tag('posList count="2"', "1 2 3 4 5 6")): "LINESTRING Z (1 2 3, 4 5 6)",
            }
        )

    def test_an_unstated_dimension_shows_in_map_coordinates(self):
        flat, high = "412000 5760000 412100 5760100 412200 5760200", "412000 5760000 80 412100 5760100 81"
        for crs in (UTM, "ETRS89_UTM32*DE_DHHN2016_NH"):
            self.assertEqual([len(points(each)) for each in self.wkts(line(flat), line(high), crs=crs)], [3, 2])
        degrees = self.wkts(line("7.5 51.2 80 7.51 51.2 81"), line("10 10 20 10 10 20"), crs="CRS84")
        self.assertEqual([len(points(each)) for each in degrees], [2, 3])

    def test_coordinates_that_do_not_suit_their_crs_get_a_warning(self):
        for crs, position, hint in (
            ("urn:ogc:def:crs:EPSG::31467", "3500000 5760000", "other way round"),
            ("urn:ogc:def:crs:EPSG::4258", "7.5 51.2", "other way round"),
            ("DE_DHDN_3GK3", "4500000 5760000", "really in that CRS"),
        ):
            self.convert(document(point(position), point(position), crs=crs), "--crs", "CRS84")
            self.assertEqual([hint in each for each in self.warnings], [True], crs)

    def test_composites_patches_and_solids(self):
        a, b = "0 0 1 0 1 1 0 0", "0 0 1 1 0 1 0 0"
        both = "MULTIPOLYGON(((0 0, 1 0, 1 1, 0 0)), ((0 0, 1 1, 0 1, 0 0)))"
        members = tag("surfaceMember", polygon(a)), tag("surfaceMember", polygon(b))
        backwards = tag('OrientableCurve orientation="-"', tag("baseCurve", line("2 2 1 1")))
        self.assert_shapes(
            {
                backwards: "LINESTRING(1 1, 2 2)",
                tag(
                    "CompositeCurve", tag("curveMember", line("0 0 1 1")), tag("curveMember", backwards)
                ): "LINESTRING(0 0, 1 1, 2 2)",
                tag(
                    'OrientableSurface orientation="-"', tag("baseSurface", polygon(a))
                ): "POLYGON((0 0, 1 1, 1 0, 0 0))",
                tag("Surface", tag("patches", polygon(a, "PolygonPatch"))): "POLYGON((0 0, 1 0, 1 1, 0 0))",
                tag(
                    "TriangulatedSurface", tag("trianglePatches", polygon(a, "Triangle"), polygon(b, "Triangle"))
                ): both,
                tag("CompositeSurface", *members): both,
                tag("Solid", tag("exterior", tag("Shell", *members))): both,
                tag("Solid", tag("interior", polygon(a)), tag("interior", polygon(b))): both,
                tag(
                    "MultiGeometry", tag("geometryMembers", point("1 2"), line("0 0 1 1"))
                ): "GEOMETRYCOLLECTION(POINT(1 2), LINESTRING(0 0, 1 1))",
            }
        )

    def test_topology_through_its_realisations(self):
        self.assert_shapes(
            {
                tag('Node gml:id="n"', '<pointProperty xlink:href="#p"/>'): "POINT(0 0)",
                point("0 0", 'gml:id="p"'): "POINT(0 0)",
                tag(
                    'Edge gml:id="e"',
                    '<directedNode orientation="-" xlink:href="#n"/><directedNode xlink:href="#n"/>',
                    tag("curveProperty", line(SQUARE)),
                ): "LINESTRING(0 0, 4 0, 4 4, 0 4, 0 0)",
                tag(
                    'Face gml:id="f"', '<directedEdge orientation="-" xlink:href="#e"/>'
                ): "POLYGON((0 0, 0 4, 4 4, 4 0, 0 0))",
                tag("TopoSolid", '<directedFace xlink:href="#f"/>'): "MULTIPOLYGON(((0 0, 0 4, 4 4, 4 0, 0 0)))",
            }
        )
        self.assertIn('href="#n"', self.last.value(":e", "geo:asGML").text)

    def test_circular_curves_keep_the_tolerance(self):
        center = tag("pos", "0 0") + tag('radius uom="m"', "50")
        angles = tag('startAngle uom="deg"', "0") + tag('endAngle uom="deg"', "90")
        ends = {
            curve(line("50 0 0 50 -50 0 0 -50 30 -40", "ArcString")): (30, -40),
            curve(line("50 0 0 -50 -50 0", "Circle")): (50, 0),
            curve(tag("ArcByCenterPoint", center, angles)): (0, 50),
            curve(tag("CircleByCenterPoint", center)): (50, 0),
        }
        for flags, tolerance in (((), 0.001), (("--tolerance", "0.1"), 0.1)):
            for wkt, end in zip(self.wkts(*ends, flags=flags), ends.values()):
                path = points(wkt)
                self.assertEqual((path[0], path[-1]), ((50, 0), end))
                self.assertLess(max(abs(math.hypot(*each) - 50) for each in path), tolerance / 50)
                sag = max(50 - distance_to_segment((0, 0), a, b) for a, b in zip(path, path[1:]))
                self.assertTrue(tolerance / 2 < sag <= tolerance, sag)

    def test_heights_are_interpolated_along_an_arc(self):
        (wkt,) = self.wkts(curve(tag("Arc", tag('posList srsDimension="3"', "9 0 0 0 9 90 -9 0 180"))))
        for x, y, z in points(wkt):
            self.assertAlmostEqual(z, math.degrees(math.atan2(y, x)), 3)

    def test_a_spline_follows_its_tangents(self):
        circle = [(100 * math.cos(i / 10), 100 * math.sin(i / 10)) for i in range(8)]
        positions = tag("posList", " ".join(f"{x} {y}" for x, y in circle))
        tangents = tag("vectorAtStart", "0 1"), tag("vectorAtEnd", f"{-math.sin(0.7)} {math.cos(0.7)}")
        path = points(self.wkts(curve(tag("CubicSpline", positions, *tangents)))[0])
        self.assertLessEqual(set(circle), set(path))
        self.assertLess(max(abs(100 - distance_to_segment((0, 0), a, b)) for a, b in zip(path, path[1:])), 0.002)

    def test_a_geodesic_bulges_towards_the_pole(self):
        (wkt,) = self.wkts(curve(line("52 9 52 11", "GeodesicString")), crs="urn:ogc:def:crs:EPSG::4326")
        judged = subprocess.run(
            ["geod", "+ellps=WGS84", "+lat_1=52", "+lon_1=9", "+lat_2=52", "+lon_2=11", "+n_S=2", "-f", "%.9f"],
            capture_output=True,
            text=True,
            stdin=subprocess.DEVNULL,
            check=True,
        )
        self.assertAlmostEqual(max(points(wkt))[0], float(judged.stdout.split()[2]), 7)

    def test_metadata_of_a_point(self):
        metadata = tag('KoordinatenMetadaten xmlns="http://schema.okstra.de/1015/okstra"', tag("Genauigkeit", "0.1"))
        self.assertEqual(self.wkts(tag("Point", tag("metaDataProperty", metadata), tag("pos", "1 2"))), ["POINT(1 2)"])
        path = ("geo:hasGeometry", "o2r:metadata", "okstra:Genauigkeit___KoordinatenMetadaten")
        self.assertEqual(self.last.value(":F0", *path), Literal("0.1"))

    def test_what_has_no_wkt_is_kept_as_gml(self):
        for geometry, cause in (
            (curve(line("0 0 1 1 2 0", "Bezier")), "WKT has nothing for a Bezier"),
            (polygon("0 0 4 0 4 4 0 4"), "not a closed line"),
            (curve(tag("CircleByCenterPoint", tag("pos", "0 0"), tag('radius uom="ell"', "2"))), '"ell" of its radius'),
            (point("1,5 2"), '"1,5" is not a number'),
            (point("1e9999 2"), '"1e9999" is not a number'),
            (line("1 2 3 4 5"), "no multiple of the dimension"),
            (tag('MultiCurve gml:id="m"', '<curveMember xlink:href="#m"/>'), "circular"),
            (tag("MultiCurve", '<curveMember xlink:href="#gone"/>'), "not in the data"),
            (curve(line("0 0 1e14 1e14 1 0", "Arc")), "more than 2000000 points"),
            (
                tag(
                    "MultiPoint",
                    tag("pointMembers", point("1 2", 'srsName="EPSG:5677"'), point("1 2", f'srsName="{UTM}"')),
                ),
                "different CRSs",
            ),
        ):
            with self.subTest(cause):
                graph = self.convert(document(geometry))
                self.assertRegex(self.warnings[0], f"test.xml:3: .*{cause}.*kept as geo:asGML")
                kept = ElementTree.fromstring(graph.value(":F0", "geo:hasGeometry", "geo:asGML").text)
                source = ElementTree.fromstring(document(geometry)).find(".//{urn:x}shape")
                self.assertEqual(list(kept.itertext()), list(source.itertext()))
                self.assertFalse(graph.values(graph.value(":F0", "geo:hasGeometry"), "geo:asWKT"))

    def test_every_spelling_of_a_crs_gives_the_same_place(self):
        utm, krueger, degrees = "500000 5761038.2125", "3500073.5745 5762904.7305", "9 52"
        names = {
            "EPSG:25832": utm,
            "epsg:25832": utm,
            "25832": utm,
            "http://www.opengis.net/def/crs/EPSG/0/25832/": utm,
            "urn:adv:crs:etrs89_utm32": utm,
            "http://www.opengis.net/def/crs/EPSG/0/3044": " ".join(("32" + utm).split()[::-1]),
            "urn:ogc:def:crs:EPSG:6.12:25832": utm,
            "urn:x-ogc:def:crs:EPSG:25832": utm,
            "https://www.opengis.net/def/crs/EPSG/0/25832": utm,
            "ETRS89_UTM32*DE_DHHN2016_NH": utm + " 7",
            "urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783": utm + " 7",
            "urn:ogc:def:crs:EPSG::5555": utm + " 7",
            "urn:adv:crs:ETRS89_UTM32": "32" + utm,
            "urn:ogc:def:crs:EPSG::3044": " ".join(utm.split()[::-1]),
            "EPSG:4258": degrees,
            "http://www.opengis.net/gml/srs/epsg.xml#4326": degrees,
            "urn:ogc:def:crs:OGC:1.3:CRS84": degrees,
            "urn:ogc:def:crs:EPSG::4258": "52 9",
            "urn:adv:crs:ETRS89_Lat-Lon-h": "52 9 7",
            "EPSG:31467": krueger,
            "urn:adv:crs:DE_DHDN_3GK3": krueger,
            "urn:ogc:def:crs:EPSG::31467": " ".join(krueger.split()[::-1]),
        }
        geometries = [point(position, f'srsName="{name}"') for name, position in names.items()]
        for name, wkt in zip(names, self.wkts(*geometries, flags=("--crs", "CRS84", "--strict"))):
            self.assertRegex(wkt, r"^POINT\(")
            # Without its grid file, PROJ's shift from DHDN is good to a few metres.
            self.assertLess(math.dist(points(wkt)[0], (9, 52)), 5e-5 if "762904" in names[name] else 1e-8, name)
        native = self.wkts(point(degrees, 'srsName="EPSG:4258"'), point(krueger, 'srsName="EPSG:31467"'))
        self.assertEqual(native, [f"{EPSG}4258> POINT(52 9)", f"{EPSG}5677> POINT({krueger})"])

    def test_targets_and_dimension(self):
        source = document(point("500000 5761038.2125 7.50"))
        self.assertEqual(self.convert(source, "--crs", "EPSG:4258").wkt(":F0"), f"{EPSG}4258> POINT Z (52 9 7.50)")
        self.assertEqual(
            self.convert(source, "--dimension", "2").wkt(":F0"), f"{EPSG}25832> POINT(500000 5761038.2125)"
        )
        geocentric = self.convert(document(point("3 4 5"), crs="ETRS89_X-Y-Z"), "--dimension", "2")
        self.assertEqual(geocentric.wkt(":F0"), f"{EPSG}4936> POINT Z (3 4 5)")
        graph = self.convert(source, "--crs", "native", "--crs", "CRS84")
        self.assertEqual(
            {graph.value(node, "geo:asWKT").text for node in graph.values(":F0", "geo:hasGeometry")},
            {f"{EPSG}25832> POINT Z (500000 5761038.2125 7.50)", "POINT(9 52)"},
        )
        self.assertIn("unknown CRS", self.refused("convert", "test.xml", "--crs", "EPSG:1", status=2))

    def test_geometry_styles(self):
        source = document(polygon(SQUARE))
        for style, has_wkt in (("gml", False), ("both", True)):
            for flags, first in (((), "0"), (("--crs", "CRS84"), "4.511256116")):
                graph = self.convert(source, "--geometry", style, *flags)
                gml = ElementTree.fromstring(graph.value(":F0/shape", "geo:asGML").text)
                self.assertEqual(gml.tag, "{http://www.opengis.net/gml/3.2}Polygon")
                self.assertIn("CRS84" if flags else "25832", gml.get("srsName"))
                self.assertEqual("".join(gml.itertext()).split()[0], first)
                self.assertEqual(bool(graph.values(":F0/shape", "geo:asWKT")), has_wkt)
        graph = self.convert(source, "--geometry", "nodes")
        vertices = graph.values(graph.value(":F0/shape", "o2r:part"), "o2r:position")
        rows = sorted([graph.value(each, f"o2r:{name}").text for name in ("index", "x", "y")] for each in vertices)
        self.assertEqual(" ".join(" ".join(row[1:]) for row in rows), SQUARE)

    def test_oxigraph_answers_spatial_queries_over_crs84(self):
        output = self.run_program("convert", EXAMPLE, "--crs", "CRS84", "--derive-geometry")
        rows = self.oxigraph(
            output,
            query="""PREFIX geo: <http://www.opengis.net/ont/geosparql#>
            PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
            SELECT ?tree { ?tree a <http://okstraowl.org/def/2018/okstraowl#Baum> ; geo:hasGeometry/geo:asWKT ?wkt
            FILTER geof:sfWithin(?wkt,
                "POLYGON((7.73 51.98, 7.74 51.98, 7.74 51.99, 7.73 51.99, 7.73 51.98))"^^geo:wktLiteral) }""",
        )
        self.assertEqual(rows, [{"tree": "http://example.org/netz/Baum.2"}])
