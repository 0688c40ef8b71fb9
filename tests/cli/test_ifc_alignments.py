"""The alignments of IFC 4.3 in all their forms, their heights, and the objects along them."""
import math

from support.case import ROOT, Case
from support.step import distance_to_line, exchange, vertices

# A Bloss curve of 100 m from a straight into a radius of 100 m, by a midpoint sum of 200,000 steps.
BLOSS_END = (97.74514786, 14.72687177)


class Model:
    """Writes the records of a file, each on a line of its own. Its methods return references such as "#7"."""

    def __init__(self, schema="IFC4X3_ADD2"):
        self.schema, self.records = schema, []

    def add(self, record):
        self.records.append(f"#{len(self.records) + 1}={record};")
        return f"#{len(self.records)}"

    def line_of(self, text):
        return 8 + next(index for index, record in enumerate(self.records) if text in record)

    def product(self, entity, placement="$", shape="$", more=""):
        return self.add(f"{entity}('id',$,$,$,$,{placement},{shape}{more})")

    def nest(self, whole, parts, relation="IFCRELNESTS"):
        self.add(f"{relation}('id',$,$,$,{whole},({','.join(parts)}))")
        return whole

    def point(self, *coordinates):
        return self.add(f"IFCCARTESIANPOINT({coordinates})")

    def layout(self, entity, parameters, more=""):
        segments = [self.product("IFCALIGNMENTSEGMENT", more="," + self.add(each)) for each in parameters]
        return self.nest(self.product(entity, more=more), segments)

    def turn(self, kind, start, length, direction=0, radii=(0, 0)):
        numbers = f"{direction},{radii[0]},{radii[1]},{length}"
        return f"IFCALIGNMENTHORIZONTALSEGMENT($,$,{self.point(*start)},{numbers},$,.{kind}.)"

    def horizontal(self, *segments, more=""):
        """Without segments it runs 200 m east."""
        return self.layout("IFCALIGNMENTHORIZONTAL", segments or [self.turn("LINE", (0, 0), 200)], more)

    def vertical(self, *segments):
        """Each is its type, and its distance, length, height, two grades and radius."""
        records = [f"IFCALIGNMENTVERTICALSEGMENT($,$,{numbers},.{kind}.)" for kind, numbers in segments]
        return self.layout("IFCALIGNMENTVERTICAL", records)

    def alignment(self, *layouts, curves=(), placement="$"):
        shapes = [self.add(f"IFCSHAPEREPRESENTATION($,'Axis',$,({curve}))") for curve in curves]
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({','.join(shapes)}))") if curves else "$"
        return self.nest(self.product("IFCALIGNMENT", placement, shape, ",$"), layouts)

    def piece(self, parent, start, length, direction=(1, 0), trim=0, measure="IFCLENGTHMEASURE"):
        axes = self.add(f"IFCAXIS2PLACEMENT2D({self.point(*start)},{self.add(f'IFCDIRECTION({direction})')})")
        return self.add(
            f"IFCCURVESEGMENT(.CONTINUOUS.,{axes},{measure}({trim}),{measure}({length}),{self.add(parent)})"
        )

    def composite(self, *pieces):
        """Without pieces it runs 200 m east."""
        return self.add(f"IFCCOMPOSITECURVE(({','.join(pieces or [self.piece('IFCLINE($,$)', (0, 0), 200)])}),.F.)")

    def gradient(self, base, *pieces):
        return self.add(f"IFCGRADIENTCURVE(({','.join(pieces)}),.F.,{base},$)")

    def axes(self, origin, direction=(1, 0, 0)):
        return self.add(f"IFCAXIS2PLACEMENT3D({self.point(*origin)},$,{self.add(f'IFCDIRECTION({direction})')})")

    def local(self, origin, direction=(1, 0, 0), within="$"):
        return self.add(f"IFCLOCALPLACEMENT({within},{self.axes(origin, direction)})")

    def linear(self, curve, distance, offsets="$,$,$", within="$", cartesian="$"):
        point = self.add(f"IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance}),{offsets},{curve})")
        return self.add(f"IFCLINEARPLACEMENT({within},{self.add(f'IFCAXIS2PLACEMENTLINEAR({point},$,$)')},{cartesian})")


