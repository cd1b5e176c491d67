#include <fstream>
#include <sys/xattr.h>
#include <unistd.h>

#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "library.h"

using namespace magick_api;

namespace {

double resident_mib() {
  double all_pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> all_pages >> resident_pages;
  return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(server, Library)

BOOST_AUTO_TEST_CASE(a_caller_that_holds_the_output_open_reads_it) {
  const Sample sample = stereo_mpo();
  Images images = read_blob("MPO", sample.bytes);
  const Bytes wanted = write_blob("MPO", images);
  for (const std::size_t old_size : {std::size_t{0}, 3 * wanted.size()}) {
    const std::string name = write("held.mpo", Bytes(old_size, 1));
    const bool has_attributes = setxattr(name.c_str(), "user.owner", "a", 1, 0) == 0;
    std::ifstream held(name, std::ios::binary);
    Magick::writeImages(images.begin(), images.end(), name);
    BOOST_TEST((Bytes(std::istreambuf_iterator<char>(held), {}) == wanted));
    BOOST_TEST((getxattr(name.c_str(), "user.owner", nullptr, 0) == 1) == has_attributes);
  }
}

BOOST_AUTO_TEST_CASE(writing_makes_no_other_file_and_keeps_hard_links) {
  const Sample sample = add(stereo_mpo());
  // A folder's date changes with every file that is made, renamed or removed in it.
  shell("mkdir out; touch out/a.mpo; ln out/a.mpo other.mpo; touch -d @1000 out; convert stereo.mpo out/a.mpo");
  BOOST_TEST(shell("stat --printf %Y out") == "1000");
  check_frames(frames("other.mpo"), sample.frames);
}

BOOST_AUTO_TEST_CASE(a_file_without_room_is_left_as_it_was) {
  write(stereo_mpo());
  const Bytes longer(100'000, 1);
  write("old.mpo", longer);
  for (const std::string name : {"old.mpo", "new.mpo"})
    refuses("ulimit -f 8; convert stereo.mpo " + name, "File too large");
  BOOST_TEST((bytes("old.mpo") == longer && !std::filesystem::exists(path("new.mpo"))));
}

BOOST_AUTO_TEST_CASE(a_split_may_overwrite_its_source) {
  const Sample sample = multi_view_mpo(20, 320, 240);
  write("part-1.mpo", sample.bytes);
  shell("convert part-1.mpo +adjoin part-%d.mpo");
  BOOST_TEST(mean_difference(decode_jpeg(bytes("part-19.mpo")), sample.frames[19].picture) < 2);
}

BOOST_AUTO_TEST_CASE(closed_blobs_leave_little_behind) {
  const Bytes jpeg = encode_jpeg(scene(320, 240));
  const Bytes blob = build_mpo({disparity_image(jpeg, 1), disparity_image(jpeg, 2)}, {.gap = Bytes(200'000)});
  read_blob("MPO", blob);
  const double before = resident_mib();
  std::size_t count = 0;
  for (int i = 0; i < 1500; ++i)
    count += read_blob("MPO", blob).size();
  BOOST_TEST(count == 3000U);
  BOOST_TEST(resident_mib() - before < 50);
}

BOOST_AUTO_TEST_CASE(closed_blobs_go_while_another_image_stays) {
  const Bytes jpeg = encode_jpeg(scene(320, 240));
  const Bytes blob = build_mpo({disparity_image(jpeg, 1), disparity_image(jpeg, 2)}, {.gap = Bytes(6'000'000)});
  const Images watermark = read_blob("MPO", blob);
  const double before = resident_mib();
  for (int i = 0; i < 40; ++i)
    read_blob("MPO", blob);
  BOOST_TEST(resident_mib() - before < 50);
}

BOOST_AUTO_TEST_CASE(a_write_gives_its_memory_back) {
  Images images = read_blob("MPO", plain_jpeg().bytes); // The host shows no progress within the images of a list.
  const MagickCore::MagickSizeType before = GetMagickResource(MagickCore::MemoryResource);
  MagickCore::MagickSizeType most = 0;
  const auto monitor = [](const char*, MagickCore::MagickOffsetType, MagickCore::MagickSizeType, void* data) {
    *static_cast<MagickCore::MagickSizeType*>(data) = GetMagickResource(MagickCore::MemoryResource);
    return MagickCore::MagickTrue;
  };
  SetImageProgressMonitor(images[0].image(), monitor, &most);
  write_blob("MPO", images);
  BOOST_TEST(most >= before + images[0].columns() * images[0].rows() * 3);
  BOOST_TEST(GetMagickResource(MagickCore::MemoryResource) == before);
}

BOOST_AUTO_TEST_SUITE_END()
