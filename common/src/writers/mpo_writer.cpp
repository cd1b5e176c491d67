#include <utility>

#include "containers/jpeg_metadata.h"
#include "formats/mpo/mp_index.h"
#include "formats/mpo/mp_roles.h"
#include "io/text.h"
#include "writers/jpeg_parts.h"
#include "writers/mp_attributes.h"
#include "writers/writers.h"

namespace polyframe::mp {
namespace {

struct Individual {
  Entry entry;
  std::string unique_id;
  Bytes bytes;
};

Value version_value() {
  return data_value(to_bytes("0100"));
}

Bytes attribute_segment(Directory tags, ByteOrder order) {
  if (tags.empty())
    return {};
  tags[version] = version_value();
  Bytes body = tiff_header(order);
  append_ifd(body, order, tags);
  return make_segment(SegmentKind::mpf, body);
}

/// Ultra HDR readers find the gain map by this length, not by the MP index.
void set_gain_map_length(Bytes& xmp, std::size_t length) {
  std::string text(ByteView(xmp).text());
  const std::size_t item = text.find("Item:Semantic=\"GainMap\"");
  const std::string_view name = "Item:Length=\"";
  const std::size_t at = item == std::string::npos ? item : text.find(name, text.rfind('<', item));
  if (at == std::string::npos || at > text.find('>', item))
    return;
  text.replace(at + name.size(), text.find('"', at + name.size()) - at - name.size(), concat(length));
  xmp = to_bytes(text);
}

/// The class that it was read with or that holds it, but a smaller one rather than a blown-up picture.
const ThumbnailClass* class_for(const FrameToWrite& preview, Size picture, bool keeps_pixels) {
  const Size size = preview.frame.size;
  const ThumbnailClass* kind = thumbnail_class(type_as_read(preview).value_or(0));
  if (kind == nullptr)
    kind = &thumbnail_classes[size.width <= 640 && size.height <= 480 ? 0 : 1];
  if (keeps_pixels && kind->admits(size, picture))
    return kind;
  while (kind != thumbnail_classes.data() && kind->fitted(picture).width > picture.width)
    --kind;
  return kind;
}

class MpoWriter {
public:
  MpoWriter(const Plan& plan, Writing& writing) : plan_(plan), writing_(writing), attributes_(plan_attributes(plan)) {}

  Bytes run() {
    std::size_t count = 0;
    for (const Family& family : plan_.families)
      count += 1 + family.maps.size() + std::min<std::size_t>(family.previews.size(), 2);
    constexpr std::size_t most = 4000;
    if (count > most)
      throw Error(ErrorKind::unsupported, concat("an MP index holds at most ", most, " images, not ", count));
    for (std::size_t i = 0; i < plan_.families.size(); ++i)
      add_family(i);

    // The index has a fixed size, so a first pass shows where everything lies.
    JpegParts::Assembled first = first_->assemble(writing_, index_segment());
    const std::uint64_t base = first.marks_offset + 8;
    std::uint64_t end = first.bytes.size();
    images_[0].entry.size = static_cast<std::uint32_t>(end);
    for (Individual& image : std::span(images_).subspan(1)) {
      image.entry.offset = static_cast<std::uint32_t>(end - base);
      image.entry.size = static_cast<std::uint32_t>(image.bytes.size());
      end += image.bytes.size();
    }
    require_addressable(end);
    Bytes file = std::move(first.bytes);
    std::ranges::copy(index_segment(), &file[first.marks_offset]);
    file.reserve(end);
    for (Individual& image : images_)
      append(file, std::exchange(image.bytes, {}));
    return file;
  }

private:
  static void require_addressable(std::uint64_t size) {
    if (size > UINT32_MAX)
      throw Error(ErrorKind::unsupported, "an MP file cannot be larger than 4 GB");
  }

  void store(std::size_t index, Bytes bytes) {
    require_addressable(total_size_ += bytes.size());
    images_[index].bytes = std::move(bytes);
  }

  std::size_t add_entry(std::uint32_t attribute, const FrameToWrite* frame) {
    const auto id = frame != nullptr ? property_of(*frame, Format::mpo, "ImageUniqueID") : std::nullopt;
    images_.push_back({{attribute}, std::string(id.value_or("").substr(0, uid_size - 1))});
    return images_.size() - 1;
  }

  void add_family(std::size_t number) {
    const Family& family = plan_.families[number];
    const FrameToWrite& frame = *family.picture;
    const std::size_t index =
        add_entry(plan_.type | (number == plan_.representative ? representative_flag : 0), &frame);
    const Pixels pixels = writing_.read(frame);
    JpegParts picture(writing_, frame, *pixels, writing_.code(frame, *pixels, frame.origins), JpegParts::Exif::always);
    for (const FrameToWrite* map : family.maps) {
      add_map(*map);
      if (map->frame.role == Role::gain_map)
        set_gain_map_length(picture.metadata().xmp, images_.back().bytes.size());
    }
    for (const FrameToWrite* preview : family.previews)
      add_preview(index, *pixels, picture.lossless(), preview);
    // A.2.1.1 wants one beside a large picture. A baseline file that was read without one stays so.
    if (plan_.type == baseline && !plan_.type_as_read && family.previews.empty())
      add_preview(index, *pixels, false, nullptr);

    if (number == 0)
      first_.emplace(std::move(picture));
    else
      store(index, picture.assemble(writing_, attribute_segment(attributes_[number], picture.exif_order())).bytes);
  }

