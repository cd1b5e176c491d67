#pragma once

namespace polyframe::cli {

/// While one of these lives, Ctrl-C and a request to terminate wait. After either, making one ends the program.
class HeldSignals {
public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();
};

} // namespace polyframe::cli
