#include "formats/mpo/mp_roles.h"

#include "formats/mpo/mp_tags.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

bool mentions(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// The value of a simple property, written as an attribute or as an element.
std::string_view xmp_value(std::string_view xmp, std::string_view name) {
  const std::size_t start = xmp.find_first_of("\"'>", xmp.find(name));
  if (start == std::string_view::npos)
    return {};
  return xmp.substr(start + 1, xmp.find_first_of("\"'<", start + 1) - start - 1);
}

} // namespace

Role role_in_xmp(std::string_view xmp) {
  const std::string_view type = xmp_value(xmp, ":AuxiliaryImageType");
  if (type.ends_with("hdrgainmap"))
    return Role::gain_map;
  if (type.ends_with("matte") || (!type.empty() && xmp_value(xmp, ":AuxiliaryImageSubType").ends_with("matte")))
    return Role::matte;
  if (!type.empty())
    return type.ends_with("disparity") || type.ends_with("depth") ? Role::depth : Role::auxiliary;
  // The picture of an Ultra HDR file uses the namespace too, beside a directory of its images.
  const bool maps_gain = mentions(xmp, "hdrgm:") || mentions(xmp, "ns.adobe.com/hdr-gain-map/");
  return maps_gain && !mentions(xmp, "Container:Directory") ? Role::gain_map : Role::picture;
}

Role role_of(std::uint32_t type, const Image& image) {
  if (is_thumbnail(type))
    return Role::preview;
  if (is_multi_frame(type) || type == baseline)
    return Role::picture;
  if (type == gain_map)
    return Role::gain_map;

  const JpegStream& jpeg = *image.jpeg;
  if (const Segment* xmp = jpeg.header.find(SegmentKind::xmp))
    if (const Role role = role_in_xmp(ByteView(read_some(*jpeg.source, xmp->body)).text()); role != Role::picture)
      return role;
  constexpr std::size_t version_only = 4; // What ISO 21496-1 puts in the picture itself.
  if (const Segment* iso = jpeg.header.find(SegmentKind::gain_map))
    if (iso->body.size > version_only || !image.describes_shot)
      return Role::gain_map;
  return type == undefined ? Role::picture : Role::auxiliary;
}

std::string xmp_for(Role role) {
  if (role != Role::depth && role != Role::matte && role != Role::auxiliary)
    return "";
  return concat(
      R"(<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)",
      R"(<rdf:Description rdf:about="" xmlns:apdi="http://ns.apple.com/pixeldatainfo/1.0/" )",
      R"(apdi:AuxiliaryImageType=")", role == Role::auxiliary ? "auxiliary" : "depth",
      role == Role::matte ? R"(" apdi:AuxiliaryImageSubType="matte)" : "", R"("/></rdf:RDF></x:xmpmeta>)");
}

} // namespace polyframe::mp
