#include "provenance.h"

#include <cstdio>
#include <fcntl.h>
#include <filesystem>
#include <sstream>
#include <sys/stat.h>
#include <unistd.h>

#include "kept_streams.h"
#include "segments.h"

namespace polyframe::magick {
namespace {

constexpr const char* origin_key = "polyframe:origin";
/// Each wrong guess at a frame costs the writer a decode.
constexpr std::size_t most_guesses = 4;

struct Note {
  Provenance provenance;
  std::size_t frame = 0;
};

std::optional<Note> recall(const Image* image) {
  const char* text = GetImageArtifact(image, origin_key);
  if (!text)
    return std::nullopt;
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  Note note;
  Provenance& from = note.provenance;
  std::string name;
  in >> name >> from.stored_view >> note.frame >> from.device >> from.inode >> std::ws;
  const FormatInfo* format = find_format(name);
  if (!format || !std::getline(in, from.place, '\0'))
    return std::nullopt;
  from.format = format->format;
  return note;
}

bool is_same_file(const std::string& path, const Provenance& provenance) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && status.st_dev == provenance.device && status.st_ino == provenance.inode;
}

/// The name that mogrify has given the very file that was read, if it has moved it aside.
std::optional<std::string> moved_to(const Provenance& provenance) {
  constexpr std::size_t most_tildes = 6;
  for (std::size_t tildes = 1; tildes <= most_tildes; ++tildes)
    if (std::string path = provenance.place + std::string(tildes, '~'); is_same_file(path, provenance))
      return path;
  return std::nullopt;
}

} // namespace

Provenance provenance_of(const Input& input, Format format, View view) {
  Provenance provenance{format, view == View::stored};
  struct stat status {};
  if (input.is_file() && stat(input.name().c_str(), &status) == 0) {
    provenance.device = status.st_dev;
    provenance.inode = status.st_ino;
    provenance.place = std::filesystem::absolute(input.name());
  } else {
    provenance.place = keep_stream(input);
  }
  return provenance;
}

void remember(Image* image, const Provenance& provenance, std::size_t frame, const Bytes& segments) {
  std::ostringstream note;
  note.imbue(std::locale::classic());
  note << format_info(provenance.format).name << ' ' << provenance.stored_view << ' ' << frame << ' '
       << provenance.device << ' ' << provenance.inode << ' ' << provenance.place;
  SetImageArtifact(image, origin_key, note.str().c_str());
  remember_segments(image, segments);
}

bool was_read_by_us(const Image* image) {
  return GetImageArtifact(image, origin_key) != nullptr;
}

std::optional<File> OriginFinder::open(const Provenance& provenance) {
  const auto [slot, is_new] = files_.try_emplace({provenance.place, provenance.stored_view});
  if (!is_new)
    return slot->second;
  OpenOptions options;
  options.limits = limits_;
  options.view = provenance.stored_view ? View::stored : View::frames;
  try {
    const std::shared_ptr<const Source> source = provenance.place.starts_with('/')
                                                     ? Input::try_file(moved_to(provenance).value_or(provenance.place))
                                                     : kept_stream(provenance.place);
    if (source)
      slot->second = File::open(source, provenance.format, options);
  } catch (const Error&) {
    return std::nullopt; // It is no JPEG, or no longer the file that it was: the pixels get compressed anew.
  }
  return slot->second;
}

void OriginFinder::complete(FrameToWrite& frame, const Image* image) {
  const std::optional<Note> note = recall(image);
  if (!note)
    return complete_foreign(frame, image);
  if (const std::optional<File> file = open(note->provenance); file && note->frame < file->frames().size())
    frame.origins.push_back({*file, note->frame});
  frame.metadata.segments = recall_segments(job_, image, frame.origins);
}

/// For an image from one of the host's own readers, which leave only the name that the user gave.
void OriginFinder::complete_foreign(FrameToWrite& frame, const Image* image) {
  std::array<char, path_size> path{};
  GetPathComponent(image->magick_filename, CanonicalPath, path.data());
  if (path[0] == '\0' || !IsRightsAuthorized(PathPolicyDomain, ReadPolicyRights, path.data()))
    return;
  Provenance provenance{.place = std::filesystem::absolute(path.data())};
  std::optional<File> file = open(provenance);
  if (file && file->format() == Format::ssi) {
    provenance.stored_view = true;
    file = open(provenance);
  }
  if (!file)
    return;
  for (std::size_t index = 0; index < file->frames().size() && frame.origins.size() < most_guesses; ++index)
    if (file->frames()[index].size == frame.size_as_read && file->frames()[index].pixels.bits == 8)
      frame.origins.push_back({*file, index});
  if (frame.origins.size() == 1 && has_segment_profiles(image))
    frame.metadata.segments = file->metadata(frame.origins.front().frame).segments;
}

void restore_moved_source(const Image* image) {
  const std::optional<Note> note = recall(image);
  if (!note || note->provenance.place != std::filesystem::absolute(*image->filename ? image->filename : "."))
    return;
  const char* name = note->provenance.place.c_str();
  const std::optional<std::string> backup = moved_to(note->provenance);
  // Neither call replaces a file. Some file systems lack the first.
  if (backup && renameat2(AT_FDCWD, backup->c_str(), AT_FDCWD, name, RENAME_NOREPLACE) != 0 &&
      link(backup->c_str(), name) == 0)
    unlink(backup->c_str());
}

} // namespace polyframe::magick
