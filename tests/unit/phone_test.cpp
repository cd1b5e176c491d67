#include "editor.h"
#include "fixtures/png_builder.h"
#include "fixtures/scene.h"

using namespace unit;

namespace {

const std::string depth_uri = R"("http://ns.google.com/photos/1.0/depthmap/")";

Picture extracted_jpeg(const Bytes& file, const std::string& tag) {
  return support::djpeg(text(support::output_of({"exiftool", "-b", "-" + tag, "-"}, file)));
}

Picture fine_depths() {
  Picture depths(40, 30, 1, 16);
  for (std::size_t i = 0; i < depths.samples.size(); ++i)
    depths.samples[i] = static_cast<std::uint16_t>(53 * i);
  return depths;
}

Bytes photo_with_xmp(const std::string& description, const std::string& prolog = "") {
  return with_segments(encode_jpeg(texture(64, 48)),
                       {xmp_segment(prolog + R"(<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)" +
                                    description + "</r:RDF>")});
}

} // namespace

BOOST_AUTO_TEST_SUITE(phone)

BOOST_AUTO_TEST_CASE(images_in_xmp_are_those_that_exiftool_extracts) {
  const Bytes blurred = lens_blur_photo(texture(320, 240), encode_jpeg(ruler_map(160, 120)), texture(640, 480, 2));
  const File file = open(blurred, "a.jpg");
  EXPECT_SAME(labels(file), "Picture, Depth, Original");
  EXPECT_SAME(pixels(file, 1), extracted_jpeg(blurred, "DepthImage"));
  EXPECT_SAME(pixels(file, 2), extracted_jpeg(blurred, "ImageData"));
  EXPECT_PROPERTIES(file, 1,
                    {{"DepthKind", "inverse"}, {"DepthUnit", "metres"}, {"DepthNear", "1.5"}, {"DepthFar", "20"}});
  BOOST_TEST(!identify(*polyframe::memory_source(blurred, "a.jpg")).has_value());
}

BOOST_AUTO_TEST_CASE(a_png_map_keeps_its_depth_through_an_edit) {
  for (const Picture& depths : {fine_depths(), ruler_map(40, 30), texture(40, 30)})
    EXPECT_SAME(pixels(open(lens_blur_photo(texture(64, 48), encode_png(depths), texture(64, 48))), 1), depths);

  Editor editor(lens_blur_photo(texture(320, 240), encode_png(fine_depths()), texture(64, 48)));
  editor.layers[0].crop(80, 40, 160, 160);
  EXPECT_SAME(pixels(editor.save().file, 1), fine_depths().cropped(10, 5, 20, 20));
}

BOOST_AUTO_TEST_CASE(dynamic_depth_items_follow_the_picture) {
  const Picture original = texture(320, 240, 2);
  const Bytes portrait = dynamic_depth_photo(texture(320, 240), original, ruler_map(80, 60));
  for (const Bytes& file : {portrait, join({portrait, text("appended by an app")})}) {
    EXPECT_SAME(labels(open(file)), "Picture, Original, Depth");
    EXPECT_SAME(pixels(open(file), 1), support::djpeg(encode_jpeg(original)));
    EXPECT_BELOW(mean_difference(pixels(open(file), 2), ruler_map(80, 60)), 1);
  }
  EXPECT_PROPERTIES(open(portrait), 2, {{"DepthKind", "linear"}, {"DepthNear", "0.5"}, {"DepthFar", "8"}});
  EXPECT_TEXT(open(slice(portrait, 0, portrait.size() - 200)).warning().value_or(""), "cut off");
}

BOOST_AUTO_TEST_CASE(apples_disparity_has_the_same_names) {
  const File file = open(portrait_photo(texture(64, 48), ruler_map(32, 24), ruler_map(32, 24)));
  EXPECT_SAME(labels(file), "Picture, Depth, Matte");
  EXPECT_PROPERTIES(file, 1,
                    {{"DepthKind", "disparity"}, {"DepthUnit", "diopters"}, {"DepthNear", "4"}, {"DepthFar", "0.25"}});
}

BOOST_AUTO_TEST_CASE(a_vr180_photo_is_a_pair) {
  const Bytes photo = vr180_photo(scene(160, 120, -0.06), scene(160, 120, 0.06));
  EXPECT_SAME(labels(open(photo)), "Left, Right");
  EXPECT_SAME(pixels(open(photo, "a.jpg", {{"view", "side-by-side"}})),
              beside(support::djpeg(photo), extracted_jpeg(photo, "ImageData")));
}

