"""Random problems in random layouts: each is read as it was meant, or called ambiguous."""

from fractions import Fraction
from random import Random

from ep_verify import InputError

TITLES = ["", "", "", "Contact problem", "Results of 12 March 2024", "LCP (n = 2)", "# data"]


def random_number(rng):
    whole = rng.choice([0, 1, 2, 3, rng.randrange(1000), rng.randrange(10**6)])
    ending = rng.choice(["", "", "", "", ".5", ".25", ".125", ".0", "/7", "e2", ".5E-03"])
    return rng.choice(["", "", "-"]) + f"{whole}{ending}"


def laid_out(rng, rows, names):
    signs = rng.choice([",.", ", .", ";,", ";.", "\t.", "\t,", " .", " ,", "   ."])
    separator, mark = signs[:-1], signs[-1]
    cells = [[cell.replace(".", mark) for cell in row] for row in rows]
    labelled = rng.random() < 0.2
    if labelled:
        cells = [[f"s{i + 1}", *row] for i, row in enumerate(cells)]
    if rng.random() < 0.4:
        cells.insert(0, ["name"] * labelled + names)
    if separator in ",;" and rng.random() < 0.2:
        cells = [[f'"{cell}"' for cell in row] for row in cells]
    end = rng.choice(["\n", "\n", "\r\n", "\n\n", separator + "\n"])
    return rng.choice(TITLES) + "\n" + "".join(separator.join(row) + end for row in cells)


def test_no_silent_misread_and_no_needless_refusal(read):
    rng, refused = Random(6), 0
    for _ in range(1500):
        n = rng.choice([1, 2, 2, 3, 3, 5])
        rows = [[random_number(rng) for _ in range(n + 1)] for _ in range(n)]
        names = [f"x{j + 1}" for j in range(n)]
        if n == 1 or rng.random() < 0.5:
            text, q = laid_out(rng, rows, [*names, "q"]), None
        else:
            text = laid_out(rng, [row[:n] for row in rows], names)
            q = laid_out(rng, [row[n:] for row in rows], ["q"])
        try:
            problem = read(text, "p.txt", q=q)
        except InputError as error:
            assert "ambiguous" in str(error), (text, q)
            refused += 1
            continue
        found = [[*row, q_i] for row, q_i in zip(problem.M.dense_rows(), problem.q)]
        assert found == [list(map(Fraction, row)) for row in rows], (text, q)
    assert refused < 150
