"""IFC alignments that are only an offset from another curve."""
import math

from cli.test_ifc_alignments import AlignmentCase, Model


def offset(model, basis, *values):
    """Each value is a distance, and the offsets to the left and up."""
    places = (
        model.add(f"IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance}),{left},{up},$,{basis})")
        for distance, left, up in values
    )
    return model.alignment(curves=[model.add(f"IFCOFFSETCURVEBYDISTANCES({basis},({','.join(places)}),$)")])


class Offsets(AlignmentCase):
    def test_offsets_change_evenly_and_go_on_to_the_ends(self):
        m = Model()
        level = m.gradient(m.composite(), m.piece("IFCLINE($,$)", (0, 7), 200))
        widening = offset(m, level, (50, 2, 0), (150, 4, 1))
        part = offset(m, m.gradient(m.composite(), m.piece("IFCLINE($,$)", (20, 7), 100)), (0, -3, 1))
        arc = offset(m, m.composite(m.piece("IFCCIRCLE($,100.)", (0, 0), 150)), (0, -10, "$"))
        self.read(m, is_faultless=True)
        self.assertEqual(self.shape(widening), [(0, 2), (50, 2), (150, 4), (200, 4)])
        self.assertEqual(self.shape(widening, "~geometry3d"), [(0, 2, 7), (50, 2, 7), (150, 4, 8), (200, 4, 8)])
        self.assertEqual(self.shape(part, "~geometry3d"), [(20, -3, 8), (120, -3, 8)])
        self.assertIn(f"note: {part}: the 3D geometry is only a part", self.log)
        line = self.shape(arc)
        self.assert_at(line[-1], (110 * math.sin(1.5), 100 - 110 * math.cos(1.5)))
        for a, b in zip(line, line[1:]):
            self.assertAlmostEqual(math.dist(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), (0, 100)), 110, delta=0.001)

    def test_faults(self):
        m = Model()
        causes = {
            offset(m, "$", (0, 1, 0)): "its offset curve has no BasisCurve",
            offset(m, m.composite()): "its offsets lack a distance",
            offset(m, m.composite(), (9, 1, 0), (8, 1, 0)): "are out of order",
            offset(m, f"#{len(m.records) + 2}", (0, 1, 0)): "its curve has the type IFCOFFSETCURVEBYDISTANCES",
        }
        self.read(m)
        for warning, (alignment, cause) in zip(self.causes, causes.items(), strict=True):
            self.assertRegex(warning, f"{alignment}: the alignment gets no WKT: .*{cause}")
