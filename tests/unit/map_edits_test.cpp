#include "editor.h"
#include "fixtures/scene.h"

using namespace unit;

namespace {

Bytes hdr_shot(Hdr kind = Hdr::ultra_hdr) {
  return gain_map_photo(texture(640, 480), ruler_map(160, 120), kind);
}

double gain_map_offset(const Saved& saved, const Editor& editor) {
  return misplacement(pixels(saved.file, 1), 160, 120, editor.layers[0]);
}

Bytes blurred_shot() {
  return lens_blur_photo(texture(320, 240), encode_jpeg(ruler_map(160, 120), {.quality = 97}), texture(320, 240, 2));
}

/// The frames of the file's MP index, as ExifTool finds them.
std::map<std::string, std::string> second_image_tags(const Bytes& file) {
  const auto tags = support::exiftool(file);
  return support::exiftool(
      slice(file, std::stoul(tags.at("MPImage2:MPImageStart")), std::stoul(tags.at("MPImage2:MPImageLength"))));
}

} // namespace

BOOST_AUTO_TEST_SUITE(map_edits)

BOOST_AUTO_TEST_CASE(an_untouched_file_keeps_everything) {
  const Picture view = texture(320, 240);
  for (const Bytes& file : {hdr_shot(), hdr_shot(Hdr::iso), hdr_shot(Hdr::apple), blurred_shot(),
                            portrait_photo(view, ruler_map(80, 60), ruler_map(160, 120)), vr180_photo(view, view),
                            dynamic_depth_photo(view, texture(320, 240, 2), ruler_map(80, 60))}) {
    const File before = open(file);
    const Saved saved = Editor(file).save();
    EXPECT_SAME(saved.warnings, "");
    EXPECT_SAME(labels(saved.file), labels(before));
    for (std::size_t i = 0; i < before.frames().size(); ++i) {
      EXPECT_SAME(pixels(saved.file, i), pixels(before, i));
      EXPECT_SAME(property(saved.file, i, "Storage"), property(before, i, "Storage"));
    }
  }
  const Bytes unknown = join({text("MAKER DATA"), Bytes(3000, 7)});
  for (const auto& [file, tail] :
       {std::pair{motion_photo(view), video_clip()}, {join({hdr_shot(), unknown}), unknown}}) {
    const Saved saved = Editor(file).save();
    EXPECT_SAME(saved.warnings, "");
    BOOST_TEST((slice(saved.bytes, saved.bytes.size() - tail.size(), tail.size()) == tail));
    EXPECT_SAME(property(saved.file, 0, "Video"), property(open(file), 0, "Video"));
  }
}

BOOST_AUTO_TEST_CASE(a_map_that_changed_alone_is_written_as_given) {
  Editor editor(hdr_shot());
  editor.layers[1].gamma(2).black_box(10, 10, 40, 40);
  const Saved saved = editor.save();
  EXPECT_SAME(saved.warnings, "");
  EXPECT_SAME(pixels(saved.file, 0), editor.layers[0].picture);
  EXPECT_BELOW(mean_difference(pixels(saved.file, 1), editor.layers[1].picture), 1);
  BOOST_TEST(holds(saved.bytes, "Item:Length=\"" + support::exiftool(saved.bytes).at("MPImage2:MPImageLength") + '"'));
}

BOOST_AUTO_TEST_CASE(a_crop_takes_its_part_of_every_map) {
  Editor editor(portrait_photo(texture(640, 480), ruler_map(160, 120), ruler_map(320, 240)));
  const Saved saved = editor.each([](Edited& frame) { frame.crop(320, 200, 300, 200); }).save();
  EXPECT_SAME(saved.warnings, "");
  EXPECT_BELOW(mean_difference(pixels(saved.file, 1), ruler_map(160, 120).cropped(80, 50, 75, 50)), 1.5);
  EXPECT_BELOW(mean_difference(pixels(saved.file, 2), ruler_map(320, 240).cropped(160, 100, 150, 100)), 1.5);
}

BOOST_AUTO_TEST_CASE(tone_edits_do_not_reach_a_map) {
  const Saved saved = Editor(hdr_shot()).each([](Edited& frame) { frame.gamma(1.8); }).save();
  EXPECT_SAME(saved.warnings, "");
  EXPECT_SAME(pixels(saved.file, 1), pixels(open(hdr_shot()), 1));
}

