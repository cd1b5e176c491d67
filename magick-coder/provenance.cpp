#include "provenance.h"

#include <sstream>

namespace polyframe::magick {
namespace {

constexpr const char* origin_key = "polyframe:origin";

} // namespace

void note_provenance(Image* image, const Provenance& provenance) {
  const std::string note = std::to_string(provenance.input) + ' ' + std::to_string(provenance.frame) + ' ' +
                           std::to_string(provenance.quality) + ' ' + std::to_string(provenance.fingerprint);
  SetImageArtifact(image, origin_key, note.c_str());
}

std::optional<Provenance> provenance_of(const Image* image) {
  const char* text = GetImageArtifact(image, origin_key);
  std::istringstream note(text ? text : "");
  note.imbue(std::locale::classic());
  Provenance provenance;
  if (note >> provenance.input >> provenance.frame >> provenance.quality >> provenance.fingerprint)
    return provenance;
  return std::nullopt;
}

} // namespace polyframe::magick
