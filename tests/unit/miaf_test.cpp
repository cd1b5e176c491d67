#include "editor.h"
#include "fixtures/heif_builder.h"
#include "fixtures/light.h"
#include "fixtures/scene.h"

using namespace unit;

namespace {

const Bytes& heic_of_a_phone() {
  static const Bytes file = phone_heic(scene(320, 240), ruler_map(80, 64), scene_depth(96, 72));
  return file;
}

Bytes heif_alone(const Picture& picture, const HeifCoding& coding = {}, const std::vector<Bytes>& properties = {}) {
  HeifBuilder file;
  return file.build(file.add_image(picture, coding, properties));
}

/// As Exif defines its orientations.
Picture turned_upright(const Picture& stored, int orientation) {
  Edited edited(stored);
  if (orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8)
    edited.flop();
  if (orientation == 3 || orientation == 4 || orientation == 5 || orientation == 8)
    edited.flip();
  return orientation >= 5 ? edited.turn().picture : edited.picture;
}

} // namespace

BOOST_AUTO_TEST_SUITE(miaf)

BOOST_AUTO_TEST_CASE(a_phone_picture_has_its_maps_and_their_meaning) {
  const File file = open(heic_of_a_phone(), "a.heic");
  BOOST_TEST((file.format() == Format::miaf && !file.warning()));
  BOOST_TEST(!identify(*polyframe::memory_source(heic_of_a_phone(), "a.heic")));
  EXPECT_SAME(labels(file), "Picture, Gain map, Depth, Matte");
  EXPECT_PROPERTIES(file, 1, {{"GainMapKind", "ISO 21496-1"}, {"GainMapMax", "2"}, {"Codec", "HEVC"}});
  EXPECT_PROPERTIES(file, 2, {{"DepthKind", "disparity"}, {"DepthNear", "4"}});
  EXPECT_TAGS(tags_of(file, 0), {{"IFD0:Model", "Test Camera"}});
  EXPECT_BELOW(mean_difference(pixels(file), scene(320, 240)), 3);
  EXPECT_BELOW(mean_difference(pixels(file, 1), ruler_map(80, 64)), 1);
  EXPECT_BELOW(levels_apart(pixels(open(heic_of_a_phone(), "a.heic", {{"view", "hdr"}, {"transfer", "pq"}})),
                            with_gain(pixels(file), pixels(file, 1)).as_pq()),
               16);
}

BOOST_AUTO_TEST_CASE(every_coding_gives_the_picture_back) {
  const Picture picture = scene(16, 12).shrunk(128, 96);
  for (const bool av1 : {false, true})
    for (HeifCoding coding : {HeifCoding{.chroma = 444},
                              {.chroma = 422, .matrix = 1, .full_range = false},
                              {.bits = 10, .matrix = 9},
                              {.bits = 12, .chroma = 444, .full_range = false}})
      for (const Picture& wanted : {picture, picture.as_grey()}) {
        coding.av1 = av1;
        if (av1 && coding.bits == 10) // libheif 1.15 cannot encode that.
          coding.bits = 12;
        const Picture got = pixels(open(heif_alone(wanted, coding)));
        BOOST_TEST((got.bits == (coding.bits > 8 ? 16 : 8) && got.channels == wanted.channels));
        BOOST_TEST(mean_difference(got, wanted) < 1.5,
                   av1 << ", " << coding.bits << " bits, " << coding.chroma << ": " << mean_difference(got, wanted));
      }
}

BOOST_AUTO_TEST_CASE(windows_and_threads_change_no_pixel) {
  const File file = open(heic_of_a_phone());
  const Picture whole = decode(file, 0, {}, 1, 1).picture;
  EXPECT_SAME(decode(file, 0, {}, 1, 4).picture, whole);
  for (const polyframe::Rect window : {polyframe::Rect{101, 77, 99, 101}, {101, 178, 219, 62}, {319, 239, 1, 1}})
    EXPECT_SAME(decode(file, 0, window).picture, whole.cropped(window.x, window.y, window.width, window.height));
  EXPECT_BELOW(mean_difference(decode(file, 0, {}, 4).picture, whole.shrunk(80, 60)), 0.6);
}

