#include "matching/overlay/verify.h"

#include "matching/overlay/borders.h"
#include "matching/overlay/cell_evidence.h"
#include "matching/overlay/cell_verdicts.h"
#include "matching/overlay/overlay.h"
#include "matching/overlay/tone_fit.h"
#include "matching/thresholds.h"
#include "raster/least_squares.h"
#include "raster/resample.h"

namespace polyframe {
namespace {

/// The largest reduced decoding whose pixels are about a sample or less.
int scale_for(double sample) {
  constexpr double most_oversize = 4.0 / 3;
  return scale_within(most_oversize * sample);
}

Pixels as_rgb(Pixels pixels) {
  return pixels->format().channels == 3 ? std::move(pixels) : converted(*pixels, {3, 8});
}

SampledPair sample_both(const Pyramid& before, const PixelBuffer& after, const Homography& to_before) {
  const Size size = after.size();
  const Box visible = box_around(to_before, Rect::of(size)).intersected(Box::of(before.size()));
  const double wanted = std::min(1.0 * std::max(before.size().width, before.size().height) / thresholds.most_samples,
                                 std::max(visible.width(), visible.height()) / thresholds.least_samples);
  const int scale = scale_for(wanted);
  const Pyramid::Colours colours = before.colours(visible, scale);

  // In pixels of the original, and then of the picture. A wide border must not make for a vast grid.
  const double step = std::max({wanted, 1.0 * scale, thresholds.finest_sample});
  const Affine slope = to_before.around(centre_of(size));
  const auto count = [&](int length, double pixel) {
    return std::min(length / std::max(step / pixel, thresholds.finest_sample), 2.0 * thresholds.most_samples);
  };
  const double across = count(size.width, std::hypot(slope.xx, slope.yx));
  const double down = count(size.height, std::hypot(slope.xy, slope.yy));
  // Large enough to tell detail from chance, and small against the picture.
  constexpr int smallest_cell = 4, largest_cell = 6, usual_cells = 64;
  const int side = std::clamp(static_cast<int>(std::max(across, down)) / usual_cells, smallest_cell, largest_cell);
  const Size grid{std::max(1, static_cast<int>(across / side)) * side,
                  std::max(1, static_cast<int>(down / side)) * side};

  const Affine to_after = Affine::resize(grid, size);
  const Homography from_grid = Homography::of(to_after).then(to_before);
  return {as_rgb(resample(after, Homography::of(to_after.inverse()), grid, before.job())),
          as_rgb(resample(*colours.pixels, Homography::of(colours.to_picture).then(from_grid.inverse()), grid,
                          before.job())),
          to_after, from_grid, side};
}

bool is_alike(const Covariance& brightness) {
  return std::abs(brightness.correlation()) >= thresholds.alike; // It may be a negative.
}

/// Fits the tones to cells that are alike as they are. Returns how far their colours may then be off.
double fit_tones(const SampledPair& pair, const Cells<Covariance>& brightness, const Job& job) {
  constexpr std::size_t fewest_cells = 8, most_samples = 4000;
  std::vector<Rect> alike;
  brightness.for_each_place([&](Point cell) {
    if (is_alike(brightness[cell]))
      alike.push_back(pair.samples_of(cell));
  });
  if (alike.size() < fewest_cells)
    return thresholds.colour_error;

  const auto in_cell = static_cast<std::size_t>(alike[0].size().area());
  std::vector<Point> trusted;
  // A stride without a factor in common with a cell's size visits all places in it.
  for (std::size_t i = 0, stride = alike.size() * in_cell / most_samples / 30 * 30 + 7; i < alike.size() * in_cell;
       i += stride) {
    const Rect& cell = alike[i / in_cell];
    const auto place = static_cast<int>(i % in_cell);
    trusted.push_back({cell.x + place % cell.width, cell.y + place / cell.width});
  }
  match_tones(*pair.expected, *pair.seen, trusted, job);

  std::vector<double> errors;
  for (const Rect& cell : alike) {
    Colour excess{};
    for (int y = cell.y; y < cell.bottom(); ++y)
      for (int i = 3 * cell.x; i < 3 * cell.right(); i += 3)
        for (std::size_t channel = 0; channel < 3; ++channel)
          excess[channel] += pair.seen->row(y)[i + channel] - pair.expected->row(y)[i + channel];
    errors.push_back(difference_of(excess, {}) / static_cast<double>(in_cell));
  }
  constexpr double most_cells = 0.75; // The rest may lie under a watermark.
  return thresholds.colour_error + thresholds.colour_spread * quantile(errors, most_cells);
}

/// A fit of tones can explain a picture by making the original blank, and a blank part fits anywhere.
bool is_recognised(const Cells<Covariance>& brightness, const Cells<Cell>& cells) {
  int lively = 0, recognised = 0;
  cells.for_each_place([&](Point cell) {
    if (cells[cell] != Cell::border && std::sqrt(brightness[cell].expected) >= thresholds.lively) {
      ++lively;
      recognised += is_alike(brightness[cell]) ? 1 : 0;
    }
  });
  return recognised >= thresholds.least_recognised * lively;
}

} // namespace

int verifying_scale(Size before) {
  return scale_for(1.0 * std::max(before.width, before.height) / thresholds.most_samples);
}

std::optional<Verification> verify(const Pyramid& before, const PixelBuffer& after, const Homography& geometry) {
  const Homography to_before = geometry.inverse();
  if (const Box shared = shared_box(to_before, before.size(), after.size());
      !(shared.width() > 0 && shared.height() > 0))
    return std::nullopt;
  const SampledPair pair = sample_both(before, after, to_before);
  Cells<Covariance> brightness(pair.cells());
  brightness.for_each_place([&](Point cell) {
    const auto is_inside = [&](Position at) { return Box::of(before.size()).holds(pair.to_before(at)); };
    if (std::ranges::all_of(corners_of(pair.samples_of(cell), -1), is_inside))
      brightness[cell] = brightness_in(pair, cell);
  });
  const double tolerance = fit_tones(pair, brightness, before.job());
  const ShownPart shown = within_borders(pair, after, before.size(), tolerance);
  const Cells<Evidence> evidence = gather_evidence(pair, shown, before.job());
  const double kept = usual_detail_kept(evidence);
  Verification result{geometry, shown, judge_cells(evidence, kept, tolerance)};

  const auto count = [&](Cell kind) { return static_cast<double>(std::ranges::count(result.cells.values(), kind)); };
  const double all = static_cast<double>(result.cells.size().area()), within = all - count(Cell::border);
  if (within == 0 || count(Cell::verified) < thresholds.least_verified * within ||
      kept < thresholds.least_usual_detail || !is_recognised(brightness, result.cells))
    return std::nullopt;
  const double foreign = judge_surround(pair, result.cells, tolerance) / all;
  result.unexplained = count(Cell::failed) / all + (foreign >= thresholds.least_foreign ? foreign : 0);
  if (kept < thresholds.soft_detail) // A blur of one sample leaves exp(-1/2) of the detail.
    result.softness = std::sqrt(-2 * std::log(kept) * pair.to_after.determinant());
  for (const Evidence& cell : evidence.values())
    result.error += (cell.colour_error + cell.detail.noise()) / within;
  return result;
}

} // namespace polyframe
