#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace polyframe::cli {

/// Lets work begin, in the order of asking, when its memory fits beside that of the rest or nothing else runs.
class MemoryBound {
public:
  explicit MemoryBound(std::uint64_t bytes) : most_(bytes) {}

  class Share {
  public:
    Share(MemoryBound& bound, std::uint64_t bytes) : bound_(bound), bytes_(bytes) {
      const std::lock_guard next_in_line(bound.line_);
      std::unique_lock lock(bound.mutex_);
      bound.freed_.wait(lock, [&] { return bound.used_ == 0 || bound.used_ + bytes <= bound.most_; });
      bound.used_ += bytes;
    }
    Share(const Share&) = delete;
    Share& operator=(const Share&) = delete;
    ~Share() {
      const std::lock_guard lock(bound_.mutex_);
      bound_.used_ -= bytes_;
      bound_.freed_.notify_one();
    }

  private:
    MemoryBound& bound_;
    std::uint64_t bytes_;
  };

private:
  std::uint64_t most_;
  std::uint64_t used_ = 0;
  std::mutex line_, mutex_;
  std::condition_variable freed_;
};

} // namespace polyframe::cli
