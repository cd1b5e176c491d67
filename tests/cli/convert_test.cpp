#include "polyframe/options.h"
#include "shelf.h"

BOOST_FIXTURE_TEST_SUITE(convert, Shelf)

BOOST_AUTO_TEST_CASE(a_join_and_a_split_lose_nothing) {
  const Bytes left = encode_jpeg(scene(160, 120, -0.1)), right = encode_jpeg(scene(160, 120, 0.1));
  write("l.jpg", left);
  write("r.jpg", right);
  shell(
      "polyframe convert l.jpg r.jpg --tag mpo:BaselineLength=0.05 -o a.mpo; polyframe convert a.mpo -o '{frame}.jpg'");
  BOOST_TEST(tags("a.mpo").at("MPImage2:MPImageType") == std::to_string(0x020002));
  BOOST_TEST(shell("exiftool -ee -s3 -BaselineLength a.mpo").starts_with("0.05"));
  BOOST_TEST(support::djpeg(taken_out("MPImage2", "a.mpo")) == support::djpeg(right));
  BOOST_TEST(support::djpeg(bytes("0.jpg")) == support::djpeg(left));
  BOOST_TEST(support::djpeg(bytes("1.jpg")) == support::djpeg(right));
}

BOOST_AUTO_TEST_CASE(the_extension_tells_the_format) {
  const Sample pair = add(stereo_mpo());
  const Picture &left = pair.frames[0].picture, &right = pair.frames[1].picture;
  shell("for kind in SSI jps tiff; do polyframe convert stereo.mpo -o a.$kind; done");
  BOOST_TEST(tags("a.SSI").contains("Stim:StimVersion"));
  BOOST_TEST(mean_difference(support::djpeg(bytes("a.SSI")), beside(left, right)) < 2);
  BOOST_TEST(tags("a.jps").contains("JPS:JPSLayout"));
  BOOST_TEST(mean_difference(support::djpeg(bytes("a.jps")), beside(right, left)) < 2);
  BOOST_TEST((pages("a.tiff") == std::vector{left, right}));
  is_wrong_usage("polyframe convert stereo.mpo -o a.gif", "must end in");
  shell("polyframe convert stereo.mpo --frames main --format png -o a.gif");
  BOOST_TEST(tags("a.gif").at("File:FileType") == "PNG");
}

#ifndef _WIN32 // Its package has no HEVC encoder.
BOOST_AUTO_TEST_CASE(a_pair_becomes_a_spatial_photo) {
  const auto [left, right] = wall_pair(600, 200, 12);
  write("a.mpo", fujifilm_pair(left, right, 2));
  shell("polyframe convert a.mpo --field-of-view 50 -o a.heic");
  const std::vector<Picture> eyes = libheif_pictures(bytes("a.heic"));
  BOOST_TEST(disparity_of(eyes.at(0), eyes.at(1)) == 12);
  BOOST_TEST(tags("a.heic").at("IFD0:Model") == "Test Camera");
}
#endif

BOOST_AUTO_TEST_CASE(a_jpeg_is_one_picture_and_says_what_it_leaves_out) {
  const Sample pair = add(stereo_mpo());
  BOOST_TEST(contains(warning("polyframe convert stereo.mpo -o a.jpg"), "1 other picture"));
  BOOST_TEST((support::djpeg(bytes("a.jpg")) == pair.frames[0].picture && !tags("a.jpg").contains("MPF0:MPFVersion")));
  refuses("polyframe convert stereo.mpo --edits strict -o b.jpg", "writes nothing");
  shell("polyframe convert stereo.mpo --frames main -o b.jpg");

  write("vr.jpg", vr180_photo(scene(64, 48, -0.1), scene(64, 48, 0.1)));
  shell("polyframe convert vr.jpg -o c.jpg");
  BOOST_TEST((taken_out("ImageData", "c.jpg") == taken_out("ImageData", "vr.jpg")));
}

BOOST_AUTO_TEST_CASE(views_apply_to_a_file_and_to_a_join) {
  const Sample pair = add(stereo_mpo());
  const Picture &left = pair.frames[0].picture, &right = pair.frames[1].picture;
  shell("polyframe convert stereo.mpo --view cross-eyed -o a.png; polyframe convert stereo.mpo -o '{frame}.jpg';"
        "polyframe convert 0.jpg 1.jpg --view=side-by-side -o b.png");
  BOOST_TEST(pages("a.png").at(0) == beside(right, left));
  BOOST_TEST(pages("b.png").at(0) == beside(left, right));
  BOOST_TEST(contains(warning("polyframe convert stereo.mpo --glasses amber-blue -o c.mpo"), "makes no use"));
  BOOST_TEST(contains(warning("polyframe convert 0.jpg 1.jpg --gap 4 -o d.mpo"), "makes no use"));
  refuses("polyframe convert 0.jpg --view anaglyph -o e.png", "0.jpg");
}