BOOST_AUTO_TEST_CASE(a_crop_is_applied_and_turns_are_the_orientation) {
  const Bytes aperture = box_of_numbers("clap", {100, 1, 60, 1, -6, 1, 10, 1});
  const Picture stored = pixels(open(heif_alone(scene(128, 96)))).cropped(8, 28, 100, 60);
  for (std::uint8_t turns = 0; turns < 4; ++turns)
    for (const int axis : {-1, 0, 1}) {
      std::vector<Bytes> steps{aperture, box("irot", {turns})};
      Edited wanted(stored);
      for (int i = 0; i < 3 * turns; ++i)
        wanted.turn();
      if (axis >= 0) {
        steps.push_back(box("imir", Bytes(1, axis)));
        axis == 0 ? wanted.flip() : wanted.flop();
      }
      const File file = open(heif_alone(scene(128, 96), {}, steps));
      EXPECT_SAME(pixels(file), stored);
      EXPECT_SAME(turned_upright(stored, file.frames()[0].orientation), wanted.picture);
    }
}

BOOST_AUTO_TEST_CASE(colours_come_from_a_profile_or_from_code_points) {
  const auto profile_name = [](const Bytes& body) {
    return tags_of(open(heif_alone(scene(64, 64), {}, {box("colr", body)})), 0)["ICC_Profile:ProfileDescription"];
  };
  EXPECT_SAME(profile_name(join({text("prof"), icc_profile()})), "Polyframe test");
  EXPECT_SAME(profile_name(join({text("nclx"), {0, 12, 0, 13, 0, 6, 0x80}})), "Display P3");
  EXPECT_SAME(profile_name(join({text("nclx"), {0, 9, 0, 16, 0, 6, 0x80}})), "BT.2100 PQ");
  EXPECT_SAME(profile_name(join({text("nclx"), {0, 1, 0, 13, 0, 6, 0x80}})), "");
}

BOOST_AUTO_TEST_CASE(an_hdr_base_is_read_by_its_curve) {
  HeifBuilder file;
  const Picture signal = with_gain(scene(128, 96), ruler_map(64, 64)).as_pq().as_rgb8();
  const int base = file.add_image(signal, {.av1 = true, .bits = 12, .chroma = 444},
                                  {box("colr", join({text("nclx"), {0, 9, 0, 16, 0, 6, 0x80}}))});
  const int map = file.add_image(ruler_map(64, 64), {.av1 = true, .bits = 12}, {}, true);
  const Bytes numbers = box_of_numbers("", {2, 1, 0, 1, 0, 1, 2, 1, 1, 1, 0, 1, 0, 1});
  file.refer("dimg", file.add("tmap", join({Bytes(5), {0x40}, slice(numbers, 4, 56)})), {base, map});
  const auto at_headroom = [&](const char* stops) {
    return pixels(open(file.build(base), "a.avif", {{"view", "hdr"}, {"transfer", "pq"}, {"headroom", stops}}));
  };
  EXPECT_BELOW(mean_difference(at_headroom("2"), signal), 1);
  EXPECT_BELOW(mean_difference(at_headroom("0"), with_gain(scene(128, 96), ruler_map(64, 64), {.weight = 0}).as_pq()),
               1.2);
}

