#include <cstdlib>

#include "helpers.h"

using namespace unit;

namespace {

using Given = std::vector<polyframe::OptionValue>;

struct SiteDefaults {
  explicit SiteDefaults(const char* text) { setenv("POLYFRAME_OPTIONS", text, 1); }
  SiteDefaults(const SiteDefaults&) = delete;
  SiteDefaults& operator=(const SiteDefaults&) = delete;
  ~SiteDefaults() { unsetenv("POLYFRAME_OPTIONS"); }
};

polyframe::Opened open_at_site(const char* site, const Sample& sample, const Given& given = {}) {
  const SiteDefaults defaults(site);
  return polyframe::open_with_defaults(polyframe::memory_source(sample.bytes, sample.name), std::nullopt, given);
}

polyframe::WriteOptions write_at_site(const char* site, const Sample& sample, const Given& given = {}) {
  const SiteDefaults defaults(site);
  const File file = open(sample);
  std::vector<polyframe::FrameToWrite> frames;
  frames.reserve(file.frames().size());
  for (std::size_t i = 0; i < file.frames().size(); ++i)
    frames.push_back(polyframe::copy_frame(file, i));
  return polyframe::write_options_with_defaults(frames, given);
}

} // namespace

BOOST_AUTO_TEST_SUITE(defaults)

BOOST_AUTO_TEST_CASE(frames_main_is_the_representative_alone) {
  for (const Sample& sample : all_samples()) {
    const File file = open(sample, {{"frames", "main"}});
    const ExpectedFrame& wanted = sample.frames[sample.representative];
    EXPECT_SAME(labels(file), wanted.label);
    BOOST_CHECK(file.representative() == 0 && !file.frames()[0].parent);
    if (wanted.exact)
      EXPECT_SAME(pixels(file), wanted.picture);
  }
}

BOOST_AUTO_TEST_CASE(a_given_option_wins) {
  const Sample pair = stereo_mpo();
  const polyframe::Opened plain = open_at_site(" Frames=main\tquality=80 ", pair);
  EXPECT_SAME(labels(plain.file), "Left");
  BOOST_CHECK((plain.defaults == Given{{"frames", "main"}}));
  EXPECT_SAME(labels(open_at_site("frames=main", pair, {{"FRAMES", "all"}}).file), "Left, Right");
  EXPECT_SAME(labels(open_at_site("frames=main", pair, {{"view", "anaglyph"}}).file), "Anaglyph");
  EXPECT_SAME(labels(open_at_site("view=anaglyph", pair, {{"frames", "all"}}).file), "Left, Right");
  BOOST_CHECK(write_at_site("quality=80 frames=main", pair).quality == 80);
  BOOST_CHECK(write_at_site("quality=80", pair, {{"quality", "60"}}).quality == 60);
}

BOOST_AUTO_TEST_CASE(a_default_that_does_not_fit_is_passed_over) {
  const Sample pair = stereo_mpo();
  const polyframe::Opened single = open_at_site("view=anaglyph frames=pictures", phone_jpeg());
  BOOST_CHECK(single.options.view == polyframe::View::frames && single.file.frames().size() == 1);
  BOOST_CHECK((single.defaults == Given{{"frames", "pictures"}}));
  BOOST_CHECK((open_at_site("pair=0,3 view=anaglyph", pair).defaults == Given{{"view", "anaglyph"}}));
  EXPECT_PROPERTIES(open_at_site("pair=0,3 view=anaglyph", multi_view_mpo(5)).file, 0, {{"Pair", "0,3"}});

  BOOST_CHECK(write_at_site("type=multi-angle", pair).type == polyframe::MpType::multi_angle);
  BOOST_CHECK(!write_at_site("type=multi-angle", phone_jpeg()).type);
  BOOST_CHECK(!write_at_site("type=baseline", pair).type);
}

BOOST_AUTO_TEST_CASE(limits_and_given_options_are_never_passed_over) {
  EXPECT_TEXT(error_of([] { open_at_site("view=mosaic max-frames=1", stereo_mpo()); }), "max-frames");
  EXPECT_TEXT(error_of([] { open_at_site("crop=yes", stereo_mpo(), {{"view", "mosaic"}}); }), "does not fit");
}

BOOST_AUTO_TEST_CASE(a_mistake_names_the_variable) {
  const Sample pair = stereo_mpo();
  for (const char* site : {"frames", "frame=main", "frames=some", "quality=0"}) {
    EXPECT_TEXT(error_of([&] { open_at_site(site, pair, {{"frames", "all"}}); }), "option: POLYFRAME_OPTIONS: ");
    EXPECT_TEXT(error_of([&] { write_at_site(site, pair); }), "option: POLYFRAME_OPTIONS: ");
  }
}

BOOST_AUTO_TEST_CASE(plain_options_know_no_site) {
  const SiteDefaults site("frames=main nonsense");
  EXPECT_SAME(labels(open(stereo_mpo())), "Left, Right");
}

BOOST_AUTO_TEST_SUITE_END()
