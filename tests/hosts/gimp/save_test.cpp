#include <boost/test/unit_test.hpp>

#include "fixtures/ifd_builder.h"
#include "fixtures/scene.h"
#include "script.h"

using namespace fixtures;
using gimp::mp_images;
using gimp::quote;
using support::contains;
using support::exiftool;

BOOST_AUTO_TEST_SUITE(save)

namespace {

const Sample& pair() {
  static const Sample sample = stereo_mpo();
  return sample;
}

const Picture& view(std::size_t eye) {
  return pair().frames.at(eye).picture;
}

Bytes camera_jpeg(int eye) {
  return with_segments(encode_jpeg(view(eye)), {exif_segment(exif({.make = eye == 0 ? "First" : "Second"}))});
}

/// Frame data as release 1.0 put it into XCF files. Never change this text: later releases must read it too.
std::string first_release_data(int index) {
  return "[Frame]\nVersion=1\nIndex=" + std::to_string(index) +
         "\nRole=picture\nWidth=320\nHeight=240\nChannels=3\nOrientation=1\nFromTheFuture=1\n\n[Properties]\n"
         "mpo:MPType=multi-angle\nmpo:BaseViewpointNum=1\nmpo:YawAngle=12.5\nunknown:Tag=1\nmpo:MPIndividualNum=" +
         std::to_string(index + 1) + "\n";
}

/// Each edits `image`, a fresh copy of the stereo pair, whose layers are `left` and `right`.
const std::map<std::string, std::string> edits{
    {"untouched.mpo", ""},
    {"pair.ssi", ""},
    {"retouched.mpo", "(retouch image right) (gimp-item-set-visible left FALSE)"},
    {"swapped.mpo", "(gimp-image-raise-item image right)"},
    {"cropped.mpo", "(gimp-image-resize image 200 100 -40 -30)"},
    {"shifted.mpo", "(gimp-layer-set-offsets right 8 0) (gimp-item-set-lock-position right TRUE)"},
    {"inverted.mpo", "(invert right)"},
    {"deep.mpo", "(gimp-image-convert-precision image 250)"},
    {"grey.mpo", "(gimp-image-convert-grayscale image)"},
    {"masked.mpo", "(gimp-layer-add-mask right (car (gimp-layer-create-mask right ADD-MASK-BLACK)))"},
    {"grouped.mpo", R"((let ((group (new-group image)) (patch (new-layer image 320 240)))
                         (gimp-image-insert-layer image group 0 1)
                         (gimp-image-reorder-item image right group 0)
                         (gimp-image-insert-layer image patch group 0)
                         (retouch image patch)))"},
    {"old-data.mpo", "(set-frame-data left " + quote(first_release_data(0)) + ") (set-frame-data right " +
                         quote(first_release_data(1)) + ")"},
    {"bad-data.mpo", R"((set-frame-data left "[Frame]\nVersion=1\nIndex=0\nWidth=-5")
                        (set-frame-data right "[Frame]\nVersion=2"))"},
    {"bad-bytes.mpo", R"((set-frame-data left "rubbish")
                         (for-each (lambda (name) (gimp-item-attach-parasite right (list name 1 "rubbish")))
                                   '("polyframe-exif" "polyframe-xmp" "polyframe-icc" "polyframe-segments")))"},
};

const std::map<std::string, std::string> other_steps{
    {"coarse.mpo", R"((export-with "mpo" "quality=30 type=multi-angle" (open "stereo.mpo") this-step))"},
    {"cross.ssi", R"((export-with "ssi" "arrangement=cross" (open "stereo.mpo") this-step))"},
    {"pair.jps", R"((export-with "ssi" "" (open "stereo.mpo") this-step))"},
    {"same.ssi", R"((save-by-extension (open "stereo.ssi") this-step))"},
    {"tiles.mpo", R"((save-by-extension (open "panorama.mpo") this-step))"},
    {"developed.mpo", R"((export-with "mpo" "type=undefined" (open-with "frames=pictures" "raw.crw") this-step))"},
    {"phone.mpo", R"((save-by-extension (open-as "mpo" "phone.jpg") this-step))"},
    {"phone-cut.mpo", R"((let ((image (open-as "mpo" "phone.jpg")))
                           (gimp-image-resize image 200 100 0 0) (save-by-extension image this-step)))"},
    {"upright.mpo", R"((save-by-extension (upright (open "turned.mpo")) this-step))"},
    {"not-turned.mpo", R"((let ((image (upright (open "turned.mpo"))) (three-quarters 2))
                            (gimp-image-rotate image three-quarters) (save-by-extension image this-step)))"},
    {"as-loaded.mpo", R"((save-by-extension (open "turned.mpo") this-step))"},
    {"next-day.mpo", R"((save-by-extension (through-xcf (open "stereo.mpo") "stereo.xcf") this-step))"},
    {"joined.mpo", R"((let ((image (through-xcf (open "left.jpg") "joined.xcf")))
                        (gimp-item-set-name (layer image 0) "left.jpg")
                        (gimp-image-insert-layer image (open-layer image "right.jpg") 0 1)
                        (save-by-extension image this-step)))"},
    {"in-place.mpo", "(let ((image (open this-step))) (retouch image (layer image 1)) "
                     "(save-by-extension image this-step))"},
    {"source.mpo", R"((save-by-extension (open-with "view=anaglyph" this-step) this-step))"},
    {"existing.ssi", R"((save-by-extension (open "views.mpo") this-step))"},
    {"missing/folder.mpo", R"((save-by-extension (open "stereo.mpo") this-step))"},
    {"unchanged", R"((let ((image (open "panorama.mpo")))
                       (gimp-image-resize image 300 100 0 0) (save-by-extension image "unchanged.mpo") (keep image)))"},
};

