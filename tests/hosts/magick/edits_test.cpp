#include "fixtures/editing.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"
#include "support/workspace.h"

namespace {

struct EditedFiles : Workspace {
  /// What `convert` prints for commands that must succeed.
  [[nodiscard]] std::string warnings(const std::string& script) const {
    const support::Outcome outcome = attempt(script);
    BOOST_TEST(outcome.status == 0);
    return outcome.err;
  }

  [[nodiscard]] bool has_text(const std::string& name, std::string_view part) const {
    const Bytes file = bytes(name);
    return fixtures::carries(file, text(part));
  }

  [[nodiscard]] std::string second_image(const std::string& name, const std::string& tag) const {
    return shell("exiftool -b -MPImage2 " + name + " | exiftool -s3 -n -" + tag + " -");
  }

  [[nodiscard]] int wall_disparity(const std::string& name) const {
    const std::vector<Picture> eyes = frames(name);
    return disparity_of(eyes.at(0), eyes.at(1));
  }

  void add_hdr() const { write("hdr.jpg", gain_map_photo(view, ruler_map(160, 120))); }

  /// The wall has a disparity of 30, and the screen plane one of 18.
  void add_pair() const {
    const auto [left, right] = wall_pair(400, 300, 30);
    write("pair.mpo", fujifilm_pair(left, right, 4.5));
  }

