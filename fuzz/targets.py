"""What the fuzzer runs on each input. The tests run the same on the seeds and on past findings."""

import gzip
import io
import json
from fractions import Fraction

import numpy as np
from scipy import io as scipy_io
from scipy import sparse

from ep_verify import checker, pipeline, solve
from ep_verify.certify.judge import judge
from ep_verify.errors import InputError
from ep_verify.formats.options import ReadOptions
from ep_verify.formats.problem_text import problem_text
from ep_verify.formats.problems import ProblemFiles, parse_problem
from ep_verify.formats.reading import Reading
from ep_verify.formats.source import Source
from ep_verify.formats.vectors import read_vector
from ep_verify.methods.run import Run
from ep_verify.model.settings import Settings
from ep_verify.report.explain.frame import explain

# The first byte of an input picks one of these. MATLAB files start a process each, so they are
# left to `damaged_matlab_files`.
TARGETS = ("checker", "vector", "p.json", "p.csv", "p.txt", "p.dat", "p.mtx", "p.npz", "p.mps")


def run(data: bytes) -> bool:
    """Whether the input is accepted. Anything but a refusal that it raises is a finding."""
    target, content = TARGETS[data[0] % len(TARGETS)] if data else "checker", data[1:]
    if target == "checker":
        return _check(content)
    is_matlab = content[124:128] in (b"\x00\x01IM", b"\x01\x00MI", b"\x00\x02IM")
    return not is_matlab and _read(target, content)


def _check(content: bytes) -> bool:
    try:
        document = checker.parse(content)
        verdict = checker.verify(document)
    except (checker.Invalid, checker.Unreadable):
        return False
    if not str(judge(content)).startswith(f"VALID: {verdict}"):
        raise AssertionError("the command's verdict differs from the checker's")
    explain(document, verdict, latex=len(content) % 2 == 0)
    if "kind" not in document["problem"]:
        _confirm(document)
    return True


def _confirm(certificate: dict) -> None:
    """Work out an accepted solution or Farkas vector again, with none of the checker's code."""
    problem = certificate["problem"]
    q = list(map(Fraction, problem["q"]))
    if isinstance(problem["M"], dict):
        entries = problem["M"]["entries"]
    else:
        entries = [(i, j, v) for i, row in enumerate(problem["M"]) for j, v in enumerate(row)]
    if certificate["claim"] == "solution":
        x, s = list(map(Fraction, certificate["x"])), q
        for i, j, value in entries:
            s[i] += Fraction(value) * x[j]
        holds = all(min(pair) == 0 for pair in zip(x, s, strict=True))
    elif certificate["claim"] == "infeasible":
        z, image = list(map(Fraction, certificate["z"])), [0] * len(q)
        for i, j, value in entries:
            image[j] += Fraction(value) * z[i]
        holds = min(z) >= 0 >= max(image) and sum(a * b for a, b in zip(q, z, strict=True)) < 0
    else:
        return
    if not holds:
        raise AssertionError("the checker accepted a false claim")


def _without_sizes(certificate: str) -> str:
    """Nearly every mutation misstates a size, which would hide the other conditions."""
    document = json.loads(certificate)
    return json.dumps({k: v for k, v in document.items() if k not in ("size", "provenance")})


def _read(target: str, content: bytes) -> bool:
    """Whatever is read must survive `convert`."""
    try:
        source = Source.unpacked(target, content)
        if target == "vector":
            return bool(read_vector(source, ("q",), 2, Reading.begin(ReadOptions())))
        problem = _parsed(source)
    except InputError:
        return False
    text = problem_text(problem)
    if _parsed(Source("p.json", text.encode())) != problem:
        raise AssertionError("the JSON form reads back as another problem")
    return True


def _parsed(source: Source):
    return parse_problem(ProblemFiles(source, None), Reading.begin(ReadOptions()))


