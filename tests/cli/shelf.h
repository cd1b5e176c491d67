#pragma once

#include "fixtures/carried_builder.h"
#include "fixtures/editing.h"
#include "fixtures/heif_builder.h"
#include "fixtures/ifd_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

struct Shelf : Workspace {
  /// Also makes its folder.
  void put(const std::string& name, const Bytes& content) const {
    shell("mkdir -p \"$(dirname -- '" + name + "')\"");
    write(name, content);
  }

  /// The files below a folder, in order, with a space behind each.
  [[nodiscard]] std::string listing(const std::string& folder) const {
    return shell("cd '" + folder + "'; find . ! -type d | cut -c 3- | LC_ALL=C sort | tr '\\n' ' '");
  }

  /// What ExifTool takes out of a file.
  [[nodiscard]] Bytes taken_out(const std::string& tag, const std::string& name) const {
    return text(shell("exiftool -b -" + tag + " " + name));
  }

  /// A PNG's or a TIFF's pages with all their bits, as ImageMagick's own coders read them.
  [[nodiscard]] std::vector<Picture> pages(const std::string& name) const {
    return support::parse_pnm(shell("convert -quiet " + name + " pnm:-"));
  }

  void is_wrong_usage(const std::string& script, const std::string& cause) const {
    const support::Outcome outcome = attempt(script);
    BOOST_TEST((outcome.status == 2 && contains(outcome.err, cause) && outcome.out.empty()),
               script << " ended with " << outcome.status << ": " << outcome.err);
  }
};

/// With a stretch of its coded data missing, but whole in its structure.
inline Bytes spoiled(Bytes file) {
  overwrite(file, file.size() - 600, {0xFF, 0xD3, 0xFF, 0xD5});
  return file;
}
