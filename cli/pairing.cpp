#include "pairing.h"

#include <chrono>
#include <iomanip>
#include <sstream>
#include <utility>

#include <polyframe/shot.h>

namespace polyframe::cli {
namespace {

using Seconds = std::int64_t;

/// Clocks count whole seconds, and two shutters are never quite together.
constexpr Seconds same_moment = 2;

struct Exposure {
  Input input;
  std::optional<Seconds> time;
};
using Roll = std::vector<Exposure>;
/// Places in the left and the right roll.
using Matches = std::vector<std::pair<std::size_t, std::size_t>>;

std::optional<Seconds> time_in(const std::string& text) {
  std::tm time{};
  if (!(std::istringstream(text) >> std::get_time(&time, "%Y:%m:%d %H:%M:%S")) || time.tm_mday == 0)
    return std::nullopt;
  using namespace std::chrono;
  const sys_days date = year(1900 + time.tm_year) / (time.tm_mon + 1) / time.tm_mday;
  return ((Seconds{date.time_since_epoch().count()} * 24 + time.tm_hour) * 60 + time.tm_min) * 60 + time.tm_sec;
}

/// Files that are no shots get tasks of their own, which count or report them.
Roll read_roll(const std::string& folder, std::vector<Task>& others) {
  Roll roll;
  for (const Input& input : find_inputs({&folder, 1})) {
    try {
      if (input.is_passed_over()) {
        others.push_back({{input}});
        continue;
      }
      const File file = File::open(input.source());
      roll.push_back({input, time_in(shot_of(file.metadata(file.representative())).time)});
    } catch (const Error& error) {
      others.push_back({{input}, "", error.what()});
    }
  }
  return roll;
}

/// False also for a clock that stands still.
bool is_timed(const Roll& roll) {
  return std::ranges::all_of(roll, [](const Exposure& each) { return each.time.has_value(); }) &&
         std::ranges::any_of(roll, [&](const Exposure& each) { return each.time != roll[0].time; });
}

/// By how much the right clock is ahead: what suits the most shots, and of equals the least.
Seconds clock_difference(const Roll& left, const Roll& right) {
  constexpr std::size_t most_voters = 200;
  std::map<Seconds, Seconds> votes;
  for (std::size_t i = 0; i < std::min(left.size(), most_voters); ++i)
    for (const Exposure& other : right)
      for (Seconds off = -same_moment; off <= same_moment; ++off)
        votes[*other.time - *left[i].time + off] += 2 * same_moment - std::abs(off);
  const auto merit = [](const auto& each) { return std::pair(each.second, -std::abs(each.first)); };
  return std::ranges::max_element(votes, {}, merit)->first;
}

Matches match_times(Roll& left, Roll& right) {
  for (Roll* roll : {&left, &right})
    std::ranges::stable_sort(*roll, {}, &Exposure::time);
  Matches matches;
  Seconds ahead = clock_difference(left, right);
  const auto lag = [&](std::size_t i, std::size_t j) {
    return i < left.size() && j < right.size() ? *right[j].time - ahead - *left[i].time : INT32_MAX;
  };
  for (std::size_t i = 0, j = 0; i < left.size() && j < right.size();) {
    const Seconds now = lag(i, j), apart = std::abs(now);
    const bool skips_left = std::abs(lag(i + 1, j)) < apart, skips_right = std::abs(lag(i, j + 1)) < apart;
    if (apart <= same_moment && ((!skips_left && !skips_right) || lag(i + 1, j + 1) == now)) {
      ahead += now / 2; // Clocks drift.
      matches.emplace_back(i++, j++);
    } else {
      ++(now > 0 ? i : j);
    }
  }
  return matches;
}

Matches match_names(const Roll& left, const Roll& right) {
  const auto name = [](const Exposure& each) {
    return std::string_view(each.input.path).substr(each.input.within.value_or(0));
  };
  Matches matches;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const std::size_t j =
        left.size() == right.size() ? i : std::ranges::find(right, name(left[i]), name) - right.begin();
    if (j < right.size())
      matches.emplace_back(i, j);
  }
  return matches;
}

} // namespace

std::vector<Task> pair_shots(const std::string& left_folder, const std::string& right_folder) {
  std::vector<Task> others;
  Roll left = read_roll(left_folder, others), right = read_roll(right_folder, others);
  const bool by_time = is_timed(left) && is_timed(right);
  std::vector<Task> tasks;
  for (const auto& [i, j] : by_time ? match_times(left, right) : match_names(left, right))
    tasks.push_back({{std::exchange(left[i].input, {}), std::exchange(right[j].input, {})}});
  for (const Roll* roll : {&left, &right})
    for (const Exposure& alone : *roll)
      if (!alone.input.path.empty())
        tasks.push_back({{alone.input},
                         "",
                         by_time ? "the other camera has no shot of this moment"
                                 : "the other folder has no shot of this name, nor as many shots"});
  std::ranges::move(others, std::back_inserter(tasks));
  return tasks;
}

} // namespace polyframe::cli
