"""The WKT of an IFC 4.1 IfcAlignment."""
import math

from support.case import Case
from support.step import distance_to_line, exchange, vertices

SCHEMA = """SCHEMA IFC4X1;
ENTITY IfcRoot; GlobalId, OwnerHistory, Name, Description : OPTIONAL STRING; END_ENTITY;
ENTITY IfcAlignment SUBTYPE OF (IfcRoot); ObjectType, ObjectPlacement, Representation, Axis, PredefinedType : GENERIC;
END_ENTITY;
END_SCHEMA;"""


def alignment(number, segment, start=(0, 0), name="", placement="$"):
    """`segment` has "@" for its start point."""
    return (
        f"#{number}=IFCALIGNMENT('',$,'{name}',$,$,{placement},$,#{number}1,$);"
        f"#{number}1=IFCALIGNMENTCURVE(#{number}2,$,$);#{number}2=IFCALIGNMENT2DHORIZONTAL(0.,(#{number}3));"
        f"#{number}3=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#{number}4);"
        f"#{number}4={segment.replace('@', f'#{number}5')};#{number}5=IFCCARTESIANPOINT({start});"
    )


def chain(number, direction, second_start):
    """Two straight segments of length 100, the first from the origin."""
    line = f"IFCLINESEGMENT2D(@,{direction},100.)"
    return alignment(number, line).replace(f"(#{number}3)", f"(#{number}3,#{number}6)") + (
        f"#{number}6=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#{number}7);"
        f"#{number}7={line.replace('@', f'#{number}8')};#{number}8=IFCCARTESIANPOINT({second_start});"
    )


def on_map(crs, east, north, axis="$,$", scale="$", unit="$"):
    return (
        f"#901=IFCPROJECTEDCRS('{crs}',$,$,$,$,$,{unit});"
        f"#902=IFCMAPCONVERSION($,#901,{east},{north},0.,{axis},{scale});"
        "#903=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#904=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);"
    )


def project(prefix="$", radians=1.0):
    return (
        "#800=IFCPROJECT('',$,$,$,$,$,$,$,#801);#801=IFCUNITASSIGNMENT((#802,#803));"
        f"#802=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);#805=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);"
        "#803=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'angle',#804);"
        f"#804=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE({radians}),#805);"
    )


