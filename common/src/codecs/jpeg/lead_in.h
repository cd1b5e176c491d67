#pragma once

#include "codecs/jpeg/mcu_scanner.h"

namespace polyframe {

/// Coded data of `mcus` made-up MCUs, after which a new decoder is in the state of `mark`. It ends with the rest of
/// the mark's byte, so the file's own bytes follow as they are. Nothing if the tables lack the words for it.
[[nodiscard]] std::optional<Bytes> lead_in_to(const McuMark& mark, std::uint32_t mcus, const McuCoding& coding);

} // namespace polyframe
