#include "request.h"

#include <thread>

#include <polyframe/console.h>
#include <polyframe/given_tags.h>

#include "geometry_text.h"
#include "paths.h"

namespace polyframe::cli {
namespace {

[[noreturn]] void refuse(const std::string& why) {
  throw Error(ErrorKind::option, why);
}

std::optional<Target> target_named(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, Target>, 10> names{{{"mpo", Target::mpo},
                                                                       {"ssi", Target::ssi},
                                                                       {"jps", Target::jps},
                                                                       {"jpg", Target::jpeg},
                                                                       {"jpeg", Target::jpeg},
                                                                       {"heic", Target::heic},
                                                                       {"heif", Target::heic},
                                                                       {"png", Target::png},
                                                                       {"tif", Target::tiff},
                                                                       {"tiff", Target::tiff}}};
  for (const auto& [name, target] : names)
    if (name == plain_spelling(word))
      return target;
  return std::nullopt;
}

OptionValue tag_in(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || !is_tag_name(text.substr(0, equals)))
    refuse("a tag is given as mpo:Name=value or ssi:Name=value, not '" + text + "'");
  return {text.substr(0, equals), text.substr(equals + 1)};
}

void set_flag(Request& request, const OptionInfo& option, const std::string& value) {
  const std::string name(option.name);
  if (name == "crop" && value.find_first_of("0123456789") == 0)
    request.reshaping.crop = parse_area(value);
  else if (name == "resize")
    request.reshaping.resize = parse_resize(value);
  else if (name == "auto-orient")
    request.reshaping.upright = parse_yes_no(option, value);
  else if (name == "strip")
    request.reshaping.strip = parse_yes_no(option, value);
  else if (name == "json")
    request.json = parse_yes_no(option, value);
  else if (name == "force")
    request.force = parse_yes_no(option, value);
  else if (name == "jobs")
    request.jobs = static_cast<unsigned>(parse_number(option, value));
  else if (name == "memory")
    request.memory = static_cast<std::uint64_t>(parse_number(option, value)) << 20;
  else if (name == "format")
    request.target = target_named(parse_word(option, value)).value();
  else if (name == "tag")
    request.tags.push_back(tag_in(value));
  else if (name == "output")
    request.output = value;
  else if (name == "left" || name == "right")
    (name == "left" ? request.left : request.right) = value;
  else {
    if (has_option(open_option_table(), name))
      request.reading.push_back({name, value});
    if (has_option(write_option_table(), name) && request.command == Command::convert)
      request.writing.push_back({name, value});
  }
}

void require_paths(const Request& request) {
  const bool pairs = !request.left.empty() || !request.right.empty();
  if (pairs &&
      (!is_folder(request.left) || !is_folder(request.right) || !request.paths.empty() || request.joins_paths()))
    refuse("--left and --right each take a folder, in place of other inputs, and the output needs {name}");
  if (!pairs && request.paths.empty())
    refuse("no file or folder is given");
  if (request.joins_paths() && std::ranges::any_of(request.paths, is_folder))
    refuse("a folder needs {name} in the output, as in -o 'out/{name}.jpg'");
  if (request.command == Command::extract && (request.output.empty() || request.output == "-"))
    refuse("extract needs a folder: -o FOLDER");
  if (request.command == Command::convert && request.output.empty())
    refuse("convert needs an output: -o FILE");
  if (request.output == "-" && is_terminal(Stream::output))
    refuse("a picture cannot be written to a terminal");
}

void settle_target(Request& request, bool is_chosen) {
  if (!is_chosen && request.output != "-") {
    const std::optional<Target> named = target_named(extension_of(request.output));
    if (!named)
      refuse("the output must end in .mpo, .ssi, .jps, .jpg, .heic, .png or .tif, unless --format is given");
    request.target = *named;
  }
  if (request.target != Target::png && request.target != Target::tiff)
    return;
  for (const std::string name : {"quality", "sampling", "type", "arrangement", "field-of-view"})
    if (is_given(request.writing, name))
      refuse("PNG and TIFF make no use of --" + name);
  if (!request.tags.empty())
    refuse("PNG and TIFF have no MP or Stim tags");
  if (request.target == Target::png && !is_given(request.reading, "transfer") &&
      open_options(request.reading).view == View::hdr)
    request.reading.push_back({"transfer", "pq"}); // PNG has no floats.
}

} // namespace

Request make_request(const CommandInfo& command, std::vector<std::string> paths, std::span<const OptionValue> given) {
  Request request{
      .command = command.command, .paths = std::move(paths), .jobs = std::max(std::thread::hardware_concurrency(), 1U)};
  for (const Flag& flag : command.flags) {
    if (flag.option.name == "memory")
      set_flag(request, flag.option, std::string(flag.option.default_value));
    for (const auto& [name, value] : given)
      if (name == flag.option.name)
        set_flag(request, flag.option, value);
  }
  // A wrong value, also among a site's defaults, is refused once and not for each file.
  const View view = open_options(request.reading).view;
  const Maps maps = write_options_with_defaults({}, request.writing).maps;
  if (maps == Maps::make && view != View::hdr) // It tells the writer about the stored picture.
    std::erase_if(request.reading, [](const OptionValue& option) { return option.name == "transfer"; });
  require_paths(request);
  if (request.command == Command::convert)
    settle_target(request, is_given(given, "format"));
  return request;
}

OpenOptions open_options(std::span<const OptionValue> given) {
  OpenOptions options;
  for (const auto& [name, value] : given)
    set_option(options, name, value);
  return options;
}

bool is_given(std::span<const OptionValue> options, std::string_view name) {
  return std::ranges::find(options, name, &OptionValue::name) != options.end();
}

} // namespace polyframe::cli
