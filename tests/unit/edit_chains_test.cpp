#include <cmath>
#include <random>

#include "editor.h"
#include "fixtures/scene.h"

using namespace unit;

namespace {

/// Gives every frame the same one to four edits, as one `convert` command does.
class RandomChain {
public:
  explicit RandomChain(unsigned seed) : random_(seed) {}

  std::string apply(Editor& editor) {
    std::string names;
    for (int count = pick(1, 4); count > 0; --count)
      names += apply_one(editor) + " ";
    return names;
  }

  std::string apply_untraceable(Editor& editor) {
    const int amount = pick(10, 45);
    const std::array<std::pair<const char*, std::function<void(Edited&)>>, 4> edits{
        {{"roll ", [=](Edited& frame) { frame.roll(frame.picture.width * amount / 100); }},
         {"barrel ", [=](Edited& frame) { frame.barrel(amount / 300.0); }},
         {"blur ", [=](Edited& frame) { frame.blur(0, 0, frame.picture.width, frame.picture.height, amount); }},
         {"replace ",
          [=](Edited& frame) { frame.picture = texture(frame.picture.width, frame.picture.height, amount); }}}};
    const auto& [name, edit] = edits.at(pick(0, 3));
    editor.each(edit);
    return name;
  }

private:
  // The standard's distributions differ between libraries.
  int pick(int low, int high) { return low + static_cast<int>(random_() % static_cast<unsigned>(high - low + 1)); }

  std::string apply_one(Editor& editor) {
    const int width = editor.layers[0].picture.width;
    const int height = editor.layers[0].picture.height;
    const auto each = [&](const char* name, const std::function<void(Edited&)>& edit) {
      editor.each(edit);
      return name;
    };
    switch (pick(0, 9)) {
    case 0:
    case 1: {
      const int columns = width * pick(60, 95) / 100;
      const int rows = height * pick(60, 95) / 100;
      const int x = pick(0, width - columns);
      const int y = pick(0, height - rows);
      return each("crop", [=](Edited& frame) { frame.crop(x, y, columns, rows); });
    }
    case 2:
      return each("resize", [percent = pick(60, 130)](Edited& frame) {
        const auto scaled = [&](int side) { return std::max(1, (side * percent + 50) / 100); };
        frame.resize(scaled(frame.picture.width), scaled(frame.picture.height));
      });
    case 3:
      return each("flop", [](Edited& frame) { frame.flop(); });
    case 4:
      return each("flip", [](Edited& frame) { frame.flip(); });
    case 5:
      return each("turn", [](Edited& frame) { frame.turn(); });
    case 6:
      return each("straighten", [degrees = pick(-30, 30) / 10.0](Edited& frame) { frame.straighten(degrees); });
    case 7:
      return each("gamma", [gamma = pick(60, 180) / 100.0](Edited& frame) { frame.gamma(gamma); });
    case 8:
      return each("caption", [=](Edited& frame) { frame.black_box(width / 8, height * 4 / 5, width / 2, height / 8); });
    default:
      editor.strip();
      return "strip";
    }
  }

  std::mt19937 random_;
};

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr unsigned chain_count = 5; // Each takes ten times as long.
#else
constexpr unsigned chain_count = 40;
#endif

} // namespace

BOOST_AUTO_TEST_SUITE(edit_chains)

BOOST_AUTO_TEST_CASE(maps_stay_in_place) {
  const Picture view = texture(480, 360);
  const Picture map = ruler_map(120, 90);
  const std::array files{Editor(gain_map_photo(view, map)), Editor(gain_map_photo(scene(480, 360), map, Hdr::iso)),
                         Editor(portrait_photo(view, map, map)),
                         Editor(lens_blur_photo(view, encode_jpeg(map, {.quality = 97}), view)),
                         Editor(dynamic_depth_photo(scene(480, 360), view, map))};
  unsigned left_out = 0;
  for (unsigned seed = 0; seed < chain_count; ++seed) {
    Editor editor = files.at(seed % files.size());
    const std::string chain = RandomChain(seed).apply(editor);
    BOOST_TEST_CONTEXT("seed " << seed << ": " << chain) {
      const Saved saved = editor.save();
      const auto frames = saved.file.frames();
      if (frames.size() == 1) {
        EXPECT_TEXT(saved.warnings, "map is left out");
        ++left_out;
      }
      // After a crop, the corners of a straightened picture are smeared over what the original shows there.
      const bool smears = contains(chain, "crop") && contains(chain, "straighten");
      BOOST_TEST((smears || contains(chain, "caption") || !contains(saved.warnings, "filled in")), saved.warnings);
      for (std::size_t i = 1; i < frames.size(); ++i)
        if (frames[i].role != polyframe::Role::auxiliary)
          EXPECT_BELOW(misplacement(pixels(saved.file, i), 120, 90, editor.layers[0]), 0.5);
    }
  }
  EXPECT_BELOW(left_out, 3);
}

BOOST_AUTO_TEST_CASE(what_cannot_be_traced_is_never_written_in_silence) {
  const Editor file(gain_map_photo(texture(480, 360), ruler_map(120, 90)));
  for (unsigned seed = 0; seed < chain_count / 2; ++seed) {
    Editor editor = file;
    RandomChain random(seed + 2000);
    std::string chain = random.apply_untraceable(editor);
    chain += random.apply(editor);
    BOOST_TEST_CONTEXT("seed " << seed << ": " << chain) {
      const Saved saved = editor.save();
      if (saved.file.frames().size() == 1)
        EXPECT_TEXT(saved.warnings, "the gain map is left out");
      else if (!contains(saved.warnings, "its maps are filled in"))
        EXPECT_BELOW(misplacement(pixels(saved.file, 1), 120, 90, editor.layers[0]), 0.5);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_wall_keeps_its_distance_from_the_screen_plane) {
  const auto [left, right] = wall_pair(480, 360, 30);
  const std::array files{Editor(fujifilm_pair(left, right, 2.5)), Editor(nintendo_pair(left, right, 6))};
  unsigned checked = 0;
  for (unsigned seed = 0; seed < chain_count; ++seed) {
    Editor editor = files.at(seed % 2);
    const std::string chain = RandomChain(seed + 1000).apply(editor);
    BOOST_TEST_CONTEXT("seed " << seed << ": " << chain) {
      const Format format = seed % 4 < 3 ? Format::mpo : Format::ssi;
      const Saved saved = editor.save({}, format);
      const Spot from = editor.layers[0].source({0, 0});
      const Spot to = editor.layers[0].source({1, 0});
      if (std::abs(to.y - from.y) > std::abs(to.x - from.x)) {
        EXPECT_TEXT(saved.warnings, "no longer a stereo pair");
        continue;
      }
      EXPECT_SAME(saved.warnings, "");
      // As the viewer sees it, with the stored plane applied.
      const Picture both =
          pixels(open(saved.bytes, format == Format::mpo ? "a.mpo" : "a.ssi", {{"view", "side-by-side"}}));
      const int half = both.width / 2;
      const int seen = disparity_of(both.cropped(0, 0, half, both.height), both.cropped(half, 0, half, both.height));
      EXPECT_BELOW(std::abs(seen - (30 - 12) / std::abs(to.x - from.x)), 1.3);
      ++checked;
    }
  }
  EXPECT_BELOW(chain_count / 2.0, checked);
}

BOOST_AUTO_TEST_SUITE_END()
