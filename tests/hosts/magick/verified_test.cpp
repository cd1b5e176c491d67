#include "fixtures/editing.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

namespace {

struct VerifiedFiles : Workspace {
  VerifiedFiles() {
    write("busy.jpg", gain_map_photo(view, busy));
    write("portrait.jpg", portrait_photo(view, busy, busy));
    write("ruler.jpg", portrait_photo(view, ruler_map(160, 120), ruler_map(160, 120)));
  }

  /// Edits a file into out.jpg, and returns what is said of it.
  [[nodiscard]] std::string said(const std::string& name, const std::string& edit) const {
    const support::Outcome outcome = attempt("convert mpo:" + name + " " + edit + " mpo:out.jpg");
    BOOST_TEST(outcome.status == 0);
    return outcome.err;
  }

  [[nodiscard]] std::vector<Picture> maps() const {
    const std::vector<Picture> all = frames("mpo:out.jpg");
    return {all.begin() + 1, all.end()};
  }

  Picture view = texture(640, 480);
  Picture busy = texture(320, 240, 7).as_grey();
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(verified, VerifiedFiles)

BOOST_AUTO_TEST_CASE(no_map_shows_what_a_box_a_blur_or_a_pasted_picture_hides) {
  write("other.jpg", encode_jpeg(texture(192, 160, 3)));
  for (const std::string edit :
       {"-fill black -draw 'rectangle 200,160 391,319'", "-region 192x160+200+160 -blur 0x8 +region",
        "-draw \"image over 200,160 0,0 'other.jpg'\""})
    for (const std::string name : {"busy.jpg", "portrait.jpg"})
      BOOST_TEST_CONTEXT(name << " " << edit) {
        const std::string warnings = said(name, edit);
        BOOST_TEST((contains(warnings, "% of the picture") && std::ranges::count(warnings, '\n') == 1), warnings);
        BOOST_TEST(maps().size() == (name == "busy.jpg" ? 1U : 2U));
        for (const Picture& map : maps()) {
          BOOST_TEST(std::abs(detail_shown(map, busy, 100, 80, 96, 80)) < 0.02);
          BOOST_TEST(detail_shown(map, busy, 0, 180, 320, 60) > 0.9);
        }
      }
}

BOOST_AUTO_TEST_CASE(what_was_cropped_out_does_not_come_back_under_a_border) {
  for (const std::string frame : {"-bordercolor white -border 60", "-background gray -gravity center -extent 440x360"})
    for (const std::string name : {"busy.jpg", "portrait.jpg"})
      BOOST_TEST_CONTEXT(name << " " << frame) {
        BOOST_TEST(said(name, "-crop 320x240+160+120 +repage " + frame) == "");
        Picture wanted(220, 180, 1);
        wanted.paste(busy.cropped(80, 60, 160, 120), 30, 30);
        const Picture map = maps().at(0);
        BOOST_TEST(mean_difference(map, wanted) < 2);
        BOOST_TEST(mean_difference(map.cropped(0, 0, 220, 30), Picture(220, 30, 1)) < 0.5);
      }
}

BOOST_AUTO_TEST_CASE(a_mirror_under_an_effect_exchanges_the_eyes) {
  const auto [left, right] = wall_pair(640, 480, 30);
  write("3ds.mpo", nintendo_pair(left, right, 10));
  for (const std::string effect : {"-paint 4", "-blur 0x10"})
    BOOST_TEST_CONTEXT(effect) {
      const std::string warnings = said("3ds.mpo", "-flop " + effect);
      const std::vector<Picture> eyes = frames("mpo:out.jpg");
      BOOST_TEST(disparity_of(eyes.at(0), eyes.at(1)) == 30);
      const std::string plane = shell("identify -define mpo:view=anaglyph -format '%[mpo:Parallax]' mpo:out.jpg");
      BOOST_TEST((warnings.empty() ? plane == "20" : plane == "0" && contains(warnings, "look mirrored")), warnings);
    }
}

BOOST_AUTO_TEST_CASE(a_roll_and_a_barrel_are_named) {
  BOOST_TEST(contains(said("ruler.jpg", "-roll +160+0"), "its maps are filled in"));
  BOOST_TEST(mean_difference(maps().at(0).cropped(40, 0, 120, 120), ruler_map(160, 120).cropped(0, 0, 120, 120)) < 1.5);
  BOOST_TEST(mean_difference(maps().at(0).cropped(0, 0, 38, 120), Picture(38, 120, 1)) < 0.5);
  const std::string warnings = said("ruler.jpg", "-distort Barrel '0 0.05 0'");
  BOOST_TEST(contains(warnings, maps().empty() ? "are left out" : "its maps are filled in"), warnings);
}

BOOST_AUTO_TEST_CASE(maps_follow_a_perspective) {
  BOOST_TEST(said("ruler.jpg", "-distort Perspective '32,0 0,0 608,0 640,0 0,480 0,480 640,480 640,480'") == "");
  BOOST_TEST(misplacement(maps().at(0), 160, 120, Edited(view).keystone(0.05)) < 0.5);
}

BOOST_AUTO_TEST_CASE(a_trim_that_cuts_only_the_map_gives_the_stored_one) {
  Picture matte(320, 240, 1);
  matte.paste(busy.cropped(0, 0, 160, 120), 80, 64);
  write("matte.jpg", portrait_photo(view, busy, matte));
  BOOST_TEST(shell("convert mpo:matte.jpg -fuzz 10% -trim -format '%w ' info:") == "640 320 160 ");
  BOOST_TEST(said("matte.jpg", "-fuzz 10% -trim +repage") == "");
  BOOST_TEST((frames("mpo:out.jpg") == frames("mpo:matte.jpg")));
}

BOOST_AUTO_TEST_CASE(a_right_map_comes_without_a_word) {
  for (const std::string edit :
       {"-unsharp 0x1", "-blur 0x1", "-despeckle", "-level 10%,90%", "-modulate 115,130", "-colorspace Gray"})
    BOOST_TEST_CONTEXT(edit) {
      BOOST_TEST(said("ruler.jpg", "-resize 50% " + edit) == "");
      BOOST_TEST(misplacement(maps().at(0), 160, 120, Edited(view).resize(320, 240)) < 0.5);
    }
}

BOOST_AUTO_TEST_CASE(a_notice_is_heard_after_an_earlier_error) {
  // The pasted picture misses the smaller maps, which version 6 reports as an error.
  const support::Outcome outcome =
      attempt("convert mpo:ruler.jpg -draw \"image over 400,300 200,150 'busy.jpg'\" -flop mpo:out.jpg");
  BOOST_TEST(contains(outcome.err, "its maps are filled in"), outcome.err);
}

BOOST_AUTO_TEST_CASE(strict_leaves_the_old_file) {
  shell("cp busy.jpg out.jpg");
  refuses("convert mpo:busy.jpg -draw 'rectangle 200,160 391,319' -define mpo:edits=strict mpo:out.jpg",
          "edits=strict");
  BOOST_TEST((bytes("out.jpg") == bytes("busy.jpg")));
}

BOOST_AUTO_TEST_SUITE_END()
