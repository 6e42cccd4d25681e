import io
import zipfile

import numpy as np
import pytest
from format_samples import saved
from gmpy2 import mpq
from scipy import io as scipy_io
from scipy import sparse

from ep_verify import InputError

M = np.array([[2.5, -1, 0], [0.5, 4, 0.25], [-7, 0, 3]])
Q = np.array([-1.25, -4, 3])
BOTH = np.column_stack([M, Q])


FILES = {
    "named.npz": saved(np.savez, M=M, q=Q, other=np.array([{}])),
    "compressed.NPZ": saved(np.savez_compressed, m=np.asfortranarray(M), Q=Q.reshape(3, 1)),
    "unnamed.npz": saved(np.savez, M.astype(">f4"), Q),
    "text.npz": saved(np.savez, M=M.astype(str), q=["-5/4", "-4", "3"]),
    "sparse.npz": saved(sparse.save_npz, sparse.csc_array(BOTH)),
    "one.npy": saved(np.save, BOTH),
    "dense.mat": saved(scipy_io.savemat, {"M": M, "q": Q, "about": "text"}),
    "sparse.mat": saved(scipy_io.savemat, {"M": sparse.csc_array(M), "q": Q}, do_compression=True),
    "struct.mat": saved(scipy_io.savemat, {"lcp": {"M": M, "q": Q}}),
    "version4.mat": saved(scipy_io.savemat, {"M": M, "q": Q}, format="4"),
    "ascii.mat": saved(np.savetxt, BOTH),
    "scipy.mtx": saved(scipy_io.mmwrite, sparse.coo_array(BOTH)),
}


@pytest.mark.parametrize("name", FILES)
def test_a_non_symmetric_problem_in_each_layout(read, name):
    problem = read(FILES[name], name)
    assert [list(row) for row in problem.M.dense_rows()] == M.tolist()
    assert problem.q == Q.tolist()


def test_q_in_a_binary_file_of_its_own(read):
    assert read(saved(np.save, M), "M.npy", q=saved(np.save, Q)).q == Q.tolist()


@pytest.mark.parametrize(
    ("floats", "value", "said"),
    [("binary", mpq(0.1), "exact binary value"), ("decimal", mpq(1, 10), "shortest decimal")],
)
def test_the_reading_of_floats_is_chosen_and_said(read, floats, value, said):
    notes = []
    assert read(saved(np.savez, M=[[1]], q=[0.1]), floats=floats, notes=notes).q == [value]
    assert said in notes[0]


def test_integers_beyond_doubles_stay_exact(read):
    notes = []
    assert read(saved(np.savez, M=[[1]], q=[2**63 - 1]), notes=notes).q == [2**63 - 1]
    assert notes == []


def workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    return file.getvalue()


BAD_INDICES = {"format": "csr", "shape": [1, 2], "data": [1], "indices": [99], "indptr": [0, 1]}
REFUSALS = {
    "pickled": saved(np.savez, M=np.array([[mpq(1)]], dtype=object), q=[1]),
    "NaN and infinity": saved(np.savez, M=[[np.inf]], q=[1]),
    "real numbers": saved(np.savez, M=[[1j]], q=[1]),
    "nothing in it is named M; it holds 'A', 'b'": saved(np.savez, A=M, b=Q),
    "not a readable NumPy file": FILES["named.npz"][:100],
    "cut short": FILES["one.npy"][:-1],
    "indices": saved(np.savez, **BAD_INDICES),
    "not a readable Excel workbook": workbook(),
    "not a readable MATLAB file: Unable": b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM",
    "not a readable MATLAB file": FILES["dense.mat"][:200],
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusals(read, cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSALS[cause], "problem")