BOOST_AUTO_TEST_CASE(other_items_get_their_roles_or_are_named) {
  HeifBuilder file;
  const int picture = file.add_image(scene(128, 96));
  file.refer("thmb", file.add_image(scene(64, 64)), {picture});
  for (const char* type : {"urn:mpeg:hevc:2015:auxid:1", "tag:apple.com,2023:photo:aux:styledeltamap"})
    file.refer("auxl", file.add_image(ruler_map(64, 64), {}, {auxiliary_type(type)}, true), {picture});
  const int overlay = file.add("iovl", Bytes(18), {box_of_numbers("ispe", {0, 128, 96})});
  file.refer("dimg", overlay, {picture});
  file.add_image(scene(64, 64), {}, {box("abcd", {})});
  const File opened = open(file.build(picture));
  EXPECT_SAME(labels(opened), "Picture, Alpha, Auxiliary, Thumbnail");
  BOOST_TEST((opened.frames()[1].parent == 0U && opened.frames()[3].parent == 0U));
  EXPECT_TEXT(opened.warning().value_or(""), "a derived image of the kind iovl is not supported");
  EXPECT_TEXT(opened.warning().value_or(""), "its property abcd is not supported");
  EXPECT_TEXT(error_of(join({box("ftyp", text("avis    msf1")), box("moov", {})})),
              "an image sequence is not supported");
}

BOOST_AUTO_TEST_CASE(parts_cover_the_file_and_name_its_video) {
  const File file = open(join({heic_of_a_phone(), box("mpvd", video_clip())}));
  EXPECT_PROPERTIES(file, 0, {{"Video", "video/mp4"}});
  const std::vector<polyframe::FilePart> parts = file.parts();
  BOOST_TEST((parts.back().kind == polyframe::FilePart::Kind::video && file.bytes_of(parts.back()) == video_clip()));
  BOOST_TEST(std::ranges::count(parts, polyframe::FilePart::Kind::unknown, &polyframe::FilePart::kind) == 0);
  EXPECT_TEXT(Editor(join({heic_of_a_phone(), box("mpvd", video_clip())})).save().warnings, "video");
}

BOOST_AUTO_TEST_CASE(damage_costs_only_what_it_touches) {
  HeifBuilder builder;
  const int grid = builder.add_grid(scene(256, 128), 128);
  builder.refer("thmb", builder.add_image(scene(64, 64)), {grid});
  const Bytes whole = builder.build(grid);
  const Picture left_tile = pixels(open(whole)).cropped(0, 0, 128, 128);

  const Bytes cut = slice(whole, 0, whole.size() - builder.items.back().data.size() - 10);
  std::ranges::fill(builder.items[2].data, 0x55);
  for (const Bytes& bytes : {cut, builder.build(grid)}) {
    const Decoded got = decode(open(bytes), 0);
    EXPECT_SAME(got.picture.cropped(0, 0, 128, 128), left_tile);
    BOOST_TEST(got.picture.at(200, 60) == 128);
    EXPECT_TEXT(got.warning, "grey");
    BOOST_TEST(property(open(bytes, "a.heic", {{"check", "data"}}), 0, "Damages") != "0");
  }
  EXPECT_SAME(labels(open(cut)), "Picture");
  EXPECT_TEXT(error_of(slice(whole, 0, 200)), "cut off");
}

BOOST_AUTO_TEST_CASE(limits_hold_before_anything_is_decoded) {
  HeifBuilder file;
  file.add_image(scene(640, 480));
  file.items[0].properties[1] = box_of_numbers("ispe", {0, 60000, 60000});
  EXPECT_TEXT(error_of(file.build(1)), "max-megapixels");
  file.items[0].properties[1] = box_of_numbers("ispe", {0, 64, 64});
  EXPECT_TEXT(error_of(file.build(1)), "larger than the file says");
  EXPECT_TEXT(open(heic_of_a_phone(), "a.heic", {{"max-frames", "9"}}).warning().value_or("none"), "none");
  EXPECT_TEXT(error_of(heic_of_a_phone(), "a.heic", {{"max-frames", "2"}}), "max-frames");
}

