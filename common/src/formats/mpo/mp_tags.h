#pragma once

#include <array>

#include "containers/tags.h"
#include "polyframe/geometry.h"

namespace polyframe::mp {

constexpr std::uint16_t version = 0xB000, number_of_images = 0xB001, entry = 0xB002, uid_list = 0xB003,
                        total_frames = 0xB004, individual_number = 0xB101, pan_orientation = 0xB201, overlap_h = 0xB202,
                        overlap_v = 0xB203, base_viewpoint = 0xB204, convergence = 0xB205, baseline_length = 0xB206,
                        divergence = 0xB207, axis_x = 0xB208, axis_y = 0xB209, axis_z = 0xB20A, yaw = 0xB20B,
                        pitch = 0xB20C, roll = 0xB20D;

constexpr std::uint32_t parent_flag = 1U << 31, child_flag = 1U << 30, representative_flag = 1U << 29;
constexpr std::uint32_t unknown_number = UINT32_MAX;
constexpr std::size_t entry_size = 16, uid_size = 33;

constexpr std::uint32_t undefined = 0, panorama = 0x020001, disparity = 0x020002, multi_angle = 0x020003,
                        baseline = 0x030000, original = 0x040000, gain_map = 0x050000;

/// With the codes that later editions added.
inline constexpr std::array<Word, 12> types{{{undefined, "undefined"},
                                             {0x010001, "large-thumbnail-vga"},
                                             {0x010002, "large-thumbnail-full-hd"},
                                             {0x010003, "large-thumbnail-4k"},
                                             {0x010004, "large-thumbnail-8k"},
                                             {0x010005, "large-thumbnail-16k"},
                                             {panorama, "panorama"},
                                             {disparity, "disparity"},
                                             {multi_angle, "multi-angle"},
                                             {baseline, "baseline"},
                                             {original, "original-preservation"},
                                             {gain_map, "gain-map"}}};

struct ThumbnailClass {
  std::uint32_t type;
  Size box;

  /// The size that 6.1.2.2 gives to the thumbnail of a picture.
  [[nodiscard]] Size fitted(Size picture) const;
  /// Allows for the padding of 6.1.2.3.
  [[nodiscard]] bool admits(Size thumbnail, Size picture) const;
};

inline constexpr std::array<ThumbnailClass, 5> thumbnail_classes{{{0x010001, {640, 480}},
                                                                  {0x010002, {1920, 1080}},
                                                                  {0x010003, {3840, 2160}},
                                                                  {0x010004, {7680, 4320}},
                                                                  {0x010005, {15360, 8640}}}};

/// Whether `stored` is `shown`, with either side as it is or filled up to whole MCUs.
[[nodiscard]] bool is_padding_of(Size stored, Size shown);
[[nodiscard]] const ThumbnailClass* thumbnail_class(std::uint32_t type);
[[nodiscard]] constexpr bool is_thumbnail(std::uint32_t type) {
  return type >> 16 == 1;
}
[[nodiscard]] constexpr bool is_multi_frame(std::uint32_t type) {
  return type >> 16 == 2;
}

[[nodiscard]] std::span<const TagInfo> index_tags();
[[nodiscard]] std::span<const TagInfo> attribute_tags();

} // namespace polyframe::mp
