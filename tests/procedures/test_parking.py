import random
from itertools import product

import numpy
import pytest
import sympy

import combpark as cp
from combpark import procedures
from tests import literal
from tests.rules import KINDS, LOCAL_KINDS, drawn, drive_away


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_parks_as_its_definition_says(kind):
    generator = random.Random(0)
    for seed in range(60):
        function, rule = drawn(kind, seed)
        # Long words take the flat storage, on either side of 0.
        length, center = generator.choice([3, 8, 14, 120]), generator.choice([0, 0, -150, 150, 10**30])
        word = [center + generator.randint(-length // 3, length // 3) for _ in range(length)]
        assert rule.park(word).spots() == literal.park(kind, function, word)


@pytest.mark.parametrize("letter", [-480, -1, 0, 1, 480])
def test_a_long_pile_reaches_as_far_as_it_can_on_either_side(letter):
    assert procedures.right([letter] * 120) == set(range(letter, letter + 120))
    assert procedures.left([letter] * 120) == set(range(letter - 119, letter + 1))


@pytest.mark.parametrize(
    ("rule", "kind", "function"),
    [
        (procedures.closest, "block_rule", lambda first, last, a: last + 1 - a <= a - (first - 1)),
        (procedures.prime, "local_rule", lambda size, _: bool(sympy.isprime(size))),
        (procedures.evenodd, "block_rule", lambda first, last, a: a % 2 == 0),
        (procedures.far, "memoryless_rule", lambda s, a: sum(i > a for i in s) <= sum(i < a for i in s)),
        (procedures.naples(2), "memoryless_rule", lambda s, a: not any(a - j > 0 and a - j not in s for j in (1, 2))),
        (procedures.lbs, "local_history_rule", lambda subword, a: a >= subword[-1]),
        (procedures.by_arrival([1, 0, 0, 1, 0]), "history_rule", lambda word, s, a: len(word) == 3),
    ],
)
def test_the_catalog_follows_the_prose_of_the_paper(rule, kind, function):
    for word in product(range(-1, 5), repeat=5):
        assert rule.park(word).spots() == literal.park(kind, function, word)


@pytest.mark.parametrize("kind", LOCAL_KINDS)
def test_the_circle_is_the_line_cut_open_at_the_spot_that_stays_empty(kind):
    generator = random.Random(1)
    for seed, cars in product(range(10), [1, 4, 7, 130]):
        function, rule = drawn(kind, seed)
        word = [generator.randint(1, cars + 1) for _ in range(cars)]
        run = rule.cyclic(cars).park(word)
        (gap,) = set(range(1, cars + 2)) - run.occupied()
        opened = [(letter - gap) % (cars + 1) for letter in word]
        assert tuple((spot - gap) % (cars + 1) for spot in run.spots()) == literal.park(kind, function, opened)
        assert run.displacement() == rule.park(opened).displacement()
        assert [len(block) for block in run.blocks()] == [cars]


def test_a_run_with_a_car_that_drove_away():
    run = drive_away.park("111")
    assert (run.spots(), run.last_spot(), run.is_parking()) == ((1, 2, None), None, False)
    assert (run.outcome(), run.lucky_cars(), run.displacement(), run.blocks()) == (
        {1: 1, 2: 2},
        (1,),
        1,
        (range(1, 3),),
    )


def test_a_forgotten_return_names_the_rule_and_its_arguments():
    @cp.local_rule
    def forgetful(size, position):
        if size < 2:
            return cp.RIGHT

    message = r"forgetful\(size=2, position=1\) returned None; is a return missing"
    for call in lambda: forgetful("111"), cp.ParkingFunctions(9, forgetful).cardinality:
        with pytest.raises(cp.RuleError, match=message):
            call()


@pytest.mark.parametrize("answer", [2, -1, "right", 0.5, 1.0, [1]])
def test_an_answer_that_is_no_direction_is_refused(answer):
    with pytest.raises(cp.RuleError, match="must return LEFT, RIGHT or a bool"):
        cp.local_rule(lambda size, position: answer)("11")


@pytest.mark.parametrize("answer", [1, True, cp.RIGHT, numpy.True_, numpy.int8(1), sympy.true, sympy.Integer(1)])
def test_every_spelling_of_right_is_a_direction(answer):
    assert cp.local_rule(lambda size, position: answer)("11") == {1, 2}


@pytest.mark.parametrize("answer", [1, cp.LEFT, True, 2.0])
def test_a_spot_rule_must_name_a_free_spot(answer):
    with pytest.raises(cp.RuleError, match="free spot or None"):
        cp.spot_rule(lambda word, occupied, spot: answer)("11")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cp.local_rule(lambda size: True), r"takes \(size, position\)"),
        (lambda: cp.local_rule(lambda size, position: 1 // 0)("11"), "raised ZeroDivisionError"),
        (lambda: procedures.by_arrival([1, 1])("123"), "entries for 2 cars"),
        (lambda: cp.ParkingFunctions(3, procedures.by_arrival([1, 1])), "entries for 2 cars"),
        (lambda: procedures.by_arrival([0.5]), "LEFT or RIGHT"),
        (lambda: procedures.naples(-1), "at least 0"),
        (lambda: procedures.lbs.spot({1}, 1), "more than the occupied set"),
        (lambda: procedures.right.direction("1", 2), "is free"),
        (lambda: procedures.far.cyclic(3), "local by construction"),
        (lambda: drive_away.cyclic(3), "local by construction"),
        (lambda: procedures.right.cyclic(2)("111"), "at most 2 cars"),
        (lambda: procedures.right.cyclic(2)("4"), "spots are 1..3"),
        (lambda: cp.ForestPair.from_word("11", drive_away), "bilateral"),
        (lambda: cp.maps.correspondence(drive_away), "bilateral"),
        (lambda: cp.ParkingFunctions(3, procedures.naples), "is not a procedure"),
        (lambda: procedures.right.park("").last_spot(), "no last car"),
    ],
)
def test_a_refusal_names_its_cause(call, message):
    with pytest.raises(cp.CombparkError, match=message):
        call()
