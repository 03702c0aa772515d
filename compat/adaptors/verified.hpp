// Released planners judge their own toolpaths, where a job has its posted text verified.
#pragma once

#include "operations/operation.hpp"

namespace cusp::compat {

/// Notes a cut into the part in the survey and the summary, if it is the deepest so far.
void note_cut(const Vec3& point, double depth, OperationResult& done);

/// Verifies an operation against the part, the fixtures and the stock, and notes its deepest cut. Returns its toolpaths
/// as the machine runs them. Throws UnsafeError for the first fault.
std::vector<Toolpath> verify_planned(OperationResult& done, const Workpiece& workpiece, CollisionScene& scene,
                                     const Machine& machine, Progress& progress);

}  // namespace cusp::compat
