#include "matching/features/consensus.h"

#include <cmath>
#include <complex>

#include "matching/thresholds.h"
#include "raster/least_squares.h"

namespace polyframe {
namespace {

double growth_of(const FeatureMatch& match) {
  return match.to->size / match.from->size;
}

bool is_same_growth(double a, double b) {
  return a < b * thresholds.same_growth && b < a * thresholds.same_growth;
}

/// Tells which matches a map explains.
class Agreement {
public:
  Agreement(const Affine& map, double tolerance)
      : map_(map), growth_(std::sqrt(std::abs(map.determinant()))), tolerance_(tolerance) {}

  bool operator()(const FeatureMatch& match) const {
    const Position expected = map_(match.from->at);
    const double dx = expected.x - match.to->at.x, dy = expected.y - match.to->at.y;
    const double reach = growth_ * (tolerance_ + thresholds.feature_place * match.from->size);
    return dx * dx + dy * dy < reach * reach && is_same_growth(growth_of(match), growth_);
  }

private:
  Affine map_;
  double growth_;
  double tolerance_;
};

Consensus supported(const Affine& map, std::span<const FeatureMatch> matches, double tolerance) {
  const Agreement agrees(map, tolerance);
  Consensus result{map};
  for (const FeatureMatch& match : matches)
    if (agrees(match))
      result.support += std::min(1.0, 1 - 2 * (match.doubt - thresholds.sure_match));
  return result;
}

Affine through_match(const FeatureMatch& match, const Affine& linear) {
  return Affine::shift(-match.from->at.x, -match.from->at.y)
      .then(linear)
      .then(Affine::shift(match.to->at.x, match.to->at.y));
}

/// Two matches fix either a turn or a stretch.
std::vector<Affine> maps_through(const FeatureMatch& a, const FeatureMatch& b) {
  const std::complex from(b.from->at.x - a.from->at.x, b.from->at.y - a.from->at.y);
  const std::complex to(b.to->at.x - a.to->at.x, b.to->at.y - a.to->at.y);
  constexpr double sizes_apart = 3, sizes_apart_on_axis = 2;
  if (!is_same_growth(growth_of(a), growth_of(b)) ||
      std::norm(from) < sizes_apart * sizes_apart * a.from->size * b.from->size)
    return {};
  const double growth = std::sqrt(growth_of(a) * growth_of(b));
  std::vector<Affine> maps;
  const std::complex turn = to * std::conj(from) / std::norm(from);
  if (std::abs(turn.imag()) < thresholds.most_turn * turn.real() && is_same_growth(std::abs(turn), growth))
    maps.push_back(through_match(a, {turn.real(), -turn.imag(), 0, turn.imag(), turn.real(), 0}));
  if (std::min(std::abs(from.real()), std::abs(from.imag())) > sizes_apart_on_axis * a.from->size) {
    const double across = to.real() / from.real(), down = to.imag() / from.imag();
    if (is_same_growth(across, growth) && is_same_growth(down, growth))
      maps.push_back(through_match(a, {across, 0, 0, 0, down, 0}));
  }
  return maps;
}

Affine refitted(const Affine& map, std::span<const FeatureMatch> matches, double tolerance) {
  const Agreement agrees(map, tolerance);
  LeastSquares<3> across, down;
  for (const FeatureMatch& match : matches)
    if (agrees(match)) {
      const LeastSquares<3>::Terms terms{match.from->at.x, match.from->at.y, 1};
      across.add(terms, match.to->at.x);
      down.add(terms, match.to->at.y);
    }
  // Few matches, or matches in a line, leave the map as it was.
  const double firmness = 10 * tolerance * tolerance;
  across.expect(0, map.xx, firmness);
  across.expect(1, map.xy, firmness);
  down.expect(0, map.yx, firmness);
  down.expect(1, map.yy, firmness);
  const auto x = across.solve(), y = down.solve();
  return x && y ? Affine{(*x)[0], (*x)[1], (*x)[2], (*y)[0], (*y)[1], (*y)[2]} : map;
}

Consensus grown_from(const FeatureMatch& seed, std::span<const FeatureMatch> matches, double tolerance) {
  constexpr int most_tries = 24;
  Consensus best = supported(through_match(seed, {growth_of(seed), 0, 0, 0, growth_of(seed), 0}), matches, tolerance);
  int tries = 0;
  for (auto partner = matches.begin(); partner != matches.end() && tries < most_tries; ++partner)
    for (const Affine& map : maps_through(seed, *partner)) {
      ++tries;
      if (const Consensus other = supported(map, matches, tolerance); other.support > best.support)
        best = other;
    }
  for (int round = 0; round < 3; ++round)
    best.map = refitted(best.map, matches, tolerance);
  return supported(best.map, matches, tolerance);
}

} // namespace

std::vector<Consensus> find_consensus(std::span<const FeatureMatch> matches, double tolerance) {
  constexpr std::size_t most_seeds = 40, most_results = 6;
  std::vector<Consensus> found;
  for (auto seed = matches.begin(); seed != matches.end() && found.size() < most_seeds; ++seed) {
    const auto explains = [&](const Consensus& known) { return Agreement(known.map, 2 * tolerance)(*seed); };
    if (std::ranges::none_of(found, explains))
      found.push_back(grown_from(*seed, matches, tolerance));
  }
  std::ranges::stable_sort(found, std::greater<>(), &Consensus::support);
  found.resize(std::min(found.size(), most_results));
  return found;
}

} // namespace polyframe