def seeds() -> list[bytes]:
    M, q = np.array([[2.5, -1], [0, 4]]), np.array([-1, 3])
    dense, compressed, single = io.BytesIO(), io.BytesIO(), io.BytesIO()
    np.savez(dense, M=M, q=q)
    sparse.save_npz(compressed, sparse.csr_array(np.column_stack([M, q])), compressed=False)
    np.save(single, np.column_stack([M, q]))
    table = "title\n,a,b,q\n0,2.5,-1,1/3\n1,0,4e1,-2\n"
    certificates = _certificates()
    samples = {
        "checker": [certificates[0], *map(_without_sizes, certificates)],
        "vector": [
            "q\n1,5\n-2\n",
            "[1, 2]",
            '{"q": [[1], ["1/2"]]}',
            "1;2,5",
            "%%MatrixMarket matrix array real general\n2 1\n1\n2\n",
        ],
        "p.json": [
            '{"name": "a", "M": [[2.5, -1], [0, "4/3"]], "q": [-1, 1e2], "start": [1, 1]}',
            '{"M": {"n": 2, "entries": [[0, 1, 2], [1, 0, "-1"]]}, "q": [.5, 1D0,]} // typed',
            '{"kind": "qp", "P": [[1]], "c": [1], "G": [[1]], "h": [2], "lb": [null], "ub": [3]}',
            '{"kind": "lp", "sense": "max", "c": [1], "A": {"n": 1, "entries": [[0, 0, 1]]}, '
            '"b": 1, "constant": 2, "ub": "inf", "names": {"x": ["x"], "G": [], "A": ["r"]}}',
        ],
        "p.csv": [
            table,
            table.encode("utf-16"),
            gzip.compress(table.encode(), mtime=0),
            'n;a;b;q;note\r\n"r";1.234,5;\u22121;2;ok\r\n"s";0;4;1,5;ok\r\n',
            'a,b,q,note\n"1,234.5",1,2,x\n0,4,1,y\n',
        ],
        "p.txt": ["1 2 3 # c\n4\t5 1 / 3\n", "n= 2\nM=\n1 2\n3 4\nq= -1 1/2\nd= 1 1\n", "A=[1 2];"],
        "p.dat": [
            "2\n0\n2\n2\n2 2\n1 2\n3 4\n-1 -1\ntext\n",
            "2\n1\n2\n2\n2\n2\n2\n1 2\n1 2\n3\n2\n0 1 2\n0 1\n0\n1.5\n1\n2.5\n-1 -1\n",
        ],
        "p.mtx": [
            "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 2.5\n2 3 -1\n",
            "%%MatrixMarket matrix array integer general\n1 2\n1\n-1\n",
        ],
        "p.npz": [dense.getvalue(), compressed.getvalue(), single.getvalue()],
        "p.mps": [
            "NAME a\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 2\nRHS\n b r 4\nRANGES\n g r 1\n"
            "BOUNDS\n UP b x 3\nQUADOBJ\n x x 2\nENDATA\n",
            "NAME          a\nOBJSENSE\n    MAX\nROWS\n N  c\n E  r 1\n G  t\nCOLUMNS\n"
            "    x 1       c         1.             r 1       .5\n    y         t         -1\n"
            "RHS\n              c         4\nBOUNDS\n MI b         y\n FX b         x 1       2\n"
            "QMATRIX\n    y         y         -2\nENDATA\n",
        ],
    }
    return [
        bytes([TARGETS.index(target)]) + (sample.encode() if isinstance(sample, str) else sample)
        for target in TARGETS
        for sample in samples[target]
    ]


def _certificates() -> list[str]:
    def witness(claim, M, **evidence):
        problem = {"M": M, "q": [-1] * len(M)}
        return json.dumps({"format": "epverify/1", "claim": claim, "problem": problem, **evidence})

    problems = (
        ([[2, 1], [1, 2]], [-5, 6]),
        ([[1]], [0]),
        ([[0]], [-1]),
        ([[0, 1], [0, 1]], [-1, 0]),
    )
    programs = ({"lb": [0, 0]}, {"P": [[2, 1], [1, 2]], "lb": [0, 0]}, {"A": [[0, 0]], "b": [1]})
    program = {"kind": "qp", "P": [[-1]], "c": [0]}
    return [
        *(json.dumps(solve(M, q).to_dict()) for M, q in problems),
        witness("not-p0", [[-1]], dx=["1/2"]),
        witness("infeasible", [[0]], z=[1]).replace("[[0]]", '{"n": 1, "entries": [[0, 0, -1]]}'),
        witness("not-sufficient", [[0, 1], [0, 1]], dx=[-2, 1], side="row"),
        witness("not-p-star-kappa", [[1, 8], [0, 1]], dx=[1, -1], kappa="3/2", kappa_bound=1),
        json.dumps({"format": "epverify/1", "claim": "not-convex", "problem": program, "x": [1]}),
        *(_solved(json.dumps({"kind": "qp", "c": [1, -1], **parts})) for parts in programs),
    ]


def _solved(text: str) -> str:
    problem = _parsed(Source("p.json", text.encode()))
    return pipeline.solve(problem, Run(Settings())).data.decode()


def damaged_matlab_files(count: int):
    """Seeded MATLAB files, each with a few bytes changed."""
    random = np.random.default_rng(0)
    for k in range(count):
        file = io.BytesIO()
        M = sparse.csc_array(np.eye(2)) if k % 2 else np.eye(2)
        scipy_io.savemat(file, {"M": M, "q": [1, 2]}, format="45"[k % 8 > 1])
        data = bytearray(file.getvalue())
        for _ in range(random.integers(1, 4)):
            data[random.integers(128 if k % 8 > 1 else 0, len(data))] = random.integers(256)
        yield bytes(data)