class AlignmentCase(Case):
    def read(self, model, is_faultless=False):
        """The warnings are in `self.warnings`, without the one that most models name no CRS."""
        self.result = self.convert(self.write("test.ifc", exchange(*model.records, schema=f"'{model.schema}'")))
        self.warnings = [each for each in self.warnings if "with no CRS" not in each]
        self.causes = [each.split("warning: ")[1] for each in self.warnings]
        if is_faultless:
            self.assertEqual(self.warnings, [])

    def shape(self, reference, suffix="~geometry"):
        """The vertices, or None."""
        node = f":{reference[1:]}{suffix}"
        if node not in self.result.values(f":{reference[1:]}", "geo:hasGeometry"):
            return None
        return vertices(self.result.value(node, "geo:asWKT").text)

    def assert_at(self, point, expected):
        self.assertLess(math.dist(point, expected), 0.001, point)

    def assert_heights(self, reference, height_at, start, end):
        """For an axis that runs east from 0. The middles of the chords must be right too."""
        line = self.shape(reference, "~geometry3d")
        self.assert_at((line[0][0], line[-1][0]), (start, end))
        for a, b in zip(line, line[1:]):
            self.assertAlmostEqual(a[2], height_at(a[0]), delta=0.0002)
            self.assertAlmostEqual((a[2] + b[2]) / 2, height_at((a[0] + b[0]) / 2), delta=0.0011)


def crest(x):
    """+5% up to 50 m, a parabola down to -5% at 150 m, and on from there."""
    return 100 + 0.05 * x - max(0, x - 50) ** 2 / 2000 + max(0, x - 150) ** 2 / 2000


def circle(x):
    """A crest with a radius of 500 m, whose top is at 0."""
    return math.sqrt(500**2 - x**2) - 400


def crest_layout(model, end_grade="-0.05", radius="1000."):
    return model.vertical(
        ("CONSTANTGRADIENT", "0.,50.,100.,0.05,0.05,$"),
        ("PARABOLICARC", f"50.,100.,102.5,0.05,{end_grade},{radius}"),
        ("CONSTANTGRADIENT", "150.,50.,102.5,-0.05,-0.05,$"),
        ("CONSTANTGRADIENT", "200.,0.,100.,-0.05,-0.05,$"),
    )


