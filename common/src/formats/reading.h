#pragma once

#include "containers/tags.h"
#include "formats/document.h"
#include "formats/part_list.h"

namespace polyframe {

/// The first look at a file, which all formats share.
struct Probe {
  SourcePtr source;
  std::string extension;
  std::string head;               ///< The first bytes.
  std::optional<JpegHeader> jpeg; ///< If the file starts as a JPEG.

  [[nodiscard]] const Segment* segment(SegmentKind kind) const { return jpeg ? jpeg->find(kind) : nullptr; }
};

enum class Match {
  none,
  when_asked, ///< It has the format's marks, but the hosts' own readers keep it.
  unasked,
};

/// What a format needs while it describes a file, and where it reports to.
class Reading {
public:
  enum class Purpose { opening, listing_parts };

  Reading(Probe probe, const OpenOptions& options, Budget& budget, Purpose purpose = Purpose::opening)
      : probe_(std::move(probe)), options_(options), budget_(budget), purpose_(purpose) {}

  [[nodiscard]] const Probe& probe() const { return probe_; }
  [[nodiscard]] const SourcePtr& source() const { return probe_.source; }
  [[nodiscard]] const OpenOptions& options() const { return options_; }
  [[nodiscard]] const Limits& limits() const { return options_.limits; }
  [[nodiscard]] Budget& budget() { return budget_; }
  /// For what is no frame. A format need tell of it only if `lists_parts`.
  [[nodiscard]] PartList& parts() { return parts_; }
  [[nodiscard]] bool lists_parts() const { return purpose_ == Purpose::listing_parts; }

  enum class Cause {
    damage,
    unsupported, ///< Or over a limit. The file may be sound.
    request,     ///< What was asked for does not suit it.
  };
  /// What the user must hear of.
  void warn(std::string text, Cause cause = Cause::damage);
  /// A departure from the specification, for `check=yes`. `clause` is such as "DC-007 5.2.3.1".
  void depart(std::string_view clause, std::string_view text);
  /// Runs `describe`. If it finds the frame unusable, that is a warning and the other frames still open.
  void try_frame(std::string_view name, const std::function<void()>& describe);
  /// Throws the first reason for which a frame was left out, or else `otherwise`.
  [[noreturn]] void fail(const std::string& otherwise) const;

  [[nodiscard]] std::optional<std::string> warning() const;
  [[nodiscard]] std::vector<std::string> warnings_of(Cause cause) const;
  [[nodiscard]] const std::vector<std::string>& departures() const { return departures_; }

  /// Describes the JPEG stream that ends by `end`. Throws if it cannot be decoded.
  [[nodiscard]] Image jpeg_image(const SourcePtr& source, JpegHeader header, std::uint64_t end);
  [[nodiscard]] Image jpeg_image(const SourcePtr& source, Extent place);

  /// Departs where an IFD's tags are out of order, or differ from the table in type or count.
  void check_tags(const Ifd& ifd, std::span<const TagInfo> table, std::string_view order_clause,
                  std::string_view where);

private:
  Probe probe_;
  const OpenOptions& options_;
  Budget& budget_;
  Purpose purpose_;
  PartList parts_;
  std::vector<std::pair<Cause, std::string>> warnings_;
  std::vector<std::string> departures_;
  std::optional<Error> first_loss_;
  bool has_early_cut_ = false;
};

} // namespace polyframe
