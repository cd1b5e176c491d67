#include <map>

#include "containers/jpeg_metadata.h"
#include "containers/xmp_packets.h"
#include "io/text.h"

namespace polyframe {
namespace {

struct Movable {
  const XmpNode* description;
  const XmpNode* property;
};

/// Readers of HDR, depth and motion look in the first packet alone.
bool must_stay(const XmpNode& property) {
  constexpr std::uint64_t largest_mark = 8192; // A Pixel's Dynamic Depth directory has 1,000 bytes.
  const std::string& uri = *property.space;
  return property.is({rdf_space}) || uri == "xml" || property.local == "about" || property.is(extended_xmp_name) ||
         (property.whole.size <= largest_mark &&
          (uri.starts_with("http://ns.google.com/") || uri.starts_with("http://ns.adobe.com/hdr-gain-map/") ||
           uri.starts_with("http://ns.apple.com/") || uri.starts_with("urn:polyframe:")));
}

/// The largest first, until `excess` bytes are found. In stored order; empty if there are not that many.
std::vector<Movable> choose(std::vector<Movable> all, std::uint64_t excess) {
  std::ranges::stable_sort(all, std::greater(), [](const Movable& each) { return each.property->whole.size; });
  std::size_t count = 0;
  for (std::uint64_t freed = 0; freed < excess; freed += all[count++].property->whole.size)
    if (count == all.size())
      return {};
  all.resize(count);
  std::ranges::sort(all, {}, [](const Movable& each) { return each.property->whole.offset; });
  return all;
}

std::string declarations_in(const XmpPrefixes& prefixes) {
  std::string text;
  for (const auto& [prefix, uri] : prefixes)
    text += concat(" xmlns", prefix.empty() ? "" : ":", prefix, "=\"", xml_escaped(*uri), "\"");
  return text;
}

} // namespace

void XmpPackets::make_room() {
  constexpr std::size_t room_for_extension_name = 256;
  const auto needed = [&] { return main_.size() + (has(extended_xmp_name) ? 0 : room_for_extension_name); };
  const bool gains_name = extension_changed_ && !extension_.empty();
  const auto fits = [&] { return fits_segment(SegmentKind::xmp, gains_name ? needed() : main_.size()); };
  if (fits() || !can_add_to(Packet::main) || !(extension_.empty() || can_add_to(Packet::extension)))
    return;
  // Padding goes first.
  const auto end = main_.begin() + static_cast<std::ptrdiff_t>(root_.children.front().children.back().whole.end());
  main_.erase(end, std::find_if(end, main_.end(), [](std::uint8_t letter) { return letter > ' '; }));
  if (fits())
    return;

  std::map<const XmpNode*, XmpPrefixes> scopes;
  std::vector<Movable> all;
  for (auto& [description, scope] : descriptions_in(root_.children.front())) {
    scopes.emplace(description, std::move(scope));
    for (const XmpNode& property : description->children)
      if (!must_stay(property))
        all.push_back({description, &property});
  }
  const std::vector<Movable> moving =
      choose(std::move(all), needed() + segment_type(SegmentKind::xmp).identifier.size() - largest_segment_payload);

  std::string descriptions;
  std::vector<Edit> removals;
  for (auto next = moving.begin(); next != moving.end();) {
    const XmpNode& description = *next->description;
    XmpPrefixes& prefixes = scopes.at(&description);
    prefixes.emplace(rdf_space.prefix, std::make_shared<std::string>(rdf_space.uri));
    std::string attributes = declarations_in(prefixes), elements;
    for (; next != moving.end() && next->description == &description; ++next) {
      const Extent place = next->property->whole;
      (place.offset < description.content.offset ? attributes : elements) +=
          ByteView(main_).sub(place.offset, place.size).text();
      removals.push_back({next->property});
    }
    descriptions += concat("<rdf:Description rdf:about=\"\"", attributes, ">", elements, "</rdf:Description>");
  }
  if (removals.empty())
    return;
  apply(removals);
  insert(descriptions, Packet::extension);
}

Bytes XmpPackets::joined() && {
  std::string descriptions;
  for (const auto& [description, scope] : descriptions_in(tree_of(Packet::extension))) {
    XmpPrefixes inherited = scope;
    std::erase_if(inherited, [own = description](const auto& each) { return own->prefixes.contains(each.first); });
    std::string text(ByteView(extension_).sub(description->whole.offset, description->whole.size).text());
    descriptions += text.insert(text.find_first_of(" \t\r\n/>"), declarations_in(inherited));
  }
  if (!descriptions.empty())
    insert(descriptions, Packet::main);
  remove(extended_xmp_name);
  return std::move(main_);
}

} // namespace polyframe
