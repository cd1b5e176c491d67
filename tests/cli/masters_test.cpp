#include <cstring>

#include "shelf.h"

BOOST_FIXTURE_TEST_SUITE(masters, Shelf)

BOOST_AUTO_TEST_CASE(png_and_tiff_keep_exif_xmp_iptc_and_the_profile) {
  const std::string long_text(70000, 'x');
  std::vector<Bytes> segments =
      extended_xmp_segments(R"(xmlns:dc="http://purl.org/dc/elements/1.1/" dc:format="short")",
                            R"(xmlns:dc="http://purl.org/dc/elements/1.1/" dc:source=")" + long_text + "\"");
  segments.push_back(icc_segment(icc_profile()));
  write("a.jpg", with_segments(encode_jpeg(scene(64, 48)), {exif_segment(exif({.orientation = 6}))}));
  shell("exiftool -q -overwrite_original -GPSLatitude=48.5 -GPSLatitudeRef=N -IPTC:Keywords=lake -Comment=Grüße a.jpg");
  write("a.jpg", with_segments(bytes("a.jpg"), segments));
  const auto source = tags("a.jpg");
  for (const std::string name : {"a.png", "a.tif"}) {
    shell("polyframe convert a.jpg -o " + name);
    const auto copy = tags(name);
    for (const char* tag : {"IFD0:Model", "IFD0:Orientation", "IFD0:XResolution", "ExifIFD:ExposureTime",
                            "ExifIFD:DateTimeOriginal", "GPS:GPSLatitude", "IPTC:Keywords", "XMP-dc:Format"})
      BOOST_TEST((copy.contains(tag) && copy.at(tag) == source.at(tag)), name << " " << tag);
    BOOST_TEST((copy.at("XMP-dc:Source") == long_text && !copy.contains("XMP-xmpNote:HasExtendedXMP")));
    BOOST_TEST(copy.at(name == "a.png" ? "PNG:Comment" : "IFD0:ImageDescription") == "Grüße");
    BOOST_TEST((taken_out("ICC_Profile", name) == icc_profile()));
    BOOST_TEST(pages(name).at(0) == support::djpeg(bytes("a.jpg")));
  }
  BOOST_TEST(shell("identify -format '%[IPTC:2:25] ' a.png a.tif") == "lake lake ");
  BOOST_TEST(shell("tiffinfo -D a.tif >/dev/null; echo read") == "read\n");
}

BOOST_AUTO_TEST_CASE(a_tiffs_maker_note_stays_readable_in_either_byte_order) {
  for (const Order order : {Order::little, Order::big}) {
    // Canon's offsets count from the start of the Exif data, so the note cannot move.
    const auto with_note = [&](std::size_t at) {
      return exif(
          {.maker_note = ifd({ascii_field(9, "Owner of the camera")}, order, at), .make = "Canon", .order = order});
    };
    const std::size_t at = find(with_note(0), ifd({ascii_field(9, "Owner of the camera")}, order, 0));
    const Bytes photo = gain_map_photo(texture(64, 48), ruler_map(32, 24));
    write("hdr.jpg", photo);
    write("tags.exif", with_note(at));
    shell(
        "exiftool -q -overwrite_original '-EXIF<=tags.exif' hdr.jpg;"
        "polyframe convert hdr.jpg --view hdr --transfer pq -fo a.tif; polyframe convert hdr.jpg --view hdr -fo a.png");
    BOOST_TEST(tags("a.tif").at("Canon:OwnerName") == "Owner of the camera");
    BOOST_TEST(pages("a.tif").at(0) == pages("a.png").at(0));
  }
}

BOOST_AUTO_TEST_CASE(a_raw_file_becomes_a_master) {
  const Sample raw = add(raw_crw());
  shell("polyframe convert raw.crw -o a.tif; polyframe convert raw.crw -o a.png");
  const std::vector<Picture> master = pages("a.tif");
  BOOST_TEST((master.size() == 1 && master[0].bits == 16 && master[0] == pages("a.png").at(0)));
  BOOST_TEST(correlation(master[0].shrunk(16, 12), raw.frames[0].picture.shrunk(16, 12)) > 0.9);
  const auto copy = tags("a.tif"), source = tags("raw.crw");
  BOOST_TEST(copy.at("ExifIFD:DateTimeOriginal").size() == 19U);
  BOOST_TEST(copy.at("IFD0:Model") == source.at("CanonRaw:Model"));
  BOOST_TEST(copy.at("ICC_Profile:ProfileDescription") == "sRGB");
}

BOOST_AUTO_TEST_CASE(hdr_says_what_its_numbers_are) {
  Picture white(64, 48), map(32, 24, 1);
  std::ranges::fill(white.samples, 255);
  std::ranges::fill(map.samples, 255);
  write("a.jpg", gain_map_photo(white, map));
  shell("polyframe convert a.jpg --view hdr -o a.png; polyframe convert a.jpg --view hdr --resize 50% -o a.tif");
  BOOST_TEST(carries(bytes("a.png"), join({text("cICP"), {9, 16, 0, 1}})));
  BOOST_TEST(std::abs(pages("a.png").at(0).at(9, 9) / 65535.0 - 0.7291) < 0.002); // 812 nits in SMPTE ST 2084.
  BOOST_TEST(!carries(bytes("a.png"), text("hdrgm:Version")));

  const auto linear = tags("a.tif");
  BOOST_TEST(linear.at("IFD0:SampleFormat") == "3 3 3");
  float first = 0;
  std::memcpy(&first, &bytes("a.tif").at(std::stoul(linear.at("IFD0:StripOffsets"))), sizeof first);
  BOOST_TEST(std::abs(first - 4) < 0.01);
  refuses("polyframe convert a.jpg --view hdr --transfer linear -o b.png", "floating-point");
}

BOOST_AUTO_TEST_CASE(a_gain_map_is_made_from_a_view_or_from_a_stored_picture) {
  write("a.jpg", gain_map_photo(scene(128, 96), ruler_map(32, 24)));
  for (const std::string how : {"--view hdr", "--transfer hlg"}) {
    BOOST_TEST(!contains(attempt("polyframe convert a.jpg --maps make -fo b.jpg " + how).err, "no use"));
    BOOST_TEST(std::stod(support::exiftool(taken_out("MPImage2", "b.jpg")).at("XMP-hdrgm:HDRCapacityMax")) > 0.5);
    shell("rm b.jpg");
  }
}

BOOST_AUTO_TEST_CASE(what_has_no_place_is_named) {
  write("a.jpg", phone_jpeg().bytes);
  write("motion.jpg", motion_photo(scene(64, 48)));
  const std::string said = attempt("polyframe convert a.jpg -o a.png").err;
  BOOST_TEST((contains(said, "no place for the gain map") && contains(said, "no place for the depth map")));
  shell("polyframe convert a.jpg --maps none -o b.png; polyframe convert a.jpg --frames depth -o depth.png");
  BOOST_TEST(pages("depth.png").at(0) == support::djpeg(taken_out("MPImage3", "a.jpg")));
  BOOST_TEST(contains(warning("polyframe convert motion.jpg -o a.tif"), "the video"));
  refuses("polyframe convert a.jpg motion.jpg -o c.png", "one picture");
}

BOOST_AUTO_TEST_SUITE_END()
