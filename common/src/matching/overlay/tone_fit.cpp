#include "matching/overlay/tone_fit.h"

#include "matching/plane.h"
#include "matching/thresholds.h"
#include "raster/least_squares.h"

// Each channel of the result is a sum of four curves: one each of red, green, blue and brightness. That holds curves,
// negatives, greys and changes of saturation, one after the other too.

namespace polyframe {
namespace {

constexpr std::size_t tone_curves = 4, tone_spans = 12, knot_count = tone_spans + 1;
using ToneEquations = LeastSquares<tone_curves * knot_count>;
using ToneTable = std::array<std::array<std::array<float, 4>, 256>, tone_curves>;

/// The knot below a level, and how far the level is from there to the next.
std::pair<std::size_t, double> knot_of(std::size_t curve, int level) {
  const double place = level * (tone_spans / 256.0);
  const auto knot = static_cast<std::size_t>(place);
  return {curve * knot_count + knot, place - static_cast<double>(knot)};
}

std::array<float, 4> toned(const ToneTable& table, const std::uint8_t* rgb) {
  std::array<float, 4> sum{};
  const auto &red = table[0][rgb[0]], &green = table[1][rgb[1]], &blue = table[2][rgb[2]];
  const auto& all = table[3][brightness_of(rgb) / brightness_scale];
  for (std::size_t i = 0; i < sum.size(); ++i)
    sum[i] = red[i] + green[i] + blue[i] + all[i];
  return sum;
}

/// Where no pixel says otherwise, a curve goes straight on, and nothing changes.
ToneEquations without_evidence(std::size_t channel, double stiffness) {
  constexpr double unchanged = 1e-3;
  ToneEquations equations;
  for (std::size_t i = 0; i < tone_curves * knot_count; ++i) {
    const std::size_t knot = i % knot_count;
    equations.expect(i, i / knot_count == channel ? 256.0 * static_cast<double>(knot) / tone_spans : 0, unchanged);
    if (knot > 0 && knot < tone_spans)
      equations.add_few({{i - 1, 1}, {i, -2}, {i + 1, 1}}, 0, stiffness);
  }
  return equations;
}

void fit_channel(ToneTable& table, std::size_t channel, const PixelBuffer& before, const PixelBuffer& after,
                 std::span<const Point> trusted) {
  // Nearly straight at first, so that a few stray pixels of a rare colour stand out before a curve can bend to them.
  constexpr std::array stiffnesses{3000.0, 100.0, 10.0, 2.0};
  for (const double stiffness : stiffnesses) {
    ToneEquations equations = without_evidence(channel, stiffness);
    for (const auto [x, y] : trusted) {
      const std::uint8_t* rgb = before.row(y) + 3 * x;
      const int wanted = after.row(y)[3 * x + channel];
      const double error = stiffness == stiffnesses[0] ? 0 : toned(table, rgb)[channel] - static_cast<float>(wanted);
      if ((wanted == 255 && error > 0) || (wanted == 0 && error < 0)) // Clipping explains it.
        continue;
      const auto [r, to_r] = knot_of(0, rgb[0]);
      const auto [g, to_g] = knot_of(1, rgb[1]);
      const auto [b, to_b] = knot_of(2, rgb[2]);
      const auto [l, to_l] = knot_of(3, brightness_of(rgb) / brightness_scale);
      equations.add_few({{r, 1 - to_r},
                         {r + 1, to_r},
                         {g, 1 - to_g},
                         {g + 1, to_g},
                         {b, 1 - to_b},
                         {b + 1, to_b},
                         {l, 1 - to_l},
                         {l + 1, to_l}},
                        wanted, 1 / (1 + std::pow(2 * error / thresholds.colour_error, 2)));
    }
    const ToneEquations::Terms knots = equations.solve().value(); // Each knot is expected somewhere.
    for (std::size_t curve = 0; curve < tone_curves; ++curve)
      for (int level = 0; level < 256; ++level) {
        const auto [knot, share] = knot_of(curve, level);
        table[curve][level][channel] = static_cast<float>(std::lerp(knots[knot], knots[knot + 1], share));
      }
  }
}

} // namespace

void match_tones(PixelBuffer& before, const PixelBuffer& after, std::span<const Point> trusted, const Job& job) {
  ToneTable table{};
  for (std::size_t channel = 0; channel < 3; ++channel)
    fit_channel(table, channel, before, after, trusted);
  for_each_slice(Rect::of(before.size()), job, [&](const Rect& rows) {
    for (std::uint8_t* rgb = before.row(rows.y); rgb < before.row(rows.bottom()); rgb += 3) {
      const std::array<float, 4> colour = toned(table, rgb);
      for (std::size_t channel = 0; channel < 3; ++channel)
        rgb[channel] = static_cast<std::uint8_t>(std::min(std::max(colour[channel] + 0.5F, 0.F), 255.F));
    }
  });
}

} // namespace polyframe
