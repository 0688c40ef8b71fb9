"""The quality of the default setting. It needs the FreeDict packages of scripts/packages-test.txt."""
import collections
import re
import xml.etree.ElementTree as ElementTree
import zipfile

from support.aligning import pairs, read_sssom
from support.case import CORPUS, Case
from support.graph import Graph

DUTCH = CORPUS / "dutch"
CONTAINER = DUTCH / "coins/voorbeeldcontainer-6.ccr"


class Quality(Case):
    def close_matches(self, source, target):
        return pairs(read_sssom(self.run_program("align", source, target, "-f", "sssom")), ends=("subject", "object"))

    def micro_f1(self, track, pair_count):
        """Over the pairs of different ontologies."""
        totals = collections.Counter()
        for path in sorted((CORPUS / "oaei" / track / "alignments").glob("*.rdf")):
            parts = path.stem.split("-")
            if parts[0] == parts[1]:
                continue
            found = self.close_matches(*(path.parents[1] / f"ontologies/{'-'.join(parts[n::2])}.owl" for n in (0, 1)))
            expected = {
                tuple(value for name in ("entity1", "entity2") for value in cell.find("{*}" + name).attrib.values())
                for cell in ElementTree.parse(path).findall(".//{*}Cell")
            }
            totals.update(pairs=1, correct=len(found & expected), found=len(found), expected=len(expected))
        self.assertEqual(totals["pairs"], pair_count)
        f1 = 2 * totals["correct"] / (totals["found"] + totals["expected"])
        print(f"{track}: F1 {f1:.3f}, {dict(totals)}")
        return f1

    def test_conference(self):
        self.assertGreaterEqual(self.micro_f1("conference", 21), 0.70)

    def test_multifarm(self):
        self.assertGreaterEqual(self.micro_f1("multifarm", 20), 0.40)

    def test_otl_to_cbnl(self):
        with zipfile.ZipFile(CONTAINER) as container:
            otl = container.read(next(name for name in container.namelist() if "otl22" in name))
        otl_names = set(re.findall(rb"^otl:(\w+)\s", otl, re.M))
        cbnl_names = set(re.findall(r"\bCB\d+", "".join(path.read_text() for path in (DUTCH / "cbnl-1").iterdir())))
        reference = Graph.parse(next((DUTCH / "mappings").glob("*.ttl")).read_bytes())
        # The reference names the OTL's terms by their web pages.
        ends = [(re.search(r"item=(\w+)", s)[1], o) for s, p, o in reference.triples if p == "owl:equivalentClass"]
        expected = {
            ("http://otl.rws.nl/otl#" + name, other)
            for name, other in ends
            if name.encode() in otl_names and other.rpartition("/")[2] in cbnl_names
        }
        self.assertEqual(len(expected), 88)
        found = self.close_matches(CONTAINER, DUTCH / "cbnl-1") & expected
        print(f"OTL to CB-NL: {len(found)} of {len(expected)}")
        self.assertGreaterEqual(len(found), 0.92 * len(expected))
