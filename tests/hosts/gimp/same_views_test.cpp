#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <sstream>

#include "fixtures/second_shot.h"
#include "script.h"

BOOST_AUTO_TEST_SUITE(same_views)

BOOST_AUTO_TEST_CASE(gdal_imagemagick_and_gimp_give_the_same_pixels) {
  using support::Command;
  const std::map<std::string, std::size_t> frame_counts{{"view=eyes align=yes match-colors=yes parallax=auto", 2},
                                                        {"view=wiggle align=yes", 2},
                                                        {"view=anaglyph align=yes", 1},
                                                        {"view=interlaced align=yes", 1},
                                                        {"view=side-by-side half=yes", 1}};
  gimp::Script script;
  const std::string pair = script.folder.write("pair.mpo", fixtures::hand_held_mpo({5, 2, -2, 0.5, 0, 0.8}));
  for (const auto& [settings, count] : frame_counts)
    script.add(settings, "(keep (open-with " + gimp::quote(settings) + R"( "pair.mpo")))");
  script.run();

  for (const auto& [settings, count] : frame_counts) {
    BOOST_TEST_INFO_SCOPE(settings);
    Command convert{"convert"}, translate{"gdal_translate", "-q", "-of", "PNM"};
    std::istringstream words(settings);
    for (std::string word; words >> word;) {
      convert.insert(convert.end(), {"-define", "mpo:" + word});
      std::replace(word.begin(), std::ranges::find(word, '='), '-', '_');
      translate.insert(translate.end(), {"-oo", word});
    }
    convert.insert(convert.end(), {pair, "-depth", "8", "ppm:-"});
    const std::vector<fixtures::Picture> frames = support::parse_pnm(support::output_of(convert));
    const std::vector<gimp::Layer> layers = script.image(settings).layers;
    BOOST_TEST_REQUIRE((frames.size() == count && layers.size() == count));
    for (std::size_t i = 0; i < count; ++i) {
      BOOST_TEST(std::ranges::count(layers, frames[i], &gimp::Layer::picture) == 1);
      Command command = translate;
      command.insert(command.end(), {"MPO:" + std::to_string(i + 1) + ":" + pair, script.folder.path("frame.ppm")});
      support::output_of(command);
      const fixtures::Bytes ppm = fixtures::read_file(command.back());
      BOOST_TEST(support::parse_pnm({ppm.begin(), ppm.end()}).at(0) == frames[i]);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
