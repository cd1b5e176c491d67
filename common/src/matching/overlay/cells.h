#pragma once

#include <vector>

#include "raster/homography.h"

namespace polyframe {

/// A value for each cell of a grid that divides a picture evenly.
template <class Value>
class Cells {
public:
  Cells() = default;
  explicit Cells(Size size) : size_(size), values_(size.area()) {}

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] bool has(Point at) const { return at.x >= 0 && at.y >= 0 && at.x < size_.width && at.y < size_.height; }
  [[nodiscard]] Value& operator[](Point at) { return values_[std::int64_t{at.y} * size_.width + at.x]; }
  [[nodiscard]] const Value& operator[](Point at) const { return values_[std::int64_t{at.y} * size_.width + at.x]; }
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }

  template <class Visit>
  void for_each_place(const Visit& visit) const {
    for (int y = 0; y < size_.height; ++y)
      for (int x = 0; x < size_.width; ++x)
        visit(Point{x, y});
  }
  /// The cells up to `reach` from `at`, that one too.
  template <class Visit>
  void for_each_around(Point at, int reach, const Visit& visit) const {
    for (int y = at.y - reach; y <= at.y + reach; ++y)
      for (int x = at.x - reach; x <= at.x + reach; ++x)
        if (has({x, y}))
          visit(Point{x, y});
  }

private:
  Size size_;
  std::vector<Value> values_;
};

} // namespace polyframe
