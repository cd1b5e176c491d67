#include <algorithm>

#include "api/option_text.h"
#include "io/text.h"
#include "polyframe/error.h"
#include "polyframe/frame.h"

namespace polyframe {
namespace {

struct Synonym {
  std::string_view text;
  std::string_view word;
};

constexpr auto synonyms = std::to_array<Synonym>({
    {"true", "yes"},
    {"on", "yes"},
    {"1", "yes"},
    {"false", "no"},
    {"off", "no"},
    {"0", "no"},
    {"2x1", "4:2:2"},
    {"2x2", "4:2:0"},
    {"1x1", "4:4:4"},
    {"1x2", "4:4:0"},
    {"4x1", "4:1:1"},
});

} // namespace

std::string plain_spelling(std::string_view text) {
  std::string plain = lower_case(text);
  std::ranges::replace(plain, '_', '-');
  std::erase(plain, ' ');
  return plain;
}

std::string option_names(std::span<const OptionInfo> table) {
  std::vector<std::string> names(table.size());
  std::ranges::transform(table, names.begin(), &OptionInfo::name);
  return join(names, ", ");
}

void refuse_value(const OptionInfo& option, std::string_view value) {
  std::vector<std::string> choices(option.words.begin(), option.words.end());
  if (!option.other_values.empty())
    choices.emplace_back(option.other_values);
  throw Error(ErrorKind::option,
              concat("'", clean_text(value), "' is not a value of ", option.name, "; use ", join(choices, ", ")));
}

bool has_option(std::span<const OptionInfo> table, std::string_view name) {
  return std::ranges::find(table, name, &OptionInfo::name) != table.end();
}

const OptionInfo& find_option(std::span<const OptionInfo> table, std::string_view name) {
  const auto found = std::ranges::find(table, plain_spelling(name), &OptionInfo::name);
  if (found == table.end())
    throw Error(ErrorKind::option, concat("there is no option '", clean_text(name), "'; use ", option_names(table)));
  return *found;
}

std::string_view parse_word(const OptionInfo& option, std::string_view value) {
  std::string text = plain_spelling(value);
  for (const Synonym& synonym : synonyms)
    if (text == synonym.text)
      text = synonym.word;
  const auto found = std::ranges::find(option.words, text);
  if (found == option.words.end())
    refuse_value(option, value);
  return *found;
}

bool parse_yes_no(const OptionInfo& option, std::string_view value) {
  return parse_word(option, value) == "yes";
}

double parse_number(const OptionInfo& option, std::string_view value) {
  const std::string text = plain_spelling(value);
  std::optional<double> number;
  if (option.type != OptionType::whole_number)
    number = parse_decimal(std::string_view(text).substr(text.starts_with('+') ? 1 : 0));
  else if (const auto whole = parse_integer(text))
    number = static_cast<double>(*whole);
  if (!number || *number < option.least || *number > option.most)
    refuse_value(option, value);
  return *number;
}

} // namespace polyframe
