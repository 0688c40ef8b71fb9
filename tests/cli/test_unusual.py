"""Files as users save them, files made to do harm, and a machine that runs out."""
import os
import re
import resource
import socket
import subprocess
import sys
import unittest

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, PROGRAM, SANITIZED, Case, okstra
from support.graph import Literal

CLEAN = EXAMPLE.read_text().replace("Variante Süd", "Variante Süd für 1500€")
IN_LOCALE = """
import ctypes, locale, sys
locale.setlocale(locale.LC_ALL, "de_DE.ISO-8859-1")
assert locale.localeconv()["decimal_point"] == ","
library, pointer = ctypes.CDLL(sys.argv[1]), ctypes.c_void_p
library.o2r_context_new.restype = pointer
context, model, sink = pointer(library.o2r_context_new()), pointer(), pointer()
paths = [(ctypes.c_char_p * 1)(path.encode()) for path in sys.argv[2:]]
assert library.o2r_model_load(ctypes.byref(model), context, paths[0], ctypes.c_size_t(1)) == 0
assert library.o2r_sink_new_writer(ctypes.byref(sink), context, None, 0, None) == 0
assert library.o2r_convert(context, sink, model, None, paths[1], ctypes.c_size_t(1)) == 0
assert library.o2r_sink_finish(sink) == 0
"""


def declared(encoding):
    return CLEAN.replace('encoding="UTF-8"', f'encoding="{encoding}"')


