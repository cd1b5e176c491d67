#include <algorithm>

#include "platform/read_to_end.h"
#include "platform/windows/handle.h"
#include "platform/windows/wide_text.h"
#include "polyframe/console.h"

namespace polyframe {
namespace {

/// 0 at the end. `place` is null for a stream.
std::size_t read_some(HANDLE file, std::span<std::uint8_t> into, OVERLAPPED* place, const std::string& path) {
  DWORD count = 0;
  if (ReadFile(file, into.data(), static_cast<DWORD>(std::min(into.size(), largest_transfer)), &count, place) == 0 &&
      GetLastError() != ERROR_HANDLE_EOF && GetLastError() != ERROR_BROKEN_PIPE && GetLastError() != ERROR_MORE_DATA)
    throw_system_error(path, "cannot read");
  return count;
}

class FileSource final : public Source {
public:
  FileSource(Handle file, std::uint64_t size, std::string path)
      : file_(std::move(file)), size_(size), path_(std::move(path)) {}

  [[nodiscard]] std::string name() const override { return path_; }
  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    std::size_t done = 0;
    while (done < into.size() && offset + done < size_) {
      OVERLAPPED place{};
      place.Offset = static_cast<DWORD>(offset + done);
      place.OffsetHigh = static_cast<DWORD>((offset + done) >> 32);
      const std::size_t count = read_some(file_.get(), into.subspan(done), &place, path_);
      if (count == 0)
        break;
      done += count;
    }
    return done;
  }

  [[nodiscard]] std::shared_ptr<const Source> open_companion(const std::string& path) const override {
    const DWORD attributes = GetFileAttributesW(system_path(path).c_str());
    const bool is_file = attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) == 0;
    return is_file ? file_source(path) : nullptr;
  }

private:
  Handle file_;
  std::uint64_t size_;
  std::string path_;
};

std::shared_ptr<const Source> drained(HANDLE pipe, const std::string& path) {
  return memory_source(
      read_to_end(path, [&](std::span<std::uint8_t> into) { return read_some(pipe, into, nullptr, path); }), path);
}

} // namespace

std::shared_ptr<const Source> file_source(const std::string& path) {
  try {
    const std::wstring name = system_path(path);
    Handle file(name, GENERIC_READ, OPEN_EXISTING);
    if (!file.is_open())
      throw_open_error(path, "cannot open");
    if (!file.is_on_disk())
      return drained(file.get(), path);
    LARGE_INTEGER size{};
    if (GetFileSizeEx(file.get(), &size) == 0)
      throw_system_error(path, "cannot open");
    return std::make_shared<FileSource>(std::move(file), size.QuadPart, path);
  } catch (const std::bad_alloc&) {
    throw Error(ErrorKind::limit, path, "out of memory");
  }
}

std::shared_ptr<const Source> standard_input() {
  return drained(GetStdHandle(STD_INPUT_HANDLE), "-");
}

} // namespace polyframe
