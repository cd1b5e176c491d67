#include "read/identify.h"

#include <algorithm>

#include "errors.h"
#include "names.h"
#include "vsi.h"

namespace polyframe::driver {
namespace {

/// A shorter header is the whole file.
constexpr std::uint64_t full_header = 1024;
/// What GDAL keeps of standard input by default. Reading further would take bytes from the next driver.
constexpr std::uint64_t standard_input_buffer = 1 << 20;

/// The header that GDAL has read already, and behind it the open file, which is left rewound.
class HeaderSource final : public Source {
public:
  explicit HeaderSource(const GDALOpenInfo& info) : info_(info) {}
  ~HeaderSource() override {
    if (quiet_)
      VSIRewindL(info_.fpL);
  }

  [[nodiscard]] std::string name() const override { return info_.pszFilename; }
  [[nodiscard]] std::uint64_t size() const override { return UINT64_MAX; } // Identifying never asks.

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    const std::uint64_t header_size = info_.nHeaderBytes;
    if (offset <= header_size && (into.size() <= header_size - offset || header_size < full_header)) {
      const std::size_t count = std::min<std::size_t>(into.size(), header_size - offset);
      std::copy_n(info_.pabyHeader + offset, count, into.data());
      return count;
    }
    if (info_.fpL == nullptr || (is_standard_input(name()) && offset + into.size() >= standard_input_buffer))
      return 0;
    if (!quiet_)
      quiet_.emplace();
    return move_to(offset) ? VSIFReadL(into.data(), 1, into.size(), info_.fpL) : 0;
  }

private:
  /// The JPEG driver reads through a header, and GDAL fetches ever larger pieces of a remote file for as long as
  /// nobody jumps. Reading through it too keeps the requests the same.
  [[nodiscard]] bool move_to(std::uint64_t offset) const {
    std::uint64_t at = VSIFTellL(info_.fpL);
    if (at < offset && info_.pabyHeader[0] == 0xFF && !VSIIsLocal(info_.pszFilename))
      for (std::array<std::uint8_t, 4096> passed{}; at + passed.size() <= offset; at += passed.size())
        if (VSIFReadL(passed.data(), passed.size(), 1, info_.fpL) != 1)
          return false;
    return VSIFSeekL(info_.fpL, offset, SEEK_SET) == 0;
  }

  const GDALOpenInfo& info_;
  mutable std::optional<Quiet> quiet_; ///< Set once the file has been touched.
};

/// From GDAL 3.13, a name after a dash excludes that driver.
bool is_allowed(const std::string& driver, CSLConstList allowed) {
  const bool only_excludes =
      std::all_of(allowed, allowed + CSLCount(allowed), [](const char* name) { return *name == '-'; });
  return CSLFindString(allowed, ("-" + driver).c_str()) < 0 &&
         (only_excludes || CSLFindString(allowed, driver.c_str()) >= 0);
}

} // namespace

Claim claim(Format format, const GDALOpenInfo& info) {
  if (info.pabyHeader == nullptr)
    return info.bStatOK == FALSE && format_prefix(info.pszFilename) == format ? Claim::by_prefix : Claim::none;
  const bool asked = is_only_allowed_driver(format, info);
  // The GTiff driver can update a TIFF/EP file.
  const bool leaves_update = info.eAccess == GA_Update && !asked;
  if (leaves_update && format == Format::tiffep)
    return Claim::none;
  const bool named = is_named_as(format, info.pszFilename);
  const bool worth_a_look = named || may_start(format, {info.pabyHeader, info.pabyHeader + info.nHeaderBytes});
  const std::optional<Format> found = worth_a_look ? identify(HeaderSource(info)) : std::nullopt;
  if (found == format)
    return Claim::by_content;
  if (asked)
    return Claim::by_driver_list;
  return named && !found && !leaves_update ? Claim::by_extension : Claim::none;
}

bool is_only_allowed_driver(Format format, const GDALOpenInfo& info) {
  return CSLCount(info.papszAllowedDrivers) == 1 && EQUAL(info.papszAllowedDrivers[0], format_info(format).name.data());
}

bool wants_explanation(const GDALOpenInfo& info) {
  return (info.nOpenFlags & GDAL_OF_VERBOSE_ERROR) != 0;
}

bool another_driver_may_open(const GDALOpenInfo& info) {
  if (!is_regular_file(info.pszFilename))
    return true;
  CPLStringList others;
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    const std::string name = GDALGetDriverShortName(GDALGetDriver(i));
    if (!format_prefix(name + ":") && is_allowed(name, info.papszAllowedDrivers))
      others.AddString(name.c_str());
  }
  const Quiet quiet;
  const unsigned kinds = info.nOpenFlags & GDAL_OF_KIND_MASK;
  return !others.empty() &&
         GDALDatasetUniquePtr(GDALDataset::Open(info.pszFilename, kinds, others.List(), info.papszOpenOptions));
}

} // namespace polyframe::driver
