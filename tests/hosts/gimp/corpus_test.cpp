#include <boost/test/unit_test.hpp>

#include <algorithm>

#include "script.h"
#include "support/corpus.h"

using gimp::quote;
using support::CorpusFile;

BOOST_AUTO_TEST_SUITE(corpus)

namespace {

std::string name_of(const CorpusFile& file) {
  return std::filesystem::path(file.path).filename();
}

std::string open_expression(const CorpusFile& file) {
  std::string format = file.format;
  std::ranges::transform(format, format.begin(), [](char c) { return static_cast<char>(std::tolower(c)); });
  return (file.by_default.contains("gimp") ? "(open " : "(open-as " + quote(format) + " ") + quote(file.path) + ")";
}

/// Undoes the turn that GIMP 2.10's loaders make.
std::string as_stored(const std::string& image, int orientation) {
  const std::map<int, std::string> turns_back{{3, "ROTATE-180"}, {6, "ROTATE-270"}, {8, "ROTATE-90"}};
  if (GIMP_MAJOR > 2 || orientation == 1)
    return image;
  return "(let ((image " + image + ")) (gimp-image-rotate image " + turns_back.at(orientation) + ") image)";
}

/// Files of cameras and a phone, whose Exif has maker notes.
const std::vector<std::string> round_trips{"3ds-frozenpond.mpo", "fuji-w3-1080-autoparallax.mpo",
                                           "panasonic-gx8-3d.mpo", "libvips-iso21496-type0.jpg"};

const gimp::Script& run() {
  static gimp::Script script;
  [[maybe_unused]] static const bool done = [] {
    for (const CorpusFile& file : support::corpus())
      script.add(name_of(file), "(keep " + as_stored(open_expression(file), file.orientation) + ")");
    for (const std::string& name : round_trips)
      script.add(name + ".mpo", "(save-by-extension " + open_expression(support::corpus_file(name)) + " this-step)");
    script.run();
    return true;
  }();
  return script;
}

} // namespace

BOOST_AUTO_TEST_CASE(every_file_opens_as_its_frames) {
  for (const CorpusFile& file : support::corpus())
    BOOST_TEST_CONTEXT(file.path) {
      const gimp::Xcf image = run().image(name_of(file));
      BOOST_TEST(image.layers.size() == file.frames.size());
      for (std::size_t i = 0; i < std::min(image.layers.size(), file.frames.size()); ++i) {
        BOOST_TEST(support::mismatch(image.layers[i].picture, file.frames[i]) == "");
        BOOST_TEST(image.layers[i].visible == (i == 0 || file.frames[i].role == "picture"));
      }
    }
}

BOOST_AUTO_TEST_CASE(camera_files_are_exported_with_their_pixels_and_tags) {
  for (const std::string& name : round_trips)
    BOOST_TEST_CONTEXT(name) {
      const CorpusFile& file = support::corpus_file(name);
      const fixtures::Bytes written = run().written(name + ".mpo");
      std::set<std::size_t> found;
      for (const fixtures::Bytes& jpeg : gimp::mp_images(written)) {
        const fixtures::Picture picture = support::djpeg(jpeg);
        for (std::size_t i = 0; i < file.frames.size(); ++i)
          if (file.frames[i].role != "preview" && support::mismatch(picture, file.frames[i]).empty())
            found.insert(i);
      }
      BOOST_TEST(found.size() == 2U);

      auto after = support::exiftool(written);
      for (const auto& [tag, value] : support::exiftool(fixtures::read_file(file.path)))
        for (const char* group : {"ExifIFD:", "FujiFilm:", "Panasonic:", "Nintendo:", "XMP-"})
          if (tag.starts_with(group))
            BOOST_TEST(after[tag] == value, tag << " is " << after[tag] << ", not " << value);
    }
}

BOOST_AUTO_TEST_SUITE_END()
