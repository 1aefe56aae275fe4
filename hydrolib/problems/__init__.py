"""Problems with a variant for each student, answer checks, and quick questions."""

from hydrolib.problems.problem_set import ProblemSet
from hydrolib.problems.questions import ask
from hydrolib.problems.variants import Between, Given, OneOf, Rows

__all__ = ["Between", "Given", "OneOf", "ProblemSet", "Rows", "ask"]
