#include "writers/mpo/unique_ids.h"

#include <set>

#include "containers/exif.h"
#include "formats/mpo/mp_tags.h"
#include "io/md5.h"
#include "io/text.h"
#include "writers/user_tags.h"

namespace polyframe::mp {
namespace {

constexpr std::string_view unique_id_name = "ImageUniqueID";

std::optional<Extent> place_of_unique_id(const Bytes& exif) {
  const auto primary = unless_damaged([&] { return Ifd::first(borrowed_source(exif, "")); });
  const auto photo = primary ? primary->child(exif_tag::photo_ifd) : std::nullopt;
  const Field* field = photo ? photo->find(exif_tag::unique_id) : nullptr;
  if (field == nullptr || field->value.size < uid_size - 1 || field->value.end() > exif.size())
    return std::nullopt;
  return Extent{field->value.offset, uid_size - 1};
}

/// Nothing moves, so maker notes stay valid.
void add_unique_id(Part& picture, const Property& set) {
  Bytes& exif = picture.metadata.exif;
  const Directory tags{{exif_tag::unique_id, text_value(set.value)}};
  if (exif.empty()) {
    exif = ExifDraft{.photo = tags}.build(picture.frame);
    return;
  }
  const auto primary = unless_damaged([&] { return Ifd::first(memory_source(exif, "")); });
  if (!primary)
    refuse_tag(set, "the picture's Exif data is damaged");
  const Ifd photo = primary->child(exif_tag::photo_ifd).value_or(Ifd());
  const auto offset = static_cast<double>(append_ifd(exif, primary->order(), tags, 0, photo.fields()));
  const Directory pointer{{exif_tag::photo_ifd, number_value(FieldType::u32, {offset})}};
  put_number(exif, 4, append_ifd(exif, primary->order(), pointer, primary->next(), primary->fields()), 4,
             primary->order());
}

/// The list must not give away what the user has removed from the Exif data.
void forget_stripped_id(Part& part) {
  if (part.stripped && !user_tag(part, Format::mpo, unique_id_name))
    std::erase_if(part.frame.properties, [](const Property& each) { return each.name == unique_id_name; });
}

std::string id_in_exif(const Family& family) {
  const Bytes& exif = family.picture.metadata.exif;
  const std::optional<Extent> place = place_of_unique_id(exif);
  return place ? clean_text(ByteView(exif).sub(place->offset, place->size).text()) : "";
}

/// `is_shared`: another picture's Exif data has the same ID, as when this one has inherited that data.
std::string plan_unique_id(Part& picture, const std::string& in_exif, bool is_shared, std::set<std::string>& taken) {
  Bytes& exif = picture.metadata.exif;
  const std::optional<Extent> place = place_of_unique_id(exif);
  const std::string listed(picture.property(Format::mpo, unique_id_name).value_or("").substr(0, uid_size - 1));
  const std::optional<Property> set = user_tag(picture, Format::mpo, unique_id_name);
  if (set && taken.contains(listed))
    refuse_tag(*set, "another picture has that ID");

  std::string id = set || in_exif.empty() || (is_shared && !listed.empty()) ? listed : in_exif;
  while (!id.empty() && !taken.insert(id).second)
    id = md5_hex(to_bytes(concat(id, taken.size())));
  if (place && id != in_exif && id.size() == place->size)
    std::ranges::copy(id, &exif[place->offset]);
  else if (set && !place)
    add_unique_id(picture, *set);
  return id;
}

} // namespace

std::vector<std::string> plan_unique_ids(std::span<Family> families) {
  std::vector<std::string> ids;
  std::set<std::string> taken;
  std::multiset<std::string> in_exif;
  for (const Family& family : families)
    in_exif.insert(id_in_exif(family));
  for (Family& family : families) {
    forget_stripped_id(family.picture);
    std::ranges::for_each(family.maps, forget_stripped_id);
    std::ranges::for_each(family.previews, forget_stripped_id, &Preview::part);
    const std::string own = id_in_exif(family);
    ids.push_back(plan_unique_id(family.picture, own, !own.empty() && in_exif.count(own) > 1, taken));
  }
  return ids;
}

} // namespace polyframe::mp
