#include "formats/ssi/stim_tags.h"

#include "containers/ifd_writer.h"

namespace polyframe::stim {
namespace {

using enum FieldType;
using Shown = TagInfo::Shown;

constexpr std::array<Word, 2> arrangements{{{0, "parallel"}, {1, "cross"}}};
constexpr std::array<Word, 1> rotations{{{1, "none"}}};
constexpr std::array<Word, 2> view_types{{{0, "no pop-up"}, {1, "pop-up"}}};
constexpr std::array<Word, 2> viewpoints{{{0, "left"}, {1, "right"}}};
constexpr std::array<Word, 3> base_images{{{0, "left"}, {1, "right"}, {255, "both"}}};
constexpr std::array<Word, 2> effects{{{0, "off"}, {1, "on"}}};
constexpr std::array<Word, 1> distances{{{0, "infinity"}}};
constexpr std::array<Word, 2> shot_counts{{{1, "1"}, {2, "2"}}};

constexpr std::array<TagInfo, 20> table{{
    {version, "StimVersion", byte, 4, "DC-006 7.2.1", Shown::dotted},
    {1, "ApplicationData", undefined, 0, "DC-006 7.2.2", Shown::bytes},
    {arrangement, "ImageArrangement", byte, 1, "DC-006 7.2.3", Shown::code, arrangements},
    {rotation, "ImageRotation", byte, 1, "DC-006 7.2.4", Shown::code, rotations},
    {scaling, "ScalingFactor", rational, 1, "DC-006 7.2.5"},
    {crop_width, "CropSizeX", u32, 1, "DC-006 7.2.6"},
    {crop_height, "CropSizeY", u32, 1, "DC-006 7.2.7"},
    {crop_x, "CropOffsetX", undefined, 0, "DC-006 7.2.8", Shown::custom},
    {crop_y, "CropOffsetY", undefined, 0, "DC-006 7.2.9", Shown::custom},
    {9, "ViewType", byte, 1, "DC-006 7.2.10", Shown::code, view_types, "no pop-up"},
    {representative, "RepresentativeImage", byte, 1, "DC-006 7.2.11", Shown::code, viewpoints, "left"},
    {convergence_base, "ConvergenceBaseImage", byte, 1, "DC-006 7.2.12", Shown::code, base_images},
    {12, "AssumedDisplaySize", u32, 1, "DC-006 7.2.13"},
    {13, "AssumedViewDistance", u32, 1, "DC-006 7.2.14"},
    {disparity_near, "RepresentativeDisparityNear", s32, 1, "DC-006 7.2.15"},
    {disparity_far, "RepresentativeDisparityFar", s32, 1, "DC-006 7.2.16"},
    {16, "InitialDisplayEffect", byte, 1, "DC-006 7.2.17", Shown::code, effects, "off"},
    {17, "ConvergenceDistance", u32, 1, "DC-006 7.2.18", Shown::numbers, distances},
    {camera_interval, "CameraArrangementInterval", u32, 1, "DC-006 7.2.19"},
    {19, "ShootingCount", byte, 1, "DC-006 7.2.20", Shown::code, shot_counts, "1"},
}};

} // namespace

std::span<const TagInfo> tags() {
  return table;
}

std::optional<Offsets> read_offsets(const Value& value) {
  const ByteView bytes = value.view();
  if (bytes.size() >= 7 && bytes.u16(0) == 0)
    return Offsets{bytes.s32(3), bytes.s32(3)};
  if (bytes.size() < 12 || bytes.u16(0) != 1 || bytes.u8(2) + bytes.u8(7) != 1)
    return std::nullopt;
  return bytes.u8(2) == 0 ? Offsets{bytes.s32(3), bytes.s32(8)} : Offsets{bytes.s32(8), bytes.s32(3)};
}

Value offsets_value(Offsets offsets, ByteOrder order) {
  const std::size_t individual = offsets[0] != offsets[1] ? 1 : 0;
  Bytes bytes;
  append_number(bytes, individual, 2, order);
  for (std::size_t viewpoint = 0; viewpoint <= individual; ++viewpoint) {
    append_number(bytes, viewpoint, 1, order);
    append_number(bytes, offsets[viewpoint], 4, order);
  }
  return data_value(std::move(bytes));
}

} // namespace polyframe::stim
