#include "writers/mpo/viewpoints.h"

#include "containers/xmp_packets.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

constexpr XmpName viewpoint_name{polyframe_space, "Viewpoint"};

} // namespace

void store_viewpoint(Metadata& metadata, double metres) {
  XmpPackets xmp(metadata);
  if (!metadata.xmp.empty() && !xmp.can_add_to(XmpPackets::Packet::main))
    return;
  xmp.remove(viewpoint_name);
  xmp.add({viewpoint_name.space}, {{viewpoint_name.local, decimal(metres)}});
  xmp.store(metadata);
}

void take_viewpoint(Part& view) {
  XmpPackets xmp(view.metadata);
  const XmpNode* node = xmp.root().find(viewpoint_name);
  if (node == nullptr)
    return;
  view.as_read.viewpoint = parse_decimal(node->text);
  for (const XmpNode* description : xmp.root().find_all({rdf_space, "Description"}))
    if (description->children.size() == 2 && &description->children.back() == node) // As it was added.
      node = description;
  xmp.apply(std::array{XmpPackets::Edit{node}});
  xmp.store(view.metadata);
}

} // namespace polyframe::mp
