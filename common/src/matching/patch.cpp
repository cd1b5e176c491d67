#include "matching/patch.h"

#include <cmath>

namespace polyframe {
namespace {

constexpr std::size_t patch_cells = std::tuple_size_v<Patch::Values>;

constexpr Patch::Values patch_ramp(bool down) {
  Patch::Values ramp{};
  for (std::size_t i = 0; i < patch_cells; ++i)
    ramp[i] = static_cast<float>(down ? i / Patch::side : i % Patch::side) - (Patch::side - 1) / 2.F;
  return ramp;
}
constexpr Patch::Values ramp_x = patch_ramp(false), ramp_y = patch_ramp(true);
constexpr float ramp_energy = patch_cells * (patch_cells - 1) / 12.F;

/// Separate sums let the compiler use vectors, which it may not do for one sum of floats.
template <class Term>
float sum_over_patch(const Term& term) {
  std::array<float, 4> sums{};
  for (std::size_t i = 0; i < patch_cells; i += 4)
    for (std::size_t lane = 0; lane < 4; ++lane)
      sums[lane] += term(i + lane);
  return sums[0] + sums[1] + sums[2] + sums[3];
}

float patch_product(const Patch::Values& a, const Patch::Values& b) {
  return sum_over_patch([&](std::size_t i) { return a[i] * b[i]; });
}

void remove_trend(Patch::Values& values) {
  const float mean = sum_over_patch([&](std::size_t i) { return values[i]; }) / patch_cells;
  const float across = patch_product(values, ramp_x) / ramp_energy, down = patch_product(values, ramp_y) / ramp_energy;
  for (std::size_t i = 0; i < patch_cells; ++i)
    values[i] -= mean + across * ramp_x[i] + down * ramp_y[i];
}

} // namespace

Patch::Patch(const Plane& plane, const Affine& to_plane) {
  constexpr int padded = side + 2;
  std::array<float, std::size_t{padded} * padded> square;
  plane.read_square(Affine::shift(-padded / 2.0, -padded / 2.0).then(to_plane), padded, square.data());
  for (int y = 0; y < side; ++y)
    for (int x = 0; x < side; ++x) {
      const float* at = &square[(y + 1) * padded + x + 1];
      detail[y * side + x] = *at;
      slope_x[y * side + x] = (at[1] - at[-1]) / 2;
      slope_y[y * side + x] = (at[padded] - at[-padded]) / 2;
    }
  for (Values* values : {&detail, &slope_x, &slope_y})
    remove_trend(*values);
  const float length = std::sqrt(patch_product(detail, detail));
  contrast = length / side;
  const float gain = 1 / std::max(length, 1e-3F);
  Values energy;
  for (std::size_t i = 0; i < patch_cells; ++i) {
    detail[i] *= gain;
    slope_x[i] *= gain;
    slope_y[i] *= gain;
    energy[i] = slope_x[i] * slope_x[i] + slope_y[i] * slope_y[i];
  }
  sharpness = sum_over_patch([&](std::size_t i) { return energy[i]; }) + 1e-9;
  focus = {patch_product(energy, ramp_x) / sharpness, patch_product(energy, ramp_y) / sharpness};
}

double Likeness::misfit() const {
  const auto& [firm, weak] = pulls;
  return std::sqrt(firm.distance * firm.distance + weak.distance * weak.distance * weak.firmness / firm.firmness);
}

double Likeness::gain() const {
  return misfit() * misfit() * pulls[0].firmness / 2;
}

Likeness compare_patches(const Patch& fixed, const Patch& moving, bool negative) {
  const float sign = negative ? -1 : 1;
  Patch::Values difference, across, down;
  for (std::size_t i = 0; i < patch_cells; ++i) {
    difference[i] = fixed.detail[i] - sign * moving.detail[i];
    across[i] = (fixed.slope_x[i] + sign * moving.slope_x[i]) / 2;
    down[i] = (fixed.slope_y[i] + sign * moving.slope_y[i]) / 2;
  }
  const double xx = patch_product(across, across), xy = patch_product(across, down), yy = patch_product(down, down);
  const Position force{patch_product(across, difference), patch_product(down, difference)};
  const double angle = std::atan2(2 * xy, xx - yy) / 2;
  const double spread = std::hypot(2 * xy, xx - yy);
  const auto pull = [&](Position direction, double firmness) {
    firmness = std::max(firmness, 0.0) + 1e-3 * (xx + yy) + 1e-9;
    return Pull{direction, (force.x * direction.x + force.y * direction.y) / firmness, firmness};
  };
  const double cosine = std::cos(angle), sine = std::sin(angle);
  return {sign * patch_product(fixed.detail, moving.detail),
          {pull({cosine, sine}, (xx + yy + spread) / 2), pull({-sine, cosine}, (xx + yy - spread) / 2)}};
}

std::optional<FollowedPatch> follow_patch(const Plane& from, Position at, const Plane& to, Affine guess) {
  const auto has_room = [](const Plane& plane, Position centre) {
    return std::min({centre.x, centre.y, plane.size().width - centre.x, plane.size().height - centre.y}) >
           Patch::side / 2.0 + 1;
  };
  const Patch fixed(from, Affine::shift(at.x, at.y));
  const Position start = guess({});
  for (int round = 0; round < 8 && fixed.has_detail() && has_room(from, at); ++round) {
    const Likeness likeness = compare_patches(fixed, Patch(to, guess));
    Position variance;
    for (const auto& [direction, distance, firmness] : likeness.pulls) {
      const double step = std::clamp(distance, -1.0, 1.0);
      guess = Affine::shift(direction.x * step, direction.y * step).then(guess);
      // A patch has about ten independent samples.
      const double own = 2 * (1.001 - likeness.correlation) / (10 * firmness);
      variance = {variance.x + own * direction.x * direction.x, variance.y + own * direction.y * direction.y};
    }
    const Position found = guess({});
    if (!has_room(to, found) || std::hypot(found.x - start.x, found.y - start.y) > 3)
      break;
    if (std::hypot(likeness.pulls[0].distance, likeness.pulls[1].distance) < 0.03)
      return likeness.correlation > 0.8
                 ? std::optional(FollowedPatch{found, {std::sqrt(variance.x), std::sqrt(variance.y)}})
                 : std::nullopt;
  }
  return std::nullopt;
}

} // namespace polyframe
