#include <boost/test/unit_test.hpp>

#include <algorithm>

#include "fixtures/mpo_builder.h"
#include "pairs.h"
#include "script.h"

using namespace fixtures;
using gimp::fujifilm_parallax;
using gimp::mirrored;
using gimp::mp_images;
using gimp::mp_pictures;
using gimp::turned_clockwise;
using gimp::wall;
using support::contains;
using support::exiftool;

BOOST_AUTO_TEST_SUITE(edits)

namespace {

using Steps = std::map<std::string, std::string>;

/// Each edits `image`, a pair whose screen plane is at 16 pixels, and which is then exported.
const Steps pair_edits{
    {"cropped.mpo", "(gimp-image-crop image 160 200 50 20)"},
    {"scaled.mpo", "(gimp-image-scale image 160 120)"},
    {"flipped.mpo", "(gimp-image-flip image ORIENTATION-HORIZONTAL)"},
    {"flipped and swapped.mpo", R"((gimp-image-flip image ORIENTATION-HORIZONTAL) (stereo "swap" image))"},
    {"flipped in 3D.mpo", R"((gimp-image-flip image ORIENTATION-HORIZONTAL) (stereo "show" image ""))"},
    {"half turn.mpo", "(gimp-image-rotate image 1)"},
    {"quarter turn.mpo", "(gimp-image-rotate image 0)"},
    {"plane moved.mpo", "(gimp-layer-set-offsets (layer image 1) 8 0) (gimp-image-crop image 312 240 8 0)"},
    {"seen in 3D.mpo", R"((stereo "show" image ""))"},
    {"cropped in 3D.mpo", R"((stereo "show" image "") (gimp-image-crop image 200 200 50 20))"},
    {"one eye.mpo", "(gimp-drawable-brightness-contrast (layer image 0) 0.3 0)"},
    {"straightened.mpo", R"((stereo "adjust" image "angle=2"))"},
    {"pair.ssi", ""},
    {"pair.jps", ""},
};

/// Half-width side by side, and over/under; both have the left eye first, and a comment.
const std::map<std::string, Bytes> jps_descriptors{
    {"half", segment(0xE3, join({text("_JPSJPS_"), {0, 4, 0, 6, 2, 1, 0, 4}, text("Note")}))},
    {"stacked", segment(0xE3, join({text("_JPSJPS_"), {0, 4, 0, 4, 3, 1, 0, 4}, text("Note")}))},
};

const Steps other_edits{
    {"twice.mpo", R"((let ((image (open this-step)))
                       (gimp-image-crop image 240 220 10 10) (save-by-extension image this-step)
                       (gimp-image-crop image 160 200 40 10) (save-by-extension image this-step)
                       (save-by-extension image "twice.xcf")))"},
    {"taken back.mpo", R"((let ((image (open this-step)))
                            (gimp-image-resize image 200 200 -20 -20) (save-by-extension image this-step)
                            (gimp-image-resize image 320 240 20 20) (save-by-extension image this-step)))"},
    {"captioned.mpo", R"((let ((image (open "w3.mpo")))
                           (add-caption image) (export-with "mpo" "overlays=draw" image this-step)))"},
    {"from ssi.mpo", R"((save-by-extension (open "stereo.ssi") this-step))"},
    {"plane from ssi", R"((keep (open-with "view=anaglyph" "from ssi.mpo")))"},
    {"plane in ssi", R"((keep (open-with "view=anaglyph" "pair.ssi")))"},
    {"3ds cropped.mpo", R"((let ((image (open "3ds.mpo")))
                             (gimp-image-crop image 200 150 30 20) (save-by-extension image this-step)))"},
    {"unnumbered", R"((keep (open "unnumbered.mpo")))"},
    {"half copy.jps", R"((save-by-extension (open-as "ssi" "half.jps") this-step))"},
    {"stacked copy.jps", R"((save-by-extension (open-as "ssi" "stacked.jps") this-step))"},
    {"drawn.mpo", R"((let ((image (car (gimp-image-new 64 48 RGB))))
                       (for-each (lambda (place) (gimp-image-insert-layer image (new-layer image 64 48) 0 place)) '(0 1))
                       (export-with "mpo" "mpo:baseline_length=0.065" image this-step)))"},
    {"measured.mpo", R"((let ((image (open "left.jpg")))
                          (gimp-image-insert-layer image (open-layer image "right.jpg") 0 1)
                          (export-with "mpo" "mpo:BaselineLength=0.065" image this-step)))"},
    {"angles.mpo", R"((export-with "mpo" "type=multi-angle mpo:YawAngle=0,15" (open "w3.mpo") this-step))"},
    {"measured.ssi", R"((export-with "ssi" "ssi:CameraArrangementInterval=63" (open "w3.mpo") this-step))"},
    {"wrong value.mpo", R"((export-with "mpo" "mpo:BaselineLength=wide" (open "w3.mpo") this-step))"},
    {"wrong kind.mpo", R"((export-with "mpo" "type=disparity mpo:YawAngle=15" (open "w3.mpo") this-step))"},
    {"wrong name.mpo", R"((export-with "mpo" "mpo:Baseline=0.065" (open "w3.mpo") this-step))"},
    {"wrong format.ssi", R"((export-with "ssi" "mpo:YawAngle=15" (open "w3.mpo") this-step))"},
};

