"""Calls the library's query engine from Python, as oxigraph_peer.py calls Oxigraph's."""
import ctypes
import pathlib
from typing import Optional

from harness import PROGRAM

STREAM = b"answer.json"
Handle = ctypes.c_void_p


class EngineError(Exception):
    pass


class AnswerOptions(ctypes.Structure):
    """The start of o2r_answer_options. The library gives the later fields their defaults."""

    _fields_ = [
        ("size", ctypes.c_size_t),
        ("path", ctypes.c_char_p),
        ("format", ctypes.c_char_p),
        ("exact", ctypes.c_bool),
        ("time_limit", ctypes.c_double),
    ]


def one_path(path: pathlib.Path) -> tuple[object, ctypes.c_size_t]:
    return ctypes.byref(ctypes.c_char_p(bytes(path))), ctypes.c_size_t(1)


class Engine:
    """A data set. With a schema, it has the ontology too."""

    def __init__(self, data: pathlib.Path, schema: Optional[pathlib.Path]):
        self.library = library = ctypes.CDLL(str(PROGRAM.with_name("libokstra2rdf.so")))
        library.o2r_context_new.restype = Handle
        library.o2r_stream_bytes.restype = Handle
        library.o2r_status_string.restype = ctypes.c_char_p
        self.context, self.model, self.dataset = Handle(library.o2r_context_new()), Handle(), Handle()
        library.o2r_stream_to_memory(self.context, STREAM)
        if schema:
            self.check(library.o2r_model_load(ctypes.byref(self.model), self.context, *one_path(schema)))
        arguments = (self.context, self.model, None, ctypes.c_bool(bool(schema)), *one_path(data))
        self.check(library.o2r_dataset_load(ctypes.byref(self.dataset), *arguments))

    def check(self, status: int) -> None:
        if status != 0:
            raise EngineError(self.library.o2r_status_string(status).decode())

    def ask(self, text: str, time_limit: float) -> bytes:
        """The answer as SPARQL JSON."""
        library, query, count, size = self.library, Handle(), ctypes.c_uint64(), ctypes.c_size_t()
        options = AnswerOptions(ctypes.sizeof(AnswerOptions), STREAM, b"json", False, time_limit)
        self.check(library.o2r_query_parse(ctypes.byref(query), self.context, text.encode()))
        status = library.o2r_query_write(ctypes.byref(count), query, self.dataset, ctypes.byref(options))
        library.o2r_query_free(query)
        self.check(status)
        return ctypes.string_at(library.o2r_stream_bytes(ctypes.byref(size), self.context, STREAM), size.value)

    def close(self) -> None:
        self.library.o2r_dataset_free(self.dataset)
        self.library.o2r_model_free(self.model)
        self.library.o2r_context_free(self.context)
