#include "views/stereo/warp.h"

#include <cstring>
#include <numbers>

#include "platform/wide_vectors.h"
#include "views/stereo/lanes.h"
#include "views/stereo/source_rows.h"

namespace polyframe {
namespace {

/// The filters work on runs of red, green and blue, and may touch this many values beyond a run.
constexpr std::ptrdiff_t rgb = 3, overreach = 2;

/// Lanczos weights with three lobes, for each fraction of a pixel. Twelve taps serve where the picture is halved.
template <int taps>
class LanczosFilter {
public:
  [[nodiscard]] static const LanczosFilter& get() {
    static const LanczosFilter filter;
    return filter;
  }

  /// A place as `apply` takes it, for a run that starts with pixel `origin`.
  [[nodiscard]] static unsigned fixed(double place, int origin) {
    // Rounding comes before the origin is taken off, so that a pixel does not depend on the window that it is in.
    constexpr int lead = 64;
    return static_cast<int>(place * phases + ((lead - taps / 2.0 + 0.5) * phases + 0.5)) - (origin + lead) * phases;
  }

  void apply(const float* run, unsigned place, float* to) const {
    const float* from = run + place / phases * rgb;
    const std::array<TwoPixels, taps / 2>& weights = weights_[place % phases].pairs;
    TwoPixels sum, pair;
    std::memcpy(&pair, from, sizeof pair);
    sum = weights[0] * pair;
    for (int i = 1; i < taps / 2; ++i) {
      std::memcpy(&pair, from + 2 * rgb * i, sizeof pair);
      sum += weights[i] * pair;
    }
    sum += __builtin_shufflevector(sum, sum, 3, 4, 5, 6, 7, 0, 1, 2);
    const Lanes pixel = __builtin_shufflevector(sum, sum, 0, 1, 2, 3);
    std::memcpy(to, &pixel, sizeof pixel);
  }

private:
  static constexpr int phases = 64;
  using TwoPixels = float __attribute__((vector_size(32)));
  /// Aligned for the widest vectors, whatever this file is compiled for.
  struct alignas(32) Weights {
    std::array<TwoPixels, taps / 2> pairs;
  };

  LanczosFilter() {
    const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x); };
    for (int phase = 0; phase < phases; ++phase) {
      std::array<double, taps> curve{};
      double total = 0;
      for (int i = 0; i < taps; ++i) {
        const double distance = (i + 1 - taps / 2.0 - 1.0 * phase / phases) * 6 / taps;
        total += curve[i] = sinc(distance) * sinc(distance / 3);
      }
      for (int i = 0; i < taps * rgb; ++i)
        weights_[phase].pairs[i / (2 * rgb)][i % (2 * rgb)] = static_cast<float>(curve[i / rgb] / total);
    }
  }

  std::array<Weights, phases> weights_{};
};

/// The pixels that the filter reads for `area`. They may reach beyond the source.
Rect filter_reach(const Homography& to_source, const Rect& area, Size taps) {
  const auto [from, to] = box_around(to_source, area);
  const auto whole = [](double place) { return static_cast<int>(std::floor(place)); };
  const Point corner{whole(from.x) - taps.width / 2 - 1, whole(from.y) - taps.height / 2 - 1};
  return {corner.x, corner.y, whole(to.x) + taps.width / 2 + 2 - corner.x,
          whole(to.y) + taps.height / 2 + 2 - corner.y};
}

/// Filters along the source's rows and then down the result's columns, a tile at a time so that both stay in the cache.
template <int taps_x, int taps_y>
class TileWarper {
public:
  TileWarper(const SourceRows::Window& source, const Homography& to_source)
      : source_(source), to_source_(to_source), channels_(source.pixels->format().channels) {}

  void warp(const Rect& tile, std::uint8_t* into, std::ptrdiff_t stride) {
    const Rect rows = filter_reach(to_source_, tile, {taps_x, taps_y});
    places_.resize(tile.width);
    filter_rows(tile, rows);
    const auto& filter = LanczosFilter<taps_y>::get();
    const auto [to_x, to_y, divisor] = to_source_.rows;
    line_.resize(tile.width * rgb + overreach);
    unsigned* places = places_.data();
    const float* columns = columns_.data();
    float* line = line_.data();
    const int count = tile.width, left = tile.x, top = rows.y;
    for (int y = tile.y; y < tile.bottom(); ++y, into += stride) {
      const double above = to_y[1] * (y + 0.5) + to_y[2], below = divisor[1] * (y + 0.5) + divisor[2];
      for (int i = 0; i < count; ++i)
        places[i] = filter.fixed((to_y[0] * (left + i + 0.5) + above) / (divisor[0] * (left + i + 0.5) + below), top);
      for (std::ptrdiff_t i = 0, pitch = pitch_; i < count; ++i)
        filter.apply(columns + i * pitch, places[i], line + i * rgb);
      const auto level = [](float value) {
        // NOLINTNEXTLINE(*-incorrect-roundings): negative values are clamped, and `lround` has no vector form.
        return static_cast<std::uint8_t>(std::clamp<std::int16_t>(static_cast<std::int16_t>(value + 0.5F), 0, 255));
      };
      if (channels_ == rgb)
        std::transform(line, line + count * rgb, into, level);
      else
        for (std::ptrdiff_t i = 0; i < count; ++i)
          into[i] = level(line[i * rgb]);
    }
  }

private:
  /// A column of the result is a straight line in the source. This finds its value where it crosses each row.
  void filter_rows(const Rect& tile, const Rect& rows) {
    const int count = tile.width;
    starts_.resize(count);
    slopes_.resize(count);
    for (int i = 0; i < count; ++i) {
      const Position top = to_source_({tile.x + i + 0.5, 0}), lower = to_source_({tile.x + i + 0.5, 1});
      slopes_[i] = (lower.x - top.x) / (lower.y - top.y);
      starts_[i] = top.x + slopes_[i] * (0.5 - top.y);
    }
    const auto& filter = LanczosFilter<taps_x>::get();
    pitch_ = rows.height * rgb + overreach;
    columns_.resize(pitch_ * count);
    const double *starts = starts_.data(), *slopes = slopes_.data();
    unsigned* places = places_.data();
    for (int y = rows.y; y < rows.bottom(); ++y) {
      const auto place = [=](int i) { return starts[i] + slopes[i] * y; };
      const int left = static_cast<int>(std::floor(place(0))) - taps_x;
      read_line(y, left, static_cast<int>(place(count - 1)) + taps_x);
      for (int i = 0; i < count; ++i)
        places[i] = filter.fixed(place(i), left);
      const float* line = line_.data();
      float* to = &columns_[(y - rows.y) * rgb];
      for (std::ptrdiff_t i = 0, pitch = pitch_; i < count; ++i)
        filter.apply(line, places[i], to + i * pitch);
    }
  }

