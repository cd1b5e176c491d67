#pragma once

#include <optional>

#include "parasites.h"
#include "polyframe/frame.h"
#include "polyframe/options.h"

namespace polyframe::gimp {

/// A frame as it was read, without its pixels. Records are saved in users' XCF files, so their form is fixed:
/// docs/gimp.md describes it, and says how it may grow.
struct FrameRecord {
  std::size_t index = 0; ///< Among the frames of its file.
  Frame frame;           ///< Its role, size, channels, orientation, resolution and properties.
  Metadata metadata;
  View view = View::frames; ///< That the file was opened in.
  bool half = false;
};

void write_record(const Parasites& parasites, const FrameRecord& record);
[[nodiscard]] bool has_record(const Parasites& parasites);
/// Unset if there is none. Throws `Error` if it is damaged or has a later version.
[[nodiscard]] std::optional<FrameRecord> read_record(const Parasites& parasites);

} // namespace polyframe::gimp
