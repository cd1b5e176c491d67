#include <polyframe/console.h>

#include "arguments.h"
#include "batch.h"
#include "terminal.h"

namespace polyframe::cli {
namespace {

enum class Status { fine, failure, wrong_usage };

Status sum_up(Command command, Tally tally) {
  using enum Report::Outcome;
  const std::size_t tasks = tally[done] + tally[departs] + tally[damaged] + tally[failed] + tally[passed_over];
  const auto count = [&](Report::Outcome outcome, const char* what) { return std::to_string(tally[outcome]) + what; };
  const std::string files = counted(tasks - tally[passed_over], "file") + ": ";
  const std::string others = tally[passed_over] > 0 ? "; " + count(passed_over, " of another kind passed over") : "";
  if (command == Command::check)
    write_output(files + count(done, " intact, ") + count(departs, " intact with departures, ") +
                 count(damaged, " damaged") + (tally[failed] > 0 ? ", " + count(failed, " not checked") : "") + others +
                 "\n");
  else if (tasks == 0 || tally[passed_over] > 0 || (tally[failed] > 0 && tasks > 1))
    write_message(files + count(done, " done, ") + count(failed, " failed") + others);
  return tally[damaged] + tally[failed] > 0 ? Status::failure : Status::fine;
}

Status run(const std::vector<std::string>& arguments) {
  std::variant<Request, std::string> parsed;
  try {
    parsed = parse_arguments(arguments);
  } catch (const Error& error) {
    write_message(std::string(error.what()) + " (see polyframe --help)");
    return Status::wrong_usage;
  }
  if (const auto* answer = std::get_if<std::string>(&parsed)) {
    write_output(*answer);
    return Status::fine;
  }
  const Request& request = std::get<Request>(parsed);
  return sum_up(request.command, run_batch(request));
}

} // namespace
} // namespace polyframe::cli

int main(int count, char** arguments) try {
  return static_cast<int>(polyframe::cli::run(polyframe::start_console(count, arguments)));
} catch (const std::exception& error) {
  polyframe::cli::write_message(error.what());
  return static_cast<int>(polyframe::cli::Status::failure);
}
