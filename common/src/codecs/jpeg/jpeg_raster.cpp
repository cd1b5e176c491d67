#include "codecs/jpeg/jpeg_raster.h"

#include <algorithm>

#include "codecs/jpeg/jpeg_decoder.h"

namespace polyframe {
namespace {

using DecoderPtr = std::unique_ptr<JpegDecoder>;

/// The rows that two threads share: one decodes from the top, and the other takes over a tail.
class SharedRows {
public:
  explicit SharedRows(const Rect& region) : next_(region.y), end_(region.bottom()) {}

  [[nodiscard]] std::pair<int, int> take_band() {
    const std::lock_guard lock(mutex_);
    const int top = next_;
    next_ = std::min(end_, top + JpegDecoder::band_rows);
    return {top, next_};
  }
  [[nodiscard]] bool take_tail(int from) {
    const std::lock_guard lock(mutex_);
    if (from < next_ || from >= end_)
      return false;
    end_ = from;
    return true;
  }
  [[nodiscard]] int next() {
    const std::lock_guard lock(mutex_);
    return next_;
  }

private:
  std::mutex mutex_;
  int next_;
  int end_;
};

class JpegRaster final : public Raster {
public:
  JpegRaster(std::shared_ptr<const JpegStream> stream, const Limits& limits)
      : Raster(stream->header.size, stream->format()), stream_(std::move(stream)), limits_(limits) {}

  void decode(const Rect& region, int scale, Destination& out, const Job& whole_job) const override {
    const Job job = whole_job.sized_for(region.size().area() * scale * scale);
    DecoderPtr parked = unpark(region, scale);
    const bool far_down = (region.y - (parked ? parked->row() : 0)) * scale > 256;
    const bool can_jump = (job.threads > 1 || far_down) && restart_points().size() > 1;
    if (can_jump) {
      decode_between_restarts(region, scale, out, job);
    } else if (job.threads > 1 && stream_->can_skip() && !parked) {
      decode_with_runner(region, scale, out, job);
    } else {
      DecoderPtr decoder = parked ? std::move(parked) : start(region, scale, std::nullopt, job);
      decoder->read(region, region.y, region.bottom(), out, job);
      park(std::move(decoder));
    }
  }

private:
  DecoderPtr start(const Rect& region, int scale, std::optional<RestartPoint> restart, const Job& job) const {
    return std::make_unique<JpegDecoder>(*stream_, limits_, scale, region, restart, job);
  }

  const std::vector<RestartPoint>& restart_points() const {
    const std::lock_guard lock(restart_mutex_);
    if (!restart_points_)
      restart_points_ = find_restart_points(*stream_);
    return *restart_points_;
  }

  void decode_between_restarts(const Rect& region, int scale, Destination& out, const Job& job) const {
    const std::vector<RestartPoint>& points = restart_points();
    const int mcu_height = stream_->header.mcu.height;
    const int context = mcu_height > 8 ? mcu_height : 0; // Chroma is interpolated from the MCU row above.
    const auto point_for = [&](int row) {
      return *(std::ranges::upper_bound(points, std::max(0, row * scale - context), {}, &RestartPoint::row) - 1);
    };
    // More parts than threads even out parts that differ in detail.
    const int parts =
        job.threads == 1 ? 1 : std::clamp(region.height * scale / 256, 2, 4 * static_cast<int>(job.threads));
    std::vector<int> tops{region.y};
    for (int i = 1; i < parts; ++i) {
      const int top = (point_for(region.y + region.height * i / parts).row + context) / scale;
      if (top > tops.back() && top < region.bottom())
        tops.push_back(top);
    }
    tops.push_back(region.bottom());
    parallel_for(tops.size() - 1, job.threads, [&](std::size_t i) {
      DecoderPtr decoder = start(region, scale, point_for(tops[i]), job);
      decoder->read(region, tops[i], tops[i + 1], out, job);
      if (tops[i + 1] == region.bottom())
        park(std::move(decoder));
    });
  }

  /// Without restart markers, a second thread runs ahead with entropy decoding alone. Halfway down it sees how much
  /// faster that is, and so where to take over for both threads to end together.
  void decode_with_runner(const Rect& region, int scale, Destination& out, const Job& job) const {
    SharedRows rows(region);
    const auto from_top = [&] {
      DecoderPtr decoder = start(region, scale, std::nullopt, job);
      for (auto band = rows.take_band(); band.first < band.second; band = rows.take_band())
        decoder->read(region, band.first, band.second, out, job);
      if (decoder->row() == region.bottom())
        park(std::move(decoder));
    };
    const auto run_ahead = [&] {
      if (rows.next() > region.y + region.height / 2)
        return;
      DecoderPtr decoder = start(region, scale, std::nullopt, job);
      decoder->skip_to(region.y + region.height / 2, job);
      const double cost_of_skipping = 2.0 * (rows.next() - region.y) / region.height;
      if (cost_of_skipping > 0.95)
        return;
      const int tail = region.y + static_cast<int>(region.height / (2 - cost_of_skipping));
      decoder->skip_to(tail, job);
      if (rows.take_tail(tail)) {
        decoder->read(region, tail, region.bottom(), out, job);
        park(std::move(decoder));
      }
    };
    parallel_for(2, 2, [&](std::size_t task) { task == 0 ? from_top() : run_ahead(); });
  }

  /// Unfinished decoders wait for the rows below, so that reading in pieces costs no more than reading at once.
  void park(DecoderPtr decoder) const {
    if (decoder->finished())
      return;
    // Two serve the halves of a stereo image. One that is not single-scan holds all the coefficients.
    const std::size_t most = stream_->header.single_scan ? 4 : 2;
    const std::lock_guard lock(parked_mutex_);
    if (parked_.size() >= most)
      parked_.erase(parked_.begin());
    parked_.push_back(std::move(decoder));
  }

  DecoderPtr unpark(const Rect& region, int scale) const {
    const std::lock_guard lock(parked_mutex_);
    const auto usable_row = [&](const DecoderPtr& decoder) {
      return decoder->can_continue_with(region, scale) ? decoder->row() : -1;
    };
    const auto nearest = std::ranges::max_element(parked_, {}, usable_row);
    if (nearest == parked_.end() || usable_row(*nearest) < 0)
      return nullptr;
    DecoderPtr decoder = std::move(*nearest);
    parked_.erase(nearest);
    return decoder;
  }

  std::shared_ptr<const JpegStream> stream_;
  Limits limits_;
  mutable std::mutex restart_mutex_;
  mutable std::optional<std::vector<RestartPoint>> restart_points_;
  mutable std::mutex parked_mutex_;
  mutable std::vector<DecoderPtr> parked_;
};

} // namespace

RasterPtr jpeg_raster(std::shared_ptr<const JpegStream> stream, const Limits& limits) {
  return std::make_shared<JpegRaster>(std::move(stream), limits);
}

} // namespace polyframe
