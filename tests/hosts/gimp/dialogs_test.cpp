#include <boost/test/unit_test.hpp>

#include <cmath>

#include "desktop.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "pairs.h"

using namespace fixtures;
using support::contains;

BOOST_AUTO_TEST_SUITE(dialogs)

namespace {

Bytes plain_colour(int red, int green, int blue) {
  Picture picture(320, 240);
  for (std::size_t i = 0; i < picture.samples.size(); ++i)
    picture.samples[i] = static_cast<std::uint16_t>(std::array{red, green, blue}.at(i % 3));
  return encode_jpeg(picture);
}

void write_steps(gimp::Script& script) {
  const auto ask = [&](const std::string& step, const std::string& name) {
    script.add(step, "(keep (open-in RUN-INTERACTIVE " + gimp::quote(name) + "))");
  };
  ask("nothing to choose", "plain.mpo");
  ask("anaglyph", "colours.mpo");
  ask("cancelled", "cancelled.mpo");
  ask("remembered", "again.mpo");
  ask("does not fit", "panorama.mpo");
  ask("pair", "views.mpo");
  ask("nudged", "askew.mpo");
  ask("raw", "raw.crw");
  script.add("hdr", R"((let ((image (stereo-in RUN-INTERACTIVE "reopen" (opened "hdr.jpg") "")))
                         (save-by-extension image "clipped.mpo") (save-by-extension image "hdr.xcf")))");
  script.add("raw by option", R"((keep (open-with "look=camera exposure=-1" "raw.crw")))");
  script.add("chosen.mpo", R"((let ((image (open "stereo.mpo")))
                                (save-in RUN-INTERACTIVE image this-step)
                                (save-in RUN-WITH-LAST-VALS image "repeated.mpo")))");
  script.add("chosen.ssi", R"((save-in RUN-INTERACTIVE (open "stereo.mpo") this-step))");
  for (const char* name : {"kept.mpo", "overwritten.mpo"})
    script.add(name, R"((save-in RUN-WITH-LAST-VALS (open-with "view=anaglyph" this-step) this-step))");
}

void answer_import_dialogs(gimp::Desktop& desktop) {
  desktop.focus("^Open colours.mpo$");
  desktop.wait_for_colour(220, 30, 30);
  desktop.wait_for_colour(30, 30, 220); // The thumbnail of the right view.
  desktop.resize(1200, 880);
  desktop.wait_for_colour(220, 30, 30, 480 * 400); // More than the preview had room for.
  desktop.press({"alt+v", "End", "alt+m", "Down"});
  desktop.wait_for_colour(220, 30, 220); // A colour anaglyph has the left view's red and the right view's blue.
  desktop.press({"alt+x", "ctrl+a", "2", "0", "Tab"});
  desktop.close_with("alt+o");

  desktop.focus("^Open cancelled.mpo$");
  desktop.press({"alt+v", "Home"});
  desktop.close_with("Escape");
  desktop.focus("^Open again.mpo$");
  desktop.close_with("alt+o");
  desktop.focus("^Open panorama.mpo$");
  desktop.close_with("alt+o");

  desktop.focus("^Open views.mpo$");
  desktop.press({"alt+v", "Home", "Down", "alt+e", "Home", "alt+r", "End", "alt+p", "Home"});
  desktop.close_with("alt+o");

  desktop.focus("^Open askew.mpo$");
  desktop.press({"alt+v", "Home", "alt+p", "Down", "alt+x", "ctrl+a", "1", "5", "Tab"});
  desktop.close_with("alt+o");

  desktop.focus("^Open raw.crw$");
  desktop.press({"alt+u", "ctrl+a", "minus", "1", "Tab"});
  desktop.close_with("alt+o");

  desktop.focus("^Open hdr.jpg$");
  desktop.press({"alt+v", "End", "alt+i", "ctrl+a", "1", "period", "5", "Tab"});
  desktop.wait_for_colour(255, 130, 0);
  desktop.close_with("alt+o");
}

void answer_export_dialogs(gimp::Desktop& desktop) {
  desktop.focus("^Export Image as MPO$");
  desktop.press({"alt+t", "Down", "Down", "alt+r", "alt+q", "ctrl+a", "2", "0", "Tab"});
  desktop.close_with("alt+e");
  desktop.focus("^Export Image as SSI$");
  desktop.press({"alt+a", "End"});
  desktop.close_with("alt+e");
  for (const char* key : {"Return", "alt+o"}) {
    desktop.focus("^Overwrite the Original");
    desktop.close_with(key);
  }
}

struct Session {
  gimp::Script script;
  std::string saved_settings;

