"""The real LandXML files against their twins in IFC."""
from support.axes import GeometryCase, height_at
from support.case import CORPUS
from support.wkt import points, strays

TWINS = (("aplitop-1.xml", "aplitop-1.ifc", 1), ("Mainbruecke_Klingenberg.xml", "linear-placement.ifc", 5))


class Twins(GeometryCase):
    def axes(self, path):
        """The 2D line of each alignment, and that of its first profile."""
        graph = self.geometries(path)
        owners = graph.subjects("geo:hasDefaultGeometry")
        owners = [o for o in owners if "LINESTRING" in graph.value(o, "geo:hasDefaultGeometry", "geo:asWKT").text]
        return [
            [points(graph.value(o + end, "geo:asWKT").text) for end in ("~geometry", "~geometry3d")] for o in owners
        ]

    def test_they_agree_within_a_centimetre(self):
        for ours, theirs, count in TWINS:
            landxml = self.axes(CORPUS / "landxml" / ours)
            self.assertEqual([line for line in self.warnings if "no CRS" not in line], [])
            ifc = self.axes(CORPUS / "ifc" / theirs)
            self.assertEqual((len(landxml), len(ifc)), (count, count))
            for lines in landxml:
                (twin,) = [other for other in ifc if not strays([lines[0]], [other[0]], 0.01)]
                for one, other in (*zip(lines, twin), *zip(twin, lines)):
                    self.assertIsNone(strays([one], [other], 0.01))
                # The ends of a ring are at one place, and may differ in height.
                for one, other in ((lines[1], twin[1]), (twin[1], lines[1])):
                    self.assertLess(max(abs(point[2] - height_at(point, other)) for point in one[1:-1:10]), 0.01)
                    self.assertLess(max(abs(one[end][2] - other[end][2]) for end in (0, -1)), 0.01)
