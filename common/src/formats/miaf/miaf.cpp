#include "formats/miaf/miaf.h"

#include <set>

#include "containers/exif.h"
#include "containers/icc.h"
#include "formats/miaf/item_metadata.h"
#include "formats/miaf/item_pixels.h"
#include "formats/miaf/spatial.h"
#include "formats/mpo/maker_parallax.h"
#include "formats/phone/depth_map.h"
#include "formats/phone/gain_map.h"
#include "formats/phone/phone_names.h"
#include "io/text.h"

namespace polyframe {
namespace {

using heif::Item;
using heif::ItemId;

bool is_alpha(std::string_view auxiliary_type) {
  return auxiliary_type.ends_with(":auxid:1") || auxiliary_type.ends_with(":alpha");
}

Role auxiliary_role(std::string_view type) {
  if (type.ends_with("hdrgainmap"))
    return Role::gain_map;
  if (type.ends_with(":auxid:2") || type.ends_with(":depth"))
    return Role::depth;
  return type.ends_with("matte") || is_alpha(type) ? Role::matte : Role::auxiliary;
}

/// An item that is a frame.
struct Entry {
  const Item* item;
  Image image;
  Metadata metadata;
  std::optional<ItemId> parent;
  const Item* tone_map = nullptr; ///< The one that it is the gain map of.
};

class MiafReader {
public:
  explicit MiafReader(Reading& reading)
      : reading_(reading), items_(heif::read_items(reading.source(), reading.budget())) {}

  Document describe() {
    find_relations();
    for (const auto& [id, item] : items_.all)
      if (is_frame(item)) {
        enforce(reading_.limits(), &Limits::frames, ++tried_, "frames");
        reading_.try_frame(concat("item ", id), [this, &item = item] { add_entry(item); });
      }
    const bool has_sequence = items_.box("moov") != nullptr;
    if (entries_.empty() && has_sequence)
      throw Error(ErrorKind::unsupported, "an image sequence is not supported");
    if (entries_.empty())
      reading_.fail("the file lists no image");
    if (has_sequence)
      reading_.warn("the file's image sequence is not supported, so only its still images are shown",
                    Reading::Cause::unsupported);

    Document document;
    // The eyes come first, and else the primary picture.
    std::stable_partition(entries_.begin(), entries_.end(),
                          [&](const Entry& entry) { return entry.item->id == primary(); });
    attach_metadata();
    if (const auto group = std::ranges::find(items_.all, "ster", [](const auto& each) { return each.second.type; });
        group != items_.all.end())
      describe_pair(group->second, document);
    for (std::size_t i = 0; i < entries_.size(); ++i)
      place_of_[entries_[i].item->id] = i;
    for (Entry& entry : entries_)
      describe_meaning(entry);
    document.representative = place_of_.contains(primary()) ? place_of_[primary()] : 0;
    describe_boxes(entries_[document.representative].image);
    for (Entry& entry : entries_)
      document.images.push_back(finished(std::move(entry)));
    return document;
  }

private:
  void find_relations() {
    for (const auto& [id, item] : items_.all) {
      const std::span inputs = item.refers_to("dimg");
      if (item.type == "tmap" && inputs.size() == 2)
        tone_maps_.emplace(inputs[1], &item);
      else if (item.type == "grid")
        tiles_.insert(inputs.begin(), inputs.end());
      const std::span shown = item.type == "tmap" ? inputs : item.refers_to("ster");
      wanted_.insert(shown.begin(), shown.end());
    }
  }

  /// A tone-mapped image is its base under `view=hdr`.
  [[nodiscard]] ItemId base_of(ItemId id) const {
    const auto found = items_.all.find(id);
    const bool is_derived =
        found != items_.all.end() && found->second.type == "tmap" && !found->second.refers_to("dimg").empty();
    return is_derived ? found->second.refers_to("dimg")[0] : id;
  }

  [[nodiscard]] ItemId primary() const { return base_of(items_.primary); }

  [[nodiscard]] bool is_frame(const Item& item) const {
    const bool has_a_part = item.id == items_.primary || wanted_.contains(item.id) ||
                            item.references.contains("auxl") || item.references.contains("thmb");
    return is_image(item) && item.type != "tmap" && (has_a_part || (!item.is_hidden && !tiles_.contains(item.id)));
  }

