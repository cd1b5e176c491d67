#include "writers/keeping/plain_xmp.h"

#include <bitset>

#include "containers/jpeg_metadata.h"
#include "formats/part_list.h"
#include "formats/phone/embedded.h"
#include "formats/phone/phone_names.h"
#include "io/text.h"

namespace polyframe {
namespace {

using Losses = std::vector<std::string>;

bool is_harmless(std::string_view unread) {
  std::string text(unread);
  std::erase(text, '\0'); // It may be UTF-16.
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\n' || letter == '\r' || letter == '\t'; };
  return text.size() - std::ranges::count_if(text, is_blank) <= too_small_for_a_picture && !is_opaque(text);
}

/// The smallest nodes that can go and leave RDF in order: properties and their fields, but not a list's items.
void collect_opaque(const XmpNode& parent, std::span<const XmpNode* const> spared,
                    std::vector<XmpPackets::Edit>& edits) {
  for (const XmpNode& node : parent.children) {
    const bool is_opaque_list = std::ranges::any_of(node.children, [](const XmpNode& list) {
      return list.is({rdf_space}) && std::ranges::any_of(list.children, [](const XmpNode& item) {
               return item.is({rdf_space, "li"}) && is_opaque(item.text);
             });
    });
    if (std::ranges::count(spared, &node) > 0)
      continue;
    if (is_opaque(node.text) || is_opaque_list)
      edits.push_back({&node});
    else
      collect_opaque(node, spared, edits);
  }
}

void keep_plain_packets(Metadata& metadata, bool images_are_frames, Losses& losses) {
  using phone::Semantic;
  XmpPackets xmp(metadata);
  if (xmp.drop_unread(is_harmless))
    losses.emplace_back("XMP that cannot be read to its end");
  xmp.remove({{"xmp", "http://ns.adobe.com/xap/1.0/"}, "Thumbnails"});
  if (xmp.has({phone::g_camera, "RelitInputImageData"}))
    losses.emplace_back("the input for relighting");
  for (const char* name : {"RelitInputImageData", "RelitInputImageMime", "PortraitRelightingRenderingOptions",
                           "PortraitRelightingLightPos"})
    xmp.remove({phone::g_camera, name});
  if (!images_are_frames) {
    if (xmp.has(phone::xmp_slot(Semantic::original)) || xmp.has(phone::xmp_slot(Semantic::depth)))
      losses.emplace_back("each image in the XMP");
    xmp.remove({phone::g_image});
    xmp.remove({phone::g_depth});
  }

  std::vector<const XmpNode*> spared;
  for (const Semantic semantic : {Semantic::original, Semantic::depth, Semantic::confidence})
    spared.push_back(xmp.root().find(phone::xmp_slot(semantic)));
  spared.push_back(xmp.root().find({phone::dd_depth, "FocalTable"})); // Distances, and the blur at each.
  std::vector<XmpPackets::Edit> edits;
  collect_opaque(xmp.root(), spared, edits);
  constexpr std::size_t most_named = 3;
  std::vector<std::string> names;
  for (const XmpPackets::Edit& edit : std::span(edits).first(std::min(edits.size(), most_named)))
    names.push_back(clean_text(edit.node->local.substr(0, 64)));
  if (!edits.empty())
    losses.push_back(concat("the binary data in XMP (", join(names, ", "), edits.size() > most_named ? ", ...)" : ")"));
  xmp.apply(edits);
  xmp.store(metadata);
}

} // namespace

bool is_opaque(std::string_view text) {
  constexpr std::size_t shortest_word = 40, fewest_characters = 12, smallest_image = 120;
  std::size_t opaque = 0;
  bool starts_image = false;
  const auto is_in_word = [](char letter) { return letter > ' ' && letter <= '~'; };
  for (const auto *from = text.begin(), *to = from; from != text.end();
       from = std::find_if(to, text.end(), is_in_word)) {
    to = std::find_if_not(from, text.end(), is_in_word);
    const std::string_view word(from, to);
    std::bitset<128> used;
    for (const char letter : word)
      used.set(letter);
    if (word.size() >= shortest_word && used.count() >= fewest_characters)
      opaque += word.size();
    for (const char* signature : {"/9j/", "iVBORw0KGg"}) // JPEG and PNG
      starts_image |= word.size() >= shortest_word && word.find(signature) != std::string_view::npos;
  }
  return opaque > (starts_image ? smallest_image : too_small_for_a_picture * 4 / 3);
}

void keep_plain_xmp(Part& part, Losses& losses) {
  Metadata& metadata = part.metadata;
  const SegmentMark packet_mark{0xE1, segment_type(SegmentKind::xmp).identifier};
  std::vector<Metadata> further;
  for (const ByteView packet : find_segments(metadata.segments, packet_mark))
    further.push_back({.xmp = to_bytes(packet.text())});
  remove_segments(metadata.segments, packet_mark);
  keep_plain_packets(metadata, part.frame.property("EmbeddedImages") || phone::Embedding::of(part.frame), losses);
  for (Metadata& each : further) {
    keep_plain_packets(each, false, losses);
    if (!each.xmp.empty())
      append_segment(metadata.segments, packet_mark, each.xmp);
  }
}

} // namespace polyframe
