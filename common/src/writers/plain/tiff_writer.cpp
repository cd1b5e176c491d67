#include <bit>

#include <tiff.h>

#include "containers/exif.h"
#include "containers/maker_note.h"
#include "containers/photoshop.h"
#include "io/text.h"
#include "writers/plain/plain.h"

// libtiff would drop the Exif tags that it does not know, and move the maker note away from what its offsets mean.

namespace polyframe {
namespace {

constexpr ByteOrder native_order = std::endian::native == std::endian::big ? ByteOrder::big : ByteOrder::little;

Value whole_value(FieldType type, std::span<const std::uint64_t> numbers) {
  Value value{type};
  for (const std::uint64_t number : numbers)
    append_number(value.bytes, number, size_of(type), value.order);
  return value;
}

Value whole_value(FieldType type, std::uint64_t number, std::size_t times = 1) {
  return whole_value(type, std::vector(times, number));
}

/// Whether an Exif tag says how the old pixels were stored, or points at data that does not come along.
bool is_of_old_file(std::uint16_t tag) {
  constexpr auto tags = std::to_array<std::uint16_t>({TIFFTAG_SUBFILETYPE,  TIFFTAG_OSUBFILETYPE,
                                                      TIFFTAG_FILLORDER,    TIFFTAG_PLANARCONFIG,
                                                      TIFFTAG_PREDICTOR,    TIFFTAG_COLORMAP,
                                                      TIFFTAG_TILEWIDTH,    TIFFTAG_TILELENGTH,
                                                      TIFFTAG_TILEOFFSETS,  TIFFTAG_TILEBYTECOUNTS,
                                                      TIFFTAG_SUBIFD,       TIFFTAG_EXTRASAMPLES,
                                                      TIFFTAG_SAMPLEFORMAT, TIFFTAG_ICCPROFILE,
                                                      TIFFTAG_XMLPACKET,    exif_tag::photo_ifd,
                                                      exif_tag::gps_ifd,    exif_tag::interoperability_ifd,
                                                      exif_tag::components, exif_tag::width,
                                                      exif_tag::height,     EXIFTAG_COMPRESSEDBITSPERPIXEL,
                                                      exif_tag::maker_note});
  return std::ranges::count(tags, tag) > 0 || (tag >= TIFFTAG_JPEGPROC && tag <= TIFFTAG_REFERENCEBLACKWHITE);
}

/// Cameras pad their texts with NULs, which libtiff warns of.
Value unpadded(Value value) {
  while (value.type == FieldType::ascii && ByteView(value.bytes).text().ends_with(std::string_view("\0\0", 2)))
    value.bytes.pop_back();
  return value;
}

Directory lasting_tags(const std::optional<Ifd>& ifd) {
  Directory tags;
  for (const Field& field : ifd ? ifd->fields() : std::span<const Field>())
    if (auto value = ifd->value(field); value && field.type != FieldType::ifd && !is_of_old_file(field.tag))
      tags.emplace(field.tag, unpadded(std::move(*value)));
  return tags;
}

void add_description(Directory& tags, const Part& page) {
  const Metadata& metadata = page.metadata;
  const Resolution resolution = page.frame.resolution.value_or(Resolution{1, 1});
  tags[TIFFTAG_ORIENTATION] = whole_value(FieldType::u16, page.frame.orientation);
  tags[TIFFTAG_XRESOLUTION] = number_value(FieldType::rational, {resolution.x});
  tags[TIFFTAG_YRESOLUTION] = number_value(FieldType::rational, {resolution.y});
  tags[TIFFTAG_RESOLUTIONUNIT] = whole_value(FieldType::u16, 1 + static_cast<int>(resolution.unit));
  if (!metadata.icc.empty())
    tags[TIFFTAG_ICCPROFILE] = data_value(metadata.icc);
  if (!metadata.xmp.empty())
    tags[TIFFTAG_XMLPACKET] = {FieldType::byte, ByteOrder::big, metadata.xmp};
  if (!metadata.iptc.empty())
    tags[TIFFTAG_PHOTOSHOP] = {FieldType::byte, ByteOrder::big, metadata.iptc};
  for (const PhotoshopResource& resource : photoshop_resources(metadata.iptc))
    if (resource.id == PhotoshopResource::iptc && resource.data.size() > 0)
      tags[TIFFTAG_RICHTIFFIPTC] = data_value(to_bytes(resource.data.text()));
  if (!metadata.comment.empty()) {
    const auto old = tags.find(TIFFTAG_IMAGEDESCRIPTION);
    const std::string said = old != tags.end() ? clean_text(old->second.view().text()) : "";
    tags[TIFFTAG_IMAGEDESCRIPTION] =
        text_value(said.empty() || said == metadata.comment ? metadata.comment : concat(said, "\n", metadata.comment));
  }
}

class TiffWriter {
public:
  /// Exif data is itself a TIFF file. Where it has a maker note, the new file grows behind it, so nothing moves.
  TiffWriter(std::span<const Part> pages, Planning& planning)
      : pages_(pages), planning_(planning), note_(find_maker_note(pages[0].metadata.exif)),
        order_(note_ ? note_->photo.order() : native_order),
        file_(note_ ? pages[0].metadata.exif : tiff_header(order_)) {}

