#include <fcntl.h>
#include <sys/stat.h>

#include "platform/posix/descriptor.h"
#include "platform/read_to_end.h"
#include "polyframe/console.h"

namespace polyframe {
namespace {

class FileSource final : public Source {
public:
  FileSource(Descriptor file, std::uint64_t size, std::string path)
      : file_(std::move(file)), size_(size), path_(std::move(path)) {}

  [[nodiscard]] std::string name() const override { return path_; }
  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    std::size_t done = 0;
    while (done < into.size() && offset + done < size_) {
      const ssize_t count = pread(file_.get(), &into[done], into.size() - done, static_cast<off_t>(offset + done));
      if (count == 0)
        break;
      if (count > 0)
        done += count;
      else if (errno != EINTR)
        throw_system_error(path_, "cannot read");
    }
    return done;
  }

  [[nodiscard]] std::shared_ptr<const Source> open_companion(const std::string& path) const override {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) ? file_source(path) : nullptr;
  }

private:
  Descriptor file_;
  std::uint64_t size_;
  std::string path_;
};

Bytes drain(int pipe, const std::string& path) {
  return read_to_end(path, [&](std::span<std::uint8_t> into) {
    for (;;) {
      if (const ssize_t count = ::read(pipe, into.data(), into.size()); count >= 0)
        return static_cast<std::size_t>(count);
      if (errno != EINTR)
        throw_system_error(path, "cannot read");
    }
  });
}

} // namespace

std::shared_ptr<const Source> file_source(const std::string& path) {
  try {
    Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status {};
    if (file.get() < 0 || fstat(file.get(), &status) != 0)
      throw_system_error(path, "cannot open");
    if (!S_ISREG(status.st_mode))
      return memory_source(drain(file.get(), path), path);
    return std::make_shared<FileSource>(std::move(file), status.st_size, path);
  } catch (const std::bad_alloc&) {
    throw Error(ErrorKind::limit, path, "out of memory");
  }
}

std::shared_ptr<const Source> standard_input() {
  return memory_source(drain(STDIN_FILENO, "-"), "-");
}

} // namespace polyframe
