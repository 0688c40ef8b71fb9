"""The check of the layers, which scripts/lint runs."""
import subprocess
import sys

from support.case import ROOT, Case


class Layers(Case):
    def check(self, file, header):
        path = self.write(f"src/{file}", f"#include {header}\n")
        command = [sys.executable, ROOT / "scripts/check_layers.py", self.folder / "src"]
        done = subprocess.run(command, capture_output=True, text=True)
        path.unlink()
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr

    def test_what_is_allowed(self):
        for file, header in [
            ("io/a.c", '"base/text.h"'),
            ("io/a.c", "<unistd.h>"),
            ("readers/gml/a.c", '"readers/common/data_set.h"'),
            ("schema/xsd/a.c", '"schema/format.h"'),
            ("cli/a.c", "<okstra2rdf/convert.h>"),
        ]:
            self.assertEqual(self.check(file, header), "")

    def test_what_is_not(self):
        for file, header, words in [
            ("base/a.c", '"io/input.h"', "points up"),
            ("base/a.c", "<io/input.h>", "points up"),
            ("link/a.c", '"align/terms.h"', "sideways"),
            ("readers/gml/a.c", '"schema/format.h"', "sideways"),
            ("readers/common/a.c", '"readers/gml/gml.h"', "another format"),
            ("base/a.c", '"../io/input.h"', "from src/"),
            ("cli/a.c", '"base/text.h"', "public headers"),
            ("rdf/a.c", "<sys/stat.h>", "belong in io/"),
            ("new/a.c", "<stdio.h>", "no layer"),
        ]:
            self.assertIn(words, self.check(file, header))
