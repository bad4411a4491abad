from fractions import Fraction

import pytest

from combpark import InputError
from combpark.core.files import whole_file
from combpark.core.parsing import as_word, in_full


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("311", (3, 1, 1)),
        (" 3;1 ; 1\n", (3, 1, 1)),
        ("(3, -1,\t10)", (3, -1, 10)),
        ("5.11.−8", (5, 11, -8)),
        ("[11]", (11,)),
        ("11,", (11,)),
        ("+11", (11,)),
        ("-11", (-11,)),
        ("", ()),
        ("[ ]", ()),
    ],
)
def test_words_as_people_type_them(text, word):
    assert as_word(text) == word


@pytest.mark.parametrize("text", ["3,,1", ",3", "[3, 1", "(3, 1]", "1-2", "1.5, 2", "3²", "1e3", "1_0", "3..1"])
def test_text_that_is_no_word(text):
    with pytest.raises(InputError, match="cannot read"):
        as_word(text)


def test_long_numbers_print_in_full():
    assert in_full(Fraction(-(10**5000), 3)) == "-1" + "0" * 5000 + "/3"


def test_a_file_is_replaced_through_a_link_and_keeps_its_mode(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o600)
    link.symlink_to(target)
    with whole_file(link) as stream:
        stream.write("new")
        assert target.read_text() == "old"
    assert link.is_symlink() and target.read_text() == "new" and target.stat().st_mode & 0o777 == 0o600
