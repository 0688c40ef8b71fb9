"""Checking data both ways: with `validate`, and with the shapes under rdf-validate-shacl."""
import collections
import json
import re
import subprocess

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case

MODEL = (EXAMPLE_SCHEMA, ROOT / "examples/model.xmi")
Finding = collections.namedtuple("Finding", "file line object message check")
FINDING = re.compile(r"(.*?)(?::(\d+))?: error: (\S+): (.*) \[(\w+)\]")
CONSTRAINT_CHECKS = {"mandatory", "unique", "existence", "set", "plausibility"}


def constraint_focuses(violations):
    """What `validate` would call the nodes that violate a constraint's shape, whose message quotes the constraint."""
    focuses = (focus for focus, message in violations if re.search("CONSTRAINT|UNIQUE", message))
    return {focus.removeprefix(BASE).split("#")[-1] for focus in focuses}


def flags(schemas):
    return [word for schema in schemas for word in ("-s", schema)]


def edited_example(*edits):
    """Each edit is (id, old, new), and replaces the first `old` after that gml:id."""
    text = EXAMPLE.read_text()
    for name, old, new in edits:
        position = text.index(old, text.index(f'gml:id="{name}"'))
        text = text[:position] + new + text[position + len(old) :]
    return text


class Checking(Case):
    def validate(self, data, schemas, *arguments, status=1):
        path = self.write("test.xml", data).name if isinstance(data, str) else data
        lines = self.run_program("validate", path, *flags(schemas), *arguments, status=status).decode().splitlines()
        matches = [FINDING.fullmatch(line) for line in lines]
        return [Finding(m[1], int(m[2] or 0), m[3], m[4], m[5]) for m in matches]

    def prepare(self, name, schemas, options, *data):
        """Writes the shapes and the converted data files, and returns their paths."""
        paths = [self.folder / f"{name}-shapes.ttl"] + [self.folder / f"{name}-{i}.nt" for i in range(len(data))]
        self.run_program("shapes", *schemas, *options, "-o", paths[0])
        for source, path in zip(data, paths[1:]):
            self.run_program("convert", source, *flags(schemas), *options, "--base", BASE, "-o", path)
        return paths

    def violators(self, *jobs):
        """For each list from `prepare` and each of its data files, the nodes that violate the shapes."""
        done = subprocess.run(
            ["node", ROOT / "tests/support/shacl.mjs"],
            input=json.dumps(jobs, default=str).encode(),
            stdout=subprocess.PIPE,
            check=True,
        )
        self.reports = json.loads(done.stdout)
        return [[{focus.removeprefix(BASE) for focus, _, _ in report} for report in job] for job in self.reports]

    def assert_both_find(self, expected, data, schemas, *arguments, options=((),), validate_only=()):
        """`expected` maps each faulty object to the check that it fails. Returns the findings."""
        findings = self.validate(data, schemas, *arguments)
        self.assertEqual(sorted((each.object, each.check) for each in findings), sorted(expected.items()))
        jobs = [self.prepare(i, schemas, (*arguments, *each), "test.xml") for i, each in enumerate(options)]
        for each, (violators,) in zip(options, self.violators(*jobs)):
            self.assertEqual(violators, expected.keys() - set(validate_only), each)
        return {each.object: each for each in findings}
