"""The laboratory works: reading a table of measurements, reducing it, and the virtual rigs."""

from hydrolib.labs.pages import write_report
from hydrolib.labs.reader import read_file, read_text
from hydrolib.labs.readings import Readings
from hydrolib.labs.reduction import Result, reduce
from hydrolib.labs.settings import LabError
from hydrolib.labs.virtual import VirtualRig, virtual_rig
from hydrolib.labs.worksheet import Worksheet, report_reader

__all__ = [
    "LabError",
    "Readings",
    "Result",
    "VirtualRig",
    "Worksheet",
    "read_file",
    "read_text",
    "reduce",
    "report_reader",
    "virtual_rig",
    "write_report",
]
