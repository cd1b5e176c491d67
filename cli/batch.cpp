#include "batch.h"

#include <atomic>
#include <future>

#include "agenda.h"
#include "memory_bound.h"
#include "paths.h"
#include "terminal.h"

namespace polyframe::cli {
namespace {

/// More than any conversion was seen to take: the frames, their edited copies, LibRaw's buffers and the output.
std::uint64_t memory_for(const Task& task, const Request& request) {
  const OpenOptions asked = open_options(request.reading);
  const auto& resize = request.reshaping.resize;
  const int copies = asked.view == View::hdr ? 12 : 4;
  std::uint64_t bytes = 0;
  for (const Input& input : task.inputs) {
    const std::shared_ptr<const Source> source = input.source();
    const File file = File::open(source, {.limits = asked.limits, .layout = asked.layout});
    bytes += 2 * source->size();
    for (const Frame& frame : file.frames())
      bytes +=
          copies * std::max(frame.size.area(), resize ? resize(frame.size).area() : 0) * frame.pixels.pixel_bytes();
  }
  return bytes;
}

class Batch {
public:
  explicit Batch(const Request& request)
      : request_(request), agenda_(request),
        workers_(static_cast<unsigned>(std::clamp<std::size_t>(agenda_.size(), 1, request.jobs))),
        memory_(request.memory), outputs_(request.force, agenda_.writing_tasks()), bar_(agenda_.size()) {}

  Tally run() {
    std::vector<std::future<void>> others;
    for (unsigned i = 1; i < workers_; ++i) // Where the system refuses a thread, this is deferred.
      others.push_back(std::async(std::launch::async | std::launch::deferred, [this] { work(); }));
    work();
    for (std::future<void>& other : others)
      other.get();
    return tally_;
  }

private:
  void work() {
    try {
      while (const auto task = is_stopped_ ? std::nullopt : agenda_.next())
        hand_in(task->first, report_on(task->second));
    } catch (...) { // Nothing can be reported any more.
      is_stopped_ = true;
      throw;
    }
  }

  Report report_on(const Task& task) {
    Report report;
    const Input& first = task.inputs.front();
    try {
      if (!task.refusal.empty())
        report.fail(first.path, task.refusal);
      else if (first.is_passed_over())
        report.outcome = Report::Outcome::passed_over;
      else
        perform({request_, task, request_.jobs / workers_, outputs_, report});
    } catch (const std::bad_alloc&) {
      report.fail(first.path, "out of memory");
    } catch (const std::exception& error) {
      report.fail(first.path, error.what());
    }
    return report;
  }

  void perform(const Turn& turn) {
    const MemoryBound::Share share(memory_,
                                   workers_ > 1 && request_.command != Command::info ? estimate(turn.task) : 0);
    constexpr std::array performers{show_info, check_file, extract_parts, convert_inputs};
    performers.at(static_cast<std::size_t>(request_.command))(turn);
  }

  /// What cannot be measured runs alone: a file that the command will fail on, or a pipe that it alone may read.
  [[nodiscard]] std::uint64_t estimate(const Task& task) const {
    std::error_code absent;
    const auto is_pipe = [&](const Input& input) { return std::filesystem::is_other(native_path(input.path), absent); };
    try {
      return std::ranges::any_of(task.inputs, is_pipe) ? request_.memory : memory_for(task, request_);
    } catch (const Error&) {
      return request_.memory;
    }
  }

  void hand_in(std::size_t index, Report report) {
    const std::lock_guard lock(mutex_);
    ++tally_[report.outcome];
    waiting_.emplace(index, std::move(report));
    while (const auto next = waiting_.extract(printed_)) {
      ++printed_;
      print(next.mapped());
    }
    bar_.show(printed_ + waiting_.size());
  }

  void print(const Report& report) {
    if (report.text.empty() && report.messages.empty())
      return;
    bar_.hide();
    write_output(report.text);
    for (const std::string& message : report.messages)
      write_message(message);
  }

  const Request& request_;
  Agenda agenda_;
  unsigned workers_;
  MemoryBound memory_;
  Outputs outputs_;
  std::atomic<bool> is_stopped_ = false;

  std::mutex mutex_; ///< For all below.
  ProgressBar bar_;
  std::map<std::size_t, Report> waiting_;
  std::size_t printed_ = 0;
  Tally tally_;
};

} // namespace

Tally run_batch(const Request& request) {
  return Batch(request).run();
}

} // namespace polyframe::cli
