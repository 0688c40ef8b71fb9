"""A real ICDD container. Its linksets are empty, so a link is added."""
import unittest
import zipfile

from cli.test_icdd import HEAD
from support.case import CORPUS, Case

DOCUMENT = "https://icdd.vm.rub.de/data/-2022201994/index#402961be-9e98-49f8-8d11-8b04aa948490"


@unittest.skipUnless((CORPUS / "icdd").is_dir(), "needs the ICDD container")
class RealContainer(Case):
    def test_a_link_finds_its_ifc_object(self):
        path = self.write("real.icdd", (CORPUS / "icdd/Maintenance_Container.icdd").read_bytes())
        identifier = '[ ls:identifier "36YBtPRbj5Du7Oi30cyBWx" ; ls:identifierField "GUID" ]'
        with zipfile.ZipFile(path, "a") as archive:
            link = f":e ls:hasDocument <{DOCUMENT}> ; ls:hasIdentifier {identifier} ."
            archive.writestr("Payload Triples/added.ttl", HEAD + link)
        lines = self.run_program("convert", path, "--strict", "-f", "ntriples").decode().splitlines()
        targets = [line.split()[2] for line in lines if "#seeAlso> <http://example.org/PavementModel/" in line]
        self.assertEqual(targets, [f"<http://example.org/PavementModel/{name}>" for name in ("~root", 42)])
