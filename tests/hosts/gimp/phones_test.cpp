#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <span>

#include "fixtures/carried_builder.h"
#include "fixtures/editing.h"
#include "fixtures/scene.h"
#include "pairs.h"
#include "script.h"

using namespace fixtures;
using gimp::mp_images;
using gimp::mp_pictures;
using support::contains;
using support::exiftool;

BOOST_AUTO_TEST_SUITE(phones)

namespace {

/// A file is opened as `image`, edited, and exported under the step's name.
struct PhoneEdit {
  std::string step;
  std::string source;
  std::string edit;
  std::string settings;
};

constexpr const char* no_metadata = "include-exif=no include-xmp=no include-iptc=no";
constexpr const char* box_on_picture = "(retouch image (layer image 0))";

const std::string select_face = "(gimp-image-select-rectangle image CHANNEL-OP-REPLACE 200 160 192 160)";
const std::string box_on_face = select_face + "(gimp-drawable-edit-fill (layer image 0) FILL-WHITE)";

Picture busy_map() {
  return texture(320, 240, 7).as_grey();
}

const std::vector<PhoneEdit> phone_edits{
    {"cropped.mpo", "phone.jpg", "(gimp-image-crop image 200 140 40 30)"},
    {"corner.mpo", "phone.jpg", "(gimp-image-crop image 150 110 166 124)"},
    {"scaled.mpo", "phone.jpg", "(gimp-image-scale image 160 120)"},
    {"flipped.mpo", "phone.jpg", "(gimp-image-flip image ORIENTATION-HORIZONTAL)"},
    {"turned.mpo", "phone.jpg", "(gimp-image-rotate image 0)"},
    {"brighter.mpo", "phone.jpg", R"((stereo "adjust" image "brightness=50"))"},
    {"painted.mpo", "phone.jpg", "(retouch image (layer image 1)) (gimp-image-crop image 240 200 8 12)"},
    {"bare hdr.mpo", "hdr.jpg", "", no_metadata},
    {"bare portrait.mpo", "portrait.jpg", "", no_metadata},
    {"no map.mpo", "hdr.jpg", "(gimp-image-remove-layer image (layer image 1))"},
    {"blur.mpo", "blur.jpg"},
    {"boxed blur.mpo", "blur.jpg", box_on_picture},
    {"bare blur.mpo", "blur.jpg", "", no_metadata},
    {"motion.mpo", "motion.jpg"},
    {"boxed motion.mpo", "motion.jpg", box_on_picture},
    {"depth.mpo", "depth.jpg"},
    {"boxed flir.mpo", "flir.jpg", box_on_picture},
    {"flir without its photo.mpo", "flir.jpg", "(gimp-image-remove-layer image (layer image 2))"},
    {"boxed.mpo", "busy.jpg", box_on_face},
    {"blurred.mpo", "busy.jpg", select_face + "(blur image (layer image 0) 8)"},
    {"boxed and painted.mpo", "busy.jpg",
     box_on_face + "(gimp-image-select-rectangle image CHANNEL-OP-REPLACE 120 100 32 32)"
                   "(gimp-drawable-edit-fill (layer image 1) FILL-WHITE)"},
};

const gimp::Script& run() {
  static gimp::Script script;
  [[maybe_unused]] static const bool done = [] {
    const Picture picture = scene(160, 120, 0.1);
    const Picture other = scene(160, 120);
    const Picture depth = scene_depth(160, 120);
    script.folder.write(phone_jpeg());
    script.folder.write("twice.mpo", phone_jpeg().bytes);
    script.folder.write("hdr.jpg", gain_map_photo(picture, depth));
    script.folder.write("portrait.jpg", portrait_photo(picture, depth, depth));
    script.folder.write("blur.jpg", lens_blur_photo(picture, encode_jpeg(depth), other));
    script.folder.write("motion.jpg", motion_photo(picture));
    script.folder.write("depth.jpg", dynamic_depth_photo(picture, other, depth));
    script.folder.write("busy.jpg", portrait_photo(texture(640, 480), busy_map(), busy_map()));
    script.folder.write("vr180.jpg", vr180_photo(other, picture));
    for (const Sample& sample : carried_samples()) {
      script.folder.write(sample);
      script.add(sample.name + ".mpo",
                 R"((export-with "mpo" "" (open-as "mpo" )" + gimp::quote(sample.name) + ") this-step)");
    }
    for (const PhoneEdit& each : phone_edits)
      script.add(each.step, R"((let ((image (open-as "mpo" )" + gimp::quote(each.source) + "))) " + each.edit +
                                R"( (export-with "mpo" )" + gimp::quote(each.settings) + " image this-step))");
    script.first_files = {"blur.jpg", "depth.jpg", "vr180.jpg", "leia.jpg", "samsung.jpg"};
    for (const std::string& name : script.first_files)
      script.add(name, R"((keep (stereo "reopen" (open-with-name this-step) "")))");
    script.add("main.mpo", R"((save-by-extension (open-with "frames=main" "hdr.jpg") this-step))");
    script.add("twice.mpo", R"((let ((image (open this-step)))
                                 (gimp-image-crop image 280 200 20 10) (save-by-extension image this-step)
                                 (gimp-image-crop image 200 140 20 20) (save-by-extension image this-step)))");
    script.run();
    return true;
  }();
  return script;
}

