#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

#include "io/relay.h"
#include "polyframe/file.h"

namespace polyframe {

/// Counts finished work from any thread, and talks to the host on the thread that made it.
class Progress {
public:
  Progress(const Control& control, std::int64_t total) : report_(control.progress), total_(total) {}

  /// Throws `ErrorKind::cancelled` on every thread once the host has said so.
  void advance(std::int64_t work);
  void finish();
  [[nodiscard]] bool is_own_thread() const { return acting_thread_id() == owner_; }

private:
  void report(double fraction);

  std::function<bool(double)> report_;
  std::thread::id owner_ = acting_thread_id();
  std::chrono::steady_clock::time_point last_relayed_;
  std::int64_t total_;
  std::atomic<std::int64_t> done_ = 0;
  std::atomic<bool> cancelled_ = false;
};

/// Keeps the first warning of a decode.
class Warning {
public:
  void set(const std::string& text);
  [[nodiscard]] std::optional<std::string> get() const;

private:
  mutable std::mutex mutex_;
  std::optional<std::string> text_;
};

/// What a decode carries down to the codecs.
struct Job {
  unsigned threads;
  Progress& progress;
  Warning& warning;

  [[nodiscard]] Job with_threads(unsigned count) const { return {std::max(count, 1U), progress, warning}; }
  /// Small images take one thread: starting another costs about as much as it saves.
  [[nodiscard]] Job sized_for(std::int64_t pixels) const { return with_threads(pixels < 400'000 ? 1 : threads); }
  void check_cancel() const { progress.advance(0); }
};

[[nodiscard]] unsigned thread_count(const Control& control);

/// Runs tasks 0 to `count` - 1, the first on this thread or its stand-in (see relay.h). After a task throws, no other
/// starts, and the exception is thrown here. Where the system refuses threads, it uses fewer.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task);

} // namespace polyframe
