#include "formats/registry.h"

#include "formats/ciff/ciff.h"
#include "formats/miaf/miaf.h"
#include "formats/mpo/mpo.h"
#include "formats/ssi/ssi.h"
#include "formats/tiffep/tiffep.h"
#include "io/text.h"

namespace polyframe {
namespace {

using Extension = std::array<std::string_view, 1>;
constexpr Extension mpo_extension{"mpo"}, ssi_extension{"ssi"}, crw_extension{"crw"}, kdc_extension{"kdc"};
constexpr std::array<Magic, 2> ciff_magics{{{6, "HEAPCCDR"}, {30, "HEAPJPGM"}}};

struct Row {
  FormatInfo info;
  Match (*match)(const Probe&);
};

/// In the order of `Format`.
constexpr std::array format_table{
    Row{{Format::mpo, "MPO", "mpo", "Multi-Picture Format (CIPA DC-007)", "image/x-mpo", mpo_extension, {}, true},
        match_mpo},
    Row{{Format::ssi, "SSI", "ssi", "Stereo Still Image (CIPA DC-006)", "image/x-ssi", ssi_extension, {}, true},
        match_ssi},
    Row{{Format::ciff, "CIFF", "ciff", "Camera Image File Format, with Canon CRW", "image/x-canon-crw", crw_extension,
         ciff_magics, false},
        match_ciff},
    Row{{Format::tiffep,
         "TIFFEP",
         "tiffep",
         "TIFF/EP (ISO 12234-2), with Kodak KDC",
         "image/x-kodak-kdc",
         kdc_extension,
         {},
         false},
        match_tiffep},
    Row{{Format::miaf,
         "MIAF",
         "miaf",
         "HEIC and AVIF with all their images (ISO 23000-22)",
         "image/heif",
         {},
         {},
         true},
        match_miaf},
};

/// Apart from the table, so that a program which only identifies files links no codec.
constexpr std::array describers{describe_mpo, describe_ssi, describe_ciff, describe_tiffep, describe_miaf};
static_assert(describers.size() == format_table.size());

constexpr auto infos = [] {
  std::array<FormatInfo, format_table.size()> all{};
  std::ranges::transform(format_table, all.begin(), &Row::info);
  return all;
}();

std::optional<Format> first_with(const Probe& probe, Match match) {
  for (const Row& row : format_table)
    if (row.match(probe) == match)
      return row.info.format;
  return std::nullopt;
}

std::optional<Format> format_when_asked(const Probe& probe) {
  if (const auto found = first_with(probe, Match::when_asked))
    return found;
  for (const FormatInfo& info : infos)
    if (std::ranges::count(info.extensions, probe.extension) > 0)
      return info.format;
  return probe.jpeg ? std::optional(Format::mpo) : std::nullopt;
}

} // namespace

std::span<const FormatInfo> formats() {
  return infos;
}

const FormatInfo& format_info(Format format) {
  return infos.at(static_cast<std::size_t>(format));
}

bool is_named_as(Format format, std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot != std::string_view::npos &&
         std::ranges::count(format_info(format).extensions, lower_case(path.substr(dot + 1))) > 0;
}

bool may_start(Format format, std::span<const std::uint8_t> header) {
  const std::string_view text(reinterpret_cast<const char*>(header.data()), header.size());
  if (format == Format::miaf)
    return text.substr(std::min<std::size_t>(4, text.size())).starts_with("ftyp");
  if (text.starts_with("\xFF"))
    return format != Format::tiffep;
  return format == Format::tiffep || std::ranges::any_of(format_info(format).magics, [&](const Magic& magic) {
           return text.substr(std::min(magic.offset, text.size())).starts_with(magic.text);
         });
}

Document describe_as(Format format, Reading& reading) {
  return describers.at(static_cast<std::size_t>(format))(reading);
}

Probe probe(const SourcePtr& source, Budget& budget, std::uint64_t stop) {
  Probe probe{cached_source(source), extension_of(*source)};
  probe.head = ByteView(read_some(*probe.source, {0, 16})).text();
  if (starts_jpeg(*probe.source, 0))
    probe.jpeg = read_jpeg_header(*probe.source, 0, budget, stop);
  return probe;
}

Format choose_format(const Probe& probe, std::optional<Format> asked, Layout layout) {
  const bool laid_out = probe.jpeg && layout != Layout::stored;
  if (laid_out && asked == Format::ssi)
    return Format::ssi;
  if (asked && format_table.at(static_cast<std::size_t>(*asked)).match(probe) != Match::none)
    return *asked;
  if (const auto found = first_with(probe, Match::unasked))
    return *found;
  if (asked) // Scripts for phone pictures ask for MPO, whichever kind the phone wrote.
    return asked == Format::mpo && match_miaf(probe) != Match::none ? Format::miaf : *asked;
  if (laid_out)
    return Format::ssi;
  if (const auto found = format_when_asked(probe))
    return *found;
  throw Error(ErrorKind::unsupported, "not an MPO, SSI, CIFF or TIFF/EP file, nor HEIC or AVIF");
}

std::optional<Format> format_of(const Source& source) {
  Budget budget(Limits::from_environment());
  const Probe probed = probe(SourcePtr(SourcePtr(), &source), budget);
  const std::optional<Format> marked = first_with(probed, Match::unasked);
  return marked ? marked : format_when_asked(probed);
}

std::optional<Format> identify(const Source& source) noexcept {
  try {
    // Cameras have their marks in the first 130 KB. A host may be unable to rewind a stream beyond a megabyte.
    const std::uint64_t stop = extension_of(source) == "mpo" ? UINT64_MAX : 900'000;
    Budget budget({});
    return first_with(probe(SourcePtr(SourcePtr(), &source), budget, stop), Match::unasked);
  } catch (...) {
    return std::nullopt;
  }
}

} // namespace polyframe