BOOST_AUTO_TEST_CASE(lost_work_on_a_map_is_named_and_as_given_keeps_it) {
  Editor editor(hdr_shot());
  editor.layers[0].gamma(1.5);
  editor.layers[1].black_box(40, 30, 50, 40);
  EXPECT_TEXT(editor.save().warnings, "edits=as-given");
  EXPECT_BELOW(gain_map_offset(editor.save(), editor), 0.25);
  const Saved given = editor.save({.edits = polyframe::Edits::as_given});
  EXPECT_SAME(given.warnings, "");
  EXPECT_BELOW(mean_difference(pixels(given.file, 1), editor.layers[1].picture), 1);
}

BOOST_AUTO_TEST_CASE(a_painted_layer_is_kept_and_only_moved) {
  Editor editor(hdr_shot());
  editor.layers[0].crop(160, 120, 400, 320);
  editor.layers[1].black_box(60, 50, 30, 20);
  const Saved saved = editor.save({.edited_one_by_one = true});
  EXPECT_SAME(saved.warnings, "");
  EXPECT_BELOW(mean_difference(pixels(saved.file, 1), editor.layers[1].picture.cropped(40, 30, 100, 80)), 2);
}

BOOST_AUTO_TEST_CASE(a_geometry_from_the_host_needs_no_detail) {
  Editor editor(gain_map_photo(Picture(640, 480), ruler_map(160, 120)));
  editor.layers[0].crop(40, 80, 400, 200);
  editor.frames[0].geometry = polyframe::Affine::shift(-40, -80);
  EXPECT_BELOW(gain_map_offset(editor.save(), editor), 0.25);
}

BOOST_AUTO_TEST_CASE(a_blank_picture_is_verified_as_a_resize_and_as_nothing_else) {
  Editor editor(gain_map_photo(Picture(640, 480), ruler_map(160, 120)));
  const Saved resized =
      editor.each([](Edited& frame) { frame.resize(frame.picture.width / 2, frame.picture.height / 2); }).save();
  EXPECT_SAME(resized.warnings, "");
  EXPECT_BELOW(gain_map_offset(resized, editor), 0.5);

  const Saved cropped = editor.each([](Edited& frame) { frame.crop(20, 0, 100, 240); }).save();
  EXPECT_TEXT(cropped.warnings, "the gain map is left out");
  EXPECT_SAME(cropped.file.frames().size(), 1);
  BOOST_TEST(!holds(cropped.bytes, "hdrgm:Version"));
}

BOOST_AUTO_TEST_CASE(what_a_map_means_survives_stripping) {
  const auto halve = [](Edited& frame) { frame.resize(frame.picture.width / 2, frame.picture.height / 2); };
  for (const Hdr kind : {Hdr::ultra_hdr, Hdr::iso, Hdr::apple}) {
    const Saved saved = Editor(hdr_shot(kind)).each(halve).strip().save();
    EXPECT_PROPERTIES(saved.file, 1,
                      {{"GainMapMax", "2"}, {"GainMapKind", property(open(hdr_shot(kind)), 1, "GainMapKind")}});
    BOOST_TEST(!holds(saved.bytes, "Test Camera"));
  }
  const Bytes ultra = Editor(hdr_shot()).strip().save().bytes;
  EXPECT_TAGS(support::exiftool(ultra), {{"XMP-hdrgm:Version", "1.0"}});
  EXPECT_TAGS(second_image_tags(ultra), {{"XMP-hdrgm:GainMapMax", "2"}});

  const Bytes portrait = portrait_photo(texture(320, 240), ruler_map(80, 60), ruler_map(160, 120));
  EXPECT_TAGS(second_image_tags(Editor(portrait).each(halve).strip().save().bytes),
              {{"XMP-apdi:AuxiliaryImageType", "disparity"}, {"XMP-apdi:FloatMaxValue", "4"}});
  const Saved blurred = Editor(blurred_shot()).strip().save();
  EXPECT_SAME(labels(blurred.file), "Picture, Depth");
  EXPECT_TAGS(support::exiftool(blurred.bytes), {{"XMP-GDepth:Format", "RangeInverse"}, {"XMP-GDepth:Far", "20"}});
  BOOST_TEST(!holds(Editor(motion_photo(texture(64, 48))).strip().save().bytes, "VIDEO"));
}