def limit(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


def tree(*properties):
    return okstra(f'<Baum gml:id="B">{"".join(properties)}</Baum>')


def line(positions):
    return tree(
        f'<Linie><gml:LineString srsName="EPSG:25832"><gml:posList>{positions}</gml:posList></gml:LineString></Linie>'
    )


class Variants(Case):
    def test_ordinary_variants_give_the_same_bytes(self):
        variants = {
            "byte order mark": CLEAN.encode("utf-8-sig"),
            "UTF-16": declared("UTF-16").encode("utf-16"),
            "UTF-16, big end first": b"\xfe\xff" + declared("UTF-16").encode("utf-16-be"),
            "UTF-16 from an editor that left the declaration": CLEAN.encode("utf-16"),
            "windows-1252 declared as ISO-8859-1": declared("ISO-8859-1").encode("cp1252"),
            "CRLF": CLEAN.replace("\n", "\r\n"),
            "other prefixes": re.sub(r"(?<=[<\s/])(okstra|gml|xlink):", r"my\1:", CLEAN).replace("xmlns:", "xmlns:my"),
            "default namespace": CLEAN.replace("okstra:", "").replace("xmlns:okstra", "xmlns"),
            "CDATA": re.sub(r">([^<>&\n]+)</", r"><![CDATA[\1]]></", CLEAN),
            "comments inside text": re.sub(r">([^<>&\n])([^<>\n]*)</", r">\1<!-- c -->\2</", CLEAN),
            "padded values": re.sub(r">(-?\d[\d. -]*)</(?!okstra:Abschnitts_Ast)", ">\n\t \\1  \n</", CLEAN),
        }
        for schema in ((), ("-s", EXAMPLE_SCHEMA)):
            flags = (*schema, "--base", BASE, "--strict")
            expected = self.run_program("convert", self.write("netz.xml", CLEAN), *flags).decode()
            self.assertIn("für 1500€", expected)
            for name, content in variants.items():
                with self.subTest(name, schema=schema):
                    path = self.write("Straßen und Wege/März 2020.xml", content)
                    self.assertEqual(self.run_program("convert", path, *flags).decode(), expected)

    @unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
    def test_the_library_in_a_german_locale(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE.ISO-8859-1"], check=True)
        arc = "<gml:Arc><gml:posList>1.0000000000000001e1 0 0 10.5 -10 0</gml:posList></gml:Arc>"
        curve = f'<Linie><gml:Curve srsName="EPSG:25832"><gml:segments>{arc}</gml:segments></gml:Curve></Linie>'
        data = self.write("a.xml", tree("<Baumhoehe>1.5</Baumhoehe>", curve))
        library = os.path.join(os.path.dirname(PROGRAM), "libokstra2rdf.so")
        command = [sys.executable, "-c", IN_LOCALE, library, EXAMPLE_SCHEMA, data]
        output = subprocess.run(command, env={"LOCPATH": self.folder}, stdout=subprocess.PIPE, check=True).stdout
        self.assertEqual(output, self.run_program("convert", data, "-s", EXAMPLE_SCHEMA))

    def test_an_ambiguous_value_is_named_and_gets_no_type(self):
        for kind, name, text, cause in (
            ("Baum", "Baumhoehe", "14,5", "decimal comma"),
            ("Baum", "Baumhoehe", "1.234,5", "decimal comma"),
            ("Abschnitt", "gueltig_von", "31.12.2020", "year-month-day"),
            ("Abschnitt", "gueltig_von", "2021-02-29", "date"),
        ):
            graph = self.convert(okstra(f'<{kind} gml:id="B"><{name}>{text}</{name}></{kind}>'), "-s", EXAMPLE_SCHEMA)
            self.assertEqual(graph.value(":B", f"okstra:{name}___{kind}"), Literal(text))
            self.assertRegex(self.log, f"test.xml:3: warning: .*{text}.*{cause}")

    def test_bytes_that_contradict_the_declaration(self):
        for content in (declared("ISO-8859-1").encode(), CLEAN.encode("cp1252"), declared("UTF-16").encode()):
            self.assertRegex(self.refused("convert", self.write("a.xml", content)), r"a.xml:\d+: error: wrong encoding")


class Harm(Case):
    def test_no_document_reaches_a_file_or_the_network(self):
        secret = self.write("secret.txt", "geheim")
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.setblocking(False)
            url = f"http://127.0.0.1:{server.getsockname()[1]}/x"
            for target in (url, secret.as_uri()):
                for entity in (f'<!ENTITY e SYSTEM "{target}">', f'<!ENTITY % e SYSTEM "{target}"> %e;'):
                    text = tree("<Name>&e;</Name>").replace("?>", f"?><!DOCTYPE a [{entity}]>")
                    self.assertIn("entities are refused", self.refused("convert", self.write("a.xml", text)))
                text = tree(
                    f'<Name><include xmlns="http://www.w3.org/2001/XInclude" parse="text" href="{target}"/></Name>',
                    f'<Linie xsi:schemaLocation="urn:x {target}" xlink:href="{target}"/>',
                    f'<Punkt><gml:Point srsName="{target}"><gml:pos>1 2</gml:pos></gml:Point></Punkt>',
                ).replace("?>", f'?><!DOCTYPE a SYSTEM "{target}">')
                self.assertNotIn("geheim", self.convert(text, "--crs", "CRS84").text)
            self.assertRaises(BlockingIOError, server.accept)

    def test_limits_refuse_with_their_reason(self):
        bomb = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
        defaults = "".join(f' a{i} CDATA "{"x" * 1000}"' for i in range(100))
        for text, cause in (
            (tree("&e12;").replace("?>", f'?><!DOCTYPE a [<!ENTITY e0 "x">{bomb}]>'), "entities are refused"),
            (tree("<a/>" * 1000).replace("?>", f"?><!DOCTYPE a [<!ATTLIST a{defaults}>]>"), "defaults are refused"),
            (tree("<a>" * 100000 + "</a>" * 100000), "nested more than 256 deep"),
            (tree(f"<{'a' * 100000}/>"), "a.xml:3: error: not well-formed XML"),
            (tree(f'<a b="{"x" * 11000000}"/>'), "a.xml:3: error: not well-formed XML"),
        ):
            self.assertRegex(self.refused("convert", self.write("a.xml", text)), cause)

    def test_a_long_chain_of_references_keeps_its_gml(self):
        curve = (
            '<Linie><gml:CompositeCurve gml:id="c{}"><gml:curveMember xlink:href="#c{}"/></gml:CompositeCurve></Linie>'
        )
        graph = self.convert(tree(*(curve.format(i, i + 1) for i in range(40))))
        self.assertIn("more than 32 deep", self.warnings[0])
        self.assertEqual(len(graph.subjects("geo:asGML")), 40)

    def test_a_pos_list_of_50_mb(self):
        self.write("a.xml", line("412000.1234567 5760000.1234567 " * 1700000))
        output = self.run_program("convert", "a.xml", "--strict")
        self.assertEqual(output.count(b"412000.1234567 5760000.1234567"), 1700000)


class RunningOut(Case):
    def setUp(self):
        super().setUp()
        self.write("in.xml", okstra(*(f'<Baum gml:id="Baum.{i:060}"/>' for i in range(60000))))
        self.environment["TMPDIR"] = str(self.folder)

    def tearDown(self):
        self.assertEqual(os.listdir(self.folder), ["in.xml"])

    def test_space_for_the_output(self):
        small = limit(resource.RLIMIT_FSIZE, 100000)
        self.assertRegex(self.refused("convert", "in.xml", "-o", "out.nt", preexec_fn=small), "^out.nt: .*too large")

    def test_temporary_space(self):
        self.assertIn("TMPDIR", self.refused("convert", "in.xml", preexec_fn=limit(resource.RLIMIT_FSIZE, 100000)))

    def test_a_reader_for_the_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.assertIn("Broken pipe", self.refused("convert", "in.xml", stdout=writer))
        os.close(writer)

    @unittest.skipIf(SANITIZED, "sanitizers reserve more than any such limit")
    def test_memory(self):
        whole = self.run_program("convert", "in.xml", "-s", EXAMPLE_SCHEMA)
        output = self.folder / "out.ttl"
        refusals = 0
        for limit_in_bytes in range(1000000, 250000000, 125000):
            done = subprocess.run(
                [PROGRAM, "convert", "in.xml", "-s", EXAMPLE_SCHEMA, "-o", output],
                cwd=self.folder,
                env=self.environment,
                capture_output=True,
                preexec_fn=limit(resource.RLIMIT_DATA, limit_in_bytes),
            )
            if done.returncode == 0:
                break
            refusals += b"out of memory" in done.stderr and done.returncode == 1
            self.assertFalse(output.exists())
        self.assertGreater(refusals, 0)
        self.assertEqual(output.read_bytes(), whole)
        output.unlink()
