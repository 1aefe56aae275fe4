from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import ConvergenceError, G, RangeWarning, extrapolating, friction, pumps
from hydrolib.solvers.networks import Junction, Network
from hydrolib.solvers.pipelines import Pipe, flow_for_head, head_loss
from hydrolib.solvers.properties import Fluid
from hydrolib.solvers.pumps import Pump
from hydrolib.units import units

WATER = Fluid(1000, 1e-6)
PIPE = Pipe(100, 0.1, 1e-4, 0.5)
FIXED = Pipe(100, 0.1, friction=0.02)
B_FIXED = 8 * 0.02 * 100 / (G * np.pi**2 * 0.1**5)
both_laws = pytest.mark.parametrize("pipe", [PIPE, FIXED], ids=["colebrook", "fixed"])


def build(heads, demands, links):
    """A link's name gives its two nodes."""
    network = Network(WATER)
    for name, head in heads.items():
        network.add_reservoir(name, head)
    for name, demand in demands.items():
        network.add_junction(name, demand=demand)
    for name, part in links.items():
        add = network.add_pump if isinstance(part, Pump) else network.add_pipe
        add(name, name[0], name[1], part)
    return network


def assert_obeys_the_laws(network, solution):
    surplus = dict.fromkeys(network.nodes, 0.0)
    for name, link in network.links.items():
        flow, fall = solution.flow[name], solution.head[link.start] - solution.head[link.end]
        surplus[link.start] -= flow
        surplus[link.end] += flow
        if link.closed:
            assert flow == 0
        elif isinstance(link.element, Pipe):
            assert fall == approx(head_loss([link.element], flow, network.fluid), 1e-7, 1e-7)
        elif name in solution.shut_in:
            assert flow == 0 and -fall >= link.element.shutoff_head - 1e-7
        else:
            assert -fall == approx(link.element.head(flow), 1e-7, 1e-7)
    for name, node in network.nodes.items():
        taken = node.demand if isinstance(node, Junction) else -solution.supply[name]
        assert surplus[name] == approx(taken, abs=1e-9)


def test_one_pipe_gives_every_result_of_the_closed_form():
    network = build({"A": 30}, {}, {})
    network.add_junction("J", elevation=units("500 cm"), demand=units("36 m^3/h"))
    network.add_pipe("JA", "J", "A", FIXED)
    solution, loss = network.solve(), B_FIXED * 0.01**2
    assert solution.flow == approx({"JA": -0.01})
    assert solution.velocity == approx({"JA": -4 / np.pi})
    assert solution.head_loss == approx({"JA": -loss})
    assert solution.pressure_head == approx({"A": 0, "J": 25 - loss})
    assert solution.gauge_pressure["J"] == approx(9810 * (25 - loss))
    assert solution.supply == approx({"A": 0.01})
    assert type(solution.head["J"]) is float


@pytest.mark.parametrize("law", [*friction.METHODS, 0.03])
@pytest.mark.parametrize("head", [1e-4, 1.6e-3, 10], ids=["laminar", "transition", "turbulent"])
def test_two_reservoirs_agree_with_the_simple_pipeline(law, head):
    pipe = Pipe(100, 0.1, 1e-3, 1.5, law)
    with extrapolating():
        solution = build({"A": head, "B": 0}, {}, {"AB": pipe}).solve()
        assert solution.flow["AB"] == approx(flow_for_head([pipe], head, WATER), rel=1e-9)


def test_only_the_final_flows_can_give_a_range_warning():
    pipe = Pipe(100, 0.3, friction="blasius")
    build({"A": 0.01, "B": 0}, {}, {"AB": pipe}).solve()
    with pytest.warns(RangeWarning, match="Blasius"):
        build({"A": 10, "B": 0}, {}, {"AB": pipe}).solve()


@both_laws
def test_a_dead_end_is_still(pipe):
    solution = build({"A": 30}, {"J": 0.01, "K": 0}, {"AJ": pipe, "JK": pipe}).solve()
    assert solution.flow == approx({"AJ": 0.01, "JK": 0}, abs=1e-12)
    assert solution.head["K"] == approx(solution.head["J"], abs=1e-12)


