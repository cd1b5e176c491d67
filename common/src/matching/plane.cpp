#include "matching/plane.h"

#include <cmath>
#include <numeric>

#include "platform/wide_vectors.h"
#include "raster/homography.h"

namespace polyframe {
namespace {

/// For each of `count` places along one axis, `length` Gaussian weights of the samples from `first` on.
struct GaussianTaps {
  int length;
  std::vector<int> first;
  std::vector<float> weights;

  GaussianTaps(int count, double start, double step, int available) {
    // The source's own cells blur a little. Below 0.6, a sampled Gaussian no longer has its centre where it should.
    const double sigma = std::sqrt(std::max(step * step - 0.15, 0.36));
    const int reach = static_cast<int>(std::ceil(3 * sigma));
    length = std::min(2 * reach, available);
    weights.resize(static_cast<std::size_t>(count) * length);
    for (int i = 0; i < count; ++i) {
      const double centre = std::clamp(start + (i + 0.5) * step - 0.5, -0.5, available - 0.5);
      const int lowest = static_cast<int>(std::floor(centre)) - reach + 1;
      first.push_back(std::clamp(lowest, 0, available - length));
      float* own = &weights[static_cast<std::size_t>(i) * length];
      for (int at = lowest; at < lowest + 2 * reach; ++at) {
        const auto distance = static_cast<float>((at - centre) / sigma);
        own[std::clamp(at, 0, available - 1) - first.back()] += std::exp(-distance * distance / 2);
      }
      const float total = std::accumulate(own, own + length, 0.F);
      std::for_each(own, own + length, [total](float& weight) { weight /= total; });
    }
  }
};

/// Resamples the columns and turns them into rows, so that two passes do both axes with loops that vectorise.
std::vector<float> filter_and_transpose(const float* from, std::ptrdiff_t stride, int columns,
                                        const GaussianTaps& taps) {
  constexpr std::size_t batch = 8;
  const std::size_t count = taps.first.size();
  std::vector<float> result(count * columns);
  std::vector<float> sums(batch * columns);
  for (std::size_t top = 0; top < count; top += batch) {
    const std::size_t rows = std::min(batch, count - top);
    std::ranges::fill(sums, 0.F);
    with_wide_vectors([&] {
      for (std::size_t i = 0; i < rows; ++i)
        for (int tap = 0; tap < taps.length; ++tap) {
          const float weight = taps.weights[(top + i) * taps.length + tap];
          const float* source = from + (taps.first[top + i] + tap) * stride;
          float* sum = &sums[i * columns];
          for (int x = 0; x < columns; ++x)
            sum[x] += weight * source[x];
        }
    });
    for (int x = 0; x < columns; ++x)
      for (std::size_t i = 0; i < rows; ++i)
        result[x * count + top + i] = sums[i * columns + x];
  }
  return result;
}

/// Away from the edges nothing needs clamping, which is much of the work.
template <bool near_edge>
void interpolate_square(const Plane& plane, const Affine& to_plane, int side, float* out) {
  const auto [width, height] = plane.size();
  const auto inside = [](float place, int length) {
    return near_edge ? std::min(static_cast<float>(length - 1), std::max(0.F, place)) : place;
  };
  const auto step_x = static_cast<float>(to_plane.xx), step_y = static_cast<float>(to_plane.yx);
  for (int line = 0; line < side; ++line) {
    const Position start = to_plane({0.5, line + 0.5});
    auto next_x = static_cast<float>(start.x - 0.5), next_y = static_cast<float>(start.y - 0.5);
    for (int i = 0; i < side; ++i, next_x += step_x, next_y += step_y) {
      const float x = inside(next_x, width), y = inside(next_y, height);
      const int left = static_cast<int>(x), top = static_cast<int>(y);
      const float* upper = plane.row(top) + left;
      const float* lower = !near_edge || top + 1 < height ? upper + width : upper;
      const int right = !near_edge || left + 1 < width ? 1 : 0;
      const float across = x - static_cast<float>(left);
      const float above = upper[0] + (upper[right] - upper[0]) * across;
      const float below = lower[0] + (lower[right] - lower[0]) * across;
      *out++ = above + (below - above) * (y - static_cast<float>(top));
    }
  }
}

} // namespace

Grid Grid::over(Size picture, Position step) {
  const auto cells = [](int length, double each) { return std::max(1, static_cast<int>(length / each + 1e-6)); };
  return {{cells(picture.width, step.x), cells(picture.height, step.y)}, {}, step};
}

void Plane::read_square(const Affine& to_plane, int side, float* out) const {
  const auto [width, height] = size();
  const auto [from, to] = box_around(to_plane, {0, 0, side, side});
  if (from.x >= 1 && from.y >= 1 && to.x <= width - 1 && to.y <= height - 1)
    interpolate_square<false>(*this, to_plane, side, out);
  else
    interpolate_square<true>(*this, to_plane, side, out);
}

Plane Plane::halved() const {
  Plane half({{size().width / 2, size().height / 2}, grid.corner, {2 * grid.step.x, 2 * grid.step.y}});
  for (int y = 0; y < half.size().height; ++y) {
    const float *upper = row(2 * y), *lower = row(2 * y + 1);
    float* to = half.row(y);
    for (std::ptrdiff_t x = 0, width = half.size().width; x < width; ++x)
      to[x] = (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1]) / 4;
  }
  return half;
}

Plane Plane::blurred(double sigma) const {
  const auto [width, height] = size();
  const int reach = static_cast<int>(2.5 * sigma + 0.6);
  std::vector<float> weights(reach + 1);
  for (int i = 0; i <= reach; ++i)
    weights[i] = static_cast<float>(std::exp(-i * i / (2 * sigma * sigma)));
  const float total = 2 * std::accumulate(weights.begin(), weights.end(), 0.F) - 1;
  weights[0] /= 2; // The middle is added twice.
  const auto add = [&, count = width](float* sum, int distance, const float* a, const float* b) {
    const float weight = weights[distance] / total;
    for (int x = 0; x < count; ++x)
      sum[x] += weight * (a[x] + b[x]);
  };
  Plane result(grid);
  std::vector<float> padded(width + 2 * reach);
  float* line = &padded[reach];
  for (int y = 0; y < height; ++y) {
    std::fill_n(line, width, 0.F);
    for (int i = 0; i <= reach; ++i)
      add(line, i, row(std::max(y - i, 0)), row(std::min(y + i, height - 1)));
    std::fill_n(padded.begin(), reach, line[0]);
    std::fill_n(line + width, reach, line[width - 1]);
    for (int i = 0; i <= reach; ++i)
      add(result.row(y), i, line - i, line + i);
  }
  return result;
}

Plane Plane::resampled(const Grid& onto) const {
  const Affine to_own = onto.to_picture().then(grid.to_picture().inverse());
  GaussianTaps across(onto.size.width, to_own.x0, to_own.xx, size().width);
  const GaussianTaps down(onto.size.height, to_own.y0, to_own.yy, size().height);
  const int left = across.first.front();
  for (int& first : across.first)
    first -= left;
  const std::vector<float> turned =
      filter_and_transpose(row(0) + left, size().width, across.first.back() + across.length, down);
  Plane result({});
  result.grid = onto;
  result.values = filter_and_transpose(turned.data(), onto.size.height, onto.size.height, across);
  return result;
}

} // namespace polyframe
