"""An interactive course in hydraulics and gas dynamics, and the library behind it."""
