#pragma once

#include "codecs/jpeg/jpeg_encoder.h"
#include "polyframe/write.h"

namespace polyframe {

/// The highest qualities that one attempt at `WriteOptions::max_bytes` may use. Unset is no bound.
struct QualityCeilings {
  std::optional<int> pictures; ///< Also for previews.
  std::optional<int> maps;
};

/// How one image of a file is compressed. Every stream starts with SOI.
class Compression {
public:
  Compression(const WriteOptions& options, const QualityCeilings& ceilings, const FrameToWrite& frame,
              bool baseline_only);

  /// Whether the options ask for a change to coded data that is kept.
  [[nodiscard]] bool adapts() const { return options_.optimize.has_value() || coding_.progressive || ceiling_; }
  /// Brings such data into line with the options. Returns whether it still has exactly these pixels.
  [[nodiscard]] bool adapt(Bytes& stream, const Bands& pixels, Progress& progress) const;
  [[nodiscard]] Bytes compress(const Bands& pixels, Progress& progress) const;

private:
  [[nodiscard]] Bytes compress_at(int quality, const Bands& pixels, Progress& progress) const;

  const WriteOptions& options_;
  std::optional<int> quality_;
  std::optional<int> ceiling_;
  EntropyCoding coding_;
};

} // namespace polyframe
