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

void add_commands(const Inputs& in, const support::TempDir& output) {
  const auto against_stock = [](const char* name, double goal, const Words& ours, const Words& theirs) {
    compare(name, goal, running(ours, true), running(theirs, false));
  };
  const auto against_ours = [](const char* name, double goal, const Words& ours, const Words& theirs) {
    compare(name, goal, running(ours, true), running(theirs, true));
  };
  const auto reading = [](const std::string& name, const Words& defines = {}) {
    Words command{"convert"};
    for (const std::string& define : defines)
      command.insert(command.end(), {"-define", define});
    command.insert(command.end(), {name, "null:"});
    return command;
  };
  const auto splitting = [&](const std::string& name) {
    return Words{"convert", name, "+adjoin", "mpo:" + output.path("%d.jpg")};
  };
  const auto halving = [&](const std::string& name) {
    return Words{"gdal_translate", "-outsize", "50%", "50%", name, output.path("half.mpo")};
  };
  const auto cropping = [&](const std::string& edits) {
    return Words{"convert",
                 "mpo:" + in.phone,
                 "-crop",
                 "2400x1800+600+400",
                 "+repage",
                 "-define",
                 "mpo:edits=" + edits,
                 "mpo:" + output.path("cropped.jpg")};
  };

  against_stock("convert, a pair", 0.45, reading(in.pair), {"convert", in.left, in.right, "null:"});
  against_stock("convert, one eye", 0.7, reading(in.pair + "[1]"), reading(in.right));
  against_stock("gdal_translate, 24 MP to memory", 0, {"gdal_translate", "-of", "MEM", "MPO:1:" + in.large, "x"},
                {"gdal_translate", "-of", "MEM", in.large, "x"});

  against_stock("convert, a HEIC of 12 MP", 0.7, reading("miaf:" + in.heic + "[0]"), reading(in.heic));
  const std::string raw = in.crw + "[0]";
  against_stock("A CRW", 1.0, reading(raw), {"dcraw_emu", "-w", in.crw});
  against_stock("A CRW with jpeg:size=400x300", 0.9, reading(raw, {"jpeg:size=400x300"}),
                {"dcraw_emu", "-w", "-h", in.crw});
  against_ours("A CRW with look=camera", 1.15, reading(raw, {"crw:look=camera"}), reading(raw));

  against_ours("view=anaglyph", 1.15, reading(in.pair, {"mpo:view=anaglyph"}), reading(in.pair));
  against_ours("parallax=auto, side by side", 1.6, reading(in.pair, {"mpo:view=side-by-side", "mpo:parallax=auto"}),
               reading(in.pair));
  against_ours("view=eyes align=yes", 4, reading(in.pair, {"mpo:view=eyes", "mpo:align=yes"}), reading(in.pair));
  against_ours("view=eyes align=yes parallax=near", 1.3,
               reading(in.pair, {"mpo:view=eyes", "mpo:align=yes", "mpo:parallax=near"}),
               reading(in.pair, {"mpo:view=eyes", "mpo:align=yes"}));
  against_ours("view=hdr transfer=pq, 12 MP", 2.5, reading("mpo:" + in.phone, {"mpo:view=hdr", "mpo:transfer=pq"}),
               reading("mpo:" + in.phone + "[0]"));

  against_stock("gdal_translate, copying a pair", 1.3, {"gdal_translate", in.pair, output.path("copy.mpo")},
                {"gdalinfo", in.pair});
  against_ours("gdal_translate -outsize, 1,000 frames to 100", 12, halving(in.tiny_1000), halving(in.tiny_100));
  against_stock("convert, splitting a pair", 1.0, splitting(in.pair), {"exiftool", "-b", "-MPImage2", in.pair});
  against_ours("convert, splitting 600 small frames", 12, splitting(in.many_frames), splitting(in.few_frames));
  against_ours("convert, cropping a phone picture", 1.6, cropping("follow"), cropping("as-given"));

  const std::string master = output.path("master.png"), made = output.path("made.jpg");
  spawn_and_wait(
      {"convert", "-define", "mpo:view=hdr", "-define", "mpo:transfer=pq", "mpo:" + in.phone, "-quality", "11", master},
      true);
  against_ours("convert, making a gain map for 12 MP", 1.5,
               {"convert", in.phone, master, "-define", "mpo:maps=make", "mpo:" + made},
               {"convert", in.phone, master, "+delete", made});

  against_stock("polyframe info, a pair", 0.1, {"polyframe", "info", in.pair}, {"exiftool", "-ee", in.pair});
  against_stock("polyframe convert, an HDR thumbnail of 12 MP", 0.5,
                {"polyframe", "convert", in.phone, "--resize", "800x800", "--force", "-o", made},
                {"convert", "-define", "jpeg:size=1600x1600", in.phone, "-thumbnail", "800x800", made});
  against_ours("polyframe check, 2,000 files to 200", 0, {"polyframe", "check", in.shelf_2000},
               {"polyframe", "check", in.shelf_200});

  against_stock("gdalinfo on an ordinary JPEG", 1.02, {"gdalinfo", in.small_jpeg}, {"gdalinfo", in.small_jpeg});
  against_stock("convert on an ordinary JPEG", 1.05, reading(in.small_jpeg), reading(in.small_jpeg));
}

} // namespace bench