  void add_entry(const Item& item) {
    Entry entry{&item, image_of_item(item, items_, reading_), {.icc = profile_of(item, items_)}};
    reading_.budget().spend(entry.metadata.icc.size());
    Frame& frame = entry.image.frame;
    if (const std::span pictures = item.refers_to("thmb"); !pictures.empty()) {
      frame.role = Role::thumbnail;
      entry.parent = base_of(pictures[0]);
    } else if (const std::span owners = item.refers_to("auxl"); !owners.empty()) {
      const std::string type =
          iso::Fields(item.property("auxC").value_or(ByteView({})).from(item.property("auxC") ? 4 : 0)).text();
      frame.role = auxiliary_role(type);
      frame.label = is_alpha(type) ? "Alpha" : "";
      entry.parent = base_of(owners[0]);
      entry.image.add(Format::miaf, "AuxiliaryType", clean_text(type));
    }
    if (const auto found = tone_maps_.find(item.id); found != tone_maps_.end()) {
      frame.role = Role::gain_map;
      entry.tone_map = found->second;
      entry.parent = base_of(found->second->id);
    }
    if (icc_space(entry.metadata.icc) != icc_space_for(frame.pixels.channels) || frame.role == Role::gain_map)
      entry.metadata.icc.clear();
    entry.image.add(Format::mpo, "EntryNumber", concat(item.id));
    entries_.push_back(std::move(entry));
  }

  void attach_metadata() {
    std::map<ItemId, Metadata*> metadata_of;
    for (Entry& entry : entries_)
      metadata_of[entry.item->id] = &entry.metadata;
    for (const auto& [id, item] : items_.all) {
      std::string_view kind;
      for (const ItemId subject : item.refers_to("cdsc"))
        if (const auto found = metadata_of.find(base_of(subject)); found != metadata_of.end())
          reading_.try_frame(concat("the metadata in item ", id), [&, &item = item] {
            kind = take_metadata(item, *reading_.source(), *found->second, reading_.budget());
          });
      for (const Extent& data :
           reading_.lists_parts() && (!is_image(item) || item.type == "tmap") ? item.data : std::vector<Extent>())
        reading_.parts().claim(kind.empty() && item.type != "tmap" ? FilePart::Kind::unknown : FilePart::Kind::metadata,
                               data, kind.empty() ? clean_text(item.type) : std::string(kind));
    }
  }

  void describe_pair(const Item& group, Document& document) {
    const std::span members = group.refers_to("ster");
    const auto is_shown = [&](ItemId id) {
      return std::ranges::any_of(entries_, [&](const Entry& entry) {
        return entry.item->id == base_of(id) && entry.image.frame.role == Role::picture;
      });
    };
    if (members.size() != 2 || base_of(members[0]) == base_of(members[1]) || !std::ranges::all_of(members, is_shown))
      return;
    for (const ItemId id : {members[1], members[0]})
      std::stable_partition(entries_.begin(), entries_.end(),
                            [&](const Entry& entry) { return entry.item->id == base_of(id); });
    document.scene = Document::Scene::views;
    const std::array eyes{heif::SpatialEye::of(*entries_[0].item, group),
                          heif::SpatialEye::of(*entries_[1].item, group)};
    const double baseline = std::abs(eyes[1].position.value_or(0) - eyes[0].position.value_or(0));
    const std::optional<double> adjustment =
        eyes[1].disparity_adjustment ? eyes[1].disparity_adjustment : eyes[0].disparity_adjustment;
    for (std::uint32_t eye = 0; eye < 2; ++eye) {
      Image& image = entries_[eye].image;
      image.frame.label = eye == 0 ? "Left" : "Right";
      image.frame.view = ViewNumber{eye + 1, 1};
      image.add({{Format::mpo, "MPType", "disparity"},
                 {Format::mpo, "MPIndividualNum", concat(eye + 1)},
                 {Format::mpo, "BaseViewpointNum", "1"}});
      if (baseline > 0)
        image.add(Format::mpo, "BaselineLength", decimal(baseline));
      if (const std::optional<double> degrees = eyes.at(eye).field_of_view)
        image.add(Format::miaf, "FieldOfView", decimal(*degrees));
      if (adjustment)
        image.add(Format::miaf, "DisparityAdjustment", decimal(100 * *adjustment));
    }
    // As in any other pair, the right view's metadata carries it through the hosts.
    const Frame& right = entries_[1].image.frame;
    const int width = right.size.width;
    if (adjustment)
      mp::store_parallax(entries_[0].metadata, entries_[1].metadata,
                         *adjustment * width * Affine::upright(right.size, right.orientation).xx, width);
    document.stored_parallax = [pixels = mp::stored_parallax(entries_[1].metadata, width).value_or(0)] {
      return pixels;
    };
    for (Entry& flat : std::span(entries_).subspan(2))
      if (flat.image.frame.role == Role::picture) {
        flat.image.composite = true;
        flat.image.frame.label = "Flat";
        flat.image.add(Format::miaf, "Flat", "yes");
      }
  }

