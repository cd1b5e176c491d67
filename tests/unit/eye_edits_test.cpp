#include "editor.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"

using namespace unit;

namespace {

/// The wall has a disparity of 30, and the screen plane one of 18: the wall stands 12 pixels in front.
Bytes wall_photo() {
  const auto [left, right] = wall_pair(400, 300, 30);
  return fujifilm_pair(left, right, 4.5);
}

int wall_disparity(const Saved& saved) {
  return disparity_of(pixels(saved.file, 0), pixels(saved.file, 1));
}

std::string fujifilm_percent(const Bytes& file) {
  const std::size_t start = std::stoul(support::exiftool(file).at("MPImage2:MPImageStart"));
  return support::exiftool(slice(file, start, file.size() - start))["FujiFilm:Parallax"];
}

} // namespace

BOOST_AUTO_TEST_SUITE(eye_edits)

BOOST_AUTO_TEST_CASE(a_crop_keeps_the_plane_and_a_resize_scales_it) {
  const auto crop = [](Edited& eye) { eye.crop(120, 40, 200, 150); };
  const Saved fujifilm = Editor(wall_photo()).each(crop).save();
  EXPECT_SAME(fujifilm.warnings, "");
  EXPECT_SAME(fujifilm_percent(fujifilm.bytes), "9");

  const auto [left, right] = wall_pair(400, 300, 30);
  Editor nintendo(nintendo_pair(left, right, -21));
  EXPECT_SAME(screen_plane(nintendo.each(crop).save().bytes), -42);
  EXPECT_SAME(screen_plane(nintendo.each([](Edited& eye) { eye.resize(100, 75); }).save().bytes), -21);
}

BOOST_AUTO_TEST_CASE(the_plane_survives_stripping) {
  const Saved saved = Editor(wall_photo()).strip().save();
  BOOST_TEST(!holds(saved.bytes, "FUJIFILM"));
  EXPECT_SAME(screen_plane(saved.bytes), 18);
}

BOOST_AUTO_TEST_CASE(eyes_that_moved_against_each_other_have_set_the_plane) {
  Editor editor(wall_photo());
  editor.layers[0].crop(25, 0, 375, 300);
  editor.layers[1].crop(0, 0, 375, 300);
  const Saved saved = editor.save();
  EXPECT_SAME(saved.warnings, "");
  EXPECT_SAME(fujifilm_percent(saved.bytes), "0");
  EXPECT_SAME(wall_disparity(saved), 5);
}

BOOST_AUTO_TEST_CASE(eyes_that_a_trim_may_have_moved_do_not_lose_the_plane_in_silence) {
  Editor editor(wall_photo());
  editor.layers[0].crop(45, 0, 300, 300);
  editor.layers[1].crop(20, 0, 300, 300);
  const Saved saved = editor.save();
  EXPECT_SAME(saved.warnings, "the stored parallax is set to 0, because the eyes were cut at different places\n");
  EXPECT_SAME(fujifilm_percent(saved.bytes), "0");
}

BOOST_AUTO_TEST_CASE(the_eyes_of_a_vr180_photo_stay_eyes_at_unequal_sizes) {
  const auto [left, right] = wall_pair(400, 300, 10);
  Editor editor(vr180_photo(left, right), "a.jpg");
  editor.each([](Edited& eye) { eye.turn(); });
  editor.layers[1].crop(0, 0, 299, 400);
  EXPECT_TEXT(editor.save().warnings, "no longer a stereo pair");
}

BOOST_AUTO_TEST_CASE(mirrored_eyes_are_exchanged_once) {
  for (const bool upside_down : {false, true})
    for (const bool swapped : {false, true}) {
      Editor editor(wall_photo());
      editor.each([&](Edited& eye) { upside_down ? eye.flop().flip() : eye.flop(); });
      if (swapped)
        editor.swap();
      const Saved saved = editor.save();
      EXPECT_SAME(saved.warnings, "");
      EXPECT_SAME(wall_disparity(saved), 30);
      EXPECT_SAME(fujifilm_percent(saved.bytes), "4.5");
      BOOST_TEST(plan(Format::mpo, editor.outgoing()).eyes_exchanged == !swapped);
    }
  Editor editor(wall_photo());
  EXPECT_SAME(wall_disparity(editor.each([](Edited& eye) { eye.flip(); }).save()), 30);
  EXPECT_SAME(wall_disparity(editor.each([](Edited& eye) { eye.flop(); }).save({.edits = polyframe::Edits::as_given})),
              -30);
}

BOOST_AUTO_TEST_CASE(a_swap_alone_is_obeyed_and_turns_the_plane_over) {
  const Saved saved = Editor(wall_photo()).swap().save();
  EXPECT_SAME(wall_disparity(saved), -30);
  EXPECT_SAME(screen_plane(saved.bytes), -18);
}

