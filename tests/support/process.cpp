#include "support/process.h"

#include <sstream>
#include <stdexcept>

#include "support/paths.h"
#include "support/system.h"

namespace support {
namespace {

std::string read_text(const std::string& path) {
  const fixtures::Bytes bytes = fixtures::read_file(path);
  return {bytes.begin(), bytes.end()};
}

int next_pnm_number(std::istream& in) {
  for (std::string comment; (in >> std::ws).peek() == '#';)
    std::getline(in, comment);
  int number = 0;
  in >> number;
  return number;
}

} // namespace

Outcome run(const Command& command, const fixtures::Bytes& input) {
  const TempDir folder;
  const int status = run_with_files(command, folder.write("in", input), folder.path("out"), folder.path("err"));
  return {status, read_text(folder.path("out")), read_text(folder.path("err"))};
}

std::string output_of(const Command& command, const fixtures::Bytes& input) {
  Outcome outcome = run(command, input);
  if (outcome.status != 0)
    throw std::runtime_error(command[0] + " ended with " + std::to_string(outcome.status) + ": " + outcome.err);
  return std::move(outcome.out);
}

bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

std::vector<fixtures::Picture> parse_pnm(const std::string& data) {
  std::vector<fixtures::Picture> pictures;
  std::istringstream in(data);
  for (std::string magic; in >> magic;) {
    if (magic != "P5" && magic != "P6")
      throw std::runtime_error("not a binary PGM or PPM");
    const int width = next_pnm_number(in);
    const int height = next_pnm_number(in);
    const int bits = next_pnm_number(in) > 255 ? 16 : 8;
    in.get();
    fixtures::Picture picture(width, height, magic == "P5" ? 1 : 3, bits);
    std::streambuf& bytes = *in.rdbuf();
    if (bytes.in_avail() < std::ssize(picture.samples) * bits / 8)
      throw std::runtime_error("the PGM or PPM is cut short");
    for (std::uint16_t& sample : picture.samples) {
      const int high = bits == 16 ? bytes.sbumpc() : 0;
      sample = static_cast<std::uint16_t>(high << 8 | bytes.sbumpc());
    }
    pictures.push_back(std::move(picture));
  }
  return pictures;
}

fixtures::Picture djpeg(const fixtures::Bytes& jpeg, const Command& arguments) {
  Command command{"djpeg"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return parse_pnm(run(command, jpeg).out).at(0); // Damage gives status 2 and still a picture.
}

std::map<std::string, std::string> exiftool(const fixtures::Bytes& file) {
  std::istringstream lines(output_of({"env", "TZ=UTC", "exiftool", "-a", "-n", "-G1", "-args", "-"}, file));
  std::map<std::string, std::string> values;
  for (std::string line; std::getline(lines, line);)
    if (const std::size_t equals = line.find('='); equals != std::string::npos)
      values.emplace(line.substr(1, equals - 1), line.substr(equals + 1));
  return values;
}

} // namespace support
