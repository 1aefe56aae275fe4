from urllib.parse import unquote

from bs4 import BeautifulSoup

from hydrolib import bundled
from hydrolib.progress.overview import course_outline, course_page
from hydrolib.progress.record import Record
from tests.course.notebooks import read
from tests.progress.samples import attempt, record_of


def page(record):
    return BeautifulSoup(course_page(record), "html.parser")


def to_try_again(record):
    return [item.get_text(" ") for item in page(record).find_all("li")]


def test_fresh_page_links_every_problem_of_every_set_by_its_heading():
    wanted = {
        f"practice/{name}.ipynb#{line[3:].replace(' ', '-')}"
        for name, path in bundled.practice_sets().items()
        for cell in read(path).cells
        for line in cell.source.splitlines()
        if line.startswith("## Problem ")
    }
    fresh = page(Record())
    assert {unquote(link["href"]) for link in fresh.select("a[href*='#']")} == wanted
    assert f"Problems solved: 0 of {len(wanted)}." in fresh.get_text()
    assert to_try_again(Record()) == []


def test_last_cause_is_shown_as_text():
    cause = "<script>x</script>"
    record = record_of(attempt("wrong", "a", cause="Older"), attempt("wrong", "b", cause=cause))
    record.add("ps05", "1b", attempt("carried"))
    (item,) = to_try_again(record)
    assert "Oil to a bearing" in item and cause in item and "Older" not in item
    assert "error of an earlier part" in item


def test_hard_won_problem_is_listed_until_it_is_solved_again_with_new_numbers():
    record = record_of(attempt("wrong", "a"), attempt("wrong", "b"), attempt("right", "c"))
    assert to_try_again(record) == [] and "solved: 0 of" in page(record).get_text()
    for part in course_outline()["ps05"][1][1][1]:
        record.add("ps05", part, attempt("right"))
    assert "solved: 1 of" in page(record).get_text()
    assert "part 1a took 3 tries" in to_try_again(record)[0]
    record.add("ps05", "1a", attempt("right", "d", variant="2"))
    assert to_try_again(record) == []


def test_set_or_part_that_the_course_no_longer_has_is_passed_over():
    record = record_of(attempt("wrong"), name="gone")
    record.add("ps05", "99z", attempt("wrong"))
    assert course_page(record) == course_page(Record())
