// Runs the shell commands of the README and docs/ as they stand there, each block in a folder of its own.

#include <boost/test/unit_test.hpp>

#include <regex>
#include <span>

#include "inputs.h"
#include "pages.h"
#include "support/process.h"

namespace manual {
namespace {

namespace fs = std::filesystem;
using support::contains;
using Files = std::map<std::string, std::string>; ///< Contents by name.

bool has(const std::string& text, const char* pattern) {
  return std::regex_search(text, std::regex(pattern));
}

std::vector<std::smatch> matches(const std::string& text, const char* pattern) {
  const std::regex expression(pattern);
  return {std::sregex_iterator(text.begin(), text.end(), expression), std::sregex_iterator()};
}

/// tests/install tries these, away from the system.
bool builds_or_installs(const Recipe& recipe) {
  return has(recipe.command, R"(^(\w+=\S+ |sudo )*(\./setup|\.ci/|tools/|cmake|ctest|apt|\. build/))");
}

bool is_for_another_gimp(const Block& block) {
  const std::vector<std::smatch> named = matches(block.introduction, R"(GIMP (\d))");
  return !named.empty() && std::stoi(named.back()[1]) != GIMP_MAJOR;
}

struct Result {
  support::Outcome outcome;
  Files written;
};

class Kitchen {
public:
  explicit Kitchen(const Files& files = {}, std::string exports = {}) : exports_(std::move(exports)) {
    for (const auto& [name, content] : files) {
      fs::create_directories(fs::path(folder_.path(name)).parent_path());
      folder_.write(name, fixtures::text(content));
    }
  }

  /// Returns the files and folders that the command names and that nothing has made yet.
  std::string fetch_inputs(const std::string& command) const {
    std::string lacking;
    for (const std::smatch& name : matches(command, R"([\w-]+(\.[A-Za-z]\w+|/(?=\s|$)))")) {
      if (fs::exists(inputs().path(name.str())))
        fs::copy(inputs().path(name.str()), folder_.path(name.str()),
                 fs::copy_options::skip_existing | fs::copy_options::recursive);
      else if (!fs::exists(folder_.path(name.str())))
        lacking += ' ' + name.str();
    }
    return lacking;
  }

  [[nodiscard]] Files files() const {
    Files all;
    for (const fs::directory_entry& file : fs::recursive_directory_iterator(folder_.path()))
      if (file.is_regular_file()) {
        const fixtures::Bytes bytes = fixtures::read_file(file.path());
        all[file.path().lexically_relative(folder_.path())].assign(bytes.begin(), bytes.end());
      }
    return all;
  }

  /// With the functions of helpers.sh, and the variables that earlier commands have exported.
  [[nodiscard]] support::Outcome shell(const std::string& script, const std::string& input = {}) const {
    return support::run({"env", "-C", folder_.path(), "inputs=" + inputs().path(), "LC_ALL=C.UTF-8",
                         "GIMP_MAJOR=" + std::to_string(GIMP_MAJOR), "timeout", "300", "bash", "-eo", "pipefail", "-c",
                         ". \"$0\"\n" + exports_ + script, support::source_dir() / "tests/recipes/helpers.sh"},
                        fixtures::text(input));
  }

  Result cook(const std::string& command) {
    const fs::file_time_type long_ago = fs::file_time_type::clock::now() - std::chrono::hours(1);
    for (const fs::directory_entry& file : fs::recursive_directory_iterator(folder_.path()))
      fs::last_write_time(file, long_ago);
    const Files before = files();
    Result result{shell(command), files()};
    std::erase_if(result.written, [&](const auto& file) {
      return before.contains(file.first) &&
             fs::last_write_time(folder_.path(file.first)) < long_ago + std::chrono::minutes(1);
    });
    if (command.starts_with("export "))
      exports_ += command + '\n';
    return result;
  }

  [[nodiscard]] const std::string& exports() const { return exports_; }

private:
  support::CheckedDir folder_;
  std::string exports_;
};

/// PNG files have the time in them.
Files without_dates(Files files) {
  for (auto& [name, content] : files)
    if (const std::size_t start = content.find("IDAT"); name.ends_with(".png") && start != std::string::npos)
      content = content.substr(start, content.find("tEXtdate:", start) - start);
  return files;
}

void check_that_each_option_counts(const Recipe& recipe, const Result& result, const Files& before,
                                   const std::string& exports) {
  const char* pattern = recipe.command.starts_with("polyframe ")
                            ? R"( --(?!force|jobs|memory)[\w-]+( [^\s-]\S*)?(?=\s|$))"
                            : R"( -(define|oo|co|mo) [^\s=]+=[^\s'"]+(?=\s))";
  for (const std::smatch& option : matches(recipe.command, pattern)) {
    const Result other = Kitchen(before, exports).cook(option.prefix().str() + option.suffix().str());
    BOOST_TEST((other.outcome.status != 0 || other.outcome.out != result.outcome.out ||
                other.outcome.err != result.outcome.err ||
                without_dates(other.written) != without_dates(result.written)),
               "the result is the same without" << option.str());
  }
}

