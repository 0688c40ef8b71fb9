"""Data at a URL: files, the habits of other servers than MapServer, and faults."""
import base64
import gzip
import io
import os
import pty
import re
import resource
import signal
import subprocess
import time
import zipfile

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, PROGRAM
from support.services import Reply, ServiceCase, collection, exception_report, paged, tree

REQUEST = "?SERVICE=WFS&VERSION=2.0.0&REQUEST=GetFeature&TYPENAMES=app:Baum"
POINT = '<gml:Point gml:id="p" srsName="EPSG:25832"><gml:pos>500000 5700000</gml:pos></gml:Point>'


def numbers(triples):
    return [int(match[1]) for line in triples if (match := re.search(r'nr\w*> "(\d+)"', line))]


def start_of(request):
    return int(request.parameters.get("STARTINDEX", 0))


def with_second_page(*replies, sound=paged()):
    """The requests for the second page get these replies in turn, and then the sound one."""
    waiting = list(replies)
    return lambda request: waiting.pop(0) if waiting and start_of(request) == 2 else sound(request)


def capabilities(*names, limit=0):
    types = "".join(
        f"<FeatureType><Name>{name}</Name><DefaultCRS>EPSG:31467</DefaultCRS></FeatureType>" for name in names
    )
    constraint = f'<Constraint name="CountDefault"><DefaultValue>{limit}</DefaultValue></Constraint>'
    return (
        f'<WFS_Capabilities version="2.0.0"><OperationsMetadata>{constraint}</OperationsMetadata>'
        f"<FeatureTypeList>{types}</FeatureTypeList></WFS_Capabilities>"
    )


class Files(ServiceCase):
    def test_a_file_gives_what_its_local_copy_gives_and_is_fetched_once(self):
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w") as writer:
            writer.write(EXAMPLE, "inner/zipped.xml")
        files = {
            "netz.xml": EXAMPLE.read_bytes(),
            "packed.xml.gz": gzip.compress(EXAMPLE.read_bytes()),
            "all.zip": archive.getvalue(),
            "facts.ttl": b"<urn:a> <urn:b> 1 .",
            "steps.ifc": b"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;#1=IFCX(1);ENDSEC;END-ISO-10303-21;",
        }
        server = self.server(lambda request: files[request.path[1:]])
        options = ("-s", EXAMPLE_SCHEMA, "-f", "nquads", "-j", 2)
        local = self.run_program("convert", *[self.write(*file).name for file in files.items()], *options)
        remote = self.run_program("convert", *[f"{server.root}/{name}?key=a@b" for name in files], *options)
        self.assertIn(b"<http://example.org/zipped/", remote)
        self.assertEqual(remote, local)
        self.assertEqual(len(server.requests), len(files))

    def test_files_that_differ_only_in_the_query_stay_apart(self):
        server = self.server(lambda request: collection([tree(request.parameters["ID"])]))
        self.assertEqual(sorted(numbers(self.triples(server.root + "/get?id=1", server.root + "/get?id=2"))), [1, 2])

    def test_what_is_no_data_is_refused(self):
        replies = {
            "the server answers 404: no such file": Reply("no such file", 404),
            "the answer is a web page": "<!DOCTYPE html><HTML><p>Please log in",
            "the service reports an error: busy": exception_report("busy"),
        }
        for cause, reply in replies.items():
            server = self.server(lambda request, reply=reply: reply)
            self.assertIn(f"{server.url}: error: cannot fetch it: {cause}", self.refused("convert", server.url))

    def test_type_and_box_are_never_passed_over(self):
        server = self.server(lambda request: EXAMPLE.read_bytes())
        for *arguments, cause in [
            (EXAMPLE, "--type", "Baum", "they need its URL"),
            (server.url, "--bbox", "1,2,3,4", "this is a file"),
            (server.url + REQUEST, "--type", "Mast", "a URL that names its types"),
            (server.url + REQUEST + "&FILTER=<a b/>", "--bbox", "1,2,3,4", "a URL that has FILTER"),
            (server.url + REQUEST + "&RESULTTYPE=hits", "asks for a number"),
            (server.url, "--bbox", "1,2,3", "needs WEST,SOUTH,EAST,NORTH"),
            (server.url, "--bbox", "3,2,1,4", "the lower corner first"),
        ]:
            self.assertIn(cause, self.refused("convert", *arguments, status=2))