class Layouts(AlignmentCase):
    def test_a_line_and_an_arc_on_the_map(self):
        graph = self.convert(ROOT / "tests/data/ifc43-alignment.ifc", "--strict")
        self.assertIn("/25832> LINESTRING(500000 5700000, 500100 5700000, ", graph.wkt(":32"))
        self.assert_at(vertices(graph.wkt(":32"))[-1], (500149.481, 5700006.218))

    def test_transitions_heights_and_children(self):
        m = Model()
        bloss = m.alignment(m.horizontal(m.turn("BLOSSCURVE", (0, 0), 100, radii=(0, 100))))
        clothoid = m.alignment(m.horizontal(m.turn("CLOTHOID", (0, 0), 100, radii=(0, -100))))
        arc = m.vertical(("CIRCULARARC", f"0.,200.,100.,0.,{-200 / math.sqrt(500**2 - 200**2)},500."))
        level = m.vertical(("CONSTANTGRADIENT", "-20.,400.,7.,0.,0.,$"))
        ended = m.horizontal(m.turn("LINE", (0, 0), 200), m.turn("SINECURVE", (200, 0), 0))
        parent = m.alignment(ended, crest_layout(m), level)
        child = m.alignment(arc)
        m.nest(parent, [child], "IFCRELAGGREGATES")
        by_radius = m.alignment(m.horizontal(), crest_layout(m, "$", "-1000."))
        self.read(m, is_faultless=True)
        self.assert_at(self.shape(bloss)[-1], BLOSS_END)
        self.assert_at(self.shape(clothoid)[-1], (97.52877, -16.37140))
        self.assertEqual([self.shape(parent), self.shape(child)], [[(0, 0), (200, 0)]] * 2)
        self.assert_heights(parent, crest, 0, 200)
        self.assert_heights(by_radius, crest, 0, 200)
        self.assert_heights(child, circle, 0, 200)
        self.assertEqual(self.shape(parent, "~geometry3d-2"), [(0, 0, 7), (200, 0, 7)])
        self.assertEqual(
            self.result.value(f":{parent[1:]}", "geo:hasDefaultGeometry", "o2r:derived").text, "axis elements"
        )

    def test_a_profile_gives_heights_only_where_it_is(self):
        m = Model("IFC4X3_RC3")
        short = m.alignment(m.horizontal(), m.vertical(("CONSTANTGRADIENT", "20.,100.,7.,0.01,0.01,$")))
        by_station = m.alignment(m.horizontal(more=",30."), m.vertical(("CONSTANTGRADIENT", "30.,200.,7.,0.,0.,$")))
        from_zero = m.alignment(m.horizontal(more=",30."), crest_layout(m))
        beside = m.alignment(m.horizontal(), m.vertical(("CONSTANTGRADIENT", "300.,100.,7.,0.,0.,$")))
        self.read(m)
        self.assertEqual(self.shape(short, "~geometry3d"), [(20, 0, 7), (120, 0, 8)])
        self.assertEqual(self.shape(by_station, "~geometry3d"), [(0, 0, 7), (200, 0, 7)])
        self.assert_heights(from_zero, crest, 0, 200)
        self.assertIn(f"note: {short}: the 3D geometry is only a part", self.log)
        self.assertIn(f"note: {from_zero}: the profile's distances are counted from 0", self.log)
        self.assertEqual(
            self.causes,
            [
                f"{beside}: the alignment gets no 3D geometry: its profile runs from 300.00 to 400.00 m, "
                "and its axis from 0.00 to 200.00 m"
            ],
        )

    def test_rc2_with_listed_segments_and_radii_that_turn_right(self):
        m = Model("IFC4X3_RC2")
        arc = m.add(m.turn("CIRCULARARC", (0, 0), 50 * math.pi, radii=(100, 100)))
        line = m.add(m.turn("LINE", (100, -100), 10, -math.pi / 2))
        grade = m.add("IFCALIGNMENT2DVERSEGLINE($,$,0.,500.,7.,0.,0.,$,.CONSTANTGRADIENT.)")
        layouts = [
            m.product("IFCALIGNMENTHORIZONTAL", more=f",0.,({arc},{line})"),
            m.product("IFCALIGNMENTVERTICAL", more=f",({grade})"),
        ]
        axis = m.nest(m.product("IFCALIGNMENT", more=",$,$"), layouts, "IFCRELAGGREGATES")
        self.read(m)
        self.assertLess(distance_to_line((100 * math.sin(1), 100 * math.cos(1) - 100), self.shape(axis)), 0.001)
        self.assert_at(self.shape(axis, "~geometry3d")[-1], (100, -110, 7))
        self.assertEqual(["turning to the other side" in each for each in self.causes], [True])

    def test_segments_that_are_listed_out_of_order(self):
        m = Model()
        plan = m.horizontal(m.turn("LINE", (50, 0), 70), m.turn("LINE", (120, 0), 80), m.turn("LINE", (0, 0), 50))
        grades = ("CONSTANTGRADIENT", "100.,100.,8.,0.,0.,$"), ("CONSTANTGRADIENT", "0.,100.,7.,0.01,0.01,$")
        axis = m.alignment(plan, m.vertical(*grades))
        self.read(m)
        self.assertEqual(self.shape(axis), [(0, 0), (50, 0), (120, 0), (200, 0)])
        self.assert_heights(axis, lambda x: min(8, 7 + x / 100), 0, 200)
        self.assertEqual(["is drawn, but" in each and "order" in each for each in self.causes], [True, True])

    def test_faults_are_named_with_their_lines(self):
        m = Model()
        sine = m.alignment(m.horizontal(m.turn("LINE", (0, 0), 9), m.turn("SINECURVE", (9, 0), 9, radii=(0, 90))))
        spiral = m.alignment(m.horizontal(), m.vertical(("CLOTHOID", "0.,200.,7.,0.,0.1,$")))
        step = m.vertical(("CONSTANTGRADIENT", "0.,99.,7.,0.,0.,$"), ("CONSTANTGRADIENT", "99.,101.,8.,0.,0.,$"))
        stepped = m.alignment(m.horizontal(), step)
        marked = m.alignment(m.horizontal(m.turn("LINE", (0, 0), 8), m.turn("LINE", (0, 0), 0)))
        mirrored = m.alignment(m.horizontal(), crest_layout(m, "$"))
        offset = m.alignment(curves=[m.add("IFCOFFSETCURVE2D($,$,$)")])
        empty = m.alignment()
        m.nest(empty, [empty])
        self.read(m)
        expected = [
            (".SINECURVE.", sine, "gets no WKT: its segment 2 has the type SINECURVE"),
            (".CLOTHOID.", spiral, "gets no 3D geometry: its vertical segment 1 has the type CLOTHOID"),
            ("0.,99.", stepped, "gets no 3D geometry: its vertical segment 1 ends 1.00 m from the start of the next"),
            (",8,$", marked, "is drawn, but its segment 1 ends 8.00 m"),
            (None, mirrored, "is drawn, but its crests are read as sags"),
            ("IFCOFFSET", offset, "gets no WKT: its curve has the type IFCOFFSETCURVE2D"),
            (None, empty, "gets no WKT: it has neither"),
        ]
        self.assertEqual(len(self.warnings), len(expected), self.log)
        for warning, (record, alignment, cause) in zip(self.warnings, expected):
            self.assertIn(
                f"{m.line_of(record) if record else ''}: warning: {alignment}: the alignment {cause}", warning
            )
        self.assertEqual([self.shape(each) is None for each in (sine, spiral, marked)], [True, False, False])
        self.assertIsNone(self.shape(stepped, "~geometry3d"))
        self.assert_heights(mirrored, crest, 0, 200)

    def test_every_edition_of_the_standard(self):
        for edition in ("IFC4X3", "IFC4X3_RC4", "IFC4X3_TC1", "IFC4X3_ADD1", "IFC4X3_ADD2"):
            m = Model(edition)
            measure = "IFCLENGTHMEASURE" if "ADD" in edition else "IFCNONNEGATIVELENGTHMEASURE"
            curve = m.composite(m.piece("IFCLINE($,$)", (0, 0), 200, measure=measure))
            axis = m.alignment(m.horizontal(), crest_layout(m), curves=[curve])
            signal = m.product("IFCSIGNAL", m.linear(curve, 40, "3.,$,$"))
            self.read(m, is_faultless=True)
            self.assert_heights(axis, crest, 0, 200)
            self.assertEqual(self.shape(signal), [(40, 3)])

    def test_what_is_left_out_is_noted(self):
        m = Model()
        cant = m.layout("IFCALIGNMENTCANT", ["IFCALIGNMENTCANTSEGMENT($,$,0.,200.,0.,0.,0.1,0.1,.CONSTANTCANT.)"])
        canted = m.alignment(m.horizontal(), crest_layout(m), cant)
        reference = m.add(f"IFCSEGMENTEDREFERENCECURVE((),.F.,{m.composite()},$)")
        m.alignment(m.horizontal(), crest_layout(m), curves=[reference])
        raised = m.add(f"IFCPOLYLINE(({m.point(0, 0, 1)},{m.point(3, 4)}))")
        flattened = m.alignment(curves=[raised])
        signal = m.product("IFCSIGNAL", m.linear(reference, 40, "$,2.5,$"))
        self.read(m, is_faultless=True)
        self.assertRegex(self.log, rf"note: {canted}: .* the cant is not applied \(and 1 more like it\)")
        self.assertRegex(self.log, f"note: {flattened}: .* no 3D geometry: some of its points have heights")
        self.assertRegex(self.log, f"note: {signal}: .* without the cant")
        self.assertRegex(self.log, f"note: {signal}: .* its vertical offset is left out")
        self.assertEqual(self.shape(signal), [(40, 0)])

    def test_placement_and_map_conversion_apply_to_heights(self):
        for conversion, end in (
            ("IFCMAPCONVERSIONSCALED($,#1,1000.,2000.,50.,0.,1.,0.001,0.99,1.01,1.)", (989.9, 2198, 58)),
            ("IFCMAPCONVERSION($,#1,1000.,2000.,50.,0.,1.,0.99,1.01,1.)", (989.9, 2198, 58)),
            ("IFCRIGIDOPERATION($,#1,IFCLENGTHMEASURE(1000.),IFCLENGTHMEASURE(2000.),50.)", (1200, 2010, 58)),
        ):
            m = Model()
            m.add("IFCPROJECTEDCRS('EPSG:3857',$,$,$,$,$,#2)")
            m.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
            m.add(conversion)
            units = m.add(f"IFCUNITASSIGNMENT(({m.add('IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)')}))")
            m.add(f"IFCPROJECT('id',$,$,$,$,$,$,$,{units})")
            profile = m.vertical(("CONSTANTGRADIENT", "0.,200000.,5000.,0.01,0.01,$"))
            axis = m.alignment(
                m.horizontal(m.turn("LINE", (0, 0), 200000)), profile, placement=m.local((0, 10000, 1000))
            )
            self.read(m, is_faultless=True)
            self.assert_at(self.shape(axis, "~geometry3d")[-1], end)


