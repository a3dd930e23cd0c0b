"""The header and footer of a log."""

import pytest

from support.logs import missing, one_hole, said, sheets_of
from support.pdf import overlapping

DEEP = [{"top": top, "base": top + 2.5, "description": "CLAY"} for top in (2.5 * n for n in range(10))]


def test_every_sheet_states_the_facts_and_the_sites_remarks():
    info = {"name": "Mill Dam", "client": "County Roads", "datum": "NAVD 88", "remarks": "Invented data."}
    facts = {"station": "12+50", "offset": "8 L", "driller": "DD", "logger": "LL", "checker": "CC", "rig": "CME 55"}
    facts |= {"method": "Mud rotary", "hammer": "Automatic", "start_date": "2026-01-02", "end_date": "2026-01-03"}
    sheets = sheets_of(one_hole(DEEP, info=info, crs="EPSG:32618", x=471228.6, y=4742611.4, elevation=12.5, **facts))
    assert len(sheets) == 3
    for sheet in sheets:
        for words in (*info.values(), *facts.values(), "E 471228.6, N 4742611.4", "EPSG:32618", "12.50 m"):
            assert words in said(sheet)
    assert [sheet.bookmark for sheet in sheets] == ["B-1", None, None]


@pytest.mark.parametrize(
    ("crs", "printed"),
    [("EPSG:4326", "36.850000° N, 75.980000° W"), ('LOCAL_CS["Works grid"]', "x -75.98, y 36.85 CRS Works grid")],
)
def test_degrees_are_printed_only_for_a_geographic_crs(crs, printed):
    assert printed in said(sheets_of(one_hole(crs=crs, x=-75.98, y=36.85))[0])


def test_a_pit_among_borings_is_called_a_pit():
    (sheet,) = sheets_of(one_hole(total_depth=2.0, hole_type="TP"))
    assert "TEST PIT LOG" in said(sheet)
    assert "Bottom of pit at 2.00 m" in said(sheet)


def test_water_readings_are_worded_and_keyed():
    water = [
        {"depth": 3.0, "event": "while drilling"},
        {"depth": None, "event": "at completion", "remarks": "Dry"},
        {"depth": -0.4, "event": "later", "date": "2026-02-01"},
    ]
    footer = said(sheets_of(one_hole(DEEP, water=water))[0], "footer")
    assert "3.00 m while drilling; dry at completion; 0.40 m above ground on 2026-02-01" in footer
    assert "water while drilling water, later" in footer


def test_what_outgrows_the_header_or_footer_is_printed_after_the_end_of_the_hole():
    def words(prefix, count):
        return " ".join(f"{prefix}{number}" for number in range(count))

    texts = {name: words(name[0], 300) for name in ("name", "client", "remarks")}
    sheets = sheets_of(one_hole(DEEP, info=texts, borehole_id=words("id", 60), method=words("m", 80)))
    assert not missing([*texts.values(), words("id", 60), words("m", 80)], " ".join(map(said, sheets)).split())
    assert not any(overlapping(sheet.texts) for sheet in sheets)
