#pragma once

#include <memory>
#include <optional>
#include <string>

#include "polyframe/file.h"

namespace polyframe::gimp {

/// A file to load, which the import dialog opens again for each choice of options.
class Input {
public:
  Input(const std::string& path, std::optional<Format> format) : source_(file_source(path)), format_(format) {}

  [[nodiscard]] std::string path() const { return source_->name(); }
  [[nodiscard]] File open(const OpenOptions& options = {}) const {
    return format_ ? File::open(source_, *format_, options) : File::open(source_, options);
  }

private:
  std::shared_ptr<const Source> source_;
  std::optional<Format> format_;
};

} // namespace polyframe::gimp
