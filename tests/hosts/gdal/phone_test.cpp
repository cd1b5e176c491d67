#include <boost/test/unit_test.hpp>

#include "fixtures/editing.h"
#include "fixtures/jpeg_builder.h"
#include "fixtures/light.h"
#include "fixtures/phone_builder.h"
#include "fixtures/png_builder.h"
#include "fixtures/scene.h"
#include "host.h"

using namespace fixtures;
using namespace host;

namespace {

LightField light_in(const Dataset& dataset, const Window& window, int scale = 1) {
  const int width = window.width / scale;
  const int height = window.height / scale;
  Bytes data(sizeof(float) * 3 * width * height);
  BOOST_REQUIRE(GDALDatasetRasterIO(dataset, GF_Read, window.x, window.y, window.width, window.height, data.data(),
                                    width, height, GDT_Float32, 3, nullptr, 12, 12 * width, 4) == CE_None);
  return LightField::unpack(data, width, height);
}

Bytes extracted(const std::string& tag, const std::string& path) {
  return text(support::output_of({"exiftool", "-b", "-" + tag, path}));
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(phone, support::CheckedDir)

BOOST_AUTO_TEST_CASE(embedded_frames_are_what_exiftool_extracts_once_asked_for) {
  const std::string blur =
      write("blur.jpg", lens_blur_photo(texture(160, 120), encode_png(ruler_map(80, 60)), texture(320, 240, 2)));
  BOOST_TEST(Dataset(blur).driver() == "JPEG");
  const std::vector<Picture> frames = frames_of("MPO", blur);
  BOOST_TEST_REQUIRE(frames.size() == 3U);
  BOOST_TEST(frames[1] == Dataset(write("depth.png", extracted("DepthImage", blur))).picture());
  BOOST_TEST(frames[2] == support::djpeg(extracted("ImageData", blur)));
  BOOST_TEST(Dataset(frame_name("MPO", 1, blur)).item("MPO_DepthFar") == "20");

  const std::string vr = write("vr.jpg", vr180_photo(scene(160, 120, -0.06), scene(160, 120, 0.06)));
  BOOST_TEST(frames_of("MPO", vr).at(1) == support::djpeg(extracted("ImageData", vr)));
}

BOOST_AUTO_TEST_CASE(in_a_join_each_map_stays_with_its_picture) {
  const std::string plain = write("plain.jpg", encode_jpeg(texture(160, 120, 3)));
  const std::string blur =
      write("blur.jpg", lens_blur_photo(texture(160, 120), encode_png(ruler_map(80, 60)), texture(160, 120, 2)));
  const std::string one = write("one.jpg", gain_map_photo(scene(160, 120), ruler_map(80, 60)));
  const std::string other = write("other.jpg", gain_map_photo(texture(160, 120, 4), ruler_map(40, 30)));
  const auto parent_of_third = [&](const std::string& first, const std::string& second, const std::string& third) {
    const support::Outcome outcome = translate({"-of", "MPO", "-co", "TYPE=undefined", "-co", "ADD_FRAME=" + second,
                                                "-co", "ADD_FRAME=" + third, first, path("joined.mpo")});
    BOOST_TEST(outcome.status == 0, outcome.err);
    return Dataset(frame_name("MPO", 2, path("joined.mpo"))).item("FRAME_PARENT");
  };
  BOOST_TEST(parent_of_third(plain, frame_name("MPO", 0, blur), frame_name("MPO", 1, blur)) == "2");
  BOOST_TEST(parent_of_third(frame_name("MPO", 0, blur), plain, frame_name("MPO", 1, blur)) == "1");
  BOOST_TEST(parent_of_third(frame_name("MPO", 0, one), frame_name("MPO", 0, other), frame_name("MPO", 1, one)) == "1");
}

BOOST_AUTO_TEST_CASE(hdr_is_float32_with_windows_overviews_and_a_profile) {
  const std::string photo = write("a.jpg", gain_map_photo(scene(640, 480), ruler_map(160, 120)));
  const LightField light = with_gain(support::djpeg(read_file(photo)), support::djpeg(extracted("MPImage2", photo)));
  const Dataset hdr(photo, {"VIEW=hdr"}, {"MPO"});
  BOOST_TEST(GDALGetRasterDataType(hdr.band()) == GDT_Float32);
  BOOST_TEST(stops_apart(light_in(hdr, {301, 203, 99, 77}), light.cropped(301, 203, 99, 77)) < 0.002);
  BOOST_TEST(hdr.overview_widths().at(0) == 320);
  BOOST_TEST(stops_apart(light_in(hdr, {0, 0, 640, 480}, 2).shrunk(20), light.shrunk(40)) < 0.05);
  BOOST_TEST(hdr.item("SOURCE_ICC_PROFILE", "COLOR_PROFILE") != "");

  BOOST_TEST(translate({"-if", "MPO", "-oo", "VIEW=hdr", photo, path("hdr.tif")}).err == "");
  BOOST_TEST(stops_apart(light_in(Dataset(path("hdr.tif")), {0, 0, 640, 480}), light) < 0.002);
  BOOST_TEST(levels_apart(Dataset(photo, {"VIEW=hdr", "TRANSFER=pq"}, {"MPO"}).picture(), light.as_pq()) < 16);
}

BOOST_AUTO_TEST_CASE(a_float_tiff_becomes_a_picture_with_a_gain_map) {
  const std::string photo = write("a.jpg", gain_map_photo(scene(320, 240), ruler_map(40, 30)));
  const std::string sdr = write("sdr.jpg", encode_jpeg(scene(320, 240)));
  const Picture wanted =
      with_gain(support::djpeg(read_file(photo)), support::djpeg(extracted("MPImage2", photo))).as_pq();
  BOOST_TEST(translate({"-if", "MPO", "-oo", "VIEW=hdr", photo, path("hdr.tif")}).err == "");
  BOOST_TEST(
      translate({"-co", "PROFILE=BASELINE", "--config", "GDAL_PAM_ENABLED", "NO", path("hdr.tif"), path("bare.tif")})
          .err == "");
  const std::string pq = write("pq.png", encode_png(wanted));
  for (std::vector<std::string> arguments : {std::vector{path("hdr.tif")},
                                             {"-co", "TRANSFER=linear", path("bare.tif")},
                                             {"-co", "TRANSFER=pq", "-strict", pq},
                                             {"-co", "ADD_FRAME=" + path("hdr.tif"), sdr}}) {
    arguments.insert(arguments.end(), {"-of", "MPO", "-co", "MAPS=make", path("made.jpg")});
    BOOST_TEST(translate(arguments).err == "");
    BOOST_TEST(mean_difference(Dataset(path("made.jpg"), {"VIEW=hdr", "TRANSFER=pq"}, {"MPO"}).picture(), wanted) < 2);
  }
  BOOST_TEST(support::djpeg(read_file(path("made.jpg"))) == support::djpeg(read_file(sdr)));
  BOOST_TEST(support::contains(translate({"-co", "MAPS=make", path("bare.tif"), path("no.mpo")}).err, "transfer"));
}

BOOST_AUTO_TEST_CASE(the_gain_map_comes_from_a_file_that_the_jpeg_driver_has_read) {
  const std::string photo = write("a.jpg", gain_map_photo(texture(640, 480), ruler_map(160, 120)));
  BOOST_TEST(
      translate({"-srcwin", "120", "80", "400", "320", "-of", "MPO", "-co", "MAPS=gain", photo, path("b.jpg")}).err ==
      "");
  BOOST_TEST(misplacement(support::djpeg(extracted("MPImage2", path("b.jpg"))), 160, 120,
                          Edited(texture(640, 480)).crop(120, 80, 400, 320)) < 0.3);
}

BOOST_AUTO_TEST_CASE(hdr_without_a_map_says_why) {
  BOOST_TEST(support::contains(open_error(write(plain_jpeg()), {"VIEW=hdr"}, {"MPO"}), "no gain map"));
}

BOOST_AUTO_TEST_SUITE_END()
