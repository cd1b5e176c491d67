#include <sys/inotify.h>
#include <unistd.h>

#include "fixtures/editing.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "library.h"

using namespace magick_api;

namespace {

/// With no memory to spare, so that the coder keeps no copy.
Images read_without_copy(const std::string& name) {
  const MagickCore::MagickSizeType limit = Magick::ResourceLimits::memory();
  Magick::ResourceLimits::memory(0);
  Images images;
  Magick::readImages(&images, name);
  Magick::ResourceLimits::memory(limit);
  return images;
}

struct HeldImages : Library {
  static Bytes photo(unsigned seed) { return gain_map_photo(texture(640, 480, seed), ruler_map(160, 120), Hdr::iso); }
  /// With zeros behind it, which no one misses.
  static Bytes six_megabytes(Bytes file) {
    file.resize(6'000'000);
    return file;
  }

  /// As a server does it: the same rectangle for every frame, which lies outside of the smaller map.
  static void crop(Images& images) {
    for (Magick::Image& image : images) {
      image.quiet(true);
      image.crop(Magick::Geometry(300, 200, 320, 200));
      image.page(Magick::Geometry(0, 0));
      image.quiet(false);
    }
  }

  void check_cropped_map(Images& images) const {
    write("out.mpo", write_blob("MPO", images));
    BOOST_TEST(mean_difference(frames("out.mpo").at(1), ruler_map(160, 120).cropped(80, 50, 75, 50)) < 1.5);
  }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(origins, HeldImages)

BOOST_AUTO_TEST_CASE(the_source_may_be_renamed_deleted_or_overwritten) {
  write("other.jpg", photo(2));
  for (const std::string fate : {"mv a.jpg b.jpg", "rm a.jpg", "cat other.jpg >a.jpg"})
    BOOST_TEST_CONTEXT(fate) {
      Images images;
      Magick::readImages(&images, "mpo:" + write("a.jpg", photo(1)));
      shell(fate);
      crop(images);
      check_cropped_map(images);
    }
}

BOOST_AUTO_TEST_CASE(twelve_large_blobs_are_open_at_once) {
  std::vector<Images> open;
  for (unsigned seed = 1; seed <= 12; ++seed)
    crop(open.emplace_back(read_blob("MPO", six_megabytes(photo(seed)))));
  for (Images& images : open)
    check_cropped_map(images);
}

BOOST_AUTO_TEST_CASE(an_image_in_use_outlasts_those_that_come_and_go) {
  Images held = read_blob("MPO", six_megabytes(photo(1)));
  crop(held);
  const Bytes passing = six_megabytes(photo(2));
  for (int count = 0; count < 60; ++count)
    read_blob("MPO", passing);
  check_cropped_map(held);
}

BOOST_AUTO_TEST_CASE(a_file_without_a_copy_is_proven_by_its_content) {
  for (const bool is_replaced : {false, true}) {
    Images images = read_without_copy("mpo:" + write("a.jpg", photo(1)));
    Bytes file = photo(1);
    file.at(file.size() - 3) ^= is_replaced ? 1 : 0;
    shell("rm a.jpg");
    write("a.jpg", file);
    images[0].quiet(true);
    write("out.mpo", write_blob("MPO", images));
    // Only the proven file gives its coded data.
    BOOST_TEST((frames("out.mpo").at(0) == decode_jpeg(file)) == !is_replaced);
  }
}

BOOST_AUTO_TEST_CASE(a_split_opens_a_file_without_a_copy_once_and_closes_it) {
  const Sample sample = add(multi_view_mpo(20, 320, 240));
  Images images = read_without_copy(path(sample.name));
  const int watch = inotify_init1(IN_NONBLOCK);
  BOOST_TEST_REQUIRE(inotify_add_watch(watch, path(sample.name).c_str(), IN_OPEN | IN_CLOSE) >= 0);
  Magick::writeImages(images.begin(), images.end(), "mpo:" + path("part-%d.jpg"), false);
  std::array<std::byte, 100 * sizeof(inotify_event)> events{};
  BOOST_TEST(read(watch, events.data(), events.size()) == static_cast<ssize_t>(2 * sizeof(inotify_event)));
  close(watch);
  for (const int n : {0, 1, 19})
    BOOST_TEST(decode_jpeg(bytes("part-" + std::to_string(n) + ".jpg")) == sample.frames[n].picture);
}

BOOST_AUTO_TEST_CASE(eyes_are_traced_to_the_stored_pictures) {
  const auto [left, right] = wall_pair(400, 300, 30);
  write("pair.mpo", fujifilm_pair(left, right, 4.5));
  shell("convert -define mpo:view=eyes pair.mpo -flop out.mpo");
  // The view has put the screen plane at 0, and the mirror exchanges the eyes.
  for (const std::string view : {"frames", "eyes"}) {
    const std::vector<Picture> eyes = frames("-define mpo:view=" + view + " out.mpo");
    BOOST_TEST(disparity_of(eyes.at(0), eyes.at(1)) == 30 - 18, view);
  }
}

BOOST_AUTO_TEST_CASE(only_strip_counts_as_stripping) {
  write("a.jpg", motion_photo(texture(320, 240)));
  for (const auto& [command, keeps_video] :
       std::map<std::string, bool>{{"convert mpo:a.jpg -strip", false},
                                   {"convert mpo:a.jpg -strip -define png:exclude-chunk=time", false},
                                   {"SOURCE_DATE_EPOCH=0 convert mpo:a.jpg -strip", false},
                                   {"SOURCE_DATE_EPOCH=0 convert mpo:a.jpg", true},
                                   {"convert mpo:a.jpg +set date:modify +set date:create", true},
                                   {"convert -define png:exclude-chunk=zCCP,zTXt,date mpo:a.jpg", true}})
    BOOST_TEST(contains(shell(command + " mpo:-"), "VIDEO") == keeps_video, command);
}

BOOST_AUTO_TEST_SUITE_END()
