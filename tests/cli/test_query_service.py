"""SERVICE in the query command, against our own server and a proxy that spoils its answers."""
import signal
import socket
import subprocess
import types

from support.case import PROGRAM
from support.faulty import Faulty, answer
from support.served import Served

LOCAL = "<urn:a> <urn:name> 'A' . <urn:b> <urn:name> 'B' . _:x <urn:is> 'here' ."
REMOTE = "<urn:a> <urn:size> 1 . <urn:c> <urn:size> 3 . _:x <urn:is> 'there' ."
ONE_ROW = (
    b'<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="s"/></head>'
    b'<results><result><binding name="s"><uri>urn:a</uri></binding></result>'
)


def joined(url, silent=""):
    return f"SELECT ?name ?size {{ ?s <urn:name> ?name SERVICE {silent} <{url}> {{ ?s <urn:size> ?size }} }}"


class Service(Served):
    def setUp(self):
        super().setUp()
        self.data = self.write("local.ttl", LOCAL)
        self.serve(self.write("remote.ttl", REMOTE))
        self.proxy = Faulty(types.SimpleNamespace(url=self.url, store_url=self.url + "sparql"))
        self.addCleanup(self.proxy.close)
        self.endpoint = self.proxy.store_url

    def test_remote_rows_are_joined(self):
        self.assertEqual(self.run_program("query", joined(self.endpoint), self.data), b"name,size\r\nA,1\r\n")
        self.assertEqual(len(self.proxy.requests), 1)

    def test_a_remote_blank_node_is_none_of_ours(self):
        query = f"ASK {{ ?s <urn:is> ?here SERVICE <{self.endpoint}> {{ ?s <urn:is> ?there }} }}"
        self.assertEqual(self.run_program("query", query, self.data), b"false\r\n")
        self.assertNotIn("the data has no", self.log)

    def test_our_credentials_stay_here(self):
        self.write(".netrc", "default login anna password secret\n")
        self.environment.update(HOME=str(self.folder), OKSTRA2RDF_USER="anna", OKSTRA2RDF_PASSWORD="secret")
        self.proxy.choose = lambda request: answer(401, WWW_Authenticate='Basic realm="x"')
        self.assertIn("only those that are in its URL", self.refused("query", joined(self.endpoint), self.data))
        self.environment["OKSTRA2RDF_TOKEN"] = "secret"
        self.refused("query", joined(self.endpoint), self.data)
        self.assertEqual([request.headers["Authorization"] for request in self.proxy.requests], [None, None])

    def test_only_http_is_spoken(self):
        self.assertIn("not an http or https URL", self.refused("query", joined(self.data.as_uri()), self.data))

    def test_a_cut_answer_is_a_failure(self):
        for fault in (
            answer(200, ONE_ROW),
            answer(200, ONE_ROW + b"</results></sparql>", X_SQL_State="S1TAT"),
            answer(500),
        ):
            self.proxy.choose = lambda request, fault=fault: fault
            self.assertIn("SERVICE failed", self.refused("query", joined(self.endpoint), self.data))
            rows = self.run_program("query", joined(self.endpoint, "SILENT"), self.data)
            self.assertEqual(sorted(rows.split()), [b"A,", b"B,", b"name,size"])
            self.assertIn("SERVICE SILENT is left out", self.warnings[0])

    def test_a_server_that_never_answers_holds_nobody(self):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.settimeout(60)
            query = joined(f"http://127.0.0.1:{listener.getsockname()[1]}/", "SILENT")
            with subprocess.Popen([PROGRAM, "query", query, self.data], stderr=subprocess.PIPE) as program:
                with listener.accept()[0]:
                    program.terminate()
                    self.assertIn(b"interrupted", program.communicate(timeout=60)[1])
            self.assertEqual(program.returncode, -signal.SIGTERM)
            self.assertIn("time limit of 0.1 s", self.refused("query", query, self.data, "--time-limit", 0.1))
