#include "edits/part.h"

#include "formats/file_state.h"
#include "io/byte_view.h"
#include "io/text.h"

namespace polyframe {

bool Coded::is_whole() const {
  return ByteView(*data).text().ends_with("\xFF\xD9");
}

std::optional<std::string_view> Part::property(Format format, std::string_view name) const {
  for (const Property& each : frame.properties)
    if (each.format == format && each.name == name)
      return each.value;
  return std::nullopt;
}

std::optional<double> Part::number(Format format, std::string_view name) const {
  return parse_decimal(property(format, name).value_or(""));
}

bool Part::is_derived() const {
  return frame.property("Parallax") || frame.property("CropApplied");
}

const Origin* Part::as_read() const {
  const auto found = std::ranges::find_if(origins, [&](const Origin& origin) {
    if (origin.frame >= origin.file.frames().size())
      return false;
    const Frame& stored = origin.file.frames()[origin.frame];
    const auto agrees = [&](std::string_view name) {
      return !frame.property(name) || frame.property(name) == stored.property(name);
    };
    return size_as_read && (stored.size == size_as_read || is_derived()) && agrees("EntryNumber") &&
           agrees("IndividualImageSize");
  });
  return found == origins.end() ? nullptr : &*found;
}

std::vector<Property> Part::set_by_user(Format format) const {
  constexpr std::array only_from_files{"EntryNumber", "MPFVersion", "StimVersion", "JPSLayout"};
  const bool was_read =
      std::ranges::any_of(only_from_files, [&](const char* name) { return property(format, name).has_value(); });
  // An origin of another format or in another place is an earlier export, and says nothing of what was read.
  const Origin* origin = as_read();
  const auto has_moved = [&](const Origin& other) {
    constexpr std::string_view place = "IndividualImageDataOffset";
    return frame.property(place) && frame.property(place) != other.file.frames()[other.frame].property(place);
  };
  if (origin != nullptr && was_read && (origin->file.format() != format || has_moved(*origin)))
    origin = nullptr;
  std::vector<Property> set;
  for (const Property& each : frame.properties) {
    const bool is_new =
        origin != nullptr ? std::ranges::count(origin->file.frames()[origin->frame].properties, each) == 0 : !was_read;
    if (each.format == format && is_new)
      set.push_back(each);
  }
  return set;
}

const Image& image_of(const Origin& origin) {
  return FileAccess::image(origin.file, origin.frame);
}

bool is_same_file(const File& a, const File& b) {
  const auto& first = FileAccess::image(a, 0).jpeg;
  const auto& second = FileAccess::image(b, 0).jpeg;
  return first && second &&
         (first->source == second->source ||
          (first->source->name() == second->source->name() && first->source->size() == second->source->size()));
}

} // namespace polyframe
