#include "formats/document.h"

#include <climits>
#include <numeric>

#include "containers/exif.h"
#include "io/text.h"

namespace polyframe {
namespace {

struct RoleInfo {
  std::string_view name;
  std::string_view label;
  int rank;
};

constexpr std::array<RoleInfo, 8> roles{{{"picture", "Picture", 1},
                                         {"gain-map", "Gain map", 2},
                                         {"depth", "Depth", 2},
                                         {"matte", "Matte", 2},
                                         {"auxiliary", "Auxiliary", 2},
                                         {"preview", "Preview", 3},
                                         {"thumbnail", "Thumbnail", 4},
                                         {"thermal", "Thermal", 2}}};

const RoleInfo& info_of(Role role) {
  return roles.at(static_cast<std::size_t>(role));
}

Bytes exif_for(Bytes exif, const Frame& frame) {
  replace_exif_thumbnail(exif, {});
  fit_exif(exif, frame);
  return exif;
}

} // namespace

std::string_view role_name(Role role) {
  return info_of(role).name;
}

std::optional<Role> parse_role(std::string_view name) {
  const auto* found = std::ranges::find(roles, name, &RoleInfo::name);
  return found == roles.end() ? std::nullopt : std::optional(static_cast<Role>(found - roles.begin()));
}

std::optional<std::string_view> Frame::property(std::string_view name) const {
  const auto found = std::ranges::find(properties, name, &Property::name);
  return found == properties.end() ? std::nullopt : std::optional<std::string_view>(found->value);
}

JpegStream Image::own_stream() const {
  JpegStream stream = *jpeg;
  if (ending && !embedded && ending->listed_data > stream.header.scan_start)
    stream.end = std::min(stream.end, ending->listed_data.value_or(0));
  return stream;
}

void Image::set_raster(RasterPtr pixels) {
  raster = std::move(pixels);
  frame.size = raster->size();
  frame.pixels = raster->format();
}

void Image::add(Format format, std::string_view name, std::string value) {
  frame.properties.push_back({format, std::string(name), std::move(value)});
}

void Image::add(const std::vector<Property>& properties) {
  frame.properties.insert(frame.properties.end(), properties.begin(), properties.end());
}

std::uint64_t Image::property_size() const {
  std::uint64_t size = 0;
  for (const Property& property : frame.properties)
    size += sizeof property + property.value.size();
  return size;
}

void Image::inherit_from(const Image& parent) {
  const bool takes_exif = !describes_shot;
  // A map's values are not colours, and its XMP says what it is.
  const bool shows_scene = !is_map(frame.role);
  const bool takes_icc = shows_scene && frame.pixels.channels == parent.frame.pixels.channels;
  if (takes_exif && frame.orientation == 1)
    frame.orientation = parent.frame.orientation;
  if (!frame.resolution)
    frame.resolution = parent.frame.resolution;
  describes_shot = describes_shot || parent.describes_shot;
  metadata_size += parent.metadata_size;
  metadata = [own = metadata, others = parent.metadata, shape = shape(), takes_exif, takes_icc, shows_scene] {
    Metadata result = own ? own() : Metadata{};
    Metadata inherited = others ? others() : Metadata{};
    if (takes_exif && !inherited.exif.empty())
      result.exif = exif_for(std::move(inherited.exif), shape);
    if (takes_icc && result.icc.empty())
      result.icc = std::move(inherited.icc);
    if (shows_scene && result.xmp.empty())
      result.xmp = std::move(inherited.xmp);
    if (shows_scene && result.iptc.empty())
      result.iptc = std::move(inherited.iptc);
    return result;
  };
}

Image Image::derive(RasterPtr pixels) const {
  Image derived{.frame = frame, .jpeg = jpeg, .metadata_size = metadata_size, .cut_off = cut_off};
  derived.ending = ending;
  derived.number = number;
  derived.frame.position.reset();
  derived.frame.block.reset();
  derived.set_raster(std::move(pixels));
  const bool keeps_icc = derived.frame.pixels.channels == frame.pixels.channels;
  derived.metadata = [whole = metadata, shape = derived.shape(), keeps_icc] {
    Metadata result = whole ? whole() : Metadata{};
    result.exif = exif_for(std::move(result.exif), shape);
    if (!keeps_icc)
      result.icc.clear();
    return result;
  };
  return derived;
}

std::size_t Document::picture_count() const {
  return std::ranges::count(images, Role::picture, [](const Image& image) { return image.frame.role; });
}

void Document::arrange() {
  std::vector<std::size_t> order(images.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](std::size_t i) { return images[i].embedded ? INT_MAX : info_of(images[i].frame.role).rank; });
  std::vector<std::size_t> place(order.size());
  std::array<int, roles.size()> totals{};
  for (std::size_t i = 0; i < order.size(); ++i) {
    place[order[i]] = i;
    totals.at(static_cast<std::size_t>(images[i].frame.role)) += images[i].embedded ? 0 : 1;
  }

  std::vector<Image> arranged;
  std::array<int, roles.size()> seen{};
  for (const std::size_t i : order) {
    Frame& frame = arranged.emplace_back(std::move(images[i])).frame;
    const auto role = static_cast<std::size_t>(frame.role);
    ++seen.at(role);
    if (frame.parent)
      frame.parent = place[*frame.parent];
    if (frame.label.empty())
      frame.label = concat(roles.at(role).label, totals.at(role) > 1 ? concat(" ", seen.at(role)) : "");
  }
  images = std::move(arranged);
  representative = images.at(place.at(representative)).frame.role == Role::picture ? place[representative] : 0;
}

} // namespace polyframe
