#include <regex>

#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "fixtures/second_shot.h"
#include "fixtures/ssi_builder.h"
#include "support/workspace.h"

BOOST_FIXTURE_TEST_SUITE(stereo_views, Workspace)

BOOST_AUTO_TEST_CASE(eyes_with_align_mend_a_file_and_keep_its_exif_and_screen_plane) {
  const Picture wall = texture(480, 380);
  const Picture rolled = remapped(wall, 400, 300, [](Spot at) {
    return Spot{at.x + 40 + 0.02 * (at.y - 150), at.y + 44 - 0.02 * (at.x - 200)};
  });
  // The wall has a disparity of 26 pixels, and the camera has put the screen plane at 20.
  write("a.mpo", fujifilm_pair(wall.cropped(14, 40, 400, 300), rolled, 5));
  shell("convert -define mpo:view=eyes -define mpo:align=yes a.mpo fixed.mpo");
  BOOST_TEST(tags("fixed.mpo").at("IFD0:Make") == "FUJIFILM");
  BOOST_TEST(tags("fixed.mpo").at("ExifIFD:DateTimeOriginal") == tags("a.mpo").at("ExifIFD:DateTimeOriginal"));
  shell("convert -define mpo:view=eyes -define mpo:align=yes a.mpo -resize 50% -define ssi:arrangement=cross half.ssi");
  for (const auto& [name, disparity] : {std::pair{"fixed.mpo", 6}, {"half.ssi", 3}}) {
    const std::vector<Picture> eyes = frames(std::string("-define mpo:view=eyes -define ssi:view=eyes ") + name);
    BOOST_TEST(disparity_of(eyes.at(0), eyes.at(1)) == disparity);
    BOOST_TEST(vertical_error(eyes[0], eyes[1]) < 0.25);
  }
  BOOST_TEST(shell("identify -define mpo:view=eyes -define mpo:align=yes -format '%[mpo:Aligned] ' a.mpo fixed.mpo") ==
             "yes yes already already ");
}

BOOST_AUTO_TEST_CASE(views_that_do_not_belong_together_stay_as_they_are) {
  // Patches of the sky and the floor match somewhere in the other picture.
  write("a.mpo", fujifilm_pair(scene(400, 300), stored_as(scene(600, 450).cropped(0, 150, 400, 300), 3), 0));
  for (const std::string options : {"align=yes", "parallax=auto", "match-colors=yes",
                                    "parallax=auto -define mpo:match-colors=yes -define mpo:align=yes"}) {
    const std::string said = warning("convert -define mpo:view=eyes -define mpo:" + options + " a.mpo b.miff");
    BOOST_TEST(contains(said, options.substr(options.rfind(':') + 1) + " found too little"), said);
    BOOST_TEST(frames("b.miff") == frames("a.mpo"));
  }
}

BOOST_AUTO_TEST_CASE(align_and_match_colors_imply_the_eyes) {
  const Bytes pair = hand_held_mpo({.shift = 5, .roll = 2, .exposure = 0.7});
  for (const char* name : {"a.mpo", "b.mpo", "c.mpo"})
    write(name, pair);
  shell(
      "mogrify -define mpo:align=yes a.mpo; POLYFRAME_OPTIONS=frames=main mogrify -define mpo:match-colors=yes b.mpo");
  const std::vector<Picture> before = frames("c.mpo"), aligned = frames("a.mpo"), matched = frames("b.mpo");
  BOOST_TEST(vertical_error(before.at(0), before.at(1)) > 3);
  BOOST_TEST(vertical_error(aligned.at(0), aligned.at(1)) < 0.25);
  const auto gap = [](const auto& eyes) { return mean_difference(eyes.at(0).shrunk(1, 1), eyes.at(1).shrunk(1, 1)); };
  BOOST_TEST((gap(before) > 10 && gap(matched) < 4), gap(before) << " and " << gap(matched));

  shell("POLYFRAME_OPTIONS=align=yes mogrify c.mpo");
  BOOST_TEST(frames("c.mpo") == before);
  const Sample views = add(multi_view_mpo(4));
  BOOST_TEST(contains(warning("convert -define mpo:align=yes views.mpo all.miff"), "makes no use of align=yes"));
  check_frames(frames("all.miff"), views.frames);
}

