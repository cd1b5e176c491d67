#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "fixtures/picture.h"

namespace support {

struct CorpusFrame {
  std::string role;
  int width = 0;
  int height = 0;
  std::string sha256;     ///< Of the rows as 8-bit RGB; for sensor values, as little-endian 16-bit.
  std::string looks_like; ///< Instead, for developed raw data: the reference reduced to 8x6, in hex.
};

struct CorpusFile {
  std::string path;
  std::string format;
  std::set<std::string> by_default; ///< Of "gdal", "magick" and "gimp": the hosts that take it unasked.
  std::vector<CorpusFrame> frames;
  std::vector<CorpusFrame> cropped;
  std::optional<CorpusFrame> sensor;
  std::string mosaic_path;
  std::size_t representative = 0;
  int orientation = 1;
};

/// The files that expected.json lists in $POLYFRAME_CORPUS, or else in ../shared/corpus.
/// Without a corpus this says so and ends the program with CTest's code for "skipped",
/// so tests that call it belong in a suite of their own.
[[nodiscard]] const std::vector<CorpusFile>& corpus();
[[nodiscard]] const CorpusFile& corpus_file(const std::string& name);

/// What is wrong with a frame; empty if nothing is.
[[nodiscard]] std::string mismatch(const fixtures::Picture& got, const CorpusFrame& wanted);

} // namespace support
