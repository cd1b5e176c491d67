#include "platform/windows/wildcards.h"

#include <algorithm>
#include <memory>

#include "platform/separators.h"
#include "platform/windows/handle.h"
#include "platform/windows/wide_text.h"

namespace polyframe {
namespace {

/// Where the character after the one at `at` starts.
std::size_t next_character(std::wstring_view text, std::size_t at) {
  return std::min(at + (IS_HIGH_SURROGATE(text[at]) ? 2 : 1), text.size());
}

/// Windows' own matching also tries the 8.3 names, by which *.tif finds a.tiff.
bool fits_pattern(std::wstring_view name, std::wstring_view pattern) {
  if (name == L"." || name == L".." || (name.starts_with(L'.') && !pattern.starts_with(L'.')))
    return false;
  std::size_t at = 0, step = 0, after_star = 0, star_end = 0;
  while (at < name.size()) {
    const wchar_t wanted = step < pattern.size() ? pattern[step] : L'\0';
    if (wanted == L'*') {
      after_star = ++step;
      star_end = at;
    } else if (wanted == L'?' || CompareStringOrdinal(&wanted, 1, &name[at], 1, TRUE) == CSTR_EQUAL) {
      at = wanted == L'?' ? next_character(name, at) : at + 1;
      ++step;
    } else if (after_star > 0) {
      step = after_star;
      at = star_end = next_character(name, star_end);
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of(L'*', step) == std::wstring_view::npos;
}

/// `folder` is empty or ends with a separator. One that cannot be listed has no names.
std::vector<std::string> names_in(const std::string& folder, const std::string& pattern) {
  const std::wstring wide_pattern = as_utf16(pattern, CP_UTF8).value();
  WIN32_FIND_DATAW entry{};
  const HANDLE first = FindFirstFileW(system_path(folder + "*").c_str(), &entry);
  if (first == INVALID_HANDLE_VALUE)
    return {};
  const std::unique_ptr<void, decltype(&FindClose)> search(first, FindClose);
  std::vector<std::string> names;
  do {
    if (fits_pattern(entry.cFileName, wide_pattern))
      names.push_back(as_utf8(entry.cFileName));
  } while (FindNextFileW(first, &entry) != 0);
  if (GetLastError() != ERROR_NO_MORE_FILES)
    throw_system_error(folder + pattern, "cannot list");
  std::ranges::sort(names);
  return names;
}

/// Before `from`, the path has no wildcards.
void add_matches(const std::string& path, std::size_t from, std::vector<std::string>& matches) {
  const std::size_t wildcard = path.find_first_of("*?", from);
  if (wildcard == std::string::npos) {
    if (GetFileAttributesW(system_path(path).c_str()) != INVALID_FILE_ATTRIBUTES)
      matches.push_back(path);
    return;
  }
  const std::size_t start = path.find_last_of(folder_separators, wildcard) + 1;
  const std::size_t end = std::min(path.find_first_of(folder_separators, wildcard), path.size());
  const std::string folder = path.substr(0, start);
  for (const std::string& name : names_in(folder, path.substr(start, end - start)))
    add_matches(folder + name + path.substr(end), start + name.size(), matches);
}

} // namespace

std::vector<std::string> expand_wildcards(const std::string& word) {
  const std::size_t from = word.starts_with(R"(\\?\)") ? 4 : 0;
  std::vector<std::string> matches;
  if (word.find_first_of("*?", from) != std::string::npos)
    add_matches(word, from, matches);
  return matches.empty() ? std::vector{word} : matches;
}

} // namespace polyframe
