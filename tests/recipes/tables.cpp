#include "tables.h"

#include <algorithm>
#include <vector>

#include "formats/ssi/stim_tags.h"
#include "io/text.h"
#include "polyframe/polyframe.h"

namespace manual {
namespace {

using polyframe::concat;

std::string as_code(std::string_view word, bool bold = false) {
  return bold ? concat("**`", word, "`**") : concat("`", word, "`");
}

std::string table_row(const std::vector<std::string>& cells) {
  return "| " + polyframe::join(cells, " | ") + " |\n";
}

std::string table_head(const std::vector<std::string>& titles) {
  return table_row(titles) + '|' + polyframe::join(std::vector<std::string>(titles.size(), "---"), "|") + "|\n";
}

std::string values_of(const polyframe::OptionInfo& option) {
  if (option.words.empty() && !option.default_value.empty())
    return concat(option.other_values, " (", as_code(option.default_value, true), ")");
  std::vector<std::string> values;
  values.reserve(option.words.size() + 1);
  for (const std::string_view word : option.words)
    values.push_back(as_code(word, word == option.default_value));
  if (!option.other_values.empty())
    values.push_back(concat(values.empty() ? "" : "or ", option.other_values));
  return polyframe::join(values, ", ");
}

std::string option_table(std::span<const polyframe::OptionInfo> options) {
  std::vector sorted(options.begin(), options.end());
  std::ranges::sort(sorted, {}, &polyframe::OptionInfo::name);
  std::string table = table_head({"Option", "Values", "Meaning"});
  for (const polyframe::OptionInfo& option : sorted)
    table += table_row({as_code(option.name), values_of(option), std::string(option.description)});
  return table;
}

std::string format_table() {
  std::string table = table_head({"Name", "Format", "Polyframe"});
  for (const polyframe::FormatInfo& format : polyframe::formats())
    table += table_row(
        {as_code(format.name), std::string(format.description), format.writable ? "Reads and writes" : "Reads"});
  return table;
}

std::string tag_table(std::span<const polyframe::TagInfo> tags) {
  std::string table = table_head({"Tag", "Named values"});
  std::vector<std::string> plain;
  for (const polyframe::TagInfo& tag : tags) {
    std::vector<std::string> words;
    words.reserve(tag.words.size());
    for (const polyframe::Word& word : tag.words)
      words.push_back(as_code(word.text, word.text == tag.default_value));
    if (words.empty())
      plain.push_back(as_code(tag.name));
    else
      table += table_row({as_code(tag.name), polyframe::join(words, ", ")});
  }
  return table + table_row({polyframe::join(plain, ", "), "None"});
}

} // namespace

std::map<std::string, std::string> generated_tables() {
  return {{"formats", format_table()},
          {"reading-options", option_table(polyframe::open_option_table())},
          {"writing-options", option_table(polyframe::write_option_table())},
          {"stim-tags", tag_table(polyframe::stim::tags())}};
}

} // namespace manual