BOOST_AUTO_TEST_CASE(align_mends_a_join) {
  const Picture wall = texture(700, 520);
  write("l.jpg", encode_jpeg(wall.cropped(0, 0, 640, 480)));
  write("r.jpg", encode_jpeg(wall.cropped(10, 14, 640, 480)));
  shell("polyframe convert l.jpg r.jpg --align -o a.tif");
  const std::vector<Picture> eyes = pages("a.tif");
  BOOST_TEST(mean_difference(eyes.at(0).cropped(110, 100, 300, 200), eyes.at(1).cropped(100, 100, 300, 200)) < 4);

  shell("polyframe convert l.jpg r.jpg --align -o 'eye-{frame}.png'");
  BOOST_TEST(mean_difference(pages("eye-0.png").at(0).cropped(110, 100, 300, 200),
                             pages("eye-1.png").at(0).cropped(100, 100, 300, 200)) < 4);
  BOOST_TEST(
      contains(warning("polyframe convert l.jpg r.jpg l.jpg --align -o 'three/{frame}.jpg'"), "no use of --align"));
  BOOST_TEST(listing("three") == "0.jpg 1.jpg 2.jpg ");
}

BOOST_AUTO_TEST_CASE(pipes_carry_files) {
  const Sample pair = add(stereo_mpo());
  shell("cat stereo.mpo | polyframe convert - -o - | polyframe convert - --frames main --format png -o - > a.png");
  BOOST_TEST(pages("a.png").at(0) == pair.frames[0].picture);
}

BOOST_AUTO_TEST_CASE(only_force_overwrites_and_a_failure_never_does) {
  const Sample pair = add(stereo_mpo());
  write("bad.mpo", spoiled(pair.bytes));
  refuses("polyframe convert stereo.mpo --resize 50% -o stereo.mpo", "--force");
  refuses("polyframe convert bad.mpo --resize 50% --force -o stereo.mpo", "damaged");
  BOOST_TEST((bytes("stereo.mpo") == pair.bytes && listing(".") == "bad.mpo stereo.mpo "));
  shell("polyframe convert stereo.mpo --resize 50% -f -o stereo.mpo");
  BOOST_TEST(support::djpeg(taken_out("MPImage2", "stereo.mpo")).width == 160);
}

BOOST_AUTO_TEST_CASE(wrong_usage_is_status_2) {
  write(stereo_mpo());
  is_wrong_usage("polyframe", "a command is needed");
  is_wrong_usage("polyframe show stereo.mpo", "no command");
  is_wrong_usage("polyframe check", "no file");
  is_wrong_usage("polyframe check --fast stereo.mpo", "--fast");
  is_wrong_usage("polyframe convert stereo.mpo", "-o");
  is_wrong_usage("polyframe convert . -o a.mpo", "{name}");
  is_wrong_usage("polyframe convert stereo.mpo --view wide -o a.jpg", "anaglyph");
  is_wrong_usage("polyframe convert stereo.mpo --resize big -o a.jpg", "800x600");
  is_wrong_usage("polyframe convert stereo.mpo --quality 80 -o a.png", "--quality");
  is_wrong_usage("POLYFRAME_OPTIONS=look=nice polyframe info stereo.mpo", "POLYFRAME_OPTIONS");
  BOOST_TEST(listing(".") == "stereo.mpo ");
}

BOOST_AUTO_TEST_CASE(every_option_of_the_core_is_a_flag_with_help) {
  const std::string help = shell("polyframe convert --help"), page = shell("polyframe --manual-page | tr -d '\\\\'");
  for (const auto table : {polyframe::open_option_table(), polyframe::write_option_table()})
    for (const polyframe::OptionInfo& option : table) {
      const std::string flag = "--" + std::string(option.name);
      BOOST_TEST((contains(help, "  " + flag) && contains(page, flag)), flag);
      is_wrong_usage("polyframe convert a -o b.mpo " + flag + "=wrong", std::string(option.name));
    }
  BOOST_TEST(contains(shell("polyframe --help"), "Examples:"));
  BOOST_TEST(shell("polyframe --version").starts_with("polyframe 1."));
}

BOOST_AUTO_TEST_CASE(bash_completes_commands_flags_and_values) {
  write("try", text(R"(. ./completion
try() { COMP_WORDS=(polyframe "$@"); COMP_CWORD=$#; _polyframe polyframe "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"; }
try c; try convert --res; try info --view an; try info a)"));
  BOOST_TEST(shell("polyframe --bash-completion > completion; bash try") == "check convert\n--resize\nanaglyph\n\n");
}

BOOST_AUTO_TEST_SUITE_END()
