#include <Magick++.h>

#include <sys/wait.h>
#include <unistd.h>

#include "fixtures/ciff_builder.h"
#include "fixtures/scene.h"
#include "fixtures/tiff_builder.h"
#include "support/workspace.h"

namespace {

/// Large enough to be developed on several threads.
Bytes large_crw() {
  Picture picture(1024, 768);
  const Picture tile = scene(256, 192);
  for (int i = 0; i < 16; ++i)
    picture.paste(tile, i % 4 * 256, i / 4 * 192);
  return build_crw(picture).bytes;
}

Bytes compressed_kdc() {
  Picture sensor(848, 976, 1);
  const Picture tile = texture(212, 244).as_grey();
  for (int i = 0; i < 16; ++i)
    sensor.paste(tile, i % 4 * 212, i / 4 * 244);
  return build_dc120(sensor, texture(80, 60), true);
}

/// Whether `work` returns true in a child process, and does not hang there.
bool succeeds_in_child(const std::function<bool()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    signal(SIGALRM, SIG_DFL);
    alarm(120);
    try {
      _exit(work() ? 0 : 1);
    } catch (...) {
      _exit(2);
    }
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(raw_process, Workspace)

BOOST_AUTO_TEST_CASE(a_forked_child_reads_raw_files_too) {
  write("a.crw", large_crw());
  write("a.kdc", compressed_kdc());
  const auto read_both = [&] {
    return Magick::Image(path("a.crw[0]")).columns() == 1024 && Magick::Image(path("a.kdc[0]")).columns() == 1301;
  };
  Magick::InitializeMagick(nullptr);
  BOOST_TEST(read_both());
  BOOST_TEST(succeeds_in_child(read_both));
}

BOOST_AUTO_TEST_CASE(too_little_memory_is_an_error_that_says_so) {
  write("a.crw", large_crw());
  const auto within = [&](int mebibytes, const std::string& input) {
    return attempt("ulimit -v " + std::to_string(mebibytes << 10) + "; convert " + input + " null:");
  };
  int least = 32;
  while (least < 1024 && within(least, "-ping 'a.crw[0]'").status != 0)
    least += 8;
  int refusals = 0;
  for (const std::string method : {"ahd", "aahd"}) {
    bool read = false;
    for (int limit = least; !read && limit < least + 200; limit += 3) {
      const support::Outcome outcome = within(limit, "-define crw:demosaic=" + method + " 'a.crw[0]'");
      read = outcome.status == 0;
      refusals += read ? 0 : 1;
      BOOST_TEST((read || (outcome.status == 1 && contains(outcome.err, "a.crw") && !contains(outcome.err, "corrupt") &&
                           (contains(outcome.err, "memory") || contains(outcome.err, "cache")))),
                 limit << " MiB ended with " << outcome.status << ": " << outcome.err);
    }
    BOOST_TEST(read);
  }
  BOOST_TEST(refusals > 2);
  // With room for the picture and not for further threads.
  for (const int more : {45, 70, 130, 200})
    BOOST_TEST(within(least + more, "'a.crw[0]'").status == 0);
}

BOOST_AUTO_TEST_CASE(no_library_prints_past_the_host) {
  Bytes file = compressed_kdc();
  overwrite(file, file.size() / 2, Bytes(4096));
  write("a.kdc", file);
  const support::Outcome outcome = attempt("convert 'a.kdc[0]' null:");
  BOOST_TEST((outcome.status == 0 && contains(outcome.err, "the raw data is corrupt")), outcome.err);
  BOOST_TEST(std::ranges::count(outcome.err, '\n') == 1);
  shell("convert -quiet 'a.kdc[0]' null:");
}

BOOST_AUTO_TEST_SUITE_END()
