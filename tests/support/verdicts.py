"""Runs `validate` on the transfers of iox-ili's validator tests, and compares it with their verdicts.

As a program it lists the misses and false alarms by suite:

    cd tests; OKSTRA2RDF_CORPUS=folder python3 -m support.verdicts [-v] [PATTERN...]

A pattern is a regular expression for a case's id or kind. With -v each case comes with what `validate` said.
"""
import collections
import csv
import re
import subprocess
import sys

from support.case import CORPUS, PROGRAM
from support.checking import FINDING, flags

FOLDER = CORPUS / "interlis-verdicts"

# The checks whose findings are of the right kind, for each kind of fault in the suite. The suite guessed its kinds
# from iox-ili's messages. It calls every fault within a line or surface "topology", even a coordinate out of range,
# and so too the overlaps that areAreas finds in a constraint.
RIGHT_CHECKS = {
    "MANDATORY": {"mandatory"},
    "PLAUSIBILITY": {"plausibility"},
    "SET": {"set"},
    "UNIQUE": {"unique"},
    "cardinality": {"cardinality"},
    "id": {"id", "basket"},
    "reference": {"reference", "target"},
    "topology": {"topology", "geometry"},
    "type": {"class", "property", "cardinality", "datatype", "facet", "key", "geometry", "basket"},
}

Outcome = collections.namedtuple("Outcome", "id kind result output")
CAUGHT, MISSED, WRONG_KIND, ACCEPTED, FALSE_ALARM = "caught", "missed", "wrong kind", "accepted", "false alarm"


def cases():
    with open(FOLDER / "VERDICTS.tsv", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def models_of(case):
    return [FOLDER / path for path in case["models"].split(";")]


def is_of_right_kind(finding, kind):
    if kind == "topology" and finding[5] in ("set", "mandatory"):
        return "overlap" in finding[4]
    if kind == "topology" and finding[5] == "facet":
        return "coordinate" in finding[4]
    return finding[5] in RIGHT_CHECKS[kind]


def outcome(case, lines, has_failed, log):
    """A run that ends with an error and no finding has caught nothing."""
    findings = [FINDING.fullmatch(line) for line in lines]
    if case["expected"] == "valid":
        result = FALSE_ALARM if lines or has_failed else ACCEPTED
    elif any(is_of_right_kind(finding, case["kind"]) for finding in findings):
        result = CAUGHT
    else:
        result = WRONG_KIND if lines or has_failed else MISSED
    return Outcome(case["id"], case["kind"], result, "\n".join([*lines, log]).replace(f"{FOLDER}/data/", ""))


def judge_together(group):
    """The cases have the same models. Each file is a data set of its own, so one run does for all, unless it fails."""
    paths = [FOLDER / case["file"] for case in group]
    command = [PROGRAM, "validate", *paths, *flags(models_of(group[0]))]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode in (0, 1), (group[0]["id"], done.stderr)
    has_failed = ": error: " in done.stderr
    if has_failed and len(group) > 1:
        return judge_together(group[: len(group) // 2]) + judge_together(group[len(group) // 2 :])
    lines = done.stdout.splitlines()
    return [
        outcome(case, [line for line in lines if line.startswith(f"{path}:")], has_failed, done.stderr)
        for case, path in zip(group, paths)
    ]


def by_models(chosen):
    groups = collections.defaultdict(list)
    for case in chosen:
        groups[case["models"]].append(case)
    return list(groups.values())


def judge(chosen):
    return [each for group in by_models(chosen) for each in judge_together(group)]


def main(arguments):
    patterns = [word for word in arguments if word != "-v"] or [""]
    chosen = [case for case in cases() if any(re.search(each, f"{case['id']} {case['kind']}") for each in patterns)]
    outcomes = sorted(judge(chosen))
    for each in outcomes:
        if each.result not in (CAUGHT, ACCEPTED):
            print(f"{each.result:12}{each.kind:13}{each.id}")
            if "-v" in arguments:
                (alone,) = judge([case for case in chosen if case["id"] == each.id])
                print("".join(f"    {line.replace(each.id, '')}\n" for line in alone.output.splitlines()[:6]))
    print(", ".join(f"{count} {result}" for result, count in collections.Counter(o.result for o in outcomes).items()))


if __name__ == "__main__":
    main(sys.argv[1:])
