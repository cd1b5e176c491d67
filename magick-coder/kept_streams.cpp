#include "kept_streams.h"

#include <algorithm>
#include <deque>

namespace polyframe::magick {
namespace {

constexpr std::uint64_t most_bytes = 64 << 20;
constexpr std::size_t most_streams = 1024;

struct Kept {
  std::string key;
  std::shared_ptr<const Source> source;
};

struct Store {
  std::mutex mutex;
  std::deque<Kept> streams; ///< The oldest first.
  std::uint64_t bytes = 0;
  std::uint64_t serial = 0;
};

Store& store() {
  static Store instance;
  return instance;
}

} // namespace

std::string keep_stream(const Input& input) {
  const std::uint64_t room = std::min<std::uint64_t>(most_bytes, GetMagickResourceLimit(MemoryResource));
  if (input.size() > room)
    return "stream";
  std::shared_ptr<const Source> source = memory_source(input.all_bytes(), input.name());

  auto& [mutex, streams, bytes, serial] = store();
  const std::scoped_lock lock(mutex);
  while (bytes + input.size() > room || streams.size() >= most_streams) {
    bytes -= streams.front().source->size();
    streams.pop_front();
  }
  streams.push_back({"stream-" + std::to_string(++serial), std::move(source)});
  bytes += input.size();
  return streams.back().key;
}

std::shared_ptr<const Source> kept_stream(const std::string& key) {
  Store& kept = store();
  const std::scoped_lock lock(kept.mutex);
  const auto found = std::ranges::find(kept.streams, key, &Kept::key);
  return found == kept.streams.end() ? nullptr : found->source;
}

} // namespace polyframe::magick
