#include "support/corpus.h"

#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/json_parser.hpp>

#include <cmath>
#include <iostream>

#include "support/paths.h"
#include "support/process.h"

namespace support {
namespace {

using Tree = boost::property_tree::ptree;

CorpusFrame parse_frame(const Tree& tree) {
  return {tree.get("role", "sensor"), tree.get<int>("width"), tree.get<int>("height"), tree.get("sha256", ""),
          tree.get("looks_like", "")};
}

std::vector<CorpusFrame> parse_frames(const Tree& file, const char* key) {
  std::vector<CorpusFrame> frames;
  if (const auto list = file.get_child_optional(key))
    for (const auto& item : *list)
      frames.push_back(parse_frame(item.second));
  return frames;
}

std::vector<CorpusFile> load() {
  const char* chosen = std::getenv("POLYFRAME_CORPUS");
  const std::filesystem::path folder = chosen != nullptr ? chosen : source_dir().parent_path() / "shared/corpus";
  if (!exists(folder / "expected.json")) {
    std::cout << "SKIPPED: there is no corpus in " << folder << "; set POLYFRAME_CORPUS" << std::endl;
    std::_Exit(77);
  }
  Tree all;
  read_json((folder / "expected.json").string(), all);
  std::vector<CorpusFile> files;
  for (const auto& [name, tree] : all) {
    CorpusFile& file = files.emplace_back();
    file.path = (folder / name).generic_string();
    file.format = tree.get<std::string>("format");
    for (const auto& host : tree.get_child("by_default"))
      file.by_default.insert(host.second.data());
    file.frames = parse_frames(tree, "frames");
    file.cropped = parse_frames(tree, "cropped");
    if (const auto sensor = tree.get_child_optional("sensor"))
      file.sensor = parse_frame(*sensor);
    if (const auto mosaic = tree.get_optional<std::string>("mosaic"))
      file.mosaic_path = (folder / *mosaic).generic_string();
    file.representative = tree.get("representative", 0U);
    file.orientation = tree.get("orientation", 1);
  }
  return files;
}

bool resembles(const fixtures::Picture& got, const std::string& hex) {
  fixtures::Picture reference(8, 6);
  for (std::size_t i = 0; i < reference.samples.size(); ++i)
    reference.samples[i] = static_cast<std::uint16_t>(std::stoi(hex.substr(2 * i, 2), nullptr, 16));
  const fixtures::Picture small = got.as_rgb8().shrunk(8, 6);
  return mean_difference(small, reference) < 25 && correlation(small, reference) > 0.9;
}

} // namespace

const std::vector<CorpusFile>& corpus() {
  static const std::vector<CorpusFile> files = load();
  return files;
}

const CorpusFile& corpus_file(const std::string& name) {
  for (const CorpusFile& file : corpus())
    if (file.path.ends_with("/" + name))
      return file;
  throw std::runtime_error("the corpus lacks " + name);
}

std::string mismatch(const fixtures::Picture& got, const CorpusFrame& wanted) {
  const double slack = wanted.looks_like.empty() ? 0 : 0.04;
  if (std::abs(got.width - wanted.width) > slack * wanted.width ||
      std::abs(got.height - wanted.height) > slack * wanted.height)
    return "is " + std::to_string(got.width) + "x" + std::to_string(got.height);
  if (!wanted.looks_like.empty())
    return resembles(got, wanted.looks_like) ? "" : "does not look like the reference";
  const fixtures::Bytes rows = wanted.role == "sensor" ? got.packed() : got.as_rgb8().packed();
  return output_of({"sha256sum"}, rows).starts_with(wanted.sha256) ? "" : "has other pixels";
}

} // namespace support