class Curves(AlignmentCase):
    def test_horizontal_pieces(self):
        m = Model()
        bloss = f"IFCTHIRDORDERPOLYNOMIALSPIRAL($,{-(5e7 ** 0.25)},{(1e6 / 3) ** (1 / 3)},$,$)"
        # The clothoid with A = 100 m, travelled back from a radius of 100 m to its straight end.
        back = (
            97.52877 * math.cos(0.5) + 16.37140 * math.sin(0.5),
            97.52877 * math.sin(0.5) - 16.37140 * math.cos(0.5),
        )
        ends = {
            m.piece("IFCLINE($,$)", (1, 2), 10, (3, 4)): (7, 10),
            m.piece("IFCCIRCLE($,100.)", (0, 0), -50 * math.pi, trim=7): (100, -100),
            m.piece("IFCCIRCLE($,100.)", (0, 0), math.pi / 2, measure="IFCPARAMETERVALUE"): (100, 100),
            m.piece("IFCCLOTHOID($,-100.)", (0, 0), 100): (97.52877, -16.37140),
            m.piece("IFCCLOTHOID($,-100.)", (0, 0), 100, trim=-100): back,
            m.piece(bloss, (0, 0), 100): BLOSS_END,
        }
        axes = {m.alignment(curves=[m.composite(piece)]): end for piece, end in ends.items()}
        other = m.alignment(curves=[m.composite(m.piece(bloss, (0, 0), 60))])
        self.read(m)
        for axis, end in axes.items():
            self.assert_at(self.shape(axis)[-1], end)
        self.assertEqual(
            [each.split(", and")[0] for each in self.causes],
            [f"{other}: the alignment gets no WKT: its segment 1 has the type IFCTHIRDORDERPOLYNOMIALSPIRAL"],
        )

    def test_gradients(self):
        m = Model()
        slope, axes = 50 * math.hypot(1, 0.05), []
        parabola = "IFCPOLYNOMIALCURVE($,(0.,1.),(102.5,0.05,-0.0005),$)"
        arc_length = 1000 * (0.05 * math.hypot(1, 0.05) + math.asinh(0.05))
        for length, measure in (
            (arc_length, "IFCLENGTHMEASURE"),
            (100, "IFCLENGTHMEASURE"),
            (100, "IFCPARAMETERVALUE"),
        ):
            base = m.composite()
            pieces = [
                m.piece("IFCLINE($,$)", (0, 100), slope, (1, 0.05)),
                m.piece(parabola, (50, 102.5), length, (1, 0.05), measure=measure),
                m.piece("IFCLINE($,$)", (150, 102.5), slope, (1, -0.05)),
            ]
            canted = m.add(f"IFCSEGMENTEDREFERENCECURVE((),.F.,{m.gradient(base, *pieces)},$)")
            axes.append(m.alignment(curves=[base, canted]))
        arc = m.piece("IFCCIRCLE($,500.)", (0, 100), -500 * math.asin(0.4))
        with_layout = m.alignment(m.horizontal(), curves=[m.gradient(m.composite(), arc)])
        self.read(m, is_faultless=True)
        for axis in axes:
            self.assert_heights(axis, crest, 0, 200)
        self.assert_heights(with_layout, circle, 0, 200)

    def test_polylines(self):
        m = Model()
        flat = m.add(f"IFCPOLYLINE(({m.point(0, 0, 0)},{m.point(3, 4, 0)}))")
        raised = m.add(f"IFCPOLYLINE(({m.point(0, 0, 1)},{m.point(3, 4, 2)},{m.point(3, 4, 2)},{m.point(3, 9, 0)}))")
        points = m.add("IFCCARTESIANPOINTLIST2D(((-5.,0.),(0.,0.),(6.,2.),(0.,20.)),$)")
        bent = m.add(f"IFCINDEXEDPOLYCURVE({points},(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$)")
        reverse = m.composite(m.add(f"IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,{flat})"))
        axes = [m.alignment(curves=each) for each in ([flat], [flat, raised], [bent], [reverse])]
        self.read(m, is_faultless=True)
        self.assertIsNone(self.shape(axes[0], "~geometry3d"))
        self.assertEqual(self.shape(axes[1], "~geometry3d"), [(0, 0, 1), (3, 4, 2), (3, 9, 0)])
        self.assertEqual(self.shape(axes[2])[0], (-5, 0))
        for vertex in self.shape(axes[2])[1:]:
            self.assertAlmostEqual(math.dist(vertex, (0, 10)), 10, delta=0.001)
        self.assertLess(distance_to_line((10, 10), self.shape(axes[2])), 0.001)
        self.assertEqual(self.shape(axes[3]), [(3, 4), (0, 0)])


