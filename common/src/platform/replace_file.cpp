#include <atomic>
#include <filesystem>

#include <fcntl.h>
#include <sys/stat.h>

#include "platform/descriptor.h"
#include "polyframe/write.h"

namespace polyframe {
namespace {

namespace fs = std::filesystem;

void write_all(const Descriptor& file, std::span<const std::uint8_t> bytes, const std::string& path) {
  while (!bytes.empty()) {
    const ssize_t count = write(file.get(), bytes.data(), bytes.size());
    if (count > 0)
      bytes = bytes.subspan(count);
    else if (count == 0 || errno != EINTR)
      throw_system_error(path, "cannot write");
  }
}

/// Also follows a link to a file that does not exist yet.
fs::path behind_links(fs::path path) {
  std::error_code not_a_link;
  for (int hops = 0; hops < 40; ++hops) {
    const fs::path target = fs::read_symlink(path, not_a_link);
    if (not_a_link)
      break;
    path = path.parent_path() / target;
  }
  return path;
}

Descriptor create_beside(const fs::path& target, fs::path& draft, mode_t mode) {
  static std::atomic<unsigned> serial;
  for (;;) {
    draft = target.parent_path() / (".polyframe-" + std::to_string(getpid()) + "-" + std::to_string(serial++));
    Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    if (file.get() >= 0 || errno != EEXIST)
      return file;
  }
}

} // namespace

void replace_file(const std::string& path, std::span<const std::uint8_t> bytes) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists ? access(path.c_str(), W_OK) != 0 : errno != ENOENT)
    throw_system_error(path, "cannot write");
  if (exists && !S_ISREG(old.st_mode)) {
    const Descriptor device(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (device.get() < 0)
      throw_system_error(path, "cannot write");
    write_all(device, bytes, path);
    return;
  }

  const fs::path target = behind_links(path);
  fs::path draft;
  Descriptor file = create_beside(target, draft, exists ? 0600 : 0666);
  if (file.get() < 0)
    throw_system_error(path, "cannot write in its folder");
  try {
    if (exists) {
      // Not every user or file system can do these, and the picture matters more.
      std::ignore = fchown(file.get(), old.st_uid, old.st_gid);
      std::ignore = fchmod(file.get(), old.st_mode & 0777);
    }
    write_all(file, bytes, path);
    if ((fsync(file.get()) != 0 && errno != EINVAL) || !file.close() || rename(draft.c_str(), target.c_str()) != 0)
      throw_system_error(path, "cannot write");
  } catch (...) {
    unlink(draft.c_str());
    throw;
  }
}

} // namespace polyframe
