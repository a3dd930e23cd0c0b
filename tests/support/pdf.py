"""Reading back what a PDF or a sheet shows."""

import subprocess


def pdf_pages(path):
    """The text of each page, in the order it was drawn."""
    text = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    return text.split("\f")[:-1]


def overlapping(texts):
    """The pairs among a sheet's texts that print over each other."""
    boxes = sorted(
        (text.box._replace(right=text.box.right - 0.02, bottom=text.box.bottom - 0.02), text.text)
        for text in texts
        if text.text.strip()
    )
    return [(a, b) for index, (one, a) in enumerate(boxes) for other, b in boxes[index + 1 :] if one.overlaps(other)]
