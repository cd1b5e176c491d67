#include <csignal>
#include <filesystem>
#include <random>

#ifndef _WIN32
#include <sys/resource.h>
#endif

#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;
using polyframe::FrameToWrite;
using polyframe::MpType;
using polyframe::Role;
using support::exiftool;

namespace {

using Frames = std::vector<FrameToWrite>;

Frames frames_of(const File& file) {
  Frames frames;
  for (std::size_t i = 0; i < file.frames().size(); ++i)
    frames.push_back(copy_frame(file, i));
  return frames;
}

FrameToWrite edited(const Picture& picture, FrameToWrite frame = {}) {
  frame.frame.size = {picture.width, picture.height};
  frame.frame.pixels = {picture.channels, picture.bits};
  frame.read_rows = [picture](int first, int count, std::uint8_t* into) {
    std::ranges::copy(picture.cropped(0, first, picture.width, count).packed(), into);
  };
  return frame;
}

Frames halved(const File& file) {
  Frames frames = frames_of(file);
  for (std::size_t i = 0; i < frames.size(); ++i)
    frames[i] =
        edited(pixels(file, i).shrunk(frames[i].frame.size.width / 2, frames[i].frame.size.height / 2), frames[i]);
  return frames;
}

Bytes as_mpo(const Frames& frames, const polyframe::WriteOptions& settings = {}) {
  return write_checked(Format::mpo, frames, settings).bytes;
}

Bytes as_ssi(const Frames& frames, const polyframe::WriteOptions& settings = {}) {
  return write_checked(Format::ssi, frames, settings).bytes;
}

/// Image `number` from 2 on, cut out where ExifTool says it is.
Bytes stored_image(const Bytes& file, int number) {
  const auto tags = exiftool(file);
  const std::string group = "MPImage" + std::to_string(number);
  return slice(file, std::stoul(tags.at(group + ":MPImageStart")), std::stoul(tags.at(group + ":MPImageLength")));
}

} // namespace

BOOST_AUTO_TEST_SUITE(writing)

BOOST_AUTO_TEST_CASE(join_and_split_are_lossless_in_the_cameras_layout) {
  const Bytes left = encode_jpeg(texture(99, 61), {.v_sampling = 2, .jfif = true});
  const Bytes right = encode_jpeg(texture(99, 61, 2), {.h_sampling = 1, .rgb = true});
  const Bytes file = as_mpo({copy_frame(open(left), 0), copy_frame(open(right), 0)});
  const Bytes second = stored_image(file, 2);
  EXPECT_SAME(support::djpeg(file), support::djpeg(left));
  EXPECT_SAME(support::djpeg(second), support::djpeg(right));
  EXPECT_SAME(support::djpeg(as_mpo({copy_frame(open(file), 1)})), support::djpeg(right));
  EXPECT_TAGS(exiftool(as_mpo({copy_frame(open(file), 1)})), {{"MPF0:MPFVersion", "absent"}});
  EXPECT_TAGS(exiftool(file), {{"MPF0:NumberOfImages", "2"},
                               {"MPImage1:MPImageType", "131074"},
                               {"MPImage1:MPImageFlags", "4"},
                               {"MPImage1:MPImageLength", std::to_string(file.size() - second.size())},
                               {"MPImage2:MPImageFlags", "0"},
                               {"MPF0:MPIndividualNum", "1"},
                               {"MPF0:BaseViewpointNum", "1"},
                               {"JFIF:JFIFVersion", "absent"}});
  EXPECT_TAGS(exiftool(second),
              {{"MPF0:MPFVersion", "0100"}, {"MPF0:MPIndividualNum", "2"}, {"ExifIFD:ExifImageWidth", "99"}});
  EXPECT_PROPERTIES(open(file), 1, {{"BaselineLength", "unknown"}, {"ConvergenceAngle", "unknown"}});
  EXPECT_SAME(departures(file), "");
}

