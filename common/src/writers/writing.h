#pragma once

#include "formats/document.h"
#include "polyframe/write.h"
#include "raster/resample.h"
#include "writers/compression.h"

namespace polyframe {

constexpr int largest_jpeg_side = 65500;

/// A JPEG image without its SOI and metadata.
struct Coded {
  Bytes data;
  int channels = 3;
  const Image* origin = nullptr; ///< Set if this is an origin's own coded data.
};

/// What the writers share while they build one file.
class Writing {
public:
  Writing(const WriteOptions& options, const QualityCeilings& ceilings, const Control& control, std::int64_t pixels)
      : options_(options), ceilings_(ceilings), threads_(thread_count(control)), progress_(control, pixels) {}

  [[nodiscard]] const WriteOptions& options() const { return options_; }
  [[nodiscard]] Progress& progress() { return progress_; }
  void warn(std::string text) { warnings_.push_back(std::move(text)); }
  [[nodiscard]] std::vector<std::string> take_warnings() { return std::move(warnings_); }

  /// Hands the host's rows to `out`.
  void read(const FrameToWrite& frame, Destination& out);
  /// As 8 bits. A map that the host holds in colour is grey again.
  [[nodiscard]] Pixels read(const FrameToWrite& frame);

  /// Keeps the coded data of an origin that decodes to exactly these pixels, or else compresses them.
  [[nodiscard]] Coded code(const FrameToWrite& frame, const PixelBuffer& pixels, std::span<const Origin> origins,
                           bool baseline_only = false);

private:
  [[nodiscard]] bool decodes_to(const Origin& origin, const PixelBuffer& pixels);

  const WriteOptions& options_;
  QualityCeilings ceilings_;
  unsigned threads_;
  Progress progress_;
  std::vector<std::string> warnings_;
};

/// The value of a property that was read from a file of `format`.
[[nodiscard]] std::optional<std::string_view> property_of(const FrameToWrite& frame, Format format,
                                                          std::string_view name);
[[nodiscard]] std::optional<double> number_of(const FrameToWrite& frame, Format format, std::string_view name);

struct Scale {
  double x = 1;
  double y = 1;
};
/// By how much a frame was resized since it was read.
[[nodiscard]] Scale scale_of(const FrameToWrite& frame);

} // namespace polyframe