/// The two maps of `phone_jpeg()` have half the picture's size.
void check_maps(const std::string& name, const std::function<Picture(const Picture&)>& edit) {
  static const Sample phone = phone_jpeg();
  const std::vector<Picture> got = mp_pictures(run().written_quietly(name));
  BOOST_TEST_REQUIRE(got.size() == 3U, name);
  for (const std::size_t map : {1, 2})
    BOOST_TEST(mean_difference(got[map], edit(phone.frames[map].picture)) < 2.5, name << ", map " << map);
}

Picture extracted(const std::string& name, const std::string& tag) {
  return support::djpeg(text(support::output_of({"exiftool", "-b", "-" + tag, run().folder.path(name)}))).as_rgb8();
}

} // namespace

BOOST_AUTO_TEST_CASE(images_outside_the_mp_index_are_layers_as_exiftool_extracts_them) {
  for (const auto& [name, tags] : std::map<std::string, std::vector<std::string>>{
           {"blur.jpg", {"DepthImage", "ImageData"}}, {"vr180.jpg", {"ImageData"}}}) {
    const gimp::Xcf image = run().image(name);
    BOOST_TEST_REQUIRE(image.layers.size() == tags.size() + 1, name);
    for (std::size_t i = 0; i < tags.size(); ++i) {
      BOOST_TEST(image.layers[i + 1].picture == extracted(name, tags[i]), name << ", " << tags[i]);
      BOOST_TEST(image.layers[i + 1].visible == (name == "vr180.jpg"));
    }
  }
  BOOST_TEST(run().image("vr180.jpg").layers.at(1).name == "Right");
  // Debian 12's ExifTool does not read Dynamic Depth.
  BOOST_TEST(run().image("depth.jpg").layers.size() == 3U);
  BOOST_TEST(run().image("depth.jpg").layers.at(1).picture == decode_jpeg(encode_jpeg(scene(160, 120))));
}

BOOST_AUTO_TEST_CASE(images_in_trailers_and_segments_are_layers_and_stay_only_in_a_copy) {
  const std::vector<Sample> samples = carried_samples();
  for (const Sample& sample : std::span(samples).first(2)) {
    const gimp::Xcf image = run().image(sample.name);
    BOOST_TEST_REQUIRE(image.layers.size() == sample.frames.size(), sample.name);
    BOOST_TEST(image.layers[1].picture == sample.frames[1].picture);
  }
  for (const Sample& sample : samples) {
    const Bytes copy = run().written_quietly(sample.name + ".mpo");
    BOOST_TEST(
        (copy.size() + 100 > sample.bytes.size() && carries(copy, slice(sample.bytes, sample.bytes.size() - 900, 900))),
        sample.name);
  }
  for (const char* name : {"boxed flir.mpo", "flir without its photo.mpo"})
    BOOST_TEST(!carries(read_file(run().folder.path(name)), text("FLIR")), name);
}

BOOST_AUTO_TEST_CASE(maps_follow_their_picture) {
  for (const char* name : {"cropped.mpo", "twice.mpo"})
    check_maps(name, [](const Picture& map) { return map.cropped(20, 15, 100, 70); });
  // GIMP deletes the maps' layers here, since they lie outside the crop.
  check_maps("corner.mpo", [](const Picture& map) { return map.cropped(83, 62, 75, 55); });
  check_maps("scaled.mpo", [](const Picture& map) { return map.shrunk(80, 60); });
  check_maps("flipped.mpo", gimp::mirrored);
  check_maps("turned.mpo", gimp::turned_clockwise);
  BOOST_TEST(mp_pictures(run().written_quietly("brighter.mpo")).at(1) == phone_jpeg().frames[1].picture);
}

