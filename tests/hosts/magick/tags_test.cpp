#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

struct Tagging : Workspace {
  /// Of each image.
  [[nodiscard]] std::string tag(const std::string& name, const std::string& file) const {
    return shell("exiftool -ee -a -n -s3 -" + name + " " + file + " | xargs printf '%s;'");
  }
};

BOOST_FIXTURE_TEST_SUITE(tags, Tagging)

BOOST_AUTO_TEST_CASE(tags_that_are_set_are_written_or_refused) {
  write(stereo_mpo());
  shell("convert stereo.mpo +adjoin mpo:%d.jpg");
  for (const std::string input : {"0.jpg 1.jpg", "mpo:0.jpg mpo:1.jpg", "stereo.mpo", "stereo.mpo -resize 50%",
                                  "stereo.mpo miff:- | convert -quiet miff:-", "rose: rose:"}) {
    BOOST_TEST_INFO_SCOPE(input);
    shell("convert " + input + " -set mpo:BaselineLength 0.065 -set mpo:convergenceangle 1.5 a.mpo");
    BOOST_TEST(tag("BaselineLength -ConvergenceAngle", "a.mpo") == "0.065;0.065;1.5;1.5;");
    shell("convert " + input + " -set ssi:ViewType pop-up -set ssi:CropOffsetY -2 a.ssi");
    BOOST_TEST(tag("ViewType -CropYOffset", "a.ssi") == "1;-2;");
  }
  shell("convert 0.jpg '(' 1.jpg -set mpo:YawAngle 20 ')' angles.mpo");
  BOOST_TEST(tag("MPImageType -YawAngle", "angles.mpo") == "131075;131075;20;");
  refuses("convert stereo.mpo -set mpo:YawAngle 20 a.mpo", "YawAngle cannot be set to '20': it needs type=multi-angle");
}

BOOST_AUTO_TEST_CASE(a_panorama_runs_as_the_photographer_saw_it) {
  const Picture whole = scene(200, 120);
  write("whole.jpg", encode_jpeg(whole, {.quality = 100, .h_sampling = 1}));
  // What undoes each Exif orientation.
  for (const auto& [orientation, undo] : std::map<int, std::string>{
           {2, "-flop"}, {3, "-rotate 180"}, {5, "-transpose"}, {6, "-rotate -90"}, {8, "-rotate 90"}}) {
    BOOST_TEST_INFO_SCOPE("orientation " << orientation);
    std::vector<MpImage> tiles;
    for (int i = 0; i < 3; ++i) {
      const Picture tile = frames("whole.jpg -crop 80x120+" + std::to_string(60 * i) + "+0 +repage " + undo).at(0);
      tiles.push_back(panorama_tile(encode_jpeg(tile), i + 1, 0x00030001, i == 0 ? 0 : 20, 80, 0, 120));
      tiles.back().segments = {exif_segment(exif({.orientation = orientation}))};
    }
    write("a.mpo", build_mpo(tiles));
    shell("convert a.mpo -auto-orient upright.mpo");
    for (const std::string recipe : {"-define mpo:view=mosaic a.mpo -auto-orient", "a.mpo -flatten -auto-orient",
                                     "-define mpo:view=mosaic upright.mpo"})
      BOOST_TEST(mean_difference(frames(recipe).at(0), whole) < 4, recipe);
  }
}

BOOST_AUTO_TEST_SUITE_END()
