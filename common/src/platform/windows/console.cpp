#include "polyframe/console.h"

#include <cstdio>
#include <cstdlib>

#include <fcntl.h>
#include <io.h>

#include "platform/windows/handle.h"
#include "platform/windows/wide_text.h"
#include "platform/windows/wildcards.h"

#include <shellapi.h> // After windows.h.

namespace polyframe {
namespace {

/// A console outlives the program, and so would its settings.
void show_utf8_until_the_end() {
  static const UINT before = GetConsoleOutputCP();
  if (before == 0) // There is no console.
    return;
  SetConsoleOutputCP(CP_UTF8);
  std::atexit([] {
    std::fflush(nullptr);
    SetConsoleOutputCP(before);
  });
  SetConsoleCtrlHandler(
      [](DWORD) {
        SetConsoleOutputCP(before);
        return FALSE;
      },
      TRUE);
}

} // namespace

// The arguments of `main` have lost what the system's code page lacks.
std::vector<std::string> start_console(int /*count*/, char** /*arguments*/) {
  for (std::FILE* stream : {stdin, stdout, stderr})
    _setmode(_fileno(stream), _O_BINARY);
  show_utf8_until_the_end();

  int count = 0;
  const std::unique_ptr<wchar_t*[], decltype(&LocalFree)> given(CommandLineToArgvW(GetCommandLineW(), &count),
                                                                LocalFree);
  if (!given)
    throw std::bad_alloc();
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i)
    for (std::string& word : expand_wildcards(as_utf8(given[i])))
      words.push_back(std::move(word));
  return words;
}

bool is_terminal(Stream stream) {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(stream == Stream::output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE), &mode) != 0;
}

} // namespace polyframe
