#include "develop/preview_overlay.h"

#include <cmath>

// A preview is the raw picture cut and scaled, and may have only 80x60 pixels: too few for matching points. So this
// searches for the scale and shift at which their green channels correlate best.

namespace polyframe {
namespace {

constexpr std::size_t green_channel = 1;

/// The box of the picture that the whole preview covers: its centre's x and y, its width and its height.
using Cover = std::array<double, 4>;

struct Resemblance {
  double correlation = -1;
  double picture_contrast = 0; ///< A standard deviation.
  double preview_contrast = 0;
};

class OverlaySearch {
public:
  OverlaySearch(const AreaMeans& picture, const AreaMeans& preview, const Cover& expected)
      : expected_(expected), picture_(picture),
        preview_(preview), cells_{std::min(preview.size().width, 64), std::min(preview.size().height, 48)},
        shown_(preview_grid(green_channel)) {}

  [[nodiscard]] Resemblance resemblance(const Cover& cover) const {
    const std::vector<float> raw = picture_grid(cover, green_channel);
    double count = 0, sum_a = 0, sum_b = 0, sum_aa = 0, sum_bb = 0, sum_ab = 0;
    for (std::size_t i = 0; i < raw.size(); ++i)
      if (const double a = raw[i], b = shown_[i]; !std::isnan(a)) {
        ++count;
        sum_a += a;
        sum_b += b;
        sum_aa += a * a;
        sum_bb += b * b;
        sum_ab += a * b;
      }
    if (2 * count < static_cast<double>(raw.size()))
      return {};
    const auto spread = [&](double sum, double squares) {
      return std::sqrt(std::max(squares / count - sum * sum / (count * count), 1e-9));
    };
    const double a = spread(sum_a, sum_aa);
    const double b = spread(sum_b, sum_bb);
    return {(sum_ab / count - sum_a * sum_b / (count * count)) / (a * b), a, b};
  }

  /// A smooth scene, such as a sky, fits about as well at any zoom. So each move from the expected cover has a price.
  [[nodiscard]] double merit(const Cover& cover) const {
    double moved = 0;
    for (std::size_t i = 0; i < cover.size(); ++i)
      moved += std::abs(cover[i] - expected_[i]) / expected_[2 + i % 2];
    return resemblance(cover).correlation - 0.1 * moved;
  }

  /// Moves each of the four numbers for as long as that helps, by ever smaller steps.
  [[nodiscard]] Cover refined(Cover cover) const {
    double best = merit(cover);
    for (const double step : {1 / 50., 1 / 150., 1 / 450.})
      for (int round = 0, moves = 1; moves > 0 && round < 6; ++round) {
        moves = 0;
        for (std::size_t i = 0; i < 2 * cover.size(); ++i) {
          Cover moved = cover;
          moved[i / 2] += (i % 2 == 0 ? step : -step) * cover[2 + i / 2 % 2];
          if (const double found = merit(moved); found > best) {
            best = found;
            cover = moved;
            ++moves;
          }
        }
      }
    return cover;
  }

  [[nodiscard]] std::vector<ColourPair> pairs(const Cover& cover) const {
    std::vector<ColourPair> all(cells_.area());
    for (std::size_t channel = 0; channel < 3; ++channel) {
      const std::vector<float> raw = picture_grid(cover, channel);
      const std::vector<float> shown = preview_grid(channel);
      for (std::size_t i = 0; i < all.size(); ++i) {
        all[i].raw[channel] = raw[i];
        all[i].shown[channel] = shown[i];
      }
    }
    std::vector<ColourPair> inner;
    for (int y = 1; y + 1 < cells_.height; ++y)
      for (int x = 1; x + 1 < cells_.width; ++x) {
        ColourPair pair = all[y * cells_.width + x];
        float step = 0;
        for (const int neighbour : {-1, 1, -cells_.width, cells_.width})
          for (std::size_t channel = 0; channel < 3; ++channel)
            step = std::max(step, std::abs(all[y * cells_.width + x + neighbour].shown[channel] - pair.shown[channel]));
        pair.trust = 1 / (1 + 50 * step * step);
        if (!std::isnan(pair.raw[0]))
          inner.push_back(pair);
      }
    return inner;
  }

private:
  [[nodiscard]] std::vector<float> preview_grid(std::size_t channel) const {
    return preview_.grid(cells_, Affine::resize(cells_, preview_.size()), channel);
  }

  [[nodiscard]] std::vector<float> picture_grid(const Cover& cover, std::size_t channel) const {
    const auto [x, y, width, height] = cover;
    return picture_.grid(cells_, {width / cells_.width, 0, x - width / 2, 0, height / cells_.height, y - height / 2},
                         channel);
  }

  Cover expected_;
  const AreaMeans& picture_;
  const AreaMeans& preview_;
  Size cells_;
  std::vector<float> shown_;
};

/// A preview of another shape is stretched, has black bars or is cut, and one of any shape may be zoomed.
std::vector<Cover> likely_covers(Position corner, Position size, Size preview) {
  const Position centre{corner.x + size.x / 2, corner.y + size.y / 2};
  std::vector<Cover> covers{{centre.x, centre.y, size.x, size.y}};
  const auto [cut, barred] = std::minmax({size.x / preview.width, size.y / preview.height});
  for (const double scale : {barred, cut, cut / 1.1, cut / 1.25, cut / 1.5, cut / 2})
    covers.push_back({centre.x, centre.y, scale * preview.width, scale * preview.height});
  return covers;
}

} // namespace

std::vector<ColourPair> pair_colours(const AreaMeans& picture, Position area_corner, Position area_size,
                                     const AreaMeans& preview) {
  const std::vector<Cover> covers = likely_covers(area_corner, area_size, preview.size());
  const OverlaySearch search(picture, preview, covers[0]);
  // A blank scene, such as a wall or the night, fits anywhere.
  constexpr double blank = 0.02;
  if (const Resemblance plain = search.resemblance(covers[0]);
      std::max(plain.picture_contrast, plain.preview_contrast) < blank)
    return search.pairs(covers[0]);
  const Cover cover =
      search.refined(std::ranges::max(covers, {}, [&](const Cover& each) { return search.merit(each); }));
  return search.resemblance(cover).correlation > 0.7 ? search.pairs(cover) : std::vector<ColourPair>();
}

} // namespace polyframe
