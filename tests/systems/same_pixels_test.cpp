#include <boost/test/unit_test.hpp>

#include "fixtures/carried_builder.h"
#include "fixtures/heif_builder.h"
#include "fixtures/light.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "fixtures/second_shot.h"
#include "support/process.h"
#include "systems/views.h"

using namespace fixtures;

namespace {

void expect_as_on_x86(const Bytes& file, const std::string& name, const std::vector<std::string>& options = {}) {
  support::Command judge{"native_judge", "views", name};
  judge.insert(judge.end(), options.begin(), options.end());
  const std::string here = systems::checksums_of_views(file, name, options), there = support::output_of(judge, file);
  BOOST_CHECK_MESSAGE(!here.empty() && here == there, name << ' ' << judge.back() << " has here\n"
                                                           << here << "and on x86-64 Linux\n"
                                                           << there);
}

} // namespace

BOOST_AUTO_TEST_SUITE(same_pixels)

// Developed raw data is left out: LibRaw's arithmetic differs between systems.
BOOST_AUTO_TEST_CASE(every_view_of_every_format) {
  for (const std::vector<Sample>& samples : {all_samples(), carried_samples(), {phone_jpeg(), stereo_jps()}})
    for (const Sample& sample : samples)
      if (std::ranges::all_of(sample.frames, &ExpectedFrame::exact))
        expect_as_on_x86(sample.bytes, sample.name);
      else
        expect_as_on_x86(sample.bytes, sample.name, {"view=sensor"});
}

BOOST_AUTO_TEST_CASE(hevc_and_av1) {
  expect_as_on_x86(phone_heic(scene(320, 240), ruler_map(80, 64), scene_depth(96, 72)), "phone.heic");
  expect_as_on_x86(spatial_heic(scene(256, 128, -0.1), scene(256, 128, 0.1)), "spatial.heic");
  HeifBuilder deep;
  expect_as_on_x86(deep.build(deep.add_image(scene(128, 96), {.av1 = true, .bits = 12, .chroma = 444})), "deep.avif");
}

BOOST_AUTO_TEST_CASE(hdr_in_each_transfer) {
  for (const Hdr kind : {Hdr::ultra_hdr, Hdr::iso, Hdr::apple})
    for (const char* transfer : {"transfer=linear", "transfer=pq", "transfer=hlg"})
      expect_as_on_x86(gain_map_photo(scene(320, 240), ruler_map(80, 60), kind), "hdr.jpg", {"view=hdr", transfer});
}

BOOST_AUTO_TEST_CASE(measured_stereo_views) {
  const Bytes pair = hand_held_mpo({.shift = 3, .roll = 0.6, .zoom = 1, .exposure = 1.2});
  for (const char* option : {"parallax=auto", "parallax=near", "match-colors=yes", "screen=500x300"})
    expect_as_on_x86(pair, "hand-held.mpo", {"view=anaglyph", option});
#ifndef _WIN32 // There, a rare pixel of the fitted warp differs by one level.
  expect_as_on_x86(pair, "hand-held.mpo", {"view=anaglyph", "align=yes"});
#endif
}

BOOST_AUTO_TEST_SUITE_END()
