#include "matching/overlay/cell_evidence.h"

namespace polyframe {
namespace {

/// By row, the columns that are clear of any border. What is shown is convex.
std::vector<std::pair<int, int>> clear_columns(const SampledPair& pair, const ShownPart& shown) {
  constexpr double reach = 2; // In samples: that of resampling, and of a host's sharpening.
  const Size size = pair.seen->size();
  const auto is_clear = [&](int x, int y) {
    const Box around{{x + 0.5 - reach, y + 0.5 - reach}, {x + 0.5 + reach, y + 0.5 + reach}};
    return std::ranges::all_of(around.corners(), [&](Position at) {
      return shown.in_after.holds(pair.to_after(at)) && shown.in_before.holds(pair.to_before(at));
    });
  };
  std::vector<std::pair<int, int>> columns(size.height, {0, size.width});
  for (int y = 0; auto& [first, end] : columns) {
    while (first < end && !is_clear(first, y))
      ++first;
    while (first < end && !is_clear(end - 1, y))
      --end;
    ++y;
  }
  return columns;
}

/// The band of a few samples' width that a blur takes first, and that resampling leaves.
Plane detail_of(const Plane& plane) {
  constexpr double finest = 0.8, coarsest = 1.4;
  Plane detail = plane.blurred(finest);
  const Plane smooth = detail.blurred(coarsest);
  std::ranges::transform(detail.values, smooth.values, detail.values.begin(), std::minus<>());
  return detail;
}

/// Both get the expected brightness beyond `columns`, so that a border's edge is no detail.
Plane brightness_plane(const PixelBuffer& own, const PixelBuffer& expected,
                       std::span<const std::pair<int, int>> columns) {
  Plane plane({own.size()});
  for (int y = 0; const auto& [first, end] : columns) {
    const auto fill = [to = plane.row(y), y](const PixelBuffer& pixels, int from, int until) {
      const std::uint8_t* row = pixels.row(y);
      for (int x = from; x < until; ++x)
        to[x] = static_cast<float>(brightness_of(row + 3 * x)) / brightness_scale;
    };
    fill(expected, 0, first);
    fill(own, first, end);
    fill(expected, end, own.size().width);
    ++y;
  }
  return plane;
}

Evidence evidence_in(const Rect& cell, const SampledPair& pair, const Plane& seen, const Plane& expected,
                     std::span<const std::pair<int, int>> columns) {
  Evidence evidence;
  Covariance& detail = evidence.detail;
  Colour sum{}, excess{}, lowest{255, 255, 255}, highest{};
  for (int y = cell.y; y < cell.bottom(); ++y) {
    const std::uint8_t *own = pair.seen->row(y), *other = pair.expected->row(y);
    for (int x = std::max(cell.x, columns[y].first); x < std::min(cell.right(), columns[y].second); ++x) {
      const float a = seen.row(y)[x], b = expected.row(y)[x];
      detail = {detail.seen + a * a, detail.expected + b * b, detail.both + a * b};
      for (std::size_t channel = 0; channel < 3; ++channel) {
        const int value = own[3 * x + channel];
        sum[channel] += value;
        excess[channel] += value - other[3 * x + channel];
        lowest[channel] = std::min(lowest[channel], value);
        highest[channel] = std::max(highest[channel], value);
      }
      ++evidence.samples;
    }
  }
  const double count = std::max(evidence.samples, 1);
  detail = {detail.seen / count, detail.expected / count, detail.both / count};
  evidence.colour = {sum[0] / count, sum[1] / count, sum[2] / count};
  evidence.colour_error = difference_of(excess, {}) / count;
  evidence.is_flat = lowest == highest;
  return evidence;
}

} // namespace

Covariance brightness_in(const SampledPair& pair, Point cell) {
  const Rect samples = pair.samples_of(cell);
  std::int64_t seen = 0, expected = 0, seen_squared = 0, expected_squared = 0, both = 0;
  for (int y = samples.y; y < samples.bottom(); ++y)
    for (int x = samples.x; x < samples.right(); ++x) {
      const int a = brightness_of(pair.seen->row(y) + 3 * x), b = brightness_of(pair.expected->row(y) + 3 * x);
      seen += a;
      expected += b;
      seen_squared += a * a;
      expected_squared += b * b;
      both += a * b;
    }
  const std::int64_t count = samples.size().area();
  const auto centred = [&](std::int64_t products, std::int64_t a, std::int64_t b) {
    return static_cast<double>(count * products - a * b) /
           static_cast<double>(count * count * brightness_scale * brightness_scale);
  };
  return {centred(seen_squared, seen, seen), centred(expected_squared, expected, expected),
          centred(both, seen, expected)};
}

Cells<Evidence> gather_evidence(const SampledPair& pair, const ShownPart& shown, const Job& job) {
  const std::vector<std::pair<int, int>> columns = clear_columns(pair, shown);
  const unsigned threads = job.sized_for(pair.seen->size().area()).threads;
  std::array<Plane, 2> details{Plane({}), Plane({})};
  parallel_for(2, threads, [&](std::size_t i) {
    details.at(i) = detail_of(brightness_plane(i == 0 ? *pair.seen : *pair.expected, *pair.expected, columns));
  });
  Cells<Evidence> all(pair.cells());
  parallel_for(all.size().height, threads, [&](std::size_t y) {
    for (Point cell{0, static_cast<int>(y)}; all.has(cell); ++cell.x)
      all[cell] = evidence_in(pair.samples_of(cell), pair, details[0], details[1], columns);
  });
  all.for_each_place([&](Point cell) {
    all.for_each_around(cell, 1, [&](Point other) {
      all[cell].detail_around = std::max(all[cell].detail_around, all[other].detail.expected);
    });
  });
  return all;
}

} // namespace polyframe
