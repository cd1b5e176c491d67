#include "procedures.h"

#include <algorithm>

#include "host.h"
#include "polyframe/error.h"
#include "polyframe/options.h"

namespace polyframe::gimp {
namespace {

void append(std::string& list, std::string_view separator, std::string_view item) {
  list.append(list.empty() ? "" : separator).append(item);
}

std::string describe(std::span<const OptionInfo> table) {
  std::string options;
  for (const OptionInfo& option : table) {
    std::string values;
    for (const std::string_view word : option.words)
      append(values, ", ", word);
    if (!option.other_values.empty())
      append(values, ", ", option.other_values);
    append(options, "; ", std::string(option.name) + " (" + values + ")");
  }
  return "Options as name=value, with spaces between: " + options;
}

void add_procedures(std::vector<Procedure>& all, const FormatInfo& info) {
  const std::string prefix = "file-" + std::string(info.lower_name) + "-";
  const std::string name(info.name);
  Procedure loader{.name = prefix + "load",
                   .format = info.format,
                   .summary = "Loads each frame of a file in the " + name + " format as a layer",
                   .label = name + " image",
                   .mime_type = std::string(info.mime_type),
                   .thumbnail_loader = prefix + "load-thumb"};
  for (const std::string_view extension : info.extensions)
    append(loader.extensions, ",", extension);

  all.push_back({.kind = Procedure::Kind::thumbnail,
                 .name = loader.thumbnail_loader,
                 .format = info.format,
                 .summary = "Loads a small preview of a file in the " + name + " format"});
  all.push_back(loader);

  // An extension beats the JPEG and TIFF signatures only if its procedure has no signature, so these need their own.
  if (!info.magics.empty()) {
    Procedure by_content = loader;
    by_content.name += "-by-content";
    by_content.label = by_content.extensions = "";
    for (const Magic& magic : info.magics)
      append(by_content.magics, ",", std::to_string(magic.offset) + ",string," + std::string(magic.text));
    all.push_back(by_content);
  }

  if (info.writable)
    all.push_back({.kind = Procedure::Kind::save,
                   .name = prefix + std::string(export_verb),
                   .format = info.format,
                   .summary = "Exports each layer as a frame of a file in the " + name + " format",
                   .label = loader.label,
                   .mime_type = loader.mime_type,
                   .extensions = loader.extensions,
                   .settings_help = describe(write_option_table())});
}

} // namespace

const std::vector<Procedure>& procedures() {
  static const std::vector<Procedure> table = [] {
    std::vector<Procedure> all;
    for (const FormatInfo& info : formats())
      add_procedures(all, info);
    all.push_back({.name = "file-polyframe-load",
                   .summary = "Loads a camera file that holds several images, with options",
                   .settings_help = describe(open_option_table())});
    return all;
  }();
  return table;
}

const Procedure* find_procedure(std::string_view name) {
  const auto found = std::ranges::find(procedures(), name, &Procedure::name);
  return found != procedures().end() ? &*found : nullptr;
}

Outcome guarded(const std::string& path, const std::function<void()>& work) noexcept {
  const auto failure = [&](const char* cause) { return Outcome{GIMP_PDB_EXECUTION_ERROR, about_file(path, cause)}; };
  try {
    work();
    return {};
  } catch (const Error& error) {
    return error.kind() == ErrorKind::cancelled ? Outcome{GIMP_PDB_CANCEL, ""} : failure(error.cause());
  } catch (const std::bad_alloc&) {
    return failure("there is not enough memory");
  } catch (const std::exception& error) {
    return failure(error.what());
  }
}

} // namespace polyframe::gimp
