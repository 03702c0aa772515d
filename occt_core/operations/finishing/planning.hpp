#pragma once

#include "linking/route.hpp"
#include "operations/finishing/strategy.hpp"
#include "operations/operation.hpp"

namespace cusp {

/// Plans, measures and mends until the finish holds with a margin, or a few rounds have passed. The survey is of the
/// toolpath exactly as it stands, at points that its planning never saw. The summary lacks only speeds and time.
/// `earlier` counts only for rest finishing, which gives no toolpath if nothing is left.
/// Throws InputError if nothing can be reached, and UnsafeError if the result would gouge.
OperationResult plan_finishing(const Operation& operation, const Task& task, const RouteSettings& route_settings,
                               const Machine& machine, std::span<const Toolpath> earlier, const Share* share,
                               Progress& progress);

/// For `Task::left_before`: what these toolpaths left on a point. It is empty if there are none.
decltype(Task::left_before) left_by(std::span<const Toolpath> earlier, const Finish& finish);

/// Of passes before they are linked and fitted.
Survey survey_passes(const Task& task, const std::vector<Pass>& passes, int seed, Progress& progress);

/// A survey samples the surface, so it must pass with room to spare for what lies between its samples.
bool holds_with_margin(const Survey& found, const Finish& finish);

/// Whether mending stops, given the survey after this round of it. Rounds count from 1.
bool is_last_round(int round, const Survey& found, const Finish& finish);

/// For a plan without a toolpath: warns if the earlier operations left nothing, or else throws InputError with the
/// cause.
void explain_empty_plan(const Task& task, OperationResult& plan);

PlanePlanner plan_finish;

/// Throws InputError.
StrategySettings strategy_of(const Settings& settings, const Part& part);

}  // namespace cusp
