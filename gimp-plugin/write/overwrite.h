#pragma once

#include <optional>
#include <string>

#include "polyframe/file.h"

namespace polyframe::gimp {

/// What replacing one file by another would do to it, as a sentence without its full stop.
struct Harm {
  bool loses_frames = false;
  std::string text;
};

/// Unset if the new file is of the same kind and lacks no frame but previews, or if the old one cannot be read.
[[nodiscard]] std::optional<Harm> harm_of_overwriting(const std::string& path, const Bytes& replacement);

/// "a stereo pair", "a panorama of 3 pictures" and so on. SSI and JPS count as `MpType::disparity`.
[[nodiscard]] std::string kind_text(std::optional<MpType> type, std::size_t pictures);

} // namespace polyframe::gimp
