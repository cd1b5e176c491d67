#include "matching/disparity.h"

#include <cmath>

namespace polyframe {
namespace {

struct BytePlane {
  Size size;
  Bytes values;

  explicit BytePlane(Size plane_size) : size(plane_size), values(size.area()) {}
  [[nodiscard]] const std::uint8_t* at(int x, int y) const { return &values[std::int64_t{y} * size.width + x]; }

  [[nodiscard]] BytePlane halved() const {
    BytePlane half({size.width / 2, size.height / 2});
    auto to = half.values.begin();
    for (int y = 0; y + 1 < size.height; y += 2)
      for (int x = 0; x + 1 < size.width; x += 2)
        *to++ = static_cast<std::uint8_t>((at(x, y)[0] + at(x, y)[1] + at(x, y + 1)[0] + at(x, y + 1)[1] + 2) / 4);
    return half;
  }
};

/// From the full size down to a size small enough to search everywhere.
std::vector<BytePlane> pyramid_of(const Raster& raster) {
  std::vector<BytePlane> levels{BytePlane(raster.size())};
  Canvas green{levels[0].values.data(), {}, Sample::u8, 1, raster.size().width};
  green.channel_offsets[1] = 0;
  CanvasDestination destination(green);
  Progress progress({}, 0);
  Warning warning;
  raster.decode(Rect::of(raster.size()), 1, destination, {1, progress, warning});
  while (levels.back().size.area() > 60'000 && std::min(levels.back().size.width, levels.back().size.height) >= 64)
    levels.push_back(levels.back().halved());
  return levels;
}

/// Normalised correlation, which ignores the views' differences in exposure, of a square with every `step`th pixel.
/// -1 off the edge or without detail.
template <int radius>
double correlation(const BytePlane& left, const BytePlane& right, Point at, Point shift, int step = 1) {
  const int reach = radius * step;
  const Point in_right{at.x - shift.x, at.y - shift.y};
  for (const Point centre : {at, in_right})
    if (centre.x < reach || centre.y < reach || centre.x + reach > left.size.width ||
        centre.y + reach > left.size.height)
      return -1;
  int sum_a = 0, sum_b = 0, sum_aa = 0, sum_bb = 0, sum_ab = 0;
  for (int y = -reach; y < reach; y += step) {
    const std::uint8_t* a = left.at(at.x - reach, at.y + y);
    const std::uint8_t* b = right.at(in_right.x - reach, in_right.y + y);
    for (int x = 0; x < 2 * radius; ++x, a += step, b += step) {
      sum_a += *a;
      sum_b += *b;
      sum_aa += *a * *a;
      sum_bb += *b * *b;
      sum_ab += *a * *b;
    }
  }
  constexpr double count = 4 * radius * radius;
  const double spread_a = sum_aa - 1.0 * sum_a * sum_a / count;
  const double spread_b = sum_bb - 1.0 * sum_b * sum_b / count;
  return std::min(spread_a, spread_b) < count ? -1
                                              : (sum_ab - 1.0 * sum_a * sum_b / count) / std::sqrt(spread_a * spread_b);
}

struct Candidate {
  Point shift;
  double score = -1;
};

Candidate best_near(const BytePlane& left, const BytePlane& right, Point at, Point guess, Point reach) {
  Candidate best{guess};
  for (int dy = -reach.y; dy <= reach.y; ++dy)
    for (int dx = -reach.x; dx <= reach.x; ++dx) {
      const Point shift{guess.x + dx, guess.y + dy};
      // Along an edge, or in a pattern, the smallest of equal shifts is the likeliest.
      const double score = correlation<8>(left, right, at, shift) - 1e-4 * (std::abs(dx) + std::abs(dy));
      if (score > best.score)
        best = {shift, score};
    }
  return best;
}

struct Vote {
  Point shift;
  double weight;
};

/// Follows one patch from the coarsest level to the finest.
std::optional<Vote> track(const std::vector<BytePlane>& left, const std::vector<BytePlane>& right, double across,
                          double down, Point reach) {
  Candidate match;
  double worst = 1;
  for (std::size_t level = left.size(); level-- > 0;) {
    const Size size = left[level].size;
    const Point at{static_cast<int>(size.width * (0.5 + across)), static_cast<int>(size.height * (0.5 + down))};
    const bool coarsest = level + 1 == left.size();
    const Point guess{2 * match.shift.x, 2 * match.shift.y};
    match = best_near(left[level], right[level], at, guess, coarsest ? reach : Point{2, 2});
    if (coarsest && match.score < 0.7)
      return std::nullopt;
    worst = std::min(worst, match.score);
  }
  // The main subject is taken to be what fills the middle.
  const double nearness = std::exp(-(across * across + down * down) / (2 * 0.09 * 0.09));
  return Vote{match.shift, nearness * std::max(0.02, worst * std::abs(worst))};
}

int weighted_median(std::vector<Vote>& votes, int Point::*axis) {
  std::ranges::sort(votes, {}, [&](const Vote& vote) { return vote.shift.*axis; });
  double balance = 0;
  for (const Vote& vote : votes)
    balance += vote.weight / 2;
  return std::ranges::find_if(votes, [&](const Vote& vote) { return (balance -= vote.weight) <= 0; })->shift.*axis;
}

/// The error across the baseline varies over the picture, and depth hides it in small patches.
/// This is the one that fits the middle third best, near the subject's shift.
int error_in_middle(const BytePlane& left, const BytePlane& right, Point subject, int Point::*axis) {
  constexpr int radius = 64;
  const int step = std::max(1, (std::min(left.size.width, left.size.height) + 3 * radius) / (6 * radius));
  const Point middle{left.size.width / 2, left.size.height / 2};
  Candidate best{subject, std::max(0.5, correlation<radius>(left, right, middle, subject, step))};
  for (int i = 0; i < 25; ++i) {
    const Point shift{subject.x + i % 5 - 2, subject.y + i / 5 - 2};
    if (const double score = correlation<radius>(left, right, middle, shift, step); score > best.score)
      best = {shift, score};
  }
  return best.shift.*axis;
}

} // namespace

std::optional<Point> measure_disparity(const Raster& left, const Raster& right, bool sideways) {
  const std::vector<BytePlane> left_levels = pyramid_of(left);
  const std::vector<BytePlane> right_levels = pyramid_of(right);
  const Size coarse = left_levels.back().size;
  const auto reach_in = [](int length, bool along_baseline) {
    return std::min(length / (along_baseline ? 4 : 10), 80);
  };
  const Point reach{reach_in(coarse.width, !sideways), reach_in(coarse.height, sideways)};
  std::vector<Vote> votes;
  for (int row = -5; row <= 5; ++row)
    for (int column = -5; column <= 5; ++column)
      if (const auto vote = track(left_levels, right_levels, column * 0.06, row * 0.06, reach))
        votes.push_back(*vote);
  if (votes.size() < 4)
    return std::nullopt;
  Point shift{weighted_median(votes, &Point::x), weighted_median(votes, &Point::y)};
  const auto across = sideways ? &Point::x : &Point::y;
  shift.*across = error_in_middle(left_levels[0], right_levels[0], shift, across);
  return shift;
}

} // namespace polyframe
