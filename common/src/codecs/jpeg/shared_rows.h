#pragma once

#include <mutex>

#include "codecs/jpeg/jpeg_index.h"
#include "raster/job.h"

namespace polyframe {

/// The rows of one decode, in parts that threads work down. A thread without work takes over the tail of the longest
/// part, so the index need only reach that far, and all end together whatever the detail or the load.
class SharedRows {
public:
  struct Tail {
    std::size_t part;
    JpegStart start;
  };

  /// Part 0 has all rows at first. They are those of the reduced image, and no tail is shorter than `shortest`.
  SharedRows(const Rect& region, int scale, int shortest, unsigned threads)
      : scale_(scale), shortest_(shortest), threads_(threads), parts_{{region.y, region.bottom()}} {}

  /// The top and bottom of the part's next rows, which are equal at its end.
  [[nodiscard]] std::pair<int, int> take_band(std::size_t part, int rows);
  /// Extends `index` as far as it takes. Nothing if no tail is worth a new decoder.
  [[nodiscard]] std::optional<Tail> take_tail(JpegIndex& index, const Job& job);

private:
  struct Part {
    int next;
    int end;

    [[nodiscard]] int rows() const { return end - next; }
  };

  int scale_;
  int shortest_;
  unsigned threads_;
  std::mutex mutex_;
  std::vector<Part> parts_;
};

} // namespace polyframe
