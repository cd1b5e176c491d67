#include "containers/maker_note.h"

#include "containers/exif.h"

namespace polyframe {

std::optional<MakerNote> find_maker_note(const Bytes& exif) {
  const auto primary = unless_damaged([&] { return Ifd::first(borrowed_source(exif, "")); });
  const auto photo = primary ? primary->child(exif_tag::photo_ifd) : std::nullopt;
  const Field* field = photo ? photo->find(exif_tag::maker_note) : nullptr;
  if (!photo || field == nullptr || field->value.size < 12 || field->value.end() > exif.size())
    return std::nullopt;
  return MakerNote{*photo, *field};
}

} // namespace polyframe
