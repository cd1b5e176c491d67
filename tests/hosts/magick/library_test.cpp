#include <future>
#include <thread>

#include "library.h"

using namespace magick_api;

namespace {

struct Progress {
  bool go_on = true;
  std::vector<double> fractions;
  std::size_t most_threads = 0;

  static std::size_t count_threads() {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  }

  static MagickCore::MagickBooleanType monitor(const char* /*text*/, MagickCore::MagickOffsetType done,
                                               MagickCore::MagickSizeType all, void* data) {
    auto& self = *static_cast<Progress*>(data);
    self.fractions.push_back(static_cast<double>(done + 1) / static_cast<double>(all));
    self.most_threads = std::max(self.most_threads, count_threads());
    return self.go_on ? MagickCore::MagickTrue : MagickCore::MagickFalse;
  }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(library, Library)

BOOST_AUTO_TEST_CASE(files_are_read_and_written) {
  const Sample sample = add(stereo_mpo());
  Images images;
  Magick::readImages(&images, path("stereo.mpo"));
  check_frames(pixels_of(images), sample.frames);
  BOOST_TEST(images[1].label() == "Right");
  Magick::writeImages(images.begin(), images.end(), path("copy.mpo"));
  check_frames(frames("copy.mpo"), sample.frames);

  Magick::Image second;
  second.subImage(1);
  second.subRange(1);
  second.read(path("stereo.mpo"));
  BOOST_TEST(pixels_of(second) == sample.frames[1].picture);
}

BOOST_AUTO_TEST_CASE(blobs_are_read) {
  const Sample raw = raw_crw();
  Images images;
  Magick::readImages(&images, Magick::Blob(raw.bytes.data(), raw.bytes.size()));
  check_frames(pixels_of(images), raw.frames);

  const Sample pair = stereo_ssi();
  Magick::Image right;
  right.fileName("ssi:blob[1]");
  right.read(Magick::Blob(pair.bytes.data(), pair.bytes.size()));
  BOOST_TEST(pixels_of(right) == pair.frames[1].picture);
}

BOOST_AUTO_TEST_CASE(a_blob_is_written_without_loss_after_its_source_is_gone) {
  const Sample sample = stereo_mpo();
  Images images = read_blob("MPO", Bytes(sample.bytes));
  write("out.mpo", write_blob("MPO", images));
  check_frames(frames("out.mpo"), sample.frames);

  images.front().quality(30);
  write("rough.mpo", write_blob("MPO", images));
  BOOST_TEST(shell("identify -format %Q jpeg:rough.mpo") == "30");
}

BOOST_AUTO_TEST_CASE(a_source_that_has_changed_does_not_get_into_the_output) {
  const Sample sample = add(stereo_mpo());
  Images images;
  Magick::readImages(&images, path("stereo.mpo"));
  shell("mogrify -negate stereo.mpo");
  write("out.mpo", write_blob("MPO", images));
  BOOST_TEST(mean_difference(frames("out.mpo").at(1), sample.frames[1].picture) < 2);
}

BOOST_AUTO_TEST_CASE(failures_are_the_exceptions_of_magick) {
  BOOST_CHECK_THROW(Magick::Image(write("bad.mpo", text("no pixels"))), Magick::Error);
  Images images = read_blob("MPO", multi_view_mpo(3).bytes);
  BOOST_CHECK_THROW(write_blob("SSI", images), Magick::Error);
  BOOST_CHECK_THROW(write_blob("CRW", images), Magick::Error);
}

BOOST_AUTO_TEST_CASE(progress_cancel_and_the_thread_limit) {
  const Bytes bytes = stereo_mpo(1400, 1000).bytes;
  const MagickCore::MagickSizeType usual = Magick::ResourceLimits::thread();
  Magick::ResourceLimits::thread(1);
  const std::size_t threads_before = Progress::count_threads();
  Progress whole;
  BOOST_TEST(read_blob("MPO", bytes, Progress::monitor, &whole).size() == 2U);
  Magick::ResourceLimits::thread(usual);
  BOOST_TEST_REQUIRE(whole.fractions.size() > 2U);
  BOOST_TEST(std::ranges::is_sorted(whole.fractions));
  BOOST_TEST(whole.fractions.back() == 1.0);
  BOOST_TEST(whole.most_threads <= threads_before);

  const MagickCore::MagickSizeType memory_before = GetMagickResource(MagickCore::MemoryResource);
  Progress cancelled{.go_on = false};
  BOOST_TEST(read_blob("MPO", bytes, Progress::monitor, &cancelled).empty());
  BOOST_TEST(cancelled.fractions.size() == 1U);
  BOOST_TEST(GetMagickResource(MagickCore::MemoryResource) == memory_before);
}

BOOST_AUTO_TEST_CASE(many_threads_read_and_write_at_once) {
  const Sample sample = stereo_mpo();
  std::vector<std::future<std::vector<Picture>>> results(8);
  for (auto& result : results)
    result = std::async(std::launch::async, [&] {
      Images images = read_blob("MPO", sample.bytes);
      return pixels_of(read_blob("MPO", write_blob("MPO", images)));
    });
  for (auto& result : results)
    check_frames(result.get(), sample.frames);
}

BOOST_AUTO_TEST_SUITE_END()
