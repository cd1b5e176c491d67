// A file that we take keeps what the JPEG or GTiff driver gave it.

#include <algorithm>
#include <cmath>

#include <boost/test/unit_test.hpp>

#include <cpl_string.h>
#include <gdal_alg.h>

#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"
#include "fixtures/tiff_builder.h"
#include "host.h"

using namespace fixtures;
using namespace host;
using std::filesystem::exists;
using support::contains;
using support::output_of;

namespace {

const Bytes world_file = text("2\n0\n0\n-2\n101\n499\n");
const std::vector<double> its_transform{100, 2, 0, 500, 0, -2};

void check_superset(const Dataset& ours, const Dataset& stock, const char* domain) {
  BOOST_TEST(!stock.items(domain).empty(), domain);
  for (const auto& [key, value] : stock.items(domain))
    BOOST_TEST(ours.item(key, domain) == value, key << " is " << ours.item(key, domain) << ", not " << value);
}

Bytes pair_with(const Bytes& jpeg, const std::vector<Bytes>& segments) {
  std::vector<MpImage> images{disparity_image(jpeg, 1), disparity_image(jpeg, 2)};
  images[0].segments = segments;
  return build_mpo(images);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(inheritance, support::CheckedDir)

BOOST_AUTO_TEST_CASE(metadata_is_spelled_as_by_the_stock_drivers) {
  const std::string mpo = write(stereo_mpo());
  for (const char* domain : {"", "xml:XMP", "COLOR_PROFILE"}) {
    check_superset(Dataset(mpo), Dataset(mpo, {}, {"JPEG"}), domain);
    check_superset(Dataset("MPO:2:" + mpo), Dataset(mpo, {}, {"JPEG"}), domain);
  }
  check_superset(Dataset(mpo), Dataset(mpo, {}, {"JPEG"}), "IMAGE_STRUCTURE");
  const std::string tiff =
      write("ep.tif", build_tiff({{{.picture = scene(64, 48), .changes = {ascii_field(315, "Me")}}}}));
  check_superset(Dataset(tiff), Dataset(tiff, {}, {"GTiff"}), "");

  const std::string shown = output_of({"gdalinfo", "-listmdd", "MPO:2:" + mpo});
  for (const char* line : {"MPO_BaselineLength=0.077", "FRAME_LABEL=Right", "FRAME_NUMBER=2", "xml:XMP",
                           "COLOR_PROFILE", "EXIF_Model=Test Camera", "TIFFTAG_XRESOLUTION=300", "ColorInterp=Blue"})
    BOOST_TEST(contains(shown, line), line);
  BOOST_TEST(!exists(mpo + ".aux.xml"));
  BOOST_TEST(Dataset("MPO:2:" + write(panorama_mpo())).item("FRAME_POSITION") == "120,0");
  BOOST_TEST(Dataset("MPO:4:" + write(stereo_mpo_with_previews())).item("FRAME_PARENT") == "2");
}

BOOST_AUTO_TEST_CASE(camera_settings_survive_a_conversion) {
  for (const auto& [sample, date] :
       {std::pair{raw_crw(), "2001:02:03 04:05:06"}, {burst_tiffep(), "2011:02:03 04:05:06"}}) {
    BOOST_REQUIRE(translate({"-ot", "Byte", "-scale", write(sample), path("out.jpg")}).status == 0);
    Items tags = support::exiftool(read_file(path("out.jpg")));
    BOOST_TEST(tags["IFD0:Model"] == "Test Camera");
    BOOST_TEST(tags["ExifIFD:DateTimeOriginal"] == date);
  }
}

BOOST_AUTO_TEST_CASE(text_from_the_file_stays_text) {
  const Bytes file = pair_with(encode_jpeg(scene(64, 48)), {exif_segment(exif({.make = "Caf\xE9 \x1B[2J%n"}))});
  const std::string make = Dataset(write("a.mpo", file)).item("EXIF_Make");
  BOOST_TEST(make.starts_with("Café "));
  BOOST_TEST(make.ends_with("[2J%n"));
  BOOST_TEST(!contains(make, "\x1B"));
}

BOOST_AUTO_TEST_CASE(world_files_apply_to_the_picture_they_were_made_for) {
  const std::string mpo = write(stereo_mpo());
  for (const char* name : {"stereo.mow", "stereo.mpow", "stereo.jpw", "stereo.WLD"}) {
    write(name, world_file);
    BOOST_TEST(Dataset(mpo).transform() == its_transform);
    BOOST_TEST(Dataset(mpo).files() == (Words{mpo, path(name)}));
    BOOST_TEST(Dataset("MPO:1:" + mpo).transform() == its_transform);
    BOOST_TEST(Dataset("MPO:2:" + mpo).transform().empty());
    std::filesystem::remove(path(name));
  }
  write("burst.tfw", world_file);
  BOOST_TEST(Dataset(write(burst_tiffep())).transform() == its_transform);

  write("stereo.tab", text("!table\n!version 300\nDefinition Table\n File \"stereo.mpo\"\n Type \"RASTER\"\n"
                           " (100,500) (0,0) Label \"1\",\n (300,500) (100,0) Label \"2\",\n"
                           " (100,300) (0,100) Label \"3\"\n CoordSys Earth Projection 1, 104\n"));
  // GDAL fits this one to the points, and on arm64 its last bits differ.
  BOOST_TEST(std::ranges::equal(Dataset(mpo).transform(), its_transform,
                                [](double got, double wanted) { return std::abs(got - wanted) < 1e-9; }));
  BOOST_TEST(contains(GDALGetProjectionRef(Dataset(mpo)), "WGS"));
}

BOOST_AUTO_TEST_CASE(each_frame_and_view_has_its_own_entry_in_the_aux_file) {
  const std::string mpo = write(stereo_mpo());
  std::vector<double> transform = its_transform;
  GDALSetGeoTransform(Dataset(mpo, {}, {"JPEG"}), transform.data());
  GDALSetMetadataItem(Dataset("MPO:2:" + mpo), "NOTE", "right", nullptr);
  {
    const Dataset whole(mpo);
    GDALSetMetadataItem(Dataset(mpo, {"VIEW=anaglyph"}), "NOTE", "anaglyph", nullptr);
    GDALSetMetadataItem(whole, "NOTE", "whole", nullptr);
    GDALSetMetadataItem(whole, "EXIF_Model", "Corrected", nullptr);
    BOOST_TEST(whole.item("NOTE") == "whole");
  }
  GDALDatasetClearStatistics(Dataset("MPO:1:" + mpo));
  GDALSetDescription(Dataset("MPO:1:" + mpo).band(), "");
  output_of({"gdalinfo", "-stats", "MPO:2:" + mpo});

  BOOST_TEST(Dataset(mpo).transform() == its_transform);
  BOOST_TEST(Dataset(mpo).item("NOTE") == "whole");
  BOOST_TEST(Dataset(mpo).item("EXIF_Model") == "Corrected");
  BOOST_TEST(Dataset("MPO:2:" + mpo).item("NOTE") == "right");
  BOOST_TEST(Dataset("MPO:1:" + mpo).item("NOTE").empty());
  BOOST_TEST(Dataset(mpo, {"VIEW=ANAGLYPH"}).item("NOTE") == "anaglyph");
  BOOST_TEST(GDALGetMetadataItem(Dataset("MPO:2:" + mpo).band(), "STATISTICS_MEAN", nullptr) != nullptr);
  BOOST_TEST(GDALGetMetadataItem(Dataset(mpo).band(), "STATISTICS_MEAN", nullptr) == nullptr);
  BOOST_TEST(!contains(output_of({"cat", mpo + ".aux.xml"}), "EXIF_Make"));
}

BOOST_AUTO_TEST_CASE(overviews_are_reduced_decodes_and_then_the_thumbnail) {
  const Picture view = texture(1400, 1051);
  const Bytes jpeg = encode_jpeg(view);
  const Bytes thumbnail = encode_jpeg(view.shrunk(160, 120));
  const std::string mpo = write("a.mpo", pair_with(jpeg, {exif_segment(exif({.thumbnail = thumbnail}))}));
  const Dataset ours(mpo);
  BOOST_TEST(ours.overview_widths() == (std::vector{700, 350, 175, 160}));
  BOOST_TEST(ours.overview_widths() == Dataset(mpo, {}, {"JPEG"}).overview_widths());
  for (const int level : {0, 1, 2})
    BOOST_TEST(ours.overview(level) == support::djpeg(jpeg, {"-scale", "1/" + std::to_string(2 << level)}));
  BOOST_TEST(ours.overview(3) == decode_jpeg(thumbnail));
  BOOST_TEST(Dataset(mpo, {"OVERVIEW_LEVEL=1"}).picture() == ours.overview(1));
  BOOST_TEST(Dataset(mpo, {"USE_INTERNAL_OVERVIEWS=NO"}).overview_widths().empty());

  const Bytes with_bars = pair_with(encode_jpeg(texture(600, 338)), {exif_segment(exif({.thumbnail = thumbnail}))});
  BOOST_TEST(Dataset(write("wide.mpo", with_bars)).overview_widths() == (std::vector{300, 150}));
  const Bytes halves =
      with_segments(encode_jpeg(texture(2800, 1050)), {exif_segment(exif({.thumbnail = thumbnail})), stim_segment()});
  BOOST_TEST(Dataset(write("a.ssi", halves)).overview_widths() == (std::vector{700, 350, 175}));
  BOOST_TEST(Dataset("TIFFEP:2:" + write(burst_tiffep())).overview(1) == burst_tiffep().frames[3].picture);
  BOOST_TEST(Dataset(write(raw_crw())).overview_widths() == std::vector{160});
}

BOOST_AUTO_TEST_CASE(gdaladdo_builds_overviews_for_the_file_and_for_a_frame) {
  const Sample sample = stereo_mpo();
  const std::string mpo = write(sample);
  output_of(without_plugin({"gdaladdo", "-q", "-r", "average", mpo, "5"}));
  BOOST_TEST(Dataset(mpo).overview_widths() == std::vector{64});
  output_of({"gdaladdo", "-q", "-r", "average", mpo, "2"});
  output_of({"gdaladdo", "-q", "-r", "average", "MPO:2:" + mpo, "8"});
  BOOST_TEST(Dataset(mpo).overview_widths().size() == 2);
  BOOST_TEST(Dataset("MPO:2:" + mpo).overview_widths() == std::vector{40});
  BOOST_TEST(mean_difference(Dataset("MPO:2:" + mpo).overview(0), sample.frames[1].picture.shrunk(40, 30)) < 1);
  BOOST_TEST(Dataset(mpo, {"VIEW=anaglyph", "PARALLAX=0"}).overview_widths() == std::vector{160});
  BOOST_TEST(read_file(mpo) == sample.bytes);

  const std::string ssi = write(stereo_ssi());
  output_of(without_plugin({"gdaladdo", "-q", ssi, "8"}));
  BOOST_TEST(Dataset(ssi).overview_widths() == std::vector{160});
}

BOOST_AUTO_TEST_CASE(masks_are_found) {
  const std::string mpo = write(stereo_mpo());
  const std::string ssi = write(stereo_ssi());
  for (const std::string& file : {mpo, ssi})
    BOOST_REQUIRE(GDALCreateDatasetMaskBand(Dataset(file, {}, {"JPEG"}), GMF_PER_DATASET) == CE_None);
  BOOST_TEST(GDALGetMaskFlags(Dataset(mpo).band()) == GMF_PER_DATASET);
  BOOST_TEST(GDALGetMaskFlags(Dataset(mpo, {"VIEW=anaglyph", "PARALLAX=0"}).band()) == GMF_ALL_VALID);
  BOOST_TEST(GDALGetMaskFlags(Dataset(ssi).band()) == GMF_ALL_VALID);

  const std::string masked = path("masked.mpo");
  BOOST_REQUIRE(translate({"-of", "JPEG", "-mask", "1", write(plain_tiff()), masked}).status == 0);
  const auto checksum = [](const Dataset& each) {
    return GDALChecksumImage(GDALGetMaskBand(each.band()), 0, 0, 320, 240);
  };
  BOOST_TEST(GDALGetMaskFlags(Dataset(masked, {}, {"MPO"}).band()) == GMF_PER_DATASET);
  BOOST_TEST(checksum(Dataset(masked, {}, {"MPO"})) == checksum(Dataset(masked, {}, {"JPEG"})));
}

BOOST_AUTO_TEST_CASE(orientation_is_applied_when_asked) {
  const std::vector<Words> jpegtran{{"-flip", "horizontal"}, {"-rotate", "180"}, {"-flip", "vertical"}, {"-transpose"},
                                    {"-rotate", "90"},       {"-transverse"},    {"-rotate", "270"}};
  const Bytes jpeg = encode_jpeg(scene(320, 240), {.h_sampling = 1});
  for (int orientation = 2; orientation <= 8; ++orientation) {
    BOOST_TEST_INFO_SCOPE("orientation " << orientation);
    const std::string mpo = write("a.mpo", pair_with(jpeg, {exif_segment(exif({.orientation = orientation}))}));
    BOOST_TEST(Dataset(mpo).picture() == decode_jpeg(jpeg));
    BOOST_TEST(Dataset(mpo).item("EXIF_Orientation") == std::to_string(orientation));

    support::Command command = jpegtran[orientation - 2];
    command.insert(command.begin(), "jpegtran");
    const Picture wanted = decode_jpeg(text(output_of(command, jpeg)));
    const Dataset turned(mpo, {"APPLY_ORIENTATION=YES"});
    const Picture got = turned.picture();
    BOOST_TEST(mean_difference(got, wanted) < 0.2); // jpegtran turns before the inverse transform rounds.
    BOOST_TEST(turned.picture({31, 50, 100, 77}) == got.cropped(31, 50, 100, 77));
    BOOST_TEST(mean_difference(turned.overview(0), wanted.shrunk(got.width / 2, got.height / 2)) < 2);
    BOOST_TEST(turned.items().count("EXIF_Orientation") == 0);
    BOOST_TEST(turned.item("original_EXIF_Orientation") == std::to_string(orientation));
  }
}

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0)
BOOST_AUTO_TEST_CASE(a_frame_becomes_a_jpeg_without_recompression) {
  const Sample sample = stereo_mpo();
  const std::string right = "MPO:2:" + write(sample);
  const auto formats = [](const Dataset& each, int width) {
    return CPLStringList(GDALDatasetGetCompressionFormats(each, 0, 0, width, 240, 3, nullptr));
  };
  BOOST_TEST(STARTS_WITH(formats(Dataset(right), 320)[0], "JPEG;"));
  BOOST_TEST(formats(Dataset(right), 100).empty());
  BOOST_TEST(formats(Dataset(write(stereo_ssi())), 320).empty());
  BOOST_REQUIRE(translate({"-co", "LOSSLESS_COPY=YES", right, path("right.jpg")}).err.empty());
  BOOST_TEST(support::djpeg(read_file(path("right.jpg"))) == sample.frames[1].picture);
  BOOST_TEST(Dataset(path("right.jpg")).driver() == "JPEG");
  BOOST_TEST(Dataset(path("right.jpg")).item("EXIF_Model") == "Test Camera");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
