// Solves one program with CGAL's exact QP solver, and prints "status objective seconds".
//
// Standard input holds integers only, in the order that benchmarks/cgal.py writes them. The time
// covers the solve alone. Build with -DINPUT_DOUBLE for data that doubles hold exactly: CGAL then
// prices with floating-point filters. Those overflow on long integers and can then end in a wrong
// answer, so that build runs CGAL's own validity test afterwards, and fails if the test does.

#include <CGAL/Gmpz.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <chrono>
#include <iostream>
#include <vector>

using Exact = CGAL::Gmpz;
#ifdef INPUT_DOUBLE
using Input = double;
#else
using Input = Exact;
#endif

template <typename T> T read() {
  T value;
  std::cin >> value;
  return value;
}

// Dense storage by columns, which CGAL reads much faster than the maps of Quadratic_program.
struct Dense {
  std::vector<std::vector<Input>> columns;
  std::vector<const Input *> starts;

  Dense(int height, int width) : columns(width, std::vector<Input>(height, Input(0))) {
    for (long count = read<long>(); count > 0; --count) {
      const int row = read<int>(), column = read<int>();
      columns[column][row] = read<Input>();
    }
    for (const auto &column : columns) starts.push_back(column.data());
  }
};

struct Bounds {
  std::vector<bool> finite;
  std::vector<Input> values;

  explicit Bounds(int n) {
    for (int j = 0; j < n; ++j) {
      finite.push_back(read<int>());
      values.push_back(read<Input>());
    }
  }
};

int main() {
  std::ios::sync_with_stdio(false);
  const int n = read<int>(), m = read<int>();
  const bool linear = read<int>(), nonnegative = read<int>();
  const Dense A(m, n), D(linear ? 0 : n, n);
  std::vector<CGAL::Comparison_result> relations;
  std::vector<Input> b, c;
  for (int i = 0; i < m; ++i) {
    relations.push_back(read<int>() ? CGAL::EQUAL : CGAL::SMALLER);
    b.push_back(read<Input>());
  }
  for (int j = 0; j < n; ++j) c.push_back(read<Input>());
  const Bounds lower(n), upper(n);
  if (!std::cin) return 2;

  CGAL::Quadratic_program_options options;
#ifdef INPUT_DOUBLE
  options.set_pricing_strategy(CGAL::QP_FILTERED_DANTZIG);
#endif
  const auto program = CGAL::make_quadratic_program_from_iterators(
      n, m, A.starts.begin(), b.begin(), relations.begin(), lower.finite.begin(),
      lower.values.begin(), upper.finite.begin(), upper.values.begin(), D.starts.begin(),
      c.begin(), Input(0));

  const auto start = std::chrono::steady_clock::now();
  CGAL::Quadratic_program_solution<Exact> solution =
      linear ? (nonnegative ? CGAL::solve_nonnegative_linear_program(program, Exact(), options)
                            : CGAL::solve_linear_program(program, Exact(), options))
             : (nonnegative ? CGAL::solve_nonnegative_quadratic_program(program, Exact(), options)
                            : CGAL::solve_quadratic_program(program, Exact(), options));
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

#ifdef INPUT_DOUBLE
  const bool valid = linear ? (nonnegative ? solution.solves_nonnegative_linear_program(program)
                                           : solution.solves_linear_program(program))
                            : (nonnegative ? solution.solves_nonnegative_quadratic_program(program)
                                           : solution.solves_quadratic_program(program));
  if (!valid) return 1;
#endif
  if (solution.is_optimal()) {
    std::cout << "optimal " << solution.objective_value_numerator() << "/"
              << solution.objective_value_denominator();
  } else {
    std::cout << (solution.is_infeasible() ? "infeasible" : "unbounded") << " -";
  }
  std::cout << " " << seconds.count() << "\n";
}
