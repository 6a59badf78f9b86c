# SPDX-License-Identifier: GPL-2.0-only
"""The now-playing screen and the volume pop-up.

The text is drawn once for each track. A frame only copies rows, so that scrolling costs little.
"""

import math
from functools import cache, lru_cache

from ..graphics import LIT, Marquee, Picture, Size, aligned, is_right_to_left
from ..players import Track
from .parts import MARGIN, MIN_DIGIT_HEIGHT, Lettering, bar, beside, digits, digits_height, stacked

# A display with this many rows has a row for the times, and a taller one also for the album.
MEDIUM, TALL = 28, 48
# A shorter progress bar is not worth the room, which then goes to it from the times.
MIN_BAR_WIDTH = 24
MIN_SPECTRUM_HEIGHT = 10
# A bar of the spectrum and the gap beside it take this many columns.
NARROW_PITCH, WIDE_PITCH = 3, 5
# A long title rests for this long before each pass.
TITLE_PAUSE_SECONDS = 3
PAUSE_SIGN = Picture([b"\xff\xff\0\xff\xff"] * 6)


def _minutes(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    hours = f"{minutes // 60}:{minutes % 60:02}"
    return f"{minutes if minutes < 60 else hours}:{rest:02}"


@cache
def _spectrum_rows(height: int) -> list[bytes]:
    """For each row from the top, a table that lights the columns whose level reaches that row."""
    return [bytes(LIT * (level > 255 * row / height) for level in range(256))
            for row in reversed(range(height))]


def volume_screen(size: Size, percent: int, lettering: Lettering) -> Picture:
    width, height = size[0] - 2 * MARGIN[0], size[1] - 2 * MARGIN[1]
    thickness, gap = max(height // 8, 2), max(height // 12, 2)
    top = height - thickness - gap
    word = lettering.whole("Volume", 16 if width >= 120 and top > 12 else 12 if width >= 80 else 8)
    room = width - word.size[0] - 4
    number = digits(str(percent), max(digits_height("888", (room, top)), MIN_DIGIT_HEIGHT))
    return stacked([beside([word, number], 4 + 4 * (room > number.size[0] + 8)),
                    bar((width, thickness), width * percent // 100)], gap)


class MusicScreen:
    """One track's layout. The pictures are a little smaller than the display, for shifted()."""

    def __init__(self, size: Size, title: str, artist: str, album: str, lettering: Lettering,
                 has_spectrum: bool) -> None:
        self._lettering = lettering
        self._track = Track("", title, artist, album) if title else Track("", artist)
        self._size = width, height = size[0] - MARGIN[0], size[1] - MARGIN[1]
        self._has_times = height >= MEDIUM
        self._small = 12 if height >= TALL and width >= 200 else 8
        self._progress = lru_cache(1)(self._draw_progress)

        # On a low display the spectrum is at the side, and on a tall one it replaces the album.
        self.bars, self._pitch = spectrum_bars(size)
        self._spectrum_at, self._spectrum_height = (0, 0), 0
        if has_spectrum and height < TALL:
            width -= self.bars * self._pitch + 2
            self._spectrum_at, self._spectrum_height = (width + 3, 0), height
        self._width = width
        self._arrange(size[1], has_spectrum and height >= TALL)

    def _lines(self, extra_rows: int, with_album: bool) -> tuple[list[Picture], int]:
        """Return the lines of text that fit beside `extra_rows`, and the index of the title."""
        track, letters, width, height = self._track, self._lettering, self._width, self._size[1]
        usual = 16 if height >= MEDIUM else 12
        if track.artist and height >= MEDIUM:
            artist = letters.cut(track.artist, (width, 12 if height >= TALL else 8))
            album = [letters.cut(track.album, (width, self._small))] if with_album else []
            for largest, count in ((24, 1), (usual, 1), (usual, 0), (12, 0)):
                title = letters.scrolling(track.title, (width, largest), min(usual, largest))
                lines, gap = [artist, title, *album[:count]], 3 if largest > usual else 1
                if sum(line.size[1] + gap for line in lines) + extra_rows <= height:
                    return lines, 1
        text = " – ".join(filter(None, (track.title, track.artist)))
        line = letters.scrolling(text, (width, 24 if height >= MEDIUM else 16), usual)
        if line.size[1] + 1 + extra_rows > height:
            line = letters.scrolling(text, (width, usual), usual)
        return [line], 0

    def _arrange(self, display_height: int, spectrum_below: bool) -> None:
        height = self._size[1]
        progress = self._lettering.whole("0:", self._small).size[1] if self._has_times else 2
        with_album = height >= TALL and not spectrum_below and bool(self._track.album)
        lines, index = self._lines(progress + (MIN_SPECTRUM_HEIGHT + 1) * spectrum_below,
                                   with_album)
        heights = [*(line.size[1] for line in lines), progress]
        if spectrum_below:
            self._spectrum_height = max(height - sum(heights) - 2 * len(heights), 1)
            heights.insert(-1, self._spectrum_height)

        # The tall letters of some scripts leave no row for the progress. It then stands upright.
        self._is_upright = sum(heights) + len(heights) - 1 > display_height
        if self._is_upright:
            self._has_times, self._width, heights = False, self._width - 4, heights[:-1]
        height = min(max(height, sum(heights) + len(heights) - 1), display_height)
        self._size = self._size[0], height
        free, gaps = max(height - sum(heights), 0), max(len(heights) - 1, 1)
        tops = [sum(heights[:row]) + free * row // gaps for row in range(len(heights))]
        if len(heights) == 2 and height >= MEDIUM:
            # A title alone stands in the middle of the rows above the progress.
            tops[0] = free // 2
        self._progress_at = (self._width + 2, 0) if self._is_upright else (0, tops[-1])
        self._progress_height = heights[-1]
        if spectrum_below:
            self._spectrum_at = (self._width - self.bars * self._pitch + 2) // 2, tops[len(lines)]

        title, self._marquee = lines[index], None
        self._title_at, self._title_height = (0, tops[index]), max(title.size[1], 6)
        if title.size[0] > self._width:
            self._marquee = Marquee(title, self._width, is_right_to_left(self._track.title),
                                    TITLE_PAUSE_SECONDS)
        self._base = Picture.composed(self._size, [
            (aligned(line, self._width, None), (0, top)) for line, top in zip(lines, tops)])

    def _draw_progress(self, second: int, duration: float, is_playing: bool) -> Picture:
        share = min(second / duration, 1) if duration else 0
        if self._is_upright:
            upright = bar((self._size[1], 2), int(share * self._size[1])).rotated_left(90)
            return upright if duration else Picture([b""])
        width, height = self._width, self._progress_height
        if not self._has_times:
            return bar((width, height), int(share * width)) if duration else Picture([b""])

        def label(seconds: float) -> Picture:
            # The label keeps its whole width, so that the bar does not move when a digit changes.
            text = _minutes(seconds)
            return self._lettering.scrolling(text, (0, self._small), self._small)

        parts = [*[PAUSE_SIGN] * (not is_playing), label(second)]
        if duration:
            parts.append(label(duration))
            if width - sum(part.size[0] + 3 for part in parts) < MIN_BAR_WIDTH:
                parts.pop()
            length = max(width - sum(part.size[0] + 3 for part in parts), 1)
            parts.insert(2 - is_playing, bar((length, 3), int(share * length)))
        return aligned(beside(parts, 3), width, None)

    def draw(self, track: Track, now: float, age: float, levels: bytes) -> tuple[Picture, float]:
        """Return the picture, and the seconds until it changes by itself.

        `track` has the words of the one that the layout is for. `age` is how long it has been
        shown, and `levels` has a byte for each bar of the spectrum.
        """
        position = track.position(now)
        parts = [(self._base, (0, 0)),
                 (self._progress(int(position), track.duration, track.is_playing),
                  self._progress_at)]
        wait = self._progress_wait(position, track.duration) if track.is_playing else math.inf
        if self._marquee:
            # In a pause the title stands still, so that the program can sleep and the panel dim.
            parts.append((self._marquee.at(age * track.is_playing), self._title_at))
            if track.is_playing:
                wait = min(wait, self._marquee.next_move(age) - age)
        if not (track.is_playing or self._has_times):
            sign = PAUSE_SIGN.centred((PAUSE_SIGN.size[0] + 4, self._title_height))
            parts.append((sign, (max(self._width - sign.size[0], 0), self._title_at[1])))
        if self._spectrum_height and levels:
            columns = bytearray(len(levels) * self._pitch)
            for column in range(self._pitch - 1):
                columns[column::self._pitch] = levels
            parts.append((Picture(list(map(bytes(columns).translate,
                                           _spectrum_rows(self._spectrum_height)))),
                          self._spectrum_at))
        return Picture.composed(self._size, parts), wait

    def _progress_wait(self, position: float, duration: float) -> float:
        if duration and position >= duration or not (duration or self._has_times):
            return math.inf
        if self._has_times:
            return 1 - position % 1
        # Without the times, nothing changes until the bar grows by a dot.
        dot = duration / (self._size[1] if self._is_upright else self._width)
        return math.ceil((int(position) // dot + 1) * dot + 1e-6) - position


def spectrum_bars(size: Size) -> tuple[int, int]:
    """Return how many bars the spectrum has on a display, and the columns that each takes."""
    width, height = size[0] - MARGIN[0], size[1] - MARGIN[1]
    if height >= TALL:
        return max(width // WIDE_PITCH, 1), WIDE_PITCH
    return max(width * 3 // 10 // NARROW_PITCH, 1), NARROW_PITCH
