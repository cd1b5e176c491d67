#include <sstream>

#include "support/corpus.h"
#include "support/workspace.h"

namespace {

using support::CorpusFile;

std::string input_name(const CorpusFile& file) {
  return file.by_default.contains("magick") ? file.path : file.format + ":" + file.path;
}

/// Damaged files give warnings, so messages are allowed. Hashing files is much quicker than parsing pixels.
void check(const support::Command& input, const std::vector<support::CorpusFrame>& wanted) {
  const support::CheckedDir output;
  support::Command command{"convert"};
  command.insert(command.end(), input.begin(), input.end());
  command.insert(command.end(), {"-format", "%[frame:role] %w %h\n", "-write", "info:", "-depth", "8", "+adjoin",
                                 "rgb:" + output.path("%d")});
  std::istringstream listing(support::output_of(command));
  std::size_t count = 0;
  for (support::CorpusFrame got; listing >> got.role >> got.width >> got.height; ++count) {
    const support::CorpusFrame& frame = wanted.at(count);
    const std::string pixels = output.path(std::to_string(count));
    BOOST_TEST(got.role == frame.role);
    if (frame.sha256.empty()) {
      BOOST_TEST(support::mismatch(Picture::unpack(read_file(pixels), got.width, got.height), frame) == "");
    } else {
      BOOST_TEST(got.width == frame.width);
      BOOST_TEST(support::output_of({"sha256sum", pixels}).substr(0, frame.sha256.size()) == frame.sha256);
    }
  }
  BOOST_TEST(count == wanted.size());
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(corpus, Workspace)

BOOST_AUTO_TEST_CASE(every_file_has_its_frames) {
  for (const CorpusFile& file : support::corpus()) {
    BOOST_TEST_CONTEXT(file.path) {
      check({input_name(file)}, file.frames);
      if (!file.cropped.empty())
        check({"-define", "ssi:crop=yes", input_name(file)}, file.cropped);
      if (file.sensor) {
        const std::string values =
            support::output_of({"convert", "-define", "mpo:view=sensor", input_name(file) + "[0]", "pgm:-"});
        BOOST_TEST(support::mismatch(support::parse_pnm(values).at(0), *file.sensor) == "");
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(camera_files_are_copied_without_loss) {
  for (const std::string name : {"3ds-frozenpond.mpo", "fuji-w3-1080-autoparallax.mpo", "iphone13pro-gainmap.JPG"}) {
    const CorpusFile& file = support::corpus_file(name);
    support::output_of({"convert", input_name(file), path("copy.mpo")});
    check({path("copy.mpo")}, file.frames);
  }
}

BOOST_AUTO_TEST_CASE(a_converted_crw_keeps_date_model_and_exposure) {
  const std::string crw = support::corpus_file("crw-g2.crw").path;
  support::output_of({"env", "TZ=XXX-9", "convert", crw + "[0]", path("out.jpg")});
  const auto value = [](const std::string& tag, const std::string& file) {
    return support::output_of({"env", "TZ=UTC", "exiftool", "-s3", "-n", "-" + tag, file});
  };
  for (const std::string tag : {"DateTimeOriginal", "Model"})
    BOOST_TEST(value("EXIF:" + tag, path("out.jpg")) == value(tag, crw));
  // Exif has the values that the camera showed, not those that it measured.
  for (const auto& [tag, shown] :
       {std::pair{"EXIF:ExposureTime", "TargetExposureTime"}, {"EXIF:FNumber", "TargetAperture"}})
    BOOST_TEST(std::stod(value(tag, path("out.jpg"))) == std::stod(value(shown, crw)),
               boost::test_tools::tolerance(0.05));
}

BOOST_AUTO_TEST_CASE(a_made_gain_map_gives_the_hdr_back) {
  const std::string in_pq = " -quiet -define mpo:view=hdr -define mpo:transfer=pq ";
  const auto psnr = [&](const std::string& name) {
    return std::stod(
        shell("convert" + in_pq + "mpo:" + name + " hdr.miff -metric PSNR -compare -format '%[distortion]' info:"));
  };
  for (const char* name : {"libvips-iso21496-type0.jpg", "iphone13pro-gainmap.JPG"}) {
    const std::string source = support::corpus_file(name).path;
    write("source.jpg", read_file(source));
    shell("convert" + in_pq +
          "mpo:source.jpg hdr.miff; convert -quiet source.jpg hdr.miff -define mpo:maps=make mpo:both.jpg;"
          "convert -quiet hdr.miff -define mpo:maps=make mpo:alone.jpg");
    BOOST_TEST(psnr("both.jpg") > 40);
    BOOST_TEST(psnr("alone.jpg") > 40);
    BOOST_TEST(bytes("both.jpg").size() * 10 <= read_file(source).size() * 13);
  }
}

BOOST_AUTO_TEST_SUITE_END()
