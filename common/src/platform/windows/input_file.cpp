#include "platform/input_file.h"

#include <algorithm>
#include <memory>

#include "platform/windows/handle.h"
#include "platform/windows/wide_text.h"

namespace polyframe {
namespace {

/// Without an offset, it goes on where it was.
std::size_t read_once(HANDLE file, std::optional<std::uint64_t> offset, std::span<std::uint8_t> into,
                      const std::string& path) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset.value_or(0));
  place.OffsetHigh = static_cast<DWORD>(offset.value_or(0) >> 32);
  const auto wanted = static_cast<DWORD>(std::min(into.size(), largest_transfer));
  DWORD count = 0;
  if (ReadFile(file, into.data(), wanted, &count, offset ? &place : nullptr) == 0 &&
      GetLastError() != ERROR_HANDLE_EOF && GetLastError() != ERROR_BROKEN_PIPE && GetLastError() != ERROR_MORE_DATA)
    throw_system_error(path, "cannot read");
  return count;
}

std::optional<std::uint64_t> size_on_disk(const Handle& file, const std::string& path) {
  if (!file.is_on_disk())
    return std::nullopt;
  LARGE_INTEGER size{};
  if (GetFileSizeEx(file.get(), &size) == 0)
    throw_system_error(path, "cannot open");
  return size.QuadPart;
}

} // namespace

InputFile open_input(const std::string& path) {
  const std::wstring name = system_path(path);
  const auto file = std::make_shared<Handle>(name, GENERIC_READ, OPEN_EXISTING);
  if (!file->is_open())
    throw_open_error(path, "cannot open");
  const std::optional<std::uint64_t> size = size_on_disk(*file, path);
  return {size, [file, size, path](std::uint64_t offset, std::span<std::uint8_t> into) {
            return read_once(file->get(), size ? std::optional(offset) : std::nullopt, into, path);
          }};
}

InputFile open_standard_input() {
  return {std::nullopt, [](std::uint64_t, std::span<std::uint8_t> into) {
            return read_once(GetStdHandle(STD_INPUT_HANDLE), std::nullopt, into, "-");
          }};
}

bool is_plain_file(const std::string& path) {
  const DWORD attributes = GetFileAttributesW(system_path(path).c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) == 0;
}

} // namespace polyframe