@both_laws
def test_a_closed_pipe_is_still(pipe):
    network = build({"A": 30, "B": 50}, {"J": 0.01}, {"AJ": pipe})
    network.add_pipe("BJ", "B", "J", pipe, closed=True)
    assert network.solve().flow == {"AJ": approx(0.01), "BJ": 0}


@both_laws
def test_equal_reservoirs_are_still(pipe):
    links = dict.fromkeys(["AJ", "JB", "AB"], pipe)
    assert set(build({"A": 30, "B": 30}, {"J": 0}, links).solve().flow.values()) == {0}


@both_laws
def test_a_balanced_bridge_is_still(pipe):
    long = replace(pipe, length=4 * pipe.length, zeta=4 * pipe.zeta)
    links = {"AJ": pipe, "JB": long, "AK": pipe, "KB": long, "JK": pipe}
    assert build({"A": 30, "B": 0}, {"J": 0, "K": 0}, links).solve().flow["JK"] == approx(0)


def test_a_pipe_without_resistance_joins_its_nodes():
    links = {"AJ": FIXED, "JK": Pipe(0, 0.1), "KB": FIXED}
    solution = build({"A": 30, "B": 10}, {"J": 0, "K": 0}, links).solve()
    assert solution.flow["JK"] == approx(np.sqrt(10 / B_FIXED))


def test_a_part_without_a_reservoir_is_named():
    network = build({"A": 30}, {"J": 0.01, "K": 0, "L": 0}, {"AJ": PIPE, "KL": PIPE})
    network.add_pipe("JK", "J", "K", PIPE, closed=True)
    with pytest.raises(ValueError, match="no reservoir .* from 'K', 'L'$"):
        network.solve()
    with pytest.raises(ValueError, match="'19' and 5 more"):
        build({}, dict.fromkeys(map(str, range(25)), 0), {}).solve()
    with pytest.raises(ValueError, match="empty"):
        Network(WATER).solve()
    assert build({"A": 3}, {}, {}).solve().head == {"A": 3}


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda n: n.add_junction("A"), "already has a node named 'A'"),
        (lambda n: n.add_pipe("AJ", "J", "A", PIPE), "link named 'AJ', from 'A' to 'J'"),
        (lambda n: n.add_pipe("AX", "A", "X", PIPE), "'X', which is not a node"),
        (lambda n: n.add_pipe("JJ", "J", "J", PIPE), "both its ends"),
        (lambda n: n.add_pipe("P", "A", "J", Pipe([1, 2], 0.1)), "length of pipe must be one"),
        (lambda n: n.add_pump("P", "A", "J", PIPE), "pump must be a Pump"),
        (lambda n: n.add_reservoir("B", np.nan), "head must be finite"),
        (lambda n: n.add_reservoir("B", [1, 2]), "head must be one number"),
        (lambda n: n.add_junction("K", demand=units("1 m")), "demand must be convertible"),
        (lambda n: n.solve(max_steps=0), "max_steps must be"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, message):
    network = build({"A": 30}, {"J": 0.01}, {"AJ": PIPE})
    before = network.solve()
    with pytest.raises(ValueError, match=message):
        mistake(network)
    assert network.solve() == before


def test_no_convergence_is_an_error_with_the_residual():
    with pytest.raises(ConvergenceError, match="in 2 steps: residual .* m of head in 'AB'"):
        build({"A": 30, "B": 0}, {}, {"AB": PIPE}).solve(max_steps=2)
    with pytest.raises(ConvergenceError, match="residual 30 m"):
        build({"A": 30, "B": 0}, {}, {"AB": Pipe(0, 0.1)}).solve()


