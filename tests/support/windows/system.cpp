#include "support/system.h"

#include <filesystem>
#include <random>
#include <stdexcept>

#include <windows.h>

// Wine's drive Z: is the root of Linux. While it is the current drive, a path from "/" means the same to both.
namespace support {
namespace {

std::string for_shell(const std::string& word) {
  std::string quoted = "'";
  for (const char letter : word)
    quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

} // namespace

std::string make_temporary_folder() {
  for (std::random_device random;;)
    if (const std::string name = "/tmp/polyframe-" + std::to_string(random()); std::filesystem::create_directory(name))
      return name;
}

// Wine starts a Linux program but cannot wait for it, so a script leaves the status in a file.
int run_with_files(const Command& command, const std::string& in, const std::string& out, const std::string& err) {
  const std::string script = out + ".sh", status = out + ".status";
  std::string line = "if command -v " + for_shell(command.at(0)) + " >/dev/null; then (exec";
  for (const std::string& word : command)
    line.append(" ").append(for_shell(word));
  line += ") <" + in + " >" + out + " 2>" + err + "; echo $?; fi >" + status + "~; mv " + status + "~ " + status + "\n";
  fixtures::write_file(script, fixtures::text(line));

  std::string words = "sh " + script;
  STARTUPINFOA startup{.cb = sizeof startup};
  PROCESS_INFORMATION started{};
  if (CreateProcessA("/bin/sh", words.data(), nullptr, nullptr, FALSE, 0, nullptr, nullptr, &startup, &started) == 0)
    throw std::runtime_error("cannot start Linux's shell; these tests are for Wine");
  while (GetFileAttributesA(status.c_str()) == INVALID_FILE_ATTRIBUTES)
    Sleep(10);
  const fixtures::Bytes digits = fixtures::read_file(status);
  if (digits.empty())
    throw std::runtime_error("cannot run " + command[0] + "; is it installed?");
  return std::stoi(std::string(digits.begin(), digits.end()));
}

} // namespace support