class Paging(ServiceCase):
    def test_the_habits_of_servers_give_one_graph(self):
        sound = paged()
        habits = {
            "a total and no links": sound,
            "links and no total": paged(link="?", numberMatched="unknown"),
            "deegree": paged(numberMatched="unknown", numberReturned=0),
            "a link on every page": lambda request: paged(next=f"?STARTINDEX={start_of(request) + 2}")(request),
            "links for ever": lambda request: paged(
                numberMatched="unknown", next=f"?STARTINDEX={start_of(request) + 2}"
            )(request),
            "a total for each page": paged(numberMatched=2),
            "compression": lambda request: Reply(
                gzip.compress(sound(request).encode()), 200, {"Content-Encoding": "gzip"}
            ),
            "a redirect": lambda request: sound(request)
            if request.path == "/new"
            else Reply("", 303, {"Location": "/new?" + request.query}),
        }
        expected = self.triples(self.write("127.0.0.1-wfs.xml", collection(map(tree, range(5)))))
        for habit, answer in habits.items():
            with self.subTest(habit):
                self.assertEqual(self.triples(self.server(answer).url + REQUEST, "--strict"), expected)

    def test_a_collection_within_another_root_is_paged_too(self):
        server = self.server(lambda request: f"<Auszug><enthaelt>{paged()(request)}</enthaelt></Auszug>")
        self.assertEqual(numbers(self.triples(server.url + REQUEST, "--strict")), [0, 1, 2, 3, 4])

    def test_links_are_followed_from_a_url_that_is_no_request(self):
        self.assertEqual(numbers(self.triples(self.server(paged(link="?")).url, "--strict")), [0, 1, 2, 3, 4])

    def test_a_start_index_is_kept_and_an_empty_result_is_named(self):
        self.assertEqual(numbers(self.triples(self.server(paged()).url + REQUEST + "&STARTINDEX=2")), [2, 3, 4])
        self.assertEqual(self.triples(self.server(paged(size=0)).url + REQUEST), [])
        self.assertIn("note: no object matches the request", self.log)

    def test_references_cross_pages_and_what_is_repeated_is_read_once(self):
        street = '<app:Strasse gml:id="s"><app:name>B 7</app:name></app:Strasse>'
        added = f"<wfs:additionalObjects><wfs:SimpleFeatureCollection><wfs:member>{street}</wfs:member>"
        added += f"<wfs:member>{tree(3)}</wfs:member></wfs:SimpleFeatureCollection></wfs:additionalObjects>"
        shared = f'<app:ort>{POINT}</app:ort><app:amt><app:Amt gml:id="a"><app:name>Süd</app:name></app:Amt></app:amt>'
        request = "http://127.0.0.1/wfs?request=GetFeature&amp;"
        trees = [
            tree(0, f'<app:nach xlink:href="#b2"/><app:an xlink:href="#s"/>{shared}'),
            tree(1, f'<app:nach xlink:href="{request}storedQuery_id=urn:x:GetFeatureById&amp;id=b3"/>'),
            tree(2, f'<app:nach xlink:href="{request}resourceId=b0"/>{shared}'),
            tree(3),
        ]
        server = self.server(lambda request: collection(trees[start_of(request) :][:2], added, numberMatched=4))
        graph = self.graph("convert", server.url + REQUEST, "--base", BASE)
        self.assertEqual([warning for warning in self.warnings if "schema" not in warning], [])
        self.assertIn("okstra2rdf: 5 objects", self.log)
        self.assertNotIn("duplicate", graph.text)
        links = {(s, o) for s, p, o in graph.triples if isinstance(o, str) and s[:2] == ":b" and o[0] == ":"}
        between_trees = {(":b0", ":b2"), (":b1", ":b3"), (":b2", ":b0"), (":b0", ":s")}
        self.assertEqual(links, between_trees | {(s, o) for s in (":b0", ":b2") for o in (":p", ":a")})

    def test_two_requests_to_one_service_are_joined_by_shared_ids(self):
        pages = {"app:Baum": [tree(0, '<app:nach xlink:href="#b1"/>')], "app:Baum2": [tree(1)]}
        url = self.server(lambda request: collection(pages[request.parameters["TYPENAMES"]], numberMatched=1)).url
        triples = self.triples(url + REQUEST, url + REQUEST + "2")
        self.assertIn("~2/b1>", triples[-1])
        self.assertEqual(self.log.count("note: this is a further request to one service"), 1)
        triples = self.triples(url + REQUEST, url + REQUEST + "2", "--shared-ids", "--strict")
        subjects = {line.split()[0] for line in triples}
        self.assertEqual(subjects, {f"<http://example.org/127.0.0.1-wfs/b{number}>" for number in (0, 1)})

    def test_an_id_that_returns_with_other_content_is_not_dropped(self):
        pages = {0: [tree(0)], 1: [tree(0, "<app:art>Eiche</app:art>")]}
        server = self.server(lambda request: collection(pages[start_of(request)], numberMatched=2))
        self.assertIn("Eiche", "".join(self.triples(server.url + REQUEST)))
        self.assertIn(f'{server.url} (page 2):2: warning: duplicate id "b0"', self.log)

    def test_a_server_that_cannot_page_is_believed_only_if_its_count_agrees(self):
        def unpaged(hits, limit):
            def answer(request):
                if request.parameters["REQUEST"] == "GetCapabilities":
                    return capabilities("app:Baum", limit=limit)
                if "RESULTTYPE" in request.parameters:
                    return collection([], numberOfFeatures=hits)
                return collection(map(tree, range(3)), numberOfFeatures=3)

            return self.server(answer).url + REQUEST

        self.assertEqual(numbers(self.triples(unpaged(hits=3, limit=10), "--strict")), [0, 1, 2])
        self.assertIn("ignores STARTINDEX", self.refused("convert", unpaged(hits=4, limit=10)))
        self.assertIn("ignores STARTINDEX", self.refused("convert", unpaged(hits=3, limit=3)))

    def test_types_and_boxes_are_put_as_the_service_needs_them(self):
        offer = capabilities("a:Baum", "b:Baum", "a:Mast")
        server = self.server(lambda r: offer if r.parameters.get("REQUEST") != "GetFeature" else paged(size=1)(r))
        self.assertIn("may be a:Baum or b:Baum", self.refused("convert", server.url, "--type", "Baum", status=2))
        self.triples(server.url + "?map=x", "--type", "Mast", "--bbox", "3500000,5700000,3500001.5,5700002")
        sent = server.requests[-1].parameters
        self.assertEqual((sent["MAP"], sent["TYPENAMES"]), ("x", "a:Mast"))
        self.assertEqual(sent["BBOX"], "5700000,3500000,5700002,3500001.5,urn:ogc:def:crs:EPSG::31467")

    def test_the_other_commands_take_a_service(self):
        spots = [tree(n, f"<app:ort>{POINT}</app:ort>".replace('"p"', f'"p{n}"')) for n in range(2)]
        url = self.server(lambda request: collection(spots[start_of(request) :][:1], numberMatched=2)).url + REQUEST
        self.run_program("validate", url, "-s", EXAMPLE_SCHEMA, status=1)
        self.assertIn(" 2 objects", self.log)
        self.assertNotIn("incomplete", self.log)
        self.assertIn((":b0", "geo:sfIntersects", ":b1"), self.graph("link", "spatial", url, "--base", BASE))
        self.run_program("load", url, "--store", "trees.o2r")
        self.assertEqual(numbers(self.triples("trees.o2r")), [0, 1])

    def test_progress_goes_to_a_terminal(self):
        def slow(request):
            time.sleep(0.3 if start_of(request) == 2 else 0)
            return paged(size=4)(request)

        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        command = [PROGRAM, "convert", self.server(slow).url + REQUEST, "-o", self.folder / "out.ttl"]
        subprocess.run(command, stderr=theirs, env=self.environment, check=True)
        os.close(theirs)
        self.assertRegex(os.read(ours, 65536).decode(), r"\rwfs \(page 2\): 0 MB")


