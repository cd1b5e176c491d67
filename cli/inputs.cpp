#include "inputs.h"

#include <cctype>

#include <polyframe/console.h>
#include <polyframe/error.h>
#include <polyframe/format.h>
#include <polyframe/options.h>

#include "paths.h"

namespace polyframe::cli {
namespace {

namespace fs = std::filesystem;

/// A failing disk or card leaves such files, and only the name still tells that one was a picture.
bool is_wiped_picture(const Source& source) {
  constexpr std::array<std::string_view, 6> extensions{"jpg", "jpeg", "jps", "heic", "heif", "avif"};
  std::array<std::uint8_t, 16> head{};
  source.read(0, head);
  return head == decltype(head){} && std::ranges::count(extensions, plain_spelling(extension_of(source.name()))) > 0;
}

} // namespace

std::shared_ptr<const Source> Input::source() const {
  if (path != "-")
    return file_source(path);
  static const std::shared_ptr<const Source> piped = standard_input();
  return piped;
}

bool Input::is_passed_over() const {
  if (!within)
    return false;
  std::error_code unreadable; // Opening it will say so.
  if (const fs::file_status status = fs::status(native_path(path), unreadable);
      !unreadable && !fs::is_regular_file(status))
    return true;
  const std::shared_ptr<const Source> file = source();
  return !format_of(*file) && !is_wiped_picture(*file);
}

bool Walk::enter(const std::string& path) {
  std::deque<std::string>& names = open_.emplace_back(Folder{path}).names;
  std::error_code error, unreadable; // Opening an entry will tell of the latter.
  for (fs::directory_iterator entry(native_path(path), error); !error && entry != fs::directory_iterator();
       entry.increment(error))
    names.push_back(path_text(entry->path().filename()) +
                    (!entry->is_symlink(unreadable) && entry->is_directory(unreadable) ? "/" : ""));
  std::ranges::sort(names);
  return !error;
}

std::optional<Input> Walk::next() {
  while (!open_.empty() || !paths_.empty()) {
    std::string path;
    if (open_.empty()) {
      path = paths_.front();
      paths_ = paths_.subspan(1);
      if (!is_folder(path))
        return Input{path};
      path = path_text(native_path(path) / "");
    } else if (Folder& folder = open_.back(); !folder.names.empty()) {
      path = folder.path + folder.names.front();
      folder.names.pop_front();
      if (!path.ends_with('/'))
        return Input{path, open_.front().path.size()};
    } else {
      open_.pop_back();
      continue;
    }
    if (!enter(path))
      return Input{path}; // Opening it fails too, and says why.
  }
  return std::nullopt;
}

std::vector<Input> find_inputs(std::span<const std::string> paths) {
  std::vector<Input> inputs;
  Walk walk(paths);
  while (std::optional<Input> input = walk.next())
    inputs.push_back(std::move(*input));
  return inputs;
}

std::string Names::for_input(const Input& input) {
  const fs::path whole = input.path == "-" ? "stdin"
                         : input.within    ? native_path(input.path.substr(*input.within))
                                           : native_path(input.path).filename();
  const bool has_stem = path_text(whole.stem()).find_first_not_of('.') != std::string::npos; // ".." would lead out.
  std::string name = path_text(has_stem ? whole.parent_path() / whole.stem() : whole);
  for (int attempt = 1; !take(name, input); ++attempt)
    name = path_text(whole) + (attempt > 1 ? "-" + std::to_string(attempt) : "");
  return name;
}

bool Names::take(const std::string& name, const Input& input) {
  std::string key = name;
  std::ranges::transform(key, key.begin(),
                         [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  const auto [holder, is_new] = holders_.emplace(key, input);
  try {
    if (!is_new && !holder->second.is_passed_over())
      return false;
  } catch (const Error&) { // It is reported in its turn.
    return false;
  }
  holder->second = input;
  return true;
}

} // namespace polyframe::cli
