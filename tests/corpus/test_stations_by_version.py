"""The network of cli/test_stations_by_version.py, made valid against the real XSDs and read with them."""
import subprocess
import xml.etree.ElementTree as ElementTree

from support.case import CORPUS, Case, okstra
from support.every_class import XSD, Instances, local
from support.inventory import VERSIONS, Network, Writer, derived_items, namespace

FOLDERS = {
    int(name[:5].replace(".", "")): CORPUS / "okstra/xsd" / name
    for name in ("1.008", "1.009", "1.012", "1.015", "2.016", "2.018.2")
}


class Completer(Instances):
    def __init__(self, folder):
        super().__init__(folder, 0)
        self.choices = {one for node in self.components.values() for each in node.iter(XSD + "choice") for one in each}

    def complete(self, element):
        """Puts the properties in the XSD's order, and adds the required ones that do not matter for geometry."""
        declaration = self.components.get(("element", element.tag))
        kind = self.type_of(declaration) if declaration is not None else self.base(element.tag + "Type")
        children = []
        for particle in self.particles(kind):
            given = element.findall(particle.get("name"))
            if not given and particle.get("minOccurs") != "0" and particle not in self.choices:
                given = [self.filler(particle)]
            children += given
        assert set(element) <= set(children), element.tag
        element[:] = children
        for held in [held for child in children for held in child if not held.tag.startswith("gml:")]:
            self.complete(held)

    def filler(self, particle):
        names, unit = self.derivation(particle)
        element = ElementTree.Element(particle.get("name"), {"uom": unit} if unit else {})
        if "ObjectRefType" in map(local, names):
            element.set("Objektklasse", "other")
        if self.old and local(names[0]).endswith("PropertyType"):
            element.set("xlink:href", f"keys.xml#{local(names[0]).removesuffix('PropertyType')}.1")
        else:
            element.text = "1"
        return element


class RealSchemas(Case):
    def test_the_same_geometry_from_every_version(self):
        network = Network(5)
        expected = derived_items(self.convert(Writer(network, 2018).document(), "--derive-geometry"))
        network.check(self, expected)
        for version in VERSIONS:
            with self.subTest(version):
                writer = Writer(network, version)
                # A version whose XSD is not at hand is read with that of the next one that is.
                folder = FOLDERS[min(each for each in FOLDERS if each >= version)]
                if version in FOLDERS:
                    completer = Completer(folder)
                    for member in writer.root.iter(writer.member):
                        completer.complete(member[0])
                path = self.write("data.xml", writer.document())
                if version in FOLDERS:
                    check = ["xmllint", "--noout", "--nonet", "--schema", folder / "okstra.xsd", path]
                    verdict = subprocess.run(check, capture_output=True, text=True)
                    self.assertEqual(verdict.returncode, 0, verdict.stderr[-1500:])
                self.assertEqual(derived_items(self.convert(path, "--derive-geometry", "-s", folder)), expected)
                if version in FOLDERS:
                    self.assertEqual(self.warnings, [])

    def test_each_unit_that_has_changed_is_known_without_the_schema(self):
        """Every measure that an XSD and the newest one both have is converted alike with and without the former."""
        target = FOLDERS[2018]
        newest = self.measures(target)
        for version in sorted(FOLDERS)[:-1]:
            with self.subTest(version):
                shared = sorted(self.measures(FOLDERS[version]) & newest)
                self.assertGreater(len(shared), 50)
                members = (
                    f'<{kind} gml:id="m{i}"><{name}>2</{name}></{kind}>' for i, (kind, name) in enumerate(shared)
                )
                data = okstra(*members, namespace=namespace(version))
                answers = []
                for flags in ((), ("-s", FOLDERS[version])):
                    graph = self.convert(data, "--target-schema", target, *flags)
                    answers.append({(s, o.text) for s, p, o in graph.triples if "___" in p and s.startswith(":m")})
                self.assertEqual(*answers)
                self.assertGreater(len({text for _, text in answers[0]}), 1)

    def measures(self, folder):
        schema = Instances(folder, 0)
        return {
            (name.removesuffix("Type"), particle.get("name"))
            for (kind, name), node in schema.components.items()
            if kind == "complexType" and name.endswith("Type") and not name.endswith("PropertyType")
            for particle in schema.particles(node)
            if particle.get("name") and schema.derivation(particle)[1]
        }
