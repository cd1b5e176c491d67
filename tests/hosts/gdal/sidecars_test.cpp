// Which .aux.xml entry and which overviews belong to which pixels, also under a site's defaults.

#include <boost/test/unit_test.hpp>

#include <cpl_conv.h>

#include <set>

#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "fixtures/tiff_builder.h"
#include "host.h"

using namespace fixtures;
using namespace host;
using support::contains;
using support::output_of;

namespace {

class SiteDefaults {
public:
  explicit SiteDefaults(const char* options) { setenv("POLYFRAME_OPTIONS", options, 1); }
  SiteDefaults(const SiteDefaults&) = delete;
  SiteDefaults& operator=(const SiteDefaults&) = delete;
  ~SiteDefaults() { unsetenv("POLYFRAME_OPTIONS"); }
};

/// The name of the entry that the dataset saves into; empty for the file's own.
std::string entry_of(const std::string& file, const Words& options, const std::string& prefix = "") {
  std::filesystem::remove(file + ".aux.xml");
  GDALSetMetadataItem(Dataset(prefix + file, options), "NOTE", "here", nullptr);
  const Bytes bytes = read_file(file + ".aux.xml");
  const std::string xml(bytes.begin(), bytes.end());
  const std::string start = "<Subdataset name=\"";
  if (!contains(xml, start))
    return "";
  const std::size_t at = xml.find(start) + start.size();
  return xml.substr(at, xml.find('"', at) - at);
}

std::set<std::string> names_in(const std::string& folder) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    names.insert(entry.path().filename());
  return names;
}

