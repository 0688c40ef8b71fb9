"""Virtuoso gets several uploads at once."""
import threading

from support.load_case import GRAPH, LoadCase, numbered
from support.stores import Virtuoso


class Parallel(LoadCase):
    kind = Virtuoso

    def test_two_uploads_are_in_flight(self):
        server = self.faulty()
        both = threading.Barrier(2, timeout=60)

        def meet(forward):
            both.wait()
            return forward()

        server.spoil(None, None, meet, meet, when=lambda request: "Authorization" in request.headers and request.body)
        self.load_text(numbered(900), "--batch-size", 4000, to=server)
        self.assertFalse(both.broken)
        self.assertEqual(self.graphs(), {GRAPH: 900})
