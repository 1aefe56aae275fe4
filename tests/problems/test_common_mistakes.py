"""Mistakes that students make in the bundled sets, and what each must be told and cost."""

import math

import pytest

from hydrolib.problems import precision
from tests.problems import sitting
from tests.problems.sitting import sit

CONE = """
v = 4 * data6.Q / (math.pi * data6.d1**2)
friction_factor = 0.11 * (1000 * data6.k / data6.d1 + 68 * data6.nu / (v * data6.d1)) ** 0.25
n = (data6.d1 / data6.d2) ** 2
heads = {
    a: (friction_factor * (1 - n**2) / (8 * math.sin(math.radians(a / 2))) + K * (1 - n) ** 2)
    * v**2 / 19.62
    for a, K in {4: 0.08, 8: 0.16, 15: 0.35, 30: 0.80, 60: 0.95}.items()
}
angle = max([a for a in heads if heads[a] <= data6.h_max] or [min(heads, key=heads.get)])
cone_loss = heads[angle]
cone_length = (data6.d2 - data6.d1) / 2 / math.tan(math.radians(angle / 2))
"""
VALVE = """
still = data6.rho * 9.81 * data6.H
allowed_surge = max(data6.p_r - still, data6.p_a + still - data6.p_v) / 1000
v = 4 * data6.Q / (math.pi * data6.d**2)
effective_time = 2 * data6.rho * data6.L * v / (1000 * allowed_surge)
stroke = min(t for t in data6.strokes if t >= effective_time / data6.f)
peak = (still + 2 * data6.rho * data6.L * v / (data6.f * stroke)) / 1000
"""
START_UP = """
r = data2.d / 2
age = data2.nu * data2.t / data2.d**2
e = np.exp(-zeros**2 * age)
axis_terms = list(8 / (zeros**3 * J1_at_zeros) * e)[:3]
top = data2.dp * r**2 / (4 * data2.rho * data2.nu * data2.L)
flow = (0.5 - sum(16 / zeros**4 * e)) * top * math.pi * r**2 * 6e4
wall_stress = data2.rho * data2.nu * top / r * (2 - sum(8 / zeros**2 * e))
"""
BEARING = "Re = 0.8 * data1.Q / (data1.d * data1.nu)\nfriction_factor = 64 / Re"


@pytest.mark.parametrize(
    ("name", "problem", "working"),
    [("ps06", 6, CONE), ("ps07c", 6, VALVE), ("ps09", 2, START_UP), ("ps05", 1, BEARING)],
)
@pytest.mark.parametrize("variant", [1, 2, 3])
def test_one_early_slip_costs_the_first_part_alone(name, problem, working, variant):
    first, *later = (verdict.status for verdict in sit(name, problem, working, variant).values())
    assert first == "wrong"
    assert "carried" in later
    assert set(later) <= {"carried", "right"}


@pytest.mark.parametrize("law", ["64 / Re", "0.3164 / Re**0.25"])
def test_a_wrong_reynolds_number_is_carried_by_either_regimes_law(law):
    assert sit("ps05", 1, f"Re = 12243.7\nfriction_factor = {law}")["1b"].status == "carried"


SHELL = """
def reynolds(D):
    return 4 * data8.Q / (math.pi * (D**2 - data8.d1**2)) * (D - data8.d1) / 2 / data8.nu
D = max([D for D in data8.shells if reynolds(D) >= 4000] or [min(data8.shells)])
shell, brine_Re = 1000 * D, reynolds(D)
"""


def test_a_slip_that_shows_first_in_a_choice_is_paid_for_once():
    verdicts = sit("ps01", 8, SHELL)
    assert (verdicts["8a"].status, verdicts["8c"].status) == ("wrong", "carried")


def test_a_wrong_choice_does_not_excuse_a_later_slip_of_another_kind():
    working = SHELL.replace(" / 2 / ", " / ").replace(">= 4000", ">= 8000") + "brine_Re *= 1000"
    verdicts = sit("ps01", 8, working)
    assert (verdicts["8a"].status, verdicts["8c"].status) == ("wrong", "wrong")


