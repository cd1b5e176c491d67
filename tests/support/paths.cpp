#include "support/paths.h"

#include "support/system.h"

namespace support {

std::filesystem::path source_dir() {
  return SOURCE_DIR;
}

std::filesystem::path binary_dir() {
  return BINARY_DIR;
}

TempDir::TempDir() : root_(make_temporary_folder()) {}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string TempDir::path(const std::string& name) const {
  return name.starts_with('/') ? name : root_.generic_string() + "/" + name;
}

std::string TempDir::write(const std::string& name, const fixtures::Bytes& bytes) const {
  fixtures::write_file(path(name), bytes);
  return path(name);
}

} // namespace support
