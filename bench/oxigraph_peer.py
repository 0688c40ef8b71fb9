"""Times questions in native Oxigraph. questions.py runs this with a Python that has pyoxigraph.

Standard input has the task as JSON. For each question, NAME.json gets the answer, and NAME.times the seconds of each
run or the reason why there is none."""
import importlib
import json
import os
import pathlib
import signal
import sys
import time
from typing import Any

pyoxigraph = importlib.import_module("pyoxigraph")


def ask(store: Any, query: str, output: pathlib.Path, runs: int, time_limit: int) -> None:
    times = []
    try:
        for _ in range(runs):
            signal.alarm(time_limit)
            start = time.perf_counter()
            answer = store.query(query).serialize(format=pyoxigraph.QueryResultsFormat.JSON)
            times.append(time.perf_counter() - start)
        signal.alarm(0)
        output.with_suffix(".json").write_bytes(answer)
        output.write_text(json.dumps(times))
    except (SyntaxError, RuntimeError, OSError) as error:
        output.write_text(json.dumps(f"refuses: {str(error).splitlines()[0]}"))


def main() -> None:
    task = json.load(sys.stdin)
    store = pyoxigraph.Store()
    for path in task["files"]:
        store.bulk_load(path=path, format=pyoxigraph.RdfFormat.N_TRIPLES)
    for name, query in task["questions"].items():
        output = pathlib.Path(task["folder"], f"{name}.times")
        # A running query cannot be stopped, so a child runs it, which the alarm may end.
        child = os.fork()
        if child == 0:
            ask(store, query, output, task["runs"], task["time_limit"])
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status != 0:
            reason = f"over {task['time_limit']} s" if status == -signal.SIGALRM else f"ends with status {status}"
            output.write_text(json.dumps(reason))


if __name__ == "__main__":
    main()