BOOST_AUTO_TEST_CASE(a_painted_map_is_kept_and_only_moved) {
  Picture white(32, 32, 1);
  white.samples.assign(white.samples.size(), 255);
  Picture painted = phone_jpeg().frames[1].picture;
  painted.paste(white, 16, 16);
  const Picture got = mp_pictures(run().written_quietly("painted.mpo")).at(1);
  BOOST_TEST(mean_difference(got, painted.cropped(4, 6, 120, 100)) < 2.5);
}

BOOST_AUTO_TEST_CASE(no_map_shows_what_a_box_or_a_blur_hides) {
  for (const char* name : {"boxed.mpo", "blurred.mpo"})
    BOOST_TEST_CONTEXT(name) {
      BOOST_TEST(contains(run().result(name).messages, "its maps are filled in"));
      const std::vector<Picture> got = mp_pictures(run().written(name));
      BOOST_TEST_REQUIRE(got.size() == 3U);
      for (const std::size_t map : {1, 2}) {
        BOOST_TEST(std::abs(detail_shown(got[map], busy_map(), 100, 80, 96, 80)) < 0.02);
        BOOST_TEST(detail_shown(got[map], busy_map(), 0, 180, 320, 60) > 0.9);
      }
    }
}

BOOST_AUTO_TEST_CASE(paint_on_a_map_stays_where_the_picture_is_hidden) {
  const Picture got = mp_pictures(run().written("boxed and painted.mpo")).at(1);
  BOOST_TEST(std::ranges::min(got.cropped(124, 104, 24, 24).samples) > 245);
  BOOST_TEST(std::abs(detail_shown(got, busy_map(), 160, 80, 36, 80)) < 0.02);
}

BOOST_AUTO_TEST_CASE(a_map_keeps_its_meaning_without_the_metadata) {
  const Bytes hdr = run().written("bare hdr.mpo");
  BOOST_TEST(!exiftool(hdr).contains("IFD0:Model"));
  BOOST_TEST(exiftool(hdr).contains("XMP-hdrgm:Version"));
  BOOST_TEST(std::stod(exiftool(mp_images(hdr).at(1)).at("XMP-hdrgm:GainMapMax")) == 2);
  auto disparity = exiftool(mp_images(run().written("bare portrait.mpo")).at(1));
  BOOST_TEST(disparity["XMP-apdi:AuxiliaryImageType"] == "disparity");
  BOOST_TEST(disparity["XMP-apdi:FloatMaxValue"] == "4");
}

BOOST_AUTO_TEST_CASE(a_picture_without_its_map_does_not_advertise_one) {
  for (const char* name : {"no map.mpo", "main.mpo"})
    BOOST_TEST(!carries(run().written(name), text("GainMap")), name);
}

BOOST_AUTO_TEST_CASE(an_untouched_file_keeps_what_lies_behind_its_picture) {
  BOOST_TEST(carries(run().written_quietly("motion.mpo"), video_clip()));
  BOOST_TEST(exiftool(run().written_quietly("blur.mpo")).contains("XMP-GImage:ImageData"));
  BOOST_TEST(carries(run().written_quietly("depth.mpo"), encode_jpeg(scene(160, 120))));
}

BOOST_AUTO_TEST_CASE(a_hidden_copy_does_not_survive_a_retouch) {
  for (const char* name : {"boxed blur.mpo", "bare blur.mpo"})
    BOOST_TEST(!exiftool(run().written(name)).contains("XMP-GImage:ImageData"), name);
  BOOST_TEST(exiftool(run().written("boxed blur.mpo")).contains("XMP-GDepth:DepthImage"));
  BOOST_TEST(contains(run().result("boxed blur.mpo").messages, "original image is left out"));
  for (const char* word : {"VIDEO", "video/mp4"})
    BOOST_TEST(!carries(run().written("boxed motion.mpo"), text(word)), word);
  BOOST_TEST(contains(run().result("boxed motion.mpo").messages, "video"));
}

BOOST_AUTO_TEST_SUITE_END()
