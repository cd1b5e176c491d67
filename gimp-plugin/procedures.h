#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compat/gimp.h"
#include "polyframe/format.h"

namespace polyframe::gimp {

constexpr const char* author = "The Polyframe authors";
constexpr const char* year = "2026";
/// Lower wins. GIMP's stand-in for raw loaders claims .kdc at 0.
constexpr int loader_priority = -1;

/// What GIMP is told about a procedure, in terms that fit both generations. Empty strings are not registered.
struct Procedure {
  enum class Kind { load, thumbnail, save };

  Kind kind = Kind::load;
  std::string name;
  std::optional<Format> format; ///< Unset: told from the file.
  std::string summary;
  std::string label; ///< In the file dialogs' list of types.
  std::string mime_type;
  std::string extensions;
  std::string magics;
  std::string thumbnail_loader;
  std::string settings_help; ///< Describes the last argument, "settings", if the procedure has it.
};

[[nodiscard]] const std::vector<Procedure>& procedures();
/// Null for a name that is not ours.
[[nodiscard]] const Procedure* find_procedure(std::string_view name);

struct Outcome {
  GimpPDBStatusType status = GIMP_PDB_SUCCESS;
  std::string message;
};

/// Runs a procedure's work and turns what it throws into GIMP's terms.
[[nodiscard]] Outcome guarded(const std::string& path, const std::function<void()>& work) noexcept;

} // namespace polyframe::gimp
