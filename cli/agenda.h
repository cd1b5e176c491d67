#pragma once

#include "task.h"

namespace polyframe::cli {

/// The tasks of a run. Those that write are listed beforehand, so that none reads another's output. The others come
/// straight from the walk, so that memory does not grow with their number.
class Agenda {
public:
  explicit Agenda(const Request& request);

  /// As counted at the start.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const Task> writing_tasks() const { return listed_; }
  /// From any thread, with its number from 0.
  [[nodiscard]] std::optional<std::pair<std::size_t, Task>> next();

private:
  std::vector<Task> listed_;
  std::optional<Walk> walk_;
  std::size_t size_ = 0;
  std::size_t given_ = 0;
  std::mutex mutex_;
};

} // namespace polyframe::cli