const gimp::Script& run() {
  static gimp::Script script;
  [[maybe_unused]] static const bool done = [] {
    for (const char* name : {"w3.mpo", "twice.mpo", "taken back.mpo"})
      script.folder.write(name, fujifilm_pair(wall(0), wall(1), 5));
    script.folder.write(stereo_ssi());
    script.folder.write("3ds.mpo", nintendo_pair(wall(0), wall(1), 8));
    MpImage unnumbered = disparity_image(encode_jpeg(wall(0)), 1);
    unnumbered.attributes.erase(unnumbered.attributes.begin());
    script.folder.write("unnumbered.mpo", build_mpo({unnumbered, disparity_image(encode_jpeg(wall(1)), 2)}));
    for (const auto& [name, descriptor] : jps_descriptors)
      script.folder.write(name + ".jps", with_segments(encode_jpeg(wall(0)), {descriptor}));
    script.folder.write("left.jpg", encode_jpeg(wall(0)));
    script.folder.write("right.jpg", encode_jpeg(wall(1)));
    for (const auto& [name, edit] : pair_edits)
      script.add(name, R"((let ((image (open "w3.mpo"))) )" + edit + " (save-by-extension image this-step))");
    for (const auto& [name, code] : other_edits)
      script.add(name, code);
    script.run();
    return true;
  }();
  return script;
}

Bytes quietly(const std::string& name) {
  return run().written_quietly(name);
}

Picture stored_eye(int eye) {
  return decode_jpeg(encode_jpeg(wall(eye)));
}

constexpr double recompression = 4;

} // namespace

BOOST_AUTO_TEST_CASE(the_screen_plane_stays_on_the_same_point_of_the_scene) {
  for (const auto& [name, percent] : std::map<std::string, double>{
           {"cropped.mpo", 10}, {"scaled.mpo", 5}, {"seen in 3D.mpo", 5}, {"captioned.mpo", 5}, {"twice.mpo", 10}})
    BOOST_TEST(std::abs(fujifilm_parallax(quietly(name)) - percent) < 0.1, name);
  BOOST_TEST((mp_pictures(run().written("seen in 3D.mpo")) == std::vector{stored_eye(0), stored_eye(1)}));
}

BOOST_AUTO_TEST_CASE(eyes_that_were_moved_against_each_other_hold_the_plane_themselves) {
  for (const char* name : {"plane moved.mpo", "cropped in 3D.mpo", "straightened.mpo"})
    BOOST_TEST(fujifilm_parallax(quietly(name)) == 0, name);
  for (const char* name : {"cropped in 3D.mpo", "straightened.mpo"}) {
    const std::vector<Picture> got = mp_pictures(run().written(name));
    BOOST_TEST(mean_difference(got.at(0), got.at(1)) < recompression, name);
  }
}

BOOST_AUTO_TEST_CASE(a_caption_lies_on_the_stored_screen_plane) {
  const std::vector<Picture> got = mp_pictures(run().written("captioned.mpo"));
  BOOST_TEST(gimp::caption_column(got.at(0)) == 108);
  BOOST_TEST(gimp::caption_column(got.at(1)) == 92);
}

