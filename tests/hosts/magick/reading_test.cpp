#include "fixtures/ciff_builder.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

BOOST_FIXTURE_TEST_SUITE(reading, Workspace)

BOOST_AUTO_TEST_CASE(every_kind_opens_with_its_pixels_roles_and_labels) {
  for (const Sample& sample : all_samples()) {
    BOOST_TEST_CONTEXT(sample.name) {
      write(sample);
      const std::string name = sample.format + ":" + sample.name;
      check_frames(frames(name), sample.frames);
      std::string listing;
      for (const ExpectedFrame& frame : sample.frames)
        listing += frame.role + "/" + frame.label + "\n";
      BOOST_TEST(shell("identify -ping -format '%[frame:role]/%l\\n' " + name) == listing);
    }
  }
}

BOOST_AUTO_TEST_CASE(scenes_are_selected_as_in_any_format) {
  const std::vector<ExpectedFrame> all = add(multi_view_mpo(5)).frames;
  check_frames(frames("'views.mpo[3]'"), {all[3]});
  check_frames(frames("'views.mpo[-1]'"), {all[4]});
  check_frames(frames("'views.mpo[1-2]'"), {all[1], all[2]});
  check_frames(frames("'views.mpo[4,0,4]'"), {all[4], all[0], all[4]});
  check_frames(frames("'views.mpo[2-0]'"), {all[2], all[1], all[0]});
  check_frames(frames("'views.mpo[-2--1]'"), {all[3], all[4]});
  BOOST_TEST(shell("identify -format '%s ' 'views.mpo[3,1]'") == "3 1 ");
  refuses("convert 'views.mpo[5]' null:", "views.mpo");
}

BOOST_AUTO_TEST_CASE(frames_that_are_not_selected_are_not_decoded) {
  // Decoding the last frame would give a warning.
  Sample sample = multi_view_mpo(3);
  overwrite(sample.bytes, sample.bytes.size() - 200, {0xFF, 0xD9});
  write(sample);
  BOOST_TEST(contains(attempt("convert views.mpo null:").err, "View 1"));
  check_frames(frames("'views.mpo[1]'"), {sample.frames[1]});
  check_frames(frames("'views.mpo[2,1]'"), {sample.frames[2], sample.frames[1]});
  BOOST_TEST(shell("identify -ping -format '%wx%h ' views.mpo") == "96x64 96x64 96x64 ");
}

BOOST_AUTO_TEST_CASE(the_size_hint_decodes_at_a_reduced_size) {
  const Bytes jpeg = encode_jpeg(scene(321, 243));
  write("a.mpo", build_mpo({disparity_image(jpeg, 1), disparity_image(jpeg, 2)}));
  BOOST_TEST(frames("-define jpeg:size=80x60 'a.mpo[1]'").at(0) == support::djpeg(jpeg, {"-scale", "1/4"}));
  BOOST_TEST(shell("convert -define jpeg:size=80x61 'a.mpo[1]' -format '%wx%h %G' info:") == "161x122 321x243");
  BOOST_TEST(shell("convert -define jpeg:size=900 'a.mpo[1]' -format %wx%h info:") == "321x243");
}

BOOST_AUTO_TEST_CASE(each_frame_has_profiles_orientation_and_resolution) {
  write(stereo_mpo(320, 240, {}, 6));
  BOOST_TEST(shell("identify -format '%[orientation] %x %U %[exif:Model] %[mpo:BaselineLength]' 'stereo.mpo[1]'") ==
             "RightTop 300 PixelsPerInch Test Camera 0.077");
  BOOST_TEST(text(shell("convert 'stereo.mpo[1]' icc:-")) == icc_profile());
  BOOST_TEST(contains(shell("convert 'stereo.mpo[1]' xmp:-"), "xmp:Rating"));
  BOOST_TEST(shell("convert stereo.mpo -auto-orient -format '%wx%h ' info:") == "240x320 240x320 ");
  BOOST_TEST(!contains(shell("identify -define profile:skip=icc -verbose stereo.mpo"), "Profile-icc"));
}

BOOST_AUTO_TEST_CASE(tiles_have_their_place_on_the_canvas) {
  const Sample sample = add(panorama_mpo());
  BOOST_TEST(shell("identify -format '%g ' panorama.mpo") == "400x120+0+0 400x120+120+0 400x120+240+0 ");
  BOOST_TEST(mean_difference(frames("panorama.mpo -flatten").at(0), sample.whole) < 4);
}