BOOST_AUTO_TEST_CASE(hidden_copies_go_when_the_picture_changes) {
  const Picture view = texture(320, 240);
  for (const Bytes& file : {blurred_shot(), dynamic_depth_photo(view, view, ruler_map(160, 120))}) {
    Editor editor(file);
    editor.layers[0].black_box(100, 80, 60, 60);
    const Saved saved = editor.save();
    EXPECT_TEXT(saved.warnings, "the original image is left out");
    EXPECT_SAME(labels(saved.file), "Picture, Depth");
    BOOST_TEST((!holds(saved.bytes, "GImage:") && !holds(saved.bytes, "original_image")));
    BOOST_TEST(saved.bytes.size() < file.size() - encode_jpeg(view).size() / 2);
  }
  const Saved still = Editor(motion_photo(view)).each([](Edited& frame) { frame.black_box(100, 80, 60, 60); }).save();
  EXPECT_TEXT(still.warnings, "the video is left out");
  BOOST_TEST((!holds(still.bytes, "VIDEO") && !holds(still.bytes, "MotionPhoto")));
}

BOOST_AUTO_TEST_CASE(a_preview_in_a_maker_note_goes_when_the_picture_changes) {
  const Bytes preview = encode_jpeg(texture(64, 48));
  const Bytes note = join({text("Settings before"), preview, text("Settings after")});
  Editor editor(with_segments(encode_jpeg(texture(320, 240)), {exif_segment(exif({.maker_note = note}))}));
  BOOST_TEST(holds(editor.save().bytes, std::string(note.begin(), note.end())));
  editor.layers[0].black_box(100, 80, 60, 60);
  BOOST_TEST(holds(editor.save().bytes, "Settings before" + std::string(preview.size(), '\0') + "Settings after"));
}

BOOST_AUTO_TEST_CASE(a_picture_alone_points_at_nothing) {
  const Picture view = texture(320, 240);
  for (const Bytes& file : {hdr_shot(), hdr_shot(Hdr::iso), blurred_shot(), vr180_photo(view, view),
                            dynamic_depth_photo(view, view, ruler_map(80, 60))}) {
    const Saved saved = Editor(file).keep_only(0).save();
    EXPECT_SAME(saved.file.frames().size(), 1);
    for (const char* mark :
         {"hdrgm:Version", "21496", "Container:Directory", "GDepth:Format", "GImage:Mime", "DepthURI", "MPF"})
      BOOST_TEST(!holds(saved.bytes, mark), mark);
  }
}

BOOST_AUTO_TEST_CASE(a_changed_file_is_not_taken_for_the_one_that_was_read) {
  Editor editor(hdr_shot());
  editor.each([](Edited& frame) { frame.gamma(1.2); });
  const File other = open(gain_map_photo(texture(640, 480, 9), texture(160, 120, 5).as_grey()));
  for (std::size_t i = 0; i < 2; ++i)
    editor.frames[i].origins = {{other, i}};
  const Saved saved = editor.save();
  EXPECT_SAME(labels(saved.file), "Picture");
  EXPECT_TEXT(saved.warnings, "the gain map is left out");
}

BOOST_AUTO_TEST_CASE(the_plan_tells_what_encoding_will_do) {
  using Fate = polyframe::PlannedFrame::Fate;
  Editor editor(blurred_shot());
  editor.layers[0].crop(0, 0, 200, 240);
  const polyframe::WritePlan planned = plan(Format::mpo, editor.outgoing());
  BOOST_TEST_REQUIRE(planned.frames.size() == 3U);
  BOOST_TEST((planned.frames[0].fate == Fate::compressed && planned.frames[1].fate == Fate::redrawn &&
              planned.frames[2].fate == Fate::left_out));
  const Saved saved = editor.save();
  BOOST_TEST(
      (planned.frames[1].size == polyframe::Size{100, 120} && saved.file.frames()[1].size == planned.frames[1].size));
  BOOST_TEST_REQUIRE(planned.warnings.size() == 1U);
  EXPECT_SAME(saved.warnings, planned.warnings[0] + "\n");
  EXPECT_TEXT(error_of([&] { std::ignore = plan(Format::ssi, editor.outgoing()); }), "exactly two views");
}

BOOST_AUTO_TEST_SUITE_END()