BOOST_AUTO_TEST_CASE(a_video_is_no_frame_but_is_named) {
  const Bytes photo = motion_photo(texture(64, 48));
  EXPECT_SAME(labels(open(photo)), "Picture");
  EXPECT_PROPERTIES(open(photo), 0, {{"Video", "video/mp4"}, {"VideoSize", std::to_string(video_clip().size())}});
  EXPECT_PROPERTIES(open(slice(photo, 0, photo.size() - video_clip().size())), 0,
                    {{"Video", "absent"}, {"MissingItem1", "MotionPhoto"}});
}

BOOST_AUTO_TEST_CASE(xmp_is_read_by_namespace_and_not_by_its_text) {
  const std::string data = base64(encode_png(ruler_map(16, 12)));
  const std::vector<std::string> maps{
      "<r:Description xmlns:z=" + depth_uri + " z:Mime='image/png' z:Data='" + data + "'/>",
      "<r:Description><Mime xmlns=" + depth_uri + ">image/png</Mime><q:Data xmlns:q=" + depth_uri + ">\n" +
          data.substr(0, 60) + "&#10;" + data.substr(60) + "</q:Data></r:Description>"};
  const std::vector<std::string> lookalikes{
      "<r:Description xmlns:GDepth='urn:other' GDepth:Mime='image/png' GDepth:Data='" + data + "'/>",
      "<!-- xmlns:GDepth=" + depth_uri + " GDepth:Data=\"" + data + "\" -->"};
  for (const std::string& description : maps)
    EXPECT_SAME(pixels(open(photo_with_xmp(description)), 1), ruler_map(16, 12));
  for (const std::string& description : lookalikes)
    EXPECT_SAME(labels(open(photo_with_xmp(description))), "Picture");
}

BOOST_AUTO_TEST_CASE(extended_xmp_comes_in_any_order_and_a_lost_part_is_named) {
  const Picture depths = texture(400, 100);
  std::vector<Bytes> segments =
      extended_xmp_segments("xmlns:D=" + depth_uri + " D:Mime='image/png'",
                            "xmlns:D=" + depth_uri + " D:Data='" + base64(encode_png(depths)) + "'");
  BOOST_TEST_REQUIRE(segments.size() > 3U);
  std::ranges::reverse(segments);
  EXPECT_SAME(pixels(open(with_segments(encode_jpeg(texture(64, 48)), segments)), 1), depths);

  segments.erase(segments.begin() + 1);
  const File lacking = open(with_segments(encode_jpeg(texture(64, 48)), segments));
  EXPECT_SAME(labels(lacking), "Picture");
  EXPECT_TEXT(lacking.warning().value_or(""), "extended XMP is incomplete");
}

BOOST_AUTO_TEST_CASE(entities_and_deep_nests_are_refused) {
  const File entity =
      open(photo_with_xmp("<r:Description xmlns:D=" + depth_uri + " D:Mime='image/png' D:Data='&d;'/>",
                          "<!DOCTYPE r:RDF [<!ENTITY d '" + base64(encode_png(ruler_map(8, 8))) + "'>]>"));
  EXPECT_SAME(labels(entity), "Picture");
  EXPECT_TEXT(entity.warning().value_or(""), "DOCTYPE");

  std::string nest;
  for (int depth = 0; depth < 5000; ++depth)
    nest += "<a>";
  EXPECT_TEXT(open(photo_with_xmp(nest)).warning().value_or(""), "nests deeper than");
}

BOOST_AUTO_TEST_CASE(listing_needs_only_the_header_of_an_image_in_xmp) {
  Bytes png = encode_png(ruler_map(40, 30));
  overwrite(png, 33, Bytes(png.size() - 33, 0x77));
  const File file = open(lens_blur_photo(texture(64, 48), png, texture(64, 48)));
  BOOST_TEST((!file.warning() && file.frames()[1].size == polyframe::Size{40, 30}));
  EXPECT_TEXT(error_of([&] { std::ignore = decode(file, 1); }), "PNG");
}

BOOST_AUTO_TEST_CASE(a_jpeg_that_ends_after_a_few_rows_opens_and_a_vast_claim_does_not) {
  Picture picture(2000, 1504);
  picture.paste(texture(500, 16), 0, 0);
  const Bytes whole = encode_jpeg(picture);
  Bytes cut = slice(whole, 0, find(whole, {0xFF, 0xDA}) + 2000);
  const Decoded decoded = decode(open(cut, "a.jpg"), 0);
  EXPECT_TEXT(decoded.warning, "cut off");
  EXPECT_SAME(decoded.picture, support::parse_pnm(support::run({"djpeg"}, cut).out).at(0));

  overwrite(cut, find(cut, {0xFF, 0xC0}) + 5, join({number(20000, 2, Order::big), number(20000, 2, Order::big)}));
  EXPECT_TEXT(error_of(cut, "a.jpg"), "cannot hold 20000x20000");
}

BOOST_AUTO_TEST_SUITE_END()