def test_a_listed_slip_is_carried_however_far_off_it_is():
    laminar = "friction_factor = 64 * data6.nu / (v * data6.d1)\nn ="
    working = CONE.replace("\nn =", f"\n{laminar}")
    assert [v.status for v in sit("ps06", 6, working).values()].count("wrong") == 1


@pytest.mark.parametrize(
    ("name", "part", "working"),
    [
        ("ps07c", "5b", "messages = [77.7, 77.7]\nhead = 77.7"),
        ("ps05", "1b", "Re = 64\nfriction_factor = 1"),
        ("ps04", "3b", "mach = 0.568\ncooling = 47.1"),
    ],
)
def test_a_copy_or_a_one_is_not_carried_and_a_slip_is_not_rounding(name, part, working):
    assert sit(name, int(part[0]), working)[part].status == "wrong"


HEAD = (
    "head = (1 + data1.lam * data1.L / data1.d + data1.zeta)"
    " * (data1.Q / (math.pi * data1.d**2 / 4))**2 / (2*9.81)"
)
TWO_PIPES = """
def lost(d, L, zeta):
    v = 4 * data2.Q / (math.pi * d**2)
    return (0.11 * (1000 * data2.k / d + 68e-6 / (v * d)) ** 0.25 * L / d + zeta) * v**2 / 19.62
lost_head = lost(data2.d1, data2.L1, 0.5) + lost(data2.d2, data2.L2, 1.3 + data2.zeta_v)
"""
GAUGES = "friction_head = (data4.p1 - data4.p2) / 1000 / (data4.rho * 9.81) - data4.dz"
BOTTLE = "mass = (data1.p_g + data1.p_a) * data1.V * data1.molar_mass / 8.314 / (data1.T1 + 273.15)"
HOT = "hot_temperature = (data2.T_a - 273.15) * (data2.p1 / data2.p_a) ** (1 - 1 / data2.n)"


@pytest.mark.parametrize(
    ("name", "part", "working", "words"),
    [
        ("ps07a", "1a", HEAD.replace(" / 4)", ")"), "4 is left out|4$ is left out|for a radius"),
        ("ps07a", "1a", HEAD.replace("L / data1.d", "L / (data1.d / 2)"), "radius"),
        ("ps07a", "1a", HEAD.replace("(2*9.81)", "2*9.81"), "brackets"),
        ("ps07a", "1a", HEAD.replace("))**2", "))"), "not squared"),
        ("ps07a", "1a", HEAD.replace("9.81", "10"), "taken as 10"),
        ("ps07a", "2a", TWO_PIPES, "left in mm"),
        ("ps05", "4a", GAUGES, "kPa"),
        ("ps04", "1a", BOTTLE, "in kelvin already"),
        ("ps04", "2a", HOT, "°C|kelvin"),
        ("ps04", "2a", f"{HOT} + 273.15", "°C|kelvin"),
    ],
)
@pytest.mark.parametrize("variant", [1, 2, 3])
def test_a_common_slip_is_named(name, part, working, words, variant):
    verdict = sit(name, int(part[0]), working, variant)[part]
    assert any(each in verdict.cause for each in words.split("|")), verdict


def test_only_a_temperature_is_held_to_absolute_zero():
    assert "absolute zero" in sit("ps04", 2, "hot_temperature = -12.3456")["2a"].hint
    assert "absolute zero" not in sit("ps04", 3, "cooling = -12.3456")["3b"].hint


def test_a_negative_loss_is_called_impossible():
    assert "cannot be negative" in sit("ps05", 4, GAUGES)["4a"].hint


@pytest.mark.parametrize("variant", range(1, 7))
def test_a_choice_that_follows_from_a_wrong_answer_gets_no_hint_of_its_own(variant):
    assert sit("ps07c", 6, VALVE, variant)["6c"].hint == ""
    assert sit("ps06", 6, CONE, variant)["6b"].hint == ""


