"""The symbols for water levels and samplers, with the words that a key gives them."""

from __future__ import annotations

import re

from ..draw.hatch import clipped_ring
from ..draw.palette import WATER_INK, WHITE, Palette
from ..draw.shapes import INK, Box, Path, Shape, box_d, circle_d, line_d, polygon_d
from ..site.records import Sample, Sampler, WaterEvent

SAMPLER_LABELS = {
    Sampler.SPT: "SPT",
    Sampler.TUBE: "tube",
    Sampler.CORE: "core",
    Sampler.BULK: "bulk",
    Sampler.DISTURBED: "disturbed",
    Sampler.AUGER: "auger",
    Sampler.WATER: "water sample",
    None: "other sample",
}

# The sample codes of the AGS abbreviations list, and those usual on US logs.
_CODES = {
    Sampler.SPT: "SPT SPTLS SPTC SS S SPLITSPOON SPLITBARREL",
    Sampler.TUBE: "TUBE U UT UD P TW ST SH SHELBY SHELBYTUBE PISTON UNDISTURBED MOS L MC",
    Sampler.CORE: "CORE C RC CS NQ NX HQ PQ ROCKCORE CORERUN",
    Sampler.BULK: "BULK B LB BLK AMAL CBR",
    Sampler.DISTURBED: "DISTURBED D J JAR G GB GRAB ES E",
    Sampler.AUGER: "AUGER A AU AS HA",
    Sampler.WATER: "WATER W EW",
}
_SAMPLERS = {code: sampler for sampler, codes in _CODES.items() for code in codes.split()}


def sampler_of(sample: Sample) -> Sampler | None:
    """The usual type that a sample's own code or its tests stand for, if any."""
    known = _coded(sample)
    if known not in (Sampler.TUBE, Sampler.CORE) and (sample.blows or sample.logged_n is not None):
        return Sampler.SPT
    return known or (None if sample.rqd is None else Sampler.CORE)


def samplers_of(sample: Sample, drive: float = 0.0) -> list[tuple[Sampler | None, float]]:
    """What to draw for a sample, each with its base. A bulk sample with blows had an SPT, `drive` long, at its top."""
    sampler, base = sampler_of(sample), max(sample.base or 0.0, sample.top)
    if sampler is Sampler.SPT and _coded(sample) is Sampler.BULK:
        return [(Sampler.BULK, base), (sampler, sample.top + drive)]
    return [(sampler, base)]


def _coded(sample: Sample) -> Sampler | None:
    code = (sample.sample_type or "").upper()
    return _SAMPLERS.get(code) or _SAMPLERS.get(re.sub("[^A-Z]", "", code))


def sampler_mark(sampler: Sampler | None, box: Box, whole: tuple[float, float] | None = None) -> list[Shape]:
    """A box as long as the sample. Of one that crosses a sheet, `whole` is the top and bottom, and `box` the part."""
    left, top, right, bottom = box
    x, y = (left + right) / 2, (top + bottom) / 2
    first, last = whole or (top, bottom)
    middle = (first + last) / 2

    def part(*ring: tuple[float, float]) -> str:
        shown = clipped_ring(ring, [(left, top), (right, top), (right, bottom), (left, bottom)]) if whole else ring
        return polygon_d(shown) if shown else ""

    frame = Path(box_d(box), INK, 0.4, INK if sampler is Sampler.TUBE else WHITE)
    if sampler is Sampler.SPT:
        return [
            frame,
            Path("".join(part((left, end), (right, end), (x, middle)) for end in (first, last)), None, fill=INK),
        ]
    if sampler is Sampler.CORE:
        return [frame, Path(box_d(Box(x - box.width / 6, top, x + box.width / 6, bottom)), None, fill=INK)]
    if sampler is Sampler.BULK:
        return [frame, Path(part((x, first), (right, middle), (x, last), (left, middle)), INK, 0.4)]
    if sampler is Sampler.AUGER:
        flights = [(right if turn % 2 else left, top + box.height * turn / 4) for turn in range(5)]
        return [frame, Path(line_d(*flights), INK, 0.4)]
    if sampler in (Sampler.DISTURBED, Sampler.WATER):
        dot = circle_d(x, y, min(box.width, box.height) * 0.28)
        return [frame, Path(dot, INK, 0.4, INK if sampler is Sampler.DISTURBED else None)]
    return [frame]


def water_mark(
    x: float, y: float, event: str | None = None, size: float = 6.0, palette: Palette = Palette.FM
) -> list[Shape]:
    """A triangle with its tip at x, y: open while drilling, half filled at completion, and otherwise filled."""
    ink = water_ink(palette)
    left, right, top = x - size * 0.55, x + size * 0.55, y - size * 0.9
    filled = event not in (WaterEvent.DRILLING, WaterEvent.COMPLETION)
    outline = polygon_d([(left, top), (right, top), (x, y)]) + line_d((left, y), (right, y))
    shapes: list[Shape] = [Path(outline, ink, 0.6, ink if filled else WHITE)]
    if event == WaterEvent.COMPLETION:
        shapes.append(Path(polygon_d([(x, top), (right, top), (x, y)]), None, fill=ink))
    return shapes


def water_ink(palette: Palette) -> str:
    return INK if palette is Palette.MONOCHROME else WATER_INK
