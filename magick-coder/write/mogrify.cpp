#include "write/mogrify.h"

#include <cstdio>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

#include "provenance.h"

namespace polyframe::magick {

std::optional<std::string> moved_to(const ReadFile& file) {
  constexpr std::size_t most_tildes = 6;
  for (std::size_t tildes = 1; tildes <= most_tildes; ++tildes) {
    std::string path = file.path + std::string(tildes, '~');
    struct stat status {};
    if (stat(path.c_str(), &status) == 0 && status.st_dev == file.device && status.st_ino == file.inode)
      return path;
  }
  return std::nullopt;
}

void restore_moved_source(const Image* image) {
  const std::optional<ReadInput> input = recall_input(provenance_of(image).value_or(Provenance{}).input);
  if (!input || !input->file || !*image->filename || input->file->path != std::filesystem::absolute(image->filename))
    return;
  const char* name = input->file->path.c_str();
  const std::optional<std::string> backup = moved_to(*input->file);
  // Neither call replaces a file. Some file systems lack the first.
  if (backup && renameat2(AT_FDCWD, backup->c_str(), AT_FDCWD, name, RENAME_NOREPLACE) != 0 &&
      link(backup->c_str(), name) == 0)
    unlink(backup->c_str());
}

} // namespace polyframe::magick
