#pragma once

#include <optional>

#include "parasites.h"
#include "polyframe/provenance.h"

namespace polyframe::gimp {

/// Where a layer was read from.
struct LayerSource {
  std::size_t index = 0;                ///< Among the frames that were loaded.
  std::string path;                     ///< Only a place to look. Empty after a detour through XCF.
  std::optional<Provenance> provenance; ///< Older XCF files have none, nor has what GIMP's own loaders read.
};

/// A frame as it was read, without its pixels. Records are saved in users' XCF files, so their form is fixed:
/// docs/gimp.md describes it, and says how it may grow.
struct FrameRecord {
  LayerSource source;
  Frame frame; ///< Its role, size, channels, orientation, resolution and properties.
  Metadata metadata;
  View view = View::frames; ///< That the file was opened in.
  bool half = false;

  [[nodiscard]] bool shows_both_eyes() const {
    return frame.property("Pair") && view != View::eyes && view != View::wiggle;
  }
};

void write_record(const Parasites& parasites, const FrameRecord& record);
[[nodiscard]] bool has_record(const Parasites& parasites);
/// Unset if there is none. Throws `Error` if it is damaged or has a later version.
[[nodiscard]] std::optional<FrameRecord> read_record(const Parasites& parasites);

} // namespace polyframe::gimp
