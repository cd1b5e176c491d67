#include <sstream>

#include "fixtures/jpeg_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

namespace {

/// ExifTool writes and reads the positions. Of 640x480 pixels, Ada has 96x96 at 112,72 and Bob 64x96 at 448,312.
struct PositionsWorkspace : Workspace {
  PositionsWorkspace() {
    write("faces.jpg", encode_jpeg(texture(640, 480)));
    write("sphere.jpg", encode_jpeg(texture(640, 320)));
    shell("exiftool -q -overwrite_original -SubjectArea='160 120 96 48' -SubjectLocation='480 360' "
          "-XMP-mwg-rs:RegionInfo='{AppliedToDimensions={W=640,H=480,Unit=pixel},RegionList=["
          "{Name=Ada,Type=Face,Area={X=0.25,Y=0.25,W=0.15,H=0.2,Unit=normalized}},"
          "{Name=Bob Bell,Type=Face,Area={X=0.75,Y=0.75,W=0.1,H=0.2,Unit=normalized}}]}' "
          "-RegionInfoMP='{Regions=[{PersonDisplayName=Ada,Rectangle=0.175|, 0.15|, 0.15|, 0.2},"
          "{PersonDisplayName=Bob Bell,Rectangle=0.7|, 0.65|, 0.1|, 0.2}]}' "
          "-Subject=Ada -Subject='Bob Bell' -Subject=Holiday -HierarchicalSubject='People|Bob Bell' "
          "-IPTC:Keywords='Bob Bell' -IPTC:Keywords=Holiday -PersonInImage='Bob Bell' faces.jpg;"
          "exiftool -q -overwrite_original -ProjectionType=equirectangular -FullPanoWidthPixels=1000 "
          "-FullPanoHeightPixels=500 -CroppedAreaLeftPixels=100 -CroppedAreaTopPixels=60 "
          "-CroppedAreaImageWidthPixels=640 -CroppedAreaImageHeightPixels=320 sphere.jpg");
  }

  void check(const std::string& tags, const std::vector<double>& wanted, double tolerance) const {
    std::string found = shell("exiftool -n -s3 " + tags + " out.jpg");
    std::ranges::replace(found, ',', ' ');
    std::istringstream words(found);
    const std::vector<double> got{std::istream_iterator<double>(words), {}};
    BOOST_TEST(std::ranges::equal(got, wanted, [&](double a, double b) { return std::abs(a - b) <= tolerance; }),
               tags << " are " << found);
  }

  void check_only_ada() const {
    BOOST_TEST(!carries(bytes("out.jpg"), text("Bob Bell")));
    BOOST_TEST(shell("exiftool -s3 -RegionName -RegionPersonDisplayName -Subject -IPTC:Keywords out.jpg") ==
               "Ada\nAda\nAda, Holiday\nHoliday\n");
    check("-SubjectLocation", {}, 0);
  }
};

constexpr const char* mwg_areas = "-RegionAreaX -RegionAreaY -RegionAreaW -RegionAreaH";
constexpr const char* sphere_numbers = "-CroppedAreaLeftPixels -CroppedAreaTopPixels -CroppedAreaImageWidthPixels "
                                       "-CroppedAreaImageHeightPixels -FullPanoWidthPixels -FullPanoHeightPixels";

} // namespace

BOOST_FIXTURE_TEST_SUITE(positions, PositionsWorkspace)

BOOST_AUTO_TEST_CASE(regions_and_the_subject_follow_a_turn_and_a_resize) {
  shell("convert mpo:faces.jpg -rotate 90 -resize 50% mpo:out.jpg");
  check(mwg_areas, {0.75, 0.25, 0.25, 0.75, 0.2, 0.2, 0.15, 0.1}, 0.003);
  check("-RegionRectangle", {0.65, 0.175, 0.2, 0.15, 0.15, 0.7, 0.2, 0.1}, 0.003);
  check("-RegionAppliedToDimensionsW -RegionAppliedToDimensionsH", {240, 320}, 0);
  check("-SubjectArea -SubjectLocation", {180, 80, 24, 48, 60, 240}, 1);
}

BOOST_AUTO_TEST_CASE(a_region_that_is_cropped_out_goes_with_its_name) {
  for (const std::string input : {"mpo:faces.jpg", "jpeg:faces.jpg"}) {
    shell("convert " + input + " -crop 400x300+60+20 +repage -flop mpo:out.jpg");
    check(mwg_areas, {0.75, 1. / 3, 0.24, 0.32}, 0.003);
    check("-SubjectArea", {300, 100, 96, 48}, 1);
    check_only_ada();
  }
}

BOOST_AUTO_TEST_CASE(so_does_one_that_is_painted_over) {
  for (const std::string edit : {"-draw 'rectangle 440,340 520,370'", "-region 96x112+432+304 -blur 0x12 +region"}) {
    shell("convert mpo:faces.jpg " + edit + " mpo:out.jpg");
    check(mwg_areas, {0.25, 0.25, 0.15, 0.2}, 0.001);
    check_only_ada();
  }
}

BOOST_AUTO_TEST_CASE(without_a_known_edit_they_go_and_that_is_said) {
  BOOST_TEST(contains(warning("convert mpo:faces.jpg -swirl 400 -wave 20x60 mpo:out.jpg"), "faces"));
  BOOST_TEST(!carries(bytes("out.jpg"), text("Bob Bell")));
  check("-SubjectArea -RegionAreaX", {}, 0);
}

BOOST_AUTO_TEST_CASE(what_the_user_sets_or_takes_as_given_stays) {
  shell("exiftool -q -RegionAreaX=0.1 -RegionAreaX=0.9 -tagsFromFile @ -RegionAreaY -o own.xmp faces.jpg;"
        "convert mpo:faces.jpg -flop +profile xmp -profile own.xmp mpo:out.jpg");
  check("-RegionAreaX", {0.1, 0.9}, 0);
  shell("convert mpo:faces.jpg -flop -define mpo:edits=as-given mpo:out.jpg");
  check("-RegionAreaX", {0.25, 0.75}, 0);
}

BOOST_AUTO_TEST_CASE(a_panorama_keeps_its_place_on_the_sphere) {
  shell("convert mpo:sphere.jpg -crop 400x200+40+20 +repage -resize 50% mpo:out.jpg");
  check(sphere_numbers, {70, 40, 200, 100, 500, 250}, 0);
  shell("convert mpo:sphere.jpg -flop mpo:out.jpg");
  check(sphere_numbers, {260, 60, 640, 320, 1000, 500}, 0);
  BOOST_TEST(contains(warning("convert mpo:sphere.jpg -rotate 90 mpo:out.jpg"), "panorama"));
  check(sphere_numbers, {}, 0);
}

BOOST_AUTO_TEST_SUITE_END()
