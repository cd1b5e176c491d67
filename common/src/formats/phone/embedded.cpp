#include "formats/phone/embedded.h"

#include <utility>

#include "codecs/png/png_codec.h"
#include "containers/jpeg_scan.h"
#include "containers/media_search.h"
#include "formats/carried/carried.h"
#include "formats/phone/depth_map.h"
#include "formats/phone/phone_names.h"
#include "io/base64.h"
#include "io/text.h"

namespace polyframe::phone {
namespace {

struct Appearance {
  Role role;
  std::string_view label;
};

Appearance appearance_of(Semantic semantic) {
  switch (semantic) {
  case Semantic::gain_map:
    return {Role::gain_map, "Gain map"};
  case Semantic::original:
    return {Role::auxiliary, "Original"};
  case Semantic::depth:
    return {Role::depth, "Depth"};
  case Semantic::confidence:
    return {Role::auxiliary, "Confidence"};
  case Semantic::matte:
    return {Role::matte, "Matte"};
  case Semantic::right_eye:
    return {Role::picture, "Right"};
  default:
    return {Role::auxiliary, "Auxiliary"};
  }
}

bool item_starts_at(const Source& file, const Item& item, std::uint64_t offset) {
  if (item.length == 0 || offset >= file.size())
    return false;
  const Bytes head = read_some(file, {offset, 8});
  if (item.semantic == Semantic::video)
    return ByteView(head).text().ends_with("ftyp");
  return !item.mime.starts_with("image/") || starts_jpeg(file, offset) || starts_png(*borrowed_source(head, ""));
}

/// Where each item starts, if the first behind the picture starts at `first`.
std::vector<std::uint64_t> item_offsets(std::span<const Item> items, std::uint64_t first) {
  std::vector<std::uint64_t> offsets;
  for (const Item& item : items)
    offsets.push_back(std::exchange(first, first + item.length + item.padding));
  return offsets;
}

/// For lengths that are a little wrong: if the first of `found` are of just the items' kinds, they are the items,
/// which get their true lengths.
std::optional<std::vector<std::uint64_t>> offsets_among(std::span<const Media> found, std::span<Item> items) {
  std::vector<std::uint64_t> offsets;
  std::vector<Item> mended(items.begin(), items.end());
  for (Item& item : mended) {
    offsets.push_back(found.empty() ? 0 : found[0].place.offset);
    if (item.length == 0)
      continue;
    const bool is_image = item.mime.starts_with("image/");
    if (found.empty() || !found[0].whole || (is_image ? found[0].mime != item.mime : found[0].is_image()) ||
        (is_image && found[0].place.size / 2 > item.length) || (is_image && item.length / 2 > found[0].place.size))
      return std::nullopt;
    item.length = found[0].place.size;
    found = found.subspan(1);
  }
  std::ranges::move(mended, items.begin());
  return offsets;
}

class EmbeddedReader {
public:
  EmbeddedReader(Reading& reading, Document& document, std::size_t picture, Ending& ending)
      : reading_(reading), document_(document), ending_(ending), picture_(picture), listed_(document.images.size()),
        xmp_(document.images[picture].metadata()) {}

  void run() {
    if (!xmp_.refusal().empty())
      reading_.warn("the XMP is not searched to its end for images, because " + xmp_.refusal(),
                    Reading::Cause::unsupported);
    add_items();
    if (const auto size = parse_integer(xmp_.root().value({g_camera, "MicroVideoOffset"})); size && !has_video_) {
      const Item video{Semantic::video, "", "video/mp4", static_cast<std::uint64_t>(*size)};
      if (*size > 0 && video.length < file().size() && item_starts_at(file(), video, file().size() - video.length))
        note_other_data(video, file().size() - video.length);
    }
    // The eyes must be the first frames, and frames that the MP index lists keep their numbers.
    const bool is_pair = xmp_.has({g_pano}) && !xmp_.has({g_depth}) && document_.images.size() == 1;
    add_from_xmp(Semantic::depth, {g_depth, "Mime"});
    add_from_xmp(Semantic::confidence, {g_depth, "ConfidenceMime"});
    add_from_xmp(is_pair ? Semantic::right_eye : Semantic::original, {g_image, "Mime"});
  }

private:
  [[nodiscard]] const Source& file() const { return *reading_.source(); }
  [[nodiscard]] Image& picture() { return document_.images[picture_]; }

  /// In the MP index.
  [[nodiscard]] bool is_listed(const Item& item) const {
    return item.semantic == Semantic::primary ||
           (item.semantic == Semantic::gain_map &&
            std::ranges::any_of(std::span(document_.images).first(listed_),
                                [](const Image& image) { return image.frame.role == Role::gain_map; }));
  }

  /// Counting back from the file's end needs no pass over the picture, but fails where more data was appended.
  std::vector<std::uint64_t> locate(std::span<Item> items, std::uint64_t picture_padding) {
    std::uint64_t total = 0;
    for (const Item& item : items)
      total += item.length + item.padding;
    const JpegHeader& header = picture().jpeg->header;
    if (total + header.scan_start < file().size()) {
      std::vector<std::uint64_t> offsets = item_offsets(items, file().size() - total);
      const auto fits = [&](const Item& item, std::uint64_t at) {
        return is_listed(item) || item_starts_at(file(), item, at);
      };
      if (std::ranges::equal(items, offsets, fits))
        return offsets;
    }
    const std::uint64_t picture_end = find_jpeg_end(file(), header).offset;
    const std::vector<Media> found = find_media(reading_.source(), {picture_end, file().size() - picture_end});
    if (auto offsets = offsets_among(found, items))
      return std::move(*offsets);
    return item_offsets(items, picture_end + picture_padding);
  }

