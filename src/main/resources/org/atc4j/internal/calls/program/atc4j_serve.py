"""Serves one function to atc4j: a line of JSON in and one out for each call, until the input ends."""
import atexit
import json
import os
import queue
import signal
import sys
import threading
import time
import traceback
import types
from collections.abc import Mapping

# How long a call or a clean-up may go on once the input has ended.
GRACE_SECONDS = 2


def load(path, name):
    """Runs the file as a module, which finds its neighbours as a script would."""
    sys.argv = [path]
    sys.path.insert(0, os.path.dirname(path))
    module = types.ModuleType(os.path.splitext(os.path.basename(path))[0])
    module.__file__ = path
    if sys.modules.setdefault(module.__name__, module) is not module:
        module.__name__ = "atc4j_model"
        sys.modules[module.__name__] = module
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec"), vars(module))
    if not callable(getattr(module, name, None)):
        sys.exit(f'{path} has no function "{name}".')
    return getattr(module, name)


def vector_type():
    try:
        import numpy
    except ImportError:
        return list
    return numpy.array


def plain(value):
    """What JSON has no form for. Text will do for the rest, since a further key may hold anything."""
    if hasattr(value, "tolist"):
        listed = value.tolist()
        return str(value) if type(listed) is type(value) else listed
    return dict(value) if isinstance(value, Mapping) else str(value)


def answer(function, inputs):
    try:
        outputs = function(inputs)
        if not isinstance(outputs, Mapping):
            kind = type(outputs).__name__
            return json.dumps({"error": f"The function must return a dict, not {kind}."})
        return json.dumps(outputs, default=plain, skipkeys=True)
    except (Exception, SystemExit) as error:
        lines = traceback.format_exception(type(error), error, error.__traceback__.tb_next)
        return json.dumps({"error": "".join(lines)})


def end_children():
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.killpg(0, signal.SIGTERM)


def listen(source, requests, leads_group):
    """In a thread, so that the end of the input is seen in the middle of a call too."""
    for line in source:
        requests.put(line)
    requests.put(None)
    time.sleep(GRACE_SECONDS)
    if leads_group:
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def serve(path, name):
    # The function, its C libraries and its children must not reach the two pipes.
    source, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    leads_group = hasattr(os, "setpgid")
    if leads_group:
        if os.getpgrp() != os.getpid():
            os.setpgid(0, 0)
        atexit.register(end_children)
    requests = queue.SimpleQueue()
    threading.Thread(target=listen, args=(source, requests, leads_group), daemon=True).start()
    function, vector = load(path, name), None
    for line in iter(requests.get, None):
        inputs = json.loads(line)
        for key, value in inputs.items():
            if isinstance(value, list):
                vector = vector or vector_type()
                inputs[key] = vector(value)
        reply = answer(function, inputs)
        sys.stderr.flush()
        print("\n" + reply, file=replies, flush=True)


if __name__ == "__main__":
    serve(*sys.argv[1:])
