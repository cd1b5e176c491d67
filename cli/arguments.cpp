#include "arguments.h"

#include <CLI/CLI.hpp>

#include "help.h"

namespace polyframe::cli {
namespace {

/// They are taken from what CLI11 leaves over, since it would read a folder named [2010] as a list.
std::vector<std::string> operands_among(const std::vector<std::string>& rest) {
  std::vector<std::string> operands;
  for (bool after_flags = false; const std::string& word : rest) {
    if (after_flags || word == "-" || !word.starts_with('-'))
      operands.push_back(word);
    else if (word == "--")
      after_flags = true;
    else
      throw Error(ErrorKind::option, "there is no option " + word);
  }
  return operands;
}

std::variant<Request, std::string> parse_command(const CommandInfo& command, std::vector<std::string> reversed) {
  CLI::App parser;
  parser.allow_extras()->allow_windows_style_options(false);
  std::vector<const CLI::Option*> options;
  for (const Flag& flag : command.flags) {
    const std::string names =
        (flag.letter != 0 ? std::string{'-', flag.letter, ','} : "") + "--" + std::string(flag.option.name);
    CLI::Option* option = flag.option.type == OptionType::yes_no ? parser.add_flag(names) : parser.add_option(names);
    options.push_back(option->take_all());
  }
  try {
    parser.parse(reversed);
  } catch (const CLI::CallForHelp&) {
    return command_help(command);
  } catch (const CLI::ParseError& error) {
    throw Error(ErrorKind::option, error.what());
  }
  std::vector<OptionValue> given;
  for (std::size_t i = 0; i < options.size(); ++i)
    for (const std::string& value : options[i]->results())
      given.push_back({std::string(command.flags[i].option.name), value});
  return make_request(command, operands_among(parser.remaining()), given);
}

} // namespace

std::variant<Request, std::string> parse_arguments(const std::vector<std::string>& arguments) {
  if (arguments.empty())
    throw Error(ErrorKind::option, "a command is needed: info, check, extract or convert");
  const std::string& first = arguments[0];
  if (first == "--help" || first == "-h" || first == "help")
    return program_help();
  if (first == "--version")
    return "polyframe " POLYFRAME_VERSION "\n";
  if (first == "--manual-page")
    return manual_page();
  if (first == "--bash-completion")
    return bash_completion();
  for (const CommandInfo& command : commands())
    if (command.name == first)
      return parse_command(command, {arguments.rbegin(), arguments.rend() - 1});
  throw Error(ErrorKind::option, "there is no command '" + first + "': use info, check, extract or convert");
}

} // namespace polyframe::cli