  void add_items() {
    std::vector<Item> all = read_directory(xmp_.root());
    if (std::ranges::all_of(all, [&](const Item& item) { return is_listed(item); }))
      return;
    const auto items = std::span(all).subspan(1);
    const std::vector<std::uint64_t> offsets = locate(items, all[0].padding);
    for (std::size_t i = 0; i < items.size(); ++i) {
      const auto starts_here = [&](const Image& image) {
        return !image.embedded && image.jpeg->header.start == offsets[i];
      };
      // An item without a length shares the data of the one before.
      if (is_listed(items[i]) || items[i].length == 0 || std::ranges::any_of(document_.images, starts_here))
        continue;
      // Editors keep the XMP and drop what it lists, so an item that is not there is no damage to this picture.
      if (item_starts_at(file(), items[i], offsets[i]))
        add_item(items[i], offsets[i]);
      else
        note_missing(items[i].name);
    }
  }

  void add_item(const Item& item, std::uint64_t offset) {
    const std::uint64_t size = std::min(item.length, file().size() - offset);
    if (size < item.length)
      reading_.warn(concat("the file is cut off within its item \"", item.name, "\""));
    if (item.mime.starts_with("image/"))
      add(sub_source(reading_.source(), {offset, size}), {Storage::appended, item}, offset);
    else if (size < item.length)
      note_missing(item.name);
    else
      note_other_data(item, offset);
  }

  void note_missing(std::string_view name) {
    picture().add(Format::mpo, concat("MissingItem", ++missing_), std::string(name));
  }

  void note_other_data(const Item& item, std::uint64_t offset) {
    Image& image = picture();
    ending_.listed_data = std::min(ending_.listed_data.value_or(offset), offset);
    if (item.semantic == Semantic::video && !std::exchange(has_video_, true)) {
      image.add(Format::mpo, "Video", item.mime);
      image.add(Format::mpo, "VideoSize", concat(item.length));
    }
  }

  void add_from_xmp(Semantic semantic, const XmpName& mime) {
    if (const XmpNode* data = xmp_.root().find(xmp_slot(semantic)))
      return add(base64_source(data->text), {Storage::xmp, {semantic, "", clean_text(xmp_.root().value(mime))}},
                 std::nullopt);
    if (!xmp_.has(mime))
      return;
    note_missing(semantic_name(semantic));
    if (xmp_.has_extension_parts() && xmp_.root().children.back().children.empty())
      reading_.warn(concat("the embedded image \"", appearance_of(semantic).label,
                           "\" is left out: the extended XMP is incomplete"));
  }

  void add(const SourcePtr& data, const Embedding& embedding, std::optional<std::uint64_t> offset) {
    const Semantic semantic = embedding.item.semantic;
    const Role role = appearance_of(semantic).role;
    const std::string_view label = appearance_of(semantic).label;
    reading_.try_frame(concat("the embedded image \"", label, "\""), [&] {
      Image image = carried::coded_image(reading_, data, offset);
      image.cut_off = data->size() < embedding.item.length;
      ending_.embedded_end = std::max(ending_.embedded_end, offset ? *offset + data->size() : 0);
      image.frame.role = role;
      const auto has_label = [&](const Image& other) {
        return other.frame.role == role && (other.frame.label == label || (!other.embedded && role != Role::auxiliary));
      };
      const auto namesakes = role == Role::picture ? 0 : std::ranges::count_if(document_.images, has_label);
      image.frame.label = namesakes == 0 ? std::string(label) : concat(label, " ", document_.images.size());
      image.add(Format::mpo, "Storage", embedding.storage == Storage::xmp ? "xmp" : "container");
      image.add(Format::mpo, "ItemSemantic",
                semantic == Semantic::other && !embedding.item.name.empty() ? embedding.item.name
                                                                            : std::string(semantic_name(semantic)));
      image.add(Format::mpo, "ItemMime", image.jpeg ? "image/jpeg" : "image/png");
      if (semantic == Semantic::depth)
        image.frame.depth_range = read_google_depth(xmp_.root(), offset ? dd_depth : g_depth);
      if (image.frame.depth_range)
        image.add(properties_of(*image.frame.depth_range));
      // Its pixels lie as the picture's do, whatever its own Exif says.
      image.frame.orientation = picture().frame.orientation;
      image.inherit_from(picture());
      if (role == Role::picture)
        picture().frame.label = "Left";
      else
        image.frame.parent = picture_;
      reading_.budget().spend(image.property_size());
      document_.images.push_back(std::move(image));
    });
  }

  Reading& reading_;
  Document& document_;
  Ending& ending_;
  std::size_t picture_;
  std::size_t listed_; ///< The images of the MP index.
  XmpPackets xmp_;
  bool has_video_ = false;
  int missing_ = 0;
};

} // namespace

std::optional<Embedding> Embedding::of(const Frame& frame) {
  const auto storage = frame.property("Storage");
  if (storage != "xmp" && storage != "container")
    return std::nullopt;
  const std::string name(frame.property("ItemSemantic").value_or(""));
  return Embedding{
      storage == "xmp" ? Storage::xmp : Storage::appended,
      {parse_semantic(name), name, frame.property("ItemMime") == "image/png" ? "image/png" : "image/jpeg"}};
}

XmpName xmp_slot(Semantic semantic) {
  return semantic == Semantic::depth        ? XmpName{g_depth, "Data"}
         : semantic == Semantic::confidence ? XmpName{g_depth, "Confidence"}
                                            : XmpName{g_image, "Data"};
}

void add_embedded_images(Reading& reading, Document& document, std::size_t picture, Ending& ending) {
  if (document.images[picture].jpeg->header.find(SegmentKind::xmp) != nullptr)
    EmbeddedReader(reading, document, picture, ending).run();
}

} // namespace polyframe::phone
