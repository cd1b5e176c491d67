#include <algorithm>
#include <chrono>
#include <cstdio>
#include <deque>

#include <benchmark/benchmark.h>

#include "bench.h"

namespace bench {
namespace {

constexpr int run_count = 5;

/// The medians of several turns.
struct Run {
  Cost ours, theirs;

  [[nodiscard]] double ratio() const { return ours.seconds / theirs.seconds; }
};

struct Row {
  std::string name;
  double goal;
  std::vector<Run> runs;
};

std::deque<Row>& rows() {
  static std::deque<Row> all;
  return all;
}

Cost median(std::vector<Cost> costs) {
  std::ranges::sort(costs, {}, &Cost::seconds);
  return costs[costs.size() / 2];
}

/// The table of docs/performance.md, as it stands there.
void report(bool from_corpus) {
  std::printf("\nThe median of %d runs and their range, on %s files.\n\n"
              "| Work | ms | Ratio (range) | Goal | Peak MiB |\n"
              "|---|---|---|---|---|\n",
              run_count, from_corpus ? "the corpus" : "generated");
  for (auto& [name, goal, runs] : rows()) {
    if (runs.empty())
      continue;
    std::ranges::sort(runs, {}, &Run::ratio);
    const Run& run = runs[runs.size() / 2];
    std::printf("| %s | %.0f/%.0f | %.2f (%.2f-%.2f) | ", name.c_str(), 1000 * run.ours.seconds,
                1000 * run.theirs.seconds, run.ratio(), runs.front().ratio(), runs.back().ratio());
    if (goal > 0)
      std::printf("%g%s ", goal, run.ratio() > goal + 0.005 ? ", missed" : "");
    std::printf("| ");
    if (run.ours.peak_mib > 0)
      std::printf("%.0f/%.0f ", run.ours.peak_mib, run.theirs.peak_mib);
    std::printf("|\n");
  }
}

} // namespace

Cost timed(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
}

/// The two sides take turns, so that a change in the machine's load hits both.
void compare(const std::string& name, double goal, const Work& ours, const Work& theirs) {
  Row& row = rows().emplace_back(Row{name, goal});
  const auto measure = [&row, ours, theirs](benchmark::State& state) {
    std::vector<Cost> our_turns;
    std::vector<Cost> their_turns;
    while (state.KeepRunning()) {
      their_turns.push_back(theirs());
      state.SetIterationTime(our_turns.emplace_back(ours()).seconds);
    }
    row.runs.push_back({median(our_turns), median(their_turns)});
  };
  const bool is_close = goal > 1 && goal < 1.1;
  benchmark::RegisterBenchmark(name.c_str(), measure)
      ->UseManualTime()
      ->Iterations(is_close ? 61 : 9)
      ->Repetitions(run_count)
      ->DisplayAggregatesOnly()
      ->Unit(benchmark::kMillisecond);
}

} // namespace bench

int main(int count, char** arguments) try {
  // A row's runs then lie apart in time, and their range shows how the machine varies.
  std::string interleaving = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> options(arguments, arguments + count++);
  options.insert(options.begin() + 1, interleaving.data());
  benchmark::Initialize(&count, options.data());
  const support::TempDir folder;
  const bench::Inputs inputs(folder);
  bench::add_core(inputs);
  bench::add_gdal(inputs);
  bench::add_commands(inputs, folder);
  benchmark::RunSpecifiedBenchmarks();
  bench::report(inputs.from_corpus);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
