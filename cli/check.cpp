#include "task.h"

namespace polyframe::cli {
namespace {

/// The values of "Damage1", "Damage2" and so on.
std::vector<std::string> findings(const Frame& frame, const std::string& name) {
  std::vector<std::string> texts;
  while (const auto text = frame.property(name + std::to_string(texts.size() + 1)))
    texts.emplace_back(*text);
  return texts;
}

} // namespace

void check_file(const Turn& turn) {
  std::vector<OptionValue> options = turn.request.reading;
  options.push_back({"check", "data"});
  std::vector<std::string> damage, departures, omissions;
  try {
    const File file =
        open_with_defaults(turn.task.inputs.front().source(), std::nullopt, options, {.threads = turn.threads}).file;
    damage = findings(file.frames()[file.representative()], "Damage");
    departures = findings(file.frames()[file.representative()], "Departure");
    omissions = findings(file.frames()[file.representative()], "Omission");
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged)
      throw;
    damage.emplace_back(error.cause());
  }
  for (const std::string& text : omissions)
    turn.report.fail(turn.path(), "not all of it is checked: " + text);
  using enum Report::Outcome;
  turn.report.outcome = !damage.empty() ? damaged : !omissions.empty() ? failed : !departures.empty() ? departs : done;
  for (const std::string& text : damage.empty() ? departures : damage)
    turn.report.text +=
        clean_text(turn.path()) + (damage.empty() ? ": departure: " : ": damaged: ") + clean_text(text) + "\n";
}

} // namespace polyframe::cli
