#!/usr/bin/env python3
"""Measure how much of a serial line dnc-send keeps busy, and how much memory it needs.

The controller is a simulated Grbl on a pseudo-terminal, with an instant planner and a 128-byte buffer.
Each byte takes its time on a wire of 115200 baud, in both directions, and an adapter delays it further.
The share is the program's own bytes over what the wire could have carried from the first to the last.

Usage: scripts/bench_send.py

It builds dnc-send. It fails if short moves use less than 95 % of the wire with 4 ms of latency.
"""

import math
import os
import select
import subprocess
import sys
import tempfile
import time
import tty
from collections import deque
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SENDER = ROOT / "target/release/dnc-send"
CHARACTER = 10 / 115200
MOVES = 4000
TARGET = 0.95


class Grbl:
    """Works out when each byte arrives, and when each reply is back at the sender."""

    def __init__(self, delay: float) -> None:
        self.delay = delay
        self.replies: deque[tuple[float, bytes]] = deque()
        self.moves: list[tuple[float, bytes]] = []
        self.line = b""
        self.inward = self.outward = 0.0

    def reply(self, text: bytes) -> None:
        self.outward = max(self.outward, self.inward) + len(text) * CHARACTER
        self.replies.append((self.outward + self.delay, text))

    def receive(self, data: bytes, now: float) -> None:
        for byte in data:
            self.inward = max(self.inward, now + self.delay) + CHARACTER
            if byte == ord("?"):
                self.reply(b"<Idle|MPos:0.000,0.000,0.000|FS:0,0>\r\n")
            elif byte != ord("\n"):
                self.line += bytes([byte])
            else:
                if self.line.startswith(b"G1"):
                    self.moves.append((self.inward, self.line))
                self.reply(b"[GC:G0 G54]\r\nok\r\n" if self.line == b"$G" else b"ok\r\n")
                self.line = b""
        if self.inward - now - self.delay > 129 * CHARACTER:
            raise ValueError("more was sent ahead than the buffer holds")


def share(program: Path, moves: list[str], delay: float, options: list[str]) -> float:
    grbl = Grbl(delay)
    master, slave = os.openpty()
    tty.setraw(slave)
    with subprocess.Popen([SENDER, program, "--port", os.ttyname(slave), *options]) as sender:
        while sender.poll() is None:
            wait = grbl.replies[0][0] - time.monotonic() if grbl.replies else 0.01
            if select.select([master], [], [], max(wait, 0))[0]:
                grbl.receive(os.read(master, 4096), time.monotonic())
            while grbl.replies and grbl.replies[0][0] <= time.monotonic():
                os.write(master, grbl.replies.popleft()[1])
    os.close(master)
    os.close(slave)
    if sender.returncode or [line.decode() for _, line in grbl.moves] != moves:
        raise ValueError("the program did not arrive whole")
    carried = sum(len(line) + 1 for _, line in grbl.moves[1:])
    return carried * CHARACTER / (grbl.moves[-1][0] - grbl.moves[0][0])


def check_large(lines: int) -> str:
    """A dry run's time, and the sender's own peak memory once it has read nearly all of a pipe."""
    began = time.monotonic()
    with subprocess.Popen([SENDER, "--dry-run"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as sender:
        assert sender.stdin
        for _ in range(lines // 1000):
            sender.stdin.write(b"G1 X123.456 Y-78.901 F600\nG1 X123.5 Y-78.95\n" * 500)
        peak = Path(f"/proc/{sender.pid}/status").read_text().split("VmHWM:")[1].split()[0]
        sender.stdin.write(b"M2\n")
    if sender.returncode:
        raise ValueError("the dry run failed")
    return f"{lines} lines are checked in {time.monotonic() - began:.1f} s and {int(peak) / 1024:.1f} MiB"


def main() -> int:
    build = "cargo build --quiet --release --locked --target-dir target --bin dnc-send"
    subprocess.run(build.split(), cwd=ROOT, check=True)
    turns = (step / 200 for step in range(MOVES))
    moves = [f"G1X{20 * math.cos(turn):.3f}Y{20 * math.sin(turn):.3f}F3000" for turn in turns]
    moves[1:] = [move.removesuffix("F3000") for move in moves[1:]]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "circles.nc")
        program.write_text("\n".join([*moves, "M2\n"]))
        cases: list[tuple[str, float, list[str]]] = [
            ("4 ms there and back", 0.002, []),
            ("4 ms each way", 0.004, []),
            ("4 ms there and back, --line-by-line", 0.002, ["--line-by-line"]),
        ]
        shares = [share(program, moves, delay, options) for _, delay, options in cases]
    for (name, _, _), used in zip(cases, shares, strict=True):
        print(f"{100 * used:5.1f} % of the wire with {name}")
    print(check_large(5_000_000))
    return 0 if shares[0] >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