  Bytes run() && {
    std::uint64_t size = file_.size();
    for (const Part& page : pages_) {
      const Metadata& metadata = page.metadata;
      size += page.frame.size.area() * page.frame.pixels.pixel_bytes() + 8 * page.frame.size.height + 4096 +
              metadata.exif.size() + metadata.xmp.size() + metadata.icc.size() + 2 * metadata.iptc.size() +
              metadata.comment.size();
    }
    if (size > UINT32_MAX)
      throw Error(ErrorKind::unsupported, "a TIFF file cannot be larger than 4 GB");
    file_.reserve(size);

    for (std::size_t link = 4; const Part& page : pages_) {
      Directory tags = append_exif(page);
      add_description(tags, page);
      append_strips(page, tags);
      const std::size_t offset = append_ifd(file_, order_, tags);
      put_number(file_, link, offset, 4, order_);
      link = offset + 2 + 12 * tags.size();
    }
    return std::move(file_);
  }

private:
  /// Returns the tags for the page's own IFD.
  Directory append_exif(const Part& page) {
    const auto primary = unless_damaged([&] { return Ifd::first(borrowed_source(page.metadata.exif, "")); });
    Directory tags = lasting_tags(primary);
    if (!primary)
      return tags;
    const bool keeps_note = note_ && &page == pages_.data();
    if (!keeps_note && find_maker_note(page.metadata.exif))
      planning_.notice(Notice::Code::data_left_out, page, "TIFF has a place for the first page's maker note only");
    for (const std::uint16_t pointer : {exif_tag::photo_ifd, exif_tag::gps_ifd}) {
      const auto kept = keeps_note && pointer == exif_tag::photo_ifd ? std::span(&note_->field, 1) : std::span<Field>();
      if (const Directory child = lasting_tags(primary->child(pointer)); !child.empty() || !kept.empty())
        tags[pointer] = whole_value(FieldType::u32, append_ifd(file_, order_, child, 0, kept));
    }
    return tags;
  }

  void append_strips(const Part& page, Directory& tags) {
    const auto [width, height] = page.frame.size;
    const auto [channels, bits] = page.frame.pixels;
    const std::size_t row = width * page.frame.pixels.pixel_bytes(), start = (file_.size() + 3) / 4 * 4;
    file_.resize(start + row * height);
    page.read_rows(0, height, &file_[start]);
    planning_.progress().advance(page.frame.size.area());
    if (order_ != native_order && bits > 8)
      for (std::uint8_t* sample = &file_[start]; sample != file_.data() + file_.size(); sample += bits / 8)
        std::reverse(sample, sample + bits / 8);

    const std::size_t rows_a_strip = std::clamp<std::size_t>((64 << 10) / row, 1, height);
    std::vector<std::uint64_t> offsets, sizes;
    for (std::size_t at = start; at < file_.size(); at += sizes.back()) {
      offsets.push_back(at);
      sizes.push_back(std::min(rows_a_strip * row, file_.size() - at));
    }
    tags[TIFFTAG_IMAGEWIDTH] = whole_value(FieldType::u32, width);
    tags[TIFFTAG_IMAGELENGTH] = whole_value(FieldType::u32, height);
    tags[TIFFTAG_BITSPERSAMPLE] = whole_value(FieldType::u16, bits, channels);
    tags[TIFFTAG_COMPRESSION] = whole_value(FieldType::u16, COMPRESSION_NONE);
    tags[TIFFTAG_PHOTOMETRIC] = whole_value(FieldType::u16, channels == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
    tags[TIFFTAG_STRIPOFFSETS] = whole_value(FieldType::u32, offsets);
    tags[TIFFTAG_SAMPLESPERPIXEL] = whole_value(FieldType::u16, channels);
    tags[TIFFTAG_ROWSPERSTRIP] = whole_value(FieldType::u32, rows_a_strip);
    tags[TIFFTAG_STRIPBYTECOUNTS] = whole_value(FieldType::u32, sizes);
    tags[TIFFTAG_PLANARCONFIG] = whole_value(FieldType::u16, PLANARCONFIG_CONTIG);
    if (bits == 32)
      tags[TIFFTAG_SAMPLEFORMAT] = whole_value(FieldType::u16, SAMPLEFORMAT_IEEEFP, channels);
  }

  std::span<const Part> pages_;
  Planning& planning_;
  std::optional<MakerNote> note_;
  ByteOrder order_;
  Bytes file_;
};

} // namespace

Bytes write_tiff(std::span<const Part> pages, Planning& planning) {
  return TiffWriter(pages, planning).run();
}

} // namespace polyframe
