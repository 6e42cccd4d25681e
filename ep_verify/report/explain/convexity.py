"""The steps by which a reader checks that a symmetric H is positive semidefinite."""

from ...exact.matrix import Matrix
from ...exact.rationals import dot
from ...model.program_evidence import Convexity
from .figures import cells
from .pages import Page

_DOMINANCE = "each diagonal entry is at least the sum of the sizes of the other entries in its row"


def convexity(page: Page, H: Matrix | None, hints: Convexity | None) -> None:
    """H is None where it is too large to show."""
    if hints is None:
        page.step(f"In $H$, {_DOMINANCE}. So $H$ is positive semidefinite.")
        return
    scale, n = hints.scale, len(hints.scale)
    if not all(scale):
        page.step(
            "The certificate gives a diagonal matrix $D$. For each zero on its diagonal it gives a "
            "row $v$ of $V$ with $Hv = 0$ that is non-zero there, and zero at the other zeros. "
            "Subtracting multiples of these from a vector clears those coordinates and keeps "
            "$x'Hx$, so $H$ is positive semidefinite if $DHD$ is."
        )
        if H is not None:
            page.matrices(V=cells(hints.kernel))
    page.step(
        "With the certificate's diagonal $D$ and factor $F$, compute $R = DHD - FF'$. In $R$, "
        f"{_DOMINANCE}. So $R$, $DHD = R + FF'$ and $H$ are positive semidefinite."
    )
    if H is not None:
        F, A = hints.factor.dense_rows(), H.dense_rows()
        D = Matrix.from_entries(n, n, ((i, i, v) for i, v in enumerate(scale)))
        R = [[scale[i] * scale[j] * A[i][j] - dot(F[i], F[j]) for j in range(n)] for i in range(n)]
        page.matrices(D=cells(D), F=cells(hints.factor))
        page.matrices(R=cells(Matrix.from_rows(R, n)))
