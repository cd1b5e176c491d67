#include "read_inputs.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

namespace polyframe::magick {
namespace {

constexpr std::size_t most_inputs = 4096; ///< An MP file holds no more images.
/// For copies that seem closed, since other threads can make them seem so.
constexpr MagickSizeType spare_copy_bytes = 32 << 20;
constexpr MagickSizeType most_copy_bytes = 1 << 30;

std::mutex inputs_mutex;
std::map<std::uint64_t, ReadInput> inputs; ///< The oldest first.
std::uint64_t last_input = 0;

/// Until all copies together fit in `room`, the oldest first.
void drop_copies(MagickSizeType room, bool only_closed) {
  MagickSizeType held = 0;
  for (const auto& [number, input] : inputs)
    held += input.copy ? input.copy->size() : 0;
  for (auto& [number, input] : inputs)
    if (held > room && input.copy && (input.seems_closed || !only_closed))
      held -= std::exchange(input.copy, nullptr)->size();
  std::erase_if(inputs, [](const auto& each) { return !each.second.copy && each.second.path.empty(); });
}

} // namespace

MagickSizeType release_closed_inputs() {
  const std::scoped_lock lock(inputs_mutex);
  const MagickSizeType cache =
      GetMagickResource(MemoryResource) + GetMagickResource(MapResource) + GetMagickResource(DiskResource);
  for (auto& [number, input] : inputs)
    input.seems_closed = input.seems_closed || cache <= input.cache_before;
  drop_copies(cache == 0 ? 0 : std::max(cache, spare_copy_bytes), true);
  return cache;
}

std::uint64_t remember_input(const Input& input, const std::optional<Provenance>& provenance, const Limits& limits,
                             MagickSizeType cache_before) {
  const MagickSizeType room = std::min(most_copy_bytes, GetMagickResourceLimit(MemoryResource));
  const auto copy = provenance && input.size() <= room ? copied_source(input) : nullptr;
  const std::string path = input.is_file() ? std::filesystem::absolute(input.name()) : "";
  const std::scoped_lock lock(inputs_mutex);
  inputs.emplace(++last_input, ReadInput{provenance, limits, path, input.status(), copy, cache_before});
  for (const bool only_closed : {true, false})
    drop_copies(room, only_closed);
  if (inputs.size() > most_inputs) {
    const auto closed = std::ranges::find_if(inputs, [](const auto& each) { return each.second.seems_closed; });
    inputs.erase(closed != inputs.end() ? closed : inputs.begin());
  }
  return last_input;
}

ReadInput recall_input(std::uint64_t number) {
  const std::scoped_lock lock(inputs_mutex);
  return inputs.contains(number) ? inputs.at(number) : ReadInput{};
}

} // namespace polyframe::magick
