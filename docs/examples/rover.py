#!/usr/bin/env python3
"""A rover that reports to a Cairn station and obeys it. docs/rover.md walks through it.

    CAIRN_TOKEN=... rover.py http://127.0.0.1:8080/api/v1/sessions/mine/rovers/r1
"""
import json
import math
import os
import random
import sys
import time
from http.client import HTTPException
from threading import Event, Thread
from urllib.error import HTTPError
from urllib.request import Request, urlopen

PERIOD = 0.1  # Seconds between records.
BATCH_LIMIT = 500
HALT = {"v": 0, "w": 0, "expires": -math.inf}


class PretendBase:
    """Goes exactly where it is told. Replace it with your hardware."""

    x = y = theta = v = w = 0.0
    readings = 0

    def drive(self, v, w):
        self.v, self.w = v, w

    def sense(self, seconds):
        self.x += self.v * seconds * math.cos(self.theta)
        self.y += self.v * seconds * math.sin(self.theta)
        self.theta += self.w * seconds
        self.readings += 1
        velocity = {"v": self.v, "w": self.w}
        pose = {"x": self.x, "y": self.y, "theta": self.theta}
        return {"pose": pose, "wheel": velocity, "measured": velocity,
                "values": {"reading": self.readings}}

    def carry_out(self, command):
        """Returns when the command is done, or raises an error that says why not."""
        if command["kind"] == "extricate":
            print("pulling out", command["target"], flush=True)
            time.sleep(1)
        elif command["kind"] not in ("stop", "resume"):  # The advice sees to these two.
            raise ValueError(f"this rover cannot {command['kind']}")


class Rover:
    def __init__(self, url, token, base):
        self.url, self.base = url, base
        self.headers = {"Authorization": f"Bearer {token}"}
        self.unsent = []
        self.advice = HALT
        self.ending = Event()

    def call(self, method, path, body):
        """Tries until the station takes or refuses the request. All are safe to repeat."""
        request = Request(self.url + path, json.dumps(body).encode(), self.headers, method=method)
        patience = 0.5
        while True:
            pause = random.uniform(patience / 2, patience)
            try:
                with urlopen(request, timeout=10) as reply:
                    return json.load(reply)
            except HTTPError as error:
                if error.code < 500 and error.code != 429:
                    raise
                asked = error.headers.get("Retry-After", "")
                trouble, pause = error, int(asked) if asked.isdigit() else pause
            except (OSError, HTTPException) as error:
                trouble = error
            self.advice = HALT
            print(f"{trouble}; trying again in {pause:.1f} s", file=sys.stderr)
            time.sleep(pause)
            patience = min(2 * patience, 15)

    def answer(self, command, **outcome):
        """False if the command has been cancelled, or has expired."""
        try:
            self.call("PATCH", f"/commands/{command['id']}", outcome)
            return True
        except HTTPError as error:
            if error.code not in (404, 409):
                raise
            return False

    def obey(self, command):
        try:
            self.base.carry_out(command)
        except Exception as error:
            self.answer(command, status="failed", detail=str(error)[:200])
        else:
            self.answer(command, status="completed")

    def report(self):
        batch = self.unsent[:BATCH_LIMIT]
        state = self.call("POST", "/telemetry?settled=true", batch)["state"]
        del self.unsent[:len(batch)]  # Only now are they on the station's disk.
        self.advice = state["advice"]
        for command in state["commands"]:
            # Once received it is not sent again, so it is carried out once.
            if self.answer(command, status="received"):
                Thread(target=self.obey, args=[command]).start()

    def communicate(self):
        try:
            while not self.ending.wait(2 * PERIOD) or self.unsent:
                if self.unsent:
                    self.report()
        except HTTPError as error:
            print("the station refused:", error.read().decode(), file=sys.stderr)

    def run(self):
        """Drives until Ctrl-C. It never waits for the link, so it can always stop in time."""
        link = Thread(target=self.communicate, daemon=True)
        link.start()
        epoch = time.time() - time.monotonic()  # So that setting the clock cannot turn t back.
        t = epoch + time.monotonic()
        try:
            while link.is_alive():
                time.sleep(PERIOD)
                before, t = t, epoch + time.monotonic()
                self.unsent.append({"t": t, **self.base.sense(t - before)})
                advice = self.advice
                if t >= advice["expires"]:
                    advice = HALT
                self.base.drive(advice["v"], advice["w"])
        except KeyboardInterrupt:
            self.ending.set()
        finally:
            self.base.drive(0, 0)
        link.join()
        if self.unsent:
            sys.exit(f"{len(self.unsent)} records were not sent")


if __name__ == "__main__":
    if len(sys.argv) != 2 or "CAIRN_TOKEN" not in os.environ:
        sys.exit(__doc__)
    Rover(sys.argv[1], os.environ["CAIRN_TOKEN"], PretendBase()).run()
