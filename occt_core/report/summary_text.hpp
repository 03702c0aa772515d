// A result for the terminal, and for other programs.
#pragma once

#include <string>
#include <vector>

#include "job/sheet.hpp"

namespace cusp {

/// What was measured. A row without a label continues the one before.
std::vector<SheetRow> summary_rows(const Summary& summary);
/// What is not made, what is made, and what is left for later.
std::vector<SheetRow> face_rows(const FaceVerdict& verdict);

/// Of every operation, with an empty row after each of several, and then of the whole.
std::vector<SheetRow> result_rows(const Result& result);

/// "line 12: text"
std::string remark_text(const Remark& remark);

std::string summary_text(const Result& result);

/// The figures of a single operation also stand at the top level.
std::string summary_json(const Result& result);

}  // namespace cusp
