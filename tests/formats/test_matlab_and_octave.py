import h5py
import numpy as np
import pytest
from format_samples import STATED, M, Q, matlab_73, npz, octave, saved, store
from scipy import sparse

from ep_verify import InputError
from ep_verify.formats.matrix import matlab
from ep_verify.formats.matrix.matlab_hdf5 import hdf5_variables


def test_matlab_73_is_transposed_back(read):
    content = matlab_73(lambda root: store(root, M=M, q=Q, lb=[], ub=1))
    assert read(content, "p.mat").fields() == STATED | {"ub": [1, 1, 1]}


def test_matlab_73_with_a_sparse_matrix_in_a_struct(read):
    def fill(root):
        struct = root.create_group("lcp")
        struct.attrs["MATLAB_class"] = np.bytes_("struct")
        store(struct, M=sparse.csr_array(M), q=Q)

    assert read(matlab_73(fill), "p.mat").fields() == STATED


@pytest.mark.parametrize(
    ("fill", "cause"),
    [
        (lambda root: root.update(M=M, q=Q), "by rows or by columns"),
        (lambda root: root.update(M=h5py.ExternalLink("other.mat", "M")), "is a link"),
        (lambda root: root.create_dataset("M", (1,), "f8", external="other"), "in another file"),
    ],
)
def test_hdf5_that_is_not_read(fill, cause):
    with pytest.raises(InputError, match=cause):
        hdf5_variables(matlab_73(fill), ())


def test_the_extra_is_named(read, monkeypatch):
    monkeypatch.setattr(matlab, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"epverify\[matlab\]"):
        read(matlab_73(lambda root: store(root, M=M, q=Q)))


def variable(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


SPARSE = (
    "# nnz: 7\n# rows: 3\n# columns: 3\n1 1 2.5\n2 1 -1\n1 2 1\n2 2 2\n3 2 0.25\n2 3 0.5\n3 3 3"
)
BY_COLUMNS = "# ndims: 2\n 3 3\n" + "\n".join(map(str, M.T.ravel()))
CELL = variable("c", "cell", "# rows: 1\n# columns: 1") + variable("q", "scalar", "7")
FIELDS = "# ndims: 2\n 1 1\n# length: 2"


@pytest.mark.parametrize(
    "text",
    [
        octave(M=M, q=Q),
        octave(M=M, q=Q).replace("\n", "\r\n").replace("#", "%"),
        octave(q=Q) + variable("M", "sparse matrix", SPARSE),
        octave(q=Q) + variable("M", "global float matrix", BY_COLUMNS),
        CELL + variable("t", "string", "# elements: 1\n# length: 2\nhi") + octave(M=M, q=Q),
        variable("lcp", "scalar struct", FIELDS) + octave(M=M, q=Q),
    ],
    ids=["dense", "percent", "sparse", "by columns", "beside others", "struct"],
)
def test_octave_text(read, text):
    assert read(text, "p.mat").fields() == STATED


def test_octaves_special_matrices(read):
    text = variable("M", "diagonal matrix", "# rows: 2\n# columns: 2\n1\n2")
    text += variable("q", "double_range", "# base, limit, increment\n-1 2 3")
    assert read(text).fields() == {"M": [[1, 0], [0, 2]], "q": [-1, 2]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (octave(M=M, q=Q).replace(" 1.5", ""), "before 'q' is complete"),
        (octave(M=M, q=Q) + "7\n", "'7' comes after the end of 'q'"),
        (octave(M=M, q=Q) + octave(q=Q), "two variables are named 'q'"),
        (octave(M=M) + variable("q", "complex scalar", "(1,2)"), "real numbers"),
        (octave(M=M) + variable("q", "range", "0.1 0.3 0.1"), "range that Octave rounds"),
        (octave(q=Q) + variable("M", "sparse matrix", SPARSE.replace("3 3 3", "4 3 3")), "outside"),
        (variable("lcp", "scalar struct", FIELDS) + octave(M=M), "may be cut short"),
        (b"Octave-1-L\0", "save it with -text"),
        (saved(np.savez, M, Q, Q), "more than two arrays without names"),
        (saved(np.save, M) + b"rest", "4 bytes follow"),
        (npz(m=M, **{"Q": Q, "q ": Q + 1}), "could be q"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