BOOST_AUTO_TEST_CASE(a_broken_pair_is_written_with_a_warning) {
  const Saved turned = Editor(wall_photo()).each([](Edited& eye) { eye.turn(); }).save();
  EXPECT_TEXT(turned.warnings, "no longer a stereo pair: after a quarter turn");
  EXPECT_SAME(labels(turned.file), "Left, Right");
  for (const auto& edit : std::vector<std::function<void(Edited&)>>{
           [](Edited& eye) { eye.turn(); }, [](Edited& eye) { eye.flop(); }, [](Edited& eye) { eye.straighten(3); },
           [](Edited& eye) { eye.resize(200, 150); }}) {
    Editor editor(wall_photo());
    edit(editor.layers[0]);
    EXPECT_TEXT(editor.save().warnings, "no longer a stereo pair: the eyes were not");
  }
}

BOOST_AUTO_TEST_CASE(blank_eyes_are_verified_as_a_resize_and_as_nothing_else) {
  Editor editor(nintendo_pair(Picture(400, 300), Picture(400, 300), 10));
  EXPECT_SAME(screen_plane(editor.each([](Edited& eye) { eye.resize(200, 150); }).save().bytes), 10);
  const Saved cropped = editor.each([](Edited& eye) { eye.crop(0, 0, 100, 150); }).save();
  EXPECT_TEXT(cropped.warnings, "the stored parallax is set to 0");
  EXPECT_SAME(screen_plane(cropped.bytes), 0);
}

BOOST_AUTO_TEST_CASE(the_plane_goes_to_ssi_and_jps_and_comes_back) {
  const Saved ssi = Editor(wall_photo()).save({}, Format::ssi);
  EXPECT_SAME(ssi.warnings, "");
  EXPECT_PROPERTIES(ssi.file, 0, {{"CropSizeX", "382"}, {"CropOffsetX", "18"}});
  EXPECT_PROPERTIES(ssi.file, 1, {{"CropOffsetX", "0"}});
  EXPECT_SAME(departures(ssi.bytes, "a.ssi"), "");
  const Saved back = Editor(ssi.bytes, "a.ssi").save();
  EXPECT_SAME(back.warnings, "");
  EXPECT_SAME(screen_plane(back.bytes), 18);

  const Saved jps = Editor(wall_photo()).save({.jps = true}, Format::ssi);
  EXPECT_SAME(wall_disparity(jps), 12);
  EXPECT_SAME(screen_plane(Editor(jps.bytes, "a.jps").save().bytes), 0);
}

BOOST_AUTO_TEST_CASE(a_copy_of_a_jps_keeps_its_layout_flags_and_comment) {
  for (const auto& [layout, flags] : {std::pair{2, 2}, {3, 1}, {3, 4}}) {
    const Bytes marks =
        segment(0xE3, join({text("_JPSJPS_"),
                            {0, 4, 0, static_cast<std::uint8_t>(flags), static_cast<std::uint8_t>(layout), 1, 0, 5},
                            text("Hello")}));
    const Bytes file = with_segments(encode_jpeg(texture(128, 96)), {marks});
    const Saved saved = Editor(file, "a.jps").save({.jps = true}, Format::ssi);
    BOOST_TEST(fixtures::carries(saved.bytes, marks));
    EXPECT_SAME(support::djpeg(saved.bytes), support::djpeg(file));
  }
}

BOOST_AUTO_TEST_CASE(a_first_image_without_a_number_takes_the_free_one) {
  const auto [left, right] = wall_pair(96, 64, 10);
  for (const int second : {1, 2}) {
    MpImage first = disparity_image(encode_jpeg(second == 2 ? left : right), 3 - second);
    first.attributes.erase(first.attributes.begin());
    const File file = open(build_mpo({first, disparity_image(encode_jpeg(second == 2 ? right : left), second)}));
    EXPECT_SAME(labels(file), "Left, Right");
    EXPECT_SAME(disparity_of(pixels(file, 0), pixels(file, 1)), 10);
  }
}

BOOST_AUTO_TEST_CASE(a_vr180_pair_stays_one) {
  const auto [left, right] = wall_pair(320, 240, 12);
  const Saved saved = Editor(vr180_photo(left, right)).each([](Edited& eye) { eye.flop().gamma(1.3); }).save();
  EXPECT_SAME(saved.warnings, "");
  EXPECT_PROPERTIES(saved.file, 1, {{"Storage", "xmp"}});
  EXPECT_SAME(wall_disparity(saved), 12);
}

BOOST_AUTO_TEST_CASE(one_eye_brightened_in_a_layer_editor_is_named) {
  Editor editor(wall_photo());
  editor.layers[0].gamma(1.5);
  EXPECT_TEXT(editor.save({.edited_one_by_one = true}).warnings, "an edit may have reached only one");
  editor.layers[1].gamma(1.5);
  EXPECT_SAME(editor.save({.edited_one_by_one = true}).warnings, "");
}

BOOST_AUTO_TEST_SUITE_END()
