"""The installed tree and the Debian package, used outside the checkout."""
import json
import pathlib
import re
import subprocess
import urllib.parse
import urllib.request

from support.case import PROGRAM, ROOT, Case

BUILD = pathlib.Path(PROGRAM).parent
QUERY = "SELECT (COUNT(?a) AS ?n) { ?a a okstra:Abschnitt }"
PROJECT = """cmake_minimum_required(VERSION 3.20)
project(user C)
find_package(okstra2rdf 0.1 REQUIRED)
add_executable(count {source})
target_link_libraries(count okstra2rdf::okstra2rdf)
"""


class Installed(Case):
    def call(self, *command, **environment):
        environment = {**self.environment, **{name: str(value) for name, value in environment.items()}}
        done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.log = done.stderr
        return done.stdout

    def install(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def test_programs_build_against_the_library(self):
        prefix = self.install()
        (library,) = prefix.rglob("libokstra2rdf.so")
        self.assertIn("[libokstra2rdf.so.0]", self.call("readelf", "-d", library))
        exported = {line.split()[-1] for line in self.call("nm", "-D", "--defined-only", library).splitlines()}
        headers = "".join(path.read_text() for path in prefix.glob("include/okstra2rdf/*"))
        self.assertEqual(exported, set(re.findall(r"\nO2R_API[^;(]*\b(o2r_\w+)\(", headers)))

        source, data = (prefix / "share/okstra2rdf/examples" / name for name in ("count_objects.c", "netz.xml"))
        flags = self.call(
            "pkg-config", "--cflags", "--libs", "okstra2rdf", PKG_CONFIG_PATH=library.parent / "pkgconfig"
        )
        self.call("cc", "-std=c11", "-pedantic-errors", source, *flags.split(), "-o", "count")
        self.assertEqual(self.call("./count", "Abschnitt", data, LD_LIBRARY_PATH=library.parent), "4\n")
        self.call("c++", "-fsyntax-only", "-x", "c++", prefix / "include/okstra2rdf/okstra2rdf.h", *flags.split())

        self.write("user/CMakeLists.txt", PROJECT.format(source=source))
        self.call("cmake", "-S", "user", "-B", "user/build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "user/build")
        self.assertEqual(self.call("user/build/count", "Baum", data), "2\n")

    def test_the_man_page_has_every_flag(self):
        page = self.call(
            "groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=300n", self.install() / "share/man/man1/okstra2rdf.1"
        )
        self.assertEqual(self.log, "")
        for command in re.findall(r"(?m)^  (\w+) ", self.call(PROGRAM, "--help")):
            for flag in re.findall(r"(?m)^  (?:-., | {4})(--[\w-]+)", self.call(PROGRAM, command, "--help")):
                self.assertRegex(page, rf"(?m)^ +(-., )?{flag}\b")
        self.assertLessEqual({"EXIT STATUS", "EXAMPLES"}, set(page.splitlines()))

    def test_completion(self):
        script = (
            'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _okstra2rdf "$1"; echo "${COMPREPLY[*]}"'
        )
        for words, expected in (
            (["con"], "convert"),
            (["convert", "--der"], "--derive-geometry"),
            (["convert", "--keys", ""], "individuals classes strings"),
            (["convert", "-f", "n"], "ntriples nquads"),
            (["convert", "-o", ""], ""),
            (["schema", "r"], "remove"),
        ):
            answer = self.call("bash", "-c", script, "bash", ROOT / "packaging/completion.bash", PROGRAM, *words)
            self.assertEqual(answer.strip(), expected)

    def test_the_package_converts_queries_and_serves(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("*.deb")
        for library in ("libxml2", "libproj", "libgeos", "librdf0", "libraptor2", "libcurl", "libmicrohttpd"):
            self.assertIn(library, self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        program, shared = self.folder / "root/usr/bin/okstra2rdf", self.folder / "root/usr/share/okstra2rdf"
        self.assertIn(str(self.folder / "root"), self.call("ldd", program))
        self.assertEqual({path.name for path in shared.iterdir()}, {"examples", "mappings", "ontologies", "queries"})
        self.call(program, "convert", shared / "examples/netz.xml", "-o", "netz.ttl")
        self.assertEqual(
            self.call(program, "query", self.write("q.rq", QUERY), "netz.ttl", "-f", "csv").split(), ["n", "4"]
        )
        with subprocess.Popen(
            [program, "serve", "netz.ttl", "--port", "0"], cwd=self.folder, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                url = server.stdout.readline().strip()
                answer = json.load(urllib.request.urlopen(f"{url}sparql?{urllib.parse.urlencode({'query': QUERY})}"))
            finally:
                server.terminate()
        self.assertEqual(answer["results"]["bindings"][0]["n"]["value"], "4")
