#include "matching/features/features.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace polyframe {
namespace {

constexpr int blurs_per_octave = 3;
constexpr std::array<Point, 8> edge_directions{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

double sigma_of_blur(double index) {
  return std::exp2(index / blurs_per_octave);
}

struct Blob {
  Position at;
  double blur; ///< The index among the octave's blurs, with a fraction.
  float strength;
};

/// Three rows each of three neighbouring differences of blurs.
using Neighbourhood = std::array<std::array<const float*, 3>, 3>;

std::optional<Blob> blob_at(const Neighbourhood& around, int x, int y, int blur) {
  const auto& [above, middle, below] = around[1];
  const float value = middle[x];
  for (const auto& rows : around)
    for (const float* row : rows)
      for (int column = x - 1; column <= x + 1; ++column)
        if (value > 0 ? row[column] > value : row[column] < value)
          return std::nullopt;
  const double xx = middle[x - 1] + middle[x + 1] - 2 * value, yy = above[x] + below[x] - 2 * value;
  const double xy = (above[x - 1] + below[x + 1] - above[x + 1] - below[x - 1]) / 4;
  const double determinant = xx * yy - xy * xy;
  if (14 * determinant <= (xx + yy) * (xx + yy)) // An edge, which fixes no place along it.
    return std::nullopt;
  const double dx = (middle[x + 1] - middle[x - 1]) / 2, dy = (below[x] - above[x]) / 2;
  const double finer = around[0][1][x], coarser = around[2][1][x], bend = 2 * value - finer - coarser;
  return Blob{{x + 0.5 + std::clamp((xy * dy - yy * dx) / determinant, -1.0, 1.0),
               y + 0.5 + std::clamp((xy * dx - xx * dy) / determinant, -1.0, 1.0)},
              blur + (bend == 0 ? 0 : (coarser - finer) / (2 * bend)),
              value};
}

std::vector<Blob> find_blobs(const std::vector<Plane>& blurs) {
  constexpr int margin = 4;
  constexpr float faintest = 0.06F;
  const auto [width, height] = blurs[0].size();
  std::vector<float> differences(std::size_t{3} * (blurs_per_octave + 2) * width);
  const auto difference = [&, stride = width](int blur, int y) { return &differences[(blur * 3 + y % 3) * stride]; };
  std::vector<Blob> blobs;
  std::vector<int> peaks(width);
  for (int y = margin - 2; y < height - margin; ++y) {
    for (int blur = 0; blur < blurs_per_octave + 2; ++blur)
      std::transform(blurs[blur].row(y + 1), blurs[blur].row(y + 1) + width, blurs[blur + 1].row(y + 1),
                     difference(blur, y + 1), std::minus<>());
    for (int blur = 1; blur <= blurs_per_octave && y >= margin; ++blur) {
      Neighbourhood around;
      for (int i = 0; i < 9; ++i)
        around[i / 3][i % 3] = difference(blur + i / 3 - 1, y + i % 3 - 1);
      const auto [above, middle, below] = around[1];
      for (int x = margin; x < width - margin; ++x) {
        const float value = middle[x], left = middle[x - 1], right = middle[x + 1], up = above[x], down = below[x];
        peaks[x] = ((value > faintest) & (value > left) & (value >= right) & (value > up) & (value >= down)) |
                   ((value < -faintest) & (value < left) & (value <= right) & (value < up) & (value <= down));
      }
      for (int x = margin; x < width - margin; ++x)
        if (peaks[x] != 0)
          if (const auto blob = blob_at(around, x, y, blur))
            blobs.push_back(*blob);
    }
  }
  return blobs;
}

/// Keeps the strongest of each part of the plane, so that a caption or a tree does not take all the places.
void keep_spread(std::vector<Blob>& blobs, Size size, std::size_t count) {
  if (blobs.size() <= count)
    return;
  std::ranges::stable_sort(blobs, std::greater<>(), [](const Blob& blob) { return std::abs(blob.strength); });
  const double side = std::sqrt(4.0 * static_cast<double>(size.area()) / static_cast<double>(count));
  const int columns = static_cast<int>(size.width / side) + 1;
  std::vector<int> taken(columns * (static_cast<std::size_t>(size.height / side) + 1));
  std::vector<std::pair<int, Blob>> ranked;
  ranked.reserve(blobs.size());
  for (const Blob& blob : blobs)
    ranked.emplace_back(taken[static_cast<int>(blob.at.y / side) * columns + static_cast<int>(blob.at.x / side)]++,
                        blob);
  std::ranges::stable_sort(ranked, {}, &std::pair<int, Blob>::first);
  blobs.resize(count);
  for (std::size_t i = 0; i < count; ++i)
    blobs[i] = ranked[i].second;
}

std::array<std::uint8_t, 128> edges_around(const Plane& plane, Position at, double sigma) {
  constexpr int side = 16, padded = side + 2;
  const double step = 0.85 * sigma;
  std::array<float, std::size_t{padded} * padded> square;
  plane.read_square({step, 0, at.x - step * padded / 2, 0, step, at.y - step * padded / 2}, padded, square.data());
  // A sample counts towards the two nearest squares each way. The outermost rows and columns are dropped.
  const auto share_of_next = [](int i) { return (static_cast<float>((i + 2) % 4) + 0.5F) / 4; };
  std::array<std::array<float, 48>, 6> sums{};
  for (int y = 0; y < side; ++y) {
    std::array<float, 48> line{};
    for (int x = 0; x < side; ++x) {
      const float* value = &square[(y + 1) * padded + x + 1];
      const float dx = value[1] - value[-1], dy = value[padded] - value[-padded];
      const float across = std::abs(dx), down = std::abs(dy);
      const int leftward = dx < 0, upward = dy<0, steep = down> across;
      const int axis = steep * (2 + 4 * upward) + (1 - steep) * 4 * leftward;
      const int diagonal = 1 + 4 * upward + 2 * (leftward ^ upward);
      const float straight = std::abs(across - down), slanted = std::min(across, down) * std::numbers::sqrt2_v<float>;
      float* cell = &line[(x + 2) / 4 * 8];
      const float next = share_of_next(x);
      cell[axis] += straight * (1 - next);
      cell[diagonal] += slanted * (1 - next);
      cell[8 + axis] += straight * next;
      cell[8 + diagonal] += slanted * next;
    }
    for (std::size_t i = 0; i < line.size(); ++i) {
      sums[(y + 2) / 4][i] += line[i] * (1 - share_of_next(y));
      sums[(y + 2) / 4 + 1][i] += line[i] * share_of_next(y);
    }
  }
  std::array<float, 128> inner;
  for (std::size_t y = 0; y < 4; ++y)
    std::copy_n(&sums[y + 1][8], 32, &inner[y * 32]);
  const float gain = 1 / (std::accumulate(inner.begin(), inner.end(), 0.F) + 1e-6F);
  std::array<std::uint8_t, 128> edges;
  // Roots keep one strong edge from outweighing the rest.
  std::ranges::transform(inner, edges.begin(), [gain](float sum) {
    return static_cast<std::uint8_t>(std::min(255.F, 700 * std::sqrt(sum * gain)));
  });
  return edges;
}

int edge_difference(const Feature& a, const Feature& b) {
  const auto first = a.edges, second = b.edges; // A sanitizer checks a copy once, and not byte by byte.
  int sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i)
    sum += std::abs(first[i] - second[i]);
  return sum;
}

} // namespace