/// The end of each written JPEG image's coded data must be that of one which was there before.
void check_lossless(const Result& result, const Files& before) {
  constexpr std::size_t compared = 200;
  int images = 0;
  for (const auto& [name, content] : result.written) {
    const std::string padded = content + "\xFF\xD8";
    for (std::size_t end = compared; (end = padded.find("\xFF\xD9\xFF\xD8", end + 1)) != std::string::npos; ++images) {
      const std::string data = content.substr(end - compared, compared);
      BOOST_TEST(std::ranges::any_of(before, [&](const auto& file) { return contains(file.second, data); }),
                 name << " was recompressed");
    }
  }
  BOOST_TEST(images > 0);
}

void check_numeric_tags(const Recipe& recipe, const Result& result, const Kitchen& kitchen) {
  for (const std::smatch& tag : matches(recipe.command, R"((?:-set (?:mpo|ssi):|-mo (?:MPO|SSI)_)(\w+)[ =](\S+))")) {
    if (tag[1] == "PanOrientation" || tag.str(1).starts_with("CropOffset") || !has(tag[2], R"(^-?[\d.]+$)"))
      continue; // ExifTool spells these in its own way, so they need a line in claims.txt.
    std::string script = "exiftool -q -ee -a -n -s3 -" + std::regex_replace(tag.str(1), std::regex("_"), "");
    for (const auto& file : result.written)
      script += ' ' + file.first;
    const std::string found = '\n' + kitchen.shell(script).out;
    BOOST_TEST(contains(found, '\n' + tag.str(2) + '\n'), "ExifTool finds " << tag[1] << " as:" << found);
  }
}

void try_recipe(const Recipe& recipe, Kitchen& kitchen, std::span<const Claim> all_claims) {
  BOOST_TEST_INFO_SCOPE(recipe.place << ": " << recipe.command);
  const std::string lacking = kitchen.fetch_inputs(recipe.command);
  const Files before = kitchen.files();
  const Result result = kitchen.cook(recipe.command);
  const auto& [status, out, err] = result.outcome;
  BOOST_TEST(status == 0, "it ends with " << status << ": " << err
                                          << (lacking.empty() ? ""
                                                              : "If it reads one of these, add that file to "
                                                                "tests/recipes/inputs.cpp:" +
                                                                    lacking));
  if (status != 0)
    return;
  const bool announces_warning = contains(recipe.comment, "warn");
  BOOST_TEST(err.empty() != announces_warning,
             (announces_warning ? "it gives no warning" : "its comment says nothing of this warning: " + err));
  BOOST_TEST((!result.written.empty() || !out.empty() || !err.empty() || recipe.command.starts_with("export ")),
             "it neither writes nor prints anything");
  check_that_each_option_counts(recipe, result, before, kitchen.exports());
  check_numeric_tags(recipe, result, kitchen);
  if (has(recipe.comment, "lossless|without recompressing|keeps? the coded"))
    check_lossless(result, before);
  for (const Claim& claim : all_claims)
    if (contains(recipe.command, claim.words)) {
      const support::Outcome checked = kitchen.shell("printed=$(cat)\nset -x\n" + claim.script, out);
      BOOST_TEST(checked.status == 0, "what claims.txt says of it does not hold:\n" << checked.err);
    }
}

} // namespace

BOOST_AUTO_TEST_SUITE(recipes)

BOOST_AUTO_TEST_CASE(every_recipe_does_what_its_page_says) {
  const std::vector<Claim> all_claims = claims();
  const char* only = std::getenv("POLYFRAME_RECIPES"); // A page, such as docs/gdal.md.
  int tried = 0;
  for (const Block& block : shell_blocks()) {
    Kitchen kitchen;
    for (const Recipe& recipe : block.recipes) {
      if (builds_or_installs(recipe) || is_for_another_gimp(block) || (only && !contains(recipe.place, only)))
        continue;
      try_recipe(recipe, kitchen, all_claims);
      ++tried;
    }
  }
  BOOST_TEST(tried > (only ? 0 : 40));
}

BOOST_AUTO_TEST_CASE(every_claim_has_its_recipe) {
  std::string commands;
  for (const Block& block : shell_blocks())
    for (const Recipe& recipe : block.recipes)
      commands += recipe.command + '\n';
  for (const Claim& claim : claims())
    BOOST_TEST(contains(commands, claim.words),
               "no page has this any more, so change it in tests/recipes/claims.txt too: " << claim.words);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace manual
