#include "support/corpus.h"
#include "workspace.h"

namespace {

using support::CorpusFile;

std::string input_name(const CorpusFile& file) {
  return file.by_default.contains("magick") ? file.path : file.format + ":" + file.path;
}

/// Damaged files give warnings, so messages are allowed.
std::vector<Picture> convert(support::Command arguments) {
  arguments.insert(arguments.begin(), "convert");
  return support::parse_pnm(support::output_of(arguments));
}

void check(const std::vector<Picture>& got, const std::vector<support::CorpusFrame>& wanted) {
  BOOST_TEST_REQUIRE(got.size() == wanted.size());
  for (std::size_t n = 0; n < got.size(); ++n)
    BOOST_TEST(support::mismatch(got[n], wanted[n]) == "",
               "frame " << n << ' ' << support::mismatch(got[n], wanted[n]));
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(corpus, Workspace)

BOOST_AUTO_TEST_CASE(every_file_has_its_frames) {
  for (const CorpusFile& file : support::corpus()) {
    BOOST_TEST_CONTEXT(file.path) {
      check(convert({input_name(file), "-depth", "8", "ppm:-"}), file.frames);
      std::string roles;
      for (const support::CorpusFrame& frame : file.frames)
        roles += frame.role + " ";
      BOOST_TEST(support::output_of({"identify", "-ping", "-format", "%[frame:role] ", input_name(file)}) == roles);
      if (!file.cropped.empty())
        check(convert({"-define", "ssi:crop=yes", input_name(file), "ppm:-"}), file.cropped);
      if (file.sensor)
        check(convert({"-define", "mpo:view=sensor", input_name(file) + "[0]", "pgm:-"}), {*file.sensor});
    }
  }
}

BOOST_AUTO_TEST_CASE(camera_files_are_copied_without_loss) {
  for (const char* name : {"3ds-frozenpond.mpo", "fuji-w3-1080-autoparallax.mpo", "iphone13pro-gainmap.JPG"}) {
    const CorpusFile& file = support::corpus_file(name);
    support::output_of({"convert", input_name(file), path("copy.mpo")});
    check(frames("copy.mpo"), file.frames);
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
  for (const std::string tag : {"ExposureTime", "FNumber"})
    BOOST_TEST(std::stod(value("EXIF:" + tag, path("out.jpg"))) == std::stod(value(tag, crw)),
               boost::test_tools::tolerance(0.05));
}

BOOST_AUTO_TEST_SUITE_END()
