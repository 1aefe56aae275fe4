import hashlib

import pytest

from hydrolib.problems import Between, Given, OneOf, ProblemSet, Rows
from hydrolib.problems.problem_set import STUDENT_VARIABLE

FLOW = Between("Flow", 12, 40, 1, "L/min")


def flow_of(student, course="c", name="ps05", problem=1, **settings):
    data = ProblemSet(name, student, course=course, **settings).draw(problem, Q=FLOW)
    return dict(data)["Q"].stated


def test_the_seed_is_sha256_of_class_set_problem_student_and_name():
    digest = hashlib.sha256(b'["c", "ps05", "1", "\\u0456\\u0432 7", "Q"]').hexdigest()
    assert flow_of("ІВ 7") == 12 + int(digest, 16) % 29


@pytest.mark.parametrize("typed", ["ab-12", " AB-12 ", "Ab-12\n", "ＡＢ-１２"])
def test_an_id_is_the_same_however_it_is_typed(typed):
    assert ProblemSet("ps05", typed).student == "ab-12"


def test_an_id_typed_as_a_number_is_the_same_id():
    assert ProblemSet("ps05", 1234).student == "1234"


@pytest.mark.parametrize("other", [{"course": "d"}, {"name": "ps06"}, {"problem": 2}])
def test_class_set_and_problem_each_change_the_data(other):
    assert [flow_of(n) for n in range(8)] != [flow_of(n, **other) for n in range(8)]


def test_a_new_variable_leaves_the_others_as_they_were():
    for student in range(10):
        data = ProblemSet("ps05", student, course="c").draw(1, d=OneOf("d", [1, 2]), Q=FLOW)
        assert dict(data)["Q"].stated == flow_of(student)


def test_values_are_round_and_reach_both_ends():
    variable = Between("x", 0.1, 0.7, 0.2)
    assert {ProblemSet("s", n).draw(1, x=variable).x for n in range(60)} == {0.1, 0.3, 0.5, 0.7}


def test_data_come_in_si():
    data = ProblemSet("s", 1).draw(
        1,
        Q=Given("Flow", 36, "m³/h"),
        T=Given("Temperature", 20, "°C"),
        bores=Given("Bores", [100, 150], "mm"),
        liquid=Given("Liquid", "oil"),
        p=Given("Pressure", 2, "bar"),
    )
    assert (data.Q, data.T, list(data.bores), data.liquid) == (0.01, 293.15, [0.1, 0.15], "oil")
    assert "200000 Pa" in repr(data)
    assert "36 m³/h" in data._repr_html_()


def test_a_row_stays_together():
    rows = Rows({"a": ("A", ""), "b": ("B", "")}, [(1, 10), (2, 20), (3, 30)])
    drawn = [ProblemSet("s", n).draw(1, row=rows) for n in range(30)]
    assert {(data.a, data.b) for data in drawn} == {(1, 10), (2, 20), (3, 30)}


def test_data_cannot_be_changed():
    data = ProblemSet("s", 1).draw(1, bores=Given("Bores", [100, 150], "mm"))
    data.bores[0] = 5
    assert data.bores[0] == 0.1
    with pytest.raises(AttributeError, match="fixed"):
        data.bores = 3
    with pytest.raises(AttributeError, match="data1 has bores, but no bore"):
        _ = data.bore


def test_who_a_homework_belongs_to(monkeypatch):
    monkeypatch.delenv("JUPYTERHUB_USER", raising=False)
    with pytest.raises(ValueError, match="student id"):
        ProblemSet("s", " ", edition="release")
    monkeypatch.setenv("JUPYTERHUB_USER", "login")
    assert ProblemSet("s", "", edition="release").student == "login"
    monkeypatch.setenv(STUDENT_VARIABLE, "roster")
    assert ProblemSet("s", "typed", edition="release").student == "roster"
    assert ProblemSet("s", "typed", edition="practice").student == "typed"


@pytest.mark.parametrize(
    "make",
    [
        lambda: Between("x", 2, 1, 1),
        lambda: Between("x", 1, 2, 0),
        lambda: OneOf("x", []),
        lambda: Rows({"a": ("A", "")}, [(1, 2)]),
        lambda: ProblemSet("s", 1).draw(1, x=Given("x", 1.0, "furlongz")).x,
    ],
)
def test_a_faulty_variable_is_refused(make):
    with pytest.raises(ValueError):
        make()