  void add_map(const FrameToWrite& frame) {
    const Role role = frame.frame.role;
    const bool kept_original = role == Role::auxiliary && type_as_read(frame) == original;
    const std::uint32_t type = role == Role::gain_map ? gain_map : kept_original ? original : undefined;
    const Pixels pixels = writing_.read(frame);
    JpegParts map(writing_, frame, *pixels, writing_.code(frame, *pixels, frame.origins), JpegParts::Exif::none);
    if (Bytes& xmp = map.metadata().xmp; type == undefined && role_in_xmp(ByteView(xmp).text()) != role)
      xmp = to_bytes(xmp_for(role));
    Directory tags;
    if (plan_.type != baseline)
      tags[individual_number] = number_value(FieldType::u32, {0});
    store(add_entry(type, &frame), map.assemble(writing_, attribute_segment(tags, ByteOrder::big)).bytes);
  }

  /// A large thumbnail must show what its picture shows, so it is made anew where that has changed.
  void add_preview(std::size_t parent, const PixelBuffer& picture, bool picture_unchanged, const FrameToWrite* given) {
    const FrameToWrite blank{.frame = {.size = thumbnail_classes[1].box}};
    const FrameToWrite& frame = given != nullptr ? *given : blank;
    const ThumbnailClass* kind = class_for(frame, picture.size(), picture_unchanged && given != nullptr);
    auto dependents = images_[parent].entry.dependents;
    if (dependents[1] != 0 || (dependents[0] != 0 && images_[dependents[0] - 1].entry.type() == kind->type)) {
      writing_.warn("a preview is left out: a picture has two at most, of different classes");
      return;
    }
    const bool own = picture_unchanged && given != nullptr && kind->admits(frame.frame.size, picture.size());
    const Pixels pixels = own ? writing_.read(frame) : resample(picture, kind->fitted(picture.size()));
    Bytes bytes{0xFF, marker::soi};
    append(bytes, writing_.code(frame, *pixels, own ? std::span(frame.origins) : std::span<const Origin>()).data);
    store(add_entry(child_flag | kind->type, given), std::move(bytes));
    dependents[dependents[0] == 0 ? 0 : 1] = static_cast<std::uint16_t>(images_.size());
    images_[parent].entry.dependents = dependents;
    images_[parent].entry.attribute |= parent_flag;
  }

  [[nodiscard]] Bytes index_segment() const {
    const ByteOrder order = first_->exif_order();
    Bytes entries;
    Bytes ids;
    for (const Individual& image : images_) {
      for (const std::uint32_t value : {image.entry.attribute, image.entry.size, image.entry.offset})
        append_number(entries, value, 4, order);
      for (const std::uint16_t dependent : image.entry.dependents)
        append_number(entries, dependent, 2, order);
      append(ids, image.unique_id);
      ids.resize(entries.size() / entry_size * uid_size);
    }
    Directory index{{version, version_value()},
                    {number_of_images, number_value(FieldType::u32, {static_cast<double>(images_.size())})},
                    {entry, data_value(entries)}};
    constexpr std::size_t room_for_tags = 512;
    if (std::ranges::max(ids) != 0 && fits_segment(SegmentKind::mpf, entries.size() + ids.size() + room_for_tags))
      index[uid_list] = data_value(ids);
    // A.2.3.3: deleting an image does not change how many were shot.
    const auto shot = number_of(*plan_.families[0].picture, Format::mpo, "TotalFrames");
    const auto counted = std::ranges::count_if(
        attributes_, [](const Directory& tags) { return tags.empty() || tags.at(individual_number).whole() != 0; });
    if (shot || plan_.type != baseline)
      index[total_frames] = number_value(FieldType::u32, {std::max(shot.value_or(0), static_cast<double>(counted))});

    Bytes body = tiff_header(order);
    append_ifd(body, order, index, attributes_[0].empty() ? 0 : body.size() + ifd_size(index));
    if (!attributes_[0].empty())
      append_ifd(body, order, attributes_[0]);
    return make_segment(SegmentKind::mpf, body);
  }

  const Plan& plan_;
  Writing& writing_;
  std::vector<Directory> attributes_;
  std::optional<JpegParts> first_;
  std::vector<Individual> images_;
  std::uint64_t total_size_ = 0;
};

} // namespace
} // namespace polyframe::mp

namespace polyframe {

Bytes write_mpo(std::span<const FrameToWrite> frames, Writing& writing) {
  std::vector<mp::Family> families = mp::group_frames(frames, writing);
  if (families.size() > 1 || !families[0].maps.empty() || !families[0].previews.empty() || writing.options().type) {
    const mp::Plan plan = mp::plan_file(std::move(families), writing.options());
    return mp::MpoWriter(plan, writing).run();
  }
  const FrameToWrite& frame = *families[0].picture;
  const Pixels pixels = writing.read(frame);
  const JpegParts jpeg(writing, frame, *pixels, writing.code(frame, *pixels, frame.origins),
                       JpegParts::Exif::if_needed);
  return jpeg.assemble(writing, {}).bytes;
}

} // namespace polyframe
