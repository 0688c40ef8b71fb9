"""The OWL API's check of the profile OWL 2 DL."""
import os
import subprocess

from support.case import ROOT
from support.stores import JARS

# Debian's jars of the OWL API do not name what they need.
OWL_API_JARS = """
    owlapi-api owlapi-apibinding owlapi-impl owlapi-parsers atinject-jsr330-api caffeine commons-io commons-rdf-api
    guava hppcrt jsr305 slf4j-api slf4j-nop xz
""".split()


def dl_violations(*paths):
    """For each Turtle file, the messages that say why it is not OWL 2 DL. A file must import nothing.

    Java takes seconds to start, so give all files of a test in one call.
    """
    class_path = os.pathsep.join(str(JARS / f"{name}.jar") for name in OWL_API_JARS)
    options = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp", class_path]
    command = ["java", *options, ROOT / "tests/support/OwlProfile.java", *paths]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, timeout=600)
    violations = {str(path): [] for path in paths}
    for line in done.stdout.splitlines():
        path, message = line.split("\t")
        violations[path].append(message)
    return list(violations.values())
