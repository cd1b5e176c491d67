#include "write/output.h"

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <filesystem>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

namespace polyframe::magick {
namespace {

namespace fs = std::filesystem;
using StreamPtr = std::unique_ptr<FILE, Destroyer<std::fclose>>;

[[noreturn]] void fail_to_write(const Job& job, int cause, Place where = Place::here()) {
  job.fail(severity_of(ErrorKind::io), "writing failed" + (cause ? ": " + std::generic_category().message(cause) : ""),
           where);
}

void write_open_blob(const Job& job, Image* image, const Bytes& bytes) {
  errno = 0;
  const bool complete = WriteBlob(image, bytes.size(), bytes.data()) == static_cast<ssize_t>(bytes.size());
  // What CloseBlob returns means success in some releases and failure in others.
  CloseBlob(image);
  const int cause = errno;
  if (!complete || GetBlobError(image))
    fail_to_write(job, cause);
}

bool is_plain_file(const char* path) {
  // The host compresses these.
  constexpr std::array compressed{"gz", "Z", "bz2", "svgz", "wmz"};
  if (std::ranges::any_of(compressed, [&](const char* extension) { return has_extension(path, extension); }))
    return false;
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) || !fs::exists(path, ignored);
}

/// The host applies its policy and fills in the name's %d, but takes `stream` where it would open a path.
bool open_blob_on(const Job& job, Image* image, FILE* stream, bool synchronize) {
  const InfoPtr info(CloneImageInfo(job.info));
  info->file = stream;
  info->synchronize = synchronize ? MagickTrue : MagickFalse;
  return OpenBlob(info.get(), image, WriteBinaryBlobMode, job.exception) != MagickFalse;
}

/// Opening a file the host's way would empty it, so it gets a stand-in. Returns false if the name means something
/// else, such as a pipe, which is then open.
bool resolve_name(const Job& job, Image* image) {
  const StreamPtr stand_in(fmemopen(nullptr, 1, "w+"));
  if (!stand_in)
    throw std::bad_alloc();
  const bool opened = open_blob_on(job, image, stand_in.get(), false);
  const bool is_path = GetBlobFileHandle(image) == stand_in.get();
  if (is_path) {
    CloseBlob(image);
    SetBlobExempt(image, MagickFalse);
  }
  require(opened);
  return is_path;
}

/// Gives the file its new size, with every block allocated. Returns 0, or an error number and leaves it as it was.
int reserve(int file, off_t size) {
  // This limit also stops a write into blocks that the file has already.
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && static_cast<rlim_t>(size) > limit.rlim_cur)
    return EFBIG;
  struct stat before {};
  if (fstat(file, &before) != 0)
    return errno;
  int error = EINTR;
  while (error == EINTR)
    error = posix_fallocate(file, 0, size);
  const bool no_room = error == ENOSPC || error == EDQUOT || error == EFBIG;
  if (ftruncate(file, no_room ? before.st_size : size) != 0 && !no_room)
    return errno;
  return no_room ? error : 0; // Some file systems cannot reserve.
}

StreamPtr open_with_room(const Job& job, const char* path, std::size_t size) {
  if (!IsRightsAuthorized(PathPolicyDomain, WritePolicyRights, path))
    job.fail(PolicyError, "NotAuthorized");
  const bool follow = IsRightsAuthorized(SystemPolicyDomain, WritePolicyRights, "follow") != MagickFalse;
  std::error_code ignored;
  const bool is_new = !fs::exists(fs::symlink_status(path, ignored));
  const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC | (follow ? 0 : O_NOFOLLOW), 0666);
  if (file < 0)
    fail_to_write(job, errno);
  StreamPtr stream(fdopen(file, "r+b"));
  const int error = stream ? reserve(file, static_cast<off_t>(size)) : errno;
  if (!stream)
    close(file);
  if (error != 0 && is_new)
    unlink(path);
  if (error != 0)
    fail_to_write(job, error);
  return stream;
}

} // namespace

void write_output(const Job& job, Image* image, const Bytes& bytes) {
  StreamPtr file;
  if (!job.info->blob && !job.info->file && !job.info->stream) {
    const std::string pattern = image->filename;
    if (!resolve_name(job, image))
      return write_open_blob(job, image, bytes);
    if (is_plain_file(image->filename))
      file = open_with_room(job, image->filename, bytes.size());
    CopyMagickString(image->filename, pattern.c_str(), path_size);
  }
  require(open_blob_on(job, image, file ? file.get() : job.info->file, job.info->synchronize != MagickFalse));
  write_open_blob(job, image, bytes);
  if (!file)
    return;
  SetBlobExempt(image, MagickFalse);
  if (std::fclose(file.release()) != 0)
    fail_to_write(job, errno);
}

} // namespace polyframe::magick
