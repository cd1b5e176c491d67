#include "agenda.h"

#include "pairing.h"

namespace polyframe::cli {
namespace {

std::vector<Task> named_tasks(const Request& request) {
  if (request.joins_paths())
    return {{find_inputs(request.paths)}};
  std::vector<Task> tasks = request.left.empty() ? std::vector<Task>() : pair_shots(request.left, request.right);
  for (Input& input : find_inputs(request.paths))
    tasks.push_back({{std::move(input)}});
  Names names;
  for (Task& task : tasks)
    task.name = names.for_input(task.inputs.front());
  return tasks;
}

} // namespace

Agenda::Agenda(const Request& request) {
  if (!request.output.empty()) {
    listed_ = named_tasks(request);
    size_ = listed_.size();
    return;
  }
  for (Walk counting(request.paths); counting.next();)
    ++size_;
  walk_.emplace(request.paths);
}

std::optional<std::pair<std::size_t, Task>> Agenda::next() {
  const std::lock_guard lock(mutex_);
  const std::size_t number = given_++;
  if (number < listed_.size())
    return std::pair(number, listed_[number]);
  if (std::optional<Input> input = walk_ ? walk_->next() : std::nullopt)
    return std::pair(number, Task{{std::move(*input)}});
  return std::nullopt;
}

} // namespace polyframe::cli
