#include "signals.h"

#include <atomic>
#include <csignal>
#include <mutex>
#include <thread>

namespace polyframe::cli {
namespace {

std::atomic<int> holders;
std::atomic<int> received;

void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

extern "C" void on_signal(int signal) {
  received = signal;
  if (holders == 0)
    end_by(signal);
  else
    std::signal(signal, on_signal); // Some systems forget a handler when they call it.
}

void let_go() {
  if (--holders == 0 && received != 0)
    end_by(received);
}

} // namespace

HeldSignals::HeldSignals() {
  static std::once_flag handled;
  std::call_once(handled, [] {
    for (const int signal : {SIGINT, SIGTERM})
      if (std::signal(signal, on_signal) == SIG_IGN) // As in a shell's background job.
        std::signal(signal, SIG_IGN);
  });
  ++holders;
  if (received == 0)
    return;
  let_go();
  for (;;) // Until the last holder lets go.
    std::this_thread::sleep_for(std::chrono::seconds(1));
}

HeldSignals::~HeldSignals() {
  let_go();
}

} // namespace polyframe::cli
