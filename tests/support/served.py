"""The program as a server on a free port of loopback, and Chromium to look at it."""
import collections
import http.client
import json
import subprocess
import urllib.parse

from support.case import PROGRAM, ROOT, Case

Reply = collections.namedtuple("Reply", "status headers body")


class Served(Case):
    def serve(self, *arguments):
        """Sets `url`. The server must stop cleanly at the end of the test."""
        command = [PROGRAM, "serve", "--port", "0", "-q", *map(str, arguments)]
        server = subprocess.Popen(command, cwd=self.folder, env=self.environment, stdout=subprocess.PIPE, text=True)

        def stop():
            server.terminate()
            server.communicate(timeout=60)
            self.assertEqual(server.returncode, 0)

        self.addCleanup(stop)
        self.url = server.stdout.readline().strip()

    def send(self, path, body=None, method=None, headers=(), **parameters):
        """The connection, whose answer is not read yet."""
        connection = http.client.HTTPConnection(urllib.parse.urlsplit(self.url).netloc, timeout=120)
        self.addCleanup(connection.close)
        target = path + ("?" + urllib.parse.urlencode(parameters) if parameters else "")
        connection.request(method or ("GET" if body is None else "POST"), target, body, dict(headers))
        return connection

    def fetch(self, path, accept="*/*", headers=(), **options):
        answer = self.send(path, headers={"Accept": accept, **dict(headers)}, **options).getresponse()
        return Reply(answer.status, answer.headers, answer.read())

    def browse(self, *steps):
        """See browse.mjs for the steps."""
        command = ["node", ROOT / "tests/support/browse.mjs"]
        done = subprocess.run(command, input=json.dumps(steps), capture_output=True, text=True, timeout=500)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)
