#include "develop/area_means.h"

#include <cmath>

namespace polyframe {
namespace {

/// A line of a grid, between two lines of the table.
struct GridLine {
  int before = 0;
  double share = 0;
  bool inside = false;
};

std::vector<GridLine> grid_lines(int cells, double start, double step, int length) {
  std::vector<GridLine> lines;
  lines.reserve(cells + 1);
  for (int i = 0; i <= cells; ++i) {
    const double wanted = start + i * step;
    const double at = std::clamp<double>(wanted, 0, length);
    const int before = std::min(static_cast<int>(at), length - 1);
    lines.push_back({before, at - before, std::abs(at - wanted) < 1e-6});
  }
  return lines;
}

} // namespace

AreaMeans::AreaMeans(Size size, const std::vector<Rgb>& pixels) : size_(size) {
  const std::size_t stride = size.width + 1;
  for (std::size_t channel = 0; channel < 3; ++channel) {
    std::vector<double>& sums = sums_[channel];
    sums.resize(stride * (size.height + 1));
    for (int y = 0; y < size.height; ++y) {
      double row = 0;
      for (int x = 0; x < size.width; ++x) {
        row += pixels[y * size.width + x][channel];
        sums[(y + 1) * stride + x + 1] = sums[y * stride + x + 1] + row;
      }
    }
  }
}

std::vector<float> AreaMeans::grid(Size cells, const Affine& placing, std::size_t channel) const {
  const std::vector<GridLine> columns = grid_lines(cells.width, placing.x0, placing.xx, size_.width);
  const std::vector<GridLine> rows = grid_lines(cells.height, placing.y0, placing.yy, size_.height);
  const std::size_t stride = size_.width + 1;
  const double per_area = 1 / placing.determinant();
  std::vector<double> above(columns.size());
  std::vector<double> below(columns.size());
  std::vector<float> means;
  means.reserve(cells.area());
  for (std::size_t y = 0; y < rows.size(); ++y) {
    std::ranges::transform(columns, below.begin(), [&](const GridLine& column) {
      const double* sum = &sums_[channel][rows[y].before * stride + column.before];
      const double upper = sum[0] + column.share * (sum[1] - sum[0]);
      const double lower = sum[stride] + column.share * (sum[stride + 1] - sum[stride]);
      return upper + rows[y].share * (lower - upper);
    });
    for (std::size_t x = 1; y > 0 && x < columns.size(); ++x) {
      const bool inside = rows[y - 1].inside && rows[y].inside && columns[x - 1].inside && columns[x].inside;
      means.push_back(inside ? static_cast<float>((below[x] - below[x - 1] - above[x] + above[x - 1]) * per_area)
                             : NAN);
    }
    above.swap(below);
  }
  return means;
}

} // namespace polyframe
