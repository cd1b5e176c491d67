#pragma once

#include <cpl_progress.h>
#include <cpl_string.h>
#include <polyframe/defaults.h>

namespace polyframe::driver {

inline constexpr const char* add_frame_option = "ADD_FRAME";

/// The open options.
struct Settings {
  std::vector<OptionValue> given; ///< Those of the core, under its names.
  bool apply_orientation = false;
  bool internal_overviews = true;
};

/// The core refuses a wrong value, and GDAL warns of a name that is not in the list.
[[nodiscard]] Settings parse_open_options(CSLConstList options);
[[nodiscard]] std::vector<OptionValue> parse_creation_options(CSLConstList options);

[[nodiscard]] CPLString underscored(std::string_view text);
[[nodiscard]] std::string gdal_name(const OptionInfo& option);

[[nodiscard]] const std::string& open_option_list();
[[nodiscard]] const std::string& creation_option_list();

/// GDAL_NUM_THREADS, as `Control` counts it.
[[nodiscard]] unsigned thread_count();
[[nodiscard]] Control make_control(GDALProgressFunc progress, void* progress_data);

} // namespace polyframe::driver
