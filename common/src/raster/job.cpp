#include "raster/job.h"

namespace polyframe {

void Progress::advance(std::int64_t work) {
  const std::int64_t done = done_ += work;
  if (is_own_thread() && !cancelled_)
    report(total_ > 0 ? std::min(1.0, static_cast<double>(done) / static_cast<double>(total_)) : 0);
  if (cancelled_)
    throw Error(ErrorKind::cancelled, "cancelled");
}

void Progress::finish() {
  total_ = std::max<std::int64_t>(total_, 1);
  advance(total_);
}

void Progress::report(double fraction) {
  if (!report_)
    return;
  const auto tell_host = [&] {
    if (!report_(fraction))
      cancelled_ = true;
  };
  if (std::this_thread::get_id() == owner_)
    return tell_host();
  // A stand-in has to wait for the other thread to wake.
  if (const auto now = std::chrono::steady_clock::now(); now - last_relayed_ > std::chrono::milliseconds(10)) {
    last_relayed_ = now;
    on_calling_thread(tell_host);
  }
}

void Warning::set(const std::string& text) {
  const std::lock_guard lock(mutex_);
  if (!text_)
    text_ = text;
}

std::optional<std::string> Warning::get() const {
  const std::lock_guard lock(mutex_);
  return text_;
}

unsigned thread_count(const Control& control) {
  constexpr unsigned most = 64;
  return std::clamp(control.threads != 0 ? control.threads : std::thread::hardware_concurrency(), 1U, most);
}

void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 1;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto work_from = [&](std::size_t first) {
    try {
      for (std::size_t i = first; i < count && !failed; i = next++)
        task(i);
    } catch (...) {
      if (!failed.exchange(true))
        failure = std::current_exception();
    }
  };

  const std::size_t used = std::min<std::size_t>(threads, count);
  std::vector<std::thread> helpers;
  helpers.reserve(used);
  const auto work_with_helpers = [&] {
    while (helpers.size() + 1 < used) {
      try {
        helpers.push_back(start_worker([&] { work_from(next++); }));
      } catch (const std::exception&) {
        break;
      }
    }
    work_from(0);
    for (std::thread& helper : helpers)
      helper.join();
  };
  if (used < 2 || !needs_stand_in())
    work_with_helpers();
  else if (!run_on_stand_in(std::ref(work_with_helpers)))
    work_from(0);
  if (failure)
    std::rethrow_exception(failure);
}

} // namespace polyframe
