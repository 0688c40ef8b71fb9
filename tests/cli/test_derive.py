"""Geometry that the data does not hold: axes, stationed objects and footprints."""
import math

from support.case import EXAMPLE, Case, okstra
from support.checking import MODEL, flags
from support.graph import Literal
from support.wkt import EPSG, area, distance_to_segment, points

UTM = 'srsName="EPSG:25832"'


def thing(kind, name, *content):
    return f'<{kind} gml:id="{name}">{"".join(content)}</{kind}>'


def ref(name, target):
    return f'<{name} xlink:href="#{target}"/>'


def value(name, text):
    return f"<{name}>{text}</{name.split()[0]}>"


def point(kind, name, position, *content):
    return thing(
        kind, name, value("Punktgeometrie", f"<gml:Point {UTM}><gml:pos>{position}</gml:pos></gml:Point>"), *content
    )


def section(name, positions, *content, crs=UTM):
    line = f"<gml:LineString {crs}><gml:posList>{positions}</gml:posList></gml:LineString>"
    return thing("Abschnitt", name, value("Liniengeometrie", line), *content)


def at(station, offset=0, on="A", name="bei_Strassenpunkt"):
    parts = value("Station", station), value("Abstand_zur_Bestandsachse", offset), ref("auf_Abschnitt_oder_Ast", on)
    return value(name, value("Strassenpunkt", "".join(parts)))


def stretch(name, start, end, *content, offset=0, on="A"):
    return thing(
        "Teilabschnitt", name, at(start, offset, on, "beginnt_bei_SP"), at(end, offset, on, "endet_bei_SP"), *content
    )


def during(first, last=None):
    return value("gueltig_von", first) + (value("gueltig_bis", last) if last else "")


CORNER = section("A", "0 0 100 0 100 100")


