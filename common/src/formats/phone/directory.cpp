#include "formats/phone/directory.h"

#include <array>

#include "formats/phone/phone_names.h"
#include "io/text.h"

namespace polyframe::phone {
namespace {

constexpr std::array<std::pair<Semantic, std::string_view>, 9> semantic_names{{{Semantic::primary, "Primary"},
                                                                               {Semantic::gain_map, "GainMap"},
                                                                               {Semantic::original, "Original"},
                                                                               {Semantic::depth, "Depth"},
                                                                               {Semantic::confidence, "Confidence"},
                                                                               {Semantic::matte, "Segmentation"},
                                                                               {Semantic::right_eye, "RightEye"},
                                                                               {Semantic::video, "MotionPhoto"},
                                                                               {Semantic::other, "Auxiliary"}}};

struct Listed {
  Item item;
  const XmpNode* entry = nullptr; ///< All that describes it.
  const XmpNode* length = nullptr;
  const XmpNode* padding = nullptr;
};

/// Dynamic Depth says elsewhere what each URI is.
Semantic semantic_of_uri(const XmpNode& xmp, const std::string& uri) {
  if (uri == xmp.value({dd_depth, "DepthURI"}))
    return xmp.value({dd_depth, "ItemSemantic"}) == "Segmentation" ? Semantic::matte : Semantic::depth;
  if (uri == xmp.value({dd_depth, "ConfidenceURI"}))
    return Semantic::confidence;
  return uri == xmp.value({dd_image, "ItemURI"}) || uri.ends_with("original_image") ? Semantic::original
                                                                                    : Semantic::other;
}

std::uint64_t byte_count(const XmpNode& entry, const XmpName& name) {
  return std::clamp<std::int64_t>(parse_integer(entry.value(name)).value_or(0), 0, std::int64_t{1} << 40);
}

/// With the picture.
std::vector<Listed> listed_items(const XmpNode& xmp) {
  constexpr std::size_t most_items = 64; // A Pixel's portrait has 5.
  const XmpNode* google = xmp.find({container, "Directory"});
  const XmpNode* directory = google != nullptr ? google : xmp.find({dd_container, "Directory"});
  if (directory == nullptr)
    return {};
  const XmpSpace& space = google != nullptr ? container_item : dd_item;
  const XmpNode* sequence = directory->find({rdf_space, "Seq"});
  std::vector<Listed> all;
  for (const XmpNode& entry : (sequence != nullptr ? sequence : directory)->children) {
    if (entry.find({space}) == nullptr || all.size() == most_items)
      continue;
    Item item{Semantic::other, clean_text(entry.value({space, google != nullptr ? "Semantic" : "DataURI"})),
              clean_text(entry.value({space, "Mime"})), byte_count(entry, {space, "Length"}),
              byte_count(entry, {space, "Padding"})};
    item.semantic = all.empty()                              ? Semantic::primary
                    : item.mime.starts_with("video/")        ? Semantic::video
                    : google != nullptr || item.name.empty() ? parse_semantic(item.name)
                                                             : semantic_of_uri(xmp, item.name);
    all.push_back({std::move(item), &entry, entry.find({space, "Length"}), entry.find({space, "Padding"})});
  }
  return all;
}

/// Unset where the directory lacks an item or a field.
std::optional<std::vector<XmpPackets::Edit>> edits_in_place(const XmpNode& xmp, std::span<const Item> wanted) {
  std::vector<XmpPackets::Edit> edits;
  for (const Listed& listed : listed_items(xmp)) {
    if (wanted.empty() || wanted[0].semantic != listed.item.semantic) {
      edits.push_back({listed.entry});
      continue;
    }
    const bool is_picture = listed.item.semantic == Semantic::primary;
    if ((listed.length == nullptr && !is_picture) || (listed.padding == nullptr && wanted[0].padding != 0))
      return std::nullopt;
    if (listed.length != nullptr && listed.item.length != wanted[0].length)
      edits.push_back({listed.length, concat(wanted[0].length)});
    if (listed.padding != nullptr)
      edits.push_back({listed.padding, concat(wanted[0].padding)});
    wanted = wanted.subspan(1);
  }
  return wanted.empty() ? std::optional(edits) : std::nullopt;
}

} // namespace

std::string_view semantic_name(Semantic semantic) {
  return std::ranges::find(semantic_names, semantic, &std::pair<Semantic, std::string_view>::first)->second;
}

Semantic parse_semantic(std::string_view name) {
  for (const auto& [semantic, word] : semantic_names)
    if (word == name)
      return semantic;
  return Semantic::other;
}

std::vector<Item> read_directory(const XmpNode& xmp) {
  std::vector<Item> items;
  for (Listed& listed : listed_items(xmp))
    items.push_back(std::move(listed.item));
  return items;
}

void write_directory(XmpPackets& xmp, std::span<const Item> items, std::uint64_t picture_padding) {
  std::vector<Item> all{{Semantic::primary, "", "image/jpeg", 0, picture_padding}};
  all.insert(all.end(), items.begin(), items.end());
  if (const auto edits = items.empty() ? std::nullopt : edits_in_place(xmp.root(), all))
    return xmp.apply(*edits);
  xmp.remove({container, "Directory"});
  xmp.remove({dd_device, "Container"});
  xmp.remove({dd_container, "Directory"});
  if (items.empty())
    return;

  std::string entries;
  for (const Item& item : all)
    entries += concat(
        R"(<rdf:li rdf:parseType="Resource"><Container:Item Item:Semantic=")",
        xml_escaped(item.semantic == Semantic::other && !item.name.empty() ? item.name : semantic_name(item.semantic)),
        R"(" Item:Mime=")", xml_escaped(item.mime), R"(" Item:Length=")", item.length,
        item.padding != 0 ? concat(R"(" Item:Padding=")", item.padding) : "", R"("/></rdf:li>)");
  xmp.add({container, container_item}, {},
          concat("<Container:Directory><rdf:Seq>", entries, "</rdf:Seq></Container:Directory>"));
}

} // namespace polyframe::phone