BOOST_AUTO_TEST_CASE(a_copy_keeps_pixels_kind_and_tags) {
  for (const Sample& sample :
       {stereo_mpo(), multi_view_mpo(5), stereo_mpo_with_previews(), panorama_mpo(), phone_jpeg(), stereo_ssi()})
    BOOST_TEST_CONTEXT(sample.name) {
      const File before = open(sample);
      const Bytes bytes = write_checked(before.format(), frames_of(before)).bytes;
      const File after = open(bytes, sample.name);
      EXPECT_SAME(labels(after), labels(before));
      EXPECT_SAME(after.representative(), sample.representative);
      for (std::size_t i = 0; i < sample.frames.size(); ++i) {
        EXPECT_SAME(pixels(after, i), sample.frames[i].picture);
        const bool announces_map = sample.name == "phone.jpg" && i == 0;
        BOOST_TEST(((announces_map || after.metadata(i).xmp == before.metadata(i).xmp) &&
                    after.metadata(i).segments == before.metadata(i).segments));
        for (const char* name :
             {"BaselineLength", "PanOverlap_H", "PanOrientation", "CropOffsetX", "CropSizeY", "ImageArrangement"})
          EXPECT_PROPERTIES(after, i, {{name, property(before, i, name)}});
      }
      EXPECT_PROPERTIES(after, 0, {{"MPType", property(before, 0, "MPType")}});
      // DC-007 has no type for a depth map, so a phone's layout departs from it as the phone's own file does.
      EXPECT_SAME(departures(bytes),
                  sample.name != "phone.jpg"
                      ? ""
                      : "DC-007 6.1: image 3 of a baseline file has type 000000, which is no large thumbnail\n");
    }
}

BOOST_AUTO_TEST_CASE(one_changed_sample_or_a_quality_recompresses) {
  const Sample sample = stereo_mpo();
  Frames frames = frames_of(open(sample));
  Picture touched = sample.frames[1].picture;
  touched.at(319, 239, 2) ^= 1;
  frames[1] = edited(touched, frames[1]);
  const File file = open(as_mpo(frames));
  EXPECT_SAME(pixels(file, 0), sample.frames[0].picture);
  EXPECT_SAME(pixels(file, 1), decode_jpeg(encode_jpeg(touched, {.quality = 92})));
  EXPECT_SAME(pixels(open(as_mpo(frames, {.quality = 30, .sampling = polyframe::Sampling::s420}))),
              decode_jpeg(encode_jpeg(sample.frames[0].picture, {.quality = 30, .v_sampling = 2})));
}

BOOST_AUTO_TEST_CASE(thumbnails_follow_an_edit) {
  Frames frames = frames_of(open(stereo_mpo_with_previews()));
  const Picture square = texture(700, 700);
  frames[1] = edited(square, frames[1]);
  frames[1].metadata = open(stereo_mpo()).metadata(1);
  frames[1].metadata.segments = join({segment(0xE2, text("FPXR old preview")), segment(0xE5, text("other"))});
  frames[1].frame.orientation = 3;
  const Bytes bytes = as_mpo(frames);
  const File file = open(bytes);
  BOOST_TEST((file.metadata(1).segments == segment(0xE5, text("other"))));
  EXPECT_SAME(pixels(file, 2), stereo_mpo_with_previews().frames[2].picture);
  EXPECT_BELOW(0.95, correlation(support::djpeg(stored_image(bytes, 4)), square.shrunk(480, 480)));
  EXPECT_BELOW(0.95, correlation(pixels(file.exif_thumbnail(1).value_or(file)), square.shrunk(120, 120)));
  EXPECT_TAGS(
      exiftool(bytes),
      {{"MPImage3:DependentImage1EntryNumber", "4"}, {"MPImage4:MPImageType", "65537"}, {"MPF0:TotalFrames", "2"}});
  EXPECT_TAGS(tags_of(file, 1),
              {{"ExifIFD:ExifImageHeight", "700"}, {"IFD0:Orientation", "3"}, {"IFD0:Model", "Test Camera"}});
  EXPECT_SAME(departures(bytes), "");
}

