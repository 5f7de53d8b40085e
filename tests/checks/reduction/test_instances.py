from itertools import combinations

import openpyxl
import pytest

from tests.support import run, run_json
from truncdim_verify import InputError
from truncdim_verify.reduction import (
    Instance,
    all_instances,
    largest_matching,
    random_instances,
    read_instance,
)


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        path = tmp_path / "triples.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_instance(path, **options)

    return read_content


@pytest.mark.parametrize(
    "content",
    [
        "1 3 5\n2 4 5\n",
        "\ufeff1,3,5\r\n\r\n,,\r\n2,4,5",
        "# c\n1;3;5 # d\n 2 ; 4 ; 5 \n",
        "1\t3\t5\n2\t4\t5\n".encode("utf-16"),
        "My three sets\nX Y Z\n1 3 5\n2 4 5\n",
        "Some instance\n1 3 5\n2 4 5\n",
        'Title,,\n"first","second","third",weight\n1,3,5,0.5\n2,4,5,2\n',
        "note,z,y,x\na,5,3,1\nb,5,4,2\n",
        "[[1, 3, 5],\n [2, 4, 5]]",
    ],
)
def test_ways_to_write_an_instance(read, content):
    instance = read(content)
    assert (instance.triples, instance.m, instance.numbering) == (((1, 3, 5), (2, 4, 5)), 5, None)


def test_columns_that_are_not_disjoint_numbers_are_numbered(read):
    instance = read("1 1 é\n2 1 a#1\n")
    assert instance.triples == ((1, 3, 4), (2, 3, 5))
    assert instance.numbering == {"x": {"1": 1, "2": 2}, "y": {"1": 3}, "z": {"é": 4, "a#1": 5}}


@pytest.mark.parametrize(
    ("content", "difference"),
    [("7 3 5\n07 4 6\n", "leading zeros"), ("x,y,z\nAnn,p1,q1\nann,p2,q2\n", "letter case")],
)
def test_names_that_nearly_match_stay_apart_with_a_note(read, content, difference):
    instance = read(content)
    assert instance.is_matching([0, 1]) and difference in instance.remarks[0]


def test_large_ids_prompt_renumbering(read):
    assert "--renumber" in read("101 201 301\n").remarks[0]
    assert read("101 201 301\n", renumber=True).triples == ((1, 2, 3),)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 3 5\n\n2 4\n", "line 3: expected a triple"),
        ("1 3\n2 4 6\n", "line 1: expected a triple"),
        ("1 3 5\n2 4 6 7\n", "line 2: expected a triple"),
        ("a,b,c\na,,d\n", "line 2: expected a triple"),
        ("1 3 5\n2 4 6\n01 3 5\n", "line 3: .*repeats the one on line 1"),
        ("[[1, 3, 5],\n [2, 4]]", "line 2: entry 2"),
        ("[[1, 3, 5], [1, 3, 5]]", "repeats"),
        ("who,what,when\nann,tea,noon\nann,pie,dusk\n", "line 1: .*--header"),
        ("x,y,z\n1,3,5\n2,4\n", "line 3: expected a triple"),
        ("x,y,z\n", "--header"),
        ("Instance number 1\n1 3 5\n1 3 6\n", "line 1: .*title"),
        ("t1 1 3 5\nt2 1 3 6\n", "line 1: .*ids"),
        ("1 3 5\n2 3.0 6\n", "line 2: .*one element or two"),
        ("x,y,z\nan a,p1,q1\nan\xa0a,p2,q2\n", "line 3: .*one element or two"),
        ("# nothing\n", "no triple"),
        ("", "no triple"),
    ],
)
def test_bad_files_name_the_line(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_sides_must_be_disjoint():
    with pytest.raises(InputError, match="disjoint"):
        Instance([(1, 2, 3), (2, 4, 5)])


def test_all_instances_are_distinct_and_complete():
    assert len({frozenset(instance.triples) for instance in all_instances(2)}) == 2**8 - 1


def test_the_largest_matching_against_trying_all_subsets():
    for instance in random_instances(40, 4, 10):
        matching = largest_matching(instance)
        assert set(matching) <= set(instance.triples)
        assert len(set().union(*matching)) == 3 * len(matching)
        larger = combinations(instance.triples, len(matching) + 1)
        assert all(len(set().union(*triples)) < 3 * len(triples) for triples in larger)


def test_a_planted_matching_is_perfect():
    assert {len(largest_matching(i)) for i in random_instances(10, 5, 12, planted=True)} == {5}


def test_reduce_takes_a_workbooks_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, 2, 3])
    wanted = book.create_sheet("Wanted")
    for triple in [1, 2, 3], [1, 2, 4]:
        wanted.append(triple)
    book.save(path := tmp_path / "triples.xlsx")
    [record] = run_json("reduce", path, "--sheet", "Wanted")
    assert (record["triples"], record["M"]) == ([[1, 2, 3], [1, 2, 4]], 1)
    assert run("reduce", "--all", 1, "--sheet", "Wanted").exit_code == 2
