#pragma once

#include <filesystem>
#include <mutex>
#include <set>
#include <span>
#include <string>

namespace polyframe::cli {

struct Task;

/// Writes the files of one run, from any thread. A signal that ends the program waits for those that are being written.
class Outputs {
public:
  /// With `force`, files are replaced, but never one that this run has written, nor another task's input.
  Outputs(bool force, std::span<const Task> tasks);

  /// Throws what `write` would for a name that is taken, so that no work is wasted.
  void require_free(const std::string& path, const Task& task);
  /// Makes the folders that are missing. "-" is standard output.
  void write(const std::string& path, const Task& task, std::span<const std::uint8_t> bytes);

private:
  bool force_;
  std::mutex mutex_;
  std::set<std::filesystem::path> inputs_, written_;
};

} // namespace polyframe::cli
