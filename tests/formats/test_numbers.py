import random
from fractions import Fraction

import pytest

from ep_verify import InputError
from ep_verify.formats import limits
from ep_verify.formats.text.json_text import load_json
from ep_verify.formats.text.numbers import parse_number, parse_numbers


def fraction(value):
    return Fraction(int(value.numerator), int(value.denominator))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", "1/10"),
        ("-.301", "-301/1000"),
        ("+5.", "5"),
        ("007", "7"),
        ("1.0D-3", "1/1000"),
        ("2.5d+02", "250"),
        ("1e-400", f"1/{10**400}"),
        ("\u22123 / 11", "-3/11"),
        ("\u00a01e\u20132\u200b ", "1/100"),
    ],
)
def test_numbers_are_exact(text, value):
    assert fraction(parse_number(text)) == Fraction(value)


@pytest.mark.parametrize(
    "text",
    [
        "",
        ".",
        "-",
        "e5",
        "1e",
        "1 2",
        "1 2/3",
        "1_0",
        "\u0663",
        "0x10",
        "1/0",
        "1/-2",
        "1.5/2",
        "1,5",
        "--1",
        "1/2/3",
        "nan",
        "-Inf",
        "5%",
    ],
)
def test_near_numbers_are_refused(text):
    with pytest.raises(InputError):
        parse_number(text)
    with pytest.raises(InputError, match=r"^at 1: "):
        parse_numbers(["1", text], lambda k: f"at {k}")


def test_numbers_pass_pythons_limit_on_digits():
    assert parse_number("1" + "0" * 5000) == 10**5000
    assert load_json(f"[1{'0' * 5000}, 2]") == [10**5000, 2]


def test_limits_are_met_exactly():
    assert parse_number(f"1e{limits.MAX_EXPONENT}") == 10**limits.MAX_EXPONENT
    assert parse_number("0" * limits.MAX_DIGITS) == 0
    for text in (f"1e-{limits.MAX_EXPONENT + 1}", "1e" + "9" * 5000, "1" * (limits.MAX_DIGITS + 1)):
        with pytest.raises(InputError, match="beyond the limit"):
            parse_number(text)


def test_the_fast_paths_agree_with_fraction():
    rng = random.Random(1)
    for _ in range(2000):
        text = rng.choice(["", "-"]) + str(rng.randrange(10 ** rng.randrange(1, 25)))
        text += rng.choice(["", f".{rng.randrange(10**6):08}"])
        text += rng.choice(["", "e5", "E-07", "e+010", "e-300", "e1234", "e-0"])
        readings = parse_number(text), parse_numbers([text], str)[0], load_json(text)
        assert set(map(fraction, readings)) == {Fraction(text)}


def test_a_row_of_fractions_is_read_in_base_ten():
    cells = ["010/3", "-0/5", "4/2", "-7", "-6/4"]
    for row in (cells, [*cells, "1/010"], [*cells, "0.5"]):
        assert list(map(fraction, parse_numbers(row, str))) == list(map(Fraction, row))