class Roads(Case):
    def derive(self, *members, **options):
        graph = self.convert(okstra(*members, **options), "--derive-geometry")
        return {
            owner[1:]: graph.value(owner, "geo:hasDefaultGeometry", "geo:asWKT").text.removeprefix(f"{EPSG}25832> ")
            for owner in graph.subjects("geo:hasDefaultGeometry")
        }

    def test_points(self):
        derived = self.derive(
            thing("Baum", "right", at(0.05, 3)),
            CORNER,
            thing("Baum", "left", at(0.15, -3)),
            thing("Baum", "metres", at(200).replace("<Station>", '<Station uom="m">')),
            thing("Baum", "two", at(0), at(0.01), at(0.1, name="Unterhaltsbezug_SP")),
            point("Baum", "surveyed", "1 1", at(0.05)),
        )
        expected = {"right": "POINT(50 -3)", "left": "POINT(97 50)", "metres": "POINT(100 100)"}
        self.assertEqual(derived, {**expected, "two": "MULTIPOINT((0 0), (10 0))"})
        self.assertEqual(self.warnings, [])

    def test_stations_follow_the_stated_length_and_the_direction_of_the_section(self):
        line = section("A", "100 0 0 0", value("Laenge", "0.2"), ref("beginnt_bei_NP", "N"))
        derived = self.derive(line, point("Nullpunkt", "N", "0 0"), thing("Baum", "B", at(0.05, 2)))
        self.assertEqual(derived, {"B": "POINT(25 -2)"})

    def test_offsets_are_metres_in_any_crs(self):
        for name, positions in (("EPSG:4258", "9 52 9.001 52"), ("urn:ogc:def:crs:EPSG::4258", "52 9 52 9.001")):
            derived = self.derive(section("A", positions, crs=f'srsName="{name}"'), thing("Baum", "B", at(0, -111.267)))
            self.assertLess(math.dist(points(derived["B"])[0], (52.001, 9)), 1e-7)

    def test_stations_and_offsets_are_true_metres_in_web_mercator(self):
        # By geod and cs2cs, this is 250 m east of 52 N 9 E along the parallel, and then 100 m north.
        line = section("A", "1001875.417 6800125.454 1003000 6800125.454", crs='srsName="EPSG:3857"')
        derived = self.derive(line, thing("Baum", "B", at(0.25, -100)))
        self.assertLess(math.dist(points(derived["B"])[0], (1002280.640, 6800287.959)), 0.01)

    def test_stretches_through_either_end_of_their_relations(self):
        derived = self.derive(
            thing("Aufbauschicht", "layer", ref("hat_Strecke", "route")),
            thing("Strecke", "route", ref("entlang_Streckenkomponente", "T1"), ref("entlang_Streckenkomponente", "T2")),
            stretch("T1", 0.15, 0.2),
            stretch("T2", 0, 0.01, on="B"),
            stretch("T3", 0.05, 0.15, ref("zu_Streckenobjekt", "fence"), offset=2),
            thing("Zaun", "fence"),
            CORNER,
            section("B", "100 100 200 100"),
        )
        self.assertEqual(derived["layer"], "LINESTRING(100 50, 100 100, 110 100)")
        self.assertEqual(derived["fence"], "LINESTRING(50 -2, 102 -2, 102 50)")
        self.assertEqual(derived.keys(), {"layer", "route", "T1", "T2", "T3", "fence"})

    def test_what_cannot_be_placed_gets_a_warning_and_no_guess(self):
        for member, cause in (
            (thing("Baum", "B", at(0.3)), "the station 300 m is not on A, which is 200 m long"),
            (thing("Baum", "B", at("0,1")), "is no length"),
            (thing("Baum", "B", at(0.1, "1,5")), "is no length"),
            (thing("Baum", "B", at(0.1, on="gone")), "its section is not in the data"),
            (thing("Baum", "B", at(0.1).replace(ref("auf_Abschnitt_oder_Ast", "A"), "")), "names no section"),
            (thing("Teilabschnitt", "B", at(0.1, name="beginnt_bei_SP")), "has only one end"),
            (thing("Zaun", "B", ref("hat_Strecke", "gone")), "its part gone is not in the data"),
        ):
            self.assertEqual(self.derive(member, CORNER), {})
            self.assertRegex(self.log, f"test.xml:3: warning: no geometry can be derived for B: .*{cause}")
        self.assertEqual(self.derive(thing("Strecke", "S", ref("entlang_Streckenkomponente", "S"))), {})

    def test_sections_by_their_symbolic_names(self):
        def tree(name, symbol):
            by_id = ref("auf_Abschnitt_oder_Ast", "A")
            return thing("Baum", name, at(0.05).replace(by_id, value("auf_Abschnitt_oder_Ast", symbol)))

        ends = ref("beginnt_bei_NP", "P"), value("endet_bei_NP", "4011008A")
        network = (
            section("A", "0 0 100 0", *ends),
            section("C", "0 9 100 9", value("beginnt_bei_NP", "4011008A")),
            thing("Nullpunkt", "P", value("Zusatz", "O"), ref("Ende_von_Abschnitt_oder_Ast", "C")),
            thing("Netzknoten", "K", value("Numerierungsbezirk", 4011), value("Nummer", 7), ref("hat_Nullpunkt", "P")),
        )
        trees = tree("there", "4011007O4011008A"), tree("back", "4011008A4011007O")
        self.assertEqual(self.derive(*trees, *network), {"there": "POINT(50 0)", "back": "POINT(50 9)"})
        self.assertEqual(self.warnings, [])
        self.assertEqual(
            self.derive(trees[0], tree("lost", "4011007O4011009O"), *network, section("D", "0 0 1 1", *ends)), {}
        )
        self.assertIn("for there: several sections are called 4011007O4011008A", self.log)
        self.assertIn("for lost: no section in the data is called 4011007O4011009O", self.log)

    def test_a_place_lies_on_the_version_of_its_time(self):
        ends = value("beginnt_bei_NP", "4011007O"), value("endet_bei_NP", "4011008O")
        old = section("old", "0 9 100 9", *ends, during("1990-01-01", "2010-01-01"))
        new = section("new", "0 0 100 0", *ends, during("2010-01-01+01:00"))
        by_id = ref("auf_Abschnitt_oder_Ast", "A")
        listed = at(0.05).replace(by_id, by_id.replace('A"', 'new"') + by_id.replace('A"', 'old"'))
        named = at(0.05).replace(by_id, value("auf_Abschnitt_oder_Ast", "4011007O4011008O"))
        then, now = during("1995-01-01", "2005-01-01"), during("2010-01-01")
        both_stretches = ref("hat_Strecke", "T1") + ref("hat_Strecke", "T2")
        derived = self.derive(
            old,
            new,
            *(thing("Baum", f"then{i}", then, place) for i, place in enumerate((listed, named))),
            *(thing("Baum", f"now{i}", now, place) for i, place in enumerate((listed, named))),
            stretch("T1", 0, 0.01, during("1990-01-01", "2009-12-31"), on="old"),
            stretch("T2", 0, 0.02, now, on="new"),
            thing("Zaun", "fence", then, both_stretches),
        )
        self.assertEqual({derived["then0"], derived["then1"]}, {"POINT(50 9)"})
        self.assertEqual({derived["now0"], derived["now1"]}, {"POINT(50 0)"})
        self.assertEqual(derived["fence"], "LINESTRING(0 9, 10 9)")
        self.assertEqual(self.warnings, [])

        outliving, late = thing("Baum", "outliving", listed), thing("Baum", "late", now, at(0.05, on="old"))
        self.assertEqual(self.derive(old, new, outliving, late), {"outliving": "POINT(50 0)"})
        self.assertRegex(self.log, "outliving is doubtful: .* elsewhere on old")
        self.assertIn("for late: it lies on old, which is not valid in its time", self.log)
        self.assertEqual(self.derive(old.replace(" 9", " 0"), new, outliving), {"outliving": "POINT(50 0)"})
        self.assertEqual(self.warnings, [])
        self.assertEqual(self.derive(section("old", "0 9 100 9"), new, outliving), {})
        self.assertIn("its sections new and old are both valid in its time", self.log)

    def test_the_distances_that_inventory_states(self):
        def beside(kind, name, *content, **distances):
            return thing(kind, name, *content, *(value(*pair) for pair in distances.items()))

        on_t, both = ref("hat_Strecke", "T"), ref("hat_Strecke", "T") + ref("hat_Strecke", "U")
        edges = {
            f"x_Wert_{end}_Station_{side}": x for end in ("von", "bis") for side, x in (("links", 4), ("rechts", 6))
        }
        derived = self.derive(
            section("A", "0 0 100 0"),
            stretch("T", 0, 0.01),
            stretch("U", 0.01, 0.04),
            beside("Leitung", "pipe", both, Abstand_von_Station=-2, Abstand_bis_Station=-6),
            beside("Durchlass", "culvert", at(0.05), Abstand_von_Station=-7, Abstand_bis_Station=8),
            beside("Baumreihenabschnitt", "trees", on_t, Abstand_zur_Bestandsachse=3),
            beside("Teilhindernis", "post", at(0.05), Abstand_Station=1.5),
            beside("Querschnittstreifen", "path", on_t, **edges),
        )
        self.assertEqual(derived["pipe"], "LINESTRING(0 2, 10 3, 40 6)")
        self.assertEqual(derived["culvert"], "LINESTRING(50 7, 50 -8)")
        self.assertEqual(derived["trees"], "LINESTRING(0 -3, 10 -3)")
        self.assertEqual(derived["post"], "POINT(50 -1.5)")
        self.assertEqual(derived["path"], "LINESTRING(0 -5, 10 -5)")
        self.assertEqual(self.warnings, [])

    def test_the_other_ways_of_giving_a_position(self):
        flat = value("beginnt_bei_Station", 10) + value("endet_bei_Station", 20) + ref("auf_Abschnitt_oder_Ast", "A")
        members = (
            section("A", "0 0 100 0", value("hat_Teilabschnitt", "any")),
            thing("Nullpunktsort", "spot", value("Station", 0.03), ref("auf_Abschnitt_oder_Ast", "A")),
            thing("Netzbereich", "area", value("enthaelt_Teilabschnitt", value("Teilabschnitt", flat))),
            thing("Fahrbahnmarkierungen", "marks", ref("ist_Bereichsobjekt", "area")),
            thing("Wirkungsbereich_SP", "P", at(40)),
            thing("Wirkungsbereich_SP", "Q", at(50), ref("hat_Schnittgeometrie", "P")),
            thing(
                "RW_Wirkungsbereich", "zone", ref("beginnt_bei_Strassenpunkt", "P"), ref("endet_bei_Strassenpunkt", "Q")
            ),
            thing("Angaben_zum_Unfallort", "crash", ref("an_Strassenpunkt", "P")),
            thing("Route", "route", ref("entlang_Routenkomponente", "E")),
            section("E", "0 5 9 5").replace("Abschnitt", "Strassenelement"),
            thing("Kreisverkehr", "circle", ref("an_Verbindungspunkt", "V")),
            point("Verbindungspunkt", "V", "9 5"),
        )
        expected = {"spot": "POINT(30 0)", "area": "LINESTRING(10 0, 20 0)", "marks": "LINESTRING(10 0, 20 0)"}
        expected |= {"P": "POINT(40 0)", "Q": "POINT(50 0)", "zone": "LINESTRING(40 0, 50 0)", "crash": "POINT(40 0)"}
        expected |= {"route": "LINESTRING(0 5, 9 5)", "circle": "POINT(9 5)"}
        self.assertEqual(self.derive(*members, namespace="http://schema.okstra.de/1009/okstra"), expected)
        self.assertEqual(self.warnings, [])

    def test_what_is_doubtful_is_said(self):
        derived = self.derive(
            section("A", "0 0 100 0", value("Laenge", 100)),
            thing("Baum", "B", at(50)),
            thing("Baum", "C", value("TMC_Punktobjekt", value("TMC_Punktreferenz", value("Location_Code", 1)))),
            thing("Strecke", "S", ref("entlang_Streckenkomponente", "S")),
        )
        self.assertEqual(derived, {"B": "POINT(50 0)"})
        self.assertIn("for B is doubtful: A is 100000 m long, but its line 100 m", self.log)
        self.assertIn("for C: its place is given by OpenLR or TMC", self.log)
        self.assertIn("for S: its parts lead only to each other", self.log)

    def test_a_date_that_cannot_be_read_and_a_side_that_contradicts_the_sign(self):
        def fence(name, side, distance):
            return thing(
                "Zaun", name, ref("hat_Strecke", "T"), value("Abstand_von_Station", distance), value("Lage", side)
            )

        derived = self.derive(
            CORNER,
            stretch("T", 0, 0.01),
            section("old", "0 9 100 9", value("gueltig_bis", "1.1.2009")),
            thing("Baum", "B", during("2015-01-01"), at(0.05, on="old")),
            thing("Baum", "C", value("gueltig_bis", ""), at(0.05)),
            fence("unsigned", "01", 4),
            fence("left", "01", -4),
            fence("right", "96", 4),
        )
        self.assertEqual((derived["left"], derived["right"]), ("LINESTRING(0 4, 10 4)", "LINESTRING(0 -4, 10 -4)"))
        self.assertEqual(len(self.warnings), 2, self.log)
        self.assertIn("for B is doubtful: the gueltig_bis of old is no date", self.log)
        self.assertIn("for unsigned is doubtful: its Lage is on the left", self.log)

    def test_an_object_that_outlives_its_only_section(self):
        derived = self.derive(
            section("A", "0 0 100 0", during("1990-01-01", "2009-12-31")),
            section("lasting", "0 9 100 9", during("1990-01-01", "9999-12-31")),
            thing("Baum", "open", during("1995-01-01"), at(0.05)),
            thing("Baum", "longer", during("1995-01-01", "2020-01-01"), at(0.05)),
            thing("Baum", "felled", during("1995-01-01", "2009-12-31"), at(0.05)),
            thing("Baum", "fine", during("1995-01-01"), at(0.05, on="lasting")),
            *(thing("Baum", f"undated{i}", at(0.05)) for i in range(20)),
        )
        self.assertEqual((len(derived), derived["open"]), (24, "POINT(50 0)"))
        self.assertEqual(len(self.warnings), 3, self.log)
        for name in ("open", "longer"):
            self.assertIn(f"for {name} is doubtful: it is still valid when A, on which it lies, has ended", self.log)
        self.assertIn("(20 in all) are placed on sections that have ended, such as undated0 on A", self.log)

    def test_units_by_their_other_names(self):
        units = {"urn:ogc:def:uom:EPSG::9001": 50, "Meter": 50, "Kilometer": 0.05, "urn:adv:uom:cm": 5000}
        trees = [
            thing("Baum", f"B{index}", at(number).replace("<Station>", f'<Station uom="{unit}">'))
            for index, (unit, number) in enumerate(units.items())
        ]
        self.assertEqual([*self.derive(CORNER, *trees).values()], ["POINT(50 0)"] * len(units))

    def test_axis_elements_that_do_not_meet(self):
        def axis(*pieces):
            ends = ("beginnt_bei_Achshauptpunkt", "endet_bei_Achshauptpunkt")
            return self.derive(
                thing("Achse", "X", *(ref("hat_Achselement", f"E{a}") for a, _ in pieces)),
                *(thing("Achselement", f"E{a}", ref(ends[0], f"P{a}"), ref(ends[1], f"P{b}")) for a, b in pieces),
                *(point("Achshauptpunkt", f"P{x}", f"{x} 0") for x in {x for piece in pieces for x in piece}),
            )["X"]

        self.assertEqual(axis((0, 10), (12, 20)), "MULTILINESTRING((0 0, 10 0), (12 0, 20 0))")
        self.assertIn("its elements do not meet, but leave a gap of 2.00 m", self.log)
        axis((0, 10), (20, 30), (40, 50), (10, 20), (30, 40))
        self.assertEqual(self.warnings, [])

    def arc(self, radius, length):
        """A quarter circle from east of the origin to north of it, if it turns left."""
        content = (value(*pair) for pair in (("Elementtyp", 2), ("Laenge", length), ("Radius_zu_Beginn", radius)))
        return self.derive(
            thing("Achse", "X"),
            thing("Achselement", "E", *content, ref("gehoert_zu_Achse", "X"), ref("beginnt_bei_Achshauptpunkt", "P")),
            point("Achshauptpunkt", "P", "100 0"),
            point("Achshauptpunkt", "Q", "0 100", ref("Ende_von_Achselement", "E")),
        )

    def test_a_negative_radius_turns_left(self):
        for radius, center in ((-100, (0, 0)), (100, (100, 100))):
            path = points(self.arc(radius, 157.0796)["X"])
            self.assertEqual((path[0], path[-1]), ((100, 0), (0, 100)))
            self.assertLess(max(abs(100 - distance_to_segment(center, a, b)) for a, b in zip(path, path[1:])), 0.0011)
        self.assertEqual(self.arc(100, 160), {})
        self.assertIn("miss its end point by", self.log)

    def test_an_element_may_miss_its_end_by_a_centimetre_or_the_rounding(self):
        def warnings(length, end):
            ends = ref("beginnt_bei_Achshauptpunkt", "P"), ref("endet_bei_Achshauptpunkt", "Q")
            derived = self.derive(
                thing("Achse", "X", ref("hat_Achselement", "E")),
                thing("Achselement", "E", value("Laenge", length), *ends),
                point("Achshauptpunkt", "P", "0 0"),
                point("Achshauptpunkt", "Q", f"{end} 0"),
            )
            self.assertEqual(derived["X"], f"LINESTRING(0 0, {end} 0)")
            return [warning.split("doubtful: ")[1] for warning in self.warnings]

        self.assertEqual(warnings(100.259, "100.250") + warnings(100.265, "100.25"), [])
        self.assertEqual(
            warnings(100.265, "100.250"), ["the length and radii of the element E miss its end point by 1.5 cm"]
        )

    def test_the_example(self):
        self.assertNotIn("~geometry", self.convert(EXAMPLE).text)
        graph = self.convert(EXAMPLE, "--derive-geometry", "--strict", *flags(MODEL))
        self.assertEqual(graph.subjects("o2r:derived"), {":Achse.1~geometry", ":Baum.2~geometry"})
        self.assertEqual(graph.value(":Achse.1", "geo:hasGeometry", "o2r:derived"), Literal("axis elements"))
        self.assertEqual(graph.undeclared_in(self.graph("ontology", *MODEL)), set())
        path = points(graph.wkt(":Achse.1"))
        self.assertAlmostEqual(sum(map(math.dist, path, path[1:])), 440, 2)
        bearings = [math.atan2(b[0] - a[0], b[1] - a[1]) for a, b in zip(path, path[1:])]
        self.assertLess(max(abs(a - b) for a, b in zip(bearings, bearings[1:])), 0.006)
        self.assertAlmostEqual(bearings[-1], 1.575 - 150 / 360, 2)

    def test_a_choice_of_geometry_is_its_owners(self):
        choice = value("Multigeometrie", point("Multigeometrie", "", "1 2").replace(' gml:id=""', ""))
        graph = self.convert(okstra(thing("Baum", "B", choice, at(0)), CORNER), "--derive-geometry")
        self.assertEqual(graph.wkt(":B"), f"{EPSG}25832> POINT(1 2)")
        choice = value("Multigeometrie", value("Multigeometrie", ref("Punktgeometrie", "P")))
        later = point("Baum", "C", "3 4").replace("<gml:Point", '<gml:Point gml:id="P"')
        graph = self.convert(okstra(thing("Baum", "A", choice), thing("Baum", "B", choice, choice), later))
        self.assertEqual({graph.wkt(":A"), graph.wkt(":B")}, {f"{EPSG}25832> POINT(3 4)"})


