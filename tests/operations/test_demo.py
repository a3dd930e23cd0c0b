from soilclass_core.site.materials import GROUPS, ROCKS
from support.pdf import pdf_pages
from support.sites import site


def test_the_demo_has_every_group_and_the_ground_of_a_valley():
    assert {stratum.lab_uscs for stratum in site().strata} >= set(GROUPS) - {"PT"}  # peat is known by eye, not by test
    materials = {stratum.material for stratum in site().strata}
    assert {"PT", "fill", "topsoil", "asphalt"} <= materials
    assert materials & ROCKS
    assert [(s.borehole_id, s.logged_uscs, s.lab_uscs) for s in site().strata if s.disagrees] == [("B-8", "CL", "CH")]


def test_every_sheet_of_the_demo_says_that_it_is_invented(cli, tmp_path):
    code, printed, errors = cli("demo", tmp_path)
    assert (code, errors) == (0, "")
    for name in ("logs", "plan", "report", "section", "route", "borrow"):
        pages = pdf_pages(tmp_path / f"{name}.pdf")
        assert str(tmp_path / f"{name}.pdf") in printed
        assert pages
        assert all("invented" in page.lower() for page in pages)
    code, _, errors = cli("demo", tmp_path)
    assert code == 1
    assert "--overwrite" in errors
