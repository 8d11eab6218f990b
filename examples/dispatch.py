"""Drives `tobs stream`: plans a trip, reports a spill, and plans again. Run it from the root of the repository."""

import json
import subprocess
from typing import Any

Line = dict[str, Any]

command = ["tobs", "stream", "examples/warehouse.json"]
with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as tobs:

    def send(line: Line) -> Line:
        """Sends one line, and waits for its reply."""
        assert tobs.stdin and tobs.stdout
        print(json.dumps(line), file=tobs.stdin, flush=True)
        reply: Line = json.loads(tobs.stdout.readline())
        if reply["status"] in ("invalid", "stopped"):
            raise RuntimeError(reply["reason"])
        return reply

    trip = {"from": [3, 3], "to": [33, 4]}
    print("as planned:", send(trip)["arrival"])
    send({"add": {"id": "spill", "box": [30, 0, 31, 20], "during": [[10, 60]]}})
    print("with the spill:", send(trip)["arrival"])
    send({"remove": "spill"})
    print("mopped up:", send(trip)["arrival"])
