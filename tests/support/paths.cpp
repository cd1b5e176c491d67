#include "support/paths.h"

#include <cstdlib>
#include <stdexcept>

namespace support {

std::filesystem::path source_dir() {
  return SOURCE_DIR;
}

std::filesystem::path binary_dir() {
  return BINARY_DIR;
}

TempDir::TempDir() {
  std::string name = std::filesystem::temp_directory_path() / "polyframe-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw std::runtime_error("cannot make " + name);
  root_ = name;
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string TempDir::write(const std::string& name, const fixtures::Bytes& bytes) const {
  fixtures::write_file(path(name), bytes);
  return path(name);
}

} // namespace support
