#include "io/content.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace polyframe {

Content::Hash Content::hash() const {
  constexpr std::size_t piece_bytes = 256 << 10; // Stays in the cache between reading and hashing.
  const std::lock_guard lock(mutex_);
  if (hash_)
    return *hash_;
  XXH3_state_t state{};
  XXH3_128bits_reset(&state);
  const std::uint64_t size = source_->size();
  Bytes piece(std::min<std::uint64_t>(size, piece_bytes));
  for (std::uint64_t at = 0; at < size; at += piece.size())
    XXH3_128bits_update(&state, piece.data(), source_->read(at, piece));
  const XXH128_hash_t hash = XXH3_128bits_digest(&state);
  return hash_.emplace(Hash{hash.high64, hash.low64});
}

bool Content::same_as(const Content& other) const {
  return source_ == other.source_ || (source_->size() == other.source_->size() && hash() == other.hash());
}

} // namespace polyframe
