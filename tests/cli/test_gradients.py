"""An OKSTRA Achse in 3D, and the cross-sections along it."""
import math

from cli.test_derive import UTM, point, ref, thing, value
from support import axes
from support.case import Case, okstra
from support.step import exchange
from support.wkt import points

OLD = "http://schema.okstra.de/1012/okstra"
CODES = {"line": 1, "arc": 2, "clothoid": 12, "bloss": 77}
BLOSS = thing("Achselementtyp", "T77", value("Kennung", 77), value("Langtext", "Bloss-Bogen"))
EXPRESS = """SCHEMA S_Entwurf;
ENTITY OKSTRA_konzept_Objekt; END_ENTITY;
ENTITY Achse; hat_Achselement : LIST OF Achselement; hat_Gradiente : LIST OF Gradiente; END_ENTITY;
ENTITY Achselement; Elementtyp : Achselementtyp; Anfangsstation_rechnerisch, Laenge : REAL;
  beginnt_bei_Achshauptpunkt, endet_bei_Achshauptpunkt : Achshauptpunkt; END_ENTITY;
ENTITY Achselementtyp; Kennung, Langtext : STRING; END_ENTITY;
ENTITY Achshauptpunkt; dargestellt_von_Punkt : Punkt; END_ENTITY;
ENTITY Gradiente; hat_Grad_Koor : LIST OF Grad_Koor; END_ENTITY;
ENTITY Grad_Koor; Station, Hoehe : REAL; hat_Ausrundung : OPTIONAL Ausrundung; END_ENTITY;
ENTITY Ausrundung; Scheitelradius : REAL; END_ENTITY;
ENTITY Punkt; Lage : direct_position; END_ENTITY;
ENTITY direct_position; Koordinaten : LIST OF REAL; END_ENTITY;
END_SCHEMA;"""


def held(name, kind, *content):
    return value(name, value(kind, "".join(content)))


def axis(*content):
    """The key entry of the Bloss curve comes last, and is referred to."""
    members = [thing("Achse", "X", *content)]
    for start, end, length, first, last, kind in axes.stationed():
        members.append(
            thing(
                "Achselement",
                f"E{start}",
                ref("Elementtyp", "T77") if kind == "bloss" else value("Elementtyp", CODES[kind]),
                value("Anfangsstation_rechnerisch", start),
                value("Laenge", length),
                value("Radius_zu_Beginn", first and -1 / first),
                value("Radius_am_Ende", last and -1 / last),
                ref("gehoert_zu_Achse", "X"),
                ref("beginnt_bei_Achshauptpunkt", f"P{start}"),
                ref("endet_bei_Achshauptpunkt", f"P{end}"),
            )
        )
    for station in [axes.FIRST_STATION] + [element[1] for element in axes.stationed()]:
        members.append(point("Achshauptpunkt", f"P{station}", "%.4f %.4f" % axes.beside(station)))
    return [*members, BLOSS]


def gradient(name, *content, vertices=axes.CREST):
    rounding = held("hat_Ausrundung", "Ausrundung", value("Scheitelradius", 1600))
    coordinates = (
        held("hat_Grad_Koor", "Grad_Koor", value("Station", s), value("Hoehe", h), rounding if s == 1100 else "")
        for s, h in vertices
    )
    return thing("Gradiente", name, *coordinates, *content)


def old_gradient(kind=13):
    """Relations are stated at one end or the other."""
    return [
        thing("Laengsschnitt", "L", ref("gehoert_zu_Achse", "X"), ref("hat_Gradiente", "G")),
        thing("Gradiente", "G"),
        *(
            thing("LS_Koor", f"K{s}", value("Station", s), value("Hoehe", h), ref("gehoert_zu_Laengsschnittlinie", "G"))
            for s, h in reversed(axes.CREST)
        ),
        thing("Punktfolge", "F", ref("hat_Tangente_Gerade", "T"), ref("LS_Koor_Nachfolger", "K1230")),
        thing("Tangente_Gerade", "T"),
        thing("Tangentenfolge", "S", ref("hat_Ausrundung", "R"), ref("Tangente_Gerade_Nachfolger", "T")),
        thing("Ausrundung", "R", ref("Ausrundungstyp", "A"), value("Ausrundungsparameter", 1600)),
        thing("Ausrundungstyp", "A", value("Kennung", kind), value("Langtext", "Parabel")),
    ]


