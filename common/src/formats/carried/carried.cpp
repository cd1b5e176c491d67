#include "formats/carried/carried.h"

#include "codecs/png/png_codec.h"
#include "io/text.h"

namespace polyframe::carried {
namespace {

constexpr std::array<std::string_view, 3> carrier_names{"trailer", "segments", "metadata"};

} // namespace

std::optional<Carrier> carrier_of(const Frame& frame) {
  const auto* found = std::ranges::find(carrier_names, frame.property("Storage").value_or(""));
  return found == carrier_names.end() ? std::nullopt
                                      : std::optional(static_cast<Carrier>(found - carrier_names.begin()));
}

Image coded_image(Reading& reading, const SourcePtr& data, std::optional<std::uint64_t> offset) {
  Image image;
  if (starts_png(*data))
    image.set_raster(png_raster(data, reading.limits()));
  else
    image = reading.jpeg_image(data, {0, data->size()});
  image.embedded = EmbeddedData{data, offset};
  return image;
}

bool add_image(Reading& reading, Document& document, const Place& place, const std::function<Image()>& describe) {
  const std::size_t number = document.images.size();
  reading.try_frame(concat("the embedded image \"", place.label, "\""), [&] {
    enforce(reading.limits(), &Limits::frames, number + 1, "frames");
    Image image = describe();
    const auto is_namesake = [&](const Image& other) {
      return other.frame.label == place.label || (other.frame.label.empty() && other.frame.role == place.role);
    };
    image.frame.role = place.role;
    image.frame.label = place.role != Role::picture && std::ranges::any_of(document.images, is_namesake)
                            ? concat(place.label, " ", number)
                            : place.label;
    image.add(Format::mpo, "Storage", std::string(carrier_names.at(static_cast<std::size_t>(place.carrier))));
    image.inherit_from(document.images[place.picture]);
    if (place.role != Role::picture)
      image.frame.parent = place.picture;
    reading.budget().spend(image.property_size());
    document.images.push_back(std::move(image));
  });
  return document.images.size() > number;
}

} // namespace polyframe::carried
