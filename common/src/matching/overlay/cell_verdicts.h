#pragma once

#include "matching/overlay/cell_evidence.h"

namespace polyframe {

/// The share of the original's detail that the picture has in most places: below 1 if softened, above if sharpened.
[[nodiscard]] double usual_detail_kept(const Cells<Evidence>& evidence);

/// A cell fails if it has lost the original's detail, or has other colours and no detail to vouch for it. So do the
/// cells that could be part of the same box or blur. `tolerance` is in levels.
[[nodiscard]] Cells<Cell> judge_cells(const Cells<Evidence>& evidence, double usually_kept, double tolerance);

} // namespace polyframe
