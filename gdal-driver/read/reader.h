#pragma once

#include <optional>

#include "read/blocks.h"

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
/// - Any other read keeps its blocks. As a window of a JPEG costs at least its whole rows, a second miss fetches as
///   much of the frame as the cache can take.
///
/// When all of a large frame is fetched at once, it goes into slabs: hidden blocks that are large enough for huge
/// pages. In ordinary blocks, page faults cost twice as much as decoding.
class Reader {
public:
  explicit Reader(const Raster& raster);

  [[nodiscard]] Size block_size() const { return blocks_.block; }
  /// Takes the raster's bands in order. Returns the band for that one's slabs, if any, which must live as long.
  [[nodiscard]] std::unique_ptr<GDALRasterBand> attach(GDALRasterBand& band);

  void read_window(const Planes& buffer, Progress progress);
  void read_block(Point place, int channel, std::uint8_t* data);

private:
  /// What a window costs to decode.
  enum class Cost { its_blocks, all_above, whole_frame };
  enum class Kind { block, window, sweep };

  struct Request {
    Kind kind = Kind::window;
    Planes buffer;
    Progress progress;
    int passed_rows = 0; ///< Of the requested channels, the rows above this are not wanted again.

    [[nodiscard]] const Rect& window() const { return buffer.area; }
    [[nodiscard]] bool wants(std::size_t channel) const { return buffer.channels.at(channel) != nullptr; }
  };

  void classify(Request& request);
  void read(const Request& request);
  /// Returns an area around what the grid lacks.
  [[nodiscard]] Rect copy_from_cache(const BlockGrid& grid, const Request& request) const;
  [[nodiscard]] Rect area_to_cache(const Request& request, const Rect& missing);
  void decode(const Rect& area, const Targets& targets, Progress progress);

  const Raster& raster_;
  BlockGrid blocks_;
  std::optional<BlockGrid> slabs_;
  Cost cost_ = Cost::its_blocks;
  std::array<int, 3> swept_rows_{}; ///< How far each channel's sweep has come.
  bool has_missed_ = false;         ///< In a read other than a sweep.
  bool jumps_about_ = false;        ///< The caller comes back to pixels, so nothing is freed.
  bool has_warned_ = false;
};

} // namespace polyframe::driver
