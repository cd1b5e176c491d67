#include "edits/unique_ids.h"

#include <set>

#include "containers/exif.h"
#include "formats/mpo/mp_tags.h"
#include "io/md5.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

std::optional<Extent> place_of_unique_id(const Bytes& exif) {
  const auto primary = unless_damaged([&] { return Ifd::first(borrowed_source(exif, "")); });
  const auto photo = primary ? primary->child(exif_tag::photo_ifd) : std::nullopt;
  const Field* field = photo ? photo->find(exif_tag::unique_id) : nullptr;
  if (field == nullptr || field->value.size < uid_size || field->value.end() > exif.size())
    return std::nullopt;
  return Extent{field->value.offset, uid_size - 1};
}

} // namespace

std::vector<std::string> plan_unique_ids(std::span<Family> families) {
  std::vector<std::string> ids;
  std::set<std::string> taken;
  for (Family& family : families) {
    Bytes& exif = family.picture.metadata.exif;
    const std::optional<Extent> place = place_of_unique_id(exif);
    const std::string in_exif = place ? clean_text(ByteView(exif).sub(place->offset, place->size).text()) : "";
    const bool is_set =
        std::ranges::count(family.picture.set_by_user(Format::mpo), "ImageUniqueID", &Property::name) > 0;
    std::string id = in_exif.empty() || is_set
                         ? std::string(family.picture.property(Format::mpo, "ImageUniqueID").value_or(""))
                         : in_exif;
    id.resize(std::min(id.size(), uid_size - 1));
    while (!id.empty() && !taken.insert(id).second)
      id = md5_hex(to_bytes(concat(id, ids.size())));
    if (place && id != in_exif && id.size() == place->size)
      std::ranges::copy(id, &exif[place->offset]);
    ids.push_back(std::move(id));
  }
  return ids;
}

} // namespace polyframe::mp
