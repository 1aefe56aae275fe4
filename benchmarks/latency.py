"""How long the solvers take at the sizes that the lessons' sliders ask for.

python benchmarks/latency.py
"""

from slider_calls import basics, gas, networks, pipes
from timing import best_of


def main() -> None:
    for topic in (basics, pipes, networks, gas):
        for label, call in topic.CALLS.items():
            print(f"{label:48}{best_of(call, repeats=9) * 1e3:8.2f} ms")


if __name__ == "__main__":
    main()