const gimp::Script& run() {
  static gimp::Script script;
  [[maybe_unused]] static const bool done = [] {
    for (const Sample& each : {pair(), stereo_ssi(), panorama_mpo(), phone_jpeg(), raw_crw(), multi_view_mpo(3)})
      script.folder.write(each);
    for (const char* name : {"in-place.mpo", "source.mpo", "existing.ssi"})
      script.folder.write(name, pair().bytes);
    script.folder.write("turned.mpo", stereo_mpo(320, 240, {}, 6).bytes);
    script.folder.write("left.jpg", camera_jpeg(0));
    script.folder.write("right.jpg", camera_jpeg(1));
    for (const auto& [name, edit] : edits)
      script.add(name, R"((let* ((image (open "stereo.mpo")) (left (layer image 0)) (right (layer image 1))) )" + edit +
                           " (save-by-extension image this-step))");
    for (const auto& [name, code] : other_steps)
      script.add(name, code);
    script.run();
    return true;
  }();
  return script;
}

std::vector<Picture> pictures(const std::string& name) {
  std::vector<Picture> all;
  for (const Bytes& jpeg : mp_images(run().written(name)))
    all.push_back(support::djpeg(jpeg));
  return all;
}

std::map<std::string, std::string> second_tags(const std::string& name) {
  return exiftool(mp_images(run().written(name)).at(1));
}

Picture filled_white(Picture picture, int x, int y, int width, int height) {
  Picture white(width, height);
  white.samples.assign(white.samples.size(), 255);
  picture.paste(white, x, y);
  return picture;
}

constexpr double jpeg_error = 2.5;
const std::string disparity_type = std::to_string(0x020002);
const std::string multi_angle_type = std::to_string(0x020003);

} // namespace

BOOST_AUTO_TEST_CASE(untouched_layers_keep_their_pixels_kind_and_tags) {
  for (const std::string name :
       {"untouched.mpo", "next-day.mpo", "deep.mpo", "upright.mpo", "as-loaded.mpo", "not-turned.mpo"})
    BOOST_TEST_CONTEXT(name) {
      BOOST_TEST(pictures(name) == (std::vector{view(0), view(1)}), boost::test_tools::per_element());
      BOOST_TEST(run().result(name).messages == "");
      auto tags = second_tags(name);
      BOOST_TEST(tags["MPF0:BaselineLength"] == "0.077");
      BOOST_TEST(tags["IFD0:Model"] == "Test Camera");
      BOOST_TEST(tags["IFD0:Orientation"] == (name == "upright.mpo" || name == "as-loaded.mpo" ? "6" : "1"));
      BOOST_TEST(tags["XMP-xmp:Rating"] == "4");
      BOOST_TEST(tags["ICC_Profile:ProfileDescription"] == "Polyframe test");
    }
  BOOST_TEST(exiftool(run().written("untouched.mpo"))["MPImage2:MPImageType"] == disparity_type);
}

