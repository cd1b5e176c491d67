#pragma once

#include <filesystem>
#include <string>

#include "fixtures/samples.h"

namespace support {

[[nodiscard]] std::filesystem::path source_dir();
[[nodiscard]] std::filesystem::path binary_dir();

/// A new folder that is removed with this object.
class TempDir {
public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  [[nodiscard]] std::string path(const std::string& name = "") const;
  /// These return the new file's path.
  std::string write(const std::string& name, const fixtures::Bytes& bytes) const;
  std::string write(const fixtures::Sample& sample) const { return write(sample.name, sample.bytes); }

private:
  std::filesystem::path root_;
};

} // namespace support
