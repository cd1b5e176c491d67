#pragma once

#include <array>
#include <functional>

#include "containers/segment_list.h"
#include "containers/xmp.h"
#include "polyframe/frame.h"

namespace polyframe {

inline constexpr XmpName extended_xmp_name{{"xmpNote", "http://ns.adobe.com/xmp/note/"}, "HasExtendedXMP"};

/// The XMP of a JPEG image: its packet, and the extension that holds what does not fit one segment.
/// Edits change the text in place, so all else stays byte for byte.
class XmpPackets {
public:
  enum class Packet { main, extension };
  using Properties = std::vector<std::pair<std::string_view, std::string>>;

  explicit XmpPackets(const Metadata& metadata);

  /// The two packets are its children. Any edit ends the life of its nodes.
  [[nodiscard]] const XmpNode& root() const { return root_; }
  [[nodiscard]] bool has(const XmpName& name) const { return root_.find(name) != nullptr; }

  /// Why some of it was not read: a DOCTYPE or a limit. Empty otherwise.
  [[nodiscard]] const std::string& refusal() const { return refusal_; }
  /// Whether the image has segments of extended XMP, be they whole or not.
  [[nodiscard]] bool has_extension_parts() const { return has_extension_parts_; }

  struct Edit {
    const XmpNode* node = nullptr;
    std::optional<std::string> value; ///< Unset removes the node.
  };
  /// No node may lie within another.
  void apply(std::span<const Edit> edits);
  void remove(const XmpName& name);
  /// Sets simple properties of the first namespace, and adds `elements`. They go into an rdf:Description that is
  /// there, since Android's player and libultrahdr do not join several.
  void add(std::initializer_list<XmpSpace> spaces, const Properties& properties, std::string_view elements = {},
           Packet packet = Packet::main);
  /// Otherwise it is absent or damaged before its end, and `add` replaces it.
  [[nodiscard]] bool can_add_to(Packet packet) const;
  /// Drops each packet whose unread text is not harmless, and returns whether there was one. An extension that the
  /// packet does not name, or that is incomplete, goes too.
  bool drop_unread(const std::function<bool(std::string_view)>& is_harmless);

  /// Both packets as one, for a format that has no limit on its size. The object is then spent.
  [[nodiscard]] Bytes joined() &&;
  /// `metadata` is the one that this was made from. What does not fit its segment moves to the extension.
  void store(Metadata& metadata);

private:
  [[nodiscard]] Bytes& text_of(Packet packet) { return packet == Packet::main ? main_ : extension_; }
  [[nodiscard]] const XmpNode& tree_of(Packet packet) const { return root_.children[static_cast<std::size_t>(packet)]; }
  void parse(Packet packet);
  void insert(std::string_view descriptions, Packet packet);
  void make_room();

  Bytes main_;
  Bytes extension_;
  XmpNode root_;
  std::string refusal_;
  std::array<std::string, 2> unread_; ///< By packet.
  bool has_extension_parts_;
  bool extension_changed_ = false;
};

/// For the text of an element or an attribute.
[[nodiscard]] std::string xml_escaped(std::string_view text);

} // namespace polyframe
