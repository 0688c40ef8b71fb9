"""Runs one file of tests: run.py cli/test_convert.py [NAME_PATTERN]. Exits with 77 if all were skipped."""
import importlib
import os
import pathlib
import sys
import unittest

path = pathlib.Path(sys.argv[1])
if path.parent.name == "corpus" and not os.environ.get("OKSTRA2RDF_CORPUS"):
    print("skipped: OKSTRA2RDF_CORPUS is not set")
    sys.exit(77)
loader = unittest.TestLoader()
loader.testNamePatterns = [f"*{pattern}*" for pattern in sys.argv[2:]] or None
suite = loader.loadTestsFromModule(importlib.import_module(f"{path.parent.name}.{path.stem}"))
result = unittest.TextTestRunner().run(suite)
sys.exit(1 if not result.wasSuccessful() or not result.testsRun else 77 * (len(result.skipped) == result.testsRun))
