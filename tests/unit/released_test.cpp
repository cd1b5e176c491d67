#include "helpers.h"
#include "support/paths.h"

using namespace unit;

namespace {

/// Files that a release wrote from the demo's samples. They are never regenerated.
Bytes written_by(const std::string& release, const std::string& name) {
  return read_file(support::source_dir() / "tests/unit/released" / release / name);
}

} // namespace

BOOST_AUTO_TEST_SUITE(released)

BOOST_AUTO_TEST_CASE(mp_files_of_1_0) {
  const Settings files{
      {"pair.mpo", "Left, Right"}, {"panorama.mpo", "Tile 1, Tile 2, Tile 3"}, {"baseline.jpg", "Picture, Preview"}};
  for (const auto& [name, wanted] : files) {
    const Bytes bytes = written_by("1.0", name);
    const File file = open(bytes, name);
    EXPECT_SAME(labels(file) + file.warning().value_or(""), wanted);
    const auto tags = support::exiftool(bytes);
    for (std::size_t i = 0; i < file.frames().size(); ++i) {
      const std::size_t start = std::stoul(tags.at("MPImage" + std::to_string(i + 1) + ":MPImageStart"));
      EXPECT_SAME(pixels(file, i), support::djpeg(slice(bytes, start, bytes.size() - start)));
    }
  }
}

BOOST_AUTO_TEST_CASE(ssi_and_jps_files_of_1_0) {
  for (const char* name : {"pair.ssi", "pair.jps"}) {
    const Bytes bytes = written_by("1.0", name);
    const File file = open(bytes, name);
    EXPECT_SAME(labels(file) + file.warning().value_or(""), "Left, Right");
    EXPECT_SAME(beside(pixels(file, 1), pixels(file, 0)), support::djpeg(bytes));
  }
}

BOOST_AUTO_TEST_SUITE_END()
