#include "fixtures/editing.h"
#include "fixtures/jpeg_builder.h"
#include "fixtures/light.h"
#include "fixtures/phone_builder.h"
#include "fixtures/png_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

namespace {

struct HdrPhoto : Workspace {
  HdrPhoto() {
    write("a.jpg", gain_map_photo(scene(160, 120), ruler_map(40, 30)));
    light = with_gain(support::djpeg(bytes("a.jpg")), support::djpeg(text(shell("exiftool -b -MPImage2 a.jpg"))));
  }

  bool has_hdri = contains(shell("convert -version"), "HDRI");
  LightField light;
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(phone, Workspace)

BOOST_AUTO_TEST_CASE(embedded_frames_are_what_exiftool_extracts_once_asked_for) {
  write("blur.jpg", lens_blur_photo(texture(160, 120), encode_png(ruler_map(80, 60)), texture(320, 240, 2)));
  write("vr.jpg", vr180_photo(scene(160, 120, -0.06), scene(160, 120, 0.06)));
  shell("exiftool -b -DepthImage blur.jpg >depth.png; exiftool -b -ImageData blur.jpg >original.jpg; "
        "exiftool -b -ImageData vr.jpg >right.jpg");
  BOOST_TEST((frames("mpo:blur.jpg mpo:vr.jpg") == frames("blur.jpg depth.png original.jpg vr.jpg right.jpg")));
  BOOST_TEST(shell("identify -format '%[frame:role] %l,' mpo:blur.jpg mpo:vr.jpg") ==
             "picture Picture,depth Depth,auxiliary Original,picture Left,picture Right,");
  BOOST_TEST(shell("identify -format '%[mpo:DepthKind] %[mpo:DepthFar]' 'mpo:blur.jpg[1]'") == "inverse 20");
}

BOOST_FIXTURE_TEST_CASE(pq_has_its_profile_and_is_the_default_without_hdri, HdrPhoto) {
  shell(std::string("convert -define mpo:view=hdr ") + (has_hdri ? "-define mpo:transfer=pq " : "") +
        "mpo:a.jpg pq.tif");
  BOOST_TEST(levels_apart(support::parse_pnm(shell("convert pq.tif ppm:-")).at(0), light.as_pq()) < 16);
  BOOST_TEST(tags("pq.tif")["ICC_Profile:ProfileDescription"] == "BT.2100 PQ");
}

BOOST_FIXTURE_TEST_CASE(linear_light_is_whole_or_warns_of_clipping, HdrPhoto) {
  const support::Outcome outcome =
      attempt("convert -define mpo:view=hdr -define mpo:transfer=linear mpo:a.jpg "
              "-set colorspace sRGB -define quantum:format=floating-point -depth 32 rgb:-");
  BOOST_TEST(contains(outcome.err, "highlights are clipped") == !has_hdri);
  for (float& sample : light.samples)
    sample = has_hdri ? sample : std::min(sample, 1.F);
  BOOST_TEST(stops_apart(LightField::unpack(text(outcome.out), 160, 120), light) < 0.003);
}

BOOST_AUTO_TEST_CASE(hdr_without_a_map_says_why) {
  write(plain_jpeg());
  refuses("convert -define mpo:view=hdr mpo:" + plain_jpeg().name + " out.tif", "no gain map");
}

BOOST_AUTO_TEST_SUITE_END()
