#pragma once

#include "codecs/tiff/tiff_layout.h"
#include "formats/raw_frames.h"
#include "formats/tiffep/ep_tree.h"

namespace polyframe::ep {

/// Where the strips or tiles of an IFD lie.
struct Blocks {
  std::uint64_t first = UINT64_MAX;
  std::uint64_t end = 0;
  std::uint64_t declared = 0; ///< The sum of their byte counts.
  std::uint64_t present = 0;  ///< Of that, what is in the file.
  std::uint64_t decoded = 0;  ///< Their size without compression.
  std::vector<Extent> each;   ///< Only for listing parts.
};

/// Decides what LibRaw is given of one file. What the tags describe is libtiff's to unpack.
class RawFinder {
public:
  RawFinder(Reading& reading, std::span<const Node> nodes);

  /// Raw data in a maker's own packing, if the IFD has that and LibRaw finds it. Call it for each main image in turn.
  /// `described` says that libtiff could decode it.
  [[nodiscard]] std::optional<RawImage> makers_raw(const Ifd& ifd, const TiffLayout& layout, const Blocks& blocks,
                                                   bool described);
  /// Values that libtiff unpacks, with the colours of the camera that the file names.
  [[nodiscard]] RawImage described_raw(const TiffLayout& layout, const RasterPtr& values, const FilterPattern& pattern,
                                       bool main) const;
  /// For a file whose raw data no IFD describes. Throws if there is none.
  [[nodiscard]] RawImage hidden_raw() const;

private:
  [[nodiscard]] bool packed_by_camera(const Ifd& ifd, const TiffLayout& layout, const Blocks& blocks) const;
  [[nodiscard]] RawImage open_raw(Extent data, unsigned shot) const;

  Reading& reading_;
  std::span<const Node> nodes_;
  bool single_raw_;
  unsigned raw_count_ = 0;
};

} // namespace polyframe::ep
