import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrolib.progress.record import Attempt, Record, is_solved, tries
from tests.progress.samples import attempt, record_of

histories = st.lists(
    st.builds(
        attempt,
        st.sampled_from(["right", "carried", "wrong", "malformed"]),
        st.sampled_from("abc"),
        st.sampled_from("12"),
    ),
    max_size=8,
)


def kept(*attempts):
    return record_of(*attempts).of("ps05", "1a")


def test_same_answer_again_is_no_new_attempt_but_becomes_the_last():
    attempts = kept(attempt("wrong", "a"), attempt("wrong", "b"), attempt("wrong", "a"))
    assert [each.answer for each in attempts] == ["b", "a"]


def test_part_that_is_solved_for_these_numbers_takes_no_more_attempts():
    right = attempt("right", "a")
    assert kept(right, attempt("wrong", "b"), attempt("right", "a")) == [right]


def test_answer_left_over_from_the_old_numbers_is_no_attempt():
    right = attempt("right", "a")
    assert kept(right, attempt("wrong", "a", variant="2")) == [right]


def test_solved_part_stays_solved_when_it_is_missed_with_new_numbers():
    attempts = kept(attempt("right", "a"), attempt("wrong", "b", variant="2"))
    assert is_solved(attempts) and not attempts[-1].is_right


def test_tries_are_those_of_the_last_numbers_solved_and_a_carried_answer_is_none():
    first = [attempt("wrong", "a"), attempt("carried", "b"), attempt("malformed", "")]
    first.append(attempt("right", "c"))
    assert not is_solved(kept(*first[:2]))
    assert tries(kept(*first)) == 3
    assert tries(kept(*first, attempt("right", "d", variant="2"))) == 1


def test_checking_in_a_loop_neither_fills_the_record_nor_unsolves_a_part():
    attempts = kept(attempt("right"), *(attempt("wrong", f"{n}.5", "2") for n in range(500)))
    assert len(attempts) == 100 and is_solved(attempts) and attempts[-1].answer == "499.5"


@given(histories, histories)
def test_merge_loses_no_solved_part_and_twice_is_as_once(ours, theirs):
    record = record_of(*ours)
    record.merge(record_of(*theirs))
    assert is_solved(record.of("ps05", "1a")) == any(each.is_right for each in ours + theirs)
    once = record.to_json()
    record.merge(record_of(*theirs))
    assert record.to_json() == once
    assert Record.from_json(once) == record


def test_first_format_is_read():
    first = {
        "time": "2026-09-01T10:00:00.000Z",
        "variant": "1",
        "answer": "0.02",
        "status": "wrong",
        "cause": "That is Fanning's factor.",
    }
    variants = {"ps05": {"typed": "1", "reached": "2"}}
    stored = {"format": 1, "variants": variants, "attempts": {"ps05": {"1b": [first]}}}
    record = Record.from_json(json.dumps(stored).encode())
    assert record == Record({"ps05": {"1b": [Attempt(**first)]}}, variants)
    assert json.loads(record.to_json()) == stored


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_file_that_an_editor_saved_is_read(encoding):
    record = record_of(attempt("wrong", cause="λ"))
    text = record.to_json().decode().replace("\n", "\r\n")
    assert Record.from_json(text.encode(encoding)) == record
