#include <algorithm>
#include <chrono>
#include <cstdio>
#include <deque>

#include <benchmark/benchmark.h>

#include "bench.h"

namespace bench {
namespace {

struct Row {
  std::string name;
  double goal;
  std::vector<Cost> ours, theirs;
};

std::deque<Row>& rows() {
  static std::deque<Row> all;
  return all;
}

Cost median(std::vector<Cost> costs) {
  std::ranges::sort(costs, {}, &Cost::seconds);
  return costs[costs.size() / 2];
}

void report(bool from_corpus) {
  std::printf("\nMedians, on %s files.\n\n| Work | Ours, ms | Theirs, ms | Ratio | Goal | Peak MiB, ours / theirs "
              "|\n|---|---|---|---|---|---|\n",
              from_corpus ? "the corpus" : "generated");
  for (const Row& row : rows()) {
    if (row.ours.empty())
      continue;
    const Cost ours = median(row.ours);
    const Cost theirs = median(row.theirs);
    const double ratio = ours.seconds / theirs.seconds;
    std::printf("| %s | %.1f | %.1f | %.2f | ", row.name.c_str(), 1000 * ours.seconds, 1000 * theirs.seconds, ratio);
    if (row.goal > 0)
      std::printf("%.2f%s ", row.goal, ratio > row.goal + 0.005 ? ", missed" : "");
    std::printf("| ");
    if (ours.peak_mib > 0)
      std::printf("%.0f / %.0f ", ours.peak_mib, theirs.peak_mib);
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
    while (state.KeepRunning()) {
      row.theirs.push_back(theirs());
      state.SetIterationTime(row.ours.emplace_back(ours()).seconds);
    }
  };
  const int turns = name.starts_with("GIMP") ? 3 : goal > 1 ? 101 : 21;
  benchmark::RegisterBenchmark(name.c_str(), measure)
      ->UseManualTime()
      ->Iterations(turns)
      ->Unit(benchmark::kMillisecond);
}

} // namespace bench

int main(int count, char** arguments) try {
  benchmark::Initialize(&count, arguments);
  const support::TempDir folder;
  const bench::Inputs inputs(folder);
  bench::add_core(inputs);
  bench::add_gdal(inputs);
  bench::add_commands(inputs);
  benchmark::RunSpecifiedBenchmarks();
  bench::report(inputs.from_corpus);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
