#pragma once

#include "containers/ifd_writer.h"
#include "edits/eyes.h"
#include "writers/phone/trailer.h"

namespace polyframe {

/// An MP file to be, or a JPEG without an index.
struct MpoPlan {
  std::vector<Family> families;
  std::optional<MpType> type; ///< Unset if there is no MP index.
  /// Images of the first picture that are stored outside the index, as they were: in its XMP, or behind the others.
  std::vector<Part> embedded;
  std::vector<Part> in_segments; ///< Given frames that their picture's metadata carries.
  std::size_t representative = 0;
  std::vector<Directory> attributes;   ///< By family.
  std::vector<std::string> unique_ids; ///< By family.
  EyePlan eyes;
  Trailer trailer;
};

[[nodiscard]] MpoPlan plan_mpo(std::vector<Family> families, Planning& planning);

} // namespace polyframe