BOOST_AUTO_TEST_CASE(a_retouched_layer_is_written_and_the_other_stays_lossless) {
  for (const std::string name : {"retouched.mpo", "grouped.mpo", "in-place.mpo"})
    BOOST_TEST_CONTEXT(name) {
      const std::vector<Picture> got = pictures(name);
      BOOST_TEST_REQUIRE(got.size() == 2U);
      BOOST_TEST(got[0] == view(0));
      BOOST_TEST(got[1].at(32, 32) > 250);
      BOOST_TEST(mean_difference(got[1], filled_white(view(1), 16, 16, 32, 32)) < jpeg_error);
      BOOST_TEST(second_tags(name)["MPF0:BaselineLength"] == "0.077");
    }
}

BOOST_AUTO_TEST_CASE(frames_are_what_the_layers_show) {
  BOOST_TEST(pictures("swapped.mpo") == (std::vector{view(1), view(0)}), boost::test_tools::per_element());
  BOOST_TEST(mean_difference(pictures("cropped.mpo").at(1), view(1).cropped(40, 30, 200, 100)) < jpeg_error);
  BOOST_TEST(correlation(pictures("inverted.mpo").at(1), view(1)) < -0.99);
  BOOST_TEST(mean_difference(pictures("masked.mpo").at(1), filled_white(view(1), 0, 0, 320, 240)) < jpeg_error);
  BOOST_TEST(pictures("grey.mpo").at(1).channels == 1);
  BOOST_TEST(correlation(pictures("developed.mpo").at(0).shrunk(16, 12), scene(320, 240).shrunk(16, 12)) > 0.8);
  Picture shifted = filled_white(view(1), 0, 0, 8, 240);
  shifted.paste(view(1).cropped(0, 0, 312, 240), 8, 0);
  BOOST_TEST(mean_difference(pictures("shifted.mpo").at(1), shifted) < jpeg_error);
}

BOOST_AUTO_TEST_CASE(the_users_image_is_left_as_it_was) {
  BOOST_TEST(run().image("unchanged").layers.at(2).picture == panorama_mpo().frames[2].picture);
}

BOOST_AUTO_TEST_CASE(two_jpegs_are_joined_without_loss) {
  BOOST_TEST(pictures("joined.mpo") == (std::vector{decode_jpeg(camera_jpeg(0)), decode_jpeg(camera_jpeg(1))}),
             boost::test_tools::per_element());
  BOOST_TEST(exiftool(run().written("joined.mpo"))["MPImage2:MPImageType"] == disparity_type);
  BOOST_TEST(second_tags("joined.mpo")["IFD0:Make"] == "Second");
}

BOOST_AUTO_TEST_CASE(edited_metadata_reaches_every_picture) {
  // Scripts cannot edit tags in GIMP 3, so the edits are made where an XCF file keeps them.
  Bytes xcf = read_file(run().folder.path("stereo.xcf"));
  for (const auto& [before, after] :
       std::map<std::string, std::string>{{"Model\">Test Camera<", "Model\">Mended Name<"},
                                          {"Rating\">4<", "Rating\">5<"},
                                          {R"(<tag name="Exif.Photo.ExposureTime">1/125</tag>)", ""}})
    overwrite(xcf, find(xcf, text(before)), text(after + std::string(before.size() - after.size(), ' ')));
  gimp::Script script;
  script.folder.write("stereo.xcf", xcf);
  script.folder.write(pair());
  script.add("described.mpo", R"((let ((image (open "stereo.xcf")))
                                   (gimp-image-set-resolution image 150 150)
                                   (gimp-image-attach-parasite image (list "gimp-comment" 1 "At the lake"))
                                   (save-by-extension image this-step)))");
  script.run();

  const Bytes right = mp_images(script.written("described.mpo")).at(1);
  auto tags = exiftool(right);
  BOOST_TEST(tags["IFD0:Model"] == "Mended Name");
  BOOST_TEST(!tags.contains("ExifIFD:ExposureTime"));
  BOOST_TEST(tags["ExifIFD:FNumber"] == "2.8");
  BOOST_TEST(tags["XMP-xmp:Rating"] == "5");
  BOOST_TEST(tags["IFD0:XResolution"] == "150");
  BOOST_TEST(tags["File:Comment"] == "At the lake");
  BOOST_TEST(support::djpeg(right) == view(1));
}