BOOST_AUTO_TEST_CASE(mirrored_eyes_are_exchanged_once) {
  for (const std::string name : {"flipped.mpo", "flipped and swapped.mpo", "flipped in 3D.mpo", "half turn.mpo"}) {
    const Picture left =
        name == "half turn.mpo" ? turned_clockwise(turned_clockwise(stored_eye(1))) : mirrored(stored_eye(1));
    BOOST_TEST(mean_difference(mp_pictures(quietly(name)).at(0), left) < recompression, name);
    BOOST_TEST(std::abs(fujifilm_parallax(run().written(name)) - 5) < 0.1, name);
  }
}

BOOST_AUTO_TEST_CASE(a_broken_pair_is_warned_of) {
  BOOST_TEST(contains(run().result("quarter turn.mpo").messages, "no longer a stereo pair"));
  BOOST_TEST(contains(run().result("one eye.mpo").messages, "only one"));
}

BOOST_AUTO_TEST_CASE(the_screen_plane_passes_between_the_formats) {
  const Picture jps = support::djpeg(quietly("pair.jps"));
  BOOST_TEST(mean_difference(jps, beside(stored_eye(1).cropped(0, 0, 304, 240),
                                         stored_eye(0).cropped(16, 0, 304, 240))) < recompression);
  BOOST_TEST(exiftool(quietly("pair.ssi"))["Stim:CropXSize"] == "304");
  BOOST_TEST(run().image("plane in ssi").width == 304);
  BOOST_TEST(run().image("plane from ssi").width == 312);
}

BOOST_AUTO_TEST_CASE(a_crop_leaves_nintendos_shift_in_pixels) {
  BOOST_TEST(exiftool(quietly("3ds cropped.mpo"))["Nintendo:Parallax"] == "8");
}

BOOST_AUTO_TEST_CASE(a_first_image_without_a_number_is_the_left_eye) {
  BOOST_TEST(run().image("unnumbered").layers.at(0).name == "Left");
  BOOST_TEST(run().image("unnumbered").layers.at(0).picture == stored_eye(0));
}

BOOST_AUTO_TEST_CASE(a_copy_of_a_jps_keeps_its_descriptor) {
  for (const auto& [name, descriptor] : jps_descriptors) {
    const Bytes copy = quietly(name + " copy.jps");
    BOOST_TEST(fixtures::carries(copy, descriptor), name);
    BOOST_TEST(support::djpeg(copy) == stored_eye(0));
  }
}

BOOST_AUTO_TEST_CASE(an_overwritten_original_still_serves_and_is_in_no_xcf) {
  BOOST_TEST((mp_pictures(quietly("taken back.mpo")) == std::vector{stored_eye(0), stored_eye(1)}));
  BOOST_TEST(fujifilm_parallax(run().written("taken back.mpo")) == 5);
  for (const auto& parasite : gimp::read_xcf(run().folder.path("twice.xcf")).parasites)
    BOOST_TEST(!parasite.first.starts_with("polyframe-original"));
}

BOOST_AUTO_TEST_CASE(a_tag_that_a_script_sets_is_written_or_refused) {
  for (const char* name : {"measured.mpo", "drawn.mpo"})
    BOOST_TEST(exiftool(mp_images(quietly(name)).at(1))["MPF0:BaselineLength"] == "0.065", name);
  BOOST_TEST(exiftool(mp_images(quietly("angles.mpo")).at(1))["MPF0:YawAngle"] == "15");
  BOOST_TEST(exiftool(quietly("measured.ssi"))["Stim:CameraArrangementInterval"] == "63");
  for (const auto& [name, reason] : Steps{{"wrong value.mpo", "a number"},
                                          {"wrong kind.mpo", "type=multi-angle"},
                                          {"wrong name.mpo", "no tag of that name"},
                                          {"wrong format.ssi", "\"ssi:\""}}) {
    BOOST_TEST(contains(run().result(name).error, reason), run().result(name).error);
    BOOST_TEST(!std::filesystem::exists(run().folder.path(name)));
  }
}

BOOST_AUTO_TEST_SUITE_END()
