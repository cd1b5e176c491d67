#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <numeric>
#include <optional>
#include <vector>

namespace polyframe {

/// Finds the `count` factors with which sums of terms come nearest to their values.
template <std::size_t count>
class LeastSquares {
public:
  using Terms = std::array<double, count>;

  [[nodiscard]] static double sum(const Terms& terms, const Terms& factors) {
    return std::inner_product(terms.begin(), terms.end(), factors.begin(), 0.0);
  }

  /// A term that is not 0, and its place.
  struct Term {
    std::size_t factor;
    double value;
  };

  void add(const Terms& terms, double value, double weight = 1) {
    for (std::size_t i = 0; i < count; ++i) {
      if (terms[i] == 0)
        continue;
      for (std::size_t j = 0; j < count; ++j)
        products_[i][j] += weight * terms[i] * terms[j];
      moments_[i] += weight * terms[i] * value;
    }
  }
  /// For a sum in which few factors take part.
  void add_few(std::initializer_list<Term> terms, double value, double weight = 1) {
    for (const Term& term : terms) {
      for (const Term& other : terms)
        products_[term.factor][other.factor] += weight * term.value * other.value;
      moments_[term.factor] += weight * term.value * value;
    }
  }
  /// Draws one factor towards `value`, as firmly as `weight` observations would.
  void expect(std::size_t factor, double value, double weight) { add_few({{factor, 1}}, value, weight); }

  /// Unset if the observations leave a factor open.
  [[nodiscard]] std::optional<Terms> solve() const { return solve_for(moments_); }
  /// Of the fitted sum of `terms`, if an observation of weight 1 has a variance of 1.
  [[nodiscard]] std::optional<double> variance(const Terms& terms) const {
    const auto solved = solve_for(terms);
    return solved ? std::optional(sum(terms, *solved)) : std::nullopt;
  }

private:
  /// The matrix is symmetric and not negative, so elimination needs no pivoting.
  [[nodiscard]] std::optional<Terms> solve_for(Terms values) const {
    constexpr double rounding = 1e-12;
    std::array<Terms, count> rows = products_;
    for (std::size_t i = 0; i < count; ++i) {
      if (!(rows[i][i] > rounding * products_[i][i]))
        return std::nullopt;
      for (std::size_t other = 0; other < count; ++other) {
        const double factor = other == i ? 0 : rows[other][i] / rows[i][i];
        for (std::size_t j = i; j < count; ++j)
          rows[other][j] -= factor * rows[i][j];
        values[other] -= factor * values[i];
      }
    }
    for (std::size_t i = 0; i < count; ++i)
      values[i] /= rows[i][i];
    return values;
  }

  std::array<Terms, count> products_{};
  Terms moments_{};
};

/// The value that `share` of the others lie below; 0 if there are none.
[[nodiscard]] inline double quantile(std::vector<double> values, double share = 0.5) {
  if (values.empty())
    return 0;
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

} // namespace polyframe
