#include <array>
#include <fstream>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

namespace bench {
namespace {

using Words = std::vector<std::string>;

/// A stock host keeps the build's GIMP profile, so that the user's stays untouched.
std::vector<char*> environment_for(bool plug_ins) {
  std::vector<char*> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view text = *variable;
    if (plug_ins || !(text.starts_with("GDAL_DRIVER_PATH=") || text.starts_with("MAGICK_CODER_MODULE_PATH=")))
      variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  return variables;
}

void spawn_and_wait(const Words& command, bool plug_ins) {
  std::vector<char*> arguments;
  for (const std::string& word : command)
    arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {1, 2})
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  int status =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environment_for(plug_ins).data());
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0 || waitpid(child, &status, 0) < 0 || status != 0)
    throw std::runtime_error(command[0] + " failed");
}

/// GIMP takes seconds to start, so its own script notes the time before and after the loads.
Cost load_in_gimp(const Words& paths) {
  constexpr int rounds = 5;
  const support::TempDir folder;
  const auto mark = [&](const char* name) {
    return "(close-output-port (open-output-file \"" + folder.path(name) + "\"))";
  };
  std::string loads;
  for (const std::string& path : paths)
    loads += "(gimp-image-delete (car (gimp-file-load RUN-NONINTERACTIVE \"" + path +
             (GIMP_MAJOR == 2 ? "\" \"\")))" : "\")))");
  std::string script = "(begin " + loads + mark("start");
  for (int i = 0; i < rounds; ++i)
    script += loads;
  script += mark("end") + ")";
  spawn_and_wait(GIMP_MAJOR == 2 ? Words{"gimp", "-i", "-d", "-f", "-b", script, "-b", "(gimp-quit 0)"}
                                 : Words{"gimp-console", "-i", "-d", "-f", "--batch-interpreter=plug-in-script-fu-eval",
                                         "-b", script, "--quit"},
                 true);
  using std::filesystem::last_write_time;
  return {std::chrono::duration<double>(last_write_time(folder.path("end")) - last_write_time(folder.path("start")))
              .count() /
          rounds};
}

/// A child inherits this process's peak, so the small program `time` stands between.
double peak_mib_of(Words command, bool plug_ins) {
  const support::TempDir folder;
  command.insert(command.begin(), {"time", "-f", "%M", "-o", folder.path("peak")});
  spawn_and_wait(command, plug_ins);
  double kib = 0;
  std::ifstream(folder.path("peak")) >> kib;
  return kib / 1024;
}

Work running(const Words& command, bool plug_ins) {
  return [=, peak = 0.0]() mutable {
    if (peak == 0)
      peak = peak_mib_of(command, plug_ins);
    return Cost{timed([&] { spawn_and_wait(command, plug_ins); }).seconds, peak};
  };
}

} // namespace

void add_commands(const Inputs& in) {
  const auto add = [](const char* name, double goal, const Words& ours, const Words& theirs) {
    compare(name, goal, running(ours, true), running(theirs, false));
  };
  add("convert pair.mpo null:", 0.5, {"convert", in.pair, "null:"}, {"convert", in.left, in.right, "null:"});
  add("convert pair.mpo[1] null:", 0.7, {"convert", in.pair + "[1]", "null:"}, {"convert", in.right, "null:"});
  add("convert a.crw[0] null:", 1.0, {"convert", in.crw + "[0]", "null:"}, {"dcraw_emu", "-w", in.crw});
  add("gdalinfo on an ordinary JPEG", 1.05, {"gdalinfo", in.small_jpeg}, {"gdalinfo", in.small_jpeg});
  add("convert on an ordinary JPEG", 1.05, {"convert", in.small_jpeg, "null:"}, {"convert", in.small_jpeg, "null:"});
  add("gdal_translate, 24 MP to memory", 0, {"gdal_translate", "-of", "MEM", "MPO:1:" + in.large, "x"},
      {"gdal_translate", "-of", "MEM", in.large, "x"});
  compare(
      "GIMP, loading a pair", 0.7, [&] { return load_in_gimp({in.pair}); },
      [&] {
        return load_in_gimp({in.left, in.right});
      });
}

} // namespace bench
