#pragma once

#include <optional>

#include "io/byte_view.h"

namespace polyframe {

enum class IccSpace { grey, rgb, other };

/// The colour space that a profile's header names; unset if there is no header.
[[nodiscard]] inline std::optional<IccSpace> icc_space(const Bytes& profile) {
  if (profile.size() < 20)
    return std::nullopt;
  const std::string_view name = ByteView(profile).sub(16, 4).text();
  return name == "GRAY" ? IccSpace::grey : name == "RGB " ? IccSpace::rgb : IccSpace::other;
}

[[nodiscard]] constexpr IccSpace icc_space_for(int channels) {
  return channels == 1 ? IccSpace::grey : IccSpace::rgb;
}

} // namespace polyframe
