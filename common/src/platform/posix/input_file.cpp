#include "platform/input_file.h"

#include <memory>

#include <fcntl.h>
#include <sys/stat.h>

#include "platform/posix/descriptor.h"

namespace polyframe {
namespace {

/// Without an offset, it goes on where it was.
std::size_t read_once(int file, std::optional<std::uint64_t> offset, std::span<std::uint8_t> into,
                      const std::string& path) {
  for (;;) {
    const ssize_t count = offset ? pread(file, into.data(), into.size(), static_cast<off_t>(*offset))
                                 : read(file, into.data(), into.size());
    if (count >= 0)
      return static_cast<std::size_t>(count);
    if (errno != EINTR)
      throw_system_error(path, "cannot read");
  }
}

} // namespace

InputFile open_input(const std::string& path) {
  Descriptor opened(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (opened.get() < 0 || fstat(opened.get(), &status) != 0)
    throw_system_error(path, "cannot open");
  const auto size = S_ISREG(status.st_mode) ? std::optional<std::uint64_t>(status.st_size) : std::nullopt;
  const auto file = std::make_shared<Descriptor>(std::move(opened));
  return {size, [file, size, path](std::uint64_t offset, std::span<std::uint8_t> into) {
            return read_once(file->get(), size ? std::optional(offset) : std::nullopt, into, path);
          }};
}

InputFile open_standard_input() {
  return {std::nullopt,
          [](std::uint64_t, std::span<std::uint8_t> into) { return read_once(STDIN_FILENO, std::nullopt, into, "-"); }};
}

bool is_plain_file(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

} // namespace polyframe
