#pragma once

#include "edits/planning.h"
#include "formats/phone/directory.h"

namespace polyframe {

/// What follows the last frame: a video, or data that we do not understand.
struct Trailer {
  Bytes bytes;
  std::vector<phone::Item> items; ///< Those in it that the XMP lists.
  std::uint64_t lead = 0;         ///< The bytes before the first of them.
  bool has_listed_data = false;
  std::vector<Part> frames; ///< The given ones that it carries.
};

/// Whether the new file is a JPEG, in whose trailer an eye can stay.
enum class CarriedEye { may_stay, leaves };

/// Keeps it only behind all the pictures of its file, untouched. The frames that it then carries leave `families`.
[[nodiscard]] Trailer plan_trailer(std::vector<Family>& families, CarriedEye eye, Planning& planning);

} // namespace polyframe
