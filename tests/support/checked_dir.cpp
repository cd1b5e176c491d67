#include "support/checked_dir.h"

#include <boost/test/unit_test.hpp>
#include <iostream>

#include <unistd.h>

#include "support/other_readers.h"

namespace support {
namespace {

std::size_t hash_of(const fixtures::Bytes& bytes) {
  return std::hash<std::string_view>()({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

} // namespace

CheckedDir::~CheckedDir() {
  try {
    if (boost::unit_test::framework::test_in_progress()) // One that outlives the tests is checked by its owner.
      check_files();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    std::abort();
  }
}

std::string CheckedDir::write(const std::string& name, const fixtures::Bytes& bytes) const {
  inputs_.insert(hash_of(bytes));
  return TempDir::write(name, bytes);
}

void CheckedDir::check_files() const {
  for (const auto& entry : std::filesystem::directory_iterator(path())) {
    const std::filesystem::path kind = entry.path().extension();
    if ((kind != ".jpg" && kind != ".mpo") || access(entry.path().string().c_str(), R_OK) != 0 ||
        !entry.is_regular_file())
      continue;
    const fixtures::Bytes bytes = fixtures::read_file(entry.path().string());
    const bool is_hosts_own = bytes.size() > 3 && bytes[3] == 0xE0; // Its JPEG writer starts with JFIF.
    if (const std::string found =
            is_hosts_own || inputs_.contains(hash_of(bytes)) ? "" : objections_of_other_readers(bytes);
        !found.empty())
      BOOST_ERROR(entry.path() << ": " << found);
  }
}

} // namespace support