BOOST_AUTO_TEST_CASE(a_baseline_file_gets_a_thumbnail_of_its_class) {
  const Bytes bytes = as_mpo({edited(Picture(3000, 2000))}, {.type = MpType::baseline});
  EXPECT_TAGS(exiftool(bytes),
              {{"MPImage1:MPImageType", "196608"}, {"MPImage2:MPImageType", "65538"}, {"MPImage2:MPImageFlags", "8"}});
  EXPECT_SAME(support::djpeg(stored_image(bytes, 2)).width, 1620);
  const Bytes smaller = as_mpo(halved(open(bytes)));
  EXPECT_SAME(support::djpeg(stored_image(smaller, 2)).width, 640);
  EXPECT_SAME(departures(bytes) + departures(smaller), "");
}

BOOST_AUTO_TEST_CASE(a_pair_from_many_views_gets_its_own_base_and_keeps_the_total) {
  const File five = open(as_mpo(frames_of(open(multi_view_mpo(5)))));
  const File pair = open(as_mpo({copy_frame(five, 1), copy_frame(five, 4)}));
  EXPECT_PROPERTIES(
      pair, 1,
      {{"MPIndividualNum", "2"}, {"BaseViewpointNum", "1"}, {"BaselineLength", "0.231"}, {"TotalFrames", "5"}});
}

BOOST_AUTO_TEST_CASE(between_mpo_ssi_and_jps) {
  const Sample sample = stereo_mpo();
  const Frames frames = frames_of(open(sample));
  const Bytes ssi = as_ssi(frames, {.arrangement = polyframe::Arrangement::cross});
  EXPECT_TAGS(exiftool(ssi), {{"Stim:ImageArrangement", "1"},
                              {"Stim:CameraArrangementInterval", "77"},
                              {"Stim:StimVersion", "0 1 0 0"},
                              {"ExifIFD:ExifImageWidth", "640"}});
  EXPECT_BELOW(mean_difference(support::djpeg(ssi), beside(sample.frames[1].picture, sample.frames[0].picture)), 2);
  EXPECT_SAME(departures(ssi, "a.ssi"), "");
  EXPECT_TAGS(exiftool(stored_image(as_mpo(frames_of(open(stereo_ssi()))), 2)), {{"MPF0:BaselineLength", "0.065"}});
  const Bytes jps = as_ssi(frames, {.jps = true});
  EXPECT_TAGS(exiftool(jps), {{"JPS:JPSLayout", "2"}, {"JPS:JPSFlags", "0"}, {"JPS:JPSType", "1"}});
  EXPECT_SAME(support::djpeg(jps), support::djpeg(ssi));
}

BOOST_AUTO_TEST_CASE(pixel_valued_tags_follow_a_resize) {
  const Bytes stim =
      stim_segment({{5, long_type, {60}}, crop_offset(7, {20, 14}), {14, slong_type, {-12}}, {12, long_type, {345}}});
  const Bytes source = with_segments(encode_jpeg(texture(200, 40)), {stim});
  const File file = open(as_ssi(halved(open(source))));
  EXPECT_PROPERTIES(file, 1,
                    {{"CropSizeX", "30"},
                     {"CropSizeY", "20"},
                     {"CropOffsetX", "7"},
                     {"RepresentativeDisparityNear", "-6"},
                     {"AssumedDisplaySize", "345"}});
  const File cropped = open(as_ssi(frames_of(open(source, "a.ssi", {{"crop", "yes"}}))));
  EXPECT_PROPERTIES(cropped, 0, {{"CropSizeX", "60"}, {"CropOffsetX", "0"}, {"RepresentativeDisparityNear", "-18"}});
}

BOOST_AUTO_TEST_CASE(an_ultra_hdr_directory_gets_the_new_length) {
  Frames frames = halved(open(phone_jpeg()));
  frames.pop_back();
  frames[0].metadata.xmp =
      text(R"(<Container:Directory><i Item:Semantic="Primary"/><i Item:Length="9" Item:Semantic="GainMap"/>)");
  const Bytes bytes = as_mpo(frames);
  const Bytes xmp = open(bytes).metadata(0).xmp;
  EXPECT_TEXT({xmp.begin(), xmp.end()}, "Length=\"" + std::to_string(stored_image(bytes, 2).size()) + '"');
}

