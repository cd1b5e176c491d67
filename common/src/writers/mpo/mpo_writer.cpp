#include <utility>

#include "codecs/png/png_codec.h"
#include "containers/exif.h"
#include "containers/jpeg_metadata.h"
#include "formats/phone/embedded.h"
#include "writers/jpeg_parts.h"
#include "writers/mpo/mp_kind.h"
#include "writers/mpo/mp_segments.h"
#include "writers/phone/phone_marks.h"
#include "writers/writers.h"

namespace polyframe::mp {
namespace {

Bytes bare_jpeg(const Coded& coded, const Bytes& segments = {}) {
  Bytes bytes{0xFF, marker::soi};
  append(bytes, segments);
  append(bytes, *coded.data);
  return bytes;
}

class MpoWriter {
public:
  MpoWriter(const MpoPlan& plan, const Writing& writing) : plan_(plan), writing_(writing) {}

  Bytes run() {
    compress_pair();
    for (std::size_t i = 0; i < plan_.families.size(); ++i)
      add_family(i);
    link_dependents();

    // The index has a fixed size, so a first pass shows where everything lies.
    JpegParts::Assembled first = first_->assemble(index(), total_size_ + items_.size() + plan_.trailer.bytes.size());
    const std::uint64_t base = first.marks_offset + 8;
    std::uint64_t end = first.bytes.size();
    images_[0].entry.size = static_cast<std::uint32_t>(end);
    for (std::size_t i = 1; i < images_.size(); ++i) {
      images_[i].entry.offset = static_cast<std::uint32_t>(end - base);
      images_[i].entry.size = static_cast<std::uint32_t>(streams_[i].size());
      end += streams_[i].size();
    }
    require_addressable(end);
    Bytes file = std::move(first.bytes);
    std::ranges::copy(index(), &file[first.marks_offset]);
    for (Bytes& stream : streams_)
      append(file, std::exchange(stream, {}));
    append(file, items_);
    append(file, plan_.trailer.bytes);
    return file;
  }

private:
  static void require_addressable(std::uint64_t size) {
    if (size > UINT32_MAX)
      throw Error(ErrorKind::unsupported, "an MP file cannot be larger than 4 GB");
  }

  /// Side by side, where the plan holds the pixels of both.
  void compress_pair() {
    const auto is_ready = [](const Family& family) { return family.picture.held && !family.picture.coded; };
    if (plan_.families.size() != 2 || !std::ranges::all_of(plan_.families, is_ready))
      return;
    pair_.resize(2);
    parallel_for(2, writing_.planning().job().threads, [&](std::size_t eye) {
      const Part& part = plan_.families[eye].picture;
      Writing::LazyPixels pixels = writing_.pixels_of(part);
      pair_[eye] = writing_.code(part, std::nullopt, pixels);
    });
  }

  std::size_t add_entry(std::uint32_t attribute, const Part& part, Bytes stream = {}) {
    images_.push_back(
        {{attribute}, std::string(part.property(Format::mpo, "ImageUniqueID").value_or("").substr(0, uid_size - 1))});
    parts_.push_back(&part);
    streams_.emplace_back();
    store(images_.size() - 1, std::move(stream));
    return images_.size() - 1;
  }

  void store(std::size_t index, Bytes stream) {
    require_addressable(total_size_ += stream.size());
    streams_[index] = std::move(stream);
  }

  void add_family(std::size_t number) {
    const Family& family = plan_.families[number];
    const Part& part = family.picture;
    const std::size_t index = add_entry(type_code(plan_.type.value_or(MpType::undefined)) |
                                            (number == plan_.representative ? representative_flag : 0),
                                        part);
    Writing::LazyPixels pixels = writing_.pixels_of(part);
    JpegParts picture(writing_, part, part.frame.size, pixels,
                      pair_.empty() ? writing_.code(part, part.coded, pixels) : pair_[number],
                      plan_.type ? JpegParts::Exif::always : JpegParts::Exif::if_needed);
    if (plan_.type)
      images_[index].unique_id = plan_.unique_ids[number];

    const Trailer none;
    Contents contents{plan_.families.size() == 1 ? plan_.trailer : none};
    // A directory tells where its items are by their lengths, and counts all between them as padding.
    const auto note = [&](const Part& image, std::size_t size) {
      if (image.frame.role == Role::gain_map && contents.listed.empty())
        contents.listed.push_back({&image, {phone::Semantic::gain_map, "", "image/jpeg", size}});
      else
        (contents.listed.empty() ? contents.picture_padding : contents.listed.back().item.padding) += size;
    };
    for (const Part& map : family.maps)
      note(map, streams_[add_map(map)].size());
    for (const Preview& preview : family.previews)
      note(preview.part, streams_[add_preview(preview, index, pixels)].size());
    for (const Part& image : plan_.embedded)
      add_embedded(image, contents);
    describe_contents(picture.metadata(), part, contents, writing_.planning());

    if (number == 0)
      first_.emplace(std::move(picture));
    else
      store(index, picture.assemble(attribute_segment(plan_.attributes[number], picture.exif_order())).bytes);
  }

