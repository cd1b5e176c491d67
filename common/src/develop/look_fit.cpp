#include "develop/look_fit.h"

#include "raster/least_squares.h"
#include "raster/srgb.h"

// Gauss-Newton steps on a robust colour distance.

namespace polyframe {
namespace {

// The unknowns: the logarithms of three gains, the matrix without its diagonal, and the curve's points.
constexpr std::size_t first_share = 3, first_point = 9, look_unknowns = first_point + ToneCurve::spans + 1;
using LookEquations = LeastSquares<look_unknowns>;
using LookStep = LookEquations::Terms;

constexpr std::size_t share_column(std::size_t share) {
  return (share / 2 + 1 + share % 2) % 3;
}

/// The changes of L*, a* and b* for small changes of an sRGB colour's values.
ColourMatrix lab_per_srgb(const Rgb& colour) {
  constexpr ColourMatrix to_xyz{
      {{0.4339F, 0.3762F, 0.1899F}, {0.2126F, 0.7152F, 0.0722F}, {0.0177F, 0.1095F, 0.8728F}}};
  Rgb light{};
  Rgb slope{};
  for (std::size_t i = 0; i < 3; ++i) {
    // A dark channel counts as if it were a little brighter, since a fit that misses it misses upwards.
    const float value = std::max(colour[i], 0.1F);
    light[i] = srgb_to_linear(value);
    slope[i] = 2.4F * light[i] / (value + 0.055F);
  }
  ColourMatrix roots{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const float root = std::cbrt(to_xyz[axis][0] * light[0] + to_xyz[axis][1] * light[1] + to_xyz[axis][2] * light[2]);
    for (std::size_t i = 0; i < 3; ++i)
      roots[axis][i] = to_xyz[axis][i] * slope[i] / (3 * root * root);
  }
  ColourMatrix lab{};
  for (std::size_t i = 0; i < 3; ++i) {
    lab[0][i] = 116 * roots[1][i];
    lab[1][i] = 500 * (roots[0][i] - roots[1][i]);
    lab[2][i] = 200 * (roots[1][i] - roots[2][i]);
  }
  return lab;
}

/// Asks that the look give the pair's colour, and returns how far from that it is.
double ask_for_pair(LookEquations& equations, const CameraLook& look, const ColourPair& pair,
                    const ColourMatrix& to_lab, double weight) {
  Rgb balanced{};
  for (std::size_t i = 0; i < 3; ++i)
    balanced[i] = std::min(look.mix.gains[i] * pair.raw[i], 1.F);
  std::array<LookStep, 3> factors{};
  Rgb error{};
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const Rgb& shares = look.mix.matrix[channel];
    const float light = shares[0] * balanced[0] + shares[1] * balanced[1] + shares[2] * balanced[2];
    const float root = RootScale::of(std::clamp(light, 0.F, 1.F));
    const ToneCurve::Blend blend = ToneCurve::blend_at(root);
    const float missing = pair.shown[channel] - look.curve.mixed(blend.first, blend.value);
    const float slope =
        light > 0 && light < 1 ? look.curve.mixed(blend.first, blend.slope) * RootScale::slope(root) : 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const float scale = to_lab[axis][channel];
      error[axis] += scale * missing;
      for (std::size_t i = 0; i < 3; ++i)
        factors[axis][i] += balanced[i] < 1 ? scale * slope * shares[i] * balanced[i] : 0;
      for (const std::size_t share : {2 * channel, 2 * channel + 1})
        factors[axis][first_share + share] = scale * slope * (balanced[share_column(share)] - balanced[channel]);
      for (std::size_t i = 0; i < 4; ++i)
        factors[axis][first_point + blend.first + i] += scale * blend.value[i];
    }
  }
  const double squared = error[0] * error[0] + error[1] * error[1] + error[2] * error[2];
  constexpr double noise = 2; // Distances beyond this count in proportion, and not by their square.
  for (std::size_t axis = 0; axis < 3; ++axis)
    equations.add(factors[axis], error[axis], weight / std::sqrt(squared + noise * noise));
  return std::sqrt(squared);
}

double srgb_point(std::size_t index) {
  return linear_to_srgb(RootScale::linear(static_cast<float>(index) / ToneCurve::spans));
}

