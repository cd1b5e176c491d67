#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "polyframe/file.h"
#include "ui/widgets.h"

namespace polyframe::gimp {

/// Decodes for a dialog on a thread of its own, so that the dialog answers while raw data is being developed.
class Worker {
public:
  /// Passes `control` to the core, which then throws once the job is no longer wanted. A job throws nothing
  /// itself, and makes no call to GIMP or GTK.
  using Job = std::function<void(const Control& control)>;

  Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// Takes the place of any job that is still waiting.
  void start(Job job);
  /// For jobs: has `action` run in the dialog's thread, unless this worker ends first.
  void deliver(std::function<void()> action);

private:
  void work(const std::stop_token& stop);
  void run_deliveries() noexcept;

  unsigned threads_;
  Timer timer_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  Job waiting_;
  std::vector<std::function<void()>> deliveries_;
  std::jthread thread_; ///< Last, so that it ends first.
};

} // namespace polyframe::gimp
