#include "image_note.h"

#include <sstream>

namespace polyframe::magick {

constexpr const char* note_key = "polyframe:origin";

void leave_note(Image* image, const ImageNote& note) {
  const std::string text = std::to_string(note.input) + ' ' + std::to_string(note.frame) + ' ' +
                           std::to_string(note.quality) + ' ' + std::to_string(note.fingerprint);
  SetImageArtifact(image, note_key, text.c_str());
}

std::optional<ImageNote> note_of(const Image* image) {
  const char* artifact = GetImageArtifact(image, note_key);
  std::istringstream text(artifact ? artifact : "");
  text.imbue(std::locale::classic());
  ImageNote note;
  return text >> note.input >> note.frame >> note.quality >> note.fingerprint ? std::optional(note) : std::nullopt;
}

} // namespace polyframe::magick
