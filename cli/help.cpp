#include "help.h"

#include <sstream>
#include <utility>

namespace polyframe::cli {
namespace {

std::string words_of(const OptionInfo& option, std::string_view between) {
  std::string text;
  for (const std::string_view word : option.words)
    text.append(text.empty() ? "" : between).append(word);
  return text;
}

std::string spelling_of(const Flag& flag) {
  std::string text = flag.letter != 0 ? std::string{'-', flag.letter} + ", --" : "--";
  text += flag.option.name;
  if (flag.option.type == OptionType::yes_no)
    return flag.option.other_values.empty() ? text : text + "[=VALUE]";
  return text + (flag.names_path ? " PATH" : " VALUE");
}

std::string meaning_of(const Flag& flag) {
  const OptionInfo& option = flag.option;
  const bool is_switch = option.type == OptionType::yes_no;
  std::string values = is_switch ? "" : words_of(option, ", ");
  if (!option.other_values.empty())
    values.append(values.empty() ? "" : ", or ").append(option.other_values);
  std::string text = std::string(option.description) + ".";
  if (!values.empty())
    text += " Takes " + values + ".";
  if (!is_switch && !option.default_value.empty())
    text.append(" Default: ").append(option.default_value).append(".");
  return text;
}

/// `start`, then `text` in a column that begins at `indent`.
std::string wrapped(std::string start, std::string_view text, std::size_t indent) {
  constexpr std::size_t width = 79;
  std::string lines, line = std::move(start);
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word; line += word) {
    if (!line.empty() && line.size() + 1 + word.size() > width)
      lines += std::exchange(line, "") + "\n";
    line.resize(std::max(line.size() + (line.empty() ? 0 : 1), indent), ' ');
  }
  return lines + line + "\n";
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text)
    escaped += letter == '-' ? "\\-" : letter == '\'' ? "\\(aq" : letter == '\\' ? "\\e" : std::string(1, letter);
  return escaped;
}

std::string roff_entry(const Flag& flag) {
  return ".TP\n.B " + roff(spelling_of(flag)) + "\n" + roff(meaning_of(flag)) + "\n";
}

std::string usage_of(const CommandInfo& command) {
  return "polyframe " + std::string(command.name) + " [OPTION...] " + std::string(command.operands);
}

} // namespace

std::string program_help() {
  std::string text = wrapped("polyframe:", program_summary, 0) + "\nUsage: polyframe COMMAND [OPTION...] PATH...\n\n";
  for (const CommandInfo& command : commands())
    text += wrapped("  " + std::string(command.name), command.summary, 11);
  text += "\n" + wrapped("", program_details, 0) + "\nExamples:\n";
  for (const CommandInfo& command : commands())
    text.append("  ").append(command.examples.front()).append("\n");
  return text + "\n'polyframe COMMAND --help' lists the options. --version names the release.\n";
}

std::string command_help(const CommandInfo& command) {
  std::string text = "Usage: " + usage_of(command) + "\n\n" +
                     wrapped("", std::string(command.summary) + ". " + std::string(command.details), 0) +
                     "\nExamples:\n";
  for (const std::string_view example : command.examples)
    text.append("  ").append(example).append("\n");
  for (std::string_view group; const Flag& flag : command.flags) {
    if (std::exchange(group, flag.group) != flag.group)
      text.append("\n").append(group).append(":\n");
    text += wrapped("  " + spelling_of(flag), meaning_of(flag), 27);
  }
  return text;
}

std::string manual_page() {
  std::string page = ".TH POLYFRAME 1 \"\" \"Polyframe " POLYFRAME_VERSION "\"\n.SH NAME\npolyframe \\- " +
                     std::string(program_summary) + "\n.SH SYNOPSIS\n.nf\n";
  for (const CommandInfo& command : commands())
    page += roff(usage_of(command)) + "\n";
  page += ".fi\n.SH DESCRIPTION\n" + roff(program_details) + "\n";
  const auto is_for_all = [](const Flag& flag) {
    return std::ranges::all_of(commands(), [&](const CommandInfo& command) {
      return std::ranges::any_of(command.flags, [&](const Flag& each) { return each.option.name == flag.option.name; });
    });
  };
  const std::span<const CommandInfo> all = commands();
  const std::vector<Flag>& first = all.front().flags;
  for (const CommandInfo& command : commands()) {
    page += ".SS " + roff(command.name) + "\n" + roff(command.summary) + ".\n" + roff(command.details) + "\n.PP\n.EX\n";
    for (const std::string_view example : command.examples)
      page += roff(example) + "\n";
    page += ".EE\n";
    for (const Flag& flag : command.flags)
      if (!is_for_all(flag) || std::ranges::count(first, meaning_of(flag), meaning_of) == 0)
        page += roff_entry(flag);
  }
  page += ".SH OPTIONS OF ALL COMMANDS\n";
  for (const Flag& flag : first)
    if (is_for_all(flag))
      page += roff_entry(flag);
  return page + ".SH ENVIRONMENT\n.TP\n.B POLYFRAME_OPTIONS\n" +
         roff("Defaults for reading and writing, such as \"frames=main look=camera\".") + "\n";
}

std::string bash_completion() {
  std::string names, values, flags;
  for (const CommandInfo& command : commands()) {
    const std::string name(command.name);
    names += name + " ";
    flags += "    " + name + ":-*) words='--help";
    for (const Flag& flag : command.flags) {
      flags.append(" --").append(flag.option.name);
      if (flag.option.type != OptionType::yes_no && !flag.option.words.empty())
        values.append("    " + name + ":--")
            .append(flag.option.name)
            .append(") words='" + words_of(flag.option, " ") + "' ;;\n");
    }
    flags += "' ;;\n";
  }
  return "_polyframe() {\n  local words=\n  case ${COMP_WORDS[1]}:$2 in\n" + flags +
         "  esac\n  case ${COMP_WORDS[1]}:$3 in\n" + values + "  esac\n  [ \"$COMP_CWORD\" != 1 ] || words='" + names +
         "--help --version'\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\n"
         "complete -o default -F _polyframe polyframe\n";
}

} // namespace polyframe::cli
