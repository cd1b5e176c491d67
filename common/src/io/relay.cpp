#include "io/relay.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>

#include "io/sources.h"

namespace polyframe {
namespace {

class Relay {
public:
  [[nodiscard]] std::thread::id server() const { return server_; }

  void pass(const std::function<void()>& call) {
    std::packaged_task<void()> task(std::cref(call));
    std::future<void> done = task.get_future();
    {
      const std::lock_guard lock(mutex_);
      calls_.push_back(std::move(task));
    }
    changed_.notify_one();
    done.get();
  }

  void close() {
    {
      const std::lock_guard lock(mutex_);
      closed_ = true;
    }
    changed_.notify_one();
  }

  void serve_until_closed() {
    for (std::packaged_task<void()> call = next(); call.valid(); call = next())
      call();
  }

private:
  std::packaged_task<void()> next() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return closed_ || !calls_.empty(); });
    if (calls_.empty())
      return {};
    std::packaged_task<void()> call = std::move(calls_.front());
    calls_.pop_front();
    return call;
  }

  std::thread::id server_ = std::this_thread::get_id();
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::packaged_task<void()>> calls_;
  bool closed_ = false;
};

thread_local Relay* relay_to_caller = nullptr;
thread_local bool is_stand_in = false;

/// Parallel work does not know which sources it will read. Where none of these exists, it saves a thread.
std::atomic<int> calling_thread_sources = 0;

class CallingThreadSource final : public Source {
public:
  explicit CallingThreadSource(SourcePtr source) : source_(std::move(source)), name_(source_->name()) {
    ++calling_thread_sources;
  }
  ~CallingThreadSource() override { --calling_thread_sources; }

  [[nodiscard]] std::string name() const override { return name_; }

  [[nodiscard]] std::uint64_t size() const override {
    std::uint64_t size = 0;
    on_calling_thread([&] { size = source_->size(); });
    return size;
  }

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    std::size_t count = 0;
    on_calling_thread([&] { count = source_->read(offset, into); });
    return count;
  }

  [[nodiscard]] SourcePtr open_companion(const std::string& path) const override {
    SourcePtr companion;
    on_calling_thread([&] { companion = source_->open_companion(path); });
    return companion ? calling_thread_source(std::move(companion)) : nullptr;
  }

private:
  SourcePtr source_;
  std::string name_;
};

} // namespace

SourcePtr calling_thread_source(SourcePtr source) {
  return std::make_shared<CallingThreadSource>(std::move(source));
}

bool needs_stand_in() {
  return relay_to_caller == nullptr && calling_thread_sources > 0;
}

bool run_on_stand_in(const std::function<void()>& work) {
  Relay relay;
  std::thread stand_in;
  try {
    stand_in = std::thread([&] {
      relay_to_caller = &relay;
      is_stand_in = true;
      work();
      relay.close();
    });
  } catch (const std::exception&) {
    return false;
  }
  relay.serve_until_closed();
  stand_in.join();
  return true;
}

std::thread start_worker(std::function<void()> work) {
  return std::thread([relay = relay_to_caller, work = std::move(work)] {
    relay_to_caller = relay;
    work();
  });
}

void on_calling_thread(const std::function<void()>& call) {
  if (relay_to_caller != nullptr)
    relay_to_caller->pass(call);
  else
    call();
}

std::thread::id acting_thread_id() {
  return is_stand_in ? relay_to_caller->server() : std::this_thread::get_id();
}

} // namespace polyframe