double mean_of(GDALRasterBandH band, bool approximate) {
  double mean = 0;
  BOOST_REQUIRE(GDALComputeRasterStatistics(band, approximate, nullptr, nullptr, &mean, nullptr, nullptr, nullptr) ==
                CE_None);
  return mean;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(sidecars, support::CheckedDir)

BOOST_AUTO_TEST_CASE(entries_keep_the_names_of_the_first_release) {
  const std::string mpo = write(stereo_mpo(64, 48, {}, 6));
  BOOST_TEST(entry_of(mpo, {"FRAMES=pictures", "CHECK=YES", "MAX_FRAMES=9"}) == "");
  BOOST_TEST(entry_of(mpo, {}, "MPO:2:") == "2");
  BOOST_TEST(entry_of(mpo, {"CROP=YES", "APPLY_ORIENTATION=YES"}, "MPO:2:") == "2,CROP=yes,APPLY_ORIENTATION=yes");
  BOOST_TEST(entry_of(mpo, {"MAX_FRAMES=9", "PARALLAX=-3", "ANAGLYPH=Dubois", "VIEW=side-by-side", "CROP=auto",
                            "FRAMES=all", "CHECK=YES"}) ==
             "1,FRAMES=all,VIEW=side_by_side,ANAGLYPH=dubois,PARALLAX=_3,CROP=auto,MAX_FRAMES=9");
}

BOOST_AUTO_TEST_CASE(an_option_has_an_entry_where_it_changes_pixels) {
  const std::string mpo = write(stereo_mpo());
  const std::string crw = write(raw_crw(64, 48));
  std::set<std::string> entries{"", entry_of(mpo, {"VIEW=side-by-side"})};
  for (const char* option : {"ALIGN=YES", "MATCH_COLORS=ON", "HALF=1"}) {
    const Messages of_alignment;
    BOOST_TEST(entries.insert(entry_of(mpo, {"VIEW=side-by-side", option})).second, option);
  }
  for (const char* option : {"LOOK=linear", "LOOK=neutral", "EXPOSURE=1", "EXPOSURE=-1", "WHITE_BALANCE=2,1,1.5",
                             "DEMOSAIC=vng", "BITS=8"}) {
    BOOST_TEST(entries.insert(entry_of(crw, {option})).second, option);
    BOOST_TEST(entry_of(crw, {option}, "CIFF:2:") == "2");
    BOOST_TEST(entry_of(mpo, {option}) == "");
  }
  BOOST_TEST(entry_of(write(stereo_ssi()), {"LAYOUT=over-under"}) == "1,LAYOUT=over_under");
  BOOST_TEST(entry_of(crw, {"LOOK=bright", "BITS=16"}) == "");
  BOOST_TEST(entry_of(mpo, {"VIEW=side-by-side", "ALIGN=NO"}) == "1,VIEW=side_by_side");
  BOOST_TEST(Dataset(write(raw_crw()), {"BITS=8"}).overview_widths() == std::vector{160});
}

BOOST_AUTO_TEST_CASE(the_main_frame_alone_is_the_file_and_not_its_first_frame) {
  const Sample views = multi_view_mpo(5);
  const std::string file = write(views);
  BOOST_TEST(Dataset(file, {"FRAMES=main"}).picture() == views.frames[views.representative].picture);
  BOOST_TEST(Dataset(file, {"FRAMES=main"}).items("SUBDATASETS").empty());
  BOOST_TEST(entry_of(file, {"FRAMES=main"}) == "");
  BOOST_TEST(entry_of(file, {"FRAMES=main"}, "MPO:1:") == "1,FRAMES=main");
}

BOOST_AUTO_TEST_CASE(a_sites_defaults_apply_where_they_fit) {
  const Sample pair = stereo_mpo();
  const std::string mpo = write(pair);
  const std::string crw = write(raw_crw(64, 48));
  const std::string entry = entry_of(mpo, {"VIEW=over-under", "PARALLAX=0"});
  const SiteDefaults defaults("view=over-under parallax=0 look=linear max-frames=50");
  BOOST_TEST(Dataset(mpo).picture() == above(pair.frames[0].picture, pair.frames[1].picture));
  BOOST_TEST(entry_of(mpo, {}) == entry);
  BOOST_TEST(Dataset(mpo, {"VIEW=frames"}).picture() == pair.frames[0].picture);
  BOOST_TEST(entry_of(mpo, {"VIEW=frames"}) == "");
  BOOST_TEST(Dataset("MPO:1:" + mpo).picture() == pair.frames[0].picture);
  BOOST_TEST(Dataset("MPO:2:" + mpo).picture() == pair.frames[1].picture);
  BOOST_TEST(entry_of(crw, {}) == "1,LOOK=linear");
  BOOST_TEST(entry_of(write(burst_tiffep()), {}) == "");
}

BOOST_AUTO_TEST_CASE(a_sites_defaults_reach_the_writer_and_leave_frame_numbers_alone) {
  const Sample views = multi_view_mpo(5);
  const std::string file = write(views);
  {
    const SiteDefaults defaults("frames=main type=panorama");
    BOOST_TEST(Dataset(file).items("SUBDATASETS").empty());
    BOOST_TEST(Dataset("MPO:1:" + file).picture() == views.frames[0].picture);
    BOOST_TEST(entry_of(file, {}, "MPO:1:") == "1");
    BOOST_TEST(translate({file, path("one.mpo")}).err == "");
    const Words two{"-co", "ADD_FRAME=MPO:5:" + file, "MPO:1:" + file};
    BOOST_REQUIRE(translate({two[0], two[1], two[2], path("site.mpo")}).status == 0);
    BOOST_REQUIRE(translate({"-co", "TYPE=disparity", two[0], two[1], two[2], path("given.mpo")}).status == 0);
  }
  BOOST_TEST(frames_of("MPO", path("one.mpo")) == std::vector{views.frames[views.representative].picture});
  BOOST_TEST(support::exiftool(read_file(path("site.mpo")))["MPImage2:MPImageType"] == std::to_string(mp::panorama));
  BOOST_TEST(support::exiftool(read_file(path("given.mpo")))["MPImage2:MPImageType"] == std::to_string(mp::disparity));
  const SiteDefaults mistake("frames=most");
  BOOST_TEST(contains(open_error(file), "POLYFRAME_OPTIONS"));
  BOOST_TEST(Dataset(write(plain_jpeg())).driver() == "JPEG");
}

BOOST_AUTO_TEST_CASE(the_representative_frame_has_the_files_georeferencing) {
  const std::string mpo = write(stereo_mpo());
  write("stereo.wld", text("9\n0\n0\n-9\n0\n0\n"));
  std::vector<double> transform{100, 2, 0, 500, 0, -2};
  output_of({"gdal_edit.py", "-ro", "-a_srs", "EPSG:32631", "-a_ullr", "100", "500", "740", "20", mpo});
  BOOST_TEST(Dataset("MPO:1:" + mpo).transform() == transform);
  BOOST_TEST(contains(GDALGetProjectionRef(Dataset("MPO:1:" + mpo)), "32631"));
  BOOST_TEST(Dataset("MPO:2:" + mpo).transform().empty());
  BOOST_TEST(Dataset(mpo, {"VIEW=side-by-side"}).transform().empty());
  transform[0] = 7;
  GDALSetGeoTransform(Dataset("MPO:1:" + mpo), transform.data());
  BOOST_TEST(Dataset("MPO:1:" + mpo).transform() == transform);
  BOOST_TEST(Dataset(mpo).transform().at(0) == 100);

  const std::string crw = write(raw_crw(64, 48));
  output_of({"gdal_edit.py", "-ro", "-a_srs", "EPSG:4326", "-gcp", "0", "0", "3", "50", crw});
  GDALSetMetadataItem(Dataset(crw), "LINE_OFF", "24", "RPC");
  for (const Dataset& same_place : {Dataset("CIFF:1:" + crw), Dataset(crw, {"LOOK=linear"})}) {
    BOOST_REQUIRE(GDALGetGCPCount(same_place) == 1);
    BOOST_TEST(GDALGetGCPs(same_place)->dfGCPY == 50);
    BOOST_TEST(contains(GDALGetGCPProjection(same_place), "4326"));
    BOOST_TEST(same_place.item("LINE_OFF", "RPC") == "24");
  }
}

BOOST_AUTO_TEST_CASE(gdalmanage_takes_the_overviews_of_frames_along) {
  const std::string mpo = write(stereo_mpo());
  output_of({"gdaladdo", "-q", mpo, "4"});
  output_of({"gdaladdo", "-q", "MPO:2:" + mpo, "8"});
  output_of({"gdaladdo", "-q", "-oo", "VIEW=over-under", mpo, "5"});
  const SiteDefaults defaults("view=anaglyph");
  output_of({"gdalmanage", "copy", mpo, path("copy.mpo")});
  output_of({"gdalmanage", "rename", mpo, path("new.mpo")});
  for (const std::string& file : {path("copy.mpo"), path("new.mpo")}) {
    BOOST_TEST(Dataset(file, {"VIEW=frames"}).overview_widths() == std::vector{80});
    BOOST_TEST(Dataset("MPO:2:" + file).overview_widths() == std::vector{40});
    BOOST_TEST(Dataset(file, {"VIEW=over-under"}).overview_widths() == std::vector{64});
    output_of({"gdalmanage", "delete", file});
  }
  BOOST_TEST(names_in(path()).empty());
}

BOOST_AUTO_TEST_CASE(an_entry_cannot_have_another_file_deleted) {
  const std::string mpo = write(stereo_mpo());
  write("other.mpo_0.ovr", plain_tiff().bytes);
  write("stereo.mpo.aux.xml", text(R"(<PAMDataset><Subdataset name="2"><PAMDataset><Metadata domain="OVERVIEWS">
    <MDI key="OVERVIEW_FILE">:::BASE:::other.mpo_0.ovr</MDI></Metadata></PAMDataset></Subdataset></PAMDataset>)"));
  output_of({"gdalmanage", "delete", mpo});
  BOOST_TEST(names_in(path()) == std::set<std::string>{"other.mpo_0.ovr"});
}

BOOST_AUTO_TEST_CASE(every_overview_agrees_with_its_picture) {
  const Config no_statistics_file("GDAL_PAM_ENABLED", "NO");
  const Picture view = scene(1408, 1056);
  Picture dark = view.shrunk(160, 120);
  for (std::uint16_t& sample : dark.samples)
    sample = sample * 9 / 10;
  Picture retouched = view.shrunk(160, 120);
  retouched.paste(Picture(12, 12), 70, 20);
  Words files{write(raw_crw(1024, 768)), write(cfa_tiffep(1024, 768)),
              write("dark.tif", build_tiff({{{.picture = dark, .reduced = true}, {{.picture = view}}}}))};
  MpImage left = disparity_image(encode_jpeg(view), 1);
  left.segments = {exif_segment(exif({.thumbnail = encode_jpeg(retouched)}))};
  files.push_back(write("retouched.mpo", build_mpo({left, disparity_image(left.jpeg, 2)})));

  for (const std::string& file : files) {
    BOOST_TEST_INFO_SCOPE(file);
    const Dataset dataset(file);
    const Picture whole = dataset.picture();
    BOOST_REQUIRE(dataset.overview_widths().size() >= 3);
    for (int level = 0; level < std::ssize(dataset.overview_widths()); ++level) {
      const Picture got = dataset.overview(level);
      BOOST_TEST(mean_difference(got.shrunk(16, 12), whole.shrunk(16, 12)) < 1.5);
    }
    BOOST_TEST(mean_of(dataset.band(), true) == mean_of(dataset.band(), false), boost::test_tools::tolerance(0.01));
  }
  BOOST_TEST(mean_difference(Dataset(files.back()).overview(3).cropped(70, 20, 12, 12),
                             view.shrunk(160, 120).cropped(70, 20, 12, 12)) < 10);
}

BOOST_AUTO_TEST_CASE(a_sidecar_of_release_1_2_still_belongs_to_its_frame) {
  const std::string file = (support::source_dir() / "tests/unit/released/1.2/pair.mpo").string();
  BOOST_TEST(contains(output_of({"gdalinfo", "MPO:2:" + file}), "STATISTICS_MEAN=158.40895061728"));
  BOOST_TEST(!contains(output_of({"gdalinfo", "MPO:1:" + file}), "STATISTICS_MEAN"));
}

BOOST_AUTO_TEST_SUITE_END()
