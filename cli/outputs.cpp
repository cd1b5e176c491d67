#include "outputs.h"

#include "paths.h"
#include "signals.h"
#include "task.h"
#include "terminal.h"

namespace polyframe::cli {
namespace {

std::filesystem::path real_path(const std::string& path) {
  std::error_code error; // Reading or writing it will say why.
  const std::filesystem::path real =
      std::filesystem::weakly_canonical(std::filesystem::absolute(native_path(path), error), error);
  return error ? native_path(path) : real;
}

} // namespace

Outputs::Outputs(bool force, std::span<const Task> tasks) : force_(force) {
  for (const Task& task : force ? tasks : std::span<const Task>())
    for (const Input& input : task.inputs)
      inputs_.insert(real_path(input.path));
}

void Outputs::require_free(const std::string& path, const Task& task) {
  std::error_code absent;
  if (path == "-" || !std::filesystem::exists(std::filesystem::symlink_status(native_path(path), absent)))
    return;
  if (!force_)
    throw Error(ErrorKind::io, path + " exists; --force replaces it");
  const std::filesystem::path real = real_path(path);
  const bool is_own =
      std::ranges::any_of(task.inputs, [&](const Input& input) { return real_path(input.path) == real; });
  if (inputs_.contains(real) && !is_own)
    throw Error(ErrorKind::io, path + " is another of the inputs, and is not replaced");
}

void Outputs::write(const std::string& path, const Task& task, std::span<const std::uint8_t> bytes) {
  if (path == "-")
    return write_output({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  require_free(path, task);
  if (const std::lock_guard lock(mutex_); force_ && !written_.insert(real_path(path)).second)
    throw Error(ErrorKind::io, path + " has just been written from another input, and is not replaced");

  std::error_code error;
  std::optional<HeldSignals> held;
  if (!std::filesystem::is_other(native_path(path), error)) // A pipe may never take the bytes.
    held.emplace();
  if (const std::filesystem::path folder = native_path(path).parent_path();
      !folder.empty() && !is_folder(path_text(folder)))
    if (std::filesystem::create_directories(folder, error); error)
      throw Error(ErrorKind::io, path_text(folder), "cannot make the folder: " + error.message());
  (force_ ? replace_file : create_file)(path, bytes);
}

} // namespace polyframe::cli