def surfaces(name, *rings):
    polygons = "".join(
        f"<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>{ring}</gml:posList>"
        "</gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>"
        for ring in rings
    )
    return value(name, f"<gml:MultiSurface {UTM}>{polygons}</gml:MultiSurface>")


def slab(left, right, z=0):
    return f"{left} 0 {z} {right} 0 {z} {right} 5 {z} {left} 5 {z} {left} 0 {z}"


def boundary(kind, *rings):
    return value("boundedBy", value(kind, surfaces("lod2MultiSurface", *rings)))


WALL = "0 0 0 10 0 0 10 0 3 0 0 3 0 0 0"


class Buildings(Case):
    def city(self, *members):
        return self.convert(okstra(*members, namespace="http://www.opengis.net/citygml/building/2.0"), "--strict")

    def test_footprints(self):
        roof = boundary("RoofSurface", slab(-1, 5, 3), slab(5, 11, 3))
        graph = self.city(
            thing("Building", "ground", roof, boundary("GroundSurface", slab(0, 10))),
            thing("Building", "stated", surfaces("lod0FootPrint", slab(0, 9)), roof),
            thing("Building", "hull", surfaces("lod1MultiSurface", WALL, slab(0, 10), slab(0, 10, 3))),
            thing("Building", "roof", roof, boundary("WallSurface", WALL)),
            thing("Building", "parts", boundary("GroundSurface", slab(0, 10)), ref("consistsOfBuildingPart", "part")),
            thing("BuildingPart", "part", boundary("GroundSurface", slab(10, 14))),
            thing("Building", "empty"),
        )
        wkts = {
            name[1:]: graph.value(name, "geo:hasDefaultGeometry", "geo:asWKT").text
            for name in graph.subjects("geo:hasDefaultGeometry")
        }
        expected = {"ground": 50, "stated": 45, "hull": 50, "roof": 60, "parts": 70, "part": 20}
        self.assertEqual({name: area(wkt) for name, wkt in wkts.items()}, expected)
        for name, wkt in wkts.items():
            self.assertIn(f"{EPSG}25832> POLYGON((", wkt)
            self.assertIn((f":{name}", "geo:hasGeometry", f":{name}~footprint"), graph)

    def test_a_prototype_does_not_take_the_crs_of_an_envelope(self):
        prototype = surfaces("relativeGMLGeometry", slab(0, 1)).replace(UTM, "")
        anchor = value("referencePoint", "<gml:Point><gml:pos>5 5 0</gml:pos></gml:Point>")
        envelope = f"<gml:Envelope {UTM}><gml:pos>0 0</gml:pos><gml:pos>9 9</gml:pos></gml:Envelope>"
        graph = self.city(
            thing(
                "Building",
                "B",
                value("gml:boundedBy", envelope),
                value("lod2ImplicitRepresentation", value("ImplicitGeometry", prototype + anchor)),
            )
        )
        self.assertIn(
            "/Engineering3D> MULTIPOLYGON Z",
            graph.value(":B/lod2ImplicitRepresentation/relativeGMLGeometry", "geo:asWKT").text,
        )
        self.assertIn(f"{EPSG}25832> MULTIPOLYGON Z (((5 5 0", graph.wkt(":B"))
