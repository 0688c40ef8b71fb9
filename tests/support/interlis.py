"""Small INTERLIS models and transfers."""
import re
import subprocess

from support.case import BASE, PROGRAM
from support.checking import Checking
from support.graph import Graph

SPACES = r"<http://www\.interlis\.ch/xtf/2\.[34]/"
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
HEADING = '(en) AT "https://example.org" VERSION "1"'
PLACE = """DOMAIN
    !!@CRS=EPSG:2056
    P = COORD 0.000 .. 100.000, 0.000 .. 100.000, ROTATION 2 -> 1;"""


def model(body, name="M", version="2.4", heading=HEADING):
    """The body starts on line 2."""
    return f"INTERLIS {version}; MODEL {name} {heading} =\n{body}\nEND {name}.\n"


def topic(body, before="", **options):
    return model(f"{before} TOPIC T = {body} END T;", **options)


def transfer23(*objects, basket='M.T BID="b"'):
    """Each object is on a line of its own, the first on line 2."""
    return (
        f'{DECLARATION}<TRANSFER xmlns="http://www.interlis.ch/INTERLIS2.3"><HEADERSECTION VERSION="2.3" SENDER="us">'
        f'<MODELS><MODEL NAME="{basket.split(".")[0]}" VERSION="1" URI="https://example.org"/></MODELS>'
        f"</HEADERSECTION><DATASECTION><{basket}>\n"
        + "".join(f"{each}\n" for each in objects)
        + f"</{basket.split()[0]}></DATASECTION></TRANSFER>"
    )


def transfer24(*objects, basket='T ili:bid="b"', space="http://www.interlis.ch/xtf/2.4/M"):
    return (
        f'{DECLARATION}<ili:transfer xmlns="{space}" xmlns:ili="http://www.interlis.ch/xtf/2.4/INTERLIS" '
        'xmlns:g="http://www.interlis.ch/geometry/1.0"><ili:headersection><ili:models><ili:model>M</ili:model>'
        f"</ili:models></ili:headersection><ili:datasection><{basket}>\n"
        + "".join(f"{each}\n" for each in objects)
        + f"</{basket.split()[0]}></ili:datasection></ili:transfer>"
    )


def coords(*points, version="2.3"):
    """A point is "x y" or "x y z". An arc is "end / middle"."""
    text = ""
    for point in points:
        end, _, middle = point.partition("/")
        axes = [(f"C{i}", v) for i, v in enumerate(end.split(), 1)]
        axes += [(f"A{i}", v) for i, v in enumerate(middle.split(), 1)]
        tag = "ARC" if middle else "COORD"
        text += f"<{tag}>" + "".join(f"<{name}>{value}</{name}>" for name, value in axes) + f"</{tag}>"
    return text if version == "2.3" else text.lower().replace("<", "<g:").replace("<g:/", "</g:")


class Interlis(Checking):
    def graph(self, *arguments, base=BASE):
        """A term of the model M is "M#term" in both versions."""
        return Graph(re.sub(SPACES, "<", super().graph(*arguments, base=base).text), base)

    def ontology(self, text, *arguments):
        return self.graph("ontology", self.write("m.ili", text).name, "--strict", *arguments)

    def converted(self, text, data, *arguments):
        """The model lies beside the data. All that is used must be in the ontology."""
        ontology = self.ontology(text)
        graph = self.convert(data, *arguments)
        self.assertEqual(graph.undeclared_in(ontology), set())
        return graph

    def attempt(self, *arguments):
        """A run that may succeed or fail."""
        return subprocess.run(
            [PROGRAM, *arguments], cwd=self.folder, env=self.environment, capture_output=True, timeout=60
        )
