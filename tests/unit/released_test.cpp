#include "fixtures/heif_codec.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;

namespace {

/// Files that a release wrote from generated samples. They are never regenerated.
Bytes written_by(const std::string& release, const std::string& name) {
  return read_file((support::source_dir() / "tests/unit/released" / release / name).string());
}

void check_mp_file(const std::string& release, const std::string& name, const std::string& wanted) {
  const Bytes bytes = written_by(release, name);
  const File file = open(bytes, name);
  EXPECT_SAME(labels(file) + file.warning().value_or(""), wanted);
  const auto tags = support::exiftool(bytes);
  for (std::size_t i = 0; i < file.frames().size(); ++i) {
    const std::size_t start = std::stoul(tags.at("MPImage" + std::to_string(i + 1) + ":MPImageStart"));
    EXPECT_SAME(pixels(file, i), support::djpeg(slice(bytes, start, bytes.size() - start)));
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(released)

BOOST_AUTO_TEST_CASE(mp_files) {
  for (const char* release : {"1.0", "1.1", "1.2"}) {
    check_mp_file(release, "pair.mpo", "Left, Right");
    check_mp_file(release, "panorama.mpo", "Tile 1, Tile 2, Tile 3");
  }
  check_mp_file("1.0", "baseline.jpg", "Picture, Preview");
  for (const char* release : {"1.1", "1.2"}) {
    check_mp_file(release, "ultra-hdr.jpg", "Picture, Gain map");
    check_mp_file(release, "portrait.jpg", "Picture, Depth, Matte");
  }
  check_mp_file("1.2", "made-hdr.jpg", "Picture, Gain map");
}

BOOST_AUTO_TEST_CASE(ssi_and_jps_files) {
  for (const char* release : {"1.0", "1.1", "1.2"})
    for (const char* name : {"pair.ssi", "pair.jps"}) {
      const Bytes bytes = written_by(release, name);
      const File file = open(bytes, name);
      EXPECT_SAME(labels(file) + file.warning().value_or(""), "Left, Right");
      EXPECT_SAME(beside(pixels(file, 1), pixels(file, 0)), support::djpeg(bytes));
    }
}

BOOST_AUTO_TEST_CASE(files_with_images_outside_an_mp_index) {
  for (const char* release : {"1.1", "1.2"})
    for (const char* name : {"lens-blur.jpg", "dynamic-depth.jpg", "vr180.jpg"}) {
      const Bytes bytes = written_by(release, name);
      const File file = open(bytes, name);
      const bool is_pair = contains(name, "vr180");
      EXPECT_SAME(labels(file) + file.warning().value_or(""), is_pair ? "Left, Right" : "Picture, Depth");
      EXPECT_SAME(pixels(file, 0), support::djpeg(bytes));
      BOOST_TEST(pixels(file, 1).width == (is_pair ? 48 : 24));
    }
}

BOOST_AUTO_TEST_CASE(a_spatial_photo) {
  const Bytes bytes = written_by("1.2", "spatial.heic");
  const File file = open(bytes, "spatial.heic");
  EXPECT_SAME(labels(file) + file.warning().value_or(""), "Left, Right");
  const std::vector<Picture> eyes = libheif_pictures(bytes);
  for (const std::size_t eye : {0, 1})
    BOOST_TEST(mean_difference(pixels(file, eye), eyes.at(eye)) < 1);
  BOOST_TEST(std::abs(std::stod(std::string(file.frames()[1].property("FieldOfView").value())) - 54) < 0.01);
  EXPECT_SAME(std::string(file.frames()[1].property("BaselineLength").value_or("")), "0.065");
}

BOOST_AUTO_TEST_CASE(views_that_were_split_still_know_their_distance) {
  std::vector<polyframe::FrameToWrite> views;
  for (const char* name : {"left-view.jpg", "right-view.jpg"})
    views.push_back(polyframe::copy_frame(open(written_by("1.2", name), name), 0));
  const File joined = open(polyframe::encode(Format::mpo, views).bytes, "joined.mpo");
  EXPECT_SAME(std::string(joined.frames()[1].property("BaselineLength").value_or("")), "0.065");
}

BOOST_AUTO_TEST_SUITE_END()
