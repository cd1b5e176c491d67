#include "formats/mpo/mp_tags.h"

#include <cstdlib>

namespace polyframe::mp {
namespace {

constexpr FieldType u32 = FieldType::u32, rational = FieldType::rational, srational = FieldType::srational;
using Shown = TagInfo::Shown;

constexpr std::array<Word, 1> unknown{{{unknown_number, "unknown"}}};

constexpr std::array<TagInfo, 5> index_table{{
    {version, "MPFVersion", FieldType::undefined, 4, "DC-007 5.2.3.1", Shown::text},
    {number_of_images, "NumberOfImages", u32, 1, "DC-007 5.2.3.2"},
    {entry, "MPEntry", FieldType::undefined, 0, "DC-007 5.2.3.3", Shown::custom},
    {uid_list, "ImageUIDList", FieldType::undefined, 0, "DC-007 5.2.3.4", Shown::custom},
    {total_frames, "TotalFrames", u32, 1, "DC-007 5.2.3.5"},
}};

constexpr std::array<TagInfo, 15> attribute_table{{
    {version, "MPFVersion", FieldType::undefined, 4, "DC-007 5.2.4.1", Shown::text},
    {individual_number, "MPIndividualNum", u32, 1, "DC-007 5.2.4.2", Shown::numbers, unknown},
    {pan_orientation, "PanOrientation", u32, 1, "DC-007 5.2.4.3", Shown::custom},
    {overlap_h, "PanOverlap_H", rational, 1, "DC-007 5.2.4.4"},
    {overlap_v, "PanOverlap_V", rational, 1, "DC-007 5.2.4.4"},
    {base_viewpoint, "BaseViewpointNum", u32, 1, "DC-007 5.2.4.5", Shown::numbers, unknown},
    {convergence, "ConvergenceAngle", srational, 1, "DC-007 5.2.4.6"},
    {baseline_length, "BaselineLength", rational, 1, "DC-007 5.2.4.7"},
    {divergence, "VerticalDivergence", srational, 1, "DC-007 5.2.4.8"},
    {axis_x, "AxisDistance_X", srational, 1, "DC-007 5.2.4.9"},
    {axis_y, "AxisDistance_Y", srational, 1, "DC-007 5.2.4.9"},
    {axis_z, "AxisDistance_Z", srational, 1, "DC-007 5.2.4.9"},
    {yaw, "YawAngle", srational, 1, "DC-007 5.2.4.10"},
    {pitch, "PitchAngle", srational, 1, "DC-007 5.2.4.10"},
    {roll, "RollAngle", srational, 1, "DC-007 5.2.4.10"},
}};

int scaled(int length, int numerator, int denominator) {
  return std::max(1, static_cast<int>((std::int64_t{length} * numerator + denominator / 2) / denominator));
}

} // namespace

Size ThumbnailClass::fitted(Size picture) const {
  if (std::int64_t{picture.width} * box.height >= std::int64_t{picture.height} * box.width)
    return {box.width, scaled(picture.height, box.width, picture.width)};
  return {scaled(picture.width, box.height, picture.height), box.height};
}

bool ThumbnailClass::admits(Size thumbnail, Size picture) const {
  const Size exact = fitted(picture);
  if (is_padding_of(thumbnail, exact))
    return true;
  return (thumbnail.width == box.width || thumbnail.height == box.height) && thumbnail.width <= box.width &&
         thumbnail.height <= box.height && std::abs(thumbnail.width - exact.width) < 16 &&
         std::abs(thumbnail.height - exact.height) < 16;
}

bool is_padding_of(Size stored, Size shown) {
  const auto pads = [](int padded, int length) {
    return padded == length || (padded % 8 == 0 && padded > length && padded - 16 < length);
  };
  return pads(stored.width, shown.width) && pads(stored.height, shown.height);
}

const ThumbnailClass* thumbnail_class(std::uint32_t type) {
  const auto* found = std::ranges::find(thumbnail_classes, type, &ThumbnailClass::type);
  return found == thumbnail_classes.end() ? nullptr : found;
}

std::span<const TagInfo> index_tags() {
  return index_table;
}

std::span<const TagInfo> attribute_tags() {
  return attribute_table;
}

} // namespace polyframe::mp