@pytest.mark.parametrize(
    ("name", "part", "earlier", "later"),
    [("ps07a", "5c", "flow", "economic_bore"), ("ps04", "1c", "mass", "pressure_rise")],
)
@pytest.mark.parametrize("factor", [1.2345678, 1.789123])
def test_a_part_is_not_said_to_carry_one_on_which_it_does_not_depend(
    name, part, earlier, later, factor
):
    notebook = sitting.begin(name, 1)
    checks = sitting.check(name, int(part[0]), notebook)
    keys = {check.name: check.key.expected for check in checks.values()}
    notebook |= {earlier: keys[earlier] * 1.2345678, later: keys[later] * factor}
    verdict = sitting.check(name, int(part[0]), notebook)[part].verdict
    assert (verdict.status, list(verdict.carries)) == ("wrong", [])


def test_a_listed_slip_is_compared_as_closely_as_the_number_allows():
    notebook = sitting.begin("ps07a", 1)
    hint, slip = next(iter(sitting.check("ps07a", 1, notebook)["1a"].key.slips.items()))

    assert sit("ps07a", 1, f"head = {slip}")["1a"].hint == hint
    assert sit("ps07a", 1, f"head = {slip:.3g}")["1a"].hint == hint
    assert hint not in sit("ps07a", 1, f"head = {slip * 1.00712345}")["1a"].hint


def r(value):
    return precision.three_figures(float(value))


def inclined_pipe(data):
    u_A, u_B = (r(data.Q / r(math.pi * d**2 / 4)) for d in (data.d_A, data.d_B))
    at_A = r(data.p_A / (data.rho * 9.81) + u_A**2 / 9.81)
    at_B = r(data.dz + data.p_B / (data.rho * 9.81) + u_B**2 / 9.81)
    return {"head_loss": r(abs(at_A - at_B)), "slope": r(r(abs(at_A - at_B)) / data.L)}


def venturi(data):
    def drop(d):
        u = r(data.Q / (data.mu_d * math.pi * d**2 / 4))
        return r(data.rho * u**2 / 2 * (1 - (d / data.d1) ** 4))

    inlet = r(data.p1 + data.p_a)
    d = min(d for d in data.throats if inlet - drop(d) >= data.p_v + data.margin)
    return {"throat_pressure": r((inlet - drop(d)) / 1000)}


def tee(data):
    u, a = r(data.m / data.rho / (math.pi * data.d**2 / 4)), r((data.d_b / data.d) ** 2)
    zeta = r(r(0.9 * (1 - data.q_back)) * (1 + (data.q_back / a) ** 2 - 2 * (1 - data.q_back) ** 2))
    return {"return_loss": r(zeta * r(data.rho * u**2 / 2))}


def valve(data):
    sine = r(math.sin(data.theta_m / 2))
    mitre = r(0.946 * sine**2 + 2.047 * sine**4)
    bend = r((0.05 + 0.19 * data.d / data.R) * data.theta_s / (math.pi / 2))
    heads = r(data.H / (r(data.Q / (math.pi * data.d**2 / 4)) ** 2 / 19.62))
    return {"valve_zeta": r(heads - (data.lam * data.L / data.d + 1.5 + 2 * mitre + 2 * bend))}


def closure(data):
    still = r(data.rho * 9.81 * data.H)
    margin = r(min(data.p_r - still, data.p_a + still - data.p_v))
    u = r(data.Q / (math.pi * data.d**2 / 4))
    return {"allowed_surge": margin / 1000, "effective_time": r(2 * data.rho * data.L * u / margin)}


@pytest.mark.parametrize(
    ("name", "problem", "by_hand"),
    [
        ("ps03", 5, inclined_pipe),
        ("ps03", 7, venturi),
        ("ps06", 4, tee),
        ("ps06", 5, valve),
        ("ps07c", 6, closure),
    ],
)
def test_working_to_three_figures_is_right(name, problem, by_hand):
    lost = []
    for variant in range(25):
        notebook = sitting.begin(name, variant)
        notebook |= by_hand(notebook[f"data{problem}"])
        verdicts = {part: c.verdict for part, c in sitting.check(name, problem, notebook).items()}
        lost += [
            (variant, part, v) for part, v in verdicts.items() if v.status not in ("right", "blank")
        ]
    assert lost == []
