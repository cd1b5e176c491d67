#include "codecs/jpeg/jpeg_raster.h"

#include <algorithm>

#include "codecs/jpeg/jpeg_decoder.h"
#include "codecs/jpeg/shared_rows.h"

namespace polyframe {
namespace {

using DecoderPtr = std::unique_ptr<JpegDecoder>;

class JpegRaster final : public Raster {
public:
  JpegRaster(std::shared_ptr<const JpegStream> stream, const Limits& limits)
      : Raster(stream->header.size, stream->format()), stream_(std::move(stream)), limits_(limits) {}

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const override {
    DecoderPtr first = decoder_above(region, scale, job);
    const unsigned threads = threads_for(region, scale, job);
    if (threads == 1) {
      first->read(region, region.y, region.bottom(), out, job);
      return park(std::move(first));
    }

    SharedRows rows(region, scale, shortest_part(scale), threads);
    const auto work_down = [&](std::size_t part, DecoderPtr decoder) {
      constexpr int most = JpegDecoder::band_rows;
      for (auto band = rows.take_band(part, most); band.first < band.second; band = rows.take_band(part, most))
        decoder->read(region, band.first, band.second, out, job);
      if (decoder->row() == region.bottom())
        park(std::move(decoder));
    };
    parallel_for(threads, threads, [&](std::size_t task) {
      if (task == 0)
        work_down(0, std::move(first));
      while (const std::optional<SharedRows::Tail> tail = rows.take_tail(index(), job))
        work_down(tail->part, start(region, scale, tail->start, job));
    });
  }

private:
  /// In rows of the reduced image. A start costs about as much as two rows of MCUs, or 20,000 pixels.
  [[nodiscard]] int shortest_part(int scale) const {
    return std::max(4 * stream_->header.mcu.height, 50'000 / size().width) / scale;
  }

  [[nodiscard]] unsigned threads_for(const Rect& region, int scale, const Job& job) const {
    if (!stream_->header.single_scan)
      return 1;
    const unsigned parts = region.height / shortest_part(scale);
    return std::clamp(parts, 1U, job.sized_for(region.size().area() * scale * scale).threads);
  }

  JpegIndex& index() const {
    const std::lock_guard lock(index_mutex_);
    if (!index_)
      index_ = jpeg_index(*stream_);
    return *index_;
  }

  DecoderPtr start(const Rect& region, int scale, const JpegStart& from, const Job& job) const {
    return std::make_unique<JpegDecoder>(*stream_, limits_, scale, region, from, job);
  }

  /// The decoder that has least to pass over on its way to `region`.
  DecoderPtr decoder_above(const Rect& region, int scale, const Job& job) const {
    DecoderPtr parked = unpark(region, scale);
    const int reached = parked ? parked->row() * scale : 0;
    const int top = region.y * scale;
    if (stream_->header.single_scan && top - reached > 2 * scale * shortest_part(scale)) {
      JpegIndex& starts = index();
      const unsigned threads = starts.reaches(top) ? 1 : job.sized_for(std::int64_t{top} * size().width / 4).threads;
      parallel_for(threads, threads, [&](std::size_t /*task*/) {
        for (; !starts.reaches(top); starts.extend(threads))
          job.check_cancel();
      });
      if (const JpegStart nearest = starts.start_for(top); nearest.row > reached)
        return start(region, scale, nearest, job);
    }
    return parked ? std::move(parked) : start(region, scale, JpegStart::at_top(*stream_), job);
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
  mutable std::mutex index_mutex_;
  mutable std::unique_ptr<JpegIndex> index_;
  mutable std::mutex parked_mutex_;
  mutable std::vector<DecoderPtr> parked_;
};

} // namespace

RasterPtr jpeg_raster(std::shared_ptr<const JpegStream> stream, const Limits& limits) {
  return std::make_shared<JpegRaster>(std::move(stream), limits);
}

} // namespace polyframe
