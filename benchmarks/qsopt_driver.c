// Solves one MPS file with QSopt_ex, and prints "status objective seconds".
// The time covers the solve alone, which includes QSopt_ex's own exact test of its answer.

#include <gmp.h>
#include <stdio.h>
#include <time.h>

#include <qsopt_ex/QSopt_ex.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  QSexactStart();
  mpq_QSprob problem = mpq_QSread_prob(argv[1], "MPS");
  if (!problem) return 2;
  mpq_QSset_param(problem, QS_PARAM_SIMPLEX_DISPLAY, 0);

  int status = 0;
  const double start = now();
  if (QSexact_solver(problem, NULL, NULL, NULL, PRIMAL_SIMPLEX, &status)) return 1;
  const double seconds = now() - start;

  if (status == QS_LP_OPTIMAL) {
    mpq_t objective;
    mpq_init(objective);
    mpq_QSget_objval(problem, &objective);
    gmp_printf("optimal %Qd %f\n", objective, seconds);
  } else if (status == QS_LP_INFEASIBLE || status == QS_LP_UNBOUNDED) {
    printf("%s - %f\n", status == QS_LP_INFEASIBLE ? "infeasible" : "unbounded", seconds);
  } else {
    return 1;
  }
  return 0;
}
