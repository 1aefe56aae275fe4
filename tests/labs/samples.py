"""What the tests of the labs share."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
METER = [0.178, 0.157, 0.124, 0.095, 0.074]
PIPE = [0.029, 0.027, 0.022, 0.018, 0.013]
# A made-up rig for lab 4.
NOZZLE = "nozzle bore = 3 mm\nmeter constant = 0.003\nbarometer = 750 mmHg\ntemperature = 20 °C\n"


def runs(form, separator="\n"):
    """Lab 1's runs, each written by a format with n, and m and p in millimetres."""
    pairs = enumerate(zip(METER, PIPE, strict=True), start=1)
    return separator.join(
        form.format(n=n, m=round(1e3 * m), p=round(1e3 * p)) for n, (m, p) in pairs
    )
