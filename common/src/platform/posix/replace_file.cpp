#include <atomic>
#include <filesystem>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "platform/posix/descriptor.h"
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

/// Calls `create` with hidden names in the target's folder until one is free. Empty if it fails for another reason.
template <class Create>
fs::path draft_beside(const fs::path& target, const Create& create) {
  static std::atomic<unsigned> serial;
  for (;;) {
    fs::path draft = target.parent_path() / (".polyframe-" + std::to_string(getpid()) + "-" + std::to_string(serial++));
    if (create(draft.c_str()))
      return draft;
    if (errno != EEXIST)
      return {};
  }
}

std::string link_to(const Descriptor& file) {
  return "/proc/self/fd/" + std::to_string(file.get());
}

/// A file that vanishes with this process, however that ends, unless it gets a name. Not every system has these.
Descriptor create_unnamed([[maybe_unused]] const fs::path& target, [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
  Descriptor file(open((target.parent_path() / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
  if (file.get() >= 0 && access(link_to(file).c_str(), F_OK) == 0)
    return file;
#endif
  return Descriptor(-1);
}

/// Sets `draft` if the file has to have a name from the start.
Descriptor create_beside(const fs::path& target, fs::path& draft, mode_t mode) {
  if (Descriptor unnamed = create_unnamed(target, mode); unnamed.get() >= 0)
    return unnamed;
  int number = -1;
  draft = draft_beside(target, [&](const char* name) {
    number = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return number >= 0;
  });
  return Descriptor(number);
}

/// Writing past `ulimit -f` would end the host with a signal.
void check_size_limit(std::size_t size, const std::string& path) {
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur) {
    errno = EFBIG;
    throw_system_error(path, "cannot write");
  }
}

void rename_over(const fs::path& draft, const fs::path& target, const std::string& path) {
  if (rename(draft.c_str(), target.c_str()) != 0)
    throw_system_error(path, "cannot write");
}

/// Claims the name first. A hard link would do both in one step, but memory cards have none.
void rename_if_free(const fs::path& draft, const fs::path& target, const std::string& path) {
  if (Descriptor(open(target.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)).get() < 0)
    throw_system_error(path, "cannot write");
  try {
    rename_over(draft, target, path);
  } catch (...) {
    unlink(target.c_str());
    throw;
  }
}

/// `old` describes the file that is replaced.
void write_and_rename(const fs::path& target, const std::string& path, std::span<const std::uint8_t> bytes,
                      const struct stat* old, decltype(rename_over)& give_name) {
  check_size_limit(bytes.size(), path);
  fs::path draft;
  Descriptor file = create_beside(target, draft, old != nullptr ? 0600 : 0666);
  if (file.get() < 0)
    throw_system_error(path, "cannot write in its folder");
  try {
    if (old != nullptr) {
      // Not every user or file system can do these, and the picture matters more.
      std::ignore = fchown(file.get(), old->st_uid, old->st_gid);
      std::ignore = fchmod(file.get(), old->st_mode & 0777);
    }
    write_all(file, bytes, path);
    if (fsync(file.get()) != 0 && errno != EINVAL)
      throw_system_error(path, "cannot write");
    if (draft.empty()) // A link cannot replace a file.
      draft = draft_beside(target, [&](const char* name) {
        return linkat(AT_FDCWD, link_to(file).c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
      });
    if (draft.empty() || !file.close())
      throw_system_error(path, "cannot write");
    give_name(draft, target, path);
  } catch (...) {
    if (!draft.empty())
      unlink(draft.c_str());
    throw;
  }
}

} // namespace

void replace_file(const std::string& path, std::span<const std::uint8_t> bytes) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists ? access(path.c_str(), W_OK) != 0 : errno != ENOENT)
    throw_system_error(path, "cannot write");
  if (!exists || S_ISREG(old.st_mode))
    return write_and_rename(behind_links(path), path, bytes, exists ? &old : nullptr, rename_over);
  const Descriptor device(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (device.get() < 0)
    throw_system_error(path, "cannot write");
  write_all(device, bytes, path);
}

void create_file(const std::string& path, std::span<const std::uint8_t> bytes) {
  write_and_rename(path, path, bytes, nullptr, rename_if_free);
}

} // namespace polyframe
