#include "fixtures/editing.h"
#include "fixtures/heif_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

BOOST_FIXTURE_TEST_SUITE(miaf, Workspace)

BOOST_AUTO_TEST_CASE(a_heic_becomes_an_hdr_jpeg_with_its_depth_and_mattes) {
  write("a.heic", phone_heic(texture(384, 256), ruler_map(96, 64), ruler_map(192, 128)));
  const std::string listing = "identify -format '%m %[frame:role] %w, ' ";
  const std::string whole = "MIAF picture 384, MIAF gain-map 96, MIAF depth 192, MIAF matte 192, ";
  BOOST_TEST(shell(listing + "miaf:a.heic") == whole);
  BOOST_TEST(shell(listing + "mpo:a.heic") == whole);

  shell("convert miaf:a.heic -auto-orient -crop 256x192+64+32 +repage -resize 50% mpo:a.jpg");
  BOOST_TEST(shell(listing + "mpo:a.jpg") == "MPO picture 128, MPO gain-map 32, MPO depth 64, MPO matte 64, ");
  BOOST_TEST(misplacement(support::djpeg(text(shell("exiftool -b -MPImage3 a.jpg"))), 192, 128,
                          Edited(texture(384, 256)).crop(64, 32, 256, 192).resize(128, 96)) < 0.4);
  BOOST_TEST(
      shell(
          "identify -format '%[mpo:GainMapMax] ' 'mpo:a.jpg[1]'; identify -format '%[mpo:DepthNear]' 'mpo:a.jpg[2]'") ==
      "2 4");
}

BOOST_AUTO_TEST_CASE(unasked_the_hosts_own_reader_keeps_it) {
  write("a.heic", spatial_heic(scene(128, 128), scene(128, 128)));
  BOOST_TEST(shell("identify -format '%m' 'a.heic[0]'") == "HEIC");
}

BOOST_AUTO_TEST_CASE(a_policy_against_heic_holds_under_our_names_too) {
  write("a.heic", spatial_heic(scene(128, 128), scene(128, 128)));
  write("policy.xml", text(R"(<policymap><policy domain="coder" rights="none" pattern="HEIC"/></policymap>)"));
  for (const std::string name : {"miaf:a.heic", "mpo:a.heic"})
    refuses("MAGICK_CONFIGURE_PATH=$PWD convert " + name + " null:", "security policy");
}

BOOST_AUTO_TEST_CASE(an_mpo_becomes_a_spatial_photo_and_comes_back) {
  const auto [left, right] = wall_pair(600, 200, 12);
  write("a.mpo", fujifilm_pair(left, right, 2));
  BOOST_TEST(contains(warning("convert a.mpo miaf:a.heic"), "60 degrees"));
  const std::vector<Picture> eyes = libheif_pictures(bytes("a.heic"));
  BOOST_TEST(disparity_of(eyes.at(0), eyes.at(1)) == 12);
  BOOST_TEST(tags("a.heic").at("IFD0:Model") == "Test Camera");

  shell("convert miaf:a.heic b.mpo");
  const std::vector<Picture> back = frames("b.mpo");
  BOOST_TEST(disparity_of(back.at(0), back.at(1)) == 12);
  for (const std::string name : {"a.mpo", "miaf:a.heic", "b.mpo"}) {
    BOOST_TEST(shell("identify -format '%[mpo:BaselineLength]' '" + name + "[1]'") == "0.077");
    BOOST_TEST(shell("identify -define mpo:view=anaglyph -format '%[mpo:Parallax]%[miaf:Parallax]' -quiet " + name) ==
               shell("identify -define mpo:view=anaglyph -format '%[mpo:Parallax]' a.mpo"));
  }
}

BOOST_AUTO_TEST_CASE(the_lens_comes_from_exif_or_from_the_user) {
  write("l.jpg", encode_jpeg(scene(300, 200, -0.1)));
  write("r.jpg", encode_jpeg(scene(300, 200, 0.1)));
  const std::string values = "; identify -format '%[miaf:FieldOfView] %[mpo:BaselineLength]' 'miaf:a.heic[1]'";
  shell("exiftool -q -FocalLengthIn35mmFormat=18 l.jpg r.jpg");
  BOOST_TEST(contains(warning("convert l.jpg r.jpg miaf:a.heic"), "65 mm"));
  BOOST_TEST(shell("convert l.jpg r.jpg -set mpo:BaselineLength 0.1 miaf:a.heic" + values).starts_with("90.0"));
  BOOST_TEST(shell("convert l.jpg r.jpg -set mpo:BaselineLength 0.1 -define miaf:field-of-view=45 miaf:a.heic" +
                   values) == "45 0.1");
  refuses("convert l.jpg miaf:no.heic", "own HEIC writer");
  refuses("convert l.jpg '(' r.jpg -resize 50% ')' miaf:no.heic", "alike in size");
}

BOOST_AUTO_TEST_CASE(without_a_codec_listing_works_and_the_rest_names_the_package) {
  write("a.heic", spatial_heic(scene(128, 128), scene(128, 128)));
  write(stereo_mpo());
  const std::string without =
      "mkdir -p none; touch none/libde265.so.0 none/libheif.so.1; export LD_LIBRARY_PATH=$PWD/none; ";
  BOOST_TEST(shell(without + "identify -ping -format '%l ' miaf:a.heic") == "Left Right ");
  refuses(without + "convert miaf:a.heic null:", "libde265-0");
  refuses(without + "convert stereo.mpo miaf:b.heic", "libheif1");
}

BOOST_AUTO_TEST_SUITE_END()