  std::optional<GainMap> gain_of(Entry& map, const Metadata& picture) {
    if (map.tone_map == nullptr) {
      Metadata marked{.xmp = map.metadata.xmp}; // In a JPEG, Apple's XMP itself says what it describes.
      XmpPackets xmp(marked);
      xmp.add({phone::apple_pixels},
              {{"AuxiliaryImageType", std::string(map.image.frame.property("AuxiliaryType").value_or(""))}});
      xmp.store(marked);
      return phone::read_gain_map(marked, picture.exif);
    }
    constexpr std::uint64_t longest = 256;
    const std::span<const Extent> place = map.tone_map->data;
    const Bytes data =
        place.empty() ? Bytes() : read_some(*reading_.source(), {place[0].offset, std::min(place[0].size, longest)});
    const auto gain = !data.empty() && data[0] == 0 ? phone::read_iso_parameters(ByteView(data).from(1)) : std::nullopt;
    if (gain) {
      append_segment(map.metadata.segments, phone::iso_gain_map, phone::iso_parameters(*gain));
      if (!gain->in_base_colours)
        map.metadata.icc = profile_of(*map.tone_map, items_);
    }
    return gain;
  }

  void describe_meaning(Entry& entry) {
    const auto place = entry.parent ? place_of_.find(*entry.parent) : place_of_.end();
    if (place == place_of_.end() || entries_[place->second].image.frame.role != Role::picture)
      return;
    const Entry& picture = entries_[place->second];
    Frame& frame = entry.image.frame;
    frame.parent = place->second;
    entry.image.add(Format::mpo, "ParentEntryNumber", concat(picture.item->id));
    // Some writers turn the picture alone, and mean its maps too.
    const auto is_wide = [](Size size) { return size.width > size.height; };
    if (is_map(frame.role) && !entry.item->property("irot") && !entry.item->property("imir") &&
        is_wide(frame.size) == is_wide(picture.image.frame.size))
      frame.orientation = picture.image.frame.orientation;
    if (frame.role == Role::gain_map)
      frame.gain_map = gain_of(entry, picture.metadata);
    if (frame.role == Role::depth)
      frame.depth_range = phone::read_apple_depth(parse_xmp(entry.metadata.xmp));
    if (frame.gain_map)
      entry.image.add(phone::properties_of(*frame.gain_map));
    if (frame.depth_range)
      entry.image.add(phone::properties_of(*frame.depth_range));
  }

  void describe_boxes(Image& primary_picture) {
    using Kind = FilePart::Kind;
    for (const iso::Box& box : items_.boxes) {
      reading_.parts().claim(Kind::metadata, {box.whole.offset, box.whole.size - box.body.size}, clean_text(box.type));
      if (box.type == "ftyp" || box.type == "meta")
        reading_.parts().claim(Kind::metadata, box.body, box.type);
    }
    if (const iso::Box* video = items_.box("mpvd")) {
      reading_.parts().claim(Kind::video, video->body, "video/mp4");
      primary_picture.add({{Format::mpo, "Video", "video/mp4"}, {Format::mpo, "VideoSize", concat(video->body.size)}});
    }
  }

  static Image finished(Entry entry) {
    Image& image = entry.image;
    const ExifSummary exif = summarize_exif(entry.metadata.exif);
    image.frame.resolution = exif.resolution;
    image.describes_shot = exif.describes_shot;
    fit_exif(entry.metadata.exif, image.frame); // Exif's own orientation does not count here.
    image.metadata_size = entry.metadata.exif.size() + entry.metadata.xmp.size() + entry.metadata.icc.size();
    image.metadata = [metadata = std::make_shared<const Metadata>(std::move(entry.metadata))] { return *metadata; };
    return std::move(image);
  }

  Reading& reading_;
  heif::Items items_;
  std::set<ItemId> tiles_;
  std::set<ItemId> wanted_;                 ///< Frames even if they are hidden.
  std::map<ItemId, const Item*> tone_maps_; ///< By their gain map.
  std::vector<Entry> entries_;
  std::map<ItemId, std::size_t> place_of_;
  std::uint64_t tried_ = 0;
};

} // namespace

Match match_miaf(const Probe& probe) {
  if (probe.head.size() < 8 || probe.head.substr(4, 4) != "ftyp")
    return Match::none;
  const Bytes start = read_some(*probe.source, {0, 256});
  const std::string_view brands = ByteView(start).text().substr(0, ByteView(start).u32(0));
  const auto is_listed = [&](std::string_view brand) { return brands.find(brand) != std::string_view::npos; };
  return std::ranges::any_of(std::array{"mif1", "mif2", "msf1", "heic", "heix", "avif", "avis"}, is_listed)
             ? Match::when_asked
             : Match::none;
}

Document describe_miaf(Reading& reading) {
  if (match_miaf(reading.probe()) == Match::none)
    throw Error(ErrorKind::unsupported, "not a HEIC or AVIF file");
  return MiafReader(reading).describe();
}

} // namespace polyframe
