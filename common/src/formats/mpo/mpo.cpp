#include "formats/mpo/mpo.h"

#include <map>
#include <set>

#include "formats/carried/thermal.h"
#include "formats/carried/trailer.h"
#include "formats/mpo/maker_parallax.h"
#include "formats/mpo/mp_check.h"
#include "formats/mpo/mp_properties.h"
#include "formats/mpo/mp_roles.h"
#include "formats/mpo/panorama.h"
#include "formats/phone/embedded.h"
#include "io/text.h"

namespace polyframe {
namespace {

using mp::Located;

struct Member {
  const Located* located;
  Image image;
};

/// Without an entry, the attribute tags still tell.
std::uint32_t type_of(const Located& located) {
  const auto& tags = located.extensions.attributes;
  if (located.number || !tags)
    return located.entry.type();
  if (tags->has(mp::pan_orientation))
    return mp::panorama;
  if (tags->has(mp::yaw) || tags->has(mp::axis_x))
    return mp::multi_angle;
  return tags->has(mp::base_viewpoint) ? mp::disparity : mp::undefined;
}

/// The number that the first image most likely had, where it has lost its own: the lowest that the others leave free.
std::uint32_t place_of_unnumbered_first(const std::vector<Member>& members, const mp::Extensions& index) {
  if (!index.index || !index.fault.empty())
    return 0;
  if (members[0].located->attribute(mp::individual_number) == 0U) // A composite follows the views.
    return UINT32_MAX;
  std::set<std::uint32_t> taken;
  for (const Member& member : members)
    taken.insert(member.located->sequence_number().value_or(0));
  std::uint32_t number = 1;
  while (taken.contains(number))
    ++number;
  return number;
}

std::vector<Member> describe_images(Reading& reading, const std::vector<Located>& all, const mp::Extensions& index) {
  const mp::PropertyMaker properties(index);
  std::vector<Member> members;
  for (const Located& located : all) {
    const bool first = located.header.start == 0;
    if (first)
      enforce_pixels(reading.limits(), located.header.size.width, located.header.size.height);
    reading.try_frame(located.name(), [&] {
      Image image = reading.jpeg_image(reading.source(), located.header, located.end);
      const std::uint32_t type = type_of(located);
      if (!first || mp::is_thumbnail(type))
        image.frame.role = mp::role_of(type, image);
      image.cut_off = located.cut_off;
      if (const auto own = located.sequence_number(), base = located.attribute(mp::base_viewpoint); own && base)
        image.frame.view = {*own, *base};
      properties.add_to(image, located);
      reading.budget().spend(image.property_size());
      members.push_back({&located, std::move(image)});
    });
  }
  if (members.empty())
    reading.fail("no image is readable");
  const std::uint32_t first_place = place_of_unnumbered_first(members, index);
  // Numbered pictures first. The rest keep their stored order.
  std::ranges::stable_sort(members, {}, [&](const Member& member) {
    const bool picture = member.image.frame.role == Role::picture;
    const std::uint32_t unnumbered = member.located->header.start == 0 ? first_place : UINT32_MAX;
    return std::pair(!picture, picture ? member.located->sequence_number().value_or(unnumbered) : 0);
  });
  return members;
}

void label_pictures(std::span<Member> pictures, std::uint32_t type, const mp::Extensions& index) {
  if (!mp::is_multi_frame(type))
    return;
  const auto is_composite = [](const Member& member) { return member.located->attribute(mp::individual_number) == 0U; };
  const auto composites = std::ranges::count_if(pictures, is_composite);
  const auto views = std::ssize(pictures) - composites;
  const auto listed = std::ranges::count(index.entries, type, &mp::Entry::type) - composites;
  const bool pair = type == mp::disparity && std::max(views, listed) == 2;
  std::uint64_t previous = 0;
  int composite_number = 0;
  for (Member& member : pictures) {
    std::string& label = member.image.frame.label;
    if (is_composite(member)) {
      member.image.composite = true;
      label = concat(type == mp::panorama ? "Panorama" : "Composite",
                     composites > 1 ? concat(" ", ++composite_number) : "");
      continue;
    }
    const std::uint64_t number = std::max<std::uint64_t>(previous + 1, member.located->sequence_number().value_or(0));
    if (pair)
      label = (views == 2 ? previous == 0 : number == 1) ? "Left" : "Right";
    else
      label = concat(type == mp::panorama ? "Tile " : "View ", number);
    previous = number;
  }
}

void place_panorama(std::span<Member> pictures) {
  const bool numbered = pictures[0].located->sequence_number().has_value();
  std::vector<mp::Tile> tiles;
  std::vector<Frame*> frames;
  std::optional<std::uint32_t> orientation;
  for (Member& member : pictures) {
    const Located& located = *member.located;
    const std::uint32_t next = tiles.empty() ? 1 : tiles.back().number + 1;
    const auto number = numbered ? located.sequence_number() : next;
    if (!number || *number < next || located.attribute(mp::individual_number) == 0U)
      continue;
    const Ifd tags = located.extensions.attributes.value_or(Ifd());
    tiles.push_back({*number, member.image.frame.size, tags.number(mp::overlap_h).value_or(0),
                     tags.number(mp::overlap_v).value_or(0)});
    frames.push_back(&member.image.frame);
    if (!orientation)
      orientation = tags.whole(mp::pan_orientation);
  }
  const std::vector<Point> positions = mp::place_tiles(std::move(tiles), mp::PanOrientation(orientation.value_or(0)),
                                                       frames.empty() ? 1 : frames[0]->orientation);
  for (std::size_t i = 0; i < positions.size(); ++i)
    frames[i]->position = positions[i];
}

/// A frame belongs to the picture that lists it, or else to the one stored before it.
void link_to_pictures(std::vector<Member>& members, std::size_t picture_count) {
  std::map<std::size_t, std::size_t> listing;
  std::map<std::uint64_t, std::size_t> by_start;
  for (std::size_t i = 0; i < picture_count; ++i) {
    by_start[members[i].located->header.start] = i;
    for (const std::size_t number : members[i].located->entry.dependents)
      listing.emplace(number - 1, i);
  }
  const std::size_t first = by_start.begin()->second;
  for (std::size_t i = 0; i < picture_count; ++i)
    if (i != first && !members[i].image.describes_shot)
      members[i].image.inherit_from(members[first].image);
  for (Member& member : std::span(members).subspan(picture_count)) {
    const auto after = by_start.upper_bound(member.located->header.start);
    const auto listed = member.located->number ? listing.find(*member.located->number) : listing.end();
    const std::size_t parent = listed != listing.end()     ? listed->second
                               : after != by_start.begin() ? std::prev(after)->second
                                                           : first;
    member.image.frame.parent = parent;
    member.image.inherit_from(members[parent].image);
    if (const auto number = members[parent].located->number)
      member.image.add(Format::mpo, "ParentEntryNumber", concat(*number + 1));
  }
}

/// Those in the metadata of the `first` picture of the file, and behind its `last` image.
void add_unlisted_images(Reading& reading, Document& document, const Located& last, bool lacks_images,
                         std::optional<std::size_t> first) {
  const auto ending = std::make_shared<Ending>(Ending{{reading.source(), last.header, last.end}});
  const std::size_t listed = document.images.size();
  if (first)
    phone::add_embedded_images(reading, document, *first, *ending);
  ending->pictures = document.picture_count();
  if (first) {
    const auto stated_end = last.number ? std::optional(last.header.start + last.entry.size) : std::nullopt;
    // What follows several pictures is left from other files, and the wreck of an image has only its thumbnail.
    carried::add_trailer(reading, document, *first,
                         {carried::find_trailer(*ending, stated_end), ending->pictures == 1 && !lacks_images}, *ending);
    carried::add_thermal_images(reading, document, *first);
    const auto is_embedded = [](const Image& image) { return image.embedded.has_value(); };
    if (const auto count = std::ranges::count_if(std::span(document.images).subspan(listed), is_embedded))
      document.images[*first].add(Format::mpo, "EmbeddedImages", concat(count));
  }
  for (Image& image : document.images)
    if (image.frame.role == Role::picture)
      image.ending = ending;
}

} // namespace

Match match_mpo(const Probe& probe) {
  if (!probe.jpeg || probe.segment(SegmentKind::mpf) == nullptr)
    return Match::none;
  if (probe.extension == "mpo")
    return Match::unasked;
  const mp::Extensions index = mp::read_extensions(probe.source, *probe.jpeg);
  // A view that was cut from a stereo file by its size keeps the index, and is an ordinary JPEG.
  const bool named_jpeg = probe.extension == "jpg" || probe.extension == "jpeg";
  const auto other_view = std::ranges::find_if(
      index.entries, [](const mp::Entry& entry) { return entry.offset != 0 && mp::is_multi_frame(entry.type()); });
  const bool multi_view = other_view != index.entries.end() &&
                          (!named_jpeg || !read_some(*probe.source, {index.base + other_view->offset, 1}).empty());
  return multi_view ? Match::unasked : Match::when_asked;
}

Document describe_mpo(Reading& reading) {
  const auto& first = reading.probe().jpeg;
  if (!first)
    throw Error(ErrorKind::unsupported, "not an MPO file: it does not start with a JPEG image");
  const mp::Extensions index = mp::read_extensions(reading.source(), *first);
  const std::vector<Located> located = mp::locate_images(reading, *first, index);
  if (reading.options().check)
    mp::check(reading, index, located);
  std::vector<Member> members = describe_images(reading, located, index);

  Document document;
  const auto is_picture = [](const Member& member) { return member.image.frame.role == Role::picture; };
  const std::span pictures = std::span(members).first(std::ranges::count_if(members, is_picture));
  if (!pictures.empty()) {
    const std::uint32_t type = std::max(type_of(*pictures.front().located), type_of(*pictures.back().located));
    label_pictures(pictures, type, index);
    link_to_pictures(members, pictures.size());
    document.scene = type == mp::panorama ? Document::Scene::panorama : Document::Scene::views;
    if (type == mp::panorama)
      place_panorama(pictures);
    document.representative =
        std::ranges::min_element(pictures, {},
                                 [](const Member& member) {
                                   return std::pair(!member.located->entry.has(mp::representative_flag),
                                                    member.located->header.start);
                                 }) -
        pictures.begin();
  }
  if (pictures.size() == 2)
    document.stored_parallax = [right = pictures[1].image.metadata, width = pictures[1].image.frame.size.width] {
      return mp::stored_parallax(right(), width).value_or(0);
    };
  for (Member& member : members)
    document.images.push_back(std::move(member.image));
  const auto first_picture =
      std::ranges::find(pictures, 0U, [](const Member& member) { return member.located->header.start; });
  add_unlisted_images(reading, document, located.back(), located.size() < index.entries.size(),
                      first_picture == pictures.end() ? std::nullopt
                                                      : std::optional<std::size_t>(first_picture - pictures.begin()));
  mp::add_map_properties(document);
  return document;
}

} // namespace polyframe