BOOST_AUTO_TEST_CASE(align_and_match_colors_mend_a_join) {
  write("a.mpo", hand_held_mpo({.shift = 5, .roll = 2, .exposure = 0.7}));
  write("other.jpg", encode_jpeg(texture(200, 150, 1)));
  shell("convert a.mpo -quality 98 eye-%d.jpg; convert eye-0.jpg eye-1.jpg -define mpo:align=yes x.mpo; "
        "convert eye-0.jpg eye-1.jpg -define mpo:align=yes -define mpo:match-colors=yes x.ssi; "
        "convert a.mpo -define mpo:align=yes late.mpo; POLYFRAME_OPTIONS=align=yes convert eye-?.jpg site.mpo");
  for (const char* name : {"x.mpo", "x.ssi", "late.mpo"})
    BOOST_TEST(vertical_error(frames(name).at(0), frames(name).at(1)) < 0.25, name);
  BOOST_TEST(mean_difference(frames("x.ssi").at(0).shrunk(1, 1), frames("x.ssi").at(1).shrunk(1, 1)) < 4);
  BOOST_TEST(frames("site.mpo").at(1) == support::djpeg(bytes("eye-1.jpg")));

  BOOST_TEST(contains(warning("convert eye-0.jpg other.jpg -define mpo:align=yes y.mpo"), "found too little"));
  BOOST_TEST(frames("y.mpo") == (std::vector{support::djpeg(bytes("eye-0.jpg")), support::djpeg(bytes("other.jpg"))}));
  BOOST_TEST(contains(warning("convert eye-?.jpg other.jpg -define mpo:align=yes z.mpo"), "two pictures, not 3"));
}

BOOST_AUTO_TEST_CASE(idle_options_raise_one_warning) {
  for (const Sample& sample : {stereo_mpo(), raw_crw(), phone_jpeg(), panorama_mpo()})
    add(sample);
  const auto convert = [](const std::string& options, const std::string& file) {
    return "convert" + std::regex_replace(" " + options, std::regex(" "), " -define mpo:") + " " + file + " null:";
  };
  for (const auto& [options, file, said] : std::vector<std::array<std::string, 3>>{
           {"view=side-by-side glasses=amber-blue anaglyph=gray", "stereo.mpo",
            "view=side-by-side makes no use of anaglyph=gray or glasses=amber-blue"},
           {"parallax=auto", "stereo.mpo", "view=frames makes no use of parallax=auto"},
           {"view=anaglyph half=yes", "stereo.mpo", "half=yes"},
           {"view=eyes frames=main", "stereo.mpo", "frames=main"},
           {"frames=main align=yes", "stereo.mpo", "align=yes"},
           {"view=sensor look=camera", "raw.crw", "look=camera"}})
    BOOST_TEST(contains(warning(convert(options, file)), said), options);

  shell(convert("view=anaglyph half=no look=camera headroom=1 crop=yes frames=pictures", "stereo.mpo"));
  shell(convert("align=yes glasses=amber-blue look=camera", "raw.crw mpo:phone.jpg panorama.mpo"));
  shell("POLYFRAME_OPTIONS=glasses=amber-blue " + convert("view=side-by-side", "stereo.mpo"));
}