std::vector<Feature> find_features(Plane plane, std::size_t per_octave, const Job& job) {
  std::vector<Feature> features;
  for (double cell = 1; std::min(plane.size().width, plane.size().height) >= 12; cell *= 2) {
    std::vector<Plane> blurs;
    blurs.push_back(std::move(plane));
    for (int i = 1; i < blurs_per_octave + 3; ++i) {
      job.check_cancel();
      blurs.push_back(blurs.back().blurred(std::sqrt(sigma_of_blur(2 * i) - sigma_of_blur(2 * i - 2))));
    }
    std::vector<Blob> blobs = find_blobs(blurs);
    keep_spread(blobs, blurs[0].size(), per_octave);
    for (const Blob& blob : blobs) {
      const double sigma = sigma_of_blur(blob.blur);
      features.push_back({{blob.at.x * cell, blob.at.y * cell},
                          sigma * cell,
                          blob.strength > 0,
                          edges_around(blurs[std::lround(blob.blur)], blob.at, sigma)});
    }
    plane = blurs[blurs_per_octave].halved();
  }
  return features;
}

std::vector<Feature> turned_features(std::span<const Feature> features, const Affine& turn, bool negative) {
  const auto turned = [&](int x, int y) {
    return Point{static_cast<int>(turn.xx * x + turn.xy * y), static_cast<int>(turn.yx * x + turn.yy * y)};
  };
  std::array<std::ptrdiff_t, 128> places;
  for (int i = 0; i < 128; ++i) {
    const Point square = turned(i / 8 % 4 * 2 - 3, i / 32 * 2 - 3);
    const Point edge = edge_directions[(i + (negative ? 4 : 0)) % 8];
    places[i] = (square.y + 3) * 16 + (square.x + 3) * 4 +
                (std::ranges::find(edge_directions, turned(edge.x, edge.y)) - edge_directions.begin());
  }
  std::vector<Feature> result;
  for (const Feature& feature : features) {
    result.push_back({turn(feature.at), feature.size, feature.bright != negative});
    for (std::size_t i = 0; i < places.size(); ++i)
      result.back().edges[places[i]] = feature.edges[i];
  }
  return result;
}

std::vector<FeatureMatch> match_features(std::span<const Feature> from, std::span<const Feature> to, std::size_t count,
                                         const Job& job) {
  std::array<std::vector<const Feature*>, 2> by_brightness;
  for (const Feature& feature : to)
    by_brightness[feature.bright ? 1 : 0].push_back(&feature);
  job.check_cancel();
  using Rival = std::pair<int, const Feature*>;
  std::vector<FeatureMatch> matches;
  for (const Feature& feature : from) {
    constexpr int unlike = 5000; // What unrelated features differ by.
    std::vector<Rival> best(count + 1, {unlike, nullptr});
    for (const Feature* other : by_brightness[feature.bright ? 1 : 0])
      if (const int difference = edge_difference(feature, *other); difference < best.back().first) {
        best.pop_back();
        best.insert(std::ranges::upper_bound(best, difference, {}, &Rival::first), {difference, other});
      }
    for (const auto& [difference, other] : std::span(best).first(count))
      if (other != nullptr)
        matches.push_back({&feature, other, (difference + 1.0) / (best.back().first + 1.0)});
  }
  std::ranges::stable_sort(matches, {}, &FeatureMatch::doubt);
  return matches;
}

} // namespace polyframe
