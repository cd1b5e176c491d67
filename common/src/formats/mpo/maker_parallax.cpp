#include "formats/mpo/maker_parallax.h"

#include <bit>
#include <cmath>

#include "containers/exif.h"

namespace polyframe::mp {
namespace {

struct MakerNote {
  Ifd photo;
  Extent place;
};

std::optional<MakerNote> find_maker_note(const Bytes& exif) {
  const auto primary = unless_damaged([&] { return Ifd::first(borrowed_source(exif, "")); });
  const auto photo = primary ? primary->child(exif_tag::photo_ifd) : std::nullopt;
  const Field* field = photo ? photo->find(exif_tag::maker_note) : nullptr;
  if (!photo || field == nullptr || field->value.size < 12 || field->value.end() > exif.size())
    return std::nullopt;
  return MakerNote{*photo, field->value};
}

/// In percent of the width. The note is little-endian, with offsets from its own start.
std::optional<double> fujifilm_setting(const Bytes& exif, const MakerNote& note) {
  const ByteView bytes = ByteView(exif, ByteOrder::little).from(note.place.offset);
  if (!bytes.text().starts_with("FUJIFILM"))
    return std::nullopt;
  const auto ifd =
      unless_damaged([&] { return Ifd(borrowed_source(bytes.bytes(), ""), ByteOrder::little, bytes.u32(8)); });
  return ifd ? ifd->number(0xB211) : std::nullopt;
}

/// Where the Nintendo 3DS keeps its setting, a little-endian float: the pixels by which each view moves.
/// The note is a bare IFD.
std::optional<std::uint64_t> nintendo_setting_offset(const Bytes& exif, const MakerNote& note) {
  constexpr std::uint64_t within = 0x28;
  const auto ifd = note.photo.at(note.place.offset);
  const Field* info = ifd ? ifd->find(0x1101) : nullptr;
  if (info == nullptr || info->value.size < within + 4 || info->value.end() > exif.size() ||
      !ByteView(exif).from(info->value.offset).text().starts_with("3DS"))
    return std::nullopt;
  return info->value.offset + within;
}

} // namespace

std::optional<double> maker_parallax(const Bytes& exif, int width) {
  const auto note = find_maker_note(exif);
  if (!note)
    return std::nullopt;
  if (const auto percent = fujifilm_setting(exif, *note))
    return *percent * width / 100;
  if (const auto offset = nintendo_setting_offset(exif, *note))
    if (const float pixels = ByteView(exif, ByteOrder::little).f32(*offset); std::isfinite(pixels))
      return 2.0 * pixels;
  return std::nullopt;
}

void scale_maker_parallax(Bytes& exif, double factor) {
  const auto note = find_maker_note(exif);
  if (const auto offset = note ? nintendo_setting_offset(exif, *note) : std::nullopt) {
    const float scaled = ByteView(exif, ByteOrder::little).f32(*offset) * static_cast<float>(factor);
    put_number(exif, *offset, std::bit_cast<std::uint32_t>(scaled), 4, ByteOrder::little);
  }
}

} // namespace polyframe::mp