BOOST_AUTO_TEST_CASE(what_cannot_be_written_is_refused) {
  const FrameToWrite view = edited(Picture(20, 10));
  EXPECT_TEXT(error_of([&] { as_ssi({view, view, view}); }), "exactly two views, not 3");
  EXPECT_TEXT(error_of([&] { as_ssi({view, edited(Picture(20, 11))}); }), "equal height");
  EXPECT_TEXT(error_of([&] { as_ssi({view, edited(Picture(24, 10))}); }), "equal width");
  EXPECT_TEXT(error_of([&] { as_mpo({view, view}, {.type = MpType::baseline}); }), "one picture");
  EXPECT_TEXT(error_of([&] { as_mpo({edited(Picture(70000, 1))}); }), "JPEG cannot hold");
  EXPECT_TEXT(error_of([&] { as_mpo(Frames(4001, view)); }), "at most 4000");
  EXPECT_TEXT(error_of([&] { std::ignore = write_checked(Format::ciff, Frames{view}); }), "not written");
  const Bytes whole = stereo_mpo().bytes;
  EXPECT_TEXT(error_of([&] { as_mpo(frames_of(open(slice(whole, 0, whole.size() - 2000)))); }), "source is damaged");
}

BOOST_AUTO_TEST_CASE(random_frame_sets_round_trip) {
  std::mt19937 random(4);
  const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
  for (int round = 0; round < 60; ++round)
    BOOST_TEST_CONTEXT("round " << round) {
      const auto type = static_cast<MpType>(round % 4);
      const int count = round == 0 ? 300 : 2 + below(6);
      Frames frames;
      std::vector<Picture> wanted;
      for (int i = 0; i < count; ++i) {
        const Picture colour = texture(1 + below(40), 1 + below(40), i + 1);
        const Bytes jpeg =
            encode_jpeg(below(4) == 0 ? colour.as_grey() : colour,
                        {30 + below(70), 1 + below(2), 1 + below(2), below(3), below(4) == 0, below(2) == 0});
        const bool fresh = below(3) == 0;
        frames.push_back(fresh ? edited(colour) : copy_frame(open(jpeg), 0));
        wanted.push_back(decode_jpeg(fresh ? encode_jpeg(colour, {.quality = 92}) : jpeg));
      }
      const Role last = type == MpType::undefined ? static_cast<Role>(1 + below(4)) : Role::picture;
      frames.back().frame.role = last;
      const Bytes bytes = as_mpo(frames, {.type = type});
      const File file = open(bytes);
      EXPECT_SAME(file.warning().value_or("") + departures(bytes), "");
      for (int i = 0; i < count - (last == Role::picture ? 0 : 1); ++i)
        EXPECT_SAME(pixels(file, i), wanted[i]);
      BOOST_TEST((std::ssize(file.frames()) == count && file.frames().back().role == last));
    }
}

#ifndef _WIN32 // Wine makes no links, and Windows has no modes or size limit. tests/systems/windows has its failures.
BOOST_AUTO_TEST_CASE(replacing_a_file_follows_links_and_keeps_permissions) {
  namespace fs = std::filesystem;
  const support::TempDir folder;
  const std::string path = folder.write("a.mpo", text("old"));
  fs::permissions(path, fs::perms{0640});
  fs::create_symlink("a.mpo", folder.path("link"));
  polyframe::replace_file(folder.path("link"), text("new"));
  BOOST_TEST((read_file(path) == text("new") && fs::is_symlink(folder.path("link")) &&
              fs::status(path).permissions() == fs::perms{0640}));
  EXPECT_TEXT(error_of([&] { polyframe::replace_file(folder.path("none/a.mpo"), text("new")); }), "No such file");
}

BOOST_AUTO_TEST_CASE(a_failed_write_leaves_the_old_file) {
  const support::TempDir folder;
  const std::string path = folder.write("a.mpo", text("old"));
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit full{100, before.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &full);
  const std::string error = error_of([&] { polyframe::replace_file(path, Bytes(5000)); });
  setrlimit(RLIMIT_FSIZE, &before);
  EXPECT_TEXT(error, "cannot write: File too large");
  BOOST_TEST(
      (read_file(path) == text("old") && std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1));
}
#endif

BOOST_AUTO_TEST_SUITE_END()
