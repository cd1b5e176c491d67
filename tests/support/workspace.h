#pragma once

#include <boost/test/unit_test.hpp>

#include <algorithm>

#include "support/checked_dir.h"
#include "support/process.h"

using namespace fixtures;
using support::contains;

/// A folder in which a test types commands as a user would.
struct Workspace : support::CheckedDir {
  [[nodiscard]] support::Outcome attempt(const std::string& script) const {
    support::Outcome outcome = support::run({"env", "-C", path(), "sh", "-ec", script});
    // Version 6 says this of any XMP with a GContainer directory, whichever coder reads it.
    for (std::size_t at = 0; (at = outcome.err.find("ParseError missing >")) != std::string::npos;) {
      const std::size_t line = outcome.err.rfind('\n', at) + 1;
      outcome.err.erase(line, outcome.err.find('\n', at) + 1 - line);
    }
    return outcome;
  }

  /// The output of commands that must succeed without a message.
  std::string shell(const std::string& script) const {
    support::Outcome outcome = attempt(script);
    BOOST_TEST_REQUIRE((outcome.status == 0 && outcome.err.empty()),
                       script << " ended with " << outcome.status << ": " << outcome.err);
    return std::move(outcome.out);
  }

  /// The one line of warning from commands that must succeed.
  std::string warning(const std::string& script) const {
    support::Outcome outcome = attempt(script);
    BOOST_TEST((outcome.status == 0 && std::ranges::count(outcome.err, '\n') == 1),
               script << " ended with " << outcome.status << ": " << outcome.err);
    return std::move(outcome.err);
  }

  /// Commands that must end in an orderly failure whose message has `cause` in it.
  void refuses(const std::string& script, const std::string& cause) const {
    const support::Outcome outcome = attempt(script);
    BOOST_TEST((outcome.status == 1 && contains(outcome.err, cause)),
               script << " ended with " << outcome.status << ": " << outcome.err);
  }

  /// The images that `convert` has after these arguments, as 8-bit RGB.
  [[nodiscard]] std::vector<Picture> frames(const std::string& arguments) const {
    return support::parse_pnm(shell("convert " + arguments + " -depth 8 ppm:-"));
  }

  /// Writes a sample and returns it.
  Sample add(Sample sample) const {
    write(sample);
    return sample;
  }

  [[nodiscard]] Bytes bytes(const std::string& name) const { return read_file(path(name)); }
  [[nodiscard]] std::map<std::string, std::string> tags(const std::string& name) const {
    return support::exiftool(bytes(name));
  }
};

inline void check_frames(const std::vector<Picture>& got, const std::vector<ExpectedFrame>& wanted) {
  BOOST_TEST_REQUIRE(got.size() == wanted.size());
  for (std::size_t n = 0; n < got.size(); ++n) {
    if (wanted[n].exact)
      BOOST_TEST(got[n] == wanted[n].picture.as_rgb8());
    else
      BOOST_TEST(correlation(got[n].shrunk(16, 12), wanted[n].picture.shrunk(16, 12)) > 0.9);
  }
}
