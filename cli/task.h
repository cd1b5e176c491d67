#pragma once

#include "inputs.h"
#include "outputs.h"
#include "request.h"

namespace polyframe::cli {

/// One file, or those that are joined.
struct Task {
  std::vector<Input> inputs;
  std::string name;    ///< For `{name}`.
  std::string refusal; ///< Why it cannot be done, where that is known beforehand.
};

struct Report {
  enum class Outcome { done, departs, damaged, failed, passed_over };

  Outcome outcome = Outcome::done;
  std::string text;                  ///< For standard output.
  std::vector<std::string> messages; ///< For standard error, each once.

  void warn(const std::string& file, const std::string& what);
  void fail(const std::string& file, const std::string& why);
};

/// What a command has for one task. The command throws, or fails the report, if the task fails.
struct Turn {
  const Request& request;
  const Task& task;
  unsigned threads;
  Outputs& outputs;
  Report& report;

  /// The task's first input.
  [[nodiscard]] const std::string& path() const { return task.inputs.front().path; }
  /// With these options and the site's. What opening has to say becomes a warning.
  [[nodiscard]] File open(const Input& input, std::span<const OptionValue> options) const;
};

void show_info(const Turn& turn);
void check_file(const Turn& turn);
void extract_parts(const Turn& turn);
void convert_inputs(const Turn& turn);

} // namespace polyframe::cli