class PlacedObjects(AlignmentCase):
    def test_ifc_4_3(self):
        m = Model()
        base = m.composite()
        slope = m.gradient(base, m.piece("IFCLINE($,$)", (0, 10), 125, (4, 3)))
        m.alignment(curves=[slope], placement=m.local((1000, 0, 0), (0, 1, 0)))
        unknown = m.composite(m.piece("IFCSINESPIRAL($,1.,$,$)", (0, 0), 200))
        m.alignment(m.horizontal(), curves=[unknown])
        ownerless = m.composite(m.piece("IFCSINESPIRAL($,1.,$,$)", (0, 0), 200))
        points = {
            m.linear(slope, 40, "3.,$,$"): (997, 40, 40),
            m.linear(slope, 40, "$,5.,10."): (1000, 45, 50),
            m.linear(slope, 150): (1000, 150),
            m.linear(base, 200.005, "-3.,$,$"): (1003, 200.005),
            m.local((1, 0, 0), within=m.local((0, 2, 0), (0, 1, 0), m.linear(slope, 40))): (997, 40, 40),
            m.linear(m.composite(), 5, within=m.local((0, 70, 0))): (5, 70),
            m.linear(unknown, 20): (20, 0),
            m.linear(ownerless, 20, cartesian=m.axes((19, 2, 3))): (19, 2, 3),
        }
        signals = {m.product("IFCSIGNAL", placement, more=",$,$"): point for placement, point in points.items()}
        beyond, lost = (m.product("IFCREFERENT", each) for each in (m.linear(base, 201), m.linear(ownerless, 1)))
        wall = m.product("IFCWALL", m.local((1, 2, 3)))
        self.read(m)
        for signal, point in signals.items():
            self.assert_at(self.shape(signal)[0], point)
        self.assertEqual([self.shape(each) for each in (beyond, lost, wall)], [None] * 3)
        self.assertEqual(len(self.causes), 2, self.log)
        self.assertIn(f"{beyond}: the object gets no point: it is placed at 201.00 m, and its alignment runs", self.log)
        self.assertRegex(self.log, f"{lost}: the object gets no point: .* IFCSINESPIRAL")

    def test_a_release_candidate_counts_on_from_the_outer_placement(self):
        for schema, distance in (("IFC4x3_rc3", 35), ("IFC4X3_ADD2", 5)):
            m = Model(schema)
            curve = m.composite()
            course = m.product("IFCCOURSE", m.linear(curve, 5, within=m.linear(curve, 30)))
            self.read(m, is_faultless=True)
            self.assertEqual(self.shape(course), [(distance, 0)])

    def test_from_ifc_4_1_to_the_first_release_candidate_of_4_3(self):
        for schema in ("IFC4X1", "IFC4X2", "IFC4X3_RC1"):
            self.assert_older_form(Model(schema))

    def assert_older_form(self, m):
        line = m.add(f"IFCLINESEGMENT2D({m.point(0, 0)},0.,200.)")
        plan = m.add(f"IFCALIGNMENT2DHORIZONTAL(1000.,({m.add(f'IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,{line})')}))")
        grade = m.add("IFCALIGNMENT2DVERSEGLINE($,$,$,1000.,100.,10.,0.75)")
        bend = m.add("IFCALIGNMENT2DVERSEGPARABOLICARC($,$,$,1100.,100.,85.,0.75,100.,.T.)")
        curve = m.add(f"IFCALIGNMENTCURVE({plan},{m.add(f'IFCALIGNMENT2DVERTICAL(({grade},{bend}))')},$)")
        axis = m.product("IFCALIGNMENT", more=f",{curve},$")
        level, sloped = m.add("IFCDISTANCEEXPRESSION(1040.,-3.,5.,$,.T.)"), m.add(
            "IFCDISTANCEEXPRESSION(1050.,$,$,$,.F.)"
        )
        sign = m.product("IFCBUILDINGELEMENTPROXY", m.add(f"IFCLINEARPLACEMENT({curve},{level},$,$)"))
        post = m.product("IFCREFERENT", m.add(f"IFCLINEARPLACEMENT($,{curve},{sloped},$,$)"))
        self.read(m, is_faultless=True)
        self.assertEqual(self.shape(axis, "~geometry3d")[-1], (200, 0, 110))
        self.assertEqual([self.shape(sign), self.shape(post)], [[(40, -3, 45)], [(40, 0, 40)]])
