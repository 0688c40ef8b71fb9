"""The WKT of an IfcAlignment, and its link to an OKSTRA Achse."""
import math

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case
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


def on_map(crs, east, north, axis="$,$"):
    return f"#901=IFCPROJECTEDCRS('{crs}',$,$,$,$,$,$);#902=IFCMAPCONVERSION($,#901,{east},{north},0.,{axis},$);"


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
                "#800=IFCPROJECT('',$,$,$,$,$,$,$,#801);#801=IFCUNITASSIGNMENT((#802,#803));",
                "#802=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#805=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);",
                "#803=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'degree',#804);",
                f"#804=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE({math.pi / 180}),#805);",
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

    def test_what_cannot_be_drawn_is_said(self):
        for segment, placement, cause in (
            ("IFCTRANSITIONCURVESEGMENT2D(@,0.,9.,$,9.,.T.,.T.,.BLOSSCURVE.)", "$", "no line, arc or clothoid"),
            ("IFCLINESEGMENT2D(@,$,9.)", "$", "lacks a number"),
            ("IFCCIRCULARARCSEGMENT2D(@,0.,1.E30,1.,.T.)", "$", "too many points"),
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

    def test_the_query_pairs_name_and_start_point(self):
        line, name = "IFCLINESEGMENT2D(@,1.7,200.)", "Ortsumgehung Westheim"
        data = self.ifc(
            on_map("EPSG:25832", 412000, 5760000),
            alignment(1, line, (0.004, -0.004), name),
            alignment(2, line, (0, 0.5), name),
            alignment(3, line, (0, 0), "Nordvariante"),
            alignment(4, line, (0, 0), name).replace(f"'{name}',$", f"$,'{name}'"),
        )
        schemas = ("-s", EXAMPLE_SCHEMA, "-s", self.write("ifc.exp", SCHEMA))
        query = (ROOT / "queries/axis-and-ifc-alignment.rq").read_text()
        for crs in ("native", "CRS84"):
            turtle = self.run_program("convert", EXAMPLE, data, *schemas, "--crs", crs, "--base", BASE)
            self.assertEqual(
                self.oxigraph(turtle, query=query),
                [
                    {"name": name, "axis": BASE + "netz/Achse.1", "alignment": BASE + f"test/{number}"}
                    for number in (1, 4)
                ],
            )
