#include "formats/mpo/maker_parallax.h"

#include <bit>
#include <cmath>

#include "containers/ifd_writer.h"
#include "containers/jpeg_metadata.h"
#include "containers/maker_note.h"
#include "containers/xmp_packets.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

/// Both are in percent of the width, which holds through any program's resize.
constexpr XmpName own_parallax{polyframe_space, "Parallax"};
constexpr std::uint16_t fujifilm_parallax = 0xB211;

/// The note is little-endian, with offsets from its own start.
std::optional<Ifd> fujifilm_ifd(const Bytes& exif, const MakerNote& note) {
  const ByteView bytes(note.bytes(exif).bytes(), ByteOrder::little);
  if (!bytes.text().starts_with("FUJIFILM"))
    return std::nullopt;
  return unless_damaged([&] { return Ifd(borrowed_source(bytes.bytes(), ""), ByteOrder::little, bytes.u32(8)); });
}

/// Where the Nintendo 3DS keeps its setting, a little-endian float: the pixels by which each view moves.
/// The note is a bare IFD.
std::optional<std::uint64_t> nintendo_setting_offset(const Bytes& exif, const MakerNote& note) {
  constexpr std::uint64_t within = 0x28;
  const auto ifd = note.photo.at(note.field.value.offset);
  const Field* info = ifd ? ifd->find(0x1101) : nullptr;
  if (info == nullptr || info->value.size < within + 4 || info->value.end() > exif.size() ||
      !ByteView(exif).from(info->value.offset).text().starts_with("3DS"))
    return std::nullopt;
  return info->value.offset + within;
}

std::optional<double> maker_parallax(const Bytes& exif, int width) {
  const auto note = find_maker_note(exif);
  if (!note)
    return std::nullopt;
  if (const auto ifd = fujifilm_ifd(exif, *note))
    if (const auto percent = ifd->number(fujifilm_parallax))
      return *percent * width / 100;
  if (const auto offset = nintendo_setting_offset(exif, *note))
    if (const float pixels = ByteView(exif, ByteOrder::little).f32(*offset); std::isfinite(pixels))
      return 2.0 * pixels;
  return std::nullopt;
}

/// Adds or removes the tag. The note then needs a new IFD, and so moves to the end of the Exif data.
void rebuild_fujifilm_note(Bytes& exif, const MakerNote& note, const Ifd& ifd, const std::optional<Value>& setting) {
  Directory tags;
  std::uint64_t size = 0;
  for (const Field& field : ifd.fields())
    if (field.tag != fujifilm_parallax && (size += field.value.size) < largest_segment_payload)
      if (auto value = ifd.value(field))
        tags[field.tag] = std::move(*value);
  if (setting)
    tags[fujifilm_parallax] = *setting;
  Bytes rebuilt = to_bytes("FUJIFILM");
  append_number(rebuilt, 12, 4, ByteOrder::little);
  append_ifd(rebuilt, ByteOrder::little, tags);

  const Extent old = note.field.value;
  const std::size_t at = rebuilt.size() <= old.size ? old.offset : exif.size() + exif.size() % 2;
  if (!fits_segment(SegmentKind::exif, at + rebuilt.size()))
    return;
  std::fill_n(&exif[old.offset], old.size, 0);
  exif.resize(std::max(exif.size(), at + rebuilt.size()));
  std::ranges::copy(rebuilt, &exif[at]);
  put_number(exif, note.field.entry_offset + 4, rebuilt.size() / size_of(note.field.type), 4, note.photo.order());
  put_number(exif, note.field.entry_offset + 8, at, 4, note.photo.order());
}

double percent_of(double pixels, int width) {
  return std::round(1e6 * pixels / width) / 1e4;
}

/// Fujifilm's cameras have the tag in the right view alone.
void store_in_note(Bytes& exif, double pixels, int width, bool is_right) {
  const auto note = find_maker_note(exif);
  if (!note)
    return;
  if (const auto offset = nintendo_setting_offset(exif, *note))
    return put_number(exif, *offset, std::bit_cast<std::uint32_t>(static_cast<float>(pixels / 2)), 4,
                      ByteOrder::little);
  const auto ifd = fujifilm_ifd(exif, *note);
  if (!ifd)
    return;
  const Field* field = ifd->find(fujifilm_parallax);
  const Value setting = number_value(FieldType::srational, {percent_of(pixels, width)});
  if (is_right && field != nullptr && field->type == setting.type && ifd->value(*field))
    std::ranges::copy(bytes_in(setting, ByteOrder::little), &exif[note->field.value.offset + field->value.offset]);
  else if (is_right || field != nullptr)
    rebuild_fujifilm_note(exif, *note, *ifd, is_right ? std::optional(setting) : std::nullopt);
}

void store_in_view(Metadata& view, double pixels, int width, bool is_right) {
  const auto differs = [&](std::optional<double> stored) { return std::abs(stored.value_or(0) - pixels) > 0.01; };
  const auto stored = stored_parallax(view, width);
  if (is_right ? !differs(stored) : !stored || !differs(stored))
    return;
  store_in_note(view.exif, pixels, width, is_right);
  XmpPackets xmp(view);
  xmp.remove(own_parallax);
  if (is_right && std::abs(maker_parallax(view.exif, width).value_or(0) - pixels) > 0.1)
    xmp.add({own_parallax.space}, {{own_parallax.local, decimal(percent_of(pixels, width))}});
  xmp.store(view);
}

} // namespace

std::optional<double> stored_parallax(const Metadata& right, int width) {
  if (const auto percent = parse_decimal(parse_xmp(right.xmp).value(own_parallax)))
    return std::clamp(*percent, -1000.0, 1000.0) * width / 100;
  return maker_parallax(right.exif, width);
}

void store_parallax(Metadata& left, Metadata& right, double pixels, int width) {
  store_in_view(left, pixels, width, false);
  store_in_view(right, pixels, width, true);
}

} // namespace polyframe::mp
