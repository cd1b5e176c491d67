#include <cmath>
#include <sstream>

#include <nlohmann/json.hpp>
#include <polyframe/shot.h>

#include "task.h"
#include "terminal.h"

namespace polyframe::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string number_text(double number) {
  std::ostringstream text;
  text << number;
  return text.str();
}

Json frame_as_json(const File& file, std::size_t index) {
  const Frame& frame = file.frames()[index];
  Json metadata = Json::object();
  for (const Property& each : frame.properties)
    metadata[std::string(format_info(each.format).lower_name) + ":" + each.name] = each.value;
  const Shot shot = shot_of(file.metadata(index));
  const auto text = [](std::optional<double> number) { return number ? number_text(*number) : ""; };
  for (const auto& [name, value] :
       std::initializer_list<std::pair<const char*, std::string>>{{"exif:Make", shot.make},
                                                                  {"exif:Model", shot.model},
                                                                  {"exif:DateTimeOriginal", shot.time},
                                                                  {"exif:ExposureTime", text(shot.exposure)},
                                                                  {"exif:FNumber", text(shot.f_number)},
                                                                  {"exif:ISO", text(shot.iso)},
                                                                  {"exif:FocalLength", text(shot.focal_length)}})
    if (!value.empty())
      metadata[name] = value;
  return {{"role", role_name(frame.role)},     {"label", frame.label},
          {"width", frame.size.width},         {"height", frame.size.height},
          {"channels", frame.pixels.channels}, {"bits", frame.pixels.bits},
          {"orientation", frame.orientation},  {"parent", frame.parent ? Json(*frame.parent) : Json()},
          {"metadata", std::move(metadata)}};
}

std::string as_json(const std::string& path, const File& file) {
  Json frames = Json::array(), parts = Json::array(), notices = Json::array();
  for (std::size_t i = 0; i < file.frames().size(); ++i)
    frames.push_back(frame_as_json(file, i));
  for (const FilePart& part : file.parts())
    parts.push_back({{"kind", part_kind_name(part.kind)},
                     {"offset", part.offset},
                     {"size", part.size},
                     {"name", part.name},
                     {"frame", part.frame ? Json(*part.frame) : Json()}});
  if (const auto warning = file.warning())
    notices.push_back(*warning);
  const Json all{{"file", path},
                 {"format", format_info(file.format()).name},
                 {"frames", std::move(frames)},
                 {"parts", std::move(parts)},
                 {"notices", std::move(notices)}};
  return all.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n"; // ASCII cannot drive a terminal.
}

/// Leaves out the empty ones.
std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items)
    text.append(text.empty() || item.empty() ? "" : ", ").append(item);
  return text;
}

std::string info_line(std::string heading, const std::string& text) {
  heading.resize(std::max<std::size_t>(heading.size() + 1, 10), ' ');
  return text.empty() ? "" : "  " + heading + clean_text(text) + "\n";
}

std::string shot_lines(const Shot& shot) {
  const auto with = [](const char* before, std::optional<double> number, const char* behind) {
    return number ? before + number_text(*number) + behind : "";
  };
  const std::string exposure = shot.exposure && *shot.exposure < 0.3 ? with("1/", std::round(1 / *shot.exposure), " s")
                                                                     : with("", shot.exposure, " s");
  return info_line("Camera", shot.model.starts_with(shot.make) ? shot.model : shot.make + " " + shot.model) +
         info_line("Taken", listed({shot.time, exposure, with("f/", shot.f_number, ""), with("ISO ", shot.iso, ""),
                                    with("", shot.focal_length, " mm")}));
}

std::string frame_lines(const Frame& frame, std::size_t index) {
  constexpr auto key_names = std::to_array<std::string_view>({"MPType",           "BaselineLength",
                                                              "ConvergenceAngle", "YawAngle",
                                                              "PanOrientation",   "ImageArrangement",
                                                              "JPSLayout",        "CameraArrangementInterval",
                                                              "FieldOfView",      "Codec",
                                                              "GainMapKind",      "HDRCapacityMax",
                                                              "DepthKind",        "DepthNear",
                                                              "DepthFar",         "DepthUnit",
                                                              "ThermalKind",      "Parallax",
                                                              "DepthRange",       "Aligned"});
  std::vector<std::string> keys;
  std::string findings;
  for (const Property& each : frame.properties) {
    if (std::ranges::count(key_names, each.name) > 0)
      keys.push_back(each.name + "=" + each.value);
    else if (index == 0 && (each.name.starts_with("Departure") || each.name.starts_with("Damage") ||
                            each.name.starts_with("Omission")))
      findings += info_line("", each.name + "=" + each.value);
  }
  return info_line("Frame " + std::to_string(index),
                   listed({frame.label + " (" + std::string(role_name(frame.role)) + ")",
                           std::to_string(frame.size.width) + "x" + std::to_string(frame.size.height),
                           (frame.pixels.channels == 1 ? "grey, " : "RGB, ") + counted(frame.pixels.bits, "bit"),
                           frame.orientation != 1 ? "orientation " + std::to_string(frame.orientation) : ""})) +
         info_line("", listed(keys)) + findings;
}

/// The bytes of each kind, in the order in which the kinds first appear.
std::string part_lines(const std::vector<FilePart>& parts) {
  std::vector<std::string> kinds;
  std::map<std::string, std::uint64_t> sizes;
  for (const FilePart& part : parts) {
    const std::string kind = part.kind == FilePart::Kind::frame ? "frame data"
                                                                : std::string(part_kind_name(part.kind)) +
                                                                      (part.name.empty() ? "" : " (" + part.name + ")");
    if (!sizes.contains(kind))
      kinds.push_back(kind);
    sizes[kind] += part.size;
  }
  std::string lines;
  for (const std::string& kind : kinds)
    lines += info_line(lines.empty() ? "Parts" : "", kind + ": " + counted(sizes[kind], "byte"));
  return lines;
}

std::string for_a_person(const std::string& path, const File& file) {
  std::string text = clean_text(path) + ": " + std::string(format_info(file.format()).name) + ", " +
                     counted(file.frames().size(), "frame") + "\n" +
                     shot_lines(shot_of(file.metadata(file.representative())));
  for (std::size_t i = 0; i < file.frames().size(); ++i)
    text += frame_lines(file.frames()[i], i);
  return text + part_lines(file.parts());
}

} // namespace

void show_info(const Turn& turn) {
  const File file = turn.open(turn.task.inputs.front(), turn.request.reading);
  turn.report.text = (turn.request.json ? as_json : for_a_person)(turn.path(), file);
}

} // namespace polyframe::cli