BOOST_AUTO_TEST_CASE(raw_data_has_16_bits_and_exif_in_any_time_zone) {
  const Sample sample = add(raw_crw());
  BOOST_TEST(shell("identify -format '%z ' raw.crw") == "16 8 8 ");
  BOOST_TEST(support::parse_pnm(shell("convert -define crw:view=sensor 'raw.crw[0]' pgm:-")).at(0).samples ==
             sample.whole.samples);
  shell("TZ=XXX-9 convert 'raw.crw[0]' out.jpg");
  auto found = tags("out.jpg");
  BOOST_TEST(found["ExifIFD:DateTimeOriginal"] == "2001:02:03 04:05:06");
  BOOST_TEST(found["IFD0:Model"] == "Test Camera");
  BOOST_TEST(std::stod(found["ExifIFD:ExposureTime"]) == 1.0 / 128, boost::test_tools::tolerance(0.03));
}

BOOST_AUTO_TEST_CASE(defines_choose_views) {
  const Sample pair = add(stereo_mpo());
  const Sample ssi = add(stereo_ssi());
  write(raw_crw());
  BOOST_TEST(frames("-define mpo:view=side-by-side stereo.mpo").at(0) ==
             beside(pair.frames[0].picture, pair.frames[1].picture));
  BOOST_TEST(frames("-define ssi:view=stored stereo.ssi").at(0) == ssi.whole);
  BOOST_TEST(frames("-define mpo:view=stored stereo.ssi").at(0) == ssi.whole);
  BOOST_TEST(frames("-define mpo:view=anaglyph -define ssi:view=stored stereo.ssi").at(0) == ssi.whole);
  BOOST_TEST(frames("-define ssi:view=stored stereo.mpo").size() == 2U);
  BOOST_TEST(frames("-define ciff:frames=pictures raw.crw").size() == 1U);
  refuses("convert -define mpo:view=hologram stereo.mpo null:", "side-by-side");
  refuses("convert -define mpo:veiw=anaglyph stereo.mpo null:", "veiw");
  refuses("convert -define mpo:view=mosaic stereo.mpo null:", "anaglyph");
}

BOOST_AUTO_TEST_CASE(a_companion_is_added_when_asked) {
  write(raw_crw());
  const Bytes thumbnail = encode_jpeg(scene(64, 48));
  write("raw.thm", thumbnail);
  BOOST_TEST(frames("raw.crw").size() == 3U);
  BOOST_TEST(frames("-define crw:companions=yes raw.crw").back() == decode_jpeg(thumbnail));
}

BOOST_AUTO_TEST_CASE(pipes_compressed_files_and_odd_names) {
  // Large enough for the host to map it.
  const Bytes jpeg = encode_jpeg(texture(700, 500), {.quality = 98});
  const Sample sample{"a.mpo", "MPO", build_mpo({disparity_image(jpeg, 1), disparity_image(jpeg, 2)}),
                      std::vector<ExpectedFrame>(2, {"", "", decode_jpeg(jpeg)})};
  write(sample);
  write("März 写真 it's: 100%s.MpO", sample.bytes);
  shell("gzip -k a.mpo; mkfifo pipe.mpo");
  for (const char* command : {"cat a.mpo | convert mpo:-", "<a.mpo convert mpo:-", "3<a.mpo convert mpo:fd:3",
                              "convert a.mpo.gz", "cat a.mpo >pipe.mpo & convert pipe.mpo",
                              "convert -limit map 0 a.mpo", "convert \"./März 写真 it's: 100%s.MpO\""})
    BOOST_TEST_CONTEXT(command) {
      check_frames(support::parse_pnm(shell(std::string(command) + " ppm:-")), sample.frames);
    }
  const Sample raw = add(raw_crw());
  check_frames(support::parse_pnm(shell("cat raw.crw | convert - -depth 8 ppm:-")), raw.frames);
}

BOOST_AUTO_TEST_CASE(the_stream_program_gets_rows_in_order) {
  const Sample sample = add(stereo_mpo());
  BOOST_TEST(
      (text(shell("stream -map rgb -storage-type char 'stereo.mpo[1]' -")) == sample.frames[1].picture.packed()));
}

BOOST_AUTO_TEST_CASE(text_from_a_file_is_never_expanded) {
  write("secret", text("leaked"));
  for (const std::string words : {"@secret", "%[fx:6*7] %w %s%n"}) {
    const Record owner{0x0810, join({text(words), Bytes(1 + (words.size() + 1) % 2)})};
    const Bytes jpeg = build_ciff_jpeg(scene(64, 48), image_props(64, 48, Order::little, {owner}), Order::little);
    write("a.jpg", with_segments(jpeg, {segment(0xFE, text(words))}));
    BOOST_TEST(shell("convert ciff:a.jpg -format %c info:") == words);
    BOOST_TEST(shell("convert ciff:a.jpg -format '%[ciff:OwnerName]' info:") == words);
    shell("convert ciff:a.jpg b.mpo");
    BOOST_TEST(tags("b.mpo")["File:Comment"] == words);
  }
}

BOOST_AUTO_TEST_SUITE_END()