BOOST_AUTO_TEST_CASE(a_spatial_photo_is_a_pair_with_a_screen_plane) {
  const auto [left, right] = wall_pair(256, 128, 8);
  const Bytes file = spatial_heic(left, right);
  EXPECT_SAME(labels(open(file)), "Left, Right");
  EXPECT_SAME(disparity_of(pixels(open(file), 0), pixels(open(file), 1)), 8);
  EXPECT_PROPERTIES(open(file), 1,
                    {{"BaselineLength", "0.063774"}, {"FieldOfView", "80"}, {"DisparityAdjustment", "2.93"}});
  EXPECT_SAME(screen_plane(file), 8); // 2.93% of 256

  const Saved mpo = Editor(file).save();
  EXPECT_SAME(mpo.warnings + labels(mpo.file), "Left, Right");
  EXPECT_PROPERTIES(mpo.file, 1, {{"BaselineLength", "0.063774"}, {"MPType", "disparity"}});
  EXPECT_SAME(screen_plane(mpo.bytes), 8);

#ifdef _WIN32 // It has no HEVC encoder.
  EXPECT_TEXT(error_of([&] { std::ignore = Editor(file).save({}, Format::miaf); }), "libheif-1.dll beside the program");
#else
  const Saved again = Editor(file).save({}, Format::miaf);
  for (const bool is_right : {false, true})
    for (const Bytes& apples : apple_spatial_properties(is_right))
      BOOST_TEST(carries(again.bytes, apples));
  // tan(40 degrees) / 2 is tan(22.76 degrees).
  EXPECT_TEXT(property(Editor(file).each([](Edited& eye) { eye.crop(64, 0, 128, 128); }).save({}, Format::miaf).file, 0,
                       "FieldOfView"),
              "45.5");
#endif
}

BOOST_AUTO_TEST_CASE(a_flat_primary_picture_is_no_view) {
  HeifBuilder file;
  const int flat = file.add_image(scene(128, 96));
  file.group("ster", {file.add_image(scene(64, 64, -0.1)), file.add_image(scene(64, 64, 0.1))});
  EXPECT_SAME(labels(open(file.build(flat))), "Left, Right, Flat");
  EXPECT_SAME(open(file.build(flat), "a.heic", {{"frames", "main"}}).frames()[0].size.width, 128);
  EXPECT_SAME(open(file.build(flat), "a.heic", {{"view", "side-by-side"}}).frames()[0].size.height, 64);
  const Saved mpo = Editor(file.build(flat)).save();
  EXPECT_SAME(labels(mpo.file), "Left, Right");
  EXPECT_TEXT(mpo.warnings, "the flat picture is left out");
}

#ifndef _WIN32 // It has no HEVC encoder.
BOOST_AUTO_TEST_CASE(any_size_and_orientation_is_written_as_libheif_reads_it) {
  for (int orientation = 1; orientation <= 8; ++orientation) {
    Editor editor(stereo_mpo().bytes);
    editor.each([&](Edited& eye) { eye.resize(orientation == 1 ? 601 : 99, 75); });
    for (polyframe::FrameToWrite& frame : editor.frames) {
      frame.frame.orientation = orientation;
      frame.size_as_read.reset(); // Or a new orientation would count as an edit.
    }
    const Saved saved = editor.save({.quality = 90, .field_of_view = 20}, Format::miaf);
    EXPECT_SAME(saved.file.frames()[1].orientation, orientation);
    EXPECT_BELOW(std::abs(std::stod(property(saved.file, 0, "FieldOfView")) - 20), 1e-4);
    const std::vector<Picture> read = libheif_pictures(saved.bytes);
    for (const std::size_t eye : {0, 1}) {
      EXPECT_BELOW(mean_difference(pixels(saved.file, eye), editor.layers[eye].picture), 5);
      if (orientation == 1 || orientation == 6) // Releases of libheif differ in which axis imir names.
        EXPECT_BELOW(mean_difference(read.at(eye), turned_upright(editor.layers[eye].picture, orientation)), 6);
    }
  }
}
#endif

BOOST_AUTO_TEST_SUITE_END()
