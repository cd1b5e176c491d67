#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace polyframe {

using Bytes = std::vector<std::uint8_t>;

/// Random access to the bytes of a file. Every member may be called from several threads at once.
class Source {
public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// The path, or another name for messages. Its extension is a hint to the format.
  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual std::uint64_t size() const = 0;
  /// Fills `into` and returns the count, which is short only at the end. Throws `ErrorKind::io`.
  virtual std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const = 0;
  /// Opens a companion whose path was derived from `name()`; null if there is none.
  [[nodiscard]] virtual std::shared_ptr<const Source> open_companion(const std::string& /*path*/) const {
    return nullptr;
  }
};

/// A local file. A pipe is read to its end at once.
[[nodiscard]] std::shared_ptr<const Source> file_source(const std::string& path);
[[nodiscard]] std::shared_ptr<const Source> memory_source(Bytes bytes, std::string name);
/// All of `original`, in pages that go back to the system when the copy ends. On the heap, a copy that lives long would
/// pin the freed memory around it.
[[nodiscard]] std::shared_ptr<const Source> copied_source(const Source& original);
/// Memory that the caller keeps alive for as long as the source, and files opened on it, are in use.
[[nodiscard]] std::shared_ptr<const Source> borrowed_source(std::span<const std::uint8_t> bytes, std::string name);
/// Wraps a source that only the thread which calls the library may use, such as one written in Python. Decoding stays
/// parallel: its threads pass their reads to that one.
[[nodiscard]] std::shared_ptr<const Source> calling_thread_source(std::shared_ptr<const Source> source);

} // namespace polyframe