/// The weights are in units of colour distance, against a mean of the pairs.
void ask_for_the_expected(LookEquations& equations, const CameraLook& look, const ColourMix& expected) {
  const auto gain_off = [&](std::size_t i) { return std::log(expected.gains[i] / look.mix.gains[i]); };
  for (const std::size_t i : {0, 2})
    equations.add_few({{i, 1}, {1, -1}}, gain_off(i) - gain_off(1), 0.5);
  // The curve takes the gain that all channels share.
  equations.expect(std::ranges::min_element(look.mix.gains) - look.mix.gains.begin(), 0, 1e6);
  for (std::size_t share = 0; share < 6; ++share) {
    const std::size_t row = share / 2, column = share_column(share);
    equations.expect(first_share + share, expected.matrix[row][column] - look.mix.matrix[row][column], 0.7);
  }
  const auto& points = look.curve.points;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t at = first_point + i;
    const bool end = i == 0 || i + 1 == points.size();
    equations.expect(at, srgb_point(i) - points[i], i == 0 ? 100 : end ? 5 : 0.02);
    if (!end)
      equations.add_few({{at - 1, 1}, {at, -2}, {at + 1, 1}}, 2 * points[i] - points[i - 1] - points[i + 1], 15);
  }
}

/// The best step that leaves the curve rising, within 0 to 1. Each bound that a step breaks is made an equation.
LookStep bounded_step(LookEquations equations, const ToneCurve& curve) {
  constexpr double least_rise = 0.002, firm = 1e8;
  constexpr std::size_t last = ToneCurve::spans;
  for (std::size_t round = 0;; ++round) {
    const LookStep step = equations.solve().value_or(LookStep{}); // The look stays where nothing decides it.
    std::array<double, last + 2> room{};
    const auto point = [&](std::size_t i) { return curve.points[i] + step[first_point + i]; };
    for (std::size_t i = 0; i < room.size(); ++i)
      room[i] = i == 0 ? point(0) : i > last ? 1 - point(last) : point(i) - point(i - 1) - least_rise;
    const auto worst = static_cast<std::size_t>(std::ranges::min_element(room) - room.begin());
    if (room[worst] > -1e-4 || round == room.size())
      return step;
    if (worst == 0)
      equations.expect(first_point, -curve.points[0], firm);
    else if (worst > last)
      equations.expect(first_point + last, 1 - curve.points[last], firm);
    else
      equations.add_few({{first_point + worst, 1}, {first_point + worst - 1, -1}},
                        least_rise - curve.points[worst] + curve.points[worst - 1], firm);
  }
}

void take_step(CameraLook& look, const LookStep& step) {
  // Far from the answer, the straight lines that gave the step do not reach far.
  double longest = 0.3;
  for (std::size_t i = 0; i < first_point; ++i)
    longest = std::max(longest, std::abs(step[i]));
  const double part = 0.3 / longest;
  auto& [gains, matrix] = look.mix;
  for (std::size_t i = 0; i < 3; ++i)
    gains[i] *= static_cast<float>(std::exp(part * step[i]));
  std::ranges::transform(gains, gains.begin(), [least = std::ranges::min(gains)](float gain) { return gain / least; });
  for (std::size_t share = 0; share < 6; ++share) {
    const auto change = static_cast<float>(part * step[first_share + share]);
    matrix[share / 2][share_column(share)] += change;
    matrix[share / 2][share / 2] -= change;
  }
  for (std::size_t i = 0; i < look.curve.points.size(); ++i)
    look.curve.points[i] += part * step[first_point + i];
}

} // namespace

FittedLook fit_look(std::span<const ColourPair> pairs, const ColourMix& expected) {
  FittedLook fitted{{expected}};
  for (std::size_t i = 0; i < fitted.look.curve.points.size(); ++i)
    fitted.look.curve.points[i] = srgb_point(i);
  take_step(fitted.look, {});
  std::vector<ColourMatrix> to_lab(pairs.size());
  std::ranges::transform(pairs, to_lab.begin(), lab_per_srgb, &ColourPair::shown);

  // The first rounds only have to come near, for which a few pairs do.
  constexpr int rough_rounds = 10, rounds = 14;
  for (int round = 0; round < rounds; ++round) {
    const std::size_t stride = round < rough_rounds && pairs.size() > 1000 ? 7 : 1;
    double trust = 0;
    for (std::size_t i = 0; i < pairs.size(); i += stride)
      trust += pairs[i].trust;
    LookEquations equations;
    fitted.distance = 0;
    for (std::size_t i = 0; i < pairs.size(); i += stride)
      fitted.distance +=
          pairs[i].trust / trust * ask_for_pair(equations, fitted.look, pairs[i], to_lab[i], pairs[i].trust / trust);
    ask_for_the_expected(equations, fitted.look, expected);
    take_step(fitted.look, bounded_step(equations, fitted.look.curve));
  }
  return fitted;
}

} // namespace polyframe
