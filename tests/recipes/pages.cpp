#include "pages.h"

#include <fstream>
#include <utility>

#include "support/paths.h"
#include "support/process.h"

namespace manual {
namespace {

namespace fs = std::filesystem;

bool is_whole_command(const std::string& text) {
  return !text.ends_with('\\') && support::run({"bash", "-nc", text}).status == 0;
}

void split_off_comment(Recipe& recipe) {
  const std::size_t at = recipe.command.rfind(" # ");
  if (at == std::string::npos || recipe.command.find('\n', at) != std::string::npos ||
      !is_whole_command(recipe.command.substr(0, at)))
    return;
  recipe.comment = recipe.command.substr(at + 3);
  recipe.command.resize(recipe.command.find_last_not_of(' ', at) + 1);
}

void add_blocks(std::vector<Block>& blocks, const fs::path& page) {
  std::ifstream in(support::source_dir() / page);
  std::string last_text;
  Recipe recipe;
  bool in_block = false;
  int number = 0;
  for (std::string line; std::getline(in, line);) {
    ++number;
    line.erase(0, line.find_first_not_of(' '));
    if (!in_block) {
      in_block = line == "```sh" || line == "```bash" || line == "```shell";
      if (in_block)
        blocks.push_back({last_text});
      else if (!line.empty())
        last_text = line;
    } else if (line == "```") {
      if (!recipe.command.empty())
        throw std::runtime_error(recipe.place + ": the command does not end");
      in_block = false;
    } else if (!recipe.command.empty()) {
      recipe.command += '\n' + line;
    } else if (!line.starts_with('#')) {
      recipe = {page.string() + ':' + std::to_string(number), line};
    }
    if (!recipe.command.empty() && is_whole_command(recipe.command)) {
      split_off_comment(recipe);
      blocks.back().recipes.push_back(std::exchange(recipe, {}));
    }
  }
}

} // namespace

std::set<fs::path> pages() {
  std::set<fs::path> all{"README.md", "CONTRIBUTING.md"};
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(support::source_dir() / "docs"))
    if (file.path().extension() == ".md")
      all.insert(file.path().lexically_relative(support::source_dir()));
  return all;
}

std::string text_of(const fs::path& page) {
  const fixtures::Bytes bytes = fixtures::read_file(support::source_dir() / page);
  return {bytes.begin(), bytes.end()};
}

std::vector<Block> shell_blocks() {
  std::vector<Block> blocks;
  for (const fs::path& page : pages())
    add_blocks(blocks, page);
  return blocks;
}

std::vector<Claim> claims() {
  std::ifstream in(support::source_dir() / "tests/recipes/claims.txt");
  std::vector<Claim> all;
  for (std::string line; std::getline(in, line);) {
    if (line.starts_with(' '))
      all.at(all.size() - 1).script += line + '\n';
    else if (!line.empty() && !line.starts_with('#'))
      all.push_back({line});
  }
  return all;
}

} // namespace manual
