"""`validate` agrees with the verdicts of iox-ili's validator tests."""
import collections
import random
import re
import subprocess
import unittest

from support import verdicts
from support.case import BASE, PROGRAM, SANITIZED, Case
from support.checking import CONSTRAINT_CHECKS, FINDING, constraint_focuses, flags
from support.stores import jena_violations

SAMPLE = 100
ROOT_IRI = "http://example.org/"
CONSTRAINT_SUITES = r"\w*(Constraint|Function|Path|Expressions|Pool|View|Unique)"
# What the shapes lack, or what needs GeoSPARQL, which plain Jena lacks.
BEYOND_JENA = re.compile("areAreas|Topologie|cbrt|sinh|cosh|tanh")


class Verdicts(Case):
    def test_it_catches_nine_in_ten_and_raises_few_false_alarms(self):
        cases = verdicts.cases()
        outcomes = verdicts.judge(random.Random(1).sample(cases, SAMPLE) if SANITIZED else cases)
        invalid = [each for each in outcomes if each.kind != "-"]
        missed = [each.id for each in invalid if each.result != verdicts.CAUGHT]
        false_alarms = [each.id for each in outcomes if each.result == verdicts.FALSE_ALARM]
        self.assertLessEqual(len(missed), len(invalid) / 10, missed)
        self.assertLessEqual(len(false_alarms), 3, false_alarms)

    def findings_on_constraints(self, group):
        """The objects at fault in each file, for the constraints that Jena can check."""
        paths = [verdicts.FOLDER / case["file"] for case in group]
        command = [PROGRAM, "validate", *paths, *flags(verdicts.models_of(group[0]))]
        found = collections.defaultdict(set)
        for line in subprocess.run(command, capture_output=True, text=True).stdout.splitlines():
            finding = FINDING.fullmatch(line)
            if finding[5] in CONSTRAINT_CHECKS and not BEYOND_JENA.search(finding[4]):
                found[finding[1]].add(finding[3])
        return [found[str(path)] for path in paths]

    def convert_each(self, group):
        """One run converts all, and the IRIs tell which file a triple is from."""
        paths = [verdicts.FOLDER / case["file"] for case in group]
        triples = self.run_program("convert", *paths, *flags(verdicts.models_of(group[0])), "-f", "ntriples")
        lines = collections.defaultdict(list)
        for line in triples.decode().split("\n"):
            if match := re.match(f"<{ROOT_IRI}([^/]*)/", line):
                lines[match[1]].append(line.replace(f"{ROOT_IRI}{match[1]}/", BASE))
        return [self.write(f"{path.stem}.nt", "\n".join(lines[path.stem])) for path in paths]

    @unittest.skipIf(SANITIZED, "it is mostly Jena's time")
    def test_the_shapes_fault_the_same_objects(self):
        # Jena runs a query anew for each object, which takes too long for the few large files.
        chosen = [
            case
            for case in verdicts.cases()
            if re.match(CONSTRAINT_SUITES, case["id"]) and (verdicts.FOLDER / case["file"]).stat().st_size < 100000
        ]
        pairs, expected = [], {}
        for number, group in enumerate(verdicts.by_models(chosen)):
            shapes = self.folder / f"shapes-{number}.ttl"
            self.run_program("shapes", *verdicts.models_of(group[0]), "-o", shapes)
            pairs += [(shapes, data) for data in self.convert_each(group)]
            expected.update(zip((case["id"] for case in group), self.findings_on_constraints(group)))
        found = dict(zip(expected, map(constraint_focuses, jena_violations(pairs))))
        self.assertGreater(sum(map(bool, expected.values())), 200)
        # The shapes take the data to be all there is, and `validate` says that the value may be in another transfer.
        expected["ExistenceConstraints23Test.text_diffValue_notAllObjects_Ok"].add("o2")
        self.assertEqual(
            {name: (found[name], objects) for name, objects in expected.items() if found[name] != objects}, {}
        )