  /// Beyond the source, its edge repeats.
  void read_line(int y, int left, int right) {
    const Rect area = source_.area;
    const std::uint8_t* row = source_.pixels->row(std::clamp(y - area.y, 0, area.height - 1));
    line_.resize((right - left) * rgb + overreach);
    for (int x = left; x < right;) {
      const int from = std::clamp(x, area.x, area.right() - 1);
      const int count = from == x && channels_ == rgb ? std::min(right, area.right()) - x : 1;
      if (channels_ == rgb)
        std::copy_n(row + (from - area.x) * rgb, count * rgb, &line_[(x - left) * rgb]);
      else
        std::fill_n(&line_[(x - left) * rgb], rgb, row[from - area.x]);
      x += count;
    }
  }

  const SourceRows::Window& source_;
  Homography to_source_;
  int channels_;
  std::ptrdiff_t pitch_ = 0;
  std::vector<float> line_, columns_;
  std::vector<double> starts_, slopes_;
  std::vector<unsigned> places_;
};

template <int taps_x, int taps_y>
class WarpRaster final : public Raster {
public:
  WarpRaster(const RasterPtr& source, const Homography& to_source, Size size)
      : Raster(size, source->format()), source_(source), to_source_(to_source) {}

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const override {
    const Affine enlarge = Affine::resize({1, 1}, {scale, scale});
    const Homography to_source = Homography::of(enlarge).then(to_source_).then(enlarge.inverse());
    const int height = size().reduced(scale).height;
    // The same columns all the way down let the decoder go on from one slice to the next.
    const Rect columns = filter_reach(to_source, {region.x, 0, region.width, height}, {taps_x, taps_y});
    const Size source_size = source_.size().reduced(scale);
    for_each_slice(region, 1 << 20, [&](const Rect& slice) {
      const Rect rows = filter_reach(to_source, slice, {taps_x, taps_y});
      const Rect needed{std::min(columns.x, source_size.width - 1), std::min(rows.y, source_size.height - 1),
                        columns.width, rows.height};
      SourceRows::Window window = source_.read(needed.intersected(Rect::of(source_size)), scale, job);
      MovedDestination moved(out, {0, slice.y - region.y});
      warp_slice(window, to_source, slice, moved, job);
      if (slice.bottom() < height)
        source_.keep(std::move(window));
    });
  }

private:
  void warp_slice(const SourceRows::Window& window, const Homography& to_source, const Rect& slice, Destination& out,
                  const Job& job) const {
    static constexpr Size tile{128, 96};
    const int bands = (slice.height + tile.height - 1) / tile.height;
    parallel_for(bands, job.sized_for(4 * slice.size().area()).threads, [&](std::size_t index) {
      job.check_cancel();
      const int top = slice.height * static_cast<int>(index) / bands;
      const PixelBuffer band({slice.width, slice.height * (static_cast<int>(index) + 1) / bands - top}, format());
      TileWarper<taps_x, taps_y> warper(window, to_source);
      for (int x = 0; x < slice.width; x += tile.width)
        with_wide_vectors([&] {
          warper.warp({slice.x + x, slice.y + top, std::min(tile.width, slice.width - x), band.size().height},
                      band.row(0) + x * format().pixel_bytes(), band.stride());
        });
      out.put(band.band(Rect::of(band.size()), {0, top}));
    });
  }

  SourceRows source_;
  Homography to_source_;
};

} // namespace

RasterPtr warped_raster(RasterPtr source, const Homography& to_source, Size size) {
  if (const auto shift = to_source.whole_shift())
    return crop_raster(std::move(source), Rect::of(size, *shift));
  const Position middle{size.width / 2.0, size.height / 2.0};
  const Position from = to_source(middle), to = to_source({middle.x + 1, middle.y + 1});
  if (to.x - from.x > 1.5)
    return std::make_shared<WarpRaster<12, 6>>(source, to_source, size);
  if (to.y - from.y > 1.5)
    return std::make_shared<WarpRaster<6, 12>>(source, to_source, size);
  return std::make_shared<WarpRaster<6, 6>>(source, to_source, size);
}

} // namespace polyframe
