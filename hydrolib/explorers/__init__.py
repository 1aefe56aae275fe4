"""Figures with sliders: one small engine, and one module of declarations for each lesson."""

from hydrolib.explorers.controls import Select, Slider, Toggle
from hydrolib.explorers.engine import Declaration, Explorer, explorer
from hydrolib.explorers.scene import NoSolution, Readout, Scene, Update

__all__ = [
    "Declaration",
    "Explorer",
    "NoSolution",
    "Readout",
    "Scene",
    "Select",
    "Slider",
    "Toggle",
    "Update",
    "explorer",
]