class Gradients(Case):
    def shapes(self, data, *arguments):
        graph = self.convert(data, "--derive-geometry", *arguments)
        return {node[1:]: points(graph.value(node, "geo:asWKT").text) for node in graph.subjects("o2r:derived")}

    def test_each_gradiente_gives_a_line(self):
        level, part = ((900, 5), (1300, 5)), ((1020, 5), (1120, 6))
        listed = (ref("hat_Gradiente", name) for name in "GHI")
        members = axis(*listed) + [gradient("G"), gradient("H", vertices=level), gradient("I", vertices=part)]
        shapes = self.shapes(okstra(*members), "--strict")
        axes.assert_is_the_axis(self, shapes["X~geometry"])
        axes.assert_is_the_axis(self, shapes["X~geometry3d"], axes.crest)
        axes.assert_is_the_axis(self, shapes["X~geometry3d-2"], lambda _: 5)
        for end, (station, height) in zip((0, -1), part):
            self.assertLess(math.dist(shapes["X~geometry3d-3"][end], (*axes.beside(station), height)), 0.001)
        self.assertIn("note: X with I: the 3D geometry is only a part", self.log)

    def test_a_rounding_at_the_end_gets_a_warning(self):
        shapes = self.shapes(okstra(*axis(ref("hat_Gradiente", "G")), gradient("G", vertices=axes.CREST[:2])))
        self.assertEqual(shapes["X~geometry3d"][-1][2], 102)
        self.assertRegex(self.warnings[0], "X with G: .* without the vertical curve at the last point of its profile")

    def test_the_chain_of_older_versions(self):
        shapes = self.shapes(okstra(*axis(), *old_gradient(), namespace=OLD), "--strict")
        axes.assert_is_the_axis(self, shapes["X~geometry3d"], axes.crest)
        self.assertEqual(set(self.shapes(okstra(*axis(), *old_gradient(14), namespace=OLD))), {"X~geometry"})
        self.assertRegex(self.warnings[0], "X with G: .*no 3D geometry: its vertical segment 2 has the type 14")

    def test_another_transition_is_not_taken_for_a_clothoid(self):
        self.assertEqual(self.shapes(okstra(*axis()).replace("Bloss-Bogen", "Sinusoide")), {})
        self.assertIn("the element E1150 has the type 77, and is no line, arc, clothoid or Bloss", self.warnings[0])

    def test_an_arc_is_one_under_any_code(self):
        data = okstra(*axis()).replace("<Elementtyp>2<", "<Elementtyp>3<")
        self.assertIn("<Elementtyp>3<", data)
        axes.assert_is_the_axis(self, self.shapes(data, "--strict")["X~geometry"])

    def test_what_is_left_out_is_noted(self):
        on_axis = ref("gehoert_zu_Achse", "X")
        members = axis() + [
            gradient("G", on_axis),
            gradient("H", on_axis, value("abs_Abstand", -3.5)),
            thing("Querprofil", "Q", value("Station", 1120), on_axis),
            *(thing(kind, kind[0], on_axis) for kind in ("Deckenbuch", "Sichtweiten")),
            thing("Horizontlinie", "L", on_axis),
        ]
        self.assertEqual(len(self.shapes(okstra(*members), "--strict")["Q~geometry"][0]), 2)
        self.assertIn("note: X with H: its heights are drawn on the axis, though it lies 3.5 m beside it", self.log)
        self.assertIn("note: X: its cross-sections get points without heights", self.log)
        self.assertRegex(self.log, r"note: Deckenbuch D: no geometry is derived .* \(and 2 more like it\)")

    def test_cross_sections(self):
        def vertex(right, height):
            return held("hat_QP_Punkt", "QP_Punkt", value("Abstand_zur_Achse", right), value("Hoehe", height))

        on_axis = ref("gehoert_zu_Achse", "X")
        members = axis() + [
            gradient("G", on_axis),
            thing("Querprofil", "Q", value("Station", 1120), on_axis),
            thing("Profillinie", "L", vertex(-4, 99), vertex(6, 98), ref("gehoert_zu_Querprofil", "Q")),
            thing("Querprofil", "Far", value("Station", 1231), on_axis),
        ]
        shapes = self.shapes(okstra(*members))
        left, right = (*axes.beside(1120, 4), 99), (*axes.beside(1120, -6), 98)
        expected = {"Q": [(*axes.beside(1120), axes.crest(1120))], "L": [left, right], "L/hat_QP_Punkt/2": [right]}
        for name, places in expected.items():
            self.assertEqual(len(shapes[f"{name}~geometry"]), len(places))
            self.assertLess(max(map(math.dist, shapes[f"{name}~geometry"], places)), 0.001, name)
        self.assertEqual(len(self.warnings), 1)
        self.assertIn("for Far: its station is not on X", self.warnings[0])

    def test_a_crs_in_degrees_with_the_latitude_first(self):
        ends = ref("beginnt_bei_Achshauptpunkt", "P"), ref("endet_bei_Achshauptpunkt", "R")
        data = okstra(
            thing("Achse", "X", ref("hat_Achselement", "E"), ref("hat_Querprofil", "Q"), ref("hat_Gradiente", "G")),
            thing("Achselement", "E", value("Anfangsstation_rechnerisch", 0), *ends),
            point("Achshauptpunkt", "P", "52 9"),
            point("Achshauptpunkt", "R", "52 9.01"),
            gradient("G", vertices=((0, 0), (1000, 10))),
            thing("Querprofil", "Q", value("Station", 343.39)),
        )
        shapes = self.shapes(data.replace(UTM, 'srsName="urn:ogc:def:crs:EPSG::4258"'), "--strict")
        self.assertEqual(
            [(*point[:2], round(point[2], 3)) for point in shapes["X~geometry3d"]], [(52, 9, 0), (52, 9.01, 6.868)]
        )
        self.assertLess(math.dist(shapes["Q~geometry"][0], (52, 9.005, 3.4339)), 1e-6)

    def test_cte_whose_keys_and_parts_come_later(self):
        records = exchange(
            "#1=ACHSE((#2),(#10));#2=ACHSELEMENT(#20,1000.,230.,#3,#4);",
            "#3=ACHSHAUPTPUNKT(#5);#5=PUNKT(#7);#7=DIRECT_POSITION((500000.,5700000.));",
            "#4=ACHSHAUPTPUNKT(#6);#6=PUNKT(#8);#8=DIRECT_POSITION((500230.,5700000.));",
            "#10=GRADIENTE((#11,#12,#13));#11=GRAD_KOOR(1000.,100.,$);#12=GRAD_KOOR(1100.,102.,#14);",
            "#13=GRAD_KOOR(1230.,98.1,$);#14=AUSRUNDUNG(1600.);#20=ACHSELEMENTTYP('1','Gerade');",
        )
        options = ("-s", self.write("design.exp", EXPRESS), "--source-crs", "EPSG:25832", "--strict")
        line = self.shapes(self.write("test.cte", records), *options)["1~geometry3d"]
        self.assertEqual((line[0], line[-1]), ((500000, 5700000, 100), (500230, 5700000, 98.1)))
        self.assertAlmostEqual(axes.height_at((500100, 5700000), line), 101.5, delta=0.002)
