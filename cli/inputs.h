#pragma once

#include <deque>
#include <map>
#include <optional>

#include <polyframe/source.h>

namespace polyframe::cli {

struct Input {
  std::string path;
  /// For one that was found in a folder: where its path within that begins.
  std::optional<std::size_t> within = std::nullopt;

  [[nodiscard]] std::shared_ptr<const Source> source() const;
  /// Whether it was found in a folder, and is of another kind than ours. Throws if it cannot be read.
  [[nodiscard]] bool is_passed_over() const;
};

/// Gives each path, and for a folder all files below it by name. Links to folders are not followed there.
/// It holds the names of one folder at each depth, and no more.
class Walk {
public:
  explicit Walk(std::span<const std::string> paths) : paths_(paths) {}

  [[nodiscard]] std::optional<Input> next();

private:
  struct Folder {
    std::string path;              ///< Like the names of folders, it ends in a slash.
    std::deque<std::string> names; ///< Those that are left.
  };

  /// False if it cannot be listed to its end.
  [[nodiscard]] bool enter(const std::string& path);

  std::span<const std::string> paths_;
  std::vector<Folder> open_;
};

/// All of a walk.
[[nodiscard]] std::vector<Input> find_inputs(std::span<const std::string> paths);

/// Gives each input a name of its own for its outputs: its path within the folder, without the extension.
class Names {
public:
  /// Where that name is taken, the extension stays, and then a number is added.
  [[nodiscard]] std::string for_input(const Input& input);

private:
  [[nodiscard]] bool take(const std::string& name, const Input& input);

  std::map<std::string, Input> holders_; ///< By lower case, as some file systems compare.
};

} // namespace polyframe::cli
