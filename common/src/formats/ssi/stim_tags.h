#pragma once

#include <array>

#include "containers/tags.h"

namespace polyframe::stim {

constexpr std::uint16_t version = 0, arrangement = 2, rotation = 3, scaling = 4, crop_width = 5, crop_height = 6,
                        crop_x = 7, crop_y = 8, representative = 10, convergence_base = 11, disparity_near = 14,
                        disparity_far = 15, camera_interval = 18;

[[nodiscard]] std::span<const TagInfo> tags();

/// For the left and the right viewpoint.
using Offsets = std::array<std::int32_t, 2>;

/// Unset if the value does not follow table 2.
[[nodiscard]] std::optional<Offsets> read_offsets(const Value& value);
[[nodiscard]] Value offsets_value(Offsets offsets, ByteOrder order);

} // namespace polyframe::stim

namespace polyframe::jps {

constexpr std::uint8_t half_height = 1, half_width = 2, left_first = 4;
constexpr std::uint8_t interleaved = 1, side_by_side = 2, over_under = 3, anaglyph = 4;

} // namespace polyframe::jps
