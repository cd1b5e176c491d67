#pragma once

#include <span>

#include "blocks.h"

namespace polyframe::driver {

class Raster;

struct Progress {
  GDALProgressFunc function = nullptr;
  void* data = nullptr;
};

/// Serves a raster's reads with few decodes and little memory.
///
/// Whatever is not in GDAL's block cache is decoded straight into the caller's buffer. The same decode fills the
/// cache with what is likely to be asked for next:
/// - A sweep, which is a large read on the way down the frame, keeps only the bands that it did not ask for and its
///   last rows. It frees the blocks that it has passed, so the frame is never held twice.
/// - Any other read keeps its blocks. As a JPEG stream has no cheap way to its middle, a second miss fetches as much
///   of the frame as the cache can take.
class Reader {
public:
  explicit Reader(Raster& raster);

  [[nodiscard]] Size block_size() const { return grid_.block; }
  /// All of `buffers` have the same area.
  void read_window(std::span<const Planes> buffers, Progress progress);
  void read_block(Point place, int channel, std::uint8_t* data);

private:
  /// What a window costs to decode.
  enum class Cost { its_blocks, all_above, whole_frame };

  struct Request {
    std::span<const Planes> buffers;
    Progress progress;
    std::array<bool, 3> channels{};
    bool sweep = false;
    int passed_rows = 0; ///< Of the requested channels, the rows above this are not wanted again.

    [[nodiscard]] const Rect& window() const { return buffers.front().area; }
  };

  void classify(Request& request);
  [[nodiscard]] bool has_passed(const Request& request, Point place) const;
  void read(const Request& request);
  /// Returns the places that are still to be decoded.
  [[nodiscard]] Rect copy_from_cache(const Request& request);
  [[nodiscard]] Rect places_to_cache(const Request& request, const Rect& missing, std::int64_t budget);
  void decode(const Rect& area, std::vector<Planes> targets, Progress progress);

  Raster& raster_;
  BlockGrid grid_;
  Cost cost_ = Cost::its_blocks;
  std::array<int, 3> swept_rows_{}; ///< How far each channel's sweep has come.
  int misses_ = 0;                  ///< Of reads other than sweeps.
  bool jumps_about_ = false;        ///< The caller comes back to pixels, so that nothing counts as passed.
  bool has_warned_ = false;
};

} // namespace polyframe::driver
