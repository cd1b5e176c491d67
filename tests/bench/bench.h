#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/paths.h"

namespace bench {

/// Paths of the files that are measured: from the corpus where there is one, else generated.
struct Inputs {
  explicit Inputs(const support::TempDir& folder);

  bool from_corpus;
  std::string pair;                    ///< Two views of 7 MP.
  std::string left, right;             ///< The same as plain JPEG files.
  std::string large;                   ///< 24 MP, without restart markers.
  std::string restarts;                ///< 12 MP, with them.
  std::string phone;                   ///< 12 MP, with a gain map.
  std::string heic;                    ///< 12 MP, in tiles.
  std::string few_frames, many_frames; ///< 60 and 600 small ones.
  std::string tiny_100, tiny_1000;     ///< So many frames of 70x46.
  std::string shelf_200, shelf_2000;   ///< Folders of so many small pairs.
  std::string crw;
  std::string small_jpeg;
};

struct Cost {
  double seconds = 0;
  double peak_mib = 0; ///< 0 where the work shares this process.
};
using Work = std::function<Cost()>;

/// One row of the report.
void compare(const std::string& name, double goal, const Work& ours, const Work& theirs);

[[nodiscard]] Cost timed(const std::function<void()>& work);

void add_core(const Inputs& inputs);
void add_gdal(const Inputs& inputs);
/// What the commands write goes into `output`.
void add_commands(const Inputs& inputs, const support::TempDir& output);

} // namespace bench