BOOST_AUTO_TEST_CASE(panoramas_and_maps_keep_their_meaning) {
  BOOST_TEST(exiftool(run().written("tiles.mpo"))["MPImage3:MPImageType"] == std::to_string(0x020001));
  BOOST_TEST(second_tags("tiles.mpo")["MPF0:PanOverlapH"] == "0.25");
  BOOST_TEST(pictures("tiles.mpo").at(2) == panorama_mpo().frames[2].picture);
  BOOST_TEST(pictures("phone.mpo").at(1) == phone_jpeg().frames[1].picture);
  const Bytes gain_map = mp_images(run().written("phone.mpo")).at(1);
  for (const char* mark : {"hdrgm:Version", "urn:iso:std:iso:ts:21496:-1"})
    BOOST_TEST(contains({gain_map.begin(), gain_map.end()}, mark));
  BOOST_TEST(run().result("phone.mpo").messages == "");
  BOOST_TEST(run().result("phone-cut.mpo").messages == "");
  const Picture cut_map = pictures("phone-cut.mpo").at(1);
  BOOST_TEST(mean_difference(cut_map, phone_jpeg().frames[1].picture.cropped(0, 0, 100, 50)) < jpeg_error);
}

BOOST_AUTO_TEST_CASE(settings_choose_type_quality_and_arrangement) {
  BOOST_TEST(exiftool(run().written("coarse.mpo"))["MPImage1:MPImageType"] == multi_angle_type);
  BOOST_TEST(run().written("coarse.mpo").size() < run().written("untouched.mpo").size() * 3 / 4);
  BOOST_TEST(mean_difference(support::djpeg(run().written("pair.ssi")), beside(view(0), view(1))) < jpeg_error);
  BOOST_TEST(exiftool(run().written("pair.ssi"))["Stim:CameraArrangementInterval"] == "77");
  for (const char* name : {"cross.ssi", "pair.jps"})
    BOOST_TEST(mean_difference(support::djpeg(run().written(name)), beside(view(1), view(0))) < jpeg_error);
  BOOST_TEST(exiftool(run().written("cross.ssi"))["Stim:ImageArrangement"] == "1");
  BOOST_CHECK_NO_THROW(static_cast<void>(find(run().written("pair.jps"), text("_JPSJPS_"))));
  BOOST_TEST(support::djpeg(run().written("same.ssi")) == stereo_ssi().whole);
}

BOOST_AUTO_TEST_CASE(frame_data_of_the_first_release_is_understood) {
  BOOST_TEST(exiftool(run().written("old-data.mpo"))["MPImage2:MPImageType"] == multi_angle_type);
  BOOST_TEST(second_tags("old-data.mpo")["MPF0:YawAngle"] == "12.5");
  BOOST_TEST(run().result("old-data.mpo").messages == "");
}

BOOST_AUTO_TEST_CASE(damaged_frame_data_costs_no_pixels) {
  for (const char* name : {"bad-data.mpo", "bad-bytes.mpo"})
    BOOST_TEST(pictures(name) == (std::vector{view(0), view(1)}), boost::test_tools::per_element());
  BOOST_TEST(contains(run().result("bad-data.mpo").messages, "no valid Width"));
  BOOST_TEST(contains(run().result("bad-data.mpo").messages, "later release"));
  BOOST_TEST(contains(run().result("bad-bytes.mpo").messages, "frame data is damaged"));
}

BOOST_AUTO_TEST_CASE(a_refusal_leaves_the_existing_file) {
  BOOST_TEST(contains(run().result("source.mpo").error, "would lose 1 frame"));
  BOOST_TEST(contains(run().result("existing.ssi").error, "existing.ssi: "));
  BOOST_TEST(contains(run().result("missing/folder.mpo").error, "No such file"));
  for (const char* name : {"source.mpo", "existing.ssi"})
    BOOST_TEST((read_file(run().folder.path(name)) == pair().bytes));
}

BOOST_AUTO_TEST_SUITE_END()
