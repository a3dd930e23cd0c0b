import pytest

from soilclass_core.draw.fonts import text_width, wrap

COMMA, OPEN, CLOSE = "\uff0c", "\uff08", "\uff09"


def test_a_word_goes_to_the_next_line_with_its_punctuation():
    assert wrap(f"粉质黏土{COMMA}灰色", 40, 10) == ["粉质黏", f"土{COMMA}灰色"]


@pytest.mark.parametrize("width", range(50, 130, 10))
def test_chinese_lines_fit_and_never_part_punctuation_from_its_word(width):
    text = f"粉质黏土{COMMA}灰色、可塑{OPEN}局部软塑{CLOSE}。含少量砾石。" * 4
    lines = wrap(text, width, 10)
    assert "".join(lines) == text
    assert all(text_width(line, 10) <= width for line in lines)
    assert not [line for line in lines if line[0] in f"{COMMA}、。{CLOSE}" or line[-1] == OPEN]
