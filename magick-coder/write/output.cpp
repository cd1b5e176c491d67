#include "write/output.h"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <unistd.h>

#include "polyframe/write.h"

namespace polyframe::magick {
namespace {

namespace fs = std::filesystem;

void write_open_blob(Image* image, const Bytes& bytes) {
  errno = 0;
  const bool complete = WriteBlob(image, bytes.size(), bytes.data()) == static_cast<ssize_t>(bytes.size());
  // What CloseBlob returns means success in some releases and failure in others.
  CloseBlob(image);
  const int cause = errno;
  if (!complete || GetBlobError(image))
    throw Error(ErrorKind::io, "writing failed" + (cause ? ": " + std::generic_category().message(cause) : ""));
}

/// Whether a new file can take the place of `path`. The rest is written in place, as the host's own coders do.
bool is_replaceable(const char* path) {
  // The host compresses these.
  constexpr std::array compressed{"gz", "Z", "bz2", "svgz", "wmz"};
  if (std::ranges::any_of(compressed, [&](const char* extension) { return has_extension(path, extension); }))
    return false;
  // Names such as /dev/stdout stand for an open descriptor, which would stay with the old file.
  const fs::path absolute = fs::absolute(path).lexically_normal();
  for (const char* descriptors : {"/dev/std", "/dev/fd/", "/proc/"})
    if (absolute.native().starts_with(descriptors))
      return false;
  if (access(absolute.parent_path().c_str(), W_OK) != 0)
    return false;
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) || !fs::exists(fs::symlink_status(path, ignored));
}

/// Opening a file the host's way would empty it. Handed a stand-in stream, the host only applies its policy and
/// fills in the name's %d. Returns false if the name means something else, such as a pipe, which is then open.
bool resolve_name(const Job& job, Image* image) {
  const std::unique_ptr<FILE, Destroyer<std::fclose>> stand_in(fmemopen(nullptr, 1, "w+"));
  if (!stand_in)
    throw std::bad_alloc();
  const InfoPtr info(CloneImageInfo(job.info));
  info->file = stand_in.get();
  info->synchronize = MagickFalse;
  const bool opened = OpenBlob(info.get(), image, WriteBinaryBlobMode, job.exception);
  const bool is_path = GetBlobFileHandle(image) == stand_in.get();
  if (is_path) {
    CloseBlob(image);
    SetBlobExempt(image, MagickFalse);
  }
  require(opened);
  return is_path;
}

/// Replacing a file must not get round its permissions, or the host's policy on links.
void check_writable(const Job& job, const char* path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored))
    return;
  const InfoPtr info(AcquireImageInfo());
  CopyMagickString(info->filename, path, path_size);
  const ImagePtr probe(acquire_image(info.get(), job.exception));
  require(OpenBlob(info.get(), probe.get(), AppendBinaryBlobMode, job.exception));
  CloseBlob(probe.get());
}

} // namespace

void write_output(const Job& job, Image* image, const Bytes& bytes) {
  if (!job.info->blob && !job.info->file && !job.info->stream) {
    const std::string pattern = image->filename;
    if (!resolve_name(job, image))
      return write_open_blob(image, bytes);
    if (is_replaceable(image->filename)) {
      check_writable(job, image->filename);
      replace_file(image->filename, bytes);
      image->extent = bytes.size();
      return;
    }
    CopyMagickString(image->filename, pattern.c_str(), path_size);
  }
  require(OpenBlob(job.info, image, WriteBinaryBlobMode, job.exception));
  write_open_blob(image, bytes);
}

} // namespace polyframe::magick