class Faults(ServiceCase):
    def test_a_fault_in_the_middle_fails_the_run_before_any_output(self):
        second = [tree(2), tree(3)]
        truncated = f"<wfs:truncatedResponse>{exception_report('out of time')}</wfs:truncatedResponse>"
        faults = {
            "has repeated an earlier page": collection([tree(0), tree(1)]),
            'has repeated "b1" from an earlier page': collection([tree(1), tree(2)]),
            "the page states 3 objects, and holds 2": collection(second, numberReturned=3),
            "states 6 objects (numberMatched), and stated 5 before": collection(second, numberMatched=6),
            "states 5 objects (numberMatched), and its pages end after 2": collection([]),
            "states 5 objects (numberMatched), and its pages end after 6": collection(map(tree, range(2, 6))),
            "cut its answer short: out of time": collection(second, truncated),
            "the service reports an error: no database": exception_report("no database"),
            "the server answers 500: broken": Reply("broken", 500),
            "the answer is a web page": "<html>Maintenance</html>",
            "the answer is empty": "",
            "the file is cut off": collection(second)[:-30],
        }
        for cause, reply in faults.items():
            with self.subTest(cause):
                url = self.server(with_second_page(reply)).url
                self.assertEqual(self.run_program("convert", url + REQUEST, status=1), b"")
                self.assertRegex(self.log, rf"^{url} \(page 2\)(:\d+)?: error: .*{re.escape(cause)}")

    def test_a_failed_run_leaves_files_and_stores_as_they_were(self):
        broken = self.server(lambda request: paged()(request) if start_of(request) < 4 else Reply("", 500))
        store = self.server(lambda request: "")
        earlier = self.write("out.ttl", "earlier")
        self.refused("convert", EXAMPLE, broken.url + REQUEST, "-o", earlier)
        self.refused("load", EXAMPLE, broken.url + REQUEST, "--store", "roads.o2r")
        error = self.refused("load", EXAMPLE, broken.url + REQUEST, "--store", store.root + "/store")
        self.assertIn("(page 3): error: cannot fetch it: the server answers 500", error)
        self.assertEqual([(file.name, file.read_text()) for file in self.folder.iterdir()], [("out.ttl", "earlier")])

    def test_a_lack_of_temporary_space_is_told_with_the_size_that_is_needed(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        url = self.server(paged(size=500_000, limit=1000)).url
        command = [PROGRAM, "convert", url + REQUEST]
        done = subprocess.run(command, capture_output=True, text=True, env=self.environment, preexec_fn=limit_files)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("error: cannot write a temporary file (TMPDIR sets the folder)", done.stderr)
        self.assertRegex(done.stderr, r"\(page 2\): note: all that is fetched waits .* about 4\d MB")

    def test_a_page_that_breaks_off_is_fetched_again(self):
        page = collection([tree(2), tree(3)])
        faults = [
            Reply(page, sent=250),
            Reply(page, 200, {"Content-Length": None}, 250),
            Reply("", 503, {"Retry-After": 1}),
        ]
        url = self.server(with_second_page(*faults)).url + REQUEST
        self.assertEqual(numbers(self.triples(url)), [0, 1, 2, 3, 4])
        self.assertEqual(re.findall(r"trying again in (.*) s", self.log), ["0.25", "0.25", "1"])
        url = self.server(with_second_page(*faults)).url + REQUEST
        self.assertIn("(page 2): error: cannot fetch it", self.refused("convert", url, "--retries", 0))

    def test_another_server_is_never_asked(self):
        other = self.server(paged())
        triples = self.triples(self.server(paged(link=other.url + "?")).url + REQUEST, "--strict")
        self.assertEqual(numbers(triples), [0, 1, 2, 3, 4])
        self.assertEqual(self.log.count(f"on another server ({other.root}), which is not asked"), 1)
        moved = self.server(lambda request: Reply("", 302, {"Location": other.url + "?key=hidden"}))
        self.assertIn(f"points to {other.url}; give that address", self.refused("convert", moved.url + REQUEST))
        self.assertEqual(other.requests, [])


class Secrets(ServiceCase):
    def test_secrets_in_the_url_reach_each_page_and_show_nowhere(self):
        def guarded(request):
            if request.headers["Authorization"] != "Basic " + base64.b64encode(b"ann:open-sesame").decode():
                return Reply("", 401, {"WWW-Authenticate": 'Basic realm="wfs"'})
            if request.parameters.get("KEY") != "golden-key":
                return Reply(exception_report(f"{request.parameters.get('KEY')} is wrong"), 400)
            return paged(link="?" if start_of(request) else "?key=golden-key&")(request)

        url = self.server(guarded).url.replace("//", "//ann:open-sesame@") + REQUEST
        output = self.run_program("convert", url + "&key=golden-key").decode()
        self.assertIn("5 objects", self.log)
        self.assertNotRegex(output + self.log, "sesame|golden")
        self.assertIn("answers 400: *** is wrong", self.refused("convert", url + "&key=rusty-key"))

    def test_the_environment_goes_to_one_server(self):
        self.environment["OKSTRA2RDF_TOKEN"] = "token"
        first, second, beside_store = (self.server(paged()) for _ in range(3))
        self.triples(first.url + REQUEST, second.url + REQUEST)
        store = self.server(lambda request: "")
        self.refused("load", beside_store.url + REQUEST, "--store", store.root + "/store")
        sent = [{request.headers["Authorization"] for request in s.requests} for s in (first, second, beside_store)]
        self.assertEqual(sent, [{"Bearer token"}, {None}, {None}])

    def test_tls_is_verified(self):
        command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=test"
        made = subprocess.run([*command.split(), "-addext", "subjectAltName=IP:127.0.0.1"], capture_output=True)
        certificate = self.write("server.pem", made.stdout)
        url = self.server(paged(), certificate=certificate).url + REQUEST
        self.assertIn("certificate", self.refused("convert", url))
        self.environment["CURL_CA_BUNDLE"] = str(certificate)
        self.assertEqual(numbers(self.triples(url)), [0, 1, 2, 3, 4])
