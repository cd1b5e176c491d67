#pragma once

#include <array>
#include <mutex>
#include <optional>

#include "io/sources.h"

namespace polyframe {

/// All bytes of a file, hashed when that is first needed. Safe to use from several threads.
class Content {
public:
  using Hash = std::array<std::uint64_t, 2>;

  explicit Content(SourcePtr source) : source_(std::move(source)) {}

  [[nodiscard]] const SourcePtr& source() const { return source_; }
  [[nodiscard]] Hash hash() const;
  [[nodiscard]] bool same_as(const Content& other) const;

private:
  SourcePtr source_;
  mutable std::mutex mutex_;
  mutable std::optional<Hash> hash_;
};

} // namespace polyframe
