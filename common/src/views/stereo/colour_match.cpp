#include "views/stereo/colour_match.h"

#include <cmath>
#include <numeric>

#include "polyframe/affine.h"

namespace polyframe {
namespace {

constexpr std::size_t tone_bands = 64;
using BandLevels = std::array<double, tone_bands>;

/// The mean level of the darkest 64th of the pixels, of the next, and so on.
BandLevels band_levels(const PixelBuffer& pixels, int channel) {
  std::array<double, 256> counts{};
  const std::span<const std::uint8_t> bytes = pixels.bytes();
  for (std::size_t i = channel; i < bytes.size(); i += pixels.format().channels)
    ++counts[bytes[i]];
  const double each = static_cast<double>(pixels.size().area()) / tone_bands;
  BandLevels means{};
  double below = 0;
  for (std::size_t level = 0; level < counts.size(); below += counts[level++])
    for (std::size_t band = 0; band < tone_bands; ++band) {
      const double start = each * static_cast<double>(band);
      const double shared = std::min(below + counts[level], start + each) - std::max(below, start);
      means[band] += std::max(0.0, shared) / each * static_cast<double>(level);
    }
  return means;
}

/// Joins bands of nearly one level, so that a plain sky cannot put a step into the curve.
std::vector<Position> tone_knots(const BandLevels& from, const BandLevels& to) {
  constexpr double least_gap = 16;
  std::vector<Position> knots;
  for (std::size_t first = 0, last = 0; first < tone_bands; first = last) {
    while (last < tone_bands && from[last] < from[first] + least_gap)
      ++last;
    const auto mean = [&](const BandLevels& levels) {
      return std::accumulate(levels.begin() + first, levels.begin() + last, 0.0) / static_cast<double>(last - first);
    };
    knots.push_back({mean(from), mean(to)});
  }
  return knots;
}

/// Beyond the knots, it goes on as a change of exposure would.
double tone_at(const std::vector<Position>& knots, double level) {
  const auto next = std::ranges::upper_bound(knots, level, {}, &Position::x);
  if (next == knots.begin() || next == knots.end()) {
    const Position end = next == knots.begin() ? knots.front() : knots.back();
    return end.y + (level - end.x) * std::clamp((end.y + 1) / (end.x + 1), 0.5, 2.0);
  }
  const Position previous = next[-1];
  return std::lerp(previous.y, next->y, (level - previous.x) / (next->x - previous.x));
}

class ToneDestination final : public Destination {
public:
  ToneDestination(Destination& out, const ToneCurves& curves) : out_(out), curves_(curves) {}

  void put(const Band& band) override {
    const PixelBuffer toned(band.area.size(), band.format);
    const int channels = band.format.channels;
    for (int y = 0; y < band.area.height; ++y)
      for (int channel = 0; channel < channels; ++channel) {
        const std::uint8_t *from = band.row(y), *curve = curves_[channel].data();
        std::uint8_t* to = toned.row(y);
        for (std::ptrdiff_t i = channel, end = toned.stride(); i < end; i += channels)
          to[i] = curve[from[i]];
      }
    out_.put(toned.band(Rect::of(toned.size()), {band.area.x, band.area.y}));
  }

private:
  Destination& out_;
  const ToneCurves& curves_;
};

class TonedRaster final : public Raster {
public:
  TonedRaster(RasterPtr source, const ToneCurves& curves)
      : Raster(source->size(), source->format()), source_(std::move(source)), curves_(curves) {}

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const override {
    ToneDestination toned(out, curves_);
    source_->decode(region, scale, toned, job);
  }

private:
  RasterPtr source_;
  ToneCurves curves_;
};

} // namespace

std::optional<ToneCurves> match_tones(const Raster& model, const Raster& view, const Job& job) {
  PixelBuffer wanted(model.size(), model.format()), given(view.size(), view.format());
  model.decode(Rect::of(model.size()), 1, wanted, job);
  view.decode(Rect::of(view.size()), 1, given, job);
  // Against a grey view only the brightness can be matched, for which green stands.
  const bool in_colour = model.format().channels == 3 && view.format().channels == 3;
  const auto levels = [&](const PixelBuffer& pixels, int channel) {
    return band_levels(pixels, in_colour ? channel : pixels.format().channels / 2);
  };
  ToneCurves curves{};
  bool differs = false;
  for (int channel = 0; channel < view.format().channels; ++channel) {
    const BandLevels from = levels(given, channel);
    const std::vector<Position> knots = tone_knots(from, levels(wanted, channel));
    for (int level = 0; level < 256; ++level)
      curves[channel][level] = static_cast<std::uint8_t>(std::lround(std::clamp(tone_at(knots, level), 0.0, 255.0)));
    double change = 0;
    for (const double level : from)
      change += std::abs(tone_at(knots, level) - level) / tone_bands;
    differs = differs || change > 0.75;
  }
  return differs ? std::optional(curves) : std::nullopt;
}

RasterPtr toned_raster(RasterPtr source, const ToneCurves& curves) {
  return std::make_shared<TonedRaster>(std::move(source), curves);
}

} // namespace polyframe