BOOST_AUTO_TEST_CASE(every_view_fits_a_pair_in_xmp) {
  const auto [left, right] = wall_pair(240, 160, 8);
  write("vr.jpg", vr180_photo(left, Edited(right).gamma(0.8).picture));
  const auto view = [&](const std::string& name) { return frames("-define mpo:view=" + name + " mpo:vr.jpg"); };
  const std::vector<Picture> eyes = view("frames");
  BOOST_TEST(view("eyes -define mpo:align=yes") == eyes);
  BOOST_TEST(view("side-by-side").at(0) == beside(eyes.at(0), eyes.at(1)));
  BOOST_TEST(view("cross-eyed").at(0) == beside(eyes[1], eyes[0]));
  BOOST_TEST(mean_difference(view("over-under -define mpo:half=yes").at(0), above(eyes[0], eyes[1]).shrunk(240, 160)) <
             1);
  const Picture anaglyph = view("anaglyph -define mpo:anaglyph=color").at(0), interlaced = view("interlaced").at(0);
  BOOST_TEST((anaglyph.at(9, 9, 0) == eyes[0].at(9, 9, 0) && anaglyph.at(9, 9, 2) == eyes[1].at(9, 9, 2)));
  for (const int y : {0, 1, 158, 159})
    BOOST_TEST(interlaced.cropped(0, y, 240, 1) == eyes[y % 2].cropped(0, y, 240, 1));
  const std::vector<Picture> plain = view("wiggle"), matched = view("wiggle -define mpo:match-colors=yes");
  BOOST_TEST(mean_difference(plain.at(0), plain.at(1)) > 10);
  BOOST_TEST(mean_difference(matched.at(0), matched.at(1)) < 3);
}

BOOST_AUTO_TEST_CASE(a_half_width_jps_gives_views_of_the_right_shape) {
  write("a.jps", with_segments(encode_jpeg(texture(160, 120)), {jps_segment(2, 2)}));
  BOOST_TEST(shell("identify -define ssi:view=anaglyph -format %wx%h ssi:a.jps") == "160x120");
}

BOOST_AUTO_TEST_CASE(a_wiggle_is_a_gif_that_loops) {
  add(stereo_mpo());
  add(multi_view_mpo(4, 160, 120));
  shell("convert -define mpo:view=wiggle stereo.mpo two.gif; convert -define mpo:view=wiggle views.mpo four.gif");
  BOOST_TEST(shell("identify -format '%T ' two.gif four.gif") == "14 14 10 10 10 10 10 10 ");
  BOOST_TEST(tags("two.gif").at("GIF:AnimationIterations") == "0");
  const std::vector<Picture> sweep = frames("four.gif");
  BOOST_TEST((sweep.at(1) == sweep.at(5) && sweep.at(2) == sweep.at(4) && sweep.at(1) != sweep.at(2)));
  shell("convert -delay 30 -loop 3 -define mpo:view=wiggle stereo.mpo -resize 50% slow.gif");
  BOOST_TEST(shell("identify -format '%T ' slow.gif") == "30 30 ");
  BOOST_TEST(tags("slow.gif").at("GIF:AnimationIterations") != "0");
}

BOOST_AUTO_TEST_CASE(layout_makes_an_mpo_of_a_plain_jpeg) {
  const Picture left = texture(160, 120), right = texture(160, 120, 2);
  write("flat.jpg", encode_jpeg(beside(left, right), {.quality = 95}));
  shell("convert -define ssi:layout=parallel ssi:flat.jpg pair.mpo");
  BOOST_TEST(shell("identify -format '%l ' pair.mpo") == "Left Right ");
  BOOST_TEST(mean_difference(frames("pair.mpo").at(0), left) < 3);
  BOOST_TEST(mean_difference(frames("pair.mpo").at(1), right) < 3);
}

BOOST_AUTO_TEST_CASE(layout_mends_a_jps_whose_eye_order_is_wrong) {
  const Picture left = texture(160, 120), right = texture(160, 120, 2);
  write("wrong.jps", with_segments(encode_jpeg(beside(left, right), {.quality = 95}), {jps_segment(2, 0)}));
  shell("convert -define ssi:layout=parallel ssi:wrong.jps ssi:mended.jps");
  BOOST_TEST(mean_difference(frames("ssi:mended.jps").at(0), left) < 3);
}

BOOST_AUTO_TEST_SUITE_END()
