#include "formats/tiffep/ep_metadata.h"

#include <cmath>

#include "containers/exif.h"
#include "containers/icc.h"
#include "formats/tiffep/ep_tags.h"
#include "io/text.h"

namespace polyframe::ep {
namespace {

const Ifd* holder_of(const TagSources& sources, std::uint16_t id, Scope scope = Scope::shot) {
  for (const Ifd& ifd : std::span(sources.shot).first(scope == Scope::image ? 1 : sources.shot.size()))
    if (ifd.has(id))
      return &ifd;
  return scope == Scope::file && sources.file.has(id) ? &sources.file : nullptr;
}

Bytes bytes_of(const TagSources& sources, std::uint16_t id) {
  const Ifd* ifd = holder_of(sources, id);
  return (ifd != nullptr ? ifd->value(id) : std::nullopt).value_or(Value{}).bytes;
}

/// A TIFF field may hold several strings. Exif's Copyright has two, the photographer's and the editor's, and its other
/// tags have one.
Value exif_text(std::uint16_t id, std::string_view stored) {
  const std::size_t end = stored.find('\0');
  const std::string first = clean_text(stored);
  // Rubbish behind a single string has no end of its own.
  const std::string others = stored.ends_with('\0') ? show_strings(stored.substr(end + 1)) : "";
  if (others.empty())
    return text_value(first);
  if (id == exif_tag::copyright)
    return text_value(concat(first.empty() ? " " : first, std::string(1, '\0'), others));
  return text_value(first.empty() ? others : concat(first, "; ", others));
}

/// Fills an Exif draft up to what a JPEG segment holds.
class ExifCopier {
public:
  void copy(Directory& to, std::uint16_t id, const Ifd& ifd, const Field& field) {
    if (field.value.size + 12 > room_)
      return;
    if (auto value = ifd.value(field)) {
      room_ -= field.value.size + 12;
      to[id] = field.type == FieldType::ascii ? exif_text(id, value->view().text()) : std::move(*value);
    }
  }

  /// TIFF/EP allows ranges and other types where Exif has one number of one type.
  void copy_setting(ExifDraft& draft, const Tag& tag, const Ifd& ifd) {
    Directory& to = tag.exif_id <= exif_tag::copyright ? draft.primary : draft.photo;
    const Field& field = *ifd.find(tag.info.id);
    const bool as_is = field.type == tag.info.type && (tag.info.count == 0 || field.count == 1);
    if (as_is)
      copy(to, tag.exif_id, ifd, field);
    else if (const auto number = ifd.number(field.tag); number && tag.info.count == 1 && field.type != FieldType::ascii)
      to[tag.exif_id] = number_value(tag.info.type, {*number});
  }

  /// Pointers, and the maker note with its own, would be stale.
  void copy_child(Directory& to, const TagSources& sources, std::uint16_t pointer) {
    const Ifd* parent = holder_of(sources, pointer);
    if (const auto child = parent != nullptr ? parent->child(pointer) : std::nullopt)
      for (const Field& field : child->fields())
        if (field.tag != exif_tag::maker_note && field.tag != exif_tag::interoperability_ifd &&
            field.type != FieldType::ifd)
          copy(to, field.tag, *child, field);
  }

private:
  std::uint64_t room_ = 30'000; // Clean text can be twice as long.
};

Bytes make_exif(const TagSources& sources, const Frame& frame) {
  ExifDraft draft;
  ExifCopier copier;
  for (const Tag& tag : tags())
    if (const Ifd* ifd = tag.exif_id != 0 ? holder_of(sources, tag.info.id, tag.scope) : nullptr)
      copier.copy_setting(draft, tag, *ifd);
  copier.copy_child(draft.photo, sources, exif_tag::photo_ifd);
  copier.copy_child(draft.gps, sources, exif_tag::gps_ifd);
  return std::move(draft).build(frame);
}

std::optional<std::string> show_field(Reading& reading, const TagInfo& tag, const Ifd& ifd) {
  const Field& field = *ifd.find(tag.id);
  if (field.value.end() > ifd.data()->size())
    return std::nullopt;
  const bool bulk = tag.shown == TagInfo::Shown::size;
  if (bulk && (size_of(field.type) == 1 || tag.id == iptc))
    return concat(field.value.size, " bytes");
  if (bulk && field.count > 8)
    return concat(field.count, " values");
  reading.budget().spend(field.value.size);
  const auto value = ifd.value(field);
  return value ? std::optional(show(tag, *value)) : std::nullopt;
}

} // namespace

void describe_tags(Reading& reading, const TagSources& sources, Image& image) {
  for (const Tag& tag : tags())
    if (const Ifd* ifd = holder_of(sources, tag.info.id, tag.scope))
      if (auto text = show_field(reading, tag.info, *ifd))
        image.add(Format::tiffep, tag.info.name, std::move(*text));
  if (const Ifd* ifd = holder_of(sources, exif_tag::orientation))
    image.frame.orientation = orientation_in(*ifd).value_or(1);
  if (const Ifd* ifd = holder_of(sources, exif_tag::x_resolution))
    image.frame.resolution = resolution_in(*ifd);

  for (const Ifd& ifd : sources.shot)
    image.metadata_size += ifd.fields().size() * sizeof(Field);
  image.metadata_size += sources.file.fields().size() * sizeof(Field);
  for (const std::uint16_t id : {xmp, iptc, icc})
    if (const Ifd* ifd = holder_of(sources, id))
      image.metadata_size += std::min(ifd->find(id)->value.size, ifd->data()->size());
  reading.budget().spend(image.metadata_size);

  // The camera's profile does not describe what we develop to sRGB, nor does a colour profile a grey frame.
  const auto space = image.sensor ? std::nullopt : std::optional(icc_space_for(image.frame.pixels.channels));
  image.metadata = [sources, space, shape = image.shape()] {
    Metadata metadata{make_exif(sources, shape), bytes_of(sources, xmp), bytes_of(sources, icc),
                      as_photoshop_resource(bytes_of(sources, iptc))};
    const IccSpace declared = icc_space(metadata.icc).value_or(IccSpace::other);
    if (!space || (declared != IccSpace::other && declared != space))
      metadata.icc.clear();
    return metadata;
  };
}

} // namespace polyframe::ep
