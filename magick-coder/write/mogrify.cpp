#include "write/mogrify.h"

#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

#include "image_note.h"

namespace polyframe::magick {

std::optional<std::string> moved_to(const ReadInput& file) {
  constexpr std::size_t most_tildes = 6;
  for (std::size_t tildes = 1; tildes <= most_tildes; ++tildes) {
    std::string path = file.path + std::string(tildes, '~');
    struct stat status {};
    if (stat(path.c_str(), &status) == 0 && status.st_dev == file.status.st_dev && status.st_ino == file.status.st_ino)
      return path;
  }
  return std::nullopt;
}

void restore_moved_source(const Image* image) {
  const ReadInput input = recall_input(note_of(image).value_or(ImageNote{}).input);
  if (!*image->filename || input.path != std::filesystem::absolute(image->filename))
    return;
  const char* name = input.path.c_str();
  const std::optional<std::string> backup = moved_to(input);
  // Neither call replaces a file. Some file systems lack the first.
  if (backup && renameat2(AT_FDCWD, backup->c_str(), AT_FDCWD, name, RENAME_NOREPLACE) != 0 &&
      link(backup->c_str(), name) == 0)
    unlink(backup->c_str());
}

} // namespace polyframe::magick