  Picture view = texture(640, 480);
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(edits, EditedFiles)

BOOST_AUTO_TEST_CASE(a_crop_takes_its_part_of_every_map) {
  add_hdr();
  write("portrait.jpg", portrait_photo(view, ruler_map(160, 120), ruler_map(320, 240)));
  shell("for f in hdr portrait; do convert mpo:$f.jpg -quiet -crop 300x200+320+200 +repage mpo:cut-$f.jpg; done");
  BOOST_TEST(mean_difference(frames("mpo:cut-hdr.jpg").at(1), ruler_map(160, 120).cropped(80, 50, 75, 50)) < 1.5);
  const std::vector<Picture> portrait = frames("mpo:cut-portrait.jpg");
  BOOST_TEST(mean_difference(portrait.at(1), ruler_map(160, 120).cropped(80, 50, 75, 50)) < 1.5);
  BOOST_TEST(mean_difference(portrait.at(2), ruler_map(320, 240).cropped(160, 100, 150, 100)) < 1.5);
}

BOOST_AUTO_TEST_CASE(a_map_follows_a_chain_of_edits_and_a_second_save) {
  add_hdr();
  shell("convert -quiet mpo:hdr.jpg -distort SRT 2 -crop 500x400+70+40 +repage -flop -modulate 110,140 "
        "-fill white -draw 'rectangle 200,330 480,380' mpo:once.jpg; "
        "convert mpo:once.jpg -rotate 90 -resize 80% -normalize mpo:twice.jpg");
  Edited expected(view);
  expected.straighten(2).crop(70, 40, 500, 400).flop().black_box(200, 330, 281, 51).turn().resize(320, 400);
  BOOST_TEST(misplacement(frames("mpo:twice.jpg").at(1), 160, 120, expected) < 0.5);
}

BOOST_AUTO_TEST_CASE(tone_edits_do_not_reach_the_map_unless_asked) {
  add_hdr();
  for (const std::string edit : {"-normalize", "-gamma 1.8"}) {
    shell("convert mpo:hdr.jpg " + edit + " mpo:out.jpg");
    BOOST_TEST(frames("mpo:out.jpg").at(1) == frames("mpo:hdr.jpg").at(1));
  }
  shell("convert mpo:hdr.jpg -gamma 1.8 -define mpo:edits=as-given mpo:out.jpg");
  BOOST_TEST(mean_difference(frames("mpo:out.jpg").at(1), Edited(ruler_map(160, 120)).gamma(1.8).picture) < 1.5);
}

BOOST_AUTO_TEST_CASE(stripping_keeps_what_a_map_means) {
  add_hdr();
  write("portrait.jpg", portrait_photo(view, ruler_map(160, 120), ruler_map(320, 240)));
  for (const std::string edit : {"-strip", "-thumbnail 50%"}) {
    shell("for f in hdr portrait; do convert mpo:$f.jpg " + edit + " mpo:out-$f.jpg; done");
    BOOST_TEST(tags("out-hdr.jpg")["XMP-hdrgm:Version"] == "1.0");
    BOOST_TEST(second_image("out-hdr.jpg", "GainMapMax") == "2\n");
    BOOST_TEST(second_image("out-portrait.jpg", "AuxiliaryImageType -FloatMaxValue") == "disparity\n4\n");
  }
}

BOOST_AUTO_TEST_CASE(a_copy_keeps_the_video_and_every_image) {
  write("motion.jpg", motion_photo(view));
  write("portrait.jpg", dynamic_depth_photo(view, texture(320, 240, 2), ruler_map(160, 120)));
  shell("for f in motion portrait; do convert mpo:$f.jpg mpo:out-$f.jpg; done");
  const Bytes copy = bytes("out-motion.jpg");
  BOOST_TEST((slice(copy, copy.size() - video_clip().size(), video_clip().size()) == video_clip()));
  BOOST_TEST(frames("mpo:out-portrait.jpg").size() == 3U);
  BOOST_TEST((frames("mpo:out-portrait.jpg") == frames("mpo:portrait.jpg")));
}

BOOST_AUTO_TEST_CASE(the_picture_alone_advertises_no_map) {
  add_hdr();
  shell("convert 'mpo:hdr.jpg[0]' mpo:out.jpg");
  BOOST_TEST((!has_text("out.jpg", "hdrgm:Version") && !has_text("out.jpg", "GainMap")));
}

BOOST_AUTO_TEST_CASE(a_black_box_cannot_be_undone_from_the_file) {
  write("blur.jpg", lens_blur_photo(view, encode_jpeg(ruler_map(160, 120)), view));
  write("motion.jpg", motion_photo(view));
  const std::string box = " -fill black -draw 'rectangle 300,200 400,300' mpo:out.jpg";
  BOOST_TEST(contains(warnings("convert mpo:blur.jpg" + box), "the original image is left out"));
  BOOST_TEST(shell("exiftool -s3 -GImage:all -XMP-GImage:all -XMP-GDepth:Format out.jpg") == "RangeInverse\n");
  BOOST_TEST(contains(warnings("convert mpo:motion.jpg" + box), "the video is left out"));
  BOOST_TEST(!has_text("out.jpg", "VIDEO"));
}

BOOST_AUTO_TEST_CASE(a_crop_is_not_taken_for_a_resize) {
  add_pair();
  const auto [left, right] = wall_pair(640, 480, 30);
  write("3ds.mpo", nintendo_pair(left, right, -21.5));
  shell("convert pair.mpo -crop 200x150+100+70 +repage cut.mpo; convert pair.mpo -resize 50% small.mpo; "
        "convert 3ds.mpo -crop 400x300+100+70 +repage cut-3ds.mpo; convert 3ds.mpo -resize 50% small-3ds.mpo");
  BOOST_TEST(second_image("cut.mpo", "Parallax") == "9\n");
  BOOST_TEST(second_image("small.mpo", "Parallax") == "4.5\n");
  BOOST_TEST(shell("exiftool -q -s3 -Parallax cut-3ds.mpo small-3ds.mpo") == "-21.50\n-10.75\n");
}

BOOST_AUTO_TEST_CASE(near_stays_near_in_a_mirror) {
  add_pair();
  for (const std::string edit : {"-flop", "-rotate 180", "-flop -swap 0,1", "-flip"})
    BOOST_TEST_CONTEXT(edit) {
      shell("convert pair.mpo " + edit + " out.mpo");
      BOOST_TEST(wall_disparity("out.mpo") == 30);
      BOOST_TEST(second_image("out.mpo", "Parallax") == "4.5\n");
    }
}

BOOST_AUTO_TEST_CASE(a_broken_pair_is_named) {
  add_pair();
  BOOST_TEST(contains(warnings("convert pair.mpo -rotate 90 out.mpo"), "no longer a stereo pair"));

  const auto [left, right] = wall_pair(400, 300, 30);
  std::vector<MpImage> images{disparity_image(encode_jpeg(left), 1), disparity_image(encode_jpeg(right), 2)};
  images[0].segments = {exif_segment(exif({.orientation = 6}))};
  write("turned.mpo", build_mpo(images));
  BOOST_TEST(contains(warnings("convert turned.mpo -auto-orient out.mpo"), "no longer a stereo pair"));
}

BOOST_AUTO_TEST_CASE(the_screen_plane_goes_to_ssi_and_jps_and_back) {
  add_pair();
  shell("convert pair.mpo out.ssi; convert pair.mpo ssi:out.jps; convert out.ssi back.mpo");
  BOOST_TEST(wall_disparity("-define ssi:crop=yes out.ssi") == 30 - 18);
  BOOST_TEST(wall_disparity("ssi:out.jps") == 30 - 18);
  BOOST_TEST(shell("identify -define mpo:view=anaglyph -format '%[mpo:Parallax]' back.mpo") == "18");
}

BOOST_AUTO_TEST_CASE(a_first_image_without_a_number_is_the_left_one) {
  const auto [left, right] = wall_pair(96, 64, 10);
  MpImage first = disparity_image(encode_jpeg(left), 1);
  first.attributes.erase(first.attributes.begin());
  write("a.mpo", build_mpo({first, disparity_image(encode_jpeg(right), 2)}));
  BOOST_TEST(wall_disparity("a.mpo") == 10);
}

BOOST_AUTO_TEST_CASE(a_copy_of_a_jps_keeps_its_layout_flags_and_comment) {
  for (const Bytes& descriptor : {Bytes{0, 4, 0, 2, 2, 1}, Bytes{0, 4, 0, 1, 3, 1}}) {
    const Bytes marks = segment(0xE3, join({text("_JPSJPS_"), descriptor, {0, 5}, text("Hello")}));
    write("a.jps", with_segments(encode_jpeg(texture(128, 96)), {marks}));
    shell("convert ssi:a.jps ssi:copy.jps");
    BOOST_TEST(has_text("copy.jps", std::string(marks.begin(), marks.end())));
    BOOST_TEST(support::djpeg(bytes("copy.jps")) == support::djpeg(bytes("a.jps")));
  }
}

BOOST_AUTO_TEST_CASE(a_motion_photo_whose_picture_ends_early_is_copied_as_it_is) {
  const Bytes whole = motion_photo(texture(320, 240));
  const std::size_t end_marker = whole.size() - video_clip().size() - 2;
  const Bytes ending = join({slice(whole, end_marker - 3000, 1000), {0xFF, 0xD9}, video_clip()});
  write("short.jpg", join({slice(whole, 0, end_marker - 3000), ending}));
  shell("convert -quiet mpo:short.jpg mpo:copy.jpg");
  BOOST_TEST(carries(bytes("copy.jpg"), ending));
}

BOOST_AUTO_TEST_SUITE_END()
