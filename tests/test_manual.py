from pathlib import Path

import combpark as cp


def test_the_picture_in_the_readme_is_what_the_package_draws():
    # To renew it: pair.save("doc/pair.svg").
    pair = cp.ForestPair.from_word("5.11.8.3.9.3.2", cp.procedures.lbs)
    assert (Path(__file__).parents[1] / "doc/pair.svg").read_text(encoding="utf-8") == pair.to_svg().rstrip("\n") + "\n"


def test_every_public_name_exists_and_is_documented():
    for module in cp, cp.maps, cp.procedures:
        assert [name for name in module.__all__ if not getattr(module, name).__doc__] == []