class Alignments(Case):
    def ifc(self, *records):
        return self.write("test.ifc", exchange(*records, schema="'IFC4x1'"))

    def test_arcs_and_clothoids(self):
        graph = self.convert(
            self.ifc(
                alignment(1, f"IFCCIRCULARARCSEGMENT2D(@,0.,{50 * math.pi},100.,.F.)"),
                alignment(2, "IFCTRANSITIONCURVESEGMENT2D(@,0.,100.,$,100.,.T.,.T.,.CLOTHOIDCURVE.)"),
            )
        )
        arc = vertices(graph.wkt(":1"))
        self.assertLess(math.dist(arc[-1], (100, -100)), 0.001)
        self.assertLess(distance_to_line((100 * math.sin(1), 100 * math.cos(1) - 100), arc), 0.001)
        # The series of the clothoid whose tangent has turned by 0.5.
        self.assertLess(math.dist(vertices(graph.wkt(":2"))[-1], (97.52877, 16.37140)), 0.001)

    def test_units_placement_and_map(self):
        graph = self.convert(
            self.ifc(
                project(".MILLI.", math.pi / 180),
                "#700=IFCLOCALPLACEMENT($,#701);#701=IFCAXIS2PLACEMENT3D(#702,$,#703);",
                "#702=IFCCARTESIANPOINT((5000.,0.,0.));#703=IFCDIRECTION((-2.,0.,0.));",
                on_map("EPSG:31467", 3500000, 5500000, axis="0.,1."),
                alignment(1, "IFCLINESEGMENT2D(@,90.,10000.)", start=(1000, 0), placement="#700"),
            )
        )
        self.assertEqual(
            graph.wkt(":1"),
            "<http://www.opengis.net/def/crs/EPSG/0/5677> LINESTRING(3500000 5500004, 3500010 5500004)",
        )

    def test_a_project_in_millimetres_on_a_map_in_any_unit(self):
        line = alignment(1, "IFCLINESEGMENT2D(@,0.,100000.)")
        metres, millimetres = (500000, 5700000), (500000000, 5700000000)
        for conversion, end in (
            (on_map("EPSG:25832", *millimetres), 500100),
            (on_map("EPSG:25832", *metres), 500100),
            (on_map("EPSG:32632", *metres), 500100),
            (on_map("nameless", *millimetres), 500100),
            (on_map("EPSG:25832", *millimetres, unit="#904"), 500100),
            (on_map("EPSG:25832", *metres, scale=0.001), 500100),
            (on_map("EPSG:25832", *metres, scale=0.9996, unit="#903"), 500099.96),
            (on_map("EPSG:25832", *metres, scale=0.0009996, unit="#903"), 500099.96),
            (on_map("urn:ogc:def:crs:EPSG::3044", *metres), 500100),
        ):
            graph = self.convert(
                self.ifc(project(".MILLI."), conversion, line), "--source-crs", "EPSG:25832", "--strict"
            )
            self.assertRegex(
                graph.wkt(":1"), rf"/(25832|32632)> LINESTRING\(500000 5700000, {end} 5700000\)", conversion
            )

    def test_a_crs_in_feet_gets_feet(self):
        conversion = on_map("EPSG:2263", 300000, 60000, unit="#903")
        graph = self.convert(self.ifc(conversion, alignment(1, "IFCLINESEGMENT2D(@,0.,1200.)")), "--strict")
        self.assertEqual(vertices(graph.wkt(":1")), [(984250, 196850), (988187, 196850)])

    def test_a_doubtful_map_conversion_gets_a_warning(self):
        utm = on_map("EPSG:25832", 500000, 5700000)
        moved = "#1000=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#1001,$);#1001=IFCAXIS2PLACEMENT2D(#1002,$);"
        for records, cause in (
            (utm + "#905=IFCMAPCONVERSION($,#901,600000,5700000,0.,$,$,$);", "differs from the first"),
            (on_map("EPSG:25832", 500000, 5700000, scale=2), "a metre of the project 2 m"),
            (on_map("EPSG:4326", 7, 51), "counts in degrees"),
            (project(".MILLI.") + on_map("EPSG:25832", 70, 80), "no MapUnit"),
            (utm.replace("($,#901", "(#1000,#901") + moved + "#1002=IFCCARTESIANPOINT((5.,0.));", "WorldCoord"),
        ):
            self.convert(self.ifc(records, alignment(1, "IFCLINESEGMENT2D(@,0.,9.)")))
            self.assertEqual([cause in each for each in self.warnings], [True], self.log)

    def test_segments_that_meet_only_in_another_angle_unit(self):
        radians = math.atan2(80, 60)
        for declared, direction, name in ((math.pi / 200, radians, "radians"), (1.0, math.degrees(radians), "degrees")):
            single = alignment(1, f"IFCLINESEGMENT2D(@,{direction},100.)")
            data = self.ifc(
                project(radians=declared), on_map("EPSG:25832", 500000, 5700000), single, chain(2, direction, (60, 80))
            )
            graph = self.convert(data)
            self.assertEqual(vertices(graph.wkt(":2")), [(500000, 5700000), (500060, 5700080), (500120, 5700160)])
            self.assertEqual(vertices(graph.wkt(":1")), [(500000, 5700000), (500060, 5700080)])
            self.assertEqual([f"read in {name}" in each for each in self.warnings], [True])

    def test_a_gap_is_not_bridged(self):
        graph = self.convert(
            self.ifc(on_map("EPSG:25832", 500000, 5700000), chain(1, 0, (100, 0.04)), chain(2, 0, (100, 0.06)))
        )
        self.assertEqual(graph.subjects("geo:hasGeometry"), {":1"})
        self.assertEqual(
            [each.split("warning: ")[1] for each in self.warnings],
            [
                "#1: the alignment is drawn, but its segment 1 ends 0.040 m from the start of the next",
                "#2: the alignment gets no WKT: its segment 1 ends 0.06 m from the start of the next",
            ],
        )

    def test_express_rules_are_said_to_be_unchecked(self):
        schema = self.write(
            "rules.exp",
            """SCHEMA IFC4X1;
            TYPE Size = REAL; WHERE Positive : SELF > 0.; END_TYPE;
            ENTITY A; x : REAL; UNIQUE One : x; WHERE Small : x <= 1; END_ENTITY;
            ENTITY B; x : LIST [1:?] OF Size; END_ENTITY; ENTITY C; END_ENTITY; ENTITY D; END_ENTITY;
            RULE Few FOR (C); WHERE SIZEOF(C) < 2; END_RULE; END_SCHEMA;""",
        )
        ontology = self.graph("ontology", schema)
        self.assertEqual(
            sorted(value.text for _, predicate, value in ontology.triples if predicate == "o2r:constraint"),
            ["RULE: Few", "UNIQUE One : x", "WHERE Small : x <= 1", "x: WHERE Positive : SELF > 0."],
        )
        self.run_program("validate", self.ifc("#1=A(2.);#2=B((-1.));#3=C();#4=D();"), "-s", schema)
        self.assertIn("not fully checked", self.log)
        self.assertEqual(
            [f" of {name}: the model has it only as text" in self.log for name in "ABCD"], [True, True, True, False]
        )

    def test_subtype_rules_and_computed_bounds_are_said_to_be_unchecked(self):
        schema = self.write(
            "rules.exp",
            """SCHEMA IFC4X1;
            ENTITY A SUPERTYPE OF (A1 AND A2); END_ENTITY;
            ENTITY A1 SUBTYPE OF (A); END_ENTITY; ENTITY A2 SUBTYPE OF (A); END_ENTITY;
            ENTITY B; n : INTEGER; x : LIST [1:n * 2] OF UNIQUE REAL;
            DERIVE y : LIST [1:n] OF REAL := x; END_ENTITY;
            ENTITY C; END_ENTITY; SUBTYPE_CONSTRAINT Never FOR C; ABSTRACT SUPERTYPE; END_SUBTYPE_CONSTRAINT;
            ENTITY D SUPERTYPE OF (ONEOF(D1, D2)); END_ENTITY;
            ENTITY D1 SUBTYPE OF (D); END_ENTITY; ENTITY D2 SUBTYPE OF (D); END_ENTITY; END_SCHEMA;""",
        )
        ontology = self.graph("ontology", schema)
        self.assertEqual(
            sorted(value.text for _, predicate, value in ontology.triples if predicate == "o2r:constraint"),
            [
                "SUBTYPE_CONSTRAINT: Never",
                "SUPERTYPE OF (A1 AND A2)",
                "the computed bound n * 2",
                "the items of a list OF UNIQUE differ",
            ],
        )
        for record in ("A1()", "B(1,(1.,2.,3.))", "C()", "(D()D1()D2())", "D1()"):
            self.run_program("validate", self.ifc(f"#1={record};"), "-s", schema)
            self.assertEqual("not fully checked" in self.log, record != "D1()", self.log)

    def test_what_cannot_be_drawn_is_said(self):
        for segment, placement, cause in (
            ("IFCTRANSITIONCURVESEGMENT2D(@,0.,9.,$,9.,.T.,.T.,.SINECURVE.)", "$", "the type SINECURVE"),
            ("IFCLINESEGMENT2D(@,$,9.)", "$", "lacks a number"),
            ("IFCCIRCULARARCSEGMENT2D(@,0.,1.E30,1.,.T.)", "$", "impossible length"),
            ("IFCLINESEGMENT2D(@,0.,9.)", "#700", "placement is circular"),
        ):
            graph = self.convert(
                self.ifc(alignment(1, segment, placement=placement), "#700=IFCLOCALPLACEMENT(#700,$);")
            )
            self.assertEqual(graph.subjects("geo:hasGeometry"), set())
            self.assertRegex(self.warnings[0], "test.ifc:8: warning: #1: the alignment gets no WKT: .*" + cause)

    def test_the_catalogue_knows_a_file_by_its_header(self):
        self.run_program("schema", "add", self.write("ifc.exp", SCHEMA))
        self.assertIn("Name___IfcRoot", self.convert(self.ifc(alignment(1, "IFCLINESEGMENT2D(@,0.,9.)"))).text)
