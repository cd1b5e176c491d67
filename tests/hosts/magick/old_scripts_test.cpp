#include "support/workspace.h"

BOOST_FIXTURE_TEST_SUITE(old_scripts, Workspace)

BOOST_AUTO_TEST_CASE(one_line_brings_back_a_single_picture) {
  const Sample sample = add(stereo_mpo_with_previews());
  write(raw_crw());
  const std::string site = "export POLYFRAME_OPTIONS=frames=main; ";
  shell(site + "convert previews.mpo a.jpg; convert previews.mpo a.webp; convert raw.crw raw.jpg");
  for (const std::string name : {"a.jpg", "a.webp"})
    BOOST_TEST(mean_difference(frames(name).at(0), sample.frames[0].picture) < 6, name);
  BOOST_TEST(shell("identify -format %w raw.jpg") == shell("identify -format %w 'raw.crw[0]'"));
  BOOST_TEST(shell(site + "identify -define mpo:frames=all -format x previews.mpo") == "xxxx");
}

BOOST_AUTO_TEST_CASE(a_choice_of_frames_keeps_their_coded_data) {
  const Sample views = add(multi_view_mpo(5));
  const Sample pair = add(stereo_mpo_with_previews());
  shell("POLYFRAME_OPTIONS=frames=main convert views.mpo main.mpo\n"
        "convert -define mpo:frames=pictures previews.mpo pictures.mpo");
  check_frames(frames("main.mpo"), {views.frames[views.representative]});
  check_frames(frames("pictures.mpo"), {pair.frames[0], pair.frames[1]});
}

BOOST_AUTO_TEST_CASE(site_defaults_give_way_and_name_their_mistakes) {
  write(stereo_mpo());
  write(phone_jpeg());
  const std::string site = "export POLYFRAME_OPTIONS='view=anaglyph quality=60'; ";
  BOOST_TEST(shell(site + "identify -format '%l,' stereo.mpo 'mpo:phone.jpg[1]'") == "Anaglyph,Gain map,");
  shell(site + "convert rose: site.mpo; convert rose: -quality 30 given.mpo");
  BOOST_TEST(shell("identify -format '%Q ' jpeg:site.mpo jpeg:given.mpo") == "60 30 ");
  refuses("POLYFRAME_OPTIONS=frames=one convert stereo.mpo null:", "POLYFRAME_OPTIONS");
  refuses("POLYFRAME_OPTIONS=qualty=5 convert rose: out.mpo", "POLYFRAME_OPTIONS");
}

BOOST_AUTO_TEST_CASE(the_defines_of_the_raw_reader_apply) {
  write(raw_crw());
  const auto developed = [&](const std::string& defines, const std::string& site = "") {
    return shell("POLYFRAME_OPTIONS=" + site + " convert -quiet " + defines + " 'raw.crw[0]' -format %# info:");
  };
  const std::string usual = developed("");
  const std::string tint = "white-balance=2,1,3"; // The sample has no balance of its own to differ from.
  const std::string tinted = developed("", tint);
  for (const auto& [theirs, ours] :
       std::map<std::string, std::string>{{"use-camera-wb=false", "white-balance=daylight"},
                                          {"use_auto_wb=true", "white-balance=auto"},
                                          {"no-auto-bright=true", "look=neutral"},
                                          {"interpolation-quality=0", "demosaic=linear"},
                                          {"interpolation-quality=2", "demosaic=ppg"}}) {
    const std::string wanted = developed("-define crw:" + ours, tint);
    BOOST_TEST(developed("-define dng:" + theirs, tint) == wanted, theirs);
    BOOST_TEST(wanted != tinted, ours);
  }
  BOOST_TEST(developed("-define crw:look=bright -define dng:no-auto-bright=true -define dng:output-color=1") == usual);
  BOOST_TEST(developed("-define dng:no-auto-bright=false", "look=neutral") == usual);
  for (const std::string define : {"output-color=5", "interpolation-quality=-1"})
    BOOST_TEST(contains(attempt("convert -define dng:" + define + " raw.crw null:").err, define + " has no effect"));
}

BOOST_AUTO_TEST_CASE(raw_files_under_other_names_are_ours_when_asked) {
  const Sample sample = cfa_tiffep();
  for (const std::string name : {"a.nef", "a.dcr"}) {
    write(name, sample.bytes);
    check_frames(frames("tiffep:" + name), sample.frames);
    BOOST_TEST(!contains(attempt("identify -ping -format '%[frame:role]' " + name).out, "picture"));
  }
}

BOOST_AUTO_TEST_CASE(other_pictures_with_our_extensions_open_as_before) {
  shell("convert rose: png:png.mpo; convert rose: tiff:tiff.ssi; convert rose: '(' +clone -flop ')' -duplicate 1 "
        "gif:gif.mpo");
  for (const std::string name :
       {"png.mpo", "tiff.ssi", "gif.mpo", "gif.mpo[1]", "gif.mpo[2,0]", "png.mpo[20x20+5+5]"}) {
    const std::string command =
        "name='" + name + R"('; convert "$name" -format '%m %f %s %wx%h %#,' info:; identify -ping -format %m "$name")";
    BOOST_TEST(shell(command) == shell("unset MAGICK_CODER_MODULE_PATH; " + command), name);
  }
}

BOOST_AUTO_TEST_CASE(a_pinned_format_reaches_no_other_coder) {
  shell("convert rose: a.png");
  write("drawing.mpo", text(R"(<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>)"));
  refuses("convert mpo:a.png null:", "not an MPO");
  refuses("convert mpo:drawing.mpo null:", "not an MPO");
}

BOOST_AUTO_TEST_SUITE_END()
