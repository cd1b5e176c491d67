#pragma once

// Some hosts may be called only on the thread that called us. That thread then leaves parallel work to a stand-in, and
// runs what the workers pass to it. It takes none of their locks meanwhile, so it can always answer.

#include <functional>
#include <thread>

namespace polyframe {

/// Whether parallel work that starts on this thread has to go through `run_on_stand_in`.
[[nodiscard]] bool needs_stand_in();

/// Runs `work`, which must not throw, on a new thread, and serves `on_calling_thread` until it ends.
/// Returns false at once if the system refuses a thread.
[[nodiscard]] bool run_on_stand_in(const std::function<void()>& work);

/// A new thread that works for the same calling thread as this one.
[[nodiscard]] std::thread start_worker(std::function<void()> work);

/// Runs `call` on the thread that waits in `run_on_stand_in` for this one, or else here. Passes on what it throws.
void on_calling_thread(const std::function<void()>& call);

/// This thread, or the one that it stands in for.
[[nodiscard]] std::thread::id acting_thread_id();

} // namespace polyframe
