"""A memory limit ends a run with an error, at whatever point it is reached, and never with a part of the output."""
import subprocess

from support.case import EXAMPLE, EXAMPLE_SCHEMA, PROGRAM, Case, okstra

MODEL = [EXAMPLE_SCHEMA, EXAMPLE.with_name("model.xmi")]
POINT = "<gml:Point srsName='EPSG:25832'><gml:pos>{0} 5700000</gml:pos></gml:Point>"
TREES = okstra(*(f"<Baum gml:id='B{n}'><Ort>{POINT.format(500000 + n)}</Ort></Baum>" for n in range(3000)))


class MemoryLimit(Case):
    def assert_fails_until_it_fits(self, *arguments):
        whole = self.run_program(*arguments)
        output = self.folder / "out"
        for step in range(60):
            command = [PROGRAM, *map(str, arguments), "-o", output, "--memory-limit", str(1.2**step)]
            done = subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True, text=True)
            if done.returncode == 0:
                break
            self.assertEqual(done.returncode, 1, done.stderr)
            self.assertRegex(done.stderr, "error: .*memory")
            self.assertFalse(output.exists())
        self.assertGreater(step, 0)
        self.assertEqual(output.read_bytes(), whole)
        output.unlink()

    def test_each_command(self):
        trees = self.write("trees.xml", TREES)
        classes = "".join(f"<urn:c:Klasse{n}> a <http://www.w3.org/2002/07/owl#Class> .\n" for n in range(5000))
        ontology = self.write("classes.ttl", classes)
        for arguments in (
            ["convert", trees, self.write("more.xml", TREES), "-j", 2, "--crs", "CRS84"],
            ["ontology", ontology, *MODEL],
            ["shapes", ontology],
            ["link", "nearest", trees, "--from", "Baum", "--to", "Baum"],
            ["align", ontology, EXAMPLE_SCHEMA, "--no-installed-dictionaries", "-f", "sssom"],
        ):
            with self.subTest(arguments[0]):
                self.assert_fails_until_it_fits(*arguments)
