#include "formats/part_list.h"

#include <algorithm>
#include <array>

namespace polyframe {
namespace {

bool is_padding(const Source& source, Extent place) {
  constexpr std::uint64_t step = 1 << 16;
  for (std::uint64_t at = place.offset; at < place.end(); at += step)
    if (meaningful_size(read_some(source, {at, std::min(step, place.end() - at)})) > 0)
      return false;
  return true;
}

} // namespace

std::string_view part_kind_name(FilePart::Kind kind) {
  constexpr std::array<std::string_view, 5> names{"frame", "metadata", "video", "padding", "unknown"};
  return names.at(static_cast<std::size_t>(kind));
}

std::size_t meaningful_size(std::span<const std::uint8_t> bytes) {
  return std::ranges::count_if(bytes, [](std::uint8_t byte) { return byte != 0 && byte != 0xFF; });
}

void PartList::claim(Kind kind, Extent place, std::string_view name, std::optional<std::size_t> frame) {
  claims_.push_back({kind, place.offset, place.size, std::string(name), frame});
}

void PartList::claim(const Ifd& ifd, std::string_view name) {
  claim(Kind::metadata, {ifd.offset(), ifd.next_pointer_offset() + 4 - ifd.offset()}, name);
  for (const Field& field : ifd.fields())
    if (field.value.size > 4 && field.value.end() <= ifd.data()->size())
      claim(Kind::metadata, field.value, name);
}

std::vector<FilePart> PartList::parts(const Source& source, Extent region) const {
  std::vector<FilePart> sorted = claims_, parts;
  std::ranges::stable_sort(sorted, {}, &FilePart::offset);
  std::uint64_t at = region.offset;
  const auto extend_to = [&](std::uint64_t end, const FilePart& like) {
    if (parts.empty() || parts.back().kind != like.kind || parts.back().name != like.name ||
        parts.back().frame != like.frame)
      parts.push_back({like.kind, at, 0, like.name, like.frame});
    parts.back().size += end - at;
    at = end;
  };
  const auto fill_to = [&](std::uint64_t end) {
    if (end > at)
      extend_to(end, {is_padding(source, {at, end - at}) ? Kind::padding : Kind::unknown});
  };
  for (const FilePart& claim : sorted)
    if (const std::uint64_t end = std::min(claim.offset + claim.size, region.end()); end > std::max(at, claim.offset)) {
      fill_to(claim.offset);
      extend_to(end, claim);
    }
  fill_to(region.end());
  return parts;
}

} // namespace polyframe