  std::size_t add_map(const Part& map) {
    Writing::LazyPixels pixels = writing_.pixels_of(map);
    const JpegParts jpeg(writing_, map, map.frame.size, pixels, writing_.code(map, map.coded, pixels),
                         JpegParts::Exif::none);
    Directory tags;
    if (plan_.type != MpType::baseline)
      tags[individual_number] = number_value(FieldType::u32, {0});
    const std::uint32_t type = map.frame.role == Role::gain_map ? gain_map
                               : map.as_read.is_original        ? original
                                                                : undefined;
    return add_entry(type, map, jpeg.assemble(attribute_segment(tags, ByteOrder::big)).bytes);
  }

  std::size_t add_preview(const Preview& preview, std::size_t parent, Writing::LazyPixels& picture) {
    const Part& part = preview.part;
    Writing::LazyPixels pixels =
        preview.is_made_anew ? Writing::LazyPixels([&] { return Bands(picture.get().resampled(part.frame.size)); })
                             : writing_.pixels_of(part);
    const Bytes exif =
        preview.unpadded
            ? make_segment(SegmentKind::exif,
                           ExifDraft().build({.size = *preview.unpadded, .orientation = part.frame.orientation}))
            : Bytes();
    const std::size_t index = add_entry(preview.type, part, bare_jpeg(writing_.code(part, part.coded, pixels), exif));
    link(parent, index);
    return index;
  }

  void add_embedded(const Part& part, Contents& contents) {
    phone::Embedding embedding = phone::Embedding::of(part.frame).value_or(phone::Embedding{});
    Bytes data;
    if (part.verbatim) {
      data = read_all(*part.verbatim, {0, part.verbatim->size()}, "an embedded image");
    } else if (embedding.item.mime == "image/png") {
      data = encode_png(*writing_.planning().pixels(part));
    } else {
      Writing::LazyPixels pixels = writing_.pixels_of(part);
      data = bare_jpeg(writing_.code(part, part.coded, pixels));
    }
    embedding.item.length = data.size();
    if (embedding.storage == phone::Storage::xmp)
      return contents.in_xmp.push_back({&part, embedding.item, std::move(data)});
    append(items_, data);
    contents.listed.push_back({&part, embedding.item});
  }

  void link(std::size_t parent, std::size_t child) {
    Entry& entry = images_[parent].entry;
    if (entry.dependents[1] != 0 || images_[child].entry.has(child_flag))
      return;
    entry.dependents[entry.dependents[0] == 0 ? 0 : 1] = static_cast<std::uint16_t>(child + 1);
    entry.attribute |= parent_flag;
    images_[child].entry.attribute |= child_flag;
  }

  /// 5.2.3.3.4: any image may depend on another. Frames of several files may be mixed, so the nearest one counts.
  void link_dependents() {
    for (std::size_t child = 0; child < parts_.size(); ++child) {
      const auto number = parts_[child]->property(Format::mpo, "EntryNumber");
      if (!number || parts_[child]->property(Format::mpo, "DependentChildImageFlag") != "yes")
        continue;
      for (std::size_t distance = 1; distance < parts_.size(); ++distance)
        for (const std::size_t parent : {child - distance, child + distance})
          for (const char* name : {"DependentImage1EntryNumber", "DependentImage2EntryNumber"})
            if (parent < parts_.size() && !images_[child].entry.has(child_flag) &&
                parts_[parent]->property(Format::mpo, name) == number)
              link(parent, child);
    }
  }

  [[nodiscard]] Bytes index() const {
    if (!plan_.type)
      return {};
    // A.2.3.3: deleting an image does not change how many were shot.
    const auto shot = plan_.families[0].picture.number(Format::mpo, "TotalFrames");
    const auto counted = std::ranges::count_if(plan_.attributes, [](const Directory& tags) {
      return tags.empty() || tags.at(individual_number).whole() != 0;
    });
    const double total = std::max(shot.value_or(0), static_cast<double>(counted));
    return index_segment(images_, shot || plan_.type != MpType::baseline ? std::optional(total) : std::nullopt,
                         plan_.attributes[0], first_->exif_order());
  }

  const MpoPlan& plan_;
  const Writing& writing_;
  std::vector<Coded> pair_;
  std::optional<JpegParts> first_;
  // By entry:
  std::vector<IndexedImage> images_;
  std::vector<const Part*> parts_;
  std::vector<Bytes> streams_;

  Bytes items_; ///< The embedded images that follow those of the index.
  std::uint64_t total_size_ = 0;
};

} // namespace
} // namespace polyframe::mp

namespace polyframe {

Bytes write_file(const MpoPlan& plan, const Writing& writing) {
  return mp::MpoWriter(plan, writing).run();
}

} // namespace polyframe