@pytest.mark.parametrize(("lift", "shut_in"), [(5, ()), (24, ("AJ2",))])
def test_unlike_pumps_agree_with_the_combined_curve(lift, shut_in):
    strong, weak, main = Pump(40, 1000), Pump(25, 500), Pipe(200, 0.3, 1e-4)
    links = {"AJ1": strong, "AJ2": weak, "JB": main}
    solution = build({"A": 0, "B": lift}, {"J": 0}, links).solve()
    system = pumps.System(lift, pipes=[main], fluid=WATER)
    point = pumps.operating_point(pumps.parallel([strong, weak]), system)
    assert solution.flow["JB"] == approx(point.flow)
    assert solution.flow["AJ2"] == approx(weak.flow(point.head))
    assert solution.shut_in == shut_in


def test_pumps_below_the_static_head_are_shut_in():
    links = {"AJ": Pump(20, 1000), "JK": Pump(20, 1000), "KB": PIPE}
    network = build({"A": 0, "B": 50}, {"J": 0, "K": 0}, links)
    solution = network.solve()
    assert list(solution.flow.values()) == approx([0, 0, 0]) and solution.shut_in
    assert_obeys_the_laws(network, solution)


def test_a_demand_behind_a_pump_is_refused():
    with pytest.raises(ValueError, match="backflow through pump 'JA' from 'J'"):
        build({"A": 0}, {"J": 0.01}, {"JA": Pump(20, 1000)}).solve()


def random_network(seed):
    """A tree that leads away from a reservoir, with links of every kind laid across it."""
    random = np.random.default_rng(seed)
    network = Network(Fluid(900, 10 ** random.uniform(-6.5, -3.5)))
    size = random.integers(2, 14)
    network.add_reservoir("0", 50)
    for node in range(1, size):
        if random.random() < 0.2:
            network.add_reservoir(str(node), random.choice([50, random.uniform(0, 100)]))
        else:
            demand = random.choice([0, 10 ** random.uniform(-5, -2)])
            network.add_junction(str(node), demand=demand)
    tree = [(random.integers(node), node) for node in range(1, size)]
    across = [random.choice(size, 2, replace=False) for _ in range(random.integers(12))]
    for i, (start, end) in enumerate(tree + across):
        names, closed = (f"link{i}", str(start), str(end)), i >= size and random.random() < 0.2
        if random.random() < 0.2:
            pump = Pump(random.uniform(5, 60), 10 ** random.uniform(2, 5))
            network.add_pump(*names, pump, closed)
        else:
            laws = [*friction.METHODS, 0.02, 0.04]
            length, bore, roughness = 10 ** random.uniform([0, -1.7, -3.5], [4, 0, -1.3])
            law = laws[random.integers(len(laws))]
            pipe = Pipe(length, bore, roughness * bore, random.choice([0, 5]), law)
            network.add_pipe(*names, pipe, closed)
    return network


@given(st.integers(0, 10**6))
@example(2463)  # its flows settle a step before its junctions balance
def test_mass_and_energy_balance_in_any_network(seed):
    network = random_network(seed)
    with extrapolating():
        assert_obeys_the_laws(network, network.solve())


@pytest.mark.parametrize(("pipes", "with_pumps"), [(24, False), (200, True), (1000, False)])
def test_looped_networks_agree_with_epanet(pipes, with_pumps, tmp_path, monkeypatch):
    with np.printoptions():  # Importing wntr changes them, which would break the doctests.
        from benchmarks.epanet_peer import differences, run_epanet, to_wntr, town

    monkeypatch.chdir(tmp_path)
    network = town(pipes)
    if with_pumps:
        network.add_reservoir("well", 30)
        network.add_pump("strong", "well", "J8_8", Pump(80, 1000))
        network.add_pump("weak", "well", "J0_8", Pump(20, 1000))
        network.add_pipe("shut", "well", "J5_5", PIPE, closed=True)
    solution = network.solve()
    in_head, in_flow = differences(solution, run_epanet(to_wntr(network), tmp_path))
    assert in_head < 0.002 and in_flow < 2e-4
    assert solution.shut_in == (("weak",) if with_pumps else ())
