# SPDX-License-Identifier: GPL-2.0-only
"""Acts as the user of `vfdctl check`: answers each question by looking at the emulated glass."""

import re

from PIL import ImageChops

from rig import picture

WORKS = "The panel works."
# Each key is part of a question. Its function says which dots are lit on a glass of w x h.
PICTURES = {
    "top half lit": lambda x, y, w, h: y < h // 2,
    "left half lit": lambda x, y, w, h: x < w // 2,
    "upright stripes": lambda x, y, w, h: x % 2 == 0,
    "only the top row": lambda x, y, w, h: y == 0,
    "band lit in the bottom half": lambda x, y, w, h: 7 <= y < 15,
    "chequerboard from edge to edge": lambda x, y, w, h: (x + y) % 2,
    "left half an even chequerboard": lambda x, y, w, h: x < w // 2 and (x + y) % 2,
    "fills just the top half": lambda x, y, w, h: y < h // 2 and (x + y) % 2,
    "long bar": lambda x, y, w, h: x in (range(15, 255) if y < 8 else range(255, 272)),
    "comb": lambda x, y, w, h: y < (8, 0, 7, 0)[x % 4],
    "five short dotted lines": lambda x, y, w, h: x in range(28, w, 56) and y in (1, 3, 5, 7),
}


def lit_dots(frame):
    return sum(map(bool, frame.getdata()))


def block_blinks(panel):
    flips, before = 0, panel.glass()
    for _ in range(9):
        panel.guest.sleep(0.5)
        now = panel.glass()
        changed = ImageChops.logical_xor(before, now).crop((32, 0, 64, 16))
        # With the wrong bit order, a command header can write one row of garbage across the block.
        flips += lit_dots(changed) >= 32 * 15
        before = now
        if flips == 2:
            return True
    return False


def comes_and_goes(panel, frame):
    """Return whether the third blink is right. An error must be large enough to see."""
    panel.guest.sleep(6)
    seen = []
    for _ in range(12):
        panel.guest.sleep(0.25)
        seen.append(panel.glass())
    if panel.state("unknown_dots"):
        return False
    off_by = max(min(lit_dots(ImageChops.logical_xor(each, wanted)) for each in seen)
                 for wanted in (frame, picture.dark(panel.size)))
    assert off_by == 0 or off_by > lit_dots(frame) / 5
    return off_by == 0


def answer_is_yes(panel, question):
    if "solid block" in question:
        return block_blinks(panel)
    width, height = panel.size
    lit, = [rule for words, rule in PICTURES.items() if words in question]
    frame = picture.with_dots(panel.size, *((x, y) for x in range(width) for y in range(height)
                                            if lit(x, y, width, height)))
    if "come and go" in question:
        return comes_and_goes(panel, frame)
    panel.settle()
    panel.guest.sleep(1)
    return panel.glass().tobytes() == frame.tobytes()


def run_check(panel, command, interrupt_at=None, wired=lambda row, column: (row, column)):
    """Run the check. Return its exit status and its output after the last question.

    `wired` returns the key that the module sees when the user presses one, or None.
    """
    guest = panel.guest
    guest.run("rm -f /tmp/keys; mkfifo /tmp/keys; : >/tmp/said")
    keys = guest.open("/tmp/keys")
    guest.run(f"({command} <&3 & echo $! >/tmp/pid; wait $!; echo status $?)"
              " 3</tmp/keys >/tmp/said 2>&1 &")
    answered = pressed = 0
    for _ in range(200):
        guest.sleep(0.5)
        *questions, rest = guest.get("/tmp/said").decode().split("[y/n] ")
        if "status " in rest:
            break
        for row, column in re.findall(r"Press the key in row (.), column (.)", rest)[pressed:]:
            pressed += 1
            if key := wired(int(row) - 1, int(column) - 1):
                panel.press(*key)
        if len(questions) > answered:
            answered += 1
            if interrupt_at and interrupt_at in questions[-1]:
                guest.run("sleep 3; kill $(cat /tmp/pid)")
            else:
                guest.send(keys, b"y\n" if answer_is_yes(panel, questions[-1]) else b"n\n")
    guest.close(keys)
    said, _, status = rest.rpartition("status ")
    assert status and "Traceback" not in said, rest
    assert said.endswith(f"\n{WORKS}\n") == (int(status) == 0), rest
    return int(status), said
