"""The alignments in real IFC files, against the points and heights that the files themselves state."""
import math
import re

from support.axes import GeometryCase
from support.case import CORPUS
from support.step import distance_to_line, vertices

IFC = CORPUS / "ifc"
SIGNALS = IFC / "linear-placement-of-signal.ifc"


def records_of(text):
    """Each record's entity and its arguments. Lists are split too, so only those before a list keep their places."""
    found = re.findall(r"(?m)^#(\d+) ?= ?(\w+)\((.*)\);", text)
    return {number: (entity, re.sub(r"[\s#()]", "", arguments).split(",")) for number, entity, arguments in found}


def numbers_of(records, entity):
    return [number for number, (name, _) in records.items() if name == entity]


def lines_of(graph, suffix):
    nodes = graph.subjects("geo:asWKT")
    return {node: vertices(graph.value(node, "geo:asWKT").text) for node in nodes if node.endswith(suffix)}


class RealFiles(GeometryCase):
    def test_every_alignment_is_drawn_and_its_segments_meet(self):
        """A gap of over 1 cm would give a warning. Those that remain are about CRSs, and one file's angle unit."""
        with_heights = 0
        for path in sorted(IFC.glob("*.ifc")):
            with self.subTest(path.name):
                graph = self.geometries(path)
                self.assertEqual([each for each in self.warnings if not re.search("CRS|angle unit", each)], [])
                alignments = numbers_of(records_of(path.read_text()), "IFCALIGNMENT")
                self.assertTrue(alignments)
                for number in alignments:
                    self.assertIn("LINESTRING(", graph.wkt(":" + number))
                with_heights += len(lines_of(graph, "~geometry3d"))
        self.assertEqual(with_heights, 13)

    def test_the_lines_of_ifc_4_3_pass_through_the_stated_points_and_heights(self):
        for path in (*IFC.glob("alignment-*.ifc"), IFC / "aplitop-1.ifc", SIGNALS):
            with self.subTest(path.name):
                records, graph = records_of(path.read_text()), self.geometries(path)
                line = vertices(graph.wkt(":" + numbers_of(records, "IFCALIGNMENT")[0]))
                length = 0
                for number in numbers_of(records, "IFCALIGNMENTHORIZONTALSEGMENT"):
                    arguments = records[number][1]
                    self.assertLess(distance_to_line([*map(float, records[arguments[2]][1])], line), 0.001)
                    length += float(arguments[6])
                self.assertAlmostEqual(sum(map(math.dist, line, line[1:])), length, delta=0.01)
                heights = [z for spatial in lines_of(graph, "~geometry3d").values() for _, _, z in spatial]
                for number in numbers_of(records, "IFCALIGNMENTVERTICALSEGMENT"):
                    self.assertLess(min(abs(z - float(records[number][1][4])) for z in heights), 0.001)

    def test_the_curves_agree_with_the_layouts(self):
        for path in (IFC / "alignment-acca-2.ifc", SIGNALS):
            bare = self.write("bare.ifc", re.sub(r"(?m)^.*IFCRELNESTS.*$", "", path.read_text()))
            (first,), (second,) = (lines_of(self.geometries(each), "~geometry3d").values() for each in (path, bare))
            self.assertEqual(len(first), len(second))
            self.assertLess(max(map(math.dist, first, second)), 0.001)

    def test_signals_and_referents_are_where_their_writer_computed_them(self):
        records, graph = records_of(SIGNALS.read_text()), self.geometries(SIGNALS, "--strict")
        placed = numbers_of(records, "IFCSIGNAL") + numbers_of(records, "IFCREFERENT")
        self.assertEqual(len(placed), 25)
        for number in placed:
            axes = records[records[number][1][5]][1][2]
            stated = [*map(float, records[records[axes][1][0]][1])]
            self.assertLess(math.dist(vertices(graph.wkt(":" + number))[0], stated), 0.001)

    def test_a_schema_changes_no_geometry(self):
        for name, schema in (("aplitop-1.ifc", "IFC4X3_RC4.exp"), ("linear-placement.ifc", "IFC4x1_RC3.exp")):
            plain, named = self.geometries(IFC / name), self.geometries(IFC / name, "-s", IFC / schema)
            self.assertEqual(plain.objects("geo:asWKT"), named.objects("geo:asWKT"))
