#include "formats/tiffep/tiffep.h"

#include <map>
#include <set>

#include "containers/exif.h"
#include "formats/tiffep/ep_claim.h"
#include "formats/tiffep/ep_metadata.h"
#include "formats/tiffep/ep_pixels.h"
#include "formats/tiffep/ep_tags.h"
#include "io/text.h"

namespace polyframe {
namespace {

bool is_tiff(const Probe& probe) {
  using namespace std::string_view_literals;
  return probe.head.starts_with("II*\0"sv) || probe.head.starts_with("MM\0*"sv);
}

bool holds_image(const Ifd& ifd) {
  return ifd.has(ep::width) || ifd.has(exif_tag::thumbnail_offset);
}

bool is_main(const Ifd& ifd) {
  return ifd.has(ep::width) && (ifd.whole(ep::subfile_type).value_or(0) & (ep::reduced_bit | ep::mask_bit)) == 0;
}

Role role_of(const Ifd& ifd, Size size) {
  if (is_main(ifd))
    return Role::picture;
  if ((ifd.whole(ep::subfile_type).value_or(0) & ep::mask_bit) != 0)
    return Role::auxiliary;
  return size.width <= 256 && size.height <= 256 ? Role::thumbnail : Role::preview;
}

/// For each node, the main image that it shows: the first of its shot, or else of the shot before or after.
std::vector<std::optional<std::size_t>> main_nodes(const std::vector<ep::Node>& nodes) {
  std::map<std::size_t, std::size_t> by_head;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (is_main(nodes[i].ifd))
      by_head.emplace(nodes[i].head, i);
  std::vector<std::optional<std::size_t>> mains(nodes.size());
  for (std::size_t i = 0; i < nodes.size() && !by_head.empty(); ++i) {
    const auto after = by_head.upper_bound(nodes[i].head);
    mains[i] = is_main(nodes[i].ifd) ? i : (after == by_head.begin() ? after : std::prev(after))->second;
  }
  return mains;
}

void claim_tags(PartList& list, std::span<const ep::Node> nodes) {
  list.claim(FilePart::Kind::metadata, {0, 8}, "TIFF");
  for (const ep::Node& node : nodes)
    list.claim(node.ifd, "TIFF");
  std::set<std::uint32_t> seen; // Shots may share them.
  for (const ep::Node& node : nodes)
    for (const std::uint16_t pointer : {exif_tag::photo_ifd, exif_tag::gps_ifd})
      if (const auto ifd =
              seen.insert(node.ifd.whole(pointer).value_or(0)).second ? node.ifd.child(pointer) : std::nullopt)
        list.claim(*ifd, "Exif");
}

} // namespace

Match match_tiffep(const Probe& probe) {
  const auto first = is_tiff(probe) ? unless_damaged([&] { return Ifd::first(probe.source); }) : std::nullopt;
  if (!first || !first->has(ep::standard_id))
    return Match::none;
  return ep::is_for_other_readers(*first) ? Match::when_asked : Match::unasked;
}

Document describe_tiffep(Reading& reading) {
  if (!is_tiff(reading.probe()))
    throw Error(ErrorKind::unsupported, "not a TIFF/EP file: it has no TIFF header");
  const std::vector<ep::Node> nodes = ep::read_tree(reading);
  if (nodes.empty())
    throw Error(ErrorKind::damaged, "the TIFF header points at no IFD");
  const Ifd& first = nodes[0].ifd;
  const bool kodak = reading.probe().extension == "kdc";
  if (!first.has(ep::standard_id)) {
    reading.depart("ISO 12234-2 4.1", "IFD 0 lacks TIFF/EPStandardID");
    if (!kodak)
      reading.warn("this TIFF file does not claim to be TIFF/EP", Reading::Cause::request);
  }

  if (reading.lists_parts())
    claim_tags(reading.parts(), nodes);

  Document document;
  ep::PixelFinder pixels(reading, nodes);
  const auto mains = main_nodes(nodes);
  const auto shot_count = std::ranges::count_if(nodes, is_main, &ep::Node::ifd);
  std::map<std::size_t, std::size_t> image_of_node;
  std::map<std::size_t, RawFrame> raw_of_image;
  const auto add = [&](ep::PixelFinder::Found found, const ep::TagSources& sources) {
    ep::describe_tags(reading, sources, found.image);
    if (found.raw)
      raw_of_image.emplace(document.images.size(), std::move(*found.raw));
    document.images.push_back(std::move(found.image));
  };
  for (std::size_t i = 0, shot = 0; i < nodes.size(); ++i) {
    const ep::Node& node = nodes[i];
    if (reading.options().check)
      ep::check(reading, node);
    if (!holds_image(node.ifd))
      continue;
    const bool main = is_main(node.ifd);
    if (main) {
      ++shot;
      enforce_pixels(reading.limits(), node.ifd.whole(ep::width).value_or(0), node.ifd.whole(ep::length).value_or(0));
    }
    reading.try_frame(concat(main ? "the main image in " : "the reduced image in ", node.name), [&] {
      ep::PixelFinder::Found found = pixels.describe(node, main);
      found.image.frame.role = role_of(node.ifd, found.image.frame.size);
      if (main && shot_count > 1)
        found.image.frame.label = concat("Shot ", shot);
      add(std::move(found), {{node.ifd, nodes[node.head].ifd, nodes[mains[i].value_or(i)].ifd}, first});
      image_of_node[i] = document.images.size() - 1;
    });
  }
  for (const auto& [node, image] : image_of_node)
    if (const auto main = mains[node]; main && *main != node && image_of_node.contains(*main))
      document.images[image].frame.parent = image_of_node.at(*main);

  if (shot_count == 0 && kodak) // Kodak's later cameras point at the raw data from a private IFD.
    reading.try_frame("the raw picture", [&] { add(pixels.describe_hidden_raw(), {{Ifd(), first}, first}); });
  else if (shot_count == 0 && !reading.warning())
    reading.warn("the file holds no main image");
  if (document.images.empty())
    reading.fail("the TIFF/EP file holds no image");
  for (const auto& [image, raw] : raw_of_image)
    apply_raw_options(document, image, raw, Format::tiffep, reading);
  return document;
}

} // namespace polyframe
