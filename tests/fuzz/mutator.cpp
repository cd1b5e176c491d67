// Stands in for libFuzzer, whose build with Clang takes too long for CI. It has no coverage to guide it, and tries
// the same mutations of the seed files in the same order on every run.

#include <algorithm>
#include <array>
#include <cstdint>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

#include <unistd.h>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace {

class Mutator {
public:
  explicit Mutator(std::vector<std::string> seeds) : seeds_(std::move(seeds)) {}

  std::string next() {
    std::string bytes = any_seed();
    for (std::size_t changes = 1 + below(4); changes > 0 && !bytes.empty(); --changes)
      change(bytes);
    return bytes;
  }

private:
  /// The standard's distributions differ between libraries.
  std::size_t below(std::size_t end) { return random_() % end; }

  const std::string& any_seed() { return seeds_[below(seeds_.size())]; }

  void change(std::string& bytes) {
    constexpr std::array extremes{'\x00', '\x7F', '\x80', '\xFF'};
    constexpr std::size_t headers = 1024;
    const std::size_t at = below(below(2) == 0 ? bytes.size() : std::min(bytes.size(), headers));
    const std::size_t length = std::size_t{1} << below(3);
    const std::string& other = any_seed();
    // Most changes keep the length, since a shift breaks every offset behind it.
    if (const std::size_t kind = below(16); kind < 4)
      bytes[at] = static_cast<char>(bytes[at] ^ 1 << below(8));
    else if (kind < 7)
      bytes[at] = static_cast<char>(bytes[at] + below(17) - 8);
    else if (kind < 11)
      bytes.replace(at, length, length, extremes.at(below(extremes.size())));
    else if (kind < 13)
      bytes.replace(at, 4 * length, other, below(other.size() + 1), 4 * length);
    else if (kind == 13)
      bytes.insert(at, bytes.substr(at, 1 + below(256)));
    else if (kind == 14)
      bytes.erase(at, length);
    else
      bytes.resize(at);
  }

  std::vector<std::string> seeds_;
  std::mt19937 random_{1};
};

std::vector<std::string> read_seeds(const std::filesystem::path& folder) {
  std::vector<std::string> seeds;
  for (const std::filesystem::path& path :
       std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder), {})) {
    std::ifstream in(path, std::ios::binary);
    seeds.emplace_back(std::istreambuf_iterator<char>(in), std::istreambuf_iterator<char>());
  }
  if (seeds.empty())
    throw std::runtime_error(folder.string() + " has no seeds");
  return seeds;
}

} // namespace

/// Takes libFuzzer's -max_total_time, -timeout and -artifact_prefix, and then the folder of seeds.
int main(int count, char** arguments) try {
  std::map<std::string, std::string> flags;
  for (const std::string& flag : std::vector<std::string>(arguments + 1, arguments + count))
    flags[flag.substr(0, flag.find('='))] = flag.substr(flag.find('=') + 1);
  Mutator mutator(read_seeds(arguments[count - 1]));
  const std::string artifact = flags.at("-artifact_prefix") + "last-input";
  std::ofstream last_input(artifact, std::ios::binary);
  std::cout << "After a failure, the input is in " << artifact << '\n' << std::flush;

  // Processor time, so that a busy machine gets as far as an idle one.
  const std::clock_t end = std::clock() + std::stoi(flags.at("-max_total_time")) * CLOCKS_PER_SEC;
  int runs = 0;
  for (; std::clock() < end; ++runs) {
    const std::string bytes = mutator.next();
    last_input.seekp(0) << bytes << std::flush;
    std::filesystem::resize_file(artifact, bytes.size());
    const std::vector<std::uint8_t> exact(bytes.begin(), bytes.end()); // No spare room hides a read past the end.
    alarm(std::stoi(flags.at("-timeout")));
    LLVMFuzzerTestOneInput(exact.data(), exact.size());
  }
  alarm(0);
  std::filesystem::remove(artifact);
  std::cout << "Done " << runs << " runs\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
