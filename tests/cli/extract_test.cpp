#include "fixtures/png_builder.h"
#include "shelf.h"

BOOST_FIXTURE_TEST_SUITE(extract, Shelf)

BOOST_AUTO_TEST_CASE(images_of_an_index_keep_their_bytes) {
  const Sample pair = add(stereo_mpo_with_previews());
  shell("cp " + pair.name + " a.mpo; polyframe extract a.mpo -o out");
  BOOST_TEST(listing("out") == "a-0-picture-left.jpg a-1-picture-right.jpg a-2-preview.jpg a-3-preview.jpg ");
  std::set<Bytes> judged, saved;
  for (const char* tag : {"PreviewImage", "MPImage2", "MPImage3", "MPImage4"})
    judged.insert(taken_out(tag, "a.mpo"));
  BOOST_TEST(judged.contains(bytes("out/a-1-picture-right.jpg")));
  BOOST_TEST(judged.contains(bytes("out/a-2-preview.jpg")));
  BOOST_TEST(carries(pair.bytes, bytes("out/a-3-preview.jpg")));

  // The first has lost only the index, so it is a sound file.
  BOOST_TEST(support::djpeg(bytes("out/a-0-picture-left.jpg")) == pair.frames[0].picture);
  BOOST_TEST(!tags("out/a-0-picture-left.jpg").contains("MPF0:NumberOfImages"));
  BOOST_TEST(contains(shell("polyframe check out"), "0 damaged"));
}

BOOST_AUTO_TEST_CASE(a_video_and_images_in_xmp_keep_theirs) {
  write("motion.jpg", motion_photo(scene(64, 48)));
  write("blur.jpg", lens_blur_photo(scene(64, 48), encode_png(scene_depth(32, 24)), texture(64, 48)));
  shell("polyframe extract motion.jpg blur.jpg -o out; mkdir seen; mv out/*.jpg seen");
  BOOST_TEST(listing("out") == "blur-1-depth.png motion-1-video.mp4 ");
  BOOST_TEST((bytes("out/motion-1-video.mp4") == video_clip()));
  BOOST_TEST((bytes("out/blur-1-depth.png") == taken_out("DepthImage", "blur.jpg")));
  BOOST_TEST((bytes("seen/blur-2-auxiliary.jpg") == taken_out("ImageData", "blur.jpg")));
}

BOOST_AUTO_TEST_CASE(what_has_no_file_of_its_own_is_lossless) {
  const Sample ssi = stereo_ssi();
  const Picture values = thermal_values(64, 48);
  put("in/s.ssi", ssi.bytes);
  put("in/deep/r.crw", raw_crw().bytes);
  put("in/t.jpg", dji_thermal_photo(scene(64, 48), values));
  put("in/h.heic", spatial_heic(scene(128, 128, -0.1), scene(128, 128, 0.1)));
  shell("polyframe extract in -o out");
  BOOST_TEST(listing("out") == "deep/r-0-picture.tif deep/r-1-preview.jpg deep/r-2-thumbnail.jpg h-0-picture-left.png "
                               "h-1-picture-right.png s-0-picture-left.png s-1-picture-right.png t-0-picture.jpg "
                               "t-1-thermal.png ");
  BOOST_TEST(pages("out/s-1-picture-right.png").at(0) == ssi.frames[1].picture);
  BOOST_TEST(pages("out/t-1-thermal.png").at(0) == values);
  BOOST_TEST(pages("out/deep/r-0-picture.tif").at(0).bits == 16);
  BOOST_TEST(carries(taken_out("JpgFromRaw", "in/deep/r.crw"), bytes("out/deep/r-1-preview.jpg")));
  BOOST_TEST(mean_difference(pages("out/h-0-picture-left.png").at(0), scene(128, 128, -0.1)) < 4);
}

BOOST_AUTO_TEST_CASE(a_copy_tells_of_its_own_losses_only) {
  Bytes ssi = stereo_ssi().bytes;
  const Bytes clip = video_clip();
  ssi.insert(ssi.end(), clip.begin(), clip.end());
  write("trailing.ssi", ssi);
  shell("polyframe extract trailing.ssi -o out");

  Bytes segment{0xFF, 0xE9, 0x20, 0x02};
  segment.resize(4 + 0x2000, 'x');
  ssi.insert(ssi.begin() + 2, segment.begin(), segment.end());
  write("private.ssi", ssi);
  BOOST_TEST(contains(warning("polyframe extract private.ssi -o out"), "no place for the data in APP9"));
}

BOOST_AUTO_TEST_CASE(a_role_picks_and_nothing_is_overwritten) {
  write("a.jpg", phone_jpeg().bytes);
  shell("polyframe extract a.jpg --frames depth -o out");
  BOOST_TEST(listing("out") == "a-0-depth.jpg ");
  shell("echo mine > out/a-0-depth.jpg");
  refuses("polyframe extract a.jpg --frames depth -o out", "--force");
  BOOST_TEST(shell("cat out/a-0-depth.jpg") == "mine\n");
  shell("polyframe extract a.jpg --frames depth -o out --force");
  BOOST_TEST((bytes("out/a-0-depth.jpg") == taken_out("MPImage3", "a.jpg")));
}

BOOST_AUTO_TEST_SUITE_END()
