#include "ui/worker.h"

#include <chrono>

#include "host.h"

namespace polyframe::gimp {
namespace {

using namespace std::chrono_literals;

constexpr guint delivery_interval_ms = 20;
/// A quick job may finish although another waits. Otherwise a dragged slider would show nothing until it rests.
constexpr auto grace = 300ms;

} // namespace

Worker::Worker()
    : threads_(thread_count()), timer_([this] {
        run_deliveries();
        return true;
      }),
      thread_([this](const std::stop_token& stop) { work(stop); }) {
  timer_.start(delivery_interval_ms);
}

void Worker::start(Job job) {
  const std::lock_guard lock(mutex_);
  waiting_ = std::move(job);
  wake_.notify_one();
}

void Worker::deliver(std::function<void()> action) {
  const std::lock_guard lock(mutex_);
  deliveries_.push_back(std::move(action));
}

void Worker::run_deliveries() noexcept {
  std::unique_lock lock(mutex_);
  const std::vector<std::function<void()>> actions = std::exchange(deliveries_, {});
  lock.unlock();
  for (const auto& action : actions)
    action();
}

void Worker::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [this] { return waiting_ != nullptr; }) && !stop.stop_requested()) {
    const Job job = std::exchange(waiting_, nullptr);
    lock.unlock();
    const auto deadline = std::chrono::steady_clock::now() + grace;
    job({threads_, [&](double /*fraction*/) {
           const std::lock_guard inner(mutex_);
           return !stop.stop_requested() && (!waiting_ || std::chrono::steady_clock::now() < deadline);
         }});
    lock.lock();
  }
}

} // namespace polyframe::gimp
