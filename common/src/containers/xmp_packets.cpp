#include "containers/xmp_packets.h"

#include <map>

#include "containers/jpeg_metadata.h"
#include "containers/segment_list.h"
#include "io/md5.h"
#include "io/text.h"

namespace polyframe {
namespace {

using namespace std::string_view_literals;

constexpr XmpName extension_name{{"xmpNote", "http://ns.adobe.com/xmp/note/"}, "HasExtendedXMP"};
/// Then the packet's MD5 digest in hex, its length, and the offset of this part.
constexpr SegmentMark extension_mark{0xE1, "http://ns.adobe.com/xmp/extension/\0"sv};
constexpr std::size_t extension_digest_size = 32, extension_head_size = extension_digest_size + 8;

/// The parts may come in any order. Empty if one is missing.
Bytes join_extension(const Bytes& segments, std::string_view digest) {
  std::map<std::uint32_t, ByteView> parts;
  std::size_t total = 0;
  for (const ByteView body : find_segments(segments, extension_mark))
    if (body.size() > extension_head_size && body.text().substr(0, extension_digest_size) == digest) {
      total = body.u32(extension_digest_size);
      parts.emplace(body.u32(extension_digest_size + 4), body.from(extension_head_size));
    }
  Bytes packet;
  for (const auto& [offset, part] : parts)
    if (offset == packet.size())
      append(packet, part.bytes());
  return packet.size() == total ? packet : Bytes();
}

void append_extension(Bytes& segments, const Bytes& packet, const std::string& digest) {
  constexpr std::size_t room = 65400; // As the XMP specification suggests.
  for (std::size_t at = 0; at < packet.size(); at += room) {
    Bytes body = to_bytes(digest);
    append_number(body, packet.size(), 4, ByteOrder::big);
    append_number(body, at, 4, ByteOrder::big);
    append(body, std::span(packet).subspan(at, std::min(room, packet.size() - at)));
    append_segment(segments, extension_mark, body);
  }
}

void splice(Bytes& text, Extent place, std::string_view replacement) {
  const auto from = text.begin() + static_cast<std::ptrdiff_t>(place.offset);
  text.insert(text.erase(from, from + static_cast<std::ptrdiff_t>(place.size)), replacement.begin(), replacement.end());
}

bool holds_node(const XmpNode& tree, const XmpNode* node) {
  return &tree == node ||
         std::ranges::any_of(tree.children, [&](const XmpNode& child) { return holds_node(child, node); });
}

bool has_properties(const XmpNode& packet) {
  return std::ranges::any_of(packet.find_all({rdf_space, "Description"}), [](const XmpNode* description) {
    return std::ranges::any_of(description->children, [](const XmpNode& child) { return child.local != "about"; });
  });
}

} // namespace

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  escaped.reserve(text.size());
  for (const char character : text) {
    if (character == '<' || character == '>' || character == '&' || character == '"' || character == '\'')
      escaped += concat("&#", int{character}, ";");
    else
      escaped += character;
  }
  return escaped;
}

XmpPackets::XmpPackets(const Metadata& metadata)
    : main_(metadata.xmp), has_extension_parts_(!find_segments(metadata.segments, extension_mark).empty()) {
  root_.children.resize(2);
  parse(Packet::main);
  extension_ = join_extension(metadata.segments, root_.value(extension_name));
  parse(Packet::extension);
}

void XmpPackets::parse(Packet packet) {
  ParsedXmp parsed = read_xmp(text_of(packet));
  (packet == Packet::main ? root_.children.front() : root_.children.back()) = std::move(parsed.root);
  if (refusal_.empty())
    refusal_ = std::move(parsed.refusal);
}

void XmpPackets::apply(std::span<const Edit> edits) {
  std::vector<Edit> ordered(edits.begin(), edits.end());
  std::ranges::sort(ordered, std::greater(), [](const Edit& edit) { return edit.node->whole.offset; });
  bool main_edited = false;
  bool extension_edited = false;
  for (const Edit& edit : ordered) {
    const bool in_main = holds_node(root_.children.front(), edit.node);
    const bool is_empty_element = edit.node->content.offset == edit.node->whole.end();
    if (edit.value && (edit.node->text == edit.value || is_empty_element))
      continue;
    splice(in_main ? main_ : extension_, edit.value ? edit.node->content : edit.node->whole,
           xml_escaped(edit.value.value_or("")));
    (in_main ? main_edited : extension_edited) = true;
  }
  if (main_edited)
    parse(Packet::main);
  if (extension_edited)
    parse(Packet::extension);
  extension_changed_ |= extension_edited;
}

void XmpPackets::remove(const XmpName& name) {
  std::vector<Edit> edits;
  for (const XmpNode* node : root_.find_all(name))
    edits.push_back({node});
  apply(edits);
}

void XmpPackets::add(std::initializer_list<XmpSpace> spaces, const Properties& properties, std::string_view elements,
                     Packet packet) {
  const auto declaration = [](const XmpSpace& space) {
    return concat(" xmlns:", space.prefix, "=\"", space.uri, "\"");
  };
  const XmpNode* rdf =
      (packet == Packet::main ? root_.children.front() : root_.children.back()).find({rdf_space, "RDF"});
  Bytes& text = text_of(packet);
  // A packet that is damaged before its end has no place where a reader would find this.
  const bool has_place = rdf != nullptr && rdf->content.end() < rdf->whole.end();
  const bool knows_rdf = has_place && ByteView(text).from(rdf->whole.offset).text().starts_with("<rdf:");

  std::string description =
      concat("<rdf:Description rdf:about=\"\"", knows_rdf || !has_place ? "" : declaration(rdf_space));
  for (const XmpSpace& space : spaces)
    description += declaration(space);
  for (const auto& [name, value] : properties)
    description += concat(" ", spaces.begin()->prefix, ":", name, "=\"", xml_escaped(value), "\"");
  description += elements.empty() ? "/>" : concat(">", elements, "</rdf:Description>");
  if (has_place)
    splice(text, {rdf->content.end(), 0}, description);
  else
    text = to_bytes(concat("<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"><rdf:RDF", declaration(rdf_space), ">", description,
                           "</rdf:RDF></x:xmpmeta>"));
  parse(packet);
  extension_changed_ |= packet == Packet::extension;
}

void XmpPackets::drop_unreadable_extension() {
  extension_changed_ |= extension_.empty();
}

void XmpPackets::store(Metadata& metadata) {
  if (extension_changed_ || (extension_.empty() && has(extension_name))) {
    remove_segments(metadata.segments, extension_mark);
    const std::string digest = has_properties(root_.children.back()) ? md5_hex(extension_) : "";
    const XmpNode* name = root_.children.front().find(extension_name);
    if (name != nullptr)
      apply(std::array{Edit{name, digest.empty() ? std::nullopt : std::optional(digest)}});
    else if (!digest.empty())
      add({extension_name.space}, {{extension_name.local, digest}});
    if (!digest.empty())
      append_extension(metadata.segments, extension_, digest);
  }
  if (main_ != metadata.xmp)
    metadata.xmp = has_properties(root_.children.front()) || !root_.find({rdf_space, "RDF"}) ? main_ : Bytes();
}

} // namespace polyframe