  Session() {
    const Bytes colours =
        build_mpo({disparity_image(plain_colour(220, 30, 30), 1), disparity_image(plain_colour(30, 30, 220), 2)});
    for (const char* name : {"colours.mpo", "cancelled.mpo", "again.mpo", "kept.mpo", "overwritten.mpo"})
      script.folder.write(name, colours);
    script.folder.write("askew.mpo", fujifilm_pair(gimp::wall(0), gimp::wall(1, 5), 0));
    script.folder.write("hdr.jpg", gain_map_photo(decode_jpeg(plain_colour(200, 80, 0)),
                                                  decode_jpeg(plain_colour(255, 255, 255)).as_grey()));
    script.folder.write("plain.mpo", plain_jpeg().bytes);
    for (const Sample& sample : {stereo_mpo(), panorama_mpo(), multi_view_mpo(5), raw_crw()})
      script.folder.write(sample);
    script.first_files = {"hdr.jpg"};
    write_steps(script);

    gimp::Desktop desktop(script);
    answer_import_dialogs(desktop);
    answer_export_dialogs(desktop);
    saved_settings = desktop.finish();
  }
};

/// Runs once, also if it fails: a second try would only wait as long again.
const Session& session() {
  static const auto once = std::async(std::launch::deferred, [] { return std::make_unique<Session>(); }).share();
  return *once.get();
}

const gimp::Script& run() {
  return session().script;
}

} // namespace

BOOST_AUTO_TEST_CASE(a_file_with_nothing_to_choose_opens_at_once) {
  BOOST_TEST(run().image("nothing to choose").layers.size() == 1U);
}

BOOST_AUTO_TEST_CASE(view_and_mix_are_remembered_but_a_manual_parallax_is_not) {
  for (const char* step : {"anaglyph", "remembered"})
    BOOST_TEST_CONTEXT(step << ": " << run().result(step).messages) {
      const gimp::Xcf image = run().image(step);
      BOOST_TEST(image.layers.size() == 1U);
      // A shift that was set by hand suits only its own photo.
      const int width = step == std::string("anaglyph") ? 300 : 320;
      BOOST_TEST(image.width == width);
      BOOST_TEST(mean_difference(image.layers.at(0).picture,
                                 decode_jpeg(plain_colour(220, 30, 220)).cropped(0, 0, width, 240)) < 3);
      BOOST_TEST(!contains(run().result(step).messages, "CRITICAL"));
    }
  BOOST_TEST(contains(session().saved_settings, "polyframe-mpo-import"));
}

BOOST_AUTO_TEST_CASE(cancel_opens_nothing) {
  BOOST_TEST(!std::filesystem::exists(run().folder.path("cancelled.xcf")));
}

BOOST_AUTO_TEST_CASE(a_remembered_view_that_does_not_fit_gives_the_frames) {
  BOOST_TEST(run().image("does not fit").layers.size() == 3U);
}

BOOST_AUTO_TEST_CASE(any_two_views_make_a_pair) {
  const Sample views = multi_view_mpo(5);
  BOOST_TEST(run().image("pair").layers.at(0).picture == beside(views.frames[0].picture, views.frames[4].picture));
}

BOOST_AUTO_TEST_CASE(layers_stay_level_when_the_automatic_plane_is_nudged) {
  const gimp::Xcf image = run().image("nudged");
  BOOST_TEST_REQUIRE(image.layers.size() == 2U);
  const int width = image.width - 1; // The scene is one pixel from the plane.
  BOOST_TEST(mean_difference(image.layers[0].picture.cropped(1, 0, width, image.height),
                             image.layers[1].picture.cropped(0, 0, width, image.height)) < 4);
}

BOOST_AUTO_TEST_CASE(raw_controls_start_at_the_cameras_look) {
  BOOST_TEST(run().image("raw").layers.at(0).picture == run().image("raw by option").layers.at(0).picture);
}

BOOST_AUTO_TEST_CASE(the_hdr_view_is_linear_light_with_its_profile) {
  const gimp::Xcf image = run().image("hdr");
  BOOST_TEST(image.linear);
  BOOST_TEST(image.parasites.contains("icc-profile"));
  // sRGB's 200 and 80, with 1.5 of the map's 2 stops.
  BOOST_TEST(image.layers.at(0).floats.at(0) == 0.5776 * std::exp2(1.5), boost::test_tools::tolerance(0.03));
  BOOST_TEST(image.layers.at(0).floats.at(1) == 0.0802 * std::exp2(1.5), boost::test_tools::tolerance(0.03));
  BOOST_TEST(contains(run().result("hdr").messages, "above white"));
}

BOOST_AUTO_TEST_CASE(type_quality_and_arrangement_are_used) {
  const Bytes chosen = run().written("chosen.mpo");
  BOOST_TEST(support::exiftool(chosen)["MPImage1:MPImageType"] == std::to_string(0x020003));
  BOOST_TEST(chosen.size() < stereo_mpo().bytes.size() * 3 / 4);
  BOOST_TEST(support::djpeg(read_file(run().folder.path("repeated.mpo"))) == support::djpeg(chosen));
  BOOST_TEST(support::exiftool(run().written("chosen.ssi"))["Stim:ImageArrangement"] == "1");
}

BOOST_AUTO_TEST_CASE(a_pair_is_overwritten_by_its_anaglyph_only_when_the_user_says_so) {
  const Bytes original = read_file(run().folder.path("colours.mpo"));
  BOOST_TEST((read_file(run().folder.path("kept.mpo")) == original));
  BOOST_TEST((run().written("overwritten.mpo") != original));
}

BOOST_AUTO_TEST_SUITE_END()
