#pragma once

#include <algorithm>
#include <cstdint>

namespace polyframe {

struct Point {
  int x = 0;
  int y = 0;
  bool operator==(const Point&) const = default;
};

struct Size {
  int width = 0;
  int height = 0;

  [[nodiscard]] constexpr std::int64_t area() const { return std::int64_t{width} * height; }
  /// The size of a decode at 1/`scale`.
  [[nodiscard]] constexpr Size reduced(int scale) const {
    return {(width + scale - 1) / scale, (height + scale - 1) / scale};
  }
  bool operator==(const Size&) const = default;
};

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  [[nodiscard]] static constexpr Rect of(Size size, Point at = {}) { return {at.x, at.y, size.width, size.height}; }
  [[nodiscard]] constexpr Size size() const { return {width, height}; }
  [[nodiscard]] constexpr int right() const { return x + width; }
  [[nodiscard]] constexpr int bottom() const { return y + height; }
  [[nodiscard]] constexpr bool empty() const { return width <= 0 || height <= 0; }
  [[nodiscard]] constexpr Rect moved(int dx, int dy) const { return {x + dx, y + dy, width, height}; }
  [[nodiscard]] constexpr Rect intersected(const Rect& other) const {
    const int left = std::max(x, other.x);
    const int top = std::max(y, other.y);
    return {left, top, std::min(right(), other.right()) - left, std::min(bottom(), other.bottom()) - top};
  }
  /// The smallest rectangle that holds both. Either may be empty.
  [[nodiscard]] constexpr Rect united(const Rect& other) const {
    if (empty() || other.empty())
      return empty() ? other : *this;
    const int left = std::min(x, other.x);
    const int top = std::min(y, other.y);
    return {left, top, std::max(right(), other.right()) - left, std::max(bottom(), other.bottom()) - top};
  }
  bool operator==(const Rect&) const = default;
};

} // namespace polyframe
