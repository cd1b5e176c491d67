#include "support/corpus.h"

#include <cmath>

#include "helpers.h"
#include "support/paths.h"

using namespace unit;
using support::corpus_file;

namespace {

File open_path(const std::string& path, const Settings& settings = {}) {
  return File::open(polyframe::file_source(path), options(settings));
}

void expect_frames(const File& file, const std::vector<support::CorpusFrame>& wanted) {
  BOOST_REQUIRE(file.frames().size() == wanted.size());
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    EXPECT_SAME(std::string(role_name(file.frames()[i].role)), wanted[i].role);
    EXPECT_SAME(support::mismatch(pixels(file, i), wanted[i]), "");
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(corpus)

BOOST_AUTO_TEST_CASE(every_file_gives_its_frames) {
  for (const support::CorpusFile& wanted : support::corpus())
    BOOST_TEST_CONTEXT(wanted.path) {
      const File file = open_path(wanted.path);
      EXPECT_SAME(std::string(format_info(file.format()).name), wanted.format);
      EXPECT_SAME(identify(*polyframe::file_source(wanted.path)).has_value(), wanted.by_default.contains("gdal"));
      EXPECT_SAME(file.representative(), wanted.representative);
      EXPECT_SAME(file.frames()[0].orientation, wanted.orientation);
      expect_frames(file, wanted.frames);
      if (!wanted.cropped.empty())
        expect_frames(open_path(wanted.path, {{"crop", "yes"}}), wanted.cropped);
      if (wanted.sensor)
        EXPECT_SAME(support::mismatch(pixels(open_path(wanted.path, {{"view", "sensor"}})), *wanted.sensor), "");
      if (!wanted.mosaic_path.empty())
        EXPECT_BELOW(mean_difference(pixels(open_path(wanted.path, {{"view", "mosaic"}})),
                                     decode_jpeg(read_file(wanted.mosaic_path))),
                     3);
    }
}

BOOST_AUTO_TEST_SUITE_END()
