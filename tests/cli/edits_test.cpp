#include "shelf.h"

BOOST_FIXTURE_TEST_SUITE(edits, Shelf)

BOOST_AUTO_TEST_CASE(maps_follow_a_turn_a_crop_and_a_resize) {
  const Picture picture = texture(768, 512);
  write("a.jpg", portrait_photo(picture, ruler_map(192, 128), ruler_map(384, 256)));
  shell("exiftool -q -overwrite_original -n -Orientation=6 -XMP-tiff:Orientation=6 a.jpg");
  const Edited edited = Edited(picture).turn().crop(64, 128, 384, 512).resize(96, 128);
  for (const std::string edits : {"follow", "as-given"}) {
    shell("polyframe convert a.jpg --auto-orient --crop 384x512+64+128 --resize 128x128 -fo b.jpg --edits " + edits);
    BOOST_TEST(correlation(support::djpeg(bytes("b.jpg")), edited.picture) > 0.95);
    BOOST_TEST(misplacement(support::djpeg(taken_out("MPImage2", "b.jpg")), 192, 128, edited) < 0.4);
    BOOST_TEST(misplacement(support::djpeg(taken_out("MPImage3", "b.jpg")), 384, 256, edited) < 0.4);
    BOOST_TEST((tags("b.jpg").at("IFD0:Orientation") == "1" && tags("b.jpg").at("XMP-tiff:Orientation") == "1"));
  }
}

BOOST_AUTO_TEST_CASE(a_picture_without_detail_keeps_its_gain_map_at_any_size) {
  write("a.jpg", gain_map_photo(Picture(640, 480), ruler_map(160, 120)));
  shell("polyframe convert a.jpg --crop 100x90+300+200 --resize 12x12 -o b.jpg");
  BOOST_TEST(tags("b.jpg").at("MPF0:NumberOfImages") == "2");
}

BOOST_AUTO_TEST_CASE(turning_and_cropping_are_exact_as_in_imagemagick) {
  for (int orientation = 1; orientation <= 8; ++orientation) {
    write("a.jpg", with_segments(encode_jpeg(texture(64, 48)), {exif_segment(exif({.orientation = orientation}))}));
    shell("polyframe convert a.jpg --auto-orient --crop 100x30+7+5 -fo a.png");
    BOOST_TEST(pages("a.png").at(0) == frames("a.jpg -auto-orient +repage -crop 100x30+7+5").at(0));
  }
  refuses("polyframe convert a.jpg --crop 10x10+500+0 -o b.png", "outside the picture");
}

BOOST_AUTO_TEST_CASE(sizes_are_imagemagicks) {
  write("a.jpg", encode_jpeg(scene(333, 222)));
  for (const std::string size : {"100x100", "100x", "x50", "100", "33%", "500x500", "500x500>", "200x50!"}) {
    shell("polyframe convert a.jpg -fo a.png --resize '" + size + "'");
    BOOST_TEST(mean_difference(pages("a.png").at(0), frames("a.jpg -resize '" + size + "'").at(0)) < 5, size);
  }
  refuses("polyframe convert a.jpg --resize 9000000 -o b.png", "max-megapixels");
}

BOOST_AUTO_TEST_CASE(an_edit_that_changes_nothing_is_lossless) {
  write("a.jpg", motion_photo(scene(64, 48)));
  shell("polyframe convert a.jpg --auto-orient --resize '800x800>' -o b.jpg");
  BOOST_TEST(
      (support::djpeg(bytes("b.jpg")) == support::djpeg(bytes("a.jpg")) && carries(bytes("b.jpg"), video_clip())));
}

BOOST_AUTO_TEST_CASE(a_pair_keeps_its_screen_plane) {
  const auto [left, right] = wall_pair(600, 200, 12);
  write("a.mpo", fujifilm_pair(left, right, 2));
  shell("polyframe convert a.mpo --crop 300x200+100+0 -o b.mpo");
  const auto percent = [&](const std::string& name) {
    return std::stod(shell("exiftool -ee -n -s3 -Parallax " + name + " | tail -n 1"));
  };
  BOOST_TEST(std::abs(percent("b.mpo") - 2 * percent("a.mpo")) < 0.01);
}

BOOST_AUTO_TEST_CASE(what_was_cropped_away_is_in_no_format) {
  const Picture picture = texture(320, 240);
  write("blur.jpg", lens_blur_photo(picture, encode_jpeg(ruler_map(160, 120)), picture));
  write("motion.jpg", motion_photo(picture));
  write(stereo_mpo());
  for (const std::string kind : {"jpg", "png", "tif"}) {
    BOOST_TEST(contains(attempt("polyframe convert blur.jpg --crop 100x100 -o a." + kind).err,
                        kind == "jpg" ? "original" : "no place"));
    BOOST_TEST(taken_out("ImageData", "a." + kind).empty());
    BOOST_TEST(contains(warning("polyframe convert motion.jpg --crop 100x100 -o b." + kind), "video"));
    BOOST_TEST(!carries(bytes("b." + kind), text("VIDEO")));
    shell("polyframe convert stereo.mpo --frames main --crop 100x100 -o c." + kind);
    BOOST_TEST(!carries(bytes("c." + kind), taken_out("ThumbnailImage", "stereo.mpo")));
  }
}

BOOST_AUTO_TEST_CASE(strip_leaves_the_maps_and_their_meaning) {
  write("a.jpg", gain_map_photo(texture(320, 240), ruler_map(80, 60)));
  shell("polyframe convert a.jpg --strip -o b.jpg; polyframe convert a.jpg --strip --view hdr -o b.png");
  BOOST_TEST((!carries(bytes("b.jpg"), text("Test Camera")) && !carries(bytes("b.png"), text("Test Camera"))));
  BOOST_TEST(support::djpeg(bytes("b.jpg")) == support::djpeg(bytes("a.jpg")));
  BOOST_TEST(support::exiftool(taken_out("MPImage2", "b.jpg")).at("XMP-hdrgm:GainMapMax") == "2");
  BOOST_TEST(carries(bytes("b.png"), text("cICP")));
}

BOOST_AUTO_TEST_SUITE_END()
