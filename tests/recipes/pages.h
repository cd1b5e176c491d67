#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

namespace manual {

/// The README, CONTRIBUTING.md and docs/, from the top of the source tree.
[[nodiscard]] std::set<std::filesystem::path> pages();
[[nodiscard]] std::string text_of(const std::filesystem::path& page);

/// One shell command of a page.
struct Recipe {
  std::string place; ///< "docs/gdal.md:23"
  std::string command;
  std::string comment; ///< What follows its `#`.
};

/// A code block marked `sh`. Its commands may use each other's results.
struct Block {
  std::string introduction; ///< The last line of text before it.
  std::vector<Recipe> recipes;
};

/// Of all pages.
[[nodiscard]] std::vector<Block> shell_blocks();

/// A shell script from claims.txt, which must succeed after each recipe that has `words` in it.
struct Claim {
  std::string words;
  std::string script;
};

[[nodiscard]] std::vector<Claim> claims();

} // namespace manual
